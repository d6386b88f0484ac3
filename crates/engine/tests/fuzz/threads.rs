//! Formulas on which threads really overlap, which the small ones of the other tests are too easy for.

use fastrand::Rng;
use verdict_engine::{Answer, Request, Solver, Statistics, Status, Threads, solve};

use crate::{oracle, rate, seeds};
use verdict_testing::case::{Case, cnf, literals, options, random_settings};
use verdict_testing::formulas::{Formula, clause, lasting_formula};

/// One run here costs as much as many of the other tests', so it takes one seed in this many.
const SEED_STEP: usize = 40;

#[test]
fn threads_trade_clauses_and_cubes_and_write_one_proof() {
    let (mut totals, has_rate) = (Statistics::default(), rate::is_installed());
    for seed in seeds(6000).step_by(SEED_STEP) {
        let random = &mut Rng::with_seed(seed);
        let case =
            Case { formula: lasting_formula(random), threads: random.usize(2..=4), ..Case::random(random) };
        let report = case.run().unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n{case}"));
        if has_rate && !report.is_satisfiable {
            assert_eq!(rate::check(&case.to_string(), &report.proof, &[]), Ok(()), "seed {seed}\n{case}");
        }
        totals += report.statistics;
    }
    println!("{totals:#?}");
    assert!(totals.adopted > 0 && totals.cubes > 0 && totals.factored > 0 || seeds(6000).count() < 6000);
}

fn has_model(formula: &Formula, units: &[i32]) -> bool {
    let formula = formula.iter().cloned().chain(units.iter().map(|&unit| vec![unit])).collect();
    matches!(solve(&cnf(&formula), Request::default()).unwrap().answer, Answer::Satisfiable(_))
}

#[test]
fn a_solver_goes_on_from_whichever_thread_has_answered() {
    let mut totals = Statistics::default();
    for seed in seeds(3000).step_by(SEED_STEP) {
        let random = &mut Rng::with_seed(seed);
        let (formula, mut solver) = (lasting_formula(random), Solver::new(options(&random_settings(random))));
        solver.set_threads(Threads::new(random.usize(2..=3)));
        let (size, mut added) = (oracle::highest_variable(&formula), Vec::new());
        let (most, rest) = formula.split_at(formula.len() * 9 / 10);
        for piece in std::iter::once(most).chain(rest.chunks(rest.len() / 4 + 1)) {
            piece.iter().for_each(|clause| solver.add_clause(&literals(clause)).unwrap());
            added.extend_from_slice(piece);
            let assumptions = clause(random, size, 3);
            if solver.solve(&literals(&assumptions)) == Status::Satisfiable {
                let true_variables = solver.true_variables();
                let value = |number: i32| true_variables.iter().any(|var| var.number() == number as u32);
                let units = assumptions.iter().map(|&unit| vec![unit]).collect();
                assert!(oracle::is_model(&added, value) && oracle::is_model(&units, value), "seed {seed}");
            } else {
                let failed: Vec<i32> = solver.failed_assumptions().iter().map(|it| it.to_dimacs()).collect();
                assert!(
                    failed.iter().all(|it| assumptions.contains(it)) && !has_model(&added, &failed),
                    "seed {seed}"
                );
            }
        }
        totals += solver.statistics();
    }
    assert!(totals.adopted > 0 && totals.restored > 0 || seeds(3000).count() < 3000, "{totals:?}");
}
