//! Reads the steps of a proof, in any system and either encoding, as a stream.
//!
//! In both encodings a step is a mark that tells addition from deletion, and then lists of numbers
//! that end with zero. Misreading a proof can only get it rejected: a checker takes no step on trust.

mod binary;
mod detect;
mod text;

use std::fmt;
use std::io::{Cursor, Read};

use verdict_cnf::{Cnf, Lemma, Lit, input};

use crate::{Error, Failure, Rejection};

/// How many bytes are looked at to tell the encoding.
const START_BYTES: u64 = 1 << 16;

/// A proof system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// Clauses alone, whose reasons the checker has to find.
    Drat,
    /// Numbered clauses, each with the numbers of those that imply it.
    Lrat,
    /// DRAT whose steps may have a substitution for a witness.
    Dsr,
    /// LRAT with the same.
    Lsr,
}

impl System {
    fn has_hints(self) -> bool {
        matches!(self, Self::Lrat | Self::Lsr)
    }

    /// What its users call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Drat => "DRAT",
            Self::Lrat => "LRAT",
            Self::Dsr => "DSR",
            Self::Lsr => "LSR",
        }
    }
}

/// How the numbers of a proof are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// In decimal.
    Text,
    /// Twice the magnitude plus the sign, seven bits a byte, lowest first.
    Binary,
}

/// How a proof is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// The proof system.
    pub system: System,
    /// The encoding.
    pub encoding: Encoding,
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let encoding = if self.encoding == Encoding::Text { "text" } else { "binary" };
        write!(formatter, "{encoding} {}", self.system.name())
    }
}

/// One step. The fields that its kind lacks are empty.
#[derive(Debug, Default)]
pub(crate) struct Step {
    pub is_deletion: bool,
    /// The number of the clause that an LRAT step adds.
    pub id: u64,
    pub literals: Vec<Lit>,
    /// The hints of an LRAT addition, or the clauses of an LRAT deletion.
    pub ids: Vec<i64>,
}

/// What keeps an encoding from delivering.
enum Fault {
    CutShort,
    Malformed(&'static str),
    Other(Failure),
}

trait Source {
    /// Starts the next step, and tells whether it is a deletion. There is none at the end.
    fn open_step(&mut self) -> Result<Option<bool>, Fault>;

    /// Appends the numbers up to the next zero. In LRAT, an addition's first list opens with its number.
    fn read_list(&mut self, numbers: &mut Vec<i64>) -> Result<(), Fault>;
}

pub(crate) struct Steps<'a> {
    source: &'a mut dyn Source,
    format: Format,
    count: u64,
}

/// Lends `check` the steps of a proof of `cnf`.
pub(crate) fn open<T>(
    proof: impl Read,
    cnf: &Cnf,
    system: Option<System>,
    check: impl FnOnce(&mut Steps<'_>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut bytes = input::decompress(proof)?;
    let mut start = Vec::new();
    bytes.by_ref().take(START_BYTES).read_to_end(&mut start)?;
    let format = detect::format(&start, cnf, system);
    let result = lend(Cursor::new(start).chain(&mut bytes), format, check);
    // A check stops at the contradiction, but a file that is cut short or damaged is no proof to hand on.
    if !matches!(result, Err(Failure::Error(Error::Input(_)))) {
        bytes.finish(result.is_ok())?;
    }
    result
}

/// The same for plain bytes in a known format.
pub(crate) fn lend<T>(
    bytes: impl Read,
    format: Format,
    check: impl FnOnce(&mut Steps<'_>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    match format.encoding {
        Encoding::Binary => check(&mut Steps { source: &mut binary::Binary::new(bytes), format, count: 0 }),
        Encoding::Text => input::parse(bytes, |text| {
            text::skip_header(text);
            check(&mut Steps { source: &mut text::Decimal::new(text, format.system), format, count: 0 })
        }),
    }
}

impl Steps<'_> {
    pub fn format(&self) -> Format {
        self.format
    }

    /// How many steps have been started, which is the number of the latest.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Reads the next step. The end of the proof is a rejection, since a check stops at its contradiction.
    pub fn read(&mut self, step: &mut Step) -> Result<(), Failure> {
        self.count += 1;
        match self.try_read(step) {
            Ok(true) => Ok(()),
            Ok(false) => Err(Rejection::NoContradiction { steps: self.count - 1 }.into()),
            Err(Fault::CutShort) => Err(Rejection::CutShort { step: self.count }.into()),
            Err(Fault::Malformed(problem)) => Err(Error::Malformed { step: self.count, problem }.into()),
            Err(Fault::Other(failure)) => Err(failure),
        }
    }

    /// What the latest step adds.
    pub fn lemma<'s>(&self, step: &'s Step) -> Result<Lemma<'s>, Error> {
        match self.format.system {
            System::Drat | System::Lrat => Ok(Lemma::plain(&step.literals)),
            System::Dsr | System::Lsr => Lemma::from_dsr(&step.literals).ok_or(Error::Malformed {
                step: self.count,
                problem: "a substitution must list pairs of literals",
            }),
        }
    }

    fn try_read(&mut self, step: &mut Step) -> Result<bool, Fault> {
        let Some(is_deletion) = self.source.open_step()? else { return Ok(false) };
        step.is_deletion = is_deletion;
        step.literals.clear();
        step.ids.clear();
        self.source.read_list(&mut step.ids)?;
        let is_lrat = self.format.system.has_hints();
        if is_lrat && is_deletion {
            return Ok(true);
        }
        let mut numbers = step.ids.drain(..);
        if is_lrat {
            let id = numbers.next().and_then(|id| u64::try_from(id).ok());
            step.id = id.ok_or(Fault::Malformed("an LRAT step must open with a positive number"))?;
        }
        for number in numbers {
            let literal = i32::try_from(number).ok().and_then(Lit::from_dimacs);
            step.literals.push(literal.ok_or(Fault::Malformed("a variable's number is above 2147483647"))?);
        }
        if is_lrat {
            self.source.read_list(&mut step.ids)?;
        }
        Ok(true)
    }
}
