//! The two ends of `verdict-cluster`: its command line and input, and its answer.
//!
//! The Python package does the work in between, and watches the clock and the signals. Reading and
//! printing are those of `solve`, so that the two programs cannot drift apart.

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::time::Duration;

use clap::{Args, CommandFactory, Parser};
use verdict_cnf::{Cnf, Model};
use verdict_commands::solve::Solve;
use verdict_commands::values::choice;
use verdict_commands::{Command, Context, Diagnostic, Halt, Host};

use crate::arguments::{self, Common, Flags, Sources, seconds};
use crate::diagnostic::{self, fail};
use crate::job::Job;
use crate::spinner;
use crate::supervisor::Supervisor;

const EXAMPLES: &str = "\
Examples:
  verdict-cluster problem.cnf --workers 8                        Start workers on this machine
  verdict-cluster problem.cnf --scheduler tcp://10.0.0.1:8786    Join a running Dask cluster
  verdict-cluster problem.cnf --checkpoint run.cubes             Resume from this file, if it exists

Exit codes: 10 satisfiable, 20 unsatisfiable, 0 undecided, 2 error.";

/// Decide a formula on a Dask cluster, by splitting it into cubes
#[derive(Parser)]
#[command(name = "verdict-cluster", bin_name = "verdict-cluster", version, after_help = EXAMPLES)]
#[command(args_override_self = true, mut_arg("explain", |flag| flag.hide(true)))]
struct CommandLine {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    common: Common,
    /// Do not print the model
    #[arg(short, help_heading = "Output")]
    no_model: bool,
}

/// What the command line asks of the cluster.
#[derive(Args, Clone)]
#[group(id = "cluster")]
#[command(next_help_heading = "Cluster")]
pub struct Settings {
    /// Start this many workers on this machine [default: one for each core]
    #[arg(long, value_name = "N", value_parser = workers, allow_negative_numbers = true)]
    pub workers: Option<usize>,
    /// Use the workers of the Dask scheduler at this address instead
    #[arg(long, value_name = "ADDRESS")]
    pub scheduler: Option<String>,
    /// Fail after this many seconds without the scheduler, or without any worker
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = some_seconds)]
    #[arg(allow_negative_numbers = true)]
    pub wait: Duration,
    /// Record each finished cube in FILE, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// Split a cube again after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = some_seconds)]
    #[arg(allow_negative_numbers = true, help_heading = "Search")]
    pub budget: Duration,
    /// How to decide a cube; auto goes by the shape of the input
    #[arg(long, default_value = "auto", value_parser = choice(&[("auto", "auto"), ("cdcl", "cdcl")]))]
    #[arg(help_heading = "Search")]
    pub method: &'static str,
    /// Have each worker check a proof of each of its refutations
    #[arg(long, help_heading = "Search")]
    pub verify: bool,
    /// Give up after this many seconds on the clock
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Search")]
    pub time: Option<Duration>,
}

fn workers(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|count| (1..=1024).contains(count)).ok_or("give a whole number from 1 to 1024")
}

fn some_seconds(text: &str) -> Result<Duration, &'static str> {
    seconds(text)
        .ok()
        .filter(|time| !time.is_zero())
        .ok_or("give a number of seconds above 0, such as 60 or 0.5")
}

/// How the work on the cluster has ended.
pub enum Ending {
    /// With a model of the clauses.
    Satisfiable(Model),
    /// With every cube refuted.
    Unsatisfiable,
    /// At `--time`.
    OutOfTime,
    /// By a signal.
    Interrupted,
}

/// The host of a run that Python has ended.
struct Halted(Halt);

impl Host for Halted {
    fn halt(&self) -> Option<Halt> {
        Some(self.0)
    }
}

/// One run of the program. Its methods print their own errors.
pub struct Run {
    job: Job,
    settings: Settings,
    solve: Solve,
}

impl Run {
    /// Takes a command line. Ends the process on `--help`, `--version` or a mistake.
    pub fn parse(words: &[OsString]) -> Self {
        let matches = arguments::matches(CommandLine::command(), words);
        let CommandLine { sources, settings, no_model, .. } = arguments::extract(&matches);
        let common = arguments::common(&matches);
        let place = |path: &Option<PathBuf>| path.as_ref().and_then(|path| path::absolute(path).ok());
        let mistake = if common.settings.explain {
            Some(Diagnostic::error("a cluster shows no working").help("give --explain to `verdict solve`"))
        } else if settings.checkpoint.is_some() && place(&settings.checkpoint) == place(&common.output) {
            Some(Diagnostic::error("the checkpoint and the answer would both go to one file"))
        } else {
            None
        };
        if let Some(mistake) = mistake {
            std::process::exit(fail(mistake));
        }
        if settings.workers.is_some() && settings.scheduler.is_some() {
            diagnostic::print(&Diagnostic::warning(
                "a scheduler has its own workers, so --workers is ignored",
            ));
        }
        let mut solve = Solve::default();
        (solve.no_model, solve.search.verify) = (no_model, settings.verify);
        let flags = Flags { sources: sources.0, common, ..Flags::default() };
        let mut reader = Box::<Solve>::default();
        reader.needs_problem = true;
        Self { job: Job::new(reader, flags, Supervisor::default()), settings, solve }
    }

    /// What is asked of the cluster.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether the user wants the answer alone.
    pub fn is_quiet(&self) -> bool {
        self.job.flags.common.settings.quiet
    }

    /// The input as clauses, or the exit code of a failure.
    pub fn read(&self) -> Result<Cnf, i32> {
        let read = || {
            let cnf = self.job.read()?.joined().clone().without_calls()?.cnf()?.into_owned();
            self.job.output.open().map(|()| cnf)
        };
        let cnf = read();
        spinner::finish();
        self.job.monitor.begin("cluster");
        cnf.map_err(fail)
    }

    /// Prints the answer, with a remark for the summary, and gives the exit code.
    pub fn answer(&self, ending: Ending, remark: &str) -> i32 {
        spinner::finish();
        let (inputs, context) = (self.job.inputs(), self.job.context());
        let halted =
            |halt| self.solve.halted(inputs, &[], &Context { host: &Halted(halt), ..self.job.context() });
        let reply = match (ending, inputs) {
            (Ending::Satisfiable(model), Some(inputs)) => {
                self.solve.reply_by_cubes(inputs, Some(model), &context)
            }
            (Ending::Unsatisfiable, Some(inputs)) => self.solve.reply_by_cubes(inputs, None, &context),
            (Ending::OutOfTime, _) => halted(Halt::Time),
            _ => halted(Halt::Interrupted),
        };
        reply.and_then(|reply| self.job.send(reply, |out| writeln!(out, "c {remark}"))).unwrap_or_else(fail)
    }

    /// Prints an error with what to do about it, and gives the exit code.
    pub fn fail(message: &str, help: Option<&str>) -> i32 {
        fail(help.into_iter().fold(Diagnostic::error(message), Diagnostic::help))
    }
}
