//! `verdict solve`: is the formula satisfiable?

mod answer;

use std::io::ErrorKind;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use verdict_engine::{Error, Outcome, Proof, ProofFormat};

use self::answer::Report;
use super::engine::{self, Engine};
use crate::arguments::{Budget, Reading, Writing};
use crate::diagnostic::Diagnostic;
use crate::files::{Destination, Input, Output, Role, Sink};
use crate::monitor::Monitor;
use crate::spinner;
use crate::supervisor::{Halt, Stop, Supervisor};

pub const EXAMPLES: &str = "\
Examples:
  verdict problem.cnf                  Decide, and print a model if there is one
  verdict problem.cnf.xz proof.drat    Also write a DRAT proof
  generate | verdict --json -t 60      Read standard input, and give up after a minute

Exit codes: 10 satisfiable, 20 unsatisfiable, 0 undecided, 2 error.";

#[derive(Args)]
pub struct Arguments {
    /// A DIMACS file, plain or compressed; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Where to write a DRAT proof; `-` is standard output
    #[arg(value_name = "PROOF")]
    proof_operand: Option<PathBuf>,
    /// The same as PROOF
    #[arg(long, value_name = "FILE", conflicts_with = "proof_operand")]
    proof: Option<PathBuf>,
    /// Write the proof as text
    #[arg(long)]
    no_binary: bool,
    /// Do not print the model
    #[arg(short, help_heading = "Output")]
    no_model: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    engine: Engine,
}

/// What the worker and the reporter share.
struct Job {
    arguments: Arguments,
    output: Output,
    monitor: Monitor,
    stop: Stop,
}

pub fn run(arguments: Arguments) -> i32 {
    let supervisor = Supervisor::start(&arguments.budget);
    let stop = supervisor.stop();
    if arguments.engine.asks_for_settings() {
        return supervisor.report(move || Output::new(None, stop).finish(engine::write_settings).map(|()| 0));
    }
    let output = Output::new(arguments.writing.output.clone(), stop.clone());
    let job = Arc::new(Job { arguments, output, monitor: Monitor::start("reading"), stop });

    let worker = Arc::clone(&job);
    let ending = supervisor.work(move || worker.decide());
    let halt = supervisor.halt();
    supervisor.report(move || job.report(ending?.flatten(), halt))
}

impl Job {
    /// Reads and solves. Gives no outcome if the run is stopped on the way.
    fn decide(&self) -> Result<Option<Outcome>, Diagnostic> {
        let Arguments { file, proof_operand, proof, reading, writing, engine, .. } = &self.arguments;
        let proof_path = proof.as_deref().or(proof_operand.as_deref());
        let mut request = engine.request(&self.stop)?;

        let show_progress = || {
            if !writing.quiet {
                spinner::start(self.monitor.clone());
            }
        };
        if !Input::is_typed(file) {
            show_progress();
        }
        let input = Input::open(file)?;
        self.output.protect(&input, writing.force)?;
        if let Some(path) = proof_path {
            Destination::new(path, Role::Proof).protect(&input, writing.force)?;
        }
        // Freeing the clauses would only delay the answer.
        let dimacs = ManuallyDrop::new(input.read_dimacs(reading.strictness())?);
        // Ctrl-C also ends whatever feeds the pipe, so that this may be only a part of the formula.
        if self.stop.is_raised() {
            return Ok(None);
        }
        show_progress();

        self.output.open()?;
        let mut proof_is_piped = false;
        if let Some(path) = proof_path {
            let sink = self.open_proof(path)?;
            proof_is_piped = sink.is_standard_output();
            if !dimacs.cnf.xors().is_empty() {
                Diagnostic::warning("the proof refers to the expansion of the `x` lines into clauses")
                    .help("give a proof checker the expanded clauses, as docs/dimacs.md defines them")
                    .print();
            }
            let as_text = self.arguments.no_binary || sink.is_terminal();
            request.proof =
                Some(Proof::new(sink, if as_text { ProofFormat::Text } else { ProofFormat::Binary }));
        }
        request.observer = Some(self.monitor.observer(writing.verbose.then(|| self.comments())));

        match verdict_engine::solve(&dimacs.cnf, request) {
            Ok(outcome) => Ok(Some(outcome)),
            Err(Error::Proof(error)) if proof_is_piped && error.kind() == ErrorKind::BrokenPipe => {
                self.output.abandon();
                Ok(None)
            }
            Err(error) => Err(match (error, proof_path) {
                (Error::Proof(error), Some(path)) => Destination::new(path, Role::Proof).failure(&error),
                (error @ Error::ClauseTooLong { .. }, _) => {
                    Diagnostic::error(error).help("leave out --method, and verdict picks one that applies")
                }
                (error, _) => Diagnostic::error(error),
            }),
        }
    }

    fn open_proof(&self, path: &Path) -> Result<Sink, Diagnostic> {
        let sink = Destination::new(path, Role::Proof).open()?;
        if self.output.shares_file_with(&sink) {
            if !sink.is_standard_output() || self.arguments.writing.json {
                return Err(Diagnostic::error(format!("the proof and the answer would both go to {sink}"))
                    .help("give each a place of its own, with --proof FILE and --output FILE"));
            }
            // The proof gets the stream to itself, so that a checker can read it from a pipe.
            self.output.move_to_standard_error();
        }
        if sink.is_terminal() {
            spinner::finish();
        }
        Ok(sink)
    }

    /// Where the `c` lines of `-v` go.
    fn comments(&self) -> Output {
        if self.arguments.writing.json {
            Output::standard_error(self.stop.clone())
        } else {
            self.output.clone()
        }
    }

    fn report(&self, outcome: Option<Outcome>, halt: Option<Halt>) -> Result<i32, Diagnostic> {
        let Writing { json, quiet, verbose, .. } = self.arguments.writing;
        let report = Report { outcome: outcome.as_ref(), halt, with_model: !self.arguments.no_model };
        let summary = self.monitor.summary("printing", outcome.as_ref());
        if json {
            self.output.finish(|out| report.write_json(out))?;
            if verbose {
                self.comments().finish(|out| summary.write(out, verbose))?;
            }
        } else {
            self.output.finish(|out| {
                report.write_lines(out)?;
                if quiet {
                    return Ok(());
                }
                report.write_reason(out)?;
                summary.write(out, verbose)
            })?;
        }
        Ok(report.exit_code())
    }
}
