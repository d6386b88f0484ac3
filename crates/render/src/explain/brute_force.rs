//! Brute force: which valuations were tried, why each failed, and why the one that did not is a model.

use verdict_cnf::Model;
use verdict_logic::{Connective, Formula, RowOrder, TooManyVariables, TruthTable, truth_table};

use super::evaluation::evaluation;
use crate::{Block, Table, Text, math, text};

/// The valuations that are listed: all those of six variables.
const MAX_LISTED: u64 = 64;

/// The most conjuncts among which a false one is looked for, since each is a column to compute.
const MAX_CONJUNCTS: usize = 10_000;

/// Runs [`verdict_logic::brute_force`], and lists the valuations that it went through.
///
/// # Errors
/// If the formula has more variables than `limit`.
pub fn brute_force(formula: &Formula, limit: usize) -> Result<(Option<Model>, Vec<Block>), TooManyVariables> {
    let table = truth_table(formula, limit)?.in_order(RowOrder::Counting);
    let model = table.first_model();
    let number = model.as_ref().map(|model| {
        model.literals().map(|literal| u64::from(literal.is_positive()) << literal.var().index()).sum::<u64>()
    });
    let tried = number.map_or(table.row_count(), |number| number + 1);

    let mut blocks = vec![Block::Display(math::whole(formula)), Block::Paragraph(method(table))];
    blocks.push(Block::Table(attempts(table, tried.min(MAX_LISTED))));
    if tried > MAX_LISTED {
        blocks.push(Block::Notice(text!(
            "This explanation is shortened to {limit} valuations: {n} more {n|was|were} tried.",
            "Cette explication est abrégée à {limit} valuations : {n} {n|autre a été essayée|autres ont été \
             essayées}.",
            limit = MAX_LISTED,
            n = tried - MAX_LISTED,
        )));
    }
    blocks.push(Block::Paragraph(match number {
        None => text!(
            "Every valuation has been tried, and each makes the formula false, so it has no model.",
            "Toutes les valuations ont été essayées, et chacune rend la formule fausse : elle n'a donc pas de \
             modèle."
        ),
        Some(number) => text!(
            "Valuation {number} is the first that makes the formula true, so the search stops there.",
            "La valuation {number} est la première à rendre la formule vraie : la recherche s'arrête là.",
            number
        ),
    }));
    if let Some(model) = &model {
        blocks.push(Block::Heading(text!("Why this is a model", "Pourquoi c'est un modèle")));
        blocks.extend(evaluation(formula, |var| Some(model.value(var))).1);
    }
    Ok((model, blocks))
}

fn method(table: TruthTable<'_>) -> Text {
    let names = table.formula().names();
    if names.is_empty() {
        return text!(
            "The formula has no variable, so brute force has only the empty valuation to try.",
            "La formule n'a aucune variable : la recherche exhaustive n'a que la valuation vide à essayer."
        );
    }
    let weights = names.iter().enumerate().map(|(bit, name)| {
        text!("{weight} for {name}", "{weight} pour {name}", weight = 1u64 << bit, name = math::name(name))
    });
    text!(
        "Brute force tries the valuations one by one, until one makes the formula true. They are numbered \
         in binary from 0 to {last}, and tried in that order. A valuation's number adds up the weights of its \
         true variables: {weights}.",
        "La recherche exhaustive essaie les valuations une à une, jusqu'à en trouver une qui rende la formule \
         vraie. On les numérote en binaire de 0 à {last}, et on les essaie dans cet ordre. Le numéro d'une \
         valuation est la somme des poids de ses variables vraies : {weights}.",
        last = table.row_count() - 1,
        weights = Text::list(weights),
    )
}

/// The first few valuations, with the formula's value and, for a conjunction, its first false member.
fn attempts(table: TruthTable<'_>, count: u64) -> Table {
    let formula = table.formula();
    let (arena, names) = (formula.arena(), formula.names());
    let mut conjuncts = arena.members(Connective::And, formula.root());
    if !(2..=MAX_CONJUNCTS).contains(&conjuncts.len()) {
        conjuncts.clear();
    }

    let mut header = vec![text!("Number", "Numéro")];
    header.extend(names.iter().map(math::name).chain([text!("Formula", "Formule")]));
    header.extend((!conjuncts.is_empty()).then(|| text!("First false part", "Premier membre faux")));
    let mut rows = table.rows(&[&[formula.root()], &conjuncts[..]].concat());
    let listed = (0..count).map_while(|number| {
        let (values, parts) = rows.next_row()?.split_at(names.len() + 1);
        let digits = values.iter().map(|&value| Text::verbatim(if value { "1" } else { "0" }));
        let culprit = parts.iter().position(|&holds| !holds);
        let culprit = culprit.map(|position| math::formula(arena, conjuncts[position], names));
        Some([Text::verbatim(&number.to_string())].into_iter().chain(digits).chain(culprit).collect())
    });
    Table::new(header, listed.collect()).divided_before(1).divided_before(1 + names.len())
}
