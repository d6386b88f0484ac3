//! Finding symmetries, and adding clauses that spare search the symmetric copies of its work.
//!
//! A symmetry is a permutation of the literals that respects negation and maps clauses to clauses.
//! It maps models to models, so it is enough to keep one model of each orbit. That happens in
//! stages, and each leaves a satisfiable formula satisfiable:
//!
//! 1. [`fixing`] makes decisions. Let a model satisfy those so far. It satisfies an open literal of
//!    any clause that they leave open. If symmetries that fix each decision map all those literals
//!    to one, then an image of the model satisfies the decisions and that literal too. A conflict
//!    thus refutes the formula.
//! 2. The formula is simplified by the decisions and by its pure literals. Any model of what is
//!    left extends to the whole. All symmetries are forgotten and sought anew, so no later stage
//!    leans on one that an earlier stage has broken. The first two stages may repeat.
//! 3. [`leader`] picks one order of the assignments. The greatest model is no less than its image
//!    under any symmetry, and each clause added follows from that, for whichever symmetries.
//!
//! Only [`verify`], propagation and the orbits have to be right for this; refinement, families and
//! the order just propose. The clauses do not follow from the formula, and DRAT has no short way to
//! justify them. A proof needs a [`witness`] for each, and in the last stage has the weaker [`cuts`].
//!
//! A formula with no symmetry costs about one round of colour refinement, and any other at most its budget. See
//! Crawford, Ginsberg, Luks and Roy, "Symmetry-breaking predicates for search problems", 1996, and Anders, Brenner
//! and Rattan, "Satsuma: structure-based symmetry breaking in SAT", 2024.

mod cuts;
mod families;
mod finder;
mod fixing;
mod formula;
mod group;
mod leader;
mod meter;
mod order;
mod partition;
mod permutation;
mod screen;
mod trail;
mod verify;
mod witness;

use verdict_cnf::Cnf;

use self::finder::Finder;
use self::fixing::{Choice, Fixed, Fixer};
use self::formula::Formula;
use self::leader::Plan;
use self::meter::Meter;
use self::permutation::Permutation;
use self::witness::Orbit;
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Derivation, Finding, Keep, Resources, Specialist};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, LitMap, VarMap};
use crate::support::rows::Rows;
use crate::{Activity, Method, Options};

/// The most occurrences of literals, which caps the memory at about a gigabyte.
const SIZE_LIMIT: usize = 20_000_000;
/// The budget, of which only a formula with many symmetries uses much.
const LEAST_TICKS: u64 = 50_000_000;
const TICKS_PER_LITERAL: u64 = 100;
/// The most times that literals are fixed and the formula simplified.
const FIXING_ROUNDS: usize = 3;

/// Symmetry breaking.
pub(crate) struct Symmetry;

impl Specialist for Symmetry {
    fn method(&self) -> Method {
        Method::Symmetry
    }

    fn keeps(&self) -> Keep {
        Keep::Satisfiability
    }

    fn applies(&self, _: &Cnf, options: &Options) -> bool {
        options.symmetry != 0
    }

    fn examine(&self, snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
        break_symmetry(snapshot, resources)
    }
}

fn break_symmetry(snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
    let Resources { context, statistics, ticks, derivation } = resources;
    let size = snapshot.clauses.entries().len();
    if size > SIZE_LIMIT {
        return Finding::Nothing;
    }
    if derivation.is_wanted() && !derivation.takes_substitutions() {
        context.observer.note(format_args!("symmetry: off, because this proof cannot express it"));
        return Finding::Nothing;
    }
    context.observer.begin(Activity::Symmetry);
    let allowance = Ticks(LEAST_TICKS + TICKS_PER_LITERAL * size as u64);
    let mut breaker = Breaker {
        snapshot,
        options: &context.options,
        meter: Meter::new(Budget::new(Ticks(0), allowance, &context.limits)),
        clauses: Rows::default(),
        generators: 0,
        decisions: 0,
        families: 0,
    };
    let result = breaker.run(derivation);
    let Breaker { meter, clauses, generators, decisions, families, .. } = breaker;
    *ticks += meter.ticks();
    statistics.symmetries += generators as u64;
    statistics.symmetry_decisions += decisions as u64;
    statistics.symmetry_families += families as u64;
    if result == Err(Ending::Refuted) {
        context.observer.note(format_args!("symmetry: refuted with {generators} generators"));
        Finding::Refuted
    } else if clauses.is_empty() {
        context.observer.note(format_args!("symmetry: none worth breaking"));
        Finding::Nothing
    } else {
        context.observer.note(format_args!(
            "symmetry: {generators} generators, {decisions} literals chosen, {families} families, {} clauses added",
            clauses.len()
        ));
        Finding::Clauses(clauses)
    }
}

/// Why no further stage follows.
#[derive(PartialEq, Eq)]
enum Ending {
    /// The decisions have led to a conflict.
    Refuted,
    /// They have, but checking that would take too long.
    Abandoned,
}

