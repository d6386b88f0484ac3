//! The part of a valuation that matters: literals that give a formula its value whatever the others are.
//!
//! From the root down, each subformula keeps only the operands that it needs for its value in three-valued
//! logic. That takes linear time. A variable may still be kept in one place where another that is kept would
//! do, so each is then tried without, for as long as a budget lasts.

use verdict_cnf::{Lit, Var};

use crate::{Formula, Id, Node, evaluate_partial, evaluate_with};

/// The subformulas that the tries may evaluate in all, which takes about a tenth of a second.
const EVALUATION_BUDGET: usize = 20_000_000;

/// True literals, in order of variable, under which the formula has the value that it has under all of them.
pub fn implicant(formula: &Formula, value_of: impl Fn(Var) -> bool) -> Vec<Lit> {
    let mut is_kept = justify(formula, &value_of);
    let kept: Vec<Var> = formula.names().variables().filter(|var| is_kept[var.index()]).collect();
    for var in kept.iter().rev().take(EVALUATION_BUDGET / formula.arena().ids().len()) {
        is_kept[var.index()] = false;
        let value = evaluate_partial(formula, |var| is_kept[var.index()].then(|| value_of(var)), |_| ());
        is_kept[var.index()] = value.is_none();
    }
    kept.into_iter().filter(|var| is_kept[var.index()]).map(|var| var.lit(value_of(var))).collect()
}

/// Marks enough variables for the root's value.
fn justify(formula: &Formula, value_of: impl Fn(Var) -> bool) -> Vec<bool> {
    let (arena, mut values) = (formula.arena(), Vec::new());
    evaluate_with(formula, value_of, |step| values.push(step.values[step.id.index()]));
    let value = |id: Id| values[id.index()];
    let (mut is_needed, mut is_kept) = (vec![false; values.len()], vec![false; formula.names().len()]);
    is_needed[formula.root().index()] = true;
    for id in arena.ids().rev() {
        if !is_needed[id.index()] {
            continue;
        }
        match arena.node(id) {
            Node::Constant(_) => {}
            Node::Variable(var) => is_kept[var.index()] = true,
            Node::Not(operand) => is_needed[operand.index()] = true,
            Node::Binary(connective, left, right) => {
                let left_decides = connective.apply_partial(value(left), None).is_some();
                let right_decides = connective.apply_partial(None, value(right)).is_some();
                let skips_left = right_decides && (!left_decides || is_needed[right.index()]);
                is_needed[left.index()] |= !skips_left;
                is_needed[right.index()] |= skips_left || !left_decides;
            }
            Node::Count(bound, threshold, _) => {
                let is_true = |operand: Id| usize::from(value(operand) == Some(true));
                let (mut true_count, mut unknown_count) = (arena.operands(id).map(is_true).sum::<usize>(), 0);
                for operand in arena.operands(id).rev() {
                    if bound
                        .admits_partial(true_count - is_true(operand), unknown_count + 1, threshold)
                        .is_some()
                    {
                        (true_count, unknown_count) = (true_count - is_true(operand), unknown_count + 1);
                    } else {
                        is_needed[operand.index()] = true;
                    }
                }
            }
            Node::Sum(..) => {
                let linear = arena.linear(id);
                let [mut least, mut most] = linear.extremes(value);
                for (weight, operand) in linear.terms().rev() {
                    let change = if value(operand) == Some(true) { -weight } else { weight };
                    let wider = [least + change.min(0), most + change.max(0)];
                    if linear.admits(wider).is_some() {
                        [least, most] = wider;
                    } else {
                        is_needed[operand.index()] = true;
                    }
                }
            }
        }
    }
    is_kept
}
