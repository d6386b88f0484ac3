//! The syntax tree of a text, in postfix order.
//!
//! Formulas nest without limit, so their tree is a flat list of operations on a stack, in which a binder's body
//! stands between [`Item::Loop`] and [`Item::Next`]. Values, binders and indexed names hang off it in tables, each
//! with its span in the text. Grounding runs the list.

use std::ops::Range;

use verdict_cnf::Var;

use super::model::{Binder, Comparison, ExpressionId, Expressions, Reference, Symbol};
use crate::{Bound, Connective, Names};

pub(super) type Span = Range<usize>;

/// An operation on a stack of formulas. Numbers are positions in the tables of the [`Program`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    /// Keeps a place for a loop that may turn out to start here.
    Nothing,
    Constant(bool),
    /// A variable, or the formula that has been defined under its name.
    Variable(Var),
    /// The same for a name that may depend on what is bound.
    Reference(u32),
    Not,
    Binary(Connective),
    ImpliedBy,
    /// This many formulas, each equivalent to the next.
    Calculation(u32),
    /// The start of a list of operands.
    Mark,
    /// Joins the operands since the last mark.
    Gather(Gathering),
    /// Gives the formula on top its weight in a sum, which is 1 unless it is written.
    Term {
        weight: Option<ExpressionId>,
        is_subtracted: bool,
    },
    /// Runs the items up to its `Next` once for each binding of a binder.
    Loop(u32),
    Next,
    Let(Symbol, ExpressionId),
    /// Takes the formula on top as what a name stands for, in the statement with this head.
    Define(Var, u32),
    /// Takes it as a statement with this head.
    Assert(u32),
    /// Takes it as a wish with this head, whose weight is 1 unless it is written.
    Prefer(u32, Option<ExpressionId>),
    /// Takes the terms since the last mark as an aim.
    Aim {
        head: u32,
        is_maximized: bool,
    },
    /// Takes the formula on top as the conclusion of a sequent, and this many beneath it as premises.
    Conclude {
        head: u32,
        premises: u32,
    },
}

/// What a list of operands becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gathering {
    Chain(Connective),
    /// The negation of such a chain.
    Negated(Connective),
    Equivalent,
    IfThenElse,
    Count(Bound, u32),
    /// A count whose threshold must be computed.
    CountBy(Bound, ExpressionId),
    /// A weighted sum, compared with zero.
    Sum(Comparison),
}

/// What stands before a statement's formula.
pub(super) struct Head {
    pub label: Option<String>,
    pub line: u64,
    /// Its label, the name that it defines, or else its first token.
    pub span: Span,
}

/// One family of a `show` line.
pub(super) struct Show {
    pub family: String,
    pub is_grid: bool,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Program {
    pub items: Vec<Item>,
    pub heads: Vec<Head>,
    /// The names of the [`Item::Variable`]s.
    pub names: Names,
    pub expressions: Expressions,
    pub references: Vec<Reference>,
    pub binders: Vec<Binder>,
    pub shows: Vec<Show>,
    /// The span of each sum, in the order of its closing item's position.
    pub sums: Vec<(usize, Span)>,
    /// Whether a label also defines a name.
    pub labels_define: bool,
    /// Whether the text has a `let` or a binder, so that an index is expected to have a value.
    pub binds: bool,
}

impl Program {
    /// Whether running the items adds each subformula to an arena in the order that a [`Formula`](crate::Formula)
    /// has, and nothing else. That spares a copy of the result.
    pub fn is_canonical(&self) -> bool {
        !self.labels_define
            && self.items.iter().all(|item| {
                use Item::{Assert, Binary, Constant, Gather, Mark, Not, Variable};
                matches!(
                    item,
                    Constant(_)
                        | Variable(_)
                        | Not
                        | Binary(_)
                        | Mark
                        | Gather(Gathering::Count(..))
                        | Assert(_)
                )
            })
    }
}
