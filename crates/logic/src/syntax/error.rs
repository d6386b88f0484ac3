//! Why a text was refused, where, and what to do. Words quoted from the text are safe to print.

use std::{fmt, io};

use verdict_cnf::input::{self, Place};

use super::model::Mistake;
use super::quoting;

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error(transparent)]
    Input(input::Error),
    #[error("the input is empty: it has no formula")]
    Empty,
    #[error("the input is not text: it has the control character U+{:04X}", u32::from(*.0))]
    NotText(char),
    #[error("{found} has no meaning in a formula")]
    Stray { found: String, help: &'static str },
    #[error("`{0}` may mean \"and\" or \"exclusive or\"")]
    Caret(String),
    #[error("`~` is a space in LaTeX, and \"not\" elsewhere")]
    Tilde,
    #[error("the bar in `{0}` may be an accent or a negation")]
    Bar(String),
    #[error("the LaTeX command `{0}` has no meaning here")]
    Command(String),
    #[error("`{0}` is neither a name nor a connective")]
    Phrase(String),
    #[error("the name that starts with `{0}` does not end on its line")]
    UnclosedName(String),
    #[error("`{0}` has a `\\u{{` that is not the escape of a character")]
    Escape(String),
    #[error("`{0}` is neither a constant nor a name")]
    Number(String),
    #[error("expected {expected}, found `{found}`")]
    Unexpected { expected: &'static str, found: String, help: String },
    #[error("expected a formula after `{last}`, found the end of the input")]
    Unfinished { last: String, help: &'static str },
    #[error("this `{opener}` is never closed")]
    Unclosed { opener: String, closer: char },
    #[error("this `{0}` closes no bracket")]
    Unopened(String),
    #[error("a chain with `nand` or `nor` needs brackets, because they do not associate")]
    Chain(String),
    #[error("a chain of implications that point both ways needs brackets")]
    OppositeArrows,
    #[error("`{0}` needs a whole number and then its formulas")]
    Count(String),
    #[error("`{0}` takes {1} formulas")]
    Arity(String, usize),
    #[error("{0}")]
    Work(&'static str, &'static str),
    #[error(transparent)]
    Model(#[from] Mistake),
    /// The parser's word to itself, that the text must be read again as a model.
    #[error("this syntax has no binders and no sums")]
    NeedsModel,
}

/// A text that was not read. It displays the cause alone, without the place and the help.
#[derive(Debug)]
pub struct Error(Box<(Cause, Option<Place>, String)>);

impl Error {
    pub(super) fn at(place: Place, cause: Cause) -> Self {
        Self(Box::new((cause, Some(place), String::new())))
    }

    pub(super) fn without_place(cause: Cause) -> Self {
        Self(Box::new((cause, None, String::new())))
    }

    /// Adds the values of the bound names, if there are any.
    pub(super) fn under(mut self, bindings: String) -> Self {
        self.0.2 = bindings;
        self
    }

    pub(super) fn into_cause(self) -> Cause {
        self.0.0
    }

    /// Whether the text is a model that is too large to be written out.
    pub fn is_too_large(&self) -> bool {
        matches!(self.cause(), Cause::Model(Mistake::TooLarge(_) | Mistake::TooSlow(_)))
    }

    pub(super) fn cause(&self) -> &Cause {
        &self.0.0
    }

    /// Where the cause stands, unless it concerns the input as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.1.as_ref()
    }

    /// The source's own error, if reading it failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        match self.cause() {
            Cause::Input(input::Error::Io(error)) => Some(error),
            _ => None,
        }
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<String> {
        Some(match self.cause() {
            Cause::Input(error) => error.help()?.into(),
            Cause::Empty => {
                "check the program that wrote it; with no constraint at all, write `true` or `p cnf 0 0`".into()
            }
            Cause::NotText(_) => "give a plain text file, with formulas or in DIMACS".into(),
            Cause::Stray { help, .. } | Cause::Unfinished { help, .. } => (*help).into(),
            Cause::Caret(_) => "choose with `--caret and` or `--caret xor`, or write `&` or `xor`".into(),
            Cause::Tilde => "write `\\neg` for \"not\", or remove the `~`".into(),
            Cause::Bar(_) => "write `!p` for \"not p\", or put the name in double quotes".into(),
            Cause::Command(_) => {
                "the connectives are `\\neg`, `\\land`, `\\lor`, `\\oplus`, `\\to` and `\\iff`, and a name is \
                 written `x_{1}` or `\\mathit{rain}`"
                    .into()
            }
            Cause::Phrase(_) => "keep connectives outside the braces, or write the name in double quotes".into(),
            Cause::UnclosedName(_) => "add the closing quote; a quote inside a name is written `\\u{22}`".into(),
            Cause::Escape(_) => {
                "write a code point in hexadecimal, as in `\\u{e9}`; the backslash itself is `\\u{5c}`".into()
            }
            Cause::Number(number) => {
                format!("the constants are `0` and `1`; call a variable `x{number}` or `\"{number}\"`")
            }
            Cause::Unexpected { help, .. } => help.clone(),
            Cause::Unclosed { opener, closer } => format!("add the missing `{closer}`, or remove the `{opener}`"),
            Cause::Unopened(_) => "remove it, or add the opening bracket".into(),
            Cause::Chain(word) => format!("bracket one pair, as in `(a {word} b) {word} c`"),
            Cause::OppositeArrows => "write `(a -> b) <- c` or `a -> (b <- c)`".into(),
            Cause::Count(word) => format!("write it as in `{word}(2, a, b, c)`"),
            Cause::Arity(word, _) if word == "if" => "leave out the `if` of a program, and give its condition alone".into(),
            Cause::Arity(..) => "write it as in `Implies(a, b)` or `ITE(a, b, c)`".into(),
            Cause::Work(_, help) => (*help).into(),
            Cause::Model(mistake) => made_visible(&mistake.help()?),
            Cause::NeedsModel => "leave out `--syntax`".into(),
        })
    }
}

impl From<input::Error> for Error {
    fn from(error: input::Error) -> Self {
        Self::without_place(Cause::Input(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&made_visible(&match self.0.2.as_str() {
            "" => self.cause().to_string(),
            bindings => format!("{}, where {bindings}", self.cause()),
        }))
    }
}

/// A model's messages quote its values, which may hold any character.
fn made_visible(text: &str) -> String {
    text.replace(|character: char| !quoting::is_visible(character) && !is_printed(character), "\u{fffd}")
}

/// Letters and accents that are no part of a name, and the signs that Rust would escape.
fn is_printed(character: char) -> bool {
    character.is_alphanumeric() || character.is_ascii_graphic() || ('\u{300}'..'\u{370}').contains(&character)
}

impl std::error::Error for Error {}
