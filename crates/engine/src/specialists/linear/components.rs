//! Decides a 2-CNF by the strongly connected components of its implication graph, in one pass and without
//! recursion (Tarjan, 1972; Aspvall, Plass and Tarjan, 1979).
//!
//! The search completes components in reverse topological order. Of a component and its mirror image, the
//! one completed first is therefore the later in that order, and its literals become true. A component that
//! is its own mirror image holds a literal and its negation, which refutes the formula.

use verdict_cnf::{Lit, Var};

use super::graph::Graph;
use super::literal_set::LiteralSet;
use super::{Halt, poll};
use crate::Limits;

const UNSEEN: u32 = 0;
const COMPLETED: u32 = u32::MAX;

/// A literal on the path from the root of the search.
struct Frame {
    literal: Lit,
    /// How many edges of its row have been followed.
    followed: u32,
    /// The lowest height that it is known to reach.
    lowest: u32,
}

struct Search<'a> {
    graph: &'a Graph,
    model: &'a mut LiteralSet,
    /// For a literal in `open`, its position there counted from one.
    heights: Vec<u32>,
    /// The literals that have been seen and whose component is not complete.
    open: Vec<Lit>,
    path: Vec<Frame>,
}

/// Completes a model in which whatever a true literal implies is true.
pub(super) fn assign(graph: &Graph, model: &mut LiteralSet, limits: &Limits) -> Result<(), Halt> {
    if model.len() == graph.variable_count() {
        return Ok(());
    }
    let heights = vec![UNSEEN; 2 * graph.variable_count()];
    let mut search = Search { graph, model, heights, open: Vec::new(), path: Vec::new() };
    let mut steps = 0;
    for var in (0..graph.variable_count()).map(Var::from_index) {
        if !search.model.mentions(var) {
            search.enter(var.lit(false));
        }
        while let Some(frame) = search.path.pop() {
            poll(limits, steps)?;
            steps += 1;
            search.resume(frame)?;
        }
    }
    Ok(())
}

impl Search<'_> {
    fn enter(&mut self, literal: Lit) {
        self.open.push(literal);
        let height = self.open.len() as u32;
        self.heights[literal.index()] = height;
        self.path.push(Frame { literal, followed: 0, lowest: height });
    }

    /// Follows a literal's edges up to the first that leads somewhere new, or leaves it if there is none.
    fn resume(&mut self, mut frame: Frame) -> Result<(), Halt> {
        for &target in &self.graph.row(frame.literal)[frame.followed as usize..] {
            frame.followed += 1;
            if self.model.contains(target) {
                continue;
            }
            self.graph.prefetch_start(target);
            let height = self.heights[target.index()];
            if height == UNSEEN {
                self.path.push(frame);
                self.enter(target);
                return Ok(());
            }
            frame.lowest = frame.lowest.min(height);
        }
        let bottom = frame.lowest as usize - 1;
        if self.open[bottom] == frame.literal {
            return self.complete(bottom);
        }
        let parent = self.path.last_mut().expect("the root of the search reaches nothing lower");
        parent.lowest = parent.lowest.min(frame.lowest);
        Ok(())
    }

    /// Gives a value to the component that fills `open` from `bottom` up.
    fn complete(&mut self, bottom: usize) -> Result<(), Halt> {
        let is_false = self.model.contains(!self.open[bottom]);
        for literal in self.open.drain(bottom..) {
            self.heights[literal.index()] = COMPLETED;
            if !is_false {
                if self.model.contains(!literal) {
                    return Err(Halt::Contradiction(literal));
                }
                self.model.insert(literal);
            }
        }
        Ok(())
    }
}
