//! Conflict-driven search over linear constraints, which it propagates as they are.
//!
//! It learns clauses, or by cutting planes, and a [`Guide`] may add bounds of its own at each node. Every literal on
//! the root level is also a unit clause of the proof, so its reason may be deleted.

mod planes;
mod resolution;
mod store;
mod trail;

use verdict_cnf::{Integer, Lit, Var};
use verdict_engine::{Heap, HeapKey, Statistics};

use self::store::{Clause, Merit, Store};
pub(crate) use self::trail::{Reason, Trail};
use crate::accumulator::Accumulator;
use crate::board::Board;
use crate::problem::Problem;
use crate::proof::{Fact, Id, Log};

const ACTIVITY_DECAY: f64 = 0.95;
const HIGHEST_ACTIVITY: f64 = 1e100;
/// Restarts come after this many conflicts times the ruler sequence 1, 2, 1, 4, 1, 2, 1, 8, ….
const RESTART_UNIT: u64 = 50;
/// The first reduction comes after so many conflicts, and each later one waits a tenth of that longer.
const REDUCTION_UNIT: u64 = 1500;

/// What is learned from a conflict.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Learning {
    #[default]
    Clauses,
    CuttingPlanes,
}

/// How a call has ended.
pub(crate) enum Answer {
    /// A value for each variable.
    Model(Vec<bool>),
    /// Assumptions that cannot be true together. The clause that says so follows by unit propagation.
    Core(Vec<Lit>),
    Undecided,
}

/// What a guide has to say about a node.
pub(crate) enum Advice {
    /// A constraint that is false or implies a literal. The solver deletes it from the proof when it is done with it.
    Lemma(Fact),
    Decide(Lit),
    /// The solver goes by its own order.
    Proceed,
    /// The guide has changed the solver, and is to be asked again.
    Again,
}

/// Looks at each node once propagation is done.
pub(crate) trait Guide {
    fn advise(&mut self, solver: &mut Solver, deadline: u64) -> Advice;
}

impl Guide for () {
    fn advise(&mut self, _: &mut Solver, _: u64) -> Advice {
        Advice::Proceed
    }
}

#[derive(Default)]
pub(crate) struct Solver {
    pub trail: Trail,
    pub store: Store,
    pub log: Log,
    pub learning: Learning,
    /// Whether the constraints propagate to a conflict on the root level.
    pub is_refuted: bool,
    pub conflicts: u64,
    pub decisions: u64,
    /// The restart intervals are this many times the usual ones.
    pub patience: u64,
    /// By variable, the value that a decision gives it.
    pub phases: Vec<bool>,
    /// Whether a variable's last value becomes its phase.
    pub saves_phases: bool,
    /// Each with its level.
    lemmas: Vec<(u32, Fact)>,
    /// Lemmas that the clause at hand may still need.
    expired: Vec<Id>,
    /// By variable, its unit clause, and how many literals of the trail have one.
    unit_ids: Vec<Id>,
    unit_count: usize,
    heap: Heap,
    increment: f64,
    /// By variable, the last conflict that has bumped it, and the marks of an analysis.
    bumped: Vec<u64>,
    marks: Vec<resolution::Mark>,
    /// The constraint that is being learned, and the reason that is about to be added to it.
    accumulators: [Accumulator; 2],
    /// The length of the largest coefficient that has been added.
    input_bits: u64,
    assumed: Vec<Lit>,
    /// How many there have been, and the conflict at which the next one is due.
    restarts: (u64, u64),
    reductions: (u64, u64),
    last_reduction: u64,
}

impl Solver {
    pub fn new(problem: &Problem, learning: Learning, log: Log) -> Self {
        let mut solver = Self {
            accumulators: [Accumulator::new(&log), Accumulator::new(&log)],
            log,
            learning,
            patience: 1,
            saves_phases: true,
            increment: 1.0,
            reductions: (0, REDUCTION_UNIT),
            ..Self::default()
        };
        solver.grow(problem.variable_count);
        for (clause, &id) in problem.clauses.iter().zip(&problem.clause_ids) {
            solver.add_clause(clause, id);
        }
        problem.rows.iter().for_each(|row| _ = solver.add(row.clone()));
        problem
            .objective
            .terms
            .iter()
            .for_each(|term| solver.phases[term.1.var().index()] = !term.1.is_positive());
        solver
    }

    pub fn new_variable(&mut self) -> Var {
        self.grow(self.trail.variable_count() + 1);
        Var::from_index(self.trail.variable_count() - 1)
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        (statistics.conflicts, statistics.decisions, statistics.ticks) =
            (self.conflicts, self.decisions, self.store.ticks);
        statistics
    }

