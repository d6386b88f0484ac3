//! Random formulas, and the meaning of a formula written as plainly as possible, to test against.

use fastrand::Rng;
use verdict_cnf::{Clauses, Lit, Var};
use verdict_logic::{Arena, Bound, Connective, Formula, Id, Names, Node, NormalForm, Shape};

/// The names `x0`, `x1`, ….
pub fn numbered_names(variables: usize) -> Names {
    (0..variables).map(|index| format!("x{index}")).collect()
}

/// A formula of about `size` connectives of every kind, with constants and shared parts.
pub fn random_formula(random: &mut Rng, variables: usize, size: usize) -> Formula {
    let mut arena = Arena::default();
    let root = random_part(random, &mut arena, variables, size);
    Formula::new(&arena, root, &numbered_names(variables))
}

fn random_part(random: &mut Rng, arena: &mut Arena, variables: usize, size: usize) -> Id {
    if size == 0 {
        return match random.u8(..20) {
            0 => arena.constant(random.bool()),
            1 if arena.ids().len() > 0 => random.choice(arena.ids()).unwrap(),
            _ => arena.literal(Var::from_index(random.usize(..variables)).lit(random.u8(..4) > 0)),
        };
    }
    match random.u8(..16) {
        0 | 1 => {
            let operand = random_part(random, arena, variables, size - 1);
            arena.not(operand)
        }
        2 => {
            let count = random.usize(..5);
            let operands: Vec<Id> =
                (0..count).map(|_| random_part(random, arena, variables, (size - 1) / count)).collect();
            let bound = random.choice([Bound::Exactly, Bound::AtMost, Bound::AtLeast]).unwrap();
            // The parser moves the constants of a sum into its bound.
            let is_constant = |&operand: &Id| matches!(arena.node(operand), Node::Constant(_));
            if count > 0 && random.u8(..3) == 0 && !operands.iter().any(is_constant) {
                let terms: Vec<(i64, Id)> = operands
                    .into_iter()
                    .map(|operand| (random.choice([-4, -2, -1, 1, 2, 3, 6]).unwrap(), operand))
                    .collect();
                return arena.sum(bound, random.i64(-3..9), &terms);
            }
            arena.count(bound, random.u32(..=count as u32 + 1), &operands)
        }
        kind => {
            let left_size = random.usize(..size);
            let [left, right] =
                [left_size, size - 1 - left_size].map(|size| random_part(random, arena, variables, size));
            let choices = if kind < 8 { &Connective::ALL[..2] } else { &Connective::ALL };
            arena.binary(*random.choice(choices).unwrap(), left, right)
        }
    }
}

/// Clauses of up to `width` literals, of which a few repeat a variable and very few are empty.
pub fn random_clauses(random: &mut Rng, variables: usize, count: usize, width: usize) -> NormalForm {
    let mut clauses = Clauses::default();
    for _ in 0..count {
        let length = match random.u8(..200) {
            0 => 0,
            1..50 => random.usize(1..=width),
            _ => width,
        };
        let clause: Vec<Lit> =
            (0..length).map(|_| Var::from_index(random.usize(..variables)).lit(random.bool())).collect();
        clauses.push(&clause).unwrap();
    }
    NormalForm { shape: Shape::Cnf, names: numbered_names(variables), clauses }
}

/// The formula's value where bit `k` of `valuation` is variable `k`.
pub fn value(formula: &Formula, valuation: u64) -> bool {
    let arena = formula.arena();
    let mut values: Vec<bool> = Vec::new();
    for id in arena.ids() {
        let of = |operand: Id| values[operand.index()];
        values.push(match arena.node(id) {
            Node::Constant(value) => value,
            Node::Variable(var) => valuation >> var.index() & 1 == 1,
            Node::Not(operand) => !of(operand),
            Node::Binary(connective, left, right) => connective.apply(of(left), of(right)),
            Node::Count(bound, threshold, list) => {
                bound.admits(arena.list(list).iter().filter(|&&id| of(id)).count(), threshold)
            }
            Node::Sum(bound, ..) => {
                let linear = arena.linear(id);
                let sum: i64 =
                    linear.terms().filter(|&(_, operand)| of(operand)).map(|(weight, _)| weight).sum();
                compares(bound, sum, linear.threshold)
            }
        });
    }
    values[formula.root().index()]
}

pub fn compares(bound: Bound, sum: i64, threshold: i64) -> bool {
    match bound {
        Bound::Exactly => sum == threshold,
        Bound::AtMost => sum <= threshold,
        Bound::AtLeast => sum >= threshold,
    }
}

/// The valuations that make the formula true, in rising order.
pub fn models(formula: &Formula) -> Vec<u64> {
    (0..1 << formula.names().len()).filter(|&valuation| value(formula, valuation)).collect()
}

/// A value for about half of the variables.
pub fn random_partial_assignment(random: &mut Rng, variables: usize) -> Vec<Option<bool>> {
    (0..variables).map(|_| random.bool().then(|| random.bool())).collect()
}

/// The valuation, changed to agree with a partial assignment.
pub fn overridden(valuation: u64, assignment: &[Option<bool>]) -> u64 {
    let bit = |index: usize| assignment[index].map_or(valuation >> index & 1, u64::from) << index;
    (0..assignment.len()).map(bit).sum()
}
