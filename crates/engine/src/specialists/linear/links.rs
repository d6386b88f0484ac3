//! Resolves away the *links* of a 2-CNF, the variables with exactly one clause of each sign.
//!
//! Walking a chain of links would wait for a cache miss at every step. Instead the links are taken by number,
//! and each clause, given or derived, waits at the lowest link in it. When a link's turn comes, all lower
//! ones are gone, so both its clauses are waiting there. Their resolvent moves on to a higher link, or joins
//! the result if it has none. Memory is thus read in sequence, and nothing waits for the random writes.

use verdict_cnf::{Lit, Var};

use super::literal_set::LiteralSet;
use super::{Halt, LOOKAHEAD, Pair, poll};
use crate::Limits;
use crate::support::memory::prefetch;

/// Links that have been resolved away, with what it takes to give them values.
pub(super) struct Links {
    /// The links in the order of their removal.
    order: Vec<Var>,
    /// For a literal of a link, the other literal of the clause that waits there.
    partners: Vec<Lit>,
}

struct Resolution<'a> {
    link_literals: &'a LiteralSet,
    partners: Vec<Lit>,
    /// The clauses without a link.
    result: Vec<Pair>,
}

impl Links {
    /// Removes the links, given as both their literals, and returns the clauses that are left.
    pub(super) fn resolve(
        pairs: &[Pair],
        link_literals: &LiteralSet,
        variable_count: usize,
        limits: &Limits,
    ) -> Result<(Self, Vec<Pair>), Halt> {
        let partners = vec![Var::from_index(0).lit(true); 2 * variable_count];
        let mut resolution = Resolution { link_literals, partners, result: Vec::new() };
        for (step, &pair) in pairs.iter().enumerate() {
            poll(limits, step)?;
            if let Some(&later) = pairs.get(step + LOOKAHEAD) {
                resolution.prefetch_place(later);
            }
            resolution.place(pair);
        }
        let order = link_literals.true_variables();
        for (step, &link) in order.iter().enumerate() {
            poll(limits, step)?;
            if let Some(&later) = order.get(step + LOOKAHEAD) {
                resolution.prefetch_place(resolution.resolvent(later));
            }
            resolution.place(resolution.resolvent(link));
        }
        Ok((Self { order, partners: resolution.partners }, resolution.result))
    }

    /// Gives the links their values in a total model of the clauses that were left.
    pub(super) fn restore(&self, model: &mut LiteralSet, limits: &Limits) -> Result<(), Halt> {
        for (step, link) in self.order.iter().rev().enumerate() {
            poll(limits, step)?;
            let is_needed = !model.contains(self.partners[link.lit(true).index()]);
            model.assign(link.lit(is_needed));
        }
        Ok(())
    }
}

impl Resolution<'_> {
    #[inline]
    fn resolvent(&self, link: Var) -> Pair {
        [self.partners[link.lit(true).index()], self.partners[link.lit(false).index()]]
    }

    #[inline]
    fn place(&mut self, [first, second]: Pair) {
        let (low, high) = (first.min(second), first.max(second));
        if low == !high {
            // A tautology is dropped. If its variable is a link, the last of a cycle, it is both its clauses.
            self.partners[low.index()] = high;
            self.partners[high.index()] = low;
        } else if self.link_literals.contains(low) {
            self.partners[low.index()] = high;
        } else if self.link_literals.contains(high) {
            self.partners[high.index()] = low;
        } else {
            self.result.push([low, high]);
        }
    }

    #[inline]
    fn prefetch_place(&self, [first, second]: Pair) {
        let low = first.min(second);
        self.link_literals.prefetch(low);
        prefetch(self.partners.as_ptr().wrapping_add(low.index()));
    }
}
