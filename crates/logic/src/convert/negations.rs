//! Pushes negations down to the variables, in a formula of "not", "and" and "or" with no constant.
//!
//! Rounds take turns: one removes the double negations in sight, and the next takes each other negation
//! down one level by De Morgan's laws. The round in which each negation moves is found first. The
//! formula after any round, the last included, then takes one pass.

use std::borrow::Cow;

use super::{Rule, Step};
use crate::{Arena, Connective, Formula, Node};

/// The rule of even rounds and of odd ones. Rounds are counted from 1.
const RULES: [Rule; 2] = [Rule::DeMorgan, Rule::DoubleNegation];

pub(super) fn push_down<'a>(
    formula: Cow<'a, Formula>,
    observe: &mut dyn FnMut(Step<'_>),
) -> Cow<'a, Formula> {
    let moves = rounds(&formula);
    let mut rounds: Vec<usize> = moves.iter().copied().flatten().collect();
    rounds.sort_unstable();
    rounds.dedup();
    for &round in &rounds {
        observe(Step { rule: RULES[round % 2], formula: &|| after(&formula, &moves, round) });
    }
    match rounds.last() {
        Some(&last) => Cow::Owned(after(&formula, &moves, last)),
        None => formula,
    }
}

/// For each subformula, the round in which a negation that stands before it goes into it, if any does.
fn rounds(formula: &Formula) -> Vec<Option<usize>> {
    let arena = formula.arena();
    // The last round after which a subformula comes in sight, as it is and negated.
    let mut in_sight = vec![[None, None]; arena.ids().len()];
    in_sight[formula.root().index()][0] = Some(0);
    let mut moves = vec![None; arena.ids().len()];
    for id in arena.ids().rev().filter(|&id| !matches!(arena.node(id), Node::Variable(_))) {
        let is_negation = usize::from(matches!(arena.node(id), Node::Not(_)));
        let [plain, negated] = in_sight[id.index()];
        moves[id.index()] = negated.map(|round| round + 1 + usize::from(round % 2 == is_negation));
        for operand in arena.operands(id) {
            for (sign, round) in [(is_negation, plain), (1 - is_negation, moves[id.index()])] {
                in_sight[operand.index()][sign] = in_sight[operand.index()][sign].max(round);
            }
        }
    }
    moves
}

fn after(formula: &Formula, moves: &[Option<usize>], round: usize) -> Formula {
    let (source, mut arena) = (formula.arena(), Arena::default());
    // What each subformula has become, and what its negation has.
    let mut images: Vec<[_; 2]> = Vec::with_capacity(moves.len());
    for id in source.ids() {
        let has_moved = moves[id.index()].is_some_and(|moved| moved <= round);
        let (plain, negated) = match source.node(id) {
            Node::Not(operand) => {
                let [plain, negated] = images[operand.index()];
                (negated, has_moved.then_some(plain))
            }
            Node::Binary(connective, left, right) => {
                let (left, right) = (images[left.index()], images[right.index()]);
                let dual = if connective == Connective::And { Connective::Or } else { Connective::And };
                let plain = arena.binary(connective, left[0], right[0]);
                (plain, has_moved.then(|| arena.binary(dual, left[1], right[1])))
            }
            leaf => (arena.add(leaf), None),
        };
        images.push([plain, negated.unwrap_or_else(|| arena.not(plain))]);
    }
    Formula::new(&arena, images[formula.root().index()][0], formula.names())
}
