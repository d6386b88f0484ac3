//! The part of a graph that a picture shows. What is marked is kept first, then what is nearest to it.

use std::collections::{BTreeMap, VecDeque};

use crate::{Edge, Graph, Route, Text, Vertex, text};

/// A graph within the limits and with no edge twice, and a notice if that leaves something out.
pub(super) fn of(whole: &Graph) -> (Graph, Option<Text>) {
    let kept = kept_vertices(whole);
    let position = |vertex| kept.binary_search(&vertex).ok();
    let mut edges = BTreeMap::new();
    for edge in &whole.edges {
        if let (Some(from), Some(to)) = (position(edge.from), position(edge.to)) {
            let fresh = || Edge { from, to, label: edge.label.abridged(), route: None };
            let route = &mut edges.entry((from, to)).or_insert_with(fresh).route;
            *route = match (*route, edge.route) {
                (Some(first), Some(second)) if first != second => Some(Route::Both),
                (first, second) => first.or(second),
            };
        }
    }
    let mut edges: Vec<Edge> = edges.into_values().collect();
    let is_shortened = kept.len() < whole.vertices.len() || edges.len() > Graph::EDGES;
    edges.sort_by_key(|edge| edge.route.is_none());
    edges.truncate(Graph::EDGES);
    let notice = is_shortened.then(|| {
        text!(
            "This picture is shortened to {vertices} of {all_vertices} vertices and {edges} of {all_edges} \
             edges. `--format dot` gives the whole graph.",
            "Cette figure est abrégée à {vertices} sommets sur {all_vertices} et {edges} {edges|arc|arcs} sur \
             {all_edges}. `--format dot` donne le graphe entier.",
            vertices = kept.len(),
            all_vertices = whole.vertices.len(),
            edges = edges.len(),
            all_edges = whole.edges.len(),
        )
    });
    let vertices = kept.iter().map(|&vertex| &whole.vertices[vertex]);
    let vertices = vertices.map(|vertex| Vertex { label: vertex.label.abridged(), ..*vertex }).collect();
    (Graph { caption: whole.caption.clone(), vertices, edges }, notice)
}

/// The vertices to show, in order.
fn kept_vertices(graph: &Graph) -> Vec<usize> {
    let count = graph.vertices.len();
    let mut neighbours = vec![Vec::new(); count];
    for edge in &graph.edges {
        neighbours[edge.from].push((edge.to, edge.route.is_some()));
        neighbours[edge.to].push((edge.from, edge.route.is_some()));
    }
    let has_role = |decisions: bool| {
        let is_decision =
            |vertex: usize| graph.vertices[vertex].role.map(|role| role == crate::Role::Decision);
        (0..count).filter(move |&vertex| is_decision(vertex) == Some(decisions))
    };
    // Three queues, most urgent first: along the marked paths, near what is kept, and anywhere.
    let mut queues: [VecDeque<usize>; 3] =
        [has_role(false).collect(), VecDeque::new(), has_role(true).chain(0..count).collect()];
    let (mut kept, mut is_kept) = (Vec::new(), vec![false; count]);
    while kept.len() < Graph::VERTICES
        && let Some(vertex) = queues.iter_mut().find_map(VecDeque::pop_front)
    {
        if !std::mem::replace(&mut is_kept[vertex], true) {
            kept.push(vertex);
            for &(neighbour, is_marked) in &neighbours[vertex] {
                queues[usize::from(!is_marked)].push_back(neighbour);
            }
        }
    }
    kept.sort_unstable();
    kept
}
