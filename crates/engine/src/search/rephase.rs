//! Rephasing: stable mode now and then replaces all saved phases, to try another region.
//!
//! Every reset to one sign is followed by a return to the best assignment and a local search from it.

use super::Search;
use super::walk::Walker;
use crate::database::{Database, Level};
use crate::effort::{Budget, Ticks, slow_log};
use crate::{Activity, solver::Context};

impl Search {
    pub(super) fn rephase(&mut self, database: &mut Database, context: &mut Context) {
        self.backtrack_to_root(database);
        if database.is_refuted() {
            return;
        }
        match self.rephasing.count % 6 {
            0 | 3 => self.phases.save_best(),
            1 | 4 => self.walk(database, context),
            turn => self.phases.save_all(turn == 5),
        }
        self.phases.reset_target();
        database.statistics.rephases += 1;
        let interval = context.options.rephase_interval as f64;
        self.rephasing
            .advance(database.statistics.conflicts, |count| interval * count * slow_log(count).powi(3));
    }

    fn walk(&mut self, database: &mut Database, context: &mut Context) {
        let allowance =
            context.options.allowance(self.ticks - self.ticks_at_walk, context.options.walk_effort);
        if allowance == Ticks(0) {
            return;
        }
        context.observer.begin(Activity::Walk);
        self.ticks_at_walk = self.ticks;
        self.warm_up(database, context);
        database.statistics.walks += 1;
        let walker = Walker::new(database, |var| self.phases.saved(var));
        let budget = Budget::new(database.ticks, allowance, &context.limits);
        let fitted = database.statistics.walks % 2 == 1;
        let best = walker.run(database, budget, fitted, &mut self.random);
        database.variables().for_each(|var| self.phases.save(var.lit(best[var])));
        context.observer.begin(self.activity());
    }

    /// Assigns every variable by deciding and propagating past all conflicts, and saves the result.
    /// Local search is poor at following long chains of implications, so this does it beforehand.
    fn warm_up(&mut self, database: &mut Database, context: &Context) {
        while let Some(var) = self.order.next(database).filter(|_| !context.limits.stop_requested()) {
            database.trail.decide(var.lit(self.phases.target_or_saved(var)));
            while database.propagate().is_some() {}
        }
        self.backtrack(database, Level::ROOT);
    }
}
