//! Formulas as text: reading them as people type and paste them, and printing them.
//!
//! Text passes through a `cursor`, the `lexer` and the `parser` into a `program`, in time linear in its length, and
//! `model` grounds that. Whatever [`print()`] writes, with any names, [`parse`] reads back as the same formula.

mod cursor;
mod detect;
mod doubts;
mod edges;
mod error;
mod latex;
mod lexer;
mod mistakes;
mod model;
mod name;
mod parser;
mod printer;
mod program;
mod quoting;
mod spelling;
mod style;
mod work;

use std::io::Read;
use std::str::FromStr;

use verdict_cnf::input::{self, Place, Text};

use crate::{Formula, Goals, Id};
use cursor::Cursor;
pub use detect::looks_like_dimacs;
pub use edges::parse_digraph;
pub use error::Error;
use lexer::Lexer;
pub use model::{Cell, Data, Family, GROUND_LIMIT, Grid};
pub use name::parse_name;
pub use printer::{MAX_PRINTED_BYTES, TooLong, display, print, print_lines, print_name, print_shortened};
pub use style::{Brackets, Notation, Style};
pub use work::{Body, Work, parse_work};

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
    /// As a course writes: `F = …` names a formula, `A ≡ B ≡ C` is a calculation, `T`, `V` and `F` are constants,
    /// `PvQ` is a disjunction, and `^` is "and".
    Course,
    /// As a program writes: comparisons bind tighter than `&&`, `^` is "exclusive or", and a name may hold dots.
    Code,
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
    /// The meaning of `^`, in place of the one that the syntax gives it. Without either, it is refused.
    pub caret: Option<Caret>,
}

/// What a text says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The conjunction of the statements.
    pub formula: Formula,
    /// The formulas of the text, in order. There is at least one.
    pub statements: Vec<Statement>,
    /// Whether the statements are sequents, each as the implication from its premises to its conclusion.
    pub has_sequent: bool,
    /// If the text is one sequent, how many premises that has. With none, the formula is its conclusion.
    pub premise_count: Option<usize>,
    /// The families of its `show` lines.
    pub shown: Vec<Family>,
    /// Its aims and wishes, which are no part of the formula.
    pub goals: Option<Goals>,
    /// The names that stand for formulas.
    pub defined: Vec<String>,
    /// The names of the data that it mentions.
    pub given: Vec<String>,
    /// The signs that it is mostly written with.
    pub notation: Notation,
    /// Where it may not mean what its author did.
    pub warnings: Vec<Warning>,
}

/// A place that was read, but perhaps not as it was meant. Words quoted from the text are safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// How it was read.
    pub message: String,
    /// How to have it read the other way.
    pub help: String,
    /// Where it stands.
    pub place: Place,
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
    parse_model(text, dialect, &Data::default(), GROUND_LIMIT)
}

/// The same with data, and with a limit on the operands that the binders may write out.
pub fn parse_model(text: &str, dialect: &Dialect, data: &Data, limit: u64) -> Result<Source, Error> {
    ground(Cursor::new(text), dialect, data, limit)
}

/// The same from a stream in which nothing has been skipped yet. It stops at the first error.
pub fn parse_text(text: &mut Text<'_>, dialect: &Dialect, data: &Data, limit: u64) -> Result<Source, Error> {
    ground(Cursor::streaming(text), dialect, data, limit)
}

/// Whether the bytes follow the grammar. A model is not written out, so it needs no data.
pub fn is_well_formed(source: impl Read, dialect: &Dialect) -> bool {
    let parse =
        |text: &mut Text<'_>| parser::parse(&mut Lexer::new(Cursor::streaming(text), *dialect), false);
    input::parse(source, parse).is_ok_and(|(program, _)| !program.heads.is_empty())
}

/// Reads formulas from bytes in any supported compression and encoding.
pub fn read(source: impl Read, dialect: &Dialect) -> Result<Source, Error> {
    input::parse(source, |text| parse_text(text, dialect, &Data::default(), GROUND_LIMIT))
}

fn ground(cursor: Cursor<'_, '_>, dialect: &Dialect, data: &Data, limit: u64) -> Result<Source, Error> {
    let lexer = &mut Lexer::new(cursor, *dialect);
    let (program, mut doubts) = parser::parse(lexer, !data.is_empty() && lexer.takes_models())?;
    let (mut source, stray) =
        model::ground(&program, &mut doubts, data, limit).map_err(|fault| fault.placed(&mut lexer.cursor))?;
    source.warnings = doubts.into_warnings(lexer, source.formula.names());
    source.warnings.extend(stray.map(|span| {
        let place = lexer.cursor.place(span);
        let index = &place.excerpt[place.span.clone()];
        let message = format!(
            "the index `{index}` is neither bound nor a member of a set, so it is a part of the name"
        );
        Warning { message, help: "bind it with `forall` or `for`, or put it in double quotes".into(), place }
    }));
    if dialect.syntax == Syntax::Algebra && source.notation == Notation::Ascii {
        source.notation = Notation::Algebra;
    }
    Ok(source)
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(parse(text, &Dialect::default())?.formula)
    }
}
