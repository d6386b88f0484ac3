//! Walks over the implication graph that search and simplification share.
//!
//! Each takes false literals back towards the decisions that caused them, at a cost linear in the
//! part of the graph that it visits, and leaves no mark behind.

use crate::core::database::{Clause, Database, Level, Reason, Trail};
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Var};

/// The units that a conflict on the first level proves: the negation of every literal through which
/// all paths from the decision to the conflict pass. Each follows by propagation from those before it.
pub(crate) fn dominating_units(database: &mut Database, conflict: Clause) -> Vec<Lit> {
    debug_assert_eq!(database.trail.level(), Level::FIRST);
    let Database { trail, arena, .. } = database;
    let mut units = Vec::new();
    let mut open = 0;
    let mut mark = |trail: &mut Trail, literals: &[Lit]| {
        for literal in literals {
            let assignment = &mut trail.assignments[literal.var()];
            if assignment.marks == 0 && assignment.level != Level::ROOT {
                assignment.marks = 1;
                open += 1;
            }
        }
        open -= 1;
        open == 0
    };
    let mut next_dominates = mark(trail, conflict.literals(arena));
    for position in (trail.start_of(Level::FIRST)..trail.literals().len()).rev() {
        let literal = trail.literals()[position];
        let assignment = trail.assignments[literal.var()];
        if assignment.marks != 0 {
            units.extend(next_dominates.then_some(!literal));
            if assignment.reason() != Reason::None {
                next_dominates = mark(trail, assignment.reason().literals(arena));
            }
            trail.assignments[literal.var()].marks = 0;
        }
    }
    units
}

/// Finds the decisions that some assigned literals depend on.
#[derive(Debug, Default)]
pub(crate) struct DecisionFinder {
    visited: Vec<Var>,
}

impl DecisionFinder {
    /// Appends the decisions behind `start` to `decisions`. `used` is shown each reason on the way,
    /// as a clause, with the database.
    pub fn find(
        &mut self,
        database: &mut Database,
        start: &[Lit],
        decisions: &mut Vec<Lit>,
        mut used: impl FnMut(&Database, Clause),
    ) {
        self.visit(&mut database.trail, start);
        let mut next = 0;
        while let Some(&var) = self.visited.get(next) {
            next += 1;
            let assignment = database.trail.assignments[var];
            let reason = assignment.reason();
            let literal = database.trail.literals()[assignment.position as usize];
            match reason {
                Reason::None => decisions.push(literal),
                Reason::Binary(other) => used(database, Clause::Binary([literal, other])),
                Reason::Long(clause) => used(database, Clause::Long(clause)),
            }
            self.visit(&mut database.trail, reason.literals(&database.arena));
        }
        // The propagation has been paid for, but vivification may walk back through it for many clauses.
        database.ticks += Ticks::for_length(self.visited.len() / 32);
        self.visited.drain(..).for_each(|var| database.trail.assignments[var].marks = 0);
    }

    fn visit(&mut self, trail: &mut Trail, literals: &[Lit]) {
        for literal in literals {
            let assignment = &mut trail.assignments[literal.var()];
            if assignment.marks == 0 && assignment.level != Level::ROOT {
                assignment.marks = 1;
                self.visited.push(literal.var());
            }
        }
    }
}

/// Learns from a conflict on the first level of a trail that search never saw, and propagates.
pub(crate) fn learn_from_failed_decision(database: &mut Database, conflict: Clause) {
    let units = dominating_units(database, conflict);
    database.trail.backtrack(Level::ROOT);
    units.into_iter().for_each(|unit| database.add_unit(unit));
    database.propagate_root();
}
