//! The clauses that a database offers to its copies on other threads, and those that it takes from them.
//!
//! Copies agree on the outer indices of the variables that they had when they parted, and a shared clause
//! holds no others. Every model of the formula as it was then satisfies such a clause, whatever its
//! finder has eliminated or added since.
//!
//! All copies write one proof, in which each owns one instance of each of its clauses, and deletes
//! only that. So the sender of a clause adds an instance for every receiver. Units are never deleted.

use super::numbering::{Fate, OuterLit};
use super::{Clause, Database, Origin};
use crate::support::literal::{self, Lit, Value};
use crate::support::rows::Rows;

/// Clauses with this glue or more are never shared.
const GLUE_LIMIT: usize = 32;

/// Clauses up to this glue always are.
const BEST_GLUE: usize = 1;

/// The glue of the clauses worth sharing is reckoned anew after this many.
const SAMPLE: u32 = 256;

/// Clauses for another thread.
#[derive(Default)]
pub(crate) struct Parcel {
    clauses: Rows<OuterLit>,
    glues: Vec<u8>,
}

impl Parcel {
    /// Each clause with its glue.
    pub fn iter(&self) -> impl Iterator<Item = (&[OuterLit], usize)> {
        self.clauses.iter().zip(self.glues.iter().map(|&glue| glue.into()))
    }
}

pub(crate) struct Outbox {
    parcel: Parcel,
    /// The outer variables below this one are known to all.
    common_count: usize,
    receivers: usize,
    /// How many clauses a receiver is to get from all the others, for a hundred of its own.
    percent: u64,
    /// How many recent clauses had each glue. Older ones count for less.
    glue_counts: [u64; GLUE_LIMIT + 1],
    offered: u32,
    highest_glue: usize,
}

impl Outbox {
    /// Whether a clause of this glue is among the best, so that no receiver gets more than its share.
    fn accepts(&mut self, glue: usize) -> bool {
        self.glue_counts[glue.min(GLUE_LIMIT)] += 1;
        self.offered += 1;
        if self.offered == SAMPLE {
            let total: u64 = self.glue_counts.iter().sum();
            let (allowed, mut sum) = (total * self.percent / (100 * self.receivers as u64), 0);
            let fitting = self.glue_counts[..GLUE_LIMIT].iter().take_while(|&count| {
                sum += count;
                sum <= allowed
            });
            self.highest_glue = fitting.count().saturating_sub(1).max(BEST_GLUE);
            self.glue_counts.iter_mut().for_each(|count| *count -= *count / 4);
            self.offered = 0;
        }
        glue <= self.highest_glue
    }
}

impl Database {
    /// Starts sharing, as the copy with this index among `count`.
    pub fn join_portfolio(&mut self, index: usize, count: usize, percent: u64) {
        self.numbering.share_numbers(index as u32, count as u32);
        *self.outbox = Some(Box::new(Outbox {
            parcel: Parcel::default(),
            common_count: self.numbering.fates().len(),
            receivers: count - 1,
            percent,
            glue_counts: [0; GLUE_LIMIT + 1],
            offered: 0,
            highest_glue: BEST_GLUE,
        }));
    }

    pub fn leave_portfolio(&mut self) {
        self.numbering.share_numbers(0, 1);
        *self.outbox = None;
    }

    /// Adds another instance of every clause to the proof, for a copy to own.
    pub fn repeat_in_proof(&mut self) {
        let Some(proof) = self.proof.as_mut().filter(|_| !self.refuted) else { return };
        let mut repeat =
            |clause: &[Lit]| proof.add(clause.iter().map(|&literal| self.numbering.to_proof(literal)));
        self.arena.clauses().for_each(|clause| repeat(self.arena.literals(clause)));
        for first in literal::literals(self.flags.len()) {
            let others = self.watches.binaries(first).iter().filter(|&&second| first < second);
            others.for_each(|&second| repeat(&[first, second]));
        }
    }

    /// Offers a clause that has just been derived to the other threads, if there are any.
    #[inline]
    pub fn share(&mut self, literals: &[Lit], glue: usize) {
        if self.outbox.is_some() && literals.len() > 1 {
            self.post(literals, glue);
        }
    }

    #[inline(never)]
    pub(super) fn post(&mut self, literals: &[Lit], glue: usize) {
        let Some(outbox) = self.outbox.as_mut() else { return };
        let outer = literals.iter().map(|&literal| self.numbering.to_outer(literal));
        let glue = glue.min(literals.len() - 1);
        let is_good = literals.len() == 1 || outbox.accepts(glue);
        if is_good && outer.clone().all(|literal| literal.variable() < outbox.common_count) {
            outbox.parcel.clauses.push(outer);
            outbox.parcel.glues.push(glue as u8);
            self.statistics.shared += 1;
            if literals.len() > 1 {
                (0..outbox.receivers).for_each(|_| self.add_lemma(literals));
            }
        }
    }

    /// What has been shared since the last time, if anything. Its derivation is now in the common proof.
    pub fn pack(&mut self) -> Option<Parcel> {
        let outbox = self.outbox.as_mut().filter(|outbox| !outbox.parcel.clauses.is_empty())?;
        let parcel = std::mem::take(&mut outbox.parcel);
        self.publish_proof();
        Some(parcel)
    }

    /// Puts a received clause in `literals`, less those that are false at the root. Returns false if it is
    /// true there, or holds a variable that has been eliminated here.
    pub fn unpack(&mut self, clause: &[OuterLit], literals: &mut Vec<Lit>) -> bool {
        literals.clear();
        let is_useful = clause.iter().all(|&outer| match self.numbering.fates()[outer.variable()] {
            Fate::Absent => false,
            Fate::Fixed(value) => value != outer.is_positive(),
            Fate::Present(var) if !self.is_active(var) => {
                self.trail.value(var.lit(outer.is_positive())) == Value::False
            }
            Fate::Present(var) => {
                literals.push(var.lit(outer.is_positive()));
                true
            }
        });
        let is_shorter = literals.len() < clause.len();
        if is_useful && is_shorter {
            self.add_lemma(literals);
        }
        if (!is_useful || is_shorter)
            && clause.len() > 1
            && let Some(proof) = self.proof.as_mut().filter(|_| !self.refuted)
        {
            proof.delete(clause.iter().map(|&literal| self.numbering.outer_to_proof(literal)));
        }
        is_useful
    }

    /// Adds a clause that has been unpacked. A unit is not passed on, since all have been sent it.
    pub fn keep(&mut self, literals: &[Lit], glue: usize) -> Option<Clause> {
        let outbox = self.outbox.take();
        let clause = self.store(literals, Origin::Learned { glue: glue.min(literals.len().max(1) - 1) });
        *self.outbox = outbox;
        self.statistics.adopted += 1;
        clause
    }
}
