//! A file or standard input, and the clauses in it.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;

use clap::Subcommand;
use same_file::Handle;
use verdict_cnf::dimacs::{self, Dimacs, Strictness};

use super::{identity, is_dash};
use crate::commands::Command;
use crate::diagnostic::Diagnostic;

const END_OF_INPUT_KEYS: &str = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };

pub struct Input {
    name: String,
    source: Box<dyn Read>,
    identity: Option<Handle>,
}

impl Input {
    /// Whether reading this path means waiting for somebody to type.
    pub fn is_typed(path: &Path) -> bool {
        is_dash(path) && io::stdin().is_terminal()
    }

    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        if Self::is_typed(path) {
            Diagnostic::note(format!("reading DIMACS from the terminal; end it with {END_OF_INPUT_KEYS}"))
                .help("`verdict FILE` reads a file, and `verdict --help` lists the options")
                .print();
        }
        if is_dash(path) {
            let name = "standard input".to_owned();
            return Ok(Self { name, source: Box::new(io::stdin()), identity: Handle::stdin().ok() });
        }
        let name = path.display().to_string();
        let opened = if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path) };
        match opened {
            Ok(file) => Ok(Self { name, identity: identity(&file), source: Box::new(file) }),
            Err(error) => {
                Err(Diagnostic::error(format!("cannot read {name}: {error}")).help(match error.kind() {
                    _ if Command::has_subcommand(&name) => "put the command first, before any flag",
                    ErrorKind::PermissionDenied => "check the file's permissions",
                    _ => "give the path of a DIMACS file, or `-` for standard input",
                }))
            }
        }
    }

    /// Whether this input comes from that file.
    pub(super) fn is(&self, file: &Handle) -> bool {
        self.identity.as_ref() == Some(file)
    }

    /// Reads all of the input, and prints its warnings.
    pub fn read_dimacs(self, strictness: Strictness) -> Result<Dimacs, Diagnostic> {
        let name = self.name;
        let dimacs = dimacs::read(self.source, strictness).map_err(|error| {
            let diagnostic = Diagnostic::error(&error).at(&name, error.place());
            error.help().into_iter().fold(diagnostic, Diagnostic::help)
        })?;
        for warning in &dimacs.warnings {
            Diagnostic::warning(warning).at(&name, None).print();
        }
        Ok(dimacs)
    }
}
