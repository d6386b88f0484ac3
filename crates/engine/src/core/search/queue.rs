//! The move-to-front queue that orders decisions in focused mode.
//!
//! Variables form a doubly linked list, and stamps grow towards its front. Every variable in front
//! of the cursor is assigned, so the next decision is found by walking back from there.

use crate::support::literal::{Renaming, Var, VarMap};

const NONE: Var = Var(u32::MAX);

#[derive(Clone, Copy, Debug)]
struct Link {
    behind: Var,
    ahead: Var,
    stamp: u32,
}

const UNLINKED: Link = Link { behind: NONE, ahead: NONE, stamp: 0 };

#[derive(Clone, Debug)]
pub(super) struct Queue {
    links: VarMap<Link>,
    front: Var,
    cursor: Var,
    /// A copy of the cursor's stamp, which backtracking compares with that of every variable it frees.
    cursor_stamp: u32,
    last_stamp: u32,
}

impl Default for Queue {
    fn default() -> Self {
        Self { links: VarMap::default(), front: NONE, cursor: NONE, cursor_stamp: 0, last_stamp: 0 }
    }
}

impl Queue {
    /// Adds the next variable at the front.
    pub fn push(&mut self, var: Var) {
        debug_assert_eq!(var.index(), self.links.len());
        self.links.grow(var.index() + 1, UNLINKED);
        self.link_at_front(var);
        self.rewind();
    }

    #[inline]
    pub fn stamp(&self, var: Var) -> u32 {
        self.links[var].stamp
    }

    /// Moves a variable to the front. If it is unassigned, the cursor must be rewound afterwards.
    #[inline]
    pub fn move_to_front(&mut self, var: Var) {
        let Link { behind, ahead, .. } = self.links[var];
        if ahead == NONE {
            return;
        }
        if self.cursor == var {
            self.point_at(ahead);
        }
        self.links[ahead].behind = behind;
        if behind != NONE {
            self.links[behind].ahead = ahead;
        }
        self.link_at_front(var);
    }

    #[inline]
    pub fn unassigned(&mut self, var: Var) {
        if self.stamp(var) > self.cursor_stamp {
            self.point_at(var);
        }
    }

    /// Puts the cursor at the front.
    pub fn rewind(&mut self) {
        if self.front != NONE {
            self.point_at(self.front);
        }
    }

    /// The open variable nearest the front.
    #[inline]
    pub fn first_open(&mut self, is_open: impl Fn(Var) -> bool) -> Option<Var> {
        let var = self.backwards_from(self.cursor).find(|&var| is_open(var))?;
        self.point_at(var);
        Some(var)
    }

    /// Adds the variables up to `variable_count` at the back.
    pub fn extend_back(&mut self, variable_count: usize) {
        let newcomers = (self.links.len()..variable_count).map(|index| Var(index as u32));
        let order = self.backwards_from(self.front).chain(newcomers).collect();
        self.links.grow(variable_count, UNLINKED);
        self.relink(order);
    }

    pub fn rename(&mut self, renaming: &Renaming) {
        let order = self.backwards_from(self.front).filter_map(|var| renaming.var(var)).collect();
        self.links.rename(renaming);
        self.relink(order);
    }

    /// Builds the list afresh, with the lowest possible stamps, from its variables front to back.
    #[cold]
    fn relink(&mut self, order: Vec<Var>) {
        *self = Self { links: std::mem::take(&mut self.links), ..Self::default() };
        order.into_iter().rev().for_each(|var| self.link_at_front(var));
        self.rewind();
    }

    fn backwards_from(&self, start: Var) -> impl Iterator<Item = Var> + '_ {
        let exists = |var: Var| (var != NONE).then_some(var);
        std::iter::successors(exists(start), move |&var| exists(self.links[var].behind))
    }

    #[inline]
    fn point_at(&mut self, var: Var) {
        self.cursor = var;
        self.cursor_stamp = self.stamp(var);
    }

    #[inline]
    fn link_at_front(&mut self, var: Var) {
        if self.last_stamp == u32::MAX {
            self.relink(self.backwards_from(self.front).collect());
        }
        self.last_stamp += 1;
        self.links[var] = Link { behind: self.front, ahead: NONE, stamp: self.last_stamp };
        if self.front != NONE {
            self.links[self.front].ahead = var;
        }
        self.front = var;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_its_order_when_the_stamps_overflow() {
        let mut queue = Queue::default();
        (0..4).for_each(|index| queue.push(Var(index)));
        queue.last_stamp = u32::MAX - 1;
        [1, 0, 2].into_iter().for_each(|index| queue.move_to_front(Var(index)));
        let order: Vec<Var> = queue.backwards_from(queue.front).collect();
        assert_eq!(order, [2, 0, 1, 3].map(Var));
        assert!(order.is_sorted_by_key(|&var| std::cmp::Reverse(queue.stamp(var))));
        queue.unassigned(Var(0));
        assert_eq!(queue.first_open(|var| var == Var(0)), Some(Var(0)));
    }
}
