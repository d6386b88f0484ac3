//! Which clauses a circuit requires, and which of its gates need an auxiliary variable, in which direction.
//!
//! A gate needs none if its inputs can take its place: in a required clause, or in the one gate of the
//! same connective that uses it.

use std::ops::Range;

use verdict_cnf::{Clauses, Lit, TooLarge, Var};

use super::Direction;
use super::circuit::{Circuit, signed};
use super::gate::Kind;
use crate::Connective::{And, Iff, Or, Xor};

/// The most inputs of a parity gate, whose clauses double with each.
const PARITY_INPUTS: usize = 3;
/// How many gates may be copied into clauses that share them: this many, and `COPIES_PER_WIRE` for each
/// wire. Clauses that begin alike share gates, but a formula built in code can share without end.
const COPIES: usize = 1 << 24;
const COPIES_PER_WIRE: usize = 16;

/// A gate that gets an auxiliary variable.
pub(super) struct Needed {
    pub wire: Var,
    pub kind: Kind,
    pub direction: Direction,
    /// Where its inputs are, in a list for all such gates.
    pub inputs: Range<usize>,
}

/// Decides which clauses are required and which gates get an auxiliary variable.
pub(super) struct Plan<'a> {
    circuit: &'a Circuit,
    both_ways: bool,
    /// By wire, how many conjuncts and gates below them have it as input.
    uses: Vec<u8>,
    /// By signal, whether some clause holds it.
    occurs: Vec<bool>,
    /// By signal, whether the clauses already make it true.
    is_required: Vec<bool>,
    /// By wire, the number of the last clause that it was copied into.
    copied_into: Vec<u32>,
    copies_left: usize,
    pub clauses: Clauses,
}

impl<'a> Plan<'a> {
    pub fn new(circuit: &'a Circuit, roots: &[Lit], both_ways: bool) -> Self {
        let wires = circuit.wire_count();
        let mut uses = vec![0u8; wires];
        let count = |uses: &mut [u8], signals: &[Lit]| {
            for signal in signals {
                uses[signal.var().index()] = uses[signal.var().index()].saturating_add(1);
            }
        };
        count(&mut uses, roots);
        for wire in circuit.gates().rev() {
            if let Some((_, inputs)) = circuit.gate(wire).filter(|_| uses[wire.index()] > 0) {
                count(&mut uses, inputs);
            }
        }
        Self {
            circuit,
            both_ways,
            uses,
            occurs: vec![false; 2 * wires],
            is_required: vec![false; 2 * wires],
            copied_into: vec![0; wires],
            copies_left: COPIES.saturating_add(wires.saturating_mul(COPIES_PER_WIRE)),
            clauses: Clauses::default(),
        }
    }

    /// Adds clauses that make a signal true, and tells how many clauses there are now.
    pub fn require(&mut self, root: Lit) -> Result<usize, TooLarge> {
        let (mut pending, mut signals) = (vec![root], Vec::new());
        while let Some(signal) = pending.pop() {
            signals.clear();
            if std::mem::replace(&mut self.is_required[signal.index()], true) {
                continue;
            } else if let Some(members) = self.circuit.members(And, signal) {
                pending.extend(members.rev());
            } else if let Some((kind @ Kind::Chain(Xor | Iff), _)) = self.circuit.gate(signal.var()) {
                self.gather_inputs(signal.var(), &mut signals);
                kind.clauses(&signals, signal.is_positive(), |clause| self.add_clause(clause))?;
            } else {
                self.gather_clause(signal, &mut signals);
                self.add_clause(&signals)?;
            }
        }
        Ok(self.clauses.len())
    }

    fn add_clause(&mut self, clause: &[Lit]) -> Result<(), TooLarge> {
        clause.iter().for_each(|&signal| self.note(signal));
        self.clauses.push(clause)
    }

    fn note(&mut self, signal: Lit) {
        self.occurs[signal.index()] = true;
        self.occurs[(!signal).index()] |= self.both_ways;
    }

    /// Lists the members of a disjunction, however deep and even where other clauses share them.
    fn gather_clause(&mut self, root: Lit, clause: &mut Vec<Lit>) {
        let (mut pending, number) = (vec![root], self.clauses.len() as u32 + 1);
        while let Some(signal) = pending.pop() {
            let wire = signal.var().index();
            match self.circuit.members(Or, signal) {
                Some(_) if self.copied_into[wire] == number => {}
                Some(members) if signal == root || self.uses[wire] == 1 || self.copies_left > 0 => {
                    let before = pending.len();
                    pending.extend(members.rev());
                    self.copied_into[wire] = number;
                    self.copies_left = self.copies_left.saturating_sub(pending.len() - before - 1);
                }
                _ => clause.push(signal),
            }
        }
    }

    /// Appends a gate's inputs, with those of each gate of its chain that nothing else uses.
    fn gather_inputs(&self, wire: Var, inputs: &mut Vec<Lit>) {
        let Some((kind, own)) = self.circuit.gate(wire) else { return };
        let Kind::Chain(connective) = kind else { return inputs.extend(own) };
        let (start, mut pending) = (inputs.len(), Vec::from_iter(own.iter().rev().copied()));
        while let Some(signal) = pending.pop() {
            let is_private = self.uses[signal.var().index()] == 1 && self.direction(signal.var()).is_none();
            let width = inputs.len() - start + pending.len() + 2;
            match (connective, self.circuit.members(connective, signal), self.circuit.gate(signal.var())) {
                (And | Or, Some(members), _) if is_private => pending.extend(members.rev()),
                (Xor | Iff, _, Some((inner, members)))
                    if is_private && inner == kind && signal.is_positive() && width <= PARITY_INPUTS =>
                {
                    pending.extend(members.iter().rev());
                }
                _ => inputs.push(signal),
            }
        }
    }

    /// The gates that get an auxiliary variable, last first, and their inputs.
    pub fn needed_gates(&mut self) -> (Vec<Needed>, Vec<Lit>) {
        let (mut gates, mut inputs) = (Vec::new(), Vec::new());
        for wire in self.circuit.gates().rev() {
            let (Some(direction), Some((kind, _))) = (self.direction(wire), self.circuit.gate(wire)) else {
                continue;
            };
            let start = inputs.len();
            self.gather_inputs(wire, &mut inputs);
            let passed_on = if matches!(kind, Kind::Chain(Xor | Iff)) { Direction::Both } else { direction };
            for &value in passed_on.values() {
                inputs[start..].iter().for_each(|&input| self.note(signed(input, value)));
            }
            gates.push(Needed { wire, kind, direction, inputs: start..inputs.len() });
        }
        (gates, inputs)
    }

    /// How a wire must be defined, if it is in any clause.
    fn direction(&self, wire: Var) -> Option<Direction> {
        match [true, false].map(|value| self.occurs[wire.lit(value).index()]) {
            [true, true] => Some(Direction::Both),
            [true, false] => Some(Direction::Implies),
            [false, true] => Some(Direction::ImpliedBy),
            [false, false] => None,
        }
    }
}
