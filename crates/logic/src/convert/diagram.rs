//! Sets of clauses as a zero-suppressed decision diagram with three branches.
//!
//! A node splits a set by one variable: the clauses without it, with it, and with its negation. Ranks
//! rise along every branch and equal sets are one node, so 3²⁰ clauses can take sixty nodes. No clause
//! can repeat a variable. Operations are memoised, and run on a stack of their own.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Excess;

/// A set of clauses. Its branches have lower numbers.
pub(super) type Set = u32;
/// The place of a variable in the diagram's order.
pub(super) type Rank = u32;

/// The set with no clause.
pub(super) const NOTHING: Set = 0;
/// The set of the one clause that has no literal.
pub(super) const UNIT: Set = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Split {
    pub(super) rank: Rank,
    pub(super) absent: Set,
    /// What goes with the negative literal, and with the positive one.
    pub(super) present: [Set; 2],
}

#[derive(Clone, Copy)]
struct Facts {
    is_single: bool,
    is_minimal: bool,
    /// How many `absent` branches lead to the end, and a set along them. Jumps have the lengths of a
    /// skew-binary numeral, so that any rank is reached in a logarithmic number of them.
    depth: u32,
    jump: Set,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Union(Set, Set),
    /// The joins of a clause of each, up to clauses that hold another.
    Product(Set, Set),
    /// The clauses that hold no other.
    Minimal(Set),
    /// The clauses of the first set that hold none of the second, which is minimal.
    Without(Set, Set),
    /// What the clauses add to the assumed literals, if they agree with them. The number tells one
    /// set of assumptions from the next.
    Remainder(Set, u32),
}

#[derive(Clone, Copy)]
enum Task {
    Run(Operation),
    Give(Set),
    /// Runs an operation on the last two results.
    Combine(fn(Set, Set) -> Operation),
    /// Makes the last three results the branches of this operation's.
    Finish(Operation, Rank),
}

pub(super) struct Diagram {
    splits: IndexSet<Split, FxBuildHasher>,
    facts: Vec<Facts>,
    memo: FxHashMap<Operation, Set>,
    /// The literals that every clause of the product in hand holds, and the highest rank among them.
    assumed: FxHashMap<Rank, bool>,
    last_assumed: Rank,
    /// The steps that are left.
    pub(super) budget: usize,
    tasks: Vec<Task>,
    results: Vec<Set>,
}

impl Diagram {
    pub(super) fn new(budget: usize) -> Self {
        let end = |set| Split { rank: Rank::MAX, absent: set, present: [NOTHING; 2] };
        let facts = |set| Facts { is_single: set == UNIT, is_minimal: true, depth: 0, jump: set };
        Self {
            splits: [NOTHING, UNIT].map(end).into_iter().collect(),
            facts: [NOTHING, UNIT].map(facts).into(),
            memo: FxHashMap::default(),
            assumed: FxHashMap::default(),
            last_assumed: 0,
            // A step makes one node at most, and nodes are numbered in 32 bits.
            budget: budget.min(i32::MAX as usize),
            tasks: Vec::new(),
            results: Vec::new(),
        }
    }

    pub(super) fn split(&self, set: Set) -> Split {
        self.splits[set as usize]
    }

    /// Whether the set has exactly one clause.
    pub(super) fn is_single(&self, set: Set) -> bool {
        self.facts[set as usize].is_single
    }

    pub(super) fn join(&mut self, rank: Rank, absent: Set, present: [Set; 2]) -> Set {
        if present == [NOTHING; 2] {
            return absent;
        }
        let (set, is_new) = self.splits.insert_full(Split { rank, absent, present });
        if is_new {
            let is_single =
                absent == NOTHING && present.contains(&NOTHING) && self.is_single(present[0].max(present[1]));
            let next = self.facts[absent as usize];
            let far = self.facts[next.jump as usize];
            let is_even = next.depth - far.depth == far.depth - self.facts[far.jump as usize].depth;
            let jump = if is_even { far.jump } else { absent };
            self.facts.push(Facts { is_single, is_minimal: is_single, depth: next.depth + 1, jump });
        }
        set as Set
    }

    /// The clauses of a set, each with a literal of lower rank than theirs.
    pub(super) fn prefixed(&mut self, rank: Rank, value: bool, set: Set) -> Set {
        self.join(rank, NOTHING, if value { [NOTHING, set] } else { [set, NOTHING] })
    }

    /// Assumes the literals of a single clause, and tells whether they agree with those before.
    pub(super) fn assume(&mut self, mut single: Set) -> Result<bool, Excess> {
        while single != UNIT {
            self.spend()?;
            let Split { rank, present, .. } = self.split(single);
            let value = present[0] == NOTHING;
            if self.assumed.insert(rank, value) == Some(!value) {
                return Ok(false);
            }
            self.last_assumed = self.last_assumed.max(rank);
            single = present[usize::from(value)];
        }
        Ok(true)
    }

    /// Forgets the assumed literals, and gives them as a single clause.
    pub(super) fn take_assumed(&mut self) -> Set {
        self.last_assumed = 0;
        let mut literals: Vec<_> = std::mem::take(&mut self.assumed).into_iter().collect();
        literals.sort_unstable();
        literals.into_iter().rfold(UNIT, |set, (rank, value)| self.prefixed(rank, value, set))
    }

