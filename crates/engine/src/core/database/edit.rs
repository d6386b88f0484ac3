//! The operations that change the clause set. Each writes its own proof steps.
//!
//! A clause that is added must follow from the present ones by unit propagation, so passes add
//! before they delete. The clauses that define an auxiliary variable are the exception.
//! A *lemma* is a clause that exists in the proof alone.

use super::{Clause, ClauseRef, Connection, Database, Level, Origin, Reason, Status};
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value, Var};
use crate::{Proof, Step, Witness};

impl Database {
    /// Adds a clause of any length, with no literal twice. A long one is watched by its first two.
    /// Units and the empty clause take effect at once, and are not stored.
    pub fn add(&mut self, literals: &[Lit], origin: Origin) -> Option<Clause> {
        if literals.len() > 1 {
            self.add_lemma(literals);
        }
        self.store(literals, origin)
    }

    /// Adds a clause of two or more literals whose first is an auxiliary one, and its witness.
    pub fn add_definition(&mut self, literals: &[Lit]) {
        self.record(Step::Add(Witness::FirstLiteral), literals);
        self.store(literals, Origin::Original);
    }

    /// Makes a literal true at the root. It must not be assigned at any other level.
    pub fn add_unit(&mut self, unit: Lit) {
        debug_assert!(!self.trail.is_assigned(unit.var()) || self.trail.level_of(unit) == Level::ROOT);
        let value = self.trail.value(unit);
        if value != Value::True {
            self.add_lemma(&[unit]);
            if value == Value::False {
                return self.refute();
            }
            self.trail.assign(unit, Level::ROOT, Reason::None);
            self.retire_fixed(unit.var());
        }
    }

    /// Derives the empty clause.
    pub fn refute(&mut self) {
        self.add_lemma(&[]);
        self.refuted = true;
    }

    pub fn delete(&mut self, clause: Clause) {
        match clause {
            Clause::Binary([first, second]) => {
                for [literal, other] in [[first, second], [second, first]] {
                    self.ticks += Ticks::to_scan(self.watches.binaries(literal).len());
                    self.watches.remove_binary(literal, other);
                    self.flags[literal.var()].lost_clause = true;
                }
                self.counts.binary -= 1;
                self.delete_lemma(&[first, second]);
            }
            Clause::Long(clause) => {
                if self.connection == Connection::Watched {
                    self.ticks += self.watches.unwatch(self.arena.literals(clause), clause);
                }
                self.discard(clause);
            }
        }
    }

    /// Deletes `subsumed` in favour of `subsuming`, which joins the formula if it takes an original's place.
    pub fn delete_subsumed(&mut self, subsumed: ClauseRef, subsuming: Clause) {
        if let Clause::Long(subsuming) = subsuming
            && self.arena[subsuming].is_learned()
        {
            let old = self.arena[subsumed];
            let header = &mut self.arena[subsuming];
            if old.is_learned() {
                header.lower_glue_to(old.glue());
                header.usage = header.usage.max(old.usage);
            } else {
                debug_assert_ne!(self.connection, Connection::Occurrences);
                header.mark_original();
                self.counts.learned -= 1;
                self.counts.original += 1;
                self.arena
                    .literals(subsuming)
                    .iter()
                    .for_each(|literal| self.flags[literal.var()].gained_clause = true);
            }
        }
        self.statistics.subsumed += 1;
        self.delete(Clause::Long(subsumed));
    }

    /// Replaces a long clause by one that is no longer, in place if that is still long.
    pub fn replace(&mut self, clause: ClauseRef, literals: &[Lit]) -> Option<Clause> {
        debug_assert_ne!(self.connection, Connection::Occurrences);
        if literals.len() <= 2 {
            let short = self.add(literals, Origin::Original);
            self.delete(Clause::Long(clause));
            return short;
        }
        self.add_lemma(literals);
        self.note_departure(clause);
        if !self.arena[clause].is_learned() {
            self.note_arrival(literals);
        }
        if self.connection == Connection::Watched {
            self.ticks += self.watches.unwatch(self.arena.literals(clause), clause);
            self.watches.watch(literals, clause);
        }
        self.arena.overwrite(clause, literals);
        Some(Clause::Long(clause))
    }

    /// Makes the literals at two different positions of a clause its watches.
    pub fn watch_positions(&mut self, clause: ClauseRef, positions: [usize; 2]) {
        let [low, high] = [positions[0].min(positions[1]), positions[0].max(positions[1])];
        if high > 1 {
            self.ticks += self.watches.unwatch(self.arena.literals(clause), clause);
            let literals = self.arena.literals_mut(clause);
            literals.swap(0, low);
            literals.swap(1, high);
            self.watches.watch(literals, clause);
        }
    }

    /// Takes out every binary clause that `leaves` picks, in one sweep. They remain as lemmas.
    pub fn extract_binaries(&mut self, leaves: impl Fn(Lit) -> bool) -> Vec<[Lit; 2]> {
        let mut extracted = Vec::new();
        for literal in self.literals() {
            let all_leave = leaves(literal);
            self.watches.retain_binaries(literal, |other| {
                let stays = !all_leave && !leaves(other);
                if !stays {
                    self.flags[literal.var()].lost_clause = true;
                    extracted.extend((literal < other).then_some([literal, other]));
                }
                stays
            });
        }
        self.counts.binary -= extracted.len();
        extracted
    }

