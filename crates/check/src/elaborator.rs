//! Finds the hints that the kernel needs, by unit propagation. Nothing here has to be trusted.
//!
//! It holds the same clauses as the kernel, each once, and counts their instances. The root's literals are pinned in the
//! kernel, so they need no hint. Clauses are listed by their literals only when a witness calls for that.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use verdict_cnf::{Cnf, DenseNumbering, Fingerprint, Lemma, Lit};

use crate::Error;
use crate::propagator::{ASSUMED, Propagator};
use crate::store::{Clause, HEADER, Literal, State, Store, dense_literal, user_literal};

/// The store is copied once its deleted clauses outweigh the others by this many words.
const SPARE_WORDS: usize = if cfg!(debug_assertions) { 1 << 6 } else { 1 << 18 };

/// What a witness puts in a literal's place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Image {
    Constant(bool),
    Literal(Literal),
}

#[derive(Default)]
pub(crate) struct Elaborator {
    propagator: Propagator,
    numbering: DenseNumbering,
    /// By fingerprint, each clause and its instances.
    clauses: FxHashMap<u64, (Clause, u32)>,
    /// The fingerprints, by index in the store.
    ids: Vec<u64>,
    deleted_words: usize,
    /// By literal, the clauses before the offset `listed`. Deleted ones linger.
    occurrences: Vec<Vec<Clause>>,
    listed: Clause,
    /// How much of the root's trail has been handed over, and a clause that is false there.
    pinned: usize,
    conflict: Option<Clause>,
    /// Clauses that were dropped for being true at the root, and that the kernel still has.
    satisfied: Vec<u64>,
    in_hand: Vec<Literal>,
    /// By literal. Between uses, none is marked and none has an image.
    is_marked: Vec<bool>,
    images: Vec<Option<Image>>,
}

impl Elaborator {
    pub fn new(cnf: &Cnf) -> Self {
        let mut elaborator = Self::default();
        elaborator.numbering.reserve_for(cnf);
        elaborator.clauses.reserve(cnf.clauses().len());
        elaborator
    }

    /// Takes a clause in hand without its repeated literals, and gives its fingerprint.
    pub fn take_in_hand(&mut self, clause: &[Lit]) -> u64 {
        self.in_hand.clear();
        let mut fingerprint = Fingerprint::default();
        for &literal in clause {
            let dense = self.translate(literal);
            if !std::mem::replace(&mut self.is_marked[dense as usize], true) {
                self.in_hand.push(dense);
                fingerprint = fingerprint.with(literal);
            }
        }
        self.in_hand.iter().for_each(|&literal| self.is_marked[literal as usize] = false);
        fingerprint.finish()
    }

    /// Counts another instance of the clause, if it has one.
    pub fn repeat(&mut self, id: u64) -> bool {
        self.clauses.get_mut(&id).map(|(_, instances)| *instances = instances.saturating_add(1)).is_some()
    }

    /// Adds the clause in hand.
    pub fn insert(&mut self, id: u64) -> Result<(), Error> {
        if 2 * self.deleted_words > self.propagator.store.end() as usize + SPARE_WORDS + self.is_marked.len()
            && self.pinned == self.propagator.trail.len()
        {
            self.collect()?;
        }
        let clause = self.propagator.store.push(&self.in_hand)?;
        self.ids.push(id);
        self.clauses.insert(id, (clause, 1));
        if !self.propagator.attach(clause) {
            self.conflict.get_or_insert(clause);
        }
        Ok(())
    }

    /// Deletes an instance, and tells whether that was the last.
    pub fn remove(&mut self, id: u64) -> bool {
        let Entry::Occupied(mut entry) = self.clauses.entry(id) else { return false };
        entry.get_mut().1 -= 1;
        entry.get().1 == 0 && {
            let (clause, _) = entry.remove();
            self.discard(clause);
            true
        }
    }

    /// The root's new literals, and then no literal if a clause is false. Each comes between its number and its one hint.
    pub fn propagate_root(&mut self) -> Vec<(u64, Option<Lit>, i64)> {
        let conflict = self.conflict.take().or_else(|| self.propagator.propagate(self.pinned));
        let start = std::mem::replace(&mut self.pinned, self.propagator.trail.len());
        let units =
            self.propagator.trail[start..].iter().map(|&unit| (Some(self.export(unit)), self.reason(unit)));
        let steps = (start..).zip(units.chain(conflict.map(|clause| (None, clause))));
        steps.map(|(position, (unit, reason))| (unit_id(position), unit, self.hint(reason))).collect()
    }

