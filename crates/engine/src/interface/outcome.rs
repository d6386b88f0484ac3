//! What the engine answers.

use std::io;

use verdict_cnf::{Model, TooLarge, Violation};

use crate::Statistics;

/// A way to decide a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Conflict-driven clause learning, which takes any formula.
    Cdcl,
    /// Unit propagation alone (1-SAT).
    Unit,
    /// Components of the implication graph (2-SAT).
    TwoSat,
    /// Gaussian elimination. Like those after it, it is never asked for, only picked.
    Parity,
    /// A sum of cardinality constraints.
    Counting,
    /// Symmetry breaking, with no search after it.
    Symmetry,
    /// Local search.
    LocalSearch,
    /// Look-ahead search.
    LookAhead,
    /// Running a circuit on all values of its inputs.
    Simulation,
}

impl Method {
    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cdcl => "cdcl",
            Self::Unit => "unit",
            Self::TwoSat => "two-sat",
            Self::Parity => "parity",
            Self::Counting => "counting",
            Self::Symmetry => "symmetry",
            Self::LocalSearch => "local-search",
            Self::LookAhead => "look-ahead",
            Self::Simulation => "simulation",
        }
    }
}

/// Why a run ended undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interruption {
    /// The stop flag was raised.
    Stopped,
    /// The conflict limit was reached.
    ConflictLimit,
    /// The decision limit was reached.
    DecisionLimit,
    /// The propagation limit was reached.
    PropagationLimit,
    /// The clauses have filled what the engine's indices can address, or the memory that it may use.
    ClauseMemory,
}

/// Whether the formula can be true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<Evidence = Model> {
    /// It can. A [`Model`] has been checked against the input.
    Satisfiable(Evidence),
    /// It cannot. The proof, if one was asked for, has been written in full.
    Unsatisfiable,
    /// The run ended before it found out.
    Unknown(Interruption),
}

/// The answer of an incremental call, whose evidence stays with the solver until it is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// See [`Solver::true_variables`](crate::Solver::true_variables).
    Satisfiable,
    /// See [`Solver::failed_assumptions`](crate::Solver::failed_assumptions).
    Unsatisfiable,
    /// The call ended before it found out. The solver can go on from there.
    Unknown(Interruption),
}

/// The result of a single solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer with its evidence.
    pub answer: Answer,
    /// The method that gave it.
    pub method: Method,
    /// The work that it took.
    pub statistics: Statistics,
}

/// Why a solve gave no answer at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chosen method does not take this formula.
    #[error("the method {} does not apply: clause {} keeps {length} literals after unit propagation", method.name(), position + 1)]
    ClauseTooLong {
        /// The method asked for.
        method: Method,
        /// The first clause in its way, counted from zero.
        position: usize,
        /// How many distinct literals of that clause are left.
        length: usize,
    },
    /// The formula exceeds a limit of its representation.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The formula exceeds what the engine's indices hold.
    #[error("the formula is beyond the engine's limit of {0}; split it into parts")]
    Capacity(&'static str),
    /// The solver would pass its limit on memory, or what the system can give.
    #[error("the solver has no memory left for this")]
    Memory,
    /// The proof could not be written in full.
    #[error("the proof could not be written: {0}")]
    Proof(#[source] io::Error),
    /// The engine found an assignment that is no model. This is a bug in the engine.
    #[error("internal error: under the model found, {0}; please report this with the input")]
    WrongModel(#[source] Violation),
}
