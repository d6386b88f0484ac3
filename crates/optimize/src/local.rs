//! Local search with weights on the constraints, for a first model and for better ones.
//!
//! It flips a variable that lessens the weighted violation. Where none does, the violated constraints gain weight, the
//! soft ones only up to a cap, and one of them is repaired (Lei and Cai, "Solving (weighted) partial MaxSAT by dynamic
//! local search", 2018). It computes in floats, so a model is checked exactly before it is offered.

use std::sync::Arc;

use fastrand::Rng;
use verdict_cnf::{Lit, Var};
use verdict_engine::Statistics;

use crate::board::{Board, Incumbent};
use crate::problem::holds;
use crate::schedule::Worker;

/// The best of so many improving flips is taken.
const SAMPLES: usize = 50;
/// What a violated hard constraint gains, and what a soft one of average cost may reach by steps of one. No pair suits
/// all families, so a try that has found nothing moves on to the next.
const WEIGHTINGS: [(f64, f64); 5] = [(3.0, 300.0), (0.02, 3.0), (0.05, 300.0), (0.3, 10.0), (1.0, 3000.0)];
/// After so many flips for each variable without a better model, it starts again from the best. Each round of the
/// weightings adds as many again.
const FLIPS_PER_TRY: u64 = 20;
const TOLERANCE: f64 = 1e-6;

struct Row {
    terms: std::ops::Range<usize>,
    /// How far the true terms are below the degree. Its coefficients average one.
    shortfall: f64,
    largest: f64,
    weight: f64,
    /// It is zero for a hard one, and averages one over the others.
    cost: f64,
}

/// A set of numbers, from which one can be drawn.
#[derive(Default)]
struct Bag {
    members: Vec<u32>,
    /// By number, one more than its position, or zero.
    places: Vec<u32>,
}

impl Bag {
    #[inline]
    fn set(&mut self, number: usize, is_member: bool) {
        match (self.places[number], is_member) {
            (0, true) => {
                self.members.push(number as u32);
                self.places[number] = self.members.len() as u32;
            }
            (place @ 1.., false) => {
                self.places[*self.members.last().expect("it has a member") as usize] = place;
                self.members.swap_remove(place as usize - 1);
                self.places[number] = 0;
            }
            _ => {}
        }
    }
}

pub(crate) struct LocalSearch {
    rows: Vec<Row>,
    terms: Vec<(f32, Lit)>,
    /// By variable, each of its rows, with what making it true adds there.
    occurrences: Vec<Vec<(u32, f32)>>,
    values: Vec<bool>,
    /// By variable, what flipping it would gain, and when it was last flipped.
    scores: Vec<f64>,
    flipped: Vec<u64>,
    improving: Bag,
    /// The hard rows and the soft ones that are violated.
    violated: [Bag; 2],
    cost: f64,
    /// The least cost that it has seen with no hard row violated.
    least_cost: f64,
    best: Option<Arc<Incumbent>>,
    flips: u64,
    next_try: u64,
    /// The tries that have found nothing.
    failures: usize,
    ticks: u64,
    rng: Rng,
}

impl LocalSearch {
    pub fn new(board: &Board, seed: u64) -> Self {
        let (problem, count) = (&board.problem, board.problem.variable_count);
        let mut search = Self {
            rows: Vec::new(),
            terms: Vec::new(),
            occurrences: vec![Vec::new(); count],
            values: vec![false; count],
            scores: vec![0.0; count],
            flipped: vec![0; count],
            improving: Bag { members: Vec::new(), places: vec![0; count] },
            violated: Default::default(),
            cost: 0.0,
            least_cost: f64::INFINITY,
            best: None,
            flips: 0,
            next_try: 0,
            failures: 0,
            ticks: 4 * problem.size() as u64,
            rng: Rng::with_seed(seed),
        };
        let (mut costs, objective) = (vec![0.0; 2 * count], &problem.objective);
        let average = objective.range().to_f64() / objective.terms.len() as f64;
        objective
            .terms
            .iter()
            .for_each(|(weight, literal)| costs[literal.index()] = ratio(weight.to_f64(), average));
        let mut relaxed = problem.relaxed.iter().peekable();
        for (position, clause) in problem.clauses.iter().enumerate() {
            let (cost, own) = match clause.split_last().filter(|_| relaxed.next_if_eq(&&position).is_some()) {
                Some((penalty, _)) if costs[penalty.index()] == 0.0 => continue,
                Some((penalty, own)) => (std::mem::take(&mut costs[penalty.index()]), own),
                None => (0.0, clause),
            };
            search.add_row(own.iter().map(|&literal| (1.0, literal)), 1.0, cost);
        }
        for row in problem.rows.iter().map(|row| &row.inequality) {
            let average = (&row.slack(|_| true) + &row.degree).to_f64() / row.terms.len() as f64;
            let terms = row
                .terms
                .iter()
                .map(|(coefficient, literal)| (ratio(coefficient.to_f64(), average) as f32, *literal));
            search.add_row(terms, ratio(row.degree.to_f64(), average), 0.0);
        }
        for &(_, literal) in objective.terms.iter().filter(|term| costs[term.1.index()] > 0.0) {
            search.add_row([(1.0, !literal)].into_iter(), 1.0, costs[literal.index()]);
            search.set(literal.var(), !literal.is_positive());
        }
        search.violated.iter_mut().for_each(|bag| bag.places.resize(search.rows.len(), 0));
        search
    }

