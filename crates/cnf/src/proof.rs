//! What the writer of a clausal proof and its checker have to agree on.

use crate::Lit;

/// A name for a clause that depends on the set of its literals alone, so that neither side has to number clauses.
/// Two clauses may share one, by a chance of 2⁻⁶². That can get a proof refused, and never accepted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// That of a clause with no literal twice.
    #[inline]
    pub fn of(clause: impl IntoIterator<Item = Lit>) -> u64 {
        clause.into_iter().fold(Self::default(), Self::with).finish()
    }

    /// With one more literal.
    #[inline]
    #[must_use]
    pub fn with(self, literal: Lit) -> Self {
        let spread = (literal.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self(self.0.wrapping_add((spread ^ spread >> 32).wrapping_mul(spread ^ 0xbf58_476d_1ce4_e5b9)))
    }

    /// A number from 1 to 2⁶³ − 1, like a clause's in LRAT.
    #[inline]
    pub fn finish(self) -> u64 {
        self.0 >> 1 | 1
    }
}

/// A clause, with the *witness* that repairs any model which falsifies it: substitution redundancy (SR).
///
/// The witness always makes the clause's first literal true. With nothing more, this is a RAT.
#[derive(Clone, Copy, Debug)]
pub struct Lemma<'a> {
    /// The literals.
    pub clause: &'a [Lit],
    /// Further literals that the witness makes true.
    pub assignment: &'a [Lit],
    /// Literals, each with the one that takes its place.
    pub substitution: &'a [[Lit; 2]],
}

impl<'a> Lemma<'a> {
    /// A clause with no witness but its first literal.
    pub fn plain(clause: &'a [Lit]) -> Self {
        Self { clause, assignment: &[], substitution: &[] }
    }

    /// Reads the literals of a DSR step, where the first comes back before each part of the witness. There is none if
    /// the substitution ends in half a pair.
    pub fn from_dsr(literals: &'a [Lit]) -> Option<Self> {
        let Some((first, rest)) = literals.split_first() else { return Some(Self::plain(literals)) };
        let mut parts = rest.splitn(3, |literal| literal == first);
        let mut next = || parts.next().unwrap_or_default();
        let (clause, assignment, (substitution, odd)) =
            (&literals[..=next().len()], next(), next().as_chunks());
        odd.is_empty().then_some(Self { clause, assignment, substitution })
    }
}
