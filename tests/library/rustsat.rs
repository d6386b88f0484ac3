//! The solver behind the traits of `rustsat`, as generic code sees it.

use std::sync::Once;
use std::thread;
use std::time::{Duration, Instant};

use rustsat::encodings::card::{BoundUpper, Totalizer};
use rustsat::instances::{BasicVarManager, ManageVars};
use rustsat::solvers::{
    Interrupt, InterruptSolver, LimitConflicts, PhaseLit, Propagate, Solve, SolveIncremental, SolveStats,
    SolverResult, StateError,
};
use rustsat::types::{Clause, Lit, TernaryVal};
use rustsat::{lit, var};
use verdict_sat::{Answer, Canceller, Limits, Solver};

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
    bound_a_sum(Solver::new());
    give_up_twice(Solver::new());
}

fn pigeons() -> Solver {
    let mut solver = Solver::new();
    crate::pigeons(6).into_iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver
}

fn result(solver: &mut Solver) -> SolverResult {
    Solve::solve(solver).unwrap()
}

#[test]
fn phases_and_reserving_keep_the_answer() {
    let mut solver = Solver::new();
    (1..20).for_each(|number| solver.add_clause([-number, number + 1]).unwrap());
    assert_eq!(solver.solve_assumps(&[lit![0]]).unwrap(), SolverResult::Sat);
    for index in 0..20 {
        solver.phase_lit(Lit::negative(index)).unwrap();
        solver.unphase_var(var![20 + index]).unwrap();
        solver.reserve(var![40 + index]).unwrap();
        assert_eq!(solver.lit_val(Lit::positive(index)).unwrap(), TernaryVal::True);
        assert_eq!(solver.lit_val(Lit::negative(index)).unwrap(), TernaryVal::False);
    }
    assert_eq!(solver.full_solution().unwrap().max_var(), Some(var![59]));

    assert_eq!(solver.solve_assumps(&[lit![0], !lit![19]]).unwrap(), SolverResult::Unsat);
    solver.phase_lit(lit![19]).unwrap();
    assert_eq!(solver.core().unwrap(), [!lit![0], lit![19]]);
    assert_eq!(result(&mut solver), SolverResult::Sat);
    assert_eq!(
        [0, 19].map(|index| solver.var_val(var![index]).unwrap()),
        [false, true].map(TernaryVal::from)
    );
    solver.add_unit(lit![0]).unwrap();
    assert!(solver.lit_val(lit![0]).unwrap_err().is::<StateError>());
}

#[test]
fn the_limits_of_the_traits_outlast_set_limits() {
    let mut solver = pigeons();
    let interrupter = solver.interrupter();
    solver.limit_conflicts(Some(1)).unwrap();
    for limits in [Limits::new(), Limits::new().conflicts(u64::MAX)] {
        solver.set_limits(limits);
        assert_eq!(result(&mut solver), SolverResult::Interrupted);
    }
    solver.limit_conflicts(None).unwrap();
    for limits in [Limits::new(), Limits::new().canceller(&Canceller::new())] {
        solver.set_limits(limits);
        interrupter.interrupt();
        assert_eq!(result(&mut solver), SolverResult::Interrupted);
    }
    assert_eq!(result(&mut solver), SolverResult::Unsat);
}

#[test]
fn an_interrupter_leaves_other_switches_and_other_solvers_alone() {
    let (mut solver, canceller) = (pigeons(), Canceller::new());
    solver.set_limits(Limits::new().canceller(&canceller));
    let interrupter = solver.interrupter();
    canceller.cancel();
    assert_eq!([(); 2].map(|()| result(&mut solver)), [SolverResult::Interrupted; 2]);
    canceller.reset();
    interrupter.interrupt();
    assert_eq!(result(&mut solver.clone()), SolverResult::Unsat);
    assert_eq!(result(&mut solver), SolverResult::Interrupted);
    solver.set_limits(Limits::new().canceller(&canceller).stop_when(|| true));
    assert_eq!(result(&mut solver), SolverResult::Interrupted);
}

#[test]
fn sleep_is_no_processor_time() {
    const SLEEP: Duration = Duration::from_millis(200);
    let (mut solver, once) = (pigeons(), Once::new());
    solver.set_limits(Limits::new().stop_when(move || {
        once.call_once(|| thread::sleep(SLEEP));
        false
    }));
    let start = Instant::now();
    assert_eq!(result(&mut solver), SolverResult::Unsat);
    let (passed, counted) = (start.elapsed(), solver.cpu_solve_time());
    assert!(counted + SLEEP / 2 < passed, "{counted:?} of {passed:?}");
    // Windows counts in steps of 16 ms.
    assert!(cfg!(windows) || !counted.is_zero());
}

#[test]
fn the_statistics_cover_the_solvers_own_methods() {
    let mut solver = Solver::new();
    solver.add_unit(lit![0]).unwrap();
    solver.add_clause([1, 2]).unwrap();
    solver.add_cnf(&"p cnf 6 1\n1 2 3 4 5 6 0\n".parse().unwrap()).unwrap();
    assert_eq!(solver.solve(), Answer::Satisfiable);
    assert_eq!((solver.n_clauses(), solver.avg_clause_len(), solver.n_sat_solves()), (3, 3.0, 1));
}

#[test]
fn literals_flip_variables_freeze_and_all_limits_hold() {
    use rustsat::solvers::{FlipLit, FreezeVar, LimitDecisions, LimitPropagations};

    let [first, second] = [0, 1].map(rustsat::types::Lit::positive);
    let mut solver = Solver::new();
    Solver::add_clause(&mut solver, [1, 2]).unwrap();
    assert!(solver.flip_lit(first).is_err());
    assert_eq!(solver.solve_assumps(&[first, second]).unwrap(), SolverResult::Sat);
    solver.freeze_var(first.var()).unwrap();
    assert!(solver.is_frozen(first.var()).unwrap() && !solver.is_frozen(second.var()).unwrap());
    assert!(solver.is_flippable(second).unwrap() && solver.flip_lit(first).unwrap());
    assert!(!solver.flip_lit(second).unwrap() && solver.model().unwrap().literals().eq([-1, 2]));

    solver.add_linear((1..=40).map(|literal| (1, literal)), verdict_sat::Comparison::Exactly, 20).unwrap();
    solver.set_phase(1).unwrap();
    solver.limit_decisions(Some(1)).unwrap();
    assert_eq!(Solve::solve(&mut solver).unwrap(), SolverResult::Interrupted);
    solver.limit_decisions(None).unwrap();
    solver.limit_propagations(Some(1)).unwrap();
    assert_eq!(Solve::solve(&mut solver).unwrap(), SolverResult::Interrupted);
    solver.limit_propagations(None).unwrap();
    assert_eq!(Solve::solve(&mut solver).unwrap(), SolverResult::Sat);
}
