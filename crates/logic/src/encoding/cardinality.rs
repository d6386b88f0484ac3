//! Cardinality constraints as gates, by the method that suits their size.
//!
//! Every gate is a function of the operands, so a count may be nested anywhere and keeps the number of
//! models. With every method but the adder, unit propagation sets the remaining operands as soon as a
//! bound is reached. The recursion here is on halves, and so at most 64 deep.

use std::ops::Range;

use verdict_cnf::Lit;

use super::circuit::{Circuit, signed};
use super::{Meaning, adder};
use crate::Connective::{And, Or};
use crate::{Bound, Id};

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
    /// A decision diagram over the operands of a weighted sum, with a node for each amount that matters.
    Diagram,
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
    Counter { circuit, id, operands, value: true, method: Counting::Subsets, describes: true }
        .compare(bound, threshold, required)
}

/// The same where the signals are not the operands of `id`, so that no gate can be described by their positions.
pub(super) fn count_anonymously(
    circuit: &mut Circuit,
    id: Id,
    bound: Bound,
    threshold: u32,
    operands: Vec<Lit>,
    required: Option<bool>,
) -> (Lit, Counting) {
    Counter { circuit, id, operands, value: true, method: Counting::Subsets, describes: false }
        .compare(bound, threshold, required)
}

struct Counter<'a> {
    circuit: &'a mut Circuit,
    id: Id,
    /// For each operand, the signal that it has the value that is counted.
    operands: Vec<Lit>,
    value: bool,
    method: Counting,
    describes: bool,
}

impl Counter<'_> {
    fn compare(mut self, bound: Bound, threshold: u32, required: Option<bool>) -> (Lit, Counting) {
        let (threshold, beyond) = (threshold as usize, self.operands.len() + 1);
        let (from, above) = (threshold.min(beyond), threshold.saturating_add(1).min(beyond));
        let (admitted, value) = match (bound, required) {
            (Bound::Exactly, _) => (from..above, true),
            (Bound::AtMost, Some(false)) => (above..beyond, false),
            (Bound::AtMost, _) => (0..above, true),
            (Bound::AtLeast, Some(false)) => (0..from, false),
            (Bound::AtLeast, _) => (from..beyond, true),
        };
        let signal = signed(self.within(admitted, required == Some(value)), value);
        self.circuit.describe(signal, Meaning::Subformula(self.id));
        (signal, self.method)
    }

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
                self.method = Counting::Binary;
                let (inside, terms) =
                    (Meaning::Inside(self.id), Vec::from_iter(operands.iter().map(|&it| (1, it))));
                let bits = adder::add_up(self.circuit, &terms, inside);
                let [enough, too_many] = [admitted.start, admitted.end].map(|level| match level < beyond {
                    true => adder::reaches(self.circuit, &bits, level as u64, inside),
                    false => self.circuit.constant(false),
                });
                [enough, !too_many]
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

    fn all(&mut self, signals: impl IntoIterator<Item = Lit>) -> Lit {
        self.circuit.junction(And, signals, Meaning::Inside(self.id))
    }

    fn any(&mut self, signals: impl IntoIterator<Item = Lit>) -> Lit {
        self.circuit.junction(Or, signals, Meaning::Inside(self.id))
    }

    fn describe(&mut self, signal: Lit, threshold: u32, part: Range<usize>) {
        let (start, end) = (part.start as u32, part.end as u32);
        let tally = Meaning::Tally { count: self.id, threshold, start, end, value: self.value };
        if self.describes {
            self.circuit.describe(signal, tally);
        }
    }
}
