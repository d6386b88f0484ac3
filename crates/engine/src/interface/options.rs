//! The table of the settings that a caller can change: name, default, range and meaning.
//!
//! Every setting in its range gives right answers; only the speed changes. Thresholds that nobody has had a
//! reason to change are named constants beside the code that uses them.

use std::ops::RangeInclusive;

use crate::support::effort::Ticks;

/// One row of the table of settings.
#[derive(Clone, Debug)]
pub struct OptionInfo {
    /// The name that [`Options::set`] takes.
    pub name: &'static str,
    /// The value unless set.
    pub default: u64,
    /// The values allowed.
    pub range: RangeInclusive<u64>,
    /// What it means.
    pub help: &'static str,
}

/// Why a setting was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OptionError {
    /// No setting has this name.
    #[error("the engine has no setting called {0:?}")]
    Unknown(String),
    /// The value is outside the setting's range.
    #[error("the setting {name} takes {} to {}", range.start(), range.end())]
    OutOfRange {
        /// The setting.
        name: &'static str,
        /// The values that it takes.
        range: RangeInclusive<u64>,
    },
}

macro_rules! options {
    ($(#[doc = $help:literal] $name:ident = $default:literal in $range:expr;)*) => {
        /// The engine's settings.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Options {
            $(#[doc = $help] pub(crate) $name: u64,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl Options {
            /// Every setting.
            pub const TABLE: &[OptionInfo] = &[$(
                OptionInfo { name: stringify!($name), default: $default, range: $range, help: $help.trim_ascii() },
            )*];

            /// Changes the setting with this name.
            pub fn set(&mut self, name: &str, value: u64) -> Result<(), OptionError> {
                let (name, field, range) = match name {
                    $(stringify!($name) => (stringify!($name), &mut self.$name, $range),)*
                    _ => return Err(OptionError::Unknown(name.to_owned())),
                };
                if !range.contains(&value) {
                    return Err(OptionError::OutOfRange { name, range });
                }
                *field = value;
                Ok(())
            }
        }
    };
}

const MANY: u64 = 1 << 40;

options! {
    /// Seed of every random choice.
    seed = 0 in 0..=u64::MAX;
    /// Whether to try a few obvious assignments before searching.
    lucky = 1 in 0..=1;
    /// Ticks for each binary clause that the fail-first search among those may take.
    fail_first_effort = 20 in 0..=1000;
    /// The modes of search: 0 focused only, 1 both in turn, 2 stable only.
    modes = 1 in 0..=2;
    /// Conflicts in the first focused round.
    mode_interval = 1000 in 1..=MANY;
    /// By how many percent recent glue must exceed the usual for focused mode to restart.
    restart_margin = 10 in 0..=100;
    /// Conflicts in the shortest gap between restarts of stable mode.
    luby_unit = 1024 in 1..=1 << 20;
    /// Whether a restart keeps the decisions that it would make again.
    reuse_trail = 1 in 0..=1;
    /// What each conflict takes off the scores of stable mode, per mille.
    score_decay = 50 in 1..=500;
    /// The most levels that a backjump skips; beyond that it undoes only one.
    longest_jump = 100 in 0..=MANY;
    /// Whether to replace a learned clause's literals of one level by that level's UIP.
    shrink = 1 in 0..=1;
    /// Whether conflict analysis shortens the reasons that it passes.
    strengthen_on_the_fly = 1 in 0..=1;
    /// Whether to bump the variables that imply a learned clause's literals.
    bump_reasons = 1 in 0..=1;
    /// Conflicts between bursts of random decisions, at first.
    random_burst_interval = 500 in 1..=MANY;
    /// Conflicts in a burst of random decisions, at first.
    random_burst_length = 10 in 0..=MANY;
    /// Conflicts between reductions of the learned clauses, at first.
    reduce_interval = 1000 in 1..=MANY;
    /// Conflicts between rephasings, at first.
    rephase_interval = 1000 in 1..=MANY;
    /// Conflicts between reorderings of the variables by their occurrences, at first.
    reorder_interval = 10_000 in 1..=MANY;
    /// Clauses from which chains of binary reasons may be cut short.
    shortcut_clauses = 100_000 in 0..=MANY;
    /// Percentage of binary clauses from which chains of binary reasons may be cut short.
    shortcut_binary_percent = 99 in 0..=100;
    /// Simplification before search: 0 none, 1 substitution, probing and factoring, 2 elimination too.
    preprocess = 2 in 0..=2;
    /// Conflicts between probing rounds, at first.
    probe_interval = 2500 in 1..=MANY;
    /// Conflicts between elimination rounds, at first.
    eliminate_interval = 12_500 in 1..=MANY;
    /// The least search, in ticks, of which a pass takes its share.
    least_search_ticks = 10_000_000 in 0..=MANY;
    /// Ticks for each clause that the passes over occurrence lists get beyond their share.
    pass_ticks_per_clause = 20 in 0..=1000;
    /// Local search's share of the ticks, per mille.
    walk_effort = 50 in 0..=10_000;
    /// Failed-literal probing's share of the ticks, per mille.
    probe_effort = 20 in 0..=10_000;
    /// Vivification's share of the ticks, per mille.
    vivify_effort = 100 in 0..=10_000;
    /// Sweeping's share of the ticks, per mille.
    sweep_effort = 20 in 0..=10_000;
    /// Whether to merge gates that have equal inputs.
    congruence = 1 in 0..=1;
    /// Subsumption's share of the ticks, per mille.
    subsume_effort = 100 in 0..=10_000;
    /// Elimination's share of the ticks, per mille.
    eliminate_effort = 100 in 0..=10_000;
    /// Factoring's share of the ticks, per mille.
    factor_effort = 50 in 0..=10_000;
    /// The most turns of subsumption and elimination in one round.
    eliminate_rounds = 2 in 0..=100;
    /// The most by which a variable's resolvents may outnumber its clauses.
    eliminate_slack = 16 in 0..=1 << 20;
    /// The most turns of equivalent-literal substitution in a row.
    substitute_rounds = 2 in 0..=100;
    /// Variables from which clauses that come in a scattered order are rearranged.
    reorder_variables = 4000 in 1..=MANY;
    /// Ticks that circuit sweeping earns with each merge; 0 turns it off.
    circuit_reward = 10_000 in 0..=1 << 30;
    /// Whether a circuit with few inputs may be run on all their values.
    simulation = 1 in 0..=1;
    /// The search that comes before that, in percent of what it would cost.
    simulation_delay = 50 in 0..=100_000;
    /// Ticks of search, for each literal of the input, before structure is looked for.
    head_start = 160 in 0..=1 << 20;
    /// The fewest ticks of search after which an incremental call gets the specialists.
    hard_call = 500_000 in 0..=MANY;
    /// The ticks of one call after which a solver that was set up for short calls searches as any other.
    long_call = 30_000_000 in 0..=MANY;
    /// How many times their work search does before it consults the specialists again, if they had no answer.
    specialist_rest = 20 in 0..=1000;
    /// Ticks of satisfiable incremental calls, for ten literals of the input, before calls try to repair the last model.
    repair_delay = 10 in 0..=MANY;
    /// The fewest variables with which they do.
    repair_variables = 500 in 0..=MANY;
    /// Whether to recover exclusive ors and solve them by Gaussian elimination.
    parity = 1 in 0..=1;
    /// The most equations that a variable may be in to be eliminated without a matrix.
    parity_sparse_rows = 12 in 0..=1000;
    /// Millions of ticks for search on a matrix that leaves few variables free.
    parity_search = 30 in 0..=1 << 20;
    /// Whether to look for cardinality constraints that cannot all hold.
    counting = 1 in 0..=1;
    /// The fewest pigeons with no hole to spare for which clauses say that every hole is used.
    fewest_tight_pigeons = 6 in 2..=MANY;
    /// Whether to look for symmetries and break them.
    symmetry = 1 in 0..=1;
    /// The least percentage of the variables that symmetries must move to be broken.
    symmetry_percent = 40 in 0..=100;
    /// The most variables that the clauses against one symmetry compare.
    symmetry_chain = 50 in 1..=1 << 20;
    /// Whether random-like formulas get early local search and look-ahead.
    random_like = 1 in 0..=1;
    /// The fewest clauses of a formula that counts as random-like.
    random_like_clauses = 300 in 0..=MANY;
    /// Ticks for each clause in the first round of turns on a random-like formula.
    random_like_round = 100 in 0..=1 << 20;
    /// Ticks of search, for each clause, before further threads join in.
    team_delay = 4 in 0..=1 << 20;
    /// Conflicts between two exchanges of clauses with the other threads.
    exchange_interval = 16 in 1..=MANY;
    /// Clauses that a thread gets from all the others, for a hundred of its own.
    shared_percent = 20 in 0..=10_000;
}

impl Options {
    /// The seed of every random choice.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The same settings with another seed.
    pub fn with_seed(&self, seed: u64) -> Self {
        Self { seed, ..self.clone() }
    }

    /// Stable search alone, which suits formulas that have a model.
    pub fn for_satisfiable() -> Self {
        Self { modes: 2, ..Self::default() }
    }

    /// Focused search alone and no local search, which suits formulas that have no model.
    pub fn for_unsatisfiable() -> Self {
        Self { modes: 0, walk_effort: 0, ..Self::default() }
    }

    /// Clause learning alone: no preprocessing, no inprocessing and no specialist.
    pub fn plain() -> Self {
        Self {
            lucky: 0,
            preprocess: 0,
            probe_interval: MANY,
            eliminate_interval: MANY,
            walk_effort: 0,
            circuit_reward: 0,
            ..Self::default().without_structure()
        }
    }

    /// The same without the methods that answer in place of search: parity, counting, symmetry, simulation, and
    /// those for random-like formulas.
    pub fn without_structure(self) -> Self {
        Self { parity: 0, counting: 0, symmetry: 0, random_like: 0, simulation: 0, ..self }
    }

    /// The same for a caller whose calls are mostly small changes to the last model. Each model is then checked against
    /// the input, and repaired for the next call whatever phases have been set.
    pub fn repairing_always(self) -> Self {
        Self { repair_delay: 0, repair_variables: 0, ..self }
    }

    /// The same without the techniques that need auxiliary variables in a proof, so that every step is RUP.
    pub fn with_plain_steps(self) -> Self {
        Self { factor_effort: 0, hard_call: u64::MAX / 8, ..self }
    }

    /// The same with the search that suits many short calls: stable mode alone, with early restarts, as in MiniSat.
    pub(crate) fn for_short_calls(&self) -> Self {
        Self { modes: 2, luby_unit: 32, ..self.clone() }
    }

    /// The ticks that a pass with this effort may spend after search has spent `searched`.
    pub(crate) fn allowance(&self, searched: Ticks, effort: u64) -> Ticks {
        searched.max(Ticks(self.least_search_ticks)).per_mille(effort)
    }
}
