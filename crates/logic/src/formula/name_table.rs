//! Distinct texts, end to end in one string, with an index from each text to its position.
//!
//! A large formula looks its names up in no particular order, and so misses the cache each time. An
//! entry of the index carries the start of its text, which makes that one miss for most names.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

const INLINE_BYTES: usize = 11;

/// The first bytes of a text, padded with zeros, and its length or 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Start([u8; INLINE_BYTES + 1]);

impl Start {
    #[inline]
    fn of(text: &str) -> Self {
        let mut bytes = [0; INLINE_BYTES + 1];
        bytes[..INLINE_BYTES].iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte);
        bytes[INLINE_BYTES] = text.len().min(255) as u8;
        Self(bytes)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct NameTable {
    text: String,
    ends: Vec<usize>,
    index: HashTable<(Start, u32)>,
}

impl NameTable {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, position: usize) -> &str {
        &self.text[position.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[position]]
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        let wanted = Start::of(name);
        let is_match = |&(start, position): &(Start, u32)| {
            start == wanted && (name.len() <= INLINE_BYTES || self.get(position as usize) == name)
        };
        self.index.find(FxBuildHasher.hash_one(name), is_match).map(|&(_, position)| position as usize)
    }

    /// Adds a text that is not there yet, and gives its position.
    pub fn push(&mut self, name: &str) -> usize {
        let position = self.len();
        self.text.push_str(name);
        self.ends.push(self.text.len());
        let mut index = std::mem::take(&mut self.index);
        if index.len() == index.capacity() {
            // Filling a new index in order reads the texts in order, which growing the old one would not.
            index = HashTable::with_capacity(2 * position + 1);
            (0..position).for_each(|earlier| self.enter(&mut index, earlier));
        }
        self.enter(&mut index, position);
        self.index = index;
        position
    }

    fn enter(&self, index: &mut HashTable<(Start, u32)>, position: usize) {
        let hash = |position| FxBuildHasher.hash_one(self.get(position));
        index.insert_unique(hash(position), (Start::of(self.get(position)), position as u32), |entry| {
            hash(entry.1 as usize)
        });
    }
}
