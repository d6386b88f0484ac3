//! Checking an answer about linear constraints: a VeriPB proof, or a model with its cost.

use std::io::{Cursor, Read};

use verdict_check::{Conclusion, Failure, Rejection, VERIPB_HEADER, check_linear_model, check_veripb};
use verdict_cnf::input::{self, Text};
use verdict_cnf::linear::Instance;
use verdict_cnf::{Cnf, TooLarge};
use verdict_engine::VERIPB_OF_CLAUSES;

use super::answer::Finding;
use crate::Evidence;
use crate::optimize::Task;

/// A compressed proof shows its first line within so many bytes.
const SAMPLE_BYTES: u64 = 1 << 18;

/// What a proof about formulas takes them as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Clauses,
    LinearConstraints,
}

/// There is none unless the evidence is a VeriPB proof. That stays whole.
pub(super) fn veripb_subject(evidence: &mut Evidence) -> Option<Subject> {
    let mut sample = Vec::new();
    // A source that fails here will fail again for its reader.
    _ = evidence.bytes.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample);
    let mut subject = None;
    _ = input::parse(&sample[..], |text| {
        let start = String::from_utf8_lossy(text.ahead(Text::MAX_WORD));
        let is_of_clauses = start.lines().nth(1) == Some(VERIPB_OF_CLAUSES);
        subject = (start.starts_with(VERIPB_HEADER)).then_some(if is_of_clauses {
            Subject::Clauses
        } else {
            Subject::LinearConstraints
        });
        Ok::<_, input::Error>(())
    });
    let rest = std::mem::replace(&mut evidence.bytes, Box::new(std::io::empty()));
    evidence.bytes = Box::new(Cursor::new(sample).chain(rest));
    subject
}

/// Clauses as hard constraints.
pub(super) fn task_of_clauses(cnf: &Cnf) -> Result<Task, TooLarge> {
    let (cnf, mut instance) = (cnf.with_xors_as_clauses()?, Instance::over(cnf.variable_count()));
    cnf.clauses().iter().try_for_each(|clause| instance.add_clause(clause))?;
    Ok(instance.into())
}

/// Under `must_refute`, no other conclusion counts.
pub(super) fn examine(task: &Task, evidence: Evidence, must_refute: bool) -> Result<Finding, Failure> {
    if evidence.is_model {
        let cost = check_linear_model(&task.instance, evidence.bytes)?;
        return Ok(task.instance.objective.as_ref().map_or(Finding::Model, |_| Finding::Cost(cost)));
    }
    match check_veripb(&task.instance, evidence.bytes)? {
        (Conclusion::Unsatisfiable, steps) => Ok(Finding::Proof { format: "VeriPB".to_owned(), steps }),
        (_, steps) if must_refute => Err(Rejection::NoContradiction { steps }.into()),
        (Conclusion::Satisfiable, _) => Ok(Finding::Model),
        (Conclusion::Bounds(lower, upper), _) => {
            let mut bounds = [lower, upper].map(|bound| task.in_own_units(&bound));
            bounds.sort();
            Ok(Finding::Bounds(bounds))
        }
    }
}