    fn add_row(&mut self, terms: impl Iterator<Item = (f32, Lit)>, degree: f64, cost: f64) {
        let mut row = Row { terms: self.terms.len()..0, shortfall: degree, largest: 0.0, weight: 0.0, cost };
        for (coefficient, literal) in terms {
            self.terms.push((coefficient, literal));
            let signed = if literal.is_positive() { coefficient } else { -coefficient };
            self.occurrences[literal.var().index()].push((self.rows.len() as u32, signed));
            row.largest = row.largest.max(coefficient.into());
            row.shortfall -= if holds(&self.values, literal) { coefficient.into() } else { 0.0 };
        }
        row.terms.end = self.terms.len();
        self.rows.push(row);
    }

    /// Gives a variable a value, and leaves the scores to [`Self::start`].
    fn set(&mut self, var: Var, value: bool) {
        if std::mem::replace(&mut self.values[var.index()], value) != value {
            for &(row, signed) in &self.occurrences[var.index()] {
                self.rows[row as usize].shortfall -= f64::from(if value { signed } else { -signed });
            }
        }
    }

    /// Goes to the best model if there is one, with fresh weights.
    fn start(&mut self) {
        for (index, &value) in self.best.clone().iter().flat_map(|best| best.values.iter().enumerate()) {
            self.set(Var::from_index(index), value);
        }
        let (hard_step, _) = self.weighting();
        self.scores.fill(0.0);
        (0..self.scores.len()).for_each(|index| self.improving.set(index, false));
        self.cost = 0.0;
        for index in 0..self.rows.len() {
            let row = &mut self.rows[index];
            let (is_violated, weight) =
                (row.shortfall > TOLERANCE, if row.cost > 0.0 { row.cost } else { hard_step });
            self.violated[usize::from(row.cost > 0.0)].set(index, is_violated);
            (self.cost, row.weight) = (self.cost + if is_violated { row.cost } else { 0.0 }, 0.0);
            self.add_weight(index, weight);
        }
        self.extend_try();
    }

    fn extend_try(&mut self) {
        let rounds = 1 + (self.failures / WEIGHTINGS.len()) as u64;
        self.next_try = self.flips + rounds * FLIPS_PER_TRY * (100 + self.values.len() as u64);
    }

    fn weighting(&self) -> (f64, f64) {
        WEIGHTINGS[self.failures % WEIGHTINGS.len()]
    }

    fn add_weight(&mut self, index: usize, weight: f64) {
        let row = &mut self.rows[index];
        row.weight += weight;
        self.ticks += 1 + row.terms.len() as u64 / 4;
        for &(coefficient, literal) in &self.terms[row.terms.clone()] {
            let score = &mut self.scores[literal.var().index()];
            *score += weight * gain(row.shortfall, coefficient, holds(&self.values, literal));
            self.improving.set(literal.var().index(), *score > TOLERANCE);
        }
    }

