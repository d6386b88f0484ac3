//! The decision diagram of a formula, and the clauses or terms that are read off it.
//!
//! A diagram's size depends on the order of its variables. Variables that are near each other in the
//! formula should be near in the order, so the orders tried are those in which walks meet them.

use std::cmp::Reverse;

use verdict_cnf::{Lit, Var};

use super::budget::{Budget, Exhausted};
use super::diagram::{Diagrams, FALSE, Root, TRUE, Task};
use crate::encoding::expand_sums;
use crate::{Bound, Formula, Id, Node, Shape};

/// What the clauses of a normal form must cover: the models for a DNF, and the counter-models for a CNF.
pub(super) struct Function {
    diagrams: Diagrams,
    root: Root,
    shape: Shape,
    /// The variables from the bottom level up.
    order: Vec<Var>,
}

impl Function {
    /// Tries each order of variables in turn, with an equal share of the ticks.
    pub(super) fn new(formula: &Formula, shape: Shape, ticks: u64) -> Result<Self, Exhausted> {
        // With the deepest part at the bottom, each link of a chain adds its nodes on top of the rest.
        let deepest_first = || variables_met(formula, Reverse);
        let build = |order| Self::with_order(formula, shape, order, &mut Budget(ticks / 3));
        build(deepest_first())
            .or_else(|_| build(deepest_first().into_iter().rev().collect()))
            .or_else(|_| build(variables_met(formula, |depth| depth)))
    }

    /// The set of all the primes.
    pub(super) fn primes(&mut self, budget: &mut Budget) -> Result<Root, Exhausted> {
        self.diagrams.run(Task::Primes(self.root), budget)
    }

    /// A set of primes that covers the function, and from which none can be dropped.
    pub(super) fn irredundant_cover(&mut self, budget: &mut Budget) -> Result<Root, Exhausted> {
        self.diagrams.run(Task::Irredundant(self.root, self.root), budget)
    }

    /// How many clauses a set has, and how many literals in all.
    pub(super) fn size(&self, set: Root) -> (u64, u64) {
        self.diagrams.size(set)
    }

    /// The clauses or terms of a set, each of them sorted.
    pub(super) fn clauses(&self, set: Root) -> Vec<Vec<Lit>> {
        let literal = |level, value| self.order[level as usize - 1].lit(value == (self.shape == Shape::Dnf));
        let mut clauses = self.diagrams.cubes(set, literal);
        clauses.iter_mut().for_each(|clause| clause.sort_unstable());
        clauses
    }

    fn with_order(
        formula: &Formula,
        shape: Shape,
        order: Vec<Var>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut builder = Builder { diagrams: Diagrams::new(), budget };
        let mut variables = vec![FALSE; formula.names().len()];
        for (var, level) in order.iter().zip(1..) {
            variables[var.index()] = builder.diagrams.variable(level);
        }
        let formula = &*expand_sums(formula);
        let arena = formula.arena();
        let mut roots: Vec<Root> = Vec::with_capacity(arena.ids().len());
        for id in arena.ids() {
            let of = |operand: Id| roots[operand.index()];
            roots.push(match arena.node(id) {
                Node::Constant(value) => Root::from(value),
                Node::Variable(var) => variables[var.index()],
                Node::Not(operand) => builder.run(Task::not(of(operand)))?,
                Node::Binary(connective, left, right) => {
                    builder.diagrams.binary(connective, of(left), of(right), builder.budget)?
                }
                Node::Count(bound, threshold, _) => {
                    builder.count(bound, threshold as usize, arena.operands(id).map(of).collect())?
                }
                Node::Sum(..) => unreachable!("the sums have been expanded"),
            });
        }
        let root = builder.run(Task::Xor(roots[formula.root().index()], Root::from(shape == Shape::Cnf)))?;
        Ok(Self { diagrams: builder.diagrams, root, shape, order })
    }
}

/// The variables in the order that a walk meets them, which takes operands by a key on their depth.
fn variables_met<Key: Ord>(formula: &Formula, key: impl Fn(u32) -> Key) -> Vec<Var> {
    let arena = formula.arena();
    let mut depths: Vec<u32> = Vec::with_capacity(arena.ids().len());
    for id in arena.ids() {
        depths.push(arena.operands(id).map(|operand| depths[operand.index()] + 1).max().unwrap_or(0));
    }
    let (mut order, mut pending, mut seen) = (Vec::new(), vec![formula.root()], vec![false; depths.len()]);
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id.index()], true) {
            continue;
        }
        if let Node::Variable(var) = arena.node(id) {
            order.push(var);
        }
        let start = pending.len();
        pending.extend(arena.operands(id));
        pending[start..].sort_by_key(|operand| key(depths[operand.index()]));
        pending[start..].reverse();
    }
    order
}

struct Builder<'a> {
    diagrams: Diagrams,
    budget: &'a mut Budget,
}

impl Builder<'_> {
    fn run(&mut self, task: Task) -> Result<Root, Exhausted> {
        self.diagrams.run(task, self.budget)
    }

    fn count(&mut self, bound: Bound, threshold: usize, mut operands: Vec<Root>) -> Result<Root, Exhausted> {
        // Variables were made from the bottom level up, so each one taken goes on top of the rest.
        operands.sort_unstable();
        let threshold = threshold.min(operands.len() + 1);
        // Entry k says that at least k of the operands so far are true, while that can still matter.
        let mut at_least = vec![FALSE; threshold + 2];
        at_least[0] = TRUE;
        for (position, &operand) in operands.iter().enumerate() {
            let lowest = threshold.saturating_sub(operands.len() - position - 1).max(1);
            for count in (lowest..=threshold.min(position) + 1).rev() {
                let raised = self.run(Task::And(operand, at_least[count - 1]))?;
                at_least[count] = self.run(Task::Or(at_least[count], raised))?;
            }
        }
        self.run(match bound {
            Bound::Exactly => Task::Xor(at_least[threshold], at_least[threshold + 1]),
            Bound::AtMost => Task::not(at_least[threshold + 1]),
            Bound::AtLeast => return Ok(at_least[threshold]),
        })
    }
}
