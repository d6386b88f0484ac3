//! Noticing that memory is about to run out, while there is still time to say so.
//!
//! A failed allocation ends a Rust process, and the engine allocates in many places. So a solver inside another
//! program asks beforehand. Each time that it has grown by an eighth, it reserves the room that its next steps may
//! need, touches none of it, and gives it back. If the system refuses, or the caller's limit is passed, the solver
//! takes no clause and stops its search, and is otherwise as it was.

use super::Database;

/// What the tables of the database, of search and of a pass hold for each variable.
const BYTES_PER_VARIABLE: usize = 200;
/// What the numbering holds for each, present or not.
const BYTES_PER_NUMBER: usize = 24;
/// Below this size the system is not asked, since that would cost a small solver more than its search.
const LEAST_ASKED: usize = 1 << 20;
/// The room, in multiples of the present size: a table doubles, and a pass lays out a copy beside it.
const HEADROOM: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauge {
    /// What the database's owner holds beside it.
    pub other_bytes: usize,
    limit: usize,
    /// The size up to which there is known to be room.
    cleared: usize,
}

/// It never objects. The program has an allocator that watches over all its memory.
impl Default for Gauge {
    fn default() -> Self {
        Self { other_bytes: 0, limit: usize::MAX, cleared: usize::MAX }
    }
}

impl Gauge {
    pub fn watch(&mut self, limit: usize) {
        (self.limit, self.cleared) = (limit, LEAST_ASKED.min(limit));
    }

    #[cold]
    fn clear(&mut self, size: usize) -> bool {
        let has_room = size <= self.limit && {
            // Systems that overcommit refuse only a single block that is too large, so these are kept apart.
            let mut blocks = [const { Vec::<u8>::new() }; HEADROOM];
            std::hint::black_box(&mut blocks).iter_mut().all(|block| block.try_reserve_exact(size).is_ok())
        };
        if has_room {
            self.cleared = size.saturating_add(size / 8).min(self.limit);
        }
        has_room
    }
}

impl Database {
    /// An estimate of the solver's memory.
    #[inline]
    pub fn bytes(&self) -> usize {
        let variables = BYTES_PER_VARIABLE * self.variable_count();
        let numbers = BYTES_PER_NUMBER * self.numbering.fates().len();
        let clauses = self.arena.bytes() + size_of_val(&self.watches.pool[..]) + self.witnesses.bytes();
        variables + numbers + clauses + self.gauge.other_bytes
    }

    /// Whether the solver may grow by so many bytes.
    #[inline]
    pub fn has_room_for(&mut self, more: usize) -> bool {
        self.gauge.cleared == usize::MAX || {
            let size = self.bytes().saturating_add(more);
            size <= self.gauge.cleared || self.gauge.clear(size)
        }
    }
}
