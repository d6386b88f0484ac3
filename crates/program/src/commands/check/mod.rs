//! `verdict check`: does a proof or a model, from any solver, hold for the input?

mod answer;
mod extracts;

use std::io::Read;
use std::path::PathBuf;
use std::slice;

use clap::{ArgGroup, Args};
use verdict_check::{Failure, Options, Rejection, System, check_model, check_proof};
use verdict_cnf::{Cnf, Lit};

use self::answer::Finding;
use self::extracts::Extracts;
use crate::arguments::choice;
use crate::diagnostic::Diagnostic;
use crate::files::Input;
use crate::job::{self, Common, Job};
use crate::problem::{Assume, Problem};

pub const EXAMPLES: &str = "\
Examples:
  verdict check f.cnf --proof f.drat                   DRAT or LRAT, text or binary, compressed or not
  solver f.cnf | verdict check f.cnf --model -         Check a solver's `v` lines
  verdict check f.cnf --proof f.drat --lrat f.lrat     Also write the proof as trimmed LRAT
  verdict check f.cnf --proof f.drat --core core.cnf   Also write the clauses that it uses

Exit codes: 0 verified, 1 not verified, 3 undecided, 2 error.";

const SYSTEMS: [(&str, System); 2] = [("drat", System::Drat), ("lrat", System::Lrat)];

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Evidence", group = ArgGroup::new("evidence").required(true))]
struct Flags {
    /// A DRAT or LRAT proof that the input is unsatisfiable; `-` is standard input
    #[arg(long, value_name = "FILE", group = "evidence")]
    proof: Option<PathBuf>,
    /// A model, as `v` lines or a list of literals; `-` is standard input
    #[arg(long, value_name = "FILE", group = "evidence")]
    model: Option<PathBuf>,
    /// The proof's format [default: by its content]
    #[arg(long, value_name = "FORMAT", value_parser = choice(&SYSTEMS), conflicts_with = "model")]
    proof_format: Option<System>,
    #[command(flatten)]
    extracts: Extracts,
    #[command(flatten)]
    assume: Assume,
}

pub fn run(Arguments { flags, common }: Arguments) -> i32 {
    job::supervise(common, &[], move |job| flags.check(job), answer::report)
}

impl Flags {
    fn check(&self, job: &Job) -> Result<Finding, Diagnostic> {
        if self.model.is_some() {
            self.extracts.refuse_for("a model")?;
        } else if self.proof_format == Some(System::Lrat) {
            self.extracts.refuse_for("LRAT")?;
        }
        let path = self.proof.as_ref().or(self.model.as_ref()).expect("clap requires one of the two");
        let evidence = Input::open_evidence(path, job.sources())?;
        // Forced, this refuses only the evidence itself. The rest is looked at as the formula is read.
        let (kept, destinations) = (slice::from_ref(&evidence), self.extracts.destinations());
        job.output.protect(kept, true)?;
        destinations.iter().try_for_each(|destination| destination.protect(kept, true))?;
        let problem =
            job.read_adjusted(&destinations, |problem| self.assume.apply(problem.without_calls()?))?;
        job.output.open()?;

        job.monitor.begin("checking");
        let (cnf, (name, bytes)) = (problem.cnf()?, evidence.into_bytes());
        match self.examine(&cnf, bytes) {
            Ok(None) => Ok(Finding::Model),
            Ok(Some(verified)) => {
                self.extracts.write(job, problem, &cnf, &verified)?;
                Ok(Finding::Proof { format: verified.format, steps: verified.steps })
            }
            // Ctrl-C also ends whatever feeds the pipe, so that this may be only a part of the evidence.
            Err(_) if job.stop.is_raised() => Err(Diagnostic::stop()),
            Err(Failure::Rejected(rejection)) => {
                point_out_helpers(problem, &rejection);
                Ok(Finding::Rejected(rejection))
            }
            Err(Failure::Error(error)) => {
                let diagnostic = error.help().into_iter().fold(Diagnostic::error(&error), Diagnostic::help);
                Err(diagnostic.at(&name, error.place()))
            }
        }
    }

    /// Runs the checker. Of a model there is no more to know than that it holds.
    fn examine(&self, cnf: &Cnf, bytes: impl Read) -> Result<Option<verdict_check::Verified>, Failure> {
        if self.model.is_some() {
            return check_model(cnf, bytes).map(|()| None);
        }
        let options = Options { system: self.proof_format, trim: self.extracts.wants_lrat() };
        check_proof(cnf, bytes, options).map(Some)
    }
}

/// A formula's own model fails on its encoding for want of the helpers' values.
fn point_out_helpers(problem: &Problem, rejection: &Rejection) {
    let is_helper = |literal: &Lit| literal.var().index() >= problem.formula().names().len();
    if let Rejection::FalseClause { clause, .. } = rejection
        && problem.dimacs().is_none()
        && clause.iter().any(is_helper)
    {
        Diagnostic::note(
            "the model must be one of `verdict encode --encoding polarity`, helper variables included",
        )
        .help("to test values of the formula's own variables, use `verdict eval --assign`")
        .print();
    }
}
