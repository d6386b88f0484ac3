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
    /// Whether the text is read as a model, in which a name ends before its indices.
    pub is_model: bool,
}

/// A position that the lexer can go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize, bool);

impl<'t, 'a> Lexer<'t, 'a> {
    pub fn new(cursor: Cursor<'t, 'a>, dialect: Dialect) -> Self {
        Self {
            cursor,
            dialect,
            word: String::new(),
            span: 0..0,
            previous: 0..0,
            in_math: false,
            is_model: false,
        }
    }

    /// Goes back to the start of the text.
    pub fn restart(&mut self, is_model: bool) {
        let start = self.cursor.start;
        (self.cursor.offset, self.span, self.previous, self.in_math, self.is_model) =
            (start, start..start, start..start, false, is_model);
    }

    /// Whether the syntax has room for the words and the indices of models.
    pub fn takes_models(&self) -> bool {
        !matches!(self.dialect.syntax, Syntax::Algebra | Syntax::Limboole)
    }

    /// The last token as it was written.
    pub fn text(&self) -> &str {
        self.cursor.slice(self.span.clone())
    }

    /// Whether the last token, a name, is one that no keyword can be.
    pub fn is_quoted(&self) -> bool {
        self.text().starts_with(quoting::OPENERS) || self.text().ends_with("\"}")
    }

    /// Whether indices may follow the last token, a name.
    pub fn takes_indices(&self) -> bool {
        self.takes_models() && !self.is_quoted()
    }

    /// Whether the last token is one of these words, in any letter case.
    pub fn is_word(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.text().eq_ignore_ascii_case(word))
    }

    /// Whether the last token is a sign with which calculations are written.
    pub fn is_identity(&self) -> bool {
        matches!(self.text(), "=" | "≡" | "\\equiv")
    }

    /// Whether the last token is a comparison of a programming language.
    pub fn is_comparison(&self) -> bool {
        matches!(self.text(), "=" | "==" | "===" | "!=" | "!==")
    }

    /// Moves over one word of each list in turn, if they all come next.
    pub fn eat_words(&mut self, lists: &[&[&str]]) -> bool {
        let read = |lexer: &mut Self| lists.iter().all(|words| lexer.next().is_ok() && lexer.is_word(words));
        self.look_ahead(read) && read(self)
    }

    /// What closes the round or square bracket that comes next on the line, if one does.
    pub fn bracket_ahead(&mut self) -> Option<char> {
        let mark = self.mark();
        self.skip_blanks();
        // Limboole's names may start with a square bracket.
        let takes_square = self.dialect.syntax != Syntax::Limboole;
        let may_open = self
            .cursor
            .peek()
            .is_some_and(|next| matches!(next, '(' | '（' | '［') || next == '[' && takes_square);
        let bracket = may_open.then(|| spelling::symbol(self.cursor.ahead())).flatten();
        self.return_to(mark);
        if let Some((Token::Open(closer), _)) = bracket { Some(closer) } else { None }
    }

    /// The name that a plain text has where the last token starts, and the offset of its end.
    pub fn as_plain_name(&mut self) -> Option<(String, usize)> {
        let (mark, mut word) = (self.mark(), String::new());
        self.cursor.offset = self.span.start;
        let first = self.cursor.peek()?;
        let token = name::read(&mut self.cursor, first, self.dialect.syntax, true, &mut word);
        let end = self.cursor.offset;
        self.return_to(mark);
        matches!(token, Ok(Some(Token::Name | Token::Vee))).then_some((word, end))
    }

    /// Reads a name without its indices, a number or a keyword into `word`, if one is at the cursor.
    pub fn read_bare_word(&mut self) -> Result<Option<Token>, Error> {
        let Some(first) = self.cursor.peek() else { return Ok(None) };
        let syntax = if self.dialect.syntax == Syntax::Code { Syntax::Code } else { Syntax::Standard };
        let token = name::read(&mut self.cursor, first, syntax, false, &mut self.word)?;
        Ok(token.map(|token| if matches!(token, Token::Count(_)) { Token::Name } else { token }))
    }

    pub fn mark(&self) -> Mark {
        Mark(self.cursor.offset, self.in_math)
    }

    pub fn return_to(&mut self, mark: Mark) {
        Mark(self.cursor.offset, self.in_math) = mark;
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
        let word = std::mem::take(&mut self.word);
        let result = look(self);
        (self.cursor.offset, self.span, self.previous, self.in_math) = saved;
        self.word = word;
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

    pub fn skip_blanks(&mut self) {
        let is_limboole = self.dialect.syntax == Syntax::Limboole;
        while let Some(character) = self.cursor.peek() {
            match character {
                ' ' => self.cursor.offset += 1,
                '#' | '%' if character == '#' || is_limboole => {
                    self.cursor.take_while(|next| !is_line_end(next) && next != '\0');
                }
                '/' if self.dialect.syntax == Syntax::Code && self.skip_code_comment() => {}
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

    fn skip_code_comment(&mut self) -> bool {
        let start = self.cursor.offset;
        if self.cursor.eat("//") {
            self.cursor.take_while(|next| !is_line_end(next));
        } else if self.cursor.eat("/*") {
            while !self.cursor.eat("*/") {
                if self.cursor.take_if(|_| true).is_none() {
                    self.cursor.offset = start;
                    break;
                }
            }
        }
        self.cursor.offset > start
    }

    fn token(&mut self) -> Result<Token, Error> {
        let (start, syntax) = (self.cursor.offset, self.dialect.syntax);
        let Some(first) = self.cursor.peek() else { return Ok(Token::End) };
        if let Some(token) = name::read(&mut self.cursor, first, syntax, !self.is_model, &mut self.word)? {
            return Ok(match token {
                Token::Count(_) if self.bracket_ahead() != Some(')') => Token::Name,
                _ => token,
            });
        }
        self.word.clear();
        if let Some((token, length)) = spelling::symbol(self.cursor.ahead()) {
            self.cursor.offset += length;
            let span = start..self.cursor.offset;
            return match token {
                Token::Caret => match (self.dialect.caret, syntax) {
                    (Some(Caret::And), _) | (None, Syntax::Course) => Ok(Token::Binary(Connective::And)),
                    (Some(Caret::Xor), _) | (None, Syntax::Code) => Ok(Token::Binary(Connective::Xor)),
                    (None, _) => Err(self.cursor.error(span, Cause::Caret)),
                },
                Token::Not if first == '~' && self.in_math => Err(self.cursor.error(span, |_| Cause::Tilde)),
                Token::Binary(_) if first == '.' && self.ends_sentence() => self.next_after_full_stop(),
                Token::Binary(_)
                    if syntax == Syntax::Code && matches!(self.cursor.slice(span), "==" | "!=") =>
                {
                    self.cursor.eat("=");
                    Ok(token)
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

    /// Whether the full stop before the cursor ends the input, or in a course a line.
    fn ends_sentence(&mut self) -> bool {
        let mark = self.mark();
        if self.dialect.syntax == Syntax::Course {
            self.skip_blanks()
        } else {
            self.skip_blank_lines()
        }
        let ends = self.cursor.peek().is_none_or(is_line_end);
        self.return_to(mark);
        ends
    }

    fn next_after_full_stop(&mut self) -> Result<Token, Error> {
        self.skip_blanks();
        self.token()
    }
}

/// Whether the character separates tokens within a line.
#[inline]
pub(super) fn is_space(character: char) -> bool {
    // Phones put a variation selector after an arrow, and equation editors put the last four between factors.
    (is_blank(character)
        || is_invisible(character)
        || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{2061}'..='\u{2064}'))
        && !is_line_end(character)
}
