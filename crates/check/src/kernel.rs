//! The kernel. With the DIMACS reader, this file is all that a verified refutation rests on.
//!
//! The invariant: if the input is satisfiable, so are the clauses held here. A deletion keeps that. A clause is added
//! only if it is
//! - *implied*: with its literals false, each hint in turn is a unit, until one is false; or
//! - *redundant*: its witness makes it true, and turns all else into something that is implied while the clause is
//!   false. The witness then repairs any model that the clause would exclude.
//!
//! The empty clause has no witness, so once it is added the input is unsatisfiable. See Cruz-Filipe and others,
//! "Efficient certified RAT verification", 2017, and Codel, Avigad and Heule, "Verified substitution redundancy
//! checking", 2024.

use rustc_hash::{FxHashMap, FxHashSet};
use verdict_cnf::{Cnf, DenseNumbering, Lemma, Lit};

use crate::Rejection;

/// Twice the variable's dense index, plus one if negated. So `literal ^ 1` is its negation.
type Literal = u32;

/// A hint as it was given, and the clause that it names.
type Hint<'a> = (i64, Option<&'a [Literal]>);

/// A variable of no clause, which is pinned. A witness that assigns a literal maps it to this.
const TRUE: Literal = 0;

#[derive(Default)]
pub(crate) struct Kernel {
    numbering: DenseNumbering,
    /// No clause holds a literal twice.
    clauses: FxHashMap<u64, Box<[Literal]>>,
    /// In how many clauses each literal stands.
    occurrences: Vec<usize>,
    assignment: Assignment,
    /// So many literals of the assignment outlast a step.
    pinned: usize,
    /// The unit clauses that say so, which cannot be deleted.
    pins: FxHashSet<u64>,
    /// What the witness puts in each literal's place. Between steps, that is the literal.
    images: Vec<Literal>,
    is_refuted: bool,
    /// The number of the step, for rejections.
    pub step: u64,
}

/// The false literals.
#[derive(Default)]
struct Assignment {
    is_false: Vec<bool>,
    order: Vec<Literal>,
}

impl Assignment {
    fn is_true(&self, literal: Literal) -> bool {
        self.is_false[literal as usize ^ 1]
    }

    /// Makes a literal false. Returns true, as a conflict, if it is true already.
    fn falsify(&mut self, literal: Literal) -> bool {
        if !std::mem::replace(&mut self.is_false[literal as usize], true) {
            self.order.push(literal);
        }
        self.is_true(literal)
    }

    fn undo_to(&mut self, length: usize) {
        self.order.drain(length..).for_each(|literal| self.is_false[literal as usize] = false);
    }

    /// Makes the one open literal of each hinted clause true. Returns whether one is false.
    fn follow(&mut self, hints: &[Hint<'_>], step: u64) -> Result<bool, Rejection> {
        for &(hint, clause) in hints {
            let (hint, mut open_count, mut open) = (hint.unsigned_abs(), 0, 0);
            let Some(clause) = clause else { return Err(Rejection::UnknownHint { step, hint }) };
            for &literal in clause {
                let is_open = !self.is_false[literal as usize];
                open_count += usize::from(is_open);
                open = std::hint::select_unpredictable(is_open, literal, open);
            }
            match open_count {
                0 => return Ok(true),
                1 => _ = self.falsify(open ^ 1),
                _ => return Err(Rejection::UselessHint { step, hint }),
            }
        }
        Ok(false)
    }
}

impl Kernel {
    /// Holds the input's clauses, under the numbers that the caller picks.
    pub fn new(cnf: &Cnf, ids: impl Iterator<Item = u64>) -> Self {
        let mut kernel = Self::default();
        kernel.numbering.reserve_for(cnf);
        kernel.clauses.reserve(cnf.clauses().len());
        kernel.translate(&[]);
        kernel.assignment.falsify(TRUE ^ 1);
        kernel.pinned = 1;
        for (clause, id) in cnf.clauses().iter().zip(ids) {
            let clause = kernel.translate(clause);
            kernel.delete(id);
            kernel.insert(id, clause);
        }
        kernel
    }

    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// The hints are those of the implication, and then a *group* for each clause that the witness may make false: its
    /// number, negated, and hints of its own.
    pub fn add(&mut self, id: u64, lemma: Lemma<'_>, hints: &[i64]) -> Result<(), Rejection> {
        if self.clauses.contains_key(&id) {
            return Err(Rejection::NumberTaken { step: self.step, id });
        }
        let clause = self.translate(lemma.clause);
        self.assignment.undo_to(self.pinned);
        let (shared, groups) = hints.split_at(hints.iter().position(|&hint| hint < 0).unwrap_or(hints.len()));
        if !clause.iter().any(|&literal| self.assignment.falsify(literal))
            && !self.assignment.follow(&look_up(&self.clauses, shared), self.step)?
        {
            let moved = self.take_witness(lemma).ok_or(Rejection::HintsFallShort { step: self.step })?;
            let checked = self.check_witness(&moved, groups);
            moved.into_iter().for_each(|literal| self.images[literal as usize] = literal);
            checked?;
        }
        self.insert(id, clause);
        Ok(())
    }

