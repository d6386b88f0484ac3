//! The command line, and the groups of flags that commands share.

use std::env;
use std::path::PathBuf;
use std::time::Duration;

use clap::error::ContextKind;
use clap::{Args, Parser};
use verdict_cnf::dimacs::Strictness;

use crate::commands::{Command, solve};
use crate::diagnostic::printable;

/// A SAT solver that backs each answer with a model or a proof. The default command is `solve`
#[derive(Parser)]
#[command(name = "verdict", bin_name = "verdict", version, after_help = solve::EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true, disable_help_subcommand = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Arguments,
}

/// The command to run. Ends the process on `--help`, `--version` or a mistake.
pub fn parse() -> Command {
    let line = CommandLine::try_parse().unwrap_or_else(|error| reworded(error).exit());
    line.command.unwrap_or(Command::Solve(line.solve))
}

/// The same complaint, in words that are safe and to the point.
fn reworded(error: clap::Error) -> clap::Error {
    // The message quotes arguments, which a wildcard may have taken from anybody's file names.
    let mut words: Vec<_> = env::args_os().map(|word| printable(&word.to_string_lossy())).collect();
    // Without a command, clap takes one file too many for a misplaced command.
    if error.get(ContextKind::InvalidSubcommand).is_some() {
        words.insert(1, "solve".to_owned());
    }
    CommandLine::try_parse_from(words).err().unwrap_or(error)
}

/// How input is read.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// Refuse a file whose header is missing or disagrees with its clauses
    #[arg(long, conflicts_with = "relaxed")]
    strict: bool,
    /// Read a file that looks cut short
    #[arg(long)]
    relaxed: bool,
}

impl Reading {
    pub fn strictness(&self) -> Strictness {
        match (self.strict, self.relaxed) {
            (true, _) => Strictness::Strict,
            (_, true) => Strictness::Relaxed,
            _ => Strictness::Normal,
        }
    }
}

/// What is written, and where.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Writing {
    /// Print the answer alone, with no summary or progress
    #[arg(short, long, overrides_with = "verbose")]
    pub quiet: bool,
    /// Print a table as the search goes, and all statistics at the end
    #[arg(short, long, overrides_with = "quiet")]
    pub verbose: bool,
    /// Print the answer as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write to FILE instead of standard output
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace an existing file whatever it holds, unless it is the input
    #[arg(short, long)]
    pub force: bool,
}

/// What a run may spend.
#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Budget {
    /// Give up after this many seconds on the clock
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time: Option<Duration>,
    /// Give up before allocating more than this many megabytes
    #[arg(long, value_name = "MB", value_parser = megabytes, allow_negative_numbers = true)]
    pub memory: Option<usize>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("give a number of seconds, such as 60 or 0.5"),
    }
}

fn megabytes(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number of megabytes, such as 4000")
}
