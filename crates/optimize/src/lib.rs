//! The best model of linear constraints: MaxSAT, and pseudo-Boolean decision and optimisation.
//!
//! Several kinds of search take turns under a `schedule`, and share the best model and one `proof` through a `board`.
//! `cores` raises a lower bound, `local` and search from above lower the cost, and `bounds` is branch and bound. They
//! ask the engine, or else `cutting`, which keeps inequalities whole. All arithmetic that an answer rests on is exact.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release. It prints nothing, reads no clock,
//! and starts threads only when asked to. On one thread, one seed always gives one run.

#![forbid(unsafe_code)]

mod accumulator;
mod board;
mod bounds;
mod cliques;
mod conflicts;
mod cores;
mod cutting;
mod local;
mod problem;
mod proof;
mod schedule;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use verdict_cnf::linear::Instance;
use verdict_cnf::{Integer, Model, TooLarge};
use verdict_engine::{Interruption, Limits, Options, Statistics, Threads};

use self::board::Board;
pub use self::conflicts::conflicts;
use self::problem::Problem;
use self::proof::Log;
use self::schedule::Schedule;
pub use self::schedule::Strategy;

/// How to search.
pub struct Request {
    /// The engine's settings, and the seed.
    pub options: Options,
    /// When to give up. Conflicts and decisions are those of all strategies, and are looked at between turns.
    pub limits: Limits,
    /// The threads.
    pub threads: Threads,
    /// Where a VeriPB proof goes. It needs no buffer.
    pub proof: Option<Box<dyn Write + Send>>,
    /// The strategies that may take turns.
    pub strategies: Vec<Strategy>,
    /// The ticks of their first turns.
    pub shortest_turn: u64,
}

impl Default for Request {
    fn default() -> Self {
        let (options, limits, threads, proof) = Default::default();
        Self {
            options,
            limits,
            threads,
            proof,
            strategies: Strategy::ALL.into(),
            shortest_turn: schedule::SHORTEST_TURN,
        }
    }
}

/// What is known so far.
#[derive(Clone, Debug, Default)]
pub struct Standing {
    /// The best model with its cost. Both have been checked against the instance.
    pub best: Option<(Model, Integer)>,
    /// No model costs less.
    pub lower: Integer,
    /// Why the search has not ended, unless the best model is optimal or there is none.
    pub interruption: Option<Interruption>,
}

