//! A bound from the linear relaxation, which also says where to branch.
//!
//! The simplex method only proposes multipliers. They are rounded, and the rows are added up in whole numbers, so a
//! rounding error can weaken a lemma but never make it wrong (Devriendt, Gleixner and Nordström, "Learn to relax",
//! 2021). With the demand for a better model in it, that sum is false, or fixes variables by their reduced costs.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use verdict_cnf::linear::{Inequality, Sum};
use verdict_cnf::{Integer, Lit, Var};

use super::simplex::{End, Simplex};
use super::{Bound, cuts};
use crate::accumulator::Accumulator;
use crate::board::Incumbent;
use crate::cliques::Exclusions;
use crate::cutting::{Advice, Guide, Reason, Solver};
use crate::problem::Problem;
use crate::proof::Fact;

/// Multipliers are scaled until the sum's numbers have about this many bits.
const PRECISION: i32 = 44;
const INTEGRALITY: f64 = 1e-5;
/// Rounds of cuts on the root level end when so many in a row have raised the bound by little, or at the most.
const IDLE_ROUNDS: u32 = 3;
const MOST_ROUNDS: u32 = 60;
/// It gives up after this many failures of the simplex method in a row.
const MOST_FAILURES: u32 = 3;

/// A row of the relaxation, which is its fact divided by its scale.
pub(super) struct Row {
    pub fact: Fact,
    /// The other half of an equation.
    pub opposite: Option<Fact>,
    pub scale: f64,
}

pub(crate) struct Relaxation {
    simplex: Simplex,
    rows: Vec<Row>,
    /// The rows from this one on are cuts.
    first_cut: usize,
    /// What is minimised, its unit in the simplex method, and the constraint that bounds it.
    aim: Sum,
    scale: f64,
    demand: Option<Fact>,
    /// Whether the aim is the objective. If there is none, it is the slack of a row.
    is_objective: bool,
    /// The solver's copy of the demand.
    row: Reason,
    lower: Option<Integer>,
    accumulator: Accumulator,
    exclusions: Exclusions,
    /// The rounds of cuts that are left, those in a row that were idle, and the value before the last.
    rounds: (u32, u32, f64),
    failures: u32,
    /// By literal, the sum and the number of the gains per unit that making it true has brought, and the same for all.
    gains: Vec<(f64, f64)>,
    all_gains: (f64, f64),
    /// The last decision, how far it has moved its variable, and the value and the conflicts before it.
    branched: Option<(Lit, f64, f64, u64)>,
    /// The node whose variables were last fixed, by its decisions and conflicts.
    fixed_at: (u64, u64),
}

impl Relaxation {
    pub fn new(problem: &Problem, solver: &mut Solver, seed: u64) -> Self {
        let is_objective = !problem.objective.terms.is_empty();
        let is_weighted = |row: &&Fact| row.inequality.terms.iter().any(|term| !term.0.is_one());
        let demand = problem.rows.iter().filter(is_weighted).max_by_key(|row| row.inequality.terms.len());
        let demand =
            demand.filter(|row| !is_objective && 2 * row.inequality.terms.len() > problem.variable_count);
        let aim = match demand {
            Some(row) => Sum { terms: row.inequality.negated().terms, constant: Integer::ZERO },
            None => problem.objective.clone(),
        };
        let scale = largest(&aim.terms);
        // Costs that differ a little keep the method from stalling. All the changes together are below one unit.
        let (mut rng, noise) =
            (Rng::with_seed(seed), (0.2 / scale / problem.variable_count as f64).min(1e-6));
        let noise = if aim.terms.is_empty() { 1e-3 } else { noise };
        let mut costs: Vec<f64> = (0..problem.variable_count).map(|_| noise * (0.5 + rng.f64())).collect();
        signed(&aim.terms, scale).for_each(|(column, cost)| {
            costs[column as usize] = cost + cost.signum() * costs[column as usize]
        });
        let mut relaxation = Self {
            simplex: Simplex::new(costs),
            rows: Vec::new(),
            first_cut: 0,
            aim,
            scale,
            demand: demand.cloned(),
            is_objective,
            row: Reason::Decision,
            lower: None,
            accumulator: Accumulator::new(&solver.log),
            exclusions: Exclusions::default(),
            rounds: (MOST_ROUNDS, 0, f64::NEG_INFINITY),
            failures: 0,
            gains: vec![(0.0, 0.0); 2 * problem.variable_count],
            all_gains: (1e-6, 1.0),
            branched: None,
            fixed_at: (u64::MAX, 0),
        };
        relaxation.accumulator.grow(problem.variable_count);
        let clauses = problem.clauses.iter().zip(&problem.clause_ids);
        let clauses = clauses.map(|(clause, &id)| Fact { inequality: Inequality::of_clause(clause), id });
        let rows = problem.rows.iter().filter(|&row| demand.is_none_or(|demand| !std::ptr::eq(row, demand)));
        relaxation.add_input(clauses.chain(rows.cloned()));
        solver.store.charge(40 * problem.size());
        relaxation
    }

