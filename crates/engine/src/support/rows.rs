//! Rows of different lengths in one array.

use std::ops::{Index, IndexMut};

use crate::support::literal::Lit;
use crate::support::memory::prefetch;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<T> {
    entries: Vec<T>,
    /// Where each row starts, and then where the last one ends.
    starts: Vec<u32>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), starts: vec![0] }
    }
}

impl<T> Rows<T> {
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.entries.extend(row);
        self.starts.push(u32::try_from(self.entries.len()).expect("rows hold under 2^32 entries"));
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.starts.truncate(1);
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Zero if there are no rows.
    pub fn average_length(&self) -> f64 {
        self.entries.len() as f64 / self.len().max(1) as f64
    }

    /// Starts loading the record of where a row lies.
    #[inline]
    pub fn prefetch_start(&self, row: usize) {
        prefetch(self.starts.as_ptr().wrapping_add(row));
    }

    /// All rows, end to end.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.entries[ends[0] as usize..ends[1] as usize])
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts entries into `count` rows, keeping their order. Each comes with the index of its row.
    pub fn grouped(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Two places up, so that filling the rows leaves each start where it belongs.
        let mut starts = vec![0_u32; count + 2];
        entries.clone().for_each(|(row, _)| starts[row + 2] += 1);
        (2..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut sorted = vec![T::default(); starts[count + 1] as usize];
        entries.for_each(|(row, entry)| {
            sorted[starts[row + 1] as usize] = entry;
            starts[row + 1] += 1;
        });
        starts.pop();
        Self { entries: sorted, starts }
    }
}

impl Rows<Lit> {
    /// For each literal, by its index, the rows that hold it, in order.
    pub fn occurrences(&self, variable_count: usize) -> Rows<u32> {
        let entries = self
            .iter()
            .enumerate()
            .flat_map(|(index, row)| row.iter().map(move |literal| (literal.index(), index as u32)));
        Rows::grouped(2 * variable_count, entries)
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.entries[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}

impl<T> IndexMut<usize> for Rows<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}

impl<T, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut all = Self::default();
        rows.into_iter().for_each(|row| all.push(row));
        all
    }
}
