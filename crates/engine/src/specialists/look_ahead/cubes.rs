//! The parts of one tree that several threads search.
//!
//! A *cube* is a list of literals, and stands for the subtree in which they are true. There is one cube
//! at first, the empty one. Whenever too few are waiting, a thread gives away the second branch of its
//! topmost split, which is the largest part that it has left. So nothing is split in advance, and
//! threads only run dry at the very end.
//!
//! The proof gets the negation of each cube from the thread that refutes it. Whoever refutes the last one
//! adds the negations of those that were split, children first.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::specialists::Derivation;
use crate::support::literal::Lit;

pub(super) struct Cube {
    /// The clause that says that the cube has no model.
    pub negation: Vec<Lit>,
    /// Its share of the tree, if each split is even.
    pub share: f64,
}

pub(crate) struct Cubes {
    state: Mutex<State>,
    /// How many more cubes should be waiting. It is read at every node, and so is outside the lock.
    lacking: AtomicUsize,
    stock: usize,
}

struct State {
    waiting: Vec<Cube>,
    /// The negations of the cubes that were split, parents first.
    split: Vec<Vec<Lit>>,
    /// Those that are waiting or being searched.
    open_count: usize,
}

impl Cubes {
    /// The whole tree, for a lead and this many workers.
    pub fn new(worker_count: usize) -> Self {
        let waiting = vec![Cube { negation: Vec::new(), share: 1.0 }];
        let state = Mutex::new(State { waiting, split: Vec::new(), open_count: 1 });
        Self { state, lacking: AtomicUsize::new(0), stock: worker_count }
    }

    #[inline]
    pub(super) fn is_lacking(&self) -> bool {
        self.lacking.load(Ordering::Relaxed) > 0
    }

    /// The largest cube that is waiting.
    pub(super) fn take(&self) -> Option<Cube> {
        let mut state = self.lock();
        let shares = state.waiting.iter().map(|cube| cube.share).enumerate();
        let (largest, _) = shares.max_by(|(_, left), (_, right)| left.total_cmp(right))?;
        let cube = state.waiting.swap_remove(largest);
        self.count_lack(&state);
        Some(cube)
    }

    /// Takes one part of the cube that `parent` negates. The caller goes on with the other.
    pub(super) fn give(&self, parent: Vec<Lit>, part: Cube) {
        let mut state = self.lock();
        state.split.push(parent);
        state.waiting.push(part);
        state.open_count += 1;
        self.count_lack(&state);
    }

    /// Notes that a cube has been refuted, and returns whether it was the last.
    pub(super) fn close(&self, negation: &[Lit], derivation: &mut Derivation<'_>) -> bool {
        derivation.add(negation);
        derivation.publish();
        let mut state = self.lock();
        state.open_count -= 1;
        if state.open_count == 0 {
            state.split.iter().rev().for_each(|parent| derivation.add(parent));
        }
        state.open_count == 0
    }

    fn count_lack(&self, state: &State) {
        self.lacking.store(self.stock.saturating_sub(state.waiting.len()), Ordering::Relaxed);
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
