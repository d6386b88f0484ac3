//! A verdict with its model or counterexample, for people.

use verdict_cnf::Lit;
use verdict_logic::Names;
use verdict_logic::syntax::{Notation, print_name};
use verdict_render::{Block, Budget, Table, Text, math, text};

use crate::Format;

/// The working, the verdict, and the valuation that makes these literals true. CSV has that alone.
pub fn conclude(
    working: Vec<Block>,
    verdict: Text,
    literals: &[Lit],
    names: &Names,
    format: Format,
) -> Vec<Block> {
    let mut blocks = if format == Format::Csv { Vec::new() } else { working };
    if !blocks.is_empty() {
        blocks.push(Block::Heading(text!("Answer", "Réponse")));
    }
    blocks.push(Block::Paragraph(verdict));
    if format != Format::Csv
        && literals.iter().filter(|literal| !literal.is_positive()).count() > Budget::ITEMS
    {
        blocks.extend(true_variables(literals, names));
    } else {
        blocks.push(values(literals, names, format));
    }
    blocks
}

/// The true variables alone. In a puzzle's model these are the solution, which the others would bury.
fn true_variables(literals: &[Lit], names: &Names) -> [Block; 2] {
    let listed = literals.iter().filter(|literal| literal.is_positive());
    let listed: Vec<Text> = listed.map(|&literal| math::assignment(literal, names)).collect();
    let rest = if listed.is_empty() {
        text!("All {n} variables are 0.", "Les {n} variables valent 0.", n = literals.len())
    } else {
        text!("Every other variable is 0.", "Toutes les autres variables valent 0.")
    };
    [Block::List(listed), Block::Paragraph(rest)]
}

/// Every one of the values that make these literals true: a list as text, and otherwise a table.
pub fn values(literals: &[Lit], names: &Names, format: Format) -> Block {
    if format == Format::Text || literals.is_empty() && format != Format::Csv {
        // A model may have millions of values, so they are not also prepared for the other notations.
        let line = |literal: &Lit| {
            let name = print_name(names.name(literal.var()), Notation::Unicode);
            Text::verbatim(&format!("{name} = {}", u8::from(literal.is_positive())))
        };
        return Block::List(literals.iter().map(line).collect());
    }
    let row = |literal: &Lit| {
        vec![
            math::variable(literal.var(), names),
            Text::verbatim(if literal.is_positive() { "1" } else { "0" }),
        ]
    };
    // CSV is read by programs, so its header is the same in every language.
    let header = match format {
        Format::Csv => ["variable", "value"].map(Text::verbatim),
        _ => [text!("Variable", "Variable"), text!("Value", "Valeur")],
    };
    Block::Table(Table::new(header.into(), literals.iter().map(row).collect()))
}

pub fn no_model() -> Text {
    text!("The formula has no model.", "La formule n'a aucun modèle.")
}
