//! A position in a text, with enough of its line to show it.

use std::ops::Range;

use super::characters::{self, MAX_BYTES};

/// The most characters shown before the marked ones, of them, and after them.
const SHOWN: usize = 40;
/// The bytes on either side of a position that its excerpt can depend on.
pub(super) const CONTEXT_BYTES: usize = (2 * SHOWN + 2) * MAX_BYTES;

/// Where something stands in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line, counted from one.
    pub line: u64,
    /// The column in characters, counted from one.
    pub column: u64,
    /// A short part of the line, free of control characters, with `…` where it was cut.
    pub excerpt: String,
    /// The bytes of the excerpt to underline. It is empty where something is missing.
    pub span: Range<usize>,
}

impl Place {
    /// The place of `marked`, which stands in its line between `before` and `after`.
    pub fn new(line: u64, column: u64, [before, marked, after]: [&[u8]; 3]) -> Self {
        let mut excerpt = String::new();
        let before = &before[before.len().saturating_sub(CONTEXT_BYTES)..];
        let hidden = characters::printable(before).count().saturating_sub(SHOWN);
        if hidden > 0 {
            excerpt.push('…');
        }
        excerpt.extend(characters::printable(before).skip(hidden));
        let start = excerpt.len();
        let mut marked = characters::printable(marked);
        excerpt.extend(marked.by_ref().take(SHOWN));
        let span = start..excerpt.len();
        let mut after = marked.chain(characters::printable(after));
        excerpt.extend(after.by_ref().take(SHOWN));
        excerpt.extend(after.next().map(|_| '…'));
        Self { line, column, excerpt, span }
    }
}
