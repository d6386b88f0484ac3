//! The truth table of the clauses over a few variables, and the equations that it implies.
//!
//! Variables are known by their positions, and a set of them is a bit mask. A table of fewer than
//! six variables repeats itself to fill its one word.

/// The most variables in a table of one word.
pub(super) const WORD_WIDTH: usize = 6;

/// For each position within a word, the assignments that make it true.
const TRUE_AT: [u64; WORD_WIDTH] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The assignments that give `values` to the positions in `mask`: those that falsify a clause.
#[derive(Clone, Copy, Default)]
pub(super) struct Cube {
    pub mask: u32,
    pub values: u32,
}

/// An equation over positions.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    pub mask: u32,
    pub is_odd: bool,
}

impl Sum {
    /// The assignments in one word of a table that break the equation.
    fn broken_in(self, index: usize) -> u64 {
        let high_is_odd = (index as u32 & self.mask >> WORD_WIDTH).count_ones() % 2 == 1;
        let start = if high_is_odd == self.is_odd { 0 } else { u64::MAX };
        ones(u64::from(self.mask) % 64).fold(start, |word, position| word ^ TRUE_AT[position])
    }
}

/// The positions of the set bits, lowest first.
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Every subset of `mask`, in rising order.
fn subsets(mask: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(0_u32), move |&set| (set != mask).then(|| set.wrapping_sub(mask) & mask))
}

/// A set of forbidden assignments.
#[derive(Default)]
pub(super) struct Table {
    width: usize,
    words: Vec<u64>,
}

impl Table {
    /// Forbids just these cubes, and returns the number of words written.
    pub fn fill(&mut self, width: usize, cubes: impl Iterator<Item = Cube>) -> usize {
        self.width = width;
        self.words.clear();
        self.words.resize(1 << width.saturating_sub(WORD_WIDTH), 0);
        let mut written = self.words.len();
        for cube in cubes {
            let (word, indices) = self.locate(cube);
            for index in indices {
                self.words[index] |= word;
                written += 1;
            }
        }
        written
    }

    /// Forbids just what breaks one of the equations.
    pub fn narrow_to(&mut self, sums: &[Sum]) {
        for (index, word) in self.words.iter_mut().enumerate() {
            *word = sums.iter().fold(0, |word, sum| word | sum.broken_in(index));
        }
    }

    pub fn forbids(&self, cube: Cube) -> bool {
        let (word, mut indices) = self.locate(cube);
        indices.all(|index| word & !self.words[index] == 0)
    }

    /// Equations that all allowed assignments satisfy: a basis of them for a table of one word, and
    /// otherwise those over all the variables.
    pub fn implied_sums(&self) -> Vec<Sum> {
        if let [forbidden] = self.words[..]
            && forbidden != u64::MAX
        {
            return self.dependencies(!forbidden);
        }
        let is_implied =
            |sum: &Sum| self.words.iter().enumerate().all(|(index, word)| sum.broken_in(index) & !word == 0);
        let mask = (1 << self.width) - 1;
        [false, true].into_iter().map(|is_odd| Sum { mask, is_odd }).filter(is_implied).collect()
    }

    /// The finest split of the variables such that the table is an exclusive or of one function of each
    /// part. Two variables share a part if they share a monomial of the table's polynomial.
    pub fn parts(&self) -> Vec<u32> {
        let mut polynomial = self.words.clone();
        for word in &mut polynomial {
            for (position, true_at) in TRUE_AT.iter().enumerate() {
                *word ^= *word << (1 << position) & true_at;
            }
        }
        for step in (WORD_WIDTH..self.width).map(|position| 1 << (position - WORD_WIDTH)) {
            for index in (0..polynomial.len()).filter(|index| index & step != 0) {
                polynomial[index] ^= polynomial[index - step];
            }
        }
        let mut parts: Vec<u32> = Vec::new();
        for (index, &word) in polynomial.iter().enumerate() {
            for monomial in ones(word).map(|bit| (index << WORD_WIDTH | bit) as u32).filter(|&set| set != 0) {
                let joined = parts.extract_if(.., |part| *part & monomial != 0).fold(monomial, |a, b| a | b);
                parts.push(joined);
            }
        }
        parts
    }

    /// The truth table of a part's function, taken to be false where all its variables are.
    pub fn function_of(&self, part: u32) -> u64 {
        let differs = |values| u64::from(self.forbids_point(values) != self.forbids_point(0));
        subsets(part).enumerate().map(|(row, values)| differs(values) << row).sum()
    }

    pub fn forbids_point(&self, values: u32) -> bool {
        self.words[values as usize >> WORD_WIDTH] >> (values % 64) & 1 == 1
    }

    /// A cube's bits within a word, and the words that it reaches.
    fn locate(&self, Cube { mask, values }: Cube) -> (u64, impl Iterator<Item = usize> + use<>) {
        let agreeing =
            |position: usize| TRUE_AT[position] ^ u64::from(values >> position & 1).wrapping_sub(1);
        let word = ones(u64::from(mask) % 64).fold(u64::MAX, |word, position| word & agreeing(position));
        let open = !mask >> WORD_WIDTH & (self.words.len() as u32 - 1);
        (word, subsets(open).map(move |high| (high | values >> WORD_WIDTH) as usize))
    }

    /// Gaussian elimination on the variables' values in the allowed assignments, and the constant one.
    fn dependencies(&self, allowed: u64) -> Vec<Sum> {
        let mut basis = [(allowed, Sum { mask: 0, is_odd: true }); WORD_WIDTH + 1];
        let (mut rank, mut sums) = (1, Vec::new());
        for (position, true_at) in TRUE_AT[..self.width].iter().enumerate() {
            let (mut values, mut sum) = (true_at & allowed, Sum { mask: 1 << position, is_odd: false });
            for &(other_values, other) in &basis[..rank] {
                if values ^ other_values < values {
                    values ^= other_values;
                    sum = Sum { mask: sum.mask ^ other.mask, is_odd: sum.is_odd ^ other.is_odd };
                }
            }
            if values == 0 {
                sums.push(sum);
            } else {
                basis[rank] = (values, sum);
                rank += 1;
            }
        }
        sums
    }
}
