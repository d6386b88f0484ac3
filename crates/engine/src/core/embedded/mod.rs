//! A small solver for questions about a handful of clauses, cheap to fill and to clear.
//!
//! It is plain conflict-driven search that never drops a clause, so each call needs a conflict limit.
//! Callers speak in their own literals; inside, variables are numbered as they come. Every learned
//! clause follows by unit propagation from the clauses before it, so they serve as proof steps.

mod search;

use crate::support::effort::Ticks;
use crate::support::heap::Heap;
use crate::support::literal::{Lit, LitMap, Value, Var, VarMap};
use crate::support::rows::Rows;

/// The index of a clause. Those that were given come first.
type ClauseId = u32;

const NO_REASON: ClauseId = ClauseId::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Satisfiable,
    Unsatisfiable,
    /// The conflict limit was reached.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    blocker: Lit,
    clause: ClauseId,
}

#[derive(Clone, Copy, Debug)]
struct State {
    level: u32,
    reason: ClauseId,
    phase: bool,
    is_marked: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Embedded {
    /// The work since [`Self::take_ticks`].
    ticks: Ticks,
    conflicts: u64,
    /// The inner name of each of the caller's variables that is in use.
    inner: VarMap<Option<Var>>,
    outer: Vec<Var>,
    clauses: Rows<Lit>,
    given_count: usize,
    /// Whether a clause is false at the root.
    is_refuted: bool,
    /// These keep their size and their capacity when the solver is cleared.
    watches: LitMap<Vec<Watch>>,
    values: LitMap<Value>,
    states: VarMap<State>,
    trail: Vec<Lit>,
    propagated: usize,
    level_starts: Vec<usize>,
    order: Heap,
    increment: f64,
    learned: Vec<Lit>,
    marked: Vec<Var>,
}

impl Embedded {
    /// Forgets every clause. The caller's variables are now below `variable_count`.
    pub fn reset(&mut self, variable_count: usize) {
        for (index, outer) in self.outer.drain(..).enumerate() {
            self.inner[outer] = None;
            for literal in Var(index as u32).both_literals() {
                self.watches[literal].clear();
                self.values[literal] = Value::Unset;
            }
        }
        self.inner.grow(variable_count, None);
        self.clauses.clear();
        self.trail.clear();
        self.level_starts.clear();
        self.order.clear();
        (self.given_count, self.is_refuted, self.propagated, self.increment) = (0, false, 0, 1.0);
    }

    pub fn take_ticks(&mut self) -> Ticks {
        std::mem::take(&mut self.ticks)
    }

    /// The conflicts in all calls.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The variables of the clauses and assumptions so far, in order of appearance.
    pub fn variables(&self) -> &[Var] {
        &self.outer
    }

    pub fn knows(&self, var: Var) -> bool {
        self.inner[var].is_some()
    }

    /// Adds a clause with no variable twice. All clauses come before the first call of [`Self::solve`].
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        debug_assert_eq!((self.given_count, self.propagated), (self.clauses.len(), 0));
        let mut literals = std::mem::take(&mut self.learned);
        literals.clear();
        literals.extend(clause.into_iter().map(|literal| self.import(literal)));
        let id = self.store(&literals);
        match literals[..] {
            [unit] if self.values[unit] == Value::Unset => self.assign(unit, id),
            [unit] if self.values[unit] == Value::True => {}
            [] | [_] => self.is_refuted = true,
            _ => {}
        }
        self.learned = literals;
        self.given_count += 1;
        self.ticks += Ticks(2);
    }

    /// After a satisfiable call, whether the literal of one of [`Self::variables`] is true.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.inner[literal.var()]
            .is_some_and(|var| self.values[var.lit(literal.is_positive())] == Value::True)
    }

    /// Picks the sign that the next decision on each variable gets.
    pub fn set_phases(&mut self, mut phase: impl FnMut(Var) -> bool) {
        self.backtrack(0);
        self.outer.iter().zip(self.states.iter_mut()).for_each(|(&outer, state)| state.phase = phase(outer));
    }

    /// Shows `visit` the learned clauses in order, in the caller's literals.
    pub fn for_each_learned(&self, mut visit: impl FnMut(&[Lit])) {
        let mut literals = Vec::new();
        for id in self.given_count..self.clauses.len() {
            literals.clear();
            let export = |literal: &Lit| self.outer[literal.var().index()].lit(literal.is_positive());
            literals.extend(self.clauses[id].iter().map(export));
            visit(&literals);
        }
    }

    #[inline]
    fn import(&mut self, literal: Lit) -> Lit {
        self.inner[literal.var()].unwrap_or_else(|| self.admit(literal.var())).lit(literal.is_positive())
    }

    /// Variables that come first are decided first.
    fn admit(&mut self, outer: Var) -> Var {
        let var = Var(self.outer.len() as u32);
        self.outer.push(outer);
        self.inner[outer] = Some(var);
        let state = State { level: 0, reason: NO_REASON, phase: false, is_marked: false };
        if self.outer.len() > self.states.len() {
            let room = 2 * self.outer.len();
            self.states.grow(room, state);
            self.values.grow(room, Value::Unset);
            self.watches.grow(room, Vec::new());
            self.order.grow(room);
        }
        self.states[var] = state;
        self.order.set_score(var, 1.0 / self.outer.len() as f64);
        self.order.insert(var);
        var
    }

    fn store(&mut self, literals: &[Lit]) -> ClauseId {
        let clause = self.clauses.len() as ClauseId;
        self.clauses.push(literals.iter().copied());
        if let [first, second, ..] = *literals {
            self.watches[first].push(Watch { blocker: second, clause });
            self.watches[second].push(Watch { blocker: first, clause });
        }
        clause
    }
}
