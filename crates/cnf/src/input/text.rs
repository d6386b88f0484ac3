//! A cursor that moves through a text of any size in a buffer of fixed size.
//!
//! The buffer holds the bytes as they came, and characters are decoded only when asked for. LF, CRLF
//! and CR each end a line. Only the line number is kept up to date: a column is worked out when a
//! [`Place`] is wanted, from the bytes kept behind the cursor and the column of the first of them.

use std::io::{self, Read};
use std::ops::Range;

use super::characters::{self, MAX_BYTES, is_blank, is_invisible, is_line_end};
use super::place::CONTEXT_BYTES;
use super::{Place, read_some};

/// Small enough to stay in the processor's cache between being read and being parsed.
const BUFFER_BYTES: usize = 128 << 10;

/// A position in a stream of text. See [`parse`](super::parse).
pub struct Text<'a> {
    /// Gone once it has ended or failed.
    source: Option<Box<dyn Read + 'a>>,
    failure: Option<io::Error>,
    buffer: Box<[u8]>,
    cursor: usize,
    filled: usize,
    line: u64,
    /// The column of the buffer's first byte.
    first_column: u64,
}

impl<'a> Text<'a> {
    /// The farthest that one can look ahead, in bytes.
    pub const MAX_AHEAD: usize = 4096;
    /// The length in bytes at which [`Text::word`] cuts a word.
    pub const MAX_WORD: usize = 128;

    pub(super) fn new(source: Box<dyn Read + 'a>) -> Self {
        let buffer = vec![0; BUFFER_BYTES].into_boxed_slice();
        Self { source: Some(source), failure: None, buffer, cursor: 0, filled: 0, line: 1, first_column: 1 }
    }

    /// The failure that ended the text early, if any.
    pub(super) fn finish(self) -> io::Result<()> {
        self.failure.map_or(Ok(()), Err)
    }

    /// The bytes from the cursor on: at least `wanted` of them unless the text ends, and often far more.
    #[inline]
    pub fn ahead(&mut self, wanted: usize) -> &[u8] {
        if self.filled - self.cursor < wanted {
            self.refill(wanted);
        }
        &self.buffer[self.cursor..self.filled]
    }

    /// Moves over bytes that the caller has looked at, among which this many lines end. A CRLF counts
    /// at its LF.
    #[inline]
    pub fn skip(&mut self, bytes: usize, line_ends: u64) {
        debug_assert!(self.cursor + bytes <= self.filled);
        self.cursor += bytes;
        self.line += line_ends;
    }

    /// The character at the cursor. Every kind of line end is `'\n'`.
    #[inline]
    pub fn peek(&mut self) -> Option<char> {
        let (character, _) = characters::first(self.ahead(MAX_BYTES))?;
        Some(if character == '\r' { '\n' } else { character })
    }

    /// Moves over the character at the cursor.
    #[inline]
    pub fn advance(&mut self) {
        let (bytes, line_ends) = match self.ahead(MAX_BYTES) {
            [b'\r', b'\n', ..] => (2, 1),
            [b'\r' | b'\n', ..] => (1, 1),
            bytes => (characters::first(bytes).map_or(0, |(_, length)| length), 0),
        };
        self.skip(bytes, line_ends);
    }

    /// Moves over spaces of all kinds, and tells whether a word follows in the same line.
    pub fn skip_blanks(&mut self) -> bool {
        while let Some(character) = self.peek() {
            if !is_blank(character) && !is_invisible(character) {
                return character != '\n';
            }
            self.advance();
        }
        false
    }

    /// Moves to the next word in whatever line, and tells whether there is one.
    pub fn skip_to_word(&mut self) -> bool {
        while !self.skip_blanks() {
            if self.peek().is_none() {
                return false;
            }
            self.advance();
        }
        true
    }

    /// Moves to the end of the line, however far that is.
    pub fn skip_rest_of_line(&mut self) {
        while let length @ 1.. = line_length(self.ahead(1)) {
            self.skip(length, 0);
        }
    }

    /// Moves to the end of the line, and gives all the bytes on the way.
    pub fn take_rest_of_line(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        while let length @ 1.. = line_length(self.ahead(1)) {
            bytes.extend_from_slice(&self.ahead(1)[..length]);
            self.skip(length, 0);
        }
        bytes
    }

