//! A list of clauses in two flat arrays: four bytes a literal and four a clause.

use crate::{Lit, Var};

/// A formula has outgrown the indices that hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TooLarge {
    /// The clauses hold more literals in all than 32 bits can count.
    #[error("the formula has more than {} literals, which is the limit; split it into parts", u32::MAX)]
    Literals,
    /// No number is left for the auxiliary variables that cut long exclusive-or constraints or clauses.
    #[error(
        "the formula needs auxiliary variables above {}, which is the limit; \
         give its variables lower numbers",
        Var::MAX_NUMBER
    )]
    Variables,
}

/// Clauses in the order they were added, each exactly as it was written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clauses {
    literals: Vec<Lit>,
    /// Where each clause ends in `literals`; it starts where the one before it ends.
    ends: Vec<u32>,
}

impl Clauses {
    /// Appends a clause.
    #[inline]
    pub fn push(&mut self, clause: &[Lit]) -> Result<(), TooLarge> {
        let end = self.end_after(clause.len())?;
        self.literals.extend_from_slice(clause);
        self.ends.push(end);
        Ok(())
    }

    /// Appends literals, and ends a clause at each of these offsets into them. Literals after the
    /// last end make an open clause, which a later call continues and must end.
    pub(crate) fn extend(&mut self, literals: &[Lit], ends: &[u32]) -> Result<(), TooLarge> {
        self.end_after(literals.len())?;
        let start = self.literals.len() as u32;
        self.literals.extend_from_slice(literals);
        self.ends.extend(ends.iter().map(|end| start + end));
        Ok(())
    }

    /// Whether [`Clauses::extend`] has left a clause open.
    pub(crate) fn has_open_clause(&self) -> bool {
        self.ends.last().map_or(0, |&end| end as usize) < self.literals.len()
    }

    /// Appends all the clauses of `other`, without a copy if they are the first.
    pub(crate) fn append(&mut self, other: Self) -> Result<(), TooLarge> {
        if self.is_empty() {
            *self = other;
            return Ok(());
        }
        self.extend(&other.literals, &other.ends)
    }

    /// The number of literals once `more` are added, if the indices hold it.
    #[inline]
    pub(crate) fn end_after(&self, more: usize) -> Result<u32, TooLarge> {
        u32::try_from(self.literals.len() + more).map_err(|_| TooLarge::Literals)
    }

    /// Gives back the room that was kept for more clauses.
    pub(crate) fn shrink_to_fit(&mut self) {
        self.literals.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    /// The number of clauses.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The literals of all clauses, end to end.
    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    /// The clause at this position, counted from zero.
    #[inline]
    pub fn get(&self, position: usize) -> &[Lit] {
        let start = position.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.literals[start as usize..self.ends[position] as usize]
    }

    /// The clauses in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Lit]> + Clone {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| &self.literals[std::mem::replace(&mut start, end as usize)..end as usize])
    }
}
