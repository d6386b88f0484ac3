//! `verdict solve`: is the formula satisfiable?

mod answer;
mod calls;
mod session;
mod words;

use std::io::{self, ErrorKind, Write};
use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use verdict_cnf::Lit;
use verdict_engine::{Answer, ProofFormat, Request};
use verdict_render::Block;

pub use self::answer::Report;
use self::session::Session;
use super::method::{self, Decision, Failure, ProofFile, Search};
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
    /// Print all statistics at the end
    #[arg(short, long, alias = "stats")]
    statistics: bool,
    /// Do not print the model
    #[arg(short, long = "no-witness")]
    no_model: bool,
    /// Leave out of the model the variables whose value does not matter
    #[arg(long)]
    partial: bool,
    /// Write the `s` and `v` lines to FILE, and only comments to standard output
    #[arg(short = 'w', value_name = "FILE", conflicts_with_all = ["output", "format", "json"])]
    result: Option<PathBuf>,
    /// The same as PROOF
    #[arg(long, value_name = "FILE", conflicts_with = "proof_operand")]
    proof: Option<PathBuf>,
    /// Write the proof as text
    #[arg(long)]
    no_binary: bool,
    /// Write the proof as LRAT, once the checker has trimmed it
    #[arg(long)]
    lrat: bool,
    /// Take the `a` lines of `p inccnf` as cubes, and say whether any has a model
    #[arg(long, help_heading = "Input")]
    cubes: bool,
    /// Answer each `a` line, even in a file that `verdict cube` wrote
    #[arg(long, overrides_with = "cubes", help_heading = "Input")]
    no_cubes: bool,
    #[command(flatten)]
    assume: Assume,
    #[command(flatten)]
    search: Search,
    #[arg(skip)]
    session: Session,
}

/// A decision, and under `--partial` the literals of its model that matter.
type Decided = (Decision, Option<Vec<Lit>>);

/// Which `c` lines are wanted beside the answer.
#[derive(Clone, Copy, Default)]
pub struct Remarks {
    /// Whether the summary is printed whatever the format.
    is_asked_for: bool,
    /// Whether they go to standard output while the answer goes to a file.
    are_apart: bool,
}

pub fn run(Arguments { mut common, flags }: Arguments) -> i32 {
    if flags.search.asks_for_settings() {
        return job::print(method::write_settings);
    }
    if flags.result.is_some() {
        (common.writing.output, common.writing.format) = (flags.result.clone(), Some(Format::Dimacs));
    }
    let formats = method::formats(&common, &FORMATS);
    let flags = Arc::new(flags);
    let worker = Arc::clone(&flags);
    job::supervise(
        common,
        &formats,
        move |job| worker.decide(job),
        move |job, decision, halt| match job.problem() {
            Some(problem) if flags.answers_each_call(problem) => flags.session.report(&flags, job, halt),
            _ => flags.report(job, decision.flatten(), halt),
        },
    )
}

impl Flags {
    fn answers_each_call(&self, problem: &Problem) -> bool {
        let has_cubes = problem.dimacs().is_some_and(|file| file.has_cubes);
        problem.calls().is_some() && (self.no_cubes || !self.cubes && !has_cubes)
    }

    fn remarks(&self) -> Remarks {
        Remarks { is_asked_for: self.verbose || self.statistics, are_apart: self.result.is_some() }
    }

    /// The decision, unless the input has several calls, whose answers the session keeps.
    fn decide(&self, job: &Job) -> Result<Option<Decided>, Diagnostic> {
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
            if destination.is_some() || job.explains() {
                return Err(Diagnostic::error("`p inccnf` has several calls, and so no proof and no working").help(
                    "--verify checks each answer; for a proof, give `p cnf` and one call's literals to --assume",
                ));
            }
            return match self.answers_each_call(problem) {
                true => self.session.run(self, job, problem).map(|()| None),
                false => calls::decide_any(self, job, problem).map(Some),
            };
        }

