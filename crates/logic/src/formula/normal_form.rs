//! Formulas of two levels, as lists of lists of literals.
//!
//! A DNF is the dual of a CNF, so the code that serves both speaks of clauses, and means terms for a DNF.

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
    /// The connective between the clauses.
    pub fn outer(self) -> Connective {
        if self == Self::Cnf { Connective::And } else { Connective::Or }
    }

    /// The connective between the literals of a clause.
    pub fn inner(self) -> Connective {
        if self == Self::Cnf { Connective::Or } else { Connective::And }
    }

    /// One clause or term as a formula.
    pub fn add_clause(self, arena: &mut Arena, clause: &[Lit]) -> Id {
        let literals: Vec<Id> = clause.iter().map(|&literal| arena.literal(literal)).collect();
        arena.chain(self.inner(), &literals)
    }
}

/// A conjunctive or disjunctive normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalForm {
    /// Whether it is a CNF or a DNF.
    pub shape: Shape,
    /// The variables, of which some may be in no clause.
    pub names: Names,
    /// The clauses or terms, in order. They may repeat literals, and hold opposite ones.
    pub clauses: Clauses,
}

impl NormalForm {
    /// Reads off a formula that is written in this shape. A clause may also be a constant.
    pub fn recognize(formula: &Formula, shape: Shape) -> Option<Self> {
        let arena = formula.arena();
        let mut clauses = Clauses::default();
        for clause in arena.members(shape.outer(), formula.root()) {
            let literals: Vec<Lit> = match arena.node(clause) {
                Node::Constant(value) if value == (shape == Shape::Cnf) => continue,
                Node::Constant(_) => Vec::new(),
                _ => arena
                    .members(shape.inner(), clause)
                    .into_iter()
                    .map(|id| arena.as_literal(id))
                    .collect::<Option<_>>()?,
            };
            clauses.push(&literals).ok()?;
        }
        Some(Self { shape, names: formula.names().clone(), clauses })
    }

    /// The same as a formula.
    pub fn to_formula(&self) -> Formula {
        let mut arena = Arena::default();
        let clauses: Vec<Id> =
            self.clauses.iter().map(|clause| self.shape.add_clause(&mut arena, clause)).collect();
        let root = arena.chain(self.shape.outer(), &clauses);
        Formula::new(&arena, root, &self.names)
    }
}
