//! Weighted sums as gates, by the method that suits their size and their weights.
//!
//! | Sum | Method |
//! |---|---|
//! | equal weights | the cardinality constraint that it is |
//! | one whose decision diagram is small | that diagram |
//! | small weights | a count in unary, with each operand as often as its weight says |
//! | any other | adders |
//!
//! Every gate is a function of the operands, so a sum may be nested anywhere and keeps the number of models. The
//! diagram is the reduced one of Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Mayer-Eichberger, "A new look
//! at BDDs for pseudo-Boolean constraints", 2012. Unit propagation sees through it all that one bound implies.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use verdict_cnf::Lit;

use super::circuit::{Circuit, signed};
use super::{Counting, Meaning, adder, cardinality};
use crate::Connective::{And, Or};
use crate::{Bound, Id, Linear};

/// A diagram may have this many nodes for each adder that it saves, and never more than the most.
const NODES_PER_ADDER: usize = 100;
const MOST_NODES: usize = 1 << 20;
/// Weights are small if their mean is at most this.
const SMALL_WEIGHT: u64 = 4;

/// The signal of the sum `id`, given those of its operands. `required` is as for a count.
pub(super) fn sum(
    circuit: &mut Circuit,
    id: Id,
    linear: Linear<'_>,
    signal_of: impl Fn(Id) -> Lit,
    required: Option<bool>,
) -> (Lit, Counting) {
    let (terms, threshold) = linear.with_positive_weights();
    let mut terms: Vec<(u64, Lit)> = terms
        .into_iter()
        .map(|(weight, operand, value)| (weight, signed(signal_of(operand), value)))
        .collect();
    if let Some(value) = linear.admits(linear.extremes(|_| None)) {
        return (circuit.constant(value), Counting::Subsets);
    }
    // The comparison is open, so there is a term, and the threshold lies between zero and the total.
    let (divisor, threshold) = (terms.iter().fold(0, |divisor, term| gcd(divisor, term.0)), threshold as u64);
    terms.iter_mut().for_each(|term| term.0 /= divisor);
    let threshold = match linear.bound {
        Bound::Exactly if !threshold.is_multiple_of(divisor) => {
            return (circuit.constant(false), Counting::Subsets);
        }
        Bound::AtLeast => threshold.div_ceil(divisor),
        _ => threshold / divisor,
    };
    let total: u64 = terms.iter().map(|term| term.0).sum();
    let count = |circuit: &mut Circuit, terms: &[(u64, Lit)]| {
        let repeated = terms.iter().flat_map(|&(weight, signal)| (0..weight).map(move |_| signal)).collect();
        cardinality::count_anonymously(circuit, id, linear.bound, threshold as u32, repeated, required)
    };
    if total == terms.len() as u64 {
        return count(circuit, &terms);
    }
    // The sum must reach the first of these, and not the second.
    let levels = match linear.bound {
        Bound::Exactly => [threshold, threshold + 1],
        Bound::AtMost => [0, threshold + 1],
        Bound::AtLeast => [threshold, total + 1],
    };
    terms.sort_by_key(|term| Reverse(term.0));
    let inside = Meaning::Inside(id);
    let ([enough, too_much], method) = if let Some(diagram) = Diagram::new(&terms, levels) {
        (diagram.add_to(circuit, &terms, inside), Counting::Diagram)
    } else if total <= SMALL_WEIGHT * terms.len() as u64 && u32::try_from(total).is_ok() {
        return count(circuit, &terms);
    } else {
        let bits = adder::add_up(circuit, &terms, inside);
        let reached = levels.map(|level| match level > total {
            true => circuit.constant(false),
            false => adder::reaches(circuit, &bits, level, inside),
        });
        (reached, Counting::Binary)
    };
    let signal = circuit.junction(And, [enough, !too_much], inside);
    circuit.describe(signal, Meaning::Subformula(id));
    (signal, method)
}

