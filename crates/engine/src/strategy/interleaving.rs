//! The run on a random-like formula: local search, look-ahead and conflict-driven search take turns.
//!
//! With several threads, each has turns of its own. All walk from different seeds and share the cubes of
//! one look-ahead tree, and the lead alone gives turns to conflict-driven search.

use std::borrow::Cow;
use std::convert::Infallible;

use verdict_cnf::Cnf;

use super::{End, Run};
use crate::interface::context::Context;
use crate::parallel::Finish;
use crate::specialists::View;
use crate::specialists::look_ahead::Cubes;
use crate::specialists::random::Turns;
use crate::specialists::snapshot::Snapshot;
use crate::{Answer, Interruption, Method, Proof};

impl Run<'_> {
    pub fn interleave(&mut self) -> Result<Infallible, End> {
        let snapshot = &self.snapshot(View::Propagated, Method::Cdcl)?;
        // Look-ahead derives from clauses that search would delete from the proof.
        self.shares_proof = true;
        let threads = self.context.threads;
        if threads.worker_count() == 0 {
            return self.take_turns(snapshot, None, true);
        }
        self.context.observer.note(format_args!("threads: {} walk, and share the cubes", threads.count));
        let (finish, cubes) = (&Finish::default(), &Cubes::new(threads.worker_count()));
        let share = self.left().shared_among(threads.count.get() as u64);
        // Workers read the snapshot, and need the formula only for the number of its variables.
        let outline = &Cnf::over(self.formula().variable_count());
        let workers = (1..threads.count.get() as u64).map(|index| {
            let mut context = Context { limits: finish.worker_limits(), ..self.context.clone() };
            context.options.seed = context.options.seed.wrapping_add(index);
            let proof = self.proof.as_mut().map(Proof::branch);
            move || {
                let mut run = Run::new(Cow::Borrowed(outline), &mut context, share, proof);
                let Err(end) = run.take_turns(snapshot, Some(cubes), false);
                run.proof.iter_mut().for_each(Proof::publish);
                finish.raise();
                (end, run.statistics())
            }
        });
        let workers: Vec<_> = workers.collect();
        let lead_limits = finish.lead_limits(&self.context.limits);
        let limits = std::mem::replace(&mut self.context.limits, lead_limits);
        self.quota = share.counted_from(&self.statistics());
        let (Err(mut end), workers) =
            finish.run(threads, workers, || self.take_turns(snapshot, Some(cubes), true));
        self.context.limits = limits;
        for (found, statistics) in workers {
            self.spent += statistics;
            end = std::cmp::max_by_key(found, end, worth);
        }
        Err(end)
    }

    fn take_turns(
        &mut self,
        snapshot: &Snapshot,
        cubes: Option<&Cubes>,
        searches: bool,
    ) -> Result<Infallible, End> {
        let mut turns = Turns::new(snapshot, cubes, self.context);
        loop {
            for (method, allowance) in turns.next_round() {
                let left = self.left();
                match method {
                    Method::LocalSearch => {
                        self.apply(method, snapshot, |with| turns.walk(with, allowance))?
                    }
                    Method::LookAhead => {
                        self.apply(method, snapshot, |with| turns.look_ahead(with, allowance, left))?;
                    }
                    _ if searches => self.search_alone(allowance)?,
                    _ => {}
                }
            }
        }
    }
}

/// An error must be reported, an answer says much, and having been stopped by another thread least.
fn worth(end: &End) -> u8 {
    match end {
        End::Answered(_, Answer::Unknown(Interruption::Stopped)) => 0,
        End::Answered(_, Answer::Unknown(_)) => 1,
        End::Answered(..) => 2,
        End::Failed(_) => 3,
    }
}
