//! The backward pass: undoes the steps, last first, and checks each lemma that the refutation uses.
//!
//! Checking a lemma adds the clauses behind its conflict to the core. A literal that is true at the
//! root counts as a unit lemma of its own, derived where it was first propagated, so its reasons are
//! visited once and not for every use. What is verified is the proof cut down to the core, with each
//! clause deleted after its last use; so a RAT has only the core's clauses to resolve with.

use super::forward::Event;
use super::trimmed::{Hint, Lemma, Trace};
use crate::propagator::{ASSUMED, Propagator};
use crate::store::{Clause, Literal, State};

pub(super) struct Checker {
    pub propagator: Propagator,
    pub trace: Option<Trace>,
    /// By variable: whether the refutation uses its value at the root.
    is_needed: Vec<bool>,
    is_seen: Vec<bool>,
    /// The root's literals that the current conflict depends on, or that it assumes.
    seen_units: Vec<Literal>,
    /// The core's clauses by literal. They are listed only once a lemma turns out not to be implied.
    occurrences: Option<Vec<Vec<Clause>>>,
    assumed: Vec<Literal>,
}

impl Checker {
    pub fn new(propagator: Propagator, trace: Option<Trace>) -> Self {
        let flags = vec![false; propagator.reasons.len()];
        Self {
            propagator,
            trace,
            is_needed: flags.clone(),
            is_seen: flags,
            seen_units: Vec::new(),
            occurrences: None,
            assumed: Vec::new(),
        }
    }

    /// Returns the position of an event whose lemma does not hold, if there is one.
    pub fn first_fault(&mut self, events: &[Event], conflict: Clause) -> Option<usize> {
        self.justify_at_root(Lemma::Empty, conflict, None);
        for (position, &event) in events.iter().enumerate().rev() {
            match event {
                Event::Ignored => {}
                Event::Deleted(clause) => {
                    self.propagator.store.set(clause, State::Plain);
                    self.propagator.attach(clause);
                }
                Event::Added { clause, pivot, trail_length } => {
                    self.retract_root(trail_length as usize);
                    self.propagator.horizon = clause;
                    if position + 1 == events.len() {
                        self.watch_afresh();
                    }
                    if self.propagator.store.is(clause, State::Core) && !self.verify(clause, pivot) {
                        return Some(position);
                    }
                }
            }
        }
        self.retract_root(0);
        None
    }

    /// The forward pass has left the watches in the middle of a conflict, and full of deleted clauses.
    fn watch_afresh(&mut self) {
        let store = &self.propagator.store;
        let live: Vec<Clause> = store
            .between(0, self.propagator.horizon)
            .filter(|&clause| !store.is(clause, State::Deleted))
            .collect();
        self.propagator.unwatch_all();
        live.into_iter().for_each(|clause| _ = self.propagator.attach(clause));
    }

    /// Shortens the root's trail, and justifies each needed literal that leaves it.
    fn retract_root(&mut self, length: usize) {
        for position in (length..self.propagator.trail.len()).rev() {
            let literal = self.propagator.trail[position];
            if self.is_needed[literal as usize / 2] {
                self.justify_at_root(
                    Lemma::Unit(literal),
                    self.propagator.reasons[literal as usize / 2].0,
                    Some(literal),
                );
            }
        }
        self.propagator.undo_to(length);
    }

    /// Records a lemma that follows from one clause, whose literals but `implied` are false at the root.
    fn justify_at_root(&mut self, lemma: Lemma, clause: Clause, implied: Option<Literal>) {
        self.use_clause(clause);
        for index in 0..self.propagator.store.literals(clause).len() {
            let literal = self.propagator.store.literals(clause)[index];
            if Some(literal) != implied {
                self.use_unit(literal ^ 1);
            }
        }
        self.conclude(lemma);
    }

    fn verify(&mut self, clause: Clause, pivot: Literal) -> bool {
        self.propagator.store.literals(clause).clone_into(&mut self.assumed);
        let holds = self.refute_assumed() || self.propagator.value(pivot) >= 0 && self.is_rat(pivot);
        self.conclude(Lemma::Clause(clause, pivot));
        holds
    }

