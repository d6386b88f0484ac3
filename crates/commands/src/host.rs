//! What a command asks of the front end that runs it.

use std::io::{self, Cursor, Read, Seek, Write};

use verdict_cnf::Integer;
use verdict_engine::Observer;

use crate::Diagnostic;

/// Why the front end has asked the work to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The time limit was reached.
    Time,
    /// The user has interrupted the run.
    Interrupted,
    /// The memory limit was reached.
    MemoryLimit,
    /// The system has refused memory.
    MemoryRefused,
}

/// What a command may write beside its reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// The proof of `solve`.
    Proof,
    /// The LRAT that `check` makes of a DRAT proof.
    Lrat,
    /// The clauses that such a proof uses.
    Core,
    /// A proof on its way to the checker, in a [`Scratch`].
    Scratch,
}

/// Where a product goes.
pub struct Sink {
    /// It needs no buffer.
    pub writer: Box<dyn Write + Send>,
    /// Whether a person reads it, who has no use for a binary format.
    pub wants_text: bool,
}

/// Room for bytes that are written and then read back.
pub trait Scratch: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Scratch for T {}

/// What `check` is to check.
pub struct Evidence {
    /// Whether it is a model, and not a proof.
    pub is_model: bool,
    /// What messages call it.
    pub name: String,
    /// It may be compressed.
    pub bytes: Box<dyn Read + Send>,
}

/// The answer to one of several calls.
#[derive(Clone)]
pub struct Answered {
    /// What is to be printed at once.
    pub lines: String,
    /// The members of its JSON object, if that is the format.
    pub(crate) members: String,
    pub(crate) exit_code: i32,
}

/// Every method has a default that does without, so `()` is a host that shows and keeps nothing.
pub trait Host {
    /// Shows a warning or a note.
    fn warn(&self, _: Diagnostic) {}

    /// The work turns to another phase.
    fn begin(&self, _phase: &'static str) {}

    /// A search for the best model has a better one, or a better bound.
    fn improved(&self, _cost: Option<&Integer>, _bound: Option<&Integer>) {}

    /// Who follows the engine.
    fn observer(&self) -> Option<Box<dyn Observer>> {
        None
    }

    /// Why the limits have stopped the work, if they have.
    fn halt(&self) -> Option<Halt> {
        None
    }

    /// Takes whole lines that come before the reply.
    fn emit(&self, _lines: &str) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Takes an answer that is final. A host that may call [`Command::halted`](crate::Command::halted) keeps it.
    fn answered(&self, answer: &Answered) -> Result<(), Diagnostic> {
        self.emit(&answer.lines)
    }

    /// Whether the user has asked for this.
    fn wants(&self, _: Product) -> bool {
        false
    }

    /// Opens the place for a product that is wanted.
    fn open(&self, _: Product) -> Result<Sink, Diagnostic> {
        Ok(Sink { writer: Box::new(io::sink()), wants_text: false })
    }

    /// The error for a product that could not be written. There is none if its reader has merely left.
    fn write_failure(&self, _: Product, error: &io::Error) -> Option<Diagnostic> {
        Some(Diagnostic::error(error).of_kind(crate::Kind::Io))
    }

    /// Room for a proof, which may be far larger than the input.
    fn scratch(&self) -> Result<Box<dyn Scratch>, Diagnostic> {
        Ok(Box::new(Cursor::new(Vec::new())))
    }

    /// Hands over the evidence, once.
    fn evidence(&self) -> Option<Evidence> {
        None
    }
}

impl Host for () {}
