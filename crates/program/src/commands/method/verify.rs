//! `--verify`: no answer leaves here before the checker has accepted its evidence.
//!
//! The proof goes to a temporary file that has no name, so nothing is left however the run ends. A
//! textbook method writes no proof: where it finds no model, the engine refutes the problem as well. LRAT
//! is written here too, since the checker is what finds its hints.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::{Arc, OnceLock};
use std::{env, mem};

use verdict_check::Encoding;
use verdict_engine::{Answer, Proof, ProofFormat, Request};

use super::evidence::{confirm_model, confirm_proof, confirm_valuation, refuted};
use super::{Decision, Evidence, Failure, Method, ProofFile};
use crate::diagnostic::Diagnostic;
use crate::files::Sink;
use crate::job::Job;
use crate::problem::Problem;

/// Decides the problem and checks the answer. `wanted` is where the user wants the proof.
pub fn decide(
    method: Method,
    problem: &Problem,
    job: &Job,
    mut request: Request,
    wanted: Option<ProofFile>,
) -> Result<Decision, Failure> {
    let by_engine = method.textbook_for(problem, job, wanted.is_some()).is_none();
    let (copy, format, mut lrat) = match wanted {
        Some(file) if !file.is_lrat => (Some(file.sink), file.format, None),
        lrat => (None, ProofFormat::Binary, lrat),
    };
    let scratch = Arc::new(Scratch::new()?);
    request.proof = Some(Proof::new(Tee { scratch: Arc::clone(&scratch), copy }, format));

    let first_request = if by_engine { mem::take(&mut request) } else { Request::default() };
    let mut decision =
        method.decide(problem, job, first_request).map_err(|failure| scratch.blame(failure))?;
    if !by_engine && matches!(decision.answer, Answer::Unsatisfiable) {
        match Method::Auto.ask_engine(problem, job, request).map_err(|failure| scratch.blame(failure))?.answer
        {
            Answer::Unsatisfiable => {}
            Answer::Satisfiable(_) => return Err(refuted("the engine finds a model").into()),
            // The working would give the verdict away.
            answer @ Answer::Unknown(_) => return Ok(Decision { answer, working: Vec::new(), ..decision }),
        }
    }
    // An earlier proof in that file must not pass for one of this answer.
    lrat.iter_mut().try_for_each(|file| file.sink.flush()).map_err(Failure::Proof)?;
    if matches!(decision.answer, Answer::Unknown(_)) {
        return Ok(decision);
    }
    job.monitor.begin("verifying");
    let cnf = problem.cnf()?;
    decision.verified = Some(match &decision.answer {
        Answer::Satisfiable(model) if problem.dimacs().is_some() => confirm_model(&cnf, model)?,
        Answer::Satisfiable(model) => confirm_valuation(cnf.into_owned(), model)?,
        _ => {
            if let Some((trimmed, file)) = confirm_proof(&cnf, scratch.rewound()?, lrat.is_some())?.zip(lrat)
            {
                let encoding =
                    if file.format == ProofFormat::Text { Encoding::Text } else { Encoding::Binary };
                trimmed.write_lrat(file.sink, encoding).map_err(Failure::Proof)?;
            }
            Evidence::Proof
        }
    });
    Ok(decision)
}

/// The temporary file.
struct Scratch {
    file: File,
    /// Kept here because the engine cannot tell it from a failure of the user's own file.
    failure: OnceLock<Diagnostic>,
}

impl Scratch {
    fn new() -> Result<Self, Diagnostic> {
        let file = tempfile::tempfile().map_err(|error| Self::unusable(&error))?;
        Ok(Self { file, failure: OnceLock::new() })
    }

    fn rewound(&self) -> Result<&File, Diagnostic> {
        (&self.file).rewind().map(|()| &self.file).map_err(|error| Self::unusable(&error))
    }

    /// The file's own failure if it had one, or else the one given.
    fn blame(&self, failure: Failure) -> Failure {
        self.failure.get().cloned().map_or(failure, Failure::Other)
    }

    fn unusable(error: &io::Error) -> Diagnostic {
        let (folder, variable) = (env::temp_dir(), if cfg!(windows) { "TMP" } else { "TMPDIR" });
        Diagnostic::error(format!("cannot keep the proof for the checker in {}: {error}", folder.display()))
            .help(format!("set {variable} to a folder that has room and that you may write to"))
    }
}

/// Writes a proof to the temporary file, and to the user's, which may be one that cannot be read back.
struct Tee {
    scratch: Arc<Scratch>,
    copy: Option<Sink>,
}

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.copy.as_mut().map_or(Ok(()), |copy| copy.write_all(bytes))?;
        (&self.scratch.file).write_all(bytes).map(|()| bytes.len()).inspect_err(|error| {
            self.scratch.failure.get_or_init(|| Scratch::unusable(error));
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.copy.as_mut().map_or(Ok(()), Sink::flush)
    }
}
