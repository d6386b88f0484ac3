//! From characters to tokens. Blanks, comments and LaTeX's layout commands end here.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use verdict_cnf::input::{is_blank, is_invisible};

use super::cursor::{Cursor, is_line_end};
use super::error::{Cause, Error};
use super::spelling::{self, Token};
use super::{Caret, Dialect, Syntax, latex, mistakes, name, quoting};
use crate::Connective;

pub(super) struct Lexer<'t, 'a> {
    pub cursor: Cursor<'t, 'a>,
    pub dialect: Dialect,
    /// The last name or number, in its normal form.
    pub word: String,
    /// Where the last token stands.
    pub span: Range<usize>,
    /// Where the token or label before it stands, line ends aside.
    pub previous: Range<usize>,
    /// Whether the cursor is between the delimiters of a LaTeX formula.
    in_math: bool,
}

impl<'t, 'a> Lexer<'t, 'a> {
    pub fn new(cursor: Cursor<'t, 'a>, dialect: Dialect) -> Self {
        Self { cursor, dialect, word: String::new(), span: 0..0, previous: 0..0, in_math: false }
    }

    pub fn next(&mut self) -> Result<Token, Error> {
        self.skip_blanks();
        let start = self.cursor.offset;
        let token = self.token()?;
        if token == Token::LineEnd {
            self.skip_blank_lines();
        } else {
            self.previous = std::mem::replace(&mut self.span, start..self.cursor.offset);
        }
        Ok(token)
    }

    /// The next token that is not a line end.
    pub fn next_in_any_line(&mut self) -> Result<Token, Error> {
        loop {
            match self.next()? {
                Token::LineEnd => {}
                token => return Ok(token),
            }
        }
    }

    /// Runs `look`, and then goes back to where the lexer was.
    pub fn look_ahead<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let saved = (self.cursor.offset, self.span.clone(), self.previous.clone(), self.in_math);
        let result = look(self);
        (self.cursor.offset, self.span, self.previous, self.in_math) = saved;
        result
    }

    /// An error that points at the last token.
    pub fn error(&mut self, cause: impl FnOnce(String) -> Cause) -> Error {
        self.cursor.error(self.span.clone(), cause)
    }

    pub fn skip_blank_lines(&mut self) {
        self.skip_blanks();
        while self.cursor.take_if(is_line_end).is_some() {
            self.skip_blanks();
        }
    }

    /// Moves over a label and its colon, if they come next.
    pub fn label(&mut self) -> Result<Option<String>, Error> {
        let start = self.cursor.offset;
        let is_quoted = quoting::read(&mut self.cursor, &mut self.word)?;
        let ahead = self.cursor.ahead();
        let rest = match is_quoted {
            true => ahead.trim_start_matches(is_space),
            false if ahead.starts_with(name::is_part) => ahead
                .trim_start_matches(|next| name::is_part(next) || is_space(next) || "-.,[]'’".contains(next)),
            false => return Ok(None),
        };
        if !rest.starts_with(':') || rest.starts_with(":=") || rest.starts_with(":-") {
            self.cursor.offset = start;
            return Ok(None);
        }
        let plain = &ahead[..ahead.len() - rest.len()];
        let label =
            if is_quoted { self.word.clone() } else { plain.trim_end_matches(is_space).nfc().collect() };
        self.cursor.offset += plain.len() + ":".len();
        self.span = start..self.cursor.offset;
        Ok(Some(label))
    }

    fn skip_blanks(&mut self) {
        let is_limboole = self.dialect.syntax == Syntax::Limboole;
        while let Some(character) = self.cursor.peek() {
            match character {
                ' ' => self.cursor.offset += 1,
                '#' | '%' if character == '#' || is_limboole => {
                    self.cursor.take_while(|next| !is_line_end(next) && next != '\0');
                }
                '$' if !is_limboole => {
                    self.cursor.offset += 1;
                    self.cursor.eat("$");
                    self.in_math = !self.in_math;
                }
                '\\' if latex::skip_layout(&mut self.cursor, &mut self.in_math) => {}
                '~' if self.in_math && latex::is_beside_command(&mut self.cursor) => self.cursor.offset += 1,
                _ if is_space(character) => self.cursor.offset += character.len_utf8(),
                _ => return,
            }
        }
    }

    fn token(&mut self) -> Result<Token, Error> {
        let start = self.cursor.offset;
        let Some(first) = self.cursor.peek() else { return Ok(Token::End) };
        if let Some(token) = name::read(&mut self.cursor, first, self.dialect.syntax, &mut self.word)? {
            return Ok(match token {
                Token::Count(_) if !self.is_before_bracket() => Token::Name,
                _ => token,
            });
        }
        if let Some((token, length)) = spelling::symbol(self.cursor.ahead()) {
            self.cursor.offset += length;
            let span = start..self.cursor.offset;
            return match (token, self.dialect.caret) {
                (Token::Caret, Some(Caret::And)) => Ok(Token::Binary(Connective::And)),
                (Token::Caret, Some(Caret::Xor)) => Ok(Token::Binary(Connective::Xor)),
                (Token::Caret, None) => Err(self.cursor.error(span, Cause::Caret)),
                (Token::Not, _) if first == '~' && self.in_math => {
                    Err(self.cursor.error(span, |_| Cause::Tilde))
                }
                _ => Ok(token),
            };
        }
        if self.cursor.take_if(is_line_end).is_some() {
            return Ok(Token::LineEnd);
        }
        if let Some(command) = latex::take_command(&mut self.cursor) {
            let token = spelling::command(command);
            return token.ok_or_else(|| self.cursor.error(start..self.cursor.offset, Cause::Command));
        }
        Err(mistakes::stray(&mut self.cursor, first))
    }

    fn is_before_bracket(&mut self) -> bool {
        self.look_ahead(|lexer| {
            lexer.skip_blanks();
            matches!(spelling::symbol(lexer.cursor.ahead()), Some((Token::Open(')'), _)))
        })
    }
}

/// Whether the character separates tokens within a line.
#[inline]
pub(super) fn is_space(character: char) -> bool {
    // Equation editors put the last four between a function and its bracket, or between factors.
    (is_blank(character) || is_invisible(character) || matches!(character, '\u{2061}'..='\u{2064}'))
        && !is_line_end(character)
}
