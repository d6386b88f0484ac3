//! Horn clauses: the variables in the order that they are marked.

use verdict_cnf::Lit;
use verdict_logic::NormalForm;
use verdict_logic::clausal::horn::{NotHorn, Step, solve};

use super::{Explained, number, numbered_clauses};
use crate::{Block, Budget, Steps, Text, math, text};

/// Finds the least model of Horn clauses.
pub fn horn(form: &NormalForm) -> Result<Explained, NotHorn> {
    let (names, mut steps, mut budget, mut violated) =
        (&form.names, Steps::default(), Budget::default(), None);
    let body = |position: usize| -> Vec<Lit> {
        form.clauses.get(position).iter().filter(|it| !it.is_positive()).map(|&it| !it).collect()
    };
    let rule =
        |position, head: Text| Text::join([math::term(&body(position), names), head], &math::scheme(" → "));
    let model = solve(form, |step| match step {
        Step::Mark(..) if !budget.spend() => {}
        Step::Mark(var, position) => {
            let (head, number) = (math::variable(var, names), number(position));
            steps.push(0, match body(position).is_empty() {
                true => text!("Clause {number} is a fact: we mark {head}.", "La clause {number} est un fait : on marque {head}.", number, head),
                false => text!(
                    "Clause {number} says {rule}, and its left side is marked: we mark {head}.",
                    "La clause {number} dit que {rule}, et son membre gauche est marqué : on marque {head}.",
                    rule = rule(position, head.clone()),
                    number,
                    head
                ),
            });
        }
        Step::Violated(position) => {
            violated = Some(text!(
                "Clause {number} says {rule}, and its left side is marked. So there is no model.",
                "La clause {number} dit que {rule}, et son membre gauche est marqué. Il n'y a donc pas de modèle.",
                number = number(position),
                rule = rule(position, math::constant(false)),
            ))
        }
    })?;
    let mut blocks = vec![
        Block::Heading(text!("Horn clauses", "Clauses de Horn")),
        Block::Paragraph(text!(
            "A Horn clause has at most one positive literal, so it says that some variables together imply another, or a contradiction. We mark each variable that must be true.",
            "Une clause de Horn a au plus un littéral positif : elle dit que des variables, prises ensemble, en impliquent une autre ou une contradiction. On marque chaque variable qui doit être vraie."
        )),
    ];
    blocks.extend(numbered_clauses(form));
    blocks.push(Block::Steps(steps));
    blocks.extend(budget.notice());
    blocks.push(Block::Paragraph(violated.unwrap_or(text!(
        "Nothing more can be marked. With the marked variables true and all others false, every clause is true. This is the least model: every model makes the marked variables true.",
        "On ne peut plus rien marquer. Si les variables marquées sont vraies et toutes les autres fausses, chaque clause est vraie. C'est le plus petit modèle : tout modèle rend vraies les variables marquées."
    ))));
    Ok((model, blocks))
}
