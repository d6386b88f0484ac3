//! MiniSat's command line, as the flags of `solve` that mean the same.
//!
//! Its limits, its seed and its verbosity are honoured. Its other settings steer heuristics that the engine
//! does not share, so they are checked for their form and have no effect.

use std::ffi::OsString;
use std::path::Path;

use verdict_commands::Diagnostic;

pub const EXAMPLES: &str = "\
Examples:
  verdict minisat problem.cnf result.txt             Write SAT and a model, UNSAT or INDET
  verdict minisat -verb=0 -cpu-lim=60 problem.cnf    Print the verdict alone, and give up after a minute
  ln -s \"$(command -v verdict)\" ~/bin/minisat        Under this name, the program is this command

-verb, -cpu-lim, -mem-lim, -rnd-seed and -strict are honoured. MiniSat's other settings have no effect.

Exit codes: 10 satisfiable, 20 unsatisfiable, 0 undecided, 2 error.";

const NUMBERS: [&str; 16] = [
    "verb",
    "cpu-lim",
    "mem-lim",
    "rnd-seed",
    "rnd-freq",
    "gc-frac",
    "rinc",
    "var-decay",
    "cla-decay",
    "rfirst",
    "phase-saving",
    "ccmin-mode",
    "simp-gc-frac",
    "sub-lim",
    "grow",
    "cl-lim",
];
const SWITCHES: [&str; 7] = ["pre", "luby", "rnd-init", "elim", "rcheck", "asymm", "strict"];

/// Whether the program was started under a name such as `minisat` or `minisat2.exe`.
pub fn is_program_name(word: &OsString) -> bool {
    Path::new(word).file_stem().is_some_and(|stem| stem.to_string_lossy().starts_with("minisat"))
}

pub(super) fn is_flag(name: &str) -> bool {
    NUMBERS.contains(&name) || SWITCHES.contains(&name.strip_prefix("no-").unwrap_or(name))
}

/// A command line for the same run, with the result file as `--output`.
pub fn translate(words: Vec<OsString>) -> Result<Vec<OsString>, Diagnostic> {
    let is_file = |word: &OsString| word == "-" || !word.to_string_lossy().starts_with('-');
    let (files, flags): (Vec<_>, Vec<_>) = words.into_iter().partition(is_file);
    let (mut line, mut strictness) =
        (vec!["verdict".to_owned(), "solve".to_owned(), "--format=dimacs".to_owned()], "--relaxed");
    for flag in flags.iter().map(|flag| flag.to_string_lossy()) {
        let refuse = |why: &str| Diagnostic::error(format!("{flag}: {why}"));
        match flag[1..].split_once('=') {
            Some((name, value)) if NUMBERS.contains(&name) => {
                let number: f64 = value.parse().map_err(|_| refuse("the value must be a number"))?;
                line.extend(match name {
                    "verb" if number == 0.0 => Some("--quiet".to_owned()),
                    "cpu-lim" if number > 0.0 => Some(format!("--time={number}")),
                    "mem-lim" if number >= 1.0 => Some(format!("--memory={}", number as u32)),
                    "rnd-seed" => Some(format!("--seed={}", number as u64)),
                    _ => None,
                });
            }
            Some(("dimacs", _)) => {
                return Err(refuse("the clauses cannot be written after preprocessing")
                    .help("`verdict simplify` writes simplified clauses that have the same models"));
            }
            None if flag == "-strict" => strictness = "--strict",
            None if NUMBERS.contains(&&flag[1..]) => {
                return Err(refuse("the value is missing").help(format!("write {flag}=NUMBER")));
            }
            None if is_flag(&flag[1..]) => {}
            _ => {
                return Err(
                    refuse("MiniSat has no such flag").help("`verdict help minisat` says which it has")
                );
            }
        }
    }
    if let Some(extra) = files.get(2) {
        return Err(Diagnostic::error(format!("{}: one file too many", extra.display()))
            .help("give the input, and then the file for the result"));
    }
    let result = files.get(1).map(|path| OsString::from_iter(["--output=".as_ref(), path.as_os_str()]));
    let line = line.into_iter().chain([strictness.to_owned()]).map(OsString::from);
    Ok(line.chain(result).chain(files.into_iter().take(1)).collect())
}
