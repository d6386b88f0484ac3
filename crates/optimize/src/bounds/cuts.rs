//! Inequalities that every model satisfies and the relaxation's solution does not.
//!
//! They are cliques, and Chvátal-Gomory cuts: a row, or the sum of rows that isolates a fractional variable, is divided
//! after weakening the literals that are mostly true. On a knapsack that gives the cover inequalities.

use verdict_cnf::linear::Term;
use verdict_cnf::{Integer, Lit, Var};

use super::relaxation::Row;
use super::simplex::Simplex;
use crate::accumulator::Accumulator;
use crate::cliques::{Exclusions, at_most_one};
use crate::cutting::Solver;
use crate::proof::Fact;

/// A cut must be violated by this much for the length of its coefficients.
const LEAST_EFFICACY: f64 = 0.005;
const FRACTIONAL: f64 = 0.01;
/// So many divisors are tried on a row, and so many sums of rows in a round.
const DIVISORS: usize = 8;
const SUMS: usize = 100;
/// The multipliers of a sum are rounded to multiples of one over this, which many small denominators divide.
const DENOMINATOR: i64 = 720_720 * 1024;
/// A sum gives no cut with more terms than this, and a fifth of the variables.
const DENSEST: usize = 50;
const CLIQUE_TICKS: u64 = 3_000_000;

/// A round of cuts. The solver is settled on the root level.
pub(super) fn separate(
    simplex: &Simplex,
    rows: &[Row],
    accumulator: &mut Accumulator,
    exclusions: &mut Exclusions,
    solver: &mut Solver,
) -> Vec<Fact> {
    let count = solver.trail.variable_count();
    let value = |literal: Lit| {
        Some(simplex.value(literal.var().index()))
            .map_or(0.0, |it| if literal.is_positive() { it } else { 1.0 - it })
    };
    let is_fractional = |literal: Lit| (FRACTIONAL..1.0 - FRACTIONAL).contains(&value(literal));
    let mut cuts = Vec::new();
    for fact in rows.iter().flat_map(|row| [Some(&row.fact), row.opposite.as_ref()]).flatten() {
        let terms = &fact.inequality.terms;
        solver.store.charge(terms.len());
        if terms.iter().any(|term| !term.0.is_one()) && terms.iter().any(|term| is_fractional(term.1)) {
            accumulator.clear();
            accumulator.add(&fact.inequality, fact.id, &Integer::ONE);
            solver.strip(accumulator);
            if accumulator.degree.is_positive() {
                accumulator.saturate();
                let divisors =
                    accumulator.terms().filter(|term| value(term.1) > FRACTIONAL).map(|term| term.0);
                let mut divisors: Vec<Integer> = divisors.chain([accumulator.degree.clone()]).collect();
                divisors.sort_by(|left, right| right.cmp(left));
                divisors.dedup();
                divisors.truncate(DIVISORS);
                solver.store.charge(4 * DIVISORS * terms.len());
                cuts.extend(best_division(accumulator, &divisors, value, usize::MAX));
            }
        }
    }
    let mut fractional: Vec<Lit> =
        (0..count).map(|index| Var::from_index(index).lit(true)).filter(|&it| is_fractional(it)).collect();
    fractional.sort_by(|&left, &right| (value(left) - 0.5).abs().total_cmp(&(value(right) - 0.5).abs()));
    let before = cuts.len();
    cuts.extend(cliques(&fractional, value, exclusions, solver));
    let sums = if cuts.len() > before + SUMS { 0 } else { SUMS };
    for multipliers in fractional.iter().take(sums).filter_map(|it| simplex.isolating(it.var().index())) {
        accumulator.clear();
        for (row, multiplier) in multipliers {
            // Whole multiples of a row change nothing in the rounding.
            let factor = Integer::nearest(multiplier / rows[row].scale * DENOMINATOR as f64);
            let (fact, factor) = match &rows[row].opposite {
                Some(opposite) if factor.is_negative() => (opposite, -&factor),
                Some(_) => (&rows[row].fact, factor),
                None => (&rows[row].fact, factor.modulo(&DENOMINATOR.into())),
            };
            if factor.is_positive() {
                accumulator.add(&fact.inequality, fact.id, &factor);
                solver.store.charge(2 * fact.inequality.terms.len());
            }
        }
        solver.strip(accumulator);
        solver.store.charge(10 * accumulator.len());
        cuts.extend(best_division(accumulator, &[DENOMINATOR.into()], value, DENSEST + count / 5));
    }
    cuts
}

