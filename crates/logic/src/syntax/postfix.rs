//! Formulas in postfix order, as the parser writes them down.
//!
//! The arena is built only when all the names are known and sorted. Postfix order is then the canonical
//! order, so each subformula is added once and nothing is copied.

use verdict_cnf::Var;

use crate::{Arena, Bound, Connective, Formula, Names, Node};

/// An operation on a stack of formulas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    Constant(bool),
    Variable(Var),
    Not,
    Binary(Connective),
    ImpliedBy,
    Count { bound: Bound, threshold: u32, operands: u32 },
}

/// The formula that the items leave on the stack.
pub(super) fn build(items: &[Item], names: &Names) -> Formula {
    const WELL_FORMED: &str = "the parser writes operands before their connective";
    let (sorted, renumbered) = names.sorted_with_images();
    let (mut arena, mut stack) = (Arena::over(names.len()), Vec::new());
    for &item in items {
        let mut pop = || stack.pop().expect(WELL_FORMED);
        let id = match item {
            Item::Constant(value) => arena.constant(value),
            Item::Variable(var) => arena.add(Node::Variable(renumbered[var.index()])),
            Item::Not => arena.not(pop()),
            Item::Binary(connective) => {
                let right = pop();
                arena.binary(connective, pop(), right)
            }
            Item::ImpliedBy => arena.binary(Connective::Implies, pop(), pop()),
            Item::Count { bound, threshold, operands } => {
                arena.count(bound, threshold, stack.drain(stack.len() - operands as usize..).as_slice())
            }
        };
        stack.push(id);
    }
    let root = stack.pop().expect(WELL_FORMED);
    // A reversed implication has its operands in the other order.
    match items.contains(&Item::ImpliedBy) {
        true => Formula::new(&arena, root, &sorted),
        false => Formula::from_canonical(arena, root, sorted),
    }
}
