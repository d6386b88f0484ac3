//! Guesses which clauses are pigeons, and sorts their literals into holes.
//!
//! Pigeons share no literal. A literal that has no hole yet joins one, or founds one with a greedy
//! clique of the literals that it excludes outside its own clause. If the layout may spread, each new
//! member then brings in a clause as its pigeon: the one that overlaps the hole least. This alternation
//! picks out one colour of a chessboard, and never mistakes a pigeon's own at-most-one for a hole.
//!
//! Nothing here is trusted: [`super::pigeonhole`] checks what comes of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Finder;
use super::exclusions::Reach;
use crate::support::literal::{Lit, LitMap};
use crate::support::rows::Rows;

/// What a hole of three or more earns for each member, and for each pair of them.
const STEPS_PER_MEMBER: usize = 96;
const STEPS_PER_PAIR: usize = 12;
/// A pair joined by chains costs more to find. Small holes do not earn this: circuits are full of them.
const STEPS_PER_CHAINED_PAIR: usize = 128;
const SMALLEST_CHAINED_HOLE: usize = 8;

/// Pigeons, as clauses, with the hole of each of their literals.
#[derive(Default)]
pub(super) struct Layout {
    pub clauses: Vec<u32>,
    pub choices: Rows<u32>,
    pub hole_count: usize,
}

/// Scratch that serves one layout after another.
pub(super) struct Planner {
    /// One more than the clause that holds each literal as a pigeon, or zero.
    owners: LitMap<u32>,
    /// One more than each literal's hole, or zero.
    places: LitMap<u32>,
    /// How many literals of the pigeon at hand exclude each literal.
    rivals: LitMap<u32>,
    pigeons: Vec<u32>,
    /// Pigeons whose literals await holes, by length: long clauses are the least likely to be strays.
    waiting: BinaryHeap<(usize, u32)>,
    holes: Vec<Vec<Lit>>,
    may_spread: bool,
}

impl Planner {
    pub fn new(variable_count: usize) -> Self {
        let zeros = || LitMap::filled(variable_count, 0);
        Self {
            owners: zeros(),
            places: zeros(),
            rivals: zeros(),
            pigeons: Vec::new(),
            waiting: BinaryHeap::new(),
            holes: Vec::new(),
            may_spread: false,
        }
    }

    /// Holes for these clauses and no others.
    pub fn house(&mut self, clauses: &[u32], finder: &mut Finder<'_>) -> Layout {
        self.may_spread = false;
        self.lay_out(clauses, finder)
    }

    /// All pigeons and holes that can be reached from one clause.
    pub fn spread(&mut self, seed: u32, finder: &mut Finder<'_>) -> Layout {
        self.may_spread = true;
        self.lay_out(&[seed], finder)
    }

    fn lay_out(&mut self, seeds: &[u32], finder: &mut Finder<'_>) -> Layout {
        let clauses = &finder.snapshot.clauses;
        for &seed in seeds {
            if self.is_unclaimed(&clauses[seed as usize]) {
                self.admit(seed, &clauses[seed as usize]);
            }
        }
        let mut layout = Layout::default();
        while let Some((length, pigeon)) = self.waiting.pop() {
            let literals = &clauses[pigeon as usize];
            finder.account.spend(8 + length);
            if literals.iter().all(|&literal| self.places[literal] > 0) || self.settle(literals, finder) {
                layout.clauses.push(pigeon);
                layout.choices.push(literals.iter().map(|&literal| self.places[literal] - 1));
            }
        }
        for &literal in self.pigeons.drain(..).flat_map(|pigeon| &clauses[pigeon as usize]) {
            (self.owners[literal], self.places[literal]) = (0, 0);
        }
        layout.hole_count = self.holes.drain(..).count();
        layout
    }

    fn is_unclaimed(&self, literals: &[Lit]) -> bool {
        literals.iter().all(|&literal| self.owners[literal] == 0)
    }

    fn admit(&mut self, clause: u32, literals: &[Lit]) {
        literals.iter().for_each(|&literal| self.owners[literal] = clause + 1);
        self.pigeons.push(clause);
        self.waiting.push((literals.len(), clause));
    }

    /// Finds holes for a pigeon's literals. Fails if one has no rival, since that pigeon crowds nobody.
    fn settle(&mut self, literals: &[Lit], finder: &mut Finder<'_>) -> bool {
        let mut excluded = Vec::new();
        for &literal in literals {
            if finder.account.is_spent() {
                return false;
            }
            excluded.extend_from_slice(finder.exclusions.focus(literal, &mut finder.account));
        }
        finder.account.spend(excluded.len() / 2);
        excluded.iter().for_each(|&other| self.rivals[other] += 1);
        let is_settled =
            literals.iter().all(|&literal| self.places[literal] > 0 || self.place(literal, finder).is_some());
        excluded.iter().for_each(|&other| self.rivals[other] = 0);
        is_settled
    }