    /// Deletes the second and later copies of every binary clause.
    pub fn delete_repeated_binaries(&mut self) {
        let mut repeated = Vec::new();
        for literal in self.literals() {
            self.watches.retain_binaries(literal, |other| {
                let seen = std::mem::replace(&mut self.marks[other], true);
                repeated.extend((seen && literal < other).then_some([literal, other]));
                !seen
            });
            self.marks.set_all(self.watches.binaries(literal), false);
        }
        self.counts.binary -= repeated.len();
        self.statistics.subsumed += repeated.len() as u64;
        for clause in repeated {
            clause.iter().for_each(|literal| self.flags[literal.var()].lost_clause = true);
            self.delete_lemma(&clause);
        }
    }

    /// Saves the clause of `witness` and `others`, which leaves with the witness's variable.
    pub fn save_witnessed(&mut self, witness: Lit, others: &[Lit]) {
        if self.proof_keeps_saved {
            self.add_lemma(&[&[witness], others].concat());
        }
        let clause = std::iter::once(&witness).chain(others);
        self.witnesses.push(clause.map(|&literal| self.numbering.to_outer(literal)));
    }

    /// Retires a variable whose clauses have all been saved and deleted. Learned clauses may still
    /// hold it until the next collection.
    pub fn retire_eliminated(&mut self, var: Var) {
        debug_assert!(self.is_removable(var));
        self.flags[var].status = Status::Eliminated;
        self.counts.active -= 1;
        self.numbering.dismiss(var);
    }

    /// Drops repeated literals and those false at the root. Returns false, leaving the literals in
    /// no particular state, if the clause is a tautology or true at the root.
    #[must_use]
    pub fn normalize(&mut self, literals: &mut Vec<Lit>) -> bool {
        debug_assert_eq!(self.trail.level(), Level::ROOT);
        let mut trivial = false;
        literals.retain(|&literal| {
            let value = self.trail.value(literal);
            trivial |= value == Value::True || self.marks[!literal];
            value == Value::Unset && !std::mem::replace(&mut self.marks[literal], true)
        });
        self.marks.set_all(literals, false);
        !trivial
    }

    #[inline]
    pub fn add_lemma(&mut self, literals: &[Lit]) {
        self.record(Step::Add(Witness::Propagation), literals);
    }

    #[inline]
    pub fn delete_lemma(&mut self, literals: &[Lit]) {
        self.record(Step::Delete, literals);
    }

    /// Lets other branches of the proof build on the steps so far.
    pub fn publish_proof(&mut self) {
        self.proof.iter_mut().for_each(Proof::publish);
    }

    #[inline]
    fn record(&mut self, step: Step, literals: &[Lit]) {
        if let Some(proof) = self.proof.as_mut().filter(|_| !self.refuted) {
            proof.record(step, literals.iter().map(|&literal| self.numbering.to_proof(literal)));
        }
    }

    /// Adds a clause that the proof already has.
    #[inline]
    pub(super) fn store(&mut self, literals: &[Lit], origin: Origin) -> Option<Clause> {
        match *literals {
            [] => self.refute(),
            [unit] => self.add_unit(unit),
            [first, second] => {
                self.watches.push_binary(first, second);
                self.watches.push_binary(second, first);
                self.counts.binary += 1;
                self.note_arrival(literals);
                return Some(Clause::Binary([first, second]));
            }
            _ => return Some(Clause::Long(self.store_long(literals, origin))),
        }
        None
    }

    /// Deletes a long clause and leaves its watches to the caller.
    pub(super) fn discard(&mut self, clause: ClauseRef) {
        self.note_departure(clause);
        let header = &mut self.arena[clause];
        debug_assert!(!header.is_deleted());
        header.mark_deleted();
        *if header.is_learned() { &mut self.counts.learned } else { &mut self.counts.original } -= 1;
    }

    pub(super) fn retire_fixed(&mut self, var: Var) {
        debug_assert!(self.is_active(var));
        self.flags[var].status = Status::Fixed;
        self.counts.active -= 1;
        self.counts.fresh_units += 1;
        self.statistics.fixed += 1;
        if self.flags[var].is_observed {
            self.note_fixed_observed(var);
        }
        if self.outbox.is_some() {
            self.post(&[var.lit(self.trail.value(var.lit(true)) == Value::True)], 0);
        }
    }

    fn store_long(&mut self, literals: &[Lit], origin: Origin) -> ClauseRef {
        let clause = self.arena.allocate(literals, origin);
        if origin == Origin::Original {
            self.counts.original += 1;
            self.note_arrival(literals);
        } else {
            self.counts.learned += 1;
        }
        match self.connection {
            Connection::Watched => self.watches.watch(literals, clause),
            Connection::Occurrences => {
                literals.iter().for_each(|&literal| self.watches.push_occurrence(literal, clause))
            }
            Connection::Detached => {}
        }
        clause
    }

    fn note_arrival(&mut self, literals: &[Lit]) {
        for literal in literals {
            let flags = &mut self.flags[literal.var()];
            (flags.gained_clause, flags.awaits_factoring) = (true, true);
        }
    }

    fn note_departure(&mut self, clause: ClauseRef) {
        let literals = self.arena.literals(clause);
        if !self.arena[clause].is_learned() {
            literals.iter().for_each(|literal| self.flags[literal.var()].lost_clause = true);
        }
        if let Some(proof) = self.proof.as_mut().filter(|_| !self.refuted) {
            proof.delete(literals.iter().map(|&literal| self.numbering.to_proof(literal)));
        }
    }
}
