//! A team: copies of one simplified solver that search in different ways, and trade what they learn.
//!
//! The solver searches alone at first, for about as long as a copy takes, so that a short call starts
//! no thread. Each member then simplifies its own copy as it sees fit. The first with an answer stops
//! the others, and becomes the solver. Conflicts and decisions are drawn from pools, so their limits are
//! the team's.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Finish;
use super::exchange::Exchange;
use super::roles::Role;
use crate::control::Quota;
use crate::effort::Ticks;
use crate::{Interruption, Options, Proof, Solver, Statistics, Status};

/// Starting a thread takes about as long as copying this many clauses.
const THREAD_START_CLAUSES: u64 = 20_000;

/// The decisions that a member draws at a time: enough that it seldom touches the shared count, and few
/// enough that little is left unspent when another member finds the pool empty.
const DECISIONS_PER_DRAW: u64 = 256;

/// The conflicts, or the decisions, that the team may still spend.
struct Pool(Option<AtomicU64>);

struct Pools {
    conflicts: Pool,
    decisions: Pool,
}

impl Pool {
    fn new(limit: u64, spent: u64) -> Self {
        Self((limit < u64::MAX).then(|| limit.saturating_sub(spent).into()))
    }

    /// Takes this many, or what is left.
    fn take(&self, wanted: u64) -> u64 {
        let Some(left) = &self.0 else { return wanted };
        left.update(Ordering::Relaxed, Ordering::Relaxed, |left| left.saturating_sub(wanted)).min(wanted)
    }
}

impl Solver {
    /// Searches on all threads, until the counts of this solver and its helpers reach the `quota`.
    pub(crate) fn decide_as_team(&mut self, quota: Quota) -> Status {
        let size = self.database.counts().clauses() as u64;
        let alone = self.context.options.team_delay * (size + THREAD_START_CLAUSES);
        let status = self
            .decide(Quota { conflicts: 0, ..quota }, Ticks::ENDLESS)
            .filter(|&status| status != OUT_OF_CONFLICTS);
        if let Some(status) = status.or_else(|| self.decide(quota, self.database.ticks + Ticks(alone))) {
            return status;
        }
        self.search.backtrack_to_root(&mut self.database);
        let (threads, start) = (self.context.threads, self.database.statistics());
        let limits = self.context.limits.clone();
        self.context.observer.note(format_args!("threads: {} engines search together", threads.count));
        let finish = Finish::default();
        let pools = Pools {
            conflicts: Pool::new(quota.conflicts, start.conflicts),
            decisions: Pool::new(quota.decisions, start.decisions),
        };
        let mut exchanges = Exchange::connect(threads.count.get());
        let own_exchange = exchanges.swap_remove(0);

        let helpers = exchanges.into_iter().zip(1..).take_while(|_| !limits.stop_requested_now());
        let helpers = helpers.map(|(exchange, index)| {
            let mut helper = self.clone();
            self.database.repeat_in_proof();
            *helper.database.proof = self.database.proof.as_mut().map(Proof::branch);
            helper.context.limits = finish.helper_limits();
            let (finish, pools) = (&finish, &pools);
            move || {
                helper.take_role(index);
                let status = helper.serve(index, &exchange, pools);
                finish.raise();
                (status, helper)
            }
        });
        let helpers: Vec<_> = helpers.collect();
        self.context.limits = finish.lead_limits(&limits);
        let (mut status, helpers) = finish.run(threads, helpers, || self.serve(0, &own_exchange, &pools));

        for (found, mut helper) in helpers {
            if worth(found) > worth(status) {
                status = found;
                self.trade_places(&mut helper);
                self.search.reconfigure(&self.database, &self.context.options);
            }
            self.helped += helper.database.statistics().since(&start);
            self.database.avoid_numbers_of(&helper.database);
        }
        self.database.leave_team();
        self.context.limits = limits;
        status
    }

    fn take_role(&mut self, index: usize) {
        let role = Role::of_helper(index);
        self.context.options = role.options(&self.context.options, index);
        self.search.reconfigure(&self.database, &self.context.options);
        if role.starts_false {
            self.search.start_false();
        }
    }

    /// Searches as the member with this index, until there is an answer or a reason to stop.
    fn serve(&mut self, index: usize, exchange: &Exchange, pools: &Pools) -> Status {
        let Options { shared_percent, exchange_interval, .. } = self.context.options;
        self.database.join_team(index, self.context.threads.count.get(), shared_percent);
        let Statistics { conflicts, decisions, .. } = self.database.statistics;
        let mut quota = Quota { conflicts: conflicts + pools.conflicts.take(exchange_interval), decisions };
        loop {
            let status = self.decide(quota, Ticks::ENDLESS).expect("an endless turn ends with a status");
            let (limit, granted) = match status {
                OUT_OF_CONFLICTS => {
                    exchange.trade(&mut self.database, &mut self.search);
                    (&mut quota.conflicts, pools.conflicts.take(exchange_interval))
                }
                OUT_OF_DECISIONS => (&mut quota.decisions, pools.decisions.take(DECISIONS_PER_DRAW)),
                _ => return status,
            };
            if granted == 0 {
                return status;
            }
            *limit += granted;
        }
    }
}

const OUT_OF_CONFLICTS: Status = Status::Unknown(Interruption::ConflictLimit);
const OUT_OF_DECISIONS: Status = Status::Unknown(Interruption::DecisionLimit);

/// An answer says most, and having been stopped by another member least.
fn worth(status: Status) -> u8 {
    match status {
        Status::Unknown(Interruption::Stopped) => 0,
        Status::Unknown(_) => 1,
        Status::Satisfiable | Status::Unsatisfiable => 2,
    }
}
