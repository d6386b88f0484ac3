//! The steps that a refutation uses, with their reasons, and how they are written as LRAT.
//!
//! The backward pass meets lemmas and hints last first, so both are kept in that order and read from the
//! end. Each clause is deleted right after its last use, which is what its RAT checks have assumed.

use std::io::{self, Write};

use verdict_cnf::{Lit, Var};

use crate::Encoding;
use crate::store::{Clause, Literal, Store, user_literal};

const PIECE_BYTES: usize = 1 << 16;
const RESOLVENT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub(super) enum Lemma {
    /// A clause of the proof, with the literal that must come first.
    Clause(Clause, Literal),
    /// A literal that is true at the root.
    Unit(Literal),
    Empty,
}

#[derive(Clone, Copy)]
pub(super) enum Hint {
    /// The clause with this index.
    Clause(u32),
    /// The root's literal of this variable.
    Unit(u32),
    /// The hints given since the last of these are for the resolvent with the clause of this index.
    Resolvent(u32),
}

/// Lemmas and hints name a clause by a *key*: its index, or for a unit the number of all clauses plus
/// its variable.
#[derive(Debug)]
pub(super) struct Trace {
    clause_count: u32,
    hints: Vec<u32>,
    /// Each lemma with the end of its hints.
    lemmas: Vec<(Lemma, usize)>,
}

impl Trace {
    pub fn new(clause_count: u32) -> Self {
        Self { clause_count, hints: Vec::new(), lemmas: Vec::new() }
    }

    #[inline]
    pub fn hint(&mut self, hint: Hint) {
        self.hints.push(match hint {
            Hint::Clause(index) => index,
            Hint::Unit(variable) => self.clause_count + variable,
            Hint::Resolvent(index) => index | RESOLVENT,
        });
    }

    /// Gives the hints since the last lemma to this one.
    pub fn conclude(&mut self, lemma: Lemma) {
        self.lemmas.push((lemma, self.hints.len()));
    }
}

/// A DRAT proof cut down to what its refutation uses, with the reasons for each step.
#[derive(Debug)]
pub struct Trimmed {
    pub(super) trace: Trace,
    pub(super) store: Store,
    pub(super) variables: Vec<Var>,
    pub(super) input_count: usize,
}

impl Trimmed {
    /// Writes the proof as LRAT. The sink needs no buffer.
    pub fn write_lrat(&self, sink: impl Write, encoding: Encoding) -> io::Result<()> {
        let Trace { clause_count, hints, lemmas } = &self.trace;
        let key_count = *clause_count as usize + self.variables.len();
        let mut last_uses = vec![usize::MAX; key_count];
        for (position, &hint) in hints.iter().enumerate().rev() {
            last_uses[(hint & !RESOLVENT) as usize] = position;
        }
        let mut ids: Vec<i64> = (1..).take(self.input_count).collect();
        ids.resize(key_count, 0);
        let mut writer = Writer { sink, encoding, piece: Vec::new(), id: self.input_count as i64 };
        writer
            .delete((0..self.input_count).filter(|&key| last_uses[key] == usize::MAX).map(|key| ids[key]))?;
        let mut signed_hints = Vec::new();
        for (index, &(lemma, end)) in lemmas.iter().enumerate().rev() {
            let positions = (index.checked_sub(1).map_or(0, |later| lemmas[later].1)..end).rev();
            let key = |position: usize| (hints[position] & !RESOLVENT) as usize;
            let (own_key, first, all): (_, _, &[Literal]) = match lemma {
                Lemma::Clause(clause, pivot) => {
                    (Some(self.store.index(clause)), Some(pivot), self.store.literals(clause))
                }
                Lemma::Unit(literal) => (Some(clause_count + literal / 2), Some(literal), &[]),
                Lemma::Empty => (None, None, &[]),
            };
            let literals = first.iter().chain(all.iter().filter(|&&literal| Some(literal) != first));
            let signed = |position: usize| {
                if hints[position] & RESOLVENT == 0 { ids[key(position)] } else { -ids[key(position)] }
            };
            signed_hints.clear();
            signed_hints.extend(positions.clone().map(signed));
            sort_resolvents(&mut signed_hints);
            writer.add(
                literals.map(|&literal| user_literal(&self.variables, literal)),
                signed_hints.iter().copied(),
            )?;
            if let Some(own_key) = own_key {
                ids[own_key as usize] = writer.id;
                writer.delete(
                    positions
                        .filter(|&position| last_uses[key(position)] == position)
                        .map(|position| ids[key(position)]),
                )?;
            }
        }
        writer.sink.write_all(&writer.piece)?;
        writer.sink.flush()
    }
}

/// Puts the groups of a RAT step in ascending order of clause. Checkers such as `lrat-check` walk through the
/// clauses and the groups side by side, and reject any other order.
fn sort_resolvents(hints: &mut Vec<i64>) {
    let Some(start) = hints.iter().position(|&hint| hint < 0) else { return };
    let resolvents = hints.split_off(start);
    let mut groups: Vec<&[i64]> = resolvents.chunk_by(|_, &next| next > 0).collect();
    groups.sort_by_key(|group| -group[0]);
    hints.extend(groups.concat());
}

struct Writer<W> {
    sink: W,
    encoding: Encoding,
    piece: Vec<u8>,
    /// The number of the latest clause.
    id: i64,
}

impl<W: Write> Writer<W> {
    fn add(
        &mut self,
        literals: impl Iterator<Item = Lit>,
        hints: impl Iterator<Item = i64>,
    ) -> io::Result<()> {
        self.id += 1;
        if self.encoding == Encoding::Binary {
            self.piece.push(b'a');
        }
        self.number(self.id);
        literals.for_each(|literal| self.number(literal.to_dimacs().into()));
        self.number(0);
        self.end_step(hints)
    }

    fn delete(&mut self, ids: impl Iterator<Item = i64>) -> io::Result<()> {
        let mut ids = ids.peekable();
        if ids.peek().is_none() {
            return Ok(());
        }
        if self.encoding == Encoding::Text {
            self.number(self.id);
            self.piece.extend_from_slice(b"d ");
        } else {
            self.piece.push(b'd');
        }
        self.end_step(ids)
    }

    fn end_step(&mut self, ids: impl Iterator<Item = i64>) -> io::Result<()> {
        ids.for_each(|id| self.number(id));
        self.piece.extend_from_slice(if self.encoding == Encoding::Text { b"0\n" } else { b"\0" });
        if self.piece.len() >= PIECE_BYTES {
            self.sink.write_all(&self.piece)?;
            self.piece.clear();
        }
        Ok(())
    }

    #[inline]
    fn number(&mut self, number: i64) {
        if self.encoding == Encoding::Text {
            self.piece.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            return self.piece.push(b' ');
        }
        let mut code = 2 * number.unsigned_abs() + u64::from(number < 0);
        while code >= 0x80 {
            self.piece.push(code as u8 | 0x80);
            code >>= 7;
        }
        self.piece.push(code as u8);
    }
}
