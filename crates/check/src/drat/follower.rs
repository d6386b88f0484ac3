//! Checks a proof forwards, piece by piece, while an incremental solver is still writing it.
//!
//! Every step must follow by unit propagation. A RAT only keeps the formula satisfiable, and may
//! refute assumptions under which it has a model. So each clause here is a consequence of the input.

use verdict_cnf::{Cnf, Lit};

use super::forward::Replay;
use super::propagator::ASSUMED;
use crate::read::{self, Step};
use crate::{Error, Failure, Rejection};

/// The consequences of a formula that a proof has established so far. Its memory follows the whole proof.
pub struct Follower {
    replay: Replay,
    is_refuted: bool,
}

impl Follower {
    /// Starts from the formula's clauses.
    pub fn new(cnf: &Cnf) -> Result<Self, Error> {
        let mut follower = Self { replay: Replay::default(), is_refuted: false };
        cnf.with_xors_as_clauses()?.clauses().iter().try_for_each(|clause| follower.add(clause))?;
        Ok(follower)
    }

    /// Checks further whole steps of binary DRAT. A rejection counts them from the start of these.
    pub fn follow(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        read::open_binary_drat(bytes, |steps| {
            let mut step = Step::default();
            loop {
                match steps.read(&mut step) {
                    Err(Failure::Rejected(Rejection::NoContradiction { .. })) => return Ok(()),
                    read => read?,
                }
                if step.is_deletion {
                    self.replay.delete(&step.literals);
                } else if self.implies(&step.literals) {
                    self.add(&step.literals)?;
                } else {
                    return Err(Rejection::NotImplied { step: steps.count(), clause: step.literals }.into());
                }
            }
        })
    }

    /// Whether the clause follows by unit propagation.
    pub fn implies(&mut self, clause: &[Lit]) -> bool {
        if self.is_refuted {
            return true;
        }
        self.replay.take_in_hand(clause);
        let Replay { propagator, literals, .. } = &mut self.replay;
        let start = propagator.trail.len();
        let is_true = literals.iter().any(|&literal| {
            if propagator.value(literal) == 0 {
                propagator.assign(literal ^ 1, ASSUMED);
            }
            propagator.value(literal) > 0
        });
        let holds = is_true || propagator.propagate(start).is_some();
        propagator.undo_to(start);
        holds
    }

    fn add(&mut self, literals: &[Lit]) -> Result<(), Error> {
        if !self.is_refuted {
            let clause = self.replay.add(literals)?;
            let propagator = &mut self.replay.propagator;
            let start = propagator.trail.len();
            self.is_refuted = !propagator.attach(clause) || propagator.propagate(start).is_some();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use verdict_cnf::dimacs::{self, Strictness};

    use super::*;

    #[test]
    fn only_consequences_are_accepted() {
        let text = "p cnf 4 4\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n";
        let start =
            || Follower::new(&dimacs::read(text.as_bytes(), Strictness::Strict).unwrap().cnf).unwrap();
        let [first, fourth] = [1, 4].map(|number| [Lit::from_dimacs(number).unwrap()]);

        let mut follower = start();
        assert!(!follower.implies(&first));
        follower.follow(b"a\x02\x04\0").unwrap();
        assert!(follower.implies(&first) && !follower.implies(&fourth) && !follower.implies(&[]));
        follower.follow(b"d\x04\x02\0").unwrap();
        assert!(!follower.implies(&first));

        // The unit 4 is a RAT, since no clause holds its negation.
        for wrong in [&b"a\x08\0"[..], b"a\x02\0", b"a\0", b"a\x02\x04"] {
            assert!(matches!(start().follow(wrong), Err(Failure::Rejected(_))), "{wrong:?}");
        }
    }
}
