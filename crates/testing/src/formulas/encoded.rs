//! "At most k" behind auxiliary variables, and problems that turn on the sum of such bounds.

use fastrand::Rng;

use super::cardinality::{Builder, complete};
use super::{Formula, clause, parity};

#[derive(Clone, Copy, Debug)]
pub enum Counting {
    Sequential,
    Totalizer,
    SortingNetwork,
    /// Its gates are equivalences.
    TwoWayNetwork,
}

pub const COUNTINGS: [Counting; 4] =
    [Counting::Sequential, Counting::Totalizer, Counting::SortingNetwork, Counting::TwoWayNetwork];

impl Builder {
    /// Each item goes in some bin.
    pub fn bins(items: usize, bins: usize, capacity: usize, counting: Counting) -> Self {
        let mut builder = Self::default();
        let [choices, contents] = builder.edges(&complete(items, bins));
        contents.iter().for_each(|bin| builder.encode_at_most(capacity, bin, counting));
        builder.clauses.extend(choices);
        builder
    }

    /// Each person works so many days at most, and each day needs so many people.
    pub fn roster([people, most]: [usize; 2], [days, need]: [usize; 2], counting: Counting) -> Self {
        let mut builder = Self::default();
        let [rows, columns] = builder.edges(&complete(people, days));
        rows.iter().for_each(|row| builder.encode_at_most(most, row, counting));
        for column in columns {
            builder.encode_at_most(people - need, &column.iter().map(|it| -it).collect::<Vec<_>>(), counting);
        }
        builder
    }

    pub fn encode_at_most(&mut self, bound: usize, literals: &[i32], counting: Counting) {
        let counts = self.sorted(literals, counting);
        self.clauses.extend(counts.get(bound).map(|&too_many| vec![-too_many]));
    }

    /// The literal at index i is true if more than i are.
    fn sorted(&mut self, literals: &[i32], counting: Counting) -> Vec<i32> {
        if literals.len() == 1 {
            return literals.to_vec();
        }
        let middle =
            if matches!(counting, Counting::Sequential) { literals.len() - 1 } else { literals.len() / 2 };
        let [left, right] =
            [&literals[..middle], &literals[middle..]].map(|half| self.sorted(half, counting));
        if matches!(counting, Counting::SortingNetwork | Counting::TwoWayNetwork) {
            return self.merged(&left, &right, matches!(counting, Counting::TwoWayNetwork));
        }
        let sums = self.fresh(literals.len());
        for (first, second) in complete(left.len() + 1, right.len() + 1).into_iter().skip(1) {
            let causes = left[..first].last().into_iter().chain(right[..second].last());
            self.clauses.push(causes.map(|cause| -cause).chain([sums[first + second - 1]]).collect());
        }
        sums
    }

    /// Batcher's odd-even merge.
    fn merged(&mut self, left: &[i32], right: &[i32], is_two_way: bool) -> Vec<i32> {
        match (left, right) {
            ([], only) | (only, []) => only.to_vec(),
            (&[first], &[second]) => {
                let (either, both) = (self.fresh(1)[0], self.fresh(1)[0]);
                self.clauses.extend([
                    vec![-first, either],
                    vec![-second, either],
                    vec![-first, -second, both],
                ]);
                if is_two_way {
                    self.clauses.extend([
                        vec![first, -both],
                        vec![second, -both],
                        vec![first, second, -either],
                    ]);
                }
                vec![either, both]
            }
            _ => {
                let every_other =
                    |list: &[i32], start| list.iter().copied().skip(start).step_by(2).collect::<Vec<_>>();
                let [odd, even] = [0, 1].map(|start| {
                    self.merged(&every_other(left, start), &every_other(right, start), is_two_way)
                });
                let mut all = vec![odd[0]];
                for index in 0..even.len().max(odd.len() - 1) {
                    let [first, second] = [even.get(index..=index), odd.get(index + 1..=index + 1)];
                    all.extend(self.merged(
                        first.unwrap_or_default(),
                        second.unwrap_or_default(),
                        is_two_way,
                    ));
                }
                all
            }
        }
    }
}

/// Bins or a roster with one too many, just enough, or one to spare.
pub(super) fn tight_sum(random: &mut Rng, size: i32) -> Formula {
    let counting = COUNTINGS[random.usize(..COUNTINGS.len())];
    if size < 40 || random.bool() {
        let bins = 2 + size as usize / 32;
        return Builder::bins(2 * bins + 1 - random.usize(..3) / 2, bins, 2, counting).clauses;
    }
    Builder::roster([4, 2], [random.usize(4..6), 2], counting).clauses
}

/// Such a sum or a parity problem, among easy clauses that share some of its variables.
pub(super) fn padded(random: &mut Rng, size: i32) -> Formula {
    let mut formula =
        if random.bool() { tight_sum(random, size) } else { parity::graph(random, size / 2 + 1) };
    let variables = crate::oracle::highest_variable(&formula) + size / 2 + 1;
    formula.extend((0..2 * size).map(|_| clause(random, variables, 4)).collect::<Formula>());
    formula
}
