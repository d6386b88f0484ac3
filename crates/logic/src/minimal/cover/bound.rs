//! A lower bound on the cost of a cover, by Lagrangian relaxation.
//!
//! Give each row a price, and take off each column's cost the prices of its rows. A cover meets every
//! row, so it costs at least all the prices plus the reduced costs of its columns, and hence at least
//! all the prices plus the lowest total that any columns have. That holds whatever the prices are.
//! Subgradient steps move them towards the best bound, which is that of the linear relaxation.

use super::table::Table;
use crate::minimal::budget::{Budget, Exhausted};

/// Far more than rounding can add to a bound, and far less than the gap between two costs.
const TOLERANCE: f64 = 1e-4;
/// The steps are halved after this many of them bring no better bound.
const PATIENCE: usize = 8;

pub(super) struct LowerBound {
    value: f64,
    /// For each column, what the bound gains if it must be chosen, or the opposite of what the bound
    /// gains if it must not. The lower it is, the more promising the column.
    pub(super) margins: Vec<f64>,
}

impl LowerBound {
    /// Improves the prices for some rounds, or until the bound rules out a cost below `target`. If `count`
    /// is given, the bound is on the covers of just that many columns, from 1 to all in `columns`.
    pub(super) fn new(
        table: &mut Table,
        columns: &[Vec<usize>],
        costs: &[usize],
        count: Option<usize>,
        target: usize,
        rounds: usize,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut live: Vec<usize> = (0..columns.len()).filter(|&column| !columns[column].is_empty()).collect();
        let mut prices: Vec<f64> = table.rows.iter().map(|row| row.price).collect();
        let mut best = Self { value: f64::NEG_INFINITY, margins: vec![0.0; columns.len()] };
        let (mut reduced, mut slopes) = (best.margins.clone(), prices.clone());
        let (mut stride, mut failures, ticks) = (1.0, 0, table.size() + 6 * live.len());
        for _ in 0..rounds {
            budget.spend(ticks)?;
            for &column in &live {
                let rebate: f64 = columns[column].iter().map(|&row| prices[row]).sum();
                reduced[column] = costs[column] as f64 - rebate;
            }
            // The columns that give the lowest total are those up to this reduced cost.
            let (taken, threshold): (Vec<usize>, f64) = if let Some(count) = count {
                let order = |&left: &usize, &right: &usize| reduced[left].total_cmp(&reduced[right]);
                let last = *live.select_nth_unstable_by(count - 1, order).1;
                (live[..count].to_vec(), reduced[last])
            } else {
                (live.iter().copied().filter(|&column| reduced[column] < 0.0).collect(), 0.0)
            };
            let value = prices.iter().sum::<f64>() + taken.iter().map(|&column| reduced[column]).sum::<f64>();
            if value > best.value {
                (best.value, failures) = (value, 0);
                live.iter().for_each(|&column| best.margins[column] = reduced[column] - threshold);
                table.rows.iter_mut().zip(&prices).for_each(|(row, &price)| row.price = price);
            } else {
                failures += 1;
                stride *= if failures % PATIENCE == 0 { 0.5 } else { 1.0 };
            }
            slopes.fill(1.0);
            taken.iter().flat_map(|&column| &columns[column]).for_each(|&row| slopes[row] -= 1.0);
            let free = slopes.iter().zip(&prices).filter(|&(&slope, &price)| slope > 0.0 || price > 0.0);
            let norm: f64 = free.map(|(slope, _)| slope * slope).sum();
            if best.rules_out(0.0, target) || norm == 0.0 || stride < 0.002 {
                break;
            }
            let step = stride * (target as f64 - value) / norm;
            prices
                .iter_mut()
                .zip(&slopes)
                .for_each(|(price, slope)| *price = (*price + step * slope).max(0.0));
        }
        Ok(best)
    }

    /// Whether the bound, raised by `margin`, shows that no cover costs less than `target`.
    pub(super) fn rules_out(&self, margin: f64, target: usize) -> bool {
        self.value + margin > target as f64 - 1.0 + TOLERANCE
    }
}
