//! The variables that a propagator follows.
//!
//! They are frozen, since the propagator's constraint is not among the clauses that elimination resolves. The trail
//! forgets the root's literals, so the observed ones wait in a list of their own until they have been told.

use std::collections::{BTreeSet, VecDeque};

use verdict_cnf::{Lit as UserLit, Var as UserVar};

use super::{Database, Level};
use crate::support::literal::{Lit, Value, Var};

#[derive(Clone, Debug, Default)]
pub(super) struct Observed {
    variables: BTreeSet<UserVar>,
    untold: VecDeque<UserLit>,
}

impl Database {
    /// Starts observing a variable, at the root. Its saved clauses have yet to be [restored](Self::restore).
    pub fn observe(&mut self, var: UserVar) {
        debug_assert_eq!(self.trail.level(), Level::ROOT);
        if !self.observed.variables.insert(var) {
            return;
        }
        let imported = self.import(var.lit(true));
        if let Ok(literal) = imported {
            self.freeze(literal.var());
            self.flags[literal.var()].is_observed = true;
        }
        match self.value_of(imported) {
            Value::Unset => {}
            value => self.observed.untold.push_back(var.lit(value == Value::True)),
        }
    }

    pub fn unobserve(&mut self, var: UserVar) {
        let Some(known) = self.find_observed(var.lit(true)) else { return };
        if let Ok(literal) = known {
            self.melt(literal.var());
            self.flags[literal.var()].is_observed = false;
        }
        self.observed.variables.remove(&var);
        if self.value_of(known) != Value::Unset {
            self.observed.untold.retain(|literal| literal.var() != var);
        }
    }

    /// In order.
    pub fn observed_variables(&self) -> impl Iterator<Item = UserVar> + '_ {
        self.observed.variables.iter().copied()
    }

    /// What [`Self::import`] would give, if the variable is observed.
    pub fn find_observed(&self, literal: UserLit) -> Option<Result<Lit, bool>> {
        self.find(literal).filter(|known| match known {
            Ok(literal) => self.flags[literal.var()].is_observed,
            Err(_) => self.observed.variables.contains(&literal.var()),
        })
    }

    /// The next observed literal that holds at the root, each once.
    pub fn next_fixed_observed(&mut self) -> Option<UserLit> {
        self.observed.untold.pop_front()
    }

    #[cold]
    pub(super) fn note_fixed_observed(&mut self, var: Var) {
        let literal = self.export(var.lit(self.trail.value(var.lit(true)) == Value::True));
        self.observed.untold.push_back(literal);
    }
}
