//! What a formula is made of.

use verdict_cnf::Var;

/// A formula inside an [`Arena`](super::Arena). Its operands have lower identifiers, and two formulas
/// of one arena are written alike exactly when their identifiers are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u32);

impl Id {
    /// The position in the arena, for tables with an entry per subformula.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The operands of a count or a sum, inside an [`Arena`](super::Arena).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct List(pub(super) u32);

/// The threshold and the weights of a sum, inside an [`Arena`](super::Arena).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weights(pub(super) u32);

/// A connective of two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    /// Both are true.
    And,
    /// At least one is true.
    Or,
    /// Exactly one is true.
    Xor,
    /// The left is false or the right is true.
    Implies,
    /// Both have the same value.
    Iff,
    /// At least one is false.
    Nand,
    /// Both are false.
    Nor,
}

impl Connective {
    /// Every connective.
    pub const ALL: [Self; 7] =
        [Self::And, Self::Or, Self::Xor, Self::Implies, Self::Iff, Self::Nand, Self::Nor];

    /// The truth function.
    #[inline]
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Self::And => left && right,
            Self::Or => left || right,
            Self::Xor => left != right,
            Self::Implies => !left || right,
            Self::Iff => left == right,
            Self::Nand => !(left && right),
            Self::Nor => !(left || right),
        }
    }
}

/// How a count compares the number of its true operands with its threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// They are as many.
    Exactly,
    /// They are no more.
    AtMost,
    /// They are no fewer.
    AtLeast,
}

impl Bound {
    /// Whether this many true operands satisfy the count.
    #[inline]
    pub fn admits(self, true_count: usize, threshold: u32) -> bool {
        match self {
            Self::Exactly => true_count == threshold as usize,
            Self::AtMost => true_count <= threshold as usize,
            Self::AtLeast => true_count >= threshold as usize,
        }
    }
}

/// The outermost construction of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// True or false.
    Constant(bool),
    /// A variable, whose name is kept in [`Names`](super::Names).
    Variable(Var),
    /// A negation.
    Not(Id),
    /// A connective with its left and right operands. A chain of them leans as it is written.
    Binary(Connective, Id, Id),
    /// A cardinality constraint with its threshold.
    Count(Bound, u32, List),
    /// A weighted sum, which [`Arena::linear`](super::Arena::linear) gives whole.
    Sum(Bound, List, Weights),
}
