//! The answer of `solve` in words and names.

use verdict_cnf::{Lit, Model};
use verdict_engine::Answer;
use verdict_logic::Names;
use verdict_render::picture::Placard;
use verdict_render::{Block, Text, text};

use super::answer::Report;
use crate::method::Checked;
use crate::valuation;
use crate::{Context, Diagnostic, Format, Problem, Reply};

/// The working, the verdict and the model, as a document.
pub fn reply(
    context: &Context<'_>,
    problem: Option<&Problem>,
    report: &Report,
    working: Vec<Block>,
) -> Result<Reply<'static>, Diagnostic> {
    let shown = report
        .model()
        .zip(problem)
        .map(|(model, it)| Shown::new(it, model, report.implicant.as_deref(), context));
    let shown = shown.unwrap_or_default();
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
        _ if shown.literals.is_empty() => text!("The formula is satisfiable.", "La formule est satisfiable."),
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
    context.document(
        text!("Satisfiability", "Satisfiabilité"),
        shown.conclude(working, verdict, report.verified(), context),
    )
}

/// What a document shows of a model.
#[derive(Default)]
pub struct Shown {
    pub literals: Vec<Lit>,
    pub names: Names,
    pub grids: Vec<Block>,
}

impl Shown {
    /// If there is an implicant, only its literals are shown.
    pub fn new(problem: &Problem, model: &Model, implicant: Option<&[Lit]>, context: &Context<'_>) -> Self {
        let has_grids = context.format() != Format::Csv && implicant.is_none();
        let names = match problem.is_numbered() {
            true => problem.declared_formula().names().clone(),
            false => problem.formula().names().clone(),
        };
        let naming = problem.naming(&names);
        let mut literals = naming.shown(|var| model.satisfies(naming.number(var.lit(true))));
        literals.retain(|&literal| {
            let name = names.name(literal.var());
            implicant.is_none_or(|literals| literals.binary_search(&naming.number(literal)).is_ok())
                && problem.shows(name)
                && !(has_grids && problem.shows_in_grid(name))
        });
        Self {
            literals,
            grids: if has_grids { problem.grids(|var| model.value(var)) } else { Vec::new() },
            names,
        }
    }

    /// The working, the verdict, the model, and what was verified.
    pub fn conclude(
        self,
        working: Vec<Block>,
        verdict: Text,
        verified: Option<Checked>,
        context: &Context<'_>,
    ) -> Vec<Block> {
        let has_figure = |blocks: &[Block]| {
            blocks.iter().any(|block| !matches!(block, Block::Paragraph(_) | Block::List(_)))
        };
        let is_blank = context.format() == Format::Svg && !has_figure(&working) && self.grids.is_empty();
        let placard = is_blank.then(|| Block::Figure(Box::new(Placard(verdict.clone()))));
        let mut blocks = valuation::conclude(working, verdict, &self.literals, &self.names, context.format());
        blocks.extend(self.grids.into_iter().chain(placard));
        blocks.extend(verified.map(|evidence| Block::Paragraph(evidence.sentence())));
        blocks
    }
}
