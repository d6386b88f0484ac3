//! The four names of a variable.
//!
//! The user's numbers may be sparse. Each gets a lasting, dense *outer* index when first seen. While the variable
//! is part of the working formula it also has an engine number, which changes at every renaming. Saved clauses
//! use outer indices. Auxiliary variables have outer indices too, and no number of the user's leads to them.
//!
//! In the proof, every variable has a number that no other ever has. If the whole formula is known at the start,
//! that is the user's own number, and auxiliary variables follow. Otherwise all are numbered as they appear.

use verdict_cnf::{Cnf, DenseNumbering, Lit as UserLit, Var as UserVar};

use crate::support::literal::{Lit, Renaming, Value, Var, VarMap};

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
    /// By outer index.
    proof_numbers: Vec<UserVar>,
    /// Whether the proof numbers the user's variables as they appear.
    renumbers: bool,
    /// The highest number that the proof may have used.
    highest_number: u32,
    /// How many numbers the next auxiliary variable passes over, and each after it. They are for other threads.
    gaps: [u32; 2],
}

impl Numbering {
    pub fn in_order_of_appearance() -> Self {
        Self { renumbers: true, ..Self::default() }
    }

    pub fn reserve_for(&mut self, cnf: &Cnf) {
        self.users.reserve_for(cnf);
        if !self.renumbers {
            self.avoid_numbers_up_to(cnf.variable_count());
        }
    }

    /// The user's variable with this outer index, unless that is auxiliary.
    pub fn user_variable(&self, index: usize) -> Option<UserVar> {
        Some(self.users.variables()[index]).filter(|&var| self.users.get(var) == Some(index))
    }

    /// The outer index of a user's variable that has been seen.
    pub fn index_of(&self, var: UserVar) -> Option<usize> {
        self.users.get(var)
    }

    /// The fates, by outer index.
    pub fn fates(&self) -> &[Fate] {
        &self.fates
    }

    #[inline]
    pub fn import(&mut self, literal: UserLit) -> OuterLit {
        let index = self.users.insert(literal.var());
        if index == self.fates.len() {
            let number = if self.renumbers { self.next_number() } else { literal.var() };
            self.fates.push(Fate::Absent);
            self.proof_numbers.push(number);
        }
        OuterLit(Var(index as u32).lit(literal.is_positive()))
    }

    #[inline]
    pub fn to_outer(&self, literal: Lit) -> OuterLit {
        OuterLit(self.outer[literal.var()].lit(literal.is_positive()))
    }

    #[inline]
    pub fn to_proof(&self, literal: Lit) -> UserLit {
        self.outer_to_proof(self.to_outer(literal))
    }

    #[inline]
    pub fn outer_to_proof(&self, literal: OuterLit) -> UserLit {
        self.proof_numbers[literal.variable()].lit(literal.is_positive())
    }

    /// The numbers in the proof, by outer index.
    pub fn proof_numbers(&self) -> &[UserVar] {
        &self.proof_numbers
    }

    pub fn highest_number(&self) -> u32 {
        self.highest_number
    }

    /// Whether half of all numbers are taken. The other half is more than any one clause or encoding can take.
    pub fn has_used_most_numbers(&self) -> bool {
        self.renumbers && self.highest_number > UserVar::MAX_NUMBER / 2
    }

    /// Leaves this numbering every `count`-th of the new numbers, from the one at `index` on.
    pub(super) fn share_numbers(&mut self, index: u32, count: u32) {
        self.gaps = [index, count - 1];
    }

    pub(super) fn avoid_numbers_up_to(&mut self, highest: u32) {
        self.highest_number = self.highest_number.max(highest);
    }

    /// Gives an absent variable the next engine number.
    pub(super) fn admit(&mut self, literal: OuterLit) -> Var {
        let var = Var(self.outer.len() as u32);
        self.outer.grow(var.index() + 1, literal.0.var());
        self.fates[literal.variable()] = Fate::Present(var);
        var
    }

    /// Admits a new auxiliary variable, unless the numbers have run out.
    pub(super) fn admit_auxiliary(&mut self) -> Option<Var> {
        self.highest_number =
            Some(self.highest_number + self.gaps[0]).filter(|&last| last < UserVar::MAX_NUMBER)?;
        self.gaps[0] = self.gaps[1];
        let auxiliary = self.add_hidden();
        Some(self.admit(auxiliary))
    }

    /// An absent variable that no number of the user's leads to.
    pub(super) fn add_hidden(&mut self) -> OuterLit {
        let number = self.next_number();
        self.fates.push(Fate::Absent);
        self.proof_numbers.push(number);
        OuterLit::positive(self.users.insert_hidden(number))
    }

    /// The solver refuses to go on long before these run out.
    fn next_number(&mut self) -> UserVar {
        self.highest_number += 1;
        UserVar::from_index(self.highest_number as usize - 1)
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
