//! Recovers equations from the clauses.
//!
//! A scope is a few variables: those of one clause, or the neighbours of a rare variable, which may
//! be an inner gate of an exclusive or that is built from gates. Equations are read off the truth table of the
//! clauses inside a scope, so they hold however those clauses are written. A table with no linear
//! equation may still be an exclusive or of terms. A clause of any length of which exactly one
//! literal is true gives an equation too.
//!
//! Exclusive ors that are written out in full are found wherever they lie, by hashing the variables of each clause. For
//! the rest, a large formula is sampled first, and left alone unless many of its clauses belong to equations.

use std::cmp::Reverse;
use std::hash::Hasher;

use fastrand::Rng;
use rustc_hash::FxHasher;

use super::system::{Equation, Ground, System, Term};
use super::table::{Cube, Table, WORD_WIDTH, ones};
use crate::Limits;
use crate::specialists::snapshot::Snapshot;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::Var;
use crate::support::rows::Rows;

/// The clauses of a variable are not read if it has this many times those of its scope's rarest.
const HUB_FACTOR: usize = 4;

/// The most variables in a scope.
const SCOPE_WIDTH: usize = 16;
/// The most variables in a scope that is pieced together from overlapping clauses.
const TERMS_SCOPE: usize = 12;
/// The most variables in a term.
const TERM_WIDTH: u32 = 4;
/// The most clauses of a variable that is taken for an inner gate.
const GATE_OCCURRENCES: usize = 16;
/// The most literals in a formula that is examined whatever a sample says.
const SMALL: usize = 4000;
/// The most literals in a formula that is examined as soon as equations are common in the sample.
const MODEST: usize = 20_000;
/// Equations are common if they imply one clause in this many.
const COMMON: usize = 3;
/// The percentage of the sample that they must imply in a larger formula. Arithmetic circuits stay below it.
const PROMISING_PERCENT: usize = 70;
/// If this percentage lies in the scopes of equations that imply few of them, the equations are built from gates.
const DISGUISED_PERCENT: usize = 90;
/// The clauses drawn, which gives a percentage to within about seven points.
const SAMPLES: usize = 192;
/// The sample ends early once it is this many clauses short of showing equations to be common.
const SAMPLE_SLACK: usize = 8;
/// What a sample may cost, and then the examination of a small formula.
const GLANCE: Ticks = Ticks(40_000);
/// What the scopes that hashing finds may cost, for each clause of the formula.
const REPEATED_TICKS: u64 = 12;
/// Enough to fill the truth table of every scope.
const TICKS_PER_LITERAL: u64 = 200;

/// The equations of the snapshot's exclusive ors, and those that its other clauses imply.
pub(super) fn recover(snapshot: &Snapshot, limits: &Limits, ticks: &mut Ticks) -> System {
    let clause_count = snapshot.clauses.len();
    let mut recovery = Recovery {
        snapshot,
        system: System::new(snapshot),
        is_examined: vec![false; clause_count],
        is_explained: vec![false; clause_count],
        inside: Vec::new(),
        table: Table::default(),
        ticks,
    };
    let literals = snapshot.clauses.entries().len();
    let given = GLANCE + Ticks(TICKS_PER_LITERAL * (SCOPE_WIDTH * snapshot.xors.entries().len()) as u64);
    let budget = Budget::new(*recovery.ticks, given, limits);
    for scope in snapshot.xors.iter() {
        if !budget.is_spent(*recovery.ticks) {
            recovery.examine_scope(scope);
        }
    }
    let Sample { size, covered, explained } = recovery.sample(limits);
    // In an adder, plain exclusive ors share their scopes with the carries. That is no disguise.
    let is_common = COMMON * covered >= size;
    let is_disguised = 100 * explained >= DISGUISED_PERCENT * size && !is_common;
    let is_promising =
        is_disguised || 100 * covered >= PROMISING_PERCENT * size || literals <= MODEST && is_common;
    if !is_promising && literals > SMALL {
        recovery.examine_repeated_scopes(limits);
        return recovery.system;
    }
    let paid_for = if is_promising { literals } else { 0 };
    let budget = Budget::new(*recovery.ticks, GLANCE + Ticks(TICKS_PER_LITERAL * paid_for as u64), limits);
    let rank = |clause: usize| SCOPE_WIDTH.saturating_sub(snapshot.clauses[clause].len());
    let longest_first =
        Rows::grouped(SCOPE_WIDTH, (0..clause_count).map(|clause| (rank(clause), clause as u32)));
    recovery.visit(longest_first.entries(), budget, Recovery::examine_clause);
    if is_disguised || literals <= SMALL {
        recovery.visit(longest_first.entries(), budget, Recovery::examine_neighbours);
    }
    recovery.system
}