        job.output.open()?;
        let (mut proof, mut proof_is_piped) = (None, false);
        if let Some(destination) = destination {
            let sink = job.open_beside_output(destination)?;
            proof_is_piped = sink.is_standard_output();
            say_what_the_proof_refers_to(job, problem, !self.assume.is_empty());
            let as_text = self.no_binary || sink.is_terminal();
            let format = if as_text { ProofFormat::Text } else { ProofFormat::Binary };
            proof = Some(ProofFile { sink, format, is_lrat: self.lrat });
        }
        let observer = self
            .verbose
            .then(|| job.monitor.observer(Some(comments(job, self.remarks()))))
            .or(request.observer);

        let decision = self.search.decide(problem, job, Request { observer, ..request }, proof);
        let decided = decision.map(|decision| self.with_implicant(decision, problem));
        decided.map(Some).map_err(|failure| match (failure, destination) {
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

    fn with_implicant(&self, decision: Decision, problem: &Problem) -> Decided {
        let implicant = match (&decision.answer, problem.dimacs()) {
            (Answer::Satisfiable(_), _) if !self.partial || self.no_model => None,
            (Answer::Satisfiable(model), Some(file)) => Some(verdict_query::implicant(&file.cnf, model, &[])),
            (Answer::Satisfiable(model), None) => {
                Some(verdict_logic::implicant(problem.formula(), |var| model.value(var)))
            }
            _ => None,
        };
        (decision, implicant)
    }

    fn answer<'a>(
        &self,
        decision: Option<&'a Decision>,
        implicant: Option<Vec<Lit>>,
        halt: Option<Halt>,
    ) -> Report<'a> {
        let (verifies, assumes) = (self.search.verify, !self.assume.is_empty());
        Report { decision, halt, with_model: !self.no_model, implicant, verifies, assumes }
    }

    fn report(&self, job: &Job, decided: Option<Decided>, halt: Option<Halt>) -> Result<i32, Diagnostic> {
        let (mut decision, implicant) = decided.unzip();
        let working = decision.as_mut().map(|decision| mem::take(&mut decision.working)).unwrap_or_default();
        let decision = decision.as_ref();
        let (method, statistics) =
            decision.map(|decision| (decision.method.name(), decision.statistics)).unzip();
        let summary = job.monitor.summary("printing", method, statistics.flatten());
        print(job, &self.answer(decision, implicant.flatten(), halt), working, self.remarks(), |out| {
            summary.write(out, self.remarks().is_asked_for)
        })
    }
}

/// Prints an answer in the format asked for, with the `c` lines of a summary where they are wanted, and
/// gives the exit code.
pub fn print(
    job: &Job,
    report: &Report<'_>,
    working: Vec<Block>,
    remarks: Remarks,
    write_summary: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> Result<i32, Diagnostic> {
    if answers_in_lines(job) {
        let write_remarks =
            |out: &mut dyn Write| match job.is_quiet() || job.explains() && !remarks.is_asked_for {
                true => Ok(()),
                false => report.write_reason(out).and_then(|()| write_summary(out)),
            };
        job.output.finish(|out| {
            out.write_all(job.comments(working).as_bytes())?;
            if let Some(problem) = job.problem().filter(|problem| problem.dimacs().is_none()) {
                answer::write_names(out, problem)?;
            }
            report.write_lines(out)?;
            if remarks.are_apart { Ok(()) } else { write_remarks(out) }
        })?;
        if remarks.are_apart {
            comments(job, remarks).finish(write_remarks)?;
        }
        return Ok(report.exit_code());
    }
    if job.format() == Format::Json {
        job.output.finish(|out| report.write_json(out, job.problem()))?;
    } else {
        words::reply(job, report, working)?.send(job)?;
    }
    if remarks.is_asked_for {
        comments(job, remarks).finish(write_summary)?;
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
fn comments(job: &Job, remarks: Remarks) -> Output {
    match answers_in_lines(job) {
        true if remarks.are_apart => {
            let output = Output::new(None, job.stop.clone());
            output.open().expect("standard output is open already");
            output
        }
        true => job.output.clone(),
        false => Output::standard_error(job.stop.clone()),
    }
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
