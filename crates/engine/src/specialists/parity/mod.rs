//! Parity reasoning: recovers equations modulo two from the clauses, and solves them.
//!
//! The equations are first solved alone, which may refute the formula or, if they cover all its
//! clauses, give a model. Otherwise they are reduced once more, keeping the columns that the other
//! clauses share. That matrix drives a short search, and failing that gives units and equivalences.
//!
//! The exclusive ors of the input come in short pieces that the clauses spell out, and elimination joins the
//! pieces again. So their auxiliary variables need no care in a model or a proof.
//!
//! A matrix costs the cube of its side, and everything before it is linear. See Soos, Nohl and Castelluccia,
//! "Extending SAT solvers to cryptographic problems", 2009, and for the proofs Philipp and Rebola-Pardo, "DRAT
//! proofs for XOR reasoning", 2016.

mod implied;
mod matrix;
mod proof;
mod recover;
mod search;
mod sparse;
mod system;
mod table;

use std::fmt;

use fastrand::Rng;
use verdict_cnf::Cnf;

use self::implied::Implied;
use self::matrix::Matrix;
use self::proof::Prover;
use self::search::{Ending, Search};
use self::sparse::Sparse;
use self::system::System;
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Finding, Keep, Resources, Specialist};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Var, VarMap};
use crate::support::rows::Rows;
use crate::{Activity, Limits, Method, Options};

/// What each step may cost on any formula.
const LEAST_ALLOWANCE: Ticks = Ticks(30_000);
/// What solving the equations may cost where they are nearly the whole formula, or were given as such.
const FULL_ALLOWANCE: Ticks = Ticks(1_000_000_000);
/// What it may cost elsewhere: enough for sparse elimination, and for no large matrix.
const TICKS_PER_EQUATION: u64 = 200;
/// Per mille of the full allowance, for the second reduction and for the proofs of short equations. Neither
/// decides the formula by itself.
const SECOND_SHARE: u64 = 50;
const SHORT_PROOFS_SHARE: u64 = 10;
/// Per mille of the longest search, where many columns are free and only a lucky search ends soon.
const LOOSE_SEARCH_SHARE: u64 = 30;
/// Equations that stand for this percentage of the clauses are what makes the formula hard.
const DOMINANT_PERCENT: usize = 90;
/// The most free columns, among those that clauses share, at which a long search may pay.
const LITTLE_FREEDOM: usize = 64;
/// Search starts afresh for new units and equivalences on one shared column in so many.
const COLUMNS_PER_FACT: usize = 20;

/// Gaussian elimination.
pub(crate) struct Parity;

impl Specialist for Parity {
    fn method(&self) -> Method {
        Method::Parity
    }

    fn keeps(&self) -> Keep {
        Keep::Models
    }

    fn applies(&self, _: &Cnf, options: &Options) -> bool {
        options.parity != 0
    }

    fn examine(&self, snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
        solve_equations(snapshot, resources)
    }
}

fn solve_equations(snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
    resources.context.observer.begin(Activity::Parity);
    let limits = &resources.context.limits.clone();
    let system = &recover::recover(snapshot, limits, &mut resources.ticks);
    if system.equations.is_empty() {
        return Finding::Nothing;
    }
    let covered = system.is_covered.iter().filter(|&&is_covered| is_covered).count();
    let (count, total) = (system.equations.len(), snapshot.clauses.len());
    let covers = |percent: usize| 100 * covered >= percent * total;
    let are_given = !snapshot.xors.is_empty();
    resources.statistics.equations += count as u64;
    let is_dominant = are_given || covers(DOMINANT_PERCENT);
    let is_majority = covers(50);
    let mut solver = Elimination { snapshot, system, limits, resources, is_dominant };
    solver.note(format_args!("{count} equations stand for {covered} of {total} clauses"));
    let mut finding = solver.solve_alone(covered == total && system.terms.is_empty());
    if finding.is_none() && (is_dominant || is_majority) {
        finding = solver.solve_with_remainder(is_majority);
    }
    finding.unwrap_or(Finding::Nothing)
}

