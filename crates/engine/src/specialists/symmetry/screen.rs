//! A quick look that turns away most formulas without symmetry, before anything is built for them.
//!
//! Each round gives every literal a hash of what its clauses held in the round before. Symmetric
//! literals keep equal hashes, so one whose hash is unique is moved by no symmetry. (A repeated
//! clause can tell them apart too; that loses a symmetry, and is never wrong.) A round is one pass
//! over the clauses.

use super::meter::Meter;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{self, LitMap};

/// Unique hashes are a sign of irregularity only beyond this many, and beyond one for so many literals.
const STRAY_UNIQUE: usize = 64;
const LITERALS_PER_STRAY: usize = 100;

/// Up to this many occurrences, the exact refinement is quick enough.
const SMALL: usize = 4000;
const ROUNDS: usize = 5;
/// About how many literals are looked at after a round.
const SAMPLE: usize = 2048;

/// Scatters the bits of a number, so that sums of the results rarely agree by chance.
#[inline]
pub(super) fn scatter(number: u64) -> u64 {
    let product = (number ^ number >> 29).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (product ^ product >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(32)
}

/// Whether it looks as if symmetries might move this percentage of the variables.
pub(super) fn is_promising(snapshot: &Snapshot, percent: usize, meter: &mut Meter<'_>) -> bool {
    let size = snapshot.clauses.entries().len();
    if size <= SMALL {
        return true;
    }
    let count = snapshot.variable_count();
    let mut sums = LitMap::filled(count, 0_u32);
    literal::literals(count)
        .for_each(|literal| sums[literal] = snapshot.occurrences[literal.index()].len() as u32);
    let used = 2 * sums.chunks(2).filter(|pair| pair != &[0, 0]).count();
    let mut hashes = LitMap::filled(count, 0);
    rehash(&mut hashes, &sums);
    for round in 1..=ROUNDS {
        for clause in snapshot.clauses.iter() {
            let hash = scatter(clause.iter().map(|&literal| u64::from(hashes[literal])).sum()) as u32;
            clause.iter().for_each(|&literal| sums[literal] = sums[literal].wrapping_add(hash));
        }
        rehash(&mut hashes, &sums);
        meter.charge(size / 4 + count);
        let (unique, classes) = census(&hashes);
        // In a circuit, most hashes are unique long before most literals have a unique one.
        let is_irregular = 2 * unique > classes && unique > (used / LITERALS_PER_STRAY).max(STRAY_UNIQUE);
        if is_irregular || 100 * unique > (100 - percent) * used {
            return false;
        }
        if unique == 0 && round > 1 || meter.is_spent() {
            break;
        }
    }
    true
}

fn rehash(hashes: &mut [u32], sums: &[u32]) {
    for (index, hash) in hashes.iter_mut().enumerate() {
        *hash = scatter(u64::from(sums[index]) << 32 | u64::from(sums[index ^ 1])) as u32;
    }
}

/// Estimates how many hashes are unique, and how many different ones there are.
fn census(hashes: &[u32]) -> (usize, usize) {
    // Sampling by hash takes all of a class or none of it.
    let rate = (hashes.len() / SAMPLE).next_power_of_two();
    let mut sample: Vec<u32> =
        hashes.iter().copied().filter(|&hash| hash as usize & (rate - 1) == 0).collect();
    sample.sort_unstable();
    let classes = sample.chunk_by(u32::eq);
    (rate * classes.clone().filter(|class| class.len() == 1).count(), rate * classes.count())
}
