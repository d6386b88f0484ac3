//! Steering a solver's search. None of this changes whether a call is satisfiable.

use std::sync::Arc;

use verdict_cnf::dimacs::Dimacs;

use super::Solver;
use crate::cnf::literal;
use crate::{Cnf, Error};

impl Solver {
    /// Makes the literal true whenever search decides its variable, until [`Solver::clear_phase`]. The last
    /// answer still stands.
    ///
    /// # Errors
    /// If the number is no literal.
    pub fn set_phase(&mut self, literal: i32) -> Result<(), Error> {
        self.change_phase(literal, Some(literal > 0))
    }

    /// Leaves the sign of the literal's variable to search again.
    ///
    /// # Errors
    /// If the number is no literal.
    pub fn clear_phase(&mut self, literal: i32) -> Result<(), Error> {
        self.change_phase(literal, None)
    }

    /// Makes the literal true at the next decision on its variable. After that, search keeps the variable's last value as
    /// usual.
    ///
    /// # Errors
    /// If the number is no literal.
    pub fn suggest_phase(&mut self, literal: i32) -> Result<(), Error> {
        self.begin([literal])?;
        self.engine.suggest_phase(self.literals[0]);
        Ok(())
    }

    /// Has search first try this value for each variable yet to come, as MiniSat does with false. Before the first call, it also
    /// sets the solver up for many short calls: no guesses, no elimination at the start, and early restarts.
    pub fn set_first_phase(&mut self, value: bool) {
        self.engine.set_first_phase(value);
    }

    /// Sets the seed of later random choices.
    pub fn set_seed(&mut self, seed: u64) {
        self.engine.set_seed(seed);
    }

    /// Replaces the order of decisions: these variables come first, the most active in front. The next conflict adds 1 to
    /// the activity of its variables, and later ones more.
    ///
    /// # Errors
    /// If a number is no literal.
    pub fn set_activities(&mut self, activities: impl IntoIterator<Item = (i32, f64)>) -> Result<(), Error> {
        let (numbers, activities): (Vec<_>, Vec<_>) = activities.into_iter().unzip();
        self.begin(numbers)?;
        let variables = self.literals.iter().map(|literal| literal.var());
        self.engine.set_activities(&variables.zip(activities).collect::<Vec<_>>());
        Ok(())
    }

    /// The VSIDS score of a variable, which is 0 if the solver has never seen it or has eliminated it.
    ///
    /// # Errors
    /// If the number is no literal.
    pub fn activity(&self, variable: i32) -> Result<f64, Error> {
        Ok(self.engine.activity(literal(variable)?.var()))
    }

    /// Simplifies the clauses without searching, and gives what is left. It is satisfiable exactly if they are, also under
    /// any values of the `kept` variables. To complete one of its models, assume that.
    ///
    /// # Errors
    /// If a number is no literal, or if an auxiliary variable of an encoding or of an earlier search is left.
    pub fn simplified(&mut self, kept: impl IntoIterator<Item = i32>) -> Result<Cnf, Error> {
        self.begin(kept)?;
        self.engine.set_limits(self.limits.start().engine);
        let kept: Vec<_> = self.literals.iter().map(|literal| literal.var()).collect();
        let refusal =
            || Error::not_applicable("the simplified clauses hold auxiliary variables, which have no number");
        let cnf = self.engine.simplified(&kept).ok_or_else(refusal)?;
        Ok(Cnf(Arc::new(Dimacs { cnf, ..Dimacs::default() })))
    }

    fn change_phase(&mut self, literal: i32, value: Option<bool>) -> Result<(), Error> {
        let var = self.mention(literal)?;
        self.phases.push((var, value));
        Ok(())
    }
}
