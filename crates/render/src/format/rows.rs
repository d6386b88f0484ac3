//! Writing truth values fast: all rows look alike, so one line is made and only its digits change.

use std::io::{self, Write};

use super::Output;
use crate::document::Stream;

/// Stands for the digit in the pattern of a row.
pub const DIGIT: &str = "\0";

/// Writes each row as `pattern`, with its values in the places of [`DIGIT`].
pub fn write(rows: &Stream, pattern: String, output: &mut Output) -> io::Result<()> {
    let columns: Vec<usize> = (0..pattern.matches(DIGIT).count()).collect();
    write_columns(rows, &columns, pattern, output)
}

/// The same for some of the columns only.
pub fn write_columns(
    rows: &Stream,
    columns: &[usize],
    pattern: String,
    output: &mut Output,
) -> io::Result<()> {
    let places: Vec<(usize, usize)> =
        pattern.match_indices(DIGIT).zip(columns).map(|((place, _), &column)| (place, column)).collect();
    let mut line = pattern.into_bytes();
    rows(&mut |values| {
        for &(place, column) in &places {
            line[place] = b'0' + u8::from(values[column]);
        }
        output.write_all(&line)
    })
}
