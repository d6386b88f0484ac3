//! The search: a component's count is the sum over both values of a variable, and a branch's count the
//! product over its components. It keeps its own stack, so no formula is too deep.
//!
//! Counted variables are decided first. A component with none left counts one if it has a model.
//!
//! A learned clause follows from the whole formula, and not from one component. If another component
//! has no model, the clause may so cut away models of this one. The branch that holds both then counts
//! zero, rightly, and everything that was cached inside it is forgotten.

use num_bigint::BigUint;
use verdict_cnf::Var;
use verdict_engine::Limits;

use super::cache::{Cache, Moment};
use super::components::Splitter;
use super::propagator::Propagator;
use super::{Problem, order};
use crate::Error;

struct Component {
    variables: Box<[Var]>,
    key: Box<[u8]>,
    decision: Var,
}

/// One value of a component's decision.
struct Branch {
    /// The product of the components that are done.
    product: BigUint,
    /// The others, with the smallest last: it is the quickest to show that there is no model.
    waiting: Vec<Component>,
    start: Moment,
}

struct Frame {
    component: Component,
    /// The count of the first branch, once the second is under way.
    first_count: Option<BigUint>,
    /// The branch that the component is a part of.
    parent: Branch,
}

struct Counter<'a> {
    is_counted: &'a [bool],
    priorities: Vec<f64>,
    propagator: Propagator,
    splitter: Splitter,
    cache: Cache,
}

pub(super) fn count(problem: &Problem, cache_bytes: usize, limits: &Limits) -> Result<BigUint, Error> {
    let mut counter = Counter {
        is_counted: &problem.is_counted,
        priorities: order::priorities(&problem.cnf),
        propagator: Propagator::new(&problem.cnf),
        splitter: Splitter::new(problem),
        cache: Cache::new(cache_bytes),
    };
    let mut branch = counter.split(&(0..problem.is_counted.len()).map(Var::from_index).collect::<Vec<_>>());
    let mut stack: Vec<Frame> = Vec::new();
    while !limits.stop_requested() {
        if branch.product == BigUint::ZERO {
            counter.cache.forget_since(branch.start);
        } else if let Some(component) = branch.waiting.pop() {
            let first = counter.open(&component, true);
            stack.push(Frame { component, first_count: None, parent: std::mem::replace(&mut branch, first) });
            continue;
        }
        let Some(Frame { component, first_count, parent }) = stack.pop() else { return Ok(branch.product) };
        counter.propagator.undo();
        let is_settled = !counter.is_counted[component.decision.index()] && branch.product != BigUint::ZERO;
        if first_count.is_none() && !is_settled {
            let first = std::mem::replace(&mut branch, counter.open(&component, false));
            stack.push(Frame { component, first_count: Some(first.product), parent });
        } else {
            let count = first_count.unwrap_or_default() + branch.product;
            branch = parent;
            branch.product *= &count;
            counter.cache.insert(component.key, count);
        }
    }
    Err(Error::STOPPED)
}

impl Counter<'_> {
    fn open(&mut self, component: &Component, value: bool) -> Branch {
        if self.propagator.decide(component.decision.lit(value)) {
            return self.split(&component.variables);
        }
        Branch { product: BigUint::ZERO, waiting: Vec::new(), start: self.cache.now() }
    }

    /// Takes what is left of these variables apart, and counts the components that need no search.
    fn split(&mut self, variables: &[Var]) -> Branch {
        let mut branch =
            Branch { product: BigUint::from(1_u8), waiting: Vec::new(), start: self.cache.now() };
        let mut doublings = 0;
        self.splitter.begin();
        for &seed in variables {
            if !self.splitter.gather(seed, &self.propagator) {
                continue;
            }
            if self.splitter.is_trivial() {
                let variables = &self.splitter.variables;
                let counted = variables.iter().filter(|var| self.is_counted[var.index()]).count();
                if counted == variables.len() && counted > 1 {
                    branch.product *= (BigUint::from(1_u8) << counted) - 1_u8;
                } else {
                    doublings += counted;
                }
                continue;
            }
            let key = self.splitter.key();
            match self.cache.get(key) {
                Some(count) => branch.product *= count,
                None => branch.waiting.push(Component {
                    key: key.into(),
                    variables: self.splitter.variables.as_slice().into(),
                    decision: self.best_variable(),
                }),
            }
        }
        branch.product <<= doublings;
        branch.waiting.sort_by_key(|component| std::cmp::Reverse(component.variables.len()));
        branch
    }

    fn best_variable(&self) -> Var {
        let rank = |&var: &Var| {
            let frequency = f64::from(self.splitter.frequencies[var.index()]);
            let score = self.priorities[var.index()] + self.propagator.activities[var.index()] + frequency;
            // The bits of floats that are not negative sort as the floats do.
            (self.is_counted[var.index()], score.to_bits())
        };
        self.splitter.variables.iter().copied().max_by_key(rank).expect("a component has a variable")
    }
}
