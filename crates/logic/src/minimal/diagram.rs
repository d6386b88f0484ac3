//! Decision diagrams for functions and for sets of cubes, in one store.
//!
//! A function is a reduced ordered binary decision diagram, whose labels are levels. A set of cubes is a
//! zero-suppressed diagram, whose labels are twice a level, plus one for a negation. Either way labels
//! fall from the root to the leaves, children are older than parents, and equal things are equal nodes.
//!
//! The operations are defined by recursion but do not recurse. An attempt at a task that lacks the result
//! of another gives that one back, and is made again once the other is done.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::{Budget, Exhausted};
use crate::Connective;

/// A function or a set of cubes.
pub(crate) type Root = u32;

/// The function that is never true, and the empty set.
pub(crate) const FALSE: Root = 0;
/// The function that is always true, and the set of the empty cube.
pub(crate) const TRUE: Root = 1;

/// An attempt makes a few look-ups in large tables, which mostly miss the cache.
const TICKS_PER_ATTEMPT: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Branch {
    label: u32,
    low: Root,
    high: Root,
}

/// An operation with its operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    And(Root, Root),
    Or(Root, Root),
    Xor(Root, Root),
    /// The cubes of the first set that are not in the second.
    Without(Root, Root),
    /// The prime implicants of a function, by the recurrence of Coudert and Madre.
    Primes(Root),
    /// Cubes of which none is needless, whose sum lies between two functions, after Minato and Morreale.
    Irredundant(Root, Root),
    /// The sum of a set of cubes, as a function.
    Sum(Root),
}

impl Task {
    pub(crate) fn not(function: Root) -> Self {
        Self::Xor(TRUE, function)
    }

    /// The result, if it takes no work.
    fn shortcut(self) -> Option<Root> {
        match self {
            Self::And(FALSE, _) | Self::Without(FALSE, _) | Self::Irredundant(FALSE, _) => Some(FALSE),
            Self::Or(TRUE, _) | Self::Irredundant(_, TRUE) => Some(TRUE),
            Self::And(TRUE, other) | Self::Or(FALSE, other) | Self::Xor(FALSE, other) => Some(other),
            Self::Without(set, FALSE) => Some(set),
            Self::And(left, right) | Self::Or(left, right) if left == right => Some(left),
            Self::Xor(left, right) | Self::Without(left, right) if left == right => Some(FALSE),
            Self::Primes(leaf @ (FALSE | TRUE)) | Self::Sum(leaf @ (FALSE | TRUE)) => Some(leaf),
            _ => None,
        }
    }

    /// The same task with the older operand first, where order does not matter.
    fn normalized(self) -> Self {
        match self {
            Self::And(left, right) if left > right => Self::And(right, left),
            Self::Or(left, right) if left > right => Self::Or(right, left),
            Self::Xor(left, right) if left > right => Self::Xor(right, left),
            _ => self,
        }
    }
}

pub(crate) struct Diagrams {
    branches: IndexSet<Branch, FxBuildHasher>,
    results: FxHashMap<Task, Root>,
}

impl Diagrams {
    pub(crate) fn new() -> Self {
        let leaves = [FALSE, TRUE].map(|leaf| Branch { label: 0, low: leaf, high: leaf });
        Self { branches: leaves.into_iter().collect(), results: FxHashMap::default() }
    }

    /// The variable at a level, counted from 1 at the bottom.
    pub(crate) fn variable(&mut self, level: u32) -> Root {
        self.function(level, FALSE, TRUE)
    }

    pub(crate) fn run(&mut self, task: Task, budget: &mut Budget) -> Result<Root, Exhausted> {
        let mut pending = Vec::new();
        loop {
            match self.known(task) {
                Ok(result) => return budget.spend(1).map(|()| result),
                Err(task) => pending.push(task),
            }
            while let Some(&task) = pending.last() {
                budget.spend(TICKS_PER_ATTEMPT)?;
                match self.attempt(task) {
                    Ok(result) => {
                        self.results.insert(task, result);
                        pending.pop();
                    }
                    Err(needed) => pending.push(needed),
                }
            }
        }
    }

    /// Two functions under a connective.
    pub(crate) fn binary(
        &mut self,
        connective: Connective,
        left: Root,
        right: Root,
        budget: &mut Budget,
    ) -> Result<Root, Exhausted> {
        let task = match connective {
            Connective::And => Task::And(left, right),
            Connective::Or => Task::Or(left, right),
            Connective::Xor => Task::Xor(left, right),
            Connective::Implies => Task::Or(self.run(Task::not(left), budget)?, right),
            Connective::Iff => Task::not(self.run(Task::Xor(left, right), budget)?),
            Connective::Nand => Task::not(self.run(Task::And(left, right), budget)?),
            Connective::Nor => Task::not(self.run(Task::Or(left, right), budget)?),
        };
        self.run(task, budget)
    }

    /// How many cubes a set has and how many literals in all, or `u64::MAX` for more.
    pub(crate) fn size(&self, set: Root) -> (u64, u64) {
        let mut sizes = vec![(0_u64, 0_u64), (1, 0)];
        for branch in self.branches.iter().take(set as usize + 1).skip(2) {
            let (low, high) = (sizes[branch.low as usize], sizes[branch.high as usize]);
            sizes.push((low.0.saturating_add(high.0), low.1.saturating_add(high.1).saturating_add(high.0)));
        }
        sizes[set as usize]
    }

