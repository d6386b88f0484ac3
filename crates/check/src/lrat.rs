//! The LRAT kernel. With the DIMACS reader, this file is all that a verified refutation rests on.
//!
//! The invariant: if the input is satisfiable, so are the clauses held here. A deletion keeps that. A
//! clause is added only if it is
//! - *implied*: with its literals false, each hint in turn is a unit, until one is false; or
//! - a *RAT* on its first literal: for each clause that holds that literal's negation, making the
//!   other literals of both false leads to a conflict in the same way. A model that makes the new
//!   clause false then stays a model when the first literal is flipped.
//!
//! The empty clause has no first literal, so once it is added the input is unsatisfiable.

use rustc_hash::{FxHashMap, FxHashSet};
use verdict_cnf::{Cnf, DenseNumbering, Lit};

use crate::read::{Step, Steps};
use crate::{Failure, Rejection};

/// Twice the variable's dense index, plus one if negated. So `literal ^ 1` is its negation.
type Literal = u32;

/// Checks steps until one adds the empty clause. The input's clauses are numbered from one.
pub(crate) fn check(cnf: &Cnf, steps: &mut Steps<'_>) -> Result<(), Failure> {
    let mut kernel = Kernel::default();
    kernel.numbering.reserve_for(cnf);
    kernel.clauses.reserve(cnf.clauses().len());
    for (clause, id) in cnf.clauses().iter().zip(1..) {
        if clause.is_empty() {
            return Ok(());
        }
        let clause = kernel.translate(clause);
        kernel.insert(id, clause);
    }
    let mut step = Step::default();
    loop {
        steps.read(&mut step)?;
        if step.is_deletion {
            step.ids.iter().for_each(|id| kernel.delete(id.unsigned_abs()));
            continue;
        }
        kernel.step = steps.count();
        let clause = kernel.translate(&step.literals);
        kernel.justify(step.id, &clause, &step.ids)?;
        if clause.is_empty() {
            return Ok(());
        }
        kernel.insert(step.id, clause);
    }
}

#[derive(Default)]
struct Kernel {
    numbering: DenseNumbering,
    /// No clause holds a literal twice.
    clauses: FxHashMap<u64, Box<[Literal]>>,
    /// In how many clauses each literal stands.
    occurrences: Vec<usize>,
    assignment: Assignment,
    step: u64,
}

/// The literals that are false for the time of one step.
#[derive(Default)]
struct Assignment {
    is_false: Vec<bool>,
    order: Vec<Literal>,
}

impl Assignment {
    /// Makes a literal false. Returns true, as a conflict, if it is true already.
    fn falsify(&mut self, literal: Literal) -> bool {
        if !std::mem::replace(&mut self.is_false[literal as usize], true) {
            self.order.push(literal);
        }
        self.is_false[literal as usize ^ 1]
    }

    fn undo_to(&mut self, length: usize) {
        self.order.drain(length..).for_each(|literal| self.is_false[literal as usize] = false);
    }
}

impl Kernel {
    fn translate(&mut self, clause: &[Lit]) -> Vec<Literal> {
        let translate = |literal: &Lit| {
            2 * self.numbering.insert(literal.var()) as u32 + u32::from(!literal.is_positive())
        };
        let clause = clause.iter().map(translate).collect();
        self.occurrences.resize(2 * self.numbering.variables().len(), 0);
        self.assignment.is_false.resize(self.occurrences.len(), false);
        clause
    }

    fn insert(&mut self, id: u64, mut clause: Vec<Literal>) {
        clause.sort_unstable();
        clause.dedup();
        clause.iter().for_each(|&literal| self.occurrences[literal as usize] += 1);
        self.clauses.insert(id, clause.into());
    }

    fn delete(&mut self, id: u64) {
        self.clauses
            .remove(&id)
            .iter()
            .flatten()
            .for_each(|&literal| self.occurrences[literal as usize] -= 1);
    }

    /// The hints are those of the implication, and then for each resolvent the other clause's number,
    /// negated, and hints of its own.
    fn justify(&mut self, id: u64, clause: &[Literal], hints: &[i64]) -> Result<(), Rejection> {
        let step = self.step;
        if self.clauses.contains_key(&id) {
            return Err(Rejection::NumberTaken { step, id });
        }
        self.assignment.undo_to(0);
        let (shared, resolvents) =
            hints.split_at(hints.iter().position(|&hint| hint < 0).unwrap_or(hints.len()));
        if clause.iter().any(|&literal| self.assignment.falsify(literal)) || self.follow(shared)? {
            return Ok(());
        }
        let opposite = clause.first().ok_or(Rejection::HintsFallShort { step })? ^ 1;
        let (assumed, mut covered) = (self.assignment.order.len(), FxHashSet::default());
        for group in resolvents.chunk_by(|_, &next| next > 0) {
            let id = group[0].unsigned_abs();
            let other = self.clauses.get(&id).ok_or(Rejection::UnknownHint { step, hint: id })?;
            if other.contains(&opposite) {
                let mut rest = other.iter().filter(|&&literal| literal != opposite);
                if !rest.any(|&literal| self.assignment.falsify(literal)) && !self.follow(&group[1..])? {
                    return Err(Rejection::UncoveredResolvent { step, id });
                }
                self.assignment.undo_to(assumed);
                covered.insert(id);
            }
        }
        if covered.len() == self.occurrences[opposite as usize] {
            return Ok(());
        }
        // A resolvent that has a true literal already needs no hints.
        let is_true =
            |&literal: &Literal| literal != opposite && self.assignment.is_false[literal as usize ^ 1];
        let uncovered = self.clauses.iter().filter(|&(id, other)| {
            other.contains(&opposite) && !covered.contains(id) && !other.iter().any(is_true)
        });
        uncovered
            .map(|(&id, _)| id)
            .min()
            .map_or(Ok(()), |id| Err(Rejection::UncoveredResolvent { step, id }))
    }

    /// Makes the one open literal of each hinted clause true. Returns whether one is false.
    fn follow(&mut self, hints: &[i64]) -> Result<bool, Rejection> {
        let step = self.step;
        for hint in hints.iter().map(|hint| hint.unsigned_abs()) {
            let clause = self.clauses.get(&hint).ok_or(Rejection::UnknownHint { step, hint })?;
            let (mut open_count, mut open) = (0, 0);
            for &literal in clause {
                let is_open = !self.assignment.is_false[literal as usize];
                open_count += usize::from(is_open);
                open = std::hint::select_unpredictable(is_open, literal, open);
            }
            match open_count {
                0 => return Ok(true),
                1 => _ = self.assignment.falsify(open ^ 1),
                _ => return Err(Rejection::UselessHint { step, hint }),
            }
        }
        Ok(false)
    }
}
