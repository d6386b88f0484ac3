//! `--method quine`.

use verdict_render::explain;

use super::{Finding, Method};
use crate::diagnostic::Diagnostic;
use crate::job::Job;
use crate::problem::Problem;

pub fn run(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    let formula = problem.formula();
    let (model, working) = if job.explains() {
        explain::quine::quine(formula)
    } else {
        (verdict_logic::quine(formula, |_| ()), Vec::new())
    };
    let values = model.map(|model| model.literals().map(|literal| literal.is_positive()).collect());
    Ok(Finding { method: Method::Quine, values, working })
}
