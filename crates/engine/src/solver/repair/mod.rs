//! Answering a call by repairing the last model.
//!
//! A satisfiable search assigns every variable, so many easy calls on a large formula take quadratic time. A repair
//! costs only what it changes. It needs occurrence lists of the input, which are built once satisfiable calls have cost
//! more than that. Repairs that fail are paid from a share of the work of such calls, and of the work that others save.

mod assignment;

use verdict_cnf::{Lit, Model, Var};

use self::assignment::Assignment;
use super::input::Input;
use crate::Options;
use crate::core::database::Database;
use crate::support::effort::{Backoff, Ticks};

/// The steps of a repair that take as long as one tick.
const STEPS_PER_TICK: u64 = 4;
/// The steps that a repair may take however small the formula is.
const LEAST_STEPS: u64 = 100;
/// A repair may take the time of a search over this. One that needs more is seldom found at all.
const SEARCH_SHARE: u64 = 8;

/// The occurrences, the counts and the states, for each literal of the input.
const BYTES_PER_LITERAL: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Repairer {
    /// With the edition of the input that its clause positions refer to.
    assignment: Option<(u64, Assignment)>,
    /// Whether that assignment was a model at the end of the last satisfiable call.
    is_current: bool,
    /// What satisfiable searches have cost in all, and what the last of them has.
    searched: Ticks,
    last_search: Ticks,
    /// The steps that failed repairs may still take.
    credit: u64,
    /// Keeping up with a model costs a pass over it, which is spared while no repair comes of it.
    following: Backoff,
    has_repaired: bool,
    pub ticks: Ticks,
}

impl Repairer {
    pub fn bytes(&self, input: &Input) -> usize {
        self.assignment.as_ref().map_or(0, |_| BYTES_PER_LITERAL * input.literal_count())
    }

    pub fn is_ready(&self) -> bool {
        self.is_current && self.credit > 0
    }

    /// The value of a variable in the last model that it has followed or repaired.
    pub fn value(&self, var: Var) -> bool {
        self.assignment.as_ref().is_some_and(|(_, assignment)| assignment.value(var))
    }

    /// Where that model differs from the one before.
    pub fn changed(&self) -> impl Iterator<Item = Var> + '_ {
        self.assignment.iter().flat_map(|(_, assignment)| assignment.changed())
    }

    /// Notes a search that has found a model, and returns whether that is worth following.
    pub fn note_search(
        &mut self,
        cost: Ticks,
        database: &mut Database,
        input: &Input,
        options: &Options,
    ) -> bool {
        (self.searched, self.last_search) = (self.searched + cost, cost);
        self.credit += 1 + STEPS_PER_TICK * cost.0 / SEARCH_SHARE;
        if std::mem::take(&mut self.is_current) {
            self.following.record(std::mem::take(&mut self.has_repaired));
        }
        options.repair_delay == 0
            || database.counts().active as u64 >= options.repair_variables
                && 10 * (self.searched - cost).0
                    >= options.repair_delay.saturating_mul(input.literal_count() as u64)
                && self.following.take_turn()
                && database.has_room_for(BYTES_PER_LITERAL * input.literal_count() - self.bytes(input))
    }

    /// Takes up a model, in the numbers of the proof.
    pub fn adopt(&mut self, model: &Model, database: &Database, input: &Input) {
        if self.assignment.as_ref().is_none_or(|(edition, _)| *edition != input.edition()) {
            self.assignment = Some((input.edition(), Assignment::default()));
        }
        let holds = self.work(database, input, |assignment| assignment.adopt(|var| model.value(var)));
        assert!(holds, "a model makes every clause of the input true");
        self.is_current = true;
    }

    /// Tries to make a model in which these literals are true.
    pub fn repair(&mut self, database: &Database, input: &Input, required: &[Lit]) -> bool {
        if self.assignment.as_ref().is_none_or(|(edition, _)| *edition != input.edition()) {
            return false;
        }
        let (worth, start) = (STEPS_PER_TICK * self.last_search.0 / SEARCH_SHARE, self.ticks);
        let (clauses, budget) = (input.formula().clauses(), self.credit.min(worth) + LEAST_STEPS);
        let holds = self.work(database, input, |assignment| assignment.repair(clauses, required, budget));
        self.has_repaired |= holds;
        self.credit = match holds {
            true => self.credit.saturating_add(worth),
            false => self.credit.saturating_sub(STEPS_PER_TICK * (self.ticks - start).0),
        };
        holds
    }

    /// Whether the model that it has stays one when a variable flips. If so, and `commits`, the variable flips.
    pub fn flip(&mut self, database: &Database, input: &Input, var: Var, commits: bool) -> bool {
        self.work(database, input, |assignment| {
            let can_flip = assignment.can_flip(var);
            if can_flip && commits {
                assignment.flip(var);
            }
            can_flip
        })
    }

    fn work<T>(
        &mut self,
        database: &Database,
        input: &Input,
        action: impl FnOnce(&mut Assignment) -> T,
    ) -> T {
        let (_, assignment) = self.assignment.as_mut().expect("a model has been adopted");
        assignment.follow(input.formula().clauses(), database.highest_number() as usize);
        let result = action(assignment);
        self.ticks += Ticks(1 + std::mem::take(&mut assignment.steps) / STEPS_PER_TICK);
        result
    }
}