    /// The bytes from the cursor to the next blank or line end, cut at [`Text::MAX_WORD`].
    pub fn word(&mut self) -> &[u8] {
        let bytes = self.ahead(Self::MAX_WORD);
        let bytes = &bytes[..bytes.len().min(Self::MAX_WORD)];
        let in_word =
            |&(character, _): &(char, usize)| !is_blank(character) && !matches!(character, '\n' | '\r');
        &bytes[..characters::iter(bytes).take_while(in_word).map(|(_, length)| length).sum()]
    }

    /// Moves over [`Text::word`].
    pub fn skip_word(&mut self) {
        let length = self.word().len();
        self.skip(length, 0);
    }

    /// The bytes from the cursor to the end of the line, if they are fewer than [`Text::MAX_AHEAD`].
    pub fn rest_of_line(&mut self) -> Option<&[u8]> {
        let bytes = self.ahead(Self::MAX_AHEAD);
        let length = line_length(&bytes[..bytes.len().min(Self::MAX_AHEAD)]);
        (length < Self::MAX_AHEAD).then_some(&bytes[..length])
    }

    /// Whether only blanks stand before the cursor in its line, as far back as an excerpt can reach.
    pub fn at_line_start(&self) -> bool {
        let behind = &self.buffer[self.context_start()..self.cursor];
        characters::iter(&behind[line_start(behind)..])
            .all(|(character, _)| is_blank(character) || is_invisible(character))
    }

    /// The place of [`Text::word`].
    pub fn place(&mut self) -> Place {
        self.ahead(CONTEXT_BYTES);
        let length = self.word().len();
        self.place_of(self.line, self.cursor..self.cursor + length)
    }

    /// The place just after the last word before the cursor.
    pub fn place_after_last_word(&mut self) -> Place {
        self.ahead(CONTEXT_BYTES);
        let start = self.context_start();
        let end = start + self.buffer[start..self.cursor].trim_ascii_end().len();
        let ends_line = |&offset: &usize| match self.buffer[offset..self.filled] {
            [b'\r', b'\n', ..] => false,
            _ => is_line_end(self.buffer[offset]),
        };
        self.place_of(self.line - (end..self.cursor).filter(ends_line).count() as u64, end..end)
    }

    fn place_of(&self, line: u64, marked: Range<usize>) -> Place {
        let (before, after) = (&self.buffer[..marked.start], &self.buffer[marked.end..self.filled]);
        let after = &after[..after.len().min(CONTEXT_BYTES)];
        let column = self.column_at(marked.start);
        Place::new(
            line,
            column,
            [&before[line_start(before)..], &self.buffer[marked], &after[..line_length(after)]],
        )
    }

    fn column_at(&self, offset: usize) -> u64 {
        match line_start(&self.buffer[..offset]) {
            0 => self.first_column + characters::columns(&self.buffer[..offset]),
            start => 1 + characters::columns(&self.buffer[start..offset]),
        }
    }

    /// Where the bytes that are kept behind the cursor start. This is never inside a character.
    fn context_start(&self) -> usize {
        let start = self.cursor.saturating_sub(CONTEXT_BYTES);
        let is_continuation = |offset: usize| self.buffer[offset] & 0xc0 == 0x80;
        (start.saturating_sub(MAX_BYTES - 1)..=start)
            .rfind(|&offset| !is_continuation(offset))
            .unwrap_or(start)
    }

    #[cold]
    fn refill(&mut self, wanted: usize) {
        assert!(wanted <= Self::MAX_AHEAD, "cannot look {wanted} bytes ahead");
        if self.source.is_some() && self.cursor > BUFFER_BYTES / 2 {
            let start = self.context_start();
            self.first_column = self.column_at(start);
            self.buffer.copy_within(start..self.filled, 0);
            self.cursor -= start;
            self.filled -= start;
        }
        while self.filled - self.cursor < wanted
            && let Some(source) = &mut self.source
        {
            match read_some(source, &mut self.buffer[self.filled..]) {
                Ok(count @ 1..) => self.filled += count,
                result => (self.source, self.failure) = (None, result.err()),
            }
        }
    }
}

/// The number of bytes before the first line end.
fn line_length(bytes: &[u8]) -> usize {
    bytes.iter().position(|&byte| is_line_end(byte)).unwrap_or(bytes.len())
}

/// Where the last line starts.
fn line_start(bytes: &[u8]) -> usize {
    bytes.iter().rposition(|&byte| is_line_end(byte)).map_or(0, |end| end + 1)
}
