//! One run of a command: its inputs, its result, and the supervisor around them.
//!
//! # Writing a command
//!
//! Flatten [`Common`] into the command's flags, add one variant to [`Command`](crate::commands::Command),
//! and give [`run`] the formats that the command has beyond [`Format::UNIVERSAL`] and JSON:
//!
//! ```ignore
//! pub fn run(Arguments { common, assign }: Arguments) -> i32 {
//!     job::run(common, &[Format::Csv], move |job| {
//!         let problem = job.read()?;
//!         let formula = problem.formula();
//!         let values = assign.values(problem, formula.names())?;
//!         let (result, working) = compute(formula, &values, job.explains(), job.is_forced())?;
//!         match job.format() {
//!             Format::Json => Ok(Reply::json(json!({ "clauses": problem.naming(&result.names).groups(&result.groups) }))),
//!             _ => job.document(text!("Title", "Titre"), working),
//!         }
//!     })
//! }
//! ```
//!
//! - [`Problem`] gives the input as a formula, as named clauses or as DIMACS, and its `naming` gives
//!   literals and models as JSON wants them.
//! - [`Job::formula`] and [`Job::normal_form`] print a result that other commands can read.
//! - An error is a [`Diagnostic`]. The work prints nothing itself, and need not look at the clock: the
//!   supervisor leaves it behind at `--time`, `--memory` or Ctrl-C.

mod reply;
mod undecided;

use std::io::{self, Write};
use std::sync::OnceLock;

pub use reply::{Reply, print_formula};
pub use undecided::Undecided;
use verdict_engine::Limits;
use verdict_logic::syntax::Dialect;
use verdict_render::Language;

use crate::arguments::{Budget, Reading, Source, Writing};
pub use crate::arguments::{Common, Format};
use crate::diagnostic::Diagnostic;
use crate::files::{Destination, Input, Output, Sink};
use crate::monitor::Monitor;
use crate::problem::Problem;
use crate::spinner;
use crate::supervisor::{Halt, Stop, Supervisor};

/// What the worker and the reporter share.
pub struct Job {
    sources: Vec<Source>,
    reading: Reading,
    writing: Writing,
    /// It is never freed, since that would only delay the answer.
    problem: OnceLock<Problem>,
    pub output: Output,
    pub monitor: Monitor,
    pub stop: Stop,
}

