//! Breaking symmetry by unit clauses.
//!
//! If the open literals of a clause lie in one orbit of the symmetries that fix all decisions so
//! far, any of them may be the next decision: the first pigeon takes the first hole, the second
//! vertex of a clique the second colour. Clauses that earlier decisions have shortened most come
//! first, and among them the one whose decision shortens most of the others, which in a colouring
//! problem grows a clique greedily. The first choice can spoil all later ones, so several are tried.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finder::Finder;
use super::formula::Formula;
use super::meter::Meter;
use super::permutation::{Orbits, Permutation};
use super::trail::Trail;
use crate::support::literal::Lit;

/// Another attempt is made only while the budget has this much left, per mille of what has been spent.
const RESERVE: u64 = 4000;

/// The most first choices that are tried.
const ATTEMPTS: usize = 12;
/// Decisions divide the search by the sizes of their clauses, but the first uses up its whole orbit.
/// Below this gain, they are left out if comparing assignments across that orbit would gain more.
const AMPLE_GAIN: usize = 16;

/// A decision, with what justifies it.
pub(super) struct Choice {
    pub literal: Lit,
    /// The open literals of its clause.
    pub alternatives: Vec<Lit>,
    /// The indices of the generators that join them.
    pub generators: Vec<usize>,
}

/// A series of decisions.
#[derive(Default)]
pub(super) struct Fixed {
    pub decisions: Vec<Choice>,
    /// The decisions, and all that they propagate.
    pub literals: Vec<Lit>,
    /// Whether they have led to a conflict, so that the formula has no model.
    pub is_refuted: bool,
}

/// An unsatisfied clause whose open literals share a cell, and so perhaps an orbit.
#[derive(Clone, Copy)]
struct Candidate {
    clause: u32,
    cell: u32,
    falsified: usize,
    open: usize,
    first_open: Lit,
}

pub(super) struct Fixer<'a, 'b> {
    formula: &'a Formula,
    finder: &'b mut Finder<'a>,
    trail: Trail<'a>,
    decisions: Vec<Choice>,
    /// All symmetries found, in any attempt.
    pub generators: Vec<Permutation>,
    /// The indices of those that fix every decision of this attempt.
    usable: Vec<usize>,
    /// The clauses that may be candidates. Cells only split, so another has to lose a literal first.
    watched: Vec<u32>,
}

impl<'a, 'b> Fixer<'a, 'b> {
    pub fn new(finder: &'b mut Finder<'a>) -> Self {
        let formula = finder.formula();
        let (decisions, generators, usable, watched) = Default::default();
        Self { formula, finder, trail: Trail::new(formula), decisions, generators, usable, watched }
    }

    /// The longest series of decisions found. Unless that refutes the formula, the finder is left without pins.
    pub fn fix(&mut self, meter: &mut Meter<'_>) -> Fixed {
        self.watched = (0..self.formula.clauses.len() as u32).collect();
        let candidates = self.candidates(meter);
        let starts = self.ranked(&candidates, meter);
        let (mark, watched) = (self.finder.mark(), self.watched.clone());
        let mut best = Fixed::default();
        for start in starts.into_iter().take(ATTEMPTS) {
            self.usable = (0..self.generators.len()).collect();
            self.watched.clone_from(&watched);
            let lost = self.finder.partition().size(start.cell) as usize;
            let mut gain = 1_usize;
            let mut next = self.representative(start, meter);
            while let Some(choice) = next {
                gain = gain.saturating_mul(choice.alternatives.len());
                if !self.decide(choice, meter) {
                    return Fixed {
                        decisions: std::mem::take(&mut self.decisions),
                        is_refuted: true,
                        ..best
                    };
                }
                next = self.next_decision(meter);
            }
            let (decisions, literals) = (std::mem::take(&mut self.decisions), self.trail.literals());
            let is_best = (decisions.len(), literals.len()) > (best.decisions.len(), best.literals.len());
            if is_best && gain >= lost.min(AMPLE_GAIN) {
                best = Fixed { decisions, literals: literals.to_vec(), is_refuted: false };
            }
            self.trail.undo(0);
            self.finder.unpin(mark);
            if meter.ticks().per_mille(RESERVE) > meter.left() {
                break;
            }
        }
        best
    }

