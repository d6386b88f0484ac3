//! The implication graph of clauses of at most two literals, and its strongly connected components.
//!
//! The transposed graph needs no storing: `u → v` is an edge exactly when `¬v → ¬u` is.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use verdict_cnf::{Clauses, Lit, Var};

use super::ClauseTooLong;
use crate::NormalForm;
use crate::digraph::{Sweep, kosaraju};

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
    pub fn literals(&self) -> impl ExactSizeIterator<Item = Lit> + Clone + use<> {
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
    pub fn components(&self, mut observe: impl FnMut(Sweep<'_, Lit>)) -> Components {
        let mut components =
            Components { members: Clauses::default(), positions: vec![0; self.successors.len()] };
        let neighbour = |literal: Lit, is_backward: bool, index: usize| match is_backward {
            false => self.successors[literal.index()].get(index).copied(),
            true => self.successors[(!literal).index()].get(index).map(|&other| !other),
        };
        kosaraju(self.literals(), Lit::index, neighbour, |sweep| {
            observe(sweep);
            if let Sweep::Component(members) = sweep {
                members
                    .iter()
                    .for_each(|member| components.positions[member.index()] = components.members.len());
                components.members.push(members).expect("there are fewer than 2^32 literals");
            }
        });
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
