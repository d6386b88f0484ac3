//! Elimination on lists of columns, for as long as that is cheaper than a matrix.
//!
//! A column leaves with the shortest of its rows, the pivot, which is added to the others. Cheap
//! columns go first, in rounds with a doubling limit, so that rows of like length are joined. If no
//! column is in more than two rows, as in Tseitin's formulas, nothing is left for the matrix.

use super::system::{Equation, System};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{self, Var, VarMap};
use crate::support::rows::Rows;

/// Elimination may write this many entries for each that the equations have. Beyond that, a matrix is cheaper.
const ROOM_PER_ENTRY: usize = 32;

/// The most entries that a column of more than two rows may cost.
const FILL_LIMIT: usize = 2048;
/// The most entries that are written in all, beyond a share for each entry of the system.
const SPARE_ENTRIES: usize = 1 << 24;

pub(super) struct Sparse {
    /// The system's equations, by their indices, with pivots added. A pivot's own place is empty.
    pub rows: Vec<Equation>,
    pivots: Vec<(Var, Equation)>,
    /// Each addition, as the row that changed and the pivot's row.
    additions: Vec<(u32, u32)>,
    /// The rows of each column, among them stale and repeated ones.
    holders: VarMap<Vec<u32>>,
    counts: VarMap<u32>,
}

impl Sparse {
    /// Removes columns that `may_leave` and are in at most `most_rows` rows, until the budget is spent.
    pub fn eliminate(
        system: &System,
        may_leave: impl Fn(Var) -> bool,
        most_rows: u64,
        budget: Budget<'_>,
        ticks: &mut Ticks,
    ) -> Self {
        let mut sparse = Self::new(system);
        let entries: usize = system.equations.iter().map(|row| row.columns.len()).sum();
        *ticks += Ticks(2 * entries as u64);
        let mut room = SPARE_ENTRIES + ROOM_PER_ENTRY * entries;
        let mut columns: Vec<Var> = literal::variables(system.column_count()).collect();
        let mut is_pending = VarMap::filled(system.column_count(), false);
        for limit in (3..=(2 * entries + FILL_LIMIT).ilog2() + 1).map(|power| 1 << power) {
            columns.retain(|&column| sparse.counts[column] > 0 && may_leave(column));
            let mut pending = columns.clone();
            pending.iter().for_each(|&column| is_pending[column] = true);
            while let Some(column) = pending.pop() {
                is_pending[column] = false;
                let count = sparse.counts[column];
                if count == 0 || u64::from(count) > most_rows || (count > 2 && limit > FILL_LIMIT) {
                    continue;
                }
                *ticks += Ticks(1 + sparse.holders[column].len() as u64);
                let (pivot, cost) = sparse.plan(column);
                let written = count as usize * sparse.rows[pivot as usize].columns.len();
                if budget.is_spent(*ticks) || written > room {
                    return sparse;
                }
                if cost <= limit {
                    room -= written;
                    *ticks += Ticks((4 + written + cost / 4) as u64);
                    let touched = sparse.remove(column, pivot).iter().filter(|&&other| may_leave(other));
                    pending
                        .extend(touched.filter(|&&other| !std::mem::replace(&mut is_pending[other], true)));
                }
            }
        }
        sparse
    }

    /// The rows that still say something.
    pub fn live_rows(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.rows.len()).filter(|&row| self.rows[row] != Equation::default())
    }

    /// The live rows, in groups that share no column.
    pub fn components(&self) -> Rows<usize> {
        let mut components = Rows::default();
        let mut is_reached = vec![false; self.rows.len()];
        let mut is_followed = VarMap::filled(self.counts.len(), false);
        for start in self.live_rows() {
            if std::mem::replace(&mut is_reached[start], true) {
                continue;
            }
            let (mut members, mut next) = (vec![start], 0);
            while let Some(&member) = members.get(next) {
                next += 1;
                for &column in &self.rows[member].columns {
                    if !std::mem::replace(&mut is_followed[column], true) {
                        let rows = self.holders[column].iter().map(|&row| row as usize);
                        let rows = rows.filter(|&row| self.rows[row].holds(column));
                        members.extend(rows.filter(|&row| !std::mem::replace(&mut is_reached[row], true)));
                    }
                }
            }
            components.push(members);
        }
        components
    }

    /// Extends a solution of the live rows to the columns that have left.
    pub fn complete(&self, values: &mut VarMap<bool>) {
        for (column, pivot) in self.pivots.iter().rev() {
            let is_broken = pivot.columns.iter().fold(pivot.is_odd, |sum, &other| sum ^ values[other]);
            values[*column] ^= is_broken;
        }
    }

    /// The equations of the system that have the same sum as these rows.
    pub fn origins(&self, rows: impl Iterator<Item = usize>, ticks: &mut Ticks) -> Vec<usize> {
        *ticks += Ticks((self.rows.len() + self.additions.len()) as u64 / 8);
        let mut is_used = vec![false; self.rows.len()];
        rows.for_each(|row| is_used[row] ^= true);
        for &(row, pivot) in self.additions.iter().rev() {
            is_used[pivot as usize] ^= is_used[row as usize];
        }
        (0..self.rows.len()).filter(|&row| is_used[row]).collect()
    }

    fn new(system: &System) -> Self {
        let mut holders = VarMap::filled(system.column_count(), Vec::new());
        let mut counts = VarMap::filled(system.column_count(), 0);
        for (row, equation) in system.equations.iter().enumerate() {
            for &column in &equation.columns {
                holders[column].push(row as u32);
                counts[column] += 1;
            }
        }
        Self { rows: system.equations.clone(), pivots: Vec::new(), additions: Vec::new(), holders, counts }
    }

    /// Makes a column's list exact. Returns its shortest row, and the entries that removal would read.
    fn plan(&mut self, column: Var) -> (u32, usize) {
        let holders = &mut self.holders[column];
        if holders.len() > self.counts[column] as usize {
            holders.retain(|&row| self.rows[row as usize].holds(column));
            holders.sort_unstable();
            holders.dedup();
        }
        let length = |row: u32| self.rows[row as usize].columns.len();
        let pivot = holders.iter().copied().min_by_key(|&row| length(row)).expect("the column is in a row");
        let others = holders.iter().filter(|&&row| row != pivot);
        (pivot, others.map(|&row| length(row) + length(pivot)).sum())
    }

    /// Returns the columns whose rows have changed in number.
    fn remove(&mut self, column: Var, pivot: u32) -> &[Var] {
        let equation = std::mem::take(&mut self.rows[pivot as usize]);
        for row in std::mem::take(&mut self.holders[column]).into_iter().filter(|&row| row != pivot) {
            self.additions.push((row, pivot));
            self.rows[row as usize].add(&equation, |other, is_gained| {
                if is_gained {
                    self.holders[other].push(row);
                    self.counts[other] += 1;
                } else {
                    self.counts[other] -= 1;
                }
            });
        }
        equation.columns.iter().for_each(|&other| self.counts[other] -= 1);
        &self.pivots.push_mut((column, equation)).1.columns
    }
}
