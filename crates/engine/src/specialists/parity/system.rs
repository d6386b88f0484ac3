//! Linear equations modulo two, each with the reason why the clauses imply it.
//!
//! A column is a variable of the snapshot or, numbered after those, a term: a function of a few
//! variables that is not linear. The equations and [`System::remainder`] together have the same
//! models as the snapshot.

use std::collections::BTreeMap;

use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, Var};
use crate::support::rows::Rows;

/// Says that an odd, or an even, number of the columns is true.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Equation {
    /// In rising order.
    pub columns: Vec<Var>,
    pub is_odd: bool,
}

impl Equation {
    pub fn even(columns: impl IntoIterator<Item = Var>) -> Self {
        let mut all: Vec<Var> = columns.into_iter().collect();
        all.sort_unstable();
        let columns = all.chunk_by(Var::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect();
        Self { columns, is_odd: false }
    }

    pub fn holds(&self, column: Var) -> bool {
        self.columns.binary_search(&column).is_ok()
    }

    /// Adds `other`, and reports each of its columns with whether the sum holds it.
    pub fn add(&mut self, other: &Self, mut report: impl FnMut(Var, bool)) {
        let mut sum = Vec::with_capacity(self.columns.len() + other.columns.len());
        let mut own = self.columns.iter().copied().peekable();
        for &column in &other.columns {
            sum.extend(std::iter::from_fn(|| own.next_if(|&next| next < column)));
            let stays = own.next_if_eq(&column).is_none();
            sum.extend(stays.then_some(column));
            report(column, stays);
        }
        sum.extend(own);
        self.columns = sum;
        self.is_odd ^= other.is_odd;
    }

    /// One clause against each assignment of the wrong parity.
    pub fn clauses(&self) -> impl Iterator<Item = Vec<Lit>> {
        (0..1_u32 << self.columns.len())
            .filter(|values| (values.count_ones() % 2 == 1) != self.is_odd)
            .map(|values| excluding(&self.columns, values).collect())
    }
}

/// The clause that is false just when each variable has its bit of `values`.
fn excluding(variables: &[Var], values: u32) -> impl Iterator<Item = Lit> {
    variables.iter().enumerate().map(move |(bit, var)| var.lit(values >> bit & 1 == 0))
}

/// A function that is false when all its variables are, so that it has one form wherever it occurs.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub variables: Vec<Var>,
    /// One bit for each assignment.
    pub truth_table: u64,
}

impl Term {
    /// The clauses that make `name` equal to the function. Each starts with `name`.
    pub fn definition(&self, name: Var) -> impl Iterator<Item = Vec<Lit>> {
        (0..1 << self.variables.len()).map(move |values| {
            let value = name.lit(self.truth_table >> values & 1 == 1);
            [value].into_iter().chain(excluding(&self.variables, values)).collect()
        })
    }
}

/// Why an equation holds.
pub(super) enum Ground {
    /// Each assignment to these variables that breaks the equation falsifies a clause.
    Cases(Vec<Var>),
    /// Binary clauses let only one of this clause's literals be true.
    ExactlyOne(Vec<Lit>),
}

pub(super) struct System {
    pub variable_count: usize,
    pub equations: Vec<Equation>,
    pub grounds: Vec<Ground>,
    pub terms: BTreeMap<Term, Var>,
    /// For each clause of the snapshot, whether the equations are known to imply it.
    pub is_covered: Vec<bool>,
}

impl System {
    pub fn new(snapshot: &Snapshot) -> Self {
        Self {
            variable_count: snapshot.variable_count(),
            equations: Vec::new(),
            grounds: Vec::new(),
            terms: BTreeMap::new(),
            is_covered: vec![false; snapshot.clauses.len()],
        }
    }

    pub fn column_count(&self) -> usize {
        self.variable_count + self.terms.len()
    }

    pub fn column_of(&mut self, term: Term) -> Var {
        let next = Var(self.column_count() as u32);
        *self.terms.entry(term).or_insert(next)
    }

    pub fn push(&mut self, equation: Equation, ground: Ground) {
        self.equations.push(equation);
        self.grounds.push(ground);
    }

    /// The clauses that are not covered, and the definitions of the terms.
    pub fn remainder(&self, snapshot: &Snapshot) -> Rows<Lit> {
        let open = snapshot.clauses.iter().zip(&self.is_covered).filter(|&(_, &is_covered)| !is_covered);
        let mut clauses: Rows<Lit> = open.map(|(clause, _)| clause.iter().copied()).collect();
        for (term, &column) in &self.terms {
            term.definition(column).for_each(|clause| clauses.push(clause));
        }
        clauses
    }
}
