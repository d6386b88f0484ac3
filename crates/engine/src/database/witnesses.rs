//! Clauses removed with an eliminated variable, kept to complete models and to undo the removal.
//!
//! The first literal of each is its witness: the eliminated variable's literal. Going through the
//! stack from the top and making the witness of each false clause true turns any model of what is
//! left into a model of everything. Both signs of a variable are saved, so that its clauses can
//! come back whole when the user mentions it again.

use super::numbering::OuterLit;

#[derive(Clone, Debug, Default)]
pub(crate) struct Witnesses {
    literals: Vec<OuterLit>,
    lengths: Vec<u32>,
}

impl Witnesses {
    pub fn is_empty(&self) -> bool {
        self.lengths.is_empty()
    }

    /// Saves a clause, witness first.
    pub fn push(&mut self, clause: impl Iterator<Item = OuterLit>) {
        let start = self.literals.len();
        self.literals.extend(clause);
        self.lengths.push((self.literals.len() - start) as u32);
    }

    /// Gives the eliminated variables their values. `values` is indexed by outer variable.
    pub fn complete(&self, values: &mut [bool]) {
        let mut rest = self.literals.as_slice();
        for &length in self.lengths.iter().rev() {
            let clause;
            (rest, clause) = rest.split_at(rest.len() - length as usize);
            if !clause.iter().any(|literal| values[literal.variable()] == literal.is_positive()) {
                values[clause[0].variable()] = clause[0].is_positive();
            }
        }
    }

    /// Shows `keep` each clause, oldest first, and drops those that it declines.
    pub fn retain(&mut self, mut keep: impl FnMut(&[OuterLit]) -> bool) {
        let (mut start, mut kept) = (0, 0);
        self.lengths.retain(|&length| {
            let clause = start..start + length as usize;
            start = clause.end;
            let stays = keep(&self.literals[clause.clone()]);
            if stays {
                self.literals.copy_within(clause, kept);
                kept += length as usize;
            }
            stays
        });
        self.literals.truncate(kept);
    }
}
