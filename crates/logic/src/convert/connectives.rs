//! Replaces every connective but "not", "and" and "or" by its definition, in one pass.
//!
//! "Equivalent", "exclusive or" and the counts have a conjunctive and a disjunctive definition. Each
//! gets the one that has the wanted shape once the negations above it have been pushed through it.

use std::borrow::Cow;

use super::{Rule, Step, counts, rewrite};
use crate::{Arena, Bound, Connective, Formula, Id, Node, Shape};

/// The order in which the steps are shown.
const RULES: [Rule; 6] = [
    Rule::Counts,
    Rule::Definition(Connective::Iff),
    Rule::Definition(Connective::Xor),
    Rule::Definition(Connective::Implies),
    Rule::Definition(Connective::Nand),
    Rule::Definition(Connective::Nor),
];

pub(super) fn remove<'a>(
    formula: Cow<'a, Formula>,
    shape: Shape,
    observe: &mut dyn FnMut(Step<'_>),
) -> Cow<'a, Formula> {
    let arena = formula.arena();
    let is_needed = |&rule: &Rule| arena.ids().any(|id| rule_for(arena.node(id)) == Some(rule));
    let rules: Vec<Rule> = RULES.into_iter().filter(is_needed).collect();
    if rules.is_empty() {
        return formula;
    }
    let signs = signs(&formula);
    let opposite = if shape == Shape::Cnf { Shape::Dnf } else { Shape::Cnf };
    let apply = |rules: &[Rule]| {
        rewrite(&formula, |arena, id, node| {
            if rule_for(node).is_some_and(|rule| rules.contains(&rule)) {
                define(arena, node, if signs[id.index()].positive { shape } else { opposite })
            } else {
                arena.add(node)
            }
        })
    };
    for (position, &rule) in rules.iter().enumerate() {
        observe(Step { rule, formula: &|| apply(&rules[..=position]) });
    }
    Cow::Owned(apply(&rules))
}

fn rule_for(node: Node) -> Option<Rule> {
    match node {
        Node::Count(..) => Some(Rule::Counts),
        Node::Binary(Connective::And | Connective::Or, ..) => None,
        Node::Binary(connective, ..) => Some(Rule::Definition(connective)),
        _ => None,
    }
}

fn define(arena: &mut Arena, node: Node, shape: Shape) -> Id {
    match node {
        Node::Count(bound, threshold, list) => {
            let operands = arena.list(list).to_vec();
            counts::define(arena, bound, threshold as usize, &operands, shape)
        }
        Node::Binary(Connective::Implies, left, right) => {
            let not_left = arena.not(left);
            arena.binary(Connective::Or, not_left, right)
        }
        Node::Binary(negated @ (Connective::Nand | Connective::Nor), left, right) => {
            let plain = if negated == Connective::Nand { Connective::And } else { Connective::Or };
            let operand = arena.binary(plain, left, right);
            arena.not(operand)
        }
        Node::Binary(connective @ (Connective::Iff | Connective::Xor), left, right) => {
            let (not_left, not_right) = (arena.not(left), arena.not(right));
            let pairs = match (connective, shape) {
                (Connective::Iff, Shape::Cnf) => [(not_left, right), (left, not_right)],
                (Connective::Xor, Shape::Dnf) => [(left, not_right), (not_left, right)],
                _ => [(left, right), (not_left, not_right)],
            };
            let clauses = pairs.map(|(left, right)| arena.binary(shape.inner(), left, right));
            arena.chain(shape.outer(), &clauses)
        }
        _ => arena.add(node),
    }
}

/// Whether a subformula ends up under an even number of negations, an odd number, or both.
#[derive(Clone, Copy, Default)]
struct Signs {
    positive: bool,
    negative: bool,
}

fn signs(formula: &Formula) -> Vec<Signs> {
    let arena = formula.arena();
    let mut signs = vec![Signs::default(); arena.ids().len()];
    signs[formula.root().index()].positive = true;
    for id in arena.ids().rev() {
        let Signs { positive, negative } = signs[id.index()];
        for (position, operand) in arena.operands(id).enumerate() {
            let (keeps, flips) = match arena.node(id) {
                Node::Binary(Connective::And | Connective::Or, ..) | Node::Count(Bound::AtLeast, ..) => {
                    (true, false)
                }
                Node::Binary(Connective::Iff | Connective::Xor, ..) | Node::Count(Bound::Exactly, ..) => {
                    (true, true)
                }
                Node::Binary(Connective::Implies, ..) => (position == 1, position == 0),
                _ => (false, true),
            };
            signs[operand.index()].positive |= keeps && positive || flips && negative;
            signs[operand.index()].negative |= keeps && negative || flips && positive;
        }
    }
    signs
}