fn gcd(mut left: u64, mut right: u64) -> u64 {
    while right > 0 {
        (left, right) = (right, left % right);
    }
    left
}

const FALSE: usize = 0;
const TRUE: usize = 1;

/// A node, and all the amounts for which it says whether the terms from its level on reach them.
#[derive(Clone, Copy)]
struct Interval {
    node: usize,
    low: i64,
    high: i64,
}

/// A decision diagram over the terms, heaviest first.
struct Diagram {
    /// After the two constants, each node's level, and its successors without and with that term.
    nodes: Vec<(usize, [usize; 2])>,
    roots: [usize; 2],
    /// For each level, the intervals that are known, by their upper ends.
    known: Vec<BTreeMap<i64, Interval>>,
    /// For each level, the sum of its weight and of those after it.
    rests: Vec<i64>,
}

impl Diagram {
    /// The diagram with a root for each of two amounts, unless it is too large.
    fn new(terms: &[(u64, Lit)], amounts: [u64; 2]) -> Option<Self> {
        let adders: usize = terms.iter().map(|term| term.0.count_ones() as usize).sum();
        let mut room = MOST_NODES.min(NODES_PER_ADDER * adders);
        let mut rests = vec![0; terms.len() + 1];
        (0..terms.len()).rev().for_each(|level| rests[level] = rests[level + 1] + terms[level].0 as i64);
        let known = vec![BTreeMap::new(); terms.len()];
        let mut diagram = Self { nodes: vec![(0, [FALSE; 2]); 2], roots: [FALSE; 2], known, rests };
        let mut pending = amounts.map(|amount| (0, amount as i64)).to_vec();
        while let Some(&(level, amount)) = pending.last() {
            if diagram.find(level, amount).is_some() {
                pending.pop();
                continue;
            }
            let weight = terms[level].0 as i64;
            match [amount, amount - weight].map(|rest| diagram.find(level + 1, rest).ok_or(rest)) {
                [Err(rest), _] | [_, Err(rest)] => pending.push((level + 1, rest)),
                [Ok(without), Ok(with)] => {
                    room = room.checked_sub(1)?;
                    diagram.insert(level, weight, without, with);
                }
            }
        }
        diagram.roots = amounts.map(|amount| diagram.find(0, amount as i64).expect("it has been built").node);
        Some(diagram)
    }

    fn find(&self, level: usize, amount: i64) -> Option<Interval> {
        if amount <= 0 {
            Some(Interval { node: TRUE, low: i64::MIN, high: 0 })
        } else if amount > self.rests[level] {
            Some(Interval { node: FALSE, low: self.rests[level] + 1, high: i64::MAX })
        } else {
            let (_, &interval) = self.known[level].range(amount..).next()?;
            (interval.low <= amount).then_some(interval)
        }
    }

    fn insert(&mut self, level: usize, weight: i64, without: Interval, with: Interval) {
        let node = if without.node == with.node {
            with.node
        } else {
            self.nodes.push((level, [without.node, with.node]));
            self.nodes.len() - 1
        };
        let low = without.low.max(with.low.saturating_add(weight));
        let high = without.high.min(with.high.saturating_add(weight));
        self.known[level].insert(high, Interval { node, low, high });
    }

    /// The signals of the roots. What is reached without a term is reached with it too, so a node is
    /// `without ∨ term ∧ with`.
    fn add_to(&self, circuit: &mut Circuit, terms: &[(u64, Lit)], inside: Meaning) -> [Lit; 2] {
        let mut signals = vec![circuit.constant(false), circuit.constant(true)];
        for &(level, [without, with]) in &self.nodes[2..] {
            let term = terms[level].1;
            signals.push(match (without, with) {
                (FALSE, _) => circuit.junction(And, [term, signals[with]], inside),
                (_, TRUE) => circuit.junction(Or, [term, signals[without]], inside),
                _ => circuit.sum(&[term], &[signals[with], signals[without]], 2, inside),
            });
        }
        self.roots.map(|root| signals[root])
    }
}
