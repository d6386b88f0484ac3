//! The watch lists of all literals, in one pool of 32-bit words.
//!
//! Each literal owns one block. Long clauses fill it from the front, two words a watch: a blocking
//! literal and the clause. Binary clauses, which exist nowhere else, fill it from the back, one
//! word each: the other literal. So both kinds share their cache lines and their spare room, yet
//! propagation needs no tag to tell them apart. A full block moves to the pool's end at twice the size.
//!
//! Simplification reuses the front for occurrence lists, one word a clause.

use super::arena::ClauseRef;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, LitMap, Renaming};

/// A long clause in the list of one of its first two literals.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Watch {
    /// Some other literal of the clause. While it is true, the clause need not be opened.
    pub blocker: Lit,
    pub clause: ClauseRef,
}

/// Offsets into the pool, with `start <= front_end <= back_start <= end`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(super) struct Block {
    pub start: u32,
    pub front_end: u32,
    pub back_start: u32,
    pub end: u32,
}

impl Block {
    #[inline]
    fn front(self) -> std::ops::Range<usize> {
        self.start as usize..self.front_end as usize
    }

    #[inline]
    fn back(self) -> std::ops::Range<usize> {
        self.back_start as usize..self.end as usize
    }

    #[inline]
    fn used(self) -> usize {
        (self.front_end - self.start + self.end - self.back_start) as usize
    }

    /// Where the same contents lie in a block of `capacity` words at `start`.
    fn placed_at(self, start: usize, capacity: usize) -> Self {
        let end = u32::try_from(start + capacity).expect("callers stop adding clauses once the pool is full");
        let start = start as u32;
        Self {
            start,
            front_end: start + self.front().len() as u32,
            back_start: end - self.back().len() as u32,
            end,
        }
    }
}

/// The pool counts as full while there is still room to move any block.
const WORD_LIMIT: usize = 1 << 31;

#[derive(Clone, Debug, Default)]
pub(crate) struct Watches {
    pub(super) blocks: LitMap<Block>,
    pub(super) pool: Vec<u32>,
}

impl Watches {
    pub fn is_full(&self) -> bool {
        self.pool.len() > WORD_LIMIT
    }

    /// The other literal of each binary clause that holds `literal`, newest first.
    #[inline]
    pub fn binaries(&self, literal: Lit) -> &[Lit] {
        bytemuck::cast_slice(&self.pool[self.blocks[literal].back()])
    }

    /// The long clauses listed under `literal`, when the fronts hold occurrences and not watches.
    #[inline]
    pub fn occurrences(&self, literal: Lit) -> &[ClauseRef] {
        bytemuck::cast_slice(&self.pool[self.blocks[literal].front()])
    }

    pub fn push_occurrence(&mut self, literal: Lit, clause: ClauseRef) {
        self.push_front(literal, [clause.0]);
    }

    pub fn retain_occurrences(&mut self, literal: Lit, keep: impl FnMut(ClauseRef) -> bool) {
        self.retain_front(literal, keep);
    }

    pub(super) fn grow(&mut self, variable_count: usize) {
        self.blocks.grow(variable_count, Block::default());
    }

    /// Watches the clause by its first two literals.
    #[inline]
    pub(super) fn watch(&mut self, literals: &[Lit], clause: ClauseRef) {
        self.push_front(literals[0], [literals[1].0, clause.0]);
        self.push_front(literals[1], [literals[0].0, clause.0]);
    }

    /// Returns what that has cost beyond an ordinary list.
    #[must_use]
    pub(super) fn unwatch(&mut self, literals: &[Lit], clause: ClauseRef) -> Ticks {
        let mut passed = 0;
        for &literal in &literals[..2] {
            let block = &mut self.blocks[literal];
            let watches: &mut [Watch] = bytemuck::cast_slice_mut(&mut self.pool[block.front()]);
            let position =
                watches.iter().rposition(|watch| watch.clause == clause).expect("the clause is watched");
            watches.copy_within(position + 1.., position);
            passed += watches.len() - position;
            block.front_end -= 2;
        }
        Ticks::for_length(passed / 4)
    }

    pub(super) fn push_binary(&mut self, literal: Lit, other: Lit) {
        self.make_room(literal, 1);
        let block = &mut self.blocks[literal];
        block.back_start -= 1;
        self.pool[block.back_start as usize] = other.0;
    }

