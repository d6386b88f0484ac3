//! Conflict-driven search: decide, propagate, learn, and in between do whatever is due.
//!
//! The search owns the heuristics, and is the only one to backtrack through them. It hands the
//! database to simplification at the root, where every open variable is in the order, and gets it
//! back at the root; so the passes may decide and backtrack without telling it.

mod adopt;
mod analyze;
mod conflict;
mod decide;
mod external;
mod fail_first;
mod listener;
mod lucky;
mod mode;
mod order;
mod phases;
mod queue;
mod reduce;
mod rephase;
mod shrink;
mod tiers;

pub(crate) use external::{External, Halt, observe};
pub(crate) use fail_first::try_fail_first;
pub use listener::Listener;
pub(crate) use lucky::try_lucky_phases;
pub(crate) use tiers::Tiers;

use crate::core::database::{Clause, ClauseRef, Database, Level};
use crate::interface::context::Context;
use crate::support::effort::{Backoff, Recurring, Ticks};
use crate::support::literal::{Lit, Renaming, Var};
use crate::support::unshared::Unshared;
use crate::{Activity, Interruption, Options, Progress};
use analyze::Analyzer;
use decide::Decision;
use external::Contribution;
use mode::{Mode, Modes};
use order::Order;
use phases::Phases;
use tiers::GlueUses;

/// Why [`Search::run`] has returned.
pub(crate) enum Pause {
    /// The trail is a model.
    Satisfied,
    Refuted,
    /// This assumption is false under those before it.
    AssumptionRefused(Lit),
    /// The conflict count that the caller asked for has been reached.
    Due,
    /// The same for the tick count.
    TurnOver,
    Interrupted(Interruption),
}

#[derive(Clone, Debug)]
pub(crate) struct Search {
    pub assumptions: Vec<Lit>,
    /// The ticks spent in search alone, of which every other budget is a share.
    pub ticks: Ticks,
    pub listener: Unshared<Listener>,
    order: Order,
    phases: Phases,
    modes: Modes,
    analyzer: Analyzer,
    glue_uses: GlueUses,
    /// The latest learned clauses, newest first. Forgotten whenever clauses move.
    recent: Vec<ClauseRef>,
    /// What the last conflict has taught, or nothing.
    latest: Vec<Lit>,
    random: fastrand::Rng,
    reason_bumping: Backoff,
    reducing: Recurring,
    rephasing: Recurring,
    reordering: Recurring,
    random_bursts: Recurring,
    random_burst_end: u64,
    decisions_at_conflict: u64,
    ticks_at_walk: Ticks,
}

impl Search {
    pub fn new(options: &Options) -> Self {
        let modes = Modes::new(options);
        Self {
            assumptions: Vec::new(),
            ticks: Ticks(0),
            listener: Unshared::default(),
            order: Order::new(modes.current, options.score_decay),
            phases: Phases::default(),
            modes,
            analyzer: Analyzer::default(),
            glue_uses: GlueUses::default(),
            recent: Vec::new(),
            latest: Vec::new(),
            random: fastrand::Rng::with_seed(options.seed),
            reason_bumping: Backoff::default(),
            reducing: Recurring::first_at(options.reduce_interval),
            rephasing: Recurring::first_at(options.rephase_interval),
            reordering: Recurring::first_at(options.reorder_interval),
            random_bursts: Recurring::first_at(options.random_burst_interval),
            random_burst_end: 0,
            decisions_at_conflict: 0,
            ticks_at_walk: Ticks(0),
        }
    }

