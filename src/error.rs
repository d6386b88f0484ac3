//! The library's one error type, which keeps the inner crates' errors out of its interface.

use std::fmt;

use verdict_cnf::dimacs::{self, Place};
use verdict_commands::{Diagnostic, Kind, Language};
use verdict_logic::syntax;

use crate::Reason;
use crate::limits::Running;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text is not a formula, or not DIMACS.
    Syntax,
    /// The input or the result is beyond a limit.
    TooLarge,
    /// The method does not take this formula, or this argument.
    NotApplicable,
    /// A number is not a literal: it is 0 or `i32::MIN`.
    InvalidLiteral,
    /// A model or failed assumptions were asked of a solver whose last answer has none.
    WrongState,
    /// One of the caller's [`Limits`](crate::Limits) was reached.
    Stopped(Reason),
    /// The source of the input failed.
    Io,
    /// The solver's answer failed its own check. This is a bug in the library.
    Internal,
    /// A [`Propagator`](crate::Propagator) has broken its contract.
    Propagator,
}

/// Why a function gave no result. Its text says what is wrong and, where it can, what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    position: Option<(u64, u64)>,
    language: Language,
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
        Self { kind, message: message.to_string(), position: None, language: Language::English }
    }

    pub(crate) fn too_large(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::TooLarge, cause)
    }

    pub(crate) fn not_applicable(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::NotApplicable, cause)
    }

    pub(crate) fn syntax(error: syntax::Error) -> Self {
        let kind = match error.io_error() {
            Some(_) => ErrorKind::Io,
            None if error.is_too_large() => ErrorKind::TooLarge,
            None => ErrorKind::Syntax,
        };
        Self::placed(kind, &error, error.help(), error.place())
    }

    pub(crate) fn doubt(warning: &syntax::Warning) -> Self {
        Self::placed(ErrorKind::Syntax, &warning.message, Some(&warning.help), Some(&warning.place))
    }

    /// What a [`Command`](crate::Command) says, in the language that it was asked for.
    pub(crate) fn reported(diagnostic: Diagnostic, language: Language) -> Self {
        Self { language, ..Self::of_command(&diagnostic.in_language(language), true) }
    }

    pub(crate) fn dimacs(error: dimacs::Error) -> Self {
        let kind = if error.io_error().is_some() { ErrorKind::Io } else { ErrorKind::Syntax };
        // Advice about flags would mean nothing here.
        Self::placed(kind, &error, error.help().filter(|help| !help.contains("`--")), error.place())
    }

    pub(crate) fn engine(error: verdict_engine::Error) -> Self {
        match error {
            verdict_engine::Error::Memory => Self::new(ErrorKind::Stopped(Reason::Memory), error),
            _ => Self::of_command(&error.into(), false),
        }
    }

    /// Advice speaks of a command's options, and so is of use only to the caller of a [`Command`](crate::Command).
    pub(crate) fn of_command(error: &Diagnostic, with_advice: bool) -> Self {
        let kind = match error.kind {
            Kind::NotApplicable => ErrorKind::NotApplicable,
            Kind::Syntax => ErrorKind::Syntax,
            Kind::TooLarge => ErrorKind::TooLarge,
            Kind::Io => ErrorKind::Io,
            Kind::Stopped(_) => ErrorKind::Stopped(Reason::Cancelled),
            Kind::Internal => ErrorKind::Internal,
        };
        let origin = error.origin.as_ref().map_or(String::new(), |name| format!("{name}: "));
        Self::placed(
            kind,
            origin + &error.message,
            error.help.as_ref().filter(|_| with_advice),
            error.place.as_ref(),
        )
    }

    pub(crate) fn stopped(reason: Reason) -> Self {
        Self::new(ErrorKind::Stopped(reason), format_args!("there is no result: {reason}"))
    }

    fn placed(
        kind: ErrorKind,
        cause: impl fmt::Display,
        help: Option<impl fmt::Display>,
        place: Option<&Place>,
    ) -> Self {
        let message = help.map_or_else(|| cause.to_string(), |help| format!("{cause}; {help}"));
        Self { position: place.map(|place| (place.line, place.column)), ..Self::new(kind, message) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.position, self.language) {
            (Some((line, column)), Language::French) => {
                write!(formatter, "ligne {line}, colonne {column} : ")?
            }
            (Some((line, column)), _) => write!(formatter, "line {line}, column {column}: ")?,
            (None, _) => {}
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl Running {
    /// The error of a command's function that ran under these limits.
    pub(crate) fn explain(&self, error: impl Into<Diagnostic>) -> Error {
        let error = error.into();
        match error.kind {
            Kind::Stopped(interruption) => Error::stopped(self.reason(interruption)),
            _ => Error::of_command(&error, false),
        }
    }
}
