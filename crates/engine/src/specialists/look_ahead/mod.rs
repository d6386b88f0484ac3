//! Look-ahead search: a plain tree search that learns nothing, and takes care over each branch.
//!
//! On small random-like formulas learned clauses are worth little, and the size of the tree is all
//! that counts. A [`Cursor`] stands at one node, and says what to do there; the [`Tree`] moves it.
//! There are two cursors. [`Prober`] takes any clauses, and tries many literals at each node.
//! [`Counter`] only counts occurrences, which is faster where clauses are long and variables few.
//!
//! The leaves cover every assignment, and their number grows exponentially with the variables. See Heule and
//! van Maaren, "Look-ahead based SAT solvers", 2009.

mod assignment;
mod counter;
mod cubes;
mod lanes;
mod prober;
mod residue;
mod split;
mod tree;
mod weights;

use counter::Counter;
pub(crate) use cubes::Cubes;
use prober::Prober;
pub use split::split;
pub(crate) use tree::Tree;

use crate::specialists::snapshot::Snapshot;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, LitMap, Value};

/// The most variables times literals, which bounds the memory of the levels. A larger tree would not end.
const SIZE_LIMIT: usize = 1 << 26;

/// What a cursor sees at its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    /// Unit propagation reaches a conflict.
    DeadEnd,
    /// Every clause has a true literal.
    Satisfied,
    /// This literal and its negation split the rest best.
    Split(Lit),
}

/// A partial assignment, made in levels, that can tell how best to extend itself.
pub(crate) trait Cursor {
    /// Opens a level.
    fn descend(&mut self);

    /// Undoes the last level.
    fn ascend(&mut self);

    /// Makes a literal true on the current level, without looking ahead. Returns false if it is false
    /// already, or if propagation meets a conflict.
    fn assume(&mut self, literal: Lit, ticks: &mut Ticks) -> bool;

    /// Makes an unassigned literal true on the current level, and looks ahead. Any literals that it
    /// finds forced are assigned too, and added to `forced`: the negation of each leads to a
    /// conflict by unit propagation, given those before it.
    fn advance(&mut self, literal: Option<Lit>, forced: &mut Vec<Lit>, ticks: &mut Ticks) -> Outlook;

    fn values(&self) -> &LitMap<Value>;
}

/// The better cursor for these clauses, unless there are too many to think of a whole tree.
pub(crate) fn cursor_for(snapshot: &Snapshot) -> Option<Box<dyn Cursor + '_>> {
    if snapshot.variable_count().saturating_mul(snapshot.clauses.entries().len()) > SIZE_LIMIT {
        None
    } else if Counter::suits(snapshot) {
        Some(Box::new(Counter::new(snapshot)))
    } else {
        Some(Box::new(Prober::new(snapshot)))
    }
}

/// The positions of the ones, from the lowest.
#[inline]
fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
