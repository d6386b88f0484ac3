//! Local search (ProbSAT): finds models of random-like formulas, and good phases for the search.
//!
//! Each step takes the oldest false clause and flips one of its literals, with a chance that falls
//! with the number of clauses that the flip would make false. Those *break counts* are kept up to
//! date: a clause with one true literal knows it, as the sum of its true ones. A flip visits each
//! clause of its variable once.
//!
//! See Balint and Schöning, "Choosing probability distributions for stochastic local search and the role of
//! make versus break", 2012.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, Var, VarMap};
use crate::support::memory::prefetch;
use crate::support::rows::Rows;

/// The offset and the exponent of the polynomial that the paper found best for random 3-SAT.
const POLYNOMIAL: (f64, f64) = (0.9, -2.06);

/// The base of the exponential that works best on random formulas of each clause length.
const BASE_BY_LENGTH: [(f64, f64); 6] =
    [(0.0, 2.0), (3.0, 2.5), (4.0, 2.9), (5.0, 3.7), (6.0, 4.5), (7.0, 5.4)];

/// Break counts beyond this all get the same, negligible chance.
const CHANCE_TABLE_LENGTH: usize = 32;

/// Literals from which a formula outgrows the nearer caches.
const LARGE: usize = 30_000;

/// The relative chance of a flip, by its break count.
pub(crate) struct Chances([f32; CHANCE_TABLE_LENGTH]);

impl Chances {
    pub fn exponential(base: f64) -> Self {
        Self(std::array::from_fn(|breaks| base.powi(-(breaks as i32)) as f32))
    }

    /// The exponential that suits the average length of these clauses.
    pub fn fitted(clauses: &Rows<Lit>) -> Self {
        let length = clauses.average_length();
        let segment = BASE_BY_LENGTH.windows(2).find(|pair| length <= pair[1].0);
        Self::exponential(segment.map_or(BASE_BY_LENGTH[BASE_BY_LENGTH.len() - 1].1, |pair| {
            let ((left, low), (right, high)) = (pair[0], pair[1]);
            low + (high - low) * (length - left) / (right - left)
        }))
    }

    /// The best known for random clauses, which is a polynomial if they have three literals.
    pub fn for_random(clauses: &Rows<Lit>) -> Self {
        if clauses.average_length() >= 3.5 {
            return Self::fitted(clauses);
        }
        Self(std::array::from_fn(|breaks| (POLYNOMIAL.0 + breaks as f64).powf(POLYNOMIAL.1) as f32))
    }

    #[inline]
    fn of(&self, breaks: u32) -> f32 {
        self.0[(breaks as usize).min(CHANCE_TABLE_LENGTH - 1)]
    }
}

/// The sum of a term for each true literal, plus one while the clause is queued.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ClauseState(u64);

impl ClauseState {
    const FALSE: Self = Self(0);
    const FALSE_AND_QUEUED: Self = Self(1);
    /// The least state with a true literal.
    const ONE_TRUE: Self = Self(1 << 32);

    #[inline]
    fn term(var: Var) -> u64 {
        Self::ONE_TRUE.0 + 2 * u64::from(var.0)
    }

    #[inline]
    fn has_one_true(self) -> bool {
        self.0 >> 32 == 1
    }

    /// The index of the true literal's variable, if there is just one.
    #[inline]
    fn witness(self) -> usize {
        (self.0 as u32 / 2) as usize
    }
}

pub(crate) struct Walker<'a> {
    clauses: &'a Rows<Lit>,
    occurrences: &'a Rows<u32>,
    chances: Chances,
    random: Rng,
    states: Vec<ClauseState>,
    /// Every false clause, once, and some that have become true since they were queued.
    queue: VecDeque<u32>,
    false_count: usize,
    values: VarMap<bool>,
    /// By variable. The length is a power of two, so that a mask makes any witness an index.
    breaks: Vec<u32>,
}

impl<'a> Walker<'a> {
    /// Starts from `values`. No clause may be empty or hold a variable twice.
    pub fn new(
        clauses: &'a Rows<Lit>,
        occurrences: &'a Rows<u32>,
        values: VarMap<bool>,
        chances: Chances,
        random: Rng,
    ) -> Self {
        let mut breaks = vec![0; values.len().next_power_of_two()];
        let mut queue = VecDeque::new();
        let evaluate = |(index, clause): (usize, &[Lit])| {
            let true_literals =
                clause.iter().filter(|literal| values[literal.var()] == literal.is_positive());
            let state = ClauseState(true_literals.map(|literal| ClauseState::term(literal.var())).sum());
            if state.has_one_true() {
                breaks[state.witness()] += 1;
            }
            if state != ClauseState::FALSE {
                return state;
            }
            queue.push_back(index as u32);
            ClauseState::FALSE_AND_QUEUED
        };
        let states = clauses.iter().enumerate().map(evaluate).collect();
        let false_count = queue.len();
        Self { clauses, occurrences, chances, random, states, queue, false_count, values, breaks }
    }