    pub fn take_satisfied(&mut self) -> impl Iterator<Item = u64> {
        self.satisfied.drain(..)
    }

    /// Appends hints for the clause in hand, and tells whether it is implied, or redundant by the witness.
    pub fn justify(&mut self, witness: Option<Lemma<'_>>, hints: &mut Vec<i64>) -> bool {
        let clause = std::mem::take(&mut self.in_hand);
        let holds = self.refute(&clause, hints)
            || witness.filter(|_| !clause.is_empty()).is_some_and(|lemma| self.justify_witness(lemma, hints));
        self.propagator.undo_to(self.pinned);
        self.in_hand = clause;
        holds
    }

    /// Makes the literals false and propagates. On a conflict it appends the hints, apart from what was assigned before.
    fn refute(&mut self, clause: &[Literal], hints: &mut Vec<i64>) -> bool {
        let start = self.propagator.trail.len();
        for &literal in clause {
            match self.propagator.value(literal) {
                0 => self.propagator.assign(literal ^ 1, ASSUMED),
                1 => return true,
                _ => {}
            }
        }
        let Some(conflict) = self.propagator.propagate(start) else { return false };
        let (first_hint, mut used, mut position) = (hints.len(), conflict, self.propagator.trail.len());
        loop {
            hints.push(self.hint(used));
            self.propagator.store.literals(used).iter().for_each(|&it| {
                let (reason, place) = self.propagator.reasons[it as usize / 2];
                self.is_marked[it as usize ^ 1] |=
                    (start..position).contains(&(place as usize)) && reason != ASSUMED;
            });
            let earlier = &self.propagator.trail[start..position];
            let Some(offset) =
                earlier.iter().rposition(|&it| std::mem::take(&mut self.is_marked[it as usize]))
            else {
                hints[first_hint..].reverse();
                return true;
            };
            (used, position) = (self.reason(earlier[offset]), start + offset);
        }
    }

    /// The clause in hand is false, and that has been propagated.
    fn justify_witness(&mut self, lemma: Lemma<'_>, hints: &mut Vec<i64>) -> bool {
        let reasons = self.propagator.trail[self.pinned..].iter().map(|&literal| self.reason(literal));
        hints.extend(reasons.filter(|&reason| reason != ASSUMED).map(|reason| self.hint(reason)));
        let moved = self.take_witness(lemma);
        let (assumed, mut image) = (self.propagator.trail.len(), Vec::new());
        let mut justify = |this: &mut Self, id: i64, clause: Result<Clause, Literal>| {
            hints.push(-id);
            let literals =
                clause.as_ref().map_or_else(std::slice::from_ref, |&it| this.propagator.store.literals(it));
            if !this.substitute(literals, &mut image) {
                return true;
            }
            let id = Fingerprint::of(image.iter().map(|&literal| this.export(literal)));
            if this.clauses.contains_key(&id) {
                hints.push(id as i64);
                return true;
            }
            let holds = this.refute(&image, hints);
            this.propagator.undo_to(assumed);
            holds
        };
        let holds = self
            .clauses_at_risk(&moved)
            .into_iter()
            .all(|clause| justify(self, self.hint(clause), Ok(clause)))
            && moved.iter().all(|&unit| {
                let position = self.propagator.reasons[unit as usize / 2].1 as usize;
                !self.is_pinned(unit) || justify(self, unit_id(position) as i64, Err(unit))
            });
        moved.into_iter().for_each(|literal| self.images[literal as usize] = None);
        holds
    }

    /// Sets the images, and gives the literals that have one.
    fn take_witness(&mut self, lemma: Lemma<'_>) -> Vec<Literal> {
        let pairs = lemma.substitution.iter().map(|&[literal, image]| (literal, Some(image)));
        let assigned = lemma.assignment.iter().chain(&lemma.clause[..1]).map(|&literal| (literal, None));
        let mut moved = Vec::new();
        for (literal, image) in pairs.chain(assigned) {
            let (literal, image) = (self.translate(literal), image.map(|image| self.translate(image)));
            self.images.resize(self.is_marked.len(), None);
            for sign in 0..2 {
                let image = image.map_or(Image::Constant(sign == 0), |image| Image::Literal(image ^ sign));
                moved.extend(
                    self.images[(literal ^ sign) as usize].replace(image).is_none().then_some(literal ^ sign),
                );
            }
        }
        moved
    }

