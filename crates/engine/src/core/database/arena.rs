//! The arena: all clauses of three or more literals, end to end in one array of 32-bit words.
//!
//! A clause is a three-word header followed by its literals, and is known by its offset. A clause
//! that shrinks leaves zero words behind it; no header starts with zero, so a walk steps over them.
//! Deleted clauses stay in place, flagged, until the arena is compacted.

use std::ops::{Index, IndexMut};

use crate::support::literal::Lit;

pub(super) const HEADER_WORDS: usize = size_of::<Header>() / size_of::<u32>();

/// The arena counts as full well before its offsets overflow, so that a pass can always finish.
const WORD_LIMIT: usize = 3 << 30;

/// The usage that a learned clause gets whenever it takes part in a conflict.
pub(crate) const FULL_USAGE: u8 = 31;

/// The offset of a clause. It is valid until the arena is compacted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct ClauseRef(pub(super) u32);

/// Whether a clause may be dropped without changing the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Part of the formula's definition.
    Original,
    /// Implied by the rest. Its glue is the number of decision levels in it, less one.
    Learned { glue: usize },
}

#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    pub(super) length: u32,
    glue: u16,
    /// Counts down by one at each reduction since the clause was last used.
    pub usage: u8,
    flags: u8,
    /// Where the last search for a new watch ended; the next one starts there.
    pub(super) search_position: u32,
}

impl Header {
    const DELETED: u8 = 1;
    const LEARNED: u8 = 2;
    const AWAITS_VIVIFICATION: u8 = 4;

    pub fn len(&self) -> usize {
        self.length as usize
    }

    pub fn glue(&self) -> usize {
        self.glue.into()
    }

    pub fn lower_glue_to(&mut self, glue: usize) {
        self.glue = glue.min(self.glue()) as u16;
    }

    pub fn is_deleted(&self) -> bool {
        self.flags & Self::DELETED != 0
    }

    pub fn is_learned(&self) -> bool {
        self.flags & Self::LEARNED != 0
    }

    pub fn awaits_vivification(&self) -> bool {
        self.flags & Self::AWAITS_VIVIFICATION != 0
    }

    pub fn set_awaits_vivification(&mut self, awaits: bool) {
        self.flags =
            self.flags & !Self::AWAITS_VIVIFICATION | if awaits { Self::AWAITS_VIVIFICATION } else { 0 };
    }

    pub(super) fn mark_deleted(&mut self) {
        self.flags |= Self::DELETED;
    }

    pub(super) fn mark_original(&mut self) {
        self.flags &= !Self::LEARNED;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Arena {
    words: Vec<u32>,
    /// No learned clause lies before this offset, so reduction leaves that part alone.
    tail: ClauseRef,
}

impl Arena {
    pub fn is_full(&self) -> bool {
        self.words.len() > WORD_LIMIT
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    #[inline]
    pub fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.0 as usize + HEADER_WORDS;
        bytemuck::cast_slice(&self.words[start..start + self.words[clause.0 as usize] as usize])
    }

    /// The clauses that are not deleted.
    pub fn clauses(&self) -> impl Iterator<Item = ClauseRef> + '_ {
        let mut cursor = self.cursor();
        std::iter::from_fn(move || cursor.next(self))
    }

    pub fn original_clauses(&self) -> impl Iterator<Item = ClauseRef> + '_ {
        self.clauses().filter(|&clause| !self[clause].is_learned())
    }

