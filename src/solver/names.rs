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
        let added = self.engine.add_encoded(&cnf, images.len() as u32, |var| images[var.index()].var());
        added.map(|()| self.count_clauses(&cnf)).map_err(Error::engine)
    }

    /// The number of the variable with this name. A new name gets a [new variable](Solver::new_variable).
    ///
    /// # Errors
    /// If the numbers have run out.
    pub fn variable(&mut self, name: &str) -> Result<i32, Error> {
        self.named(name).map(Lit::to_dimacs)
    }

    /// Gives a numbered variable a name, as the comments of a DIMACS file [do](crate::Cnf::names). If the name has another
    /// number already, the two variables become equivalent.
    ///
    /// # Errors
    /// If the number is no literal, or the engine is full.
    pub fn set_name(&mut self, variable: i32, name: &str) -> Result<(), Error> {
        let number = self.mention(variable)?.lit(true);
        let Some(known) = self.names.find(name).map(|known| self.numbers[known.index()]) else {
            self.names.insert(name);
            self.numbers.push(number);
            return Ok(());
        };
        if known == number { Ok(()) } else { self.add_xor([known.to_dimacs(), -number.to_dimacs()]) }
    }

    /// The number of the variable with this name, if there is one.
    pub fn number_of(&self, name: &str) -> Option<i32> {
        self.names.find(name).map(|known| self.numbers[known.index()].to_dimacs())
    }

    /// The number after the highest so far. Take numbers from here when clauses and names are mixed.
    ///
    /// # Errors
    /// If the highest is 2³¹ − 1.
    pub fn new_variable(&mut self) -> Result<i32, Error> {
        if self.highest == Var::MAX_NUMBER {
            return Err(Error::too_large("no variable number is left above 2^31 - 1"));
        }
        self.mention(self.highest as i32 + 1).map(|var| var.number() as i32)
    }

    /// The values that [`Solver::model`] gives the named variables, with the same errors.
    pub fn valuation(&self) -> Result<Valuation, Error> {
        let model = self.model()?;
        let values = self.numbers.iter().map(|number| model.value(number.to_dimacs()));
        Ok(self.names.iter().zip(values).filter_map(|(name, value)| Some((name, value?))).collect())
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
