//! Counting: more pigeons than holes, which takes resolution exponential time to see.
//!
//! A pigeon is a clause, and a hole is a set of literals of which only one pigeon's can be true.
//! Pigeons are guessed in two ways, from a clique of literals ([`flocks`]) and by spreading from one
//! clause ([`layout`]). A matching then finds a set of them with too few holes, which is checked
//! exactly ([`pigeonhole`]) and has a proof ([`proof`]).
//!
//! Two things have no proof, and stay off when one is wanted: sums of constraints with higher bounds
//! ([`sum`]), and the clauses which say that pigeons with no hole to spare use every hole.

mod account;
mod cardinality;
mod clique;
mod exclusions;
mod flocks;
mod layout;
mod matching;
mod pigeonhole;
mod proof;
mod sum;
mod survey;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use verdict_cnf::Cnf;

use self::account::Account;
use self::exclusions::Exclusions;
use self::flocks::Flocks;
use self::layout::{Layout, Planner};
use self::matching::Matching;
use self::pigeonhole::Pigeonhole;
use self::proof::Unproved;
use self::survey::Survey;
use crate::effort::Ticks;
use crate::literal::Lit;
use crate::snapshot::Snapshot;
use crate::specialist::{Finding, Workbench};
use crate::{Activity, Interruption};

/// The first hole of a dense problem is paid for in advance, at this many steps for each pair in it.
const ADVANCE_PER_PAIR: usize = 16;

pub(super) fn examine(snapshot: &Snapshot, _: &Cnf, workbench: &mut Workbench<'_>) -> Finding {
    let options = &workbench.context.options;
    if options.counting == 0 {
        return Finding::Nothing;
    }
    let wants_proof = workbench.derivation.is_wanted();
    let fewest_tight = (!wants_proof).then_some(options.fewest_tight_pigeons);
    workbench.context.observer.begin(Activity::Counting);
    let limits = workbench.context.limits.clone();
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
    let observer = &mut workbench.context.observer;
    let finding = if let Some(problem) = finder.find_crowd() {
        conclude(&problem, workbench)
    } else if wants_proof {
        observer
            .note(format_args!("counting: at-most-k constraints and implied clauses stay off for the proof"));
        Finding::Nothing
    } else if let Some(count) = sum::find_contradiction(snapshot, &mut finder.account) {
        observer.note(format_args!("counting: {count} cardinality constraints add up to a contradiction"));
        workbench.statistics.cardinality_sums += 1;
        Finding::Refuted
    } else if finder.hole_clauses.is_empty() {
        Finding::Nothing
    } else {
        let count = finder.hole_clauses.len();
        observer.note(format_args!("counting: {count} at-most-one constraints need exactly one"));
        workbench.statistics.filled_holes += count as u64;
        Finding::Clauses(finder.hole_clauses.into_iter().collect())
    };
    workbench.ticks += finder.account.ticks();
    finding
}

fn conclude(problem: &Pigeonhole, workbench: &mut Workbench<'_>) -> Finding {
    let Workbench { context, statistics, ticks, derivation } = workbench;
    let (pigeons, holes) = (problem.pigeon_count(), problem.holes().len());
    context.observer.note(format_args!("counting: {pigeons} pigeons have only {holes} holes"));
    if derivation.is_wanted() {
        match proof::refute(problem, derivation, &context.limits) {
            Ok(lemmas) => *ticks += Ticks(lemmas),
            Err(Unproved::Stopped) => return Finding::Interrupted(Interruption::Stopped),
            Err(Unproved::TooLong) => {
                context.observer.note(format_args!("counting: stays off, as its proof would be too large"));
                return Finding::Nothing;
            }
        }
    }
    statistics.pigeons += pigeons as u64;
    Finding::Refuted
}

/// What the ways of looking for pigeons share.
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
        self.try_flocks(1, 0, planner)
            .or_else(|| self.try_spreading(planner))
            .or_else(|| self.try_flocks(0, self.fewest_tight?, planner))
            .or_else(|| {
                self.exclusions.follow_chains();
                self.try_spreading(planner)
            })
    }

    fn try_flocks(&mut self, surplus: u32, shortest: u64, planner: &mut Planner) -> Option<Pigeonhole> {
        let mut flocks = Flocks::new(self, surplus, shortest);
        loop {
            let layout = planner.house(flocks.next(self)?, self);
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
