//! The components of a directed graph, and the two searches of Kosaraju's algorithm.

use verdict_logic::digraph::{Digraph, Sweep};

use crate::{Block, Budget, Edge, Graph, Text, Vertex, math, text};

/// The picture of a graph with its components. The `working` comes before it.
pub fn components(graph: &Digraph, working: bool) -> Vec<Block> {
    let label = |vertex: usize| Text::verbatim(&graph.vertices[vertex]);
    let mut searches = Searches::default();
    let components = graph.components(|sweep| searches.observe(sweep, label));
    let mut vertices: Vec<Vertex> =
        (0..graph.vertices.len()).map(|it| Vertex { label: label(it), ..Vertex::default() }).collect();
    for (position, members) in components.iter().enumerate() {
        members.iter().for_each(|&member| vertices[member].component = Some(position));
    }
    let edges = graph.edges.iter().map(|&[from, to]| Edge { from, to, ..Edge::default() }).collect();
    let what = text!(
        "Vertices that can reach each other form a component.",
        "Des sommets accessibles les uns depuis les autres forment une composante."
    );
    let mut blocks = if working { searches.explain(what, label) } else { Vec::new() };
    blocks.push(Block::Graph(Graph { caption: text!("The graph", "Le graphe"), vertices, edges }));
    blocks
}

/// What the two searches have done.
pub(super) struct Searches<Vertex> {
    finished: Vec<Vertex>,
    found: Vec<Text>,
    budget: Budget,
}

impl<Vertex> Default for Searches<Vertex> {
    fn default() -> Self {
        Self { finished: Vec::new(), found: Vec::new(), budget: Budget::default() }
    }
}

impl<Vertex: Copy> Searches<Vertex> {
    pub fn observe(&mut self, sweep: Sweep<'_, Vertex>, label: impl Fn(Vertex) -> Text) {
        match sweep {
            Sweep::Finished(tree) => self.finished.extend_from_slice(tree),
            Sweep::Component(members) if self.budget.spend() => self.found.push(text!(
                "From {root} we reach the component C{index} = {members}.",
                "Depuis {root}, on atteint la composante C{index} = {members}.",
                root = label(members[0]),
                index = self.found.len() + 1,
                members = math::set(members.iter().copied().map(&label)),
            )),
            Sweep::Component(_) => {}
        }
    }

    /// `what` says what a component is.
    pub fn explain(self, what: Text, label: impl Fn(Vertex) -> Text) -> Vec<Block> {
        let mut blocks = vec![
            Block::Heading(text!("Strongly connected components", "Composantes fortement connexes")),
            Block::Paragraph(what.then(text!(
                "Kosaraju's algorithm finds these with two depth-first searches. The first, on the graph, finishes with the vertices in this order: {order}.",
                "L'algorithme de Kosaraju les trouve par deux parcours en profondeur. Le premier, sur le graphe, termine l'exploration des sommets dans cet ordre : {order}.",
                order = Text::list(self.finished.into_iter().map(label)),
            ))),
            Block::Paragraph(text!(
                "The second runs on the transposed graph, whose edges are reversed, and always starts from the unvisited vertex that finished last. It meets the components in topological order: no edge leads back to an earlier one.",
                "Le second se fait sur le graphe transposé, dont les arcs sont inversés, en repartant toujours du sommet non visité qui a été terminé en dernier. Il rencontre les composantes dans un ordre topologique : aucun arc ne revient vers une composante antérieure.",
            )),
            Block::Steps(self.found.into_iter().collect()),
        ];
        blocks.extend(self.budget.notice());
        blocks
    }
}
