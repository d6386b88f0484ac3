//! Weighted sums of literals, and inequalities over them.
//!
//! Both are kept in normal form: each coefficient is positive, and no variable is there twice.

use crate::{Integer, Lit};

/// A coefficient with its literal.
pub type Term = (Integer, Lit);

/// A constant, and the coefficients of the literals that are true.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    /// In normal form.
    pub terms: Vec<Term>,
    /// The least that the sum can be.
    pub constant: Integer,
}

impl Sum {
    /// Takes coefficients of any sign, and literals in any number. `-w·x` is `w·¬x - w`.
    pub fn new(mut given: Vec<Term>, mut constant: Integer) -> Self {
        given.sort_by_key(|term| term.1.var());
        let mut terms = Vec::with_capacity(given.len());
        for same in given.chunk_by(|left, right| left.1.var() == right.1.var()) {
            let mut total = Integer::ZERO;
            for (coefficient, literal) in same {
                if literal.is_positive() {
                    total += coefficient;
                } else {
                    total -= coefficient;
                    constant += coefficient;
                }
            }
            if total.is_negative() {
                constant += &total;
            }
            terms.extend((!total.is_zero()).then(|| (total.abs(), same[0].1.var().lit(total.is_positive()))));
        }
        Self { terms, constant }
    }

    /// The sum with the other sign.
    pub fn negated(&self) -> Self {
        let terms =
            self.terms.iter().map(|(coefficient, literal)| (coefficient.clone(), !*literal)).collect();
        Self { terms, constant: -&(&self.constant + &self.range()) }
    }

    /// The most that the terms can add.
    pub fn range(&self) -> Integer {
        self.terms.iter().map(|term| &term.0).sum()
    }

    /// Its value.
    pub fn value(&self, is_true: impl Fn(Lit) -> bool) -> Integer {
        &self.constant + &weight_of(&self.terms, is_true)
    }

    /// Says that it is this much or more.
    pub fn at_least(&self, bound: &Integer) -> Inequality {
        Inequality { terms: self.terms.clone(), degree: bound - &self.constant }
    }

    /// Says that it is this much or less.
    pub fn at_most(&self, bound: &Integer) -> Inequality {
        self.negated().at_least(&-bound)
    }
}

/// Says that the coefficients of the true literals reach a degree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inequality {
    /// In normal form.
    pub terms: Vec<Term>,
    /// It has any sign.
    pub degree: Integer,
}

impl Inequality {
    /// Says that a clause is true, whatever literals it repeats.
    pub fn of_clause(clause: &[Lit]) -> Self {
        let mut literals = clause.to_vec();
        literals.sort_unstable();
        literals.dedup();
        let terms = literals.into_iter().map(|literal| (Integer::ONE, literal)).collect();
        Sum::new(terms, Integer::ZERO).at_least(&Integer::ONE)
    }

    /// Whether it is written as a clause is.
    pub fn is_clause(&self) -> bool {
        self.degree.is_one() && self.terms.iter().all(|term| term.0.is_one())
    }

    /// The literals of its terms.
    pub fn literals(&self) -> impl Iterator<Item = Lit> + Clone + '_ {
        self.terms.iter().map(|term| term.1)
    }

    /// By how much the literals that pass the test exceed the degree.
    pub fn slack(&self, may_be_true: impl Fn(Lit) -> bool) -> Integer {
        &weight_of(&self.terms, may_be_true) - &self.degree
    }

    /// The one that holds exactly when this one does not.
    pub fn negated(&self) -> Self {
        let terms =
            self.terms.iter().map(|(coefficient, literal)| (coefficient.clone(), !*literal)).collect();
        Self { terms, degree: &self.slack(|_| true) + &Integer::ONE }
    }

    /// Says that it holds if a literal of another variable does.
    pub fn under(mut self, condition: Lit) -> Self {
        self.terms.extend(self.degree.is_positive().then(|| (self.degree.clone(), !condition)));
        self
    }
}

fn weight_of(terms: &[Term], is_counted: impl Fn(Lit) -> bool) -> Integer {
    terms.iter().filter(|term| is_counted(term.1)).map(|term| &term.0).sum()
}
