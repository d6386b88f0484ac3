//! The counts of components that have been seen, within a bound on memory.
//!
//! A key describes its component exactly, so a hit is never a coincidence. Entries stay in the order in
//! which they were made, because search takes back the latest ones when their branch has no model.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::amount::Amount;

/// What an entry takes beside its key and its digits, with the slack of tables that grow by doubling.
const ENTRY_BYTES: usize = 200;

/// A moment in the life of the cache.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment(u64);

struct Entry<A> {
    count: A,
    made: Moment,
    used: Moment,
}

pub(super) struct Cache<A> {
    entries: IndexMap<Box<[u8]>, Entry<A>, FxBuildHasher>,
    now: Moment,
    bytes: usize,
    most_bytes: usize,
}

impl<A: Amount> Cache<A> {
    pub fn new(most_bytes: usize) -> Self {
        Self { entries: IndexMap::default(), now: Moment(0), bytes: 0, most_bytes }
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    pub fn get(&mut self, key: &[u8]) -> Option<&A> {
        let entry = self.entries.get_mut(key)?;
        entry.used = self.now;
        Some(&entry.count)
    }

    /// Stores the count of a component that is not in the cache.
    pub fn insert(&mut self, key: Box<[u8]>, count: A) {
        self.now.0 += 1;
        let entry = Entry { count, made: self.now, used: self.now };
        self.bytes += size(&key, &entry);
        let earlier = self.entries.insert(key, entry);
        debug_assert!(earlier.is_none());
        if self.bytes > self.most_bytes {
            self.drop_stale_half();
        }
    }

    pub fn forget_since(&mut self, moment: Moment) {
        while let Some((key, entry)) = self.entries.last().filter(|(_, entry)| entry.made > moment) {
            self.bytes -= size(key, entry);
            self.entries.pop();
        }
    }

    fn drop_stale_half(&mut self) {
        let mut uses: Vec<Moment> = self.entries.values().map(|entry| entry.used).collect();
        let median = *uses.select_nth_unstable(self.entries.len() / 2).1;
        self.entries.retain(|_, entry| entry.used > median);
        self.bytes = self.entries.iter().map(|(key, entry)| size(key, entry)).sum();
    }
}

fn size(key: &[u8], entry: &Entry<impl Amount>) -> usize {
    ENTRY_BYTES + key.len() + entry.count.bytes()
}
