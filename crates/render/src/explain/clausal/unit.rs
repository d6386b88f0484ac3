//! 1-SAT: the units in the order that they are recorded.

use verdict_logic::NormalForm;
use verdict_logic::clausal::ClauseTooLong;
use verdict_logic::clausal::unit::{Step, solve};

use super::{Explained, conflict, forced, numbered_clauses, why_a_model};
use crate::{Block, Budget, Steps, text};

/// Decides clauses that their units settle.
pub fn unit(form: &NormalForm) -> Result<Explained, ClauseTooLong> {
    let (mut steps, mut budget, mut recorded) = (Steps::default(), Budget::default(), Vec::new());
    let mut clash = None;
    let model = solve(form, |step| match step {
        Step::Record(literal, position) => {
            recorded.push(literal);
            if budget.spend() {
                steps.push(0, forced(literal, position, form.clauses.get(position), &form.names));
            }
        }
        Step::Clash(position) => clash = Some(conflict(position, form.clauses.get(position), &form.names)),
    })?;
    let mut blocks = vec![
        Block::Heading(text!("Unit clauses (1-SAT)", "Clauses unitaires (1-SAT)")),
        Block::Paragraph(text!(
            "A clause with a single literal leaves no choice: that literal must be true. We record each such value, until two of them clash or every clause is true.",
            "Une clause réduite à un littéral ne laisse aucun choix : ce littéral doit être vrai. On note chacune de ces valeurs, jusqu'à ce que deux d'entre elles se contredisent ou que toutes les clauses soient vraies.",
        )),
    ];
    blocks.extend(numbered_clauses(form));
    blocks.push(Block::Steps(steps));
    blocks.extend(budget.notice());
    blocks.push(match clash {
        Some(clash) => Block::Paragraph(clash.then(text!(
            "No value was chosen freely, so there is no model.",
            "Aucune valeur n'a été choisie librement : il n'y a donc pas de modèle.",
        ))),
        None => why_a_model(&recorded, &form.names),
    });
    Ok((model, blocks))
}