    /// False on a conflict.
    fn decide(&mut self, choice: Choice, meter: &mut Meter<'_>) -> bool {
        let (before, decision) = (self.trail.literals().len(), choice.literal);
        self.decisions.push(choice);
        if !self.trail.assume(decision, meter) {
            return false;
        }
        self.usable.retain(|&index| !self.generators[index].moves(decision));
        self.finder.pin(decision, meter);
        for &literal in &self.trail.literals()[before..] {
            self.watched.extend(self.formula.occurrences(!literal));
        }
        self.watched.sort_unstable();
        self.watched.dedup();
        true
    }

    fn next_decision(&mut self, meter: &mut Meter<'_>) -> Option<Choice> {
        let candidates = self.candidates(meter);
        candidates.chunk_by(|first, second| first.falsified == second.falsified).find_map(|tier| {
            self.ranked(tier, meter).into_iter().find_map(|candidate| self.representative(candidate, meter))
        })
    }

    /// One candidate for each cell that has any, those with most false literals first.
    fn candidates(&mut self, meter: &mut Meter<'_>) -> Vec<Candidate> {
        let partition = self.finder.partition();
        let rank = |candidate: &Candidate| (Reverse((candidate.falsified, candidate.open)), candidate.clause);
        let mut best: FxHashMap<u32, Candidate> = FxHashMap::default();
        self.watched.retain(|&clause| {
            let literals = &self.formula.clauses[clause as usize];
            meter.charge(4 + literals.len());
            let mut rest = self.trail.unfalsified(literals);
            let Some(first_open) = rest.next() else { return false };
            let cell = partition.cell_of(first_open.0);
            if rest.any(|other| partition.cell_of(other.0) != cell) || self.trail.satisfies(literals) {
                return false;
            }
            let open = self.trail.unfalsified(literals).count();
            let candidate = Candidate { clause, cell, falsified: literals.len() - open, open, first_open };
            let known = best.entry(cell).or_insert(candidate);
            *known = std::cmp::min_by_key(*known, candidate, rank);
            // Binary clauses are too many to look at after every decision, and gain the least.
            literals.len() > 2
        });
        let mut candidates: Vec<Candidate> = best.into_values().collect();
        candidates.sort_unstable_by_key(rank);
        candidates
    }

    /// The candidates whose decision propagates something, the most promising first.
    fn ranked(&mut self, candidates: &[Candidate], meter: &mut Meter<'_>) -> Vec<Candidate> {
        let cells: FxHashSet<u32> = candidates.iter().map(|candidate| candidate.cell).collect();
        let before = self.trail.literals().len();
        let mut scored = Vec::new();
        for &candidate in candidates {
            if self.finder.has_given_up(meter) {
                break;
            }
            let fails = !self.trail.assume(candidate.first_open, meter);
            let implied = &self.trail.literals()[before + 1..];
            let partition = self.finder.partition();
            let hits =
                implied.iter().filter(|&&literal| cells.contains(&partition.cell_of((!literal).0))).count();
            // A decision that propagates nothing gains less than the symmetry that it uses up.
            if fails || !implied.is_empty() {
                scored.push(((fails, hits, implied.len()), candidate));
            }
            self.trail.undo(before);
        }
        scored.sort_by_key(|&(score, _)| Reverse(score));
        scored.into_iter().map(|(_, candidate)| candidate).collect()
    }

    /// One of a candidate's open literals, if usable generators join them all.
    fn representative(&mut self, candidate: Candidate, meter: &mut Meter<'_>) -> Option<Choice> {
        if self.finder.has_given_up(meter) {
            return None;
        }
        let open: Vec<Lit> =
            self.trail.unfalsified(&self.formula.clauses[candidate.clause as usize]).collect();
        let mut orbits = Orbits::new(self.formula.variable_count());
        meter.charge(self.formula.variable_count());
        for &index in &self.usable {
            meter.charge(4 * self.generators[index].size() + 2 * open.len());
            orbits.add(&self.generators[index]);
        }
        for pair in open.windows(2) {
            if orbits.are_joined(pair[0], pair[1]) {
                continue;
            }
            let generator = self.finder.find(pair[0], pair[1], meter)?;
            if generator.image(pair[0]) != pair[1]
                || self.decisions.iter().any(|fixed| generator.moves(fixed.literal))
            {
                return None;
            }
            orbits.add(&generator);
            self.usable.push(self.generators.len());
            self.generators.push(generator);
        }
        // The generators form a chain, and deciding at its end leaves the others usable.
        let movers = |&literal: &Lit| {
            self.usable.iter().filter(|&&index| self.generators[index].moves(literal)).count()
        };
        let literal = open.iter().copied().min_by_key(movers)?;
        Some(Choice { literal, alternatives: open, generators: self.usable.clone() })
    }
}
