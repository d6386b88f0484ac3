//! A file, standard input or a text from the command line, and the problem in it.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Subcommand;
use same_file::Handle;
use verdict_commands::{Command, Context, Diagnostic, Evidence, Request, is_dimacs_text};

use super::{contents, identity, is_dash};
use crate::diagnostic;

const END_OF_INPUT_KEYS: &str = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };

/// Where one input comes from.
#[derive(Clone)]
pub enum Source {
    /// A path, or `-` for standard input.
    File(PathBuf),
    Text(String),
}

pub struct Input {
    name: String,
    source: Box<dyn Read + Send>,
    identity: Option<Handle>,
    /// Whether it is DIMACS, if that does not depend on the content.
    is_dimacs: Option<bool>,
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
            diagnostic::print(&Diagnostic::note(format!(
                "reading formulas or DIMACS from the terminal; end with {END_OF_INPUT_KEYS}"
            ))
            .help(
                "`verdict FILE` reads a file, `verdict -e 'p | q'` a formula, and `verdict --help` says more",
            ));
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
                is_dimacs: is_dimacs_text(text),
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

    /// Opens the data of the models that the sources hold.
    pub fn open_data(path: &Path, sources: &[Source]) -> Result<Self, Diagnostic> {
        if is_dash(path) && sources.iter().any(is_standard_input) {
            return Err(Diagnostic::error("standard input can be read only once")
                .help("give one of the two as a file"));
        }
        Self::open_file(path).map_err(|error| error.help("give a JSON file, or single values with --set"))
    }

    pub fn read_data(self, context: &mut Context<'_>) -> Result<(), Diagnostic> {
        verdict_commands::read_data(&self.name, self.source, &mut context.data)
    }

    pub fn into_evidence(self, is_model: bool) -> Evidence {
        Evidence { is_model, name: self.name, bytes: self.source }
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
                    _ if Request::has_subcommand(&name) => {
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
    pub fn read(
        self,
        command: &dyn Command,
        context: &Context<'_>,
    ) -> Result<verdict_commands::Input, Diagnostic> {
        verdict_commands::read(command, &self.name, self.source, self.is_dimacs, context)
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
