//! Local search for a cover with fewer columns, after the row weighting of Gao, Yao, Weise and Li.
//!
//! Hold one column fewer than the best cover, and swap columns until every row is met. A row gains weight
//! for as long as it is unmet, which drives the search out of local minima. Where a table is very regular
//! its lower bound is often exact, and finding a cover that reaches it is all that is hard.

use std::cmp::Reverse;

use super::table::Table;
use crate::minimal::budget::{Budget, Exhausted};

pub(super) struct Swaps<'a> {
    table: &'a Table,
    columns: &'a [Vec<usize>],
    held: Vec<usize>,
    unmet: Vec<usize>,
    weights: Vec<i64>,
    times_met: Vec<u32>,
    /// For each row, the exclusive or of its held columns, which names the column if there is one.
    holders: Vec<usize>,
    /// For each column, by how much the weight of the met rows would grow if it were taken or dropped.
    gains: Vec<i64>,
    /// For each column, the last move that took or dropped it.
    moved: Vec<usize>,
    moves: usize,
}

impl<'a> Swaps<'a> {
    /// `columns` is the table, transposed.
    pub(super) fn new(table: &'a Table, columns: &'a [Vec<usize>], cover: &[usize]) -> Self {
        let rows = table.rows.len();
        let mut swaps = Self {
            table,
            columns,
            held: Vec::new(),
            unmet: Vec::new(),
            weights: vec![1; rows],
            times_met: vec![0; rows],
            holders: vec![0; rows],
            gains: columns.iter().map(|rows| rows.len() as i64).collect(),
            moved: vec![0; columns.len()],
            moves: 0,
        };
        cover.iter().for_each(|&column| swaps.flip(column, true));
        swaps
    }

    /// A cover with fewer columns than the last one, which must have at least three.
    pub(super) fn shorter_cover(&mut self, budget: &mut Budget) -> Result<Vec<usize>, Exhausted> {
        self.drop_one();
        while !self.unmet.is_empty() {
            self.drop_one();
            // The rows are in no useful order, so this is as good as a random one.
            let row = &self.table.rows[self.unmet[self.moves / 2 % self.unmet.len()]].columns;
            let column = self.best(row);
            self.flip(column, true);
            self.unmet.retain(|&row| self.times_met[row] == 0);
            for &row in &self.unmet {
                self.weights[row] += 1;
                self.table.rows[row].columns.iter().for_each(|&column| self.gains[column] += 1);
            }
            let rows = self.unmet.len() + 2 * self.columns[column].len();
            budget.spend(4 * self.held.len() + rows * (4 + row.len()))?;
        }
        Ok(self.held.clone())
    }

    fn drop_one(&mut self) {
        self.flip(self.best(&self.held), false);
    }

    /// The column with the highest gain that has not just moved, and of those the one that has rested longest.
    fn best(&self, columns: &[usize]) -> usize {
        let merit = |&column: &usize| {
            (self.moved[column] < self.moves, self.gains[column], Reverse(self.moved[column]))
        };
        columns.iter().copied().max_by_key(merit).expect("a column is held, and every row has one")
    }

    fn flip(&mut self, column: usize, is_taken: bool) {
        self.moves += 1;
        self.moved[column] = self.moves;
        let (sign, gain) = (if is_taken { 1 } else { -1 }, self.gains[column]);
        if !is_taken {
            self.held.retain(|&other| other != column);
        }
        for &row in &self.columns[column] {
            let others = self.times_met[row] - u32::from(!is_taken);
            self.times_met[row] = others + u32::from(is_taken);
            let change = sign * self.weights[row];
            if others == 0 {
                self.table.rows[row].columns.iter().for_each(|&other| self.gains[other] -= change);
                self.unmet.extend((!is_taken).then_some(row));
            } else if others == 1 {
                self.gains[self.holders[row] ^ if is_taken { 0 } else { column }] += change;
            }
            self.holders[row] ^= column;
        }
        self.gains[column] = -gain;
        self.held.extend(is_taken.then_some(column));
    }
}
