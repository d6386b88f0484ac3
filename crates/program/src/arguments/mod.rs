//! The command line, and the groups of flags that commands share.

mod format;
pub mod minisat;
mod sources;
mod spelling;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::process;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ContextKind;
use clap::{Args, CommandFactory, Parser};
pub use format::Format;
pub use sources::{Source, Sources};
use verdict_cnf::dimacs::Strictness;
use verdict_logic::syntax::{Caret, Dialect, Syntax};
use verdict_render::Language;

use crate::commands::{Command, solve};
use crate::diagnostic::{Diagnostic, ERROR_EXIT, printable};

pub const FORMULAS: &str = "\
Formulas, from the tightest connective to the loosest:
  !p   p & q   p xor q   p | q   p -> q   p <-> q   and also true, false, exactly(1, p, q, r)
  Symbols, English or French words and LaTeX read too. A file has one formula a line.";

const EXAMPLES: &str = "\
Examples:
  verdict problem.cnf                         Decide DIMACS, and print a model if there is one
  verdict -e '(p | q) & !p'                   The same for a formula
  verdict equiv -e 'p -> q' -e '!q -> !p'     Compare two formulas
  verdict help equiv                          The flags, examples and exit codes of a command

Exit codes of solve: 10 satisfiable, 20 unsatisfiable, 0 undecided. Any error exits with 2.";

/// A SAT solver and logic toolkit that shows its working. The default command is `solve`
#[derive(Parser)]
#[command(name = "verdict", bin_name = "verdict", version, after_help = format!("{FORMULAS}\n\n{EXAMPLES}"))]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Arguments,
}

/// The commands and their flags.
pub fn definition() -> clap::Command {
    CommandLine::command()
}

/// The command to run. Ends the process on `--help`, `--version` or a mistake.
pub fn parse(words: &[OsString]) -> Command {
    let mut words = words.to_vec();
    if words.first().is_some_and(minisat::is_program_name) {
        words.insert(1, "minisat".into());
    }
    // MiniSat takes these anywhere, where the parser would leave them among the command's own words.
    if words.get(1).is_some_and(|word| word == "minisat")
        && words.iter().any(|word| word == "--help" || word == "--help-verb")
    {
        words.splice(2.., ["--help".into()]);
    }
    let line: CommandLine = parse_as(&words);
    line.command.unwrap_or(Command::Solve(line.solve))
}

/// The same for any program's command line.
pub fn parse_as<Line: Parser>(words: &[OsString]) -> Line {
    let fail = |error: Diagnostic| -> ! {
        error.print();
        process::exit(ERROR_EXIT)
    };
    let words = spelling::standardize(Line::command(), words).unwrap_or_else(|error| fail(error));
    // It is looked at before parsing, since it also holds for the parser's own messages.
    if words.iter().any(|word| word == "--no-color") {
        anstream::ColorChoice::Never.write_global();
    }
    Line::try_parse_from(&words).unwrap_or_else(|error| {
        let error = reworded::<Line>(error, &words);
        match error.print() {
            Err(failure) if !error.use_stderr() && failure.kind() != ErrorKind::BrokenPipe => {
                fail(Diagnostic::error(format!("cannot write to standard output: {failure}")))
            }
            _ => process::exit(error.exit_code()),
        }
    })
}

/// The same complaint, in words that are safe and to the point.
fn reworded<Line: Parser>(error: clap::Error, words: &[OsString]) -> clap::Error {
    // The message quotes arguments, which a wildcard may have taken from anybody's file names.
    let mut words: Vec<_> = words.iter().map(|word| printable(&word.to_string_lossy())).collect();
    // Without a command, clap takes one file too many for a misplaced command.
    if error.get(ContextKind::InvalidSubcommand).is_some() {
        words.insert(1, "solve".to_owned());
    }
    Line::try_parse_from(words).err().unwrap_or(error)
}

/// The flags of every command. Without `MANY_FILES`, a second file is left to the command.
#[derive(Args)]
pub struct Common<const MANY_FILES: bool = true> {
    #[command(flatten)]
    pub sources: Sources<MANY_FILES>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub budget: Budget,
}

/// How input is read.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// How formulas are written; algebra reads ab'c + a'b
    #[arg(long, default_value = "standard", value_parser = choice(&SYNTAXES))]
    syntax: Syntax,
    /// What ^ means in a formula
    #[arg(long, value_name = "MEANING", value_parser = choice(&CARETS))]
    caret: Option<Caret>,
    /// Refuse a DIMACS file whose header is missing or disagrees with its clauses
    #[arg(long, conflicts_with = "relaxed")]
    strict: bool,
    /// Read a DIMACS file that looks cut short
    #[arg(long)]
    relaxed: bool,
}

impl Reading {
    pub fn dialect(&self) -> Dialect {
        Dialect { syntax: self.syntax, caret: self.caret }
    }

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
    /// Show the working
    #[arg(long)]
    pub explain: bool,
    /// The language of answers and explanations
    #[arg(long, default_value = "en", value_parser = choice(&LANGUAGES))]
    pub lang: Language,
    /// The form of the result [default: by the extension of --output, or else text]
    #[arg(long)]
    pub format: Option<Format>,
    /// Print the result as one JSON object
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// Write to FILE instead of standard output
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print the result alone, with no summary or progress
    #[arg(short, long)]
    pub quiet: bool,
    /// Print no colours
    #[arg(long, aliases = ["no-colors", "no-colour", "no-colours"])]
    no_color: bool,
    /// Lift the limits on size, and replace an existing file unless it is an input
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

pub const SYNTAXES: [(&str, Syntax); 3] =
    [("standard", Syntax::Standard), ("algebra", Syntax::Algebra), ("limboole", Syntax::Limboole)];
const CARETS: [(&str, Caret); 2] = [("and", Caret::And), ("xor", Caret::Xor)];
const LANGUAGES: [(&str, Language); 2] = [("en", Language::English), ("fr", Language::French)];

/// The parser of a flag whose words stand for values of a library's type.
pub fn choice<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .map(|word| choices.iter().find(|(name, _)| *name == word).expect("clap admits no other word").1)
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

/// A whole number, which may be written as `1e6`.
pub fn whole_number(text: &str) -> Result<u64, &'static str> {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let number = || digits.parse::<u64>().ok()?.checked_mul(10_u64.checked_pow(exponent.parse().ok()?)?);
    number().ok_or("give a whole number from 0 up, such as 5000 or 1e6")
}
