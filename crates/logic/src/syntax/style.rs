//! The choices in printing a formula: its signs, and its brackets.

use super::spelling::{chains, precedence};
use crate::{Bound, Connective};

/// The signs that a formula is printed with. All but the last read back in the standard syntax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `!a & b -> c`. Names keep their letters, whatever the script.
    #[default]
    Ascii,
    /// `¬a ∧ b → c`.
    Unicode,
    /// `\neg a \land b \rightarrow c`, for math mode.
    Latex,
    /// `!a && b -> c`.
    Code,
    /// `not a and b -> c`.
    English,
    /// `non a et b -> c`.
    French,
    /// `a'b -> c`, which is only right for names of one letter.
    Algebra,
}

/// Which operands of a connective are put in brackets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Brackets {
    /// Each whose connective is another, and each arrow, so that nobody needs to know the precedences.
    #[default]
    Clear,
    /// Only those without which the text would be another formula.
    Fewest,
    /// Each that has a binary connective.
    All,
}

/// How a formula is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    /// Its signs.
    pub notation: Notation,
    /// Its brackets.
    pub brackets: Brackets,
}

/// With the fewest brackets.
impl From<Notation> for Style {
    fn from(notation: Notation) -> Self {
        notation.with(Brackets::Fewest)
    }
}

impl Style {
    /// Whether an operand needs no brackets. A chain `leans` to the side of this operand if it groups that way.
    pub(super) fn leaves_bare(self, outer: Connective, inner: Connective, leans: bool) -> bool {
        let is_chain = inner == outer && chains(outer) && leans;
        let is_tighter = precedence(inner) > precedence(outer);
        match self.brackets {
            Brackets::Fewest => is_chain || is_tighter,
            // Nobody misreads a product that has no sign.
            Brackets::Clear if self.notation == Notation::Algebra && inner == Connective::And => {
                is_chain || is_tighter
            }
            Brackets::Clear => is_chain && !matches!(outer, Connective::Implies | Connective::Iff),
            Brackets::All => false,
        }
    }
}

impl Notation {
    pub(super) const ALL: [Self; 7] =
        [Self::Ascii, Self::Unicode, Self::Latex, Self::Code, Self::English, Self::French, Self::Algebra];

    /// This notation with these brackets.
    pub fn with(self, brackets: Brackets) -> Style {
        Style { notation: self, brackets }
    }

    /// One of the signs for ASCII, Unicode and LaTeX. The other notations differ from ASCII in few signs.
    pub(super) fn choose(self, signs: [&'static str; 3]) -> &'static str {
        signs.get(self as usize).unwrap_or(&signs[0])
    }

    /// The sign of "not", ready to stand before its operand.
    pub fn negation(self) -> &'static str {
        match self {
            Self::English => "not ",
            Self::French => "non ",
            _ => self.choose(["!", "¬", "\\neg "]),
        }
    }

    /// The sign of a constant. It is never a digit, because a lone `0` is DIMACS.
    pub fn constant(self, value: bool) -> &'static str {
        match (self, value) {
            (Self::French, true) => "vrai",
            (Self::French, false) => "faux",
            (_, true) => self.choose(["true", "⊤", "\\top"]),
            (_, false) => self.choose(["false", "⊥", "\\bot"]),
        }
    }

    /// The sign of a connective, with a space on either side.
    pub fn connective(self, connective: Connective) -> &'static str {
        match (self, connective) {
            (Self::Code, Connective::And) => " && ",
            (Self::Code, Connective::Or) => " || ",
            (Self::English, Connective::And) => " and ",
            (Self::English, Connective::Or) => " or ",
            (Self::French, Connective::And) => " et ",
            (Self::French, Connective::Or) => " ou ",
            (Self::Algebra, Connective::And) => "",
            (Self::Algebra, Connective::Or) => " + ",
            (_, Connective::And) => self.choose([" & ", " ∧ ", " \\land "]),
            (_, Connective::Or) => self.choose([" | ", " ∨ ", " \\lor "]),
            (_, Connective::Xor) => self.choose([" xor ", " ⊕ ", " \\oplus "]),
            (_, Connective::Implies) => self.choose([" -> ", " → ", " \\rightarrow "]),
            (_, Connective::Iff) => self.choose([" <-> ", " ↔ ", " \\leftrightarrow "]),
            (_, Connective::Nand) => self.choose([" nand ", " ↑ ", " \\uparrow "]),
            (_, Connective::Nor) => self.choose([" nor ", " ↓ ", " \\downarrow "]),
        }
    }

    pub(super) fn count(self, bound: Bound) -> &'static str {
        self.choose(match bound {
            Bound::Exactly => ["exactly(", "exactly(", "\\operatorname{exactly}("],
            Bound::AtMost => ["atmost(", "atmost(", "\\operatorname{atmost}("],
            Bound::AtLeast => ["atleast(", "atleast(", "\\operatorname{atleast}("],
        })
    }

    /// What opens a sum, what follows a weight, and what stands between the terms and the threshold.
    pub(super) fn sum(self, bound: Bound) -> [&'static str; 3] {
        let comparison = match bound {
            Bound::Exactly => [") = "; 3],
            Bound::AtMost => [") <= ", ") ≤ ", ") \\leq "],
            Bound::AtLeast => [") >= ", ") ≥ ", ") \\geq "],
        };
        [["sum(", "sum(", "\\operatorname{sum}("], [" * ", " · ", " \\cdot "], comparison]
            .map(|signs| self.choose(signs))
    }
}
