//! Taking in a propagator's clauses, at any level.
//!
//! Search backtracks only for a clause that is false or implies a literal, and only to the level where it has become so.
//! That keeps the levels along the trail in order.

use std::cmp::Reverse;

use verdict_cnf::Lit as UserLit;

use super::{Contribution, External, Halt};
use crate::ExternalClause;
use crate::core::database::{Clause, Database, Level, Origin};
use crate::core::search::Search;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value};

impl External<'_> {
    pub(super) fn add_clause(
        &mut self,
        search: &mut Search,
        database: &mut Database,
        clause: &ExternalClause,
    ) -> Result<Contribution, Halt> {
        let given: Vec<UserLit> =
            clause.literals.iter().map(|&number| self.literal(number)).collect::<Result<_, _>>()?;
        if !clause.is_forgettable || database.proof.is_some() {
            self.given.push(given.iter().copied());
        } else {
            self.has_given_more = true;
        }
        let known: Option<Vec<_>> = given.iter().map(|&literal| database.find_observed(literal)).collect();
        let Some(known) = known else {
            search.release(database);
            let outer: Vec<_> = given.iter().map(|&literal| database.import_outer(literal)).collect();
            database.add_outer(&outer);
            database.restore();
            search.backtrack_to_root(database);
            return Ok(Contribution::Progress);
        };
        Ok(match open_literals(database, &known) {
            Some(literals) => attach(search, database, literals, clause.is_forgettable),
            None => Contribution::Progress,
        })
    }
}

/// The literals that have no value at the root, each once, unless the clause is true there or a tautology.
pub(super) fn open_literals(database: &mut Database, known: &[Result<Lit, bool>]) -> Option<Vec<Lit>> {
    database.ticks += Ticks::to_scan(known.len());
    let mut literals = Vec::with_capacity(known.len());
    for &imported in known {
        match imported {
            Ok(literal) if database.is_active(literal.var()) => literals.push(literal),
            _ if database.value_of(imported) == Value::True => return None,
            _ => {}
        }
    }
    literals.sort_unstable();
    literals.dedup();
    literals.windows(2).all(|pair| pair[0] != !pair[1]).then_some(literals)
}

/// Adds a clause of open literals, and makes the trail agree with it.
pub(super) fn attach(
    search: &mut Search,
    database: &mut Database,
    mut literals: Vec<Lit>,
    is_forgettable: bool,
) -> Contribution {
    if literals.len() < 2 {
        search.backtrack(database, Level::ROOT);
        database.add(&literals, Origin::Original);
        return Contribution::Progress;
    }
    let clause = store(database, &mut literals, is_forgettable);
    let [first_level, level] = [literals[0], literals[1]].map(|literal| false_from(database, literal));
    if level == NEVER || database.trail.value(literals[0]) == Value::True {
        return Contribution::Progress;
    }
    search.backtrack(database, level);
    if first_level == level {
        return Contribution::Conflict(clause);
    }
    database.trail.assign(literals[0], level, clause.as_reason_for(literals[0]));
    Contribution::Progress
}

/// Adds a clause of two or more open literals, which is watched by those that are false last, or not at all.
pub(super) fn store(database: &mut Database, literals: &mut [Lit], is_forgettable: bool) -> Clause {
    literals.sort_by_key(|&literal| Reverse(false_from(database, literal)));
    let levels = literals.chunk_by(|&left, &right| false_from(database, left) == false_from(database, right));
    // Under a proof every clause joins the input, which the engine's models must go on satisfying.
    let origin = if is_forgettable && database.proof.is_none() {
        Origin::Learned { glue: levels.count() - 1 }
    } else {
        Origin::Original
    };
    database.add(literals, origin).expect("two literals make a clause")
}

const NEVER: Level = Level(u32::MAX);

fn false_from(database: &Database, literal: Lit) -> Level {
    if database.trail.value(literal) == Value::False { database.trail.level_of(literal) } else { NEVER }
}
