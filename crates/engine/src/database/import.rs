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

    /// The user's literal, unless this is a helper's.
    pub fn export_visible(&self, literal: Lit) -> Option<UserLit> {
        let var = self.numbering.user_variable(self.numbering.to_outer(literal).variable())?;
        Some(var.lit(literal.is_positive()))
    }

    /// Adds one clause of the user's. `scratch` is only there to spare an allocation.
    pub fn add_input(&mut self, clause: &[UserLit], scratch: &mut Vec<Lit>) {
        self.add_outer(clause, |numbering, literal| numbering.import(literal), scratch);
    }

    /// Adds clauses whose first `visible` variables are the user's under `image`. The others are new, and
    /// the user never sees them. A full database cuts this short.
    pub fn add_encoded(&mut self, cnf: &Cnf, visible: u32, image: impl Fn(UserVar) -> UserVar) {
        let hidden: Vec<OuterLit> =
            (visible..cnf.variable_count()).map(|_| self.numbering.add_hidden()).collect();
        let to_outer = |numbering: &mut Numbering, literal: UserLit| {
            let outer = match literal.var().index().checked_sub(visible as usize) {
                Some(helper) => hidden[helper],
                None => numbering.import(image(literal.var()).lit(true)),
            };
            outer.with_sign(literal.is_positive())
        };
        let mut scratch = Vec::new();
        for clause in cnf.clauses().iter() {
            if !self.is_full() {
                self.add_outer(clause, to_outer, &mut scratch);
            }
        }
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
    /// revive further variables. The cost follows what comes back, and not what stays saved.
    pub fn restore(&mut self) {
        let mut scratch = Vec::new();
        while let Some(variable) = self.revived.pop() {
            for saved in self.witnesses.take(variable).iter() {
                self.add_outer(saved, |_, literal| literal, &mut scratch);
                self.statistics.restored += 1;
            }
        }
    }

    /// Brings back every variable that has been removed, and lets none be removed from now on.
    pub fn keep_all(&mut self) {
        if !std::mem::replace(&mut self.keeps_all, true) {
            for index in 0..self.numbering.fates().len() {
                _ = self.admit(OuterLit::positive(index));
            }
            self.grow_tables();
        }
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
                if !self.witnesses.is_empty() {
                    self.revived.push(literal.variable());
                }
                Ok(self.numbering.admit(literal).lit(literal.is_positive()))
            }
        }
    }
}
