//! A formula as gates of two kinds, "and" and "xor", on wires that may negate.
//!
//! Operands come before the gates that use them. Each gate knows its *level*: the lowest bit of a
//! block's number that its value depends on. So a gate of level `l` keeps its value for `2^l` blocks.

use std::cmp::Reverse;

use super::kernel::{BLOCK_BITS, Operation, Wire};
use crate::{Bound, Connective, Formula, Id, Node};

/// The level of what is the same in every block. No block's number has this bit.
pub const STILL: u8 = 64 - BLOCK_BITS;

const FALSE: Wire = Wire::new(0, false);
const TRUE: Wire = Wire::new(0, true);

#[derive(Clone, Copy)]
pub struct Gate {
    pub operation: Operation,
    pub operands: [Wire; 2],
    pub level: u8,
    /// The number of gates below this one if none were shared, up to a ceiling.
    size: u32,
}

/// The constant false, then one gate for each bit of a row's number, then the others.
pub struct Circuit {
    pub gates: Vec<Gate>,
    bits: u8,
}

impl Circuit {
    pub fn new(bits: u8) -> Self {
        let source = |operation, level| Gate { operation, operands: [FALSE; 2], level, size: 0 };
        let inputs =
            (0..bits).map(|bit| source(Operation::Bit(bit), bit.checked_sub(BLOCK_BITS).unwrap_or(STILL)));
        Self { gates: [source(Operation::False, STILL)].into_iter().chain(inputs).collect(), bits }
    }

    /// Adds a formula, and gives the wire of each subformula. `input` gives a variable's bit in the
    /// row's number, and whether the variable is its opposite.
    pub fn add_formula(&mut self, formula: &Formula, input: impl Fn(u8) -> (u8, bool)) -> Vec<Wire> {
        let arena = formula.arena();
        let mut wires: Vec<Wire> = Vec::with_capacity(arena.ids().len());
        for id in arena.ids() {
            wires.push(match arena.node(id) {
                Node::Constant(value) => FALSE.negated_if(value),
                Node::Variable(var) => {
                    let (bit, is_opposite) = input(var.index() as u8);
                    Wire::new(1 + usize::from(bit), is_opposite)
                }
                Node::Not(operand) => !wires[operand.index()],
                Node::Binary(connective, left, right) => {
                    self.connect(connective, wires[left.index()], wires[right.index()])
                }
                Node::Count(bound, threshold, list) => {
                    let terms = arena.list(list).iter().map(|id| (1, wires[id.index()])).collect();
                    self.count(bound, threshold.into(), terms)
                }
                Node::Sum(bound, ..) => {
                    let (terms, threshold) = arena.linear(id).with_positive_weights();
                    let wire =
                        |(weight, id, value): (u64, Id, bool)| (weight, wires[id.index()].negated_if(!value));
                    match u64::try_from(threshold) {
                        Ok(threshold) => self.count(bound, threshold, terms.into_iter().map(wire).collect()),
                        Err(_) => FALSE.negated_if(bound == Bound::AtLeast),
                    }
                }
            });
        }
        wires
    }

    /// The number of gates that every circuit on these bits starts with.
    pub fn source_count(&self) -> usize {
        1 + usize::from(self.bits)
    }

    /// A circuit with no gates yet, on the same bits.
    pub fn blank(&self) -> Self {
        Self::new(self.bits)
    }

    /// The level and the size of the gate on a wire.
    pub fn rank(&self, wire: Wire) -> (u8, u32) {
        let gate = &self.gates[wire.index()];
        (gate.level, gate.size)
    }

    /// The wire that leaves the other operand of this operation as it is.
    pub fn neutral(operation: Operation) -> Wire {
        if operation == Operation::Xor { FALSE } else { TRUE }
    }

    /// The result of an operation. "And" and "xor" of a constant need no gate.
    pub fn join(&mut self, operation: Operation, left: Wire, right: Wire) -> Wire {
        match (operation, left.min(right), left.max(right)) {
            (Operation::And, FALSE, _) => FALSE,
            (Operation::And, TRUE, other) | (Operation::Xor, FALSE, other) => other,
            (Operation::Xor, TRUE, other) => !other,
            _ => {
                let ((left_level, left_size), (right_level, right_size)) =
                    (self.rank(left), self.rank(right));
                let size = left_size.saturating_add(right_size).saturating_add(1);
                self.gates.push(Gate {
                    operation,
                    operands: [left, right],
                    level: left_level.min(right_level),
                    size,
                });
                Wire::new(self.gates.len() - 1, false)
            }
        }
    }

    fn connect(&mut self, connective: Connective, left: Wire, right: Wire) -> Wire {
        match connective {
            Connective::And => self.join(Operation::And, left, right),
            Connective::Or => !self.join(Operation::And, !left, !right),
            Connective::Xor => self.join(Operation::Xor, left, right),
            Connective::Implies => !self.join(Operation::And, left, !right),
            Connective::Iff => !self.join(Operation::Xor, left, right),
            Connective::Nand => !self.join(Operation::And, left, right),
            Connective::Nor => self.join(Operation::And, !left, !right),
        }
    }

    /// Compares the weights of the true wires with the threshold, from the lowest binary digit up.
    fn count(&mut self, bound: Bound, threshold: u64, mut terms: Vec<(u64, Wire)>) -> Wire {
        terms.sort_by_key(|&(_, wire)| Reverse(self.rank(wire).0));
        let (mut column, mut holds) = (Vec::new(), TRUE);
        for place in 0..u64::BITS {
            column.extend(terms.iter().filter(|(weight, _)| weight >> place & 1 == 1).map(|term| term.1));
            let digit = self.add_up(&mut column);
            let is_set = threshold >> place & 1 == 1;
            // A digit that differs from the threshold's overrules the lower ones.
            let agrees = digit.negated_if(!is_set);
            holds = if bound == if is_set { Bound::AtMost } else { Bound::AtLeast } {
                self.connect(Connective::Implies, agrees, holds)
            } else {
                self.connect(Connective::And, agrees, holds)
            };
        }
        holds
    }

    /// Gives the lowest digit of a column's sum, and leaves the carries in its place.
    fn add_up(&mut self, column: &mut Vec<Wire>) -> Wire {
        let mut addends = std::mem::take(column).into_iter();
        let mut sum = addends.next().unwrap_or(FALSE);
        while let Some(first) = addends.next() {
            let second = addends.next().unwrap_or(FALSE);
            let partial = self.connect(Connective::Xor, sum, first);
            let early_carry = self.connect(Connective::And, sum, first);
            let late_carry = self.connect(Connective::And, partial, second);
            column.push(self.connect(Connective::Or, early_carry, late_carry));
            sum = self.connect(Connective::Xor, partial, second);
        }
        sum
    }
}
