//! Taking in the clauses of other threads, at any level.
//!
//! A clause is watched as if it had been there all along. Search backtracks only for one that is false or
//! implies a literal, and only as far as that takes.

use super::Search;
use crate::Options;
use crate::database::{Database, Level, Parcel};
use crate::literal::{Lit, Value};

impl Search {
    /// Leaves the trail without a false clause among the new ones, or refutes the formula.
    pub fn adopt(&mut self, database: &mut Database, parcel: &Parcel, options: &Options) {
        let mut literals = std::mem::take(&mut self.latest);
        for (clause, glue) in parcel.iter() {
            if !database.is_refuted() && !database.is_full() && database.unpack(clause, &mut literals) {
                self.adopt_clause(database, &mut literals, glue, options);
            }
        }
        self.latest = literals;
    }

    fn adopt_clause(
        &mut self,
        database: &mut Database,
        literals: &mut [Lit],
        glue: usize,
        options: &Options,
    ) {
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
        if implies && options.x_lazy == 1 {
            if first_level != Level(u32::MAX) {
                self.backtrack(database, first_level.below());
            }
        } else if implies {
            self.backtrack(database, level);
        } else if database.trail.value(first) == Value::False {
            self.backtrack(database, level.below());
        }
        let clause = database.keep(literals, glue).expect("two literals make a clause");
        if implies {
            database.trail.assign(first, level, clause.as_reason_for(first));
        }
    }
}
