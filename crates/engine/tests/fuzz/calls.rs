//! A sequence of incremental calls: a formula fed in pieces, and solved under assumptions in between.

use fastrand::Rng;
use verdict_cnf::Lit;
use verdict_engine::{Interruption, Limits, Solver, Statistics, Status};

use crate::case::{CONFLICT_LIMIT, literals, options, random_settings};
use crate::formulas::{Formula, clause, random_formula};
use crate::oracle;

pub fn run(seed: u64) -> Statistics {
    let random = &mut Rng::with_seed(seed);
    let size = random.i32(2..=14);
    let whole = std::iter::repeat_with(|| random_formula(random, size))
        .find(|formula| oracle::highest_variable(formula) <= oracle::BRUTE_FORCE_LIMIT)
        .expect("the draws never end");
    let mut solver = Solver::new(options(&random_settings(random)));
    let mut added = Formula::new();
    for piece in whole.chunks(random.usize(1..=whole.len().max(1))) {
        piece.iter().for_each(|clause| solver.add_clause(&literals(clause)).unwrap());
        added.extend_from_slice(piece);
        for _ in 0..random.usize(..4) {
            let length = random.usize(..5);
            let assumptions = clause(random, size + 1, length);
            let conflicts = if random.u8(..8) == 0 { random.u64(..3) } else { CONFLICT_LIMIT };
            solver.set_limits(Limits { conflicts: Some(conflicts), stop: None });
            let status = solver.solve(&literals(&assumptions));
            let is_cut_short =
                conflicts < CONFLICT_LIMIT && status == Status::Unknown(Interruption::ConflictLimit);
            assert!(
                is_cut_short || holds(&solver, status, &added, &assumptions),
                "seed {seed}: {status:?} is wrong"
            );
        }
    }
    solver.statistics()
}

fn holds(solver: &Solver, status: Status, formula: &Formula, assumptions: &[i32]) -> bool {
    let with_units =
        |units: &[i32]| formula.iter().cloned().chain(units.iter().map(|&unit| vec![unit])).collect();
    match status {
        Status::Satisfiable => {
            let trues = solver.true_variables();
            oracle::is_model(&with_units(assumptions), |number| {
                trues.iter().any(|var| var.number() as i32 == number)
            })
        }
        Status::Unsatisfiable => {
            let failed: Vec<i32> = solver.failed_assumptions().iter().copied().map(Lit::to_dimacs).collect();
            failed.iter().all(|literal| assumptions.contains(literal))
                && !oracle::is_satisfiable(&with_units(&failed))
        }
        Status::Unknown(_) => false,
    }
}
