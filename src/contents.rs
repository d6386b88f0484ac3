//! A file of any kind that the program reads.

use std::io::Read;
use std::sync::Arc;

use verdict_cnf::dimacs::File;
use verdict_cnf::linear::{Constraint, Instance};
use verdict_commands::read_contents;
use verdict_logic::syntax::Syntax;

use crate::{Cnf, Comparison, Error, Number, Solver};

/// What a file holds.
///
/// ```
/// use verdict_sat::{Answer, Contents, Solver, Syntax};
///
/// let file = "+2 x1 +3 x2 <= 4 ;";
/// let Contents::Linear(constraints) = Contents::read("bag.opb", file.as_bytes(), Syntax::Standard)? else {
///     panic!("it is OPB")
/// };
/// let mut solver = Solver::new();
/// solver.add_constraints(&constraints)?;
/// assert_eq!(solver.solve_assuming([1, 2])?, Answer::Unsatisfiable);
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub enum Contents {
    /// Formulas or a model, for a [`Parser`](crate::Parser).
    Text(String),
    /// DIMACS.
    Clauses(Cnf),
    /// WCNF, OPB, or clauses with cardinality constraints. A [`Command`](crate::Command) finds their best model.
    Linear(Constraints),
}

/// The hard constraints of a file of weighted clauses or of linear constraints, for [`Solver::add_constraints`].
#[derive(Clone, Debug)]
pub struct Constraints(Arc<Instance>);

impl Contents {
    /// Reads a file in any encoding, compressed or not. Its name and the syntax help to tell the kinds apart.
    ///
    /// # Errors
    /// If the source fails, or if numbered constraints are malformed or look cut short.
    pub fn read(name: &str, source: impl Read, syntax: Syntax) -> Result<Self, Error> {
        match read_contents(name, source, syntax).map_err(|error| Error::of_command(&error, false))? {
            verdict_commands::Contents::Text(text) => Ok(Self::Text(text)),
            verdict_commands::Contents::Numbered(file) => match *file {
                File::Clauses(file) => Cnf::of_file(file).map(Self::Clauses),
                File::Linear(file) => Ok(Self::Linear(Constraints(file.into()))),
            },
        }
    }
}

impl Constraints {
    /// The highest variable number that is declared or used.
    pub fn variable_count(&self) -> u32 {
        self.0.own_variable_count()
    }

    /// The names of the variables with their numbers, if the file has other names than `x1`, `x2` and so on.
    pub fn names(&self) -> impl Iterator<Item = (&str, i32)> {
        self.0.names.iter().map(String::as_str).zip(1..)
    }
}

impl Solver {
    /// Adds the hard constraints of a file, under their own numbers.
    ///
    /// # Errors
    /// As for [`Solver::add_linear`]. Some of the constraints may have been added then.
    pub fn add_constraints(&mut self, constraints: &Constraints) -> Result<(), Error> {
        if constraints.variable_count() > 0 {
            self.mention(constraints.variable_count() as i32)?;
        }
        constraints.0.hard_constraints().try_for_each(|constraint| match constraint {
            Constraint::Clause(clause) => self.add_clause(clause.iter().map(|literal| literal.to_dimacs())),
            _ => {
                let inequality = constraint.to_inequality();
                let terms =
                    inequality.terms.iter().map(|(weight, it)| (Number(weight.clone()), it.to_dimacs()));
                self.add_linear(terms, Comparison::AtLeast, Number(inequality.degree.clone()))
            }
        })
    }
}
