//! Constant folding: constructors that never leave a constant under a connective.
//!
//! With one operand fixed, a connective is a function of the other, and there are only four of those.
//! So the laws are read off the truth functions, and no connective has code of its own. A folded
//! formula is a constant exactly when its three-valued value is known. The cost is linear.

use crate::{Arena, Bound, Connective, Formula, Id, Node};

/// What a construction comes to when only one operand is not a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// This value, whatever the operand: `⊥ ∧ f` is `⊥`.
    Decides(bool),
    /// The operand: `⊤ → f` is `f`.
    Keeps,
    /// The operand's negation: `f → ⊥` is `¬f`.
    Negates,
}

impl Effect {
    fn of(function: impl Fn(bool) -> bool) -> Self {
        match (function(false), function(true)) {
            (false, true) => Self::Keeps,
            (true, false) => Self::Negates,
            (value, _) => Self::Decides(value),
        }
    }

    /// Builds what is left.
    pub fn apply(self, arena: &mut Arena, operand: Id) -> Id {
        match self {
            Self::Decides(value) => arena.constant(value),
            Self::Keeps => operand,
            Self::Negates => arena.not(operand),
        }
    }
}

/// A law of constant folding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldRule {
    /// The negation of this constant is the other one.
    NegatedConstant(bool),
    /// Two negations cancel. Folding `¬p → ⊥` would otherwise leave them behind.
    DoubleNegation,
    /// A connective has a constant operand.
    ConstantOperand {
        /// The connective.
        connective: Connective,
        /// The constant.
        constant: bool,
        /// Whether the constant is the left operand.
        is_left: bool,
        /// What becomes of the other operand.
        effect: Effect,
    },
    /// A count has this value, whatever those of its operands that are not constants.
    DecidedCount(bool),
    /// A count loses its constants, and its threshold falls by one for each that is true.
    CountedConstants,
    /// A count of one operand is that operand or its negation.
    SingleCounted,
}

/// A law has been applied to a subformula, wherever that occurs.
#[derive(Clone, Copy, Debug)]
pub struct FoldStep<'a> {
    /// The law.
    pub rule: FoldRule,
    source: &'a Formula,
    arena: &'a Arena,
    /// What the earlier subformulas of the source have become.
    images: &'a [Id],
    /// What the next one has become so far.
    latest: Id,
}

impl FoldStep<'_> {
    /// The whole formula after this step. It is built on demand, at a cost that follows its size.
    pub fn formula(&self) -> Formula {
        let mut arena = self.arena.clone();
        let mut images = self.images.iter().copied().chain([self.latest]);
        let root = arena.import(self.source.arena(), self.source.root(), |arena, node| {
            images.next().unwrap_or_else(|| arena.add(node))
        });
        Formula::new(&arena, root, self.source.names())
    }
}

/// The simplifying constructor: [`Arena::add`] for a node whose operands are folded, with a result that
/// is folded too. It suits [`Arena::rebuild`] and [`Arena::import`].
pub fn fold(arena: &mut Arena, node: Node) -> Id {
    fold_node(arena, node, |_, _, _| ())
}

/// An equivalent formula over the same variables that is a constant or holds none, and that has no
/// double negation. The laws are applied from the inside out.
pub fn fold_constants(formula: &Formula, mut observe: impl FnMut(FoldStep<'_>)) -> Formula {
    let (mut arena, mut images) = (Arena::default(), Vec::new());
    let root = arena.import(formula.arena(), formula.root(), |arena, node| {
        let image = fold_node(arena, node, |arena, rule, latest| {
            observe(FoldStep { rule, source: formula, arena, images: &images, latest });
        });
        images.push(image);
        image
    });
    Formula::new(&arena, root, formula.names())
}

fn fold_node(arena: &mut Arena, mut node: Node, mut observe: impl FnMut(&Arena, FoldRule, Id)) -> Id {
    while let Some((rule, result)) = apply_law(arena, node) {
        observe(arena, rule, result);
        // An operand is folded already, and looking at a long count again and again would be slow.
        if matches!(rule, FoldRule::DoubleNegation | FoldRule::ConstantOperand { effect: Effect::Keeps, .. })
        {
            return result;
        }
        node = arena.node(result);
    }
    arena.add(node)
}

pub(crate) fn apply_law(arena: &mut Arena, node: Node) -> Option<(FoldRule, Id)> {
    match node {
        Node::Constant(_) | Node::Variable(_) => None,
        Node::Not(operand) => match arena.node(operand) {
            Node::Constant(value) => Some((FoldRule::NegatedConstant(value), arena.constant(!value))),
            Node::Not(inner) => Some((FoldRule::DoubleNegation, inner)),
            _ => None,
        },
        Node::Binary(connective, left, right) => {
            let (constant, is_left, other) = match (as_constant(arena, left), as_constant(arena, right)) {
                (Some(constant), _) => (constant, true, right),
                (None, constant) => (constant?, false, left),
            };
            let effect = Effect::of(|value| {
                if is_left { connective.apply(constant, value) } else { connective.apply(value, constant) }
            });
            let rule = FoldRule::ConstantOperand { connective, constant, is_left, effect };
            Some((rule, effect.apply(arena, other)))
        }
        Node::Count(bound, threshold, list) => {
            let operands = arena.list(list).to_vec();
            apply_count_law(arena, bound, threshold, operands)
        }
        Node::Sum(..) => {
            let id = arena.add(node);
            apply_sum_law(arena, id)
        }
    }
}

fn apply_count_law(
    arena: &mut Arena,
    bound: Bound,
    threshold: u32,
    mut operands: Vec<Id>,
) -> Option<(FoldRule, Id)> {
    let length = operands.len();
    let true_count = operands.iter().filter(|&&operand| as_constant(arena, operand) == Some(true)).count();
    operands.retain(|&operand| as_constant(arena, operand).is_none());
    if let Some(value) = bound.admits_partial(true_count, operands.len(), threshold) {
        Some((FoldRule::DecidedCount(value), arena.constant(value)))
    } else if operands.len() < length {
        // More true constants than the threshold would have decided the count.
        Some((FoldRule::CountedConstants, arena.count(bound, threshold - true_count as u32, &operands)))
    } else if let [operand] = operands[..] {
        let effect = Effect::of(|value| bound.admits(value.into(), threshold));
        Some((FoldRule::SingleCounted, effect.apply(arena, operand)))
    } else {
        None
    }
}

fn apply_sum_law(arena: &mut Arena, id: Id) -> Option<(FoldRule, Id)> {
    let linear = arena.linear(id);
    if let Some(value) = linear.admits(linear.extremes(|operand| as_constant(arena, operand))) {
        return Some((FoldRule::DecidedCount(value), arena.constant(value)));
    }
    let open: Vec<(i64, Id)> = linear.terms().filter(|term| as_constant(arena, term.1).is_none()).collect();
    let [known, _] = linear.extremes(|operand| as_constant(arena, operand).or(Some(false)));
    let (bound, threshold) = (linear.bound, linear.threshold - known);
    (open.len() < linear.operands.len())
        .then(|| (FoldRule::CountedConstants, arena.sum(bound, threshold, &open)))
}

fn as_constant(arena: &Arena, id: Id) -> Option<bool> {
    if let Node::Constant(value) = arena.node(id) { Some(value) } else { None }
}
