//! Generators for the whole group of a formula, as far as the finder gets.
//!
//! Literals are pinned until no symmetry is left. The pins then come out again, the last first,
//! and each is mapped to the members of its cell that the generators so far do not reach.

use super::finder::Finder;
use super::meter::Meter;
use super::permutation::{Orbits, Permutation};
use crate::support::literal::Lit;

pub(super) fn generators(finder: &mut Finder<'_>, meter: &mut Meter<'_>) -> Vec<Permutation> {
    let mut orbits = Orbits::new(finder.formula().variable_count());
    let mut generators = Vec::new();
    for (mark, pinned) in pin_all(finder, meter).into_iter().rev() {
        finder.unpin(mark);
        let cell = finder.partition().cell_of(pinned.0);
        let size = finder.partition().size(cell) as usize;
        let mut unreachable: Vec<Lit> = Vec::new();
        while orbits.size(pinned) < size && !finder.has_given_up(meter) {
            let mut members = finder.partition().members(cell).iter().map(|&vertex| Lit(vertex));
            let Some(target) = members.find(|&member| {
                meter.charge(1 + unreachable.len());
                !unreachable.iter().chain([&pinned]).any(|&known| orbits.are_joined(known, member))
            }) else {
                break;
            };
            match finder.find(pinned, target, meter).filter(|found| found.image(pinned) == target) {
                Some(generator) => {
                    orbits.add(&generator);
                    generators.push(generator);
                }
                None => unreachable.push(target),
            }
        }
    }
    generators
}

/// Returns the pins, each with the mark before it.
fn pin_all(finder: &mut Finder<'_>, meter: &mut Meter<'_>) -> Vec<(usize, Lit)> {
    let literal_count = 2 * finder.formula().variable_count() as u32;
    let mut pins: Vec<(usize, Lit)> = Vec::new();
    let mut unvisited = 0..literal_count;
    while !meter.is_spent() {
        let partition = finder.partition();
        // A small cell near the last pin adds little to it, which makes for generators that move little.
        let recent = &partition.splits()[pins.last().map_or(0, |&(mark, _)| mark)..];
        let cells = recent.iter().flat_map(|split| [split.child, split.parent]);
        let nearby = cells
            .filter(|&cell| cell < literal_count && partition.size(cell) > 1)
            .min_by_key(|&cell| partition.size(cell))
            .map(|cell| partition.members(cell)[0]);
        let Some(vertex) = nearby.or_else(|| unvisited.find(|&vertex| !partition.is_alone(vertex))) else {
            break;
        };
        pins.push((finder.mark(), Lit(vertex)));
        finder.pin(Lit(vertex), meter);
    }
    pins
}
