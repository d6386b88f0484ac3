//! Unit propagation on the clauses as they were written, without copying them.
//!
//! A clause has two watches, which start at its two ends and only move towards each other, since nothing
//! is ever unassigned. They rest on different literals, and whatever lies outside them is false or repeats
//! a watched literal. The watches of one literal form a linked list, so the whole index is 16 bytes a clause
//! and is built in one pass. Time is linear in the number of literals.

use verdict_cnf::{Clauses, Lit};

use super::literal_set::LiteralSet;
use super::{Halt, poll};
use crate::Limits;

const END: u32 = u32::MAX;

/// Watches `2k` and `2k + 1` are the left and the right one of the same clause.
#[derive(Clone, Copy)]
struct Watch {
    /// Where it rests among the literals of all clauses.
    position: u32,
    /// The next watch on the same literal.
    next: u32,
}

struct Propagation<'a> {
    literals: &'a [Lit],
    watches: Vec<Watch>,
    /// The first watch on each literal.
    heads: Vec<u32>,
    fixed: LiteralSet,
    /// True literals whose negation's watches have not moved yet.
    pending: Vec<Lit>,
}

/// The literals that unit propagation makes true.
pub(super) fn propagate(
    clauses: &Clauses,
    variable_count: usize,
    limits: &Limits,
) -> Result<LiteralSet, Halt> {
    let fixed = LiteralSet::new(variable_count);
    if !has_unit_or_empty(clauses, limits)? {
        return Ok(fixed);
    }
    let mut propagation = Propagation {
        literals: clauses.literals(),
        watches: Vec::with_capacity(2 * clauses.len()),
        heads: vec![END; 2 * variable_count],
        fixed,
        pending: Vec::new(),
    };
    propagation.watch_all(clauses, limits)?;
    propagation.run(limits)?;
    Ok(propagation.fixed)
}

fn has_unit_or_empty(clauses: &Clauses, limits: &Limits) -> Result<bool, Halt> {
    for (position, clause) in clauses.iter().enumerate() {
        poll(limits, position)?;
        if clause.iter().all(|&literal| literal == clause[0]) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Propagation<'_> {
    fn watch_all(&mut self, clauses: &Clauses, limits: &Limits) -> Result<(), Halt> {
        let mut start = 0;
        for (step, clause) in clauses.iter().enumerate() {
            poll(limits, step)?;
            let &first = clause.first().ok_or(Halt::Conflict)?;
            match clause.iter().rposition(|&literal| literal != first) {
                None => self.fix(first)?,
                Some(last) => {
                    let index = self.watches.len();
                    let watches = [self.link(index, start), self.link(index + 1, start + last)];
                    self.watches.extend(watches);
                }
            }
            start += clause.len();
        }
        Ok(())
    }

    fn run(&mut self, limits: &Limits) -> Result<(), Halt> {
        let mut step = 0;
        while let Some(literal) = self.pending.pop() {
            let mut next = self.heads[(!literal).index()];
            while next != END {
                poll(limits, step)?;
                step += 1;
                let index = next as usize;
                next = self.watches[index].next;
                self.advance(index)?;
            }
        }
        Ok(())
    }

    /// Moves a watch off its false literal, or fixes the last literal that its clause has left.
    fn advance(&mut self, index: usize) -> Result<(), Halt> {
        let here = self.watches[index].position as usize;
        let there = self.watches[index ^ 1].position as usize;
        let other = self.literals[there];
        if self.fixed.contains(other) {
            return Ok(());
        }
        let is_open = |&position: &usize| {
            let literal = self.literals[position];
            literal != other && !self.fixed.contains(!literal)
        };
        let found =
            if here < there { (here + 1..there).find(is_open) } else { (there + 1..here).rfind(is_open) };
        match found {
            Some(position) => self.watches[index] = self.link(index, position),
            None => self.fix(other)?,
        }
        Ok(())
    }

    /// Puts a watch at the head of the list of the literal at `position`, and returns its new contents.
    #[inline]
    fn link(&mut self, index: usize, position: usize) -> Watch {
        let head = &mut self.heads[self.literals[position].index()];
        Watch { position: position as u32, next: std::mem::replace(head, index as u32) }
    }

    fn fix(&mut self, literal: Lit) -> Result<(), Halt> {
        if self.fixed.contains(!literal) {
            return Err(Halt::Conflict);
        }
        if !self.fixed.contains(literal) {
            self.fixed.insert(literal);
            self.pending.push(literal);
        }
        Ok(())
    }
}
