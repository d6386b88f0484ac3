//! The names of variables, and the order in which people expect them.

use std::cmp::Ordering;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use verdict_cnf::Var;

/// A name for each of the first few variables, with no name twice. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Names(Arc<IndexSet<Box<str>, FxBuildHasher>>);

impl Names {
    /// The variable with this name, which is the next free one if the name is new.
    pub fn insert(&mut self, name: &str) -> Var {
        self.find(name)
            .unwrap_or_else(|| Var::from_index(Arc::make_mut(&mut self.0).insert_full(name.into()).0))
    }

    /// The variable with this name.
    pub fn find(&self, name: &str) -> Option<Var> {
        self.0.get_index_of(name).map(Var::from_index)
    }

    /// The name of a variable. It may be any text, so whoever shows it must escape it.
    pub fn name(&self, var: Var) -> &str {
        &self.0[var.index()]
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no variable.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The variables in order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).map(Var::from_index)
    }

    /// The names in order of variable.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.0.iter().map(Box::as_ref)
    }

    /// The same names in natural order.
    pub fn sorted(&self) -> Self {
        let mut sorted = self.clone();
        if !self.iter().is_sorted_by(|left, right| natural_order(left, right).is_le()) {
            Arc::make_mut(&mut sorted.0).sort_by(|left, right| natural_order(left, right));
        }
        sorted
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_slice() == other.0.as_slice()
    }
}

impl Eq for Names {}

impl<Name: AsRef<str>> FromIterator<Name> for Names {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        Self(Arc::new(names.into_iter().map(|name| name.as_ref().into()).collect()))
    }
}

/// Orders names as a dictionary does, with runs of digits as numbers: `a`, `B`, `été`, `f`, `x2`, `x10`.
/// Letter case, accents and leading zeros only break ties.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    pieces(left).cmp(pieces(right)).then_with(|| left.cmp(right))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Piece<'a> {
    /// How many digits there are without the leading zeros, and those digits.
    Number(usize, &'a str),
    Letter(char),
}

fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let piece;
        (piece, rest) = rest.split_at(digits.max(first.len_utf8()));
        let number = piece.trim_start_matches('0');
        Some(if digits > 0 { Piece::Number(number.len(), number) } else { Piece::Letter(plain(first)) })
    })
}

/// The letter in lower case and without its accents.
fn plain(letter: char) -> char {
    if letter.is_ascii() {
        return letter.to_ascii_lowercase();
    }
    let mut base = None;
    unicode_normalization::char::decompose_canonical(letter, |part| base = base.or(Some(part)));
    base.unwrap_or(letter).to_lowercase().next().unwrap_or(letter)
}
