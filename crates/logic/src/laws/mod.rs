//! The named laws of Boolean algebra: simplifying by them, and naming those that lead from one formula to another.
//!
//! Laws apply up to the order and the grouping of chains. A formula keeps the order that it was written in, and is
//! compared through its *key*, in which every chain is flat and sorted. The work recurses on formulas of at most
//! [`LAW_LIMIT`] symbols, and its searches are bounded by a count of the subformulas that they build.

mod algebra;
mod chains;
mod connectives;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use self::algebra::Algebra;
use crate::{Arena, Formula, Id, Names};

/// The most symbols, not counting brackets, of a formula that laws are applied to.
pub const LAW_LIMIT: u64 = 300;
/// The most laws that are looked for in one step of a calculation.
const LAWS_PER_STEP: usize = 4;
/// The same for the laws that lead to a negation normal form, which people apply everywhere at once.
const UNFOLDINGS_PER_STEP: usize = 16;
/// The formulas from which one search for a smaller formula goes on.
const EXPANSIONS: usize = 60;

/// A law. Each also stands for its dual, in which "and" and "or" change places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Law {
    /// `¬¬A ≡ A`.
    DoubleNegation,
    /// `¬⊤ ≡ ⊥`, and a constant beside an arrow or the like.
    Constant,
    /// `A ∧ ⊤ ≡ A`.
    Identity,
    /// `A ∧ ⊥ ≡ ⊥`.
    Domination,
    /// `A ∧ A ≡ A`.
    Idempotence,
    /// `A ∧ ¬A ≡ ⊥`.
    Complement,
    /// `A → A ≡ ⊤`, and likewise for `↔` and `⊕`.
    Reflexivity,
    /// `A ∨ (A ∧ B) ≡ A`.
    Absorption,
    /// `A ∨ (¬A ∧ B) ≡ A ∨ B`.
    Redundancy,
    /// `(A ∧ B) ∨ (A ∧ ¬B) ≡ A`.
    Adjacency,
    /// `(A ∧ B) ∨ (¬A ∧ C) ∨ (B ∧ C) ≡ (A ∧ B) ∨ (¬A ∧ C)`.
    Consensus,
    /// `¬(A ∧ B) ≡ ¬A ∨ ¬B`.
    DeMorgan,
    /// `A ∧ (B ∨ C) ≡ (A ∧ B) ∨ (A ∧ C)`.
    Distribution,
    /// The same from right to left.
    Factoring,
    /// `A → B ≡ ¬A ∨ B`.
    Implication,
    /// `¬(A → B) ≡ A ∧ ¬B`.
    NegatedImplication,
    /// `A → B ≡ ¬B → ¬A`.
    Contraposition,
    /// `(A ∧ B) → C ≡ A → (B → C)`.
    Exportation,
    /// `A ↔ B ≡ (A → B) ∧ (B → A)`, or by cases.
    Equivalence,
    /// `A ⊕ B ≡ ¬(A ↔ B)`, or by cases.
    ExclusiveOr,
    /// `A ↑ B ≡ ¬(A ∧ B)`.
    Sheffer,
}

/// A formula is above [`LAW_LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formula has over {LAW_LIMIT} symbols, which is the limit for applying laws")]
pub struct TooLongForLaws;

/// The steps of a simplification: each law, and the formula that it gives. There are none if no smaller formula
/// is found.
///
/// Laws that shorten are applied for as long as one does. The others, such as De Morgan's, are applied only on the
/// way to a formula with fewer variables, or else fewer symbols. The result need not be the smallest there is.
pub fn simplify_by_laws(formula: &Formula) -> Result<Vec<(Law, Formula)>, TooLongForLaws> {
    if formula.size() > LAW_LIMIT {
        return Err(TooLongForLaws);
    }
    let (mut algebra, mut steps) = (Algebra::new(formula.arena().clone()), Vec::new());
    let mut current = algebra.reduced(formula.root(), &mut steps);
    while let Some(more) = way_to_smaller(&mut algebra, current) {
        current = more.last().expect("a way has a step").1;
        steps.extend(more);
    }
    Ok(steps.into_iter().map(|(law, id)| (law, Formula::new(&algebra.arena, id, formula.names()))).collect())
}

