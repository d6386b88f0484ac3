//! The names of variables, and the order in which people expect them.

use std::cmp::Ordering;
use std::sync::Arc;

use verdict_cnf::Var;

use super::name_table::NameTable;

/// A name for each of the first few variables, with no name twice. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Names(Arc<NameTable>);

impl Names {
    /// The variable with this name, which is the next free one if the name is new.
    pub fn insert(&mut self, name: &str) -> Var {
        self.find(name).unwrap_or_else(|| Var::from_index(Arc::make_mut(&mut self.0).push(name)))
    }

    /// The variable with this name.
    pub fn find(&self, name: &str) -> Option<Var> {
        self.0.find(name).map(Var::from_index)
    }

    /// The name of a variable. It may be any text, so whoever shows it must escape it.
    pub fn name(&self, var: Var) -> &str {
        self.0.get(var.index())
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no variable.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The variables in order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).map(Var::from_index)
    }

    /// The names in order of variable.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.variables().map(|var| self.name(var))
    }

    /// The same names in natural order.
    pub fn sorted(&self) -> Self {
        self.sorted_with_images(|_| true).0
    }

    /// The names that are kept, in natural order, and what each of their variables has become.
    pub(crate) fn sorted_with_images(&self, is_kept: impl Fn(Var) -> bool) -> (Self, Vec<Var>) {
        let kept = self.variables().filter(|&var| is_kept(var));
        let mut order: Vec<(u128, Var)> = kept.map(|var| (leading_key(self.name(var)), var)).collect();
        order.sort_by(|left, right| {
            left.0.cmp(&right.0).then_with(|| natural_order(self.name(left.1), self.name(right.1)))
        });
        let mut images: Vec<Var> = self.variables().collect();
        for (&(_, old), new) in order.iter().zip(self.variables()) {
            images[old.index()] = new;
        }
        let is_unchanged = order.len() == self.len() && images.iter().copied().eq(self.variables());
        (
            if is_unchanged { self.clone() } else { order.iter().map(|&(_, old)| self.name(old)).collect() },
            images,
        )
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Names {}

impl<Name: AsRef<str>> FromIterator<Name> for Names {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        let mut collected = Self::default();
        names.into_iter().for_each(|name| _ = collected.insert(name.as_ref()));
        collected
    }
}

/// Orders names as a dictionary does, with runs of digits as numbers: `a`, `B`, `été`, `f`, `x2`, `x10`.
/// Letter case, accents and leading zeros only break ties.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    // What both start with decides nothing, up to the number or the character in which they differ.
    let common = left.bytes().zip(right.bytes()).take_while(|(left, right)| left == right).count();
    let start =
        left[..left.floor_char_boundary(common)].trim_end_matches(|last: char| last.is_ascii_digit()).len();
    pieces(&left[start..]).cmp(pieces(&right[start..])).then_with(|| left.cmp(right))
}

/// The start of a name as a number that never contradicts [`natural_order`], and is far quicker to compare.
/// It has a byte for each letter, and for a number its length and then its digits. It stops at a piece
/// that a byte cannot tell from its neighbours.
fn leading_key(name: &str) -> u128 {
    let mut key = [0; 16];
    let mut slots = key.iter_mut();
    let mut put = |byte| slots.next().map(|slot| *slot = byte).is_some();
    pieces(name).all(|piece| match piece {
        Piece::Number(length, digits) => {
            put(length.min(30) as u8 + 1) && length < 30 && digits.bytes().all(&mut put)
        }
        Piece::Letter(letter) => put(letter.clamp(' ', '\x7f') as u8) && letter.is_ascii_graphic(),
    });
    u128::from_be_bytes(key)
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
