//! Runs a program on each block of rows in turn.

use std::ops::Range;

use crate::kernel::{BLOCK_BITS, Block, Vectors};
use crate::program::Program;

/// The number of rows in a full block.
pub const BLOCK_ROWS: u64 = 1 << BLOCK_BITS;

/// A program at work on the rows.
pub struct Sweep {
    program: Program,
    vectors: Vectors,
    registers: Vec<Block>,
    row_count: u64,
    first_block: u64,
    next_block: u64,
}

impl Sweep {
    /// Starts at row zero.
    pub fn new(program: Program, row_count: u64, vectors: Vectors) -> Self {
        let registers = vec![Block::FALSE; program.register_count];
        Self { program, vectors, registers, row_count, first_block: 0, next_block: 0 }
    }

    /// Turns to other rows, which start with a block.
    pub fn restart(&mut self, rows: Range<u64>) {
        (self.first_block, self.next_block, self.row_count) =
            (rows.start / BLOCK_ROWS, rows.start / BLOCK_ROWS, rows.end);
    }

    /// Computes the next block that meets the program's requirements, and gives its first row.
    pub fn advance(&mut self) -> Option<u64> {
        while self.next_block < self.row_count.div_ceil(BLOCK_ROWS) {
            let block = self.next_block;
            let start = if block == self.first_block {
                0
            } else {
                self.program.starts[block.trailing_zeros() as usize]
            };
            match self.vectors.run(&self.program.code[start..], &mut self.registers, block * BLOCK_ROWS) {
                Ok(()) => {
                    self.next_block += 1;
                    return Some(block * BLOCK_ROWS);
                }
                // The same requirement fails in every block until a bit that it depends on changes.
                Err(level) => self.next_block = ((block >> level) + 1) << level,
            }
        }
        None
    }

    /// The outputs in a row of the current block.
    pub fn values(&self, row: u64) -> impl Iterator<Item = bool> {
        let word = (row % BLOCK_ROWS / 64) as usize;
        let bit = move |register: usize| self.registers[register].0[word] >> (row % 64) & 1 == 1;
        self.program.outputs.iter().map(move |output| bit(output.index()) != output.is_negated())
    }

    /// The output of a [requiring](Program::requiring) program in the current block, 64 rows a word.
    pub fn words(&self) -> impl Iterator<Item = u64> + use<> {
        let block = self.registers[self.program.outputs[0].index()].clone();
        let rows_in_use = u64::MAX >> 64u64.saturating_sub(self.row_count);
        let word_count = self.row_count.min(BLOCK_ROWS).div_ceil(64);
        block.0.into_iter().take(word_count as usize).map(move |word| word & rows_in_use)
    }
}
