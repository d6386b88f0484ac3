//! Formulas in a solver: a number for each name, and none for the auxiliary variables of an encoding.

use verdict_cnf::{Lit, Var};
use verdict_logic::encoding::polarity;

use super::Solver;
use crate::{Error, Formula, Valuation};

impl Solver {
    /// Requires the formula to be true, from now on. Its variables get numbers as from [`Solver::variable`].
    /// To switch it on for some calls only, add `switch -> formula`, and assume the switch.
    ///
    /// # Errors
    /// If the numbers run out, or the engine is full.
    pub fn add_formula(&mut self, formula: &Formula) -> Result<(), Error> {
        let cnf = polarity(formula.flat(), |_| ()).map_err(Error::too_large)?;
        let images: Vec<Lit> = formula.variables().map(|name| self.named(name)).collect::<Result<_, _>>()?;
        self.begin([])?;
        self.count_clauses(&cnf);
        self.engine
            .add_encoded(&cnf, images.len() as u32, |var| images[var.index()].var())
            .map_err(Error::engine)
    }

    /// The number of the variable with this name. A new name gets a [new variable](Solver::new_variable).
    ///
    /// # Errors
    /// If the numbers have run out.
    pub fn variable(&mut self, name: &str) -> Result<i32, Error> {
        self.named(name).map(Lit::to_dimacs)
    }

    /// The number after the highest so far. Take numbers from here when clauses and names are mixed.
    ///
    /// # Errors
    /// If the highest is 2³¹ − 1.
    pub fn new_variable(&mut self) -> Result<i32, Error> {
        if self.highest == Var::MAX_NUMBER {
            return Err(Error::too_large("no variable number is left above 2^31 - 1"));
        }
        self.highest += 1;
        self.model.take();
        Ok(self.highest as i32)
    }

    /// The values that [`Solver::model`] gives the named variables, with the same errors.
    pub fn valuation(&self) -> Result<Valuation, Error> {
        let model = self.model()?;
        Ok(self.names.iter().zip(self.numbers.iter().map(|&number| model.values.satisfies(number))).collect())
    }

    fn named(&mut self, name: &str) -> Result<Lit, Error> {
        if let Some(known) = self.names.find(name) {
            return Ok(self.numbers[known.index()]);
        }
        let number = crate::cnf::literal(self.new_variable()?)?;
        self.names.insert(name);
        self.numbers.push(number);
        Ok(number)
    }
}
