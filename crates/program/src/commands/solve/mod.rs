//! `verdict solve`: is the formula satisfiable?

mod answer;
mod calls;
mod words;

use std::io::{self, ErrorKind, Write};
use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use verdict_engine::{ProofFormat, Request};
use verdict_render::Block;

pub use self::answer::Report;
use self::calls::Session;
use super::method::{self, Decision, Failure, Search};
use crate::arguments::Source;
use crate::diagnostic::Diagnostic;
use crate::files::{Destination, Output, Role};
use crate::job::{self, Common, Format, Job};
use crate::problem::{Assume, Problem};
use crate::supervisor::Halt;

pub const EXAMPLES: &str = "\
Examples:
  verdict -e '(p | q) & !p'                      Decide a formula, and print a model
  verdict solve --explain --method dpll f.txt    Show the working of a textbook method
  verdict problem.cnf.xz proof.drat              Decide DIMACS, and write a DRAT proof
  verdict --assume 1,-2 problem.cnf              Decide it with variable 1 true and 2 false
  verdict --threads auto problem.cnf             Search on every core
  verdict --verify problem.cnf                   Check the answer before giving it
  generate | verdict --json -t 60                Read standard input, and give up after a minute

Exit codes: 10 satisfiable, 20 unsatisfiable, 0 undecided, 2 error.";

/// Those beyond the ones that every command has.
pub const FORMATS: [Format; 2] = [Format::Csv, Format::Dimacs];

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common<false>,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct Flags {
    /// Where to write a DRAT proof; `-` is standard output
    #[arg(value_name = "PROOF", help_heading = None)]
    proof_operand: Option<PathBuf>,
    /// Print a table as the search goes, and all statistics at the end
    #[arg(short, long, overrides_with = "quiet")]
    verbose: bool,
    /// Do not print the model
    #[arg(short)]
    no_model: bool,
    /// The same as PROOF
    #[arg(long, value_name = "FILE", conflicts_with = "proof_operand")]
    proof: Option<PathBuf>,
    /// Write the proof as text
    #[arg(long)]
    no_binary: bool,
    #[command(flatten)]
    assume: Assume,
    #[command(flatten)]
    search: Search,
    #[arg(skip)]
    session: Session,
}

pub fn run(Arguments { common, flags }: Arguments) -> i32 {
    if flags.search.asks_for_settings() {
        return job::print(method::write_settings);
    }
    let formats = method::formats(&common, &FORMATS);
    let flags = Arc::new(flags);
    let worker = Arc::clone(&flags);
    job::supervise(
        common,
        &formats,
        move |job| worker.decide(job),
        move |job, decision, halt| match job.problem().and_then(Problem::calls) {
            Some(_) => flags.session.report(&flags, job, halt),
            None => flags.report(job, decision.flatten(), halt),
        },
    )
}

impl Flags {
    /// The decision, unless the input has several calls, whose answers the session keeps.
    fn decide(&self, job: &Job) -> Result<Option<Decision>, Diagnostic> {
        let (method, request) = (self.search.method, self.request(job, !self.assume.is_empty())?);
        let proof_path = self.proof.as_deref().or(self.proof_operand.as_deref());
        let destination = proof_path.map(|path| Destination::new(path, Role::Proof));
        if destination.is_some() && !method.uses_engine(job) {
            return Err(Diagnostic::error(
                "only the engine writes a proof, and not a textbook method or --explain",
            )
            .help(
                "leave out --method and --explain, or the proof, which is the second file if there is one",
            ));
        }
        let problem = job.read_adjusted(destination.as_slice(), |problem| self.assume.apply(problem))?;
        if problem.calls().is_some() {
            return self.session.run(self, job, problem, destination.is_some()).map(|()| None);
        }

        job.output.open()?;
        let (mut proof, mut proof_is_piped) = (None, false);
        if let Some(destination) = destination {
            let sink = job.open_beside_output(destination)?;
            proof_is_piped = sink.is_standard_output();
            say_what_the_proof_refers_to(job, problem, !self.assume.is_empty());
            let as_text = self.no_binary || sink.is_terminal();
            proof = Some((sink, if as_text { ProofFormat::Text } else { ProofFormat::Binary }));
        }
        let observer = self.verbose.then(|| job.monitor.observer(Some(comments(job)))).or(request.observer);

        let decision = self.search.decide(problem, job, Request { observer, ..request }, proof);
        decision.map(Some).map_err(|failure| match (failure, destination) {
            (Failure::Proof(error), _) if proof_is_piped && error.kind() == ErrorKind::BrokenPipe => {
                job.output.abandon();
                Diagnostic::stop()
            }
            (Failure::Proof(error), Some(destination)) => destination.failure(&error),
            (failure, _) => failure.into(),
        })
    }

