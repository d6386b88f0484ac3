//! What the encodings tell their observers.

use verdict_cnf::{Lit, Var};

use super::Counting;
use crate::{Connective, Formula, Id};

/// A step of an encoding. Literals are those of the clauses, auxiliary variables included.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// A method is chosen for a cardinality constraint or a weighted sum.
    Count {
        /// The constraint.
        count: Id,
        /// The method.
        method: Counting,
    },
    /// An auxiliary variable is introduced. The clauses that define it follow.
    Define {
        /// The new variable.
        auxiliary: Var,
        /// What it stands for.
        meaning: Meaning,
        /// The same as one connective between literals, unless it is a digit of a sum.
        gate: Option<(Connective, &'a [Lit])>,
        /// How much of the equivalence is stated.
        direction: Direction,
    },
    /// The formula requires a part to have a value. The clauses that say so follow.
    Require {
        /// The subformula.
        part: Id,
        /// Its value.
        value: bool,
    },
    /// This many exclusive-or constraints are expanded. Their clauses follow.
    ExpandXors(usize),
    /// A clause is written for the last step that announced some.
    Clause(&'a [Lit]),
    /// The selector encoding starts from this negation normal form, which its later steps refer to.
    Normalize(&'a Formula),
    /// An "or" gets its selector.
    Select {
        /// The new variable.
        auxiliary: Var,
        /// The side whose clauses get the selector.
        left: Id,
        /// The side whose clauses get its negation.
        right: Id,
    },
    /// An occurrence of a literal, or of false, gives its clause.
    Leaf {
        /// The literal or the constant.
        leaf: Id,
        /// The clause, with the nearest selector first.
        clause: &'a [Lit],
    },
    /// A clause is too long. Its abbreviations and its remainder follow.
    Split(&'a [Lit]),
    /// An auxiliary variable replaces the first literals of a long clause. The clauses that define it follow.
    Abbreviate {
        /// The new variable.
        auxiliary: Var,
        /// It stands for the "or" of these.
        literals: &'a [Lit],
        /// How much of the equivalence is stated.
        direction: Direction,
    },
    /// What is left of a long clause is written.
    Remainder(&'a [Lit]),
}

/// What an auxiliary variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A subformula.
    Subformula(Id),
    /// That enough of some neighbouring operands of a count have a value.
    Tally {
        /// The cardinality constraint.
        count: Id,
        /// How many are enough.
        threshold: u32,
        /// The position of the first operand, from zero.
        start: u32,
        /// The position after the last.
        end: u32,
        /// The value.
        value: bool,
    },
    /// Some other gate of the circuit for this count.
    Inside(Id),
}

impl Meaning {
    /// The subformula that the auxiliary variable stands for, or is a part of.
    pub fn subformula(self) -> Id {
        let (Self::Subformula(id) | Self::Tally { count: id, .. } | Self::Inside(id)) = self;
        id
    }
}

/// Which halves of "the auxiliary variable is equivalent to what it stands for" are stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The auxiliary variable implies it.
    Implies,
    /// It implies the auxiliary variable.
    ImpliedBy,
    /// Both.
    Both,
}

impl Direction {
    /// The values of the auxiliary variable that carry over to what it stands for.
    pub(super) fn values(self) -> &'static [bool] {
        match self {
            Self::Implies => &[true],
            Self::ImpliedBy => &[false],
            Self::Both => &[true, false],
        }
    }
}
