//! Clauses and inequalities, and their propagation.
//!
//! A clause watches two literals. A *row*, which is any other inequality, watches enough literals that losing its
//! largest coefficient would still leave its degree, or else all that are not false (Devriendt, "Watched propagation of
//! 0-1 integer linear constraints", 2020). Its `excess` says how far the watches are from that.

use std::cmp::Reverse;

use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit};

use super::trail::{Reason, Trail};
use crate::proof::{Fact, Id, Log};

/// Learned constraints of at most this glue are kept.
const LASTING_GLUE: u32 = 2;
/// So many terms are looked at in a tick.
const TERMS_PER_TICK: u64 = 4;

/// How long a constraint is kept.
#[derive(Clone, Copy, Default)]
pub(crate) struct Merit {
    /// It is 0 for one that is never dropped.
    pub glue: u32,
    /// The last conflict in which it had a part.
    pub used: u64,
}

#[derive(Default)]
pub(crate) struct Clause {
    /// The first two are watched. It has none once it is dropped.
    pub literals: Box<[Lit]>,
    pub id: Id,
    pub merit: Merit,
}

#[derive(Default)]
pub(crate) struct Row {
    /// Largest coefficient first. It has no term once it is dropped.
    pub inequality: Inequality,
    pub id: Id,
    pub merit: Merit,
    /// Its slack when nothing is false.
    pub room: Integer,
    is_watched: Vec<bool>,
    /// Where the search for a watch goes on.
    next: usize,
    /// How many terms were found assigned, and the number of backtracks by then.
    settled: (usize, u64),
}

#[derive(Clone, Copy)]
struct ClauseWatch {
    blocker: Lit,
    clause: u32,
    is_binary: bool,
}

struct RowWatch {
    coefficient: Integer,
    row: u32,
    term: u32,
}

#[derive(Default)]
pub(crate) struct Store {
    pub clauses: Vec<Clause>,
    pub rows: Vec<Row>,
    /// By row: its watched coefficients that propagation has not seen false, less the degree and the largest one.
    excesses: Vec<Integer>,
    clause_watches: Vec<Vec<ClauseWatch>>,
    row_watches: Vec<Vec<RowWatch>>,
    vacant_clauses: Vec<u32>,
    vacant_rows: Vec<u32>,
    backtracks: u64,
    pub ticks: u64,
}

impl Store {
    pub fn grow(&mut self, variable_count: usize) {
        self.clause_watches.resize_with(2 * variable_count, Vec::new);
        self.row_watches.resize_with(2 * variable_count, Vec::new);
    }

    pub fn charge(&mut self, terms: usize) {
        self.ticks += 1 + terms as u64 / TERMS_PER_TICK;
    }

    /// Adds a clause whose first two literals are the last to be false.
    pub fn add_clause(&mut self, clause: Clause) -> Reason {
        let index = vacancy(&mut self.vacant_clauses, &mut self.clauses);
        let (first, second, is_binary) = (clause.literals[0], clause.literals[1], clause.literals.len() == 2);
        self.clause_watches[first.index()].push(ClauseWatch { blocker: second, clause: index, is_binary });
        self.clause_watches[second.index()].push(ClauseWatch { blocker: first, clause: index, is_binary });
        self.clauses[index as usize] = clause;
        Reason::Clause(index)
    }

