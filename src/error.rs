//! The library's one error type, which keeps the inner crates' errors out of its interface.

use std::fmt;

use verdict_logic::syntax;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text is not a formula.
    Syntax,
    /// The input or the result is beyond a limit.
    TooLarge,
    /// The method does not take this formula, or this argument.
    NotApplicable,
    /// The solver's answer failed its own check. This is a bug in the library.
    Internal,
}

/// Why a function gave no result. Its text says what is wrong and, where it can, what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    position: Option<(u64, u64)>,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and the column of a syntax error, both counted from one.
    pub fn position(&self) -> Option<(u64, u64)> {
        self.position
    }

    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), position: None }
    }

    pub(crate) fn too_large(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::TooLarge, cause)
    }

    pub(crate) fn not_applicable(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::NotApplicable, cause)
    }

    pub(crate) fn syntax(error: syntax::Error) -> Self {
        let message = error.help().map_or_else(|| error.to_string(), |help| format!("{error}; {help}"));
        Self {
            kind: ErrorKind::Syntax,
            message,
            position: error.place().map(|place| (place.line, place.column)),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position {
            write!(formatter, "line {line}, column {column}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
