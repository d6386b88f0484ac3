//! A good cover, found without search: the first one to beat, and the answer if the budget ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::table::Table;

/// Columns that meet all the rows, of which none is needless. Each one taken is the one whose unmet rows
/// have the highest price. `columns` is the table, transposed.
pub(super) fn greedy_cover(table: &Table, columns: &[Vec<usize>], costs: &[usize]) -> Vec<usize> {
    let mut times_met = vec![0_u32; table.rows.len()];
    let merit = |column: usize, times_met: &[u32]| {
        let unmet = columns[column].iter().filter(|&&row| times_met[row] == 0);
        // A row with few columns is the harder to meet, which decides while there are no prices.
        let worth = unmet.map(|&row| &table.rows[row]).map(|row| row.price + 0.1 / row.columns.len() as f64);
        // The bits of floats that are not negative are in the same order as the floats.
        (worth.fold(0.0, |sum, worth| sum + worth).to_bits(), Reverse(costs[column]), Reverse(column))
    };
    let live = (0..columns.len()).filter(|&column| !columns[column].is_empty());
    let mut queue: BinaryHeap<_> = live.map(|column| merit(column, &times_met)).collect();
    let mut cover = Vec::new();
    while let Some(entry @ (_, _, Reverse(column))) = queue.pop() {
        let current = merit(column, &times_met);
        if current == entry {
            columns[column].iter().for_each(|&row| times_met[row] += 1);
            cover.push(column);
        } else if current.0 > 0 {
            queue.push(current);
        }
    }
    cover.sort_by_key(|&column| Reverse(costs[column]));
    cover.retain(|&column| {
        let is_needed = columns[column].iter().any(|&row| times_met[row] == 1);
        columns[column].iter().for_each(|&row| times_met[row] -= u32::from(!is_needed));
        is_needed
    });
    cover
}
