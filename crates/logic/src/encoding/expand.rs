//! Counts and sums written with connectives, for the methods that know nothing else.
//!
//! There is no new variable, and parts are shared, so the result is no larger than the encoding.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use verdict_cnf::{Lit, Var};

use super::circuit::Circuit;
use super::gate::Kind;
use super::{cardinality, weighted};
use crate::Connective::{And, Or};
use crate::{Arena, Formula, Id, Node};

/// An equivalent formula with no count and no sum. A count of `n` operands takes at most about n·log²(n)
/// subformulas.
pub fn expand_counts(formula: &Formula) -> Formula {
    expand(formula, |node| matches!(node, Node::Count(..) | Node::Sum(..))).into_owned()
}

/// An equivalent formula with no weighted sum.
pub(crate) fn expand_sums(formula: &Formula) -> Cow<'_, Formula> {
    expand(formula, |node| matches!(node, Node::Sum(..)))
}

fn expand(formula: &Formula, is_expanded: fn(Node) -> bool) -> Cow<'_, Formula> {
    let source = formula.arena();
    if !source.ids().any(|id| is_expanded(source.node(id))) {
        return Cow::Borrowed(formula);
    }
    let mut arena = Arena::default();
    let root = arena.import(source, formula.root(), |arena, node| {
        let id = arena.add(node);
        if !is_expanded(node) {
            return id;
        }
        let operands: Vec<Id> = arena.operands(id).collect();
        let mut circuit = Circuit::new(operands.len());
        let wires = (0..operands.len()).map(|index| Var::from_index(index).lit(true));
        let (output, _) = match node {
            Node::Count(bound, threshold, _) => {
                cardinality::count(&mut circuit, id, bound, threshold, wires.collect(), Some(true))
            }
            _ => {
                let wires: FxHashMap<Id, Lit> = operands.iter().copied().zip(wires).collect();
                weighted::sum(&mut circuit, id, arena.linear(id), |operand| wires[&operand], Some(true))
            }
        };
        add_circuit(arena, &circuit, operands, output)
    });
    Cow::Owned(Formula::new(&arena, root, formula.names()))
}

/// Writes a circuit as a formula, given a formula for each of its variables.
fn add_circuit(arena: &mut Arena, circuit: &Circuit, mut wires: Vec<Id>, output: Lit) -> Id {
    let always = circuit.constant(true);
    let formula_of = |arena: &mut Arena, wires: &[Id], signal: Lit| {
        let wire = wires[signal.var().index()];
        match arena.node(wire) {
            _ if signal.is_positive() => wire,
            Node::Not(operand) => operand,
            Node::Constant(value) => arena.constant(!value),
            _ => arena.not(wire),
        }
    };
    wires.push(arena.constant(true));
    for (kind, inputs) in circuit.gates().filter_map(|wire| circuit.gate(wire)) {
        let mut chain = |connective, inputs: &[Lit]| {
            let inputs = inputs.iter().filter(|&&input| input != always);
            let operands: Vec<Id> = inputs.map(|&input| formula_of(arena, &wires, input)).collect();
            arena.chain(connective, &operands)
        };
        let gate = match kind {
            Kind::Chain(connective) => chain(connective, inputs),
            Kind::Sum => {
                let terms: Vec<Id> = inputs.chunks(2).map(|pair| chain(And, pair)).collect();
                arena.chain(Or, &terms)
            }
        };
        wires.push(gate);
    }
    formula_of(arena, &wires, output)
}
