//! Linear constraints over literals, with or without a sum to minimise, and the formats that hold them.
//!
//! Constraints keep the order of their file, since a proof refers to them by position. An equation counts as two.
//! A soft clause of several literals becomes a hard one with a *relaxation variable*, whose falsity has the cost.

mod clausal;
mod detect;
mod opb;
mod sum;
mod writer;

use std::borrow::Cow;

pub use detect::Format;
pub use sum::{Inequality, Sum, Term};
pub use writer::write;

pub(crate) use self::clausal::parse as parse_clausal;
pub use self::opb::parse as parse_opb;
use crate::dimacs::Warning;
use crate::{Clauses, Cnf, Integer, Lit, Model, TooLarge, Var};

/// A problem of pseudo-Boolean decision or optimisation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instance {
    /// What it was read from.
    pub format: Format,
    /// What is to be least.
    pub objective: Option<Sum>,
    /// Whether the user's aim is the objective with the other sign, and is to be greatest.
    pub is_maximized: bool,
    /// By variable, if the format has names.
    pub names: Vec<String>,
    /// The soft clauses, if the format has them. The objective is made of these.
    pub soft: Soft,
    /// What was read although it is irregular.
    pub warnings: Vec<Warning>,
    cnf: Cnf,
    /// The constraints that are not clauses, each after the number of clauses that stand before it.
    inequalities: Vec<(usize, Inequality)>,
    /// For each relaxation variable, the place of its clause in the file, from 1. They are the last variables.
    relaxed: Vec<u64>,
}

/// Clauses that cost their weight when they are false.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Soft {
    /// As they were written.
    pub clauses: Clauses,
    /// For each, its weight, and the literal that is true when that is paid. An empty clause needs none.
    pub terms: Vec<(Integer, Option<Lit>)>,
    /// For each, its place among all clauses of the file, from 1.
    pub places: Vec<u64>,
}

/// A constraint of an [`Instance`].
#[derive(Clone, Copy, Debug)]
pub enum Constraint<'a> {
    /// It may repeat a literal, or have both of a variable.
    Clause(&'a [Lit]),
    /// Any other.
    Inequality(&'a Inequality),
}

impl<'a> Constraint<'a> {
    /// The same in normal form.
    pub fn to_inequality(self) -> Cow<'a, Inequality> {
        match self {
            Self::Clause(clause) => Cow::Owned(Inequality::of_clause(clause)),
            Self::Inequality(inequality) => Cow::Borrowed(inequality),
        }
    }
}

impl Instance {
    /// No constraint, over this many variables.
    pub fn over(variable_count: u32) -> Self {
        Self { cnf: Cnf::over(variable_count), ..Self::default() }
    }

    /// The problem of making as many of these clauses true as can be.
    pub fn of_soft_clauses(cnf: &Cnf) -> Result<Self, TooLarge> {
        let weighted = cnf.clauses().iter().map(|clause| (Some(Integer::ONE), clause));
        Self::of_weighted_clauses(cnf.variable_count(), weighted)
    }

    /// A MaxSAT problem, in which a clause without a weight is hard. No clause has a variable above the count.
    pub fn of_weighted_clauses<'a>(
        variable_count: u32,
        clauses: impl Iterator<Item = (Option<Integer>, &'a [Lit])>,
    ) -> Result<Self, TooLarge> {
        let mut instance = Self { format: Format::Wcnf, ..Self::over(variable_count) };
        for (place, (weight, clause)) in (1..).zip(clauses) {
            let Some(weight) = weight else {
                instance.add_clause(clause)?;
                continue;
            };
            let penalty = if clause.len() < 2 {
                clause.first().map(|&unit| !unit)
            } else {
                let penalty = instance.new_variable()?.lit(false);
                instance.relaxed.push(place);
                instance.add_clause(&[clause, &[penalty]].concat())?;
                Some(penalty)
            };
            instance.soft.clauses.push(clause)?;
            instance.soft.terms.push((weight, penalty));
            instance.soft.places.push(place);
        }
        let terms = || instance.soft.terms.iter();
        let constant = terms().filter(|term| term.1.is_none()).map(|term| &term.0).sum();
        let variable = terms().filter_map(|(weight, penalty)| Some((weight.clone(), (*penalty)?)));
        instance.objective = Some(Sum::new(variable.collect(), constant));
        Ok(instance)
    }

