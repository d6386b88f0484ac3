//! The two ways in which a check ends without a yes: the evidence is wrong, or it cannot be read.

use verdict_cnf::input::{self, Place};
use verdict_cnf::{Integer, Lit, TooLarge, Var};

/// The most literals of a clause that a message shows.
const SHOWN_LITERALS: usize = 12;

/// Why an answer is not verified.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The evidence was read, and does not hold.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The evidence could not be checked.
    #[error(transparent)]
    Error(#[from] Error),
}

/// What is wrong with a model or a proof. Steps count from one, deletions included.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Rejection {
    #[error("clause {} ({}) has no true literal", position + 1, shown(clause))]
    FalseClause { position: usize, clause: Vec<Lit> },
    #[error("exclusive-or constraint {} ({}) is false or has a variable without a value", position + 1, shown(literals))]
    FalseXor { position: usize, literals: Vec<Lit> },
    #[error("the model makes variable {0} both true and false")]
    BothSigns(Var),
    #[error("the file reports no model")]
    NoModel,
    #[error("the proof ends at step {steps} without a contradiction")]
    NoContradiction { steps: u64 },
    #[error("step {step} is cut short by the end of the file")]
    CutShort { step: u64 },
    #[error("step {step} adds the empty clause, but unit propagation finds no conflict")]
    NoConflict { step: u64 },
    #[error(
        "step {step}: the clause {} does not follow by unit propagation, and is no RAT on its first literal",
        shown(clause)
    )]
    NotRedundant { step: u64, clause: Vec<Lit> },
    #[error("step {step}: the clause {} does not follow by unit propagation", shown(clause))]
    NotImplied { step: u64, clause: Vec<Lit> },
    #[error("step {step}: the witness does not show the clause {} to be redundant", shown(clause))]
    WrongWitness { step: u64, clause: Vec<Lit> },
    #[error("step {step}: the number {id} already belongs to a clause")]
    NumberTaken { step: u64, id: u64 },
    #[error("step {step}: hint {hint} names no clause that exists at that point")]
    UnknownHint { step: u64, hint: u64 },
    #[error("step {step}: hint {hint} is neither a unit nor false at that point")]
    UselessHint { step: u64, hint: u64 },
    #[error("step {step}: the hints end without a conflict")]
    HintsFallShort { step: u64 },
    #[error("step {step}: the hints end without a conflict, and do not cover the resolvent with clause {id}")]
    UncoveredResolvent { step: u64, id: u64 },
    #[error("step {step}: {problem}")]
    Unjustified { step: u64, problem: &'static str },
    #[error("hard constraint {} is false", .0 + 1)]
    FalseConstraint(usize),
    #[error("the model costs {actual}, and the last `o` line says {claimed}")]
    WrongCost { actual: Integer, claimed: Integer },
}

/// Why evidence could not be checked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes could not be had.
    #[error(transparent)]
    Input(#[from] input::Error),
    /// A text holds a word that does not belong there.
    #[error("expected {expected}")]
    Unexpected {
        /// What belongs there.
        expected: &'static str,
        /// Where the word is.
        place: Box<Place>,
    },
    /// A step breaks the rules of its format.
    #[error("step {step}: {problem}")]
    Malformed {
        /// The step, counted from one.
        step: u64,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// The formula's exclusive-or constraints cannot be expanded.
    #[error(transparent)]
    Formula(#[from] TooLarge),
    /// The clauses outgrow the DRAT checker's indices.
    #[error("the formula and the proof take over 8 GiB as clauses, which is the limit for DRAT")]
    TooLarge,
}

impl Error {
    /// The word at the cursor does not belong there.
    pub(crate) fn unexpected(text: &mut input::Text<'_>, expected: &'static str) -> Self {
        Self::Unexpected { expected, place: text.place().into() }
    }

    /// Where in a text the fault lies.
    pub fn place(&self) -> Option<&Place> {
        if let Self::Unexpected { place, .. } = self { Some(place) } else { None }
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::Input(error) => error.help(),
            Self::Unexpected { .. } | Self::Malformed { .. } => Some(
                "check that this is the file that the solver wrote, and that nothing else was written into it",
            ),
            Self::Formula(_) => None,
            Self::TooLarge => Some("have the solver write LRAT, which is checked as a stream"),
        }
    }
}

impl From<input::Error> for Failure {
    fn from(error: input::Error) -> Self {
        Self::Error(error.into())
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        input::Error::from(error).into()
    }
}

fn shown(literals: &[Lit]) -> String {
    let start: String = literals.iter().take(SHOWN_LITERALS).map(|literal| format!("{literal} ")).collect();
    start + if literals.len() > SHOWN_LITERALS { "… 0" } else { "0" }
}
