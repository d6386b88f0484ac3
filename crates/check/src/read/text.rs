//! The text encoding: decimal numbers, with `d` in front of a deletion and `c` in front of a comment.
//!
//! Runs of plain numbers are taken straight from the buffer, and anything else one word at a time.

use verdict_cnf::input::Text;

use super::{Fault, Source, System};
use crate::Error;

/// A number of this many digits always fits.
const SAFE_DIGITS: usize = 18;

pub(super) struct Decimal<'t, 'a> {
    text: &'t mut Text<'a>,
    system: System,
    /// The number that opened an LRAT addition, which belongs to its first list.
    opening: Option<i64>,
}

/// Moves to the first step, past the line with which older solvers open a proof.
pub(super) fn skip_header(text: &mut Text<'_>) {
    const HEADERS: [&[u8]; 3] = [b"%RUP", b"o proof DRUP", b"o proof DRAT"];
    if skip_comments(text) && HEADERS.iter().any(|header| text.ahead(header.len()).starts_with(header)) {
        text.skip_rest_of_line();
        skip_comments(text);
    }
}

/// Moves to the next word that is not in a comment, and tells whether there is one.
fn skip_comments(text: &mut Text<'_>) -> bool {
    while text.skip_to_word() {
        if text.peek() != Some('c') {
            return true;
        }
        text.skip_rest_of_line();
    }
    false
}

impl<'t, 'a> Decimal<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>, system: System) -> Self {
        Self { text, system, opening: None }
    }

    fn read_number(&mut self) -> Result<i64, Fault> {
        if !skip_comments(self.text) {
            return Err(Fault::CutShort);
        }
        let word = self.text.word();
        let (length, is_signed) = (word.len(), word.starts_with(b"-"));
        match str::from_utf8(word).ok().and_then(|word| word.parse().ok()) {
            Some(number) if length < Text::MAX_WORD && (number != 0 || !is_signed) => {
                self.text.skip(length, 0);
                Ok(number)
            }
            _ if self.text.ahead(2) == b"-" => Err(Fault::CutShort),
            _ => Err(Fault::Other(
                Error::unexpected(self.text, "a literal, a clause's number below 2^63, or `0`").into(),
            )),
        }
    }

    /// Takes numbers that single spaces surround, and stops in front of a zero or anything unusual.
    #[inline]
    fn read_plain_numbers(&mut self, numbers: &mut Vec<i64>) {
        let bytes = self.text.ahead(Text::MAX_WORD);
        let mut taken = 0;
        while let Some(window) =
            bytes[taken..].first_chunk::<{ SAFE_DIGITS + 3 }>().filter(|window| window[0] == b' ')
        {
            let start = 1 + usize::from(window[1] == b'-');
            let (mut end, mut magnitude) = (start, 0);
            while end < start + SAFE_DIGITS && window[end].is_ascii_digit() {
                magnitude = 10 * magnitude + i64::from(window[end] - b'0');
                end += 1;
            }
            if magnitude == 0 || window[end] != b' ' {
                break;
            }
            numbers.push(if start == 1 { magnitude } else { -magnitude });
            taken += end;
        }
        self.text.skip(taken, 0);
    }
}

impl Source for Decimal<'_, '_> {
    fn open_step(&mut self) -> Result<Option<bool>, Fault> {
        if !skip_comments(self.text) {
            return Ok(None);
        }
        let id = if self.system.has_hints() { Some(self.read_number()?) } else { None };
        let is_deletion = self.text.skip_to_word() && self.text.peek() == Some('d');
        if is_deletion {
            self.text.advance();
        }
        self.opening = id.filter(|_| !is_deletion);
        Ok(Some(is_deletion))
    }

    fn read_list(&mut self, numbers: &mut Vec<i64>) -> Result<(), Fault> {
        numbers.extend(self.opening.take());
        loop {
            self.read_plain_numbers(numbers);
            match self.read_number()? {
                0 => return Ok(()),
                number => numbers.push(number),
            }
        }
    }
}