    fn place(&mut self, literal: Lit, finder: &mut Finder<'_>) -> Option<()> {
        let mut others = finder.exclusions.focus(literal, &mut finder.account).to_vec();
        finder.account.spend(16 + 2 * others.len());
        others.retain(|&other| self.owners[other] != self.owners[literal]);
        let existing = self.largest_fitting_hole(literal, &others, finder);
        others.retain(|&other| self.is_candidate(other, finder));
        let mut members = self.greedy_clique(others, finder)?;
        if let Some(hole) = existing.filter(|&hole| self.holes[hole].len() >= members.len()) {
            self.places[literal] = hole as u32 + 1;
            self.holes[hole].push(literal);
            return Some(());
        }
        members.push(literal);
        let place = self.holes.len() as u32 + 1;
        members.iter().for_each(|&member| self.places[member] = place);
        members.iter().for_each(|&member| self.bring_pigeon(member, finder));
        for stray in members.extract_if(.., |&mut member| self.owners[member] == 0) {
            self.places[stray] = 0;
        }
        let size = members.len();
        if size == 1 {
            self.places[literal] = 0;
            return None;
        }
        if size > 2 {
            let is_chained = finder.exclusions.reach == Reach::Chains && size >= SMALLEST_CHAINED_HOLE;
            let per_pair = if is_chained { STEPS_PER_CHAINED_PAIR } else { STEPS_PER_PAIR };
            finder.account.earn(size * (STEPS_PER_MEMBER + size * per_pair));
        }
        self.holes.push(members);
        Some(())
    }

    /// The literal must be in focus. It need not exclude the members that are of its own pigeon.
    fn largest_fitting_hole(&self, literal: Lit, excluded: &[Lit], finder: &Finder<'_>) -> Option<usize> {
        let mut holes: Vec<usize> =
            excluded.iter().filter_map(|&other| (self.places[other] as usize).checked_sub(1)).collect();
        holes.sort_unstable_by_key(|&hole| (Reverse(self.holes[hole].len()), hole));
        holes.dedup();
        let tolerates =
            |&member: &Lit| finder.exclusions.excludes(member) || self.owners[member] == self.owners[literal];
        holes.into_iter().find(|&hole| self.holes[hole].iter().all(tolerates))
    }

    fn is_candidate(&self, literal: Lit, finder: &Finder<'_>) -> bool {
        // What the pigeon at hand implies is an auxiliary variable of its own at-most-one.
        if self.places[literal] > 0 || self.rivals[!literal] > 0 {
            return false;
        }
        // Chains run through a pigeon of two literals and fuse its holes, which counts the same.
        let has_clause = || match finder.exclusions.reach {
            Reach::OneClause => !finder.snapshot.occurrences[literal.index()].is_empty(),
            Reach::Chains => finder.survey.home(literal).is_some(),
        };
        self.owners[literal] > 0 || self.may_spread && has_clause()
    }

    /// Prefers literals that few of the pigeon's exclude, and then those that exclude most candidates.
    /// An auxiliary variable thus loses to the literals that imply it. `None` if the account is spent.
    fn greedy_clique(&self, mut candidates: Vec<Lit>, finder: &mut Finder<'_>) -> Option<Vec<Lit>> {
        let Finder { survey, exclusions, account, .. } = finder;
        let mut ranked = Vec::with_capacity(candidates.len());
        for &candidate in &candidates {
            if account.is_spent() {
                return None;
            }
            exclusions.focus(candidate, account);
            account.spend(4 + candidates.len() / 2);
            let degree = candidates.iter().filter(|&&other| exclusions.excludes(other)).count();
            ranked.push((Reverse(self.rivals[candidate]), degree, survey.width(candidate), candidate));
        }
        ranked.sort_unstable();
        candidates.clear();
        while let Some((.., best)) = ranked.pop() {
            candidates.push(best);
            exclusions.focus(best, account);
            ranked.retain(|&(.., other)| exclusions.excludes(other));
        }
        Some(candidates)
    }

    /// Admits the member's clause that has the least share of its literals in the member's hole.
    fn bring_pigeon(&mut self, member: Lit, finder: &mut Finder<'_>) {
        if self.owners[member] > 0 {
            return;
        }
        let clauses = &finder.snapshot.clauses;
        // A clause that lies wholly inside the hole only says that the hole is used.
        let (mut best, mut best_inside, mut best_length) = (None, 1, 1);
        for &clause in &finder.snapshot.occurrences[member.index()] {
            let literals = &clauses[clause as usize];
            finder.account.spend(4 + literals.len() / 2);
            let inside = literals.iter().filter(|&&other| self.places[other] == self.places[member]).count();
            if inside * best_length < best_inside * literals.len() && self.is_unclaimed(literals) {
                (best, best_inside, best_length) = (Some(clause), inside, literals.len());
            }
        }
        if let Some(clause) = best {
            self.admit(clause, &clauses[clause as usize]);
        }
    }
}
