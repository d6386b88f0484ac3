//! Runs a straight-line program on a block of rows, with one bit for each row.
//!
//! The loops are written once, on 64-bit words, and compiled once for each set of vector instructions.
//! The portable copy uses what every processor of the target has: NEON on 64-bit Arm, SSE2 on x86-64.

use std::ops::Not;

/// A block holds the rows whose numbers differ only in this many low bits. It is large enough to hide
/// the cost of reading an instruction, and small enough for 64 registers to stay in the first cache.
pub const BLOCK_BITS: u8 = 12;

/// One value for each row of a block.
#[derive(Clone)]
#[repr(align(64))]
pub struct Block(pub [u64; 1 << (BLOCK_BITS - 6)]);

impl Block {
    pub const FALSE: Self = Self([0; _]);
}

/// The value of a gate or of a register, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(usize);

impl Wire {
    /// In any circuit, the wire that is false in every row.
    pub const FALSE: Self = Self::new(0, false);
    /// Its negation.
    pub const TRUE: Self = Self::new(0, true);

    pub(crate) const fn new(index: usize, is_negated: bool) -> Self {
        Self(index << 1 | is_negated as usize)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 >> 1
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The wire itself, or under the condition its negation.
    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ usize::from(condition))
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    False,
    /// This bit of each row's number.
    Bit(u8),
    And,
    Xor,
    /// An "and" that ends the run if it is false in every row.
    Require,
}

#[derive(Clone)]
pub struct Instruction {
    pub operation: Operation,
    /// For how many blocks the result stays the same, as a power of two.
    pub level: u8,
    /// A register that is neither of the operands, if the operation reads them.
    pub target: usize,
    pub operands: [Wire; 2],
}

/// A set of vector instructions that this processor has. The default is the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(Set);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Vectors {
    /// Every set that this processor has, from the portable one to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        let sets = [
            (Set::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Set::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Set::Avx512, is_x86_feature_detected!("avx512f")),
        ];
        sets.into_iter().filter_map(|(set, is_present)| is_present.then_some(Self(set)))
    }

    /// The usual name of the set.
    pub fn name(self) -> &'static str {
        match self.0 {
            Set::Portable if cfg!(target_feature = "neon") => "NEON",
            Set::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => "AVX-512",
        }
    }

    /// Runs the code on the block that starts at `first_row`. If a requirement fails, gives its level.
    #[allow(unsafe_code)]
    pub(crate) fn run(self, code: &[Instruction], registers: &mut [Block], first_row: u64) -> Result<(), u8> {
        match self.0 {
            Set::Portable => run(code, registers, first_row),
            // SAFETY: only `available` makes this value, and only once it has detected AVX2.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { run_avx2(code, registers, first_row) },
            // SAFETY: only `available` makes this value, and only once it has detected AVX-512F.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { run_avx512(code, registers, first_row) },
        }
    }
}

impl Default for Vectors {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self(Set::Portable))
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn run_avx2(code: &[Instruction], registers: &mut [Block], first_row: u64) -> Result<(), u8> {
    run(code, registers, first_row)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn run_avx512(code: &[Instruction], registers: &mut [Block], first_row: u64) -> Result<(), u8> {
    run(code, registers, first_row)
}

/// Always inlined, so that it takes on the instruction set of its caller.
#[inline(always)]
fn run(code: &[Instruction], registers: &mut [Block], first_row: u64) -> Result<(), u8> {
    for instruction in code {
        let (below, rest) = registers.split_at_mut(instruction.target);
        let (target, above) = rest.split_first_mut().expect("the target is a register");
        let operand = |side: usize| {
            let wire = instruction.operands[side];
            let block = below.get(wire.index()).unwrap_or_else(|| &above[wire.index() - below.len() - 1]);
            (block, spread(wire.is_negated()))
        };
        match instruction.operation {
            Operation::False => *target = Block::FALSE,
            Operation::Bit(bit @ BLOCK_BITS..) => target.0.fill(spread(first_row >> bit & 1 == 1)),
            Operation::Bit(bit) => fill_with_low_bit(target, bit),
            Operation::And => _ = combine(target, operand(0), operand(1), |left, right| left & right),
            Operation::Xor => _ = combine(target, operand(0), operand(1), |left, right| left ^ right),
            Operation::Require => {
                if combine(target, operand(0), operand(1), |left, right| left & right) == 0 {
                    return Err(instruction.level);
                }
            }
        }
    }
    Ok(())
}

/// Each operand comes with a word to "xor" it with. Gives the "or" of the result's words.
#[inline(always)]
fn combine(
    target: &mut Block,
    (left, left_flip): (&Block, u64),
    (right, right_flip): (&Block, u64),
    operation: impl Fn(u64, u64) -> u64,
) -> u64 {
    let mut any = 0;
    for word in 0..target.0.len() {
        target.0[word] = operation(left.0[word] ^ left_flip, right.0[word] ^ right_flip);
        any |= target.0[word];
    }
    any
}

fn fill_with_low_bit(target: &mut Block, bit: u8) {
    for (position, word) in target.0.iter_mut().enumerate() {
        *word = match bit.checked_sub(6) {
            // The quotient is runs of 2^bit ones and as many zeros, ones lowest.
            None => !(u64::MAX / ((1 << (1 << bit)) + 1)),
            Some(bit) => spread(position >> bit & 1 == 1),
        };
    }
}

/// The value in every bit of a word.
#[inline(always)]
fn spread(value: bool) -> u64 {
    u64::from(value).wrapping_neg()
}
