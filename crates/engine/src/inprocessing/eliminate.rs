//! Bounded variable elimination: replace a variable's clauses by their resolvents, if those are few.
//!
//! Variables are tried cheapest first, and again only after they have lost a clause. The resolvents
//! may outnumber the clauses by a slack, which grows each time that no candidate is left. The old
//! clauses are saved, to give the variable its value in a model.
//!
//! The models of what is left are those of the formula without the variable. A try costs the product of its two
//! occurrence lists, which are bounded. See Eén and Biere, "Effective preprocessing in SAT through variable and
//! clause elimination", 2005.

use super::gates::find_gate;
use super::neighbourhood::{Side, is_in_huge_clause};
use crate::core::database::{Clause, Database, Origin};
use crate::support::effort::{Budget, HUGE_CLAUSE, Ticks};
use crate::support::heap::Heap;
use crate::support::literal::{Lit, LitMap, Value, Var};

/// A variable in more clauses takes too many resolutions to try.
const OCCURRENCE_LIMIT: u32 = 2000;
/// A longer resolvent would hardly ever propagate.
const RESOLVENT_LENGTH_LIMIT: usize = 100;

/// Runs one round on a detached database. Returns whether every candidate has had its turn.
pub(super) fn eliminate(database: &mut Database, slack: usize, budget: Budget<'_>) -> bool {
    database.connect_occurrences();
    let mut eliminator = Eliminator::new(database, slack);
    while !database.is_refuted() && !database.is_full() && !budget.is_spent(database.ticks) {
        let Some(var) = eliminator.candidates.pop() else { return true };
        if database.is_removable(var) {
            database.flags[var].lost_clause = false;
            eliminator.try_variable(database, var);
        }
    }
    false
}

struct Eliminator {
    slack: usize,
    candidates: Heap,
    /// The number of live clauses of each literal.
    counts: LitMap<u32>,
    sides: [Side; 2],
    resolvents: Vec<Lit>,
    /// Each with the indices of its two clauses.
    resolvent_ends: Vec<(usize, [usize; 2])>,
    /// Variables whose counts have changed since their score was set.
    touched: Vec<Var>,
    scratch: Vec<Lit>,
    /// The trail's literals before this index have been propagated through the occurrence lists.
    propagated: usize,
}

impl Eliminator {
    fn new(database: &Database, slack: usize) -> Self {
        let mut eliminator = Self {
            slack,
            candidates: Heap::default(),
            counts: LitMap::filled(database.variable_count(), 0),
            sides: Default::default(),
            resolvents: Vec::new(),
            resolvent_ends: Vec::new(),
            touched: database.variables().collect(),
            scratch: Vec::new(),
            propagated: 0,
        };
        for literal in database.literals() {
            let count =
                database.watches.binaries(literal).len() + database.watches.occurrences(literal).len();
            eliminator.counts[literal] = count as u32;
        }
        eliminator.candidates.grow(database.variable_count());
        eliminator.reschedule(database);
        eliminator
    }

    fn reschedule(&mut self, database: &Database) {
        for var in self.touched.drain(..) {
            if database.is_removable(var) && database.flags[var].lost_clause {
                let [positive, negative] = var.both_literals().map(|literal| f64::from(self.counts[literal]));
                // Ties go by number, so that neighbours are tried while their clauses are in the cache.
                let tie_break = f64::from(var.0) / f64::from(u32::MAX);
                self.candidates.set_score(var, positive + negative - positive * negative - tie_break);
                self.candidates.insert(var);
            }
        }
    }

    fn try_variable(&mut self, database: &mut Database, var: Var) {
        let pivots = var.both_literals();
        let [positive, negative] = pivots.map(|literal| self.counts[literal]);
        if positive > 0
            && negative > 0
            && (positive + negative > OCCURRENCE_LIMIT || is_in_huge_clause(database, var))
        {
            return;
        }
        self.sides.iter_mut().zip(pivots).for_each(|(side, pivot)| side.gather(database, pivot));
        let has_gate = find_gate(&mut self.sides, &mut database.marks);
        if self.resolve(database, has_gate) {
            database.statistics.eliminated += 1;
            database.statistics.gates += u64::from(has_gate);
            self.commit(database, var);
            self.propagate(database);
            self.reschedule(database);
        }
    }

