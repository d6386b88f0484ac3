//! Counting: more pigeons than holes, which takes resolution exponential time to see.
//!
//! A pigeon is a clause, and a hole is a set of literals of which only one pigeon's can be true.
//! Pigeons are guessed in two ways, from a clique of literals ([`clique_pigeons`]) and by spreading from one
//! clause ([`layout`]). A matching then finds a set of them with too few holes, which is checked
//! exactly ([`pigeonhole`]) and has a proof ([`proof`]).
//!
//! Constraints with higher bounds are read off their subsets ([`cardinality`]) or their [`encodings`], and added up
//! ([`sum`]). Their proof goes through pigeons too ([`ranks`]). The clauses which say that pigeons with no hole to
//! spare use every hole would need a proof each, and stay off when one is wanted.
//!
//! The cost is linear in the formula, by the budget of [`account`]. For the recovery of constraints see Biere, Le
//! Berre, Lonca and Manthey, "Detecting cardinality constraints in CNF", 2014, and for the proof Cook, "A short
//! proof of the pigeon hole principle using extended resolution", 1976.

mod account;
mod cardinality;
mod clique;
mod clique_pigeons;
mod counter;
mod encodings;
mod exclusions;
mod layout;
mod matching;
mod pigeonhole;
mod proof;
mod ranks;
mod sum;
mod survey;
mod wiring;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use verdict_cnf::Cnf;

use self::account::Account;
use self::clique_pigeons::CliquePigeons;
use self::exclusions::Exclusions;
use self::layout::{Layout, Planner};
use self::matching::Matching;
use self::pigeonhole::Pigeonhole;
use self::proof::Unproved;
use self::survey::Survey;
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Derivation, Finding, Keep, Resources, Specialist};
use crate::support::effort::Ticks;
use crate::support::literal::Lit;
use crate::{Activity, Interruption, Method, Options};

/// The first hole of a dense problem is paid for in advance, at this many steps for each pair in it.
const ADVANCE_PER_PAIR: usize = 16;

/// Pigeonhole arguments and sums of cardinality constraints.
pub(crate) struct Counting;

impl Specialist for Counting {
    fn method(&self) -> Method {
        Method::Counting
    }

    fn keeps(&self) -> Keep {
        Keep::Models
    }

    fn applies(&self, _: &Cnf, options: &Options) -> bool {
        options.counting != 0
    }

    fn examine(&self, snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
        count(snapshot, resources)
    }
}

fn count(snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
    let options = &resources.context.options;
    let wants_proof = resources.derivation.is_wanted();
    let fewest_tight = (!wants_proof).then_some(options.fewest_tight_pigeons);
    resources.context.observer.begin(Activity::Counting);
    let limits = resources.context.limits.clone();
    let literal_count = snapshot.clauses.entries().len();
    let mut finder = Finder {
        snapshot,
        survey: Survey::new(snapshot),
        exclusions: Exclusions::new(snapshot),
        account: Account::new(literal_count, &limits),
        fewest_tight,
        hole_clauses: BTreeSet::new(),
    };
    finder.account.spend(literal_count);
    let observer = &mut resources.context.observer;
    let finding = if let Some(problem) = finder.find_crowd() {
        let (pigeons, holes) = (problem.pigeon_count(), problem.holes().len());
        observer.note(format_args!("counting: {pigeons} pigeons have only {holes} holes"));
        resources.statistics.pigeons += pigeons as u64;
        conclude(|_| Some(problem), resources)
    } else if let Some((count, ranks)) = sum::find_contradiction(snapshot, wants_proof, &mut finder.account) {
        observer.note(format_args!("counting: {count} cardinality constraints add up to a contradiction"));
        resources.statistics.cardinality_sums += 1;
        conclude(|derivation| ranks.seat(derivation), resources)
    } else if finder.hole_clauses.is_empty() {
        Finding::Nothing
    } else {
        let count = finder.hole_clauses.len();
        observer.note(format_args!("counting: {count} at-most-one constraints need exactly one"));
        resources.statistics.filled_holes += count as u64;
        Finding::Clauses(finder.hole_clauses.into_iter().collect())
    };
    resources.ticks += finder.account.ticks();
    finding
}

