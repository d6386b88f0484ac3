//! The forward pass: takes every step on trust, until unit propagation alone finds a conflict.
//!
//! A deletion is ignored if the clause does not exist, or if it is the reason of a literal that is true
//! at the root. Keeping a clause is always sound, as it stays among those that a RAT must resolve with.

use rustc_hash::FxHashMap;
use verdict_cnf::{Cnf, DenseNumbering, Fingerprint, Lit};

use crate::propagator::Propagator;
use crate::read::{Step, Steps};
use crate::store::{Clause, Literal, State, dense_literal};
use crate::{Error, Failure, Rejection};

const NONE: Clause = Clause::MAX;

/// What one step did.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Added {
        clause: Clause,
        /// Its first literal as written, before watching reordered them.
        pivot: Literal,
        /// The length of the root's trail before it.
        trail_length: u32,
    },
    Deleted(Clause),
    Ignored,
}

/// A proof up to its conflict.
pub(super) struct History {
    pub propagator: Propagator,
    pub numbering: DenseNumbering,
    /// One for each step.
    pub events: Vec<Event>,
    pub conflict: Clause,
}

pub(super) fn replay(cnf: &Cnf, steps: &mut Steps<'_>) -> Result<History, Failure> {
    let mut replay = Replay::default();
    replay.numbering.reserve_for(cnf);
    replay.latest.reserve(cnf.clauses().len());
    let mut conflict = None;
    for literals in cnf.clauses().iter() {
        let clause = replay.add(literals)?;
        conflict = conflict.or_else(|| (!replay.propagator.attach(clause)).then_some(clause));
    }
    conflict = conflict.or_else(|| replay.propagator.propagate(0));
    let (mut step, mut events) = (Step::default(), Vec::new());
    loop {
        if let Some(conflict) = conflict {
            return Ok(History {
                propagator: replay.propagator,
                numbering: replay.numbering,
                events,
                conflict,
            });
        }
        steps.read(&mut step)?;
        if step.is_deletion {
            events.push(replay.delete(&step.literals).map_or(Event::Ignored, Event::Deleted));
            continue;
        }
        if step.literals.is_empty() {
            return Err(Rejection::NoConflict { step: steps.count() }.into());
        }
        let (start, clause) = (replay.propagator.trail.len(), replay.add(&step.literals)?);
        events.push(Event::Added { clause, pivot: replay.literals[0], trail_length: start as u32 });
        conflict =
            if replay.propagator.attach(clause) { replay.propagator.propagate(start) } else { Some(clause) };
    }
}

#[derive(Default)]
struct Replay {
    propagator: Propagator,
    numbering: DenseNumbering,
    /// The latest live clause with each hash, and for each clause by index the one before it.
    latest: FxHashMap<u32, Clause>,
    earlier: Vec<Clause>,
    /// The clause in hand, whose literals are those marked with the current stamp.
    literals: Vec<Literal>,
    stamps: Vec<u64>,
    stamp: u64,
}

impl Replay {
    /// Takes a clause in hand without its repeated literals, and gives a hash that ignores their order.
    fn take_in_hand(&mut self, clause: &[Lit]) -> u32 {
        self.stamp += 1;
        self.literals.clear();
        let mut fingerprint = Fingerprint::default();
        for &literal in clause {
            let dense = dense_literal(&mut self.numbering, literal);
            if dense as usize >= self.stamps.len() {
                self.stamps.extend([0; 2]);
            }
            if std::mem::replace(&mut self.stamps[dense as usize], self.stamp) != self.stamp {
                self.literals.push(dense);
                fingerprint = fingerprint.with(literal);
            }
        }
        self.propagator.grow(self.stamps.len() / 2);
        (fingerprint.finish() >> 31) as u32
    }

    fn add(&mut self, literals: &[Lit]) -> Result<Clause, Error> {
        let hash = self.take_in_hand(literals);
        let clause = self.propagator.store.push(&self.literals)?;
        self.earlier.push(self.latest.insert(hash, clause).unwrap_or(NONE));
        Ok(clause)
    }

    fn delete(&mut self, literals: &[Lit]) -> Option<Clause> {
        let hash = self.take_in_hand(literals);
        let store = &self.propagator.store;
        let (mut clause, mut later) = (*self.latest.get(&hash)?, None);
        loop {
            let (literals, index) = (store.literals(clause), store.index(clause) as usize);
            let is_in_hand = |&literal: &Literal| self.stamps[literal as usize] == self.stamp;
            let earlier = self.earlier[index];
            if literals.len() == self.literals.len()
                && literals.iter().all(is_in_hand)
                && !self.propagator.is_reason(clause)
            {
                match (later, earlier) {
                    (Some(later), _) => self.earlier[later] = earlier,
                    (None, NONE) => _ = self.latest.remove(&hash),
                    (None, _) => _ = self.latest.insert(hash, earlier),
                }
                self.propagator.store.set(clause, State::Deleted);
                return Some(clause);
            }
            (clause, later) = (Some(earlier).filter(|&earlier| earlier != NONE)?, Some(index));
        }
    }
}
