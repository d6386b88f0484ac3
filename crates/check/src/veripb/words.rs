//! The words of a VeriPB proof. `;` and `:` are words of their own, and `%` starts a comment.

use verdict_cnf::input::Text;

use crate::Error;

pub(super) struct Words<'t, 'a> {
    pub text: &'t mut Text<'a>,
    /// The word at the cursor, which is empty at the end.
    word: String,
    /// How much of it the cursor has yet to pass.
    length: usize,
}

impl<'t, 'a> Words<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        let mut words = Self { text, word: String::new(), length: 0 };
        words.advance();
        words
    }

    pub fn peek(&self) -> &str {
        &self.word
    }

    pub fn advance(&mut self) {
        self.text.skip(self.length, 0);
        if matches!(self.text.ahead(2), [b' ', b'&'..=b'~', ..]) {
            self.text.skip(1, 0);
        } else {
            while self.text.skip_to_word() && self.text.peek() == Some('%') {
                self.text.skip_rest_of_line();
            }
        }
        let mut bytes = std::mem::take(&mut self.word).into_bytes();
        bytes.clear();
        loop {
            let ahead = self.text.ahead(Text::MAX_WORD);
            let end = ahead.iter().position(|byte| byte.is_ascii_whitespace() || b";:".contains(byte));
            let is_sign = end == Some(0) && bytes.is_empty();
            self.length = end.unwrap_or(ahead.len()) + usize::from(is_sign);
            bytes.extend_from_slice(&ahead[..self.length]);
            if end.is_some() || self.length == 0 {
                break;
            }
            self.text.skip(self.length, 0);
        }
        self.word = String::from_utf8(bytes).unwrap_or_else(|_| char::REPLACEMENT_CHARACTER.into());
    }

    /// Moves over the word if it is this one.
    pub fn take(&mut self, word: &str) -> bool {
        let is_there = self.word == word;
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Moves over the word if it has a meaning.
    pub fn read<T>(&mut self, meaning: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        meaning(&self.word).inspect(|_| self.advance())
    }

    pub fn unexpected(&mut self, expected: &'static str) -> Error {
        Error::unexpected(self.text, expected)
    }
}
