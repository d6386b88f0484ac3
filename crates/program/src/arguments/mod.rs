//! The command line: each command's own options, and around them the flags of the process.

mod flags;
pub mod minisat;
mod sources;
mod spelling;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::process;

use clap::error::ContextKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, FromArgMatches, Subcommand};
use clap_complete::Shell;
pub use flags::{Budget, Checking, Common, Flags, Optimizing, Solving, seconds};
pub use sources::Sources;
use verdict_commands::solve::Solve;
use verdict_commands::{Command, Diagnostic, Language, Request};

use crate::diagnostic::{self, fail, printable};

pub const FORMULAS: &str = "\
Formulas, from the tightest connective to the loosest:
  !p   p & q   p xor q   p | q   p -> q   p <-> q   and also true, false, exactly(1, p, q, r)
  Symbols, English or French words and LaTeX read too. A file has one formula a line.
  VERDICT_LANG=fr in the environment makes --lang fr the default.";

const EXAMPLES: &str = "\
Examples:
  verdict problem.cnf                         Decide DIMACS, and print a model if there is one
  verdict -e '(p | q) & !p'                   The same for a formula
  verdict --set n=12 examples/queens.txt      Solve a model, with binders and data
  verdict equiv -e 'p -> q' -e '!q -> !p'     Compare two formulas
  verdict help equiv                          The flags, examples and exit codes of a command

Exit codes of solve: 10 satisfiable, 20 unsatisfiable, 0 undecided. Any error exits with 2.";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  verdict completions bash > ~/.local/share/bash-completion/completions/verdict
  verdict completions zsh > ~/.zfunc/_verdict
  verdict completions fish > ~/.config/fish/completions/verdict.fish";

const MAN_EXAMPLES: &str = "\
Examples:
  verdict man | man -l -                             Read it
  verdict man > ~/.local/share/man/man1/verdict.1    Install it";

/// The commands that only the program has.
#[derive(Subcommand)]
pub enum Tool {
    /// Solve with MiniSat's command line, and write its result file
    #[command(after_help = minisat::EXAMPLES, display_order = 99)]
    Minisat {
        /// MiniSat's flags, the input, and the file for the result
        #[arg(value_name = "ARGUMENT", trailing_var_arg = true, allow_hyphen_values = true)]
        words: Vec<OsString>,
    },
    /// Print the script that completes commands and flags in a shell
    #[command(after_help = COMPLETIONS_EXAMPLES, display_order = 100)]
    Completions {
        /// The shell that will run the script
        shell: Shell,
    },
    /// Print the manual page
    #[command(after_help = MAN_EXAMPLES, display_order = 101)]
    Man,
}

pub enum Invocation {
    Command(Box<dyn Command>, Box<Flags>),
    Tool(Tool),
}

/// The commands and their flags.
pub fn definition() -> clap::Command {
    let commands = Request::augment_subcommands(clap::Command::new("verdict")).mut_subcommands(|command| {
        let (name, about) = (command.get_name().to_owned(), command.get_about().cloned().unwrap_or_default());
        with_flags(command, &name).about(about)
    });
    with_flags(Solve::augment_args(Tool::augment_subcommands(commands)), "solve")
        .about("A SAT solver and logic toolkit that shows its working. The default command is `solve`")
        .long_about(None)
        .after_help(format!("{FORMULAS}\n\n{EXAMPLES}"))
        .bin_name("verdict")
        .version(env!("CARGO_PKG_VERSION"))
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
}

fn with_flags(command: clap::Command, name: &str) -> clap::Command {
    let command = match name {
        "solve" => Solving::augment_args(Sources::<false>::augment_args(command)),
        "optimize" => Optimizing::augment_args(Sources::<true>::augment_args(command)),
        "check" => Checking::augment_args(Sources::<true>::augment_args(command)),
        _ => Sources::<true>::augment_args(command),
    };
    Budget::augment_args(Common::augment_args(command))
}

/// What to run. Ends the process on `--help`, `--version` or a mistake.
pub fn parse(words: &[OsString]) -> Invocation {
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
    let matches = matches(definition(), &words);
    let (name, own) = matches.subcommand().unwrap_or(("solve", &matches));
    if Tool::has_subcommand(name) {
        return Invocation::Tool(extract(&matches));
    }
    let request =
        if matches.subcommand().is_some() { extract(&matches) } else { Request::Solve(extract(own)) };
    let flags = Flags {
        sources: extract::<Sources>(own).0,
        common: common(own),
        budget: extract(own),
        solving: match name {
            "solve" => extract(own),
            "optimize" => extract::<Optimizing>(own).into(),
            _ => Solving::default(),
        },
        checking: if name == "check" { extract(own) } else { Checking::default() },
    };
    Invocation::Command(request.into_command(), flags.into())
}

/// The flags of every command, with the language of the environment unless one is given.
pub fn common(matches: &ArgMatches) -> Common {
    let mut common: Common = extract(matches);
    if matches.value_source("lang") == Some(ValueSource::DefaultValue) {
        common.settings.lang = language_among(&[]);
    }
    common
}

/// The language of the last `--lang`, or else of `VERDICT_LANG`, which may be a locale such as `fr_FR.UTF-8`.
fn language_among(words: &[OsString]) -> Language {
    let mut words = words.iter().filter_map(|word| word.to_str()).take_while(|&word| word != "--");
    let mut name = std::env::var("VERDICT_LANG").unwrap_or_default();
    while let Some(word) = words.next() {
        let given = if word == "--lang" { words.next() } else { word.strip_prefix("--lang=") };
        name = given.map_or(name, str::to_owned);
    }
    if name.to_ascii_lowercase().starts_with("fr") { Language::French } else { Language::English }
}

pub fn extract<T: FromArgMatches>(matches: &ArgMatches) -> T {
    T::from_arg_matches(matches).expect("the parser has these flags")
}

/// Parses any program's command line, or ends the process.
pub fn matches(program: clap::Command, words: &[OsString]) -> ArgMatches {
    diagnostic::LANGUAGE.get_or_init(|| language_among(words));
    let words =
        spelling::standardize(program.clone(), words).unwrap_or_else(|error| process::exit(fail(error)));
    // It is looked at before parsing, since it also holds for the parser's own messages.
    if words.iter().any(|word| word == "--no-color") {
        anstream::ColorChoice::Never.write_global();
    }
    program.clone().try_get_matches_from(&words).unwrap_or_else(|error| {
        let error = reworded(program, error, &words);
        if error.use_stderr() && diagnostic::language() == Language::French {
            process::exit(fail(Request::complaint(&error)));
        }
        process::exit(match error.print() {
            Err(failure) if !error.use_stderr() && failure.kind() != ErrorKind::BrokenPipe => {
                fail(Diagnostic::error(format!("cannot write to standard output: {failure}")))
            }
            _ => error.exit_code(),
        })
    })
}

/// The same complaint, in words that are safe and to the point.
fn reworded(program: clap::Command, error: clap::Error, words: &[OsString]) -> clap::Error {
    // The message quotes arguments, which a wildcard may have taken from anybody's file names.
    let mut words: Vec<_> = words.iter().map(|word| printable(&word.to_string_lossy())).collect();
    // Without a command, clap takes one file too many for a misplaced command.
    if error.get(ContextKind::InvalidSubcommand).is_some() {
        words.insert(1, "solve".to_owned());
    }
    program.try_get_matches_from(words).err().unwrap_or(error)
}
