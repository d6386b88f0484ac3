//! The run on a random-like formula: local search, look-ahead and search take turns.
//!
//! With several threads, each has turns of its own. All walk from different seeds and share the cubes of
//! one look-ahead tree, and the lead alone gives turns to conflict-driven search.

use super::{Decided, Run, Verdict};
use crate::effort::Ticks;
use crate::look_ahead::Cubes;
use crate::random::Contest;
use crate::snapshot::Snapshot;
use crate::threads::Finish;
use crate::{Error, Interruption, Limits, Method, Proof, Solver};

impl Run<'_> {
    /// `None` if search is to start again, and go on alone.
    pub(super) fn hold_contest(&mut self, snapshot: &Snapshot) -> Result<Decided, Error> {
        let threads = self.context.threads;
        if threads.helper_count() == 0 {
            return self.take_turns(snapshot, None, true);
        }
        self.context.observer.note(format_args!("threads: {} walk, and share the cubes", threads.count));
        let (finish, cubes) = (Finish::default(), Cubes::new(threads.helper_count()));
        let caller = self.context.limits.clone();
        let share = |limit: u64| limit.div_ceil(threads.count.get() as u64);
        let (conflicts, decisions) = (caller.conflicts.map(share), caller.decisions.map(share));
        // Helpers read the snapshot, and need the formula only for the number of its variables.
        let outline = verdict_cnf::Cnf::over(self.formula.variable_count());
        let helpers = (1..threads.count.get() as u64).map(|index| {
            let mut helper = Run::helping(self.input, &outline, &self.context);
            helper.context.limits = Limits { conflicts, decisions, ..finish.helper_limits() };
            helper.context.options.seed = helper.context.options.seed.wrapping_add(index);
            helper.proof = self.proof.as_mut().map(Proof::branch);
            let (finish, cubes) = (&finish, &cubes);
            move || {
                let decided = helper.take_turns(snapshot, Some(cubes), false);
                finish.raise();
                (decided, helper.statistics)
            }
        });
        let helpers: Vec<_> = helpers.collect();
        self.context.limits = Limits { conflicts, decisions, ..finish.lead_limits(&caller) };
        let (decided, helpers) =
            finish.run(threads, helpers, || self.take_turns(snapshot, Some(&cubes), true));
        self.context.limits = caller;

        let mut decided = decided?;
        for (found, statistics) in helpers {
            self.statistics += statistics;
            decided = std::cmp::max_by_key(found?, decided, worth);
        }
        Ok(decided)
    }

    fn take_turns(
        &mut self,
        snapshot: &Snapshot,
        cubes: Option<&Cubes>,
        searches: bool,
    ) -> Result<Decided, Error> {
        let mut contest = Contest::new(snapshot, cubes, &mut self.context);
        loop {
            for (method, allowance) in contest.next_round() {
                let searched = self.solver.as_ref().map(Solver::statistics).unwrap_or_default();
                let verdict = match method {
                    Method::LocalSearch => self.consult(snapshot, |bench| contest.walk(bench, allowance))?,
                    Method::LookAhead => {
                        self.consult(snapshot, |bench| contest.look_ahead(bench, allowance, searched))?
                    }
                    _ if searches => self.search_without_proof(allowance)?,
                    _ => None,
                };
                match verdict {
                    Some(Verdict::False) if method == Method::Cdcl && self.proof.is_some() => {
                        self.dismiss_solver();
                        return Ok(None);
                    }
                    Some(verdict) => return Ok(Some((method, verdict))),
                    None => {}
                }
            }
        }
    }

    /// Search would delete clauses from the proof that look-ahead still needs.
    fn search_without_proof(&mut self, allowance: Ticks) -> Result<Option<Verdict>, Error> {
        let proof = self.proof.take();
        let decided = self.search(allowance);
        self.proof = proof;
        Ok(decided?.map(|(_, verdict)| verdict))
    }
}

/// An answer says most, and having been stopped by another thread least.
fn worth(decided: &Decided) -> u8 {
    match decided {
        Some((_, Verdict::Open(Interruption::Stopped))) => 0,
        Some((_, Verdict::Open(_))) => 1,
        None => 2,
        Some(_) => 3,
    }
}
