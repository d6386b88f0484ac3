//! A short search without learning, for formulas that are choices among options which exclude each other.
//!
//! Queens, Latin squares, colourings and timetables have a long clause for each choice, and binary clauses for all
//! the rest. When they are loose, taking the choice with the fewest options left finds a model almost without a
//! conflict, where clause learning wanders among conflicts whose clauses are too long to teach anything. This is
//! the fail-first rule of Haralick and Elliott, "Increasing tree search efficiency for constraint satisfaction
//! problems", 1980, with the restarts of Gomes, Selman and Kautz, "Boosting combinatorial search through
//! randomization", 1998.
//!
//! It changes no clause, and proves nothing when it fails. Its work is a fixed multiple of the formula's size.

use std::ops::Range;

use fastrand::Rng;

use super::lucky::decide_all;
use crate::core::database::{Database, Level};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, Value};
use crate::support::rows::Rows;
use crate::{Limits, Options};

/// The conflicts after which a descent starts afresh. Sudokus of side 25 need a hundred or so to mend their last cells.
const CONFLICTS_PER_DESCENT: u32 = 200;
/// What a true literal adds to the count of a choice, which is then above that of any open one.
const MADE: u64 = 1 << 32;

/// Looks for a model, which is then on the trail. Otherwise the trail is back at the root.
pub(crate) fn try_fail_first(database: &mut Database, options: &Options, limits: &Limits) -> bool {
    let allowance = Ticks(options.fail_first_effort * database.counts().binary as u64);
    database.propagate_root();
    if allowance == Ticks(0) || database.is_refuted() {
        return false;
    }
    let Some(mut choices) = Choices::new(database) else { return false };
    let (budget, mut random) = (Budget::new(database.ticks, allowance, limits), Rng::with_seed(options.seed));
    while !budget.is_spent(database.ticks) {
        database.statistics.descents += 1;
        if choices.descend(database, &budget, &mut random) {
            // Only binary clauses are left, and for those a lucky pass is a complete method.
            return decide_all(database, limits, database.variables().map(|var| var.lit(false)));
        }
        choices.backtrack(database, Level::ROOT);
    }
    false
}

/// The long clauses that are open at the root.
struct Choices {
    options: Rows<Lit>,
    occurrences: Rows<u32>,
    /// For each choice, its options that are not false, and [`MADE`] for each true one.
    counts: Vec<u64>,
    /// How much of the trail the counts reflect.
    counted: usize,
}

impl Choices {
    /// The choices, if there are as many binary clauses as options.
    fn new(database: &Database) -> Option<Self> {
        let (arena, trail) = (&database.arena, &database.trail);
        let length: usize = arena.original_clauses().map(|clause| arena.literals(clause).len()).sum();
        if length == 0 || length > database.counts().binary {
            return None;
        }
        let mut options = Rows::default();
        for literals in arena.original_clauses().map(|clause| arena.literals(clause)) {
            if literals.iter().all(|&literal| trail.value(literal) != Value::True) {
                options.push(literals.iter().copied().filter(|literal| !trail.is_assigned(literal.var())));
            }
        }
        let occurrences = options.occurrences(database.variable_count());
        let counts = options.iter().map(|row| row.len() as u64).collect();
        Some(Self { options, occurrences, counts, counted: trail.literals().len() })
    }

    /// Searches depth first until every choice is made, or it is time to restart.
    fn descend(&mut self, database: &mut Database, budget: &Budget<'_>, random: &mut Rng) -> bool {
        // For each level, whether its decision has been flipped already.
        let (mut flipped, mut conflicts) = (Vec::new(), 0);
        while !budget.is_spent(database.ticks) {
            let Some(choice) = self.tightest(database) else { return true };
            let mut open =
                self.options[choice].iter().filter(|option| !database.trail.is_assigned(option.var()));
            let option = *open.nth(random.usize(..self.counts[choice] as usize)).expect("they are counted");
            database.ticks += Ticks::to_scan(self.options[choice].len());
            database.trail.decide(option);
            flipped.push(false);
            while database.propagate().is_some() {
                conflicts += 1;
                let depth = flipped.iter().rposition(|&is_flipped| !is_flipped);
                let Some(depth) = depth.filter(|_| conflicts < CONFLICTS_PER_DESCENT) else { return false };
                let level = Level(depth as u32);
                let decision = database.trail.decision(level.above());
                self.backtrack(database, level);
                flipped.truncate(depth);
                database.trail.decide(!decision);
                flipped.push(true);
            }
        }
        false
    }

    /// The first open choice with the fewest options.
    fn tightest(&mut self, database: &mut Database) -> Option<usize> {
        let fresh = self.counted..database.trail.literals().len();
        self.counted = fresh.end;
        self.count(database, fresh, true);
        database.ticks += Ticks::to_scan(self.counts.len());
        let least = self.counts.iter().copied().min().filter(|&least| least < MADE)?;
        self.counts.iter().position(|&count| count == least)
    }

    fn backtrack(&mut self, database: &mut Database, level: Level) {
        if level < database.trail.level() {
            let start = database.trail.start_of(level.above()).min(self.counted);
            self.count(database, start..self.counted, false);
            self.counted = start;
            database.trail.backtrack(level);
        }
    }

    /// Adds a stretch of the trail to the counts, or takes it out.
    fn count(&mut self, database: &mut Database, stretch: Range<usize>, is_added: bool) {
        let [made, lost] = if is_added { [MADE, u64::MAX] } else { [MADE.wrapping_neg(), 1] };
        let mut visits = 0;
        for &literal in &database.trail.literals()[stretch] {
            for (literal, change) in [(literal, made), (!literal, lost)] {
                visits += 1 + self.occurrences[literal.index()].len();
                for &choice in &self.occurrences[literal.index()] {
                    self.counts[choice as usize] = self.counts[choice as usize].wrapping_add(change);
                }
            }
        }
        database.ticks += Ticks::to_scan(visits);
    }
}
