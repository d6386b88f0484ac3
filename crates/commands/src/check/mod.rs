//! `check`: does a proof or a model, from any solver, hold for the input?

mod answer;
mod extracts;
mod linear;

use clap::Args;
use verdict_check::{Encoding, Failure, Options, Rejection, System, check_model, check_proof};
use verdict_cnf::Lit;
use verdict_cnf::linear::Instance;

use self::answer::Finding;
use self::linear::Subject;
use crate::method::ProofKind;
use crate::optimize::Task;
use crate::problem::Assume;
use crate::values::choice;
use crate::{Answered, Command, Context, Diagnostic, Evidence, Format, Inputs, Problem, Product, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict check f.cnf --proof f.drat                   DRAT, LRAT, DSR or LSR, text or binary
  verdict check f.wcnf --proof f.pbp                   A VeriPB proof of an optimum
  solver f.cnf | verdict check f.cnf --model -         Check a solver's `v` lines
  verdict check f.cnf --proof f.drat --lrat f.lrat     Also write the proof as trimmed LRAT
  verdict check f.cnf --proof f.drat --core core.cnf   Also write the clauses that it uses

Exit codes: 0 verified, 1 not verified, 3 undecided, 2 error.";

#[derive(Args)]
#[command(next_help_heading = "Evidence")]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Check {
    /// The proof's format [default: by its content]
    #[arg(long, value_name = "FORMAT", value_parser = choice(&ProofKind::NAMES))]
    proof_format: Option<ProofKind>,
    /// Read DIMACS as `optimize` does, with every clause under `p cnf` soft
    #[arg(long, help_heading = "Input", conflicts_with = "assume")]
    soft: bool,
    /// Write the LRAT in binary
    #[arg(long, help_heading = "Output")]
    binary: bool,
    #[command(flatten)]
    assume: Assume,
}

impl Command for Check {
    fn check(&self, _: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        match self.proof_format {
            Some(ProofKind::Clausal(system)) if system != System::Drat => {
                extracts::refuse_for(system.name(), context)
            }
            _ => Ok(()),
        }
    }

    fn heeds_goals(&self) -> bool {
        true
    }

    fn expects_weights(&self) -> bool {
        self.soft
    }

    fn takes_linear(&self, _: &Instance, _: &Context<'_>) -> bool {
        self.assume.is_empty() && !matches!(self.proof_format, Some(ProofKind::Clausal(_)))
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        let problem = self.assume.apply(Problem::join(inputs, context)?.without_calls()?)?;
        Ok(if self.soft { Task::new(&problem)?.into() } else { problem.into() })
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let evidence = context
            .host
            .evidence()
            .ok_or_else(|| Diagnostic::error("there is no proof and no model to check"))?;
        answer::reply(context, Some(self.examine(inputs, evidence, context)?))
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
        inputs: &Inputs,
        mut evidence: Evidence,
        context: &Context<'_>,
    ) -> Result<Finding, Diagnostic> {
        context.begin("checking");
        let subject = (!evidence.is_model).then(|| linear::veripb_subject(&mut evidence)).flatten();
        let is_veripb = self.proof_format.map_or(subject.is_some(), |it| it == ProofKind::Veripb);
        let name = evidence.name.clone();
        if evidence.is_model || is_veripb || inputs.task().is_some() {
            extracts::refuse_for(if evidence.is_model { "a model" } else { "VeriPB" }, context)?;
        }
        let checked = match inputs.task() {
            Some(task) => linear::examine(task, evidence, false),
            None if !is_veripb => self.examine_clausal(inputs.joined(), evidence, context)?,
            None if inputs.joined().dimacs().is_some() || subject == Some(Subject::Clauses) => {
                linear::examine(&linear::task_of_clauses(&*inputs.joined().cnf()?)?, evidence, true)
            }
            None => linear::examine(&Task::new(inputs.joined())?, evidence, false),
        };
        match checked {
            Ok(finding) => Ok(finding),
            // Ctrl-C also ends whatever feeds the pipe, so that this may be only a part of the evidence.
            Err(_) if context.limits.stop_requested() => Err(Diagnostic::stop()),
            Err(Failure::Rejected(rejection)) => Ok(Finding::Rejected(rejection)),
            Err(Failure::Error(error)) => {
                Err(Diagnostic::syntax(&error, error.help(), error.place()).within(&name))
            }
        }
    }

    /// The outer error is one of the input or of the output, and the inner one of the evidence.
    fn examine_clausal(
        &self,
        problem: &Problem,
        evidence: Evidence,
        context: &Context<'_>,
    ) -> Result<Result<Finding, Failure>, Diagnostic> {
        let cnf = problem.cnf()?;
        if evidence.is_model {
            let checked = check_model(&cnf, evidence.bytes);
            if let Err(Failure::Rejected(rejection)) = &checked {
                point_out_auxiliaries(problem, rejection, context);
            }
            return Ok(checked.map(|()| Finding::Model));
        }
        let system =
            if let Some(ProofKind::Clausal(system)) = self.proof_format { Some(system) } else { None };
        let checked =
            check_proof(&cnf, evidence.bytes, Options { system, trim: context.host.wants(Product::Lrat) });
        if let Ok(verified) = &checked {
            extracts::write(
                problem,
                &cnf,
                verified,
                if self.binary { Encoding::Binary } else { Encoding::Text },
                context,
            )?;
        }
        Ok(checked
            .map(|verified| Finding::Proof { format: verified.format.to_string(), steps: verified.steps }))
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