    /// Adds the rows, and makes one equation of two that are each other's opposites.
    fn add_input(&mut self, facts: impl Iterator<Item = Fact>) {
        let (mut halves, mut rows) =
            (FxHashMap::<Vec<Lit>, usize>::default(), Vec::<(Fact, Option<Fact>)>::new());
        for mut fact in facts {
            fact.inequality.terms.sort_by_key(|term| term.1);
            let mut opposite = fact.inequality.negated();
            opposite.degree -= &Integer::ONE;
            match halves.get(&opposite.literals().collect::<Vec<_>>()) {
                Some(&row) if rows[row].0.inequality == opposite => rows[row].1 = Some(fact),
                _ => {
                    halves.insert(fact.inequality.literals().collect(), rows.len());
                    rows.push((fact, None));
                }
            }
        }
        rows.into_iter().for_each(|(fact, opposite)| self.add_row(fact, opposite));
        self.first_cut = self.rows.len();
    }

    fn add_row(&mut self, fact: Fact, opposite: Option<Fact>) {
        let Inequality { terms, degree } = &fact.inequality;
        let scale = largest(terms);
        let bound = degree - &terms.iter().filter(|term| !term.1.is_positive()).map(|term| &term.0).sum();
        self.simplex.add_row(signed(terms, scale).collect(), bound.to_f64() / scale, opposite.is_some());
        self.rows.push(Row { fact, opposite, scale });
    }

    /// The aim's value in the simplex method, where a negated literal leaves out its constant.
    fn in_simplex(&self, value: &Integer) -> f64 {
        let constant = self.aim.terms.iter().filter(|term| !term.1.is_positive()).map(|term| &term.0).sum();
        (value - &constant).to_f64() / self.scale
    }

    /// Adds up multiples of the rows, with a bound on the aim if one is given. Gives the factor of that bound.
    fn combine(
        &mut self,
        multipliers: &[(usize, f64)],
        demand: Option<&Fact>,
        solver: &mut Solver,
    ) -> Integer {
        let unit =
            multipliers.iter().map(|it| it.1.abs()).fold(f64::from(demand.is_some()), f64::max).max(1e-30);
        let widest = multipliers.iter().map(|it| self.rows[it.0].scale).fold(1.0, f64::max);
        let whole = (2_f64.powi(PRECISION) / unit).max(widest.max(self.scale) * 2_f64.powi(20));
        let factor = Integer::nearest(whole / self.scale);
        let whole = factor.to_f64() * self.scale;
        self.accumulator.clear();
        demand.inspect(|demand| self.accumulator.add(&demand.inequality, demand.id, &factor));
        for &(row, multiplier) in multipliers {
            let (row, factor) =
                (&self.rows[row], Integer::nearest(multiplier.abs() * whole / self.rows[row].scale));
            let fact = if multiplier > 0.0 { Some(&row.fact) } else { row.opposite.as_ref() };
            if let Some(fact) = fact.filter(|_| factor.is_positive()) {
                self.accumulator.add(&fact.inequality, fact.id, &factor);
                solver.store.charge(2 * fact.inequality.terms.len());
            }
        }
        solver.store.charge(6 * self.accumulator.len());
        factor
    }

