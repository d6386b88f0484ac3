//! Formulas up to order and grouping, and the application of a law at any place in one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Law;
use crate::Connective::{And, Iff, Implies, Or, Xor};
use crate::{Arena, Connective, Id, Node};

/// The subformulas that the searches of one call may build, which takes a fraction of a second.
const SUBFORMULA_BUDGET: usize = 300_000;

/// A law, and what it makes of a formula.
pub(super) type Rewriting = (Law, Id);

/// What a simplification lowers, in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub variables: u32,
    pub symbols: u32,
    /// The connectives that a negation normal form lacks, which hide a formula from most laws.
    obstacles: u32,
}

impl Size {
    /// Lower for a formula that is more likely to shorten soon.
    pub fn nearness(self) -> [u32; 3] {
        [self.variables, self.obstacles, self.symbols]
    }
}

pub(super) struct Algebra {
    pub arena: Arena,
    keys: FxHashMap<Id, Id>,
    sizes: FxHashMap<Id, Size>,
    reductions: FxHashMap<Id, Option<Rewriting>>,
    rewritings: FxHashMap<Id, Rc<[Rewriting]>>,
}

impl Algebra {
    pub fn new(arena: Arena) -> Self {
        let (keys, sizes, reductions, rewritings) = Default::default();
        Self { arena, keys, sizes, reductions, rewritings }
    }

    pub fn is_spent(&self) -> bool {
        self.arena.ids().len() > SUBFORMULA_BUDGET
    }

    /// The members of a chain, however it is bracketed, with their repetitions.
    pub fn members(&self, connective: Connective, root: Id) -> Vec<Id> {
        let (mut members, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            match self.arena.node(id) {
                Node::Binary(outermost, left, right) if outermost == connective => {
                    pending.extend([right, left])
                }
                _ => members.push(id),
            }
        }
        members
    }

    /// A chain with no brackets inside it.
    pub fn chain(&mut self, connective: Connective, members: impl IntoIterator<Item = Id>) -> Id {
        let members: Vec<Id> = members.into_iter().flat_map(|id| self.members(connective, id)).collect();
        self.arena.chain(connective, &members)
    }

    /// The same for any two formulas that differ only in order and grouping.
    pub fn key(&mut self, id: Id) -> Id {
        if let Some(&key) = self.keys.get(&id) {
            return key;
        }
        let key = match self.arena.node(id) {
            Node::Binary(connective, left, right) if connective != Implies => {
                let is_associative = matches!(connective, And | Or | Xor | Iff);
                let members = if is_associative { self.members(connective, id) } else { vec![left, right] };
                let mut keys: Vec<Id> = members.into_iter().map(|member| self.key(member)).collect();
                keys.sort_unstable();
                self.arena.chain(connective, &keys)
            }
            node => {
                let operands: Vec<Id> = self.arena.operands(id).collect();
                operands.into_iter().for_each(|operand| _ = self.key(operand));
                let node = self.arena.map_operands(node, |operand| self.keys[&operand]);
                self.arena.add(node)
            }
        };
        *self.keys.entry(id).or_insert(key)
    }

    pub fn size(&mut self, id: Id) -> Size {
        if let Some(&size) = self.sizes.get(&id) {
            return size;
        }
        let node = self.arena.node(id);
        let is_plain = matches!(node, Node::Constant(_) | Node::Binary(And | Or, ..))
            || self.arena.as_literal(id).is_some();
        let mut size = Size {
            variables: matches!(node, Node::Variable(_)).into(),
            symbols: 1,
            obstacles: (!is_plain).into(),
        };
        for operand in self.arena.operands(id).collect::<Vec<_>>() {
            let part = self.size(operand);
            size.variables += part.variables;
            size.symbols += part.symbols;
            size.obstacles += part.obstacles;
        }
        *self.sizes.entry(id).or_insert(size)
    }

    /// Applies laws that shorten, outermost first, until none applies.
    pub fn reduced(&mut self, mut id: Id, steps: &mut Vec<Rewriting>) -> Id {
        while let Some(step) = self.reduction(id) {
            steps.push(step);
            id = step.1;
        }
        id
    }

    fn reduction(&mut self, id: Id) -> Option<Rewriting> {
        if let Some(&known) = self.reductions.get(&id) {
            return known;
        }
        let found = self.shortenings(id, 1).pop().or_else(|| {
            self.parts(id).into_iter().enumerate().find_map(|(place, part)| {
                let (law, image) = self.reduction(part)?;
                Some((law, self.with_part(id, place, image)))
            })
        });
        *self.reductions.entry(id).or_insert(found)
    }

    /// Every application of one law, for as long as the budget lasts.
    pub fn rewritings(&mut self, id: Id) -> Rc<[Rewriting]> {
        if let Some(known) = self.rewritings.get(&id).filter(|_| !self.is_spent()) {
            return Rc::clone(known);
        }
        if self.is_spent() {
            return Rc::default();
        }
        let mut found = self.shortenings(id, usize::MAX);
        found.extend(self.transformations(id));
        for (place, part) in self.parts(id).into_iter().enumerate() {
            for &(law, image) in self.rewritings(part).iter() {
                if !self.is_spent() {
                    found.push((law, self.with_part(id, place, image)));
                }
            }
        }
        Rc::clone(self.rewritings.entry(id).or_insert(found.into()))
    }

    /// The members of a chain of "and" or of "or", and otherwise the operands.
    fn parts(&self, id: Id) -> Vec<Id> {
        match self.arena.node(id) {
            Node::Binary(connective @ (And | Or), ..) => self.members(connective, id),
            _ => self.arena.operands(id).collect(),
        }
    }

    fn with_part(&mut self, id: Id, place: usize, image: Id) -> Id {
        let mut parts = self.parts(id);
        parts[place] = image;
        match self.arena.node(id) {
            Node::Binary(connective @ (And | Or), ..) => self.chain(connective, parts),
            Node::Binary(connective, ..) => self.arena.chain(connective, &parts),
            Node::Count(bound, threshold, _) => self.arena.count(bound, threshold, &parts),
            Node::Sum(bound, ..) => {
                let linear = self.arena.linear(id);
                let (threshold, terms) =
                    (linear.threshold, Vec::from_iter(linear.weights.iter().copied().zip(parts)));
                self.arena.sum(bound, threshold, &terms)
            }
            _ => self.arena.not(image),
        }
    }
}
