//! Sweeping: units and equivalences that follow from the clauses near one variable.
//!
//! The neighbourhood is copied into the embedded solver. Its first model makes every literal a
//! candidate unit and every two of them candidate equivalents; each further model strikes some out,
//! and the survivors are proved. Neighbourhoods grow each time that all variables have had a turn.
//!
//! Every model is kept. A variable costs a few calls on a neighbourhood of bounded size. See Biere, Fazekas,
//! Fleury and Froleyks, "Clausal equivalence sweeping", 2024.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::Limits;
use crate::core::database::{Clause, Database, Origin};
use crate::core::embedded::{Embedded, Reply};
use crate::support::effort::{Budget, HUGE_CLAUSE, Ticks};
use crate::support::literal::{Lit, Value, Var, VarMap};

/// The conflicts of one call. What takes more does not follow from the neighbourhood cheaply.
const CONFLICT_LIMIT: u64 = 200;
/// The ticks that each finding earns. With ten times as many, sweeping takes over runs on unrolled circuits.
const REWARD: u64 = 3000;
/// The ticks of search that a finding is taken to save.
const WORTH: u64 = 30_000;
const FIRST_VARIABLE_LIMIT: usize = 64;
const CLAUSES_PER_VARIABLE: usize = 6;
const HUB_CLAUSES: usize = 24;
const LIST_LIMIT: usize = 500;
const MOST_DOUBLINGS: u32 = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Sweeper {
    next: usize,
    completed: u32,
}

impl Sweeper {
    /// Works on a database with occurrence lists, and returns whether the findings have paid for it.
    pub fn run(&mut self, database: &mut Database, allowance: Ticks, limits: &Limits) -> bool {
        let count = database.variable_count();
        let mut round = Round {
            solver: Embedded::default(),
            is_settled: VarMap::filled(count, false),
            is_loaded: VarMap::filled(count, false),
            random: Rng::with_seed(database.ticks.0),
            leads: VecDeque::new(),
        };
        let (start, found_before) = (database.ticks, database.statistics.swept);
        let earned = |database: &Database| Ticks(REWARD * (database.statistics.swept - found_before));
        let mut is_covered = VarMap::filled(count, false);
        let mut turns = 0..count;
        loop {
            let budget = Budget::new(start, allowance + earned(database), limits);
            if database.is_refuted() || budget.is_spent(database.ticks) {
                break;
            }
            let mut uncovered = turns.by_ref().map(|_| self.advance(count)).filter(|&var| !is_covered[var]);
            let Some(centre) = round.leads.pop_front().or_else(|| uncovered.next()) else { break };
            if database.is_open(centre) {
                let inner = round.load(database, centre, FIRST_VARIABLE_LIMIT << self.completed);
                round.solver.variables().iter().take(inner / 2).for_each(|&var| is_covered[var] = true);
                round.examine(database, budget);
            }
        }
        Ticks(WORTH * (database.statistics.swept - found_before)) > allowance
    }

    fn advance(&mut self, count: usize) -> Var {
        self.next += 1;
        if self.next >= count {
            (self.next, self.completed) = (0, (self.completed + 1).min(MOST_DOUBLINGS));
        }
        // A stride that is coprime to any count, so that a short run samples the whole formula.
        Var((self.next as u64 * 2_654_435_761 % count as u64) as u32)
    }
}

struct Round {
    solver: Embedded,
    /// It has been found constant, or equal to another variable.
    is_settled: VarMap<bool>,
    is_loaded: VarMap<bool>,
    random: Rng,
    /// Variables just settled, around which more are likely to follow.
    leads: VecDeque<Var>,
}

