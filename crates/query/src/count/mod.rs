//! Exact model counting, within a scope.
//!
//! `reduce` first takes out what does not change the count: forced literals, and variables that others
//! define. `search` then branches, splits what is left into components that share no variable, and
//! multiplies their counts, which a `cache` remembers. The `order` of its decisions follows a tree
//! decomposition, so that components come apart early and recur often.

mod cache;
mod components;
mod definition;
mod order;
mod propagator;
mod reduce;
mod search;
mod wide;

use num_bigint::BigUint;
use verdict_cnf::{Cnf, Var};
use verdict_engine::Limits;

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
}

/// The number of assignments of the scope that extend to a model. A smaller cache only costs time.
pub fn count(cnf: &Cnf, scope: &Scope, cache_bytes: usize, limits: &Limits) -> Result<BigUint, Error> {
    let dense = Dense::new(cnf)?;
    let unused = dense.unused(scope)?;
    let mut is_counted = vec![false; dense.cnf.variable_count() as usize];
    dense.within(scope).iter().for_each(|var| is_counted[var.index()] = true);

    let Some((problem, first_free)) = Reducer::new(&dense.cnf, is_counted).run(limits)? else {
        return Ok(BigUint::ZERO);
    };
    drop(dense);
    // This also refutes a formula without models, for which the engine is far better.
    let variables: Vec<Var> = (0..problem.is_counted.len()).map(Var::from_index).collect();
    let Some(forced) = forced_literals(&problem.cnf, &variables, limits, Some(BACKBONE_TICKS))? else {
        return Ok(BigUint::ZERO);
    };
    let mut reducer = Reducer::new(&problem.cnf, problem.is_counted);
    forced.into_iter().for_each(|literal| reducer.add(vec![literal]));
    let Some((problem, second_free)) = reducer.run(limits)? else { return Ok(BigUint::ZERO) };

    Ok(search::count(&wide::narrowed(problem)?, cache_bytes, limits)? << (unused + first_free + second_free))
}