    /// Adds a row that has a term and implies nothing on a lower level, and assigns what it implies. Tells whether it
    /// can still be true.
    pub fn add_row(
        &mut self,
        Fact { mut inequality, id }: Fact,
        merit: Merit,
        trail: &mut Trail,
    ) -> (u32, bool) {
        let index = vacancy(&mut self.vacant_rows, &mut self.rows);
        self.excesses.resize(self.rows.len(), Integer::ZERO);
        inequality.terms.sort_by(|left, right| right.0.cmp(&left.0));
        let (terms, mut is_watched) = (&inequality.terms, vec![false; inequality.terms.len()]);
        self.charge(8 * terms.len());
        let mut order: Vec<usize> = (0..terms.len()).collect();
        let falsity = |literal: Lit| {
            if trail.is_false(literal) { trail.step(literal.var()).position } else { u32::MAX }
        };
        order.sort_by_key(|&term| Reverse(falsity(terms[term].1)));
        let mut excess = -&(&inequality.degree + &terms[0].0);
        let mut at_root = excess.clone();
        for term in order {
            let (coefficient, literal) = terms[term].clone();
            if at_root.is_negative() {
                at_root += &coefficient;
                if !trail.is_false_before(literal, trail.head) {
                    excess += &coefficient;
                }
                is_watched[term] = true;
                self.row_watches[literal.index()].push(RowWatch {
                    coefficient,
                    row: index,
                    term: term as u32,
                });
            }
        }
        self.excesses[index as usize] = excess;
        let room = inequality.slack(|_| true);
        self.rows[index as usize] = Row { inequality, id, merit, room, is_watched, next: 0, settled: (0, 0) };
        (index, self.imply(index, trail))
    }

    /// Gives a constraint that is false, or else leaves nothing to propagate.
    pub fn propagate(&mut self, trail: &mut Trail) -> Option<Reason> {
        while let Some(&literal) = trail.literals.get(trail.head) {
            trail.head += 1;
            // The rows go first, since backtracking gives each of them its coefficient back.
            if let Some(conflict) =
                self.visit_rows(!literal, trail).or_else(|| self.visit_clauses(!literal, trail))
            {
                return Some(conflict);
            }
        }
        None
    }

    /// Takes the last literal off the trail.
    #[inline]
    pub fn undo(&mut self, trail: &mut Trail) -> Lit {
        let literal = trail.pop();
        self.backtracks += 1;
        if trail.head > trail.literals.len() {
            trail.head -= 1;
            for watch in &self.row_watches[(!literal).index()] {
                self.excesses[watch.row as usize] += &watch.coefficient;
            }
        }
        literal
    }

    /// Drops the less useful half of the learned constraints. The trail is at the root.
    pub fn reduce(&mut self, since: u64, log: &Log) {
        let clauses = (0..).zip(&self.clauses).map(|(index, it)| (it.merit, Reason::Clause(index)));
        let rows = (0..).zip(&self.rows).map(|(index, it)| (it.merit, Reason::Row(index)));
        let mut candidates: Vec<_> =
            clauses.chain(rows).filter(|(merit, _)| merit.glue > LASTING_GLUE).collect();
        candidates.sort_by_key(|(merit, _)| (merit.used > since, Reverse(merit.glue), merit.used));
        let half: Vec<Reason> = candidates[..candidates.len() / 2].iter().map(|it| it.1).collect();
        log.delete(&self.remove(&half));
    }

    /// Drops constraints, and gives their numbers in the proof. The trail is at the root.
    pub fn remove(&mut self, constraints: &[Reason]) -> Vec<Id> {
        let (mut ids, mut touched) = (Vec::new(), Vec::new());
        for &constraint in constraints {
            if let Reason::Clause(index) = constraint {
                let clause = std::mem::take(&mut self.clauses[index as usize]);
                touched.extend_from_slice(&clause.literals[..2]);
                self.vacant_clauses.push(index);
                ids.push(clause.id);
            } else if let Reason::Row(index) = constraint {
                let row = std::mem::take(&mut self.rows[index as usize]);
                touched
                    .extend(row.inequality.literals().zip(row.is_watched).filter(|it| it.1).map(|it| it.0));
                self.vacant_rows.push(index);
                ids.push(row.id);
            }
        }
        touched.sort_unstable();
        touched.dedup();
        for index in touched.into_iter().map(Lit::index) {
            self.charge(self.clause_watches[index].len() + self.row_watches[index].len());
            self.clause_watches[index]
                .retain(|watch| !self.clauses[watch.clause as usize].literals.is_empty());
            self.row_watches[index].retain(|watch| !self.rows[watch.row as usize].is_watched.is_empty());
        }
        ids
    }