    /// Searches until there is an answer, the conflict count reaches `due`, or the ticks `deadline`.
    /// The count of decisions never passes `decision_limit`.
    pub fn run(
        &mut self,
        database: &mut Database,
        context: &mut Context,
        due: u64,
        decision_limit: u64,
        deadline: Ticks,
        mut external: Option<&mut External<'_>>,
    ) -> Result<Pause, Halt> {
        context.observer.begin(self.activity());
        while !database.is_refuted() {
            if context.limits.stop_requested() {
                return Ok(Pause::Interrupted(Interruption::Stopped));
            }
            let ticks = database.ticks;
            let mut conflict = database.propagate();
            self.ticks += database.ticks - ticks;
            if let Some(external) = &mut external {
                match (self.hear(external, database, conflict)?, database.obstacle()) {
                    (Contribution::Conflict(clause), _) => conflict = Some(clause),
                    (_, Some(obstacle)) => return Ok(Pause::Interrupted(obstacle)),
                    (Contribution::Progress, _) => continue,
                    (Contribution::Nothing, _) => {}
                }
            }
            let conflicts = database.statistics.conflicts;
            if let Some(conflict) = conflict {
                self.resolve_conflict(database, &context.options, conflict);
                if let Some(listener) = self.listener.as_mut() {
                    listener.offer(database, &self.latest);
                }
                if let Some(obstacle) = database.obstacle() {
                    return Ok(Pause::Interrupted(obstacle));
                }
            } else if self.reducing.is_due(conflicts) {
                self.reduce(database, context);
            } else if self.modes.is_switch_due(conflicts, self.ticks) {
                self.switch_mode(database, context);
            } else if self.modes.is_restart_due(conflicts, &context.options) {
                self.restart(database, &context.options);
            } else if self.reordering.is_due(conflicts) {
                self.reorder(database, &context.options);
            } else if self.modes.current == Mode::Stable && self.rephasing.is_due(conflicts) {
                self.rephase(database, context);
            } else if conflicts >= due {
                return Ok(Pause::Due);
            } else if database.ticks >= deadline {
                return Ok(Pause::TurnOver);
            } else {
                match self.decide(database, &context.options, decision_limit, external.as_deref_mut())? {
                    Decision::Made | Decision::Overruled => {}
                    Decision::Withheld => return Ok(Pause::Interrupted(Interruption::DecisionLimit)),
                    Decision::Complete => return Ok(Pause::Satisfied),
                    Decision::Refused(assumption) => return Ok(Pause::AssumptionRefused(assumption)),
                }
            }
        }
        Ok(Pause::Refuted)
    }

    /// Gives a propagator its turn after unit propagation. A conflict that comes back has all its reasons.
    #[inline(never)]
    fn hear(
        &mut self,
        external: &mut External<'_>,
        database: &mut Database,
        conflict: Option<Clause>,
    ) -> Result<Contribution, Halt> {
        let conflict = match conflict {
            // The propagator could end the call before the formula is known to be refuted.
            Some(conflict) if database.trail.level() == Level::ROOT => {
                return Ok(Contribution::Conflict(conflict));
            }
            Some(conflict) => conflict,
            None => match external.consult(self, database)? {
                Contribution::Conflict(conflict) => conflict,
                other => return Ok(other),
            },
        };
        let stands = external.explain(self, database, conflict.literals(&database.arena).to_vec())?;
        Ok(if stands { Contribution::Conflict(conflict) } else { Contribution::Progress })
    }

    /// Takes up another seed and other modes, at any level.
    pub fn reconfigure(&mut self, database: &Database, options: &Options) {
        self.random.seed(options.seed);
        self.modes.reconfigure(database.statistics.conflicts, self.ticks, options);
        self.order.set_decay(options.score_decay);
        self.order.switch_to(self.modes.current, database);
    }

    /// Forgets the phases that search has found, and starts from false ones.
    pub fn start_false(&mut self) {
        self.phases.save_all(false);
        self.phases.reset_target();
    }

    /// Undoes all decisions, and takes these values for its phases.
    pub fn start_from(&mut self, database: &mut Database, value: impl Fn(&Database, Var) -> bool) {
        self.backtrack_to_root(database);
        database.variables().for_each(|var| self.phases.save(var.lit(value(database, var))));
        self.phases.reset_target();
    }

    /// Undoes all decisions, after which others may change the clauses.
    pub fn release(&mut self, database: &mut Database) {
        self.backtrack(database, Level::ROOT);
        self.recent.clear();
    }