/// Best first, where a move is any law and then all those that shorten.
fn way_to_smaller(algebra: &mut Algebra, start: Id) -> Option<Vec<(Law, Id)>> {
    let (goal, mut seen) = (algebra.size(start), FxHashSet::from_iter([algebra.key(start)]));
    let mut ways = vec![Vec::new()];
    let mut queue = BinaryHeap::from([Reverse((goal.nearness(), 0, start))]);
    for _ in 0..EXPANSIONS {
        let Reverse((_, way, formula)) = queue.pop().filter(|_| !algebra.is_spent())?;
        let mut best = None;
        for &(law, next) in algebra.rewritings(formula).iter() {
            if algebra.is_spent() || algebra.size(next).symbols > LAW_LIMIT as u32 {
                continue;
            }
            let mut steps = [&ways[way][..], &[(law, next)]].concat();
            let end = algebra.reduced(next, &mut steps);
            // A further step must pay for itself with a variable, or the derivation would wander.
            let (size, price) = (algebra.size(end), algebra.size(end).variables as usize + steps.len());
            if seen.insert(algebra.key(end)) {
                queue.push(Reverse((size.nearness(), ways.len(), end)));
                best = best.into_iter().chain((size < goal).then_some((price, size, ways.len()))).min();
                ways.push(steps);
            }
        }
        if let Some((.., way)) = best {
            return Some(ways.swap_remove(way));
        }
    }
    None
}

/// The laws that lead from one formula to the other, in order and once each, if a few applications do. There are
/// none if the two differ only in order and grouping.
pub fn laws_between(from: &Formula, to: &Formula) -> Option<Vec<Law>> {
    if from.size().max(to.size()) > LAW_LIMIT {
        return None;
    }
    use Law::{DeMorgan, DoubleNegation, Equivalence, Implication};
    let unfolds = |law| matches!(law, DeMorgan | DoubleNegation | Equivalence | Implication);
    meet(from, to, LAWS_PER_STEP, |_| true).or_else(|| meet(from, to, UNFOLDINGS_PER_STEP, unfolds))
}

/// Searches breadth first from both ends in turn, by the laws that are allowed.
fn meet(from: &Formula, to: &Formula, rounds: usize, is_allowed: impl Fn(Law) -> bool) -> Option<Vec<Law>> {
    let (mut arena, mut names) = (Arena::default(), Names::default());
    let mut frontiers = [from, to].map(|formula| vec![formula.copy_into(&mut arena, &mut names)]);
    let mut algebra = Algebra::new(arena);
    // From each end, the laws that lead to each key.
    let mut ways = [0, 1].map(|end| FxHashMap::from_iter([(algebra.key(frontiers[end][0]), Vec::new())]));
    let mut meetings: Vec<Id> = ways[0].keys().copied().filter(|key| ways[1].contains_key(key)).collect();
    for end in (0..rounds).map(|round| round % 2) {
        // The second end gets its first turn in any case, since it may be a single law away.
        if meetings.iter().any(|key| end == 0 || ways[0][key].len() + ways[1][key].len() < 2) {
            break;
        }
        for formula in std::mem::take(&mut frontiers[end]) {
            let way = ways[end][&algebra.key(formula)].clone();
            // Of two ways, the one with the more basic laws is found first.
            let mut rewritings = algebra.rewritings(formula).to_vec();
            rewritings.retain(|&(law, _)| is_allowed(law));
            rewritings.sort_by_key(|&(law, _)| law);
            for (law, next) in rewritings {
                let key = algebra.key(next);
                if let Entry::Vacant(entry) = ways[end].entry(key) {
                    entry.insert([&way[..], &[law]].concat());
                    meetings.extend(ways[1 - end].contains_key(&key).then_some(key));
                    frontiers[end].push(next);
                }
            }
        }
    }
    let laws = |key: &Id| {
        let backwards = ways[1][key].iter().rev().map(|&law| match law {
            Law::Distribution => Law::Factoring,
            Law::Factoring => Law::Distribution,
            law => law,
        });
        let (all, mut seen) = (ways[0][key].iter().copied().chain(backwards), FxHashSet::default());
        (all.clone().count(), all.filter(|&law| seen.insert(law)).collect::<Vec<_>>())
    };
    meetings
        .iter()
        .map(laws)
        .min_by_key(|(count, laws)| (*count, laws.len(), laws.iter().max().copied()))
        .map(|(_, laws)| laws)
}