    #[inline]
    fn visit_clauses(&mut self, falsified: Lit, trail: &mut Trail) -> Option<Reason> {
        let (mut watches, mut conflict) = (std::mem::take(&mut self.clause_watches[falsified.index()]), None);
        self.charge(watches.len() / 2);
        watches.retain_mut(|watch| {
            if conflict.is_some() || trail.is_true(watch.blocker) {
                return true;
            }
            if !watch.is_binary {
                let literals = &mut self.clauses[watch.clause as usize].literals;
                self.ticks += 1;
                if literals[0] == falsified {
                    literals.swap(0, 1);
                }
                watch.blocker = literals[0];
                if trail.is_true(watch.blocker) {
                    return true;
                }
                let open = literals[2..].iter().position(|&literal| !trail.is_false(literal));
                self.ticks += open.unwrap_or(literals.len()) as u64 / (4 * TERMS_PER_TICK);
                if let Some(position) = open {
                    literals.swap(1, 2 + position);
                    self.clause_watches[literals[1].index()].push(*watch);
                    return false;
                }
            }
            match trail.is_false(watch.blocker) {
                true => conflict = Some(Reason::Clause(watch.clause)),
                false => trail.assign(watch.blocker, Reason::Clause(watch.clause)),
            }
            true
        });
        self.clause_watches[falsified.index()] = watches;
        conflict
    }

    #[inline]
    fn visit_rows(&mut self, falsified: Lit, trail: &mut Trail) -> Option<Reason> {
        if self.row_watches[falsified.index()].is_empty() {
            return None;
        }
        let (mut watches, mut conflict) = (std::mem::take(&mut self.row_watches[falsified.index()]), None);
        self.ticks += watches.len() as u64;
        watches.retain(|watch| {
            let (row, excess) = (&mut self.rows[watch.row as usize], &mut self.excesses[watch.row as usize]);
            // If it was short before, it watches all that it can.
            let mut unseen =
                if excess.is_negative() || conflict.is_some() { 0 } else { row.is_watched.len() };
            *excess -= &watch.coefficient;
            let start = unseen;
            while unseen > 0 && excess.is_negative() {
                let (term, (coefficient, literal)) = (row.next, &row.inequality.terms[row.next]);
                (row.next, unseen) =
                    (if term + 1 == row.is_watched.len() { 0 } else { term + 1 }, unseen - 1);
                if !row.is_watched[term] && !trail.is_false(*literal) {
                    row.is_watched[term] = true;
                    *excess += coefficient;
                    let watch =
                        RowWatch { coefficient: coefficient.clone(), row: watch.row, term: term as u32 };
                    self.row_watches[literal.index()].push(watch);
                }
            }
            self.ticks += (start - unseen) as u64 / (2 * TERMS_PER_TICK);
            if !excess.is_negative() {
                row.is_watched[watch.term as usize] = false;
                return false;
            }
            if conflict.is_none() && !self.imply(watch.row, trail) {
                conflict = Some(Reason::Row(watch.row));
            }
            true
        });
        self.row_watches[falsified.index()] = watches;
        conflict
    }

    /// Assigns the literals that a row cannot do without, and tells whether it can still be true.
    #[inline]
    fn imply(&mut self, index: u32, trail: &mut Trail) -> bool {
        let Row { inequality: Inequality { terms, .. }, settled, .. } = &mut self.rows[index as usize];
        let slack = &self.excesses[index as usize] + &terms[0].0;
        if slack.is_negative() {
            return false;
        }
        let start = if settled.1 == self.backtracks { settled.0 } else { 0 };
        let mut end = start;
        while let Some(&(_, literal)) = terms.get(end).filter(|term| term.0 > slack) {
            if trail.is_free(literal) {
                trail.assign(literal, Reason::Row(index));
            }
            end += 1;
        }
        *settled = (end, self.backtracks);
        self.ticks += (end - start) as u64 / (2 * TERMS_PER_TICK);
        true
    }
}

fn vacancy<T: Default>(vacant: &mut Vec<u32>, table: &mut Vec<T>) -> u32 {
    vacant.pop().unwrap_or_else(|| {
        table.push(T::default());
        table.len() as u32 - 1
    })
}
