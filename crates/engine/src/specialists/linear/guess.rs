//! Assigns variables by guessing a value and following its implications breadth first.
//!
//! In a 2-CNF, a guess that meets no conflict satisfies every clause that it touches, so it is kept for
//! good. After a conflict the opposite value is forced, and a second conflict refutes the formula (Even, Itai
//! and Shamir, 1976). The queue tells which rows are needed next, so their cache misses overlap.
//!
//! Wrong guesses alone could take quadratic time. They have an allowance, and when that is spent the other
//! variables are left to the search for components.

use verdict_cnf::{Lit, Var};

use super::graph::Graph;
use super::literal_set::LiteralSet;
use super::{Halt, LOOKAHEAD, check_stop, poll};
use crate::Limits;

/// Guessing ends once wrong guesses have followed one edge in this many.
const WASTE_DIVISOR: usize = 8;

/// The most literals whose rows are loaded together.
const BATCH: usize = 128;

struct Search<'a> {
    graph: &'a Graph,
    model: &'a mut LiteralSet,
    limits: &'a Limits,
    /// The literals that the current guess has made true.
    queue: Vec<Lit>,
    /// The rows of the current batch, end to end.
    targets: Vec<Lit>,
    /// The edges in all rows read so far.
    edges_followed: usize,
}

/// Extends the model, such that whatever a true literal implies is true.
pub(super) fn assign(graph: &Graph, model: &mut LiteralSet, limits: &Limits) -> Result<(), Halt> {
    let mut search =
        Search { graph, model, limits, queue: Vec::new(), targets: Vec::new(), edges_followed: 0 };
    let mut wasted = 0;
    for index in 0..graph.variable_count() {
        poll(limits, index)?;
        if index + LOOKAHEAD < graph.variable_count() {
            search.prefetch_guess(Var::from_index(index + LOOKAHEAD));
        }
        let var = Var::from_index(index);
        let before = search.edges_followed;
        if search.model.mentions(var) || search.try_literal(var.lit(false))? {
            continue;
        }
        wasted += search.edges_followed - before;
        if !search.try_literal(var.lit(true))? {
            return Err(Halt::Contradiction(var.lit(true)));
        }
        if wasted > graph.edge_count() / WASTE_DIVISOR {
            break;
        }
    }
    Ok(())
}

impl Search<'_> {
    /// Most guesses end after a step or two, with no queue to look down, so their first step is asked for early.
    fn prefetch_guess(&self, var: Var) {
        if !self.model.mentions(var) {
            for &target in self.graph.row(var.lit(false)) {
                self.model.prefetch(target);
                self.graph.prefetch_start(target);
            }
        }
    }

    /// Makes a literal true with all that it implies, or returns false and leaves the model as it was.
    fn try_literal(&mut self, guess: Lit) -> Result<bool, Halt> {
        self.queue.clear();
        self.queue.push(guess);
        self.model.insert(guess);
        let mut head = 0;
        while head < self.queue.len() {
            check_stop(self.limits)?;
            head = self.load_batch(head);
            for &target in &self.targets {
                if self.model.contains(!target) {
                    self.queue.iter().for_each(|&literal| self.model.remove(literal));
                    return Ok(false);
                }
                if !self.model.contains(target) {
                    self.model.insert(target);
                    self.queue.push(target);
                }
            }
        }
        Ok(true)
    }

    /// Fills `targets` from the queue at `head`, and returns where the batch ends. Each loop asks for the
    /// memory that the next one reads.
    fn load_batch(&mut self, head: usize) -> usize {
        let end = self.queue.len().min(head + BATCH);
        let batch = &self.queue[head..end];
        batch.iter().for_each(|&literal| self.graph.prefetch_start(literal));
        batch.iter().for_each(|&literal| self.graph.prefetch_row(literal));
        self.targets.clear();
        for &literal in batch {
            for &target in self.graph.row(literal) {
                self.model.prefetch(target);
                self.targets.push(target);
            }
        }
        self.edges_followed += self.targets.len();
        end
    }
}
