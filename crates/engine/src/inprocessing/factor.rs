//! Factoring, or bounded variable addition: the reverse of elimination.
//!
//! If every literal of a set of *factors* forms a clause with every member of a set of *quotients*,
//! that grid is replaced by `x ∨ factor` for each factor and `¬x ∨ quotient` for each quotient, with
//! a new variable `x`. Besides being smaller, the formula then has a name for "all factors are
//! true", and clauses that use it can be exponentially fewer. Grids are grown greedily from the most
//! frequent literals, one factor at a time.
//!
//! The models stay the same on the old variables. Each factor costs a pass over the clauses near the quotients.
//! See Manthey, Heule and Biere, "Automated reencoding of Boolean formulas", 2012.

use std::collections::BinaryHeap;

use crate::core::database::{Clause, Database};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, LitMap};

/// Longer clauses seldom form a grid, and cost more to compare.
const CLAUSE_LENGTH_LIMIT: usize = 5;

/// A grid takes no further row once it has this many cells, which bounds its memory and its time.
const CELL_LIMIT: usize = 1 << 20;

/// A grid takes no further factor after this much work, since each is picked from all the contenders.
const GROWTH_TICKS: Ticks = Ticks(2_000_000);

/// Factors every grid that saves more than `slack` clauses, which elimination would not undo. Works
/// on a database with occurrence lists.
pub(super) fn factor(database: &mut Database, slack: usize, budget: Budget<'_>) {
    let mut candidates: BinaryHeap<(usize, Lit)> = database
        .literals()
        .filter(|literal| database.flags[literal.var()].awaits_factoring)
        .map(|literal| (frequency(database, literal), literal))
        .filter(|&(frequency, _)| frequency > 2)
        .collect();
    let mut grid = Grid::default();
    while !budget.is_spent(database.ticks) && !database.is_full() {
        let Some((listed, literal)) = candidates.pop() else { break };
        database.watches.retain_occurrences(literal, |clause| !database.arena[clause].is_deleted());
        let mut changed = vec![literal];
        if frequency(database, literal) >= listed {
            grid.gather(database, literal, budget);
            changed = grid
                .grow(database, slack)
                .and_then(|width| grid.replace(database, width))
                .unwrap_or_default();
        }
        let entries = changed.into_iter().map(|literal| (frequency(database, literal), literal));
        candidates.extend(entries.filter(|&(frequency, _)| frequency > 2));
    }
    database.flags.iter_mut().for_each(|flags| flags.awaits_factoring = false);
    candidates.iter().for_each(|(_, literal)| database.flags[literal.var()].awaits_factoring = true);
}

fn frequency(database: &Database, literal: Lit) -> usize {
    database.watches.binaries(literal).len() + database.watches.occurrences(literal).len()
}

/// A clause that is the quotient of one row together with `factor`.
#[derive(Clone, Copy)]
struct Cell {
    factor: Lit,
    clause: Clause,
}

/// One clause of the first factor, with the cells that share its quotient, sorted by factor.
struct Row {
    clause: Clause,
    cells: std::ops::Range<usize>,
    /// How many of the chosen factors, from the first on, it has a clause for.
    width: usize,
}

#[derive(Default)]
struct Grid {
    factors: Vec<Lit>,
    rows: Vec<Row>,
    cells: Vec<Cell>,
    /// In how many of the full-width rows each literal is a factor. All zero between uses.
    tallies: LitMap<u32>,
    quotient: Vec<Lit>,
}

impl Grid {
    /// Starts a grid with a row for each short clause of `first` whose quotient has another factor.
    fn gather(&mut self, database: &mut Database, first: Lit, budget: Budget<'_>) {
        self.tallies.grow(database.variable_count(), 0);
        self.factors = vec![first];
        self.rows.clear();
        self.cells.clear();
        for index in 0..frequency(database, first) {
            let binaries = database.watches.binaries(first);
            let clause = match binaries.get(index) {
                Some(&other) => Clause::Binary([first, other]),
                None => Clause::Long(database.watches.occurrences(first)[index - binaries.len()]),
            };
            let start = self.cells.len();
            if start >= CELL_LIMIT || budget.is_spent(database.ticks) {
                break;
            }
            if clause.literals(&database.arena).len() <= CLAUSE_LENGTH_LIMIT {
                self.gather_cells(database, clause);
            }
            if self.cells.len() > start {
                self.cells[start..].sort_unstable_by_key(|cell| cell.factor);
                self.rows.push(Row { clause, cells: start..self.cells.len(), width: 1 });
            }
        }
    }

    fn load_quotient(&mut self, database: &Database, clause: Clause) {
        self.quotient.clear();
        self.quotient
            .extend(clause.literals(&database.arena).iter().filter(|&&literal| literal != self.factors[0]));
    }

