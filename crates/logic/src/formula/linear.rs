//! Weighted sums of formulas, which are also called pseudo-Boolean constraints.
//!
//! The magnitudes of a sum's weights and of its threshold add up to less than 2⁶², so no arithmetic on them
//! overflows.

use super::{Bound, Id};

/// The weights of the true operands, added up and compared with a threshold.
#[derive(Clone, Copy, Debug)]
pub struct Linear<'a> {
    /// How the sum is compared.
    pub bound: Bound,
    /// What it is compared with.
    pub threshold: i64,
    /// One for each operand, of any sign.
    pub weights: &'a [i64],
    /// The formulas.
    pub operands: &'a [Id],
}

impl<'a> Linear<'a> {
    /// The magnitudes of the weights and of the threshold add up to less than this.
    pub const LIMIT: i64 = 1 << 62;

    /// Each weight with its operand.
    pub fn terms(self) -> impl DoubleEndedIterator<Item = (i64, Id)> + Clone + 'a {
        self.weights.iter().copied().zip(self.operands.iter().copied())
    }

    /// The least and the most that the sum can be, where `None` is an unknown value.
    pub fn extremes(self, value: impl Fn(Id) -> Option<bool>) -> [i64; 2] {
        self.terms().fold([0; 2], |[least, most], (weight, operand)| match value(operand) {
            Some(true) => [least + weight, most + weight],
            Some(false) => [least, most],
            None => [least + weight.min(0), most + weight.max(0)],
        })
    }

    /// Whether the comparison holds, if it has one result for every number between the extremes.
    pub fn admits(self, extremes: [i64; 2]) -> Option<bool> {
        self.bound.admits_between(extremes, self.threshold)
    }

    /// The same comparison with positive weights alone: each with its operand and with the value that earns it,
    /// and then the threshold. `-w·x` is `w·¬x - w`.
    pub(crate) fn with_positive_weights(self) -> (Vec<(u64, Id, bool)>, i64) {
        let terms = self.terms().filter(|&(weight, _)| weight != 0);
        let terms = terms.map(|(weight, operand)| (weight.unsigned_abs(), operand, weight > 0));
        (terms.collect(), self.threshold - self.extremes(|_| None)[0])
    }
}
