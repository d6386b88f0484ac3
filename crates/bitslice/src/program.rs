//! A circuit as a straight-line program over a few registers.
//!
//! The instructions are sorted by falling level, so from one block to the next only a tail of the
//! program runs again. A register is reused after its last reader, unless it holds an output or a
//! value that a later level reads: such a value must outlast many runs of the tail.

use std::cmp::Reverse;

use crate::circuit::{Circuit, STILL};
use crate::kernel::{Instruction, Wire};
use crate::regroup::Regrouping;

/// Past this many registers (16 MiB), values are computed again for each block instead of kept.
const MAX_KEPT_REGISTERS: usize = 1 << 15;

/// What a [`Sweep`](crate::Sweep) runs.
#[derive(Clone)]
pub struct Program {
    pub(crate) code: Vec<Instruction>,
    pub(crate) register_count: usize,
    pub(crate) outputs: Vec<Wire>,
    /// Where to start when each bit of the block's number is the highest that changed.
    pub(crate) starts: [usize; STILL as usize],
}

impl Program {
    /// Computes every output in every block.
    pub fn computing(circuit: &Circuit, outputs: &[Wire]) -> Self {
        let mut regrouping = Regrouping::new(circuit, outputs);
        let outputs: Vec<Wire> = outputs.iter().map(|&output| regrouping.copy(output)).collect();
        Self::new(&regrouping.finish(), &outputs)
    }

    /// Computes one output, which is not negated, and gives up on a block once it is false throughout.
    pub fn requiring(circuit: &Circuit, output: Wire) -> Self {
        let mut regrouping = Regrouping::new(circuit, &[output]);
        let output = regrouping.require(output);
        Self::new(&regrouping.finish(), &[output])
    }

    /// The most instructions that run on so many blocks.
    pub fn cost(&self, blocks: u64) -> u64 {
        let runs = |bit: usize| {
            (blocks.div_ceil(1 << bit) / 2).saturating_mul((self.code.len() - self.starts[bit]) as u64)
        };
        (0..self.starts.len()).map(runs).fold(self.code.len() as u64, u64::saturating_add)
    }

    fn new(circuit: &Circuit, outputs: &[Wire]) -> Self {
        let hoisted = Self::staged(circuit, outputs, |gate| circuit.gates[gate].level);
        if hoisted.register_count <= MAX_KEPT_REGISTERS {
            return hoisted;
        }
        Self::staged(circuit, outputs, |_| 0)
    }

    /// A gate runs again whenever the bit `stage(gate)` of the block's number, or a higher one, changes.
    fn staged(circuit: &Circuit, outputs: &[Wire], stage: impl Fn(usize) -> u8) -> Self {
        const KEPT: usize = usize::MAX;
        let gates = &circuit.gates;
        let mut order: Vec<usize> = (0..gates.len()).collect();
        order.sort_by_key(|&gate| Reverse(stage(gate)));

        let mut last_readers = vec![KEPT; gates.len()];
        for &gate in &order {
            for operand in gates[gate].operands.map(Wire::index) {
                last_readers[operand] = if stage(operand) == stage(gate) { gate } else { KEPT };
            }
        }
        outputs.iter().for_each(|output| last_readers[output.index()] = KEPT);

        let (mut registers, mut free, mut register_count) = (vec![0; gates.len()], Vec::new(), 0);
        let locate = |registers: &[usize], wire: Wire| Wire::new(registers[wire.index()], wire.is_negated());
        let mut code = Vec::with_capacity(gates.len());
        for &position in &order {
            let gate = &gates[position];
            let target = free.pop().unwrap_or(register_count);
            register_count = register_count.max(target + 1);
            registers[position] = target;
            let operands = gate.operands.map(|operand| locate(&registers, operand));
            code.push(Instruction { operation: gate.operation, level: gate.level, target, operands });
            for operand in gate.operands.map(Wire::index) {
                if last_readers[operand] == position {
                    // Both operands may be one gate, whose register must be freed only once.
                    last_readers[operand] = KEPT;
                    free.push(registers[operand]);
                }
            }
        }
        Self {
            code,
            register_count,
            outputs: outputs.iter().map(|&output| locate(&registers, output)).collect(),
            starts: std::array::from_fn(|bit| order.partition_point(|&gate| usize::from(stage(gate)) > bit)),
        }
    }
}
