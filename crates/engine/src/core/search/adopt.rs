//! Taking in the clauses of other threads, at any level.
//!
//! A clause is watched as if it had been there all along. Search backtracks only for one that is false,
//! and only until it is not. One that implies a literal does so at its own level, which may be below the
//! current one.

use super::Search;
use crate::core::database::{Database, Level, Parcel};
use crate::support::literal::{Lit, Value};

impl Search {
    /// Leaves the trail without a false clause among the new ones, or refutes the formula.
    pub fn adopt(&mut self, database: &mut Database, parcel: &Parcel) {
        let mut literals = std::mem::take(&mut self.latest);
        for (clause, glue) in parcel.iter() {
            if !database.is_refuted() && !database.is_full() && database.unpack(clause, &mut literals) {
                self.adopt_clause(database, &mut literals, glue);
            }
        }
        self.latest = literals;
    }

    fn adopt_clause(&mut self, database: &mut Database, literals: &mut [Lit], glue: usize) {
        if literals.len() < 2 {
            self.backtrack(database, Level::ROOT);
            database.keep(literals, glue);
            return;
        }
        let false_from = |literal: Lit| match database.trail.value(literal) {
            Value::False => database.trail.level_of(literal),
            _ => Level(u32::MAX),
        };
        for watch in 0..2 {
            let latest = (watch..literals.len()).max_by_key(|&position| false_from(literals[position]));
            literals.swap(watch, latest.unwrap_or(watch));
        }
        let (first, [first_level, level]) = (literals[0], [literals[0], literals[1]].map(false_from));
        let implies = first_level > level && database.trail.value(first) != Value::True;
        if database.trail.value(first) == Value::False {
            self.backtrack(database, first_level.below());
        }
        let clause = database.keep(literals, glue).expect("two literals make a clause");
        if implies {
            database.trail.assign(first, level, clause.as_reason_for(first));
        }
    }
}
