//! `--verify`: no answer leaves here before the checker has accepted its evidence.
//!
//! The proof goes to the host's scratch space. A textbook method writes no proof: where it finds no model, the
//! engine refutes the problem as well. LRAT is written here too, since the checker is what finds its hints.

use std::io::Write;
use std::mem;

use verdict_check::Encoding;
use verdict_engine::{Answer, Proof, ProofFormat, Request};

use super::evidence::{confirm_model, confirm_proof, confirm_valuation, refuted};
use super::{Checked, Decision, Method, ProofFile, Search, Tee, write_failure};
use crate::{Context, Diagnostic, Problem, Product};

/// Decides the problem and checks the answer. `wanted` is where the user wants the proof.
pub(super) fn decide(
    search: &Search,
    problem: &Problem,
    context: &Context<'_>,
    mut request: Request,
    wanted: Option<ProofFile>,
) -> Result<Decision, Diagnostic> {
    let by_engine = search.method.textbook_for(problem, context, wanted.is_some()).is_none();
    let (copy, format, mut lrat) = match wanted {
        Some(file) if !file.is_lrat => (Some(file.writer), file.format, None),
        lrat => (None, ProofFormat::Binary, lrat),
    };
    let tee = Tee::new(context.host.scratch()?, copy);
    request.proof = Some(Proof::new(tee.clone(), format));

    let first_request = if by_engine { mem::take(&mut request) } else { Request::default() };
    let mut decision = search.method.decide(problem, search, context, first_request);
    if !by_engine && decision.as_ref().is_ok_and(|decision| matches!(decision.answer, Answer::Unsatisfiable))
    {
        decision = match Method::Auto.ask_engine(problem, context, request).map(|second| second.answer) {
            Ok(Answer::Unsatisfiable) => decision,
            Ok(Answer::Satisfiable(_)) => Err(refuted("the engine finds a model")),
            // The working would give the verdict away.
            Ok(answer) => decision.map(|decision| Decision::new(answer, decision.method)),
            Err(error) => Err(error),
        };
    }
    tee.rewind(context)?;
    let (mut decision, failed_lrat) = (decision?, |error| write_failure(Product::Proof, &error, context));
    // An earlier proof in that place must not pass for one of this answer.
    lrat.iter_mut().try_for_each(|file| file.writer.flush()).map_err(failed_lrat)?;
    if matches!(decision.answer, Answer::Unknown(_)) {
        return Ok(decision);
    }
    context.begin("verifying");
    let cnf = problem.cnf()?;
    decision.verified = Some(match &decision.answer {
        Answer::Satisfiable(model) if problem.is_numbered() => confirm_model(&cnf, model)?,
        Answer::Satisfiable(model) => confirm_valuation(cnf.into_owned(), model)?,
        _ => {
            if let Some((trimmed, file)) =
                tee.read(|bytes| confirm_proof(&cnf, bytes, lrat.is_some()))?.zip(lrat)
            {
                let encoding =
                    if file.format == ProofFormat::Text { Encoding::Text } else { Encoding::Binary };
                trimmed.write_lrat(file.writer, encoding).map_err(failed_lrat)?;
            }
            Checked::Proof
        }
    });
    Ok(decision)
}
