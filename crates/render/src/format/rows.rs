//! Writing truth values fast: all rows look alike, so one line is made and only its digits change.

use std::io::{self, Write};

use super::Output;
use crate::document::Stream;

/// Stands for the digit in the pattern of a row.
pub const DIGIT: &str = "\0";

/// Writes each row as `pattern`, with its values in the places of [`DIGIT`].
pub fn write(rows: &Stream, pattern: String, output: &mut Output) -> io::Result<()> {
    let places: Vec<usize> = pattern.match_indices(DIGIT).map(|(place, _)| place).collect();
    let mut line = pattern.into_bytes();
    rows(&mut |values| {
        assert_eq!(values.len(), places.len(), "a row has a value for each column");
        for (&place, &value) in places.iter().zip(values) {
            line[place] = b'0' + u8::from(value);
        }
        output.write_all(&line)
    })
}
