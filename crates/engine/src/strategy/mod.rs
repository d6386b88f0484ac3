//! The one place that looks at a formula and picks the method.
//!
//! It goes by structure alone. [`schedule`] lists the methods in their order, and the first with an answer ends
//! the [`Run`]. Whatever the method, no model leaves here unchecked, and no answer before its proof has been
//! written in full.

mod interleaving;
mod locality;
mod run;
mod simplified;
mod simulation;

use std::convert::Infallible;

use verdict_cnf::{Cnf, Model};

pub(crate) use self::run::{End, Run};
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::specialists::random::is_random_like;
use crate::specialists::{Circuit, STRUCTURE, is_dense};
use crate::support::effort::Ticks;
use crate::{Activity, Answer, Error, Limits, Method, Observer, Options, Outcome, Proof, Threads};

/// A dense formula gets this many times less of a head start: it is no circuit, and structure is likely.
const DENSE_HASTE: u64 = 16;

/// Everything about a single solve but the formula.
#[derive(Default)]
pub struct Request {
    /// The method to use; without one, the formula's structure decides.
    pub method: Option<Method>,
    /// The engine's settings.
    pub options: Options,
    /// The threads to use.
    pub threads: Threads,
    /// When to give up.
    pub limits: Limits,
    /// Where the proof goes.
    pub proof: Option<Proof>,
    /// Who follows the run.
    pub observer: Option<Box<dyn Observer>>,
}

/// Decides a formula.
pub fn solve(cnf: &Cnf, request: Request) -> Result<Outcome, Error> {
    let Request { method, options, threads, limits, proof, observer } = request;
    let quota = Quota::of(&limits);
    let mut context = Context { options, threads, limits, observer: observer.unwrap_or(Box::new(())) };
    context.observer.begin(Activity::Load);
    let mut run = Run::new(cnf.with_xors_also_as_clauses()?, &mut context, quota, proof);
    let (used, answer) = match schedule(&mut run, method) {
        Err(End::Answered(used, answer)) => (used, answer),
        Err(End::Failed(error)) => return Err(error),
    };
    let answer = match answer {
        Answer::Satisfiable(mut variables) => {
            run.context.observer.begin(Activity::CheckModel);
            variables.retain(|var| var.number() <= cnf.variable_count());
            let model = Model::new(cnf.variable_count(), &variables);
            model.check(cnf).map_err(Error::WrongModel)?;
            Answer::Satisfiable(model)
        }
        Answer::Unsatisfiable => Answer::Unsatisfiable,
        Answer::Unknown(interruption) => Answer::Unknown(interruption),
    };
    run.finish_proof()?;
    Ok(Outcome { answer, method: method.unwrap_or(used), statistics: run.statistics() })
}

fn schedule(run: &mut Run<'_>, method: Option<Method>) -> Result<Infallible, End> {
    if method != Some(Method::Cdcl) {
        run.try_linear_methods(method)?;
    }
    run.restore_locality();
    if method.is_none() && is_random_like(run.formula(), &run.context.options) {
        run.consult(STRUCTURE)?;
        return run.interleave();
    }
    // Search deletes clauses from the proof that the specialists would need.
    if !run.writes_proof() {
        run.search(head_start(run.formula(), &run.context.options))?;
    }
    let simulation = method.is_none().then(|| run.plan_simulation()).flatten();
    if method.is_none() {
        run.consult(STRUCTURE)?;
    }
    // This comes last, so that the others see the encodings as they were written.
    run.consult([&Circuit as _])?;
    if method.is_none() {
        run.break_symmetry_again()?;
    }
    simulation.map_or(Ok(()), |simulation| run.simulate(simulation))?;
    run.search_to_the_end()
}

/// The search that comes before the specialists, so that they stay a small share of the run.
pub(crate) fn head_start(formula: &Cnf, options: &Options) -> Ticks {
    let ticks = options.head_start * formula.clauses().literals().len() as u64;
    Ticks(if is_dense(formula) { ticks / DENSE_HASTE } else { ticks })
}
