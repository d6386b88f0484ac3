//! Formulas, as a hash-consed graph in a flat arena.
//!
//! Work in progress lives in an [`Arena`] beside some [`Names`]. A finished [`Formula`] is canonical:
//! its arena holds its subformulas and nothing else, in the order of [`Arena::subformulas`], and its
//! variables are numbered in natural order. So a pass is one loop, and comparing is comparing arrays.

mod arena;
mod linear;
mod name_table;
mod names;
mod node;
mod normal_form;
mod stored;

pub use arena::Arena;
pub use linear::Linear;
pub use names::{Names, natural_order};
pub use node::{Bound, Connective, Id, List, Node, Weights};
pub use normal_form::{NormalForm, Shape};

/// A formula with its variables. These may include some that it no longer mentions.
#[derive(Clone, Debug)]
pub struct Formula {
    arena: Arena,
    root: Id,
    names: Names,
}

impl Formula {
    /// The formula at `root`, over all the named variables, which are renumbered in natural order.
    pub fn new(source: &Arena, root: Id, names: &Names) -> Self {
        let (mut arena, mut sorted) = (Arena::over(names.len()), names.sorted());
        let root = import_by_name(&mut arena, &mut sorted, source, root, names);
        Self { arena, root, names: sorted }
    }

    /// The formula at `root`, over the named variables that it mentions.
    pub fn over_mentioned(source: &Arena, root: Id, names: &Names) -> Self {
        let (mut is_reached, mut is_mentioned) = (vec![false; root.index() + 1], vec![false; names.len()]);
        is_reached[root.index()] = true;
        for id in source.ids().take(root.index() + 1).rev() {
            match source.node(id) {
                _ if !is_reached[id.index()] => {}
                Node::Variable(var) => is_mentioned[var.index()] = true,
                _ => source.operands(id).for_each(|operand| is_reached[operand.index()] = true),
            }
        }
        let (sorted, images) = names.sorted_with_images(|var| is_mentioned[var.index()]);
        let mut arena = Arena::over(sorted.len());
        let root = arena.import(source, root, |arena, node| match node {
            Node::Variable(var) => arena.add(Node::Variable(images[var.index()])),
            _ => arena.add(node),
        });
        Self { arena, root, names: sorted }
    }

    /// A formula from parts that are canonical already, which saves copying them.
    pub(crate) fn from_canonical(arena: Arena, root: Id, names: Names) -> Self {
        Self { arena, root, names }
    }

    /// Joins formulas as [`Arena::chain`] does. Variables with the same name are the same.
    pub fn chain<'a>(connective: Connective, formulas: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut arena, mut names) = (Arena::default(), Names::default());
        let operands: Vec<Id> =
            formulas.into_iter().map(|formula| formula.copy_into(&mut arena, &mut names)).collect();
        let root = arena.chain(connective, &operands);
        Self::new(&arena, root, &names)
    }

    /// Adds this formula to an arena, and all its variables to `names`.
    pub fn copy_into(&self, arena: &mut Arena, names: &mut Names) -> Id {
        import_by_name(arena, names, &self.arena, self.root, &self.names)
    }

    /// The subformulas. Clone it to build on them.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The formula itself, which is the last in its arena.
    pub fn root(&self) -> Id {
        self.root
    }

    /// The nodes of its syntax tree, in which a shared part stands each time it occurs, or `u64::MAX` for more.
    pub fn size(&self) -> u64 {
        self.measure(|sizes| sizes.fold(1, u64::saturating_add))
    }

    /// The edges on a longest branch of its syntax tree.
    pub fn height(&self) -> u64 {
        self.measure(|heights| heights.max().map_or(0, |height| height + 1))
    }

    fn measure(&self, of_operands: impl Fn(&mut dyn Iterator<Item = u64>) -> u64) -> u64 {
        let mut measures: Vec<u64> = Vec::with_capacity(self.arena.ids().len());
        for id in self.arena.ids() {
            let measure = of_operands(&mut self.arena.operands(id).map(|operand| measures[operand.index()]));
            measures.push(measure);
        }
        measures[self.root.index()]
    }

    /// The variables, in natural order.
    pub fn names(&self) -> &Names {
        &self.names
    }
}

/// Formulas are equal when they are written alike and have the same variables.
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names && self.arena.is_identical_to(&other.arena)
    }
}

impl Eq for Formula {}

fn import_by_name(
    arena: &mut Arena,
    names: &mut Names,
    source: &Arena,
    root: Id,
    source_names: &Names,
) -> Id {
    let images: Vec<_> = source_names.iter().map(|name| names.insert(name)).collect();
    arena.import(source, root, |arena, node| match node {
        Node::Variable(var) => arena.add(Node::Variable(images[var.index()])),
        _ => arena.add(node),
    })
}
