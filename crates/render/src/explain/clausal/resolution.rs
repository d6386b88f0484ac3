//! Resolution: a refutation as numbered clauses and as a tree, or a saturated set with its model.

use verdict_logic::NormalForm;
use verdict_logic::clausal::resolution::{Derived, Origin, Outcome};

use super::{Explained, number, numbered_clauses};
use crate::{Block, Budget, ProofTree, Table, Text, math, text};

/// The most clauses of a refutation that is also drawn.
const TREE_CLAUSES: usize = 80;

/// What a resolvent is.
pub fn resolution_rule() -> Text {
    text!(
        "The clauses {first} and {second} imply their resolvent {resolvent}.",
        "Les clauses {first} et {second} ont pour conséquence leur résolvante {resolvent}.",
        first = math::scheme("C ∨ x"),
        second = math::scheme("D ∨ ¬x"),
        resolvent = math::scheme("C ∨ D"),
    )
}

/// The working behind an outcome.
pub fn resolution(form: &NormalForm, outcome: Outcome) -> Explained {
    let mut blocks = vec![
        Block::Heading(text!("Resolution", "Résolution")),
        Block::Paragraph(resolution_rule().then(text!(
            "We add resolvents, shortest first, until the empty clause {empty} comes or nothing new does.",
            "On ajoute des résolvantes, les plus courtes d'abord, jusqu'à obtenir la clause vide {empty} ou plus rien de nouveau.",
            empty = math::constant(false),
        ))),
    ];
    blocks.extend(numbered_clauses(form));
    let (Outcome::Refuted(clauses) | Outcome::Saturated(clauses, _)) = &outcome;
    let (mut budget, resolvents) =
        (Budget::default(), clauses.iter().filter(|it| !matches!(it.origin, Origin::Given(_))));
    let numbers: Vec<usize> = (clauses.iter())
        .scan(form.clauses.len(), |next, clause| match clause.origin {
            Origin::Given(position) => Some(position),
            Origin::Resolvent(..) => Some(std::mem::replace(next, *next + 1)),
        })
        .collect();
    let rows = resolvents.enumerate().filter(|_| budget.spend()).map(|(count, clause)| {
        row(form, form.clauses.len() + count, clause, |parent| numbers[parent], |_| Text::default())
    });
    let rows: Vec<Vec<Text>> = rows.collect();
    blocks.extend((!rows.is_empty()).then(|| table(rows)).into_iter().chain(budget.notice()));
    match outcome {
        Outcome::Refuted(clauses) => {
            blocks.extend(refutation_tree(form, &clauses).into_iter().flatten());
            blocks.push(Block::Paragraph(text!(
                "The empty clause follows from the clauses, and is always false. So they have no model. Only the resolvents that lead to it are shown.",
                "La clause vide est conséquence des clauses, et elle est toujours fausse. Elles n'ont donc pas de modèle. Seules les résolvantes qui y mènent sont montrées."
            )));
            (None, blocks)
        }
        Outcome::Saturated(_, model) => {
            blocks.push(Block::Paragraph(text!(
                "Every other resolvent is a tautology or contains one of these clauses, so the set is saturated. It lacks the empty clause, and so has a model: we take the variables in order, and make each false unless that would make a clause false.",
                "Toute autre résolvante est une tautologie ou contient l'une de ces clauses : l'ensemble est saturé. Il ne contient pas la clause vide, et a donc un modèle : on prend les variables dans l'ordre, et on rend chacune fausse sauf si cela rendait une clause fausse."
            )));
            (Some(model), blocks)
        }
    }
}

/// A refutation with the given clauses that it uses. `source` says where the one at a position comes from.
pub fn refutation_table(form: &NormalForm, clauses: &[Derived], source: impl Fn(usize) -> Text) -> Block {
    table(
        clauses
            .iter()
            .enumerate()
            .map(|(position, clause)| row(form, position, clause, |it| it, &source))
            .collect(),
    )
}

/// The same as a tree, unless it is too large.
pub fn refutation_tree(form: &NormalForm, clauses: &[Derived]) -> Option<Vec<Block>> {
    let steps = clauses.iter().map(|clause| {
        let label = math::clause(&clause.literals, &form.names);
        match clause.origin {
            Origin::Given(_) => (label, None, Vec::new()),
            Origin::Resolvent(parents, pivot) => {
                (label, Some(math::variable(pivot, &form.names)), parents.into())
            }
        }
    });
    let caption = text!("The refutation", "La réfutation");
    (clauses.len() <= TREE_CLAUSES).then(|| ProofTree::of_steps(caption, Vec::new(), steps.collect()))
}

fn table(rows: Vec<Vec<Text>>) -> Block {
    Block::Table(Table::new(
        vec![text!("No.", "N°"), text!("Clause", "Clause"), text!("From", "Origine")],
        rows,
    ))
}

fn row(
    form: &NormalForm,
    position: usize,
    clause: &Derived,
    place: impl Fn(usize) -> usize,
    source: impl Fn(usize) -> Text,
) -> Vec<Text> {
    let origin = match clause.origin {
        Origin::Given(given) => source(given),
        Origin::Resolvent(parents, pivot) => {
            let ([first, second], pivot) = (parents.map(place), math::variable(pivot, &form.names));
            let (first, second) = (number(first.min(second)), number(first.max(second)));
            text!(
                "{first} and {second}, on {pivot}",
                "{first} et {second}, sur {pivot}",
                first,
                second,
                pivot
            )
        }
    };
    vec![number(position), math::clause(&clause.literals, &form.names), origin]
}
