//! A team: copies of one simplified solver that search in different ways, and trade what they learn.
//!
//! The solver searches alone at first, for about as long as a copy takes, so that a short call starts
//! no thread. Each member then simplifies its own copy as it sees fit. The first with an answer stops
//! the others, and becomes the solver. Conflicts are drawn from one pool, so their limit is the team's.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Finish;
use super::exchange::Exchange;
use super::roles::Role;
use crate::effort::Ticks;
use crate::{Interruption, Options, Proof, Solver, Status};

/// Starting a thread takes about as long as copying this many clauses.
const THREAD_START_CLAUSES: u64 = 20_000;

/// The conflicts that the team may still spend.
struct Pool(Option<AtomicU64>);

impl Pool {
    /// Takes this many, or what is left.
    fn take(&self, wanted: u64) -> u64 {
        let Some(left) = &self.0 else { return wanted };
        left.update(Ordering::Relaxed, Ordering::Relaxed, |left| left.saturating_sub(wanted)).min(wanted)
    }
}

impl Solver {
    /// Searches on all threads, until the conflicts of this solver and its helpers reach `limit`.
    pub(crate) fn decide_as_team(&mut self, limit: u64) -> Status {
        let size = self.database.counts().clauses() as u64;
        let alone = self.context.options.team_delay * (size + THREAD_START_CLAUSES);
        let status = self.decide(0, Ticks::ENDLESS).filter(|&status| status != OUT_OF_CONFLICTS);
        if let Some(status) = status.or_else(|| self.decide(limit, self.database.ticks + Ticks(alone))) {
            return status;
        }
        self.search.backtrack_to_root(&mut self.database);
        let (threads, start) = (self.context.threads, self.database.statistics());
        let limits = self.context.limits.clone();
        self.context.observer.note(format_args!("threads: {} engines search together", threads.count));
        let finish = Finish::default();
        let pool = Pool((limit < u64::MAX).then(|| limit.saturating_sub(start.conflicts).into()));
        let mut exchanges = Exchange::connect(threads.count.get());
        let own_exchange = exchanges.swap_remove(0);

        let helpers = exchanges.into_iter().zip(1..).take_while(|_| !limits.stop_requested_now());
        let helpers = helpers.map(|(exchange, index)| {
            let mut helper = self.clone();
            self.database.repeat_in_proof();
            *helper.database.proof = self.database.proof.as_mut().map(Proof::branch);
            helper.context.limits = finish.helper_limits();
            let (finish, pool) = (&finish, &pool);
            move || {
                helper.take_role(index);
                let status = helper.serve(index, &exchange, pool);
                finish.raise();
                (status, helper)
            }
        });
        let helpers: Vec<_> = helpers.collect();
        self.context.limits = finish.lead_limits(&limits);
        let (mut status, helpers) = finish.run(threads, helpers, || self.serve(0, &own_exchange, &pool));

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
    fn serve(&mut self, index: usize, exchange: &Exchange, pool: &Pool) -> Status {
        let Options { shared_percent, exchange_interval, .. } = self.context.options;
        self.database.join_team(index, self.context.threads.count.get(), shared_percent);
        let mut limit = self.database.statistics.conflicts;
        loop {
            let granted = pool.take(exchange_interval);
            limit += granted;
            match self.decide(limit, Ticks::ENDLESS) {
                Some(OUT_OF_CONFLICTS) if granted > 0 => exchange.trade(&mut self.database, &mut self.search),
                status => return status.expect("an endless turn ends with a status"),
            }
        }
    }
}

const OUT_OF_CONFLICTS: Status = Status::Unknown(Interruption::ConflictLimit);

/// An answer says most, and having been stopped by another member least.
fn worth(status: Status) -> u8 {
    match status {
        Status::Unknown(Interruption::Stopped) => 0,
        Status::Unknown(_) => 1,
        Status::Satisfiable | Status::Unsatisfiable => 2,
    }
}
