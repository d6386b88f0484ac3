//! Boolean functions of a few variables, as one bit for each valuation.

use std::ops::{BitAnd, BitOr, Not};

use crate::support::literal::{Lit, Var};

const INPUT_LIMIT: usize = 8;
const WORDS: usize = 1 << (INPUT_LIMIT - 6);

/// The first six inputs, within a word. The others tell words apart.
const LOW_COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TruthTable([u64; WORDS]);

impl TruthTable {
    pub const FALSE: Self = Self([0; WORDS]);

    fn column(input: usize) -> Self {
        Self(std::array::from_fn(|word| match LOW_COLUMNS.get(input) {
            Some(&column) => column,
            None => (word as u64 >> (input - LOW_COLUMNS.len()) & 1).wrapping_neg(),
        }))
    }
}

impl Not for TruthTable {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(u64::not))
    }
}

impl BitAnd for TruthTable {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for TruthTable {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}

/// The variables that some tables are over, in the order in which they were met.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inputs {
    variables: [Var; INPUT_LIMIT],
    count: usize,
}

impl Inputs {
    /// The valuations that make all the literals false, unless that takes too many variables.
    pub fn falsifying(&mut self, mut literals: impl Iterator<Item = Lit>) -> Option<TruthTable> {
        literals.try_fold(!TruthTable::FALSE, |table, literal| {
            let column = TruthTable::column(self.position(literal.var())?);
            Some(table & if literal.is_positive() { !column } else { column })
        })
    }

    fn position(&mut self, var: Var) -> Option<usize> {
        self.variables[..self.count].iter().position(|&known| known == var).or_else(|| {
            *self.variables.get_mut(self.count)? = var;
            self.count += 1;
            Some(self.count - 1)
        })
    }
}
