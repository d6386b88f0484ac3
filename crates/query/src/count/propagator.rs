//! Propagation and clause learning for a search that never jumps back.
//!
//! Counting must finish both branches of every decision, so a learned clause cannot be asserted on the
//! level where it is unit. It is kept *fresh* instead, and looked at whenever a branch opens, for as long
//! as it is unit or false. After that its watches may miss an implication, which only costs time.

use verdict_cnf::{Cnf, Lit, Var};

type ClauseId = u32;

const NO_REASON: ClauseId = ClauseId::MAX;
const MOST_FRESH: usize = 32;
const FIRST_LEARNED_LIMIT: usize = 5000;
const CONFLICTS_PER_DECAY: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    False,
    Unset,
    True,
}

struct Clause {
    /// The first two are watched. A learned clause that has been dropped has none.
    literals: Vec<Lit>,
    /// The last conflict in which it had a part.
    used: u64,
}

#[derive(Clone, Copy)]
struct Step {
    level: usize,
    reason: ClauseId,
    is_marked: bool,
}

pub(super) struct Propagator {
    clauses: Vec<Clause>,
    first_learned: usize,
    vacant: Vec<ClauseId>,
    learned_limit: usize,
    fresh: Vec<ClauseId>,
    /// By literal, each clause that watches it, with another of that clause's literals.
    watches: Vec<Vec<(Lit, ClauseId)>>,
    values: Vec<Value>,
    steps: Vec<Step>,
    trail: Vec<Lit>,
    level_starts: Vec<usize>,
    conflicts: u64,
    /// By variable, how much it has had to do with recent conflicts.
    pub activities: Vec<f64>,
}

impl Propagator {
    pub fn new(cnf: &Cnf) -> Self {
        let count = cnf.variable_count() as usize;
        let mut propagator = Self {
            clauses: Vec::new(),
            first_learned: cnf.clauses().len(),
            vacant: Vec::new(),
            learned_limit: FIRST_LEARNED_LIMIT,
            fresh: Vec::new(),
            watches: vec![Vec::new(); 2 * count],
            values: vec![Value::Unset; 2 * count],
            steps: vec![Step { level: 0, reason: NO_REASON, is_marked: false }; count],
            trail: Vec::new(),
            level_starts: Vec::new(),
            conflicts: 0,
            activities: vec![0.0; count],
        };
        cnf.clauses().iter().for_each(|clause| _ = propagator.store(clause.to_vec()));
        propagator
    }

    #[inline]
    pub fn value(&self, literal: Lit) -> Value {
        self.values[literal.index()]
    }

    #[inline]
    pub fn is_assigned(&self, var: Var) -> bool {
        self.value(var.lit(true)) != Value::Unset
    }

    /// Opens a level and propagates. Returns false, after learning from it, if that meets a conflict.
    pub fn decide(&mut self, decision: Lit) -> bool {
        let start = self.trail.len();
        self.level_starts.push(start);
        self.assign(decision, NO_REASON);
        if !self.assert_fresh() {
            return false;
        }
        let Some(conflict) = self.propagate(start) else { return true };
        self.learn(conflict);
        false
    }

    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    /// Undoes the levels above this one.
    pub fn undo(&mut self, level: usize) {
        for literal in self.trail.drain(self.level_starts.drain(level..).next().unwrap_or(self.trail.len())..)
        {
            (self.values[literal.index()], self.values[(!literal).index()]) = (Value::Unset, Value::Unset);
        }
    }

    #[inline]
    fn assign(&mut self, literal: Lit, reason: ClauseId) {
        (self.values[literal.index()], self.values[(!literal).index()]) = (Value::True, Value::False);
        self.steps[literal.var().index()] = Step { level: self.level_starts.len(), reason, is_marked: false };
        self.trail.push(literal);
    }

    /// Returns false if a fresh clause is false.
    fn assert_fresh(&mut self) -> bool {
        let (mut fresh, mut holds) = (std::mem::take(&mut self.fresh), true);
        fresh.retain(|&clause| {
            let literals = self.clauses[clause as usize].literals.iter().copied();
            let mut open = literals.filter(|&literal| self.value(literal) != Value::False);
            match (open.next(), open.next()) {
                (None, _) => holds = false,
                (Some(unit), None) if self.value(unit) == Value::Unset => self.assign(unit, clause),
                (_, second) => return second.is_none(),
            }
            true
        });
        self.fresh = fresh;
        holds
    }

