//! Errors, warnings and notes: what is wrong, where, and what to do.
//!
//! The text may quote the user's input as it is. Whoever shows it must make it safe for their medium.

use std::fmt::Display;

use verdict_cnf::TooLarge;
use verdict_cnf::input::Place;
use verdict_engine::Interruption;
use verdict_render::Language;

use crate::in_french;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// There is no result.
    Error,
    /// The result may not be what the user meant.
    Warning,
    /// It is merely worth knowing.
    Note,
}

/// What has gone wrong, for a caller that tells errors apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The command does not take this input, or these options.
    NotApplicable,
    /// A text is not what it should be.
    Syntax,
    /// The input or the result is beyond a limit.
    TooLarge,
    /// Reading or writing has failed.
    Io,
    /// A limit of the caller's has ended the work.
    Stopped(Interruption),
    /// A result has failed its own check.
    Internal,
}

/// A message for the user.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

/// What a [`Diagnostic`] says.
#[derive(Clone, Debug)]
pub struct Parts {
    /// How much it matters.
    pub level: Level,
    /// What has gone wrong.
    pub kind: Kind,
    /// One clause, in lower case.
    pub message: String,
    /// The name of the input that it is about.
    pub origin: Option<String>,
    /// The place in that input.
    pub place: Option<Place>,
    /// What to do.
    pub help: Option<String>,
}

impl std::ops::Deref for Diagnostic {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Diagnostic {
    /// An error of the kind [`Kind::NotApplicable`].
    pub fn error(message: impl Display) -> Self {
        Self::new(Level::Error, message)
    }

    /// A warning.
    pub fn warning(message: impl Display) -> Self {
        Self::new(Level::Warning, message)
    }

    /// A note.
    pub fn note(message: impl Display) -> Self {
        Self::new(Level::Note, message)
    }

    /// What work gives back when its limits have asked it to stop. The host knows why they have.
    pub fn stop() -> Self {
        Self::error("the run was stopped").of_kind(Kind::Stopped(Interruption::Stopped))
    }

    /// Whether this is [`Self::stop`].
    pub fn is_stop(&self) -> bool {
        self.kind == Kind::Stopped(Interruption::Stopped)
    }

    /// Adds what to do.
    #[must_use]
    pub fn help(mut self, help: impl Display) -> Self {
        self.0.help = Some(help.to_string());
        self
    }

    /// Adds the name of the input, and the place in it to underline.
    #[must_use]
    pub fn at(mut self, origin: &str, place: Option<&Place>) -> Self {
        (self.0.origin, self.0.place) = (Some(origin.to_owned()), place.cloned());
        self
    }

    /// The same with its words in a language.
    #[must_use]
    pub fn in_language(mut self, language: Language) -> Self {
        if language == Language::French {
            let Parts { message, origin, help, .. } = &mut *self.0;
            [message].into_iter().chain(origin).chain(help).for_each(|words| *words = in_french(words));
        }
        self
    }

    pub(crate) fn of_kind(mut self, kind: Kind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn too_large(message: impl Display) -> Self {
        Self::error(message).of_kind(Kind::TooLarge)
    }

    /// The error of a reader, which may have advice and a place.
    pub(crate) fn syntax(error: impl Display, help: Option<impl Display>, place: Option<&Place>) -> Self {
        let mut error = help.into_iter().fold(Self::error(error).of_kind(Kind::Syntax), Self::help);
        error.0.place = place.cloned();
        error
    }

    /// Names the input, and keeps the place.
    pub(crate) fn within(mut self, origin: &str) -> Self {
        self.0.origin = Some(origin.to_owned());
        self
    }

    pub(crate) fn internal(what: impl Display) -> Self {
        Self::error(format!("internal error: {what}"))
            .help("please report this with the input")
            .of_kind(Kind::Internal)
    }

    fn new(level: Level, message: impl Display) -> Self {
        let (kind, message) = (Kind::NotApplicable, message.to_string());
        Self(Box::new(Parts { level, kind, message, origin: None, place: None, help: None }))
    }
}

impl From<TooLarge> for Diagnostic {
    fn from(error: TooLarge) -> Self {
        Self::too_large(error)
    }
}

impl From<verdict_logic::encoding::Error> for Diagnostic {
    fn from(error: verdict_logic::encoding::Error) -> Self {
        Self::too_large(error)
    }
}

impl From<verdict_logic::syntax::TooLong> for Diagnostic {
    fn from(error: verdict_logic::syntax::TooLong) -> Self {
        Self::too_large(error).help("`verdict encode` writes each shared part once, as clauses")
    }
}

impl From<verdict_engine::Error> for Diagnostic {
    fn from(error: verdict_engine::Error) -> Self {
        use verdict_engine::Error;
        Self::error(&error).of_kind(match error {
            Error::WrongModel(_) => Kind::Internal,
            Error::Proof(_) => Kind::Io,
            Error::ClauseTooLong { .. } => Kind::NotApplicable,
            _ => Kind::TooLarge,
        })
    }
}

impl From<verdict_query::Error> for Diagnostic {
    fn from(error: verdict_query::Error) -> Self {
        use verdict_query::Error;
        match error {
            Error::Interrupted(Interruption::Stopped) => Self::stop(),
            Error::Interrupted(why) => crate::Undecided::new(why, None).error().of_kind(Kind::Stopped(why)),
            Error::Engine(error) => error.into(),
            Error::Internal(what) => Self::internal(what),
            Error::TooManyUnused(_) => Self::too_large(error)
                .help("name the variables that matter with --project, or declare no more than there are"),
            _ => Self::too_large(error),
        }
    }
}
