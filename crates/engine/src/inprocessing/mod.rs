//! Preprocessing and inprocessing: simplification before and during search, and its schedule.
//!
//! Two kinds of round recur at growing distances. A *probing* round keeps the watches and reasons
//! by propagation. An *elimination* round trades them for occurrence lists and reasons by
//! resolution. Every pass starts and ends at the root, keeps the formula equisatisfiable, and may
//! spend a share of the ticks that search has spent since the last round of its kind.
//!
//! A removed clause comes back when a later call mentions its variable. See Järvisalo, Heule and Biere,
//! "Inprocessing rules", 2012, and Fazekas, Biere and Scholl, "Incremental inprocessing in SAT solving", 2019.
//!
//! Binary backbones, transitive reduction and the mining of definitions are absent: neither on application files nor on
//! long refutations does one of them save ticks, and nor does more sweeping. A bandit over the decision heuristics lost
//! on the application files.

mod congruence;
mod eliminate;
mod factor;
mod gates;
mod neighbourhood;
mod probe;
mod substitute;
mod subsume;
mod sweep;
mod vivify;

use crate::core::database::{Counts, Database};
use crate::core::search::{Search, Tiers};
use crate::interface::context::Context;
use crate::support::effort::{Backoff, Budget, Recurring, Ticks, slow_log};
use crate::{Activity, Options};
use probe::Prober;
use sweep::Sweeper;
use vivify::Selection;

/// Before search, factoring is budgeted as if search had spent this many times its least. It is worth most before
/// clauses are learned without its variables.
const EARLY_FACTORING: u64 = 20;

/// Congruence closure counts as a success if it merges one variable in this many.
const VARIABLES_PER_MERGE: usize = 1000;

/// Vivifying the original clauses counts as a success if it improves one in this many.
const TRIES_PER_IMPROVEMENT: u64 = 100;

/// How much of vivification's budget may be gone after each tier, per mille. The best clauses are used most.
const VIVIFIED_AFTER_TIER: [u64; 3] = [300, 600, 700];

/// Rounds come most often on formulas of ten to this power of clauses.
const BEST_DECADE: f64 = 5.0;
/// What the square of the decades away from that adds to the distance between rounds.
const STRETCH_PER_DECADE: f64 = 0.18;

/// Variables are renamed once one in this many has left the formula.
const RENAMING_SHARE: usize = 10;

/// On more variables than this, factoring waits for elimination to shrink the formula.
const FACTORING_VARIABLE_LIMIT: f64 = 1e5;

/// Congruence closure cannot resume, so its budget is enough for a whole pass, whatever search has spent.
const CONGRUENCE_TICKS_PER_CLAUSE: u64 = 50;

#[derive(Clone, Debug)]
pub(crate) struct Simplifier {
    probing: Recurring,
    eliminating: Recurring,
    /// Search's ticks at the last round of each kind.
    ticks_at_probing: Ticks,
    ticks_at_eliminating: Ticks,
    prober: Prober,
    sweeper: Sweeper,
    closing: Backoff,
    sweeping: Backoff,
    original_vivification: Backoff,
    factoring: Backoff,
    /// How many more resolvents than clauses an elimination may have.
    slack: usize,
}

impl Simplifier {
    pub fn new(options: &Options) -> Self {
        Self {
            probing: Recurring::first_at(options.probe_interval),
            eliminating: Recurring::first_at(options.eliminate_interval),
            ticks_at_probing: Ticks(0),
            ticks_at_eliminating: Ticks(0),
            prober: Prober::default(),
            sweeper: Sweeper::default(),
            closing: Backoff::default(),
            sweeping: Backoff::default(),
            original_vivification: Backoff::default(),
            factoring: Backoff::default(),
            slack: 0,
        }
    }

    /// The conflict count at which the next round is due.
    pub fn next_due(&self) -> u64 {
        self.probing.due_at().min(self.eliminating.due_at())
    }