/// Why there is no answer.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The clauses outgrow their indices.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The engine has failed.
    #[error(transparent)]
    Engine(#[from] verdict_engine::Error),
    /// The engine's clauses have filled its indices.
    #[error("the learned clauses are beyond the engine's limit")]
    Capacity,
    /// The proof could not be written in full.
    #[error("the proof could not be written: {0}")]
    Proof(#[source] io::Error),
    /// A result has failed its own check. This is a bug.
    #[error("internal error: {0}; please report this with the input")]
    Internal(&'static str),
}

/// A search for the best model of one instance, which can be resumed.
pub struct Optimizer {
    board: Board,
    schedule: Schedule,
    limits: Limits,
    threads: Threads,
}

impl Optimizer {
    /// Prepares the instance, and starts the proof.
    pub fn new(instance: Arc<Instance>, request: Request) -> Result<Self, Error> {
        let Request { options, limits, threads, proof, strategies, shortest_turn } = request;
        let mut problem = Problem::over(&instance, &[]);
        let log = proof
            .map(|sink| Log::new(sink, problem.names(&instance), instance.constraint_count()))
            .unwrap_or_default();
        problem.load(&instance, &log)?;
        let board =
            Board::new(instance, problem, Limits { conflicts: None, decisions: None, ..limits.clone() }, log);
        Ok(Self {
            schedule: Schedule::new(&strategies, threads.count.get(), shortest_turn, &board, options),
            board,
            limits,
            threads,
        })
    }

    /// Starts from a model, if it is one, and from a bound that is known to hold. A proof cannot rest on such a bound.
    pub fn start_from(&self, model: &Model, lower: Option<&Integer>) {
        if self.board.instance.cost(model).is_ok() {
            self.board.offer(self.board.problem.import_model(model));
        }
        lower.filter(|_| !self.board.log.is_on()).inspect(|lower| self.board.trust(lower));
    }

    /// Searches for about so many ticks, or to the end. `report` is told on this thread of each better model and bound,
    /// and says whether to go on.
    pub fn run(&self, ticks: u64, report: &mut dyn FnMut(&Standing) -> bool) -> Result<Standing, Error> {
        let (deadline, is_paused) = (self.statistics().ticks.saturating_add(ticks), AtomicBool::new(false));
        let goes_on = || {
            let has_failed = is_paused.load(Ordering::Relaxed) || self.board.log.has_failed();
            !has_failed
                && !self.board.must_stop()
                && self.exhausted().is_none()
                && self.statistics().ticks < deadline
        };
        let mut told = (None, self.board.lower());
        let mut tell = || {
            let news = (self.board.best().map(|best| best.cost.clone()), self.board.lower());
            std::mem::replace(&mut told, news) == told || self.board.has_failed() || report(&self.standing())
        };
        let mut lead = || {
            let _pause = Pause(&is_paused);
            while goes_on() {
                self.schedule.turn(&self.board);
                if !tell() {
                    break;
                }
            }
        };
        match self.threads.count.get() {
            1 => lead(),
            count => thread::scope(|scope| {
                for _ in 1..count {
                    // A thread that the system refuses is done without.
                    _ = thread::Builder::new().spawn_scoped(scope, || {
                        let _pause = Pause(&is_paused);
                        (self.threads.on_start)();
                        while goes_on() {
                            self.schedule.turn(&self.board);
                        }
                    });
                }
                lead();
            }),
        }
        tell();
        self.board.take_error().map_or_else(|| Ok(self.standing()), Err)
    }

    /// Ends the proof with what has been shown. A search that was cut short concludes nothing.
    pub fn conclude(&self) -> Result<(), Error> {
        let conclusion = match (self.board.best(), &self.board.instance.objective) {
            _ if !self.board.is_over() => "NONE".to_owned(),
            (Some(best), Some(_)) => format!("BOUNDS {0} {0}", best.cost),
            (None, Some(_)) => "BOUNDS INF INF".to_owned(),
            (Some(_), None) => "SAT".to_owned(),
            (None, None) => "UNSAT".to_owned(),
        };
        self.board.log.conclude(&conclusion).map_err(Error::Proof)
    }

    /// The work of all strategies.
    pub fn statistics(&self) -> Statistics {
        self.shares().into_iter().fold(Statistics::default(), |total, share| total + share.1)
    }

    /// The work of each, with its own lower bound.
    pub fn shares(&self) -> Vec<(Strategy, Statistics, Option<Integer>)> {
        self.schedule.statistics()
    }

    /// The strategy that has ended the search.
    pub fn finisher(&self) -> Option<Strategy> {
        self.schedule.finisher()
    }

    fn exhausted(&self) -> Option<Interruption> {
        let spent = self.statistics();
        let reaches = |count, limit: Option<u64>| limit.is_some_and(|limit| count >= limit);
        let conflicts =
            reaches(spent.conflicts, self.limits.conflicts).then_some(Interruption::ConflictLimit);
        conflicts.or(reaches(spent.decisions, self.limits.decisions).then_some(Interruption::DecisionLimit))
    }

    fn standing(&self) -> Standing {
        // In this order, no other thread can make the three disagree.
        let interruption = (!self.board.is_over()).then(|| self.exhausted().unwrap_or(Interruption::Stopped));
        let best = self.board.best().map(|best| (best.model.clone(), best.cost.clone()));
        Standing { interruption, best, lower: self.board.lower() }
    }
}

/// Ends the other threads' turns when one leaves, even by a panic.
struct Pause<'a>(&'a AtomicBool);

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A panic under the lock reaches the caller by itself, and no answer is given then.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
