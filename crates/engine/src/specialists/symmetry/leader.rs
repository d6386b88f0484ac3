//! Clauses that the greatest assignment of every orbit satisfies.
//!
//! Assignments are compared along one list of literals, where true is greater than false. For each
//! chosen symmetry, a chain of clauses says that an assignment is no less than its image, as far as
//! the first few variables that move can tell.

use rustc_hash::FxHashSet;

use super::families;
use super::formula::Formula;
use super::meter::Meter;
use super::order::order;
use super::permutation::{self, Orbits, Permutation};
use crate::specialists::Derivation;
use crate::support::literal::{Lit, VarMap};
use crate::support::rows::Rows;

/// Of a group with no more elements than this, each gets a chain.
const SMALL_GROUP: usize = 16;

/// The symmetries to break, and the order to break them in.
pub(super) struct Plan {
    pub family_count: usize,
    /// The swaps of the families, then the other symmetries.
    pub symmetries: Vec<Permutation>,
    of_families: Orbits,
    pub order: Vec<Lit>,
}

impl Plan {
    pub fn new(formula: &Formula, mut generators: Vec<Permutation>, meter: &mut Meter<'_>) -> Self {
        let (families, of_families) = families::recognise(&generators, formula.variable_count(), meter);
        generators.retain(|generator| of_families.would_grow_by(generator));
        let mut of_all = of_families.clone();
        generators.iter().for_each(|generator| of_all.add(generator));
        let order = order(formula, &families, &of_families, &of_all);
        meter.charge(formula.clauses.entries().len() + 32 * order.len());
        let others = small_group(&generators, meter).unwrap_or(generators);
        let family_count = families.len();
        Self {
            family_count,
            symmetries: families.into_iter().flatten().chain(others).collect(),
            of_families,
            order,
        }
    }

    /// Adds chains that compare at most `length` variables each, in the snapshot's literals.
    pub fn write_chains(
        &self,
        formula: &Formula,
        length: usize,
        derivation: &mut Derivation<'_>,
        clauses: &mut Rows<Lit>,
    ) {
        let mut ranks = VarMap::filled(self.order.len(), 0);
        self.order.iter().enumerate().for_each(|(rank, literal)| ranks[literal.var()] = rank);
        for symmetry in &self.symmetries {
            let mut moved: Vec<usize> = symmetry.support().map(|var| ranks[var]).collect();
            moved.sort_unstable();
            let pairs = moved.into_iter().map(|rank| (self.order[rank], symmetry.image(self.order[rank])));
            // Two literals that trade places are equal by the time that the later one is compared.
            let telling = pairs
                .filter(|&(literal, image)| {
                    ranks[image.var()] >= ranks[literal.var()] || symmetry.image(image) != literal
                })
                .map(|(literal, image)| (formula.export(literal), formula.export(image)));
            write_chain(telling.take(length.min(derivation.fresh_variables_left())), derivation, clauses);
        }
    }

    /// Adds that each literal is no less than any in its orbit under the symmetries that fix all before it.
    pub fn write_binaries(&self, formula: &Formula, clauses: &mut Rows<Lit>, meter: &mut Meter<'_>) {
        let movers = permutation::movers(&self.symmetries, self.order.len());
        let mut is_usable = vec![true; self.symmetries.len()];
        let most = clauses.len() + formula.clauses.len();
        for &literal in &self.order {
            let (mut seen, mut unvisited) = (FxHashSet::from_iter([literal]), vec![literal]);
            while let Some(member) = unvisited.pop() {
                if meter.is_spent() || clauses.len() >= most {
                    return;
                }
                // Within a family, the chains say as much.
                if !self.of_families.are_joined(literal, member) {
                    clauses.push([literal, !member].map(|literal| formula.export(literal)));
                }
                let indices = &movers[member.var().index()];
                meter.charge(8 * indices.len());
                let usable = indices.iter().filter(|&&index| is_usable[index as usize]);
                let images = usable.map(|&index| self.symmetries[index as usize].image(member));
                unvisited.extend(images.filter(|&image| seen.insert(image)));
            }
            movers[literal.var().index()].iter().for_each(|&index| is_usable[index as usize] = false);
        }
    }
}

/// Says that the first literals of the pairs, read as a word, are no less than the second.
fn write_chain(
    pairs: impl Iterator<Item = (Lit, Lit)>,
    derivation: &mut Derivation<'_>,
    clauses: &mut Rows<Lit>,
) {
    let mut pairs = pairs.peekable();
    // Must be false while the words agree.
    let mut have_differed = None;
    while let Some((literal, image)) = pairs.next() {
        clauses.push([literal, !image].into_iter().chain(have_differed));
        if image == !literal || pairs.peek().is_none() {
            return;
        }
        let still_agree = derivation.fresh_variable().lit(true);
        clauses.push([literal, still_agree].into_iter().chain(have_differed));
        clauses.push([!image, still_agree].into_iter().chain(have_differed));
        have_differed = Some(!still_agree);
    }
}

/// All elements but the identity of the group that the generators make, if it is small.
fn small_group(generators: &[Permutation], meter: &mut Meter<'_>) -> Option<Vec<Permutation>> {
    let mut elements = generators.to_vec();
    let mut next = 0;
    while next < elements.len() {
        if elements.len() >= SMALL_GROUP {
            return None;
        }
        for generator in generators {
            meter.charge(16 * generator.size());
            let product = elements[next].followed_by(generator);
            if product.size() > 0 && !elements.contains(&product) {
                elements.push(product);
            }
        }
        next += 1;
    }
    Some(elements)
}
