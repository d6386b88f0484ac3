//! Guesses what a word that has no place in DIMACS was meant to be, to make the error useful.

use super::error::{Cause, Error};
use crate::input::Text;

/// The error for the word at the cursor.
pub(crate) fn explain(text: &mut Text<'_>) -> Error {
    let at_line_start = text.at_line_start();
    let word = text.word();
    if let Some(&control) = word.iter().find(|byte| byte.is_ascii_control()) {
        return Error::at(text.place(), Cause::NotText(control));
    }
    if word == b"h" && at_line_start {
        let (format, help) = ("a hard clause of WCNF", "name the file `*.wcnf`, or run `verdict optimize`");
        return Error::about_word(text, |word| Cause::Unsupported { word, format, help });
    }
    if let Some(format) = other_format(word).filter(|_| at_line_start) {
        return Error::about_word(text, |word| Cause::OtherFormat { word, format });
    }
    let help = match word {
        [b'#' | b'%' | b';' | b'*', ..] | [b'/', b'/' | b'*', ..] => "a comment starts with `c` and a space",
        [b'p' | b'P', b'c' | b'C' | b',' | b';', ..] => {
            "a header is four words with spaces between, such as `p cnf 3 2`"
        }
        [b'-' | b'+'] => "write the sign directly before its number, as in `-2`",
        [b'-' | b'0'..=b'9', rest @ ..] if rest.contains(&b',') || rest.contains(&b';') => {
            "separate literals with spaces, as in `1 -2 3 0`"
        }
        _ => {
            "a DIMACS clause is whole numbers and a final `0`, such as `1 -2 3 0`; a comment starts with `c`"
        }
    };
    Error::about_word(text, |found| Cause::Unexpected { found, help })
}

/// The format whose lines start with this word.
fn other_format(word: &[u8]) -> Option<&'static str> {
    Some(match word {
        b"a" => "a quantifier line of QDIMACS, or assumptions that need the header `p inccnf`",
        b"e" => "a quantifier line of QDIMACS",
        b"d" => "a deletion in a DRAT proof",
        b"s" | b"v" => "a solver's answer",
        b"aag" | b"aig" => "an AIGER circuit",
        b"(set-logic" | b"(set-info" | b"(set-option" | b"(declare-fun" | b"(declare-const" => "SMT-LIB",
        [b'<', b'!' | b'?' | b'h' | b'H', ..] => "a web page or XML",
        [b'{', b'\\', b'r', b't', b'f', ..] => "a word processor's rich text",
        _ => return None,
    })
}
