//! The three names of a variable.
//!
//! The user's numbers may be sparse. Each gets a lasting, dense *outer* index when first seen.
//! While the variable is part of the working formula it also has an engine number, which changes
//! at every renaming. Saved clauses use outer indices, and the proof uses the user's numbers.
//!
//! The engine's own helper variables have outer indices too. The proof calls them by numbers above
//! the formula's, but those are hidden from lookup, so a user may still take them in a later call.

use verdict_cnf::{Cnf, DenseNumbering, Lit as UserLit, Var as UserVar};

use crate::literal::{Lit, Renaming, Value, Var, VarMap};

/// A literal over outer indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OuterLit(Lit);

impl OuterLit {
    pub fn positive(variable: usize) -> Self {
        Self(Var(variable as u32).lit(true))
    }

    /// The literal of the same variable with this sign.
    pub fn with_sign(self, is_positive: bool) -> Self {
        Self(self.0.var().lit(is_positive))
    }

    pub fn variable(self) -> usize {
        self.0.var().index()
    }

    pub fn is_positive(self) -> bool {
        self.0.is_positive()
    }
}

/// What has become of an outer variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It has this engine number.
    Present(Var),
    /// It has this value in every model, and has been renamed away.
    Fixed(bool),
    /// It is new, or eliminated: saved clauses then give it its value.
    Absent,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Numbering {
    users: DenseNumbering,
    fates: Vec<Fate>,
    outer: VarMap<Var>,
    /// The highest number that the formula declares or a helper has.
    highest_number: u32,
    /// How many numbers the next helper passes over, and each after it. They are for other threads.
    gaps: [u32; 2],
}

impl Numbering {
    pub fn reserve_for(&mut self, cnf: &Cnf) {
        self.users.reserve_for(cnf);
        self.highest_number = self.highest_number.max(cnf.variable_count());
    }

    /// The user's variable with this outer index, unless that is a helper's.
    pub fn user_variable(&self, index: usize) -> Option<UserVar> {
        Some(self.users.variables()[index]).filter(|&var| self.users.get(var) == Some(index))
    }

    /// The fates, by outer index.
    pub fn fates(&self) -> &[Fate] {
        &self.fates
    }

    #[inline]
    pub fn import(&mut self, literal: UserLit) -> OuterLit {
        let index = self.users.insert(literal.var());
        if index == self.fates.len() {
            self.fates.push(Fate::Absent);
        }
        OuterLit(Var(index as u32).lit(literal.is_positive()))
    }

    #[inline]
    pub fn to_outer(&self, literal: Lit) -> OuterLit {
        OuterLit(self.outer[literal.var()].lit(literal.is_positive()))
    }

    #[inline]
    pub fn to_user(&self, literal: Lit) -> UserLit {
        self.outer_to_user(self.to_outer(literal))
    }

    #[inline]
    pub fn outer_to_user(&self, literal: OuterLit) -> UserLit {
        self.users.variables()[literal.variable()].lit(literal.is_positive())
    }

    /// Leaves this numbering every `count`-th of the helpers' numbers, from the one at `index` on.
    pub(super) fn interleave_helpers(&mut self, index: u32, count: u32) {
        self.gaps = [index, count - 1];
    }

    pub(super) fn avoid_numbers_of(&mut self, other: &Self) {
        self.highest_number = self.highest_number.max(other.highest_number);
    }

    /// Gives an absent variable the next engine number.
    pub(super) fn admit(&mut self, literal: OuterLit) -> Var {
        let var = Var(self.outer.len() as u32);
        self.outer.grow(var.index() + 1, literal.0.var());
        self.fates[literal.variable()] = Fate::Present(var);
        var
    }

    /// Admits a new helper variable, unless the numbers have run out.
    pub(super) fn admit_helper(&mut self) -> Option<Var> {
        self.highest_number =
            Some(self.highest_number + self.gaps[0]).filter(|&last| last < UserVar::MAX_NUMBER)?;
        self.gaps[0] = self.gaps[1];
        let helper = self.add_hidden();
        self.highest_number += 1;
        Some(self.admit(helper))
    }

    /// An absent variable that no number of the user's leads to.
    pub(super) fn add_hidden(&mut self) -> OuterLit {
        let number = self.highest_number.min(UserVar::MAX_NUMBER - 1);
        self.fates.push(Fate::Absent);
        OuterLit::positive(self.users.insert_hidden(UserVar::from_index(number as usize)))
    }

    /// Cuts an eliminated variable's tie to its engine number, which is never used again.
    pub(super) fn dismiss(&mut self, var: Var) {
        self.fates[self.outer[var].index()] = Fate::Absent;
    }

    pub(super) fn admitted_count(&self) -> usize {
        self.outer.len()
    }

    pub(super) fn rename(&mut self, renaming: &Renaming, value: impl Fn(Lit) -> Value) {
        for fate in &mut self.fates {
            if let Fate::Present(var) = *fate {
                *fate = renaming
                    .var(var)
                    .map_or_else(|| Fate::Fixed(value(var.lit(true)) == Value::True), Fate::Present);
            }
        }
        self.outer.rename(renaming);
    }
}
