//! `verdict eval`: the value of a formula under a total or a partial assignment.

use std::borrow::Cow;

use clap::Args;
use serde_json::json;
use verdict_cnf::Var;
use verdict_logic::evaluate_partial;
use verdict_render::explain::evaluation::{evaluation, truth_value};
use verdict_render::{Block, text};

use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply};
use crate::problem::Assign;

pub const EXAMPLES: &str = "\
Examples:
  verdict eval --assign p=1,q=0 -e 'p -> q'         Evaluate under a valuation
  verdict eval --assign p=0 --explain -e 'p & q'    Leave q unknown, and show the working
  verdict eval --assign 1,-2,3 problem.cnf          Give DIMACS variables by number

Exit codes: 0 whatever the value, 2 error.";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    assign: Assign,
}

pub fn run(Arguments { common, assign }: Arguments) -> i32 {
    job::run(common, &[], move |job| evaluate(job, &assign))
}

fn evaluate(job: &Job, assign: &Assign) -> Result<Reply, Diagnostic> {
    let problem = job.read()?;
    let mut formula = Cow::Borrowed(problem.formula());
    let mut values = assign.values(problem, formula.names())?;
    // An encoding's helpers would stay unknown for ever, unless the user gives them values too.
    if problem.has_helpers() {
        let naming = problem.naming(formula.names());
        if !formula.names().variables().any(|var| naming.is_helper(var) && values[var.index()].is_some()) {
            formula = problem.hide_helpers(formula, job.is_forced())?;
            values = assign.values(problem, formula.names())?;
        }
    }
    let value_of = |var: Var| values[var.index()];
    let (value, mut blocks) = if job.explains() {
        evaluation(&formula, value_of)
    } else {
        (evaluate_partial(&formula, value_of, |_| ()), Vec::new())
    };
    if job.format() == Format::Json {
        return Ok(Reply::json(json!({ "value": value })));
    }
    let verdict = text!("The formula is {value}.", "La formule est {value}.", value = truth_value(value));
    blocks.push(Block::Paragraph(verdict));
    job.document(text!("Evaluation", "Évaluation"), blocks)
}
