//! The workers and their turns.
//!
//! Each kind of search wins on some families and is useless on others, so they take turns, measured in ticks. The one
//! that has had least for its share goes next, and is set up only then, so an easy problem pays for one alone. Shares
//! follow the lower bounds that the workers reach. Threads take turns from the same list.

use std::sync::Mutex;

use verdict_cnf::Integer;
use verdict_engine::{Options, Statistics};

use crate::board::Board;
use crate::bounds::{BranchAndBound, DisjointCores, Relaxation};
use crate::cores::{Clausal, CoreGuided, Native};
use crate::cutting::{Learning, Solver};
use crate::local::LocalSearch;
use crate::lock;

/// A turn is a quarter of what its worker has had, within these bounds, and at least the size of the problem.
pub(crate) const SHORTEST_TURN: u64 = 100_000;
const LONGEST_TURN: u64 = 10_000_000;
/// The first worker has this many ticks to itself for each term of the problem.
const HEAD_START: u64 = 30;
/// The relaxation takes problems up to this many terms, and numbers of this many bits, which floats hold.
const RELAXED_TERMS: usize = 3_000_000;
const RELAXED_BITS: u64 = 500;
/// The bound from disjoint cores takes objectives up to this many terms, and suits problems up to this many variables.
const LOOK_AHEAD_TERMS: usize = 10_000;
const DENSE_VARIABLES: usize = 300;
/// The relaxation is worth branching on when its bound reaches this part of the best one.
const TIGHT: f64 = 0.7;

/// A search that can be resumed.
pub(crate) trait Worker: Send {
    /// Works for about so many ticks.
    fn work(&mut self, ticks: u64, board: &Board);

    /// Its own bound on the models that are better than the best.
    fn lower(&self) -> Option<&Integer> {
        None
    }

    fn statistics(&self) -> Statistics;
}

/// A kind of search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Core-guided search and search from above, by the engine on clauses.
    Cores,
    /// The same with inequalities kept whole, and learning by cutting planes.
    CuttingPlanes,
    /// Local search, which finds models and proves nothing.
    LocalSearch,
    /// Branch and bound by the linear relaxation.
    Relaxation,
    /// Branch and bound by disjoint cores.
    DisjointCores,
}

impl Strategy {
    /// Every one.
    pub const ALL: [Self; 5] =
        [Self::Cores, Self::CuttingPlanes, Self::LocalSearch, Self::Relaxation, Self::DisjointCores];

    /// A short name for reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cores => "cores",
            Self::CuttingPlanes => "cutting-planes",
            Self::LocalSearch => "local-search",
            Self::Relaxation => "relaxation",
            Self::DisjointCores => "disjoint-cores",
        }
    }

    /// Its share of the ticks before anything is known. It is zero if it does not take the problem.
    fn share(self, board: &Board) -> f64 {
        let problem = &board.problem;
        let (has_rows, aims) = (!problem.rows.is_empty(), problem.objective.terms.len());
        let terms =
            || problem.rows.iter().flat_map(|row| &row.inequality.terms).chain(&problem.objective.terms);
        let is_dense = problem.variable_count - problem.relaxed.len() <= DENSE_VARIABLES;
        let is_linear = 3 * problem.clauses.literals().len() < 2 * problem.size();
        match self {
            Self::Cores => {
                if is_linear {
                    0.4
                } else {
                    1.0
                }
            }
            Self::CuttingPlanes if has_rows => {
                if is_linear {
                    1.0
                } else {
                    0.6
                }
            }
            Self::CuttingPlanes if aims > 0 => 0.1,
            Self::LocalSearch => 0.1,
            Self::Relaxation
                if problem.size() > RELAXED_TERMS || terms().any(|it| it.0.bits() > RELAXED_BITS) =>
            {
                0.0
            }
            Self::Relaxation if has_rows => {
                if is_linear {
                    0.9
                } else {
                    0.3
                }
            }
            Self::Relaxation if aims > 0 => 0.2,
            Self::DisjointCores
                if aims == 0 || aims > LOOK_AHEAD_TERMS || problem.objective.range().bits() > 62 =>
            {
                0.0
            }
            Self::DisjointCores => {
                if is_dense && !is_linear {
                    0.8
                } else {
                    0.1
                }
            }
            _ => 0.0,
        }
    }

    /// Sets a worker up, and gives with it what its share is to be multiplied by.
    fn start(self, number: usize, board: &Board, options: &Options) -> (Box<dyn Worker>, f64) {
        let (log, seed) = (board.log.for_worker(number), options.seed().wrapping_add(number as u64));
        let solver = |learning| {
            let mut solver = Solver::new(&board.problem, learning, log.clone());
            if number >= Self::ALL.len() || options.seed() != 0 {
                solver.shuffle(seed);
            }
            solver
        };
        let worker: Box<dyn Worker> = match self {
            Self::Cores => {
                let oracle = Clausal::new(board, options.with_seed(seed), log.clone());
                let factor = if oracle.is_complete() { 1.0 } else { 0.3 };
                return (Box::new(CoreGuided::new(oracle, board, log)), factor);
            }
            Self::CuttingPlanes => {
                let learning =
                    if board.problem.rows.is_empty() { Learning::Clauses } else { Learning::CuttingPlanes };
                Box::new(CoreGuided::new(Native::new(solver(learning)), board, log))
            }
            Self::LocalSearch => Box::new(LocalSearch::new(board, seed)),
            Self::Relaxation => {
                let mut solver = solver(Learning::Clauses);
                let bound = Relaxation::new(&board.problem, &mut solver, seed);
                Box::new(BranchAndBound::new(solver, bound))
            }
            Self::DisjointCores => {
                let mut solver = solver(Learning::Clauses);
                let bound = DisjointCores::new(&board.problem, &mut solver).expect("the weights fit a word");
                Box::new(BranchAndBound::new(solver, bound))
            }
        };
        (worker, 1.0)
    }
}