    pub(super) fn run(&mut self, operation: Operation) -> Result<Set, Excess> {
        self.start(operation)?;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Run(operation) => self.start(operation)?,
                Task::Give(set) => self.results.push(set),
                Task::Combine(operation) => {
                    let [left, right] = self.take_results();
                    self.start(operation(left, right))?;
                }
                Task::Finish(operation, rank) => {
                    let [absent, negative, positive] = self.take_results();
                    let set = self.join(rank, absent, [negative, positive]);
                    self.facts[set as usize].is_minimal |= matches!(operation, Operation::Minimal(_));
                    self.memo.insert(operation, set);
                    self.results.push(set);
                }
            }
        }
        let [result] = self.take_results();
        Ok(result)
    }

    fn take_results<const COUNT: usize>(&mut self) -> [Set; COUNT] {
        let results = *self.results.last_chunk().expect("each task leaves a result");
        self.results.truncate(self.results.len() - COUNT);
        results
    }

    fn spend(&mut self) -> Result<(), Excess> {
        self.budget = self.budget.checked_sub(1).ok_or(Excess::Part)?;
        Ok(())
    }

    /// Leaves the result if it is known, and otherwise the tasks that will.
    fn start(&mut self, operation: Operation) -> Result<(), Excess> {
        let operation = match operation {
            Operation::Union(left, right) => Operation::Union(left.min(right), left.max(right)),
            Operation::Product(left, right) => Operation::Product(left.min(right), left.max(right)),
            Operation::Without(set, other) if set != NOTHING => {
                Operation::Without(set, self.skip_to(other, self.split(set).rank))
            }
            _ => operation,
        };
        if let Some(set) = self.evident(operation).or_else(|| self.memo.get(&operation).copied()) {
            self.results.push(set);
            return Ok(());
        }
        self.spend()?;
        let first = self.tasks.len();
        let rank = self.plan(operation);
        self.tasks.push(Task::Finish(operation, rank));
        self.tasks[first..].reverse();
        Ok(())
    }

    fn evident(&self, operation: Operation) -> Option<Set> {
        use Operation::{Minimal, Product, Remainder, Union, Without};
        match operation {
            Product(NOTHING, _) | Without(NOTHING, _) | Without(_, UNIT) => Some(NOTHING),
            Union(NOTHING, set) | Product(UNIT, set) | Without(set, NOTHING) => Some(set),
            Union(left, right) | Product(left, right) => (left == right).then_some(left),
            Without(set, other) => (set == other).then_some(NOTHING),
            Minimal(set) => self.facts[set as usize].is_minimal.then_some(set),
            Remainder(set, _) => (self.split(set).rank > self.last_assumed).then_some(set),
        }
    }

    /// Pushes the tasks for the three branches of a result, first things first, and gives its rank.
    fn plan(&mut self, operation: Operation) -> Rank {
        use Operation::{Minimal, Product, Remainder, Union, Without};
        use Task::{Combine, Give, Run};
        let (left, right) = match operation {
            Union(left, right) | Product(left, right) | Without(left, right) => (left, right),
            Minimal(set) | Remainder(set, _) => (set, set),
        };
        let rank = self.split(left).rank.min(self.split(right).rank);
        let [left, right] = [left, right].map(|set| match self.split(set) {
            split if split.rank == rank => split,
            _ => Split { rank, absent: set, present: [NOTHING; 2] },
        });
        let tasks = &mut self.tasks;
        tasks.push(Run(match operation {
            Union(..) => Union(left.absent, right.absent),
            Product(..) => Product(left.absent, right.absent),
            Without(..) => Without(left.absent, right.absent),
            Minimal(_) => Minimal(left.absent),
            Remainder(_, number) => Remainder(left.absent, number),
        }));
        if let Remainder(_, number) = operation
            && let Some(&value) = self.assumed.get(&rank)
        {
            let agreeing = Remainder(left.present[usize::from(value)], number);
            tasks.extend([Run(agreeing), Combine(Union), Give(NOTHING), Give(NOTHING)]);
            return rank;
        }
        for (own, other) in left.present.into_iter().zip(right.present) {
            match operation {
                Union(..) => tasks.push(Run(Union(own, other))),
                Product(..) => tasks.extend([
                    Run(Product(own, other)),
                    Run(Product(own, right.absent)),
                    Combine(Union),
                    Run(Product(left.absent, other)),
                    Combine(Union),
                ]),
                _ if own == NOTHING => tasks.push(Give(NOTHING)),
                Without(..) => tasks.extend([Run(Without(own, right.absent)), Give(other), Combine(Without)]),
                Minimal(_) => tasks.extend([Run(Minimal(own)), Run(Minimal(left.absent)), Combine(Without)]),
                Remainder(_, number) => tasks.push(Run(Remainder(own, number))),
            }
        }
        rank
    }

    /// The clauses of a set that have no literal of a lower rank than this.
    fn skip_to(&self, mut set: Set, rank: Rank) -> Set {
        while self.split(set).rank < rank {
            let jump = self.facts[set as usize].jump;
            set = if self.split(jump).rank <= rank { jump } else { self.split(set).absent };
        }
        set
    }
}
