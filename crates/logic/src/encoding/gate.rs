//! The kinds of gate, and their clauses.

use verdict_cnf::{Lit, TooLarge};

use super::circuit::signed;
use crate::Connective::{self, And, Or};

/// What a gate computes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// "And", "or", "xor" or "iff" between all its inputs, of which none is constant.
    Chain(Connective),
    /// Whether two unary numbers add up to `k`. The inputs are `a≥i, b≥k-i, a≥i+1, b≥k-i-1, …`, so the
    /// gate is the "or" of the pairs `a≥i ∧ b≥k-i`. It is also the "and" of the first input, the last,
    /// and the pairs in between, `b≥k-i ∨ a≥i+1`. Both directions are thus clauses of three literals.
    Sum,
}

impl Kind {
    /// Gives `add` the clauses that say that such a gate has this value.
    pub fn clauses(
        self,
        inputs: &[Lit],
        value: bool,
        mut add: impl FnMut(&[Lit]) -> Result<(), TooLarge>,
    ) -> Result<(), TooLarge> {
        match (self, value) {
            (Self::Chain(And), true) | (Self::Chain(Or), false) => {
                inputs.iter().try_for_each(|&input| add(&[signed(input, value)]))
            }
            (Self::Chain(And), false) => add(&Vec::from_iter(inputs.iter().map(|&input| !input))),
            (Self::Chain(Or), true) => add(inputs),
            (Self::Chain(parity), _) => (0..1u32 << inputs.len()).try_for_each(|row| {
                let bit = |place: usize| row >> place & 1 == 1;
                if (0..inputs.len()).map(bit).reduce(|left, right| parity.apply(left, right)) == Some(value) {
                    return Ok(());
                }
                add(&Vec::from_iter(
                    inputs.iter().enumerate().map(|(place, &input)| signed(input, !bit(place))),
                ))
            }),
            (Self::Sum, true) => {
                add(&inputs[..1])?;
                inputs[1..].chunks(2).try_for_each(add)
            }
            (Self::Sum, false) => inputs.chunks(2).try_for_each(|pair| add(&[!pair[0], !pair[1]])),
        }
    }
}