struct Elimination<'a, 'b> {
    snapshot: &'a Snapshot,
    system: &'a System,
    limits: &'a Limits,
    resources: &'a mut Resources<'b>,
    /// Whether the equations are what makes the formula hard, and so are worth much effort.
    is_dominant: bool,
}

impl<'a> Elimination<'a, '_> {
    fn solve_alone(&mut self, is_whole_formula: bool) -> Option<Finding> {
        let budget = self.budget(FULL_ALLOWANCE, TICKS_PER_EQUATION);
        let sparse = self.eliminate(|_| true, budget);
        let mut values = VarMap::filled(self.system.column_count(), false);
        let mut components: Vec<Vec<usize>> = sparse.components().iter().map(<[_]>::to_vec).collect();
        components.sort_by_key(Vec::len);
        for component in components {
            let Some(matrix) = self.reduce(&sparse, component, |_| false, budget) else {
                return Some(Finding::Nothing);
            };
            if let Some(row) = matrix.contradiction() {
                return Some(self.refute(&sparse, &matrix, row));
            }
            for (row, &basic) in matrix.basics.iter().enumerate() {
                values[matrix.columns[basic]] = matrix.is_odd(row);
            }
        }
        is_whole_formula.then(|| self.model(&sparse, values))
    }

    /// For equations that have a solution. They are a majority if they cover half the clauses.
    fn solve_with_remainder(&mut self, is_majority: bool) -> Option<Finding> {
        let remainder = self.system.remainder(self.snapshot);
        self.resources.ticks += Ticks(remainder.entries().len() as u64 / 2);
        let mut is_shared = VarMap::filled(self.system.column_count(), false);
        remainder.entries().iter().for_each(|literal| is_shared[literal.var()] = true);
        let budget = self.budget(FULL_ALLOWANCE.per_mille(SECOND_SHARE), TICKS_PER_EQUATION / 10);
        let sparse = self.eliminate(|column| !is_shared[column], budget);
        let matrix =
            self.reduce(&sparse, sparse.live_rows().collect(), |column| is_shared[column], budget)?;
        let shared = matrix.columns.iter().filter(|&&column| is_shared[column]).count();
        let bound = matrix.basics.iter().filter(|&&basic| is_shared[matrix.columns[basic]]).count();
        self.note(format_args!("they determine {bound} of the {shared} columns that other clauses share"));

        let is_variable = |column: Var| column.index() < self.system.variable_count;
        let implied = implied::short_equations(&matrix, |column| is_shared[column] && is_variable(column));
        let known = self.system.equations.iter().filter(|equation| equation.columns.len() <= 2).count();
        let is_worth_restart = implied.len() > known + shared / COLUMNS_PER_FACT;

        let is_tight = is_majority && shared - bound <= LITTLE_FREEDOM.min(2 * bound);
        let longest = Ticks(self.resources.context.options.parity_search * 1_000_000);
        let allowance = match (is_tight, self.is_dominant) {
            (true, _) => longest,
            (false, true) => longest.per_mille(LOOSE_SEARCH_SHARE),
            (false, false) => longest.min(LEAST_ALLOWANCE),
        };
        let ticks = &mut self.resources.ticks;
        let (patient, random) = (
            Budget::new(*ticks, allowance, self.limits),
            Rng::with_seed(self.resources.context.options.seed),
        );
        let budget = if is_tight { Budget::new(*ticks, allowance + allowance, self.limits) } else { patient };
        // The search changes its rows, and the proofs of the short equations need them as they are.
        match Search::new(matrix.clone(), &remainder, self.system.column_count(), ticks)
            .run(patient, budget, random)
        {
            Ending::Solution(values) => return Some(self.model(&sparse, values)),
            Ending::Exhausted if self.resources.derivation.is_wanted() => {
                self.note(format_args!(
                    "search on the matrix writes no proof, so its refutation is not used"
                ));
            }
            Ending::Exhausted => return Some(Finding::Refuted),
            Ending::OutOfBudget => {}
        }
        is_worth_restart.then(|| self.report(&sparse, &matrix, &implied))?
    }

    fn eliminate(&mut self, may_leave: impl Fn(Var) -> bool, budget: Budget<'_>) -> Sparse {
        let most_rows = self.resources.context.options.parity_sparse_rows;
        Sparse::eliminate(self.system, may_leave, most_rows, budget, &mut self.resources.ticks)
    }

    fn reduce(
        &mut self,
        sparse: &Sparse,
        rows: Vec<usize>,
        is_late: impl Fn(Var) -> bool,
        budget: Budget<'_>,
    ) -> Option<Matrix> {
        let (height, is_proved) = (rows.len(), self.resources.derivation.is_wanted());
        let matrix = Matrix::reduced(sparse, rows, is_late, is_proved, budget, &mut self.resources.ticks);
        if matrix.is_none() {
            self.note(format_args!("gave up on a matrix of {height} rows"));
        }
        matrix
    }

    fn model(&self, sparse: &Sparse, mut values: VarMap<bool>) -> Finding {
        sparse.complete(&mut values);
        let mut model = VarMap::filled(self.system.variable_count, false);
        self.snapshot.variables().for_each(|var| model[var] = values[var]);
        Finding::Model(model)
    }

    fn refute(&mut self, sparse: &Sparse, matrix: &Matrix, row: usize) -> Finding {
        if self.prove(sparse, matrix, [&[row][..]].into_iter(), FULL_ALLOWANCE) == 1 {
            return Finding::Refuted;
        }
        self.note(format_args!("the equations have no solution, but the proof of that was cut short"));
        Finding::Nothing
    }

    fn report(&mut self, sparse: &Sparse, matrix: &Matrix, implied: &[Implied]) -> Option<Finding> {
        let sums = implied.iter().map(|fact| &fact.rows[..]);
        let proved = self.prove(sparse, matrix, sums, FULL_ALLOWANCE.per_mille(SHORT_PROOFS_SHARE));
        self.resources.statistics.short_equations += proved as u64;
        self.note(format_args!("{proved} units and equivalences are added"));
        let clauses: Rows<_> = implied[..proved].iter().flat_map(|fact| fact.equation.clauses()).collect();
        (!clauses.is_empty()).then_some(Finding::Clauses(clauses))
    }

    /// Derives sums of the matrix's rows in turn, if a proof is wanted. Returns how many may be used.
    fn prove<'r>(
        &mut self,
        sparse: &Sparse,
        matrix: &Matrix,
        sums: impl Iterator<Item = &'r [usize]>,
        allowance: Ticks,
    ) -> usize {
        let Resources { derivation, ticks, .. } = self.resources;
        if !derivation.is_wanted() {
            return sums.count();
        }
        let budget = Budget::new(*ticks, allowance, self.limits);
        let Some(mut prover) = Prover::new(self.system, derivation, budget, ticks) else { return 0 };
        sums.map_while(|rows| {
            let equations = sparse.origins(rows.iter().flat_map(|&row| matrix.sources_of(row)), prover.ticks);
            prover.derive(&equations)
        })
        .count()
    }

    /// The `full` allowance if the equations are dominant, and otherwise one in proportion to them.
    fn budget(&self, full: Ticks, ticks_per_equation: u64) -> Budget<'a> {
        let modest = LEAST_ALLOWANCE + Ticks(ticks_per_equation * self.system.equations.len() as u64);
        Budget::new(self.resources.ticks, if self.is_dominant { modest + full } else { modest }, self.limits)
    }

    fn note(&mut self, note: fmt::Arguments<'_>) {
        self.resources.context.observer.note(format_args!("parity: {note}"));
    }
}
