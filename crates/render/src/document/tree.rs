//! Trees of cases, given in the order of a depth-first search.

use super::Text;
use crate::text;

/// A tree with labelled edges. It keeps its first [`Tree::NODES`] nodes and counts the others.
#[derive(Clone, Debug)]
pub struct Tree {
    pub(crate) caption: Text,
    /// Each node comes right before its descendants.
    pub(crate) nodes: Vec<Node>,
    left_out: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub parent: Option<usize>,
    pub depth: usize,
    pub edge: Text,
    pub label: Text,
    pub outcome: Option<bool>,
}

impl Tree {
    /// The nodes that a tree shows.
    pub const NODES: usize = 63;

    /// A tree with no node yet.
    pub fn new(caption: Text) -> Self {
        Self { caption, nodes: Vec::new(), left_out: 0 }
    }

    /// Adds the root, at depth 0, or a child of the last node at the depth above. `edge` labels the way
    /// from that parent. Either text may be empty.
    pub fn push(&mut self, depth: usize, edge: Text, label: Text) {
        if self.is_full() {
            return self.skip(1);
        }
        let parent = self.nodes.iter().rposition(|node| node.depth < depth);
        let depth = parent.map_or(0, |parent| self.nodes[parent].depth + 1);
        self.nodes.push(Node { parent, depth, edge, label, outcome: None });
    }

    /// Marks the last node as a leaf where the formula is true, or false.
    pub fn mark(&mut self, outcome: bool) {
        if let (0, Some(node)) = (self.left_out, self.nodes.last_mut()) {
            node.outcome = Some(outcome);
        }
    }

    /// Whether further nodes are only counted, so that [`Tree::skip`] does as well as [`Tree::push`].
    pub fn is_full(&self) -> bool {
        self.nodes.len() == Self::NODES
    }

    /// Counts nodes that are left out.
    pub fn skip(&mut self, nodes: u64) {
        self.left_out = self.left_out.saturating_add(nodes);
    }

    pub(crate) fn notice(&self) -> Option<Text> {
        (self.left_out > 0).then(|| {
            text!(
                "This tree is shortened to its first {shown} nodes.",
                "Cet arbre est abrégé à ses {shown} premiers nœuds.",
                shown = self.nodes.len(),
            )
        })
    }
}
