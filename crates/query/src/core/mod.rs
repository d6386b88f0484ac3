//! A minimal unsatisfiable subset: parts that have no model together, and have one without any of them.
//!
//! Each part's clauses hold the negation of a selector variable. A first solve writes a proof, and the
//! checker tells which parts that uses. The rest is deletion: a part is needed if the others have a
//! model; if they have none, only those whose assumptions failed stay. Every model is also `rotation`'s
//! start, which finds more needed parts without the solver.

mod parts;
mod rotation;

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

pub use parts::Parts;
use rotation::Rotation;
use verdict_cnf::{Cnf, Model};
use verdict_engine::{Answer, Limits, Options, Proof, ProofFormat, Request, Solver};

use crate::{Error, has_model};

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

/// Leaves open the parts that a checked refutation uses, unless there is a model.
fn used_by_a_proof(parts: &Parts, limits: &Limits) -> Result<Option<Vec<Standing>>, Error> {
    let mut whole = parts.cnf.clone();
    parts.selectors.iter().try_for_each(|selector| whole.add_clause(&[selector.lit(true)]))?;
    let steps = Buffer::default();
    let proof = Some(Proof::new(steps.clone(), ProofFormat::Binary));
    match verdict_engine::solve(&whole, Request { limits: limits.clone(), proof, ..Request::default() })?
        .answer
    {
        Answer::Satisfiable(_) => return Ok(None),
        Answer::Unknown(interruption) => return Err(Error::Interrupted(interruption)),
        Answer::Unsatisfiable => {}
    }
    let steps = steps.0.lock().unwrap_or_else(PoisonError::into_inner);
    let options = verdict_check::Options { system: Some(verdict_check::System::Drat), trim: false };
    let verified = verdict_check::check_proof(&whole, &steps[..], options)
        .map_err(|failure| Error::Internal(format!("the refutation failed its check: {failure}")))?;
    let mut standings = vec![Standing::Dropped; parts.selectors.len()];
    let used = verified.core.into_iter().flatten().map(|position| whole.clauses().get(position));
    used.filter_map(|clause| parts.owner(clause)).for_each(|part| standings[part] = Standing::Open);
    Ok(Some(standings))
}

/// Memory that the engine writes a proof to.
#[derive(Clone, Default)]
struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
