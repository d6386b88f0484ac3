//! The DRAT proof that more pigeons than holes cannot all be housed.
//!
//! The problem is first copied to fresh variables: a seat for each pigeon in each of its holes, a
//! clause for each pigeon, and a binary clause for each two seats of a hole. Then Cook's reduction
//! takes away one pigeon and one of its holes at a time: whoever sat in that hole moves to the hole
//! that the leaving pigeon had.
//!
//! The seats are changed in place. A move is a clause with the RAT property on the seat that it
//! fills, so the binary clauses stay true and are never derived again. A dense problem with `n` holes
//! thus takes about `1.2 n³` lemmas. In a sparse one a move may need a new seat, as elimination fills
//! in a sparse matrix, and taking the pigeon with the fewest seats first keeps that rare.
//!
//! No seat may be fixed before its RAT steps, and checkers never unassign a literal. So every lemma has a *guard*: a
//! fresh literal that is false, though not by unit propagation. The proof then ends by deriving the guard.

use std::collections::BTreeSet;
use std::mem::take;

use super::pigeonhole::{Member, Pigeonhole};
use crate::Limits;
use crate::specialists::Derivation;
use crate::support::literal::Lit;

/// A longer proof would fill gigabytes, and is not begun.
const MOST_LEMMAS: u64 = 100_000_000;

pub(super) enum Unproved {
    TooLong,
    Stopped,
}

/// Leaves the proof where unit propagation reaches a conflict, and returns the number of lemmas.
pub(super) fn refute(
    problem: &Pigeonhole,
    derivation: &mut Derivation<'_>,
    limits: &Limits,
) -> Result<u64, Unproved> {
    let variables_left = derivation.fresh_variables_left().checked_sub(2).ok_or(Unproved::TooLong)?;
    Reduction::run(problem, Writer::new(None, limits, variables_left))?;
    let guard = derivation.fresh_variable().lit(true);
    let either = derivation.fresh_variable().both_literals();
    either.into_iter().for_each(|literal| derivation.add_by_first_literal(&[!guard, literal]));
    derivation.case = Some(guard);
    let written = Reduction::run(problem, Writer::new(Some(derivation), limits, variables_left));
    derivation.case = None;
    written.inspect(|_| derivation.add(&[guard]))
}

/// Without a derivation it only measures the proof.
struct Writer<'a, 'proof> {
    derivation: Option<&'a mut Derivation<'proof>>,
    limits: &'a Limits,
    lemmas: u64,
    variables_left: usize,
    has_run_out: bool,
}

impl<'a, 'proof> Writer<'a, 'proof> {
    fn new(
        derivation: Option<&'a mut Derivation<'proof>>,
        limits: &'a Limits,
        variables_left: usize,
    ) -> Self {
        Self { derivation, limits, lemmas: 0, variables_left, has_run_out: false }
    }

    fn fresh(&mut self) -> Lit {
        self.has_run_out |= self.variables_left == 0;
        self.variables_left = self.variables_left.saturating_sub(1);
        self.derivation.as_mut().map_or(Lit::default(), |derivation| derivation.fresh_variable().lit(true))
    }

    fn add(&mut self, clause: &[Lit]) {
        self.lemmas += 1;
        if let Some(derivation) = &mut self.derivation {
            derivation.add_by_first_literal(clause);
        }
    }

    fn delete(&mut self, clause: &[Lit]) {
        if let Some(derivation) = self.derivation.as_mut().filter(|_| clause.len() > 1) {
            derivation.delete(clause);
        }
    }

    fn may_go_on(&self) -> Result<(), Unproved> {
        if self.limits.stop_requested() {
            Err(Unproved::Stopped)
        } else if self.lemmas > MOST_LEMMAS || self.has_run_out {
            Err(Unproved::TooLong)
        } else {
            Ok(())
        }
    }
}

/// A pigeon's seat in some hole, or a hole's seat for some pigeon.
type Seat = (usize, Lit);

struct Reduction<'a, 'proof> {
    writer: Writer<'a, 'proof>,
    pigeons: Vec<Vec<Seat>>,
    /// The seats of each hole, in the order of their pigeons.
    holes: Vec<Vec<Seat>>,
    /// The pigeons that are left, each after its number of seats.
    queue: BTreeSet<(usize, usize)>,
}

impl<'a, 'proof> Reduction<'a, 'proof> {
    fn run(problem: &Pigeonhole, writer: Writer<'a, 'proof>) -> Result<u64, Unproved> {
        let pigeons = vec![Vec::new(); problem.pigeon_count()];
        let mut reduction = Self { writer, pigeons, holes: Vec::new(), queue: BTreeSet::new() };
        reduction.copy(problem)?;
        while reduction.remove_pigeon()? {}
        reduction.writer.may_go_on().map(|()| reduction.writer.lemmas)
    }

