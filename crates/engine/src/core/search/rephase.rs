//! Rephasing: stable mode now and then replaces all saved phases, to try another region.
//!
//! Every reset to one sign is followed by a return to the best assignment and a local search from it.
//!
//! It changes no clause, and the local search gets a share of the ticks. See Cai, Zhang, Fleury and Biere,
//! "Better decision heuristics in CDCL through local search and target phases", 2022.

use super::Search;
use crate::Activity;
use crate::core::database::{Database, Level};
use crate::core::walk::{Chances, Walker};
use crate::interface::context::Context;
use crate::support::effort::{Budget, Ticks, slow_log};
use crate::support::literal::{Lit, Value, Var, VarMap};
use crate::support::rows::Rows;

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
        let clauses = open_clauses(database);
        let occurrences = clauses.occurrences(database.variable_count());
        let mut values = VarMap::filled(database.variable_count(), false);
        database.variables().for_each(|var| values[var] = self.phases.saved(var));
        let is_fitted = database.statistics.walks % 2 == 1;
        let chances = if is_fitted { Chances::fitted(&clauses) } else { Chances::exponential(2.0) };
        let mut walker = Walker::new(&clauses, &occurrences, values, chances, self.random.fork());
        let mut best = BestAssignment::new(&walker);
        let budget = Budget::new(database.ticks, allowance, &context.limits);
        database.statistics.flips +=
            walker.run(&mut database.ticks, budget, |literal, false_count| best.follow(literal, false_count));
        database.variables().for_each(|var| self.phases.save(var.lit(best.values[var])));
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

/// The formula proper, less what the root settles.
fn open_clauses(database: &Database) -> Rows<Lit> {
    let mut clauses = Rows::default();
    let value = |literal| database.trail.value(literal);
    database.for_each_clause(|clause| {
        if clause.iter().all(|&literal| value(literal) != Value::True) {
            clauses.push(clause.iter().copied().filter(|&literal| value(literal) == Value::Unset));
        }
    });
    clauses
}

/// The assignment of a walk that has left the fewest clauses false.
struct BestAssignment {
    values: VarMap<bool>,
    false_count: usize,
    /// The variables flipped since, each once.
    flipped: Vec<Var>,
    /// The walk's current values of those.
    latest: VarMap<Option<bool>>,
}

impl BestAssignment {
    fn new(walker: &Walker<'_>) -> Self {
        let values = walker.values().clone();
        let latest = VarMap::filled(values.len(), None);
        Self { values, false_count: walker.false_count(), flipped: Vec::new(), latest }
    }

    #[inline]
    fn follow(&mut self, literal: Lit, false_count: usize) {
        if self.latest[literal.var()].replace(literal.is_positive()).is_none() {
            self.flipped.push(literal.var());
        }
        if false_count < self.false_count {
            self.false_count = false_count;
            for var in self.flipped.drain(..) {
                self.values[var] = self.latest[var].take() == Some(true);
            }
        }
    }
}
