//! `--method quine`.

use clap::Args;
use verdict_logic::QuinePlan;
use verdict_render::explain;

use super::{Finding, Method, Search};
use crate::problem::listed;
use crate::{Context, Diagnostic, Problem};

#[derive(Args, Default)]
#[command(next_help_heading = "Search")]
pub struct Tree {
    /// Draw every branch of Quine's tree, and say whether the formula is a tautology
    #[arg(long)]
    pub all: bool,
    /// The variables on which Quine's method splits first, as q,p
    #[arg(long, value_name = "NAMES")]
    order: Vec<String>,
}

impl Tree {
    /// One of its flags, if any is given.
    pub(super) fn flag(&self) -> Option<&'static str> {
        self.all.then_some("--all").or((!self.order.is_empty()).then_some("--order"))
    }

    pub(crate) fn plan(&self, problem: &Problem) -> Result<QuinePlan, Diagnostic> {
        Ok(QuinePlan { order: listed("--order", &self.order, problem)?, is_full: self.all })
    }
}

pub(super) fn run(problem: &Problem, search: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let (formula, plan) = (problem.formula(), search.tree.plan(problem)?);
    let (model, working) = if search.shows_working(context) {
        explain::quine::quine(formula, &plan, context.explains())
    } else {
        (verdict_logic::quine(formula, &QuinePlan { is_full: false, ..plan }, |_| ()), Vec::new())
    };
    let values = model.map(|model| model.literals().map(|literal| literal.is_positive()).collect());
    Ok(Finding { method: Method::Quine, values, working })
}