    /// Adds a clause that has no variable twice.
    pub fn add_clause(&mut self, clause: &[Lit], id: Id) {
        self.backtrack(0);
        self.store.charge(16 + clause.len());
        let mut literals: Box<[Lit]> = clause.into();
        literals.sort_by_key(|&literal| self.trail.is_false(literal));
        match literals[..] {
            _ if literals.iter().any(|&literal| self.trail.is_true(literal)) => {}
            [_, second, ..] if !self.trail.is_false(second) => {
                self.store.add_clause(Clause { literals, id, merit: Merit::default() });
            }
            [first, ..] if !self.trail.is_false(first) => self.trail.assign(first, Reason::Decision),
            _ => self.is_refuted = true,
        }
    }

    /// Adds an inequality, and gives what [`Self::remove`] takes.
    pub fn add(&mut self, fact: Fact) -> Reason {
        self.backtrack(0);
        if !fact.inequality.degree.is_positive() {
            return Reason::Decision;
        }
        let fact = self.accumulators[0].tightened(fact);
        self.input_bits =
            fact.inequality.terms.iter().map(|term| term.0.bits()).fold(self.input_bits, u64::max);
        if fact.inequality.terms.is_empty() {
            self.is_refuted = true;
            return Reason::Decision;
        }
        let (row, may_hold) = self.store.add_row(fact, Merit::default(), &mut self.trail);
        self.is_refuted |= !may_hold;
        Reason::Row(row)
    }

    /// Drops a constraint that a stronger one has replaced. The proof keeps it.
    pub fn remove(&mut self, constraint: Reason) {
        self.backtrack(0);
        self.store.remove(&[constraint]);
    }

    /// Goes back to the root and propagates. Tells whether that meets no conflict.
    pub fn settle(&mut self) -> bool {
        self.backtrack(0);
        self.is_refuted = self.is_refuted || self.propagate().is_some();
        !self.is_refuted
    }