struct Breaker<'a> {
    snapshot: &'a Snapshot,
    options: &'a Options,
    meter: Meter<'a>,
    /// The result, in the snapshot's literals.
    clauses: Rows<Lit>,
    generators: usize,
    decisions: usize,
    families: usize,
}

impl Breaker<'_> {
    fn run(&mut self, derivation: &mut Derivation<'_>) -> Result<(), Ending> {
        let percent = self.options.symmetry_percent as usize;
        if !screen::is_promising(self.snapshot, percent, &mut self.meter) {
            return Ok(());
        }
        let mut is_true = LitMap::filled(self.snapshot.variable_count(), false);
        for round in 0.. {
            let formula = Formula::new(self.snapshot, &is_true, &mut self.meter);
            let Some(mut finder) = Finder::new(&formula, percent, &mut self.meter) else { break };
            let fixed = if round < FIXING_ROUNDS { self.fix(&mut finder, derivation)? } else { Vec::new() };
            if fixed.is_empty() {
                self.keep_leaders(&mut finder, derivation);
                break;
            }
            formula.pure.iter().for_each(|&literal| is_true[literal] = true);
            for literal in fixed.into_iter().map(|literal| formula.export(literal)) {
                is_true[literal] = true;
                self.clauses.push([literal]);
            }
        }
        Ok(())
    }

    /// Literals that may all be made true, with all that they propagate.
    fn fix(&mut self, finder: &mut Finder<'_>, derivation: &mut Derivation<'_>) -> Result<Vec<Lit>, Ending> {
        let formula = finder.formula();
        let mut fixer = Fixer::new(finder);
        let Fixed { decisions, literals, is_refuted } = fixer.fix(&mut self.meter);
        self.generators += fixer.generators.len();
        if decisions.is_empty() || !is_refuted && !self.is_worth_breaking(formula, &fixer.generators) {
            return Ok(Vec::new());
        }
        if derivation.is_wanted() {
            let readings: Vec<usize> =
                fixer.generators.iter().map(|it| witness::reading(it, formula)).collect();
            let widest =
                |choice: &Choice| choice.generators.iter().map(|&index| readings[index]).max().unwrap_or(0);
            let total = decisions
                .iter()
                .map(|it| it.alternatives.len().saturating_mul(widest(it)))
                .fold(0, usize::saturating_add);
            if total > witness::allowance(formula, is_refuted) {
                return if is_refuted { Err(Ending::Abandoned) } else { Ok(Vec::new()) };
            }
            self.derive_pure(formula, derivation);
            decisions.iter().for_each(|it| self.derive_choice(it, &fixer.generators, formula, derivation));
            literals.iter().filter(|_| !is_refuted).for_each(|&it| derivation.add(&[formula.export(it)]));
        }
        self.decisions += decisions.len();
        if is_refuted { Err(Ending::Refuted) } else { Ok(literals) }
    }

    /// The symmetries are those of what the pure literals leave, so the proof must have these as units.
    fn derive_pure(&mut self, formula: &Formula, derivation: &mut Derivation<'_>) {
        for &literal in &formula.pure {
            derivation.add_by_substitution(&[literal], std::iter::empty());
            self.clauses.push([literal]);
        }
    }

    fn derive_choice(
        &mut self,
        choice: &Choice,
        generators: &[Permutation],
        formula: &Formula,
        derivation: &mut Derivation<'_>,
    ) {
        let symmetries = choice.generators.iter().map(|&index| &generators[index]);
        let mut orbit = Orbit::new(choice.literal, symmetries, &mut self.meter);
        let others = choice.alternatives.iter().filter(|&&other| other != choice.literal);
        let steps: Vec<_> = others.map(|&other| orbit.prefer_root(other, &[], formula, derivation)).collect();
        derivation.add(&[formula.export(choice.literal)]);
        steps.iter().for_each(|clause| derivation.delete(clause));
    }

    fn keep_leaders(&mut self, finder: &mut Finder<'_>, derivation: &mut Derivation<'_>) {
        let formula = finder.formula();
        let generators = group::generators(finder, &mut self.meter);
        self.generators += generators.len();
        if self.is_worth_breaking(formula, &generators) {
            let plan = Plan::new(formula, generators, &mut self.meter);
            self.families += plan.family_count;
            if derivation.is_wanted() {
                self.derive_pure(formula, derivation);
                return cuts::write(&plan, formula, derivation, &mut self.clauses, &mut self.meter);
            }
            plan.write_chains(formula, self.options.symmetry_chain as usize, derivation, &mut self.clauses);
            plan.write_binaries(formula, &mut self.clauses, &mut self.meter);
        }
    }

    /// Symmetries in a corner of the formula save less than it costs to start search afresh.
    fn is_worth_breaking(&self, formula: &Formula, generators: &[Permutation]) -> bool {
        let mut is_moved = VarMap::filled(formula.variable_count(), false);
        generators.iter().flat_map(Permutation::support).for_each(|var| is_moved[var] = true);
        let moved = is_moved.iter().filter(|&&is_moved| is_moved).count();
        moved > 0 && 100 * moved >= self.options.symmetry_percent as usize * formula.variable_count()
    }
}
