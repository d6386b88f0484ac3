//! Finding the clauses that define a variable as a function of others.
//!
//! With such a gate, elimination only has to resolve gate clauses with the other clauses: two gate
//! clauses give a tautology, and the resolvents of two others follow from those that are kept.

use super::neighbourhood::Side;
use crate::literal::{Lit, LitMap};

/// Gates of equal-length clauses are found by comparing pairs, so crowded variables are skipped.
const PAIRWISE_LIMIT: usize = 64;
const XOR_ARITY_LIMIT: usize = 5;

/// Flags the clauses of one gate for the pivot of `sides`, if there is any. `marks` is clean scratch.
pub(super) fn find_gate(sides: &mut [Side; 2], marks: &mut LitMap<bool>) -> bool {
    let [positive, negative] = sides;
    find_and(positive, negative, marks)
        || find_and(negative, positive, marks)
        || positive.len().max(negative.len()) <= PAIRWISE_LIMIT
            && (find_if_then_else(positive, negative) || find_xor(sides))
}

/// `p = a ∧ b ∧ …` is one clause `p ∨ ¬a ∨ ¬b ∨ …` and a binary `¬p ∨ a` for each input. With one
/// input it is an equivalence.
fn find_and(with_base: &mut Side, with_binaries: &mut Side, marks: &mut LitMap<bool>) -> bool {
    let mark_inputs = |marks: &mut LitMap<bool>, marked| {
        with_binaries.rests().filter(|rest| rest.len() == 1).for_each(|rest| marks[rest[0]] = marked);
    };
    mark_inputs(marks, true);
    let is_base = |&index: &usize| with_base.rest(index).iter().all(|&literal| marks[!literal]);
    let base = (0..with_base.len()).filter(is_base).min_by_key(|&index| with_base.rest(index).len());
    mark_inputs(marks, false);
    let Some(base) = base else { return false };
    marks.set_all(with_base.rest(base), true);
    for index in 0..with_binaries.len() {
        if let [input] = *with_binaries.rest(index)
            && std::mem::take(&mut marks[!input])
        {
            with_binaries.put_in_gate(index);
        }
    }
    with_base.put_in_gate(base);
    true
}

/// `¬p = if c then t else e` is `p ∨ ¬c ∨ t`, `p ∨ c ∨ e`, and the same with `p`, `t` and `e` negated.
fn find_if_then_else(positive: &mut Side, negative: &mut Side) -> bool {
    // Each way to read a ternary clause as a selector and a value that has its mirror clause.
    let mut halves: Vec<(Lit, usize, usize)> = Vec::new();
    for index in 0..positive.len() {
        let [first, second] = *positive.rest(index) else { continue };
        for (selector, value) in [(first, second), (second, first)] {
            let Some(mirror) = negative.find(&[selector, !value]) else { continue };
            if let Some(&(_, other, other_mirror)) = halves.iter().find(|half| half.0 == !selector) {
                [index, other].into_iter().for_each(|index| positive.put_in_gate(index));
                [mirror, other_mirror].into_iter().for_each(|index| negative.put_in_gate(index));
                return true;
            }
            halves.push((selector, index, mirror));
        }
    }
    false
}

/// A parity constraint is one clause with every way of flipping an even number of its signs. Two
/// inputs are a case of if-then-else.
fn find_xor(sides: &mut [Side; 2]) -> bool {
    let mut members = Vec::new();
    let mut flipped = [Lit::default(); XOR_ARITY_LIMIT];
    for base in 0..sides[0].len() {
        let inputs = sides[0].rest(base);
        if !(3..=XOR_ARITY_LIMIT).contains(&inputs.len())
            || sides.iter().any(|side| side.len() < 1 << (inputs.len() - 1))
        {
            continue;
        }
        members.clear();
        let is_complete = (0..1_u32 << inputs.len()).all(|flips| {
            for (bit, &input) in inputs.iter().enumerate() {
                flipped[bit] = if flips >> bit & 1 == 1 { !input } else { input };
            }
            let side = flips.count_ones() as usize % 2;
            sides[side].find(&flipped[..inputs.len()]).map(|index| members.push((side, index))).is_some()
        });
        if is_complete {
            members.into_iter().for_each(|(side, index)| sides[side].put_in_gate(index));
            return true;
        }
    }
    false
}
