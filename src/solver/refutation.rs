//! The proof that a solver keeps over its calls.

use std::io::{self, Write};

use verdict_cnf::dimacs::Dimacs;
use verdict_engine::{Options, ProofFormat};

use super::{Answer, Solver};
use crate::{Cnf, Error, ErrorKind};

/// Why a call was unsatisfiable: a formula, and a DRAT proof that it has no model.
///
/// ```
/// use verdict_sat::{Answer, Command, Solver};
///
/// let mut solver = Solver::with_proof();
/// solver.add_clause([-1, 2, 3])?;
/// solver.add_clause([-1, 2, -3])?;
/// assert_eq!(solver.solve(), Answer::Satisfiable);
/// solver.add_clause([-2])?;
/// assert_eq!(solver.solve_assuming([1])?, Answer::Unsatisfiable);
///
/// let (refutation, mut proof) = (solver.refutation()?, Vec::new());
/// refutation.write_proof(&mut proof).expect("memory takes any bytes");
/// assert_eq!(Command::new("check").input(&refutation.formula()).proof(proof).run()?.exit_code(), 0);
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Refutation(verdict_engine::Refutation);

impl Refutation {
    /// The solver's clauses in their order, and then each failed assumption as a unit clause. Formulas and `x`
    /// lines appear as the clauses that encode them, whose auxiliary variables follow the solver's own.
    pub fn formula(&self) -> Cnf {
        Cnf(Dimacs { cnf: self.0.formula.clone(), ..Dimacs::default() }.into())
    }

    /// Writes the proof as text.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_proof(&self, writer: impl Write) -> io::Result<()> {
        self.0.write(writer, ProofFormat::Text)
    }

    /// Writes the proof in binary, which takes less than half the room.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_binary_proof(&self, writer: impl Write) -> io::Result<()> {
        self.0.write(writer, ProofFormat::Binary)
    }
}

impl Solver {
    /// A solver with no clause that keeps a proof of all its calls in memory, for [`Solver::refutation`]. It breaks
    /// no symmetry, since DRAT cannot justify that.
    pub fn with_proof() -> Self {
        Self::over(verdict_engine::Solver::with_proof(Options::default()))
    }

    /// The same for checkers that know only DRUP: every step follows by unit propagation. That leaves the solver without
    /// the methods beside search, and without factoring.
    pub fn with_drup_proof() -> Self {
        Self::over(verdict_engine::Solver::with_proof(Options::default().with_plain_steps()))
    }

    /// The evidence for the last call's answer. It costs a pass over the steps of all calls.
    ///
    /// # Errors
    /// Unless the solver was made [with a proof](Solver::with_proof), that call was unsatisfiable, and nothing
    /// has been added or propagated since.
    pub fn refutation(&self) -> Result<Refutation, Error> {
        self.require(Answer::Unsatisfiable, "there is no refutation")?;
        let lack = || Error::new(ErrorKind::WrongState, "there is no refutation: the solver keeps no proof");
        self.engine.refutation(self.highest).ok_or_else(lack)?.map(Refutation).map_err(Error::engine)
    }
}
