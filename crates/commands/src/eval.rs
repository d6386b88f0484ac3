//! `eval`: the value of a formula under a total or a partial assignment.

use std::borrow::Cow;

use clap::Args;
use serde_json::json;
use verdict_cnf::Var;
use verdict_logic::{Names, evaluate_partial};
use verdict_render::explain::evaluation::{evaluation, truth_value};
use verdict_render::{Block, text};

use crate::problem::Assign;
use crate::{Command, Context, Diagnostic, Format, Inputs, Problem, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict eval --assign p=1,q=0 -e 'p -> q'         Evaluate under a valuation
  verdict eval --assign p=0 --explain -e 'p & q'    Leave q unknown, and show the working
  verdict eval --valuation 5 -e 'a & !b & c'        Read the values off the bits of a number
  verdict eval --assign 1,-2,3 problem.cnf          Give DIMACS variables by number

Exit codes: 0 whatever the value, 2 error.";

#[derive(Args)]
pub struct Eval {
    #[command(flatten)]
    assign: Assign,
    /// Give variable k the value of bit k of N, such as 5 or 0b101; the first variable is the lowest bit
    #[arg(long, value_name = "N", value_parser = bits, conflicts_with = "assign", allow_negative_numbers = true)]
    valuation: Option<u128>,
}

fn bits(text: &str) -> Result<u128, &'static str> {
    let prefixed = [("0b", 2), ("0x", 16)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((text, 10));
    u128::from_str_radix(digits, radix)
        .map_err(|_| "give a whole number of at most 128 bits, such as 5 or 0b101")
}

impl Eval {
    /// The value given to each of these variables of the problem, by index.
    fn values(&self, problem: &Problem, names: &Names) -> Result<Vec<Option<bool>>, Diagnostic> {
        let Some(valuation) = self.valuation else { return self.assign.values(problem, names) };
        let count = problem.dimacs().map_or(names.len() as u32, |file| file.cnf.variable_count());
        if valuation.unbounded_shr(count) > 0 {
            return Err(Diagnostic::error(format!(
                "--valuation {valuation} has more bits than the input has variables"
            ))
            .help(format!("give a number below 2^{count}")));
        }
        let naming = problem.naming(names);
        let bit =
            |var: Var| valuation.unbounded_shr(naming.number(var.lit(true)).var().index() as u32) & 1 == 1;
        Ok(names.variables().map(|var| Some(bit(var))).collect())
    }
}

impl Command for Eval {
    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let problem = inputs.joined();
        let mut formula = Cow::Borrowed(problem.formula());
        let mut values = self.values(problem, formula.names())?;
        // An encoding's auxiliary variables would stay unknown for ever, unless the user gives them values too.
        if problem.has_auxiliaries() {
            let naming = problem.naming(formula.names());
            if !formula
                .names()
                .variables()
                .any(|var| naming.is_auxiliary(var) && values[var.index()].is_some())
            {
                formula = problem.hide_auxiliaries(formula, context.is_forced())?;
                values = self.values(problem, formula.names())?;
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
