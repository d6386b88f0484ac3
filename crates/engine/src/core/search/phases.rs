//! Which sign a decision gets.
//!
//! Each variable has three phases. The *saved* one is its last value. The *target* one is its value
//! in the largest conflict-free assignment since the last rephasing, which stable mode keeps trying
//! to extend. The *best* one is the same over a longer time, and is what rephasing returns to.
//! A phase that the user has *forced* overrides them all.
//!
//! Phases change no answer, and cost one write for each unassigned variable. See Pipatsrisawat and Darwiche, "A
//! lightweight component caching scheme", 2007, and Biere and Fleury, "Chasing target phases", 2020.

use crate::core::database::Database;
use crate::support::literal::{Lit, Renaming, Var, VarMap};

#[derive(Clone, Copy, Debug)]
struct Phase {
    saved: bool,
    target: Option<bool>,
    best: Option<bool>,
    forced: Option<bool>,
}

#[derive(Clone, Debug)]
pub(super) struct Phases {
    /// The saved phase of a new variable.
    pub first: bool,
    phases: VarMap<Phase>,
    /// How many variables the target and the best assignment left open.
    target_gap: usize,
    best_gap: usize,
}

impl Default for Phases {
    fn default() -> Self {
        Self { first: true, phases: VarMap::default(), target_gap: usize::MAX, best_gap: usize::MAX }
    }
}

impl Phases {
    pub fn grow(&mut self, variable_count: usize) {
        if variable_count > self.phases.len() {
            self.phases
                .grow(variable_count, Phase { saved: self.first, target: None, best: None, forced: None });
            (self.target_gap, self.best_gap) = (usize::MAX, usize::MAX);
        }
    }

    #[inline]
    pub fn saved(&self, var: Var) -> bool {
        self.phases[var].saved
    }

    #[inline]
    pub fn forced(&self, var: Var) -> Option<bool> {
        self.phases[var].forced
    }

    pub fn force(&mut self, var: Var, value: Option<bool>) {
        self.phases[var].forced = value;
    }

    #[inline]
    pub fn target_or_saved(&self, var: Var) -> bool {
        let phase = self.phases[var];
        phase.target.unwrap_or(phase.saved)
    }

    #[inline]
    pub fn save(&mut self, literal: Lit) {
        self.phases[literal.var()].saved = literal.is_positive();
    }

    pub fn suggest(&mut self, literal: Lit) {
        self.save(literal);
        self.phases[literal.var()].target = None;
    }

    /// Considers the first `length` literals of the trail, which hold no conflict, as target and best.
    pub fn offer(&mut self, database: &Database, length: usize) {
        let counts = database.counts();
        let gap = (counts.active + counts.fresh_units).saturating_sub(length);
        let literals = &database.trail.literals()[..length];
        if gap < self.target_gap {
            self.target_gap = gap;
            literals
                .iter()
                .for_each(|literal| self.phases[literal.var()].target = Some(literal.is_positive()));
        }
        if gap < self.best_gap {
            self.best_gap = gap;
            literals.iter().for_each(|literal| self.phases[literal.var()].best = Some(literal.is_positive()));
        }
    }

    pub fn save_all(&mut self, value: bool) {
        self.phases.iter_mut().for_each(|phase| phase.saved = value);
    }

    /// Returns to the best assignment, and starts looking for a new best.
    pub fn save_best(&mut self) {
        self.phases.iter_mut().for_each(|phase| phase.saved = phase.best.unwrap_or(phase.saved));
        self.best_gap = usize::MAX;
    }

    /// Makes the saved phases the target, which any assignment may now replace.
    pub fn reset_target(&mut self) {
        self.phases.iter_mut().for_each(|phase| phase.target = Some(phase.saved));
        self.target_gap = usize::MAX;
    }

    pub fn rename(&mut self, renaming: &Renaming) {
        self.phases.rename(renaming);
    }
}
