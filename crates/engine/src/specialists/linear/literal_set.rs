//! A set of literals in two bits a variable, which stays in the cache when wider tables do not.
//!
//! A literal and its negation share a word. A set that never holds both serves as an assignment.

use verdict_cnf::{Lit, Var};

use crate::support::memory::prefetch;

/// The bits of a word that stand for positive literals.
const POSITIVE: u64 = 0x5555_5555_5555_5555;

/// How many variables share a word.
pub(super) const WORD_VARIABLES: usize = 32;

/// The negations of the literals in a word.
pub(super) fn negations(word: u64) -> u64 {
    (word & POSITIVE) << 1 | (word >> 1) & POSITIVE
}

fn count_positive(word: u64) -> usize {
    (word & POSITIVE).count_ones() as usize
}

/// The word that holds a literal, and its bit there.
#[inline]
pub(super) fn locate(literal: Lit) -> (usize, u64) {
    (literal.index() / 64, 1 << (literal.index() % 64))
}

/// Literals of the variables below a bound.
pub(super) struct LiteralSet {
    words: Vec<u64>,
}

impl LiteralSet {
    /// The empty set.
    pub(super) fn new(variable_count: usize) -> Self {
        Self { words: vec![0; variable_count.div_ceil(WORD_VARIABLES)] }
    }

    /// The assignment that makes every variable false.
    pub(super) fn all_false(variable_count: usize) -> Self {
        Self { words: vec![!POSITIVE; variable_count.div_ceil(WORD_VARIABLES)] }
    }

    pub(super) fn from_words(words: impl Iterator<Item = u64>) -> Self {
        Self { words: words.collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(super) fn contains(&self, literal: Lit) -> bool {
        let (word, bit) = locate(literal);
        self.words[word] & bit != 0
    }

    #[inline]
    pub(super) fn prefetch(&self, literal: Lit) {
        prefetch(self.words.as_ptr().wrapping_add(locate(literal).0));
    }

    /// Whether the set holds either literal of the variable.
    #[inline]
    pub(super) fn mentions(&self, var: Var) -> bool {
        let (word, bit) = locate(var.lit(true));
        self.words[word] & (bit | bit << 1) != 0
    }

    #[inline]
    pub(super) fn insert(&mut self, literal: Lit) {
        let (word, bit) = locate(literal);
        self.words[word] |= bit;
    }

    #[inline]
    pub(super) fn remove(&mut self, literal: Lit) {
        let (word, bit) = locate(literal);
        self.words[word] &= !bit;
    }

    /// Makes the literal true, whatever it was.
    #[inline]
    pub(super) fn assign(&mut self, literal: Lit) {
        self.remove(!literal);
        self.insert(literal);
    }

    /// Makes the literals of another assignment true, whatever they were.
    pub(super) fn assign_all(&mut self, other: &Self) {
        for (word, &other) in self.words.iter_mut().zip(&other.words) {
            *word = *word & !negations(other) | other;
        }
    }

    /// The variables whose positive literal is in the set, in order.
    pub(super) fn true_variables(&self) -> Vec<Var> {
        let mut variables = Vec::with_capacity(self.words.iter().copied().map(count_positive).sum());
        for (position, word) in self.words.iter().enumerate() {
            let mut rest = word & POSITIVE;
            while rest != 0 {
                let offset = rest.trailing_zeros() as usize / 2;
                variables.push(Var::from_index(position * WORD_VARIABLES + offset));
                rest &= rest - 1;
            }
        }
        variables
    }
}

/// Tells in constant time where a variable stands in [`LiteralSet::true_variables`].
pub(super) struct Ranks<'a> {
    set: &'a LiteralSet,
    /// How many positive literals come before each word.
    before: Vec<u32>,
}

impl<'a> Ranks<'a> {
    pub(super) fn new(set: &'a LiteralSet) -> Self {
        let mut total = 0;
        let mut before = Vec::with_capacity(set.words.len());
        for &word in &set.words {
            before.push(total as u32);
            total += count_positive(word);
        }
        Self { set, before }
    }

    #[inline]
    pub(super) fn get(&self, var: Var) -> usize {
        let (word, bit) = locate(var.lit(true));
        self.before[word] as usize + count_positive(self.set.words[word] & (bit - 1))
    }

    #[inline]
    pub(super) fn prefetch(&self, literal: Lit) {
        self.set.prefetch(literal);
        prefetch(self.before.as_ptr().wrapping_add(locate(literal).0));
    }
}
