//! The backbone: the literals that are true in every model.
//!
//! The literals of one model are the candidates. Each is assumed false in turn, while search prefers to
//! falsify all the others too, so that one model rules out many. Those that cannot be false become units.
//! Where a model rules out only one, as under "exactly one", the next is mostly a repair of it.

use verdict_cnf::{Cnf, Lit, Model, Var};
use verdict_engine::{Interruption, Limits, Options, Solver};

use crate::dense::Dense;
use crate::{Error, Scope, has_model};

/// The conflicts that one candidate may take, where only a cheap part of the backbone is wanted.
const CHEAP_CONFLICTS: u64 = 1000;

/// The backbone within the scope, in order of variable, unless the formula has no model.
pub fn backbone(cnf: &Cnf, scope: &Scope, limits: &Limits) -> Result<Option<Vec<Lit>>, Error> {
    let dense = Dense::new(cnf)?;
    let mut found = forced_literals(&dense.cnf, &dense.within(scope), limits, None)?;
    if let Some(literals) = &mut found {
        literals
            .iter_mut()
            .for_each(|literal| *literal = dense.original(literal.var()).lit(literal.is_positive()));
        literals.sort_unstable();
    }
    Ok(found)
}

/// The backbone of plain clauses among some variables. With an allowance of ticks for what follows the
/// first model, it is only the part that comes cheap.
pub(crate) fn forced_literals(
    cnf: &Cnf,
    variables: &[Var],
    limits: &Limits,
    allowance: Option<u64>,
) -> Result<Option<Vec<Lit>>, Error> {
    let mut solver = Solver::new(Options::default().repairing_always());
    solver.set_limits(limits.clone());
    solver.add_cnf(cnf)?;
    if !has_model(solver.solve(&[]))? {
        return Ok(None);
    }
    let first = Model::new(cnf.variable_count(), &solver.true_variables());
    let mut is_candidate = vec![false; cnf.variable_count() as usize];
    for &var in variables {
        is_candidate[var.index()] = true;
        solver.set_phase(var, Some(!first.value(var)));
    }
    let deadline = allowance.map_or(u64::MAX, |ticks| solver.statistics().ticks + ticks);
    if allowance.is_some() {
        solver.set_limits(Limits { conflicts: Some(CHEAP_CONFLICTS), ..limits.clone() });
    }
    let mut forced = Vec::new();
    for candidate in variables.iter().rev().map(|&var| var.lit(first.value(var))) {
        if limits.stop_requested() {
            return Err(Error::STOPPED);
        }
        if !is_candidate[candidate.var().index()] || solver.statistics().ticks >= deadline {
            continue;
        }
        match has_model(solver.solve(&[!candidate])) {
            Ok(true) => {
                for var in solver.changed_variables() {
                    if std::mem::take(&mut is_candidate[var.index()]) {
                        solver.set_phase(var, None);
                    }
                }
            }
            Ok(false) => {
                solver.add_clause(&[candidate])?;
                forced.push(candidate);
            }
            Err(Error::Interrupted(Interruption::ConflictLimit)) if allowance.is_some() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Some(forced))
}
