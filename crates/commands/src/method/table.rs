//! The working of `--method auto`: a truth table, which every reader knows, for as long as it is small.

use verdict_logic::{Formula, truth_table};
use verdict_render::explain::table::{self, TableView};

use super::{Finding, Method, Search, clausal};
use crate::{Context, Diagnostic, Format, Problem};

/// Sixteen rows, and about as many columns as a page holds.
const MOST_VARIABLES: usize = 4;
const MOST_SUBFORMULAS: usize = 28;

/// Whether the problem is explained by its table. Whoever asks for a picture, or gives DIMACS, gets another method.
pub(crate) fn suits_a_table(problem: &Problem, context: &Context<'_>) -> bool {
    let is_small =
        |it: &Formula| it.names().len() <= MOST_VARIABLES && it.arena().ids().len() <= MOST_SUBFORMULAS;
    !matches!(context.format(), Format::Dot | Format::Svg)
        && !problem.is_numbered()
        && !problem.has_auxiliaries()
        && is_small(problem.formula())
}

pub(super) fn or_by_clauses(
    problem: &Problem,
    _: &Search,
    context: &Context<'_>,
) -> Result<Finding, Diagnostic> {
    if !suits_a_table(problem, context) {
        return clausal::auto(problem, context);
    }
    let rows = truth_table(problem.formula(), MOST_VARIABLES).expect("it is small");
    let values =
        rows.first_model().map(|model| model.literals().map(|literal| literal.is_positive()).collect());
    let working = table::truth_table(rows, TableView { working: true, ..TableView::default() });
    Ok(Finding { method: Method::BruteForce, values, working })
}
