//! Branch and bound with clause learning.
//!
//! At each node a bound looks for a reason why no better model is below it. The reason is a constraint that is false
//! there, so search learns from it as from any conflict.

mod cuts;
mod disjoint_cores;
mod relaxation;
mod simplex;

use std::sync::Arc;

use verdict_cnf::Integer;
use verdict_engine::Statistics;

pub(crate) use self::disjoint_cores::DisjointCores;
pub(crate) use self::relaxation::Relaxation;
use crate::board::{Board, Incumbent};
use crate::cutting::{Answer, Guide, Solver};
use crate::proof::Fact;
use crate::schedule::Worker;

/// A guide that prunes by the objective.
pub(crate) trait Bound: Guide + Send {
    /// Takes the constraint that asks for a model better than this one. The solver is on the root level.
    fn demand(&mut self, demand: Fact, best: &Incumbent, solver: &mut Solver);

    /// What it has shown on the root level, for the models that are better than the best.
    fn lower(&self) -> Option<&Integer>;
}

pub(crate) struct BranchAndBound<B> {
    solver: Solver,
    bound: B,
    best: Option<Arc<Incumbent>>,
}

impl<B: Bound> BranchAndBound<B> {
    pub fn new(solver: Solver, bound: B) -> Self {
        Self { solver, bound, best: None }
    }
}

impl<B: Bound> Worker for BranchAndBound<B> {
    fn work(&mut self, ticks: u64, board: &Board) {
        let deadline = self.solver.store.ticks + ticks;
        while !board.must_stop() {
            if board.update(&mut self.best)
                && let Some(best) = &self.best
            {
                self.solver.settle();
                self.bound.demand(board.demand(best), best, &mut self.solver);
            }
            match self.solver.search(&[], deadline, &mut self.bound, board) {
                Answer::Model(values) => _ = board.offer(values),
                Answer::Core(_) => board.refute(),
                Answer::Undecided => break,
            }
        }
        self.bound.lower().inspect(|lower| board.raise(lower));
    }

    fn lower(&self) -> Option<&Integer> {
        self.bound.lower()
    }

    fn statistics(&self) -> Statistics {
        self.solver.statistics()
    }
}
