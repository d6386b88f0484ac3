//! Gauss–Jordan elimination on rows of bits.
//!
//! In a reduced matrix each row has a basic column that no other row holds. After its columns a
//! row has a bit for its parity and, if a proof will need them, one for each row that it may be a
//! sum of.

use super::sparse::Sparse;
use super::table::ones;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::Var;

/// The most words in a matrix: 256 MiB.
const WORD_LIMIT: usize = 1 << 25;

#[derive(Clone)]
pub(super) struct Matrix {
    /// The system's name for each column.
    pub columns: Vec<Var>,
    /// The basic column of each row that has one. Those rows come first.
    pub basics: Vec<usize>,
    /// The sparse rows that the matrix began with.
    sources: Vec<usize>,
    words: Vec<u64>,
    /// The words that a row's columns take.
    width: usize,
    /// The words that a whole row takes.
    stride: usize,
}

impl Matrix {
    /// Reduces the given rows, with the columns that are `late` made basic last. Returns `None` if
    /// that takes too much memory or more than the budget.
    pub fn reduced(
        sparse: &Sparse,
        sources: Vec<usize>,
        is_late: impl Fn(Var) -> bool,
        tracks_sources: bool,
        budget: Budget<'_>,
        ticks: &mut Ticks,
    ) -> Option<Self> {
        let key = |&column: &Var| (is_late(column), column);
        let mut columns: Vec<Var> =
            sources.iter().flat_map(|&row| &sparse.rows[row].columns).copied().collect();
        *ticks += Ticks(4 * columns.len() as u64);
        columns.sort_unstable();
        columns.dedup();
        columns.sort_by_key(key);
        let (height, width) = (sources.len(), columns.len().div_ceil(64));
        let stride = width + 1 + if tracks_sources { height.div_ceil(64) } else { 0 };
        let size = height.checked_mul(stride).filter(|&size| size <= WORD_LIMIT)?;
        if Ticks(height as u64 * height.min(columns.len()) as u64 / 8) > budget.left(*ticks) {
            return None;
        }
        let mut words = vec![0; size];
        for (index, (row, &source)) in words.chunks_exact_mut(stride).zip(&sources).enumerate() {
            for column in &sparse.rows[source].columns {
                flip(row, columns.partition_point(|other| key(other) < key(column)));
            }
            row[width] = sparse.rows[source].is_odd.into();
            if tracks_sources {
                flip(&mut row[width + 1..], index);
            }
        }
        let mut matrix = Self { columns, basics: Vec::new(), sources, words, width, stride };
        for column in 0..matrix.columns.len() {
            let rank = matrix.basics.len();
            let found = (rank..height).find(|&row| matrix.holds(row, column));
            *ticks += Ticks((found.unwrap_or(height) - rank) as u64 / 8);
            if let Some(row) = found {
                (0..stride).for_each(|word| matrix.words.swap(rank * stride + word, row * stride + word));
                matrix.basics.push(column);
                matrix.pivot(rank, column, ticks);
            }
            if budget.is_spent(*ticks) {
                return None;
            }
        }
        Some(matrix)
    }

    /// Makes one of a row's columns its basic one.
    pub fn pivot(&mut self, row: usize, column: usize, ticks: &mut Ticks) {
        self.basics[row] = column;
        let (above, rest) = self.words.split_at_mut(row * self.stride);
        let (pivot, below) = rest.split_at_mut(self.stride);
        let start = pivot.iter().take_while(|&&word| word == 0).count();
        let mut additions = 0;
        for other in above.chunks_exact_mut(self.stride).chain(below.chunks_exact_mut(self.stride)) {
            if bit(other, column) {
                other[start..].iter_mut().zip(&pivot[start..]).for_each(|(word, added)| *word ^= added);
                additions += 1;
            }
        }
        *ticks += Ticks((self.sources.len() / 8 + additions * (16 + self.stride - start) / 32) as u64);
    }

    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.width]
    }

    pub fn holds(&self, row: usize, column: usize) -> bool {
        bit(self.row(row), column)
    }

    pub fn is_odd(&self, row: usize) -> bool {
        self.words[row * self.stride + self.width] == 1
    }

    /// A row that says 0 = 1.
    pub fn contradiction(&self) -> Option<usize> {
        (self.basics.len()..self.sources.len()).find(|&row| self.is_odd(row))
    }

    /// The sparse rows that add up to this one, in a matrix that tracks them.
    pub fn sources_of(&self, row: usize) -> impl Iterator<Item = usize> {
        let history = &self.words[row * self.stride..][self.width + 1..self.stride];
        set_bits(history.iter().copied()).map(|index| self.sources[index])
    }
}

pub(super) fn bit(words: &[u64], index: usize) -> bool {
    words[index / 64] >> (index % 64) & 1 == 1
}

pub(super) fn flip(words: &mut [u64], index: usize) {
    words[index / 64] ^= 1 << (index % 64);
}

pub(super) fn set_bits(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(index, word)| ones(word).map(move |position| 64 * index + position))
}
