//! The line `p cnf VARIABLES CLAUSES`, or `p inccnf`.

use super::error::{Cause, Error};
use super::number::Number;
use crate::Var;
use crate::input::Text;

/// What a header declares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Header {
    pub variables: u32,
    pub clauses: u64,
    /// Whether this is `p inccnf`, which declares no counts and so allows any.
    pub is_incremental: bool,
}

impl Header {
    /// Reads the line from its `p` on, up to its end or a comment.
    pub fn read(text: &mut Text<'_>) -> Result<Self, Error> {
        text.skip_word();
        if !text.skip_blanks() || Number::parse(text.word()).is_some() {
            return Err(Error::about_word(text, |found| Cause::Header { expected: "`cnf`", found }));
        }
        match &text.word().to_ascii_lowercase()[..] {
            b"cnf" => text.skip_word(),
            b"inccnf" => {
                text.skip_word();
                expect_end(text)?;
                return Ok(Self { variables: Var::MAX_NUMBER, clauses: u64::MAX, is_incremental: true });
            }
            other => {
                let format = match other {
                    b"wcnf" => "weighted CNF, for MaxSAT",
                    b"gcnf" => "CNF in groups",
                    b"knf" | b"cnf+" => "CNF with cardinality constraints",
                    b"dnf" => "disjunctive normal form",
                    b"edge" | b"edges" | b"col" => "a DIMACS graph",
                    b"sat" | b"satx" | b"sate" | b"satex" => "a DIMACS formula that is not in clauses",
                    _ => "an unknown format",
                };
                return Err(Error::about_word(text, |word| Cause::OtherFormat {
                    word: format!("p {word}"),
                    format,
                }));
            }
        }
        let variables = count(text, "the number of variables", Var::MAX_NUMBER.into())? as u32;
        let clauses = count(text, "the number of clauses", u64::MAX - 1)?;
        // Files for projected counting add the size of the projection, which their comments spell out.
        if text.skip_blanks() && Number::parse(text.word()).and_then(Number::unsigned).is_some() {
            text.skip_word();
        }
        expect_end(text).map(|()| Self { variables, clauses, is_incremental: false })
    }
}

pub(crate) fn expect_end(text: &mut Text<'_>) -> Result<(), Error> {
    if text.skip_blanks() && text.peek() != Some('c') {
        return Err(Error::about_word(text, |found| Cause::Header {
            expected: "the end of the line",
            found,
        }));
    }
    Ok(())
}

pub(crate) fn count(text: &mut Text<'_>, what: &'static str, limit: u64) -> Result<u64, Error> {
    text.skip_blanks();
    match Number::parse(text.word()).and_then(Number::unsigned) {
        None => Err(Error::about_word(text, |found| Cause::Header { expected: what, found })),
        Some(count) if count > limit => {
            Err(Error::about_word(text, |word| Cause::CountTooLarge { what, word, limit }))
        }
        Some(count) => {
            text.skip_word();
            Ok(count)
        }
    }
}
