//! The units and equivalences that a reduced matrix implies.
//!
//! A sum of rows holds all their basic columns. So an equation over one or two columns is a row,
//! or the sum of two rows that differ only in their basic columns.

use super::matrix::{Matrix, set_bits};
use super::system::Equation;
use crate::support::literal::Var;

pub(super) struct Implied {
    pub equation: Equation,
    /// The rows of the matrix that add up to it.
    pub rows: Vec<usize>,
}

/// Equations over one or two wanted columns, none of which follows from the others.
pub(super) fn short_equations(matrix: &Matrix, is_wanted: impl Fn(Var) -> bool) -> Vec<Implied> {
    let basic = |row: usize| matrix.columns[matrix.basics[row]];
    let tail = |row: usize| {
        let basic = matrix.basics[row];
        let words = matrix.row(row).iter().enumerate();
        words.map(move |(index, word)| word ^ u64::from(index == basic / 64) << (basic % 64))
    };
    let mut rows: Vec<usize> = (0..matrix.basics.len()).filter(|&row| is_wanted(basic(row))).collect();
    rows.sort_by(|&left, &right| tail(left).cmp(tail(right)));
    let mut found = Vec::new();
    let mut report = |columns: &[Var], rows: &[usize]| {
        let is_odd = rows.iter().fold(false, |sum, &row| sum ^ matrix.is_odd(row));
        let equation = Equation { is_odd, ..Equation::even(columns.iter().copied()) };
        found.push(Implied { equation, rows: rows.to_vec() });
    };
    for group in rows.chunk_by(|&left, &right| tail(left).eq(tail(right))) {
        let others: Vec<Var> =
            set_bits(tail(group[0])).take(2).map(|column| matrix.columns[column]).collect();
        for &row in group {
            match others[..] {
                [] => report(&[basic(row)], &[row]),
                [other] if is_wanted(other) => report(&[basic(row), other], &[row]),
                _ if row != group[0] => report(&[basic(row), basic(group[0])], &[row, group[0]]),
                _ => {}
            }
        }
    }
    found
}
