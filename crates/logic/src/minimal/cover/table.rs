//! A covering table, and the three rules that shrink it without losing every cheapest cover.

use crate::minimal::Step;
use crate::minimal::budget::{Budget, Exhausted};
use crate::minimal::sets::{is_subset, union};

/// A condition: one of its columns must be chosen.
#[derive(Clone)]
pub(super) struct Row {
    /// In rising order.
    pub(super) columns: Vec<usize>,
    /// Its multiplier in the last lower bound, from which the next one starts.
    pub(super) price: f64,
}

/// The conditions that are left, and the columns that met the others.
#[derive(Clone)]
pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    pub(super) chosen: Vec<usize>,
}

impl Table {
    pub(super) fn new(rows: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self {
            rows: rows.into_iter().map(|columns| Row { columns, price: 0.0 }).collect(),
            chosen: Vec::new(),
        }
    }

    /// The ticks of one pass over the table.
    pub(super) fn size(&self) -> usize {
        self.rows.iter().map(|row| 2 + row.columns.len()).sum()
    }

    /// For each column below `width`, the rows that it meets.
    pub(super) fn transposed(&self, width: usize) -> Vec<Vec<usize>> {
        let mut columns = vec![Vec::new(); width];
        for (position, row) in self.rows.iter().enumerate() {
            row.columns.iter().for_each(|&column| columns[column].push(position));
        }
        columns
    }

    /// Takes some columns, which must be in rising order.
    pub(super) fn choose(&mut self, columns: &[usize]) {
        self.rows.retain(|row| row.columns.iter().all(|column| columns.binary_search(column).is_err()));
        self.chosen.extend(columns);
    }

    pub(super) fn discard(&mut self, is_discarded: impl Fn(usize) -> bool) {
        self.rows.iter_mut().for_each(|row| row.columns.retain(|&column| !is_discarded(column)));
    }

    /// Applies the rules until none does. No row may be empty, and none becomes so.
    pub(super) fn reduce(
        &mut self,
        costs: &[usize],
        budget: &mut Budget,
        observe: &mut impl FnMut(Step<'_>),
    ) -> Result<(), Exhausted> {
        loop {
            budget.spend(20 * self.size() + 4 * costs.len())?;
            self.choose_forced(observe);
            self.drop_implied_rows(costs.len(), budget, observe)?;
            if !self.drop_dominated_columns(costs, budget, observe)? {
                return Ok(());
            }
        }
    }

    fn choose_forced(&mut self, observe: &mut impl FnMut(Step<'_>)) {
        let alone = self.rows.iter().filter(|row| row.columns.len() == 1).map(|row| row.columns[0]);
        let forced = union(alone);
        forced.iter().for_each(|&prime| observe(Step::Forced(prime)));
        self.choose(&forced);
    }

    /// Drops each row that holds all the columns of another.
    fn drop_implied_rows(
        &mut self,
        width: usize,
        budget: &mut Budget,
        observe: &mut impl FnMut(Step<'_>),
    ) -> Result<(), Exhausted> {
        let columns = self.transposed(width);
        let mut is_dropped = vec![false; self.rows.len()];
        for (position, row) in self.rows.iter().enumerate() {
            let candidates = row.columns.iter().map(|&column| &columns[column]).min_by_key(|rows| rows.len());
            for &other in candidates.filter(|_| !is_dropped[position]).into_iter().flatten() {
                let condition = &self.rows[other].columns;
                budget.spend(4 + condition.len() / 4)?;
                if other != position && !is_dropped[other] && is_subset(&row.columns, condition) {
                    observe(Step::Implied { condition, by: &row.columns });
                    is_dropped[other] = true;
                }
            }
        }
        let mut is_dropped = is_dropped.into_iter();
        self.rows.retain(|_| is_dropped.next() == Some(false));
        Ok(())
    }

    /// Drops each column whose rows are all met by another that costs no more. Says whether it did.
    fn drop_dominated_columns(
        &mut self,
        costs: &[usize],
        budget: &mut Budget,
        observe: &mut impl FnMut(Step<'_>),
    ) -> Result<bool, Exhausted> {
        let columns = self.transposed(costs.len());
        let mut is_dropped = vec![false; costs.len()];
        for (prime, rows) in columns.iter().enumerate().rev() {
            let candidates = rows.iter().map(|&row| &self.rows[row].columns).min_by_key(|row| row.len());
            for &by in candidates.into_iter().flatten() {
                budget.spend(4 + rows.len() / 4)?;
                if by != prime
                    && !is_dropped[by]
                    && costs[by] <= costs[prime]
                    && is_subset(rows, &columns[by])
                {
                    observe(Step::Dominated { prime, by });
                    is_dropped[prime] = true;
                    break;
                }
            }
        }
        self.discard(|column| is_dropped[column]);
        Ok(is_dropped.contains(&true))
    }
}
