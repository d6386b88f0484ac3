//! Gates of two kinds, "and" and "xor", on wires that may negate.
//!
//! Operands come before the gates that use them. Each gate knows its *level*: the lowest bit of a
//! block's number that its value depends on. So a gate of level `l` keeps its value for `2^l` blocks.

use crate::kernel::{BLOCK_BITS, Operation, Wire};

/// The level of what is the same in every block. No block's number has this bit.
pub const STILL: u8 = 64 - BLOCK_BITS;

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
    pub(crate) gates: Vec<Gate>,
    bits: u8,
}

impl Circuit {
    /// A circuit with so many inputs, and no gate yet.
    pub fn new(bits: u8) -> Self {
        let source = |operation, level| Gate { operation, operands: [Wire::FALSE; 2], level, size: 0 };
        let inputs =
            (0..bits).map(|bit| source(Operation::Bit(bit), bit.checked_sub(BLOCK_BITS).unwrap_or(STILL)));
        Self { gates: [source(Operation::False, STILL)].into_iter().chain(inputs).collect(), bits }
    }

    /// The wire that has this bit of each row's number.
    pub fn input(&self, bit: u8) -> Wire {
        assert!(bit < self.bits, "the circuit has no such input");
        Wire::new(1 + usize::from(bit), false)
    }

    /// A conjunction.
    pub fn and(&mut self, left: Wire, right: Wire) -> Wire {
        self.join(Operation::And, left, right)
    }

    /// An exclusive or.
    pub fn xor(&mut self, left: Wire, right: Wire) -> Wire {
        self.join(Operation::Xor, left, right)
    }

    /// The operands, if the wire is a conjunction.
    pub fn conjuncts(&self, wire: Wire) -> Option<[Wire; 2]> {
        let gate = &self.gates[wire.index()];
        (gate.operation == Operation::And && !wire.is_negated()).then_some(gate.operands)
    }

    /// The number of gates that every circuit on these bits starts with.
    pub(crate) fn source_count(&self) -> usize {
        1 + usize::from(self.bits)
    }

    /// A circuit with no gates yet, on the same bits.
    pub(crate) fn blank(&self) -> Self {
        Self::new(self.bits)
    }

    /// The level and the size of the gate on a wire. One of a higher level changes less often.
    pub fn rank(&self, wire: Wire) -> (u8, u32) {
        let gate = &self.gates[wire.index()];
        (gate.level, gate.size)
    }

    /// The wire that leaves the other operand of this operation as it is.
    pub(crate) fn neutral(operation: Operation) -> Wire {
        if operation == Operation::Xor { Wire::FALSE } else { Wire::TRUE }
    }

    /// The result of an operation. "And" and "xor" of a constant need no gate.
    pub(crate) fn join(&mut self, operation: Operation, left: Wire, right: Wire) -> Wire {
        match (operation, left.min(right), left.max(right)) {
            (Operation::And, Wire::FALSE, _) => Wire::FALSE,
            (Operation::And, Wire::TRUE, other) | (Operation::Xor, Wire::FALSE, other) => other,
            (Operation::Xor, Wire::TRUE, other) => !other,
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
}
