//! Permutations of the literals that respect negation, and the orbits that they make.

use crate::support::literal::{Lit, Var};
use crate::support::rows::Rows;
use crate::support::union_find::UnionFind;

/// Lists only the variables that it moves, in order, each with the image of its positive literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Permutation(Vec<(Var, Lit)>);

impl Permutation {
    /// `None` unless each variable is mapped once, and the images are over the same variables.
    pub fn new(images: impl Iterator<Item = (Var, Lit)>) -> Option<Self> {
        let permutation = Self::from_pairs(images.map(|(var, image)| (var.lit(true), image)));
        let mut targets: Vec<Var> = permutation.0.iter().map(|(_, image)| image.var()).collect();
        targets.sort_unstable();
        targets.dedup();
        permutation.support().eq(targets).then_some(permutation)
    }

    fn from_pairs(pairs: impl Iterator<Item = (Lit, Lit)>) -> Self {
        let moved = pairs.filter(|(literal, image)| literal != image);
        let mut moves: Vec<_> =
            moved.map(|(literal, image)| (literal.var(), signed_like(literal, image))).collect();
        moves.sort_unstable();
        Self(moves)
    }

    /// How many variables it moves.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The variables that it moves.
    pub fn support(&self) -> impl Iterator<Item = Var> + Clone {
        self.0.iter().map(|&(var, _)| var)
    }

    /// The positive literals that it moves, with their images.
    pub fn pairs(&self) -> impl Iterator<Item = (Lit, Lit)> {
        self.0.iter().map(|&(var, image)| (var.lit(true), image))
    }

    pub fn image(&self, literal: Lit) -> Lit {
        let found = self.0.binary_search_by_key(&literal.var(), |&(var, _)| var);
        found.map_or(literal, |index| signed_like(literal, self.0[index].1))
    }

    pub fn moves(&self, literal: Lit) -> bool {
        self.image(literal) != literal
    }

    /// Whether it is its own inverse.
    pub fn is_involution(&self) -> bool {
        self.pairs().all(|(literal, image)| self.image(image) == literal)
    }

    pub fn commutes_with(&self, other: &Self) -> bool {
        self.pairs().all(|(literal, image)| self.image(other.image(literal)) == other.image(image))
    }

    /// The same permutation after `renaming` has been applied to the literals: its conjugate.
    pub fn renamed_by(&self, renaming: &Self) -> Self {
        Self::from_pairs(
            self.pairs().map(|(literal, image)| (renaming.image(literal), renaming.image(image))),
        )
    }

    pub fn followed_by(&self, next: &Self) -> Self {
        let own = self.pairs().map(|(literal, image)| (literal, next.image(image)));
        Self::from_pairs(own.chain(next.pairs().filter(|&(literal, _)| !self.moves(literal))))
    }
}

/// The image of `literal`, given that of its positive form; or the other way round.
fn signed_like(literal: Lit, image: Lit) -> Lit {
    if literal.is_positive() { image } else { !image }
}

/// For each variable, the indices of the permutations that move it.
pub(super) fn movers(permutations: &[Permutation], variable_count: usize) -> Rows<u32> {
    let entries = permutations
        .iter()
        .enumerate()
        .flat_map(|(index, permutation)| permutation.support().map(move |var| (var.index(), index as u32)));
    Rows::grouped(variable_count, entries)
}

/// The classes of literals that the permutations added so far map to each other.
#[derive(Clone)]
pub(super) struct Orbits(UnionFind);

impl Orbits {
    pub fn new(variable_count: usize) -> Self {
        Self(UnionFind::new(2 * variable_count))
    }

    /// The literal that stands for an orbit.
    pub fn root(&self, literal: Lit) -> Lit {
        Lit(self.0.root(literal.index()) as u32)
    }

    pub fn size(&self, literal: Lit) -> usize {
        self.0.size(literal.index())
    }

    pub fn are_joined(&self, first: Lit, second: Lit) -> bool {
        self.root(first) == self.root(second)
    }

    pub fn would_grow_by(&self, permutation: &Permutation) -> bool {
        permutation.pairs().any(|(literal, image)| !self.are_joined(literal, image))
    }

    pub fn add(&mut self, permutation: &Permutation) {
        for (literal, image) in permutation.pairs() {
            self.0.join(literal.index(), image.index());
            self.0.join((!literal).index(), (!image).index());
        }
    }
}
