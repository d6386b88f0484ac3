//! The cursor that only counts: it splits on the variable with the most weight in short clauses.
//!
//! Where clauses are long a probe implies next to nothing, and where variables are few each is in
//! a good share of the clauses. So the clauses' lengths are kept as three bit sets, one for each
//! binary digit, and an assignment is one pass of bitwise arithmetic. A true clause has length zero.

use super::assignment::{Assignment, Conflict};
use super::{Cursor, Outlook, set_bits};
use crate::specialists::snapshot::Snapshot;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, LitMap, Value, Var};
use crate::support::rows::Rows;

const DIGITS: usize = 3;
const LONGEST: usize = (1 << DIGITS) - 1;

/// A variable's index fits a byte. With more, the bit sets would be mostly zeros.
const VARIABLE_LIMIT: usize = 256;

/// Up to this average length of the clauses, probing is faster.
const SHORT: f64 = 3.5;

/// What each further literal leaves of a clause's weight.
const DECAY: f32 = 0.2;

/// Once this many clauses have been weighed, those that are longer and have over three literals are not.
const ENOUGH_CLAUSES: usize = 30;

/// Added to each score, so that a product with no occurrences on one side still tells the other.
const BASE_SCORE: f32 = 0.5;

/// Bits that are listed at a time.
const BATCH: usize = 3;

pub(crate) struct Counter<'a> {
    clauses: &'a Rows<Lit>,
    assignment: Assignment,
    /// The length of every bit set.
    words: usize,
    /// The clauses of each literal, as a bit set.
    occurrences: Vec<u64>,
    /// For each level, the three bit sets of the lengths, lowest digit first.
    lengths: Vec<u64>,
    /// A bit set of clauses to visit.
    selected: Vec<u64>,
    /// Room for their indices.
    listed: Vec<u32>,
    scores: LitMap<f32>,
}

impl<'a> Counter<'a> {
    pub fn suits(snapshot: &Snapshot) -> bool {
        snapshot.variable_count() <= VARIABLE_LIMIT
            && snapshot.clauses.average_length() > SHORT
            && snapshot.clauses.iter().all(|clause| clause.len() <= LONGEST)
    }

    pub fn new(snapshot: &'a Snapshot) -> Self {
        let (clauses, variable_count) = (&snapshot.clauses, snapshot.variable_count());
        // Whole vectors, so that no loop has a tail.
        let words = clauses.len().div_ceil(64).next_multiple_of(2);
        let mut occurrences = vec![0; 2 * variable_count * words];
        let mut lengths = vec![0; (variable_count + 1) * DIGITS * words];
        for (index, clause) in clauses.iter().enumerate() {
            let (word, bit) = (index / 64, index % 64);
            for literal in clause {
                occurrences[literal.index() * words + word] |= 1 << bit;
            }
            for digit in 0..DIGITS {
                lengths[digit * words + word] |= (clause.len() as u64 >> digit & 1) << bit;
            }
        }
        Self {
            clauses,
            assignment: Assignment::new(variable_count),
            words,
            occurrences,
            lengths,
            selected: vec![0; words],
            listed: vec![0; clauses.len() + BATCH],
            scores: LitMap::filled(variable_count, 0.0),
        }
    }

