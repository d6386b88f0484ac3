//! The implication graph of clauses of at most two literals, and its strongly connected components.
//!
//! Components are found as Kosaraju and Sharir do: a depth-first search notes the order in which
//! vertices finish, and a second one on the transposed graph, from the latest finisher down, meets
//! one component at a time, in topological order. Finishing times order the components through their
//! latest finishers only, and say nothing of two single vertices. Both searches are linear, with no
//! recursion. The transposed graph needs no storing: `u → v` is an edge exactly when `¬v → ¬u` is.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use verdict_cnf::{Clauses, Lit, Var};

use super::ClauseTooLong;
use crate::NormalForm;

/// If the first literal is true, the second must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The premise.
    pub from: Lit,
    /// The consequence.
    pub to: Lit,
    /// The position of the first clause that says so.
    pub clause: usize,
}

/// A vertex for each literal. The clause `u ∨ v` gives the edges `¬u → v` and `¬v → u`, the unit `u`
/// gives `¬u → u`, and a tautology gives none.
#[derive(Clone, Debug)]
pub struct ImplicationGraph {
    edges: Vec<Edge>,
    successors: Vec<Vec<Lit>>,
    empty_clause: Option<usize>,
}

/// One step of [`ImplicationGraph::components`].
#[derive(Clone, Copy, Debug)]
pub enum Sweep<'a> {
    /// One tree of the first search, in the order in which its vertices finish. Its root is the last.
    Finished(&'a [Lit]),
    /// One tree of the second search, which is the next component. Its root is the first.
    Component(&'a [Lit]),
}

/// The strongly connected components. No edge leads to an earlier one.
#[derive(Clone, Debug)]
pub struct Components {
    members: Clauses,
    positions: Vec<usize>,
}

impl Components {
    /// The literals of each component, in topological order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Lit]> + Clone {
        self.members.iter()
    }

    /// Which component holds a literal, counted from zero.
    pub fn position(&self, literal: Lit) -> usize {
        self.positions[literal.index()]
    }

    /// The first variable whose two literals imply each other.
    pub fn contradiction(&self) -> Option<Var> {
        let mut variables = (0..self.positions.len() / 2).map(Var::from_index);
        variables.find(|var| self.position(var.lit(true)) == self.position(var.lit(false)))
    }
}

impl ImplicationGraph {
    /// The graph of these clauses, with no edge twice.
    pub fn new(form: &NormalForm) -> Result<Self, ClauseTooLong> {
        let mut graph = Self {
            edges: Vec::new(),
            successors: vec![Vec::new(); 2 * form.names.len()],
            empty_clause: None,
        };
        let mut known = FxHashSet::default();
        for (position, clause) in form.clauses.iter().enumerate() {
            let mut distinct = FxHashSet::default();
            let literals: Vec<Lit> =
                clause.iter().copied().filter(|&literal| distinct.insert(literal)).collect();
            let [first, second] = match *literals {
                _ if literals.iter().any(|&literal| distinct.contains(&!literal)) => continue,
                [] => {
                    graph.empty_clause = graph.empty_clause.or(Some(position));
                    continue;
                }
                [unit] => [unit, unit],
                [first, second] => [first, second],
                _ => return Err(ClauseTooLong { position, length: literals.len(), limit: 2 }),
            };
            for (from, to) in [(!first, second), (!second, first)] {
                if known.insert((from, to)) {
                    graph.edges.push(Edge { from, to, clause: position });
                    graph.successors[from.index()].push(to);
                }
            }
        }
        Ok(graph)
    }

    /// The vertices: each variable, then its negation.
    pub fn literals(&self) -> impl Iterator<Item = Lit> + Clone + use<> {
        (0..self.successors.len()).map(|index| Var::from_index(index / 2).lit(index % 2 == 0))
    }

    /// The edges, in the order of their clauses.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The position of the first empty clause, which no edge can stand for.
    pub fn empty_clause(&self) -> Option<usize> {
        self.empty_clause
    }

    /// The strongly connected components, by the method of Kosaraju and Sharir.
    pub fn components(&self, mut observe: impl FnMut(Sweep<'_>)) -> Components {
        let mut seen = vec![false; self.successors.len()];
        let mut finished = Vec::with_capacity(seen.len());
        for root in self.literals() {
            let start = finished.len();
            search(
                root,
                &mut seen,
                |literal, index| self.successors[literal.index()].get(index).copied(),
                &mut finished,
            );
            if finished.len() > start {
                observe(Sweep::Finished(&finished[start..]));
            }
        }
        seen.fill(false);
        let mut components = Components { members: Clauses::default(), positions: vec![0; seen.len()] };
        let predecessor =
            |literal: Lit, index| self.successors[(!literal).index()].get(index).map(|&other: &Lit| !other);
        let mut members = Vec::new();
        for &root in finished.iter().rev() {
            search(root, &mut seen, predecessor, &mut members);
            if !members.is_empty() {
                members.reverse();
                observe(Sweep::Component(&members));
                members
                    .iter()
                    .for_each(|member| components.positions[member.index()] = components.members.len());
                components.members.push(&members).expect("there are fewer than 2^32 literals");
                members.clear();
            }
        }
        components
    }

    /// A shortest chain of implications between two literals, both included.
    pub fn path(&self, from: Lit, to: Lit) -> Option<Vec<Lit>> {
        let mut parents = vec![None; self.successors.len()];
        let mut queue = VecDeque::from([from]);
        while let Some(literal) = queue.pop_front() {
            if literal == to {
                let mut path: Vec<Lit> =
                    std::iter::successors(Some(to), |step| parents[step.index()]).collect();
                path.reverse();
                return Some(path);
            }
            for &next in &self.successors[literal.index()] {
                if next != from && parents[next.index()].is_none() {
                    parents[next.index()] = Some(literal);
                    queue.push_back(next);
                }
            }
        }
        None
    }
}

/// Appends the unseen vertices that `root` reaches to `finished`, each when its search ends.
fn search(
    root: Lit,
    seen: &mut [bool],
    neighbour: impl Fn(Lit, usize) -> Option<Lit>,
    finished: &mut Vec<Lit>,
) {
    let mut discover =
        |literal: Lit| (!std::mem::replace(&mut seen[literal.index()], true)).then_some((literal, 0));
    let mut path = Vec::from_iter(discover(root));
    while let Some((literal, followed)) = path.pop() {
        match neighbour(literal, followed) {
            Some(next) => path.extend([(literal, followed + 1)].into_iter().chain(discover(next))),
            None => finished.push(literal),
        }
    }
}
