//! Finding the clauses that define a variable as a function of others.
//!
//! With such a gate, elimination only has to resolve gate clauses with the other clauses: two gate
//! clauses give a tautology, and the resolvents of two others follow from those that are kept.
//!
//! A search reads only the variable's own clauses. See Eén and Biere, 2005.

use super::neighbourhood::Side;
use crate::support::literal::{Lit, LitMap};

/// Gates of equal-length clauses are found by comparing pairs, so crowded variables are skipped.
pub(super) const PAIRWISE_LIMIT: usize = 64;
pub(super) const XOR_ARITY_LIMIT: usize = 5;

/// A clause of a gate: its side, and its index there.
type Member = (usize, usize);

/// Flags the clauses of one gate for the pivot of `sides`, if there is any. `marks` is clean scratch.
pub(super) fn find_gate(sides: &mut [Side; 2], marks: &mut LitMap<bool>) -> bool {
    let [positive, negative] = sides;
    find_and(positive, negative, marks)
        || find_and(negative, positive, marks)
        || positive.len().max(negative.len()) <= PAIRWISE_LIMIT
            && (find_if_then_else(sides)
                || xor_members(sides).map(|members| put_in_gate(sides, &members)).is_some())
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

fn find_if_then_else(sides: &mut [Side; 2]) -> bool {
    let mut found = None;
    for_each_if_then_else(sides, |_, members| found.replace(members).is_some());
    found.map(|members| put_in_gate(sides, &members)).is_some()
}

/// `p = if c then t else e` is `p ∨ ¬c ∨ ¬t`, `p ∨ c ∨ ¬e`, and the same with `p`, `t` and `e`
/// negated. Shows `goes_on` the three inputs and the clauses of each such gate.
pub(super) fn for_each_if_then_else(
    [positive, negative]: &[Side; 2],
    mut goes_on: impl FnMut([Lit; 3], [Member; 4]) -> bool,
) {
    // Each way to read a ternary clause as a selector and a value that has its mirror clause.
    let mut halves: Vec<([Lit; 2], usize, usize)> = Vec::new();
    for index in 0..positive.len() {
        let [first, second] = *positive.rest(index) else { continue };
        for [selector, value] in [[first, second], [second, first]] {
            let Some(mirror) = negative.find(&[selector, !value]) else { continue };
            for &([_, otherwise], other, other_mirror) in halves.iter().filter(|half| half.0[0] == !selector)
            {
                let members = [(0, index), (0, other), (1, mirror), (1, other_mirror)];
                if !goes_on([!selector, !value, !otherwise], members) {
                    return;
                }
            }
            halves.push(([selector, value], index, mirror));
        }
    }
}

/// A parity constraint is one clause with every way of flipping an even number of its signs. Two
/// inputs are a case of if-then-else. The first member is on the positive side.
pub(super) fn xor_members(sides: &[Side; 2]) -> Option<Vec<Member>> {
    let mut flipped = [Lit::default(); XOR_ARITY_LIMIT];
    let is_feasible = |inputs: &&[Lit]| {
        (3..=XOR_ARITY_LIMIT).contains(&inputs.len())
            && sides.iter().all(|side| side.len() >= 1 << (inputs.len() - 1))
    };
    sides[0].rests().filter(is_feasible).find_map(|inputs| {
        let members = (0..1_u32 << inputs.len()).map(|flips| {
            for (bit, &input) in inputs.iter().enumerate() {
                flipped[bit] = if flips >> bit & 1 == 1 { !input } else { input };
            }
            let side = flips.count_ones() as usize % 2;
            Some((side, sides[side].find(&flipped[..inputs.len()])?))
        });
        members.collect()
    })
}

fn put_in_gate(sides: &mut [Side; 2], members: &[Member]) {
    members.iter().for_each(|&(side, index)| sides[side].put_in_gate(index));
}
