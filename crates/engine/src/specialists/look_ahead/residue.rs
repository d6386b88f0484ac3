//! What is left of the clauses at a node: those not yet true, without their false literals.
//!
//! Short clauses lie in one array for each length, so that a pass over them has no branch to
//! mispredict. A node's residue is made from its parent's, at a cost in line with that one's size.

use std::hint::select_unpredictable;

use crate::support::literal::{Lit, LitMap, Value};
use crate::support::rows::Rows;

/// Clauses of one length, with spare room, so that one can be written before it is known to belong.
#[derive(Default)]
pub(super) struct Shelf<const LENGTH: usize> {
    slots: Vec<[Lit; LENGTH]>,
    count: usize,
}

impl<const LENGTH: usize> Shelf<LENGTH> {
    #[inline]
    pub fn clauses(&self) -> &[[Lit; LENGTH]] {
        &self.slots[..self.count]
    }

    /// Empties the shelf, and makes room for this many clauses.
    fn refill(&mut self, room: usize) -> Filler<'_, LENGTH> {
        if self.slots.len() <= room {
            self.slots.resize(room + 1, [Lit(0); LENGTH]);
        }
        Filler { slots: &mut self.slots, count: 0 }
    }
}

struct Filler<'a, const LENGTH: usize> {
    slots: &'a mut [[Lit; LENGTH]],
    count: usize,
}

impl<const LENGTH: usize> Filler<'_, LENGTH> {
    #[inline(always)]
    fn push_if(&mut self, is_kept: bool, clause: [Lit; LENGTH]) {
        self.slots[self.count] = clause;
        self.count += usize::from(is_kept);
    }
}

#[derive(Default)]
pub(super) struct Residue {
    pub binary: Shelf<2>,
    pub ternary: Shelf<3>,
    pub quaternary: Shelf<4>,
    pub long: Rows<Lit>,
}

impl Residue {
    /// Clauses of any length above one, which get their shelves with the first reduction.
    pub fn unsorted(clauses: &Rows<Lit>) -> Self {
        Self { long: clauses.clone(), ..Self::default() }
    }

    /// The number of literals.
    pub fn size(&self) -> usize {
        2 * self.binary.count + 3 * self.ternary.count + 4 * self.quaternary.count + self.long.entries().len()
    }

    /// Becomes what `values` leave of `parent`. Unit propagation must have ended without a conflict.
    pub fn reduce(&mut self, parent: &Self, values: &LitMap<Value>) {
        let room = parent.long.len() + parent.quaternary.count;
        let mut quaternary = self.quaternary.refill(room);
        let mut ternary = self.ternary.refill(room + parent.ternary.count);
        let mut binary = self.binary.refill(room + parent.ternary.count + parent.binary.count);
        let values = &**values;
        let value = |literal: Lit| values[literal.index()];
        let or_else = |literal, spare| select_unpredictable(value(literal) == Value::False, spare, literal);
        for &[a, b] in parent.binary.clauses() {
            binary.push_if((value(a) == Value::Unset) & (value(b) == Value::Unset), [a, b]);
        }
        for &[a, b, c] in parent.ternary.clauses() {
            let length = open_length([a, b, c].map(value));
            ternary.push_if(length == 3, [a, b, c]);
            binary.push_if(length == 2, [or_else(a, c), or_else(b, c)]);
        }
        for &[a, b, c, d] in parent.quaternary.clauses() {
            let length = open_length([a, b, c, d].map(value));
            quaternary.push_if(length == 4, [a, b, c, d]);
            ternary.push_if(length == 3, [or_else(a, d), or_else(b, d), or_else(c, d)]);
            binary.push_if(length == 2, [or_else(a, or_else(c, d)), or_else(b, or_else(d, c))]);
        }
        self.long.clear();
        for clause in parent.long.iter() {
            let (mut first, mut length, mut is_open) = ([Lit(0); 5], 0, true);
            for &literal in clause {
                first[length.min(4)] = literal;
                length += usize::from(value(literal) == Value::Unset);
                is_open &= value(literal) != Value::True;
            }
            let [a, b, c, d, _] = first;
            binary.push_if(is_open & (length == 2), [a, b]);
            ternary.push_if(is_open & (length == 3), [a, b, c]);
            quaternary.push_if(is_open & (length == 4), [a, b, c, d]);
            if is_open & (length > 4) {
                self.long.push(clause.iter().copied().filter(|&literal| value(literal) == Value::Unset));
            }
        }
        (self.binary.count, self.ternary.count, self.quaternary.count) =
            (binary.count, ternary.count, quaternary.count);
    }
}

/// The number of unassigned literals, or at least eight if one is true.
#[inline(always)]
fn open_length<const LENGTH: usize>(values: [Value; LENGTH]) -> u32 {
    // False, unassigned and true count 0, 1 and 8.
    values.into_iter().map(|value| (0x08_01_00 >> (8 * (value as i32 + 1))) & 0xff).sum()
}