    pub fn delete(&mut self, id: u64) {
        if !self.pins.contains(&id) {
            self.clauses
                .remove(&id)
                .iter()
                .flatten()
                .for_each(|&literal| self.occurrences[literal as usize] -= 1);
        }
    }

    /// Makes the literal of a unit clause true for good, so that it needs no hint.
    pub fn pin(&mut self, id: u64) {
        if let Some(&[unit]) = self.clauses.get(&id).map(AsRef::as_ref) {
            self.assignment.undo_to(self.pinned);
            self.is_refuted |= self.assignment.falsify(unit ^ 1);
            self.pinned = self.assignment.order.len();
            self.pins.insert(id);
        }
    }

    fn translate(&mut self, literals: &[Lit]) -> Vec<Literal> {
        let translate = |literal: &Lit| {
            2 + 2 * self.numbering.insert(literal.var()) as u32 + u32::from(!literal.is_positive())
        };
        let (translated, count) =
            (literals.iter().map(translate).collect(), 2 + 2 * self.numbering.variables().len());
        self.occurrences.resize(count, 0);
        self.assignment.is_false.resize(count, false);
        self.images.extend(self.images.len() as Literal..count as Literal);
        translated
    }

    fn insert(&mut self, id: u64, mut clause: Vec<Literal>) {
        clause.sort_unstable();
        clause.dedup();
        clause.iter().for_each(|&literal| self.occurrences[literal as usize] += 1);
        self.is_refuted |= clause.is_empty();
        self.clauses.insert(id, clause.into());
    }

    /// Sets the images, and gives the literals that have one. The first literal goes last, so it ends up true.
    fn take_witness(&mut self, lemma: Lemma<'_>) -> Option<Vec<Literal>> {
        let first = lemma.clause.get(..1)?;
        let mut pairs = self.translate(lemma.substitution.as_flattened());
        pairs.extend(
            self.translate(&[lemma.assignment, first].concat()).into_iter().flat_map(|it| [it, TRUE]),
        );
        let mut moved = Vec::new();
        for &[literal, image] in pairs.as_chunks().0 {
            (self.images[literal as usize], self.images[literal as usize ^ 1]) = (image, image ^ 1);
            moved.extend([literal, literal ^ 1]);
        }
        moved.sort_unstable();
        moved.dedup();
        Some(moved)
    }

    fn check_witness(&mut self, moved: &[Literal], groups: &[i64]) -> Result<(), Rejection> {
        let (step, assumed) = (self.step, self.assignment.order.len());
        // Counting the occurrences shows that the groups have missed no clause.
        let at_risk = moved.iter().filter(|&&literal| is_at_risk(&self.images, literal));
        let mut missing: usize = at_risk.map(|&literal| self.occurrences[literal as usize]).sum();
        let mut covered = FxHashSet::with_capacity_and_hasher(groups.len(), Default::default());
        for group in look_up(&self.clauses, groups).chunk_by(|_, next| next.0 > 0) {
            let id = group[0].0.unsigned_abs();
            let other = group[0].1.ok_or(Rejection::UnknownHint { step, hint: id })?;
            let risks = other.iter().filter(|&&literal| is_at_risk(&self.images, literal)).count();
            if risks > 0 {
                let mut image = other.iter().map(|&literal| self.images[literal as usize]);
                if !image.any(|literal| self.assignment.falsify(literal))
                    && !self.assignment.follow(&group[1..], step)?
                {
                    return Err(Rejection::UncoveredResolvent { step, id });
                }
                self.assignment.undo_to(assumed);
                missing -= if covered.insert(id) { risks } else { 0 };
            }
        }
        // A clause whose image has a true literal already needs no group.
        let uncovered = self.clauses.iter().take_while(|_| missing > 0).filter(|&(id, other)| {
            other.iter().any(|&literal| is_at_risk(&self.images, literal))
                && !covered.contains(id)
                && !other.iter().any(|&literal| self.assignment.is_true(self.images[literal as usize]))
        });
        uncovered
            .map(|(&id, _)| id)
            .min()
            .map_or(Ok(()), |id| Err(Rejection::UncoveredResolvent { step, id }))
    }
}

/// Whether the witness may make the literal false in a model where it is true.
fn is_at_risk(images: &[Literal], literal: Literal) -> bool {
    ![literal, TRUE].contains(&images[literal as usize])
}

/// Doing this apart from any use lets the cache misses overlap.
fn look_up<'a>(clauses: &'a FxHashMap<u64, Box<[Literal]>>, hints: &[i64]) -> Vec<Hint<'a>> {
    hints.iter().map(|&hint| (hint, clauses.get(&hint.unsigned_abs()).map(AsRef::as_ref))).collect()
}