/// How many clauses were drawn, how many of them equations imply, and how many lie in their scopes.
#[derive(Default)]
struct Sample {
    size: usize,
    covered: usize,
    explained: usize,
}

struct Recovery<'a> {
    snapshot: &'a Snapshot,
    system: System,
    /// The clauses whose own scope has nothing more to give.
    is_examined: Vec<bool>,
    /// The clauses inside a scope that has given an equation.
    is_explained: Vec<bool>,
    /// The clauses inside the current scope.
    inside: Vec<(usize, Cube)>,
    table: Table,
    ticks: &'a mut Ticks,
}

impl<'a> Recovery<'a> {
    fn sample(&mut self, limits: &Limits) -> Sample {
        let budget = Budget::new(*self.ticks, GLANCE, limits);
        let (mut random, mut sample) = (Rng::with_seed(0), Sample::default());
        let is_hopeless = |sample: &Sample| sample.size > COMMON * sample.explained + SAMPLE_SLACK;
        while sample.size < SAMPLES.min(self.snapshot.clauses.len())
            && !is_hopeless(&sample)
            && !budget.is_spent(*self.ticks)
        {
            let clause = random.u32(..self.snapshot.clauses.len() as u32) as usize;
            sample.size += 1;
            let widest = self.widest_around(clause);
            self.examine_clause(widest);
            self.examine_clause(clause);
            self.examine_neighbours(clause);
            sample.covered += usize::from(self.system.is_covered[clause]);
            sample.explained += usize::from(self.is_explained[clause]);
        }
        sample
    }

    /// Examines each scope that has about enough clauses for an equation.
    fn examine_repeated_scopes(&mut self, limits: &Limits) {
        let clauses = &self.snapshot.clauses;
        let budget = Budget::new(*self.ticks, GLANCE + Ticks(REPEATED_TICKS * clauses.len() as u64), limits);
        *self.ticks += Ticks(clauses.len() as u64);
        let mut counts = vec![0_u16; (2 * clauses.len()).next_power_of_two()];
        for (index, clause) in
            clauses.iter().enumerate().filter(|(_, it)| (3..=SCOPE_WIDTH).contains(&it.len()))
        {
            let hash = clause.iter().fold(FxHasher::default(), |mut hasher, literal| {
                hasher.write_u32(literal.var().0);
                hasher
            });
            let slot = hash.finish() as usize % counts.len();
            counts[slot] = counts[slot].saturating_add(1);
            if counts[slot] >= 1 << (clause.len() - 1) && !budget.is_spent(*self.ticks) {
                self.examine_clause(index);
            }
        }
    }

    fn visit(&mut self, clauses: &[u32], budget: Budget<'_>, examine: impl Fn(&mut Self, usize)) {
        for &clause in clauses {
            if budget.is_spent(*self.ticks) {
                return;
            }
            examine(self, clause as usize);
        }
    }

