//! The library's errors as Python's exceptions.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyTimeoutError, PyUserWarning, PyValueError};
use pyo3::{PyErr, create_exception};
use verdict_sat::{Error, ErrorKind, Reason};

use crate::parser::SYNTAXES;

create_exception!(
    verdict_sat,
    ParseError,
    PyValueError,
    "A text is not a formula. The message says where and why."
);

create_exception!(
    verdict_sat,
    ParseWarning,
    PyUserWarning,
    "A text may not mean what its author did. The message says how it was read."
);

/// The advice about a text is that of the command line, whose flags are keywords of `parse`.
pub fn with_keywords(message: &str) -> String {
    let choices =
        SYNTAXES.iter().map(|(word, _)| ("syntax", *word)).chain([("caret", "and"), ("caret", "xor")]);
    let message = choices.fold(message.to_owned(), |message, (flag, word)| {
        message.replace(&format!("--{flag} {word}"), &format!("{flag}=\"{word}\""))
    });
    message.replace("`--data`", "`data=`").replace("give --force", "give force=True")
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Syntax => ParseError::new_err(with_keywords(&message)),
        ErrorKind::InvalidLiteral | ErrorKind::NotApplicable | ErrorKind::TooLarge => {
            PyValueError::new_err(message)
        }
        ErrorKind::Stopped(Reason::Time) => PyTimeoutError::new_err(message),
        ErrorKind::Stopped(Reason::Memory) => PyMemoryError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// The value that a word stands for.
pub fn choose<T: Copy>(argument: &str, word: &str, choices: &[(&str, T)]) -> Result<T, PyErr> {
    choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or_else(|| {
        let list: Vec<String> = choices.iter().map(|(name, _)| format!("'{name}'")).collect();
        PyValueError::new_err(format!("{argument} must be one of {}, not {word:?}", list.join(", ")))
    })
}
