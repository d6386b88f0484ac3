//! Checks a proof forwards, step by step, while a solver may still be writing it.
//!
//! The kernel has the last word on each step, and knows each clause by its fingerprint. Where the solver gives no hints,
//! or wrong ones, the `elaborator` finds them. Memory follows the clauses that have not been deleted.

use verdict_cnf::{Cnf, Lemma, Lit};

use crate::elaborator::Elaborator;
use crate::kernel::Kernel;
use crate::read::{self, Step};
use crate::{Encoding, Error, Failure, Format, Rejection, System};

/// What a proof has established so far.
pub struct Follower {
    kernel: Kernel,
    elaborator: Elaborator,
    hints: Vec<i64>,
    /// How many steps came with hints that were not enough.
    pub poorly_hinted: u64,
}

impl Follower {
    /// Starts from the formula's clauses.
    pub fn new(cnf: &Cnf) -> Result<Self, Failure> {
        let cnf = cnf.with_xors_as_clauses().map_err(Error::from)?;
        let (mut elaborator, mut ids) = (Elaborator::new(&cnf), Vec::with_capacity(cnf.clauses().len()));
        for clause in cnf.clauses().iter() {
            let id = elaborator.take_in_hand(clause);
            if !elaborator.repeat(id) {
                elaborator.insert(id)?;
            }
            ids.push(id);
        }
        let kernel = Kernel::new(&cnf, ids.into_iter());
        let mut follower = Self { kernel, elaborator, hints: Vec::new(), poorly_hinted: 0 };
        follower.pin_units()?;
        Ok(follower)
    }

    /// Whether the formula has been shown to have no model. Later steps are then not looked at.
    pub fn is_refuted(&self) -> bool {
        self.kernel.is_refuted()
    }

    /// Adds a clause that is implied, or that its witness shows to be redundant. The hints are the fingerprints of the
    /// clauses that imply it, in the order in which they become units, without those that the root's literals need.
    pub fn add(&mut self, lemma: Lemma<'_>, hints: &[i64]) -> Result<(), Failure> {
        self.derive(lemma, hints, true)
    }

    /// Deletes one instance of a clause, if there is any. What it has propagated stays true.
    pub fn delete(&mut self, clause: &[Lit]) {
        self.kernel.step += 1;
        let id = self.elaborator.take_in_hand(clause);
        if self.elaborator.remove(id) {
            self.kernel.delete(id);
        }
    }

    /// Checks further whole steps of binary DRAT, each of which must follow by unit propagation. A witness only keeps
    /// the formula satisfiable, and so might refute assumptions under which it has a model.
    pub fn follow(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        read::lend(bytes, Format { system: System::Drat, encoding: Encoding::Binary }, |steps| {
            let mut step = Step::default();
            loop {
                match steps.read(&mut step) {
                    Err(Failure::Rejected(Rejection::NoContradiction { .. })) => return Ok(()),
                    read => read?,
                }
                if step.is_deletion {
                    self.delete(&step.literals);
                } else {
                    self.derive(Lemma::plain(&step.literals), &[], false)?;
                }
            }
        })
    }

    /// Whether the clause follows by unit propagation.
    pub fn implies(&mut self, clause: &[Lit]) -> bool {
        let holds = self.derive(Lemma::plain(clause), &[], false).is_ok();
        if holds {
            self.delete(clause);
        }
        holds
    }

    fn derive(&mut self, lemma: Lemma<'_>, hints: &[i64], has_witness: bool) -> Result<(), Failure> {
        self.kernel.step += 1;
        let id = self.elaborator.take_in_hand(lemma.clause);
        if self.is_refuted() || self.elaborator.repeat(id) {
            return Ok(());
        }
        if hints.is_empty() || self.kernel.add(id, lemma, hints).is_err() {
            self.poorly_hinted += u64::from(!hints.is_empty());
            self.hints.clear();
            if !self.elaborator.justify(has_witness.then_some(lemma), &mut self.hints) {
                return Err(self.rejection(lemma, has_witness).into());
            }
            self.elaborator.take_satisfied().for_each(|id| self.kernel.delete(id));
            self.kernel.add(id, lemma, &self.hints)?;
        }
        self.elaborator.insert(id)?;
        self.pin_units()
    }

    fn rejection(&self, lemma: Lemma<'_>, has_witness: bool) -> Rejection {
        let (step, clause) = (self.kernel.step, lemma.clause.to_vec());
        match (lemma.assignment, lemma.substitution) {
            _ if clause.is_empty() => Rejection::NoConflict { step },
            _ if !has_witness => Rejection::NotImplied { step, clause },
            ([], []) => Rejection::NotRedundant { step, clause },
            _ => Rejection::WrongWitness { step, clause },
        }
    }

    /// Hands the kernel what unit propagation has found at the root, which ends with the empty clause on a conflict.
    fn pin_units(&mut self) -> Result<(), Failure> {
        for (id, unit, reason) in self.elaborator.propagate_root() {
            self.kernel.add(id, Lemma::plain(unit.as_slice()), &[reason])?;
            self.kernel.pin(id);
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
        follower.follow(b"d\x04\x02\0").unwrap();
        assert!(!follower.implies(&first));
        follower.follow(b"a\x02\x04\0").unwrap();
        assert!(follower.implies(&first) && !follower.implies(&fourth) && !follower.implies(&[]));

        // The unit 4 is a RAT, since no clause holds its negation.
        for wrong in [&b"a\x08\0"[..], b"a\x02\0", b"a\0", b"a\x02\x04"] {
            assert!(matches!(start().follow(wrong), Err(Failure::Rejected(_))), "{wrong:?}");
        }
    }
}
