//! Core-guided search, which raises a lower bound until a model meets it.
//!
//! It assumes that the literals of the `objective` are false, heavy ones first. Each core is minimised, and cores are
//! gathered until the rest has a model. Only then do they get their outputs, each of which is tried alone. Literals
//! that exclude each other are grouped beforehand, and a literal that outweighs the gap between the bounds is made
//! false. When a whole turn brings no core, the next one searches from above, under a bound on the rewritten objective.

mod objective;
mod oracle;
mod totalizer;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use verdict_cnf::{Integer, Lit};
use verdict_engine::Statistics;

use self::objective::Objective;
pub(crate) use self::oracle::{Clausal, Native, Oracle};
use crate::board::{Board, Incumbent};
use crate::cliques::{Exclusions, at_most_one};
use crate::cutting::{Answer, Learning, Solver};
use crate::problem::holds;
use crate::proof::Log;
use crate::schedule::Worker;

/// The search for groups takes this many ticks, and so many for each term of the problem.
const GROUPING_TICKS: u64 = 3_000_000;
const GROUPING_TICKS_PER_TERM: u64 = 30;
/// A call on the side, which minimises a core or tries an output, takes this many, and one for each term.
const SIDE_TICKS: u64 = 30_000;
/// All such calls together take at most so many times the ticks of the others, beside a hundred of them.
const SIDE_SHARE: u64 = 4;

pub(crate) struct CoreGuided<O> {
    oracle: O,
    objective: Objective,
    log: Log,
    best: Option<Arc<Incumbent>>,
    /// Lighter literals are not assumed yet.
    stratum: Integer,
    hardened: FxHashSet<Lit>,
    /// The lower and the upper bound when the oracle was last given a bound, and whether it took it.
    bounded: Option<((Integer, Integer), bool)>,
    is_stalled: bool,
    /// The ticks of the calls on the side, and those that the oracle does not count.
    side_ticks: u64,
    own_ticks: u64,
}

impl<O: Oracle> CoreGuided<O> {
    pub fn new(oracle: O, board: &Board, log: Log) -> Self {
        let objective = Objective::new(&board.problem.objective, log.clone());
        let (best, stratum, hardened, bounded) = Default::default();
        let mut search = Self {
            oracle,
            objective,
            log,
            best,
            stratum,
            hardened,
            bounded,
            is_stalled: false,
            side_ticks: 0,
            own_ticks: 0,
        };
        if search.objective.terms().nth(2).is_some() {
            search.group(board);
        }
        search.stratum =
            &search.objective.terms().map(|term| &term.0).max().cloned().unwrap_or_default() + &Integer::ONE;
        search.lower_stratum();
        search
    }

    /// Of literals whose negations exclude each other, all but one are true. Those that exclude fewest go first.
    fn group(&mut self, board: &Board) {
        let mut solver = Solver::new(&board.problem, Learning::Clauses, self.log.clone());
        let deadline = GROUPING_TICKS + GROUPING_TICKS_PER_TERM * board.problem.size() as u64;
        let mut is_wanted = vec![false; 2 * board.problem.variable_count];
        self.objective.terms().for_each(|term| is_wanted[(!term.1).index()] = true);
        let (is_wanted, mut exclusions) = (|literal: Lit| is_wanted[literal.index()], Exclusions::default());
        let is_due =
            |solver: &mut Solver| solver.store.ticks < deadline && solver.settle() && !board.must_stop();
        let mut seeds: Vec<(usize, Lit)> = Vec::new();
        for &(_, literal) in self.objective.terms() {
            if is_due(&mut solver) {
                seeds.push((exclusions.of(!literal, &mut solver, is_wanted).len(), !literal));
            }
        }
        for &unit in solver.trail.literals.iter().filter(|&&unit| is_wanted(!unit)) {
            self.take_core(vec![unit]);
        }
        seeds.retain(|seed| seed.0 > 0);
        seeds.sort_unstable();
        let degrees: FxHashMap<Lit, usize> = seeds.iter().map(|&(degree, seed)| (seed, degree)).collect();
        for (least, &(_, seed)) in
            [3, 2].into_iter().flat_map(|least| seeds.iter().map(move |seed| (least, seed)))
        {
            while self.objective.weight(!seed).is_positive() && is_due(&mut solver) {
                let mut candidates = exclusions.of(seed, &mut solver, is_wanted).to_vec();
                solver.store.charge(8 * candidates.len());
                candidates.retain(|&other| {
                    self.objective.weight(!other).is_positive() && degrees.contains_key(&other)
                });
                candidates.sort_by_key(|other| degrees[other]);
                let clique = exclusions.clique(seed, &candidates, &mut solver, is_wanted);
                if clique.len() < least {
                    break;
                }
                let fact = at_most_one(&clique, &self.log);
                self.objective.add_core(fact.inequality.literals().collect(), clique.len() - 1, fact.id);
            }
        }
        while self.objective.extend(&mut self.oracle).is_some() {}
        self.own_ticks += solver.store.ticks;
    }