    /// Finds the other clauses with the quotient of `clause`, one for each factor. Finds none if the
    /// clause has an earlier twin, so that no clause lies in two rows.
    fn gather_cells(&mut self, database: &mut Database, clause: Clause) {
        self.load_quotient(database, clause);
        let (first, start) = (self.factors[0], self.cells.len());
        if let [other] = *self.quotient {
            let factors = database.watches.binaries(other);
            database.ticks += Ticks(1 + factors.len() as u64 / 8);
            let factors = factors.iter().filter(|factor| factor.var() != first.var());
            return self
                .cells
                .extend(factors.map(|&factor| Cell { factor, clause: Clause::Binary([factor, other]) }));
        }
        let shortest_list = self
            .quotient
            .iter()
            .map(|&literal| database.watches.occurrences(literal))
            .min_by_key(|list| list.len());
        let shortest_list = shortest_list.unwrap_or_default();
        database.ticks += Ticks(1 + shortest_list.len() as u64);
        database.marks.set_all(&self.quotient, true);
        for &other in shortest_list {
            let header = database.arena[other];
            if header.len() != self.quotient.len() + 1 || header.is_deleted() {
                continue;
            }
            let mut unmarked =
                database.arena.literals(other).iter().filter(|&&literal| !database.marks[literal]);
            let (Some(&factor), None) = (unmarked.next(), unmarked.next()) else { continue };
            if factor == first && matches!(clause, Clause::Long(own) if other < own) {
                self.cells.truncate(start);
                break;
            }
            if factor.var() != first.var() {
                self.cells.push(Cell { factor, clause: Clause::Long(other) });
            }
        }
        // Of a clause that is there twice, the first copy stays.
        let found = self.cells.split_off(start);
        let is_first = |cell: &&Cell| !std::mem::replace(&mut database.marks[cell.factor], true);
        self.cells.extend(found.iter().filter(is_first));
        found.iter().for_each(|cell| database.marks[cell.factor] = false);
        database.marks.set_all(&self.quotient, false);
    }

    /// Adds factors for as long as two rows remain, and returns the number of them that saves most.
    fn grow(&mut self, database: &mut Database, slack: usize) -> Option<usize> {
        self.cells.iter().for_each(|cell| self.tallies[cell.factor] += 1);
        let mut full_rows: Vec<usize> = (0..self.rows.len()).collect();
        let mut contenders: Vec<Lit> = Vec::new();
        for cell in &self.cells {
            if self.tallies[cell.factor] > 1 && !std::mem::replace(&mut database.marks[cell.factor], true) {
                contenders.push(cell.factor);
            }
        }
        database.marks.set_all(&contenders, false);
        let (mut best_width, mut best_saving) = (None, slack);
        let rank = |database: &Database, tallies: &LitMap<u32>, factor: Lit| {
            (tallies[factor], frequency(database, factor), factor)
        };
        let (mut work, deadline) = (self.cells.len(), database.ticks + GROWTH_TICKS);
        while let Some(&factor) =
            contenders.iter().max_by_key(|&&factor| rank(database, &self.tallies, factor))
            && database.ticks < deadline
        {
            self.factors.push(factor);
            database.ticks += Ticks::for_length(4 * contenders.len());
            full_rows.retain(|&row| {
                let cells = &self.cells[self.rows[row].cells.clone()];
                work += 1;
                let stays = cells.binary_search_by_key(&factor, |cell| cell.factor).is_ok();
                if stays {
                    self.rows[row].width += 1;
                } else {
                    cells.iter().for_each(|cell| self.tallies[cell.factor] -= 1);
                }
                stays
            });
            contenders.retain(|&other| other.var() != factor.var() && self.tallies[other] > 1);
            let (width, height) = (self.factors.len(), full_rows.len());
            if width * height > width + height + best_saving {
                (best_width, best_saving) = (Some(width), width * height - width - height);
            }
        }
        self.cells.iter().for_each(|cell| self.tallies[cell.factor] = 0);
        database.ticks += Ticks(work as u64 / 4);
        best_width
    }

    /// Replaces the grid of the first `width` factors. Returns the literals worth another look.
    fn replace(&mut self, database: &mut Database, width: usize) -> Option<Vec<Lit>> {
        let fresh = database.add_auxiliary_variable()?.lit(true);
        self.factors.truncate(width);
        let mut rows = std::mem::take(&mut self.rows);
        rows.retain(|row| row.width >= width);
        for &factor in &self.factors {
            database.add_definition(&[fresh, factor]);
        }
        for row in &rows {
            self.load_quotient(database, row.clause);
            self.quotient.insert(0, !fresh);
            database.add_definition(&self.quotient);
        }
        database.marks.set_all(&self.factors, true);
        for row in &rows {
            database.delete(row.clause);
            for cell in &self.cells[row.cells.clone()] {
                if database.marks[cell.factor] {
                    database.delete(cell.clause);
                }
            }
        }
        database.marks.set_all(&self.factors, false);
        database.statistics.factored += 1;
        Some(vec![self.factors[0], fresh, !fresh])
    }
}
