//! The backbone: the literals that are true in every model.
//!
//! The literals of one model are the candidates. Each is assumed false in turn, while search prefers to
//! falsify all the others too, so that one model rules out many. Those that cannot be false become units.

use verdict_cnf::{Cnf, Lit, Model, Var};
use verdict_engine::{Interruption, Limits, Options, Solver};

use crate::dense::Dense;
use crate::{Error, Scope, has_model};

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
    let mut solver = Solver::new(Options::default());
    solver.set_limits(limits.clone());
    solver.add_cnf(cnf)?;
    if !has_model(solver.solve(&[]))? {
        return Ok(None);
    }
    let model = |solver: &Solver| Model::new(cnf.variable_count(), &solver.true_variables());
    let first = model(&solver);
    let mut candidates: Vec<Lit> = variables.iter().map(|&var| var.lit(first.value(var))).collect();
    candidates.iter().for_each(|literal| solver.set_phase(literal.var(), Some(!literal.is_positive())));

    let deadline = allowance.map_or(u64::MAX, |ticks| solver.statistics().ticks + ticks);
    if allowance.is_some() {
        solver.set_limits(Limits { conflicts: Some(CHEAP_CONFLICTS), ..limits.clone() });
    }
    let mut forced = Vec::new();
    while let Some(&candidate) = candidates.last().filter(|_| solver.statistics().ticks < deadline) {
        match has_model(solver.solve(&[!candidate])) {
            Ok(true) => {
                let model = model(&solver);
                for literal in candidates.extract_if(.., |&mut literal| !model.satisfies(literal)) {
                    solver.set_phase(literal.var(), None);
                }
            }
            Ok(false) => {
                solver.add_clause(&[candidate])?;
                forced.extend(candidates.pop());
            }
            Err(Error::Interrupted(Interruption::ConflictLimit)) if allowance.is_some() => {
                _ = candidates.pop()
            }
            Err(error) => return Err(error),
        }
    }
    Ok(Some(forced))
}
