//! `prove --system resolution`: the premises and the conclusion's negation, as clauses, lead to the empty clause.

use verdict_cnf::{Clauses, Lit};
use verdict_logic::clausal::resolution::{Outcome, WORK_LIMIT, solve};
use verdict_logic::deduction::STEP_LIMIT;
use verdict_logic::{Connective, Formula, NormalForm, Shape};
use verdict_render::explain::clausal::{refutation_table, refutation_tree, resolution_rule};
use verdict_render::{Block, Table, Text, math, text};

use super::too_large;
use crate::clauses::Prepared;
use crate::{Context, Diagnostic, Format};

/// The proof of a valid sequent.
pub(super) fn refute(
    premises: &[Formula],
    conclusion: &Formula,
    is_tree: bool,
    context: &Context<'_>,
) -> Result<Vec<Block>, Diagnostic> {
    let mut arena = conclusion.arena().clone();
    let denial = arena.not(conclusion.root());
    let formulas = [premises, &[Formula::new(&arena, denial, conclusion.names())]].concat();
    let names = Formula::chain(Connective::And, &formulas).names().clone();
    // All the clauses, and the position of the formula that each comes from.
    let (mut clauses, mut sources, mut rows) = (Clauses::default(), Vec::new(), Vec::new());
    for (position, formula) in formulas.iter().enumerate() {
        let own = Prepared::equivalent(formula, &context.unexplained())?.form;
        let shared = |literal: &Lit| {
            names.find(own.names.name(literal.var())).expect("it has all names").lit(literal.is_positive())
        };
        for clause in own.clauses.iter() {
            clauses.push(&clause.iter().map(shared).collect::<Vec<_>>())?;
            sources.push(position);
        }
        rows.push(vec![
            math::whole(formula),
            math::set(own.clauses.iter().map(|clause| math::clause(clause, &own.names))),
        ]);
    }
    let form = NormalForm { shape: Shape::Cnf, names, clauses };
    let refutation = match solve(&form, WORK_LIMIT).map_err(too_large)? {
        Outcome::Refuted(refutation) if refutation.len() <= STEP_LIMIT as usize => refutation,
        Outcome::Refuted(_) => {
            return Err(too_large(format!(
                "the refutation has over {STEP_LIMIT} clauses, which is the limit"
            )));
        }
        Outcome::Saturated(..) => return Err(Diagnostic::internal("resolution finds a model")),
    };
    let source = |clause: usize| -> Text {
        let is_premise = sources[clause] < premises.len();
        text!(
            "{is_premise|premise|negated conclusion}",
            "{is_premise|prémisse|négation de la conclusion}",
            is_premise
        )
    };
    let mut blocks = vec![Block::Paragraph(text!(
        "The sequent is valid: the clauses of its premises and of its conclusion's negation lead to the empty clause.",
        "Le séquent est valide : les clauses de ses prémisses et de la négation de sa conclusion mènent à la clause vide."
    ))];
    if context.explains() && context.format() != Format::Csv {
        blocks.push(Block::Table(Table::new(
            vec![text!("Formula", "Formule"), text!("Its clauses", "Ses clauses")],
            rows,
        )));
        blocks.push(Block::Paragraph(resolution_rule()));
    }
    let tree = is_tree.then(|| refutation_tree(&form, &refutation)).flatten();
    blocks.extend(tree.unwrap_or_else(|| vec![refutation_table(&form, &refutation, source)]));
    Ok(blocks)
}
