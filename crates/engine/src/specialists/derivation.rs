//! A specialist's side of the proof.

use verdict_cnf::{Lit as UserLit, Var as UserVar};

use super::snapshot::Snapshot;
use crate::support::literal::{Lit, Var};
use crate::{Proof, Step, Witness};

/// Fresh variables, and the proof in the snapshot's own literals. Without a proof, steps are dropped.
pub(crate) struct Derivation<'a> {
    names: &'a [UserVar],
    /// The highest number that the formula declares. Fresh variables follow it.
    declared: u32,
    fresh_count: u32,
    proof: Option<&'a mut Proof>,
    /// Whether the checker will have more clauses than the snapshot's.
    is_shared: bool,
    has_written: bool,
    /// A literal that ends every clause for now.
    pub case: Option<Lit>,
}

impl<'a> Derivation<'a> {
    pub fn new(snapshot: &'a Snapshot, declared: u32, proof: Option<&'a mut Proof>, is_shared: bool) -> Self {
        Self {
            names: snapshot.names(),
            declared,
            fresh_count: 0,
            proof,
            is_shared,
            has_written: false,
            case: None,
        }
    }

    /// Whether a proof is being written.
    pub fn is_wanted(&self) -> bool {
        self.proof.is_some()
    }

    /// Whether it may have substitutions. The checker then has the snapshot's clauses and no others that matter.
    pub fn takes_substitutions(&self) -> bool {
        !self.is_shared && self.proof.as_deref().is_some_and(|proof| proof.extras.substitutions)
    }

    /// Whether the proof can no longer be written, so that searching on is pointless.
    pub fn has_failed(&self) -> bool {
        self.proof.as_deref().is_some_and(Proof::has_failed)
    }

    /// How many more fresh variables there are numbers for.
    pub fn fresh_variables_left(&self) -> usize {
        (UserVar::MAX_NUMBER - self.declared - self.fresh_count) as usize
    }

    /// A variable that nothing has mentioned. Check [`Self::fresh_variables_left`] first.
    pub fn fresh_variable(&mut self) -> Var {
        assert!(self.fresh_variables_left() > 0, "the variable numbers have run out");
        self.fresh_count += 1;
        Var(self.names.len() as u32 + self.fresh_count - 1)
    }

    /// The highest variable in use, if it is a fresh one.
    pub fn last_fresh_variable(&self) -> Option<UserVar> {
        (self.fresh_count > 0).then(|| UserVar::from_index((self.declared + self.fresh_count - 1) as usize))
    }

    /// Records a clause that follows by unit propagation.
    pub fn add(&mut self, clause: &[Lit]) {
        self.record(Step::Add(Witness::Propagation), clause);
    }

    /// Records a clause that has the RAT property on its first literal, which is a fresh variable's.
    pub fn add_by_first_literal(&mut self, clause: &[Lit]) {
        self.record(Step::Add(Witness::FirstLiteral), clause);
    }

    /// Records a clause that a witness shows to be redundant: its first literal made true, and a literal put in the
    /// place of each of some others.
    pub fn add_by_substitution(&mut self, clause: &[Lit], substitution: impl Iterator<Item = (Lit, Lit)>) {
        let others = substitution.filter(|(literal, _)| literal.var() != clause[0].var());
        let mut literals = [clause, &[clause[0]; 2]].concat();
        literals.extend(others.flat_map(|(literal, image)| [literal, image]));
        self.record(Step::Add(Witness::Substitution), &literals);
    }

    /// Records that a clause which was added here is no longer needed.
    pub fn delete(&mut self, clause: &[Lit]) {
        self.record(Step::Delete, clause);
    }

    fn record(&mut self, step: Step, clause: &[Lit]) {
        if let Some(proof) = self.proof.take() {
            proof.record(step, clause.iter().chain(&self.case).map(|&literal| self.export(literal)));
            (self.proof, self.has_written) = (Some(proof), true);
        }
    }

    /// Lets other threads build on the steps so far.
    pub fn publish(&mut self) {
        self.proof.iter_mut().for_each(|proof| proof.publish());
    }

    /// Publishes the steps. They may leave lemmas behind, which the symmetries of a later snapshot would not respect.
    pub fn conclude(&mut self) {
        self.publish();
        self.proof.iter_mut().for_each(|proof| proof.extras.substitutions &= !self.has_written);
    }

    pub fn export(&self, literal: Lit) -> UserLit {
        let index = literal.var().index();
        let fresh = || UserVar::from_index(self.declared as usize + index - self.names.len());
        self.names.get(index).copied().unwrap_or_else(fresh).lit(literal.is_positive())
    }
}
