//! Unit propagation that prefers the clauses which the refutation already uses.
//!
//! Core and other clauses have separate watch lists. The core is propagated to the end before any other
//! clause is looked at, and again after each unit that one gives. That keeps the core, and so the
//! number of lemmas to check, small. Watches are never searched for: those of a clause that has been
//! deleted, has joined the core or is not added yet are dropped when they are met.

use crate::store::{Clause, Literal, SEARCH, STATE, State, Store};

/// The reason of a literal that is assumed.
pub(crate) const ASSUMED: Clause = Clause::MAX;
const BINARY: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause: while it is true, the clause need not be opened.
    blocker: Literal,
    /// With the top bit set if the clause has two literals.
    clause: u32,
}

enum Scan {
    Finished,
    Unit,
    Conflict(Clause),
}

pub(crate) struct Propagator {
    pub store: Store,
    /// The true literals, in order.
    pub trail: Vec<Literal>,
    /// By variable: the clause that made it true, and its place on the trail.
    pub reasons: Vec<(Clause, u32)>,
    /// Clauses from here on have not been added yet.
    pub horizon: Clause,
    /// By literal: 1 if true, -1 if false.
    values: Vec<i8>,
    /// The watches of the other clauses, then those of the core.
    watches: [Vec<Vec<Watch>>; 2],
}

impl Default for Propagator {
    fn default() -> Self {
        Self {
            store: Store::default(),
            trail: Vec::new(),
            reasons: Vec::new(),
            horizon: BINARY,
            values: Vec::new(),
            watches: Default::default(),
        }
    }
}

impl Propagator {
    pub fn grow(&mut self, variable_count: usize) {
        if variable_count > self.reasons.len() {
            self.reasons.resize(variable_count, (ASSUMED, 0));
            self.values.resize(2 * variable_count, 0);
            self.watches.iter_mut().for_each(|lists| lists.resize(2 * variable_count, Vec::new()));
        }
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> i8 {
        self.values[literal as usize]
    }

    #[inline]
    pub fn assign(&mut self, literal: Literal, reason: Clause) {
        self.values[literal as usize] = 1;
        self.values[literal as usize ^ 1] = -1;
        self.reasons[literal as usize / 2] = (reason, self.trail.len() as u32);
        self.trail.push(literal);
    }

    pub fn undo_to(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.values[literal as usize] = 0;
            self.values[literal as usize ^ 1] = 0;
        }
    }

    /// Whether a literal is true because of this clause.
    pub fn is_reason(&self, clause: Clause) -> bool {
        let is_implied =
            |&literal: &Literal| self.value(literal) > 0 && self.reasons[literal as usize / 2].0 == clause;
        self.store.literals(clause).iter().take(2).any(is_implied)
    }

    /// Watches a clause by literals that are not false or, failing that, were the last to become so.
    /// These stay right for every shorter trail on which the clause was propagated. Assigns the clause
    /// if it is a unit, and returns false if it is false.
    pub fn attach(&mut self, clause: Clause) -> bool {
        let literals = self.store.open(clause).1;
        let lateness = |literal: Literal| {
            if self.values[literal as usize] < 0 { self.reasons[literal as usize / 2].1 } else { u32::MAX }
        };
        for slot in 0..literals.len().min(2) {
            if lateness(literals[slot]) != u32::MAX {
                let best =
                    (slot..literals.len()).max_by_key(|&index| lateness(literals[index])).unwrap_or(slot);
                literals.swap(slot, best);
            }
        }
        let [first, second] = [0, 1].map(|slot| literals.get(slot).copied());
        let Some(first) = first.filter(|&first| self.value(first) >= 0) else { return false };
        if self.value(first) == 0 && second.is_none_or(|second| self.value(second) < 0) {
            self.assign(first, clause);
        }
        self.watch(clause);
        true
    }

    /// Watches a clause by its first two literals, in the lists that its state calls for.
    pub fn watch(&mut self, clause: Clause) {
        if let [first, second, ref rest @ ..] = *self.store.literals(clause) {
            let lists = &mut self.watches[usize::from(self.store.is(clause, State::Core))];
            let clause = if rest.is_empty() { clause | BINARY } else { clause };
            lists[first as usize].push(Watch { blocker: second, clause });
            lists[second as usize].push(Watch { blocker: first, clause });
        }
    }

    pub fn unwatch_all(&mut self) {
        self.watches.iter_mut().flatten().for_each(Vec::clear);
    }

    /// Propagates the trail from `start` on, and returns a clause that becomes false.
    pub fn propagate(&mut self, start: usize) -> Option<Clause> {
        let (mut core_head, mut head, mut position) = (start, start, 0);
        loop {
            while let Some(&literal) = self.trail.get(core_head) {
                if let Scan::Conflict(clause) = self.scan::<true>(literal ^ 1, &mut 0) {
                    return Some(clause);
                }
                core_head += 1;
            }
            loop {
                match self.scan::<false>(*self.trail.get(head)? ^ 1, &mut position) {
                    Scan::Conflict(clause) => return Some(clause),
                    Scan::Unit => break,
                    Scan::Finished => (head, position) = (head + 1, 0),
                }
            }
        }
    }

    /// Visits the watches of a false literal from `position` on. Outside the core it stops at a unit.
    #[inline(always)]
    fn scan<const CORE: bool>(&mut self, falsified: Literal, position: &mut usize) -> Scan {
        let mut list = std::mem::take(&mut self.watches[usize::from(CORE)][falsified as usize]);
        let mut next = *position;
        let ending = loop {
            let values = self.values.as_slice();
            let Some(skipped) = list[next..].iter().position(|watch| values[watch.blocker as usize] <= 0)
            else {
                break Scan::Finished;
            };
            next += skipped;
            let watch = list[next];
            let clause = watch.clause & !BINARY;
            if clause >= self.horizon {
                list.swap_remove(next);
                continue;
            }
            let mut other = watch.blocker;
            if !CORE || watch.clause == clause {
                let (header, literals) = self.store.open(clause);
                if !CORE && header[STATE] != State::Plain as u32 {
                    list.swap_remove(next);
                    continue;
                }
                other = literals[0] ^ literals[1] ^ falsified;
                if values[other as usize] > 0 {
                    list[next].blocker = other;
                    next += 1;
                    continue;
                }
                let is_open = |&literal: &Literal| values[literal as usize] >= 0;
                let middle = header[SEARCH] as usize;
                let found = literals[middle..].iter().position(is_open).map(|offset| middle + offset);
                if let Some(found) =
                    found.or_else(|| literals[2..middle].iter().position(is_open).map(|offset| 2 + offset))
                {
                    let replacement = std::mem::replace(&mut literals[found], falsified);
                    (literals[0], literals[1], header[SEARCH]) = (other, replacement, found as u32);
                    self.watches[usize::from(CORE)][replacement as usize]
                        .push(Watch { blocker: other, clause });
                    list.swap_remove(next);
                    continue;
                }
            }
            if values[other as usize] < 0 {
                break Scan::Conflict(clause);
            }
            self.assign(other, clause);
            next += 1;
            if !CORE {
                break Scan::Unit;
            }
        };
        *position = next;
        self.watches[usize::from(CORE)][falsified as usize] = list;
        ending
    }
}