    pub fn false_count(&self) -> usize {
        self.false_count
    }

    pub fn values(&self) -> &VarMap<bool> {
        &self.values
    }

    /// Walks on until no clause is false or the budget is spent, and returns the number of flips.
    /// After each, `follow` gets the literal made true and the number of false clauses.
    pub fn run(&mut self, ticks: &mut Ticks, budget: Budget<'_>, mut follow: impl FnMut(Lit, usize)) -> u64 {
        let size = self.clauses.entries().len();
        // A miss costs more the further the formula has outgrown the caches.
        let ticks_per_flip = 3 + 4 * u64::from((size / LARGE + 1).ilog2());
        let mut flips = 0;
        while self.false_count > 0 && !budget.is_spent(*ticks) {
            let clause = self.next_false_clause();
            if size >= LARGE {
                self.prefetch_for_next_flips();
            }
            let literal = self.pick(&self.clauses[clause]);
            let visited = self.flip(literal);
            *ticks +=
                Ticks(ticks_per_flip + visited as u64 / 6) + Ticks::for_length(self.clauses[clause].len());
            flips += 1;
            follow(literal, self.false_count);
        }
        flips
    }

    #[inline]
    fn next_false_clause(&mut self) -> usize {
        loop {
            let clause = self.queue.pop_front().expect("every false clause is queued") as usize;
            self.states[clause].0 -= ClauseState::FALSE_AND_QUEUED.0;
            if self.states[clause] == ClauseState::FALSE {
                return clause;
            }
        }
    }

    /// A flip needs a chain of loads, each of which misses. The queue tells which are coming, so
    /// each clause gets one link further along its chain as it nears the front.
    #[inline]
    fn prefetch_for_next_flips(&self) {
        if self.queue.len() <= 6 {
            return;
        }
        let [near, middle, far, farthest] = [1, 3, 4, 6].map(|place| self.queue[place] as usize);
        prefetch(self.states.as_ptr().wrapping_add(farthest));
        self.clauses.prefetch_start(farthest);
        prefetch(self.clauses[far].as_ptr());
        for literal in self.clauses[middle].iter().take(8) {
            prefetch(self.breaks.as_ptr().wrapping_add(literal.var().index()));
            self.occurrences.prefetch_start(literal.index());
        }
        for literal in self.clauses[near].iter().take(8) {
            let [positive, negative] =
                literal.var().both_literals().map(|literal| &self.occurrences[literal.index()]);
            prefetch(positive.as_ptr());
            prefetch(negative.as_ptr_range().end);
        }
    }

    #[inline]
    fn pick(&mut self, clause: &[Lit]) -> Lit {
        let chance = |literal: &Lit| self.chances.of(self.breaks[literal.var().index()]);
        let threshold = self.random.f32() * clause.iter().map(chance).sum::<f32>();
        let (mut sum, mut position) = (0.0, 0);
        for literal in &clause[..clause.len() - 1] {
            sum += chance(literal);
            position += usize::from(sum <= threshold);
        }
        clause[position]
    }

    /// Makes a false literal true, and returns the number of clauses visited. Every clause updates a
    /// break count, mostly by zero, which is cheaper than a mispredicted branch.
    // Out of line, so that the loops have the registers to themselves.
    #[inline(never)]
    fn flip(&mut self, literal: Lit) -> usize {
        let var = literal.var();
        self.values[var] = literal.is_positive();
        let (gaining, losing) = (&self.occurrences[literal.index()], &self.occurrences[(!literal).index()]);
        let (term, mask) = (ClauseState::term(var), self.breaks.len() - 1);
        let (states, breaks) = (&mut self.states[..], &mut self.breaks[..=mask]);
        let mut mended = 0;
        for &clause in gaining {
            let state = states[clause as usize];
            states[clause as usize].0 += term;
            mended += u32::from(state < ClauseState::ONE_TRUE);
            breaks[state.witness() & mask] -= u32::from(state.has_one_true());
        }
        for &clause in losing {
            let state = ClauseState(states[clause as usize].0 - term);
            states[clause as usize] = state;
            breaks[state.witness() & mask] += u32::from(state.has_one_true());
            if state == ClauseState::FALSE {
                states[clause as usize] = ClauseState::FALSE_AND_QUEUED;
                self.queue.push_back(clause);
            }
        }
        let broken = std::mem::replace(&mut breaks[var.index()], mended);
        self.false_count = self.false_count + broken as usize - mended as usize;
        gaining.len() + losing.len()
    }
}
