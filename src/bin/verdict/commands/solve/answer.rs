//! The answer of `solve`, as the SAT Competition's lines or as JSON.
//!
//! A model is streamed, and its end mark (`0` or `]}`) comes last, so a part never reads as the whole.

use std::io::{self, Write};

use verdict_cnf::Model;
use verdict_engine::{Answer, Interruption, Outcome};

use crate::memory::Shortage;
use crate::supervisor::Halt;

const LINE_WIDTH: usize = 78;
/// Literals are gathered into pieces of about this size, since a write for each would take longer
/// than its digits do.
const PIECE_BYTES: usize = 1 << 16;

pub struct Report<'a> {
    /// What the engine said, unless the run ended without it.
    pub outcome: Option<&'a Outcome>,
    pub halt: Option<Halt>,
    pub with_model: bool,
}

impl Report<'_> {
    pub fn exit_code(&self) -> i32 {
        match self.answer() {
            Answer::Satisfiable(_) => 10,
            Answer::Unsatisfiable => 20,
            Answer::Unknown(_) => 0,
        }
    }

    /// Writes the `s` line and the `v` lines.
    pub fn write_lines(&self, out: &mut dyn Write) -> io::Result<()> {
        let status = match self.answer() {
            Answer::Satisfiable(_) => "SATISFIABLE",
            Answer::Unsatisfiable => "UNSATISFIABLE",
            Answer::Unknown(_) => "UNKNOWN",
        };
        writeln!(out, "s {status}")?;
        let Some(model) = self.model() else { return Ok(()) };
        write!(out, "v")?;
        let mut width = 1;
        write_numbers(out, numbers(model).chain([0]), |piece, length| {
            if width + 1 + length > LINE_WIDTH {
                piece.extend_from_slice(b"\nv");
                width = 1;
            }
            piece.push(b' ');
            width += 1 + length;
        })?;
        writeln!(out)
    }

    /// Writes a `c` line on why the run is undecided, if it is.
    pub fn write_reason(&self, out: &mut dyn Write) -> io::Result<()> {
        self.reason().map_or(Ok(()), |(_, words)| writeln!(out, "c undecided: {words}"))
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let status = match self.answer() {
            Answer::Satisfiable(_) => "sat",
            Answer::Unsatisfiable => "unsat",
            Answer::Unknown(_) => "unknown",
        };
        // These are the program's own words, and none of them needs escaping.
        let word = |word: Option<&str>| word.map_or("null".to_owned(), |word| format!("\"{word}\""));
        let method = word(self.outcome.map(|outcome| outcome.method.name()));
        let reason = word(self.reason().map(|(key, _)| key));
        write!(out, r#"{{"status":"{status}","method":{method},"reason":{reason},"model":"#)?;
        let Some(model) = self.model() else { return writeln!(out, "null}}") };
        write!(out, "[")?;
        let mut is_first = true;
        write_numbers(out, numbers(model), |piece, _| {
            if !std::mem::take(&mut is_first) {
                piece.push(b',');
            }
        })?;
        writeln!(out, "]}}")
    }

    fn answer(&self) -> &Answer {
        self.outcome.map_or(&Answer::Unknown(Interruption::Stopped), |outcome| &outcome.answer)
    }

    fn model(&self) -> Option<&Model> {
        match self.answer() {
            Answer::Satisfiable(model) if self.with_model => Some(model),
            _ => None,
        }
    }

    /// Why the run is undecided: for JSON, and for people.
    fn reason(&self) -> Option<(&'static str, &'static str)> {
        let Answer::Unknown(interruption) = self.answer() else { return None };
        Some(match (interruption, self.halt) {
            (Interruption::ConflictLimit, _) => ("conflicts", "the conflict limit was reached"),
            (Interruption::ClauseMemory, _) => ("memory", "the clauses fill all that the engine can address"),
            (_, Some(Halt::Time)) => ("time", "the time limit was reached"),
            (_, Some(Halt::Memory(Shortage::Limit))) => ("memory", "the memory limit was reached"),
            (_, Some(Halt::Memory(Shortage::Refused))) => ("memory", "the system has no more memory to give"),
            (_, Some(Halt::Signal) | None) => ("interrupted", "the run was interrupted"),
        })
    }
}

fn numbers(model: &Model) -> impl Iterator<Item = i32> {
    model.literals().map(|literal| literal.to_dimacs())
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
