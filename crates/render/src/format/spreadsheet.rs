//! CSV: one table, the same in every language, with ASCII signs and no cell that would be evaluated.

use std::io::{self, Write};

use verdict_logic::syntax::Notation;

use super::{Output, rows};
use crate::document::Rows;
use crate::{Block, Language, Table, Text};

/// Writes the truth table if there is one, and otherwise the first block that has rows.
pub fn write(blocks: &[Block], output: &mut Output) -> io::Result<()> {
    let is_truth_table = |block: &&Block| matches!(block, Block::Table(table) if table.is_streamed());
    match blocks.iter().find(is_truth_table).or_else(|| blocks.iter().find(|block| has_rows(block))) {
        Some(Block::Table(content)) => table(content, output),
        Some(Block::Derivation(derivation)) => table(&derivation.to_table(), output),
        Some(Block::Figure(figure)) => write(&figure.describe(), output),
        Some(Block::Graph(graph)) => {
            let ends = |from: usize, to: usize| [from, to].map(|end| cell(&graph.vertices[end].label));
            let edges = graph.edges.iter().map(|edge| ends(edge.from, edge.to));
            records([["from", "to"].map(String::from)].into_iter().chain(edges), output)
        }
        _ => Ok(()),
    }
}

pub fn has_rows(block: &Block) -> bool {
    match block {
        Block::Figure(figure) => figure.describe().iter().any(has_rows),
        _ => matches!(block, Block::Table(_) | Block::Derivation(_) | Block::Graph(_)),
    }
}

fn table(table: &Table, output: &mut Output) -> io::Result<()> {
    records([&table.header].into_iter().chain(table.texts()).map(|row| row.iter().map(cell)), output)?;
    let Rows::Values(values) = &table.rows else { return Ok(()) };
    rows::write(values, vec![rows::DIGIT; table.header.len()].join(",") + "\n", output)
}

fn records(records: impl Iterator<Item: IntoIterator<Item = String>>, output: &mut Output) -> io::Result<()> {
    // The writer wraps errors, which would hide a closed pipe from the caller, so it writes to memory.
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        writer.write_record(record)?;
    }
    writer.flush()?;
    output.write_all(writer.get_ref())
}

/// Puts an apostrophe before what would start a formula. That can also be after a semicolon, at which
/// spreadsheets split lines in French and in many other languages.
fn cell(text: &Text) -> String {
    let plain = text.plain_in(Language::English, Notation::Ascii);
    let parts = plain.split(';').map(|part| {
        let start = part.trim_start_matches([' ', '"']);
        let is_formula = start.starts_with(['=', '+', '-', '@']) && part.parse::<i64>().is_err();
        if is_formula { format!("'{part}") } else { part.to_owned() }
    });
    parts.collect::<Vec<_>>().join(";")
}
