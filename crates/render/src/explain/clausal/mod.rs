//! The methods that decide a set of clauses, and the sentences that they share.
//!
//! Each explanation starts by numbering the clauses, and then speaks of them by number.

mod branching;
mod cdcl;
mod graph;
mod horn;
mod preparation;
mod resolution;
mod two_sat;
mod unit;

pub use branching::{backtrack, dpll};
pub use cdcl::cdcl;
pub use graph::{drawn_graph, explained_graph};
pub use horn::horn;
pub use preparation::{converted, encoded};
pub use resolution::{refutation_table, refutation_tree, resolution, resolution_rule};
pub use two_sat::two_sat;
pub use unit::unit;

use verdict_cnf::Lit;
use verdict_logic::{Names, NormalForm};

use crate::{Block, Budget, Table, Text, math, text};

/// A model if there is one, and the working.
pub type Explained = (Option<Vec<bool>>, Vec<Block>);

/// `(3)` for the clause at position 2.
fn number(position: usize) -> Text {
    Text::verbatim(&format!("({})", position + 1))
}

fn numbered_clauses(form: &NormalForm) -> Vec<Block> {
    let n = form.clauses.len();
    if n == 0 {
        return vec![Block::Paragraph(text!(
            "There is no clause, so nothing can be false.",
            "Il n'y a aucune clause : rien ne peut être faux.",
        ))];
    }
    let row = |(position, clause)| vec![number(position), math::clause(clause, &form.names)];
    let rows = form.clauses.iter().enumerate().take(Budget::ITEMS).map(row).collect();
    let mut blocks =
        vec![Block::Table(Table::new(vec![text!("No.", "N°"), text!("Clause", "Clause")], rows))];
    if n > Budget::ITEMS {
        blocks.push(Block::Notice(text!(
            "This list is shortened to the first {shown} of {n} clauses.",
            "Cette liste est abrégée aux {shown} premières des {n} clauses.",
            shown = Budget::ITEMS,
            n,
        )));
    }
    blocks
}

fn forced(literal: Lit, position: usize, clause: &[Lit], names: &Names) -> Text {
    let (number, value) = (number(position), math::assignment(literal, names));
    if clause.iter().all(|&other| other == literal) {
        return text!(
            "Clause {number} is a unit clause: {value}.",
            "La clause {number} est unitaire : {value}.",
            number,
            value,
        );
    }
    text!(
        "In clause {number}, {clause}, only {literal} is not false: {value}.",
        "Dans la clause {number}, {clause}, seul {literal} n'est pas faux : {value}.",
        number,
        clause = math::clause(clause, names),
        literal = math::literal(literal, names),
        value,
    )
}

fn conflict(position: usize, clause: &[Lit], names: &Names) -> Text {
    let number = number(position);
    if clause.is_empty() {
        return text!(
            "Clause {number} is empty, and so always false.",
            "La clause {number} est vide, donc toujours fausse.",
            number,
        );
    }
    text!(
        "Conflict: clause {number}, {clause}, is false.",
        "Conflit : la clause {number}, {clause}, est fausse.",
        number,
        clause = math::clause(clause, names),
    )
}

/// Why the literals that a method has made true give a model.
fn why_a_model(assigned: &[Lit], names: &Names) -> Block {
    let mut values = assigned.to_vec();
    values.sort_unstable();
    let mut sentences = if values.is_empty() {
        text!(
            "No clause needs any variable to have a value.",
            "Aucune clause n'impose de valeur à une variable."
        )
    } else {
        text!(
            "Under {values}, every clause has a true literal.",
            "Pour {values}, chaque clause contient un littéral vrai.",
            values = math::valuation(values.iter().copied(), names),
        )
    };
    let n = names.len() - values.len();
    if n > 0 {
        let open = names
            .variables()
            .filter(|&var| values.binary_search_by_key(&var, |literal| literal.var()).is_err());
        sentences = sentences.then(text!(
            "The {n|value|values} of {open} {n|does|do} not matter, and the model takes 0.",
            "{n|La valeur|Les valeurs} de {open} {n|est indifférente|sont indifférentes} : le modèle prend 0.",
            open = Text::list(open.map(|var| math::variable(var, names))),
            n,
        ));
    }
    Block::Paragraph(sentences)
}
