//! The command lines of solvers and proof checkers: split as a shell would, but run without one, so
//! that a file's name is never code and no shell is measured.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

const FORMULA: &str = "{cnf}";
const PROOF: &str = "{proof}";

/// A command with places for the paths of a formula and a proof.
#[derive(Clone)]
pub struct Template(Vec<String>);

impl Template {
    /// A proof checker's command. The formula and the proof go last unless it has places for them.
    pub fn checker(command: &str) -> Result<Self, String> {
        Self::parse(command, &[FORMULA, PROOF])
    }

    fn parse(command: &str, needed: &[&str]) -> Result<Self, String> {
        let mut words = shlex::split(command).ok_or("the command ends inside a quotation; close it")?;
        if words.is_empty() {
            return Err("the command is empty; name a program".into());
        }
        words.extend(needed.iter().filter(|&place| !command.contains(place)).map(|&place| place.to_owned()));
        Ok(Self(words))
    }

    pub fn has_proof(&self) -> bool {
        self.0.iter().any(|word| word.contains(PROOF))
    }

    /// The program and its arguments.
    pub fn fill(&self, formula: &Path, proof: &Path) -> Vec<OsString> {
        let fill_word = |word: &String| {
            let fill_proof = |part: &str| {
                part.split(PROOF).map(str::as_bytes).collect::<Vec<_>>().join(proof.as_os_str().as_bytes())
            };
            OsString::from_vec(
                word.split(FORMULA).map(fill_proof).collect::<Vec<_>>().join(formula.as_os_str().as_bytes()),
            )
        };
        self.0.iter().map(fill_word).collect()
    }
}

/// A competitor.
#[derive(Clone)]
pub struct Solver {
    pub name: String,
    pub command: Template,
}

impl Solver {
    /// Reads `NAME=COMMAND`. The formula goes last unless the command has a place for it.
    pub fn parse(text: &str) -> Result<Self, String> {
        match text.split_once('=') {
            Some((name, command)) if !name.trim().is_empty() => {
                Ok(Self { name: name.trim().to_owned(), command: Template::parse(command, &[FORMULA])? })
            }
            _ => Err("write NAME=COMMAND, such as kissat='kissat -q'".into()),
        }
    }
}
