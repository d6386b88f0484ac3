//! An assignment of the input that knows which clauses it makes false, and can be mended one flip at a time.
//!
//! Each clause counts its true literals, so a flip costs the occurrences of its variable. A *repair* makes some literals
//! true and keeps them so. It then flips, for each false clause, the variable that breaks the fewest others. Each flip makes
//! its variable a little dearer, which ends cycles. A repair that runs out of steps is undone.

use verdict_cnf::{Clauses, Lit, Var};

/// This many earlier flips weigh as much as a broken clause. With fewer, a repair spreads over a tight formula instead of
/// trying other ways nearby.
const FLIPS_PER_BREAK: usize = 2;

#[derive(Clone, Copy, Default)]
struct State {
    value: bool,
    /// Its value before the last repair or adoption that has flipped it.
    earlier: bool,
    /// A unit clause holds it.
    is_fixed: bool,
    /// The last repair that has required it, and the last that has flipped it.
    pinned_in: u64,
    flipped_in: u64,
    /// How often it has flipped in that one.
    flips: usize,
}

#[derive(Clone, Default)]
pub(super) struct Assignment {
    /// By literal.
    occurrences: Vec<Vec<u32>>,
    states: Vec<State>,
    true_counts: Vec<u32>,
    /// Every false clause, and some that have become true since.
    broken: Vec<u32>,
    round: u64,
    /// The variables that have flipped in this round, each once.
    flipped: Vec<Var>,
    /// The occurrences and literals that it has looked at.
    pub steps: u64,
}

impl Assignment {
    /// Takes in the clauses that have been added since the last time. A new variable is false.
    pub fn follow(&mut self, clauses: &Clauses, variable_count: usize) {
        self.states.resize(variable_count.max(self.states.len()), State::default());
        self.occurrences.resize(2 * self.states.len(), Vec::new());
        for position in self.true_counts.len()..clauses.len() {
            let clause = clauses.get(position);
            clause.iter().for_each(|literal| self.occurrences[literal.index()].push(position as u32));
            let true_count = clause.iter().filter(|&&literal| self.is_true(literal)).count();
            self.true_counts.push(true_count as u32);
            self.broken.extend((true_count == 0).then_some(position as u32));
            if let [unit] = clause {
                self.states[unit.var().index()].is_fixed = true;
            }
        }
    }

    pub fn value(&self, var: Var) -> bool {
        self.states.get(var.index()).is_some_and(|state| state.value)
    }

    /// The variables that the last repair or adoption has changed.
    pub fn changed(&self) -> impl Iterator<Item = Var> + '_ {
        self.flipped.iter().copied().filter(|var| self.value(*var) != self.states[var.index()].earlier)
    }

    /// Takes these values, and says whether they make the clauses true.
    pub fn adopt(&mut self, value_of: impl Fn(Var) -> bool) -> bool {
        self.begin_round();
        self.steps += self.states.len() as u64;
        for var in (0..self.states.len()).map(Var::from_index) {
            if value_of(var) != self.value(var) {
                self.flip(var);
            }
        }
        self.broken.retain(|&clause| self.true_counts[clause as usize] == 0);
        self.broken.is_empty()
    }

    /// Tries for about `budget` steps to become a model in which these literals are true. If it
    /// fails, nothing has changed.
    pub fn repair(&mut self, clauses: &Clauses, required: &[Lit], budget: u64) -> bool {
        self.begin_round();
        let broken_before = self.broken.len();
        let mut holds = required.iter().all(|&literal| {
            let pinned_in = std::mem::replace(&mut self.states[literal.var().index()].pinned_in, self.round);
            self.steps += 1;
            if pinned_in != self.round && !self.is_true(literal) {
                self.flip(literal.var());
            }
            self.is_true(literal)
        });
        let (deadline, mut next) = (self.steps + budget, 0);
        while let Some(&clause) = self.broken.get(next).filter(|_| holds) {
            (next, self.steps) = (next + 1, self.steps + 1);
            holds = self.steps < deadline
                && (self.true_counts[clause as usize] > 0
                    || self.mildest(clauses.get(clause as usize)).map(|var| self.flip(var)).is_some());
        }
        if !holds {
            self.changed().collect::<Vec<_>>().into_iter().for_each(|var| self.flip(var));
        }
        self.broken.truncate(if holds { 0 } else { broken_before });
        holds
    }

    /// Whether every clause that is true stays so when the variable flips.
    pub fn can_flip(&mut self, var: Var) -> bool {
        let broken_before = self.broken.len();
        self.flip(var);
        let breaks_none = self.broken.len() == broken_before;
        self.flip(var);
        self.broken.truncate(broken_before);
        breaks_none
    }

    pub fn flip(&mut self, var: Var) {
        let state = &mut self.states[var.index()];
        let old = var.lit(state.value);
        if std::mem::replace(&mut state.flipped_in, self.round) != self.round {
            (state.earlier, state.flips) = (state.value, 0);
            self.flipped.push(var);
        }
        (state.value, state.flips) = (!state.value, state.flips + 1);
        let [lost, gained] = [old, !old].map(|literal| &self.occurrences[literal.index()]);
        self.steps += 1 + (lost.len() + gained.len()) as u64;
        gained.iter().for_each(|&clause| self.true_counts[clause as usize] += 1);
        for &clause in lost {
            self.true_counts[clause as usize] -= 1;
            self.broken.extend((self.true_counts[clause as usize] == 0).then_some(clause));
        }
    }

    fn begin_round(&mut self) {
        self.round += 1;
        self.flipped.clear();
    }

    fn is_true(&self, literal: Lit) -> bool {
        self.value(literal.var()) == literal.is_positive()
    }

    /// The variable of a false clause to flip, unless none may.
    fn mildest(&mut self, clause: &[Lit]) -> Option<Var> {
        if let [unit] = clause {
            return (self.states[unit.var().index()].pinned_in != self.round).then_some(unit.var());
        }
        self.steps += clause.len() as u64;
        let state = |literal: &Lit| self.states[literal.var().index()];
        let free = clause.iter().filter(|it| state(it).pinned_in != self.round && !state(it).is_fixed);
        let cost = |literal: &&Lit| {
            let lost = &self.occurrences[(!**literal).index()];
            self.steps += lost.len() as u64;
            let breaks = lost.iter().filter(|&&clause| self.true_counts[clause as usize] == 1).count();
            let flips = if state(literal).flipped_in == self.round { state(literal).flips } else { 0 };
            (FLIPS_PER_BREAK * breaks + flips, flips)
        };
        let chosen = if free.clone().nth(1).is_some() { free.min_by_key(cost) } else { free.min() };
        chosen.map(|literal| literal.var())
    }
}
