//! The methods beside conflict-driven search, and what they have in common.
//!
//! A [`Specialist`] reads a [`Snapshot`] once, and works within a budget of ticks. When a proof is being
//! written, every clause that it reports has been derived there, or else it stays off and says so. It recovers
//! its structure from the clauses alone, and needs no particular numbers or signs for the variables.
//!
//! The methods of [`linear`] come before any snapshot, those of [`random`] take turns until there is an answer,
//! and an [`Exhaustion`] waits for search, so the strategy calls them by name.

mod circuit;
mod counting;
mod derivation;
pub(crate) mod linear;
pub(crate) mod look_ahead;
mod parity;
pub(crate) mod random;
pub(crate) mod snapshot;
mod symmetry;

use verdict_cnf::Cnf;

pub(crate) use self::circuit::{CircuitSweeping as Circuit, Exhaustion};
pub(crate) use self::derivation::Derivation;
use self::snapshot::Snapshot;
pub(crate) use self::symmetry::Symmetry;
use crate::interface::context::Context;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, VarMap};
use crate::support::rows::Rows;
use crate::{Interruption, Method, Options, Statistics};

/// Reasoning that resolution cannot match. Symmetry comes last, because the clauses that break it hide the
/// other two.
pub(crate) const STRUCTURE: [&dyn Specialist; 3] = [&parity::Parity, &counting::Counting, &Symmetry];

/// Occurrences for each variable from which a formula is no circuit.
const DENSE: usize = 20;

pub(crate) trait Specialist: Sync {
    /// The name under which its answers are reported.
    fn method(&self) -> Method;

    /// What the clauses that it adds keep of the formula.
    fn keeps(&self) -> Keep;

    fn view(&self) -> View {
        View::Propagated
    }

    /// Whether it is worth a snapshot. This must take no time.
    fn applies(&self, formula: &Cnf, options: &Options) -> bool;

    fn examine(&self, snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding;
}

/// What is left of a formula when clauses are added to it, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Keep {
    /// Some model, if it had any. That serves one answer, and no later clause, assumption or count.
    Satisfiability,
    /// Every model: the clauses follow from the formula, and hold no fresh variable.
    Models,
}

/// How a specialist wants to see the clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    /// Without what the units settle.
    Propagated,
    /// In the shape that their encoder gave them.
    AsWritten,
}

/// What a specialist has found out about a snapshot.
pub(crate) enum Finding {
    Nothing,
    /// An assignment that satisfies the snapshot's clauses.
    Model(VarMap<bool>),
    /// There is no model. In a proof, the empty clause now follows by unit propagation.
    Refuted,
    /// Clauses that keep what [`Specialist::keeps`] says.
    Clauses(Rows<Lit>),
    /// A limit of the caller's has been reached.
    Interrupted(Interruption),
}

/// What a specialist works with.
pub(crate) struct Resources<'a> {
    pub context: &'a mut Context,
    pub statistics: &'a mut Statistics,
    /// The work done so far, which the specialist counts up.
    pub ticks: Ticks,
    pub derivation: Derivation<'a>,
}

pub(crate) fn is_dense(formula: &Cnf) -> bool {
    formula.clauses().literals().len() >= DENSE * formula.variable_count() as usize
}
