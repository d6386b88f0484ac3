//! Families of interchangeable things: the rows of a matrix, its columns, the vertices of a graph.
//!
//! A family of n things is given by the n − 1 swaps of neighbours. These are known by how they
//! combine, whatever the variables stand for: two swaps commute unless they share a thing, and if
//! they do, each renames the other to the same third swap. Every swap here is a generator renamed
//! by generators, so it is a symmetry even if the family is not what it seems.

use super::meter::Meter;
use super::permutation::{self, Orbits, Permutation};
use crate::support::rows::Rows;

/// The swap at index i exchanges the things i and i + 1. There are at least two.
pub(super) type Family = Vec<Permutation>;

/// The families among the generators, the largest first, and the orbits that they make.
pub(super) fn recognise(
    generators: &[Permutation],
    variable_count: usize,
    meter: &mut Meter<'_>,
) -> (Vec<Family>, Orbits) {
    let movers = permutation::movers(generators, variable_count);
    let mut orbits = Orbits::new(variable_count);
    let mut seeds: Vec<&Permutation> =
        generators.iter().filter(|generator| generator.is_involution()).collect();
    seeds.sort_by_key(|seed| seed.size());
    let mut families = Vec::new();
    for seed in seeds {
        if orbits.would_grow_by(seed) {
            families.extend(grow(seed, generators, &movers, &mut orbits, meter));
        }
    }
    families.sort_by_key(|family| std::cmp::Reverse(family.len()));
    (families, orbits)
}

fn grow(
    seed: &Permutation,
    generators: &[Permutation],
    movers: &Rows<u32>,
    orbits: &mut Orbits,
    meter: &mut Meter<'_>,
) -> Option<Family> {
    let mut family = vec![seed.clone()];
    let mut next = 0;
    while next < family.len() && !meter.is_spent() {
        let mut nearby: Vec<u32> =
            family[next].support().flat_map(|var| &movers[var.index()]).copied().collect();
        meter.charge(4 * nearby.len());
        nearby.sort_unstable();
        nearby.dedup();
        for generator in nearby.into_iter().map(|index| &generators[index as usize]) {
            meter.charge(16 * seed.size());
            let is_swap = generator.size() == seed.size() && generator.is_involution();
            let renamed = family[next].renamed_by(generator);
            for swap in is_swap.then(|| generator.clone()).into_iter().chain([renamed]) {
                if orbits.would_grow_by(&swap)
                    && !meter.is_spent()
                    && let Some(swap) = moved_to_end(swap, &family, meter)
                {
                    if family.len() == 1 {
                        orbits.add(seed);
                    }
                    orbits.add(&swap);
                    family.push(swap);
                }
            }
        }
        next += 1;
    }
    (family.len() > 1).then_some(family)
}

/// Turns a swap of a new thing with any of the family into its swap with the last one.
fn moved_to_end(mut swap: Permutation, family: &[Permutation], meter: &mut Meter<'_>) -> Option<Permutation> {
    meter.charge(8 * family.len() * swap.size());
    let (last, earlier) = family.split_last()?;
    let continues = |swap: &Permutation| {
        !swap.commutes_with(last)
            && swap.renamed_by(last) == last.renamed_by(swap)
            && earlier.iter().rev().all(|other| swap != other && swap.commutes_with(other))
    };
    if continues(&swap) {
        return Some(swap);
    }
    let shared = family.iter().rposition(|other| !swap.commutes_with(other))?;
    for other in &family[shared..] {
        swap = swap.renamed_by(other);
    }
    continues(&swap).then_some(swap)
}
