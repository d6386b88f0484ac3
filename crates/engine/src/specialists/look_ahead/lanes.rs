//! Unit propagation of many probes at once, one in each bit of a vector.
//!
//! Each literal has a bit for every *lane*, set if that lane's probe implies it. A sweep applies
//! every clause to all lanes with a few ands and ors. Bits are only ever set, and each is a sound
//! implication, so sweeping may stop at any time, and a newly forced literal just joins all lanes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

use super::residue::Residue;
use super::set_bits;
use crate::support::literal::{LitMap, Var};

/// Four narrow words make the compiler use a vector register, where two wide ones do not.
const WORDS: usize = 4;

pub(super) const LANE_COUNT: usize = 32 * WORDS;

/// A set of lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(16))]
pub(super) struct Lanes([u32; WORDS]);

impl Lanes {
    pub const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([!0; WORDS]);

    #[inline]
    pub fn insert(&mut self, lane: usize) {
        self.0[lane / 32] |= 1 << (lane % 32);
    }

    #[inline]
    pub fn remove(&mut self, lane: usize) {
        self.0[lane / 32] &= !(1 << (lane % 32));
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let half = |first: usize| set_bits(u64::from(self.0[first]) | u64::from(self.0[first + 1]) << 32);
        half(0).chain(half(2).map(|bit| 64 + bit))
    }
}

impl BitAnd for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitOrAssign for Lanes {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// For each literal, the lanes in which it is true.
pub(super) struct Implied(pub LitMap<Lanes>);

impl Implied {
    /// Applies every clause once, and the binary ones, which are cheap and most often fire, twice.
    pub fn sweep(&mut self, residue: &Residue) {
        self.sweep_binary(residue);
        self.sweep_binary(residue);
        self.sweep_longer(residue);
    }

    fn sweep_binary(&mut self, residue: &Residue) {
        let lanes = &mut *self.0;
        for &[a, b] in residue.binary.clauses() {
            let [x, y] = [a, b].map(|literal| lanes[(!literal).index()]);
            lanes[a.index()] |= y;
            lanes[b.index()] |= x;
        }
    }

    #[inline(never)]
    fn sweep_longer(&mut self, residue: &Residue) {
        let lanes = &mut *self.0;
        for &[a, b, c] in residue.ternary.clauses() {
            let [x, y, z] = [a, b, c].map(|literal| lanes[(!literal).index()]);
            lanes[a.index()] |= y & z;
            lanes[b.index()] |= x & z;
            lanes[c.index()] |= x & y;
        }
        for &[a, b, c, d] in residue.quaternary.clauses() {
            let [w, x, y, z] = [a, b, c, d].map(|literal| lanes[(!literal).index()]);
            lanes[a.index()] |= x & y & z;
            lanes[b.index()] |= w & y & z;
            lanes[c.index()] |= w & x & z;
            lanes[d.index()] |= w & x & y;
        }
        for clause in residue.long.iter() {
            let (mut all_false, mut all_but_one_false) = (Lanes::ALL, Lanes::ALL);
            for &literal in clause {
                let is_false = lanes[(!literal).index()];
                all_but_one_false = all_but_one_false & is_false | all_false;
                all_false = all_false & is_false;
            }
            // Where all are false, all become true as well, so that the conflict shows.
            if all_but_one_false != Lanes::NONE {
                for &literal in clause {
                    lanes[literal.index()] |= all_but_one_false & !lanes[(!literal).index()] | all_false;
                }
            }
        }
    }

    /// The lanes in which one of the variables has both values, and sums that change (but for a
    /// rare overflow) whenever one of the `watched` lanes gains a literal.
    #[inline(never)]
    pub fn survey(&self, variables: &[Var], watched: Lanes) -> (Lanes, [u32; WORDS]) {
        let (mut failed, mut sums) = (Lanes::NONE, [0_u32; WORDS]);
        for var in variables {
            let [positive, negative] = var.both_literals().map(|literal| self.0[literal]);
            failed |= positive & negative;
            let assigned = (positive | negative) & watched;
            sums = std::array::from_fn(|word| sums[word].wrapping_add(assigned.0[word]));
        }
        (failed, sums)
    }
}
