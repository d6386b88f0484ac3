//! Replaces each wide clause by a balanced tree of "or" gates.
//!
//! Search would take such a clause apart one variable at a time, and look at all the rest after each. A tree is
//! halved instead. Its gates are determined by their inputs, so the count stays the same.

use verdict_cnf::{Cnf, Lit, TooLarge};

use super::Problem;

/// A clause of more literals than this is wide. One with a variable that is not counted stays whole:
/// search could not decide its gates before all the counted variables, and so could not halve it.
pub(super) const WIDE: usize = 100;

pub(super) fn narrowed(problem: Problem) -> Result<Problem, TooLarge> {
    let Problem { cnf: old, mut is_counted, weights } = problem;
    let mut cnf = Cnf::over(old.variable_count());
    for clause in old.clauses().iter() {
        let mut layer = clause.to_vec();
        let is_narrowed =
            clause.len() > WIDE && clause.iter().all(|literal| is_counted[literal.var().index()]);
        while is_narrowed && layer.len() > 2 {
            let join = |inputs: &[Lit]| {
                let &[left, right] = inputs else { return Ok(inputs[0]) };
                let gate = cnf.new_variable()?.lit(true);
                is_counted.push(true);
                let definition: [&[Lit]; 3] = [&[!gate, left, right], &[gate, !left], &[gate, !right]];
                definition.into_iter().try_for_each(|clause| cnf.add_clause(clause)).map(|()| gate)
            };
            layer = layer.chunks(2).map(join).collect::<Result<_, _>>()?;
        }
        cnf.add_clause(&layer)?;
    }
    Ok(Problem { cnf, is_counted, weights })
}
