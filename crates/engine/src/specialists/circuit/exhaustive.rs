//! Exhaustive simulation: a circuit with few inputs is run on all their values, 4096 at a time.
//!
//! That is how multipliers and dividers of modest width are best compared, since search needs a conflict for every few
//! hundred values. The cost is known in advance, so search can be given its chance first. There is no proof.
//!
//! The inputs on which fewest gates depend change fastest, and only those gates are run again.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;
use verdict_bitslice::{BLOCK_BITS, BLOCK_ROWS, Program, Sweep, Vectors, Wire};

use super::{Circuit, extract};
use crate::parallel::Finish;
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Finding, Keep, Resources};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{self, Lit, Var, VarMap};
use crate::{Activity, Interruption, Limits};

/// More would take days.
const MOST_INPUTS: usize = 44;
/// Enough to recover any circuit.
const EXTRACTION_TICKS_PER_LITERAL: u64 = 20;
const INSTRUCTIONS_PER_TICK: u64 = 2;
/// Threads take the rows in shares of about so many instructions, and look at the limits in between.
const INSTRUCTIONS_PER_SHARE: u64 = 1 << 20;

pub(crate) struct Exhaustion {
    circuit: Circuit,
    /// The node that has each bit of a row's number.
    inputs: Vec<Var>,
    program: Program,
}

impl Exhaustion {
    /// `None` if the constraints depend on too many inputs.
    pub fn plan(snapshot: &Snapshot, limits: &Limits, ticks: &mut Ticks) -> Option<Self> {
        let allowance = Ticks(EXTRACTION_TICKS_PER_LITERAL * snapshot.clauses.entries().len() as u64);
        let circuit =
            extract::extract(snapshot, Keep::Satisfiability, ticks, Budget::new(*ticks, allowance, limits));
        let constraints = circuit.constraints(snapshot);
        let mut is_needed = VarMap::filled(circuit.node_count(), false);
        constraints.entries().iter().for_each(|literal| is_needed[literal.var()] = true);
        for node in literal::variables(circuit.node_count()).rev() {
            if is_needed[node] {
                circuit.gate(node).flatten().for_each(|literal| is_needed[literal.var()] = true);
            }
        }
        let needed = literal::variables(circuit.node_count()).filter(|&node| is_needed[node]);
        let is_free = |&node: &Var| !circuit.is_gate(node) && fixed_value(&circuit, node, snapshot).is_none();
        let inputs =
            Some(Vec::from_iter(needed.clone().filter(is_free))).filter(|it| it.len() <= MOST_INPUTS)?;
        let inputs = by_speed(inputs, &circuit, needed.clone());

        let mut gates = Gates {
            circuit: verdict_bitslice::Circuit::new(inputs.len() as u8),
            known: FxHashMap::default(),
        };
        let mut wires = VarMap::filled(circuit.node_count(), Wire::FALSE);
        inputs.iter().zip(0..).for_each(|(&node, bit)| wires[node] = gates.circuit.input(bit));
        for node in needed {
            if circuit.is_gate(node) {
                wires[node] = gates.gate(&circuit, node, &wires);
            } else if let Some(value) = fixed_value(&circuit, node, snapshot) {
                wires[node] = Wire::FALSE.negated_if(value);
            }
        }
        let output = constraints.iter().fold(Wire::TRUE, |others, clause| {
            let fails = gates.all_false(clause, &wires);
            gates.circuit.and(others, !fails)
        });
        *ticks += Ticks(snapshot.clauses.entries().len() as u64);
        Some(Self { program: Program::requiring(&gates.circuit, output), circuit, inputs })
    }

    pub fn input_count(&self) -> usize {
        self.inputs.len()
    }

    /// What it takes at most.
    pub fn cost(&self) -> Ticks {
        Ticks(self.program.cost(self.block_count()) / INSTRUCTIONS_PER_TICK)
    }

    pub fn run(&self, snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
        let Resources { context, statistics, ticks, .. } = resources;
        context.observer.begin(Activity::Simulation);
        let share_count =
            (self.program.cost(self.block_count()) / INSTRUCTIONS_PER_SHARE).next_power_of_two();
        let share_count = share_count.min(self.block_count());
        let (finish, taken, rows) =
            (&Finish::default(), &AtomicU64::new(0), (1 << self.inputs.len()) / share_count);
        // A share that has been taken is always finished, so once all are taken no row is missed.
        let work = |limits: Limits| {
            let mut sweep = Sweep::new(self.program.clone(), 0, Vectors::default());
            while !limits.stop_requested_now() {
                let share =
                    Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&share| share < share_count)?;
                sweep.restart(share * rows..(share + 1) * rows);
                if let Some(first_row) = sweep.advance() {
                    let mut words =
                        (first_row..).step_by(64).zip(sweep.words()).filter(|&(_, word)| word != 0);
                    finish.raise();
                    return words.next().map(|(row, word)| row + u64::from(word.trailing_zeros()));
                }
            }
            None
        };
        let workers = (0..context.threads.worker_count()).map(|_| || work(finish.worker_limits()));
        let (own, others) =
            finish.run(context.threads, workers, || work(finish.lead_limits(&context.limits)));
        let taken = taken.load(Ordering::Relaxed).min(share_count);
        statistics.simulated += taken * rows;
        *ticks += Ticks(self.cost().0 / share_count * taken);
        match own.or(others.into_iter().flatten().next()) {
            Some(row) => Finding::Model(self.model(row, snapshot)),
            None if taken == share_count => Finding::Refuted,
            None => Finding::Interrupted(Interruption::Stopped),
        }
    }

    fn block_count(&self) -> u64 {
        (1_u64 << self.inputs.len()).div_ceil(BLOCK_ROWS)
    }

    fn model(&self, row: u64, snapshot: &Snapshot) -> VarMap<bool> {
        let circuit = &self.circuit;
        let (mut values, mut model) =
            (VarMap::filled(circuit.node_count(), false), VarMap::filled(snapshot.variable_count(), false));
        self.inputs.iter().zip(0..).for_each(|(&node, bit)| values[node] = row >> bit & 1 == 1);
        for node in literal::variables(circuit.node_count()).skip(1) {
            if circuit.is_gate(node) {
                let (value, mut clauses) = definition(circuit, node);
                values[node] =
                    value == clauses.any(|it| it[1..].iter().all(|it| values[it.var()] != it.is_positive()));
            } else if let Some(value) = fixed_value(circuit, node, snapshot) {
                values[node] = value;
            }
            model[circuit.names[node]] = values[node];
        }
        model
    }
}

