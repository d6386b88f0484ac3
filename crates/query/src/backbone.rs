//! The backbone: the literals that are true in every model.
//!
//! The literals of one model are the candidates. Each is assumed false in turn, while search prefers to
//! falsify all the others too, so that one model rules out many. Those that cannot be false become units.
//!
//! Where each model rules out only one, as under "exactly one", that would take quadratic time. So a candidate
//! is first tried by a move to a neighbouring model. Moves that fail may cost a share of what the solver has.

use verdict_cnf::{Cnf, Lit, Model, Var};
use verdict_engine::{Interruption, Limits, Options, Solver};

use crate::dense::Dense;
use crate::neighbours::Neighbours;
use crate::{Error, Scope, has_model};

/// The conflicts that one candidate may take, where only a cheap part of the backbone is wanted.
const CHEAP_CONFLICTS: u64 = 1000;
/// The steps of a move that take as long as one tick of the solver.
const STEPS_PER_TICK: u64 = 8;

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

    if allowance.is_some() {
        solver.set_limits(Limits { conflicts: Some(CHEAP_CONFLICTS), ..limits.clone() });
    }
    let mut neighbours = Neighbours::new(cnf, &first);
    let mut has_changed = vec![false; cnf.variable_count() as usize];
    // The steps that moves may still waste, and the ticks that are left of the allowance.
    let (mut credit, mut left) = (cnf.clauses().literals().len() as u64, allowance.unwrap_or(u64::MAX));
    let mut forced = Vec::new();
    while let Some(candidate) = candidates.pop().filter(|_| left > 0) {
        if limits.stop_requested() {
            return Err(Error::STOPPED);
        }
        if has_changed[candidate.var().index()] {
            continue;
        }
        if credit > 0 {
            let changed = neighbours.change(candidate.var(), credit);
            for &var in changed.into_iter().flatten() {
                if !std::mem::replace(&mut has_changed[var.index()], true) {
                    solver.set_phase(var, None);
                }
            }
            left = left.saturating_sub(neighbours.steps / STEPS_PER_TICK);
            if has_changed[candidate.var().index()] {
                continue;
            }
            credit = credit.saturating_sub(neighbours.steps);
        }
        let (start, mut reading) = (solver.statistics().ticks, 0);
        match has_model(solver.solve(&[!candidate])) {
            Ok(true) => {
                let model = model(&solver);
                for literal in candidates.extract_if(.., |&mut literal| !model.satisfies(literal)) {
                    solver.set_phase(literal.var(), None);
                }
                solver.set_phase(candidate.var(), None);
                reading = u64::from(cnf.variable_count());
            }
            Ok(false) => {
                solver.add_clause(&[candidate])?;
                forced.push(candidate);
            }
            Err(Error::Interrupted(Interruption::ConflictLimit)) if allowance.is_some() => {}
            Err(error) => return Err(error),
        }
        let ticks = solver.statistics().ticks - start + reading;
        (credit, left) = (credit + ticks, left.saturating_sub(ticks));
    }
    Ok(Some(forced))
}
