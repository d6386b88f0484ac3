//! The border between the user's clauses and the database: clauses in, models out.
//!
//! Mentioning an eliminated variable gives it a new engine number, and [`Database::restore`] then
//! brings its saved clauses back. So users never have to protect a variable from elimination.

use rustc_hash::FxHashMap;
use verdict_cnf::{Cnf, Lit as UserLit, Model, Var as UserVar};

use super::numbering::{Fate, Numbering, OuterLit};
use super::{Database, Origin};
use crate::Limits;
use crate::support::literal::{Lit, LitMap, Value, Var};

/// How many clauses are loaded between polls of the stop flag.
const CLAUSES_PER_POLL: usize = 1 << 12;

impl Database {
    /// The engine's literal for a user's, or its value if it was fixed and renamed away.
    pub fn import(&mut self, literal: UserLit) -> Result<Lit, bool> {
        let outer = self.numbering.import(literal);
        let imported = self.admit(outer);
        self.grow_tables();
        imported
    }

    /// The same where that changes nothing: the variable is neither new nor eliminated.
    pub fn find(&self, literal: UserLit) -> Option<Result<Lit, bool>> {
        match self.numbering.fates()[self.numbering.index_of(literal.var())?] {
            Fate::Present(var) => Some(Ok(var.lit(literal.is_positive()))),
            Fate::Fixed(value) => Some(Err(value == literal.is_positive())),
            Fate::Absent => None,
        }
    }

    /// The value of what [`Self::import`] has given.
    pub fn value_of(&self, imported: Result<Lit, bool>) -> Value {
        match imported {
            Ok(literal) => self.trail.value(literal),
            Err(true) => Value::True,
            Err(false) => Value::False,
        }
    }

    /// The engine's variable and the user's for a number of the proof, where they exist. The numbers must be those of
    /// an incremental solver, which rise with the outer indices.
    pub fn trace_back(&self, number: UserVar) -> (Option<Var>, Option<UserVar>) {
        let Ok(index) = self.numbering.proof_numbers().binary_search(&number) else { return (None, None) };
        let var = if let Fate::Present(var) = self.numbering.fates()[index] { Some(var) } else { None };
        (var, self.numbering.user_variable(index))
    }

    /// The outer literal for a user's. The variable need not be part of the formula.
    #[inline]
    pub fn import_outer(&mut self, literal: UserLit) -> OuterLit {
        self.numbering.import(literal)
    }

    /// The user's literal for one that is not auxiliary.
    pub fn export(&self, literal: Lit) -> UserLit {
        self.export_visible(literal).expect("the variable is the user's")
    }

    /// The user's literal, unless this one is auxiliary.
    pub fn export_visible(&self, literal: Lit) -> Option<UserLit> {
        let var = self.numbering.user_variable(self.numbering.to_outer(literal).variable())?;
        Some(var.lit(literal.is_positive()))
    }

    pub fn to_proof(&self, literal: Lit) -> UserLit {
        self.numbering.to_proof(literal)
    }

    #[inline]
    pub fn outer_to_proof(&self, literal: OuterLit) -> UserLit {
        self.numbering.outer_to_proof(literal)
    }

