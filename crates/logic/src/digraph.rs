//! Directed graphs, and their strongly connected components.
//!
//! Components are found as Kosaraju and Sharir do: a depth-first search notes the order in which vertices finish,
//! and a second one on the transposed graph, from the latest finisher down, meets one component at a time, in
//! topological order. Finishing times order the components through their latest finishers only, and say nothing of
//! two single vertices. Both searches are linear, with no recursion.

/// One step of the search for components.
#[derive(Clone, Copy, Debug)]
pub enum Sweep<'a, Vertex> {
    /// One tree of the first search, in the order in which its vertices finish. Its root is the last.
    Finished(&'a [Vertex]),
    /// One tree of the second search, which is the next component. Its root is the first.
    Component(&'a [Vertex]),
}

/// A graph with named vertices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Digraph {
    /// In natural order.
    pub vertices: Vec<String>,
    /// From one position among the vertices to another. None is there twice.
    pub edges: Vec<[usize; 2]>,
}

impl Digraph {
    /// The components in topological order. The searches take vertices, and the neighbours of each, in order.
    pub fn components(&self, mut observe: impl FnMut(Sweep<'_, usize>)) -> Vec<Vec<usize>> {
        let [successors, predecessors] = [0, 1].map(|end| {
            let mut neighbours = vec![Vec::new(); self.vertices.len()];
            self.edges.iter().for_each(|edge| neighbours[edge[end]].push(edge[1 - end]));
            neighbours.iter_mut().for_each(|list| list.sort_unstable());
            neighbours
        });
        let neighbour = |vertex: usize, is_backward: bool, index: usize| {
            [&successors, &predecessors][usize::from(is_backward)][vertex].get(index).copied()
        };
        let mut components = Vec::new();
        kosaraju(
            0..self.vertices.len(),
            |vertex| vertex,
            neighbour,
            |sweep| {
                observe(sweep);
                if let Sweep::Component(members) = sweep {
                    components.push(members.to_vec());
                    components.last_mut().expect("it was just pushed").sort_unstable();
                }
            },
        );
        components
    }
}

/// Runs both searches. `neighbour` gives a vertex's successors by their index, or with `true` its predecessors.
pub(crate) fn kosaraju<Vertex: Copy>(
    vertices: impl ExactSizeIterator<Item = Vertex>,
    position: impl Fn(Vertex) -> usize,
    neighbour: impl Fn(Vertex, bool, usize) -> Option<Vertex>,
    mut observe: impl FnMut(Sweep<'_, Vertex>),
) {
    let mut seen = vec![[false; 2]; vertices.len()];
    // Appends the unseen vertices that `root` reaches, each when its search ends.
    let mut search = |root: Vertex, is_backward: bool, finished: &mut Vec<Vertex>| {
        let mut discover = |vertex: Vertex| {
            (!std::mem::replace(&mut seen[position(vertex)][usize::from(is_backward)], true))
                .then_some((vertex, 0))
        };
        let mut path = Vec::from_iter(discover(root));
        while let Some((vertex, followed)) = path.pop() {
            match neighbour(vertex, is_backward, followed) {
                Some(next) => path.extend([(vertex, followed + 1)].into_iter().chain(discover(next))),
                None => finished.push(vertex),
            }
        }
    };
    let (mut finished, mut members) = (Vec::new(), Vec::new());
    for root in vertices {
        let start = finished.len();
        search(root, false, &mut finished);
        if finished.len() > start {
            observe(Sweep::Finished(&finished[start..]));
        }
    }
    for &root in finished.iter().rev() {
        search(root, true, &mut members);
        if !members.is_empty() {
            members.reverse();
            observe(Sweep::Component(&members));
            members.clear();
        }
    }
}
