//! When a circuit is simulated exhaustively: once search has spent half of what that costs.
//!
//! So a formula takes at most three times as long as by the better of the two.

use super::{End, Run};
use crate::Method;
use crate::specialists::Exhaustion;
use crate::specialists::snapshot::Snapshot;
use crate::support::effort::Ticks;

/// Larger circuits with few inputs are rare, and looking for them would cost all others.
const MOST_LITERALS: usize = 200_000;

pub(super) struct Simulation(Snapshot, Exhaustion);

impl Run<'_> {
    /// Call this before any specialist adds clauses, which would hide the gates.
    pub(super) fn plan_simulation(&mut self) -> Option<Simulation> {
        let is_small = self.formula().clauses().literals().len() <= MOST_LITERALS;
        if !is_small || self.context.options.simulation == 0 || self.writes_proof() {
            return None;
        }
        let (snapshot, mut ticks) = (Snapshot::unpropagated(self.formula())?, Ticks(0));
        let plan = Exhaustion::plan(&snapshot, &self.context.limits, &mut ticks);
        self.spent.ticks += ticks.0;
        plan.map(|plan| Simulation(snapshot, plan))
    }

    pub(super) fn simulate(&mut self, Simulation(snapshot, plan): Simulation) -> Result<(), End> {
        let (inputs, cost) = (plan.input_count(), plan.cost().0);
        self.context.observer.note(format_args!("simulation: {inputs} inputs would take {cost} ticks"));
        let delay = cost / self.context.threads.count.get() as u64 / 100;
        self.search(Ticks(delay.saturating_mul(self.context.options.simulation_delay)).min(Ticks::ENDLESS))?;
        self.apply(Method::Simulation, &snapshot, |resources| plan.run(&snapshot, resources))
    }
}
