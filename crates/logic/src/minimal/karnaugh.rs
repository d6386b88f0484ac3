//! Karnaugh maps: a truth table folded into a grid, with the groups of a minimal DNF.
//!
//! Rows and columns follow the reflected Gray code. So two cells differ by one variable when they are
//! side by side, at opposite ends or, on an axis of three variables, mirror images.

use std::ops::Range;

use verdict_cnf::{Lit, Var};

use super::{Limits, minimize_partial};
use crate::{Formula, NormalForm, Shape, evaluate};

/// The most variables that a Karnaugh map has.
pub const KARNAUGH_LIMIT: usize = 6;

/// A formula has too many variables for a Karnaugh map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a Karnaugh map has at most {KARNAUGH_LIMIT} variables, and this formula has {variables}")]
#[non_exhaustive]
pub struct MapTooLarge {
    /// How many it has.
    pub variables: usize,
}

/// The rows or the columns of a map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis(Range<usize>);

impl Axis {
    /// Its variables, in order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        self.0.clone().map(Var::from_index)
    }

    /// The positions along it.
    pub fn positions(&self) -> Range<usize> {
        0..1 << self.0.len()
    }

    /// The values of its variables at a position, such as `011`.
    pub fn code(&self, position: usize) -> String {
        self.variables().map(|var| if self.value(var, position) { '1' } else { '0' }).collect()
    }

    /// The stretches of positions that a term allows, in order.
    pub fn stretches(&self, term: &[Lit]) -> Vec<Range<usize>> {
        let allowed: Vec<usize> = self.positions().filter(|&position| self.allows(term, position)).collect();
        allowed.chunk_by(|left, right| left + 1 == *right).map(|run| run[0]..run[0] + run.len()).collect()
    }

    fn allows(&self, term: &[Lit], position: usize) -> bool {
        let mut own = term.iter().filter(|literal| self.0.contains(&literal.var().index()));
        own.all(|literal| self.value(literal.var(), position) == literal.is_positive())
    }

    fn value(&self, var: Var, position: usize) -> bool {
        (position ^ position >> 1) >> (self.0.end - 1 - var.index()) & 1 == 1
    }
}

/// The result of [`karnaugh_map`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KarnaughMap {
    /// The first half of the variables, rounded down.
    pub rows: Axis,
    /// The other variables.
    pub columns: Axis,
    /// A minimal DNF. Each term is a group of cells, and the cells in no group are false or do not matter.
    pub cover: NormalForm,
    /// The formula that is true in the cells that do not matter.
    pub dont_care: Option<Formula>,
}

impl KarnaughMap {
    /// The positions in `cover` of the groups that hold a cell.
    pub fn groups_at(&self, row: usize, column: usize) -> impl Iterator<Item = usize> {
        (0..self.cover.clauses.len()).filter(move |&group| {
            let term = self.cover.clauses.get(group);
            self.rows.allows(term, row) && self.columns.allows(term, column)
        })
    }

    /// The formula's value in a cell, unless that does not matter.
    pub fn value(&self, row: usize, column: usize) -> Option<bool> {
        let bits = |axis: &Axis, position| -> u64 {
            axis.variables().map(|var| u64::from(axis.value(var, position)) << var.index()).sum()
        };
        let valuation = bits(&self.rows, row) | bits(&self.columns, column);
        let is_free = self.dont_care.as_ref().is_some_and(|rows| evaluate(rows, valuation, |_| ()));
        (!is_free).then(|| self.groups_at(row, column).next().is_some())
    }
}

/// The Karnaugh map of a formula, with the groups of a minimal DNF.
///
/// # Errors
/// If the formula has more than [`KARNAUGH_LIMIT`] variables.
pub fn karnaugh_map(formula: &Formula, dont_care: Option<&Formula>) -> Result<KarnaughMap, MapTooLarge> {
    let variables = formula.names().len();
    if variables > KARNAUGH_LIMIT {
        return Err(MapTooLarge { variables });
    }
    // The tables of so few variables are small enough to need no budget.
    let limits = Limits { effort: f64::INFINITY, ..Limits::default() };
    let cover = minimize_partial(formula, dont_care, Shape::Dnf, limits, |_| ())
        .expect("six variables have few primes")
        .form;
    Ok(KarnaughMap {
        rows: Axis(0..variables / 2),
        columns: Axis(variables / 2..variables),
        cover,
        dont_care: dont_care.cloned(),
    })
}
