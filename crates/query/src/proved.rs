//! Single answers whose refutations have been checked, with the proof kept in memory.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use verdict_check::{Failure, Options, System, check_proof};
use verdict_cnf::{Cnf, Model};
use verdict_engine::{Answer, Proof, ProofFormat, Request};

use crate::Error;

pub(crate) enum Proved {
    Model(Model),
    /// With the positions of the clauses that the proof uses.
    Refuted(Vec<usize>),
}

pub(crate) fn decide(cnf: &Cnf, request: Request) -> Result<Proved, Error> {
    let steps = Buffer::default();
    match verdict_engine::solve(cnf, Request { proof: Some(steps.proof()), ..request })?.answer {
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

/// Memory that the engine writes a binary proof to.
#[derive(Clone, Default)]
pub(crate) struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Buffer {
    pub fn proof(&self) -> Proof {
        Proof::new(self.clone(), ProofFormat::Binary)
    }

    /// What has been written since the last time.
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
