//! The natural clauses or terms of a cardinality constraint: one for each choice of so many operands.
//!
//! At most k are true when one of any k + 1 is false, and at least k when some k are all true. Few
//! clauses are written out. Many are left factored, in a table of shared parts that distributes into them.

use crate::{Arena, Bound, Connective, Formula, Id, Node, Shape};

/// The size of a table that is built without a second thought.
pub(super) const SMALL_TABLE: usize = 4096;

/// How many operands a count may have in all its clauses to be written out.
const WRITTEN_OUT: usize = 1024;

/// About how many cells the largest count of a formula needs, beyond one or two for each operand.
pub(super) fn largest_table(formula: &Formula) -> usize {
    let arena = formula.arena();
    let cells = arena.ids().map(|id| match arena.node(id) {
        Node::Count(_, threshold, list) => {
            let (chosen, all) = (threshold as usize, arena.list(list).len());
            chosen.saturating_sub(1).saturating_mul(all.saturating_sub(chosen).saturating_sub(1))
        }
        _ => 0,
    });
    cells.max().unwrap_or(0)
}

/// The count as a conjunction of disjunctions of its operands and their negations, or the other way.
pub(super) fn define(arena: &mut Arena, bound: Bound, threshold: usize, operands: &[Id], shape: Shape) -> Id {
    let negated: Vec<Id> = operands.iter().map(|&operand| arena.not(operand)).collect();
    let all = operands.len();
    let choices = |size, chosen, others| Choices { shape, size, chosen, others };
    match (shape, bound) {
        (Shape::Cnf, Bound::AtLeast) => choices((all + 1).saturating_sub(threshold), operands, None),
        (Shape::Cnf, Bound::AtMost) => choices(threshold.saturating_add(1), &negated, None),
        (Shape::Cnf, Bound::Exactly) => {
            let halves = [Bound::AtLeast, Bound::AtMost];
            let halves = halves.map(|half| define(arena, half, threshold, operands, shape));
            return arena.chain(Connective::And, &halves);
        }
        (Shape::Dnf, Bound::AtLeast) => choices(threshold, operands, None),
        (Shape::Dnf, Bound::AtMost) => choices(all.saturating_sub(threshold), &negated, None),
        (Shape::Dnf, Bound::Exactly) => choices(threshold, operands, Some(&negated[..])),
    }
    .add_to(arena)
}

/// A clause for each set of `size` positions, which holds `chosen` at these and `others` at the rest.
struct Choices<'a> {
    shape: Shape,
    size: usize,
    chosen: &'a [Id],
    others: Option<&'a [Id]>,
}

impl Choices<'_> {
    fn add_to(&self, arena: &mut Arena) -> Id {
        let all = self.chosen.len();
        if self.size > all {
            return arena.chain(self.shape.outer(), &[]);
        }
        let width = if self.others.is_some() { all } else { self.size };
        // Each partial product is a binomial coefficient times the width, and they rise.
        let is_small = (0..self.size.min(all - self.size))
            .try_fold(width, |total, step| {
                Some(total.checked_mul(all - step)? / (step + 1)).filter(|&total| total <= WRITTEN_OUT)
            })
            .is_some();
        if is_small { self.written_out(arena) } else { self.factored(arena) }
    }

    fn written_out(&self, arena: &mut Arena) -> Id {
        let (all, mut clauses) = (self.chosen.len(), Vec::new());
        let mut positions: Vec<usize> = (0..self.size).collect();
        loop {
            let member = |position| match positions.binary_search(&position) {
                Ok(_) => Some(self.chosen[position]),
                Err(_) => self.others.map(|others| others[position]),
            };
            clauses.push(arena.chain(self.shape.inner(), &(0..all).filter_map(member).collect::<Vec<_>>()));
            let Some(moved) = (0..self.size).rfind(|&slot| positions[slot] < all - self.size + slot) else {
                return arena.chain(self.shape.outer(), &clauses);
            };
            let start = positions[moved] + 1;
            positions.splice(moved.., start..start + self.size - moved);
        }
    }

    fn factored(&self, arena: &mut Arena) -> Id {
        let all = self.chosen.len();
        // `row[skips]` stands for the ways to end with `picks` picks and `skips` skips. `None` is the
        // clause with nothing in it.
        let mut row: Vec<Option<Id>> = vec![None; all - self.size + 1];
        for picks in 0..=self.size {
            for skips in 0..row.len() {
                let position = all - picks - skips;
                let take = (picks > 0).then(|| self.chosen[position]);
                let take = join(arena, self.shape.inner(), take, row[skips]);
                let leave = skips.checked_sub(1).and_then(|fewer| {
                    join(arena, self.shape.inner(), self.others.map(|others| others[position]), row[fewer])
                });
                row[skips] = join(arena, self.shape.outer(), take, leave);
            }
        }
        row[all - self.size].expect("a choice of nothing is written out")
    }
}

fn join(arena: &mut Arena, connective: Connective, left: Option<Id>, right: Option<Id>) -> Option<Id> {
    left.zip(right).map(|(left, right)| arena.binary(connective, left, right)).or(left).or(right)
}
