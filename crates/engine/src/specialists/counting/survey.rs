//! Two passes over the clauses, which say where to start looking for pigeons.

use std::cmp::Reverse;

use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, LitMap};

/// The seeds that are kept: a few, one for so many clauses, and never more than the most.
const FEWEST_SEEDS: usize = 256;
const CLAUSES_PER_SEED: usize = 64;
const MOST_SEEDS: usize = 1 << 14;

/// A clause of three or more literals, each of which excludes something.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub clause: u32,
    pub length: u32,
    /// The fewest binary clauses by which one of its literals excludes others.
    pub degree: u32,
}

pub(super) struct Survey {
    /// The longest come first, and among them those that exclude most.
    pub seeds: Vec<Seed>,
    /// The length and index of each literal's longest clause, or zeros if it has only binary ones.
    homes: LitMap<(u32, u32)>,
}

impl Survey {
    pub fn new(snapshot: &Snapshot) -> Self {
        let mut degrees = LitMap::filled(snapshot.variable_count(), 0_u32);
        let mut homes = LitMap::filled(snapshot.variable_count(), (0, 0));
        for (clause, literals) in (0..).zip(snapshot.clauses.iter()) {
            let length = literals.len() as u32;
            for &literal in literals {
                if length == 2 {
                    degrees[!literal] += 1;
                } else if length > homes[literal].0 {
                    homes[literal] = (length, clause);
                }
            }
        }
        let long_clauses = (0..).zip(snapshot.clauses.iter()).filter(|(_, literals)| literals.len() > 2);
        let seed = |(clause, literals): (u32, &[Lit])| {
            let lower = |least: u32, &literal: &Lit| Some(least.min(degrees[literal])).filter(|&it| it > 0);
            let degree = literals.iter().try_fold(u32::MAX, lower)?;
            Some(Seed { clause, length: literals.len() as u32, degree })
        };
        let mut seeds: Vec<Seed> = long_clauses.filter_map(seed).collect();
        let rank = |seed: &Seed| (Reverse(seed.length), Reverse(seed.degree), seed.clause);
        // A heuristic that earns nothing ends long before it has used more.
        let most = MOST_SEEDS.min(FEWEST_SEEDS + snapshot.clauses.len() / CLAUSES_PER_SEED);
        if seeds.len() > most {
            seeds.select_nth_unstable_by_key(most, rank);
            seeds.truncate(most);
        }
        seeds.sort_unstable_by_key(rank);
        Self { seeds, homes }
    }

    /// The literal's longest clause, unless that is binary.
    pub fn home(&self, literal: Lit) -> Option<u32> {
        let (length, clause) = self.homes[literal];
        (length > 0).then_some(clause)
    }

    /// The length of that clause, or zero.
    pub fn width(&self, literal: Lit) -> u32 {
        self.homes[literal].0
    }
}
