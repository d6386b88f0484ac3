//! The search for one symmetry that maps a given literal to another and fixes the pinned ones.
//!
//! Two copies of a partition isolate one of the two literals each. The literals that then lie in
//! different cells have to move, and the guess is that nothing else does: they are paired by what
//! their clauses hold besides. So a swap of two rows is found at about the cost of those rows, and
//! comes out unmixed with other symmetries. If the guess fails, one more pair is isolated, with a
//! little backtracking. The search may miss a symmetry, but what it returns has been verified.

use super::formula::Formula;
use super::meter::Meter;
use super::partition::{Graph, Partition};
use super::permutation::Permutation;
use super::screen::scatter;
use super::verify::Verifier;
use crate::support::effort::Ticks;
use crate::support::literal::Lit;

/// The most images that are tried for one literal.
const BRANCHES: usize = 8;
/// The most dead ends in one search.
const DEAD_ENDS: usize = 24;
/// What may go into searches that fail, beyond what has gone into those that succeeded.
const PATIENCE: Ticks = Ticks(200_000);
/// The same for each literal of the formula, since one search may have to read all of that.
const PATIENCE_PER_LITERAL: u64 = 8;

/// A literal that has to move: its cell, a hash of its surroundings, and the literal.
type Displaced = (u32, u64, Lit);

/// A literal that is isolated on the left, and the images still to be tried on the right.
struct Branch {
    /// The number of splits before it.
    mark: usize,
    images: Vec<Lit>,
}

enum Guess {
    Symmetry(Permutation),
    /// A literal to isolate next, and its likely images, the best first.
    Deeper(Lit, Vec<Lit>),
    DeadEnd,
}

pub(super) struct Finder<'a> {
    formula: &'a Formula,
    graph: Graph,
    /// Between searches, the two have the same cells.
    left: Partition,
    right: Partition,
    verifier: Verifier<'a>,
    /// What may still be spent on searches that fail.
    credit: Ticks,
}

impl<'a> Finder<'a> {
    /// `None` if refinement shows that symmetries move under this percentage of the variables, or none.
    pub fn new(formula: &'a Formula, percent: usize, meter: &mut Meter<'_>) -> Option<Self> {
        let graph = Graph::new(formula);
        meter.charge(2 * graph.neighbours.entries().len());
        let left = Partition::new(&graph, meter);
        let movable = (0..graph.literal_count).filter(|&vertex| !left.is_alone(vertex)).count();
        if movable == 0 || 100 * movable < percent * graph.literal_count as usize || meter.is_spent() {
            return None;
        }
        let credit = PATIENCE + Ticks(PATIENCE_PER_LITERAL * formula.clauses.entries().len() as u64);
        Some(Self {
            formula,
            graph,
            right: left.clone(),
            left,
            verifier: Verifier::new(formula, meter),
            credit,
        })
    }

