//! `--method brute-force`.

use std::borrow::Cow;

use verdict_logic::{BRUTE_FORCE_LIMIT, Formula, Names, brute_force};
use verdict_render::explain;

use super::{Finding, Method, Search};
use crate::table::{limit, refusal};
use crate::{Context, Diagnostic, Problem};

pub(super) fn run(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let (formula, names) = in_users_order(problem);
    let limit = limit(context, BRUTE_FORCE_LIMIT);
    let found = if context.explains() {
        explain::brute_force::brute_force(&formula, limit)
    } else {
        brute_force(&formula, limit).map(|model| (model, Vec::new()))
    };
    let (model, working) = found.map_err(|error| {
        refusal(error, "brute force", BRUTE_FORCE_LIMIT, "without --method, verdict has no such limit")
    })?;
    let variables = names.iter().filter_map(|name| formula.names().find(name));
    let values = model.map(|model| variables.map(|var| model.value(var)).collect());
    Ok(Finding { method: Method::BruteForce, values, working })
}

/// The formula to search, and its name for each of the problem's variables. A formula orders its
/// variables by name, so names that would upset the numbers of a DIMACS file give way to those numbers.
fn in_users_order(problem: &Problem) -> (Cow<'_, Formula>, Names) {
    let formula = problem.formula();
    let naming = problem.naming(formula.names());
    let numbers = formula.names().variables().map(|var| naming.number(var.lit(true)).var().number());
    if numbers.clone().is_sorted() {
        return (Cow::Borrowed(formula), formula.names().clone());
    }
    let names = numbers.map(|number| format!("x{number}")).collect();
    (Cow::Owned(Formula::new(formula.arena(), formula.root(), &names)), names)
}