    fn clauses_of(&self, var: Var) -> impl Iterator<Item = usize> + use<'a> {
        let occurrences = &self.snapshot.occurrences;
        var.both_literals()
            .into_iter()
            .flat_map(|literal| &occurrences[literal.index()])
            .map(|&id| id as usize)
    }

    fn frequency(&self, var: Var) -> usize {
        var.both_literals().iter().map(|literal| self.snapshot.occurrences[literal.index()].len()).sum()
    }

    fn variables_of(&self, clause: usize) -> impl Iterator<Item = Var> + use<'a> {
        self.snapshot.clauses[clause].iter().map(|literal| literal.var())
    }

    fn rarest(&self, variables: impl Iterator<Item = Var>) -> Var {
        variables.min_by_key(|&var| self.frequency(var)).expect("a clause has literals")
    }

    /// The longest clause that has all the variables of this one.
    fn widest_around(&mut self, clause: usize) -> usize {
        let clauses = &self.snapshot.clauses;
        let rarest = self.rarest(self.variables_of(clause));
        let frequency = self.frequency(rarest);
        *self.ticks +=
            Ticks(frequency as u64) + Ticks::for_length(clauses[clause].len() * (1 + frequency / 64));
        let has = |other: usize, var| clauses[other].binary_search_by_key(&var, |lit| lit.var()).is_ok();
        self.clauses_of(rarest)
            .filter(|&other| clauses[other].len() > clauses[clause].len())
            .filter(|&other| self.variables_of(clause).all(|var| has(other, var)))
            .min_by_key(|&other| Reverse(clauses[other].len()))
            .unwrap_or(clause)
    }

    fn examine_clause(&mut self, clause: usize) {
        if std::mem::replace(&mut self.is_examined[clause], true) {
            return;
        }
        let width = self.snapshot.clauses[clause].len();
        let is_exactly_one = width > WORD_WIDTH && self.take_exactly_one(clause);
        if !is_exactly_one && width <= SCOPE_WIDTH {
            self.examine_scope(&self.variables_of(clause).collect::<Vec<_>>());
            if width >= TERM_WIDTH as usize && !self.is_explained[clause] {
                self.examine_overlaps(clause);
            }
        }
    }

    /// An exclusive or of disjunctions may have no clause with all its variables, but its clauses overlap by most.
    fn examine_overlaps(&mut self, clause: usize) {
        let mut scope: Vec<Var> = self.variables_of(clause).collect();
        let (width, rarest) = (scope.len(), self.rarest(scope.iter().copied()));
        *self.ticks += Ticks(2 * self.frequency(rarest) as u64);
        let mut overlapping = 0;
        for other in
            self.clauses_of(rarest).filter(|&other| self.snapshot.clauses[other].len() <= SCOPE_WIDTH)
        {
            let new: Vec<Var> = self.variables_of(other).filter(|var| !scope.contains(var)).collect();
            if self.snapshot.clauses[other].len() - new.len() > new.len().max(2)
                && scope.len() + new.len() <= TERMS_SCOPE
            {
                overlapping += 1;
                scope.extend(new);
            }
        }
        if scope.len() > width && overlapping >= 2 * scope.len() {
            scope.sort_unstable();
            self.examine_scope(&scope);
        }
    }

    fn examine_neighbours(&mut self, clause: usize) {
        if self.is_explained[clause] {
            return;
        }
        let gate = self.rarest(self.variables_of(clause));
        if self.frequency(gate) > GATE_OCCURRENCES {
            return;
        }
        *self.ticks += Ticks(self.frequency(gate) as u64);
        let mut scope = Vec::with_capacity(WORD_WIDTH);
        for var in self.clauses_of(gate).flat_map(|other| self.variables_of(other)) {
            match scope.binary_search(&var) {
                Err(_) if scope.len() == WORD_WIDTH => return,
                Err(position) => scope.insert(position, var),
                Ok(_) => {}
            }
        }
        self.examine_scope(&scope);
    }

    fn take_exactly_one(&mut self, clause: usize) -> bool {
        let Snapshot { clauses, occurrences, .. } = self.snapshot;
        let literals = &clauses[clause];
        let (mut members, mut rivals) = (vec![clause], Vec::new());
        for &literal in literals {
            rivals.clear();
            *self.ticks += Ticks(1 + occurrences[(!literal).index()].len() as u64);
            for &other in &occurrences[(!literal).index()] {
                if let [first, second] = clauses[other as usize] {
                    let rival = if first == !literal { !second } else { !first };
                    if literals.binary_search(&rival).is_ok() {
                        rivals.push(rival);
                        members.push(other as usize);
                    }
                }
            }
            rivals.sort_unstable();
            rivals.dedup();
            if rivals.len() + 1 < literals.len() {
                return false;
            }
        }
        for member in members {
            (self.is_examined[member], self.is_explained[member]) = (true, true);
        }
        let is_odd = literals.iter().filter(|literal| !literal.is_positive()).count() % 2 == 0;
        let equation = Equation { columns: self.variables_of(clause).collect(), is_odd };
        self.system.push(equation, Ground::ExactlyOne(literals.to_vec()));
        true
    }

    fn examine_scope(&mut self, scope: &[Var]) {
        self.gather(scope);
        let is_wide = scope.len() > WORD_WIDTH;
        for &(clause, cube) in &self.inside {
            self.is_examined[clause] |= !is_wide || cube.mask.count_ones() as usize == scope.len();
        }
        if self.inside.len() < if is_wide { 2 * scope.len() } else { 2 } {
            return;
        }
        let written = self.table.fill(scope.len(), self.inside.iter().map(|&(_, cube)| cube));
        *self.ticks += Ticks(8 + written as u64);
        if self.take_sums(scope) || self.take_terms(scope) {
            for &(clause, cube) in &self.inside {
                self.is_explained[clause] = true;
                self.system.is_covered[clause] |= self.table.forbids(cube);
            }
        }
    }

    /// Lists the clauses inside a scope, except any that have only its very frequent variables.
    fn gather(&mut self, scope: &[Var]) {
        let cube_of = |clause: usize| {
            self.snapshot.clauses[clause].iter().try_fold(Cube::default(), |cube, literal| {
                let bit = 1 << scope.iter().position(|&var| var == literal.var())?;
                let value = if literal.is_positive() { 0 } else { bit };
                Some(Cube { mask: cube.mask | bit, values: cube.values | value })
            })
        };
        self.inside.clear();
        let limit = HUB_FACTOR * self.frequency(self.rarest(scope.iter().copied())) + GATE_OCCURRENCES;
        // A clause has two variables, so one list is never needed.
        let commonest = scope.iter().max_by_key(|&&var| self.frequency(var));
        let mut scanned = 0;
        for (position, &var) in scope.iter().enumerate() {
            if Some(&var) != commonest && self.frequency(var) <= limit {
                *self.ticks += Ticks(2 + self.frequency(var) as u64);
                let found = self.clauses_of(var).filter_map(|clause| Some((clause, cube_of(clause)?)));
                self.inside.extend(found.filter(|(_, cube)| cube.mask & scanned == 0));
                scanned |= 1 << position;
            }
        }
    }

    /// If there are linear equations, takes them and leaves in the table what they forbid.
    fn take_sums(&mut self, scope: &[Var]) -> bool {
        let sums = self.table.implied_sums();
        if sums.is_empty() {
            return false;
        }
        for sum in &sums {
            let equation = Equation { columns: select(scope, sum.mask), is_odd: sum.is_odd };
            self.system.push(equation, Ground::Cases(scope.to_vec()));
        }
        self.table.narrow_to(&sums);
        true
    }

    /// Takes the whole table as one equation, if it is an exclusive or of small terms.
    fn take_terms(&mut self, scope: &[Var]) -> bool {
        if scope.len() < 4 {
            return false;
        }
        *self.ticks += Ticks(8 + (1 << scope.len()) / 8);
        let parts = self.table.parts();
        // Any gate equates a variable with a term, which is no sign of parity.
        let least = if parts.iter().any(|part| part.is_power_of_two()) { 3 } else { 2 };
        if parts.len() < least || parts.iter().any(|part| part.count_ones() > TERM_WIDTH) {
            return false;
        }
        let columns = parts.iter().map(|&part| match select(scope, part) {
            variables if variables.len() == 1 => variables[0],
            variables => self.system.column_of(Term { variables, truth_table: self.table.function_of(part) }),
        });
        let equation = Equation { is_odd: self.table.forbids_point(0), ..Equation::even(columns) };
        self.system.push(equation, Ground::Cases(scope.to_vec()));
        true
    }
}

fn select(scope: &[Var], mask: u32) -> Vec<Var> {
    ones(mask.into()).map(|position| scope[position]).collect()
}
