//! The order of the variables, and the sign of each, under which assignments are compared.
//!
//! Any order is sound, but the swaps of a family only work together under one that follows the
//! family: a matrix row by row, the edges of a graph by their ends. So each variable is labelled
//! with the things that it speaks of, and sorted by them. Orbits with many short clauses come first.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::families::Family;
use super::formula::Formula;
use super::permutation::Orbits;
use crate::support::literal::{self, Lit, Var, VarMap};

/// The most things of one family that a label names.
const ARITY: u32 = 4;

/// One literal of each variable, the most significant first.
pub(super) fn order(
    formula: &Formula,
    families: &[Family],
    of_families: &Orbits,
    of_all: &Orbits,
) -> Vec<Lit> {
    let mut labels = VarMap::filled(formula.variable_count(), Vec::new());
    families.iter().for_each(|family| label(family, &mut labels));
    let weight = |literal| {
        formula.clauses_with(literal).map(|clause| 1_u64 << 16 >> clause.len().min(16)).sum::<u64>()
    };
    let mut keyed: Vec<_> = literal::variables(formula.variable_count())
        .map(|var| {
            // The sign that propagates more is the one that is rarely true, and so says more.
            let [first, second] =
                var.both_literals().map(|literal| (weight(!literal), of_families.root(literal), literal));
            let (_, orbit, literal) = first.max(second);
            (Reverse(first.0 + second.0), of_all.root(literal), orbit, &labels[var], literal)
        })
        .collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(.., literal)| literal).collect()
}

/// Adds to the label of each variable the things of this family that it speaks of.
fn label(family: &Family, labels: &mut VarMap<Vec<u32>>) {
    let mut moves: Vec<(Var, u32, Var)> = (family.iter().zip(0..))
        .flat_map(|(swap, index)| {
            swap.pairs().map(move |(literal, image)| (literal.var(), index, image.var()))
        })
        .collect();
    moves.sort_unstable();
    let by_variable = moves.chunk_by(|first, second| first.0 == second.0);
    // A variable that no swap after the k-th moves speaks of the first k things: its orbit starts there.
    let mut starts: Vec<(u32, Var)> =
        by_variable.clone().map(|own| (own[own.len() - 1].1, own[0].0)).collect();
    starts.sort_unstable();
    let mut unlabelled: FxHashMap<Var, _> = by_variable.map(|own| (own[0].0, own)).collect();
    for (last_swap, start) in starts {
        let mut queue = VecDeque::from([(start, (0..ARITY.min(last_swap + 1)).collect::<Vec<u32>>())]);
        while let Some((var, things)) = queue.pop_front() {
            let Some(own) = unlabelled.remove(&var) else { continue };
            for &(_, index, image) in own {
                let swapped = |&thing: &u32| {
                    if thing == index || thing == index + 1 { 2 * index + 1 - thing } else { thing }
                };
                queue.push_back((image, things.iter().map(swapped).collect()));
            }
            labels[var].extend(things);
        }
    }
}
