//! What the methods beside conflict-driven search have in common: their tools and their result.
//!
//! A specialist reads a [`Snapshot`], and works within a budget of ticks. When a proof is being
//! written, every clause that it reports has been derived there, or else it stays off and says so.

use verdict_cnf::{Lit as UserLit, Var as UserVar};

use crate::context::Context;
use crate::effort::Ticks;
use crate::literal::{Lit, Var, VarMap};
use crate::rows::Rows;
use crate::snapshot::Snapshot;
use crate::{Interruption, Proof, Statistics};

/// What a specialist has found out about a snapshot.
pub(crate) enum Finding {
    Nothing,
    /// An assignment that satisfies the snapshot's clauses.
    Model(VarMap<bool>),
    /// There is no model. In a proof, the empty clause now follows by unit propagation.
    Refuted,
    /// Clauses that leave a satisfiable formula satisfiable. They may hold fresh variables.
    Clauses(Rows<Lit>),
    /// A limit of the caller's has been reached.
    Interrupted(Interruption),
}

/// What a specialist works with.
pub(crate) struct Workbench<'a> {
    pub context: &'a mut Context,
    pub statistics: &'a mut Statistics,
    /// The work done so far, which the specialist counts up.
    pub ticks: Ticks,
    pub derivation: Derivation<'a>,
}

/// Fresh variables, and the proof in the snapshot's own literals. Without a proof, steps are dropped.
pub(crate) struct Derivation<'a> {
    names: &'a [UserVar],
    /// The highest number that the formula declares. Fresh variables follow it.
    declared: u32,
    fresh_count: u32,
    proof: Option<&'a mut Proof>,
}

impl<'a> Derivation<'a> {
    pub fn new(snapshot: &'a Snapshot, declared: u32, proof: Option<&'a mut Proof>) -> Self {
        Self { names: snapshot.names(), declared, fresh_count: 0, proof }
    }

    /// Whether a proof is being written.
    pub fn is_wanted(&self) -> bool {
        self.proof.is_some()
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

    /// Records a clause that follows by unit propagation, or has the RAT property on its first literal.
    pub fn add(&mut self, clause: &[Lit]) {
        if let Some(proof) = self.proof.take() {
            proof.add(clause.iter().map(|&literal| self.export(literal)));
            self.proof = Some(proof);
        }
    }

    /// Records that a clause given to [`Self::add`] is no longer needed.
    pub fn delete(&mut self, clause: &[Lit]) {
        if let Some(proof) = self.proof.take() {
            proof.delete(clause.iter().map(|&literal| self.export(literal)));
            self.proof = Some(proof);
        }
    }

    /// Lets other threads build on the steps so far.
    pub fn publish(&mut self) {
        self.proof.iter_mut().for_each(|proof| proof.publish());
    }

    pub fn export(&self, literal: Lit) -> UserLit {
        let index = literal.var().index();
        let fresh = || UserVar::from_index(self.declared as usize + index - self.names.len());
        self.names.get(index).copied().unwrap_or_else(fresh).lit(literal.is_positive())
    }
}
