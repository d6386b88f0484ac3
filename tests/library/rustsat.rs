//! The solver behind the traits of `rustsat`, as generic code sees it.

use rustsat::encodings::card::{BoundUpper, Totalizer};
use rustsat::instances::{BasicVarManager, ManageVars};
use rustsat::solvers::{
    Interrupt, InterruptSolver, LimitConflicts, PhaseLit, Propagate, SolveIncremental, SolveStats,
    SolverResult, StateError,
};
use rustsat::types::{Clause, Lit, TernaryVal};
use rustsat::{lit, var};

fn bound_a_sum(mut solver: impl SolveIncremental + SolveStats + PhaseLit + Propagate) {
    assert!(solver.lit_val(lit![0]).unwrap_err().is::<StateError>());
    solver.add_binary(lit![0], lit![1]).unwrap();
    solver.add_binary(lit![2], lit![3]).unwrap();
    assert_eq!(solver.propagate(&[!lit![0]], false).unwrap().propagated, [!lit![0], lit![1]]);
    let (mut variables, mut sum) =
        (BasicVarManager::default(), (0..4).map(Lit::positive).collect::<Totalizer>());
    variables.increase_next_free(var![4]);
    sum.encode_ub(1..3, &mut solver, &mut variables).unwrap();

    let at_most_one = sum.enforce_ub(1).unwrap();
    assert_eq!(solver.solve_assumps(&at_most_one).unwrap(), SolverResult::Unsat);
    assert_eq!(solver.core().unwrap(), [!at_most_one[0]]);
    solver.phase_lit(lit![0]).unwrap();
    assert_eq!(
        solver.solve_assumps(&[sum.enforce_ub(2).unwrap(), vec![lit![3]]].concat()).unwrap(),
        SolverResult::Sat
    );
    assert_eq!(solver.full_solution().unwrap().lit_value(lit![2]), TernaryVal::False);
    assert_eq!((solver.n_sat_solves(), solver.n_unsat_solves()), (1, 1));
}

fn give_up_twice(mut solver: impl SolveIncremental + Interrupt + LimitConflicts) {
    let clause =
        |numbers: Vec<i32>| numbers.into_iter().map(|number| Lit::from_ipasir(number).unwrap()).collect();
    solver.extend(crate::pigeons(7).into_iter().map(clause).collect::<Vec<Clause>>());
    solver.limit_conflicts(Some(1)).unwrap();
    assert_eq!(solver.solve().unwrap(), SolverResult::Interrupted);
    solver.limit_conflicts(None).unwrap();
    solver.interrupter().interrupt();
    assert_eq!(solver.solve().unwrap(), SolverResult::Interrupted);
    assert_eq!(solver.solve().unwrap(), SolverResult::Unsat);
}

#[test]
fn generic_code_runs() {
    bound_a_sum(verdict_sat::Solver::new());
    give_up_twice(verdict_sat::Solver::new());
}