    /// Declares the variable after the highest.
    pub fn new_variable(&mut self) -> Result<Var, TooLarge> {
        self.cnf.new_variable()
    }

    /// Makes every variable up to this one a part of the problem.
    pub fn declare(&mut self, highest: Var) {
        self.cnf.declare(highest);
    }

    /// Requires one of the literals to be true.
    pub fn add_clause(&mut self, clause: &[Lit]) -> Result<(), TooLarge> {
        self.cnf.add_clause(clause)
    }

    /// Requires the inequality to hold.
    pub fn add(&mut self, inequality: Inequality) -> Result<(), TooLarge> {
        if inequality.is_clause() {
            return self.add_clause(&inequality.literals().collect::<Vec<_>>());
        }
        inequality.literals().for_each(|literal| self.declare(literal.var()));
        self.inequalities.push((self.cnf.clauses().len(), inequality));
        Ok(())
    }

    /// The highest variable number, declared or mentioned.
    pub fn variable_count(&self) -> u32 {
        self.cnf.variable_count()
    }

    /// The same without the relaxation variables.
    pub fn own_variable_count(&self) -> u32 {
        self.variable_count() - self.relaxed.len() as u32
    }

    /// How many constraints there are.
    pub fn constraint_count(&self) -> usize {
        self.cnf.clauses().len() + self.inequalities.len()
    }

    /// Whether some constraint is not a clause.
    pub fn has_inequalities(&self) -> bool {
        !self.inequalities.is_empty()
    }

    /// The constraints in their order.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint<'_>> {
        let (mut clauses, mut inequalities) =
            (self.cnf.clauses().iter(), self.inequalities.iter().peekable());
        std::iter::from_fn(move || {
            let passed = self.cnf.clauses().len() - clauses.len();
            let inequality = inequalities.next_if(|&&(place, _)| place == passed);
            inequality
                .map(|it| Constraint::Inequality(&it.1))
                .or_else(|| clauses.next().map(Constraint::Clause))
        })
    }

    /// Those that are not relaxed soft clauses.
    pub fn hard_constraints(&self) -> impl Iterator<Item = Constraint<'_>> {
        let is_relaxed = |literal: &Lit| literal.var().number() > self.own_variable_count();
        self.constraints().filter(
            move |it| !matches!(it, Constraint::Clause(clause) if clause.last().is_some_and(is_relaxed)),
        )
    }

    /// What a file and a proof call a variable.
    pub fn name(&self, var: Var) -> Cow<'_, str> {
        match (self.names.get(var.index()), var.index().checked_sub(self.own_variable_count() as usize)) {
            (Some(name), _) => Cow::Borrowed(name),
            (None, Some(position)) => format!("_b{}", self.relaxed[position]).into(),
            (None, None) => format!("x{}", var.number()).into(),
        }
    }

    /// The objective's value under a model, which is 0 if there is no objective. Relaxation variables count as false
    /// exactly where their clause is. An error gives the position of the first hard constraint that is false.
    pub fn cost(&self, model: &Model) -> Result<Integer, usize> {
        let is_true = |literal| model.satisfies(literal);
        let is_false = |constraint| match constraint {
            Constraint::Clause(clause) => !clause.iter().copied().any(is_true),
            Constraint::Inequality(inequality) => inequality.slack(is_true).is_negative(),
        };
        match (self.hard_constraints().position(is_false), &self.objective) {
            (Some(position), _) => Err(position),
            (None, Some(objective)) if self.format != Format::Wcnf => Ok(objective.value(is_true)),
            (None, _) => Ok(self.given_up(model).map(|position| &self.soft.terms[position].0).sum()),
        }
    }

    /// The positions of the soft clauses that are false.
    pub fn given_up<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = usize> + 'a {
        let is_false =
            |&position: &usize| !self.soft.clauses.get(position).iter().any(|&it| model.satisfies(it));
        (0..self.soft.clauses.len()).filter(is_false)
    }

    /// A value of the objective, in the sign of the user's aim.
    pub fn in_own_sign(&self, value: &Integer) -> Integer {
        if self.is_maximized { -value } else { value.clone() }
    }
}
