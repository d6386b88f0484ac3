//! Forward subsumption and strengthening of the original clauses.
//!
//! Clauses are taken shortest first. Each is compared with the shorter ones, and then listed under
//! its rarest literal only: a clause that subsumes another, or does so but for one sign, shares
//! every variable with it, so one list is enough. A pair is new only if all the variables of the
//! shorter clause have gained a clause since the last run, and the rest are skipped.
//!
//! Every model is kept. A clause costs a scan of the short lists of its variables. See Zhang, "On subsumption
//! removal and on-the-fly CNF simplification", 2005.

use crate::core::database::{Clause, ClauseRef, Database};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, LitMap, Value};

/// Longer clauses and longer lists are left alone.
const SIZE_LIMIT: usize = 1000;
const BINARY_LIST_LIMIT: usize = 250;

enum Finding {
    SubsumedBy(Clause),
    /// Resolving with a shorter clause removes this literal.
    Needless(Lit),
}

/// Works on a detached database, and leaves the units that it finds unpropagated.
pub(super) fn subsume(database: &mut Database, budget: Budget<'_>) {
    database.delete_repeated_binaries();
    resolve_opposite_binaries(database);
    let has_gained = |literal: &&Lit| database.flags[literal.var()].gained_clause;
    let mut counts = LitMap::filled(database.variable_count(), 0_u32);
    let mut candidates = Vec::new();
    for clause in database.arena.original_clauses() {
        let literals = database.arena.literals(clause);
        if literals.len() <= SIZE_LIMIT && literals.iter().filter(has_gained).count() >= 2 {
            literals.iter().for_each(|&literal| counts[literal] += 1);
            candidates.push((literals.len() as u32, clause));
        }
    }
    candidates.sort_unstable();
    let mut checker = Checker {
        was_gained: database.flags.iter().map(|flags| flags.gained_clause).collect(),
        literals: Vec::new(),
    };
    database.flags.iter_mut().for_each(|flags| flags.gained_clause = false);
    let mut rest = candidates.into_iter().map(|(_, clause)| clause);
    while !budget.is_spent(database.ticks) && !database.is_refuted() {
        let Some(clause) = rest.next() else { break };
        if checker.simplify(database, clause)
            && checker.literals.iter().all(|&literal| checker.was_gained(literal))
        {
            let rarest = checker.literals.iter().copied().min_by_key(|&literal| counts[literal]);
            if let Some(rarest) =
                rarest.filter(|&rarest| database.watches.occurrences(rarest).len() < SIZE_LIMIT)
            {
                database.watches.push_occurrence(rarest, clause);
            }
        }
    }
    for literal in rest.flat_map(|clause| database.arena.literals(clause)) {
        database.flags[literal.var()].gained_clause |= checker.was_gained(*literal);
    }
}

/// The clauses `a ∨ b` and `a ∨ ¬b` make `a` a unit.
fn resolve_opposite_binaries(database: &mut Database) {
    for literal in database.literals() {
        let others = database.watches.binaries(literal);
        database.marks.set_all(others, true);
        let is_unit = others.iter().any(|&other| database.marks[!other]);
        database.marks.set_all(others, false);
        if is_unit {
            database.add_unit(literal);
        }
    }
}

struct Checker {
    was_gained: Vec<bool>,
    literals: Vec<Lit>,
}

impl Checker {
    fn was_gained(&self, literal: Lit) -> bool {
        self.was_gained[literal.var().index()]
    }

    /// Returns whether the clause is still there and long; its literals are then in `literals`.
    fn simplify(&mut self, database: &mut Database, clause: ClauseRef) -> bool {
        database.arena.literals(clause).clone_into(&mut self.literals);
        if self.literals.iter().any(|&literal| database.trail.value(literal) != Value::Unset) {
            return false;
        }
        loop {
            database.marks.set_all(&self.literals, true);
            let mut ticks = Ticks(1);
            let finding =
                self.literals.iter().filter(|&&literal| self.was_gained(literal)).find_map(|&literal| {
                    compare_binaries(database, literal, &mut ticks)
                        .or_else(|| compare(database, literal, &mut ticks))
                        .or_else(|| compare(database, !literal, &mut ticks))
                });
            database.marks.set_all(&self.literals, false);
            database.ticks += ticks;
            match finding {
                None => return true,
                Some(Finding::SubsumedBy(subsuming)) => {
                    database.delete_subsumed(clause, subsuming);
                    return false;
                }
                Some(Finding::Needless(needless)) => {
                    self.literals.retain(|&literal| literal != needless);
                    database.statistics.strengthened += 1;
                    if database.replace(clause, &self.literals) != Some(Clause::Long(clause)) {
                        return false;
                    }
                }
            }
        }
    }
}

/// Compares the marked clause with the binary clauses of one of its literals.
fn compare_binaries(database: &Database, literal: Lit, ticks: &mut Ticks) -> Option<Finding> {
    let binaries = Some(database.watches.binaries(literal)).filter(|list| list.len() <= BINARY_LIST_LIMIT)?;
    *ticks += Ticks::to_scan(binaries.len());
    let &other = binaries.iter().find(|&&other| database.marks[other] | database.marks[!other])?;
    Some(if database.marks[other] {
        Finding::SubsumedBy(Clause::Binary([literal, other]))
    } else {
        Finding::Needless(!other)
    })
}

/// Compares the marked clause with the long clauses listed under `literal`.
fn compare(database: &Database, literal: Lit, ticks: &mut Ticks) -> Option<Finding> {
    let marks = &database.marks;
    database.watches.occurrences(literal).iter().find_map(|&shorter| {
        *ticks += Ticks(1);
        let mut unmarked = database.arena.literals(shorter).iter().filter(|&&other| !marks[other]);
        match unmarked.next() {
            None => Some(Finding::SubsumedBy(Clause::Long(shorter))),
            Some(&other) => (marks[!other] && unmarked.next().is_none()).then_some(Finding::Needless(!other)),
        }
    })
}
