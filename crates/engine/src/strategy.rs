//! The one place that looks at a formula and picks the method.
//!
//! It goes by structure alone: a formula that unit propagation leaves with no clause longer than
//! two is decided in linear time, and any other by conflict-driven search. Whatever the method, no
//! model leaves here unchecked and no answer before its proof has been written in full.

use verdict_cnf::{Cnf, Model, Var};

use crate::linear::{self, Attempt};
use crate::solver::Context;
use crate::{
    Activity, Answer, Error, Interruption, Method, Observer, Outcome, Proof, Request, Solver, Statistics,
    Status,
};

/// Decides a formula.
pub fn solve(cnf: &Cnf, request: Request) -> Result<Outcome, Error> {
    let Request { method, options, limits, mut proof, observer } = request;
    let mut context = Context { options, limits, observer: observer.unwrap_or_else(|| Box::new(())) };
    context.observer.begin(Activity::Load);
    let clausal = cnf.with_xors_as_clauses()?;

    if method != Some(Method::Cdcl) {
        context.observer.begin(Activity::Linear);
        let widest = method.unwrap_or(Method::TwoSat);
        let decided = match linear::attempt(&clausal, widest, &context.limits, proof.as_mut()) {
            Attempt::Satisfiable { method, true_variables } => {
                Some((method, checked_model(cnf, &true_variables, context.observer.as_mut())?))
            }
            Attempt::Unsatisfiable { method } => Some((method, Answer::Unsatisfiable)),
            Attempt::Stopped { method } => Some((method, Answer::Unknown(Interruption::Stopped))),
            Attempt::TooLong { position, length } => match method {
                Some(method) => return Err(Error::ClauseTooLong { method, position, length }),
                None => None,
            },
        };
        if let Some((used, answer)) = decided {
            return conclude(answer, method.unwrap_or(used), Statistics::default(), proof);
        }
    }

    let mut solver = Solver::for_one_call(context, proof);
    let answer = match solver.load_and_solve(&clausal)? {
        Status::Satisfiable => {
            solver.observer().begin(Activity::CheckModel);
            checked_model(cnf, &solver.true_variables(), solver.observer())?
        }
        Status::Unsatisfiable => Answer::Unsatisfiable,
        Status::Unknown(interruption) => Answer::Unknown(interruption),
    };
    conclude(answer, Method::Cdcl, solver.statistics(), solver.take_proof())
}

fn checked_model(cnf: &Cnf, true_variables: &[Var], observer: &mut dyn Observer) -> Result<Answer, Error> {
    observer.begin(Activity::CheckModel);
    let model = Model::new(cnf.variable_count(), true_variables);
    model.check(cnf).map_err(Error::WrongModel)?;
    Ok(Answer::Satisfiable(model))
}

fn conclude(
    answer: Answer,
    method: Method,
    statistics: Statistics,
    proof: Option<Proof>,
) -> Result<Outcome, Error> {
    proof.map_or(Ok(()), Proof::finish).map_err(Error::Proof)?;
    Ok(Outcome { answer, method, statistics })
}
