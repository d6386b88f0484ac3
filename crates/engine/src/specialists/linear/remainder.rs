//! What is left of a formula after unit propagation, without tautologies and repeated literals.
//!
//! Most formulas are not for the linear methods, so nothing is copied until every clause is known to fit.

use std::borrow::Cow;

use verdict_cnf::{Clauses, Lit};

use super::literal_set::LiteralSet;
use super::{Halt, Pair, poll, units};
use crate::Limits;

/// A formula as its fixed literals and its clauses over the other variables.
pub(super) struct Remainder<'a> {
    pub(super) fixed: LiteralSet,
    pub(super) pairs: Cow<'a, [Pair]>,
}

impl<'a> Remainder<'a> {
    /// Propagates units, and halts at the first clause that keeps more than `width` (1 or 2) literals.
    pub(super) fn of(
        clauses: &'a Clauses,
        variable_count: usize,
        width: usize,
        limits: &Limits,
    ) -> Result<Self, Halt> {
        if width == 2 && are_plain_pairs(clauses, limits)? {
            let pairs = Cow::Borrowed(clauses.literals().as_chunks().0);
            return Ok(Self { fixed: LiteralSet::new(variable_count), pairs });
        }
        let fixed = units::propagate(clauses, variable_count, limits)?;
        let mut cleaner = Cleaner { fixed: &fixed, seen: LiteralSet::new(variable_count), kept: Vec::new() };
        for (position, clause) in clauses.iter().enumerate() {
            poll(limits, position)?;
            if clause.len() > width {
                let length = cleaner.clean(clause).len();
                if length > width {
                    return Err(Halt::TooLong { position, length });
                }
            }
        }
        let mut pairs = Vec::new();
        for (position, clause) in clauses.iter().enumerate() {
            poll(limits, position)?;
            if let &[first, second] = cleaner.clean(clause) {
                pairs.push([first, second]);
            }
        }
        Ok(Self { fixed, pairs: Cow::Owned(pairs) })
    }
}

/// Whether each clause is two literals of different variables, so that the input serves as it is.
fn are_plain_pairs(clauses: &Clauses, limits: &Limits) -> Result<bool, Halt> {
    if clauses.literals().len() != 2 * clauses.len() {
        return Ok(false);
    }
    for (position, clause) in clauses.iter().enumerate() {
        poll(limits, position)?;
        if !matches!(clause, [first, second] if first.var() != second.var()) {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Cleaner<'a> {
    fixed: &'a LiteralSet,
    /// The literals of `kept`.
    seen: LiteralSet,
    kept: Vec<Lit>,
}

impl Cleaner<'_> {
    /// The distinct unassigned literals of a clause; none if it is satisfied or a tautology.
    fn clean(&mut self, clause: &[Lit]) -> &[Lit] {
        for literal in self.kept.drain(..) {
            self.seen.remove(literal);
        }
        for &literal in clause {
            if self.fixed.contains(literal) || self.seen.contains(!literal) {
                return &[];
            }
            if !self.fixed.contains(!literal) && !self.seen.contains(literal) {
                self.seen.insert(literal);
                self.kept.push(literal);
            }
        }
        &self.kept
    }
}
