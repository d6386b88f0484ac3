//! A path that the user has named for writing.
//!
//! Three steps keep what is there: [`Destination::protect`] refuses before the input is read,
//! [`Destination::open`] comes after it has been read, and the [`Sink`] empties a file only when it has
//! something to put there.

use std::fs::OpenOptions;
use std::io::{self, ErrorKind};
use std::path::Path;

use same_file::Handle;
use verdict_commands::Diagnostic;

use super::contents::{self, Contents};
use super::{Input, Sink, is_dash};
use crate::diagnostic;

/// What is to be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Output,
    /// A proof's path is easily given by accident, as a second input. So it replaces only a proof.
    Proof,
    Lrat,
    Core,
}

#[derive(Clone, Copy)]
pub struct Destination<'a> {
    path: &'a Path,
    role: Role,
}

impl<'a> Destination<'a> {
    pub fn new(path: &'a Path, role: Role) -> Self {
        Self { path, role }
    }

    /// Refuses if writing here would destroy an input or, unless forced, something else of value.
    pub fn protect(&self, inputs: &[Input], force: bool) -> Result<(), Diagnostic> {
        // Pipes and devices hold nothing to lose, and opening one to look could block.
        let existing = match self.path {
            path if is_dash(path) => Handle::stdout().ok(),
            path if path.is_file() => Handle::from_path(path).ok(),
            _ => return Ok(()),
        };
        let is_regular = |file: &Handle| file.as_file().metadata().is_ok_and(|metadata| metadata.is_file());
        let refuse = |why: &str| Diagnostic::error(format!("not writing {}: {why}", self.description()));
        if existing.as_ref().is_some_and(|file| is_regular(file) && inputs.iter().any(|input| input.is(file)))
        {
            return Err(refuse("it is the input").help("choose another file"));
        }
        let is_stream = is_dash(self.path) || existing.is_some_and(|file| Sink::stream_on(&file).is_some());
        if force || is_stream {
            return Ok(());
        }
        let why = match (contents::judge(self.path), self.role) {
            (Ok(Contents::Formula), _) => "it exists and looks like a formula",
            (Ok(Contents::Other), Role::Proof | Role::Lrat) => "it exists and does not look like a proof",
            (Err(_), _) => "it exists and cannot be read to see what it holds",
            (Ok(_), _) => return Ok(()),
        };
        Err(refuse(why).help(match self.role {
            Role::Output | Role::Lrat | Role::Core => "choose another file, or pass -f to replace it",
            Role::Proof => "a second file is where the proof goes; choose another, or pass -f to replace it",
        }))
    }

    /// Opens the path, and leaves what it holds in place. On a FIFO this waits for a reader.
    pub fn open(&self) -> Result<Sink, Diagnostic> {
        if is_dash(self.path) {
            return Ok(Sink::standard_output());
        }
        let file = OpenOptions::new().write(true).create(true).truncate(false).open(self.path);
        let file = file.map_err(|error| self.failure(&error))?;
        if contents::is_named_compressed(self.path) {
            diagnostic::print(
                &Diagnostic::warning(format!(
                    "writing {} uncompressed, despite the name",
                    self.description()
                ))
                .help("to compress it, write to `-` and pipe that into the compressor"),
            );
        } else if contents::is_named_foreign(self.path) {
            diagnostic::print(&Diagnostic::warning(format!("writing {} as text, despite the name", self.description()))
                .help("name it .svg for a picture, .html for a page, .csv for a table, or .tex for pdflatex"));
        }
        Ok(Sink::file(file, self.path))
    }

    /// The error to report when opening or writing has failed.
    pub fn failure(&self, error: &io::Error) -> Diagnostic {
        Diagnostic::error(format!("cannot write {}: {error}", self.description())).help(match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                "make room, or write somewhere else"
            }
            ErrorKind::BrokenPipe => "the program at the other end stopped reading; see why it did",
            ErrorKind::NotFound => "create the folder first, or write somewhere else",
            _ => "name a file that you may write to",
        })
    }

    pub fn is_standard_output(&self) -> bool {
        is_dash(self.path) || self.path == Path::new("/dev/stdout")
    }

    /// What is to be written, in words.
    pub fn what(&self) -> &'static str {
        match self.role {
            Role::Output => "the output",
            Role::Proof => "the proof",
            Role::Lrat => "the LRAT proof",
            Role::Core => "the core",
        }
    }

    fn description(&self) -> String {
        let what = self.what();
        if is_dash(self.path) {
            format!("{what} to standard output")
        } else {
            format!("{what} to {}", self.path.display())
        }
    }
}