    /// Assigns the literal and all that follows.
    fn propagate(&mut self, literal: Lit, ticks: &mut Ticks) -> Result<(), Conflict> {
        let (words, mut next) = (self.words, self.assignment.trail.len());
        self.assignment.assign(literal);
        while let Some(&literal) = self.assignment.trail.get(next) {
            next += 1;
            *ticks += Ticks(4 + words as u64 / 10);
            let set = |literal: Lit| &self.occurrences[literal.index() * words..][..words];
            let (low, rest) = self.lengths[self.assignment.level() * DIGITS * words..].split_at_mut(words);
            let (middle, high) = rest.split_at_mut(words);
            if !shorten(low, middle, high, set(literal), set(!literal), &mut self.selected) {
                continue;
            }
            // The lengths lag behind the trail, so a unit may be true or false by now.
            for (chunk, words) in self.selected.chunks(64).enumerate() {
                let used = words.iter().rev().fold(0, |used, &word| used << 1 | u64::from(word != 0));
                for word in set_bits(used) {
                    for bit in set_bits(words[word]) {
                        self.assignment.apply(&self.clauses[(64 * chunk + word) * 64 + bit])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Lists the clauses of this length, and returns their number.
    fn list(&mut self, length: usize) -> usize {
        let words = self.words;
        let digits = &self.lengths[self.assignment.level() * DIGITS * words..];
        let [low, middle, high] = [0, 1, 2].map(|digit| &digits[digit * words..][..words]);
        let flip = |digit: usize| (length as u64 >> digit & 1).wrapping_sub(1);
        for (word, selected) in self.selected[..words].iter_mut().enumerate() {
            *selected = (low[word] ^ flip(0)) & (middle[word] ^ flip(1)) & (high[word] ^ flip(2));
        }
        let mut count = 0;
        for (index, mut word) in self.selected.iter().copied().enumerate() {
            // Several at a time, whether they are there or not, since their number cannot be predicted.
            loop {
                for slot in &mut self.listed[count..count + BATCH] {
                    *slot = 64 * index as u32 + word.trailing_zeros();
                    count += usize::from(word != 0);
                    word &= word.wrapping_sub(1);
                }
                if word == 0 {
                    break;
                }
            }
        }
        count
    }

    fn choose(&mut self, ticks: &mut Ticks) -> Outlook {
        self.scores.fill(BASE_SCORE);
        let (mut weight, mut weighed) = (1.0, 0);
        for length in 2..=LONGEST {
            if length > 3 && weighed >= ENOUGH_CLAUSES {
                break;
            }
            let count = self.list(length);
            *ticks += Ticks(2 + (self.words + count) as u64 / 3);
            let scores = &mut *self.scores;
            for &clause in &self.listed[..count] {
                self.clauses[clause as usize].iter().for_each(|literal| scores[literal.index()] += weight);
            }
            weighed += count;
            weight *= if weighed > 0 { DECAY } else { 1.0 };
        }
        if weighed == 0 {
            return Outlook::Satisfied;
        }
        self.assignment.trail.iter().for_each(|&literal| self.scores[literal] = 0.0);
        // Positive floats are ordered like their bits, and the last byte matters little.
        let rank =
            |(index, scores): (usize, &[f32])| (scores[0] * scores[1]).to_bits() & !0xff | index as u32;
        let best = self.scores.chunks_exact(2).enumerate().map(rank).fold(0, u32::max);
        Outlook::Split(Var(best & 0xff).lit(true))
    }
}

/// Zeroes the lengths of the `satisfied` clauses, and takes one off those of the `shortened` that
/// are not zero. Sets `units` to the clauses that this leaves with one literal, and tells if
/// there are any.
// Out of line, so that the compiler knows that the slices do not overlap.
#[inline(never)]
fn shorten(
    low: &mut [u64],
    middle: &mut [u64],
    high: &mut [u64],
    satisfied: &[u64],
    shortened: &[u64],
    units: &mut [u64],
) -> bool {
    let words = low.len();
    let (middle, high, units) = (&mut middle[..words], &mut high[..words], &mut units[..words]);
    let (satisfied, shortened) = (&satisfied[..words], &shortened[..words]);
    let mut any = 0;
    for word in 0..words {
        let [ones, twos, fours] = [low[word], middle[word], high[word]].map(|digit| digit & !satisfied[word]);
        let hit = shortened[word] & (ones | twos | fours);
        let borrow = hit & !ones;
        low[word] = ones ^ hit;
        middle[word] = twos ^ borrow;
        high[word] = fours & !(borrow & !twos);
        units[word] = borrow & !fours;
        any |= units[word];
    }
    any != 0
}

impl Cursor for Counter<'_> {
    fn descend(&mut self) {
        let size = DIGITS * self.words;
        let start = self.assignment.level() * size;
        self.lengths.copy_within(start..start + size, start + size);
        self.assignment.descend();
    }

    fn ascend(&mut self) {
        self.assignment.ascend();
    }

    fn assume(&mut self, literal: Lit, ticks: &mut Ticks) -> bool {
        match self.assignment.values[literal] {
            Value::Unset => self.propagate(literal, ticks).is_ok(),
            value => value == Value::True,
        }
    }

    fn advance(&mut self, literal: Option<Lit>, _: &mut Vec<Lit>, ticks: &mut Ticks) -> Outlook {
        let propagated = literal.map_or(Ok(()), |literal| self.propagate(literal, ticks));
        propagated.map_or(Outlook::DeadEnd, |()| self.choose(ticks))
    }

    fn values(&self) -> &LitMap<Value> {
        &self.assignment.values
    }
}