    /// The clauses with a literal that the witness may make false. Those that are true at the root are dropped instead.
    fn clauses_at_risk(&mut self, moved: &[Literal]) -> Vec<Clause> {
        let store = &self.propagator.store;
        self.occurrences.resize(self.is_marked.len(), Vec::new());
        for clause in
            store.between(self.listed, store.end()).filter(|&clause| !store.is(clause, State::Deleted))
        {
            store
                .literals(clause)
                .iter()
                .for_each(|&literal| self.occurrences[literal as usize].push(clause));
        }
        self.listed = store.end();
        let mut at_risk = Vec::new();
        for &literal in moved {
            if self.images[literal as usize] == Some(Image::Constant(true)) {
                continue;
            }
            let mut list = std::mem::take(&mut self.occurrences[literal as usize]);
            list.retain(|&clause| {
                let literals = self.propagator.store.literals(clause);
                if self.propagator.store.is(clause, State::Deleted) {
                    return false;
                } else if literals.iter().any(|&other| self.is_pinned(other)) {
                    let id = self.hint(clause) as u64;
                    self.clauses.remove(&id);
                    self.satisfied.push(id);
                    self.discard(clause);
                    return false;
                }
                // The literals whose lists have been read are marked.
                at_risk
                    .extend(literals.iter().all(|&other| !self.is_marked[other as usize]).then_some(clause));
                true
            });
            (self.occurrences[literal as usize], self.is_marked[literal as usize]) = (list, true);
        }
        moved.iter().for_each(|&literal| self.is_marked[literal as usize] = false);
        at_risk
    }

    /// Puts the clause's image in `image`. Returns false if that is true already.
    fn substitute(&self, clause: &[Literal], image: &mut Vec<Literal>) -> bool {
        image.clear();
        clause.iter().all(|&literal| match self.images[literal as usize].unwrap_or(Image::Literal(literal)) {
            Image::Constant(value) => !value,
            Image::Literal(literal) => {
                image.push(literal);
                self.propagator.value(literal) <= 0
            }
        })
    }

    fn discard(&mut self, clause: Clause) {
        self.deleted_words += HEADER + self.propagator.store.literals(clause).len();
        self.propagator.store.set(clause, State::Deleted);
    }

    /// Copies the clauses that have not been deleted to a new store.
    fn collect(&mut self) -> Result<(), Error> {
        let (old, ids) = (std::mem::take::<Store>(&mut self.propagator.store), std::mem::take(&mut self.ids));
        self.propagator.unwatch_all();
        for (clause, id) in old.between(0, old.end()).zip(ids).filter(|&(it, _)| !old.is(it, State::Deleted))
        {
            let copy = self.propagator.store.push(old.literals(clause))?;
            self.ids.push(id);
            self.clauses.entry(id).and_modify(|entry| entry.0 = copy);
            self.propagator.attach(copy);
        }
        self.occurrences.iter_mut().for_each(Vec::clear);
        (self.listed, self.deleted_words) = (0, 0);
        Ok(())
    }

    #[inline]
    fn translate(&mut self, literal: Lit) -> Literal {
        let dense = dense_literal(&mut self.numbering, literal);
        if dense as usize >= self.is_marked.len() {
            self.is_marked.extend([false; 2]);
            self.propagator.grow(self.is_marked.len() / 2);
        }
        dense
    }

    fn export(&self, literal: Literal) -> Lit {
        user_literal(self.numbering.variables(), literal)
    }

    fn is_pinned(&self, literal: Literal) -> bool {
        self.propagator.value(literal) > 0
            && (self.propagator.reasons[literal as usize / 2].1 as usize) < self.pinned
    }

    fn reason(&self, literal: Literal) -> Clause {
        self.propagator.reasons[literal as usize / 2].0
    }

    fn hint(&self, clause: Clause) -> i64 {
        self.ids[self.propagator.store.index(clause) as usize] as i64
    }
}

/// The number of the unit clause for this place on the root's trail. No fingerprint is even.
fn unit_id(position: usize) -> u64 {
    2 + 2 * position as u64
}