    pub fn propagate(&mut self) -> Option<Reason> {
        let conflict = self.store.propagate(&mut self.trail);
        if self.trail.level() == 0 {
            for &unit in &self.trail.literals[self.unit_count..] {
                self.unit_ids[unit.var().index()] = self.log.clause(&[unit]);
            }
            self.unit_count = self.trail.literals.len();
        }
        conflict
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&start) = self.trail.starts.get(level as usize) else { return };
        while self.trail.literals.len() > start {
            self.undo();
        }
        self.trail.starts.truncate(level as usize);
        while let Some((_, lemma)) = self.lemmas.pop_if(|lemma| lemma.0 > level) {
            self.expired.push(lemma.id);
        }
    }

    /// The same after literals that were only tried, and never left the heap. Their values do not become phases.
    #[inline]
    pub fn retract(&mut self, level: u32) {
        let Some(&start) = self.trail.starts.get(level as usize) else { return };
        while self.trail.literals.len() > start {
            self.store.undo(&mut self.trail);
        }
        self.trail.starts.truncate(level as usize);
    }

    /// Searches until the ticks reach the deadline. A call with the same assumptions goes on from there.
    pub fn search(
        &mut self,
        assumptions: &[Lit],
        deadline: u64,
        guide: &mut dyn Guide,
        board: &Board,
    ) -> Answer {
        let shared = self.assumed.iter().zip(assumptions).take_while(|(old, new)| old == new).count();
        if shared < self.assumed.len().max(assumptions.len()) {
            self.backtrack(shared as u32);
            self.assumed = assumptions.to_vec();
        }
        self.store.charge(assumptions.len() / 4);
        while !self.is_refuted {
            if let Some(conflict) = self.propagate() {
                self.learn(conflict);
                continue;
            }
            if self.store.ticks >= deadline || board.must_stop() {
                return Answer::Undecided;
            }
            if self.conflicts >= self.restarts.1 {
                self.restart(assumptions.len());
            } else if let Some(&assumption) = assumptions.get(self.trail.level() as usize) {
                if self.trail.is_false(assumption) {
                    return Answer::Core(self.decisions_behind(assumption));
                }
                self.trail.decide(assumption);
            } else {
                match guide.advise(self, deadline) {
                    Advice::Lemma(lemma) => self.apply(lemma),
                    Advice::Again => {}
                    Advice::Decide(literal) => self.decide(literal),
                    Advice::Proceed => match self.most_active() {
                        Some(literal) => self.decide(literal),
                        None => return Answer::Model(self.trail.values()),
                    },
                }
            }
        }
        Answer::Core(Vec::new())
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.heap.score(key(var))
    }

    pub fn set_activity(&mut self, var: Var, activity: f64) {
        self.heap.set_score(key(var), activity);
    }

    /// Starts from another order of the variables.
    pub fn shuffle(&mut self, seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        (0..self.phases.len()).for_each(|index| self.set_activity(Var::from_index(index), rng.f64() * 1e-6));
    }

    fn grow(&mut self, count: usize) {
        let old = self.trail.variable_count();
        self.trail.grow(count);
        self.store.grow(count);
        self.heap.grow(count);
        self.phases.resize(count, false);
        self.unit_ids.resize(count, 0);
        self.bumped.resize(count, 0);
        self.marks.resize(count, resolution::Mark::Clear);
        self.accumulators.iter_mut().for_each(|accumulator| accumulator.grow(count));
        (old..count).for_each(|index| self.heap.insert(HeapKey(index as u32)));
    }

    fn decide(&mut self, literal: Lit) {
        self.decisions += 1;
        self.trail.decide(literal);
    }

    fn most_active(&mut self) -> Option<Lit> {
        while self.trail.literals.len() < self.trail.variable_count() {
            let var = Var::from_index(self.heap.pop()?.0 as usize);
            self.store.ticks += 2;
            if self.trail.is_free(var.lit(true)) {
                return Some(var.lit(self.phases[var.index()]));
            }
        }
        None
    }

    #[inline]
    fn undo(&mut self) {
        let literal = self.store.undo(&mut self.trail);
        self.heap.insert(key(literal.var()));
        if self.saves_phases {
            self.phases[literal.var().index()] = literal.is_positive();
        }
    }

    fn apply(&mut self, lemma: Fact) {
        let (reason, slack) =
            (Reason::Lemma(self.lemmas.len() as u32), lemma.inequality.slack(|it| !self.trail.is_false(it)));
        self.store.charge(2 * lemma.inequality.terms.len());
        for (coefficient, literal) in lemma.inequality.terms.iter().filter(|_| !slack.is_negative()) {
            if *coefficient > slack && self.trail.is_free(*literal) {
                self.trail.assign(*literal, reason);
            }
        }
        self.lemmas.push((self.trail.level(), lemma));
        if slack.is_negative() {
            self.learn(reason);
        }
    }

    fn learn(&mut self, conflict: Reason) {
        self.conflicts += 1;
        match self.learning {
            _ if self.trail.level() == 0 => self.is_refuted = true,
            Learning::Clauses => self.learn_clause(conflict),
            Learning::CuttingPlanes => self.learn_inequality(conflict),
        }
        if !self.is_refuted {
            self.log.delete(&self.expired);
        }
        self.expired.clear();
        self.increment /= ACTIVITY_DECAY;
        if self.increment > HIGHEST_ACTIVITY {
            self.heap.scale(1.0 / HIGHEST_ACTIVITY);
            self.increment /= HIGHEST_ACTIVITY;
        }
    }

    #[inline]
    fn bump(&mut self, var: Var) {
        if std::mem::replace(&mut self.bumped[var.index()], self.conflicts) != self.conflicts {
            self.heap.set_score(key(var), self.heap.score(key(var)) + self.increment);
            self.store.ticks += 1;
        }
    }

    fn note_use(&mut self, reason: Reason) {
        match reason {
            Reason::Clause(index) => self.store.clauses[index as usize].merit.used = self.conflicts,
            Reason::Row(index) => self.store.rows[index as usize].merit.used = self.conflicts,
            Reason::Decision | Reason::Lemma(_) => {}
        }
    }

    /// Adds a learned clause, whose first literal is free and whose second is false on the current level.
    fn assert_clause(&mut self, literals: Vec<Lit>, id: Id, glue: u32) {
        let (first, merit) = (literals[0], Merit { glue, used: self.conflicts });
        let reason = match literals.len() {
            1 => Reason::Decision,
            _ => self.store.add_clause(Clause { literals: literals.into(), id, merit }),
        };
        self.trail.assign(first, reason);
    }

    fn restart(&mut self, assumption_count: usize) {
        let count = self.restarts.0 + 1;
        self.restarts = (count, self.conflicts + ((self.patience * RESTART_UNIT) << count.trailing_zeros()));
        self.backtrack(assumption_count as u32);
        if self.conflicts >= self.reductions.1 {
            self.backtrack(0);
            self.store.reduce(std::mem::replace(&mut self.last_reduction, self.conflicts), &self.log);
            let count = self.reductions.0 + 1;
            self.reductions = (count, self.conflicts + REDUCTION_UNIT + count * REDUCTION_UNIT / 10);
        }
    }

    /// Takes out of a constraint the literals that have their value for good.
    pub fn strip(&self, accumulator: &mut Accumulator) {
        accumulator.weaken(
            |all, literal| if self.trail.is_ruled_out(!literal) { all.clone() } else { Integer::ZERO },
        );
        for (coefficient, literal) in
            accumulator.terms().filter(|term| self.trail.is_ruled_out(term.1)).collect::<Vec<_>>()
        {
            accumulator.add_clause(&[!literal], self.unit_ids[literal.var().index()], &coefficient);
        }
    }
}

fn key(var: Var) -> HeapKey {
    HeapKey(var.index() as u32)
}
