//! Vivification: falsify a clause's literals one by one, and see what the other clauses make of it.
//!
//! If that ends in a conflict, or makes one of its literals true, the decisions that were really
//! needed form a clause that is often shorter. Literals are tried most frequent first and clauses
//! in the lexicographic order of those lists, so that neighbours share their first decisions and
//! the propagation is not repeated. A clause that the budget did not reach goes first next time.
//!
//! Every model is kept, and a clause costs at most one propagation for each literal. See Piette, Hamadi and
//! Saïs, "Vivifying propositional clausal formulae", 2008, and Li and others, "Clause vivification by unit
//! propagation in CDCL SAT solvers", 2020.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use crate::core::database::{Clause, ClauseRef, Database, Level, Reason};
use crate::core::implications::DecisionFinder;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, LitMap, Value};

/// The clauses that one round works on.
#[derive(Clone, Debug)]
pub(super) enum Selection {
    Original,
    LearnedWithGlue(RangeInclusive<usize>),
}

/// How a round went.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub tried: u64,
    pub improved: u64,
}

/// No clause is tried in fewer ticks, so scheduling more than the budget over this is wasted.
const LEAST_TICKS_PER_CLAUSE: u64 = 20;

pub(super) fn vivify(database: &mut Database, selection: &Selection, budget: Budget<'_>) -> Tally {
    let mut clauses: Vec<ClauseRef> = match selection {
        Selection::Original => database.arena.original_clauses().collect(),
        Selection::LearnedWithGlue(glues) => database
            .arena
            .learned_clauses()
            .filter(|&clause| glues.contains(&database.arena[clause].glue()))
            .collect(),
    };
    let mut vivifier = Vivifier::default();
    let left_over: Vec<_> =
        clauses.extract_if(.., |clause| database.arena[*clause].awaits_vivification()).collect();
    if vivifier.run(database, &left_over, budget) {
        clauses.iter().for_each(|&clause| database.arena[clause].set_awaits_vivification(true));
        vivifier.run(database, &clauses, budget);
    }
    vivifier.tally
}

/// Clauses in the order to try them, each with its literals in the order to falsify them.
struct Schedule {
    candidates: Vec<(ClauseRef, Range<u32>)>,
    ranks: Vec<u32>,
    by_rank: Vec<Lit>,
}

impl Schedule {
    fn new(database: &Database, clauses: &[ClauseRef]) -> Self {
        let mut by_rank = Vec::new();
        let mut table = LitMap::filled(database.variable_count(), 0_u32);
        for &literal in clauses.iter().flat_map(|&clause| database.arena.literals(clause)) {
            by_rank.extend((table[literal] == 0).then_some(literal));
            table[literal] += 1;
        }
        by_rank.sort_unstable_by_key(|&literal| (Reverse(table[literal]), literal));
        by_rank.iter().zip(0..).for_each(|(&literal, rank)| table[literal] = rank);
        let mut ranks = Vec::new();
        let mut candidates = Vec::with_capacity(clauses.len());
        for &clause in clauses {
            let start = ranks.len();
            ranks.extend(database.arena.literals(clause).iter().map(|&literal| table[literal]));
            ranks[start..].sort_unstable();
            candidates.push((clause, start as u32..ranks.len() as u32));
        }
        candidates.sort_unstable_by_key(|(clause, range)| {
            (&ranks[range.start as usize..range.end as usize], *clause)
        });
        Self { candidates, ranks, by_rank }
    }

    fn literals(&self, range: &Range<u32>) -> impl Iterator<Item = Lit> + '_ {
        self.ranks[range.start as usize..range.end as usize].iter().map(|&rank| self.by_rank[rank as usize])
    }
}

/// Where falsifying a clause's literals has led.
#[derive(Clone, Copy)]
enum Ending {
    Conflict(Clause),
    /// The other clauses make this literal of the clause true.
    Implied(Lit),
    /// All its literals are false, and only the clause itself objects.
    Falsified,
}

