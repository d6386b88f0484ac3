//! A file, standard input or a text from the command line, and the problem in it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, IsTerminal, Read};
use std::path::Path;

use clap::Subcommand;
use same_file::Handle;
use verdict_cnf::dimacs;
use verdict_cnf::input::{self, Place, Text};
use verdict_logic::syntax;

use super::{contents, identity, is_dash};
use crate::arguments::{Reading, Source};
use crate::commands::Command;
use crate::diagnostic::Diagnostic;
use crate::problem::Problem;

const END_OF_INPUT_KEYS: &str = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };

pub struct Input {
    name: String,
    source: Box<dyn Read>,
    identity: Option<Handle>,
    /// Whether it is DIMACS, if that does not depend on the content.
    is_dimacs: Option<bool>,
}

/// An error of either reader, and what to do about it.
struct Refusal(Diagnostic, Option<Place>);

impl Refusal {
    fn new(error: &impl Display, place: Option<&Place>, help: Option<impl Display>) -> Self {
        Self(help.into_iter().fold(Diagnostic::error(error), Diagnostic::help), place.cloned())
    }
}

impl From<input::Error> for Refusal {
    fn from(error: input::Error) -> Self {
        Self::new(&error, None, error.help())
    }
}

impl Input {
    /// Whether reading this source means waiting for somebody to type.
    pub fn is_typed(source: &Source) -> bool {
        is_standard_input(source) && io::stdin().is_terminal()
    }

    pub fn open_all(sources: &[Source]) -> Result<Vec<Self>, Diagnostic> {
        if sources.iter().filter(|source| is_standard_input(source)).count() > 1 {
            return Err(Diagnostic::error("standard input can be read only once")
                .help("give `-` once, and files or -e for the rest"));
        }
        if sources.iter().any(Self::is_typed) {
            Diagnostic::note(format!(
                "reading formulas or DIMACS from the terminal; end with {END_OF_INPUT_KEYS}"
            ))
            .help(
                "`verdict FILE` reads a file, `verdict -e 'p | q'` a formula, and `verdict --help` says more",
            )
            .print();
        }
        let open = |(position, source): (usize, &Source)| match source {
            Source::File(path) => Self::open_file(path),
            Source::Text(text) => Ok(Self {
                name: if sources.len() == 1 {
                    "-e".to_owned()
                } else {
                    format!("-e (input {})", position + 1)
                },
                source: Box::new(Cursor::new(text.clone())),
                identity: None,
                // Only a file has comments or a lone empty clause: here `c d` and `0` are meant as formulas.
                is_dimacs: (!text.trim().ends_with(" 0")).then_some(false),
            }),
        };
        sources.iter().enumerate().map(open).collect()
    }

    /// Opens a proof or a model of what the sources hold.
    pub fn open_evidence(path: &Path, sources: &[Source]) -> Result<Self, Diagnostic> {
        if is_dash(path) && sources.iter().any(is_standard_input) {
            return Err(Diagnostic::error(
                "standard input cannot hold both the formula and what is to be checked",
            )
            .help("give one of the two as a file"));
        }
        Self::open_file(path).map_err(|error| match path.exists() {
            true => error,
            false => error.help("give the file that the solver wrote, or `-` for standard input"),
        })
    }

    /// The name for messages, and the bytes as they are.
    pub fn into_bytes(self) -> (String, Box<dyn Read>) {
        (self.name, self.source)
    }

    fn open_file(path: &Path) -> Result<Self, Diagnostic> {
        if is_dash(path) {
            let (name, identity) = ("standard input".to_owned(), Handle::stdin().ok());
            return Ok(Self { name, source: Box::new(io::stdin()), identity, is_dimacs: None });
        }
        let name = path.display().to_string();
        let is_dimacs = contents::is_named_dimacs(path).then_some(true);
        let opened = if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path) };
        match opened {
            Ok(file) => Ok(Self { name, identity: identity(&file), source: Box::new(file), is_dimacs }),
            Err(error) => {
                Err(Diagnostic::error(format!("cannot read {name}: {error}")).help(match error.kind() {
                    _ if Command::has_subcommand(&name) => {
                        "put the command first, before any flag".to_owned()
                    }
                    ErrorKind::PermissionDenied => "check the file's permissions".to_owned(),
                    _ if !path.exists() && name.chars().all(char::is_alphanumeric) => {
                        "a formula needs -e before it, and `verdict --help` lists the commands".to_owned()
                    }
                    _ if !path.exists() && looks_like_formula(&name) => {
                        let quote = if name.contains('\'') { '"' } else { '\'' };
                        format!("to give a formula and not a file, put -e before it: -e {quote}{name}{quote}")
                    }
                    _ => "give the path of a file, or `-` for standard input".to_owned(),
                }))
            }
        }
    }

    /// Whether this input comes from that file.
    pub(super) fn is(&self, file: &Handle) -> bool {
        self.identity.as_ref() == Some(file)
    }

    /// Reads all of the input, and prints its warnings.
    pub fn read(self, reading: &Reading) -> Result<Problem, Diagnostic> {
        let Self { name, source, is_dimacs, .. } = self;
        let problem = input::parse(source, |text| {
            if is_dimacs.unwrap_or_else(|| {
                syntax::looks_like_dimacs(text.ahead(Text::MAX_AHEAD), reading.dialect().syntax)
            }) {
                let dimacs = dimacs::parse(text, reading.strictness());
                dimacs.map(Problem::from).map_err(|error| Refusal::new(&error, error.place(), error.help()))
            } else {
                let source = syntax::parse_text(text, &reading.dialect());
                source.map(Problem::from).map_err(|error| Refusal::new(&error, error.place(), error.help()))
            }
        });
        let problem = problem.map_err(|Refusal(error, place)| error.at(&name, place.as_ref()))?;
        for warning in problem.dimacs().iter().flat_map(|dimacs| &dimacs.warnings) {
            Diagnostic::warning(warning).at(&name, None).print();
        }
        Ok(problem)
    }
}

fn is_standard_input(source: &Source) -> bool {
    matches!(source, Source::File(path) if is_dash(path))
}

/// Whether the name of a missing file has a connective that paths seldom have, or no sign of a path.
fn looks_like_formula(name: &str) -> bool {
    name.contains(['&', '|', '!', '>', '=', '^', '¬', '∧', '∨'])
        || name.contains("/\\")
        || name.contains("\\/")
        || !name.contains(['.', '/'])
}
