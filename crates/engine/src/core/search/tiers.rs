//! Which glue counts as good, learned from the clauses that conflicts really use.
//!
//! Tier one covers half of the uses in focused mode, and tier two nine tenths of those in stable mode.
//!
//! The *glue* of a clause, or its literal block distance (LBD), counts the decision levels of its literals
//! (Audemard and Simon, 2009). For the tiers see Oh, "Between SAT and UNSAT", 2015.

use super::mode::Mode;

/// The percentage of the uses that each tier covers.
const COVERED_PERCENT: [u64; 2] = [50, 90];
/// The customary fixed tiers, which serve until a mode has used a clause.
const INITIAL: Tiers = Tiers { first: 2, second: 6 };

/// Uses of clauses with a higher glue are not counted.
const TRACKED_GLUES: usize = 128;

/// The highest glue of each of the first two tiers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiers {
    pub first: usize,
    pub second: usize,
}

/// How often learned clauses of each glue took part in a conflict, in each mode.
#[derive(Clone, Debug)]
pub(super) struct GlueUses([[u64; TRACKED_GLUES]; 2]);

impl Default for GlueUses {
    fn default() -> Self {
        Self([[0; TRACKED_GLUES]; 2])
    }
}

impl GlueUses {
    #[inline]
    pub fn record(&mut self, mode: Mode, glue: usize) {
        self.0[mode as usize][glue.min(TRACKED_GLUES - 1)] += 1;
    }

    pub fn tiers(&self) -> Tiers {
        let first = self.glue_covering(Mode::Focused, COVERED_PERCENT[0]).unwrap_or(INITIAL.first);
        let second = self.glue_covering(Mode::Stable, COVERED_PERCENT[1]).unwrap_or(INITIAL.second);
        Tiers { first, second: second.max(first) }
    }

    fn glue_covering(&self, mode: Mode, percent: u64) -> Option<usize> {
        let uses = &self.0[mode as usize];
        let total: u64 = uses.iter().sum();
        let mut covered = 0;
        uses.iter().position(|count| {
            covered += count;
            covered > 0 && 100 * covered >= percent * total
        })
    }
}
