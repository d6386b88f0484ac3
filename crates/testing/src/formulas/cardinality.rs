//! Builds formulas out of cardinality constraints, in the usual encodings.

use fastrand::Rng;

/// A way to write "at most one".
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Pairwise,
    Sequential,
    Ladder,
    Commander,
    Product,
    Bitwise,
}

pub const ENCODINGS: [Encoding; 6] = {
    use Encoding::*;
    [Pairwise, Sequential, Ladder, Commander, Product, Bitwise]
};

#[derive(Default)]
pub struct Builder {
    pub clauses: Vec<Vec<i32>>,
    variables: i32,
}

impl Builder {
    pub fn fresh(&mut self, count: usize) -> Vec<i32> {
        let first = self.variables + 1;
        self.variables += count as i32;
        (first..=self.variables).collect()
    }

    /// A fresh variable for each edge, listed by left end and by right end.
    pub fn edges(&mut self, edges: &[(usize, usize)]) -> [Vec<Vec<i32>>; 2] {
        let mut sides = [Vec::new(), Vec::new()];
        for (&(left, right), variable) in edges.iter().zip(self.fresh(edges.len())) {
            for (side, end) in sides.iter_mut().zip([left, right]) {
                side.resize(side.len().max(end + 1), Vec::new());
                side[end].push(variable);
            }
        }
        sides.map(|side| side.into_iter().filter(|list| !list.is_empty()).collect())
    }

    /// Each left end takes an edge, and each right end at most one. Optionally, a left end takes
    /// no more than one, and a right end no fewer.
    pub fn matching(
        edges: &[(usize, usize)],
        encoding: Encoding,
        is_functional: bool,
        is_onto: bool,
    ) -> Self {
        let mut builder = Self::default();
        let [pigeons, holes] = builder.edges(edges);
        for (side, at_least, at_most) in [(pigeons, true, is_functional), (holes, is_onto, true)] {
            for literals in side {
                if at_most {
                    builder.at_most_one(&literals, encoding);
                }
                if at_least {
                    builder.clauses.push(literals);
                }
            }
        }
        builder
    }

    /// Each left end takes half of its edges or more, and each right end half or fewer.
    pub fn halves(edges: &[(usize, usize)]) -> Self {
        let mut builder = Self::default();
        let [left, right] = builder.edges(edges);
        for literals in left {
            let negations: Vec<i32> = literals.iter().map(|literal| -literal).collect();
            builder.at_most(literals.len() / 2, &negations);
        }
        right.iter().for_each(|literals| builder.at_most(literals.len() / 2, literals));
        builder
    }

    /// Colours a random graph in which the first `clique` vertices are all joined.
    pub fn colouring(random: &mut Rng, vertices: usize, clique: usize, colours: usize) -> Self {
        let mut builder = Self::default();
        let choices: Vec<Vec<i32>> = (0..vertices).map(|_| builder.fresh(colours)).collect();
        for (vertex, other) in (0..vertices).flat_map(|vertex| (0..vertex).map(move |other| (vertex, other)))
        {
            if vertex < clique || random.u8(..4) == 0 {
                let pairs = choices[vertex].iter().zip(&choices[other]);
                builder.clauses.extend(pairs.map(|(first, second)| vec![-first, -second]));
            }
        }
        builder.clauses.extend(choices);
        builder
    }

    /// Forbids every subset of one more than the bound.
    pub fn at_most(&mut self, bound: usize, literals: &[i32]) {
        let mut subsets = vec![Vec::new()];
        for &literal in literals {
            let short = subsets.iter().filter(|subset| subset.len() <= bound);
            subsets.extend(short.map(|subset| [subset, &[-literal][..]].concat()).collect::<Vec<_>>());
        }
        self.clauses.extend(subsets.into_iter().filter(|subset| subset.len() > bound));
    }

    fn at_most_one(&mut self, literals: &[i32], encoding: Encoding) {
        let count = literals.len();
        match encoding {
            Encoding::Pairwise => self.at_most(1, literals),
            Encoding::Sequential | Encoding::Ladder => {
                let seen = self.fresh(count);
                self.imply(literals, |index| seen[index]);
                self.imply(&literals[1..], |index| -seen[index]);
                self.imply(&seen[..count - 1], |index| seen[index + 1]);
                if matches!(encoding, Encoding::Ladder) {
                    self.clauses.push(vec![-seen[0], literals[0]]);
                    self.clauses
                        .extend((1..count).map(|step| vec![-seen[step], seen[step - 1], literals[step]]));
                }
            }
            Encoding::Commander => {
                let commanders = self.fresh(count.div_ceil(3));
                self.imply(literals, |index| commanders[index / 3]);
                self.at_most(1, &commanders);
                for (group, commander) in literals.chunks(3).zip(commanders) {
                    self.at_most(1, group);
                    self.clauses.push([group, &[-commander]].concat());
                }
            }
            Encoding::Product => {
                let width = count.isqrt();
                let (rows, columns) = (self.fresh(count.div_ceil(width)), self.fresh(width));
                self.imply(literals, |index| rows[index / width]);
                self.imply(literals, |index| columns[index % width]);
                self.at_most(1, &rows);
                self.at_most(1, &columns);
            }
            Encoding::Bitwise => {
                for (place, bit) in
                    self.fresh(count.next_power_of_two().ilog2() as usize).into_iter().enumerate()
                {
                    self.imply(literals, |index| if index >> place & 1 == 1 { bit } else { -bit });
                }
            }
        }
    }

    fn imply(&mut self, literals: &[i32], consequence: impl Fn(usize) -> i32) {
        self.clauses
            .extend(literals.iter().enumerate().map(|(index, literal)| vec![-literal, consequence(index)]));
    }
}

pub fn complete(left: usize, right: usize) -> Vec<(usize, usize)> {
    (0..left).flat_map(|pigeon| (0..right).map(move |hole| (pigeon, hole))).collect()
}

/// Each left end has `degree` edges, or all there are, to right ends drawn at random.
pub fn sparse(random: &mut Rng, left: usize, right: usize, degree: usize) -> Vec<(usize, usize)> {
    let mut holes: Vec<usize> = (0..right).collect();
    let mut edges = Vec::new();
    for pigeon in 0..left {
        random.shuffle(&mut holes);
        edges.extend(holes.iter().take(degree).map(|&hole| (pigeon, hole)));
    }
    edges
}

/// Four edges at every end, and perhaps one more, which makes [`Builder::halves`] unsatisfiable.
pub fn bands(random: &mut Rng, size: usize, has_extra: bool) -> Vec<(usize, usize)> {
    let mut offsets: Vec<usize> = (0..size).collect();
    random.shuffle(&mut offsets);
    let edges = complete(size, 4).into_iter().chain(has_extra.then_some((0, 4)));
    edges.map(|(left, band)| (left, (left + offsets[band]) % size)).collect()
}

/// The places for a domino on a square board without two squares, from light square to dark.
pub fn board(side: usize, missing: [usize; 2]) -> Vec<(usize, usize)> {
    let is_domino = |&(light, dark): &(usize, usize)| {
        let distance = (light / side).abs_diff(dark / side) + (light % side).abs_diff(dark % side);
        let is_light = (light / side + light % side).is_multiple_of(2);
        is_light && distance == 1 && !missing.contains(&light) && !missing.contains(&dark)
    };
    complete(side * side, side * side).into_iter().filter(is_domino).collect()
}
