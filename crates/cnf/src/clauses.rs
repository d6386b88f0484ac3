//! A list of clauses in two flat arrays: four bytes a literal and four a clause.

use crate::Lit;

/// A formula has outgrown the indices that hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TooLarge {
    /// The clauses hold more literals in all than 32 bits can count.
    #[error("the formula has more than {} literals, which is the limit; split it into parts", u32::MAX)]
    Literals,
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
        let end = u32::try_from(self.literals.len() + clause.len()).map_err(|_| TooLarge::Literals)?;
        self.literals.extend_from_slice(clause);
        self.ends.push(end);
        Ok(())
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
