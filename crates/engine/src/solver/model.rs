//! The model of an incremental call, wherever it has been found.
//!
//! It is completed only when somebody asks, so a caller who wants a yes or no pays for no pass over the variables.

use verdict_cnf::{Lit as UserLit, Model, Var as UserVar};

use super::Solver;
use crate::Status;
use crate::cdcl::Cdcl;
use crate::support::effort::Ticks;

/// Where the last model is. Away from the trail, it is in the numbers of the proof.
#[derive(Clone, Default)]
pub(super) enum Found {
    #[default]
    OnTrail,
    Apart(Model),
    WithRepairer,
}

impl Solver {
    /// After a satisfiable call, the variables that are true in its model. All others are false.
    pub fn true_variables(&self) -> Vec<UserVar> {
        let named = self.cdcl.database.user_variables();
        match &self.model {
            Found::OnTrail => self.cdcl.database.true_variables(),
            Found::Apart(model) => named.filter(|pair| model.value(pair.0)).map(|pair| pair.1).collect(),
            Found::WithRepairer => {
                named.filter(|pair| self.repairer.value(pair.0)).map(|pair| pair.1).collect()
            }
        }
    }

    /// After a satisfiable call of a solver that [always repairs](crate::Options::repairing_always), the variables in
    /// which its model differs from the one before.
    pub fn changed_variables(&self) -> Vec<UserVar> {
        self.repairer.changed().filter_map(|number| self.cdcl.database.trace_back(number).1).collect()
    }

    /// Makes the model of a satisfiable call last until the next call, whatever is added or set meanwhile.
    pub fn keep_model(&mut self) {
        if let Found::OnTrail = self.model {
            self.model = Found::Apart(self.cdcl.database.model());
        }
    }

    /// Right after a satisfiable call, whether its model stays one when the variable flips and no other does. If so, and
    /// `commits`, the variable flips.
    pub fn flip(&mut self, var: UserVar, commits: bool) -> bool {
        self.hand_model_to_repairer();
        let Some(input) = &self.input else { return false };
        let outer = self.cdcl.database.import_outer(var.lit(true));
        let number = self.cdcl.database.outer_to_proof(outer).var();
        self.repairer.flip(&self.cdcl.database, input, number, commits)
    }

    /// Answers the call if the last model can be repaired to fit it.
    pub(super) fn repair(&mut self, assumptions: &[UserLit]) -> Option<Status> {
        let Self { cdcl, input: Some(input), repairer, context, .. } = self else { return None };
        let Cdcl { database, search, has_phases, .. } = cdcl;
        let heeds_phases = *has_phases && context.options.repair_delay > 0;
        if !repairer.is_ready() || heeds_phases || database.is_refuted() || context.limits.stop_requested() {
            return None;
        }
        let number = |&literal: &UserLit| {
            let outer = database.import_outer(literal);
            database.outer_to_proof(outer)
        };
        let required: Vec<UserLit> = assumptions.iter().map(number).collect();
        if !repairer.repair(database, input, &required) {
            return None;
        }
        for number in repairer.changed() {
            if let (Some(var), _) = database.trace_back(number) {
                search.suggest_phase(database, var.lit(repairer.value(number)));
            }
        }
        database.statistics.repairs += 1;
        self.model = Found::WithRepairer;
        Some(Status::Satisfiable)
    }

    /// Lets later calls start from the model that a search of this cost has found, if that is likely to pay.
    pub(super) fn follow_model(&mut self, cost: Ticks) {
        let Self { cdcl, input: Some(input), repairer, context, .. } = self else { return };
        let heeds_phases = cdcl.has_phases && context.options.repair_delay > 0;
        if !heeds_phases && repairer.note_search(cost, &mut cdcl.database, input, &context.options) {
            self.hand_model_to_repairer();
        }
    }

    fn hand_model_to_repairer(&mut self) {
        self.keep_model();
        if let (Found::Apart(model), Some(input)) = (&self.model, &self.input) {
            self.repairer.adopt(model, &self.cdcl.database, input);
            self.model = Found::WithRepairer;
        }
    }
}