    fn flip(&mut self, var: Var) {
        let value = !self.values[var.index()];
        self.flips += 1;
        (self.values[var.index()], self.flipped[var.index()]) = (value, self.flips);
        self.ticks += 4 + self.occurrences[var.index()].len() as u64;
        for &(index, signed) in &self.occurrences[var.index()] {
            let row = &mut self.rows[index as usize];
            let (old, new) = (row.shortfall, row.shortfall - f64::from(if value { signed } else { -signed }));
            row.shortfall = new;
            if (old > TOLERANCE) != (new > TOLERANCE) {
                self.violated[usize::from(row.cost > 0.0)].set(index as usize, new > TOLERANCE);
                self.cost += if new > TOLERANCE { row.cost } else { -row.cost };
            }
            if old.max(new) <= -row.largest || old.min(new) >= row.largest {
                continue;
            }
            self.ticks += row.terms.len() as u64 / 2;
            for &(coefficient, literal) in
                self.terms[row.terms.clone()].iter().filter(|term| term.1.var() != var)
            {
                let (is_true, score) =
                    (holds(&self.values, literal), &mut self.scores[literal.var().index()]);
                *score += row.weight * (gain(new, coefficient, is_true) - gain(old, coefficient, is_true));
                self.improving.set(literal.var().index(), *score > TOLERANCE);
            }
        }
        self.scores[var.index()] *= -1.0;
        self.improving.set(var.index(), self.scores[var.index()] > TOLERANCE);
    }

    /// At a local optimum: raises weights, and picks a variable of a violated row.
    fn escape(&mut self) -> Option<Var> {
        let (is_feasible, (hard_step, soft_cap)) = (self.violated[0].members.is_empty(), self.weighting());
        for position in 0..self.violated[usize::from(is_feasible)].members.len() {
            let index = self.violated[usize::from(is_feasible)].members[position] as usize;
            match &self.rows[index] {
                _ if !is_feasible => self.add_weight(index, hard_step),
                row if row.weight < soft_cap * row.cost => self.add_weight(index, row.cost),
                _ => self.ticks += u64::from(position % 4 == 0),
            }
        }
        let row = &self.rows[*self.rng.choice(&self.violated[usize::from(is_feasible)].members)? as usize];
        let repairs = self.terms[row.terms.clone()].iter().filter(|term| !holds(&self.values, term.1));
        self.ticks += 4 + row.terms.len() as u64 / 2;
        self.best_of(repairs.map(|term| term.1.var()))
    }

    fn best_of(&self, candidates: impl Iterator<Item = Var>) -> Option<Var> {
        let rank = |var: &Var| (self.scores[var.index()], std::cmp::Reverse(self.flipped[var.index()]));
        candidates.reduce(|best, next| if rank(&next) > rank(&best) { next } else { best })
    }
}

impl Worker for LocalSearch {
    fn work(&mut self, ticks: u64, board: &Board) {
        let (deadline, mut found) = (self.ticks + ticks, None);
        if board.update(&mut self.best) {
            self.next_try = 0;
        }
        while self.ticks < deadline && !board.must_stop() {
            if self.flips >= self.next_try {
                self.failures += usize::from(self.next_try > 0);
                self.start();
            }
            let count = self.improving.members.len();
            if count == 0 && self.violated[0].members.is_empty() && self.cost < self.least_cost - 1e-12 {
                (self.least_cost, found) = (self.cost, Some(self.values.clone()));
                self.extend_try();
                self.ticks += self.values.len() as u64 / 64;
            }
            let mut rng = self.rng.fork();
            let draws =
                (0..count.min(SAMPLES)).map(|draw| if count > SAMPLES { rng.usize(..count) } else { draw });
            let improving = self
                .best_of(draws.map(|position| Var::from_index(self.improving.members[position] as usize)));
            self.ticks += count.min(SAMPLES) as u64 / 2;
            match improving.or_else(|| self.escape()) {
                Some(var) => self.flip(var),
                None => self.ticks = deadline,
            }
        }
        let is_exact = |values: &Vec<bool>| {
            board.problem.rows.iter().all(|row| !row.inequality.slack(|it| holds(values, it)).is_negative())
        };
        if found.filter(is_exact).is_some_and(|values| board.offer(values)) {
            board.update(&mut self.best);
        }
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        statistics.ticks = self.ticks;
        statistics
    }
}

/// By how much flipping a literal would lessen the violation of its row.
#[inline]
fn gain(shortfall: f64, coefficient: f32, is_true: bool) -> f64 {
    let after = shortfall + f64::from(if is_true { coefficient } else { -coefficient });
    shortfall.max(0.0) - after.max(0.0)
}

/// A quotient that stays finite and positive, whatever has overflowed.
fn ratio(value: f64, unit: f64) -> f64 {
    Some(value / unit).filter(|ratio| ratio.is_finite()).map_or(1.0, |ratio| ratio.max(1e-30))
}
