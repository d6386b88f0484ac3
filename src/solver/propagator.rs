//! Calls in which a user's propagator takes part.

use super::{Answer, Solver};
use crate::cnf::literal;
use crate::{Error, ErrorKind, Propagator};

impl Solver {
    /// Shows the literal's variable to the propagator of each later call. If it has a value for good, the next such call
    /// says so, once. So observe the variables afresh for another propagator.
    ///
    /// # Errors
    /// If the number is no literal.
    pub fn observe(&mut self, variable: i32) -> Result<(), Error> {
        self.begin([variable])?;
        self.engine.observe(self.literals[0].var());
        Ok(())
    }

    /// Stops showing the literal's variable.
    ///
    /// # Errors
    /// If the number is no literal.
    pub fn unobserve(&mut self, variable: i32) -> Result<(), Error> {
        self.engine.unobserve(literal(variable)?.var());
        Ok(())
    }

    /// Stops showing any variable.
    pub fn unobserve_all(&mut self) {
        self.engine.observed_variables().into_iter().for_each(|var| self.engine.unobserve(var));
    }

    /// As [`Solver::solve_assuming`], where the propagator's constraint must hold too. The call searches on one thread,
    /// with no method beside search. What the solver learns from a propagator stays for later calls, and a
    /// [refutation](Solver::refutation) counts its clauses and reasons among the solver's.
    ///
    /// ```
    /// use verdict_sat::{Answer, ExternalClause, Propagator, Solver};
    ///
    /// /// Wants an even number of true variables.
    /// struct Even(Option<ExternalClause>);
    ///
    /// impl Propagator for Even {
    ///     fn check_model(&mut self, model: &[i32]) -> bool {
    ///         let is_even = model.iter().filter(|&&literal| literal > 0).count() % 2 == 0;
    ///         self.0 = (!is_even).then(|| ExternalClause::new(model.iter().map(|literal| -literal)));
    ///         is_even
    ///     }
    ///
    ///     fn clause(&mut self) -> Option<ExternalClause> {
    ///         self.0.take()
    ///     }
    /// }
    ///
    /// let mut solver = Solver::new();
    /// (1..=3).try_for_each(|variable| solver.observe(variable))?;
    /// assert_eq!(solver.solve_with([1, -2], &mut Even(None))?, Answer::Satisfiable);
    /// assert_eq!(solver.model()?.value(3), Some(true));
    /// # Ok::<(), verdict_sat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a number is no literal, or if the propagator breaks its contract. The solver can be used further, and so it
    /// can after a panic of the propagator.
    pub fn solve_with(
        &mut self,
        assumptions: impl IntoIterator<Item = i32>,
        propagator: &mut dyn Propagator,
    ) -> Result<Answer, Error> {
        self.call(assumptions, |Self { engine, literals, highest, .. }| {
            engine
                .solve_with(literals, propagator, highest)
                .map_err(|fault| Error::new(ErrorKind::Propagator, fault))
        })
    }
}
