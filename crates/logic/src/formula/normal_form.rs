//! Formulas of two levels, as lists of lists of literals.

use verdict_cnf::{Clauses, Lit};

use super::{Arena, Connective, Formula, Id, Names, Node};

/// Which connective is outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A conjunction of clauses. With no clause it is true, and an empty clause is false.
    Cnf,
    /// A disjunction of terms. With no term it is false, and an empty term is true.
    Dnf,
}

impl Shape {
    /// The connective between the groups.
    pub fn outer(self) -> Connective {
        if self == Self::Cnf { Connective::And } else { Connective::Or }
    }

    /// The connective between the literals of a group.
    pub fn inner(self) -> Connective {
        if self == Self::Cnf { Connective::Or } else { Connective::And }
    }

    /// One clause or term as a formula.
    pub fn add_group(self, arena: &mut Arena, group: &[Lit]) -> Id {
        let literals: Vec<Id> = group.iter().map(|&literal| arena.literal(literal)).collect();
        arena.chain(self.inner(), &literals)
    }
}

/// A conjunctive or disjunctive normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalForm {
    /// Whether the groups are clauses or terms.
    pub shape: Shape,
    /// The variables, of which some may be in no group.
    pub names: Names,
    /// The clauses or terms, in order. They may repeat literals, and hold opposite ones.
    pub groups: Clauses,
}

impl NormalForm {
    /// Reads off a formula that is written in this shape. A group may also be a constant.
    pub fn recognize(formula: &Formula, shape: Shape) -> Option<Self> {
        let arena = formula.arena();
        let mut groups = Clauses::default();
        for group in arena.members(shape.outer(), formula.root()) {
            let literals: Vec<Lit> = match arena.node(group) {
                Node::Constant(value) if value == (shape == Shape::Cnf) => continue,
                Node::Constant(_) => Vec::new(),
                _ => arena
                    .members(shape.inner(), group)
                    .into_iter()
                    .map(|id| arena.as_literal(id))
                    .collect::<Option<_>>()?,
            };
            groups.push(&literals).ok()?;
        }
        Some(Self { shape, names: formula.names().clone(), groups })
    }

    /// The same as a formula.
    pub fn to_formula(&self) -> Formula {
        let mut arena = Arena::default();
        let groups: Vec<Id> =
            self.groups.iter().map(|group| self.shape.add_group(&mut arena, group)).collect();
        let root = arena.chain(self.shape.outer(), &groups);
        Formula::new(&arena, root, &self.names)
    }
}
