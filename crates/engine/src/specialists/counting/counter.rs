//! A sequential counter of our own over a constraint's literals, with a proof of what the constraint says about it.
//!
//! Whatever its encoding, the constraint then has one form to reason with. A small solver finds the proof, which is short
//! if the literals are in the encoding's order: only the counts so far matter, and not which literals gave them.

use std::ops::Not;

use super::account::Account;
use crate::core::embedded::{Embedded, Reply};
use crate::specialists::Derivation;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, Var};
use crate::support::rows::Rows;

/// The solver gives up after so many conflicts for each clause that it has been given.
const CONFLICTS_PER_CLAUSE: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bit {
    Constant(bool),
    Literal(Lit),
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Literal(literal) => Self::Literal(!literal),
        }
    }
}

/// The clause of these bits, unless one is true.
pub(super) fn clause(bits: impl IntoIterator<Item = Bit>) -> Option<Vec<Lit>> {
    let open = bits.into_iter().filter(|&bit| bit != Bit::Constant(false));
    open.map(|bit| if let Bit::Literal(literal) = bit { Some(literal) } else { None }).collect()
}

pub(super) struct Counter {
    pub members: Vec<Lit>,
    /// The highest count that it tells.
    pub top: usize,
    /// Whether the constraint says that the count reaches the top, or else that it does not.
    pub reaches_top: bool,
    /// The first of its variables, which are numbered by member and count.
    first: u32,
    lemmas: Rows<Lit>,
}

impl Counter {
    /// `None` unless these clauses are shown to make the count reach the top, or to keep it from there.
    pub fn proved(
        members: Vec<Lit>,
        (top, reaches_top): (usize, bool),
        grounds: &[u32],
        snapshot: &Snapshot,
        solver: &mut Embedded,
        account: &mut Account<'_>,
    ) -> Option<Self> {
        let first = snapshot.variable_count() as u32;
        let mut counter = Self { members, top, reaches_top, first, lemmas: Rows::default() };
        solver.reset(first as usize + counter.variable_count());
        let definition = counter.definition();
        definition.iter().for_each(|clause| solver.add_clause(clause.iter().copied()));
        grounds
            .iter()
            .for_each(|&clause| solver.add_clause(snapshot.clauses[clause as usize].iter().copied()));
        let (claim, mut rounds) = (counter.claim(), 0..CONFLICTS_PER_CLAUSE * 4);
        let mut reply = Reply::Unknown;
        while reply == Reply::Unknown && rounds.next().is_some() && !account.is_stopped() {
            reply = solver.solve(&[!claim], (definition.len() + grounds.len()) as u64 / 4);
        }
        account.count_ticks(solver.take_ticks());
        solver.for_each_learned(|lemma| counter.lemmas.push(lemma.iter().copied()));
        (reply == Reply::Unsatisfiable).then_some(counter)
    }

    pub fn variable_count(&self) -> usize {
        self.members.len() * self.top
    }

    /// Whether at least `count` of the first `length` members are true.
    pub fn reaches(&self, length: usize, count: usize) -> Bit {
        if count == 0 || count > length {
            return Bit::Constant(count == 0);
        }
        Bit::Literal(Var(self.first + ((length - 1) * self.top + count - 1) as u32).lit(true))
    }

    /// Both bits are true if the member at this index is the true one of this rank, from 1.
    pub fn has_rank(&self, index: usize, rank: usize) -> [Bit; 2] {
        [self.reaches(index + 1, rank), !self.reaches(index, rank)]
    }

    /// Takes fresh variables, defines them, and derives the claim.
    pub fn derive(&mut self, derivation: &mut Derivation<'_>) {
        let fresh: Vec<Var> = (0..self.variable_count()).map(|_| derivation.fresh_variable()).collect();
        let old = std::mem::replace(&mut self.first, fresh[0].0);
        self.definition().iter().for_each(|clause| derivation.add_by_first_literal(clause));
        let rename =
            |&it: &Lit| it.var().0.checked_sub(old).map_or(it, |at| fresh[at as usize].lit(it.is_positive()));
        let lemmas: Rows<Lit> =
            std::mem::take(&mut self.lemmas).iter().map(|lemma| lemma.iter().map(rename)).collect();
        lemmas.iter().for_each(|lemma| derivation.add(lemma));
        derivation.add(&[self.claim()]);
        lemmas.iter().filter(|lemma| lemma.len() > 1).for_each(|lemma| derivation.delete(lemma));
    }

    fn claim(&self) -> Lit {
        Var(self.first + self.variable_count() as u32 - 1).lit(self.reaches_top)
    }

    /// Each clause is a RAT on its first literal, or follows from those before it.
    fn definition(&self) -> Rows<Lit> {
        let mut clauses = Rows::default();
        for (index, &member) in self.members.iter().enumerate() {
            for count in 1..=self.top.min(index + 1) {
                let (cell, member) = (self.reaches(index + 1, count), Bit::Literal(member));
                let [already, nearly] = [count, count - 1].map(|count| self.reaches(index, count));
                let bits: [&[Bit]; 5] = [
                    &[cell, !already],
                    &[cell, !nearly, !member],
                    &[!cell, already, member],
                    &[!cell, nearly],
                    &[!cell, self.reaches(index + 1, count - 1)],
                ];
                bits.into_iter()
                    .filter_map(|bits| clause(bits.iter().copied()))
                    .for_each(|it| clauses.push(it));
            }
        }
        clauses
    }
}
