//! Finds clauses that leave a variable at most one value, whatever the other variables are.
//!
//! That is so exactly when those clauses, less the variable, have no model. The result is a small such
//! set. "And" gates of any width are recognised by their shape, and any function of a few variables by
//! its truth table.

use rustc_hash::FxHashMap;
use verdict_cnf::{Lit, Var};

/// The columns of a truth table that fits a word.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];
/// How many clauses each get a try at picking the first variables of the table.
const SEEDS: usize = 12;

/// The positions of some of these clauses that have no model together.
pub(super) fn contradictory(rests: &[&[Lit]]) -> Option<Vec<usize>> {
    by_shape(rests).or_else(|| {
        let mut short: Vec<usize> =
            (0..rests.len()).filter(|&rest| rests[rest].len() <= COLUMNS.len()).collect();
        short.sort_by_key(|&rest| rests[rest].len());
        short.iter().rev().take(SEEDS).find_map(|&seed| by_table(rests, seed, &short))
    })
}

fn by_shape(rests: &[&[Lit]]) -> Option<Vec<usize>> {
    let units: FxHashMap<Lit, usize> = rests
        .iter()
        .enumerate()
        .filter(|(_, rest)| rest.len() == 1)
        .map(|(index, rest)| (rest[0], index))
        .collect();
    let refuted = |(index, rest): (usize, &&[Lit])| {
        rest.iter()
            .map(|&literal| units.get(&!literal).copied())
            .chain([Some(index)])
            .collect::<Option<Vec<_>>>()
    };
    rests.iter().enumerate().filter_map(refuted).min_by_key(Vec::len)
}

fn by_table(rests: &[&[Lit]], seed: usize, short: &[usize]) -> Option<Vec<usize>> {
    let mut variables: Vec<Var> = Vec::new();
    let mut tables: Vec<(usize, u64)> = Vec::new();
    for &rest in std::iter::once(&seed).chain(short.iter().filter(|&&rest| rest != seed)) {
        let known = variables.len();
        let mut table = 0;
        for literal in rests[rest] {
            let column = variables.iter().position(|&var| var == literal.var()).unwrap_or_else(|| {
                variables.push(literal.var());
                variables.len() - 1
            });
            table |= COLUMNS.get(column).map_or(0, |&rows| if literal.is_positive() { rows } else { !rows });
        }
        if variables.len() > COLUMNS.len() {
            variables.truncate(known);
        } else {
            tables.push((rest, table));
        }
    }
    let models = |tables: &[(usize, u64)]| tables.iter().fold(u64::MAX, |rows, &(_, table)| rows & table);
    if models(&tables) != 0 {
        return None;
    }
    for position in (0..tables.len()).rev() {
        if models(&tables[..position]) & models(&tables[position + 1..]) == 0 {
            tables.remove(position);
        }
    }
    Some(tables.into_iter().map(|(rest, _)| rest).collect())
}