struct Seat {
    strategy: Strategy,
    share: f64,
    /// Missing before its first turn, and during each.
    worker: Option<Box<dyn Worker>>,
    is_taken: bool,
    /// Its ticks, each divided by the share that it had then.
    served: f64,
    lower: Option<Integer>,
    statistics: Statistics,
}

pub(crate) struct Schedule {
    seats: Mutex<Vec<Seat>>,
    /// The strategy during whose turn the search has ended.
    finisher: Mutex<Option<Strategy>>,
    options: Options,
    shortest_turn: u64,
}

impl Schedule {
    /// Seats for those strategies that take the problem, and at least one for each thread.
    pub fn new(
        strategies: &[Strategy],
        threads: usize,
        shortest_turn: u64,
        board: &Board,
        options: Options,
    ) -> Self {
        let mut shares: Vec<(Strategy, f64)> = strategies.iter().map(|&it| (it, it.share(board))).collect();
        shares.retain(|&(_, share)| share > 0.0);
        if shares.iter().all(|&(strategy, _)| strategy == Strategy::LocalSearch) {
            shares.push((Strategy::CuttingPlanes, 1.0));
        }
        shares.sort_by(|left, right| right.1.total_cmp(&left.1));
        let size = (board.problem.size() + board.problem.objective.terms.len()) as u64;
        let seat = |(number, &(strategy, share)): (usize, &(Strategy, f64))| {
            let served = if number == 0 { 0.0 } else { (HEAD_START * size + shortest_turn) as f64 / share };
            Seat {
                strategy,
                share,
                worker: None,
                is_taken: false,
                served,
                lower: None,
                statistics: Statistics::default(),
            }
        };
        let seats: Vec<Seat> =
            shares.iter().cycle().take(threads.max(shares.len())).enumerate().map(seat).collect();
        Self {
            seats: seats.into(),
            finisher: None.into(),
            options,
            shortest_turn: shortest_turn.max(4 * size),
        }
    }

    /// Gives the next worker a turn. There is a free seat, since each thread takes one at a time.
    pub fn turn(&self, board: &Board) {
        let (mut seats, best) = (lock(&self.seats), board.best());
        // A worker whose bound has met the best model has only the proof left to finish.
        let is_done = |seat: &Seat| {
            best.as_ref().zip(seat.lower.as_ref()).is_some_and(|(best, lower)| best.cost <= *lower)
        };
        let rank = |seat: &Seat| if is_done(seat) { -1.0 } else { seat.served };
        let free = seats.iter_mut().enumerate().filter(|(_, seat)| !seat.is_taken);
        let (number, seat) =
            free.min_by(|left, right| rank(left.1).total_cmp(&rank(right.1))).expect("a seat is free");
        let (strategy, worker, before) = (seat.strategy, seat.worker.take(), seat.statistics.ticks);
        seat.is_taken = true;
        drop(seats);

        let (mut worker, factor) =
            worker.map_or_else(|| strategy.start(number, board, &self.options), |it| (it, 1.0));
        worker.work((before / 4).min(LONGEST_TURN).max(self.shortest_turn), board);
        if board.is_over() {
            lock(&self.finisher).get_or_insert(strategy);
        }

        let (mut seats, statistics) = (lock(&self.seats), worker.statistics());
        let (standing, seat) = (standing(strategy, worker.lower(), before, board), &mut seats[number]);
        seat.share *= factor;
        seat.served += (1 + statistics.ticks - before) as f64 / (seat.share * standing);
        (seat.lower, seat.statistics, seat.is_taken) = (worker.lower().cloned(), statistics, false);
        seat.worker = Some(worker);
    }

    pub fn finisher(&self) -> Option<Strategy> {
        *lock(&self.finisher)
    }

    /// The work of each seat, up to its last turn.
    pub fn statistics(&self) -> Vec<(Strategy, Statistics, Option<Integer>)> {
        lock(&self.seats).iter().map(|seat| (seat.strategy, seat.statistics, seat.lower.clone())).collect()
    }
}

/// What a worker's share is multiplied by, for how near its bound is to the best model beside the best bound.
fn standing(strategy: Strategy, lower: Option<&Integer>, ticks: u64, board: &Board) -> f64 {
    let Some(lower) = lower else {
        // Local search finds most of what it will find early.
        return if strategy == Strategy::LocalSearch && ticks < 50 * SHORTEST_TURN { 3.0 } else { 1.0 };
    };
    // Without a model, the optimum is guessed to be a half above the best bound.
    let (highest, least) = (board.lower(), &board.problem.objective.constant);
    let gap = board
        .best()
        .map_or((&highest - least).to_f64() / 2.0, |best| (&best.cost - &highest).to_f64())
        .max(1.0);
    let nearness = gap / (gap + (&highest - lower).to_f64().max(0.0));
    match strategy {
        _ if !nearness.is_finite() => 1.0,
        // Its bound is that of the root, which branching raises, so it only has to be of the right order.
        Strategy::Relaxation if (lower - least).to_f64() >= TIGHT * (&highest - least).to_f64() => 5.0,
        Strategy::Relaxation => (4.0 * nearness * nearness).max(0.2),
        _ => nearness.max(0.3),
    }
}
