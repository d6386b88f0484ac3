//! Every clause of the formula and of the proof, in order, in one array.
//!
//! Nothing is ever moved or freed, so a later clause has a higher offset. Going back through the
//! proof, one comparison therefore tells whether a clause has been added yet.

use verdict_cnf::{DenseNumbering, Lit, Var};

use crate::Error;

/// Twice the variable's dense index, plus one if negated. So `literal ^ 1` is its negation.
pub(crate) type Literal = u32;

/// The offset of a clause. The top bit is left for watches to use.
pub(crate) type Clause = u32;

const WORD_LIMIT: usize = 1 << 31;

/// The words in front of a clause's literals.
pub(crate) const HEADER: usize = 4;
const LENGTH: usize = 0;
pub(crate) const STATE: usize = 1;
/// Where the last search for a watch ended.
pub(crate) const SEARCH: usize = 2;
/// The clause's position among all clauses.
const INDEX: usize = 3;

#[inline]
pub(crate) fn dense_literal(numbering: &mut DenseNumbering, literal: Lit) -> Literal {
    2 * numbering.insert(literal.var()) as Literal + Literal::from(!literal.is_positive())
}

#[inline]
pub(crate) fn user_literal(variables: &[Var], literal: Literal) -> Lit {
    variables[literal as usize / 2].lit(literal.is_multiple_of(2))
}

/// Where a clause stands. Only a plain one is reached through the watches of non-core clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Plain,
    Deleted,
    /// The refutation uses it.
    Core,
}

#[derive(Debug, Default)]
pub(crate) struct Store {
    words: Vec<u32>,
    count: u32,
}

impl Store {
    pub fn push(&mut self, literals: &[Literal]) -> Result<Clause, Error> {
        let clause = self.end();
        if self.words.len() + HEADER + literals.len() >= WORD_LIMIT {
            return Err(Error::TooLarge);
        }
        self.words.extend([literals.len() as u32, State::Plain as u32, 2, self.count]);
        self.words.extend_from_slice(literals);
        self.count += 1;
        Ok(clause)
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    /// The offset that the next clause will have.
    pub fn end(&self) -> Clause {
        self.words.len() as Clause
    }

    /// The clauses from `start` on that are in front of `end`.
    pub fn between(&self, start: Clause, end: Clause) -> impl Iterator<Item = Clause> + '_ {
        let exists = move |clause: Clause| (clause < end).then_some(clause);
        std::iter::successors(exists(start), move |&clause| {
            exists(clause + HEADER as u32 + self.words[clause as usize + LENGTH])
        })
    }

    #[inline]
    pub fn literals(&self, clause: Clause) -> &[Literal] {
        &self.words[clause as usize + HEADER..][..self.words[clause as usize + LENGTH] as usize]
    }

    /// The header and the literals.
    #[inline]
    pub fn open(&mut self, clause: Clause) -> (&mut [u32; HEADER], &mut [Literal]) {
        let (header, rest) =
            self.words[clause as usize..].split_first_chunk_mut().expect("a clause has a header");
        let literals = &mut rest[..header[LENGTH] as usize];
        (header, literals)
    }

    #[inline]
    pub fn index(&self, clause: Clause) -> u32 {
        self.words[clause as usize + INDEX]
    }

    #[inline]
    pub fn is(&self, clause: Clause, state: State) -> bool {
        self.words[clause as usize + STATE] == state as u32
    }

    pub fn set(&mut self, clause: Clause, state: State) {
        self.words[clause as usize + STATE] = state as u32;
    }
}