    /// Checks the resolvent of the assumed lemma with each core clause, also those that join meanwhile.
    fn is_rat(&mut self, pivot: Literal) -> bool {
        let (length, opposite) = (self.assumed.len(), pivot ^ 1);
        for index in 0.. {
            let Some(&other) = self.occurrences()[opposite as usize].get(index) else { break };
            if other < self.propagator.horizon {
                self.assumed.truncate(length);
                self.assumed.extend(
                    self.propagator.store.literals(other).iter().filter(|&&literal| literal != opposite),
                );
                if !self.refute_assumed() {
                    return false;
                }
                self.hint(Hint::Resolvent(self.propagator.store.index(other)));
            }
        }
        true
    }

    fn occurrences(&mut self) -> &[Vec<Clause>] {
        let Propagator { store, horizon, reasons, .. } = &self.propagator;
        self.occurrences.get_or_insert_with(|| {
            let mut lists = vec![Vec::new(); 2 * reasons.len()];
            for clause in store.between(0, *horizon).filter(|&clause| store.is(clause, State::Core)) {
                store.literals(clause).iter().for_each(|&literal| lists[literal as usize].push(clause));
            }
            lists
        })
    }

    /// Whether making the assumed literals false leads to a conflict. If so, its causes are used.
    fn refute_assumed(&mut self) -> bool {
        let root_length = self.propagator.trail.len();
        if let Some(&unit) = self.assumed.iter().find(|&&literal| self.propagator.value(literal) > 0) {
            self.use_unit(unit);
            return true;
        }
        let mut is_tautology = false;
        for &literal in &self.assumed {
            match self.propagator.value(literal) {
                0 => self.propagator.assign(literal ^ 1, ASSUMED),
                value => is_tautology |= value > 0,
            }
        }
        let conflict = if is_tautology { None } else { self.propagator.propagate(root_length) };
        conflict.into_iter().for_each(|conflict| self.analyze(conflict, root_length));
        self.propagator.undo_to(root_length);
        is_tautology || conflict.is_some()
    }

    /// Uses the conflict, the reasons behind it from the latest on, and then the root's literals.
    fn analyze(&mut self, conflict: Clause, root_length: usize) {
        // What is assumed needs no justification, even where the root has it too.
        self.assumed.iter().for_each(|&literal| self.is_seen[literal as usize / 2] = true);
        let (mut clause, mut position, mut open) = (conflict, self.propagator.trail.len(), 0);
        loop {
            self.use_clause(clause);
            for &literal in self.propagator.store.literals(clause) {
                if !std::mem::replace(&mut self.is_seen[literal as usize / 2], true) {
                    if (self.propagator.reasons[literal as usize / 2].1 as usize) < root_length {
                        self.seen_units.push(literal ^ 1);
                    } else {
                        open += 1;
                    }
                }
            }
            if open == 0 {
                break;
            }
            open -= 1;
            let earlier = &self.propagator.trail[..position];
            position = earlier
                .iter()
                .rposition(|&literal| self.is_seen[literal as usize / 2])
                .expect("a cause is open");
            clause = self.propagator.reasons[earlier[position] as usize / 2].0;
        }
        while let Some(unit) = self.seen_units.pop() {
            self.is_seen[unit as usize / 2] = false;
            self.use_unit(unit);
        }
        let visited = self.propagator.trail[position..].iter().chain(&self.assumed);
        visited.for_each(|&literal| self.is_seen[literal as usize / 2] = false);
    }

    /// Uses a literal that is true at the root.
    fn use_unit(&mut self, literal: Literal) {
        let reason = self.propagator.reasons[literal as usize / 2].0;
        if self.propagator.store.literals(reason).len() == 1 {
            return self.use_clause(reason);
        }
        self.is_needed[literal as usize / 2] = true;
        self.hint(Hint::Unit(literal / 2));
    }

    #[inline]
    fn use_clause(&mut self, clause: Clause) {
        self.hint(Hint::Clause(self.propagator.store.index(clause)));
        if !self.propagator.store.is(clause, State::Core) {
            self.propagator.store.set(clause, State::Core);
            self.propagator.watch(clause);
            if let Some(lists) = &mut self.occurrences {
                self.propagator
                    .store
                    .literals(clause)
                    .iter()
                    .for_each(|&literal| lists[literal as usize].push(clause));
            }
        }
    }

    #[inline]
    fn hint(&mut self, hint: Hint) {
        self.trace.iter_mut().for_each(|trace| trace.hint(hint));
    }

    fn conclude(&mut self, lemma: Lemma) {
        self.trace.iter_mut().for_each(|trace| trace.conclude(lemma));
    }
}