/// A value, and the clauses that give it to the gate, which otherwise has the other. Of a full gate the shorter side will do.
fn definition(circuit: &Circuit, node: Var) -> (bool, impl Iterator<Item = &[Lit]>) {
    let side = move |value: bool| circuit.gate(node).filter(move |clause| clause[0].is_positive() == value);
    let [positive, negative] = [true, false].map(|value| side(value).flatten().count());
    let value = positive > 0 && (positive <= negative || negative == 0);
    (value, side(value))
}

fn fixed_value(circuit: &Circuit, node: Var, snapshot: &Snapshot) -> Option<bool> {
    [true, false].into_iter().find(|&value| snapshot.is_fixed[circuit.name(node.lit(value))])
}

/// The inputs with most gates behind them come first, and never change within a block. Then come the others, from the one
/// with fewest on.
fn by_speed(inputs: Vec<Var>, circuit: &Circuit, nodes: impl Iterator<Item = Var>) -> Vec<Var> {
    let (mut supports, mut counts) =
        (VarMap::filled(circuit.node_count(), 0_u64), vec![0_usize; inputs.len()]);
    inputs.iter().zip(0..).for_each(|(&node, bit)| supports[node] = 1 << bit);
    for node in nodes {
        supports[node] =
            circuit.gate(node).flatten().fold(supports[node], |all, it| all | supports[it.var()]);
        counts.iter_mut().zip(0..).for_each(|(count, bit)| *count += (supports[node] >> bit & 1) as usize);
    }
    let mut ranked: Vec<_> = counts.into_iter().map(Reverse).zip(inputs).collect();
    ranked.sort_unstable();
    ranked.get_mut(usize::from(BLOCK_BITS)..).unwrap_or_default().reverse();
    ranked.into_iter().map(|(_, node)| node).collect()
}

/// A circuit in which no gate is made twice.
struct Gates {
    circuit: verdict_bitslice::Circuit,
    /// By whether it is an exclusive or, and its operands.
    known: FxHashMap<(bool, [Wire; 2]), Wire>,
}

impl Gates {
    fn gate(&mut self, circuit: &Circuit, node: Var, wires: &VarMap<Wire>) -> Wire {
        if let Some((operands, is_negated)) = as_exclusive_or(circuit, node) {
            let start = Wire::FALSE.negated_if(is_negated);
            return operands.into_iter().fold(start, |sum, operand| self.join(true, sum, wires[operand]));
        }
        let (value, clauses) = definition(circuit, node);
        let is_never_caused = clauses.fold(Wire::TRUE, |others, clause| {
            let cause = self.all_false(&clause[1..], wires);
            self.and(others, !cause)
        });
        is_never_caused.negated_if(value)
    }

    fn all_false(&mut self, literals: &[Lit], wires: &VarMap<Wire>) -> Wire {
        literals
            .iter()
            .fold(Wire::TRUE, |others, it| self.and(others, wires[it.var()].negated_if(it.is_positive())))
    }

    /// Three conjunctions may be one exclusive or.
    fn and(&mut self, left: Wire, right: Wire) -> Wire {
        match [!left, !right].map(|wire| self.circuit.conjuncts(wire)) {
            [Some([first, second]), Some(others)]
                if others == [!first, !second] || others == [!second, !first] =>
            {
                self.join(true, first, second)
            }
            _ => self.join(false, left, right),
        }
    }

    fn join(&mut self, is_xor: bool, left: Wire, right: Wire) -> Wire {
        let make = if is_xor { verdict_bitslice::Circuit::xor } else { verdict_bitslice::Circuit::and };
        *self
            .known
            .entry((is_xor, [left.min(right), left.max(right)]))
            .or_insert_with(|| make(&mut self.circuit, left, right))
    }
}

/// The operands, and whether the node is the opposite of their sum. Its causes are then all valuations of one parity.
fn as_exclusive_or(circuit: &Circuit, node: Var) -> Option<(Vec<Var>, bool)> {
    let is_odd = |cause: &[Lit]| cause.iter().filter(|literal| !literal.is_positive()).count() % 2 == 1;
    let mut causes: Vec<&[Lit]> = circuit.causes(node).collect();
    causes.sort_unstable();
    causes.dedup();
    let first = *causes.first().filter(|first| (2..8).contains(&first.len()))?;
    let operands: Vec<Var> = first.iter().map(|literal| literal.var()).collect();
    let is_alike = |cause: &&[Lit]| {
        is_odd(cause) == is_odd(first) && cause.iter().map(|it| it.var()).eq(operands.iter().copied())
    };
    (causes.len() == 1 << (first.len() - 1) && causes.iter().all(is_alike))
        .then_some((operands, !is_odd(first)))
}
