//! The DIMACS CNF format, in and out. `docs/dimacs.md` describes what is read.
//!
//! Reading has two gears. `bulk` takes runs of plain numbers, which is nearly all of a large file, and
//! stops in front of anything else. `parser` takes one word at a time and knows the whole format.
//! Memory follows what has been read: the header's numbers are only ever compared with.

mod bulk;
mod comments;
pub(crate) mod error;
mod factor;
pub(crate) mod flaw;
pub(crate) mod header;
mod names;
pub(crate) mod number;
mod parser;
mod spelling;
pub(crate) mod unexpected;
mod weight;
mod writer;

use std::io::Read;

pub use crate::input::Place;
use crate::linear::Instance;
use crate::{Cnf, Lit, Var, input};
pub use error::Error;
pub use factor::Factor;
pub use flaw::{Strictness, Warning};
pub use parser::{parse, parse_any};
pub use weight::Weight;
pub use writer::{write, write_cubes, write_named, write_names};

/// All that a DIMACS file says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dimacs {
    /// The formula.
    pub cnf: Cnf,
    /// The names given in comments, in order of variable. No variable and no name occurs twice.
    pub names: Vec<Name>,
    /// The variables of `c p show` and `c ind` lines, in order and each once, if there is such a line.
    pub projection: Option<Vec<Var>>,
    /// What `c MUST MULTIPLY BY` lines say: a preprocessor has divided the count by these.
    pub multiplier: Vec<Factor>,
    /// Whether comments give the literals weights, or ask for a weighted count.
    pub is_weighted: bool,
    /// What the `c p weight` lines say, in their order. A literal's last one counts.
    pub weights: Vec<(Lit, Weight)>,
    /// For each `x` line, how many ordinary clauses stand before it.
    pub xor_places: Vec<usize>,
    /// The `a` lines in order, if the header is `p inccnf`.
    pub calls: Option<Vec<Call>>,
    /// Whether a line `c t cubes` marks the calls as the cases of one question.
    pub has_cubes: bool,
    /// What was read although it is irregular: the first case of each kind, in order of place.
    pub warnings: Vec<Warning>,
}

/// What a file of DIMACS's family holds.
#[derive(Clone, Debug)]
pub enum File {
    /// Plain clauses.
    Clauses(Dimacs),
    /// Weighted clauses, or cardinality constraints.
    Linear(Instance),
}

/// An `a` line: a request to solve what stands before it, under assumptions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Call {
    /// How many ordinary clauses stand before it.
    pub clauses: usize,
    /// How many `x` lines do.
    pub xors: usize,
    /// The literals that are true for this call alone.
    pub assumptions: Vec<Lit>,
}

/// What a comment `c 12 name` or `c 12$ name` says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The variable.
    pub var: Var,
    /// Its name, without quotes. It may be any text, so whoever shows it must escape it.
    pub text: String,
    /// Whether `$` marks the variable as an encoding's auxiliary variable.
    pub is_auxiliary: bool,
}

/// Reads a DIMACS file, in any compression and encoding that [`input`] knows. The source needs no buffer.
pub fn read(source: impl Read, strictness: Strictness) -> Result<Dimacs, Error> {
    input::parse(source, |text| parse(text, strictness))
}