    /// Defines each seat as the disjunction of a pigeon's literals in a hole.
    fn copy(&mut self, problem: &Pigeonhole) -> Result<(), Unproved> {
        let mut definitions = Vec::new();
        for (hole, members) in problem.holes().iter().enumerate() {
            let mut seats: Vec<Seat> = Vec::new();
            for group in members.chunk_by(|first, second| first.0 == second.0) {
                let (pigeon, seat) = (group[0].0, self.writer.fresh());
                let start = definitions.len();
                definitions.push([!seat].into_iter().chain(literals(group)).collect());
                definitions.extend(literals(group).map(|literal| vec![seat, !literal]));
                definitions[start..].iter().for_each(|clause| self.writer.add(clause));
                seats.iter().for_each(|&(_, other)| self.exclude(seat, group, other));
                seats.push((pigeon, seat));
                self.pigeons[pigeon].push((hole, seat));
                self.writer.may_go_on()?;
            }
            self.holes.push(seats);
        }
        for (pigeon, seats) in self.pigeons.iter().enumerate() {
            self.writer.add(&literals(seats).collect::<Vec<_>>());
            self.queue.insert((seats.len(), pigeon));
        }
        definitions.iter().for_each(|clause| self.writer.delete(clause));
        Ok(())
    }

    /// Derives that two seats exclude each other, by cases on the literals that define the first.
    fn exclude(&mut self, seat: Lit, group: &[Member], other: Lit) {
        literals(&group[1..]).for_each(|literal| self.writer.add(&[!literal, !other]));
        self.writer.add(&[!seat, !other]);
        literals(&group[1..]).for_each(|literal| self.writer.delete(&[!literal, !other]));
    }

    /// Returns `false` once a pigeon has no seat left.
    fn remove_pigeon(&mut self) -> Result<bool, Unproved> {
        let (_, leaver) = self.queue.pop_first().expect("the pigeons outlast the holes");
        let own = take(&mut self.pigeons[leaver]);
        let smallest = own.iter().min_by_key(|&&(hole, _)| self.holes[hole].len());
        let &(closing, last_seat) = smallest.expect("a pigeon in the queue has a seat");
        let mut movers = take(&mut self.holes[closing]);
        movers.retain(|&(pigeon, _)| pigeon != leaver);
        let old_clauses: Vec<Vec<Lit>> =
            movers.iter().map(|&(pigeon, _)| literals(&self.pigeons[pigeon]).collect()).collect();
        let mut moves = Vec::new();
        for &(hole, vacated) in own.iter().filter(|&&(hole, _)| hole != closing) {
            self.holes[hole].retain(|&(pigeon, _)| pigeon != leaver);
            self.move_into(hole, vacated, &movers, &mut moves);
            self.writer.may_go_on()?;
        }
        for (&(pigeon, _), old_clause) in movers.iter().zip(&old_clauses) {
            let seats = &mut self.pigeons[pigeon];
            seats.retain(|&(hole, _)| hole != closing);
            if seats.is_empty() {
                return Ok(false);
            }
            self.writer.add(&literals(seats).collect::<Vec<_>>());
            self.writer.delete(old_clause);
            self.queue.remove(&(old_clause.len(), pigeon));
            self.queue.insert((seats.len(), pigeon));
        }
        moves.iter().for_each(|clause| self.writer.delete(clause));
        self.writer.delete(&literals(&own).collect::<Vec<_>>());
        for (index, &(_, seat)) in movers.iter().enumerate() {
            let others = literals(&movers[..index]).chain([last_seat]);
            others.for_each(|other| self.writer.delete(&[!seat, !other]));
        }
        Ok(true)
    }

    /// Adds the moves: if the leaver had the seat `vacated`, a mover that was in the closing hole
    /// is in `hole`. Guards say meanwhile that nobody else is, and take the place of the binary
    /// clauses with `vacated`.
    fn move_into(&mut self, hole: usize, vacated: Lit, movers: &[Seat], moves: &mut Vec<[Lit; 3]>) {
        let (writer, seats) = (&mut self.writer, &mut self.holes[hole]);
        let find = |seats: &[Seat], pigeon| seats.binary_search_by_key(&pigeon, |&(other, _)| other);
        let stayers = seats.iter().filter(|&&(pigeon, _)| find(movers, pigeon).is_err());
        let mut binary_guards: Vec<[Lit; 2]> = stayers.map(|&(_, seat)| [!seat, !vacated]).collect();
        let (mut guards, mut replaced) = (Vec::new(), Vec::new());
        let start = moves.len();
        for &(pigeon, source) in movers {
            let target = match find(seats, pigeon) {
                Ok(position) => {
                    let target = seats[position].1;
                    let guard = [!target, !vacated, source];
                    writer.add(&guard);
                    guards.push(guard);
                    replaced.push([!target, !vacated]);
                    target
                }
                Err(position) => {
                    let target = writer.fresh();
                    for guard in [[!target, vacated], [!target, source]] {
                        writer.add(&guard);
                        binary_guards.push(guard);
                    }
                    literals(seats).for_each(|other| writer.add(&[!target, !other]));
                    seats.insert(position, (pigeon, target));
                    self.pigeons[pigeon].push((hole, target));
                    target
                }
            };
            moves.push([target, !vacated, !source]);
        }
        replaced.iter().for_each(|clause| writer.delete(clause));
        moves[start..].iter().for_each(|clause| writer.add(clause));
        guards.iter().for_each(|clause| writer.delete(clause));
        binary_guards.iter().for_each(|clause| writer.delete(clause));
    }
}

fn literals(seats: &[Seat]) -> impl Iterator<Item = Lit> {
    seats.iter().map(|&(_, literal)| literal)
}
