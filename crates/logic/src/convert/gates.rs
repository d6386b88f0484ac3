//! A negation normal form seen as sums and products of sets of clauses.
//!
//! A chain of one connective is one gate however it is bracketed, which keeps long chains linear. A
//! part that is shared stays a gate of its own, so that the gates are no larger than the formula.

use verdict_cnf::Lit;

use crate::{Formula, Id, Node, Shape};

/// How many literals distribution may write for each subformula, and besides, to be done as on paper.
const GROWTH: u64 = 32;
const ALLOWANCE: u64 = 20_000;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Literal(Lit),
    /// The position of an earlier gate.
    Gate(usize),
}

pub(super) struct Gate {
    pub(super) id: Id,
    /// Whether each clause joins one clause of each operand. Otherwise the operands' clauses are pooled.
    pub(super) is_product: bool,
    pub(super) operands: Vec<Operand>,
    /// The number of levels of gates under it that nothing else uses.
    pub(super) height: usize,
}

pub(super) struct Gates<'a> {
    pub(super) nnf: &'a Formula,
    pub(super) shape: Shape,
    /// In the order of their identifiers, so the whole formula is the last.
    pub(super) list: Vec<Gate>,
}

impl<'a> Gates<'a> {
    pub(super) fn new(nnf: &'a Formula, shape: Shape) -> Self {
        let (arena, root) = (nnf.arena(), nnf.root());
        let connective =
            |id| if let Node::Binary(connective, ..) = arena.node(id) { Some(connective) } else { None };
        let (mut uses, mut is_in_chain) = (vec![0u8; arena.ids().len()], vec![false; arena.ids().len()]);
        for id in arena.ids() {
            for operand in arena.operands(id) {
                uses[operand.index()] = uses[operand.index()].saturating_add(1);
                is_in_chain[operand.index()] = connective(operand) == connective(id);
            }
        }
        let is_link = |id: Id| uses[id.index()] == 1 && is_in_chain[id.index()];
        let (mut list, mut positions) = (Vec::<Gate>::new(), vec![0; arena.ids().len()]);
        let mut pending = Vec::new();
        for id in arena.ids().filter(|&id| connective(id).is_some() && !is_link(id)) {
            let (mut operands, mut height) = (Vec::new(), 0);
            pending.extend(arena.operands(id).rev());
            while let Some(member) = pending.pop() {
                match arena.as_literal(member) {
                    Some(literal) => operands.push(Operand::Literal(literal)),
                    None if is_link(member) => pending.extend(arena.operands(member).rev()),
                    None => {
                        let position = positions[member.index()];
                        if uses[member.index()] == 1 {
                            height = height.max(list[position].height + 1);
                        }
                        operands.push(Operand::Gate(position));
                    }
                }
            }
            positions[id.index()] = list.len();
            list.push(Gate { id, is_product: connective(id) == Some(shape.inner()), operands, height });
        }
        if list.is_empty() {
            // A literal, or a constant: the sum of nothing or the product of nothing.
            let is_product = arena.node(root) != Node::Constant(shape == Shape::Cnf);
            let operands = arena.as_literal(root).map(Operand::Literal).into_iter().collect();
            list.push(Gate { id: root, is_product, operands, height: 0 });
        }
        Self { nnf, shape, list }
    }

    /// Whether distributing every gate, with nothing removed, costs about as much as reading the formula.
    pub(super) fn grow_little(&self) -> bool {
        let mut budget = (GROWTH * self.nnf.arena().ids().len() as u64 + ALLOWANCE).min(u32::MAX.into());
        let mut sizes: Vec<(u64, u64)> = Vec::with_capacity(self.list.len());
        for gate in &self.list {
            let (mut clauses, mut literals) = (u64::from(gate.is_product), 0);
            for &operand in &gate.operands {
                let (more_clauses, more_literals) = match operand {
                    Operand::Literal(_) => (1, 1),
                    Operand::Gate(position) => sizes[position],
                };
                (clauses, literals) = if gate.is_product {
                    (
                        clauses * more_clauses,
                        (literals * more_clauses).saturating_add(more_literals * clauses),
                    )
                } else {
                    (clauses + more_clauses, literals + more_literals)
                };
                if literals > budget {
                    return false;
                }
            }
            budget -= literals;
            sizes.push((clauses, literals));
        }
        true
    }
}