    fn propagate(&mut self, mut next: usize) -> Option<ClauseId> {
        let mut conflict = None;
        while let Some(falsified) =
            self.trail.get(next).filter(|_| conflict.is_none()).map(|&literal| !literal)
        {
            next += 1;
            let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
            watches.retain_mut(|(blocker, clause)| {
                conflict.is_some() || self.value(*blocker) == Value::True || {
                    let stays = self.visit(*clause, falsified, blocker);
                    match self.value(*blocker) {
                        Value::False if stays => conflict = Some(*clause),
                        Value::Unset if stays => self.assign(*blocker, *clause),
                        _ => {}
                    }
                    stays
                }
            });
            self.watches[falsified.index()] = watches;
        }
        conflict
    }

    /// Moves a watch off a false literal if it must and can, and returns whether it stays.
    #[inline]
    fn visit(&mut self, clause: ClauseId, falsified: Lit, other: &mut Lit) -> bool {
        let literals = &mut self.clauses[clause as usize].literals;
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        *other = literals[0];
        if self.values[other.index()] == Value::True {
            return true;
        }
        let is_open = |&position: &usize| self.values[literals[position].index()] != Value::False;
        let Some(position) = (2..literals.len()).find(is_open) else { return true };
        literals.swap(1, position);
        self.watches[literals[1].index()].push((*other, clause));
        false
    }

    /// Learns the first-UIP clause of a conflict that has a literal on the current level.
    fn learn(&mut self, conflict: ClauseId) {
        self.conflicts += 1;
        let (mut learned, mut marked) = (Vec::new(), Vec::new());
        let (mut clause, mut open, mut position) = (conflict, 0, self.trail.len());
        let uip = loop {
            self.clauses[clause as usize].used = self.conflicts;
            for &literal in &self.clauses[clause as usize].literals {
                let step = &mut self.steps[literal.var().index()];
                if !std::mem::replace(&mut step.is_marked, true) {
                    marked.push(literal.var());
                    if step.level == self.level_starts.len() { open += 1 } else { learned.push(literal) }
                }
            }
            let is_marked = |literal: &Lit| self.steps[literal.var().index()].is_marked;
            position = self.trail[..position].iter().rposition(is_marked).expect("a marked literal is left");
            open -= 1;
            if open == 0 {
                break self.trail[position];
            }
            clause = self.steps[self.trail[position].var().index()].reason;
        };
        learned.retain(|literal| {
            let reason = self.clauses.get(self.steps[literal.var().index()].reason as usize);
            !reason.is_some_and(|reason| {
                reason.literals.iter().all(|other| self.steps[other.var().index()].is_marked)
            })
        });
        for var in marked {
            self.steps[var.index()].is_marked = false;
            self.activities[var.index()] += 1.0;
        }
        if self.conflicts.is_multiple_of(CONFLICTS_PER_DECAY) {
            self.activities.iter_mut().for_each(|activity| *activity /= 2.0);
        }
        if self.clauses.len() - self.vacant.len() - self.first_learned >= self.learned_limit {
            self.drop_stale_half();
        }
        learned.push(!uip);
        learned.sort_by_key(|literal| std::cmp::Reverse(self.steps[literal.var().index()].level));
        let clause = self.store(learned);
        self.fresh.truncate(MOST_FRESH - 1);
        self.fresh.insert(0, clause);
    }

    fn store(&mut self, literals: Vec<Lit>) -> ClauseId {
        let id = self.vacant.pop().unwrap_or_else(|| {
            self.clauses.push(Clause { literals: Vec::new(), used: 0 });
            (self.clauses.len() - 1) as ClauseId
        });
        if let [first, second, ..] = literals[..] {
            self.watches[first.index()].push((second, id));
            self.watches[second.index()].push((first, id));
        }
        self.clauses[id as usize] = Clause { literals, used: self.conflicts };
        id
    }

    fn drop_stale_half(&mut self) {
        let reasons = self.trail.iter().map(|literal| self.steps[literal.var().index()].reason);
        for clause in reasons.filter(|&reason| reason != NO_REASON).chain(self.fresh.iter().copied()) {
            self.clauses[clause as usize].used = self.conflicts;
        }
        let mut stale: Vec<usize> = (self.first_learned..self.clauses.len())
            .filter(|&id| self.clauses[id].literals.len() > 2 && self.clauses[id].used < self.conflicts)
            .collect();
        stale.sort_by_key(|&id| self.clauses[id].used);
        for &id in &stale[..stale.len() / 2] {
            self.clauses[id].literals = Vec::new();
            self.vacant.push(id as ClauseId);
        }
        for watches in &mut self.watches {
            watches.retain(|&(_, clause)| !self.clauses[clause as usize].literals.is_empty());
        }
        self.learned_limit += FIRST_LEARNED_LIMIT / 10;
    }
}
