//! What a solver can be told about numbered variables: clauses, exclusive ors and linear constraints.
//!
//! The last two become clauses, whose auxiliary variables take none of the caller's numbers.

use verdict_cnf::linear::{Instance, Sum};
use verdict_cnf::{DenseNumbering, Integer};
use verdict_logic::encoding::{formula_of, polarity};

use super::Solver;
use crate::cnf::literal;
use crate::{Cnf, Comparison, Error, Number};

impl Solver {
    /// Requires at least one of the literals to be true, from now on.
    ///
    /// # Errors
    /// If a number is no literal, or the engine is full. Nothing is added then.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = i32>) -> Result<(), Error> {
        self.begin(clause)?;
        self.engine.add_clause(&self.literals).map_err(Error::engine)?;
        self.clause_count += 1;
        #[cfg(feature = "rustsat")]
        self.rustsat.count_literals(self.literals.len());
        Ok(())
    }

    /// Adds all the clauses and `x` lines, which is quicker than one by one.
    ///
    /// # Errors
    /// If the engine is full. Some of the clauses may have been added then.
    pub fn add_cnf(&mut self, cnf: &Cnf) -> Result<(), Error> {
        let (input, clauses) = (&cnf.0.cnf, cnf.0.cnf.with_xors_also_as_clauses().map_err(Error::too_large)?);
        self.begin([])?;
        self.highest = self.highest.max(input.variable_count());
        let added = match input.xors().len() {
            0 => self.engine.add_cnf(input),
            _ => self.engine.add_encoded(&clauses, input.variable_count(), |var| var),
        };
        added.map(|()| self.count_clauses(&clauses)).map_err(Error::engine)
    }

    /// Requires an odd number of the literals to be true, from now on.
    ///
    /// # Errors
    /// As for [`Solver::add_clause`].
    pub fn add_xor(&mut self, literals: impl IntoIterator<Item = i32>) -> Result<(), Error> {
        self.begin(literals)?;
        let mut xor = verdict_cnf::Cnf::new();
        xor.add_xor(&self.literals).map_err(Error::too_large)?;
        let clauses = xor.with_xors_also_as_clauses().map_err(Error::too_large)?;
        self.engine.add_encoded(&clauses, xor.variable_count(), |var| var).map_err(Error::engine)?;
        self.count_clauses(&clauses);
        Ok(())
    }

    /// Compares the sum of the coefficients of the true literals with a bound, from now on. Each term is a coefficient
    /// and a literal.
    ///
    /// ```
    /// use verdict_sat::{Answer, Comparison, Solver};
    ///
    /// let mut bag = Solver::new();
    /// bag.add_linear([(5, 1), (4, 2), (3, 3)], Comparison::AtMost, 8)?;
    /// assert_eq!(bag.solve_assuming([1, 3])?, Answer::Satisfiable);
    /// assert_eq!(bag.solve_assuming([1, 2])?, Answer::Unsatisfiable);
    /// # Ok::<(), verdict_sat::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the magnitudes of the numbers add up to 2⁶² or more.
    pub fn add_linear<N: Into<Number>>(
        &mut self,
        terms: impl IntoIterator<Item = (N, i32)>,
        comparison: Comparison,
        bound: N,
    ) -> Result<(), Error> {
        let (mut numbering, mut dense) = (DenseNumbering::default(), Vec::new());
        for (coefficient, number) in terms {
            let given = literal(number)?;
            let var = verdict_cnf::Var::from_index(numbering.insert(given.var()));
            dense.push((coefficient.into().0, var.lit(given.is_positive())));
        }
        let (variables, sum) = (numbering.variables(), Sum::new(dense, Integer::ZERO));
        let mut instance = Instance::over(variables.len() as u32);
        comparison
            .of(&sum, &bound.into().0)
            .try_for_each(|side| instance.add(side))
            .map_err(Error::too_large)?;
        let refusal =
            || Error::too_large("the numbers of a solver's constraint must add up to less than 2^62");
        let clauses =
            polarity(&formula_of(&instance).ok_or_else(refusal)?, |_| ()).map_err(Error::too_large)?;
        self.begin(variables.iter().map(|var| var.number() as i32))?;
        self.engine
            .add_encoded(&clauses, variables.len() as u32, |var| variables[var.index()])
            .map_err(Error::engine)?;
        self.count_clauses(&clauses);
        Ok(())
    }

    /// Whether unit propagation alone finds the constraints so far contradictory. It costs what is new since the last time.
    pub fn has_conflict(&mut self) -> bool {
        self.engine.has_conflict()
    }

    pub(super) fn count_clauses(&mut self, cnf: &verdict_cnf::Cnf) {
        self.clause_count += cnf.clauses().len() as u64;
        #[cfg(feature = "rustsat")]
        self.rustsat.count_literals(cnf.clauses().literals().len());
    }
}
