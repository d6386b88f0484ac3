//! Cardinality constraints as gates, by the method that suits their size.
//!
//! Every gate is a function of the operands, so a count may be nested anywhere and keeps the number of
//! models. With every method but the adder, unit propagation sets the remaining operands as soon as a
//! bound is reached. The recursion here is on halves, and so at most 64 deep.

use std::collections::VecDeque;
use std::ops::Range;

use verdict_cnf::{Lit, Var};

use super::Meaning;
use super::circuit::{Circuit, signed};
use super::gate::Kind;
use crate::Connective::{And, Or, Xor};
use crate::{Arena, Bound, Formula, Id, Node};

/// The most literals that are spent on a clause per subset. It allows pairs of 11 operands.
const SUBSET_LITERALS: usize = 128;
/// The operands in a group of a large "at most one".
const GROUP: usize = 4;
/// Unary numbers are added directly while the product of their lengths is at most this.
const DIRECT_SUM: usize = 64;
/// The most that n·log²(k) may be for a sorting network, which has about half as many gates.
const NETWORK_SIZE: usize = 1 << 22;

/// How a count of `n` operands with the threshold `k` is encoded. Where false operands are fewer to
/// count than true ones, they are counted instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Counting {
    /// A clause against each set of operands that is one too large: pairs, for "at most one".
    Subsets,
    /// "At most one" in each small group, and again among the groups. Linear.
    Groups,
    /// A tree that adds up in unary (a totalizer). Large sums are odd-even merges: n·log²(k).
    Unary,
    /// A tree of full adders, for counts too large for the others. Linear, but it propagates little.
    Binary,
}

/// An equivalent formula in which each count is written with connectives. There is no new variable,
/// and parts are shared, so a count of `n` operands takes at most about n·log²(n) subformulas.
pub fn expand_counts(formula: &Formula) -> Formula {
    let source = formula.arena();
    if !source.ids().any(|id| matches!(source.node(id), Node::Count(..))) {
        return formula.clone();
    }
    let mut arena = Arena::default();
    let root = arena.import(source, formula.root(), |arena, node| {
        let id = arena.add(node);
        let Node::Count(bound, threshold, list) = node else { return id };
        let operands = arena.list(list).to_vec();
        let mut circuit = Circuit::new(operands.len());
        let wires = (0..operands.len()).map(|index| Var::from_index(index).lit(true)).collect();
        let (output, _) = count(&mut circuit, id, bound, threshold, wires, Some(true));
        add_circuit(arena, &circuit, operands, output)
    });
    Formula::new(&arena, root, formula.names())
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

/// The signal of the count `id`. If the whole formula requires it to have some value, the gates are
/// chosen to be clauses under that value; the signal is right in any case.
pub(super) fn count(
    circuit: &mut Circuit,
    id: Id,
    bound: Bound,
    threshold: u32,
    operands: Vec<Lit>,
    required: Option<bool>,
) -> (Lit, Counting) {
    let (threshold, beyond) = (threshold as usize, operands.len() + 1);
    let (from, above) = (threshold.min(beyond), threshold.saturating_add(1).min(beyond));
    let (admitted, value) = match (bound, required) {
        (Bound::Exactly, _) => (from..above, true),
        (Bound::AtMost, Some(false)) => (above..beyond, false),
        (Bound::AtMost, _) => (0..above, true),
        (Bound::AtLeast, Some(false)) => (0..from, false),
        (Bound::AtLeast, _) => (from..beyond, true),
    };
    let mut counter = Counter { circuit, id, operands, value: true, method: Counting::Subsets };
    let signal = signed(counter.within(admitted, required == Some(value)), value);
    counter.circuit.describe(signal, Meaning::Subformula(id));
    (signal, counter.method)
}

struct Counter<'a> {
    circuit: &'a mut Circuit,
    id: Id,
    /// For each operand, the signal that it has the value that is counted.
    operands: Vec<Lit>,
    value: bool,
    method: Counting,
}

