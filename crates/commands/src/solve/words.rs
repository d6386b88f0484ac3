//! The answer of `solve` in words and names.

use verdict_engine::Answer;
use verdict_render::picture::Placard;
use verdict_render::{Block, text};

use super::answer::Report;
use crate::valuation;
use crate::{Context, Diagnostic, Format, Problem, Reply};

/// The working, the verdict and the model, as a document.
pub fn reply(
    context: &Context<'_>,
    problem: Option<&Problem>,
    report: &Report,
    working: Vec<Block>,
) -> Result<Reply<'static>, Diagnostic> {
    let has_grids = context.format() != Format::Csv && report.implicant.is_none();
    let model = report.model().zip(problem).map(|(model, problem)| {
        let names = match problem.is_numbered() {
            true => problem.declared_formula().names().clone(),
            false => problem.formula().names().clone(),
        };
        let naming = problem.naming(&names);
        let mut literals = naming.shown(|var| model.satisfies(naming.number(var.lit(true))));
        literals.retain(|&literal| {
            let name = names.name(literal.var());
            report.shows(naming.number(literal))
                && problem.shows(name)
                && !(has_grids && problem.shows_in_grid(name))
        });
        (literals, if has_grids { problem.grids(|var| model.value(var)) } else { Vec::new() }, names)
    });
    let (literals, grids, names) = model.unwrap_or_default();
    let verdict = match (&report.undecided, report.answer()) {
        (Some(undecided), _) => undecided.sentence(),
        (_, Answer::Unsatisfiable) if report.assumes => text!(
            "The formula is unsatisfiable under the assumptions: no valuation makes both it and them true.",
            "La formule est insatisfiable sous ces hypothèses : aucune valuation qui les respecte ne la rend vraie."
        ),
        (_, Answer::Unsatisfiable) => text!(
            "The formula is unsatisfiable: no valuation makes it true.",
            "La formule est insatisfiable : aucune valuation ne la rend vraie."
        ),
        _ if literals.is_empty() => text!("The formula is satisfiable.", "La formule est satisfiable."),
        _ if report.implicant.is_some() => text!(
            "The formula is satisfiable. These values make it true, whatever the others are:",
            "La formule est satisfiable. Ces valeurs la rendent vraie, quelles que soient les autres :"
        ),
        _ if problem.is_some_and(Problem::has_show) => text!(
            "The formula is satisfiable. In one model, the variables to show have these values:",
            "La formule est satisfiable. Dans un modèle, les variables à afficher ont ces valeurs :"
        ),
        _ => text!(
            "The formula is satisfiable. This valuation is a model:",
            "La formule est satisfiable. Cette valuation en est un modèle :"
        ),
    };
    let is_blank = context.format() == Format::Svg && working.is_empty() && grids.is_empty();
    let placard = is_blank.then(|| Block::Figure(Box::new(Placard(verdict.clone()))));
    let mut blocks = valuation::conclude(working, verdict, &literals, &names, context.format());
    blocks.extend(grids.into_iter().chain(placard));
    blocks.extend(report.verified().map(|evidence| Block::Paragraph(evidence.sentence())));
    context.document(text!("Satisfiability", "Satisfiabilité"), blocks)
}
