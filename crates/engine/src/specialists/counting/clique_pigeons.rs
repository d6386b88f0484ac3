//! Proposes sets of clauses that compete for the same holes, as the vertices of a clique compete
//! for colours.
//!
//! One literal of a seed clause is extended to a clique of literals that exclude each other, from
//! clauses no longer than the seed. The other literals are taken to behave alike, so a seed is tried
//! with one literal only and then leaves the graph. Sets that share two clauses are not sought.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Finder;
use super::clique::Graph;
use super::survey::Seed;
use crate::support::literal::Lit;

/// The graph is a matrix of bits, which this keeps within half a megabyte.
const MOST_VERTICES: usize = 2048;
/// Shorter seeds earn nothing: circuits are full of them, and search copes with so few holes.
const SHORTEST_EARNING: u32 = 6;
const STEPS_PER_EXCLUSION: usize = 16;

pub(super) struct CliquePigeons {
    /// By how many the clauses of a set outnumber the literals of its seed.
    surplus: u32,
    /// The seeds still to try, the best last.
    seeds: Vec<Seed>,
    finished: FxHashSet<u32>,
    proposed: Vec<Vec<u32>>,
    /// The proposed sets that each clause is in.
    memberships: FxHashMap<u32, Vec<usize>>,
}

impl CliquePigeons {
    pub fn new(finder: &mut Finder<'_>, surplus: u32, shortest: u64) -> Self {
        let can_start =
            |seed: &Seed| u64::from(seed.length) >= shortest && seed.degree + 1 >= seed.length + surplus;
        let seeds: Vec<Seed> = finder.survey.seeds.iter().rev().copied().filter(can_start).collect();
        finder.account.open();
        for seed in seeds.iter().filter(|seed| seed.length >= SHORTEST_EARNING) {
            finder.account.earn(STEPS_PER_EXCLUSION * seed.length as usize * seed.degree as usize);
        }
        let (finished, memberships) = Default::default();
        Self { surplus, seeds, finished, proposed: Vec::new(), memberships }
    }

    pub fn next(&mut self, finder: &mut Finder<'_>) -> Option<&[u32]> {
        while !finder.account.is_spent() {
            let seed = *self.seeds.last()?;
            if let Some(pigeons) = self.gather(seed, finder) {
                for &clause in &pigeons {
                    self.memberships.entry(clause).or_default().push(self.proposed.len());
                }
                self.proposed.push(pigeons);
                return self.proposed.last().map(Vec::as_slice);
            }
            self.finished.insert(seed.clause);
            self.seeds.pop();
        }
        None
    }

    fn gather(&self, seed: Seed, finder: &mut Finder<'_>) -> Option<Vec<u32>> {
        let Finder { snapshot, survey, exclusions, account, .. } = finder;
        let own = &snapshot.clauses[seed.clause as usize];
        // Rivals that are in no long clause are no pigeon's. Only a seed that earns can pay for leaving them out.
        let rivals = |&&literal: &&Lit| {
            let clauses = &snapshot.occurrences[(!literal).index()];
            if seed.length < SHORTEST_EARNING {
                return clauses.len();
            }
            account.spend(clauses.len());
            let has_home =
                |clause: &[Lit]| clause.len() == 2 && clause.iter().all(|&it| survey.width(!it) > 0);
            clauses.iter().filter(|&&clause| has_home(&snapshot.clauses[clause as usize])).count()
        };
        let start = *own.iter().max_by_key(rivals)?;
        let earlier = self.memberships.get(&seed.clause).into_iter().flatten();
        let mut taken: FxHashSet<u32> = earlier.flat_map(|&set| &self.proposed[set]).copied().collect();
        taken.insert(seed.clause);
        let excluded = exclusions.focus(start, account);
        account.spend(2 * own.len() + 4 * (taken.len() + excluded.len()));
        let vertex = |&literal: &Lit| {
            let clause = survey.home(literal)?;
            let fits = survey.width(literal) <= seed.length && own.binary_search(&literal).is_err();
            (fits && !self.finished.contains(&clause) && taken.insert(clause)).then_some((literal, clause))
        };
        let vertices: Vec<(Lit, u32)> = excluded.iter().filter_map(vertex).take(MOST_VERTICES).collect();
        let wanted = (seed.length + self.surplus - 1) as usize;
        if vertices.len() < wanted {
            return None;
        }
        let mut graph = Graph::new(vertices.len());
        for (index, &(literal, _)) in vertices.iter().enumerate() {
            exclusions.focus(literal, account);
            account.spend(index);
            if account.is_spent() {
                return None;
            }
            let joined = (0..index).filter(|&other| exclusions.excludes(vertices[other].0));
            joined.for_each(|other| graph.join(index, other));
        }
        let clique = graph.find_clique(wanted, account)?;
        Some(clique.into_iter().map(|vertex| vertices[vertex].1).chain([seed.clause]).collect())
    }
}