    /// Undoes all decisions, takes in any new variables, and propagates what is left.
    pub fn backtrack_to_root(&mut self, database: &mut Database) {
        self.release(database);
        self.order.grow(database.variable_count());
        self.phases.grow(database.variable_count());
        database.propagate_root();
    }

    /// Takes in the variables that a pass has introduced. They must earn their place in conflicts.
    pub fn admit_auxiliaries(&mut self, database: &Database) {
        self.order.grow_last(database.variable_count());
        self.phases.grow(database.variable_count());
    }

    pub fn rename(&mut self, renaming: &Renaming) {
        self.order.rename(renaming);
        self.phases.rename(renaming);
        self.assumptions.iter_mut().for_each(|assumption| *assumption = renaming.lit(*assumption));
    }

    pub fn tiers(&self) -> Tiers {
        self.glue_uses.tiers()
    }

    pub fn report(&self, database: &Database, context: &mut Context) {
        let counts = database.counts();
        context.observer.progress(&Progress {
            statistics: database.statistics(),
            variables: counts.active,
            binary_clauses: counts.binary,
            original_clauses: counts.original,
            learned_clauses: counts.learned,
            average_glue: self.modes.averages().slow_glue.value(),
        });
    }

    /// Makes every decision on the variable take this sign, or lets search choose again. The variable is frozen
    /// meanwhile, since its phase would be lost with it.
    pub fn force_phase(&mut self, database: &mut Database, var: Var, value: Option<bool>) {
        self.phases.grow(database.variable_count());
        match (self.phases.forced(var), value) {
            (None, Some(_)) => database.freeze(var),
            (Some(_), None) => database.melt(var),
            _ => {}
        }
        self.phases.force(var, value);
    }

    /// Sets the sign that variables yet to come start with.
    pub fn set_first_phase(&mut self, value: bool) {
        self.phases.first = value;
    }

    /// Takes this value for the variable's last one. It has no effect while the variable is assigned.
    pub fn suggest_phase(&mut self, database: &Database, literal: Lit) {
        self.phases.grow(database.variable_count());
        self.phases.suggest(literal);
    }

    /// Replaces the scores of all variables, at the root.
    pub fn set_activities(&mut self, database: &mut Database, activities: &[(Var, f64)]) {
        self.backtrack_to_root(database);
        self.order.set_scores(activities);
    }

    pub fn activity_of(&self, var: Var) -> f64 {
        self.order.score(var)
    }

    /// Undoes the levels above this one.
    #[inline]
    pub fn backtrack(&mut self, database: &mut Database, level: Level) {
        database.trail.backtrack_with(level, |literal| {
            self.phases.save(literal);
            self.order.unassigned(literal.var());
        });
    }

    fn activity(&self) -> Activity {
        match self.modes.current {
            Mode::Focused => Activity::Focused,
            Mode::Stable => Activity::Stable,
        }
    }

    fn reduce(&mut self, database: &mut Database, context: &mut Context) {
        context.observer.begin(Activity::Reduce);
        let interval = context.options.reduce_interval as f64;
        self.reducing.advance(database.statistics.conflicts, |count| interval * count.sqrt());
        self.recent.clear();
        reduce::reduce(database, self.tiers(), self.reducing.count);
        if database.counts().fresh_units > 0 {
            self.backtrack_to_root(database);
            database.collect();
        }
        self.report(database, context);
        context.observer.begin(self.activity());
    }

    fn switch_mode(&mut self, database: &mut Database, context: &mut Context) {
        self.backtrack(database, Level::ROOT);
        self.modes.switch(database.statistics.conflicts, self.ticks, &context.options);
        self.order.switch_to(self.modes.current, database);
        database.statistics.mode_switches += 1;
        self.report(database, context);
        context.observer.begin(self.activity());
    }

    fn reorder(&mut self, database: &mut Database, options: &Options) {
        self.backtrack(database, Level::ROOT);
        self.order.reorder_by_occurrences(database);
        database.statistics.reorderings += 1;
        self.reordering
            .advance(database.statistics.conflicts, |count| options.reorder_interval as f64 * (count + 1.0));
    }
}