    /// Takes in the next lighter literals, down to half the heaviest of them. Tells whether there were any.
    fn lower_stratum(&mut self) -> bool {
        let lighter = self.soft().map(|term| &term.0).filter(|&weight| *weight < self.stratum).max();
        lighter.map(|weight| weight.div_ceil(&2_i64.into())).map(|stratum| self.stratum = stratum).is_some()
    }

    fn soft(&self) -> impl Iterator<Item = &(Integer, Lit)> {
        self.objective.terms().filter(|term| !self.hardened.contains(&term.1))
    }

    /// Uses the gap between the bounds, and tells whether there is one.
    fn harden(&mut self, board: &Board) -> bool {
        board.raise(&self.objective.lower);
        let Some(best) = self.best.as_ref().filter(|_| !board.is_over()) else { return !board.is_over() };
        let gap = &best.cost - &self.objective.lower;
        let heavy: Vec<Lit> = self.soft().filter(|term| term.0 >= gap).map(|term| term.1).collect();
        if !gap.is_positive() || !heavy.is_empty() {
            self.objective.rewritten(best.id, &best.cost);
        }
        if !gap.is_positive() {
            board.refute();
            return false;
        }
        for literal in heavy {
            self.oracle.add_clause(&[!literal], self.log.clause(&[!literal]));
            self.hardened.insert(literal);
        }
        true
    }

    fn take_core(&mut self, literals: Vec<Lit>) {
        let id = self.log.clause(&literals);
        self.oracle.add_clause(&literals, id);
        self.objective.add_core(literals, 1, id);
    }

    /// A call with a small budget, unless such calls have had their share.
    fn ask_aside(&mut self, assumptions: &[Lit], board: &Board) -> Answer {
        let (start, ticks) = (self.oracle.statistics().ticks, SIDE_TICKS + board.problem.size() as u64);
        if self.side_ticks > SIDE_SHARE * (start - self.side_ticks) + 100 * ticks {
            return Answer::Undecided;
        }
        let answer = self.oracle.solve(assumptions, ticks, board);
        self.side_ticks += self.oracle.statistics().ticks - start;
        answer
    }

    /// Drops the assumptions that the core can do without, lightest first.
    fn minimize(&mut self, mut core: Vec<Lit>, board: &Board) -> Vec<Lit> {
        core.sort_by(|left, right| self.objective.weight(!*right).cmp(self.objective.weight(!*left)));
        let (mut needed, mut clause) = (0, self.log.clause(&negated(&core)));
        while needed < core.len() && core.len() > 1 {
            let candidate = core.pop().expect("it is not empty");
            if let Answer::Core(smaller) = self.ask_aside(&core, board) {
                let smaller: FxHashSet<Lit> = smaller.into_iter().collect();
                needed = core[..needed].iter().filter(|&it| smaller.contains(it)).count();
                core.retain(|literal| smaller.contains(literal));
                self.log.delete(&[std::mem::replace(&mut clause, self.log.clause(&negated(&core)))]);
            } else {
                core.insert(needed, candidate);
                needed += 1;
            }
        }
        core
    }

