//! The implication graph in compressed rows: the clause `u ∨ v` gives the edges `¬u → v` and `¬v → u`.
//!
//! Sending each edge straight to its row would miss the cache three times. So the edges are first dealt
//! into blocks of consecutive rows, which writes a few streams in sequence, and then each block is sorted
//! by counting while it fits in the cache.

use verdict_cnf::{Lit, Var};

use super::{Halt, POLL_INTERVAL, Pair, check_stop};
use crate::Limits;
use crate::support::memory::prefetch;

/// The rows in a block. A row's place in its block must fit a `u16`.
const BLOCK_ROWS: usize = 1 << 16;

/// What each literal implies directly.
pub(super) struct Graph {
    /// Where each literal's row starts in `targets`, and at last where they all end.
    starts: Vec<u32>,
    targets: Vec<Lit>,
}

impl Graph {
    pub(super) fn new(pairs: &[Pair], variable_count: usize, limits: &Limits) -> Result<Self, Halt> {
        let row_count = 2 * variable_count;
        let mut cursors = vec![0; row_count.div_ceil(BLOCK_ROWS)];
        for_each_edge(pairs, limits, |row, _| cursors[row / BLOCK_ROWS] += 1)?;
        sizes_to_starts(&mut cursors, 0);

        let mut targets = vec![Var::from_index(0).lit(true); 2 * pairs.len()];
        let mut places = vec![0_u16; targets.len()];
        for_each_edge(pairs, limits, |row, target| {
            let slot = take_slot(&mut cursors[row / BLOCK_ROWS]);
            targets[slot] = target;
            places[slot] = (row % BLOCK_ROWS) as u16;
        })?;

        // A row's cursor ends up where the next row starts, so the cursors are kept one entry further on.
        let mut starts = vec![0; row_count + 1];
        let mut unsorted = Vec::new();
        let mut block_start = 0;
        for (row_cursors, block_end) in starts[1..].chunks_mut(BLOCK_ROWS).zip(cursors) {
            check_stop(limits)?;
            let block = block_start as usize..block_end as usize;
            for &place in &places[block.clone()] {
                row_cursors[usize::from(place)] += 1;
            }
            sizes_to_starts(row_cursors, block_start);
            targets[block.clone()].clone_into(&mut unsorted);
            for (&place, &target) in places[block].iter().zip(&unsorted) {
                targets[take_slot(&mut row_cursors[usize::from(place)])] = target;
            }
            block_start = block_end;
        }
        Ok(Self { starts, targets })
    }

    pub(super) fn variable_count(&self) -> usize {
        self.starts.len() / 2
    }

    pub(super) fn edge_count(&self) -> usize {
        self.targets.len()
    }

    /// The literals that this one implies directly.
    #[inline]
    pub(super) fn row(&self, literal: Lit) -> &[Lit] {
        &self.targets[self.starts[literal.index()] as usize..self.starts[literal.index() + 1] as usize]
    }

    /// Starts loading what [`Self::prefetch_row`] reads.
    #[inline]
    pub(super) fn prefetch_start(&self, literal: Lit) {
        prefetch(self.starts.as_ptr().wrapping_add(literal.index()));
    }

    #[inline]
    pub(super) fn prefetch_row(&self, literal: Lit) {
        prefetch(self.targets.as_ptr().wrapping_add(self.starts[literal.index()] as usize));
    }
}

/// Visits each edge as its source's row and its target.
#[inline]
fn for_each_edge(pairs: &[Pair], limits: &Limits, mut visit: impl FnMut(usize, Lit)) -> Result<(), Halt> {
    for chunk in pairs.chunks(POLL_INTERVAL) {
        check_stop(limits)?;
        for &[first, second] in chunk {
            visit((!first).index(), second);
            visit((!second).index(), first);
        }
    }
    Ok(())
}

/// Lays ranges of the given sizes end to end from `start`.
fn sizes_to_starts(sizes: &mut [u32], mut start: u32) {
    for entry in sizes {
        start += std::mem::replace(entry, start);
    }
}

#[inline]
fn take_slot(cursor: &mut u32) -> usize {
    *cursor += 1;
    *cursor as usize - 1
}