/// Runs a command that has no result unless it gets to the end, and gives the exit code.
pub fn run(
    common: Common,
    formats: &[Format],
    work: impl FnOnce(&'static Job) -> Result<Reply, Diagnostic> + Send + 'static,
) -> i32 {
    let work = |job: &'static Job| work(job).and_then(|reply| job.output.open().map(|()| reply));
    supervise(common, formats, work, |job, reply, halt| match reply {
        Some(reply) => reply.send(job),
        None => Err(Undecided::halted(halt).error()),
    })
}

/// Runs `work`, and then `report` on its result, which is missing if a halt has left the work behind.
pub fn supervise<T: Send + 'static, const MANY_FILES: bool>(
    Common { sources, reading, writing, budget }: Common<MANY_FILES>,
    formats: &[Format],
    work: impl FnOnce(&'static Job) -> Result<T, Diagnostic> + Send + 'static,
    report: impl FnOnce(&'static Job, Option<T>, Option<Halt>) -> Result<i32, Diagnostic> + Send + 'static,
) -> i32 {
    let supervisor = Supervisor::start(&budget);
    let job: &'static Job = Box::leak(Job::new(sources.0, reading, writing, supervisor.stop()).into());

    let formats = [&Format::UNIVERSAL, formats].concat();
    let ending = supervisor.work(move || {
        job.check_flags(&formats)?;
        match work(job) {
            Err(error) if error.is_stop() => Ok(None),
            result => result.map(Some),
        }
    });
    let halt = supervisor.halt();
    supervisor.report(move || report(job, ending?.flatten(), halt))
}

/// Prints what needs no input, such as a manual, and gives the exit code.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static) -> i32 {
    let supervisor = Supervisor::start(&Budget { time: None, memory: None });
    let output = Output::new(None, supervisor.stop());
    supervisor.report(move || output.finish(write).map(|()| 0))
}

impl Job {
    /// Starts the clock of the summary. Nothing is opened yet.
    pub fn new(sources: Vec<Source>, reading: Reading, writing: Writing, stop: Stop) -> Self {
        let (output, monitor) =
            (Output::new(writing.output.clone(), stop.clone()), Monitor::start("reading"));
        Self { sources, reading, writing, problem: OnceLock::new(), output, monitor, stop }
    }

    /// Reads all the inputs, and joins them by "and".
    pub fn read(&self) -> Result<&Problem, Diagnostic> {
        self.read_protecting(&[])
    }

    /// The same for a command that also writes to other files.
    pub fn read_protecting(&self, others: &[Destination<'_>]) -> Result<&Problem, Diagnostic> {
        self.read_adjusted(others, Problem::without_calls)
    }

    /// The same for a command that changes the problem first. It alone is given `p inccnf`.
    pub fn read_adjusted(
        &self,
        others: &[Destination<'_>],
        adjust: impl FnOnce(Problem) -> Result<Problem, Diagnostic>,
    ) -> Result<&Problem, Diagnostic> {
        let problem = adjust(Problem::join(self.read_inputs(others)?)?)?;
        Ok(self.problem.get_or_init(|| problem))
    }

    /// Reads the inputs in the order of the command line, as [`Problem::align`] leaves them.
    pub fn read_each(&self) -> Result<Vec<Problem>, Diagnostic> {
        self.read_inputs(&[])?.into_iter().map(Problem::without_calls).collect()
    }

    /// Opens a further file to write, once the output is open.
    pub fn open_beside_output(&self, destination: Destination<'_>) -> Result<Sink, Diagnostic> {
        let sink = destination.open()?;
        if self.output.shares_file_with(&sink) {
            if !sink.is_standard_output() || self.format() != Format::Text {
                let what = destination.what();
                return Err(Diagnostic::error(format!("{what} and the answer would both go to {sink}"))
                    .help("give each a place of its own; the answer goes to --output FILE"));
            }
            // It gets the stream to itself, so that another program can read it from a pipe.
            self.output.move_to_standard_error();
        }
        if sink.is_terminal() {
            spinner::finish();
        }
        Ok(sink)
    }

    /// What [`Job::read`] gave, if it got that far.
    pub fn problem(&self) -> Option<&Problem> {
        self.problem.get()
    }

    /// The limits under which a library heeds the supervisor.
    pub fn limits(&self) -> Limits {
        Limits { stop: Some(self.stop.flag()), ..Limits::default() }
    }

    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The format asked for by `--json`, by `--format`, or by the extension of `--output`.
    pub fn format(&self) -> Format {
        let Writing { json, format, output, .. } = &self.writing;
        json.then_some(Format::Json)
            .or(*format)
            .or_else(|| Format::of_file(output.as_ref()?))
            .unwrap_or(Format::Text)
    }

    /// How the user writes formulas.
    pub fn dialect(&self) -> Dialect {
        self.reading.dialect()
    }

    pub fn language(&self) -> Language {
        self.writing.lang
    }

    /// Whether to show the working, for which JSON has no place.
    pub fn explains(&self) -> bool {
        self.writing.explain && self.format() != Format::Json
    }

    /// Whether `--force` lifts the limits on size.
    pub fn is_forced(&self) -> bool {
        self.writing.force
    }

    pub fn is_quiet(&self) -> bool {
        self.writing.quiet
    }

    /// Refuses a format that is not among these.
    pub fn check_flags(&self, formats: &[Format]) -> Result<(), Diagnostic> {
        let format = self.format();
        if format != Format::Json && !formats.contains(&format) {
            let list = formats.iter().map(Format::to_string).collect::<Vec<_>>().join(", ");
            return Err(self
                .wrong_format("this command has no such result")
                .help(format!("give --format one of {list}")));
        }
        if self.writing.explain && !self.explains() {
            Diagnostic::warning("JSON has no place for the working, so --explain is ignored").print();
        }
        Ok(())
    }

    /// The error for a format that does not suit the result, which says where that format came from.
    pub fn wrong_format(&self, why: &str) -> Diagnostic {
        let origin = match (self.writing.format, &self.writing.output) {
            (None, Some(path)) => format!(", as the name {} asks", path.display()),
            _ => String::new(),
        };
        Diagnostic::error(format!("cannot write the format {}{origin}: {why}", self.format()))
    }

    fn read_inputs(&self, others: &[Destination<'_>]) -> Result<Vec<Problem>, Diagnostic> {
        if !self.sources.iter().any(Input::is_typed) {
            self.show_progress();
        }
        let inputs = Input::open_all(&self.sources)?;
        self.output.protect(&inputs, self.is_forced())?;
        others.iter().try_for_each(|other| other.protect(&inputs, self.is_forced()))?;
        let problems = inputs.into_iter().map(|input| input.read(&self.reading)).collect::<Result<_, _>>()?;
        // Ctrl-C also ends whatever feeds the pipe, so that this may be only a part of the formula.
        if self.stop.is_raised() {
            return Err(Diagnostic::stop());
        }
        self.show_progress();
        Problem::align(problems)
    }

    fn show_progress(&self) {
        if !self.is_quiet() {
            spinner::start(self.monitor.clone());
        }
    }
}
