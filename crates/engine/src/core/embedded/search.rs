//! The embedded solver's search: two watches, first-UIP learning, decaying scores and saved phases.

use super::{ClauseId, Embedded, NO_REASON, Reply, Watch};
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value};

/// Its calls are short, so a fixed distance does as well as a policy.
const CONFLICTS_PER_RESTART: u64 = 100;
const SCORE_GROWTH: f64 = 1.05;
const SCORE_CEILING: f64 = 1e100;

impl Embedded {
    /// After "unsatisfiable", the assumptions lead to a conflict by unit propagation.
    pub fn solve(&mut self, assumptions: &[Lit], conflict_limit: u64) -> Reply {
        self.backtrack(0);
        assumptions.iter().for_each(|&assumption| _ = self.import(assumption));
        let start = self.conflicts;
        while !self.is_refuted {
            if let Some(conflict) = self.propagate() {
                self.conflicts += 1;
                self.learn(conflict);
                if (self.conflicts - start).is_multiple_of(CONFLICTS_PER_RESTART) {
                    self.backtrack(0);
                }
                continue;
            }
            if self.conflicts - start > conflict_limit {
                return Reply::Unknown;
            }
            let assumption = assumptions.get(self.level_starts.len()).map(|&literal| self.import(literal));
            let Some(decision) = assumption.or_else(|| self.next_decision()) else {
                return Reply::Satisfiable;
            };
            self.level_starts.push(self.trail.len());
            match self.values[decision] {
                Value::False => return Reply::Unsatisfiable,
                Value::Unset => self.assign(decision, NO_REASON),
                Value::True => {}
            }
        }
        Reply::Unsatisfiable
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Lit, reason: ClauseId) {
        (self.values[literal], self.values[!literal]) = (Value::True, Value::False);
        let state = &mut self.states[literal.var()];
        (state.level, state.reason, state.phase) =
            (self.level_starts.len() as u32, reason, literal.is_positive());
        self.trail.push(literal);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for literal in self.trail.drain(start..) {
            (self.values[literal], self.values[!literal]) = (Value::Unset, Value::Unset);
            self.order.insert(literal.var());
        }
        self.level_starts.truncate(level);
        self.propagated = start;
    }

    fn next_decision(&mut self) -> Option<Lit> {
        while self.trail.len() < self.outer.len() {
            let var = self.order.pop()?;
            self.ticks += Ticks(1);
            if self.values[var.lit(true)] == Value::Unset {
                return Some(var.lit(self.states[var].phase));
            }
        }
        None
    }

    fn propagate(&mut self) -> Option<ClauseId> {
        let mut conflict = None;
        while let Some(&literal) = self.trail.get(self.propagated).filter(|_| conflict.is_none()) {
            self.propagated += 1;
            let falsified = !literal;
            let mut watches = std::mem::take(&mut self.watches[falsified]);
            self.ticks += Ticks(1 + watches.len() as u64 / 2);
            watches.retain_mut(|watch| {
                if conflict.is_some() || self.values[watch.blocker] == Value::True {
                    return true;
                }
                let literals = &mut self.clauses[watch.clause as usize];
                let other = Lit(literals[0].0 ^ literals[1].0 ^ falsified.0);
                watch.blocker = other;
                if self.values[other] == Value::True {
                    return true;
                }
                if let Some(found) = (2..literals.len()).find(|&at| self.values[literals[at]] != Value::False)
                {
                    (literals[0], literals[1], literals[found]) = (other, literals[found], falsified);
                    self.watches[literals[1]].push(Watch { blocker: other, clause: watch.clause });
                    return false;
                }
                match self.values[other] {
                    Value::False => conflict = Some(watch.clause),
                    _ => self.assign(other, watch.clause),
                }
                true
            });
            self.watches[falsified] = watches;
        }
        conflict
    }

    /// Learns the first-UIP clause, jumps back, and makes its first literal true.
    fn learn(&mut self, conflict: ClauseId) {
        if self.level_starts.is_empty() {
            self.is_refuted = true;
            return;
        }
        let mut learned = std::mem::take(&mut self.learned);
        self.derive(conflict, &mut learned);
        self.minimize(&mut learned);
        self.marked.drain(..).for_each(|var| self.states[var].is_marked = false);
        let level_of = |literal: Lit| self.states[literal.var()].level as usize;
        if let Some(highest) = (1..learned.len()).max_by_key(|&at| level_of(learned[at])) {
            learned.swap(1, highest);
        }
        self.backtrack(learned.get(1).map_or(0, |&second| level_of(second)));
        let id = self.store(&learned);
        self.assign(learned[0], id);
        self.learned = learned;
        self.increment *= SCORE_GROWTH;
        if self.increment > SCORE_CEILING {
            self.order.scale(1.0 / SCORE_CEILING);
            self.increment /= SCORE_CEILING;
        }
    }

    fn derive(&mut self, conflict: ClauseId, learned: &mut Vec<Lit>) {
        learned.clear();
        learned.push(Lit::default());
        let (mut clause, mut open, mut position) = (conflict, 0, self.trail.len());
        loop {
            self.ticks += Ticks(2);
            for &literal in &self.clauses[clause as usize] {
                let (var, state) = (literal.var(), &mut self.states[literal.var()]);
                if state.level == 0 || std::mem::replace(&mut state.is_marked, true) {
                    continue;
                }
                self.marked.push(var);
                self.order.set_score(var, self.order.score(var) + self.increment);
                if state.level as usize == self.level_starts.len() {
                    open += 1;
                } else {
                    learned.push(literal);
                }
            }
            position = self.trail[..position]
                .iter()
                .rposition(|literal| self.states[literal.var()].is_marked)
                .expect("a conflict has a literal on its level");
            open -= 1;
            if open == 0 {
                return learned[0] = !self.trail[position];
            }
            clause = self.states[self.trail[position].var()].reason;
        }
    }

    /// Drops each literal whose reason brings nothing new.
    fn minimize(&self, learned: &mut Vec<Lit>) {
        let first = learned[0];
        learned.retain(|&literal| {
            let reason = self.states[literal.var()].reason;
            let is_known =
                |other: &Lit| self.states[other.var()].is_marked || self.states[other.var()].level == 0;
            literal == first || reason == NO_REASON || !self.clauses[reason as usize].iter().all(is_known)
        });
    }
}
