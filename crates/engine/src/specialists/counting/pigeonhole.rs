//! Pigeons and holes that have been checked against the clauses.
//!
//! Every pigeon is a clause, each of its literals is in a hole, and two literals of different pigeons
//! in one hole exclude each other. So in any model each pigeon has a hole to itself. All that counting
//! concludes from at-most-one constraints rests on this check, and on none of the guesses before it.

use super::Finder;
use super::layout::Layout;
use crate::support::literal::Lit;

/// A literal in a hole, with the number of its pigeon.
pub(super) type Member = (usize, Lit);

pub(super) struct Pigeonhole {
    pigeon_count: usize,
    /// None is empty, and the members of each are in the order of their pigeons.
    holes: Vec<Vec<Member>>,
}

impl Pigeonhole {
    /// Some pigeons of a layout with all their holes, if the check passes.
    pub fn checked(layout: &Layout, pigeons: &[u32], finder: &mut Finder<'_>) -> Option<Self> {
        let Finder { snapshot, exclusions, account, .. } = finder;
        let mut holes = vec![Vec::new(); layout.hole_count];
        for (number, &pigeon) in pigeons.iter().enumerate() {
            let literals = &snapshot.clauses[layout.clauses[pigeon as usize] as usize];
            for (position, &literal) in literals.iter().enumerate() {
                holes[layout.choices[pigeon as usize][position] as usize].push((number, literal));
            }
        }
        holes.retain(|hole| !hole.is_empty());
        for hole in &holes {
            for &(pigeon, literal) in hole {
                exclusions.focus(literal, account);
                account.spend(hole.len() / 4);
                let mut earlier = hole.iter().take_while(|&&(other, _)| other != pigeon);
                if account.is_closed() || !earlier.all(|&(_, rival)| exclusions.excludes(rival)) {
                    return None;
                }
            }
        }
        Some(Self { pigeon_count: pigeons.len(), holes })
    }

    /// Pigeons and holes that a proof has established.
    pub fn derived(pigeon_count: usize, mut holes: Vec<Vec<Member>>) -> Self {
        holes.retain(|hole| !hole.is_empty());
        Self { pigeon_count, holes }
    }

    pub fn pigeon_count(&self) -> usize {
        self.pigeon_count
    }

    pub fn holes(&self) -> &[Vec<Member>] {
        &self.holes
    }

    /// Whether the clauses have no model.
    pub fn is_crowded(&self) -> bool {
        self.pigeon_count > self.holes.len()
    }

    /// The sorted clauses which say that every hole is used, if there is no hole to spare.
    pub fn hole_clauses(&self) -> impl Iterator<Item = Vec<Lit>> {
        let is_tight = self.pigeon_count == self.holes.len();
        self.holes.iter().filter(move |_| is_tight).map(|hole| {
            let mut clause: Vec<Lit> = hole.iter().map(|&(_, literal)| literal).collect();
            clause.sort_unstable();
            clause
        })
    }
}