    /// The cheap passes that are worth running before the first conflict.
    pub fn preprocess(&mut self, database: &mut Database, search: &mut Search, context: &mut Context) {
        let scale = size_scale(database);
        self.probing = Recurring::first_at((context.options.probe_interval as f64 * scale) as u64);
        self.eliminating = Recurring::first_at((context.options.eliminate_interval as f64 * scale) as u64);
        if context.options.preprocess > 0 {
            substitute(database, context);
            self.probe(database, context, Ticks(0));
            self.find_equivalences(database, context, Ticks(0));
            substitute(database, context);
            self.factor(
                database,
                search,
                context,
                Ticks(EARLY_FACTORING * context.options.least_search_ticks),
            );
        }
        if context.options.preprocess > 1 {
            self.eliminate(database, context, Ticks(0));
        }
        finish_round(database, search, context);
    }

    pub fn run_due(&mut self, database: &mut Database, search: &mut Search, context: &mut Context) {
        search.backtrack_to_root(database);
        let conflicts = database.statistics.conflicts;
        if self.probing.is_due(conflicts) {
            let searched = search.ticks - std::mem::replace(&mut self.ticks_at_probing, search.ticks);
            substitute(database, context);
            self.probe(database, context, searched);
            self.vivify(database, context, searched, search.tiers());
            self.find_equivalences(database, context, searched);
            substitute(database, context);
            self.factor(database, search, context, searched);
            let interval = context.options.probe_interval as f64 * size_scale(database);
            self.probing.advance(conflicts, |count| interval * count * slow_log(count));
        } else {
            let searched = search.ticks - std::mem::replace(&mut self.ticks_at_eliminating, search.ticks);
            self.eliminate(database, context, searched);
            let interval = context.options.eliminate_interval as f64 * size_scale(database);
            self.eliminating.advance(conflicts, |count| interval * count * slow_log(count).powi(2));
        }
        finish_round(database, search, context);
    }

    /// Substitution and elimination at once, which leaves the schedule as it is.
    pub fn run_out_of_turn(&mut self, database: &mut Database, search: &mut Search, context: &mut Context) {
        search.backtrack_to_root(database);
        if context.options.preprocess > 0 {
            substitute(database, context);
        }
        if context.options.preprocess > 1 {
            self.eliminate(database, context, Ticks(0));
        }
        finish_round(database, search, context);
    }

    fn probe(&mut self, database: &mut Database, context: &mut Context, searched: Ticks) {
        let allowance = context.options.allowance(searched, context.options.probe_effort);
        if begin(database, context, Activity::Probe) {
            self.prober.run(database, Budget::new(database.ticks, allowance, &context.limits));
        }
    }

    /// Congruence closure and sweeping, which share one set of occurrence lists.
    fn find_equivalences(&mut self, database: &mut Database, context: &mut Context, searched: Ticks) {
        let closes = context.options.congruence != 0 && self.closing.take_turn();
        // Before any search, sweeping costs an easy formula more than it gains a hard one.
        let sweeps = context.options.sweep_effort != 0 && searched > Ticks(0) && self.sweeping.take_turn();
        if !(closes || sweeps) || !begin(database, context, Activity::Congruence) {
            return;
        }
        database.detach();
        if !database.is_refuted() {
            database.connect_occurrences();
            let Counts { active, .. } = database.counts();
            if closes {
                let allowance = Ticks(CONGRUENCE_TICKS_PER_CLAUSE * database.counts().clauses() as u64);
                let merges =
                    congruence::close(database, Budget::new(database.ticks, allowance, &context.limits));
                self.closing.record(VARIABLES_PER_MERGE * merges > active);
            }
            if sweeps && begin(database, context, Activity::Sweep) {
                let allowance = context.options.allowance(searched, context.options.sweep_effort);
                self.sweeping.record(self.sweeper.run(database, allowance, &context.limits));
            }
        }
        database.collect();
    }

    /// Shares the budget among the three tiers and the original clauses; what one leaves goes to the next.
    fn vivify(&mut self, database: &mut Database, context: &mut Context, searched: Ticks, tiers: Tiers) {
        let allowance = context.options.allowance(searched, context.options.vivify_effort);
        if allowance == Ticks(0) || !begin(database, context, Activity::Vivify) {
            return;
        }
        let start = database.ticks;
        let up_to = |per_mille| Budget::new(start, allowance.per_mille(per_mille), &context.limits);
        let (first, second) = (tiers.first, tiers.second);
        for (glues, per_mille) in
            [0..=first, first + 1..=second, second + 1..=usize::MAX].into_iter().zip(VIVIFIED_AFTER_TIER)
        {
            vivify::vivify(database, &Selection::LearnedWithGlue(glues), up_to(per_mille));
        }
        if self.original_vivification.take_turn() {
            let tally = vivify::vivify(database, &Selection::Original, up_to(1000));
            self.original_vivification.record(TRIES_PER_IMPROVEMENT * tally.improved >= tally.tried);
        }
    }

