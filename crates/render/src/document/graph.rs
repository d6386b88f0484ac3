//! Directed graphs: the implications of a 2-CNF, and those that lead to a conflict.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Text;
use crate::text;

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

impl Graph {
    /// The vertices that a picture shows.
    pub const VERTICES: usize = 40;
    /// The edges that a picture shows.
    pub const EDGES: usize = 100;

    /// What a component is called.
    pub fn component_name(component: usize) -> Text {
        text!("C{n}", "C{n}", n = component + 1)
    }

    /// The vertices of each component.
    pub(crate) fn components(&self) -> BTreeMap<usize, Vec<usize>> {
        let mut components = BTreeMap::<_, Vec<_>>::new();
        for (index, vertex) in self.vertices.iter().enumerate() {
            if let Some(component) = vertex.component {
                components.entry(component).or_default().push(index);
            }
        }
        components
    }

    /// Whether it shows the paths of a contradiction.
    pub(crate) fn has_routes(&self) -> bool {
        self.edges.iter().any(|edge| edge.route.is_some())
    }

    /// The edges of one path of the contradiction, in the order in which it takes them.
    pub(crate) fn path(&self, route: Route) -> Vec<&Edge> {
        let edges =
            || self.edges.iter().filter(|edge| edge.route.is_some_and(|on| on == route || on == Route::Both));
        let mut leaving: HashMap<usize, &Edge> = edges().map(|edge| (edge.from, edge)).collect();
        let reached: HashSet<usize> = edges().map(|edge| edge.to).collect();
        let mut path = Vec::new();
        // A picture's excerpt may hold the path in several pieces.
        for mut vertex in edges().map(|edge| edge.from).filter(|from| !reached.contains(from)) {
            while let Some(edge) = leaving.remove(&vertex) {
                path.push(edge);
                vertex = edge.to;
            }
        }
        path
    }

    /// What a path is called: by its ends, if they are marked.
    pub(crate) fn route_name(&self, route: Route) -> Text {
        let ends = [Route::Out, Route::Back].map(|path| {
            let mut starts = self.path(path).into_iter().map(|edge| &self.vertices[edge.from]);
            starts.find(|vertex| vertex.role == Some(Role::Conflict)).map(|vertex| &vertex.label)
        });
        match (route, ends) {
            (Route::Both, _) => text!("both paths", "les deux chemins"),
            (Route::Out, [Some(from), Some(to)]) | (Route::Back, [Some(to), Some(from)]) => {
                text!("path from {from} to {to}", "chemin de {from} à {to}", from, to)
            }
            (Route::Out, _) => text!("path there", "chemin aller"),
            (Route::Back, _) => text!("path back", "chemin retour"),
        }
    }

    pub(crate) fn role_name(role: Role, has_routes: bool) -> Text {
        match role {
            Role::Decision => text!("decision", "décision"),
            Role::Uip => text!("first UIP", "premier UIP"),
            Role::Conflict if has_routes => text!("contradiction", "contradiction"),
            Role::Conflict => text!("conflict", "conflit"),
        }
    }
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

impl Route {
    pub(crate) const ALL: [Self; 3] = [Self::Out, Self::Back, Self::Both];
}