    pub(super) fn remove_binary(&mut self, literal: Lit, other: Lit) {
        let block = &mut self.blocks[literal];
        let others = &mut self.pool[block.back()];
        let position = others.iter().position(|&word| word == other.0).expect("the binary clause exists");
        others.copy_within(..position, 1);
        block.back_start += 1;
    }

    /// Filters one literal's binary clauses, oldest first.
    pub(super) fn retain_binaries(&mut self, literal: Lit, mut keep: impl FnMut(Lit) -> bool) {
        let block = &mut self.blocks[literal];
        let others = &mut self.pool[block.back()];
        let mut start = others.len();
        for position in (0..others.len()).rev() {
            if keep(Lit(others[position])) {
                start -= 1;
                others[start] = others[position];
            }
        }
        block.back_start += start as u32;
    }

    pub(super) fn retain_front<T: bytemuck::Pod>(&mut self, literal: Lit, mut keep: impl FnMut(T) -> bool) {
        let block = &mut self.blocks[literal];
        let entries: &mut [T] = bytemuck::cast_slice_mut(&mut self.pool[block.front()]);
        let mut kept = 0;
        for position in 0..entries.len() {
            let entry = entries[position];
            entries[kept] = entry;
            kept += usize::from(keep(entry));
        }
        block.front_end = block.start + size_of_val(&entries[..kept]) as u32 / 4;
    }

    /// Forgets every long clause.
    pub(super) fn clear_fronts(&mut self) {
        self.blocks.iter_mut().for_each(|block| block.front_end = block.start);
    }

    /// Whether holes and spare room take up most of the pool.
    pub(super) fn is_fragmented(&self) -> bool {
        let used: usize = self.blocks.iter().map(|block| block.used() + 2).sum();
        self.pool.len() > 3 * used
    }

    /// Lays all blocks out afresh, in literal order, each with room for `incoming` more words.
    pub(super) fn lay_out(&mut self, incoming: impl Fn(Lit) -> usize) {
        let capacity = |index: usize, block: &Block| {
            let needed = block.used() + incoming(Lit(index as u32));
            needed + needed / 4
        };
        let total = self.blocks.iter().enumerate().map(|(index, block)| capacity(index, block)).sum();
        let mut pool = vec![0; total];
        let mut start = 0;
        for (index, block) in self.blocks.iter_mut().enumerate() {
            let new = block.placed_at(start, capacity(index, block));
            pool[new.front()].copy_from_slice(&self.pool[block.front()]);
            pool[new.back()].copy_from_slice(&self.pool[block.back()]);
            start = new.end as usize;
            *block = new;
        }
        self.pool = pool;
    }

    /// Renames the binary clauses. The fronts must be empty.
    pub(super) fn rename(&mut self, renaming: &Renaming) {
        self.blocks.rename(renaming);
        for block in self.blocks.iter() {
            debug_assert!(block.front().is_empty());
            self.pool[block.back()].iter_mut().for_each(|word| *word = renaming.lit(Lit(*word)).0);
        }
    }

    #[inline]
    fn push_front<const WORDS: usize>(&mut self, literal: Lit, words: [u32; WORDS]) {
        self.make_room(literal, WORDS as u32);
        let block = &mut self.blocks[literal];
        self.pool[block.front_end as usize..][..WORDS].copy_from_slice(&words);
        block.front_end += WORDS as u32;
    }

    #[inline]
    fn make_room(&mut self, literal: Lit, words: u32) {
        let block = self.blocks[literal];
        if block.back_start - block.front_end < words {
            self.enlarge(literal);
        }
    }

    /// Moves a block to the pool's end, with room for at least one more watch. The pool itself may
    /// move, but every other block keeps its offsets.
    #[cold]
    #[inline(never)]
    pub(super) fn enlarge(&mut self, literal: Lit) {
        let old = self.blocks[literal];
        let new = old.placed_at(self.pool.len(), old.used() + old.front().len().max(old.used() / 2) + 4);
        self.pool.resize(new.end as usize, 0);
        self.pool.copy_within(old.front(), new.start as usize);
        self.pool.copy_within(old.back(), new.back_start as usize);
        self.blocks[literal] = new;
    }
}