    /// The slack of the sum at hand, and its largest coefficient of a free literal.
    fn slack(&self, solver: &Solver) -> (Integer, Integer) {
        let (mut slack, mut largest) = (-&self.accumulator.degree, Integer::ZERO);
        for (coefficient, literal) in self.accumulator.terms().filter(|term| !solver.trail.is_false(term.1)) {
            slack += &coefficient;
            largest = if solver.trail.is_free(literal) { largest.max(coefficient) } else { largest };
        }
        (slack, largest)
    }

    /// What the dual values prove at this node, if that is news.
    fn lemma(&mut self, solver: &mut Solver) -> Option<Fact> {
        // On the root level, even a bound that says nothing shows how much the aim must be.
        let loose =
            || Fact { inequality: self.aim.at_most(&(&self.aim.range() + &self.aim.constant)), id: 0 };
        let demand = self.demand.clone().or_else(|| (solver.trail.level() == 0).then(loose))?;
        let factor = self.combine(&self.simplex.multipliers(), Some(&demand), solver);
        let (slack, largest) = self.slack(solver);
        if solver.trail.level() == 0 && self.is_objective {
            let least =
                &(&demand.inequality.slack(|_| true) - &slack.div_floor(&factor)) + &self.aim.constant;
            self.lower = self.lower.take().max(Some(least));
        }
        (self.demand.is_some() && largest > slack).then(|| self.accumulator.finish())
    }

    /// Adds a round of cuts, which may find units too.
    fn cut(&mut self, solver: &mut Solver) -> Advice {
        let (left, idle, before) = self.rounds;
        let gain = self.simplex.objective - before;
        let idle = if gain > 1e-4 * self.simplex.objective.abs().max(0.01) { 0 } else { idle + 1 };
        let mut stays = self.simplex.drop_loose_rows(self.first_cut).into_iter();
        self.rows.extract_if(self.first_cut.., |_| stays.next() == Some(false)).for_each(drop);
        let cuts = match idle < IDLE_ROUNDS {
            true => {
                cuts::separate(&self.simplex, &self.rows, &mut self.accumulator, &mut self.exclusions, solver)
            }
            false => Vec::new(),
        };
        self.rounds = (if cuts.is_empty() { 0 } else { left - 1 }, idle, self.simplex.objective);
        cuts.into_iter().for_each(|cut| self.add_row(cut, None));
        Advice::Again
    }

    fn note_gain(&mut self, conflicts: u64) {
        if let Some((literal, distance, before, _)) = self.branched.take().filter(|it| it.3 == conflicts) {
            let gain = (self.simplex.objective - before).max(0.0) / distance;
            for (sum, count) in [&mut self.gains[literal.index()], &mut self.all_gains] {
                (*sum, *count) = (*sum + gain, *count + 1.0);
            }
        }
    }

    /// Branches on the fractional variable whose two sides promise most, or follows a solution that is whole.
    fn branch(&mut self, solver: &mut Solver) -> Advice {
        let average = self.all_gains.0 / self.all_gains.1;
        let expected =
            |literal: Lit| (self.gains[literal.index()].0 + average) / (self.gains[literal.index()].1 + 1.0);
        let (mut best, mut highest) = (None, -1.0);
        for var in
            (0..self.gains.len() / 2).map(Var::from_index).filter(|var| solver.trail.is_free(var.lit(true)))
        {
            let value = self.simplex.value(var.index());
            solver.phases[var.index()] = value > 0.5;
            let score = expected(var.lit(true)) * (1.0 - value) * expected(var.lit(false)) * value;
            if value > INTEGRALITY && value < 1.0 - INTEGRALITY && score > highest {
                (best, highest) = (Some((var, value)), score);
            }
        }
        solver.store.charge(self.gains.len());
        let Some((var, value)) = best else { return Advice::Proceed };
        let literal = var.lit(value > 0.3);
        let distance = if literal.is_positive() { 1.0 - value } else { value };
        self.branched = Some((literal, distance, self.simplex.objective, solver.conflicts));
        Advice::Decide(literal)
    }

