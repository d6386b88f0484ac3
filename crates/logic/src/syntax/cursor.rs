//! A position in a text that is given whole or arrives as a stream.
//!
//! A stream is read only a little ahead of the position, and what has been read is kept. So going back
//! is setting an offset, and an error can point at a bracket that was opened a million bytes earlier.

use std::borrow::Cow;
use std::ops::Range;

use verdict_cnf::input::{Place, Text};

use super::error::{Cause, Error};

/// How many bytes [`Cursor::ahead`] shows, which bounds the length of an index and of an unquoted label.
const LOOK_AHEAD: usize = 512;

pub(super) struct Cursor<'t, 'a> {
    text: Cow<'t, str>,
    /// Gone once it has ended.
    stream: Option<&'t mut Text<'a>>,
    /// What comes before this is there only to place errors.
    pub start: usize,
    pub offset: usize,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub fn new(text: &'t str) -> Self {
        Self::within(text, 0..text.len())
    }

    pub fn within(text: &'t str, part: Range<usize>) -> Self {
        Self { text: Cow::Borrowed(&text[..part.end]), stream: None, start: part.start, offset: part.start }
    }

    pub fn streaming(stream: &'t mut Text<'a>) -> Self {
        Self { text: Cow::Owned(String::new()), stream: Some(stream), start: 0, offset: 0 }
    }

    /// The start of what is left. Its length does not depend on how the text arrives.
    #[inline]
    pub fn ahead(&mut self) -> &str {
        while self.text.len() - self.offset < LOOK_AHEAD && self.stream.is_some() {
            self.read_more();
        }
        &self.text[self.offset..self.text.ceil_char_boundary(self.offset + LOOK_AHEAD)]
    }

    #[inline]
    pub fn peek(&mut self) -> Option<char> {
        match self.text.as_bytes().get(self.offset) {
            Some(&byte) if byte.is_ascii() => Some(byte.into()),
            _ => self.ahead().chars().next(),
        }
    }

    /// Moves over the next character if it passes the test.
    #[inline]
    pub fn take_if(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        let character = self.peek().filter(|&character| test(character))?;
        self.offset += character.len_utf8();
        Some(character)
    }

    /// Moves over all the characters that pass the test, however many, and gives them.
    #[inline]
    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &str {
        let start = self.offset;
        while self.take_if(&test).is_some() {}
        &self.text[start..self.offset]
    }

    /// Moves over `prefix` if it comes next.
    #[inline]
    pub fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.ahead().starts_with(prefix);
        self.offset += if is_next { prefix.len() } else { 0 };
        is_next
    }

    /// A part of what has been passed.
    pub fn slice(&self, range: Range<usize>) -> &str {
        &self.text[range]
    }

    /// The number of lines that end in a part of what has been passed.
    pub fn line_ends(&self, range: Range<usize>) -> u64 {
        let text = self.slice(range);
        let is_counted = |&(at, end): &(usize, &str)| end != "\n" || !text[..at].ends_with('\r');
        text.match_indices(is_line_end).filter(is_counted).count() as u64
    }

    /// An error that points at `marked`. The cause is given that text in a form that is safe to print.
    #[cold]
    pub fn error(&mut self, marked: Range<usize>, cause: impl FnOnce(String) -> Cause) -> Error {
        let place = self.place(marked);
        let cause = cause(place.excerpt[place.span.clone()].to_owned());
        Error::at(place, cause)
    }

    /// The place of `marked`, or of as much as stands on its first line. This leaves the cursor after that.
    #[cold]
    pub fn place(&mut self, marked: Range<usize>) -> Place {
        // "The byte before" may lie inside a character, which is then marked whole.
        let mut marked =
            self.text.floor_char_boundary(marked.start)..self.text.ceil_char_boundary(marked.end);
        marked.end =
            self.slice(marked.clone()).find(is_line_end).map_or(marked.end, |end| marked.start + end);
        self.offset = marked.end;
        let after = self.ahead().split(is_line_end).next().unwrap_or_default().to_owned();
        let before = self.text[..marked.start].rsplit(is_line_end).next().unwrap_or_default();
        let column = 1 + before.chars().filter(|&character| character != '\u{feff}').count() as u64;
        let line = 1 + self.line_ends(0..marked.start);
        Place::new(line, column, [before, self.slice(marked), &after].map(str::as_bytes))
    }

    #[cold]
    fn read_more(&mut self) {
        let Some(stream) = &mut self.stream else { return };
        let valid = stream.ahead(1).utf8_chunks().next().map_or("", |chunk| chunk.valid());
        if let length @ 1.. = valid.len() {
            self.text.to_mut().push_str(valid);
            stream.skip(length, 0);
        } else if let Some(character) = stream.peek() {
            self.text.to_mut().push(character);
            stream.advance();
        } else {
            self.stream = None;
        }
    }
}

/// Whether the character ends a line. Word processors use the last four.
#[inline]
pub(super) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The lines that hold more than blanks and a comment, without those.
pub(super) fn lines_without_comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    let lines = text.split_inclusive(is_line_end).map(move |line| {
        let (start, mut is_quoted) = (next, false);
        next += line.len();
        let comment = line.find(|character| {
            is_quoted ^= character == '"';
            character == '#' && !is_quoted
        });
        let is_blank = |character| verdict_cnf::input::is_blank(character) || is_line_end(character);
        let kept = line[..comment.unwrap_or(line.len())].trim_end_matches(is_blank);
        start + kept.len() - kept.trim_start_matches(is_blank).len()..start + kept.len()
    });
    lines.filter(|line| !line.is_empty())
}
