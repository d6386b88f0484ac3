//! Failed-literal probing: a literal whose propagation ends in a conflict is false.
//!
//! Only the roots of the binary implication graph are tried, since a failed literal makes every
//! literal that implies it fail too. Each round goes on where the last one stopped.
//!
//! It adds only units that follow from the formula, at one propagation for each probe. See Lynce and
//! Marques-Silva, "Probing-based preprocessing techniques for propositional satisfiability", 2003.

use crate::core::database::{Database, Level};
use crate::core::implications::learn_from_failed_decision;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::Lit;

#[derive(Clone, Debug, Default)]
pub(super) struct Prober {
    next: usize,
}

impl Prober {
    pub fn run(&mut self, database: &mut Database, budget: Budget<'_>) {
        let literal_count = 2 * database.variable_count();
        for _ in 0..literal_count {
            if database.is_refuted() || budget.is_spent(database.ticks) {
                return;
            }
            self.next = (self.next + 1) % literal_count;
            let probe = Lit(self.next as u32);
            let is_root =
                database.watches.binaries(probe).is_empty() && !database.watches.binaries(!probe).is_empty();
            if !is_root || !database.is_open(probe.var()) {
                continue;
            }
            database.ticks += Ticks(1);
            database.trail.decide(probe);
            match database.propagate() {
                Some(conflict) => {
                    database.statistics.failed_literals += 1;
                    learn_from_failed_decision(database, conflict);
                }
                None => database.trail.backtrack(Level::ROOT),
            }
        }
    }
}
