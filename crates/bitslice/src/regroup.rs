//! Rebrackets a circuit's chains, and puts its gates in a good order to run.
//!
//! A chain of "and" or of "xor" is joined again from its slowest member to its fastest, so that its
//! inner gates change as seldom as they can. Among members of one level the largest comes first,
//! which keeps few values waiting in registers. Gates that no output needs are left out.

use std::cmp::Reverse;

use crate::circuit::Circuit;
use crate::kernel::{Operation, Wire};

/// A circuit on its way to becoming another.
pub struct Regrouping<'a> {
    old: &'a Circuit,
    new: Circuit,
    /// How many gates and outputs read each old gate.
    readers: Vec<u32>,
    images: Vec<Option<Wire>>,
}

/// A chain that is being joined.
struct Chain {
    gate: usize,
    /// The members that are still to join, the next one last.
    members: Vec<Wire>,
    so_far: Wire,
}

impl<'a> Regrouping<'a> {
    pub fn new(old: &'a Circuit, outputs: &[Wire]) -> Self {
        let mut readers = vec![0; old.gates.len()];
        for wire in old.gates.iter().flat_map(|gate| &gate.operands).chain(outputs) {
            readers[wire.index()] += 1;
        }
        let image = |gate| (gate < old.source_count()).then(|| Wire::new(gate, false));
        Self { old, new: old.blank(), readers, images: (0..old.gates.len()).map(image).collect() }
    }

    /// The new wire for an output.
    pub fn copy(&mut self, output: Wire) -> Wire {
        let mut chains: Vec<Chain> = Vec::new();
        loop {
            let wanted = chains.last().map_or(Some(output), |chain| chain.members.last().copied());
            let Some(wanted) = wanted else {
                let chain = chains.pop().expect("only a chain runs out of members");
                self.images[chain.gate] = Some(chain.so_far);
                continue;
            };
            let image = self.images[wanted.index()].map(|image| image.negated_if(wanted.is_negated()));
            match (image, chains.last_mut()) {
                (None, _) => chains.push(self.chain(wanted.index())),
                (Some(image), None) => return image,
                (Some(image), Some(chain)) => {
                    chain.so_far = self.new.join(self.old.gates[chain.gate].operation, chain.so_far, image);
                    chain.members.pop();
                }
            }
        }
    }

    /// Like [`Self::copy`], but each conjunct is [required](Operation::Require), cheap ones first.
    pub fn require(&mut self, output: Wire) -> Wire {
        let mut conjuncts = self.members(Operation::And, vec![output]);
        conjuncts.sort_by_key(|&wire| {
            let (level, size) = self.old.rank(wire);
            (Reverse(level), size)
        });
        conjuncts.into_iter().fold(Circuit::neutral(Operation::Require), |so_far, conjunct| {
            let image = self.copy(conjunct);
            self.new.join(Operation::Require, so_far, image)
        })
    }

    pub fn finish(self) -> Circuit {
        self.new
    }

    fn chain(&self, gate: usize) -> Chain {
        let top = &self.old.gates[gate];
        let mut members = self.members(top.operation, top.operands.to_vec());
        members.sort_by_key(|&wire| self.old.rank(wire));
        Chain { gate, members, so_far: Circuit::neutral(top.operation) }
    }

    /// Opens up the gates of this operation that nothing else reads.
    fn members(&self, operation: Operation, mut pending: Vec<Wire>) -> Vec<Wire> {
        let mut members = Vec::new();
        while let Some(wire) = pending.pop() {
            let gate = &self.old.gates[wire.index()];
            let associates =
                gate.operation == operation && (operation == Operation::Xor || !wire.is_negated());
            if associates && self.readers[wire.index()] == 1 {
                let [left, right] = gate.operands;
                pending.extend([right, left.negated_if(wire.is_negated())]);
            } else {
                members.push(wire);
            }
        }
        members
    }
}
