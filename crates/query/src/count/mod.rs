//! Exact model counting, within a scope, and with or without weights.
//!
//! `reduce` first takes out what does not change the count: forced literals, and variables that others
//! define. `search` then branches, splits what is left into components that share no variable, and
//! multiplies their counts, which a `cache` remembers. The `order` of its decisions follows a tree
//! decomposition, so that components come apart early and recur often.

mod amount;
mod cache;
mod components;
mod definition;
mod order;
mod propagator;
mod real;
mod reduce;
mod search;
mod wide;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use verdict_cnf::dimacs::Weight;
use verdict_cnf::{Cnf, Lit, Var};
use verdict_engine::Limits;

use self::amount::Amount;
pub use self::real::Real;
use self::reduce::Reducer;
use crate::backbone::forced_literals;
use crate::dense::Dense;
use crate::{Error, Scope};

/// How much the cache may hold unless the caller knows better.
pub const DEFAULT_CACHE_BYTES: usize = 1 << 30;

/// What the search for forced literals may spend.
const BACKBONE_TICKS: u64 = 30_000_000;

/// Clauses of two or more literals, with no variable twice, and every variable in some clause.
struct Problem {
    cnf: Cnf,
    /// By variable, whether models that differ in it count as two.
    is_counted: Vec<bool>,
    /// By variable, the weights of false and of true, if it is counted and they differ. It may end early.
    weights: Vec<Option<[Real; 2]>>,
}

/// What the count of a [`Problem`] is to be multiplied by.
struct Scale {
    doublings: u64,
    weight: Real,
}

impl Scale {
    /// Takes in a counted variable that is in no clause.
    fn free(&mut self, weights: Option<[Real; 2]>) {
        match weights {
            Some([negative, positive]) => self.weight = self.weight * (negative + positive),
            None => self.doublings += 1,
        }
    }
}

/// The number of assignments of the scope that extend to a model. A smaller cache only costs time.
pub fn count(cnf: &Cnf, scope: &Scope, cache_bytes: usize, limits: &Limits) -> Result<BigUint, Error> {
    Ok(add_up(cnf, scope, &FxHashMap::default(), cache_bytes, limits)?.unwrap_or_default())
}

/// The sum over those assignments of the product of their literals' weights, unless there is no model. A literal
/// without a weight has one less that of its negation, or 1 if neither has any. A literal's last weight counts.
pub fn weighted_count(
    cnf: &Cnf,
    scope: &Scope,
    weights: &[(Lit, Weight)],
    cache_bytes: usize,
    limits: &Limits,
) -> Result<Option<Real>, Error> {
    let given: FxHashMap<Lit, &Weight> = weights.iter().map(|(literal, weight)| (*literal, weight)).collect();
    let weight = |literal: Lit| {
        given.get(&literal).map_or_else(|| Real::from(&given[&!literal].complement()), |&it| it.into())
    };
    let variables = given.keys().map(|literal| literal.var()).filter(|&var| scope.contains(var));
    let both = variables.map(|var| (var, [false, true].map(|value| weight(var.lit(value)))));
    add_up(cnf, scope, &both.collect(), cache_bytes, limits)
}

fn add_up<A: Amount>(
    cnf: &Cnf,
    scope: &Scope,
    weights: &FxHashMap<Var, [Real; 2]>,
    cache_bytes: usize,
    limits: &Limits,
) -> Result<Option<A>, Error> {
    let Some((problem, scale)) = prepare(cnf, scope, weights, limits)? else { return Ok(None) };
    let mut amount: A = search::count(&wide::narrowed(problem)?, cache_bytes, limits)?;
    amount.multiply(&A::doublings(scale.doublings));
    amount.weigh(scale.weight);
    Ok(Some(amount))
}

/// A smaller problem with the same count up to a scale, unless there is no model.
fn prepare(
    cnf: &Cnf,
    scope: &Scope,
    weights: &FxHashMap<Var, [Real; 2]>,
    limits: &Limits,
) -> Result<Option<(Problem, Scale)>, Error> {
    let dense = Dense::new(cnf)?;
    let mut scale = Scale { doublings: dense.unused(scope)?, weight: Real::ONE };
    let mut is_counted = vec![false; dense.cnf.variable_count() as usize];
    dense.within(scope).iter().for_each(|var| is_counted[var.index()] = true);
    let mut own = vec![None; if weights.is_empty() { 0 } else { is_counted.len() }];
    for (&var, &[negative, positive]) in weights {
        match dense.numbering.get(var) {
            Some(_) if negative == positive => scale.weight = scale.weight * positive,
            Some(index) => own[index] = Some([negative, positive]),
            None => {
                scale.doublings -= 1;
                scale.free(Some([negative, positive]));
            }
        }
    }
    let problem = Problem { cnf: dense.cnf, is_counted, weights: own };
    let Some(problem) = Reducer::new(problem).run(&mut scale, limits)? else { return Ok(None) };
    // This also refutes a formula without models, for which the engine is far better.
    let variables: Vec<Var> = (0..problem.is_counted.len()).map(Var::from_index).collect();
    let Some(forced) = forced_literals(&problem.cnf, &variables, limits, Some(BACKBONE_TICKS))? else {
        return Ok(None);
    };
    let mut reducer = Reducer::new(problem);
    forced.into_iter().for_each(|literal| reducer.add(vec![literal]));
    Ok(reducer.run(&mut scale, limits)?.map(|problem| (problem, scale)))
}
