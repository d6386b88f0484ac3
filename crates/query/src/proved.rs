//! Single answers whose refutations have been checked, with the proof kept in memory.

use verdict_check::{Failure, Options, System, check_proof};
use verdict_cnf::{Cnf, Model};
use verdict_engine::{Answer, Proof, ProofFormat, Request, SharedBuffer};

use crate::Error;

pub(crate) enum Proved {
    Model(Model),
    /// With the positions of the clauses that the proof uses.
    Refuted(Vec<usize>),
}

pub(crate) fn decide(cnf: &Cnf, request: Request) -> Result<Proved, Error> {
    let steps = SharedBuffer::default();
    match verdict_engine::solve(
        cnf,
        Request { proof: Some(Proof::new(steps.clone(), ProofFormat::Binary)), ..request },
    )?
    .answer
    {
        Answer::Satisfiable(model) => Ok(Proved::Model(model)),
        Answer::Unknown(interruption) => Err(Error::Interrupted(interruption)),
        Answer::Unsatisfiable => {
            let options = Options { system: Some(System::Drat), trim: false };
            let verified = check_proof(cnf, &steps.take()[..], options).map_err(failed_check)?;
            Ok(Proved::Refuted(verified.core.unwrap_or_default()))
        }
    }
}

pub(crate) fn failed_check(failure: impl Into<Failure>) -> Error {
    Error::Internal(format!("the refutation failed its check: {}", failure.into()))
}