    /// Each of the user's variables, after its number in the proof.
    pub fn user_variables(&self) -> impl Iterator<Item = (UserVar, UserVar)> + '_ {
        let numbers = self.numbering.proof_numbers().iter().enumerate();
        numbers.filter_map(|(index, &number)| Some((number, self.numbering.user_variable(index)?)))
    }

    /// The highest number that the proof may have used.
    pub fn highest_number(&self) -> u32 {
        self.numbering.highest_number()
    }

    pub fn has_used_most_numbers(&self) -> bool {
        self.numbering.has_used_most_numbers()
    }

    /// Keeps later variables apart from those that others have put in the proof.
    pub fn avoid_numbers_up_to(&mut self, highest: u32) {
        self.numbering.avoid_numbers_up_to(highest);
    }

    /// An auxiliary variable for an encoding. It joins the formula with its first clause.
    pub fn add_hidden_variable(&mut self) -> OuterLit {
        self.numbering.add_hidden()
    }

    /// An auxiliary variable for a pass, unless the numbers have run out.
    pub fn add_auxiliary_variable(&mut self) -> Option<Var> {
        let var = self.numbering.admit_auxiliary();
        self.grow_tables();
        var
    }

    /// Adds one clause of the input.
    pub fn add_outer(&mut self, clause: &[OuterLit]) {
        self.add_mapped(clause, |_, literal| literal);
    }

    /// Adds clauses that the proof has, over variables of the input, and whatever these had saved.
    pub fn add_from_proof(&mut self, clauses: &[&[UserLit]]) {
        let indices: FxHashMap<UserVar, usize> =
            self.numbering.proof_numbers().iter().copied().zip(0..).collect();
        for clause in clauses {
            self.add_mapped(clause, |_, literal| {
                OuterLit::positive(indices[&literal.var()]).with_sign(literal.is_positive())
            });
        }
        self.restore();
    }

    #[inline]
    fn add_mapped<T: Copy>(&mut self, clause: &[T], to_outer: impl Fn(&mut Numbering, T) -> OuterLit) {
        let mut literals = std::mem::take(&mut self.scratch);
        literals.clear();
        let mut satisfied = false;
        for &literal in clause {
            let outer = to_outer(&mut self.numbering, literal);
            match self.admit(outer) {
                Ok(literal) => literals.push(literal),
                Err(value) => satisfied |= value,
            }
        }
        self.grow_tables();
        if !satisfied && !self.is_refuted() && self.normalize(&mut literals) {
            // The database deletes its clauses from the proof, so it may need an instance of its own.
            if literals.len() < clause.len() || self.proof_keeps_input {
                self.add(&literals, Origin::Original);
            } else {
                self.store(&literals, Origin::Original);
            }
        }
        self.scratch = literals;
    }

    /// Adds the clauses of a formula, with every table and watch list sized in advance. Returns false if it
    /// was cut short by the stop flag or by a full database.
    #[must_use]
    pub fn load(&mut self, cnf: &Cnf, limits: &Limits) -> bool {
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
        for (position, clause) in cnf.clauses().iter().enumerate() {
            if must_stop(self, position) {
                return false;
            }
            self.add_mapped(clause, Numbering::import);
        }
        true
    }

    /// Brings back the saved clauses of every variable that is present again. Those clauses may
    /// revive further variables. The cost follows what comes back, and not what stays saved.
    pub fn restore(&mut self) {
        while let Some(variable) = self.revived.pop() {
            for saved in self.witnesses.take(variable).iter() {
                self.add_outer(saved);
                self.statistics.restored += 1;
            }
        }
    }

    /// Brings back every variable that has been removed, and lets none be removed from now on.
    pub fn freeze_all(&mut self) {
        if std::mem::replace(&mut self.initial_freezes, 1) == 0 {
            self.freezes.iter_mut().for_each(|count| *count += 1);
            for index in 0..self.numbering.fates().len() {
                _ = self.admit(OuterLit::positive(index));
            }
            self.grow_tables();
        }
    }

    /// The user's variables that are true in the model which extends the current, total assignment.
    pub fn true_variables(&self) -> Vec<UserVar> {
        self.true_indices().filter_map(|index| self.numbering.user_variable(index)).collect()
    }

    /// That model with its auxiliary variables, in the numbers of the proof.
    pub fn model(&self) -> Model {
        let numbers: Vec<_> =
            self.true_indices().map(|index| self.numbering.proof_numbers()[index]).collect();
        Model::new(self.highest_number(), &numbers)
    }

    fn true_indices(&self) -> impl Iterator<Item = usize> {
        let value = |fate: &Fate| match *fate {
            Fate::Present(var) => self.trail.value(var.lit(true)) == Value::True,
            Fate::Fixed(value) => value,
            Fate::Absent => false,
        };
        let mut values: Vec<bool> = self.numbering.fates().iter().map(value).collect();
        self.witnesses.complete(&mut values);
        (0..values.len()).filter(move |&index| values[index])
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
