//! A verdict with its model or counterexample, for people.

use verdict_cnf::Lit;
use verdict_logic::Names;
use verdict_logic::syntax::{Notation, print_name};
use verdict_render::{Block, Table, Text, math, text};

use crate::job::Format;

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
    blocks.extend([Block::Paragraph(verdict), values(literals, names, format)]);
    blocks
}

/// Every one of the values that make these literals true: a list as text, and otherwise a table.
fn values(literals: &[Lit], names: &Names, format: Format) -> Block {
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
