//! `eval`: the value of a formula under a total or a partial assignment.

use std::borrow::Cow;

use clap::Args;
use serde_json::json;
use verdict_cnf::Var;
use verdict_logic::evaluate_partial;
use verdict_render::explain::evaluation::{evaluation, truth_value};
use verdict_render::{Block, text};

use crate::problem::Assign;
use crate::{Command, Context, Diagnostic, Format, Inputs, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict eval --assign p=1,q=0 -e 'p -> q'         Evaluate under a valuation
  verdict eval --assign p=0 --explain -e 'p & q'    Leave q unknown, and show the working
  verdict eval --assign 1,-2,3 problem.cnf          Give DIMACS variables by number

Exit codes: 0 whatever the value, 2 error.";

#[derive(Args)]
pub struct Eval {
    #[command(flatten)]
    assign: Assign,
}

impl Command for Eval {
    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let (problem, assign) = (inputs.joined(), &self.assign);
        let mut formula = Cow::Borrowed(problem.formula());
        let mut values = assign.values(problem, formula.names())?;
        // An encoding's auxiliary variables would stay unknown for ever, unless the user gives them values too.
        if problem.has_auxiliaries() {
            let naming = problem.naming(formula.names());
            if !formula
                .names()
                .variables()
                .any(|var| naming.is_auxiliary(var) && values[var.index()].is_some())
            {
                formula = problem.hide_auxiliaries(formula, context.is_forced())?;
                values = assign.values(problem, formula.names())?;
            }
        }
        let value_of = |var: Var| values[var.index()];
        let (value, mut blocks) = if context.explains() {
            evaluation(&formula, value_of)
        } else {
            (evaluate_partial(&formula, value_of, |_| ()), Vec::new())
        };
        if context.format() == Format::Json {
            return Ok(Reply::json(json!({ "value": value })));
        }
        let verdict = text!("The formula is {value}.", "La formule est {value}.", value = truth_value(value));
        blocks.push(Block::Paragraph(verdict));
        context.document(text!("Evaluation", "Évaluation"), blocks)
    }
}
