//! The CDCL engine: search and inprocessing taking turns on one database.
//!
//! It works in turns of a given number of ticks, and on one thread the turns leave the search exactly as it
//! would be without them. Only the first turn pays for passes over the whole formula before it searches.

use verdict_cnf::Lit as UserLit;

use crate::core::database::Database;
use crate::core::implications::DecisionFinder;
use crate::core::search::{External, Pause, Search, try_fail_first, try_lucky_phases};
use crate::inprocessing::Simplifier;
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::support::effort::Ticks;
use crate::support::literal::Lit;
use crate::{Activity, Error, Interruption, Options, Statistics, Status};

/// The most variables that can be in use at once.
const VARIABLE_LIMIT: usize = 1 << 30;

/// A clone has no proof and no listener.
#[derive(Clone)]
pub(crate) struct Cdcl {
    pub database: Database,
    pub search: Search,
    simplifier: Simplifier,
    /// The work of the other threads of its portfolios.
    pub workers: Statistics,
    /// After an unsatisfiable turn, assumptions that cannot be true together.
    pub failed_assumptions: Vec<UserLit>,
    pub has_searched: bool,
    /// Whether the user has ever set a phase, and so may care which model is found.
    pub has_phases: bool,
}

impl Cdcl {
    pub fn new(database: Database, options: &Options) -> Self {
        Self {
            database,
            search: Search::new(options),
            simplifier: Simplifier::new(options),
            workers: Statistics::default(),
            failed_assumptions: Vec::new(),
            has_searched: false,
            has_phases: false,
        }
    }

    /// The work of all turns on all threads.
    pub fn statistics(&self) -> Statistics {
        self.workers + self.database.statistics()
    }

    pub fn check_capacity(&self) -> Result<(), Error> {
        if self.database.variable_count() > VARIABLE_LIMIT {
            Err(Error::Capacity("2^30 variables in use"))
        } else if self.database.has_used_most_numbers() {
            Err(Error::Capacity("2^30 variables over the life of one solver"))
        } else if self.database.is_full() {
            Err(Error::Capacity("12 GiB of long clauses or 8 GiB of watches"))
        } else {
            Ok(())
        }
    }

    /// Searches on this thread, within the conflicts and decisions that are `left`. Gives `None` after about
    /// `allowance` ticks.
    pub fn search_alone(&mut self, context: &mut Context, left: Quota, allowance: Ticks) -> Option<Status> {
        let quota = left.counted_from(&self.database.statistics);
        self.search_until(context, quota, self.database.ticks + allowance)
    }

    /// Searches until the database's counts reach the `quota`, or gives `None` once its ticks reach `deadline`.
    pub fn search_until(&mut self, context: &mut Context, quota: Quota, deadline: Ticks) -> Option<Status> {
        self.search_with(context, quota, deadline, None)
    }

    /// The same with a propagator, which keeps the reason if it is what has stopped the search.
    pub fn search_with(
        &mut self,
        context: &mut Context,
        quota: Quota,
        deadline: Ticks,
        mut external: Option<&mut External<'_>>,
    ) -> Option<Status> {
        if self.database.ticks >= deadline {
            return None;
        }
        if !std::mem::replace(&mut self.has_searched, true) && self.preprocess(context) {
            return Some(Status::Satisfiable);
        }
        loop {
            let due = self.simplifier.next_due().min(quota.conflicts);
            let Self { search, database, .. } = self;
            let pause =
                search.run(database, context, due, quota.decisions, deadline, external.as_deref_mut());
            let pause = pause.unwrap_or_else(|halt| {
                external.as_mut().expect("only a propagator halts").halt = Some(halt);
                Pause::Interrupted(Interruption::Stopped)
            });
            return Some(match pause {
                Pause::Satisfied => Status::Satisfiable,
                Pause::Refuted => Status::Unsatisfiable,
                Pause::AssumptionRefused(assumption) => {
                    self.explain_refusal(assumption);
                    Status::Unsatisfiable
                }
                Pause::Interrupted(interruption) => Status::Unknown(interruption),
                Pause::TurnOver => return None,
                Pause::Due if self.database.statistics.conflicts >= quota.conflicts => {
                    Status::Unknown(Interruption::ConflictLimit)
                }
                Pause::Due => {
                    self.simplifier.run_due(&mut self.database, &mut self.search, context);
                    continue;
                }
            });
        }
    }

    /// Makes use of equivalences that have just been added, without waiting for the next round of inprocessing.
    pub fn simplify_now(&mut self, context: &mut Context) {
        self.simplifier.run_out_of_turn(&mut self.database, &mut self.search, context);
    }

    /// The passes that precede a search, whether or not there has been one.
    pub fn simplify(&mut self, context: &mut Context) {
        self.search.backtrack_to_root(&mut self.database);
        self.simplifier.preprocess(&mut self.database, &mut self.search, context);
    }

    /// The work before the first search. Returns whether it has found a model.
    fn preprocess(&mut self, context: &mut Context) -> bool {
        self.search.backtrack_to_root(&mut self.database);
        if self.is_lucky(context)
            || self.may_guess(context)
                && try_fail_first(&mut self.database, &context.options, &context.limits)
        {
            return true;
        }
        self.simplifier.preprocess(&mut self.database, &mut self.search, context);
        self.is_lucky(context)
    }

    fn may_guess(&self, context: &Context) -> bool {
        context.options.lucky != 0
            && !self.has_phases
            && self.search.assumptions.is_empty()
            && !self.database.is_refuted()
    }

    fn is_lucky(&mut self, context: &mut Context) -> bool {
        self.may_guess(context) && {
            context.observer.begin(Activity::Lucky);
            try_lucky_phases(&mut self.database, &context.limits)
        }
    }

    fn explain_refusal(&mut self, assumption: Lit) {
        let mut culprits = vec![assumption];
        DecisionFinder::default().find(&mut self.database, &[assumption], &mut culprits, |_, _| ());
        self.failed_assumptions = culprits.into_iter().map(|literal| self.database.export(literal)).collect();
    }
}