/// Divides by the divisor that gives the deepest cut, if any is deep enough.
fn best_division(
    accumulator: &mut Accumulator,
    divisors: &[Integer],
    value: impl Fn(Lit) -> f64,
    densest: usize,
) -> Option<Fact> {
    let terms: Vec<Term> = accumulator.terms().collect();
    // Rounding a coefficient up costs its literal's value times what it gains, and rounding down the opposite.
    let rounds_down = |literal: Lit| value(literal) > 0.5;
    let efficacy = |divisor: &Integer| {
        let weakened = terms.iter().filter(|term| rounds_down(term.1)).map(|term| term.0.modulo(divisor));
        let degree = weakened
            .fold(accumulator.degree.clone(), |degree, amount| &degree - &amount)
            .div_ceil(divisor)
            .to_f64();
        let (mut activity, mut norm, mut length) = (0.0, 0.0, 0);
        for (coefficient, literal) in &terms {
            let rounded = if rounds_down(*literal) {
                coefficient.div_floor(divisor)
            } else {
                coefficient.div_ceil(divisor)
            };
            let rounded = rounded.to_f64().min(degree);
            (activity, norm, length) = (
                activity + rounded * value(*literal),
                norm + rounded * rounded,
                length + usize::from(rounded > 0.0),
            );
        }
        if degree > 0.0 && length <= densest { (degree - activity) / norm.sqrt().max(1.0) } else { 0.0 }
    };
    let (best, divisor) =
        divisors.iter().map(|it| (efficacy(it), it)).max_by(|left, right| left.0.total_cmp(&right.0))?;
    (best > LEAST_EFFICACY).then(|| {
        accumulator.divide(divisor, rounds_down);
        accumulator.tighten();
        accumulator.finish()
    })
}

/// Cliques whose values add up to more than one, grown greedily from the fractional variables.
fn cliques(
    fractional: &[Lit],
    value: impl Fn(Lit) -> f64,
    exclusions: &mut Exclusions,
    solver: &mut Solver,
) -> Vec<Fact> {
    let (mut cuts, deadline) = (Vec::new(), solver.store.ticks + CLIQUE_TICKS);
    let mut is_covered = vec![false; 2 * solver.trail.variable_count()];
    for seed in fractional.iter().flat_map(|&literal| [literal, !literal]) {
        if is_covered[seed.index()] || solver.store.ticks > deadline {
            continue;
        }
        let mut candidates = exclusions.of(seed, solver, |_| true).to_vec();
        solver.store.charge(8 * candidates.len());
        candidates.sort_by(|&left, &right| value(right).total_cmp(&value(left)));
        let valued = candidates.partition_point(|&literal| value(literal) > 1e-6);
        let clique = exclusions.clique(seed, &candidates[..valued], solver, |_| true);
        if clique.len() > 1
            && clique.iter().map(|&member| value(member)).sum::<f64>() > 1.0 + 5.0 * FRACTIONAL
        {
            // Members without a value make it last when the solution moves.
            let clique = exclusions.clique(
                seed,
                &candidates[..candidates.len().min(valued + DENSEST)],
                solver,
                |_| true,
            );
            clique.iter().for_each(|member| is_covered[member.index()] = true);
            cuts.push(at_most_one(&clique, &solver.log));
        }
    }
    cuts
}
