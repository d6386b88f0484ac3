//! One truth table with a column for each of several formulas.

use verdict_logic::{Formula, Id, Node, TruthTable, truth_table};

use super::columns::Columns;
use super::{TableView, listing, streamed};
use crate::{Block, Text, math, text};

/// How many rows make each operand true, given the table of a chain of `count` formulas.
pub fn true_rows_of_each(table: TruthTable<'_>, count: usize) -> Vec<u64> {
    let whole = table.formula();
    let tally = |id| {
        let alone = Formula::new(whole.arena(), id, whole.names());
        truth_table(&alone, whole.names().len()).expect("it has had a table already").tally().true_rows
    };
    whole.arena().unchain(whole.root(), count).into_iter().map(tally).collect()
}

/// The table of each operand, given that of a chain of `count` formulas.
pub fn side_by_side(table: TruthTable<'_>, count: usize, view: TableView) -> Vec<Block> {
    let (whole, arena) = (table.formula(), table.formula().arena());
    let results = arena.unchain(whole.root(), count);
    let is_step =
        |id: &Id| !matches!(arena.node(*id), Node::Constant(_) | Node::Variable(_)) && !results.contains(id);
    let parts = results.iter().filter(|_| view.steps).flat_map(|&result| arena.subformulas(result));
    let mut sorted: Vec<Id> = parts.filter(is_step).chain(results.iter().copied()).collect();
    sorted.sort_unstable();
    sorted.dedup();
    let columns =
        if view.bare { Columns::in_full(whole, &sorted) } else { Columns::abridged(whole, &sorted) };
    let ids: Vec<Id> = sorted.iter().copied().filter(is_step).chain(results.iter().copied()).collect();
    let heading = |id: &Id| columns.headings[sorted.binary_search(id).expect("it is among them")].clone();
    let mut blocks = Vec::from_iter(view.working.then(|| Block::Paragraph(listing(table, count > 1))));
    blocks.extend(columns.definitions.iter().cloned().map(Block::Display));
    blocks.push(streamed(table, ids.iter().map(heading).collect(), ids, count));
    blocks
}

/// What such a table shows of each formula, and whether all their columns are the same.
pub fn comparison(table: TruthTable<'_>, count: usize) -> Vec<Block> {
    let (whole, counts) = (table.formula(), true_rows_of_each(table, count));
    let results = whole.arena().unchain(whole.root(), count);
    let lines = results.iter().zip(&counts).map(|(&id, &n)| -> Text {
        text!(
            "{formula} is true in {n} {n|row|rows} out of {rows}.",
            "{formula} est vraie sur {n} {n|ligne|lignes} parmi {rows}.",
            formula = math::formula(whole.arena(), id, whole.names()),
            rows = table.row_count(),
            n,
        )
    });
    // The chain is their conjunction, which has as many models as each only if all have the same.
    let common = table.tally().true_rows;
    let verdict = match counts.iter().all(|&each| each == common) {
        true => text!(
            "Their columns are the same: they are equivalent.",
            "Leurs colonnes sont identiques : elles sont équivalentes."
        ),
        false => text!(
            "Their columns differ: they are not equivalent.",
            "Leurs colonnes diffèrent : elles ne sont pas équivalentes."
        ),
    };
    [Block::List(lines.collect())]
        .into_iter()
        .chain((count > 1).then_some(Block::Paragraph(verdict)))
        .collect()
}