    /// Lists a set. `literal` is given a level and the value that the cube asks of it.
    pub(crate) fn cubes<L: Clone>(&self, set: Root, literal: impl Fn(u32, bool) -> L) -> Vec<Vec<L>> {
        let (mut cubes, mut path, mut pending) = (Vec::new(), Vec::new(), vec![(set, 0)]);
        while let Some((mut set, length)) = pending.pop() {
            path.truncate(length);
            while set > TRUE {
                let Branch { label, low, high } = self.branches[set as usize];
                pending.push((low, path.len()));
                path.push(literal(label / 2, label % 2 == 0));
                set = high;
            }
            cubes.extend((set == TRUE).then(|| path.clone()));
        }
        cubes
    }

    fn known(&self, task: Task) -> Result<Root, Task> {
        let task = task.normalized();
        task.shortcut().or_else(|| self.results.get(&task).copied()).ok_or(task)
    }

    fn attempt(&mut self, task: Task) -> Result<Root, Task> {
        match task {
            Task::And(left, right) => self.combine(Task::And, left, right),
            Task::Or(left, right) => self.combine(Task::Or, left, right),
            Task::Xor(left, right) => self.combine(Task::Xor, left, right),
            Task::Without(left, right) => {
                let (label, [left, right]) = self.split([left, right], |_| FALSE);
                let low = self.known(Task::Without(left.0, right.0))?;
                let high = self.known(Task::Without(left.1, right.1))?;
                Ok(self.set(label, low, high))
            }
            Task::Primes(function) => {
                let Branch { label, low, high } = self.branches[function as usize];
                let free = self.known(Task::Primes(self.known(Task::And(low, high))?))?;
                let negative = self.known(Task::Without(self.known(Task::Primes(low))?, free))?;
                let positive = self.known(Task::Without(self.known(Task::Primes(high))?, free))?;
                Ok(self.three_way(label, free, negative, positive))
            }
            Task::Irredundant(lower, upper) => self.irredundant(lower, upper),
            Task::Sum(set) => {
                let Branch { label, low, high } = self.branches[set as usize];
                let (without, with) = (self.known(Task::Sum(low))?, self.known(Task::Sum(high))?);
                let (low, high) = if label % 2 == 0 { (FALSE, with) } else { (with, FALSE) };
                let with = self.function(label / 2, low, high);
                self.known(Task::Or(without, with))
            }
        }
    }

    fn combine(&mut self, task: fn(Root, Root) -> Task, left: Root, right: Root) -> Result<Root, Task> {
        let (level, [left, right]) = self.split([left, right], |function| function);
        let (low, high) = (self.known(task(left.0, right.0))?, self.known(task(left.1, right.1))?);
        Ok(self.function(level, low, high))
    }

    fn irredundant(&mut self, lower: Root, upper: Root) -> Result<Root, Task> {
        let (level, [lower, upper]) = self.split([lower, upper], |function| function);
        let minus = |left, right| self.known(Task::And(left, self.known(Task::not(right))?));
        // The cubes that cannot do without the variable, and what they leave to the others.
        let side = |lower, upper, opposite| {
            let cubes = self.known(Task::Irredundant(minus(lower, opposite)?, upper))?;
            Ok((cubes, minus(lower, self.known(Task::Sum(cubes))?)?))
        };
        let (negative, positive) = (side(lower.0, upper.0, upper.1)?, side(lower.1, upper.1, upper.0)?);
        let rest = self.known(Task::Or(negative.1, positive.1))?;
        let free = self.known(Task::Irredundant(rest, self.known(Task::And(upper.0, upper.1))?))?;
        Ok(self.three_way(level, free, negative.0, positive.0))
    }

    /// The highest label of two diagrams, and their children for it. `skipped` gives the high child of a
    /// diagram that does not start with that label.
    fn split(&self, roots: [Root; 2], skipped: impl Fn(Root) -> Root) -> (u32, [(Root, Root); 2]) {
        let label = self.branches[roots[0] as usize].label.max(self.branches[roots[1] as usize].label);
        let children = roots.map(|root| match self.branches[root as usize] {
            branch if branch.label == label => (branch.low, branch.high),
            _ => (root, skipped(root)),
        });
        (label, children)
    }

    /// The set of the cubes without the variable, those with its negation and those with itself.
    fn three_way(&mut self, level: u32, free: Root, negative: Root, positive: Root) -> Root {
        let rest = self.set(2 * level, free, positive);
        self.set(2 * level + 1, rest, negative)
    }

    fn function(&mut self, label: u32, low: Root, high: Root) -> Root {
        if low == high { low } else { self.add(Branch { label, low, high }) }
    }

    fn set(&mut self, label: u32, low: Root, high: Root) -> Root {
        if high == FALSE { low } else { self.add(Branch { label, low, high }) }
    }

    fn add(&mut self, branch: Branch) -> Root {
        self.branches.insert_full(branch).0.try_into().expect("2^32 nodes would take over 100 GB")
    }
}