    fn factor(
        &mut self,
        database: &mut Database,
        search: &mut Search,
        context: &mut Context,
        searched: Ticks,
    ) {
        let allowance = context.options.allowance(searched, context.options.factor_effort);
        // Each decade of size beyond the limit waits for one more elimination to shrink the formula.
        let is_too_large = database.counts().active as f64
            >= FACTORING_VARIABLE_LIMIT * 10_f64.powi(self.eliminating.count as i32);
        if allowance == Ticks(0)
            || is_too_large
            || !self.factoring.take_turn()
            || !begin(database, context, Activity::Factor)
        {
            return;
        }
        let variable_count = database.variable_count();
        database.detach();
        if !database.is_refuted() {
            database.delete_repeated_binaries();
            database.connect_occurrences();
            factor::factor(database, self.slack, Budget::new(database.ticks, allowance, &context.limits));
        }
        database.collect();
        search.admit_auxiliaries(database);
        self.factoring.record(database.variable_count() > variable_count);
    }

    fn eliminate(&mut self, database: &mut Database, context: &mut Context, searched: Ticks) {
        let options = context.options.clone();
        // A sweep over the formula is worth its price however little has been searched.
        let sweep = Ticks(options.pass_ticks_per_clause * database.counts().clauses() as u64);
        let allowance =
            |effort| if effort == 0 { Ticks(0) } else { options.allowance(searched, effort) + sweep };
        let mut left = allowance(options.eliminate_effort);
        let mut is_complete = false;
        for _ in 0..options.eliminate_rounds {
            if !begin(database, context, Activity::Subsume) {
                break;
            }
            database.detach();
            subsume::subsume(
                database,
                Budget::new(database.ticks, allowance(options.subsume_effort), &context.limits),
            );
            database.detach();
            if left == Ticks(0) || !begin(database, context, Activity::Eliminate) {
                break;
            }
            let (budget, active) =
                (Budget::new(database.ticks, left, &context.limits), database.counts().active);
            is_complete = eliminate::eliminate(database, self.slack, budget);
            left = budget.left(database.ticks);
            if database.counts().active == active {
                break;
            }
        }
        database.collect();
        if is_complete && self.slack < options.eliminate_slack as usize {
            self.slack = (2 * self.slack).clamp(1, options.eliminate_slack as usize);
            database.flags.iter_mut().for_each(|flags| flags.lost_clause = true);
        }
    }
}

/// Announces a pass, and returns whether there is any point in running it.
fn begin(database: &Database, context: &mut Context, activity: Activity) -> bool {
    context.observer.begin(activity);
    !database.is_refuted() && !context.limits.stop_requested()
}

/// Substitutes twice at most, since rewritten clauses can close new cycles.
fn substitute(database: &mut Database, context: &mut Context) {
    for _ in 0..context.options.substitute_rounds {
        if !begin(database, context, Activity::Substitute) || substitute::substitute(database) == 0 {
            break;
        }
    }
}

fn finish_round(database: &mut Database, search: &mut Search, context: &mut Context) {
    let inactive = database.variable_count() - database.counts().active;
    if inactive > 0
        && RENAMING_SHARE * inactive >= database.variable_count()
        && begin(database, context, Activity::Reduce)
        && let Some(renaming) = database.collect_and_rename()
    {
        database.statistics.renamings += 1;
        search.rename(&renaming);
    }
    let counts = database.counts();
    database.shortcuts_binary_reasons = counts.clauses() as u64 >= context.options.shortcut_clauses
        && 100 * counts.binary as u64 >= context.options.shortcut_binary_percent * counts.clauses() as u64;
    search.report(database, context);
}

/// Stretches the distance between rounds for formulas far from a hundred thousand clauses: on large
/// ones a round costs more, and on small ones there is less to find.
fn size_scale(database: &Database) -> f64 {
    let decades = (database.counts().clauses().max(1) as f64).log10() - BEST_DECADE;
    1.0 + STRETCH_PER_DECADE * decades * decades
}