    fn request(&self, job: &Job, assumes: bool) -> Result<Request, Diagnostic> {
        let mut request = self.search.request(job)?;
        if assumes {
            request.options.set("symmetry", 0).map_err(Diagnostic::error)?;
        }
        Ok(request)
    }

    fn answer<'a>(&self, decision: Option<&'a Decision>, halt: Option<Halt>) -> Report<'a> {
        let (verifies, assumes) = (self.search.verify, !self.assume.is_empty());
        Report { decision, halt, with_model: !self.no_model, verifies, assumes }
    }

    fn report(
        &self,
        job: &Job,
        mut decision: Option<Decision>,
        halt: Option<Halt>,
    ) -> Result<i32, Diagnostic> {
        let working = decision.as_mut().map(|decision| mem::take(&mut decision.working)).unwrap_or_default();
        let decision = decision.as_ref();
        let (method, statistics) =
            decision.map(|decision| (decision.method.name(), decision.statistics)).unzip();
        let summary = job.monitor.summary("printing", method, statistics.flatten());
        print(job, &self.answer(decision, halt), working, self.verbose, |out| {
            summary.write(out, self.verbose)
        })
    }
}

/// Prints an answer in the format asked for, with the `c` lines of a summary where they are wanted, and
/// gives the exit code.
pub fn print(
    job: &Job,
    report: &Report<'_>,
    working: Vec<Block>,
    verbose: bool,
    write_summary: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<i32, Diagnostic> {
    if answers_in_lines(job) {
        job.output.finish(|out| {
            out.write_all(job.comments(working).as_bytes())?;
            if let Some(problem) = job.problem().filter(|problem| problem.dimacs().is_none()) {
                answer::write_names(out, problem)?;
            }
            report.write_lines(out)?;
            if job.is_quiet() || job.explains() && !verbose {
                return Ok(());
            }
            report.write_reason(out)?;
            write_summary(out)
        })?;
        return Ok(report.exit_code());
    }
    if job.format() == Format::Json {
        job.output.finish(|out| report.write_json(out, job.problem()))?;
    } else {
        words::reply(job, report, working)?.send(job)?;
    }
    if verbose {
        comments(job).finish(write_summary)?;
    }
    Ok(report.exit_code())
}

/// Whether the answer has the SAT Competition's form. A file that was never read counts as DIMACS.
fn answers_in_lines(job: &Job) -> bool {
    match (job.format(), job.problem()) {
        (Format::Text, Some(problem)) => problem.dimacs().is_some(),
        (Format::Text, None) => job.sources().iter().all(|source| matches!(source, Source::File(_))),
        (format, _) => format == Format::Dimacs,
    }
}

/// Where the `c` lines of `-v` go.
fn comments(job: &Job) -> Output {
    if answers_in_lines(job) { job.output.clone() } else { Output::standard_error(job.stop.clone()) }
}

fn say_what_the_proof_refers_to(job: &Job, problem: &Problem, assumes: bool) {
    if assumes {
        return Diagnostic::warning("the proof refers to the input with each assumption as a further clause")
            .help("give `verdict check` the same --assume")
            .print();
    }
    let (what, clauses) = match problem.dimacs() {
        None => (
            "the clauses that encode the formula",
            "what `verdict encode --encoding polarity` prints for the same input",
        ),
        Some(dimacs) if !dimacs.cnf.xors().is_empty() => {
            ("the expansion of the `x` lines into clauses", "what `verdict encode` prints for the same input")
        }
        Some(_) if job.sources().len() > 1 => {
            ("the clauses of all the inputs", "what `verdict encode` prints for the same inputs")
        }
        Some(_) => return,
    };
    let help = format!("`verdict check` allows for that; give any other proof checker {clauses}");
    Diagnostic::warning(format!("the proof refers to {what}")).help(help).print();
}
