//! A store of formulas in which each is held once.
//!
//! Operands come before the formulas that use them, so a loop over identifiers visits a formula
//! bottom up. Adding never simplifies: a formula stays as it was written.
//!
//! Most formulas are the first to be built on their latest operand. They are found again through that
//! operand, which is near at hand in memory, and only the others go through a hash table.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use verdict_cnf::Lit;

use super::{Bound, Connective, Id, Linear, List, Node, Weights};

/// Hash-consed formulas.
#[derive(Clone, Debug, Default)]
pub struct Arena {
    nodes: Vec<Node>,
    /// For each formula, the first one of which it is the latest operand.
    first_parents: Vec<Option<Id>>,
    /// The first few variables. It grows one at a time, so that a high variable costs no more than a low one.
    variables: Vec<Option<Id>>,
    others: FxHashMap<Node, Id>,
    lists: IndexSet<Box<[Id]>, FxBuildHasher>,
    /// Each has a threshold, and then the weights.
    weights: IndexSet<Box<[i64]>, FxBuildHasher>,
}

impl Arena {
    /// An empty arena that finds this many variables without hashing, in whatever order they come.
    pub(crate) fn over(variable_count: usize) -> Self {
        Self { variables: vec![None; variable_count], ..Self::default() }
    }

    /// The formula with this outermost node.
    ///
    /// # Panics
    /// If the arena already holds 2³² formulas, which would take over 100 GB.
    #[inline]
    pub fn add(&mut self, node: Node) -> Id {
        let new = Id(self.nodes.len().try_into().expect("an arena holds fewer than 2^32 formulas"));
        let near = match node {
            Node::Variable(var) => {
                if var.index() == self.variables.len() {
                    self.variables.push(self.others.get(&node).copied());
                }
                self.variables.get_mut(var.index())
            }
            Node::Not(operand) => Some(&mut self.first_parents[operand.index()]),
            Node::Binary(_, left, right) => Some(&mut self.first_parents[left.max(right).index()]),
            Node::Constant(_) | Node::Count(..) | Node::Sum(..) => None,
        };
        let id = match near.map(|slot| *slot.get_or_insert(new)) {
            Some(id) if id == new || self.nodes[id.index()] == node => id,
            _ => *self.others.entry(node).or_insert(new),
        };
        if id == new {
            self.nodes.push(node);
            self.first_parents.push(None);
        }
        id
    }

    /// True or false.
    pub fn constant(&mut self, value: bool) -> Id {
        self.add(Node::Constant(value))
    }

    /// A variable, or its negation.
    pub fn literal(&mut self, literal: Lit) -> Id {
        let variable = self.add(Node::Variable(literal.var()));
        if literal.is_positive() { variable } else { self.not(variable) }
    }

    /// A negation.
    pub fn not(&mut self, operand: Id) -> Id {
        self.add(Node::Not(operand))
    }

    /// Two formulas under a connective.
    pub fn binary(&mut self, connective: Connective, left: Id, right: Id) -> Id {
        self.add(Node::Binary(connective, left, right))
    }

    /// The operands joined from left to right, as in `a & b & c`. If there are none, the result is
    /// true for "and" and false otherwise, which suits "or" and "xor".
    pub fn chain(&mut self, connective: Connective, operands: &[Id]) -> Id {
        let chain = operands.iter().copied().reduce(|left, right| self.binary(connective, left, right));
        chain.unwrap_or_else(|| self.constant(connective == Connective::And))
    }

    /// The operands that [`Arena::chain`] made a formula of, given how many they were.
    pub fn unchain(&self, mut rest: Id, count: usize) -> Vec<Id> {
        let mut operands = vec![rest; count];
        for position in (1..count).rev() {
            let Node::Binary(_, left, right) = self.node(rest) else {
                panic!("a chain has {count} operands")
            };
            (rest, operands[0], operands[position]) = (left, left, right);
        }
        operands
    }

    /// A cardinality constraint.
    pub fn count(&mut self, bound: Bound, threshold: u32, operands: &[Id]) -> Id {
        let list = self.intern(operands.into());
        self.add(Node::Count(bound, threshold, list))
    }

    /// A weighted sum, whose numbers must be within [`Linear::LIMIT`].
    pub fn sum(&mut self, bound: Bound, threshold: i64, terms: &[(i64, Id)]) -> Id {
        let list = self.intern(terms.iter().map(|term| term.1).collect());
        let weights =
            self.intern_weights([threshold].into_iter().chain(terms.iter().map(|term| term.0)).collect());
        self.add(Node::Sum(bound, list, weights))
    }

