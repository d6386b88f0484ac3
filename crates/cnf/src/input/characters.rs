//! Characters in bytes that may be UTF-8 or Windows-1252.
//!
//! The choice is made character by character: a valid UTF-8 sequence is UTF-8, and any other byte is
//! Windows-1252. So nothing has to be validated ahead, and files that mix the two read well.

use std::borrow::Cow;

/// The most bytes in one character.
pub(super) const MAX_BYTES: usize = 4;

/// The first character and its length in bytes.
#[inline]
pub(super) fn first(bytes: &[u8]) -> Option<(char, usize)> {
    let &byte = bytes.first()?;
    if byte.is_ascii() { Some((char::from(byte), 1)) } else { first_beyond_ascii(bytes) }
}

/// The characters of the bytes from 0x80. The rest of the encoding is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[cold]
fn first_beyond_ascii(bytes: &[u8]) -> Option<(char, usize)> {
    match bytes[..bytes.len().min(MAX_BYTES)].utf8_chunks().next()?.valid().chars().next() {
        Some(character) => Some((character, character.len_utf8())),
        None => Some((WINDOWS_1252.chars().nth(usize::from(bytes[0] - 0x80)).unwrap_or(bytes[0].into()), 1)),
    }
}

/// Each character with its length in bytes.
pub(crate) fn iter(mut bytes: &[u8]) -> impl Iterator<Item = (char, usize)> {
    std::iter::from_fn(move || first(bytes).inspect(|&(_, length)| bytes = &bytes[length..]))
}

/// The number of characters that take a column: all but byte-order marks.
pub(super) fn columns(bytes: &[u8]) -> u64 {
    let count = match bytes.is_ascii() {
        true => bytes.len(),
        false => iter(bytes).filter(|&(character, _)| character != '\u{feff}').count(),
    };
    count as u64
}

/// The bytes as a string.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| iter(bytes).map(|(character, _)| character).collect(), Cow::Borrowed)
}

/// The characters as they can safely be shown on a terminal.
pub(crate) fn printable(bytes: &[u8]) -> impl Iterator<Item = char> {
    iter(bytes).filter_map(|(character, _)| match character {
        '\u{feff}' => None,
        _ if is_blank(character) => Some(' '),
        // These change the direction of the text around them.
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            Some(char::REPLACEMENT_CHARACTER)
        }
        _ if character.is_control() => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(character),
    })
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether the character separates words within a line. Joining files leaves byte-order marks and the
/// Ctrl-Z of DOS in the middle.
#[inline]
pub fn is_blank(character: char) -> bool {
    match character {
        '\n' | '\r' => false,
        '\u{1a}' | '\u{feff}' => true,
        _ => character.is_whitespace(),
    }
}

/// Whether the character has no width, so that the user cannot know it is there.
#[inline]
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}
