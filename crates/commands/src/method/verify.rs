//! `--verify`: no answer leaves here before the checker has accepted its evidence.
//!
//! The proof is checked while it is written. A textbook method writes no proof: where it finds no model, the engine
//! refutes the problem as well. LRAT is written here too, from DRAT in the host's scratch space, which the checker trims.

use std::io::Write;
use std::mem;

use verdict_check::Encoding;
use verdict_engine::{Answer, Drat, Interruption, Proof, ProofFormat, Request, Tracer};
use verdict_query::Verifier;

use super::evidence::{confirm_model, confirm_valuation, refuted, trim, unverified};
use super::{Checked, Decision, Method, ProofFile, ProofKind, Search, Tee, write_failure};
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
    let (copy, mut lrat): (Option<Box<dyn Tracer + Send>>, _) = match wanted {
        Some(file) if file.kind == ProofKind::LRAT => {
            let tee = Tee::new(context.host.scratch()?, None);
            (Some(Box::new(Drat::new(tee.clone(), ProofFormat::Binary))), Some((tee, file)))
        }
        file => (file.map(|file| file.into_tracer(problem)).transpose()?, None),
    };
    let cnf = problem.cnf()?;
    let verifier;
    (request.proof, verifier) = if search.verify {
        let verifier = Verifier::new(cnf.clone().into_owned(), copy, &context.limits);
        (Some(Proof::traced_by(verifier.clone())), Some(verifier))
    } else {
        (copy.map(Proof::boxed), None)
    };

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
    verifier.as_ref().and_then(Verifier::take_failure).map_or(Ok(()), |failure| Err(unverified(failure)))?;
    lrat.iter().try_for_each(|(tee, _)| tee.rewind(context))?;
    let (mut decision, failed_lrat) = (decision?, |error| write_failure(Product::Proof, &error, context));
    // An earlier proof in that place must not pass for one of this answer.
    lrat.iter_mut().try_for_each(|(_, file)| file.writer.flush()).map_err(failed_lrat)?;
    if matches!(decision.answer, Answer::Unknown(_)) {
        return Ok(decision);
    }
    context.begin("verifying");
    decision.verified = Some(match &decision.answer {
        Answer::Satisfiable(model) if problem.is_numbered() => confirm_model(&cnf, model)?,
        Answer::Satisfiable(model) => confirm_valuation(cnf.into_owned(), model)?,
        _ => {
            if !verifier.map_or(Ok(true), |verifier| verifier.confirm(&context.limits)).map_err(unverified)? {
                return Ok(Decision::new(Answer::Unknown(Interruption::Stopped), decision.method));
            }
            if let Some((tee, file)) = lrat {
                let encoding =
                    if file.format == ProofFormat::Text { Encoding::Text } else { Encoding::Binary };
                tee.read(|bytes| trim(&cnf, bytes))?
                    .write_lrat(file.writer, encoding)
                    .map_err(failed_lrat)?;
            }
            Checked::Proof
        }
    });
    Ok(decision)
}
