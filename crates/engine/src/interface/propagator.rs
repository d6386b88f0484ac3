//! What a caller's own reasoning looks like to search.
//!
//! The calls are those of IPASIR-UP. See Fazekas, Niemetz, Preiner, Kirchweger, Szeider and Biere, "IPASIR-UP: user
//! propagators for CDCL", 2023.

/// How an observed literal has come to be true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// It holds in every model. No backtracking undoes it, in this call or a later one.
    Fixed,
    /// It is the decision or the assumption that opens its level.
    Decided,
    /// A clause or the propagator implies it.
    Implied,
}

/// A clause that a propagator gives the solver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExternalClause {
    /// Its literals. One whose variable is not observed costs a restart.
    pub literals: Vec<i32>,
    /// Whether the solver may drop it again, as it does learned clauses.
    pub is_forgettable: bool,
}

impl ExternalClause {
    /// A clause that stays for good.
    pub fn new(literals: impl IntoIterator<Item = i32>) -> Self {
        Self { literals: literals.into_iter().collect(), is_forgettable: false }
    }

    /// A clause that the propagator would give again if it were needed.
    pub fn forgettable(literals: impl IntoIterator<Item = i32>) -> Self {
        Self { is_forgettable: true, ..Self::new(literals) }
    }
}

/// A constraint that takes part in search without being written out as clauses.
///
/// It follows the values of the *observed* variables as a stack of levels. Whenever unit propagation has come to rest,
/// it is told what has changed, and is then asked for clauses and implied literals. Each call of the solver starts and
/// ends at level 0. Only [`check_model`](Self::check_model) must be written, with [`clause`](Self::clause) to say why.
pub trait Propagator {
    /// A literal of an observed variable has become true.
    fn assigned(&mut self, _literal: i32, _cause: Cause) {}

    /// A level opens. It may stay without any observed literal.
    fn new_level(&mut self) {}

    /// All levels above this one are undone.
    fn backtrack(&mut self, _level: usize) {}

    /// A literal of an observed variable that the constraint implies now. If it is false, that is a conflict.
    fn propagate(&mut self) -> Option<i32> {
        None
    }

    /// A clause that holds a literal from [`propagate`](Self::propagate), and otherwise only observed literals that were
    /// false by then. It is asked for when a conflict depends on the literal, and the solver may drop it again.
    fn reason(&mut self, _literal: i32) -> Vec<i32> {
        Vec::new()
    }

    /// The next clause to add. It may be true, false or open under the current values.
    fn clause(&mut self) -> Option<ExternalClause> {
        None
    }

    /// The next variable to observe from now on. Each costs a restart.
    fn observe(&mut self) -> Option<i32> {
        None
    }

    /// The literal of an observed variable to decide next. One that has a value is passed over.
    fn decide(&mut self) -> Option<i32> {
        None
    }

    /// Whether the constraint holds in a model of the clauses, of which these are the observed literals in order. After a
    /// no, the propagator must give a clause or a literal that changes that model.
    fn check_model(&mut self, model: &[i32]) -> bool;

    /// Whether to give up the call. This is asked after every other method, whose result is then ignored.
    fn wants_to_stop(&mut self) -> bool {
        false
    }
}

/// How a propagator has broken its contract. Nothing of the answer at fault has reached the solver.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Misbehaviour {
    /// It has given 0 or `i32::MIN`.
    #[error("the propagator gave {0}, which is not a literal")]
    NotALiteral(i32),
    /// It has implied or decided a literal that it does not observe, or used one in a reason.
    #[error("the propagator used the literal {0}, whose variable is not observed")]
    Unobserved(i32),
    /// A reason lacks its literal.
    #[error("the propagator's reason for {0} does not hold that literal")]
    ReasonLacksLiteral(i32),
    /// A reason has a literal that was not false in time.
    #[error("the propagator's reason for {implied} holds {other}, which was not false before it")]
    ReasonNotFalse {
        /// The literal to be explained.
        implied: i32,
        /// The literal at fault.
        other: i32,
    },
    /// Search would find the same model for ever.
    #[error("the propagator rejected a model, and gave no clause against it")]
    RejectedWithoutClause,
    /// Search would ask for ever.
    #[error("the propagator keeps implying the literal {0}, which is true already")]
    RepeatsItself(i32),
}
