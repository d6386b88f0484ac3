//! 1-SAT and 2-SAT in linear time.
//!
//! Unit propagation comes first ([`units`]). If it leaves only clauses of two literals, these are
//! decided by the components of their implication graph ([`components`]). A depth-first search waits
//! for one cache miss at a time, so two stages whose misses overlap take what they can before it:
//! [`shrink`] works on the list of clauses, and [`guess`] searches the graph breadth first.
//!
//! No stage writes to the proof. Every edge that they follow is a path of unit propagations in the
//! input, so if `x` and `¬x` imply each other, then the unit `x` and the empty clause are a whole proof.

mod census;
mod components;
mod graph;
mod guess;
mod links;
mod literal_set;
mod remainder;
mod shrink;
#[cfg(test)]
mod tests;
mod units;

use std::borrow::Cow;

use verdict_cnf::{Clauses, Cnf, DenseNumbering, Lit, Var};

use self::graph::Graph;
use self::literal_set::LiteralSet;
use self::remainder::Remainder;
use self::shrink::Shrunk;
use crate::{Answer, Interruption, Limits, Method, Proof};

/// How many steps of a loop pass between two polls of the stop flag.
const POLL_INTERVAL: usize = 1 << 12;

/// How many steps before a random access its cache line is asked for.
const LOOKAHEAD: usize = 48;

/// What came of trying the linear methods.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Attempt {
    /// A model is given by its true variables. After a refutation the proof, if any, ends with the empty clause.
    Answered(Method, Answer<Vec<Var>>),
    /// This clause is not satisfied by unit propagation and keeps too many distinct literals.
    TooLong { position: usize, length: usize },
}

/// A clause of two literals, which may be equal.
type Pair = [Lit; 2];

/// Why a stage ended the attempt.
#[derive(Debug, PartialEq, Eq)]
enum Halt {
    Stopped,
    /// Unit propagation made a clause false.
    Conflict,
    /// This literal and its negation both propagate to a conflict.
    Contradiction(Lit),
    TooLong {
        position: usize,
        length: usize,
    },
}

/// Decides the clauses of a formula, if unit propagation leaves no clause too long for
/// `widest`, which is [`Method::Unit`] or [`Method::TwoSat`]. Only a refutation writes to the proof.
pub(crate) fn attempt(cnf: &Cnf, widest: Method, limits: &Limits, proof: Option<&mut Proof>) -> Attempt {
    debug_assert!(widest != Method::Cdcl);
    let mut method = Method::Unit;
    let unit = match decide(cnf, widest, limits, &mut method) {
        Ok(true_variables) => return Attempt::Answered(method, Answer::Satisfiable(true_variables)),
        Err(Halt::Stopped) => return Attempt::Answered(method, Answer::Unknown(Interruption::Stopped)),
        Err(Halt::TooLong { position, length }) => return Attempt::TooLong { position, length },
        Err(Halt::Conflict) => None,
        Err(Halt::Contradiction(literal)) => Some(literal),
    };
    if let Some(proof) = proof {
        if let Some(unit) = unit {
            proof.add([unit]);
        }
        proof.add([]);
    }
    Attempt::Answered(method, Answer::Unsatisfiable)
}

/// The true variables of a model. Raises `method` when unit propagation is not enough.
fn decide(cnf: &Cnf, widest: Method, limits: &Limits, method: &mut Method) -> Result<Vec<Var>, Halt> {
    let variable_count = cnf.variable_count() as usize;
    if variable_count <= 2 * cnf.clauses().literals().len() {
        return decide_dense(cnf.clauses(), variable_count, widest, limits, method);
    }
    let (clauses, numbering) = renumber(cnf, limits)?;
    let original = numbering.variables();
    let true_variables = decide_dense(&clauses, original.len(), widest, limits, method)
        .map_err(|halt| halt.renamed(original))?;
    Ok(true_variables.iter().map(|var| original[var.index()]).collect())
}

/// As [`decide`], where a table by variable is no larger than the clauses.
fn decide_dense(
    clauses: &Clauses,
    variable_count: usize,
    widest: Method,
    limits: &Limits,
    method: &mut Method,
) -> Result<Vec<Var>, Halt> {
    let width = if widest == Method::Unit { 1 } else { 2 };
    let Remainder { fixed, pairs } = Remainder::of(clauses, variable_count, width, limits)?;
    if pairs.is_empty() {
        return Ok(fixed.true_variables());
    }
    *method = Method::TwoSat;
    let mut model = solve_pairs(pairs, variable_count, limits)?;
    model.assign_all(&fixed);
    Ok(model.true_variables())
}

/// A model that gives each variable a value.
fn solve_pairs(pairs: Cow<[Pair]>, variable_count: usize, limits: &Limits) -> Result<LiteralSet, Halt> {
    let Shrunk { pairs, variable_count, history } = Shrunk::of(pairs, variable_count, limits)?;
    let graph = Graph::new(&pairs, variable_count, limits)?;
    drop(pairs);
    let mut model = LiteralSet::new(variable_count);
    guess::assign(&graph, &mut model, limits)
        .and_then(|()| components::assign(&graph, &mut model, limits))
        .map_err(|halt| history.restore_halt(halt))?;
    history.restore_model(model, limits)
}

/// A copy of the clauses over consecutive variables.
fn renumber(cnf: &Cnf, limits: &Limits) -> Result<(Clauses, DenseNumbering), Halt> {
    let mut numbering = DenseNumbering::default();
    numbering.reserve_for(cnf);
    let mut clauses = Clauses::default();
    let mut renumbered = Vec::new();
    for (position, clause) in cnf.clauses().iter().enumerate() {
        poll(limits, position)?;
        renumbered.clear();
        for literal in clause {
            renumbered.push(Var::from_index(numbering.insert(literal.var())).lit(literal.is_positive()));
        }
        clauses.push(&renumbered).expect("the copy is as large as the original");
    }
    Ok((clauses, numbering))
}

impl Halt {
    /// The same reason, where variable `i` is called `names[i]`.
    fn renamed(self, names: &[Var]) -> Self {
        match self {
            Self::Contradiction(literal) => {
                Self::Contradiction(names[literal.var().index()].lit(literal.is_positive()))
            }
            other => other,
        }
    }
}

/// Polls the stop flag on the first step of a loop, and then at intervals.
#[inline]
fn poll(limits: &Limits, step: usize) -> Result<(), Halt> {
    if step.is_multiple_of(POLL_INTERVAL) { check_stop(limits) } else { Ok(()) }
}

#[inline]
fn check_stop(limits: &Limits) -> Result<(), Halt> {
    if limits.stop_requested() { Err(Halt::Stopped) } else { Ok(()) }
}
