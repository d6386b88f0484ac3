//! A portfolio: copies of one simplified engine that search in different ways, and trade what they learn
//! (Hamadi, Jabbour and Sais, "ManySAT: a parallel SAT solver", 2009).
//!
//! The engine searches alone at first, for about as long as a copy takes, so that a short call starts no thread.
//! Each member then simplifies its own copy as it sees fit, so memory grows with the threads. The first with an
//! answer stops the others, and becomes the engine. Conflicts and decisions are drawn from pools, so their limits
//! hold for all members together.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Finish;
use super::exchange::Exchange;
use super::roles::Role;
use crate::cdcl::Cdcl;
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::support::effort::Ticks;
use crate::{Interruption, Options, Proof, Statistics, Status};

/// Starting a thread takes about as long as copying this many clauses.
const THREAD_START_CLAUSES: u64 = 20_000;

/// The decisions that a member draws at a time: enough that it seldom touches the shared count, and few
/// enough that little is left unspent when another member finds the pool empty.
const DECISIONS_PER_DRAW: u64 = 256;

/// The conflicts, or the decisions, that the portfolio may still spend.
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

/// What the members of a portfolio share, as one of them sees it.
struct Seat<'a> {
    index: usize,
    exchange: Exchange,
    pools: &'a Pools,
}

impl Cdcl {
    /// As [`Self::search_alone`], on all threads. The `allowance` is that of the calling thread.
    pub fn search_in_parallel(
        &mut self,
        context: &mut Context,
        left: Quota,
        allowance: Ticks,
    ) -> Option<Status> {
        let workers = context.threads.worker_count();
        if workers == 0 || !self.database.has_room_for(workers.saturating_mul(self.database.bytes())) {
            return self.search_alone(context, left, allowance);
        }
        let (quota, deadline) =
            (left.counted_from(&self.database.statistics), self.database.ticks + allowance);
        let size = self.database.counts().clauses() as u64;
        let alone = Ticks(context.options.team_delay * (size + THREAD_START_CLAUSES));
        // This does the preprocessing, which all members are to inherit.
        self.search_until(context, Quota { conflicts: 0, ..quota }, deadline)
            .filter(|&status| status != OUT_OF_CONFLICTS)
            .or_else(|| self.search_until(context, quota, deadline.min(self.database.ticks + alone)))
            .or_else(|| (self.database.ticks < deadline).then(|| self.lead(context, quota, deadline))?)
    }

    fn lead(&mut self, context: &mut Context, quota: Quota, deadline: Ticks) -> Option<Status> {
        self.search.backtrack_to_root(&mut self.database);
        let (threads, start, limits) = (context.threads, self.database.statistics(), context.limits.clone());
        context.observer.note(format_args!("threads: {} engines search together", threads.count));
        let finish = &Finish::default();
        let pools = &Pools {
            conflicts: Pool::new(quota.conflicts, start.conflicts),
            decisions: Pool::new(quota.decisions, start.decisions),
        };
        let exchanges = Exchange::connect(threads.count.get()).into_iter().enumerate();
        let mut seats = exchanges.map(|(index, exchange)| Seat { index, exchange, pools });
        let own_seat = seats.next().expect("there is at least one thread");

        let workers = seats.take_while(|_| !limits.stop_requested_now()).map(|seat| {
            let mut worker = self.clone();
            self.database.repeat_in_proof();
            *worker.database.proof = self.database.proof.as_mut().map(Proof::branch);
            let mut context = Context { limits: finish.worker_limits(), ..context.clone() };
            move || {
                worker.take_role(seat.index, &mut context.options);
                let status = worker.serve(&mut context, &seat, Ticks::ENDLESS);
                finish.raise();
                (status, worker)
            }
        });
        let workers: Vec<_> = workers.collect();
        context.limits = finish.lead_limits(&limits);
        let (mut status, workers) = finish.run(threads, workers, || self.serve(context, &own_seat, deadline));
        context.limits = limits;

        for (found, mut worker) in workers {
            if worth(found) > worth(status) {
                status = found;
                self.trade_places(&mut worker);
                self.search.reconfigure(&self.database, &context.options);
            }
            self.workers += worker.database.statistics().since(&start);
            self.database.avoid_numbers_up_to(worker.database.highest_number());
        }
        self.database.leave_portfolio();
        status
    }

    /// Takes the clauses, the search and the last answer of a copy, and gives it its own.
    fn trade_places(&mut self, copy: &mut Self) {
        std::mem::swap(self, copy);
        std::mem::swap(&mut self.search.listener, &mut copy.search.listener);
        std::mem::swap(&mut self.workers, &mut copy.workers);
    }

    fn take_role(&mut self, index: usize, options: &mut Options) {
        let role = Role::of_worker(index);
        *options = role.options(options, index);
        self.search.reconfigure(&self.database, options);
        if role.starts_false {
            self.search.start_false();
        }
    }

    /// Searches as a member, until there is an answer or a reason to stop.
    fn serve(&mut self, context: &mut Context, seat: &Seat<'_>, deadline: Ticks) -> Option<Status> {
        let (Options { shared_percent, exchange_interval, .. }, pools) =
            (&context.options.clone(), seat.pools);
        self.database.join_portfolio(seat.index, context.threads.count.get(), *shared_percent);
        let Statistics { conflicts, decisions, .. } = self.database.statistics;
        let mut quota = Quota { conflicts: conflicts + pools.conflicts.take(*exchange_interval), decisions };
        loop {
            let status = self.search_until(context, quota, deadline)?;
            let (limit, granted) = match status {
                OUT_OF_CONFLICTS => {
                    seat.exchange.trade(&mut self.database, &mut self.search);
                    (&mut quota.conflicts, pools.conflicts.take(*exchange_interval))
                }
                OUT_OF_DECISIONS => (&mut quota.decisions, pools.decisions.take(DECISIONS_PER_DRAW)),
                _ => return Some(status),
            };
            if granted == 0 {
                return Some(status);
            }
            *limit += granted;
        }
    }
}

const OUT_OF_CONFLICTS: Status = Status::Unknown(Interruption::ConflictLimit);
const OUT_OF_DECISIONS: Status = Status::Unknown(Interruption::DecisionLimit);

/// An answer says most, and having been stopped by another member least.
fn worth(status: Option<Status>) -> u8 {
    match status {
        Some(Status::Unknown(Interruption::Stopped)) => 0,
        None => 1,
        Some(Status::Unknown(_)) => 2,
        Some(Status::Satisfiable | Status::Unsatisfiable) => 3,
    }
}