    pub fn formula(&self) -> &'a Formula {
        self.formula
    }

    /// Literals in different cells of this are not mapped to each other while the pins hold.
    pub fn partition(&self) -> &Partition {
        &self.left
    }

    /// A point for [`Self::unpin`] to return to.
    pub fn mark(&self) -> usize {
        self.left.splits().len()
    }

    /// From now on, only symmetries that fix this literal are sought.
    pub fn pin(&mut self, literal: Lit, meter: &mut Meter<'_>) {
        self.left.isolate(literal.0, &self.graph, meter);
        self.right.isolate(literal.0, &self.graph, meter);
    }

    pub fn unpin(&mut self, mark: usize) {
        self.left.undo(mark);
        self.right.undo(mark);
    }

    pub fn has_given_up(&self, meter: &mut Meter<'_>) -> bool {
        self.credit == Ticks(0) || meter.is_spent()
    }

    pub fn find(&mut self, from: Lit, to: Lit, meter: &mut Meter<'_>) -> Option<Permutation> {
        if self.has_given_up(meter) {
            return None;
        }
        let (mark, start) = (self.mark(), meter.ticks());
        let found = self.search(from, to, meter);
        self.unpin(mark);
        let cost = meter.ticks() - start;
        self.credit = if found.is_some() { self.credit + cost } else { self.credit - cost.min(self.credit) };
        found
    }

    fn search(&mut self, from: Lit, to: Lit, meter: &mut Meter<'_>) -> Option<Permutation> {
        let start = self.mark();
        let mut branches = vec![Branch { mark: start, images: vec![to] }];
        self.left.isolate(from.0, &self.graph, meter);
        let mut dead_ends = 0;
        while dead_ends < DEAD_ENDS && !meter.is_spent() {
            let Branch { mark, images } = branches.last_mut()?;
            let Some(image) = images.pop() else {
                self.left.undo(*mark);
                branches.pop();
                continue;
            };
            self.right.undo(*mark);
            self.right.isolate(image.0, &self.graph, meter);
            let is_alike = self.left.splits()[*mark..] == self.right.splits()[*mark..];
            match if is_alike { self.guess(start, meter) } else { Guess::DeadEnd } {
                Guess::Symmetry(symmetry) => return Some(symmetry),
                Guess::Deeper(literal, mut images) => {
                    images.reverse();
                    branches.push(Branch { mark: self.mark(), images });
                    self.left.isolate(literal.0, &self.graph, meter);
                }
                Guess::DeadEnd => dead_ends += 1,
            }
        }
        None
    }

    fn guess(&mut self, start: usize, meter: &mut Meter<'_>) -> Guess {
        let [sources, targets] = self.describe(&self.displaced(start, true, meter), meter);
        let key = |&(cell, hash, _): &Displaced| (cell, hash);
        let tied = sources.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])).map(|pair| &pair[0]);
        if tied.is_none() && sources.iter().map(key).eq(targets.iter().map(key)) {
            let pairs = sources.iter().zip(&targets).filter(|(source, _)| source.2.is_positive());
            if let Some(permutation) =
                Permutation::new(pairs.map(|(source, target)| (source.2.var(), target.2)))
                && self.verifier.is_symmetry(&permutation, meter)
            {
                return Guess::Symmetry(permutation);
            }
        }
        let undecided = sources.iter().filter(|source| self.left.size(source.0) > 1);
        if let Some(&(cell, hash, literal)) = tied.or(undecided.min_by_key(|source| self.left.size(source.0)))
        {
            let mut likely: Vec<_> = targets.iter().filter(|target| target.0 == cell).collect();
            likely.sort_by_key(|target| target.1 != hash);
            return self.deeper(literal, likely.into_iter().map(|target| target.2));
        }
        // Only clauses show that more has to move, as when signs flip along a cycle of exclusive ors.
        let clauses = self.displaced(start, false, meter);
        let mut literals = clauses.iter().flat_map(|&clause| &self.graph.neighbours[clause as usize]);
        match literals.find(|&&vertex| !self.left.is_alone(vertex)) {
            Some(&vertex) => self.deeper(Lit(vertex), [Lit(vertex)].into_iter()),
            None => Guess::DeadEnd,
        }
    }

    fn deeper(&self, literal: Lit, likely: impl Iterator<Item = Lit>) -> Guess {
        let others = self.right.members(self.left.cell_of(literal.0)).iter().map(|&vertex| Lit(vertex));
        let mut images = Vec::new();
        for image in likely.chain(others) {
            if !images.contains(&image) {
                images.push(image);
            }
            if images.len() == BRANCHES {
                break;
            }
        }
        Guess::Deeper(literal, images)
    }

    fn is_displaced(&self, vertex: u32) -> bool {
        self.left.cell_of(vertex) != self.right.cell_of(vertex)
    }

    /// The literals, or else the clauses, that the splits from `start` on have put in different cells.
    fn displaced(&self, start: usize, wants_literals: bool, meter: &mut Meter<'_>) -> Vec<u32> {
        let splits = &self.left.splits()[start..];
        meter.charge(splits.len());
        let mut vertices = Vec::new();
        for split in splits.iter().filter(|split| (split.child < self.graph.literal_count) == wants_literals)
        {
            for side in [&self.left, &self.right] {
                meter.charge(2 * side.size(split.child) as usize);
                vertices
                    .extend(side.members(split.child).iter().filter(|&&vertex| self.is_displaced(vertex)));
            }
        }
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// How the left and the right side see the displaced literals, sorted.
    fn describe(&self, displaced: &[u32], meter: &mut Meter<'_>) -> [Vec<Displaced>; 2] {
        let mut described = [Vec::new(), Vec::new()];
        for literal in displaced.iter().map(|&vertex| Lit(vertex)).filter(|literal| literal.is_positive()) {
            let [own, opposite] = [literal, !literal].map(|literal| self.surroundings(literal, meter));
            for (index, side) in [&self.left, &self.right].into_iter().enumerate() {
                let (own, opposite) = (own[index], opposite[index]);
                described[index].push((side.cell_of(literal.0), own ^ scatter(opposite), literal));
                described[index].push((side.cell_of((!literal).0), opposite ^ scatter(own), !literal));
            }
        }
        described.iter_mut().for_each(|side| side.sort_unstable());
        described
    }

    /// Hashes a literal's clauses for each side: displaced literals by their cells, others by name.
    fn surroundings(&self, literal: Lit, meter: &mut Meter<'_>) -> [u64; 2] {
        let sides = [&self.left, &self.right];
        if sides.iter().all(|side| side.is_alone(literal.0)) {
            return [0; 2];
        }
        let add = |sums: [u64; 2], terms: [u64; 2]| {
            [0, 1].map(|side| sums[side].wrapping_add(scatter(terms[side])))
        };
        let name = |vertex: u32| match sides.map(|side| side.cell_of(vertex)) {
            [left, right] if left == right => [vertex.into(); 2],
            cells => cells.map(|cell| !u64::from(cell)),
        };
        let hashes = self.graph.neighbours[literal.index()].iter().map(|neighbour| {
            let is_binary = *neighbour < self.graph.literal_count;
            let others = if is_binary {
                std::slice::from_ref(neighbour)
            } else {
                &self.graph.neighbours[*neighbour as usize]
            };
            meter.charge(others.len());
            others.iter().map(|&other| name(other)).fold([0; 2], add)
        });
        let sums = hashes.fold([0; 2], add);
        [0, 1].map(|side| if sides[side].is_alone(literal.0) { 0 } else { sums[side] })
    }
}
