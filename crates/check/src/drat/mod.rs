//! Checks DRAT backwards, so that only the lemmas which the refutation uses cost a propagation.

mod backward;
mod forward;
mod trimmed;

pub use trimmed::Trimmed;
use verdict_cnf::Cnf;

use self::backward::Checker;
use self::forward::{Event, History};
use self::trimmed::Trace;
use crate::read::Steps;
use crate::store::{State, user_literal};
use crate::{Failure, Rejection};

/// Gives the positions of the input clauses that the refutation uses and, with `trim`, its steps.
pub(crate) fn check(
    cnf: &Cnf,
    steps: &mut Steps<'_>,
    trim: bool,
) -> Result<(Vec<usize>, Option<Trimmed>), Failure> {
    let History { propagator, numbering, events, conflict } = forward::replay(cnf, steps)?;
    let trace = trim.then(|| Trace::new(propagator.store.count()));
    let mut checker = Checker::new(propagator, trace);
    let fault = checker.first_fault(&events, conflict);
    let (store, variables) = (checker.propagator.store, numbering.variables());
    if let Some(position) = fault {
        let Event::Added { clause, pivot, .. } = events[position] else {
            unreachable!("only a lemma can fail")
        };
        let rest = store.literals(clause).iter().copied().filter(|&literal| literal != pivot);
        let clause =
            std::iter::once(pivot).chain(rest).map(|literal| user_literal(variables, literal)).collect();
        return Err(Rejection::NotRedundant { step: position as u64 + 1, clause }.into());
    }
    let input_count = cnf.clauses().len();
    let input = store.between(0, store.end()).take(input_count).enumerate();
    let core =
        input.filter(|&(_, clause)| store.is(clause, State::Core)).map(|(position, _)| position).collect();
    Ok((
        core,
        checker.trace.map(|trace| Trimmed { trace, store, variables: variables.to_vec(), input_count }),
    ))
}