    /// Computes the resolvents, and returns whether they are within the bounds.
    fn resolve(&mut self, database: &mut Database, has_gate: bool) -> bool {
        self.resolvents.clear();
        self.resolvent_ends.clear();
        let [positive, negative] = &self.sides;
        let limit = positive.len() + negative.len() + self.slack;
        let (mut resolutions, mut surcharge) = (0, Ticks(0));
        let marks = &mut database.marks;
        let is_bounded = positive.rests().enumerate().all(|(index, first)| {
            marks.set_all(first, true);
            let is_needed =
                |&other: &usize| !has_gate || positive.is_in_gate(index) != negative.is_in_gate(other);
            let is_bounded = (0..negative.len()).filter(is_needed).all(|other| {
                let second = negative.rest(other);
                resolutions += 1;
                surcharge += Ticks::for_length(second.len());
                if second.iter().any(|&literal| marks[!literal]) {
                    return true;
                }
                let start = self.resolvents.len();
                self.resolvents.extend_from_slice(first);
                self.resolvents.extend(second.iter().filter(|&&literal| !marks[literal]));
                self.resolvent_ends.push((self.resolvents.len(), [index, other]));
                self.resolvent_ends.len() <= limit && self.resolvents.len() - start <= RESOLVENT_LENGTH_LIMIT
            });
            marks.set_all(first, false);
            is_bounded
        });
        database.ticks += Ticks(resolutions / 2) + surcharge;
        is_bounded
    }

    fn commit(&mut self, database: &mut Database, var: Var) {
        let mut start = 0;
        for &(end, parents) in &self.resolvent_ends {
            self.resolvents[std::mem::replace(&mut start, end)..end].clone_into(&mut self.scratch);
            if !database.normalize(&mut self.scratch) {
                continue;
            }
            self.sides.iter().zip(parents).for_each(|(side, index)| database.hint(side.clause(index)));
            if database.add(&self.scratch, Origin::Original).is_some() {
                self.scratch.iter().for_each(|&literal| self.counts[literal] += 1);
            }
        }
        let sides = std::mem::take(&mut self.sides);
        for (side, pivot) in sides.iter().zip(var.both_literals()) {
            side.rests().for_each(|rest| database.save_witnessed(pivot, rest));
            side.clauses().for_each(|clause| self.delete(database, clause));
        }
        self.sides = sides;
        database.retire_eliminated(var);
    }

    fn delete(&mut self, database: &mut Database, clause: Clause) {
        for &literal in clause.literals(&database.arena) {
            self.counts[literal] -= 1;
            self.touched.push(literal.var());
        }
        database.delete(clause);
    }

    /// Propagates new units, and deletes the long clauses that they satisfy.
    fn propagate(&mut self, database: &mut Database) {
        while let Some(&unit) = database.trail.literals().get(self.propagated) {
            self.propagated += 1;
            for implied in database.watches.binaries(!unit).to_vec() {
                database.add_unit(implied);
            }
            for clause in database.watches.occurrences(!unit).to_vec() {
                // Each of many units would scan a huge clause anew. The next collection sees to it.
                if database.arena[clause].len() > HUGE_CLAUSE {
                    continue;
                }
                let literals = database.arena.literals(clause).iter();
                let mut open = literals.filter(|&&literal| database.trail.value(literal) != Value::False);
                match (open.next(), open.next()) {
                    _ if database.arena[clause].is_deleted() => {}
                    (None, _) => return database.refute(),
                    (Some(&implied), None) => database.add_unit(implied),
                    _ => {}
                }
            }
            for clause in database.watches.occurrences(unit).to_vec() {
                if !database.arena[clause].is_deleted() {
                    self.delete(database, Clause::Long(clause));
                }
            }
        }
    }
}
