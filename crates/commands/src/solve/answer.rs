//! The answer of `solve`, as the SAT Competition's lines or as JSON.
//!
//! A model is streamed, and its end mark (`0` or `]}`) comes last, so a part never reads as the whole.

use std::io::{self, Write};

use serde_json::json;
use verdict_cnf::{Clauses, Lit, Model, dimacs};
use verdict_engine::{Answer, Interruption};
use verdict_render::Language;

use crate::method::{Checked, Decision};
use crate::{Problem, Undecided};

const LINE_WIDTH: usize = 78;
/// Literals are gathered into pieces of about this size, since a write for each would take longer
/// than its digits do.
const PIECE_BYTES: usize = 1 << 16;

pub struct Report {
    /// What the method said, unless the run ended without it.
    pub decision: Option<Decision>,
    pub undecided: Option<Undecided>,
    pub with_model: bool,
    /// Under `--partial`, the literals of the model that matter, in order of variable.
    pub implicant: Option<Vec<Lit>>,
    /// Whether `--verify` was given.
    pub verifies: bool,
    /// Whether `--assume` was given.
    pub assumes: bool,
}

impl Report {
    pub fn exit_code(&self) -> i32 {
        match self.answer() {
            Answer::Satisfiable(_) => 10,
            Answer::Unsatisfiable => 20,
            Answer::Unknown(_) => 0,
        }
    }

    /// Writes what was verified, the `s` line and the `v` lines.
    pub fn write_lines(&self, out: &mut dyn Write) -> io::Result<()> {
        let status = match self.answer() {
            Answer::Satisfiable(_) => "SATISFIABLE",
            Answer::Unsatisfiable => "UNSATISFIABLE",
            Answer::Unknown(_) => "UNKNOWN",
        };
        if let Some(evidence) = self.verified() {
            writeln!(out, "c {}", evidence.sentence().plain(Language::English))?;
        }
        writeln!(out, "s {status}")?;
        self.model().map_or(Ok(()), |model| write_values(out, self.numbers(model)))
    }

    /// Writes a `c` line on why the run is undecided, if it is.
    pub fn write_reason(&self, out: &mut dyn Write) -> io::Result<()> {
        self.undecided.as_ref().map_or(Ok(()), |why| writeln!(out, "{}", why.comment()))
    }

    pub fn write_json(&self, out: &mut dyn Write, problem: Option<&Problem>) -> io::Result<()> {
        write!(out, "{{")?;
        self.write_members(out, problem)?;
        writeln!(out, "}}")
    }

    /// Writes the JSON object without its braces.
    pub fn write_members(&self, out: &mut dyn Write, problem: Option<&Problem>) -> io::Result<()> {
        let status = match self.answer() {
            Answer::Satisfiable(_) => "sat",
            Answer::Unsatisfiable => "unsat",
            Answer::Unknown(_) => "unknown",
        };
        let method = json!(self.decision.as_ref().map(|decision| decision.method.name()));
        let reason = json!(self.undecided.as_ref().map(|why| why.key));
        write!(out, r#""status":"{status}","method":{method},"reason":{reason},"#)?;
        if self.verifies {
            write!(out, r#""verified":{},"#, json!(self.verified().map(|_| true)))?;
        }
        write!(out, r#""model":"#)?;
        let Some((model, problem)) = self.model().zip(problem) else { return write!(out, "null") };
        let Some(dimacs) = problem.dimacs() else {
            return write!(out, "{}", problem.shown_as_json(model, |literal| self.shows(literal)));
        };
        let auxiliaries = dimacs.names.iter().filter(|name| name.is_auxiliary).map(|name| name.var.number());
        let auxiliaries: Vec<u32> = auxiliaries.collect();
        let shown =
            self.numbers(model).filter(|number| auxiliaries.binary_search(&number.unsigned_abs()).is_err());
        write!(out, "[")?;
        let mut is_first = true;
        write_numbers(out, shown, |piece, _| {
            if !std::mem::take(&mut is_first) {
                piece.push(b',');
            }
        })?;
        write!(out, "]")
    }

    pub fn answer(&self) -> &Answer {
        self.decision.as_ref().map_or(&Answer::Unknown(Interruption::Stopped), |decision| &decision.answer)
    }

    pub fn model(&self) -> Option<&Model> {
        match self.answer() {
            Answer::Satisfiable(model) if self.with_model => Some(model),
            _ => None,
        }
    }

    /// Whether a literal of the model is to be shown.
    pub fn shows(&self, literal: Lit) -> bool {
        self.implicant.as_ref().is_none_or(|literals| literals.binary_search(&literal).is_ok())
    }

    fn numbers<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = i32> + 'a {
        let whole = self.implicant.is_none().then(|| model.literals()).into_iter().flatten();
        whole.chain(self.implicant.iter().flatten().copied()).map(Lit::to_dimacs)
    }

    pub fn verified(&self) -> Option<Checked> {
        self.decision.as_ref()?.verified
    }
}

/// Writes the `v` lines.
pub fn write_values(out: &mut dyn Write, numbers: impl Iterator<Item = i32>) -> io::Result<()> {
    write!(out, "v")?;
    let mut width = 1;
    write_numbers(out, numbers.chain([0]), |piece, length| {
        if width + 1 + length > LINE_WIDTH {
            piece.extend_from_slice(b"\nv");
            width = 1;
        }
        piece.push(b' ');
        width += 1 + length;
    })?;
    writeln!(out)
}

/// Says which number each variable of a formula has in the `v` lines.
pub fn write_names(out: &mut dyn Write, problem: &Problem) -> io::Result<()> {
    dimacs::write_names(out, &problem.naming(problem.formula().names()).dimacs(&Clauses::default()).names)
}

/// Writes the numbers, each after what `separate` adds when told its length.
fn write_numbers(
    out: &mut dyn Write,
    numbers: impl Iterator<Item = i32>,
    mut separate: impl FnMut(&mut Vec<u8>, usize),
) -> io::Result<()> {
    let mut piece = Vec::new();
    let mut digits = itoa::Buffer::new();
    for number in numbers {
        let text = digits.format(number);
        separate(&mut piece, text.len());
        piece.extend_from_slice(text.as_bytes());
        if piece.len() >= PIECE_BYTES {
            out.write_all(&piece)?;
            piece.clear();
        }
    }
    out.write_all(&piece)
}
