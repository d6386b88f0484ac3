//! The Tseitin and polarity encodings: a helper variable for each gate, and clauses that define it.
//!
//! The formula is cut into its conjuncts, and each is written as clauses over signals, so a clause needs
//! no helper. A sweep down the circuit then finds the gates that those clauses depend on, and in which
//! polarity, and a sweep up numbers and defines them. Time and size are linear.

use std::ops::Range;

use verdict_cnf::{Clauses, Cnf, Lit, TooLarge, Var};

use super::circuit::{Circuit, Kind, signed};
use super::{Direction, Meaning, Step, cardinality};
use crate::Connective::{self, And, Iff, Implies, Nand, Nor, Or, Xor};
use crate::{Formula, Id, Node};

/// The most inputs of a parity gate, whose clauses double with each.
const PARITY_INPUTS: usize = 3;
/// How many gates may be copied into clauses that share them: this many, and `COPIES_PER_WIRE` for each
/// wire. Clauses that begin alike share gates, but a formula built in code can share without end.
const COPIES: usize = 1 << 24;
const COPIES_PER_WIRE: usize = 16;

/// Tseitin's encoding: each helper is equivalent to its subformula, so each model of the formula
/// extends to exactly one model of the clauses.
///
/// Variable `k` of the formula is variable `k` of the clauses, and the helpers follow. A conjunct that
/// is a clause, such as `a | !b` or `a & b -> c | d`, needs no helper. A chain of "and" or of "or" whose
/// parts occur nowhere else is one gate, and a chain of "xor" or of "iff" is cut into threes.
pub fn tseitin(formula: &Formula, observe: impl FnMut(Step<'_>)) -> Result<Cnf, TooLarge> {
    define(formula, true, observe)
}

/// The encoding of Plaisted and Greenbaum: as [`tseitin`], but a helper only implies its subformula
/// if that occurs positively, and only follows from it if it occurs negatively. The models of the
/// clauses are those of the formula once the helpers are left out, but they may be more numerous.
pub fn polarity(formula: &Formula, observe: impl FnMut(Step<'_>)) -> Result<Cnf, TooLarge> {
    define(formula, false, observe)
}

fn define(formula: &Formula, both_ways: bool, mut observe: impl FnMut(Step<'_>)) -> Result<Cnf, TooLarge> {
    let (conjuncts, required) = conjuncts(formula);
    let (circuit, signals) = build(formula, &required, &mut observe);
    let roots: Vec<Lit> = conjuncts.iter().map(|&(id, value)| signed(signals[id.index()], value)).collect();
    let mut plan = Plan::new(&circuit, &roots, both_ways);
    let ends = roots.iter().map(|&root| plan.require(root)).collect::<Result<Vec<_>, _>>()?;
    let (gates, inputs) = plan.needed_gates();

    let mut writer = Writer::new(&circuit, observe);
    for gate in gates.iter().rev() {
        writer.define(gate, &inputs[gate.inputs.clone()])?;
    }
    let mut start = 0;
    for ((part, value), end) in conjuncts.into_iter().zip(ends) {
        (writer.observe)(Step::Require { part, value });
        for position in std::mem::replace(&mut start, end)..end {
            writer.write(plan.clauses.get(position).iter().copied())?;
        }
    }
    Ok(writer.cnf)
}

/// The distinct parts that make the formula true by having their value, and that value by subformula.
fn conjuncts(formula: &Formula) -> (Vec<(Id, bool)>, Vec<[bool; 2]>) {
    let (mut parts, mut pending) = (Vec::new(), vec![(formula.root(), true)]);
    let mut required = vec![[false; 2]; formula.arena().ids().len()];
    while let Some((id, value)) = pending.pop() {
        if std::mem::replace(&mut required[id.index()][usize::from(value)], true) {
            continue;
        }
        match (formula.arena().node(id), value) {
            (Node::Not(operand), _) => pending.push((operand, !value)),
            (Node::Binary(And, left, right), true) | (Node::Binary(Nand, left, right), false) => {
                pending.extend([(right, true), (left, true)]);
            }
            (Node::Binary(Nor, left, right), true) | (Node::Binary(Or, left, right), false) => {
                pending.extend([(right, false), (left, false)]);
            }
            (Node::Binary(Implies, left, right), false) => pending.extend([(right, false), (left, true)]),
            _ => parts.push((id, value)),
        }
    }
    (parts, required)
}

/// The formula's circuit, and the signal of each subformula.
fn build(
    formula: &Formula,
    required: &[[bool; 2]],
    observe: &mut impl FnMut(Step<'_>),
) -> (Circuit, Vec<Lit>) {
    let arena = formula.arena();
    let mut circuit = Circuit::new(formula.names().len());
    let mut signals: Vec<Lit> = Vec::with_capacity(arena.ids().len());
    for id in arena.ids() {
        let of = |operand: Id| signals[operand.index()];
        signals.push(match arena.node(id) {
            Node::Constant(value) => circuit.constant(value),
            Node::Variable(var) => var.lit(true),
            Node::Not(operand) => !of(operand),
            Node::Binary(connective, left, right) => {
                circuit.binary(connective, of(left), of(right), Meaning::Subformula(id))
            }
            Node::Count(bound, threshold, _) => {
                let value = [true, false].into_iter().find(|&value| required[id.index()][usize::from(value)]);
                let operands = arena.operands(id).map(of).collect();
                let (signal, method) =
                    cardinality::count(&mut circuit, id, bound, threshold, operands, value);
                observe(Step::Count { count: id, method });
                signal
            }
        });
    }
    (circuit, signals)
}

/// A gate that gets a helper.
struct Needed {
    wire: Var,
    kind: Kind,
    direction: Direction,
    /// Where its inputs are, in a list for all such gates.
    inputs: Range<usize>,
}

/// Decides which clauses are required and which gates get a helper.
struct Plan<'a> {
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
    clauses: Clauses,
}

impl<'a> Plan<'a> {
    fn new(circuit: &'a Circuit, roots: &[Lit], both_ways: bool) -> Self {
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
    fn require(&mut self, root: Lit) -> Result<usize, TooLarge> {
        let (mut pending, mut signals) = (vec![root], Vec::new());
        while let Some(signal) = pending.pop() {
            signals.clear();
            if std::mem::replace(&mut self.is_required[signal.index()], true) {
                continue;
            } else if let Some(members) = self.circuit.members(And, signal) {
                pending.extend(members.rev());
            } else if let Some((kind @ Kind::Chain(Xor | Iff), _)) = self.circuit.gate(signal.var()) {
                self.gather_inputs(signal.var(), &mut signals);
                gate_clauses(kind, &signals, signal.is_positive(), |clause| self.add_clause(clause))?;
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

    /// The gates that get a helper, last first, and their inputs.
    fn needed_gates(&mut self) -> (Vec<Needed>, Vec<Lit>) {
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

/// Gives `add` the clauses that say that a gate has this value.
fn gate_clauses(
    kind: Kind,
    inputs: &[Lit],
    value: bool,
    mut add: impl FnMut(&[Lit]) -> Result<(), TooLarge>,
) -> Result<(), TooLarge> {
    match (kind, value) {
        (Kind::Chain(And), true) | (Kind::Chain(Or), false) => {
            inputs.iter().try_for_each(|&input| add(&[signed(input, value)]))
        }
        (Kind::Chain(And), false) => add(&Vec::from_iter(inputs.iter().map(|&input| !input))),
        (Kind::Chain(Or), true) => add(inputs),
        (Kind::Chain(parity), _) => (0..1u32 << inputs.len()).try_for_each(|row| {
            let bit = |place: usize| row >> place & 1 == 1;
            if (0..inputs.len()).map(bit).reduce(|left, right| parity.apply(left, right)) == Some(value) {
                return Ok(());
            }
            add(&Vec::from_iter(inputs.iter().enumerate().map(|(place, &input)| signed(input, !bit(place)))))
        }),
        (Kind::Sum, true) => {
            add(&inputs[..1])?;
            inputs[1..].chunks(2).try_for_each(add)
        }
        (Kind::Sum, false) => inputs.chunks(2).try_for_each(|pair| add(&[!pair[0], !pair[1]])),
    }
}

/// Numbers the helpers, and turns clauses over signals into clauses over variables.
struct Writer<'a, Observer> {
    circuit: &'a Circuit,
    /// By wire, its variable, once it has one.
    variables: Vec<Var>,
    literals: Vec<Lit>,
    cnf: Cnf,
    observe: Observer,
}

impl<'a, Observer: FnMut(Step<'_>)> Writer<'a, Observer> {
    fn new(circuit: &'a Circuit, observe: Observer) -> Self {
        let variables = (0..circuit.wire_count()).map(Var::from_index).collect();
        let cnf = super::with_variables(circuit.variable_count());
        Self { circuit, variables, literals: Vec::new(), cnf, observe }
    }

    fn define(
        &mut self,
        &Needed { wire, kind, direction, .. }: &Needed,
        inputs: &[Lit],
    ) -> Result<(), TooLarge> {
        let helper = self.cnf.new_variable()?;
        self.variables[wire.index()] = helper;
        let gate: Option<(Connective, &[Lit])> = match kind {
            Kind::Chain(connective) => {
                self.translate(inputs.iter().copied());
                Some((connective, &self.literals))
            }
            Kind::Sum => None,
        };
        (self.observe)(Step::Define { helper, meaning: self.circuit.meaning(wire), gate, direction });
        direction.values().iter().try_for_each(|&value| {
            gate_clauses(kind, inputs, value, |clause| {
                self.write(std::iter::once(wire.lit(!value)).chain(clause.iter().copied()))
            })
        })
    }

    fn write(&mut self, clause: impl Iterator<Item = Lit> + Clone) -> Result<(), TooLarge> {
        let always = self.circuit.constant(true);
        if clause.clone().any(|signal| signal == always) {
            return Ok(());
        }
        self.translate(clause.filter(|&signal| signal != !always));
        (self.observe)(Step::Clause(&self.literals));
        self.cnf.add_clause(&self.literals)
    }

    fn translate(&mut self, signals: impl Iterator<Item = Lit>) {
        self.literals.clear();
        self.literals
            .extend(signals.map(|signal| self.variables[signal.var().index()].lit(signal.is_positive())));
    }
}
