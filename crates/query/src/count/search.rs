//! The search: a component's count is the sum over both values of a variable, and a branch's count the
//! product over its components. It keeps its own stack, so no formula is too deep.
//!
//! Counted variables are decided first. A component with none left counts one if it has a model. Any other
//! variable that a component has in one sign only is set at once, which keeps the count and splits the component sooner.
//!
//! A learned clause follows from the whole formula, and not from one component. If another component
//! has no model, the clause may so cut away models of this one. The branch that holds both then counts
//! zero, rightly, and everything that was cached inside it is forgotten.

use verdict_cnf::{Lit, Var};
use verdict_engine::Limits;

use super::amount::Amount;
use super::cache::{Cache, Moment};
use super::components::Splitter;
use super::propagator::{Propagator, Value};
use super::{Problem, Real, order};
use crate::Error;

struct Component {
    variables: Box<[Var]>,
    key: Box<[u8]>,
    step: Step,
}

/// What search does with a component.
enum Step {
    /// It tries both values.
    Decide(Var),
    /// These literals are not counted, and the component does not have their negations. So they may as well be true.
    Purify(Box<[Lit]>),
}

/// One value of a component's decision.
struct Branch<A> {
    /// The product of the components that are done.
    product: A,
    /// The others, with the smallest last: it is the quickest to show that there is no model.
    waiting: Vec<Component>,
    start: Moment,
}

struct Frame<A> {
    component: Component,
    /// The count of the first branch, once the second is under way.
    first_count: Option<A>,
    /// The level below its own.
    level: usize,
    /// The branch that the component is a part of.
    parent: Branch<A>,
}

struct Counter<'a, A> {
    is_counted: &'a [bool],
    weights: &'a [Option<[Real; 2]>],
    priorities: Vec<f64>,
    propagator: Propagator,
    splitter: Splitter,
    cache: Cache<A>,
}

pub(super) fn count<A: Amount>(problem: &Problem, cache_bytes: usize, limits: &Limits) -> Result<A, Error> {
    let mut counter = Counter::<A> {
        is_counted: &problem.is_counted,
        weights: &problem.weights,
        priorities: order::priorities(&problem.cnf),
        propagator: Propagator::new(&problem.cnf),
        splitter: Splitter::new(problem),
        cache: Cache::new(cache_bytes),
    };
    let mut branch = counter.split(&(0..problem.is_counted.len()).map(Var::from_index).collect::<Vec<_>>());
    let mut stack: Vec<Frame<A>> = Vec::new();
    while !limits.stop_requested() {
        if branch.product.is_zero() {
            counter.cache.forget_since(branch.start);
        } else if let Some(component) = branch.waiting.pop() {
            let level = counter.propagator.level();
            let first = counter.open(&component, true);
            stack.push(Frame {
                component,
                first_count: None,
                level,
                parent: std::mem::replace(&mut branch, first),
            });
            continue;
        }
        let Some(Frame { component, first_count, level, parent }) = stack.pop() else {
            return Ok(branch.product);
        };
        counter.propagator.undo(level);
        let is_settled = match component.step {
            Step::Decide(var) => !counter.is_counted[var.index()] && !branch.product.is_zero(),
            Step::Purify(_) => true,
        };
        if first_count.is_none() && !is_settled {
            let first = std::mem::replace(&mut branch, counter.open(&component, false));
            stack.push(Frame { component, first_count: Some(first.product), level, parent });
        } else {
            let mut count = std::mem::replace(&mut branch, parent).product;
            first_count.inspect(|first| count.add(first));
            branch.product.multiply(&count);
            counter.cache.insert(component.key, count);
        }
    }
    Err(Error::STOPPED)
}

impl<A: Amount> Counter<'_, A> {
    fn open(&mut self, component: &Component, value: bool) -> Branch<A> {
        let holds = match &component.step {
            Step::Decide(var) => self.propagator.decide(var.lit(value)),
            Step::Purify(literals) => literals.iter().all(|&literal| match self.propagator.value(literal) {
                Value::Unset => self.propagator.decide(literal),
                value => value == Value::True,
            }),
        };
        if holds {
            return self.split(&component.variables);
        }
        Branch { product: A::zero(), waiting: Vec::new(), start: self.cache.now() }
    }

    /// Takes what is left of these variables apart, and counts the components that need no search.
    fn split(&mut self, variables: &[Var]) -> Branch<A> {
        let mut branch = Branch { product: A::doublings(0), waiting: Vec::new(), start: self.cache.now() };
        let mut doublings = 0;
        self.splitter.begin();
        for &seed in variables {
            if let Some(Some(weights)) =
                self.weights.get(seed.index()).filter(|_| self.propagator.is_assigned(seed))
            {
                branch
                    .product
                    .weigh(weights[usize::from(self.propagator.value(seed.lit(true)) == Value::True)]);
            }
            if !self.splitter.gather(seed, &self.propagator) {
                continue;
            }
            if self.splitter.is_trivial() {
                let variables = &self.splitter.variables;
                let counted = || variables.iter().filter(|var| self.is_counted[var.index()]);
                let is_free = counted().count() < variables.len() || variables.len() == 1;
                if is_free {
                    for var in counted() {
                        match self.weights.get(var.index()).copied().flatten() {
                            Some([negative, positive]) => branch.product.weigh(negative + positive),
                            None => doublings += 1,
                        }
                    }
                    continue;
                }
                if counted().all(|var| self.weights.get(var.index()).is_none_or(Option::is_none)) {
                    branch.product.multiply(&A::of_clause(variables.len() as u64));
                    continue;
                }
            }
            let key = self.splitter.key();
            match self.cache.get(key) {
                Some(count) => branch.product.multiply(count),
                None => branch.waiting.push(Component {
                    key: key.into(),
                    variables: self.splitter.variables.as_slice().into(),
                    step: self.step(),
                }),
            }
        }
        if doublings > 0 {
            branch.product.multiply(&A::doublings(doublings));
        }
        branch.waiting.sort_by_key(|component| std::cmp::Reverse(component.variables.len()));
        branch
    }

    fn step(&self) -> Step {
        let hidden = self.splitter.variables.iter().filter(|var| !self.is_counted[var.index()]);
        let pure: Box<[Lit]> = hidden.filter_map(|&var| self.splitter.pure(var)).collect();
        if pure.is_empty() { Step::Decide(self.best_variable()) } else { Step::Purify(pure) }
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
