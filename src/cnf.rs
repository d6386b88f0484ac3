//! Clauses over numbered variables, as DIMACS has them.

use std::io::Read;
use std::str::FromStr;
use std::sync::Arc;

use verdict_cnf::Lit;
use verdict_cnf::dimacs::{self, Dimacs, Strictness};

use crate::{Error, ErrorKind};

/// A list of clauses, for a [`Query`](crate::Query) or a [`Solver`](crate::Solver). A literal is a
/// variable's number, negative for its negation.
///
/// ```
/// use verdict_sat::{Cnf, Query};
///
/// let mut cnf: Cnf = "p cnf 3 1\n1 2 0\n".parse()?;
/// cnf.add_clause([-1])?;
/// assert_eq!(Query::new(&cnf).solve()?.unwrap().value(2), Some(true));
/// assert_eq!(Query::new(&cnf).count()?.to_u128(), Some(2));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cnf(pub(crate) Arc<Dimacs>);

impl Cnf {
    /// No clause, and no variable.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads DIMACS as the `verdict` program does: compressed or not, with `x` lines and projections.
    /// The source needs no buffer.
    ///
    /// # Errors
    /// If the source fails, or is not `p cnf` DIMACS, or looks cut short.
    pub fn read(source: impl Read) -> Result<Self, Error> {
        Self::of_file(dimacs::read(source, Strictness::Normal).map_err(Error::dimacs)?)
    }

    pub(crate) fn of_file(file: Dimacs) -> Result<Self, Error> {
        if file.calls.is_some() {
            return Err(Error::not_applicable(
                "`p inccnf` holds several problems, and not one list of clauses",
            ));
        }
        Ok(Self(file.into()))
    }

    /// Adds a clause.
    ///
    /// # Errors
    /// If a number is no literal, or the clauses would hold over 2³² literals. Nothing is added then.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = i32>) -> Result<(), Error> {
        let literals: Vec<Lit> = clause.into_iter().map(literal).collect::<Result<_, _>>()?;
        Arc::make_mut(&mut self.0).cnf.add_clause(&literals).map_err(Error::too_large)
    }

    /// Adds clauses as DIMACS lists them, each ended by 0.
    ///
    /// # Errors
    /// As for one clause, or if the last has no end. Those before the error are added.
    pub fn add_clauses(&mut self, numbers: &[i32]) -> Result<(), Error> {
        let (cnf, mut clause) = (&mut Arc::make_mut(&mut self.0).cnf, Vec::new());
        for &number in numbers {
            if number == 0 {
                cnf.add_clause(&clause).map_err(Error::too_large)?;
                clause.clear();
            } else {
                clause.push(literal(number)?);
            }
        }
        clause
            .is_empty()
            .then_some(())
            .ok_or_else(|| Error::not_applicable("the last clause does not end with 0"))
    }

    /// The highest variable number that is declared or used.
    pub fn variable_count(&self) -> u32 {
        self.0.cnf.variable_count()
    }

    /// The names that the file's comments give to variables, each with its number.
    pub fn names(&self) -> impl Iterator<Item = (&str, i32)> {
        let named = self.0.names.iter().filter(|name| !name.is_auxiliary);
        named.map(|name| (name.text.as_str(), name.var.number() as i32))
    }

    /// Whether there are `x` lines beside the clauses.
    pub fn has_xors(&self) -> bool {
        !self.0.cnf.xors().is_empty()
    }

    /// The clauses in order, without any `x` lines.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = Vec<i32>> + '_ {
        self.0.cnf.clauses().iter().map(numbers)
    }
}

impl FromStr for Cnf {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text.as_bytes())
    }
}

pub(crate) fn literal(number: i32) -> Result<Lit, Error> {
    Lit::from_dimacs(number).ok_or_else(|| {
        let message = format!("{number} is not a literal: variables are numbered from 1 to {}", i32::MAX);
        Error::new(ErrorKind::InvalidLiteral, message)
    })
}

pub(crate) fn numbers(literals: &[Lit]) -> Vec<i32> {
    literals.iter().map(|literal| literal.to_dimacs()).collect()
}