    /// The parts of a formula that is a weighted sum.
    pub fn linear(&self, id: Id) -> Linear<'_> {
        let Node::Sum(bound, list, Weights(index)) = self.node(id) else { panic!("the formula is a sum") };
        let numbers = &self.weights[index as usize];
        Linear { bound, threshold: numbers[0], weights: &numbers[1..], operands: self.list(list) }
    }

    /// The outermost node of a formula.
    #[inline]
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    /// The operands of a count.
    #[inline]
    pub fn list(&self, list: List) -> &[Id] {
        &self.lists[list.0 as usize]
    }

    /// The operands of a formula, from left to right.
    #[inline]
    pub fn operands(&self, id: Id) -> impl DoubleEndedIterator<Item = Id> + Clone + '_ {
        let (direct, listed): (_, &[Id]) = match self.node(id) {
            Node::Constant(_) | Node::Variable(_) => ([None, None], &[]),
            Node::Not(operand) => ([Some(operand), None], &[]),
            Node::Binary(_, left, right) => ([Some(left), Some(right)], &[]),
            Node::Count(_, _, list) | Node::Sum(_, list, _) => ([None, None], self.list(list)),
        };
        direct.into_iter().flatten().chain(listed.iter().copied())
    }

    /// The literal that a formula is, if it is a variable or a negated one.
    pub fn as_literal(&self, id: Id) -> Option<Lit> {
        let (atom, value) =
            if let Node::Not(operand) = self.node(id) { (operand, false) } else { (id, true) };
        if let Node::Variable(var) = self.node(atom) { Some(var.lit(value)) } else { None }
    }

    /// Every formula, operands first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator + Clone + use<> {
        (0..self.nodes.len() as u32).map(Id)
    }

    /// The distinct subformulas of `root`, from left to right with operands first, and so `root` last.
    /// The cost follows their number, and not the arena's size.
    pub fn subformulas(&self, root: Id) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        self.walk(root, |id| seen.insert(id))
    }

    /// The members of a chain of "and" or of "or", however it is bracketed, from left to right. A part
    /// of the chain that is shared is listed once.
    pub fn members(&self, connective: Connective, root: Id) -> Vec<Id> {
        let (mut members, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
        while let Some(id) = pending.pop() {
            match self.node(id) {
                Node::Binary(outermost, left, right) if outermost == connective => {
                    pending.extend(seen.insert(id).then_some([right, left]).into_iter().flatten());
                }
                _ => members.push(id),
            }
        }
        members
    }

    /// Rebuilds a formula bottom up. For each distinct subformula, `build` gets its node with the
    /// operands already rebuilt, and gives what takes its place. [`Arena::add`] would change nothing.
    pub fn rebuild(&mut self, root: Id, mut build: impl FnMut(&mut Self, Node) -> Id) -> Id {
        let mut images = FxHashMap::default();
        for id in self.subformulas(root) {
            let node = self.map_operands(self.node(id), |operand| images[&operand]);
            images.insert(id, build(self, node));
        }
        images[&root]
    }

    /// Copies a formula from another arena. `build` is as for [`Arena::rebuild`], but the cost also
    /// follows the size of the source.
    pub fn import(&mut self, source: &Self, root: Id, mut build: impl FnMut(&mut Self, Node) -> Id) -> Id {
        let mut seen = vec![false; root.index() + 1];
        let mut images = vec![root; root.index() + 1];
        for id in source.walk(root, |id| !std::mem::replace(&mut seen[id.index()], true)) {
            let mut node = source.node(id);
            let operands = source.counted_images(node, |operand| images[operand.index()]);
            if let Node::Sum(_, _, weights) = &mut node {
                *weights = self.intern_weights(source.weights[weights.0 as usize].clone());
            }
            let node = self.with_operands(node, operands, |operand| images[operand.index()]);
            images[id.index()] = build(self, node);
        }
        images[root.index()]
    }

    /// The same node with each operand replaced by its image.
    pub(crate) fn map_operands(&mut self, node: Node, image: impl Fn(Id) -> Id) -> Node {
        let operands = self.counted_images(node, &image);
        self.with_operands(node, operands, image)
    }

    /// Whether both arenas hold the same formulas under the same identifiers.
    pub(super) fn is_identical_to(&self, other: &Self) -> bool {
        self.nodes == other.nodes
            && self.lists.as_slice() == other.lists.as_slice()
            && self.weights.as_slice() == other.weights.as_slice()
    }

    fn walk(&self, root: Id, mut is_new: impl FnMut(Id) -> bool) -> Vec<Id> {
        let (mut order, mut pending) = (Vec::new(), vec![(root, false)]);
        while let Some((id, is_expanded)) = pending.pop() {
            if is_expanded {
                order.push(id);
            } else if is_new(id) {
                pending.push((id, true));
                pending.extend(self.operands(id).rev().map(|operand| (operand, false)));
            }
        }
        order
    }

    fn counted_images(&self, node: Node, image: impl Fn(Id) -> Id) -> Box<[Id]> {
        if let Node::Count(_, _, list) | Node::Sum(_, list, _) = node {
            self.list(list).iter().copied().map(image).collect()
        } else {
            Box::default()
        }
    }

    fn with_operands(&mut self, node: Node, counted: Box<[Id]>, image: impl Fn(Id) -> Id) -> Node {
        match node {
            Node::Constant(_) | Node::Variable(_) => node,
            Node::Not(operand) => Node::Not(image(operand)),
            Node::Binary(connective, left, right) => Node::Binary(connective, image(left), image(right)),
            Node::Count(bound, threshold, _) => Node::Count(bound, threshold, self.intern(counted)),
            Node::Sum(bound, _, weights) => Node::Sum(bound, self.intern(counted), weights),
        }
    }

    fn intern_weights(&mut self, numbers: Box<[i64]>) -> Weights {
        Weights(self.weights.insert_full(numbers).0 as u32)
    }

    fn intern(&mut self, operands: Box<[Id]>) -> List {
        List(self.lists.insert_full(operands).0 as u32)
    }
}
