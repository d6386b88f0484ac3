//! An inequality under construction, with the rules of cutting planes as its operations.
//!
//! Each operation also extends the derivation, so the proof's constraint is always exactly this one. Coefficients are
//! kept by variable, with the sign of the literal, which makes adding a constraint cost its own length.

use verdict_cnf::linear::{Inequality, Term};
use verdict_cnf::{Integer, Lit, Var};

use crate::proof::{Chain, Fact, Id, Log};

#[derive(Default)]
pub(crate) struct Accumulator {
    coefficients: Vec<Integer>,
    is_listed: Vec<bool>,
    /// Each variable whose coefficient is not zero, and perhaps others.
    variables: Vec<Var>,
    pub degree: Integer,
    chain: Chain,
}

impl Accumulator {
    pub fn new(log: &Log) -> Self {
        Self { chain: Chain::new(log), ..Self::default() }
    }

    pub fn grow(&mut self, variable_count: usize) {
        self.coefficients.resize(variable_count, Integer::ZERO);
        self.is_listed.resize(variable_count, false);
    }

    pub fn clear(&mut self) {
        for var in self.variables.drain(..) {
            (self.coefficients[var.index()], self.is_listed[var.index()]) = (Integer::ZERO, false);
        }
        self.degree = Integer::ZERO;
        self.chain.clear();
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// It is zero if the negation has one.
    #[inline]
    pub fn coefficient(&self, literal: Lit) -> Integer {
        let signed = &self.coefficients[literal.var().index()];
        if signed.is_negative() != literal.is_positive() { signed.abs() } else { Integer::ZERO }
    }

    #[inline]
    pub fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        let signed = self.variables.iter().map(|&var| (&self.coefficients[var.index()], var));
        signed
            .filter(|(signed, _)| !signed.is_zero())
            .map(|(signed, var)| (signed.abs(), var.lit(!signed.is_negative())))
    }

    pub fn add(&mut self, inequality: &Inequality, id: Id, factor: &Integer) {
        self.chain.add(id, factor);
        self.degree += &(&inequality.degree * factor);
        inequality
            .terms
            .iter()
            .for_each(|(coefficient, literal)| self.add_term(&(coefficient * factor), *literal));
    }

    pub fn add_clause(&mut self, clause: &[Lit], id: Id, factor: &Integer) {
        self.chain.add(id, factor);
        self.degree += factor;
        clause.iter().for_each(|&literal| self.add_term(factor, literal));
    }

    pub fn add_other(&mut self, other: &Self, factor: &Integer) {
        self.chain.add_chain(&other.chain, factor);
        self.degree += &(&other.degree * factor);
        other.terms().for_each(|(coefficient, literal)| self.add_term(&(&coefficient * factor), literal));
    }

    /// Takes off each coefficient, and off the degree, as much as `amount` says.
    #[inline]
    pub fn weaken(&mut self, mut amount: impl FnMut(&Integer, Lit) -> Integer) {
        for &var in &self.variables {
            let signed = &mut self.coefficients[var.index()];
            let literal = var.lit(!signed.is_negative());
            let amount = if signed.is_zero() { Integer::ZERO } else { amount(&signed.abs(), literal) };
            if !amount.is_zero() {
                if literal.is_positive() {
                    *signed -= &amount
                } else {
                    *signed += &amount
                }
                self.degree -= &amount;
                self.chain.add_axiom(!literal, &amount);
            }
        }
    }

    /// Divides, and rounds up. The literals that pass the test are weakened first, so that they are rounded down.
    pub fn divide(&mut self, divisor: &Integer, rounds_down: impl Fn(Lit) -> bool) {
        if divisor.is_one() {
            return;
        }
        self.weaken(
            |coefficient, literal| {
                if rounds_down(literal) { coefficient.modulo(divisor) } else { Integer::ZERO }
            },
        );
        for var in &self.variables {
            let signed = &mut self.coefficients[var.index()];
            *signed = if signed.is_negative() { signed.div_floor(divisor) } else { signed.div_ceil(divisor) };
        }
        self.degree = self.degree.div_ceil(divisor);
        self.chain.divide(divisor);
    }

    /// Caps the coefficients at the degree, which must be positive. Tells whether that has changed any.
    pub fn saturate(&mut self) -> bool {
        let (Self { coefficients, is_listed, variables, degree, .. }, mut has_changed) = (&mut *self, false);
        let lowest = -&*degree;
        variables.retain(|var| {
            let signed = &mut coefficients[var.index()];
            if *signed > *degree || *signed < lowest {
                (*signed, has_changed) =
                    (if signed.is_negative() { lowest.clone() } else { degree.clone() }, true);
            }
            is_listed[var.index()] = !signed.is_zero();
            !signed.is_zero()
        });
        if has_changed {
            self.chain.saturate();
        }
        has_changed
    }

    /// Saturates, and divides by what all coefficients share. Tells whether that has changed anything.
    pub fn tighten(&mut self) -> bool {
        let has_changed = self.saturate();
        let shared = self
            .terms()
            .try_fold(Integer::ZERO, |shared, term| Some(shared.gcd(&term.0)).filter(|it| !it.is_one()));
        let divisor = shared.map(|shared| if shared.is_zero() { self.degree.clone() } else { shared });
        divisor.iter().for_each(|divisor| self.divide(divisor, |_| false));
        has_changed || divisor.is_some()
    }

    /// The same for a fact with a positive degree.
    pub fn tightened(&mut self, fact: Fact) -> Fact {
        self.clear();
        self.add(&fact.inequality, fact.id, &Integer::ONE);
        if self.tighten() { self.finish() } else { fact }
    }

    /// States it in the proof.
    pub fn finish(&self) -> Fact {
        Fact {
            inequality: Inequality { terms: self.terms().collect(), degree: self.degree.clone() },
            id: self.chain.finish(),
        }
    }

    #[inline]
    fn add_term(&mut self, coefficient: &Integer, literal: Lit) {
        let index = literal.var().index();
        if !std::mem::replace(&mut self.is_listed[index], true) {
            self.variables.push(literal.var());
        }
        let signed = &mut self.coefficients[index];
        // A literal and its negation add up to one.
        if !signed.is_zero() && signed.is_negative() == literal.is_positive() {
            self.degree -= (&signed.abs()).min(coefficient);
        }
        if literal.is_positive() { *signed += coefficient } else { *signed -= coefficient }
    }
}
