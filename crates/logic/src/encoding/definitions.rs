//! The Tseitin and polarity encodings: an auxiliary variable for each gate, and clauses that define it.
//!
//! The formula is cut into its conjuncts, and each is written as clauses over signals, so a clause needs
//! no auxiliary variable. A sweep down the circuit then finds the gates that those clauses depend on, and in which
//! polarity, and a sweep up numbers and defines them. Time and size are linear.

use verdict_cnf::{Cnf, Lit, TooLarge, Var};

use super::circuit::{Circuit, signed};
use super::gate::Kind;
use super::plan::{Needed, Plan};
use super::{Meaning, Step, cardinality, weighted};
use crate::Connective::{self, And, Implies, Nand, Nor, Or};
use crate::{Formula, Id, Node};

/// Tseitin's encoding: each auxiliary variable is equivalent to its subformula, so each model of the formula
/// extends to exactly one model of the clauses.
///
/// Variable `k` of the formula is variable `k` of the clauses, and the auxiliary variables follow. A conjunct that
/// is a clause, such as `a | !b` or `a & b -> c | d`, needs no auxiliary variable. A chain of "and" or of "or" whose
/// parts occur nowhere else is one gate, and a chain of "xor" or of "iff" is cut into threes.
pub fn tseitin(formula: &Formula, observe: impl FnMut(Step<'_>)) -> Result<Cnf, TooLarge> {
    define(formula, true, observe)
}

/// The encoding of Plaisted and Greenbaum: as [`tseitin`], but an auxiliary variable only implies its subformula
/// if that occurs positively, and only follows from it if it occurs negatively. The models of the
/// clauses are those of the formula once the auxiliary variables are left out, but they may be more numerous.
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

/// The distinct parts that make the formula true by having their value, and by subformula whether it must be
/// false and whether it must be true.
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
        let value = [true, false].into_iter().find(|&value| required[id.index()][usize::from(value)]);
        signals.push(match arena.node(id) {
            Node::Constant(value) => circuit.constant(value),
            Node::Variable(var) => var.lit(true),
            Node::Not(operand) => !of(operand),
            Node::Binary(connective, left, right) => {
                circuit.binary(connective, of(left), of(right), Meaning::Subformula(id))
            }
            Node::Count(bound, threshold, _) => {
                let operands = arena.operands(id).map(of).collect();
                let (signal, method) =
                    cardinality::count(&mut circuit, id, bound, threshold, operands, value);
                observe(Step::Count { count: id, method });
                signal
            }
            Node::Sum(..) => {
                let (signal, method) = weighted::sum(&mut circuit, id, arena.linear(id), of, value);
                observe(Step::Count { count: id, method });
                signal
            }
        });
    }
    (circuit, signals)
}

/// Numbers the auxiliary variables, and turns clauses over signals into clauses over variables.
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
        let auxiliary = self.cnf.new_variable()?;
        self.variables[wire.index()] = auxiliary;
        let gate: Option<(Connective, &[Lit])> = match kind {
            Kind::Chain(connective) => {
                self.translate(inputs.iter().copied());
                Some((connective, &self.literals))
            }
            Kind::Sum => None,
        };
        (self.observe)(Step::Define { auxiliary, meaning: self.circuit.meaning(wire), gate, direction });
        direction.values().iter().try_for_each(|&value| {
            kind.clauses(inputs, value, |clause| {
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