/// The problem is asked for only if it needs a proof.
fn conclude(
    problem: impl FnOnce(&mut Derivation<'_>) -> Option<Pigeonhole>,
    resources: &mut Resources<'_>,
) -> Finding {
    let Resources { context, ticks, derivation, .. } = resources;
    if derivation.is_wanted() {
        match problem(derivation)
            .ok_or(Unproved::TooLong)
            .and_then(|it| proof::refute(&it, derivation, &context.limits))
        {
            Ok(lemmas) => *ticks += Ticks(lemmas),
            Err(Unproved::Stopped) => return Finding::Interrupted(Interruption::Stopped),
            Err(Unproved::TooLong) => {
                context.observer.note(format_args!("counting: stays off, as its proof would be too large"));
                return Finding::Nothing;
            }
        }
    }
    Finding::Refuted
}

/// What the heuristics for finding pigeons share.
struct Finder<'a> {
    snapshot: &'a Snapshot,
    survey: Survey,
    exclusions: Exclusions<'a>,
    account: Account<'a>,
    /// From how many pigeons with no hole to spare their holes get clauses, if at all.
    fewest_tight: Option<u64>,
    hole_clauses: BTreeSet<Vec<Lit>>,
}

impl Finder<'_> {
    /// Looks for more pigeons than holes, and collects the clauses of holes on the way.
    fn find_crowd(&mut self) -> Option<Pigeonhole> {
        let planner = &mut Planner::new(self.snapshot.variable_count());
        self.try_cliques(1, 0, planner)
            .or_else(|| self.try_spreading(planner))
            .or_else(|| self.try_cliques(0, self.fewest_tight?, planner))
            .or_else(|| {
                self.exclusions.follow_chains();
                self.try_spreading(planner)
            })
    }

    fn try_cliques(&mut self, surplus: u32, shortest: u64, planner: &mut Planner) -> Option<Pigeonhole> {
        let mut proposals = CliquePigeons::new(self, surplus, shortest);
        loop {
            let layout = planner.house(proposals.next(self)?, self);
            if let Some(problem) = self.count(&layout) {
                return Some(problem);
            }
        }
    }

    fn try_spreading(&mut self, planner: &mut Planner) -> Option<Pigeonhole> {
        self.account.open();
        let longest = self.survey.seeds.first()?.length as usize;
        if let Some(pairs) = longest.checked_pow(2).filter(|&pairs| pairs <= self.snapshot.variable_count()) {
            self.account.earn(ADVANCE_PER_PAIR * pairs);
        }
        let mut tried = FxHashSet::default();
        for index in 0..self.survey.seeds.len() {
            let seed = self.survey.seeds[index].clause;
            if self.account.is_spent() {
                break;
            }
            if !tried.contains(&seed) {
                let layout = planner.spread(seed, self);
                if let Some(problem) = self.count(&layout) {
                    return Some(problem);
                }
                tried.extend(layout.clauses);
            }
        }
        None
    }

    /// The layout's pigeons that have too few holes, if there are any.
    fn count(&mut self, layout: &Layout) -> Option<Pigeonhole> {
        match matching::assign(&layout.choices, layout.hole_count, |_| 1, &mut self.account)? {
            Matching::Crowded(crowd) => {
                Pigeonhole::checked(layout, &crowd, self).filter(Pigeonhole::is_crowded)
            }
            Matching::Complete(tenants) => {
                self.fill_holes(layout, &tenants);
                None
            }
        }
    }

    fn fill_holes(&mut self, layout: &Layout, tenants: &[Option<u32>]) {
        let Some(fewest) = self.fewest_tight else { return };
        let pigeons = matching::confined(&layout.choices, tenants);
        if pigeons.len() as u64 >= fewest
            && let Some(problem) = Pigeonhole::checked(layout, &pigeons, self)
        {
            for clause in problem.hole_clauses() {
                if !self.is_subsumed(&clause) {
                    self.hole_clauses.insert(clause);
                }
            }
        }
    }

    fn is_subsumed(&mut self, sorted: &[Lit]) -> bool {
        let Snapshot { clauses, occurrences, .. } = self.snapshot;
        let listed =
            |&literal: &Lit| occurrences[literal.index()].iter().map(move |&clause| (literal, clause));
        sorted.iter().flat_map(listed).any(|(literal, clause)| {
            // A clause inside is met in the list of its first literal, so it is scanned only there.
            self.account.spend(4);
            let literals = &clauses[clause as usize];
            literals[0] == literal && literals.iter().all(|literal| sorted.binary_search(literal).is_ok())
        })
    }
}
