//! Hints: the clauses from which the next lemma follows, in the order in which they become units.
//!
//! They spare a checker the search for them, and nothing rests on them. Finding them costs one more walk over the part of
//! the implication graph that the lemma needs, and no ticks, so that search runs as it does without.

use verdict_cnf::Fingerprint;

use super::{Clause, Database, Level, Reason};
use crate::support::literal::Lit;

/// What a depth-first walk has left to do.
#[derive(Clone, Copy)]
pub(super) enum Pending {
    /// To explain why this literal is false.
    Literal(Lit),
    /// To give this hint, once all above it on the stack is explained.
    Hint(u64),
}

impl Database {
    /// Gives the hints for a lemma under whose negation the trail's reasons make `conflict` false.
    #[inline]
    pub fn hint_conflict(&mut self, lemma: &[Lit], conflict: Clause) {
        if self.proof.as_ref().is_some_and(|proof| proof.extras.hints) {
            self.walk_reasons(lemma, conflict);
        }
    }

    /// Gives the next lemma a hint.
    #[inline]
    pub fn hint(&mut self, clause: Clause) {
        if let Some(proof) = self.proof.as_mut().filter(|proof| proof.extras.hints) {
            proof.hint(Fingerprint::of(
                clause.literals(&self.arena).iter().map(|&literal| self.numbering.to_proof(literal)),
            ));
        }
    }

    #[inline(never)]
    fn walk_reasons(&mut self, lemma: &[Lit], conflict: Clause) {
        let Self { proof, trail, arena, marks, numbering, pending, scratch: seen, .. } = self;
        let Some(proof) = proof.as_mut() else { return };
        lemma.clone_into(seen);
        marks.set_all(lemma, true);
        let mut next = Some((conflict, None));
        loop {
            if let Some((clause, implied)) = next.take() {
                let (place, mut fingerprint) = (pending.len(), Fingerprint::default());
                pending.push(Pending::Hint(0));
                for &literal in clause.literals(arena) {
                    fingerprint = fingerprint.with(numbering.to_proof(literal));
                    if !marks[literal] && Some(literal) != implied {
                        pending.push(Pending::Literal(literal));
                    }
                }
                pending[place] = Pending::Hint(fingerprint.finish());
            }
            match pending.pop() {
                None => break,
                Some(Pending::Hint(fingerprint)) => proof.hint(fingerprint),
                Some(Pending::Literal(literal)) if std::mem::replace(&mut marks[literal], true) => {}
                Some(Pending::Literal(literal)) => {
                    seen.push(literal);
                    let assignment = &trail.assignments[literal.var()];
                    next = match assignment.reason() {
                        _ if assignment.level == Level::ROOT => None,
                        Reason::None => None,
                        Reason::Binary(other) => Some((Clause::Binary([!literal, other]), Some(!literal))),
                        Reason::Long(clause) => Some((Clause::Long(clause), Some(!literal))),
                    };
                }
            }
        }
        marks.set_all(seen, false);
    }
}
