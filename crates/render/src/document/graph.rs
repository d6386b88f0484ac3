//! Directed graphs: the implications of a 2-CNF, and those that lead to a conflict.

use super::Text;

/// A directed graph. Give all of it: a picture shortens it as needed, keeping what is marked.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// What it shows, in a few words.
    pub caption: Text,
    /// The vertices, which edges name by their position here.
    pub vertices: Vec<Vertex>,
    /// The edges.
    pub edges: Vec<Edge>,
}

/// A vertex of a [`Graph`].
#[derive(Clone, Debug, Default)]
pub struct Vertex {
    /// What is written in it.
    pub label: Text,
    /// Its strongly connected component, from 0. Component 0 is shown as C1.
    pub component: Option<usize>,
    /// What makes it stand out.
    pub role: Option<Role>,
}

/// Why a vertex stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A literal that the search chose.
    Decision,
    /// The first unique implication point, even if it is a decision.
    Uip,
    /// The conflict, or either literal of a contradiction.
    Conflict,
}

/// An edge of a [`Graph`].
#[derive(Clone, Debug, Default)]
pub struct Edge {
    /// Where it starts.
    pub from: usize,
    /// Where it ends.
    pub to: usize,
    /// What is written on it, if anything. Keep it short.
    pub label: Text,
    /// The path of a contradiction that it is on.
    pub route: Option<Route>,
}

/// One of the two paths of a contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// From a variable to its negation.
    Out,
    /// From the negation to the variable.
    Back,
    /// Both paths take this edge.
    Both,
}