#[derive(Default)]
struct Vivifier {
    /// The unassigned literals of the clause in hand.
    literals: Vec<Lit>,
    shortened: Vec<Lit>,
    finder: DecisionFinder,
    tally: Tally,
}

impl Vivifier {
    /// Returns whether every clause has had its turn.
    fn run(&mut self, database: &mut Database, clauses: &[ClauseRef], budget: Budget<'_>) -> bool {
        let reachable = (budget.left(database.ticks).0 / LEAST_TICKS_PER_CLAUSE) as usize + 1;
        let schedule = Schedule::new(database, &clauses[clauses.len().saturating_sub(reachable)..]);
        let finished = schedule.candidates.iter().all(|(clause, range)| {
            if database.is_refuted() || budget.is_spent(database.ticks) {
                return false;
            }
            database.arena[*clause].set_awaits_vivification(false);
            database.ticks += Ticks(1);
            self.literals.clear();
            self.literals.extend(schedule.literals(range));
            self.try_clause(database, *clause);
            true
        });
        database.trail.backtrack(Level::ROOT);
        database.propagate_root();
        finished && clauses.len() <= reachable
    }

    fn try_clause(&mut self, database: &mut Database, clause: ClauseRef) {
        if let Some(var) = database.trail.implied_by(clause, database.arena.literals(clause)) {
            database.trail.backtrack(database.trail.assignments[var].level.below());
        }
        let is_fixed = |literal: Lit| !database.is_active(literal.var());
        if self
            .literals
            .iter()
            .any(|&literal| is_fixed(literal) && database.trail.value(literal) == Value::True)
        {
            return database.delete(Clause::Long(clause));
        }
        self.literals.retain(|&literal| !is_fixed(literal));
        self.tally.tried += 1;
        let ending = self.falsify(database, clause);
        let improved = self.conclude(database, clause, ending);
        self.tally.improved += u64::from(improved);
        database.statistics.vivified += u64::from(improved);
    }

    /// Afterwards every decision on the trail is the negation of one of the clause's literals.
    fn falsify(&self, database: &mut Database, clause: ClauseRef) -> Ending {
        let mut level = Level::ROOT;
        for &literal in &self.literals {
            if level < database.trail.level() {
                if database.trail.decision(level.above()) == !literal {
                    level = level.above();
                    continue;
                }
                if database.trail.value(literal) == Value::False && database.trail.level_of(literal) <= level
                {
                    continue;
                }
                database.trail.backtrack(level);
            }
            match database.trail.value(literal) {
                Value::False => {}
                Value::True => return Ending::Implied(literal),
                Value::Unset => {
                    level = level.above();
                    database.trail.decide(!literal);
                    if let Some(conflict) = database.propagate_without(clause) {
                        return Ending::Conflict(conflict);
                    }
                }
            }
        }
        database.trail.backtrack(level);
        Ending::Falsified
    }

    /// Shortens or deletes the clause if the ending allows it, and leaves a propagated trail.
    fn conclude(&mut self, database: &mut Database, clause: ClauseRef, ending: Ending) -> bool {
        let evidence = self.gather_evidence(database, clause, ending);
        if evidence.subsuming.is_none() && self.shortened.len() < self.literals.len() {
            self.hint(database, clause, ending);
        }
        let level = database.trail.level();
        if let Ending::Conflict(_) = ending {
            database.trail.backtrack(level.below());
        }
        let is_learned = database.arena[clause].is_learned();
        if let Some(subsuming) = evidence.subsuming {
            database.delete_subsumed(clause, subsuming);
        } else if self.shortened.len() < self.literals.len() {
            self.shorten(database, clause);
        } else {
            match ending {
                Ending::Implied(_) if is_learned => database.delete(Clause::Long(clause)),
                Ending::Implied(_) | Ending::Conflict(_) if !is_learned && !evidence.uses_learned => {
                    database.delete(Clause::Long(clause));
                }
                Ending::Implied(_) | Ending::Conflict(_) => return false,
                Ending::Falsified => return self.flip_last(database, clause),
            }
        }
        true
    }

