//! The clauses that a refutation uses, from a proof that is kept in memory and checked backwards.

use verdict_check::{Options, System, check_proof};
use verdict_cnf::Cnf;
use verdict_engine::{Answer, Proof, ProofFormat, Request, SharedBuffer};

use crate::{Error, failed_check};

/// Their positions, unless there is a model.
pub(super) fn used_clauses(cnf: &Cnf, request: Request) -> Result<Option<Vec<usize>>, Error> {
    let steps = SharedBuffer::default();
    match verdict_engine::solve(
        cnf,
        Request { proof: Some(Proof::new(steps.clone(), ProofFormat::Binary)), ..request },
    )?
    .answer
    {
        Answer::Satisfiable(_) => Ok(None),
        Answer::Unknown(interruption) => Err(Error::Interrupted(interruption)),
        Answer::Unsatisfiable => {
            let options = Options { system: Some(System::Drat), trim: false };
            let verified = check_proof(cnf, &steps.take()[..], options).map_err(failed_check)?;
            Ok(verified.core)
        }
    }
}
