//! The library's errors as Python's exceptions.

use pyo3::exceptions::{PyRuntimeError, PyTimeoutError, PyValueError};
use pyo3::{PyErr, create_exception};
use verdict_sat::{Error, ErrorKind, Reason};

create_exception!(
    verdict_sat,
    ParseError,
    PyValueError,
    "A text is not a formula. The message says where and why."
);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        // The advice is that of the command line.
        ErrorKind::Syntax => ParseError::new_err(
            message
                .replace("--caret and", "caret=\"and\"")
                .replace("--caret xor", "caret=\"xor\"")
                .replace("--syntax algebra", "syntax=\"algebra\""),
        ),
        ErrorKind::InvalidLiteral | ErrorKind::NotApplicable | ErrorKind::TooLarge => {
            PyValueError::new_err(message)
        }
        ErrorKind::Stopped(Reason::Time) => PyTimeoutError::new_err(message),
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
