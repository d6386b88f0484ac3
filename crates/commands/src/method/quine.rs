//! `--method quine`.

use verdict_render::explain;

use super::{Finding, Method};
use crate::{Context, Diagnostic, Problem};

pub(super) fn run(problem: &Problem, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let formula = problem.formula();
    let (model, working) = if context.explains() {
        explain::quine::quine(formula)
    } else {
        (verdict_logic::quine(formula, |_| ()), Vec::new())
    };
    let values = model.map(|model| model.literals().map(|literal| literal.is_positive()).collect());
    Ok(Finding { method: Method::Quine, values, working })
}
