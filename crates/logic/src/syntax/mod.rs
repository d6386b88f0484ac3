//! Formulas as text: reading them as people type and paste them, and printing them.
//!
//! Text passes through a `cursor`, the `lexer` and the `parser`, in time linear in its length. Whatever
//! [`print()`] writes, in any [`Notation`] and with any names, [`parse`] reads back as the same formula.

mod cursor;
mod detect;
mod error;
mod latex;
mod lexer;
mod mistakes;
mod name;
mod parser;
mod postfix;
mod printer;
mod quoting;
mod spelling;

use std::io::Read;
use std::str::FromStr;

use verdict_cnf::input::{self, Text};

use crate::{Formula, Id};
use cursor::Cursor;
pub use detect::looks_like_dimacs;
pub use error::Error;
pub use name::parse_name;
pub use printer::{MAX_PRINTED_BYTES, Notation, TooLong, display, print, print_name, print_shortened};

/// A family of conventions for names and connectives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Names of any length, and a connective between any two operands.
    #[default]
    Standard,
    /// Boolean algebra, as in `ab' + c`: one-letter names, juxtaposition for "and", `'` for "not".
    Algebra,
    /// The files of Limboole: every word is a name, which may hold `-_.[]$@`, and `%` starts a comment.
    Limboole,
}

/// What `^` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caret {
    /// "And", for which students type it.
    And,
    /// "Exclusive or", as in programming languages.
    Xor,
}

/// The choices that cannot be told from the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// The conventions.
    pub syntax: Syntax,
    /// The meaning of `^`, which is refused if it has none.
    pub caret: Option<Caret>,
}

/// What a text says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The conjunction of the statements.
    pub formula: Formula,
    /// The formulas of the text, in order. There is at least one.
    pub statements: Vec<Statement>,
}

/// One of the formulas of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// What stands before its colon. It may be any text, so whoever shows it must escape it.
    pub label: Option<String>,
    /// The line on which it starts, counted from one.
    pub line: u64,
    /// The formula, in the arena of [`Source::formula`].
    pub root: Id,
}

/// Reads formulas, one a line.
///
/// ```
/// use verdict_logic::syntax::{Dialect, Notation, parse, print};
///
/// let formula = parse("rule: rain implies wet\nnot wet", &Dialect::default())?.formula;
/// let text = print(formula.arena(), formula.root(), formula.names(), Notation::Unicode)?;
/// assert_eq!(text, "(rain → wet) ∧ ¬wet");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse(text: &str, dialect: &Dialect) -> Result<Source, Error> {
    parser::parse(Cursor::new(text), *dialect)
}

/// Reads formulas from a stream in which nothing has been skipped yet. It stops at the first error.
pub fn parse_text(text: &mut Text<'_>, dialect: &Dialect) -> Result<Source, Error> {
    parser::parse(Cursor::streaming(text), *dialect)
}

/// Reads formulas from bytes in any supported compression and encoding.
pub fn read(source: impl Read, dialect: &Dialect) -> Result<Source, Error> {
    input::parse(source, |text| parse_text(text, dialect))
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(parse(text, &Dialect::default())?.formula)
    }
}
