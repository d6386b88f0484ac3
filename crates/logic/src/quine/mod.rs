//! Quine's method: fold constants, stop at true or false, and otherwise split on a variable.
//!
//! The variable is the first in natural order that the folded formula still holds, and true is tried
//! before false. The tree is searched depth first, up to its first true leaf. All its nodes share one
//! copy of the formula, which is folded in place and unfolded on the way back, so memory follows the
//! formula's size and not the tree's.

mod residual;

use verdict_cnf::{Lit, Model, Var};

use crate::{Formula, fold_constants, substitute_constants};
use residual::Residual;

/// The search has reached a node of the tree. A node comes before its children.
#[derive(Clone, Copy, Debug)]
pub struct QuineStep<'a> {
    /// The choices that lead here from the root. Their variables are in rising order.
    pub path: &'a [Lit],
    /// What the node is.
    pub node: QuineNode,
    source: &'a Formula,
}

/// A node of Quine's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuineNode {
    /// The formula has folded to this constant.
    Leaf(bool),
    /// The formula is not a constant, and this variable is the next to be replaced.
    Split(Var),
}

impl QuineStep<'_> {
    /// The folded formula at this node. It is written out on demand, at a cost that follows the size of
    /// the original.
    pub fn formula(&self) -> Formula {
        let value_of = |var| {
            let depth = self.path.binary_search_by_key(&var, |literal| literal.var()).ok()?;
            Some(self.path[depth].is_positive())
        };
        fold_constants(&substitute_constants(self.source, value_of, |_| ()), |_| ())
    }
}

/// A model, if there is one, by Quine's method. Variables that the path to the first true leaf does not
/// set are false in it. The time may be exponential in the number of variables.
pub fn quine(formula: &Formula, mut observe: impl FnMut(QuineStep<'_>)) -> Option<Model> {
    let mut residual = Residual::new(formula);
    let mut path: Vec<Lit> = Vec::new();
    loop {
        let node = match residual.value() {
            Some(value) => QuineNode::Leaf(value),
            None => QuineNode::Split(residual.first_variable_after(path.last().map(|choice| choice.var()))),
        };
        observe(QuineStep { path: &path, node, source: formula });
        let choice = match node {
            QuineNode::Split(var) => var.lit(true),
            QuineNode::Leaf(true) => break,
            QuineNode::Leaf(false) => loop {
                let latest = path.pop()?;
                residual.undo_substitution();
                if latest.is_positive() {
                    break !latest;
                }
            },
        };
        residual.substitute(choice);
        path.push(choice);
    }
    let true_variables: Vec<Var> =
        path.iter().filter(|choice| choice.is_positive()).map(|choice| choice.var()).collect();
    Some(Model::new(formula.names().len() as u32, &true_variables))
}
