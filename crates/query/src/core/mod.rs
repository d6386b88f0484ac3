//! A minimal unsatisfiable subset: parts that have no model together, and have one without any of them.
//!
//! Each part's clauses hold the negation of a selector variable. A first solve writes a proof, and the
//! checker tells which parts that uses. The rest is deletion: a part is needed if the others have a
//! model; if they have none, only those whose assumptions failed stay. Every model is also `rotation`'s
//! start, which finds more needed parts without the solver.

mod parts;
mod proved;
mod rotation;

pub use parts::Parts;
use rotation::Rotation;
use verdict_cnf::{Cnf, Model};
use verdict_engine::{Answer, Limits, Options, Request, Solver, Statistics};

use crate::{Error, has_model};

/// The conflicts of a first solve without a proof: enough for a formula that symmetry breaking makes easy.
const GLANCE: u64 = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Open,
    Needed,
    Dropped,
}

/// The positions of a minimal core, from zero and in order, unless the parts have a model.
pub fn minimal_core(parts: &Parts, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    let Some(mut standings) = used_by_a_proof(parts, limits)? else { return Ok(None) };
    let mut clauses = Cnf::new();
    for clause in parts.cnf.clauses().iter() {
        if parts.owner(clause).is_none_or(|part| standings[part] == Standing::Open) {
            clauses.add_clause(clause)?;
        }
    }
    let mut solver = Solver::new(Options::default());
    solver.set_limits(limits.clone());
    solver.add_cnf(&clauses)?;
    let mut rotation = Rotation::new(parts, &clauses);
    let mut open: Vec<usize> =
        (0..standings.len()).filter(|&part| standings[part] == Standing::Open).collect();

    while let Some(tried) = open.pop() {
        let mut assumptions: Vec<_> = open.iter().map(|&part| parts.selectors[part].lit(true)).collect();
        // Any model of the others makes this part false, and saying so spares search from finding out.
        if let Some(clause) = rotation.only_clause(tried) {
            let own = clause.iter().filter(|literal| parts.part_of(literal.var()).is_none());
            assumptions.extend(own.map(|&literal| !literal));
        }
        assumptions.push(parts.selectors[tried].lit(false));
        if has_model(solver.solve(&assumptions))? {
            standings[tried] = Standing::Needed;
            let model = Model::new(clauses.variable_count(), &solver.true_variables());
            rotation.run(tried, &model, &mut standings, limits);
        } else {
            standings[tried] = Standing::Dropped;
            // A refutation that leans on the part being false shows no other part to be redundant.
            let failed = solver.failed_assumptions().iter().map(|literal| parts.part_of(literal.var()));
            if let Some(used) = failed.collect::<Option<Vec<usize>>>() {
                open.iter().for_each(|&part| standings[part] = Standing::Dropped);
                used.into_iter()
                    .filter(|&part| part != tried)
                    .for_each(|part| standings[part] = Standing::Open);
            }
        }
        for part in open.extract_if(.., |&mut part| standings[part] != Standing::Open).chain([tried]) {
            solver.add_clause(&[parts.selectors[part].lit(standings[part] == Standing::Needed)])?;
        }
    }
    Ok(Some((0..standings.len()).filter(|&part| standings[part] == Standing::Needed).collect()))
}

/// Leaves open the parts that a checked refutation uses, or all if only an unproved one is in reach. Gives `None`
/// if there is a model.
fn used_by_a_proof(parts: &Parts, limits: &Limits) -> Result<Option<Vec<Standing>>, Error> {
    let mut whole = parts.cnf.clone();
    parts.selectors.iter().try_for_each(|selector| whole.add_clause(&[selector.lit(true)]))?;
    let glance = Limits {
        conflicts: Some(limits.conflicts.map_or(GLANCE, |most| most.min(GLANCE))),
        ..limits.clone()
    };
    let outcome = verdict_engine::solve(&whole, Request { limits: glance, ..Request::default() })?;
    match outcome.answer {
        Answer::Satisfiable(_) => return Ok(None),
        Answer::Unsatisfiable if needs_unproved_reasoning(&outcome.statistics) => {
            return Ok(Some(vec![Standing::Open; parts.selectors.len()]));
        }
        _ => {}
    }
    let request = Request { limits: limits.clone(), ..Request::default() };
    let Some(core) = proved::used_clauses(&whole, request)? else { return Ok(None) };
    let mut standings = vec![Standing::Dropped; parts.selectors.len()];
    let used = core.into_iter().map(|position| whole.clauses().get(position));
    used.filter_map(|clause| parts.owner(clause)).for_each(|part| standings[part] = Standing::Open);
    Ok(Some(standings))
}

/// Whether the run has used a technique that stays off when a proof is wanted.
fn needs_unproved_reasoning(statistics: &Statistics) -> bool {
    statistics.pigeons == 0
        && statistics.symmetries + statistics.cardinality_sums + statistics.filled_holes > 0
}