    /// Gives the cores their outputs, and tells whether any was due.
    fn relax(&mut self, board: &Board) -> bool {
        let mut has_changed = false;
        while let Some(output) = self.objective.extend(&mut self.oracle) {
            has_changed = true;
            if let Answer::Core(_) = self.ask_aside(&[!output], board) {
                self.take_core(vec![output]);
            }
        }
        has_changed
    }

    /// One call, and what follows from it. Tells whether it was decided.
    fn find_core(&mut self, ticks: u64, board: &Board) -> bool {
        let assumptions: Vec<Lit> =
            self.soft().filter(|term| term.0 >= self.stratum).map(|term| !term.1).collect();
        self.own_ticks += assumptions.len() as u64 / 2;
        match self.oracle.solve(&assumptions, ticks, board) {
            Answer::Undecided => return false,
            Answer::Core(core) => match self.minimize(core, board) {
                core if core.is_empty() => board.refute(),
                core => self.take_core(negated(&core)),
            },
            Answer::Model(values) => {
                board.offer(values);
                board.update(&mut self.best);
                let hardened = self.hardened.len();
                if self.harden(board)
                    && !self.relax(board)
                    && !self.lower_stratum()
                    && self.hardened.len() == hardened
                {
                    board.fail(crate::Error::Internal("core-guided search has ended with a gap"));
                }
            }
        }
        true
    }

    /// Asks for a better model near the best one. Tells whether the oracle can be asked that.
    fn descend(&mut self, deadline: u64, board: &Board) -> bool {
        while self.statistics().ticks < deadline && !board.must_stop() {
            board.update(&mut self.best);
            while self.objective.extend(&mut self.oracle).is_some() {}
            if let Some(best) = self.best.clone() {
                let bounds = (self.objective.lower.clone(), best.cost.clone());
                if self.bounded.as_ref().is_none_or(|old| old.0 != bounds) {
                    let rewritten = self.objective.rewritten(best.id, &best.cost);
                    self.bounded = Some((bounds, self.oracle.bound(board.demand(&best), rewritten)));
                }
                if self.bounded.as_ref().is_some_and(|it| !it.1) {
                    return false;
                }
                self.oracle.follow(Some(&best.values));
            }
            match self.oracle.solve(&[], deadline.saturating_sub(self.statistics().ticks), board) {
                Answer::Undecided => break,
                Answer::Core(_) => board.refute(),
                // The bound misses what the outputs have not counted yet.
                Answer::Model(values) if !board.offer(values.clone()) => {
                    self.objective.extend_past(|output| holds(&values, output));
                    self.bounded = None;
                }
                Answer::Model(_) => {}
            }
        }
        true
    }
}

impl<O: Oracle> Worker for CoreGuided<O> {
    fn work(&mut self, ticks: u64, board: &Board) {
        let (deadline, lower) = (self.statistics().ticks + ticks, self.objective.lower.clone());
        board.update(&mut self.best);
        if !self.harden(board) {
            return;
        }
        if std::mem::take(&mut self.is_stalled) {
            let has_searched = self.descend(deadline, board);
            self.oracle.follow(None);
            if has_searched {
                return;
            }
        }
        let is_open =
            |search: &Self| search.best.as_ref().is_none_or(|best| search.objective.lower < best.cost);
        while let Some(left) =
            deadline.checked_sub(self.statistics().ticks).filter(|_| is_open(self) && !board.must_stop())
        {
            if !self.find_core(left, board) {
                break;
            }
        }
        self.is_stalled = self.harden(board) && self.objective.lower == lower && self.soft().next().is_some();
    }

    fn lower(&self) -> Option<&Integer> {
        Some(&self.objective.lower)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.oracle.statistics();
        statistics.ticks += self.own_ticks;
        statistics
    }
}

fn negated(literals: &[Lit]) -> Vec<Lit> {
    literals.iter().map(|&literal| !literal).collect()
}
