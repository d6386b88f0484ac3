//! Quine's method: fold constants, stop at true or false, and otherwise split on a variable.
//!
//! The variable is the first that the folded formula still holds, and true is tried before false. The
//! tree is searched depth first, up to its first true leaf or to its end. All its nodes share one
//! copy of the formula, which is folded in place and unfolded on the way back, so memory follows the
//! formula's size and not the tree's.

mod residual;

use rustc_hash::{FxHashMap, FxHashSet};
use verdict_cnf::{Lit, Model, Var};

use crate::{Formula, fold_constants, substitute_constants};
use residual::Residual;

/// The search has reached a node of the tree. A node comes before its children.
#[derive(Clone, Copy, Debug)]
pub struct QuineStep<'a> {
    /// The choices that lead here from the root.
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
        let values: FxHashMap<Var, bool> = self.path.iter().map(|it| (it.var(), it.is_positive())).collect();
        let value_of = |var| values.get(&var).copied();
        fold_constants(&substitute_constants(self.source, value_of, |_| ()), |_| ())
    }
}

/// How Quine's tree is grown.
#[derive(Clone, Debug, Default)]
pub struct QuinePlan {
    /// The variables to split on first. The others follow in natural order.
    pub order: Vec<Var>,
    /// Whether the search goes on after a true leaf.
    pub is_full: bool,
}

/// The model of the first true leaf, if there is one. Variables that its path does not set are false in it. The
/// time may be exponential in the number of variables.
pub fn quine(formula: &Formula, plan: &QuinePlan, mut observe: impl FnMut(QuineStep<'_>)) -> Option<Model> {
    let mut listed = FxHashSet::default();
    let order = plan.order.iter().copied().chain(formula.names().variables());
    let order: Vec<Var> = order.filter(|&var| listed.insert(var)).collect();
    let (mut residual, mut model) = (Residual::new(formula), None);
    // The choices, and the position of each one's variable in the order.
    let (mut path, mut ranks): (Vec<Lit>, Vec<usize>) = Default::default();
    loop {
        let split = residual.value().is_none().then(|| {
            let mut later = ranks.last().map_or(0, |rank| rank + 1)..order.len();
            later
                .find(|&rank| residual.holds(order[rank]))
                .expect("a formula without variables is a constant")
        });
        let node =
            split.map_or(QuineNode::Leaf(residual.value() == Some(true)), |it| QuineNode::Split(order[it]));
        observe(QuineStep { path: &path, node, source: formula });
        if node == QuineNode::Leaf(true) && model.is_none() {
            let true_variables: Vec<Var> =
                path.iter().filter(|it| it.is_positive()).map(|it| it.var()).collect();
            model = Some(Model::new(formula.names().len() as u32, &true_variables));
            if !plan.is_full {
                return model;
            }
        }
        let (choice, rank) = match split {
            Some(rank) => (order[rank].lit(true), rank),
            None => loop {
                let Some((latest, rank)) = path.pop().zip(ranks.pop()) else { return model };
                residual.undo_substitution();
                if latest.is_positive() {
                    break (!latest, rank);
                }
            },
        };
        residual.substitute(choice);
        path.push(choice);
        ranks.push(rank);
    }
}