impl Round {
    /// Copies clauses breadth first, and returns of how many variables it has copied all.
    fn load(&mut self, database: &mut Database, centre: Var, variable_limit: usize) -> usize {
        self.solver.reset(database.variable_count());
        let mut clauses_left = CLAUSES_PER_VARIABLE * variable_limit;
        let mut loaded = Vec::new();
        let (mut next, mut waiting) = (Some(centre), 0..);
        while let Some(var) =
            next.filter(|_| clauses_left > 0 && self.solver.variables().len() < variable_limit)
        {
            let size = |literal| {
                database.watches.binaries(literal).len() + database.watches.occurrences(literal).len()
            };
            // Of a hub's clauses, only those that lead back into the neighbourhood belong to it.
            let least_known =
                if var.both_literals().map(size).iter().sum::<usize>() > HUB_CLAUSES { 2 } else { 0 };
            for pivot in var.both_literals() {
                let binaries =
                    database.watches.binaries(pivot).iter().map(|&other| Clause::Binary([pivot, other]));
                let long = database.watches.occurrences(pivot).iter().map(|&clause| Clause::Long(clause));
                for clause in binaries.chain(long).take(LIST_LIMIT) {
                    let literals = clause.literals(&database.arena);
                    let value = |literal: Lit| database.trail.value(literal);
                    database.ticks += Ticks(1) + Ticks::for_length(literals.len().min(HUGE_CLAUSE));
                    if clauses_left > 0
                        && literals.len() <= HUGE_CLAUSE
                        && literals.iter().all(|&it| !self.is_loaded[it.var()] && value(it) != Value::True)
                        && literals.iter().filter(|it| self.solver.knows(it.var())).count() >= least_known
                    {
                        self.solver
                            .add_clause(literals.iter().copied().filter(|&it| value(it) == Value::Unset));
                        clauses_left -= 1;
                    }
                }
            }
            self.is_loaded[var] = least_known == 0;
            loaded.push(var);
            next = waiting
                .by_ref()
                .map_while(|index| self.solver.variables().get(index).copied())
                .find(|&var| var != centre);
        }
        loaded.iter().for_each(|&var| self.is_loaded[var] = false);
        loaded.len()
    }

    fn examine(&mut self, database: &mut Database, budget: Budget<'_>) {
        // Each candidate is true in the first model, and has a hash of its values in the others. Those
        // that have always been true have zero.
        let mut candidates: Vec<(u64, Lit)> = Vec::new();
        let mut facts: Vec<Vec<Lit>> = Vec::new();
        match self.ask(database, &[]) {
            Reply::Satisfiable => {
                let open = self.solver.variables().iter().filter(|&&var| !self.is_settled[var]);
                candidates.extend(open.map(|var| (0, var.lit(self.solver.is_true(var.lit(true))))));
            }
            Reply::Unsatisfiable => facts.push(Vec::new()),
            Reply::Unknown => {}
        }
        while let Some(&(hash, literal)) = candidates.last().filter(|_| !budget.is_spent(database.ticks)) {
            let twin = candidates.iter().rev().nth(1).filter(|other| other.0 == hash).map(|other| other.1);
            let claims = match twin {
                _ if hash == 0 => vec![vec![literal]],
                Some(twin) => vec![vec![!literal, twin], vec![literal, !twin]],
                None => Vec::new(),
            };
            let mut replies = claims.iter().map(|claim| self.ask(database, claim));
            match replies.find(|&reply| reply != Reply::Unsatisfiable) {
                Some(Reply::Satisfiable) => {
                    let salt = self.random.u64(..);
                    let falsified =
                        candidates.iter_mut().filter(|candidate| !self.solver.is_true(candidate.1));
                    falsified.for_each(|candidate| candidate.0 ^= salt);
                    candidates.sort_unstable_by(|left, right| right.cmp(left));
                    database.ticks += Ticks(candidates.len() as u64 / 2);
                    continue;
                }
                None if !claims.is_empty() => {
                    self.is_settled[literal.var()] = true;
                    self.leads.push_back(literal.var());
                    database.statistics.swept += 1;
                    facts.extend(claims);
                }
                _ => {}
            }
            candidates.pop();
        }
        if !facts.is_empty() {
            self.solver.for_each_learned(|lemma| database.add_lemma(lemma));
            for fact in &facts {
                database.add(fact, Origin::Original);
                database.share(fact, 1);
            }
            self.solver.for_each_learned(|lemma| {
                if lemma.len() > 1 {
                    database.delete_lemma(lemma);
                }
            });
        }
    }

    /// Looks for a model, a random one, in which the clause is false.
    fn ask(&mut self, database: &mut Database, clause: &[Lit]) -> Reply {
        let assumptions: Vec<Lit> = clause.iter().map(|&literal| !literal).collect();
        self.solver.set_phases(|_| self.random.bool());
        let reply = self.solver.solve(&assumptions, CONFLICT_LIMIT);
        database.ticks += self.solver.take_ticks();
        reply
    }
}