    /// Whether the last solution is whole and agrees with the trail, so that there is no need to solve again.
    fn is_followed(&self, solver: &Solver) -> bool {
        let latest = &solver.trail.literals[solver.trail.starts.last().copied().unwrap_or(0)..];
        self.branched.is_none()
            && self.fixed_at == (solver.decisions.wrapping_sub(1), solver.conflicts)
            && latest.iter().all(|it| (self.simplex.value(it.var().index()) > 0.5) == it.is_positive())
    }
}

impl Guide for Relaxation {
    fn advise(&mut self, solver: &mut Solver, deadline: u64) -> Advice {
        let node = (solver.decisions, solver.conflicts);
        if self.failures >= MOST_FAILURES || self.is_followed(solver) {
            self.fixed_at = node;
            return Advice::Proceed;
        }
        let literal = |column| Var::from_index(column).lit(true);
        self.simplex
            .set_bounds(|it| (!solver.trail.is_free(literal(it))).then(|| solver.trail.is_true(literal(it))));
        let allowed = self.demand.as_ref().map(|demand| self.in_simplex(&demand.inequality.slack(|_| true)));
        let mut cutoff = allowed.map_or(f64::INFINITY, |allowed| allowed + 0.4 / self.scale + 1e-9);
        loop {
            let end = self.simplex.solve(cutoff, deadline.saturating_sub(solver.store.ticks));
            solver.store.ticks += std::mem::take(&mut self.simplex.ticks);
            match end {
                End::Paused => return Advice::Again,
                End::Optimal => break,
                End::CutOff => {
                    self.note_gain(solver.conflicts);
                    if let Some(lemma) = self.lemma(solver) {
                        return Advice::Lemma(lemma);
                    }
                    cutoff = f64::INFINITY;
                    continue;
                }
                End::Infeasible(multipliers) => {
                    self.combine(&multipliers, None, solver);
                    if self.slack(solver).0.is_negative() {
                        return Advice::Lemma(self.accumulator.finish());
                    }
                    self.simplex.reset();
                }
                End::Failed => {}
            }
            self.failures += 1;
            self.branched = None;
            return Advice::Proceed;
        }
        self.failures = 0;
        self.note_gain(solver.conflicts);
        let is_root = solver.trail.level() == 0;
        if (std::mem::replace(&mut self.fixed_at, node) != node || is_root)
            && let Some(lemma) = self.lemma(solver)
        {
            return Advice::Lemma(lemma);
        }
        if is_root && self.rounds.0 > 0 { self.cut(solver) } else { self.branch(solver) }
    }
}

impl Bound for Relaxation {
    fn demand(&mut self, demand: Fact, _: &Incumbent, solver: &mut Solver) {
        solver.remove(self.row);
        self.row = solver.add(demand.clone());
        self.demand = Some(demand);
        (self.rounds, self.branched) = ((self.rounds.0.max(2), 0, self.rounds.2), None);
    }

    fn lower(&self) -> Option<&Integer> {
        self.lower.as_ref()
    }
}

fn largest(terms: &[(Integer, Lit)]) -> f64 {
    terms.iter().map(|term| term.0.to_f64()).fold(1.0, f64::max)
}

/// The terms as coefficients of variables, in units of the scale.
fn signed(terms: &[(Integer, Lit)], scale: f64) -> impl Iterator<Item = (u32, f64)> + '_ {
    let sign = |literal: Lit| if literal.is_positive() { 1.0 } else { -1.0 };
    terms.iter().map(move |(coefficient, literal)| {
        (literal.var().index() as u32, sign(*literal) * coefficient.to_f64() / scale)
    })
}
