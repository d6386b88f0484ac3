//! Why an input was refused, where, and what to do. Words quoted from the input are safe to print.

use std::{fmt, io};

use super::flaw::Flaw;
use crate::input::{self, Place, Text};
use crate::{TooLarge, Var};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Input(input::Error),
    #[error(transparent)]
    TooLarge(TooLarge),
    #[error("{0}")]
    Flaw(Flaw),
    #[error("the input is empty: it has no header and no clause")]
    Empty,
    #[error("expected {expected} in the header, found {}", quoted(.found))]
    Header { expected: &'static str, found: String },
    #[error("{what}, {word}, is above the limit of {limit}")]
    CountTooLarge { what: &'static str, word: String, limit: u64 },
    #[error("literal {0} is beyond the highest variable number, {max}", max = Var::MAX_NUMBER)]
    LiteralTooLarge(String),
    #[error("`{0}` is neither a literal nor the end of a clause")]
    NegativeZero(String),
    #[error("the clause before `{0}` lacks its `0`")]
    OpenClause(String),
    #[error("the header `p inccnf` must be the only one, and come before every clause")]
    MixedHeaders,
    #[error("this is not DIMACS CNF: `{word}` marks {format}")]
    OtherFormat { word: String, format: &'static str },
    #[error("the input is not text: it has the control character U+{0:04X}")]
    NotText(u8),
    #[error("expected a literal or `0`, found {}", quoted(.found))]
    Unexpected { found: String, help: &'static str },
    #[error("expected {expected}, found {}", quoted(.found))]
    Expected { expected: &'static str, found: String, help: &'static str },
    #[error("`{word}` starts {format}, which is not read")]
    Unsupported { word: String, format: &'static str, help: &'static str },
}

fn quoted(word: &str) -> String {
    if word.is_empty() { "the end of the line".to_owned() } else { format!("`{word}`") }
}

/// An input that was not read. Its text is the cause alone, without the place and the help.
#[derive(Debug)]
pub struct Error(Box<(Cause, Option<Place>)>);

impl Error {
    pub(crate) fn at(place: Place, cause: Cause) -> Self {
        Self(Box::new((cause, Some(place))))
    }

    /// An error that quotes the word at the cursor and points at it.
    pub(crate) fn about_word(text: &mut Text<'_>, cause: impl FnOnce(String) -> Cause) -> Self {
        let place = text.place();
        let mut word = place.excerpt[place.span.clone()].to_owned();
        if place.excerpt[place.span.end..].starts_with(|next| next != ' ') {
            word.push('…');
        }
        Self::at(place, cause(word))
    }

    /// An error for the word at the cursor, or for the place after the last word if the text has ended.
    pub(crate) fn expected(text: &mut Text<'_>, expected: &'static str, help: &'static str) -> Self {
        let cause = |found| Cause::Expected { expected, found, help };
        match text.peek() {
            Some(_) => Self::about_word(text, cause),
            None => Self::at(text.place_after_last_word(), cause(String::new())),
        }
    }

    /// Where the cause stands, unless it concerns the input as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.1.as_ref()
    }

    /// The source's own error, if reading it failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0.0 {
            Cause::Input(input::Error::Io(error)) => Some(error),
            _ => None,
        }
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<String> {
        let help = match &self.0.0 {
            Cause::Input(error) => error.help()?,
            Cause::TooLarge(_) => return None,
            Cause::Flaw(flaw) => flaw.help(),
            Cause::Empty => "check the program that wrote it; the formula without clauses is `p cnf 0 0`",
            Cause::Header { .. } | Cause::CountTooLarge { .. } => {
                "a header is a line `p cnf VARIABLES CLAUSES`, such as `p cnf 3 2`"
            }
            Cause::LiteralTooLarge(_) => "look for a missing space, or give the variables lower numbers",
            Cause::NegativeZero(_) => "number the variables from 1, and end each clause with a plain `0`",
            Cause::OpenClause(_) => "end every clause with `0`",
            Cause::MixedHeaders => "keep `p inccnf` as the first line, and delete the other headers",
            Cause::OtherFormat { .. } => "give a file of clauses with a `p cnf` header",
            Cause::NotText(_) => {
                "unpack it if it is an archive such as zip or tar; otherwise save it as plain text in UTF-8"
            }
            Cause::Unexpected { help, .. }
            | Cause::Expected { help, .. }
            | Cause::Unsupported { help, .. } => help,
        };
        Some(help.to_owned())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.0.fmt(formatter)
    }
}

impl std::error::Error for Error {}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(Box::new((cause, None)))
    }
}

impl From<input::Error> for Error {
    fn from(error: input::Error) -> Self {
        Cause::Input(error).into()
    }
}

impl From<TooLarge> for Error {
    fn from(error: TooLarge) -> Self {
        Cause::TooLarge(error).into()
    }
}