    pub fn learned_clauses(&self) -> impl Iterator<Item = ClauseRef> + '_ {
        let mut cursor = Cursor { offset: self.tail.0 as usize, end: self.words.len() };
        std::iter::from_fn(move || cursor.next(self)).filter(|&clause| self[clause].is_learned())
    }

    /// A walk over the present clauses that does not borrow the arena.
    pub fn cursor(&self) -> Cursor {
        Cursor { offset: 0, end: self.words.len() }
    }

    pub(super) fn tail(&self) -> ClauseRef {
        self.tail
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut u32 {
        self.words.as_mut_ptr()
    }

    pub(super) fn holds(&self, clause: ClauseRef) -> bool {
        self.literals(clause).len() > 2 && !self[clause].is_deleted()
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let start = clause.0 as usize + HEADER_WORDS;
        let length = self[clause].len();
        bytemuck::cast_slice_mut(&mut self.words[start..start + length])
    }

    pub(super) fn allocate(&mut self, literals: &[Lit], origin: Origin) -> ClauseRef {
        debug_assert!(literals.len() > 2);
        let end = self.words.len() + HEADER_WORDS + literals.len();
        assert!(end < u32::MAX as usize, "callers stop adding clauses once the arena is full");
        let (glue, usage, flags) = match origin {
            Origin::Original => (0, 0, 0),
            Origin::Learned { glue } => (glue.try_into().unwrap_or(u16::MAX), FULL_USAGE, Header::LEARNED),
        };
        let header = Header { length: literals.len() as u32, glue, usage, flags, search_position: 2 };
        let clause = ClauseRef(self.words.len() as u32);
        self.words.extend_from_slice(&bytemuck::cast::<_, [u32; HEADER_WORDS]>(header));
        self.words.extend_from_slice(bytemuck::cast_slice(literals));
        if origin == Origin::Original && self.tail == clause {
            self.tail = ClauseRef(end as u32);
        }
        clause
    }

    /// Gives the clause new literals, no more than it had.
    pub(super) fn overwrite(&mut self, clause: ClauseRef, literals: &[Lit]) {
        let (kept, freed) = self.literals_mut(clause).split_at_mut(literals.len());
        kept.copy_from_slice(literals);
        freed.fill(Lit(0));
        let header = &mut self[clause];
        header.length = literals.len() as u32;
        header.search_position = 2;
        header.lower_glue_to(literals.len() - 1);
    }

    /// Slides the clauses of the tail together, and tells `moved` each one's old and new place.
    pub(super) fn compact_tail(&mut self, mut moved: impl FnMut(&[Lit], ClauseRef, ClauseRef)) {
        let mut cursor = Cursor { offset: self.tail.0 as usize, end: self.words.len() };
        let mut end = cursor.offset;
        while let Some(old) = cursor.next(self) {
            let new = ClauseRef(end as u32);
            self.words.copy_within(old.0 as usize..cursor.offset, end);
            end += cursor.offset - old.0 as usize;
            moved(self.literals(new), old, new);
        }
        self.words.truncate(end);
    }

    /// Slides all clauses together, with the original ones ahead of the learned ones.
    pub(super) fn compact(&mut self) {
        let mut learned = Vec::new();
        let mut cursor = self.cursor();
        let mut end = 0;
        while let Some(clause) = cursor.next(self) {
            let words = clause.0 as usize..cursor.offset;
            if self[clause].is_learned() {
                learned.extend_from_slice(&self.words[words]);
            } else {
                self.words.copy_within(words.clone(), end);
                end += words.len();
            }
        }
        self.words.truncate(end);
        self.tail = ClauseRef(end as u32);
        self.words.append(&mut learned);
        self.words.shrink_to(2 * self.words.len());
    }
}

impl Index<ClauseRef> for Arena {
    type Output = Header;

    #[inline]
    fn index(&self, clause: ClauseRef) -> &Header {
        &bytemuck::cast_slice(&self.words[clause.0 as usize..][..HEADER_WORDS])[0]
    }
}

impl IndexMut<ClauseRef> for Arena {
    #[inline]
    fn index_mut(&mut self, clause: ClauseRef) -> &mut Header {
        &mut bytemuck::cast_slice_mut(&mut self.words[clause.0 as usize..][..HEADER_WORDS])[0]
    }
}

/// A place in a walk over the arena. Clauses may be added, shrunk and deleted between its steps.
pub(crate) struct Cursor {
    offset: usize,
    end: usize,
}

impl Cursor {
    /// The next clause that is not deleted.
    #[inline]
    pub fn next(&mut self, arena: &Arena) -> Option<ClauseRef> {
        while self.offset < self.end {
            let clause = ClauseRef(self.offset as u32);
            match arena.words[self.offset] {
                0 => self.offset += 1,
                length => {
                    self.offset += HEADER_WORDS + length as usize;
                    if !arena[clause].is_deleted() {
                        return Some(clause);
                    }
                }
            }
        }
        None
    }
}
