//! The border between the user's clauses and the database: clauses in, models out.
//!
//! Mentioning an eliminated variable gives it a new engine number, and [`Database::restore`] then
//! brings its saved clauses back. So users never have to protect a variable from elimination.

use verdict_cnf::{Cnf, Lit as UserLit, Var as UserVar};

use super::numbering::{Fate, Numbering, OuterLit};
use super::{Database, Origin};
use crate::Limits;
use crate::literal::{Lit, LitMap, Value, Var};

/// How many clauses are loaded between looks at the stop flag.
const CLAUSES_PER_POLL: usize = 1 << 12;

impl Database {
    /// The engine's literal for a user's, or its value if it was fixed and renamed away.
    pub fn import(&mut self, literal: UserLit) -> Result<Lit, bool> {
        let outer = self.numbering.import(literal);
        let imported = self.admit(outer);
        self.grow_tables();
        imported
    }

    pub fn export(&self, literal: Lit) -> UserLit {
        self.numbering.to_user(literal)
    }

    /// Adds one clause of the user's. `scratch` is only there to spare an allocation.
    pub fn add_input(&mut self, clause: &[UserLit], scratch: &mut Vec<Lit>) {
        self.add_outer(clause, |numbering, literal| numbering.import(literal), scratch);
    }

    /// A variable that is in no clause, and that users never see.
    pub fn add_helper_variable(&mut self) -> Option<Var> {
        let var = self.numbering.admit_helper();
        self.grow_tables();
        var
    }

    #[inline]
    fn add_outer<T: Copy>(
        &mut self,
        clause: &[T],
        to_outer: impl Fn(&mut Numbering, T) -> OuterLit,
        scratch: &mut Vec<Lit>,
    ) {
        scratch.clear();
        let mut satisfied = false;
        for &literal in clause {
            let outer = to_outer(&mut self.numbering, literal);
            match self.admit(outer) {
                Ok(literal) => scratch.push(literal),
                Err(value) => satisfied |= value,
            }
        }
        self.grow_tables();
        if satisfied || self.is_refuted() || !self.normalize(scratch) {
            return;
        }
        if scratch.len() < clause.len() {
            self.add(scratch, Origin::Original);
        } else {
            self.store(scratch, Origin::Original);
        }
    }

    /// Adds a whole formula, with every table and watch list sized in advance. Returns false if it
    /// was cut short by the stop flag or by a full database.
    #[must_use]
    pub fn load(&mut self, cnf: &Cnf, limits: &Limits) -> bool {
        debug_assert!(cnf.xors().is_empty());
        let must_stop = |database: &Self, position: usize| {
            position.is_multiple_of(CLAUSES_PER_POLL) && limits.stop_requested() || database.is_full()
        };
        self.numbering.reserve_for(cnf);
        let mut words = LitMap::<u32>::default();
        for (position, clause) in cnf.clauses().iter().enumerate() {
            if must_stop(self, position) {
                self.grow_tables();
                return false;
            }
            for (index, &literal) in clause.iter().enumerate() {
                let outer = self.numbering.import(literal);
                if let (Ok(literal), 0 | 1) = (self.admit(outer), index) {
                    if literal.index() >= words.len() {
                        words.grow(self.numbering.admitted_count(), 0);
                    }
                    words[literal] = words[literal].saturating_add(if clause.len() > 2 { 2 } else { 1 });
                }
            }
        }
        self.grow_tables();
        self.watches.lay_out(|literal| words.get(literal.index()).map_or(0, |&words| words as usize));
        drop(words);
        let mut scratch = Vec::new();
        for (position, clause) in cnf.clauses().iter().enumerate() {
            if must_stop(self, position) {
                return false;
            }
            self.add_input(clause, &mut scratch);
        }
        true
    }

    /// Brings back the saved clauses of every variable that is present again. Those clauses may
    /// revive further variables, which were eliminated later and so lie further up the stack.
    pub fn restore(&mut self) {
        if !std::mem::take(&mut self.may_need_restoring) {
            return;
        }
        let mut witnesses = std::mem::take(&mut self.witnesses);
        let mut scratch = Vec::new();
        witnesses.retain(|saved| {
            let stays = self.numbering.fates()[saved[0].variable()] == Fate::Absent;
            if !stays {
                self.add_outer(saved, |_, literal| literal, &mut scratch);
                self.statistics.restored += 1;
            }
            stays
        });
        self.witnesses = witnesses;
    }

    /// The user's variables that are true in the model which extends the current, total assignment.
    pub fn true_variables(&self) -> Vec<UserVar> {
        let value = |fate: &Fate| match *fate {
            Fate::Present(var) => self.trail.value(var.lit(true)) == Value::True,
            Fate::Fixed(value) => value,
            Fate::Absent => false,
        };
        let mut values: Vec<bool> = self.numbering.fates().iter().map(value).collect();
        self.witnesses.complete(&mut values);
        (0..values.len())
            .filter(|&index| values[index])
            .filter_map(|index| self.numbering.user_variable(index))
            .collect()
    }

    /// Like [`Self::import`], but leaves it to the caller to grow the tables.
    #[inline]
    fn admit(&mut self, literal: OuterLit) -> Result<Lit, bool> {
        match self.numbering.fates()[literal.variable()] {
            Fate::Present(var) => Ok(var.lit(literal.is_positive())),
            Fate::Fixed(value) => Err(value == literal.is_positive()),
            Fate::Absent => {
                self.may_need_restoring = !self.witnesses.is_empty();
                Ok(self.numbering.admit(literal).lit(literal.is_positive()))
            }
        }
    }
}
