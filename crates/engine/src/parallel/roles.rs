//! How the engines of a portfolio differ.
//!
//! The lead keeps its settings. The first worker does what the lead does least of: it looks for a model,
//! in stable mode alone, with a short memory and from the opposite phases. Further workers take the
//! roles in turn, and every engine has a seed of its own.

use crate::Options;

const FOCUSED: u64 = 0;
const BOTH: u64 = 1;
const STABLE: u64 = 2;

pub(super) struct Role {
    modes: u64,
    /// Multiplies the decay of the scores.
    haste: u64,
    /// Divides the gaps between the restarts of stable mode.
    restlessness: u64,
    pub starts_false: bool,
}

const ROLES: [Role; 6] = [
    Role { modes: STABLE, haste: 3, restlessness: 4, starts_false: true },
    Role { modes: FOCUSED, haste: 1, restlessness: 1, starts_false: false },
    Role { modes: STABLE, haste: 1, restlessness: 1, starts_false: false },
    Role { modes: BOTH, haste: 2, restlessness: 2, starts_false: true },
    Role { modes: STABLE, haste: 3, restlessness: 8, starts_false: false },
    Role { modes: FOCUSED, haste: 1, restlessness: 1, starts_false: true },
];

impl Role {
    /// Workers count from one.
    pub fn of_worker(index: usize) -> &'static Self {
        &ROLES[(index - 1) % ROLES.len()]
    }

    pub fn options(&self, lead: &Options, index: usize) -> Options {
        Options {
            seed: lead.seed.wrapping_add(index as u64),
            modes: self.modes,
            score_decay: (self.haste * lead.score_decay).min(500),
            luby_unit: lead.luby_unit.div_ceil(self.restlessness),
            ..lead.clone()
        }
    }
}
