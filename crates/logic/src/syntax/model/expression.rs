//! The syntax tree of values, binders and indexed names. Every part has its span in the text.
//!
//! Values are computed by recursion, so their tree has a bounded height.

use std::ops::Index;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::fault::{Fault, Mistake};
use super::value::{Kind, Value};
use crate::Connective;
use crate::syntax::program::Span;

/// The most operations that may lie one inside the other in a value.
pub(super) const HEIGHT_LIMIT: usize = 200;

/// A name that may be bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) struct Symbol(u32);

impl Symbol {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax) struct ExpressionId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Range,
    Compare(Comparison),
    In,
    And,
    Or,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax) enum Function {
    Abs,
    Min,
    Max,
    Size,
    Sum,
}

pub(in crate::syntax) enum Expression {
    Literal(Value),
    /// What is bound to it, and otherwise the word that it spells.
    Name(Symbol),
    Negative(ExpressionId),
    Not(ExpressionId),
    Binary(Operator, ExpressionId, ExpressionId),
    /// `table[i, j]`.
    Lookup(ExpressionId, Vec<ExpressionId>),
    /// Its argument. Several arguments make a list.
    Call(Function, ExpressionId),
    /// The members of a map are its keys and its values in turn.
    Collection(Kind, Vec<ExpressionId>),
    /// The same, with those members once for each binding.
    Comprehension(Kind, Vec<ExpressionId>, Binder),
    /// The threshold of the count with this keyword.
    Threshold(ExpressionId, String),
}

/// Loops, one inside the other.
pub(in crate::syntax) struct Binder {
    pub(super) levels: Vec<Level>,
    pub(super) span: Span,
    /// What a quantifier joins its instances by.
    pub connective: Connective,
    /// The position of the item that ends its body.
    pub end: usize,
}

/// One `i in S`.
pub(super) struct Level {
    /// One name, or those of the parts of a tuple.
    pub names: Vec<Symbol>,
    pub is_tuple: bool,
    pub domain: ExpressionId,
    /// What must hold as soon as these names are bound.
    pub conditions: Vec<ExpressionId>,
    /// What some of those say about the members that are worth a visit.
    pub hints: Vec<Hint>,
}

#[derive(Clone, Copy)]
pub(super) enum Hint {
    /// The name at this place equals a value that is known before the loop.
    Equals(usize, ExpressionId),
    /// A comparison whose sides are affine in the level's one name.
    Affine(Comparison, ExpressionId, ExpressionId),
}

/// A name in a formula, with the parts of it that may depend on what is bound.
pub(in crate::syntax) struct Reference {
    /// The word before any bracket.
    pub(super) head: Symbol,
    /// That word cut at its underscores, if it has any.
    pub(super) pieces: Vec<Symbol>,
    pub(super) indices: Vec<Indices>,
    /// The one name that a text without binders reads here, if it reads any.
    pub(super) plain: Option<String>,
    /// Whether it stands bare beside `=` or `!=`.
    pub(super) is_compared: bool,
    pub(super) span: Span,
}

/// `[i, j]`, or `_{i, j}`.
pub(super) struct Indices {
    pub is_subscript: bool,
    pub entries: Vec<ExpressionId>,
}

#[derive(Default)]
pub(in crate::syntax) struct Expressions {
    /// Each with its span and its height.
    nodes: Vec<(Expression, Span, usize)>,
    symbols: IndexSet<Arc<str>, FxBuildHasher>,
}

impl Expressions {
    pub(super) fn add(&mut self, expression: Expression, span: Span) -> Result<ExpressionId, Fault> {
        let mut height = 1;
        expression.for_each_part(&mut |part| height = height.max(1 + self.nodes[part.0 as usize].2));
        if height > HEIGHT_LIMIT {
            return Err(Fault::new(span, Mistake::TooDeep));
        }
        self.nodes.push((expression, span, height));
        Ok(ExpressionId(self.nodes.len() as u32 - 1))
    }

    pub(super) fn span(&self, id: ExpressionId) -> Span {
        self.nodes[id.0 as usize].1.clone()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Expression> {
        self.nodes.iter().map(|node| &node.0)
    }

    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol(self.symbols.insert_full(name.into()).0 as u32))
    }

    pub(super) fn find(&self, name: &str) -> Option<Symbol> {
        self.symbols.get_index_of(name).map(|index| Symbol(index as u32))
    }

    pub(super) fn name(&self, symbol: Symbol) -> &Arc<str> {
        &self.symbols[symbol.index()]
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// Whether the expression, or any part of it, passes the test.
    pub(super) fn any(&self, id: ExpressionId, test: &impl Fn(&Expression) -> bool) -> bool {
        let mut found = test(&self[id]);
        self[id].for_each_part(&mut |part| found = found || self.any(part, test));
        found
    }

    pub(super) fn mentions(&self, id: ExpressionId, names: &[Symbol]) -> bool {
        self.any(id, &|part| matches!(part, Expression::Name(name) if names.contains(name)))
    }
}

impl Index<ExpressionId> for Expressions {
    type Output = Expression;

    fn index(&self, id: ExpressionId) -> &Expression {
        &self.nodes[id.0 as usize].0
    }
}

impl Expression {
    fn for_each_part(&self, visit: &mut dyn FnMut(ExpressionId)) {
        match self {
            Self::Literal(_) | Self::Name(_) => {}
            Self::Negative(part) | Self::Not(part) | Self::Call(_, part) | Self::Threshold(part, _) => {
                visit(*part)
            }
            Self::Binary(_, left, right) => [*left, *right].into_iter().for_each(visit),
            Self::Lookup(table, keys) => [table].into_iter().chain(keys).copied().for_each(visit),
            Self::Collection(_, members) => members.iter().copied().for_each(visit),
            Self::Comprehension(_, members, binder) => {
                let levels = binder
                    .levels
                    .iter()
                    .flat_map(|level| [&level.domain].into_iter().chain(&level.conditions));
                members.iter().chain(levels).copied().for_each(visit);
            }
        }
    }
}
