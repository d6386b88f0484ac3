//! MaxSAT and linear constraints over numbered variables, call after call.

mod results;

use std::sync::Arc;

pub use results::{Number, Optimum};
use verdict_cnf::linear::{Inequality, Instance, Sum};
use verdict_cnf::{Cnf, Integer, Lit};
use verdict_commands::method::Search;
use verdict_commands::optimize::{Task, find};
use verdict_query::Scope;

use crate::limits::threads;
use crate::{Error, Limits, Model, cnf};

/// How a sum is compared with its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Comparison {
    /// It is no less.
    AtLeast,
    /// It is no more.
    AtMost,
    /// They are equal.
    Exactly,
}

impl Comparison {
    /// The one or two inequalities that say this of a sum.
    pub(crate) fn of(self, sum: &Sum, bound: &Integer) -> impl Iterator<Item = Inequality> + use<> {
        let lower = (self != Self::AtMost).then(|| sum.at_least(bound));
        lower.into_iter().chain((self != Self::AtLeast).then(|| sum.at_most(bound)))
    }
}

/// Finds the model of hard constraints in which the false soft clauses weigh least.
///
/// Constraints can be added and weights changed between calls. A call starts from the last model if that is still one,
/// and from what is left of the last bound. It does not keep the clauses that the last call has learned.
///
/// ```
/// use verdict_sat::{Comparison, Optimizer};
///
/// let mut bag = Optimizer::new();
/// bag.add_linear([(5, 1), (4, 2), (3, 3)], Comparison::AtMost, 8)?;
/// let wishes = [bag.add_soft([1], 10)?, bag.add_soft([2], 7)?, bag.add_soft([3], 4)?];
/// assert_eq!(bag.optimize()?.cost(), Some(&7.into()));
/// bag.set_weight(wishes[1], 20)?;
/// assert!(bag.optimize()?.model().unwrap().literals().eq([-1, 2, 3]));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Optimizer {
    /// It declares every variable.
    hard: Cnf,
    inequalities: Vec<Inequality>,
    soft: Vec<(Integer, Vec<Lit>)>,
    last: Option<verdict_cnf::Model>,
    /// No model costs less.
    lower: Integer,
    limits: Limits,
    threads: Option<usize>,
}

impl Optimizer {
    /// An optimiser with no constraint.
    pub fn new() -> Self {
        Self::default()
    }

    /// Requires one of the literals to be true.
    ///
    /// # Errors
    /// Here and below, if a number is not a literal. Nothing is added then.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = i32>) -> Result<(), Error> {
        let clause = self.declare(clause)?;
        self.hard.add_clause(&clause).map_err(Error::too_large)
    }

    /// Compares the sum of the coefficients of the true literals with a bound. Each term is a coefficient and a literal.
    pub fn add_linear<N: Into<Number>>(
        &mut self,
        terms: impl IntoIterator<Item = (N, i32)>,
        comparison: Comparison,
        bound: N,
    ) -> Result<(), Error> {
        let (coefficients, literals): (Vec<_>, Vec<_>) =
            terms.into_iter().map(|(it, literal)| (it.into().0, literal)).unzip();
        let (sum, bound) = (
            Sum::new(coefficients.into_iter().zip(self.declare(literals)?).collect(), Integer::ZERO),
            bound.into().0,
        );
        self.inequalities.extend(comparison.of(&sum, &bound));
        Ok(())
    }

    /// Adds a clause that costs its weight when it is false, and gives its number for [`Self::set_weight`].
    ///
    /// # Errors
    /// Also if the weight is negative.
    pub fn add_soft(
        &mut self,
        clause: impl IntoIterator<Item = i32>,
        weight: impl Into<Number>,
    ) -> Result<usize, Error> {
        let soft = (natural(weight.into())?, self.declare(clause)?);
        self.soft.push(soft);
        Ok(self.soft.len() - 1)
    }

    /// Changes the weight of a soft clause. At 0 it costs nothing.
    ///
    /// # Errors
    /// If no soft clause has this number, or if the weight is negative.
    pub fn set_weight(&mut self, soft: usize, weight: impl Into<Number>) -> Result<(), Error> {
        let weight = natural(weight.into())?;
        let (old, _) = self
            .soft
            .get_mut(soft)
            .ok_or_else(|| Error::not_applicable(format!("there is no soft clause {soft}")))?;
        self.lower -= &(&*old - &weight).max(Integer::ZERO);
        *old = weight;
        Ok(())
    }

    /// Bounds each later call.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Lets each later call use this many threads; 0 takes every core.
    pub fn set_threads(&mut self, count: usize) {
        self.threads = Some(count);
    }

    /// The best model. At a limit, that is the best one so far.
    ///
    /// # Errors
    /// If the constraints outgrow the engine.
    pub fn optimize(&mut self) -> Result<Optimum<Model>, Error> {
        self.optimize_with(|_| ())
    }

    /// The same, while `follow` is shown each better model and each better bound.
    pub fn optimize_with(
        &mut self,
        mut follow: impl FnMut(&Optimum<Model>),
    ) -> Result<Optimum<Model>, Error> {
        let (task, limits) = (Task::from(self.instance().map_err(Error::too_large)?), self.limits.start());
        let scope = Arc::new(Scope::first(self.hard.variable_count()));
        let optimum =
            |found: &_| Optimum::new(found, &limits, |values| Model { values, scope: Arc::clone(&scope) });
        let mut search = Search::default();
        search.threads = threads(self.threads.unwrap_or(1));
        let start = self.last.as_ref().map(|model| (model, Some(&self.lower)));
        let found = find(&task, &search, start, &limits.context(), &mut |found| {
            follow(&optimum(found));
            Ok(())
        });
        let found = found.map_err(|error| limits.explain(error))?;
        self.last = found.best.as_ref().map(|best| best.0.clone()).or(self.last.take());
        self.lower = found.bound.clone().unwrap_or_default();
        Ok(optimum(&found))
    }

    fn instance(&self) -> Result<Instance, verdict_cnf::TooLarge> {
        let soft = self.soft.iter().map(|(weight, clause)| (Some(weight.clone()), &clause[..]));
        let clauses = self.hard.clauses().iter().map(|clause| (None, clause)).chain(soft);
        let mut instance = Instance::of_weighted_clauses(self.hard.variable_count(), clauses)?;
        self.inequalities
            .iter()
            .try_for_each(|inequality| instance.add(inequality.clone()))
            .map(|()| instance)
    }

    fn declare(&mut self, numbers: impl IntoIterator<Item = i32>) -> Result<Vec<Lit>, Error> {
        let literals: Vec<Lit> = numbers.into_iter().map(cnf::literal).collect::<Result<_, _>>()?;
        literals.iter().for_each(|literal| self.hard.declare(literal.var()));
        Ok(literals)
    }
}

fn natural(Number(weight): Number) -> Result<Integer, Error> {
    let refusal =
        || Error::not_applicable("a weight is 0 or more; to reward a literal, make it a soft clause");
    Some(weight).filter(|weight| !weight.is_negative()).ok_or_else(refusal)
}