    fn hint(&self, database: &mut Database, clause: ClauseRef, ending: Ending) {
        let conflict = match ending {
            Ending::Conflict(conflict) => conflict,
            Ending::Falsified => Clause::Long(clause),
            Ending::Implied(literal) => match database.trail.assignments[literal.var()].reason() {
                Reason::None => return,
                Reason::Binary(other) => Clause::Binary([literal, other]),
                Reason::Long(reason) => Clause::Long(reason),
            },
        };
        database.hint_conflict(&self.shortened, conflict);
    }

    /// Puts the literals that the ending depends on in `shortened`, by falling level.
    fn gather_evidence(&mut self, database: &mut Database, clause: ClauseRef, ending: Ending) -> Evidence {
        let mut evidence = Evidence::default();
        self.shortened.clear();
        let (conflict, implied) = match ending {
            Ending::Conflict(conflict) => (Some(conflict), None),
            Ending::Implied(literal) => (None, Some(literal)),
            Ending::Falsified => {
                let levels = (1..=database.trail.level().0).rev();
                self.shortened.extend(levels.map(|level| !database.trail.decision(Level(level))));
                return evidence;
            }
        };
        let start: Vec<Lit> =
            conflict.map_or_else(|| Vec::from_iter(implied), |it| it.literals(&database.arena).to_vec());
        database.marks.set_all(&self.literals, true);
        conflict.into_iter().for_each(|conflict| evidence.note(database, conflict));
        self.finder
            .find(database, &start, &mut self.shortened, |database, reason| evidence.note(database, reason));
        database.marks.set_all(&self.literals, false);
        debug_assert_ne!(evidence.subsuming, Some(Clause::Long(clause)));
        self.shortened.iter_mut().for_each(|decision| *decision = !*decision);
        self.shortened.extend(implied);
        self.shortened.sort_unstable_by_key(|&literal| Reverse(database.trail.level_of(literal)));
        evidence
    }

    /// If the last literal fails while the others are false, the clause holds without it.
    fn flip_last(&mut self, database: &mut Database, clause: ClauseRef) -> bool {
        let level = database.trail.level().below();
        database.trail.backtrack(level);
        database.trail.decide(self.shortened[0]);
        let fails = database.propagate_without(clause).is_some();
        database.trail.backtrack(level);
        if fails {
            self.shortened.remove(0);
            self.shorten(database, clause);
        }
        fails
    }

    /// Replaces the clause by `shortened`, on a trail where both of its watches are unassigned.
    fn shorten(&mut self, database: &mut Database, clause: ClauseRef) {
        let trail = &mut database.trail;
        match self.shortened.get(1) {
            None => trail.backtrack(Level::ROOT),
            Some(&second) if trail.is_assigned(second.var()) => {
                trail.backtrack(trail.level_of(second).below())
            }
            Some(_) => {}
        }
        let header = database.arena[clause];
        database.replace(clause, &self.shortened);
        database.share(&self.shortened, if header.is_learned() { header.glue() } else { header.len() });
        if self.shortened.len() < 2 {
            database.propagate_root();
        }
    }
}

/// What the clauses behind an ending say about the clause in hand, whose literals are marked.
#[derive(Default)]
struct Evidence {
    subsuming: Option<Clause>,
    uses_learned: bool,
}

impl Evidence {
    fn note(&mut self, database: &Database, used: Clause) {
        self.uses_learned |= matches!(used, Clause::Long(clause) if database.arena[clause].is_learned());
        if used.literals(&database.arena).iter().all(|&literal| database.marks[literal]) {
            self.subsuming = Some(used);
        }
    }
}
