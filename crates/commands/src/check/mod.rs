//! `check`: does a proof or a model, from any solver, hold for the input?

mod answer;
mod extracts;

use clap::Args;
use verdict_check::{Encoding, Failure, Options, Rejection, System, check_model, check_proof};
use verdict_cnf::Lit;

use self::answer::Finding;
use crate::problem::Assume;
use crate::values::choice;
use crate::{Answered, Command, Context, Diagnostic, Evidence, Format, Inputs, Problem, Product, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict check f.cnf --proof f.drat                   DRAT or LRAT, text or binary, compressed or not
  solver f.cnf | verdict check f.cnf --model -         Check a solver's `v` lines
  verdict check f.cnf --proof f.drat --lrat f.lrat     Also write the proof as trimmed LRAT
  verdict check f.cnf --proof f.drat --core core.cnf   Also write the clauses that it uses

Exit codes: 0 verified, 1 not verified, 3 undecided, 2 error.";

const SYSTEMS: [(&str, System); 2] = [("drat", System::Drat), ("lrat", System::Lrat)];

#[derive(Args)]
#[command(next_help_heading = "Evidence")]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Check {
    /// The proof's format [default: by its content]
    #[arg(long, value_name = "FORMAT", value_parser = choice(&SYSTEMS))]
    proof_format: Option<System>,
    /// Write the LRAT in binary
    #[arg(long, help_heading = "Output")]
    binary: bool,
    #[command(flatten)]
    assume: Assume,
}

impl Command for Check {
    fn check(&self, _: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        if self.proof_format == Some(System::Lrat) { extracts::refuse_for("LRAT", context) } else { Ok(()) }
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        self.assume.apply(Problem::join(inputs, context)?.without_calls()?).map(Inputs::from)
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let evidence = context
            .host
            .evidence()
            .ok_or_else(|| Diagnostic::error("there is no proof and no model to check"))?;
        answer::reply(context, Some(self.examine(inputs.joined(), evidence, context)?))
    }

    fn halted<'a>(
        &self,
        _: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        answer::reply(context, None)
    }

    fn answers_in_lines(&self, _: Option<&Inputs>, context: &Context<'_>) -> bool {
        context.format() == Format::Text
    }
}

impl Check {
    fn examine(
        &self,
        problem: &Problem,
        evidence: Evidence,
        context: &Context<'_>,
    ) -> Result<Finding, Diagnostic> {
        context.begin("checking");
        let cnf = problem.cnf()?;
        let checked = if evidence.is_model {
            extracts::refuse_for("a model", context)?;
            check_model(&cnf, evidence.bytes).map(|()| None)
        } else {
            let options = Options { system: self.proof_format, trim: context.host.wants(Product::Lrat) };
            check_proof(&cnf, evidence.bytes, options).map(Some)
        };
        match checked {
            Ok(None) => Ok(Finding::Model),
            Ok(Some(verified)) => {
                let encoding = if self.binary { Encoding::Binary } else { Encoding::Text };
                extracts::write(problem, &cnf, &verified, encoding, context)?;
                Ok(Finding::Proof { format: verified.format, steps: verified.steps })
            }
            // Ctrl-C also ends whatever feeds the pipe, so that this may be only a part of the evidence.
            Err(_) if context.limits.stop_requested() => Err(Diagnostic::stop()),
            Err(Failure::Rejected(rejection)) => {
                point_out_auxiliaries(problem, &rejection, context);
                Ok(Finding::Rejected(rejection))
            }
            Err(Failure::Error(error)) => {
                Err(Diagnostic::syntax(&error, error.help(), error.place()).within(&evidence.name))
            }
        }
    }
}

/// A formula's own model fails on its encoding for want of the auxiliary variables' values.
fn point_out_auxiliaries(problem: &Problem, rejection: &Rejection, context: &Context<'_>) {
    let is_auxiliary = |literal: &Lit| literal.var().index() >= problem.formula().names().len();
    if let Rejection::FalseClause { clause, .. } = rejection
        && !problem.is_numbered()
        && clause.iter().any(is_auxiliary)
    {
        context.warn(
            Diagnostic::note(
                "the model must be one of `verdict encode --encoding polarity`, auxiliary variables included",
            )
            .help("to test values of the formula's own variables, use `verdict eval --assign`"),
        );
    }
}
