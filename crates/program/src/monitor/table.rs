//! The table of `c` lines that `-v` prints as the search goes.
//!
//! Rows thin out as the run gets older, so that a short run shows its start and a long one stays readable.

use std::fmt;
use std::time::Duration;

use verdict_engine::Progress;

use crate::files::Output;
use crate::memory;

const SHORTEST_GAP: Duration = Duration::from_millis(50);
const LONGEST_GAP: Duration = Duration::from_secs(10);
/// Between those bounds, the gap after a row is the age of the run divided by this.
const GAP_DIVISOR: u32 = 10;
const ROWS_PER_HEADING: usize = 25;
const HEADING: &str =
    "c\nc  seconds     MB  conflicts  restarts variables    binary  original   learned  glue  activity\n";

pub struct Table {
    output: Output,
    rows: usize,
    next_row_due: Duration,
}

impl Table {
    pub fn new(output: Output) -> Self {
        Self { output, rows: 0, next_row_due: Duration::ZERO }
    }

    /// Prints a line of its own between the rows.
    pub fn note(&mut self, note: fmt::Arguments<'_>) {
        self.output.write_lines(&format!("c {note}\n"));
    }

    /// Prints a row if one is due.
    pub fn offer(&mut self, elapsed: Duration, phase: &str, progress: &Progress) {
        if elapsed < self.next_row_due {
            return;
        }
        self.next_row_due = elapsed + (elapsed / GAP_DIVISOR).clamp(SHORTEST_GAP, LONGEST_GAP);
        let heading = if self.rows.is_multiple_of(ROWS_PER_HEADING) { HEADING } else { "" };
        self.rows += 1;
        self.output.write_lines(&format!(
            "{heading}c {:8.2} {:6.0} {:10} {:9} {:9} {:9} {:9} {:9} {:5.1}  {phase}\n",
            elapsed.as_secs_f64(),
            memory::peak_megabytes(),
            progress.statistics.conflicts,
            progress.statistics.restarts,
            progress.variables,
            progress.binary_clauses,
            progress.original_clauses,
            progress.learned_clauses,
            progress.average_glue,
        ));
    }
}
