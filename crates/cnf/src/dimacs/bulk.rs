//! The fast gear: runs of plain numbers between ASCII spaces, eight bytes at a time.
//!
//! Signs, lengths of numbers and ends of clauses follow no pattern, so no branch depends on them. Each
//! number is written both as a literal and as the end of a clause, and only one of the two counts
//! moves on. This gear reports no error: it stops in front of whatever it is not sure of.

use crate::input::Text;
use crate::{Clauses, Lit, TooLarge, Var};

/// The most numbers in a batch, which stays in the fastest cache.
const BATCH: usize = 1024;
/// A number is only looked at if this many bytes are at hand.
const WINDOW: usize = 16;
/// Multiplies a byte into all eight bytes of a word.
const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);

/// Where the fast gear must hand over.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// It stops in front of a variable number above this one, which is at most [`Var::MAX_NUMBER`].
    pub variable: u32,
    /// It stops once the list holds this many clauses.
    pub clauses: u64,
}

/// Room for one batch.
pub(super) struct Bulk {
    literals: [Lit; BATCH],
    ends: [u32; BATCH],
}

/// How far a batch got.
#[derive(Default)]
struct Progress {
    bytes: usize,
    line_ends: u64,
    literals: usize,
    ends: usize,
}

impl Bulk {
    pub fn new() -> Self {
        Self { literals: [Var::from_index(0).lit(true); BATCH], ends: [0; BATCH] }
    }

    /// Moves plain numbers from the text to the clauses, the last of which may be left open.
    pub fn read(
        &mut self,
        text: &mut Text<'_>,
        clauses: &mut Clauses,
        limits: Limits,
    ) -> Result<(), TooLarge> {
        loop {
            let room = limits.clauses.saturating_sub(clauses.len() as u64).min(BATCH as u64) as usize;
            let progress = self.scan(text.ahead(WINDOW), limits.variable, room);
            if progress.bytes == 0 {
                return Ok(());
            }
            text.skip(progress.bytes, progress.line_ends);
            clauses.extend(&self.literals[..progress.literals], &self.ends[..progress.ends])?;
        }
    }

    // Inlined into the parser, this loop would have to share its registers.
    #[inline(never)]
    fn scan(&mut self, bytes: &[u8], highest: u32, room: usize) -> Progress {
        let mut done = Progress::default();
        while done.literals < BATCH
            && done.ends < room.min(BATCH)
            && let Some(window) = bytes.get(done.bytes..).and_then(<[u8]>::first_chunk::<WINDOW>)
        {
            let word = u64::from_le_bytes(window.as_chunks().0[0]);
            let mut length = length_before_space(word);
            if length > 0 {
                let negative = window[0] == b'-';
                // A minus sign becomes a leading zero.
                let digits = word.wrapping_add(u64::from(negative) * u64::from(b'0' - b'-'));
                let Some(mut number) = leading_digits(digits, length) else { break };
                while length < WINDOW - 2 && window[length].is_ascii_digit() {
                    number = 10 * number + u64::from(window[length] - b'0');
                    length += 1;
                }
                // The subtraction wraps for `-0` and for a lone `-`.
                if number > u64::from(highest)
                    || number.wrapping_sub(u64::from(negative)) == u64::MAX
                    || !is_space(window[length])
                {
                    break;
                }
                self.literals[done.literals] = Lit::from_number(number as u32, negative);
                self.ends[done.ends] = done.literals as u32;
                done.literals += usize::from(number != 0);
                done.ends += usize::from(number == 0);
            } else if !is_space(window[0]) {
                break;
            }
            done.line_ends += u64::from(window[length] == b'\n');
            if window[length] == b'\r' {
                done.line_ends += 1;
                length += usize::from(window[length + 1] == b'\n');
            }
            done.bytes += length + 1;
        }
        done
    }
}

#[inline]
fn is_space(byte: u8) -> bool {
    const SPACES: u64 = 1 << b' ' | 1 << b'\t' | 1 << b'\n' | 1 << b'\r';
    byte <= b' ' && SPACES >> byte & 1 == 1
}

/// The number of bytes before the first space or control character, or 8 if there is none.
#[inline]
fn length_before_space(word: u64) -> usize {
    let spaces = word.wrapping_sub(EACH_BYTE * 0x21) & !word & (EACH_BYTE * 0x80);
    spaces.trailing_zeros() as usize / 8
}

/// The value of the first `length` bytes (1 to 8), if all of them are digits.
#[inline]
fn leading_digits(word: u64, length: usize) -> Option<u64> {
    let digits = (word ^ (EACH_BYTE * 0x30)) << (64 - 8 * length);
    if (digits.wrapping_add(EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80) != 0 {
        return None;
    }
    // Each multiplication joins neighbours: digits into pairs, pairs into fours, fours into all eight.
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    Some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}
