//! The flags that concern the process, and not the command: its files, its limits and its remarks.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args};
use verdict_commands::Settings;

use crate::files::Source;

/// All of a command line but the command's own options.
#[derive(Default)]
pub struct Flags {
    pub sources: Vec<Source>,
    pub common: Common,
    pub budget: Budget,
    pub solving: Solving,
    pub checking: Checking,
}

#[derive(Args, Default)]
pub struct Common {
    #[command(flatten)]
    pub settings: Settings,
    /// Give models the values of a JSON object; repeatable
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub data: Vec<PathBuf>,
    /// Write to FILE instead of standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Print no colours
    #[arg(long, aliases = ["no-colors", "no-colour", "no-colours"], help_heading = "Output")]
    no_color: bool,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Limits")]
pub struct Budget {
    /// Give up after this many seconds on the clock
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time: Option<Duration>,
    /// Give up before allocating more than this many megabytes
    #[arg(long, value_name = "MB", value_parser = megabytes, allow_negative_numbers = true)]
    pub memory: Option<usize>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct Solving {
    /// Where to write a proof: DRAT, or VeriPB for linear constraints; `-` is standard output
    #[arg(value_name = "PROOF", help_heading = None)]
    pub proof_operand: Option<PathBuf>,
    /// Print a table as the search goes, and all statistics at the end
    #[arg(short, long, overrides_with = "quiet")]
    pub verbose: bool,
    /// Print all statistics at the end
    #[arg(short, long, alias = "stats")]
    pub statistics: bool,
    /// Write the `s` and `v` lines to FILE, and only comments to standard output
    #[arg(short = 'w', value_name = "FILE", conflicts_with_all = ["output", "format", "json"])]
    pub result: Option<PathBuf>,
    /// The same as PROOF
    #[arg(long, value_name = "FILE", conflicts_with = "proof_operand")]
    pub proof: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Optimizing {
    /// Write a VeriPB proof of the optimum, or that there is no model; `-` is standard output
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Print the work of each method, and all statistics
    #[arg(short, long, overrides_with = "quiet")]
    verbose: bool,
}

impl From<Optimizing> for Solving {
    fn from(Optimizing { proof, verbose }: Optimizing) -> Self {
        Self { proof, verbose, ..Self::default() }
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Evidence", group = ArgGroup::new("evidence").required(true))]
pub struct Checking {
    /// A DRAT, LRAT or VeriPB proof; `-` is standard input
    #[arg(long, value_name = "FILE", group = "evidence")]
    pub proof: Option<PathBuf>,
    /// A model, as `v` lines or a list of literals; `-` is standard input
    #[arg(long, value_name = "FILE", group = "evidence", conflicts_with = "proof_format")]
    pub model: Option<PathBuf>,
    /// Write a verified DRAT proof as trimmed LRAT; `-` is standard output
    #[arg(long, value_name = "OUT", help_heading = "Output", required_if_eq("binary", "true"))]
    pub lrat: Option<PathBuf>,
    /// Write the clauses that a verified DRAT proof uses, as DIMACS
    #[arg(long, value_name = "OUT", help_heading = "Output")]
    pub core: Option<PathBuf>,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("give a number of seconds, such as 60 or 0.5"),
    }
}

fn megabytes(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number of megabytes, such as 4000")
}