impl Counter<'_> {
    /// Whether the number of true operands is in the range.
    fn within(&mut self, mut admitted: Range<usize>, is_required: bool) -> Lit {
        if admitted.is_empty() {
            return self.circuit.constant(false);
        }
        let beyond = self.operands.len() + 1;
        let digits = |range: &Range<usize>| if range.end < beyond { range.end } else { range.start };
        let mirrored = beyond - admitted.end..beyond - admitted.start;
        if digits(&mirrored) < digits(&admitted) {
            self.operands.iter_mut().for_each(|operand| *operand = !*operand);
            (admitted, self.value) = (mirrored, false);
        }
        let (operands, digits) = (self.operands.clone(), digits(&admitted));
        let negated: Vec<Lit> = operands.iter().map(|&operand| !operand).collect();
        let enough = self.fewer_by_subsets(&negated, beyond - admitted.start, is_required);
        let few = self.fewer_by_subsets(&operands, admitted.end, is_required);
        let bounds = match (enough, few) {
            (Some(enough), Some(few)) => [enough, few],
            (Some(enough), None) if is_required && admitted.end == 2 => [enough, self.at_most_one()],
            _ if operands.len().saturating_mul((digits + 1).ilog2().pow(2) as usize) > NETWORK_SIZE => {
                let bits = self.binary_count();
                [self.reaches(&bits, admitted.start), !self.reaches(&bits, admitted.end)]
            }
            _ => {
                let mut reaches = vec![self.circuit.constant(true)];
                reaches.extend(self.unary_count(0..operands.len(), digits));
                let too_many = reaches.get(admitted.end).copied().unwrap_or(self.circuit.constant(false));
                [reaches[admitted.start], !too_many]
            }
        };
        self.all(bounds)
    }

    /// Whether fewer than `size` signals are true, as a clause for each subset of that size, if cheap.
    fn fewer_by_subsets(&mut self, signals: &[Lit], size: usize, is_required: bool) -> Option<Lit> {
        let Some(slack) = signals.len().checked_sub(size) else { return Some(self.circuit.constant(true)) };
        let allowed = signals.len().max(if is_required { SUBSET_LITERALS } else { 0 });
        (0..size.min(slack)).try_fold(1, |subsets: usize, taken| {
            Some(subsets.checked_mul(signals.len() - taken)? / (taken + 1))
                .filter(|subsets| subsets.saturating_mul(size) <= allowed)
        })?;
        let (mut clauses, mut subset) = (Vec::new(), Vec::from_iter(0..size));
        loop {
            clauses.push(self.any(subset.iter().map(|&position| !signals[position])));
            let Some(place) = (0..size).rfind(|&place| subset[place] < place + slack) else { break };
            let next = subset[place] + 1;
            subset.splice(place.., next..next + size - place);
        }
        Some(self.all(clauses))
    }

    fn at_most_one(&mut self) -> Lit {
        self.method = Counting::Groups;
        let (mut level, mut span, mut conditions) = (self.operands.clone(), 1, Vec::new());
        loop {
            if let Some(last) = self.fewer_by_subsets(&level, 2, true) {
                conditions.push(last);
                return self.all(conditions);
            }
            span *= GROUP;
            let groups = level.chunks(GROUP).zip((0..).step_by(span)).map(|(group, start)| {
                conditions.extend(self.fewer_by_subsets(group, 2, true));
                let some = self.any(group.iter().copied());
                self.describe(some, 1, start..self.operands.len().min(start + span));
                some
            });
            level = groups.collect();
        }
    }

    /// The first digits of the count of some operands in unary: digit `i` says "more than `i`".
    fn unary_count(&mut self, part: Range<usize>, digits: usize) -> Vec<Lit> {
        self.method = Counting::Unary;
        if part.len() <= 1 {
            return self.operands[part].to_vec();
        }
        let middle = part.start + part.len().div_ceil(2);
        let [left, right] = [part.start..middle, middle..part.end].map(|half| self.unary_count(half, digits));
        let total = self.add(&left, &right, digits);
        for (threshold, &digit) in (1..).zip(&total) {
            self.describe(digit, threshold, part.clone());
        }
        total
    }

    /// The first digits of the sum of two unary numbers, by Batcher's odd-even merge if they are long.
    fn add(&mut self, left: &[Lit], right: &[Lit], digits: usize) -> Vec<Lit> {
        let [left, right] = [left, right].map(|number| &number[..digits.min(number.len())]);
        let digits = digits.min(left.len() + right.len());
        if left.is_empty() || right.is_empty() {
            return [left, right].concat();
        }
        if left.len() * right.len() <= DIRECT_SUM {
            let inside = Meaning::Inside(self.id);
            return (1..=digits).map(|total| self.circuit.sum(left, right, total, inside)).collect();
        }
        let [upper, lower] = [0, 1].map(|offset| {
            let [left, right] =
                [left, right].map(|number| Vec::from_iter(number.iter().copied().skip(offset).step_by(2)));
            self.add(&left, &right, digits / 2 + 1 - offset)
        });
        let mut total = vec![upper[0]];
        for place in 0..digits / 2 {
            let [low, high] = [lower.get(place), upper.get(place + 1)].map(Option::<&Lit>::copied);
            total.extend(self.add(low.as_slice(), high.as_slice(), digits - total.len()));
        }
        total
    }

    /// The count in binary, lowest bit first.
    fn binary_count(&mut self) -> Vec<Lit> {
        self.method = Counting::Binary;
        let (inside, zero) = (Meaning::Inside(self.id), self.circuit.constant(false));
        let (mut bits, mut column) = (Vec::new(), VecDeque::from(self.operands.clone()));
        while !column.is_empty() {
            let mut carries = VecDeque::new();
            while column.len() > 1 {
                let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(zero));
                let one_of_two = self.circuit.binary(Xor, a, b, inside);
                column.push_back(self.circuit.binary(Xor, one_of_two, c, inside));
                let pair = [self.any([a, b]), self.all([a, b])];
                carries.push_back(self.circuit.sum(&pair, &[c], 2, inside));
            }
            bits.push(column[0]);
            column = carries;
        }
        bits
    }

    /// Whether a binary number is `threshold` or more.
    fn reaches(&mut self, bits: &[Lit], threshold: usize) -> Lit {
        if threshold > self.operands.len() {
            return self.circuit.constant(false);
        }
        bits.iter().enumerate().fold(self.circuit.constant(true), |lower, (place, &bit)| {
            if threshold >> place & 1 == 1 { self.all([bit, lower]) } else { self.any([bit, lower]) }
        })
    }

    fn all(&mut self, signals: impl IntoIterator<Item = Lit>) -> Lit {
        self.circuit.junction(And, signals, Meaning::Inside(self.id))
    }

    fn any(&mut self, signals: impl IntoIterator<Item = Lit>) -> Lit {
        self.circuit.junction(Or, signals, Meaning::Inside(self.id))
    }

    fn describe(&mut self, signal: Lit, threshold: u32, part: Range<usize>) {
        let (start, end) = (part.start as u32, part.end as u32);
        let tally = Meaning::Tally { count: self.id, threshold, start, end, value: self.value };
        self.circuit.describe(signal, tally);
    }
}
