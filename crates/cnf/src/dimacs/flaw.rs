//! Irregular input that can still be read. The strictness makes each flaw a warning or an error.

use std::fmt;
use std::mem::discriminant;

use super::error::{Cause, Error};
use crate::input::Place;

/// How much irregularity is read with a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strictness {
    /// The header must be there and agree with the clauses.
    Strict,
    /// The header may be missing or declare too little.
    #[default]
    Normal,
    /// Input that looks cut short, or joined from several files, is read too.
    Relaxed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    NoHeader,
    VariableAboveHeader {
        variable: u32,
        declared: u32,
    },
    MoreClauses {
        declared: u64,
        found: u64,
    },
    FewerClauses {
        declared: u64,
        found: u64,
    },
    /// `found` counts the complete clauses.
    Unterminated {
        declared: Option<u64>,
        found: u64,
    },
    FewerCubes {
        declared: u64,
        found: u64,
    },
    FewerConstraints {
        declared: u64,
        found: u64,
    },
    LateHeader,
    TextAfterEnd,
    BadProjection,
    BadMultiplier,
    BadWeight,
}

impl Flaw {
    /// The strictest setting that reads it.
    fn read_from(self) -> Strictness {
        match self {
            Self::TextAfterEnd | Self::BadProjection | Self::BadMultiplier | Self::BadWeight => {
                Strictness::Strict
            }
            Self::NoHeader | Self::VariableAboveHeader { .. } | Self::MoreClauses { .. } => {
                Strictness::Normal
            }
            Self::FewerClauses { .. }
            | Self::FewerCubes { .. }
            | Self::FewerConstraints { .. }
            | Self::Unterminated { .. }
            | Self::LateHeader => Strictness::Relaxed,
        }
    }

    /// What reading it amounts to.
    fn outcome(self) -> &'static str {
        match self {
            Self::NoHeader => "the clauses are read without one",
            Self::VariableAboveHeader { .. } => "all variables are read",
            Self::MoreClauses { .. } => "all clauses are read",
            Self::FewerClauses { .. } => "the clauses that are there are read",
            Self::FewerCubes { .. } => "the cubes that are there are read",
            Self::Unterminated { .. } => "it is read as it stands",
            Self::LateHeader => "all clauses are read as one formula",
            Self::TextAfterEnd => "that text is ignored",
            Self::BadProjection | Self::BadMultiplier | Self::BadWeight => "the line is ignored",
            Self::FewerConstraints { .. } => "the constraints that are there are read",
        }
    }

    /// What to do when it is refused.
    pub fn help(self) -> &'static str {
        match self {
            Self::NoHeader => {
                "put a line `p cnf VARIABLES CLAUSES` before the clauses, or leave out `--strict`"
            }
            Self::FewerClauses { .. } | Self::FewerConstraints { .. } => {
                "the file is probably cut short; if it is complete, correct the header or pass `--relaxed`"
            }
            Self::FewerCubes { .. } => {
                "the file is probably cut short; to solve only some cubes, delete that line or pass `--relaxed`"
            }
            Self::Unterminated { .. } => {
                "the file is probably cut short; if it is complete, end every clause with `0` or pass `--relaxed`"
            }
            Self::LateHeader => {
                "keep one header, before the clauses; to join several files by \"and\", pass `--relaxed`"
            }
            _ => "correct the header, or leave out `--strict`",
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clauses = |count: u64| format!("{count} clause{}", if count == 1 { "" } else { "s" });
        match *self {
            Self::NoHeader => write!(formatter, "there is no `p cnf` header before the first clause"),
            Self::VariableAboveHeader { variable, declared } => {
                write!(formatter, "variable {variable} is above the {declared} that the header declares")
            }
            Self::MoreClauses { declared, found } => {
                write!(formatter, "the header declares {}, but the input has {found}", clauses(declared))
            }
            Self::FewerClauses { declared, found } => {
                write!(formatter, "the header declares {}, but the input has only {found}", clauses(declared))
            }
            Self::Unterminated { declared, found } => {
                write!(formatter, "the last clause lacks its `0` (it follows {}", clauses(found))?;
                match declared {
                    Some(declared) => write!(formatter, ", and the header declares {declared})"),
                    None => write!(formatter, ")"),
                }
            }
            Self::FewerCubes { declared, found } => {
                write!(formatter, "the line `c t cubes` declares {declared}, but the input has only {found}")
            }
            Self::FewerConstraints { declared, found } => {
                write!(formatter, "`#constraint=` declares {declared}, but the input has only {found}")
            }
            Self::BadWeight => {
                write!(formatter, "a weight must be a literal, a number such as 0.3, 3e-1 or 3/10, and `0`")
            }
            Self::BadMultiplier => {
                write!(formatter, "a multiplier must be a whole number or a power, as 2**10")
            }
            Self::LateHeader => write!(formatter, "a header follows another header or a clause"),
            Self::TextAfterEnd => write!(formatter, "more text follows the line `%`, which ends the input"),
            Self::BadProjection => write!(formatter, "a projection must be variable numbers and a final `0`"),
        }
    }
}

/// Something irregular that was read all the same. Its text names the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    flaw: Flaw,
    place: Place,
}

impl Warning {
    /// Where it first occurs.
    pub fn place(&self) -> &Place {
        &self.place
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}; {}", self.place.line, self.flaw, self.flaw.outcome())
    }
}

/// The first flaw of each kind that has been read.
pub(crate) struct Flaws {
    strictness: Strictness,
    warnings: Vec<Warning>,
}

impl Flaws {
    pub fn new(strictness: Strictness) -> Self {
        Self { strictness, warnings: Vec::new() }
    }

    /// Refuses the flaw or notes it, as the strictness asks.
    pub fn judge(&mut self, flaw: Flaw, place: Place) -> Result<(), Error> {
        if self.strictness < flaw.read_from() {
            return Err(Error::at(place, Cause::Flaw(flaw)));
        }
        self.note(flaw, || place);
        Ok(())
    }

    /// Makes the flaw a warning, unless there is one of its kind.
    pub fn note(&mut self, flaw: Flaw, place: impl FnOnce() -> Place) {
        if self.warnings.iter().all(|warning| discriminant(&warning.flaw) != discriminant(&flaw)) {
            self.warnings.push(Warning { flaw, place: place() });
        }
    }

    pub fn has_warnings(&self) -> bool {
        !self.warnings.is_empty()
    }

    pub fn into_warnings(mut self) -> Vec<Warning> {
        self.warnings.sort_by_key(|warning| (warning.place.line, warning.place.column));
        self.warnings
    }
}
