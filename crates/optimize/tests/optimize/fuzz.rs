//! Random problems under random strategies. `VERDICT_FUZZ_RUNS` and `VERDICT_FUZZ_SEED` make a longer run.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;
use verdict_cnf::Integer;
use verdict_engine::{Options, Threads};
use verdict_optimize::{Request, Strategy};

use crate::cases::Case;
use crate::{read, solve};

pub fn request(rng: &mut Rng) -> Request {
    let share = rng.choice([1, 2, 5]).unwrap();
    let strategies = Strategy::ALL.into_iter().filter(|_| rng.u8(..5) < share).collect();
    let (options, threads) =
        (Options::default().with_seed(rng.u64(..3)), Threads::new(rng.choice([1, 1, 1, 3]).unwrap()));
    Request {
        options,
        threads,
        strategies,
        shortest_turn: rng.choice([1, 300, 100_000]).unwrap(),
        ..Request::default()
    }
}

/// Runs the test on each seed, and shows the case that fails.
fn for_each_case(
    runs: u64,
    divisor: u64,
    variables: std::ops::RangeInclusive<i32>,
    mut test: impl FnMut(&Case, &mut Rng),
) {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("VERDICT_FUZZ_SEED").unwrap_or(0);
    for seed in first..first + setting("VERDICT_FUZZ_RUNS").unwrap_or(runs).div_ceil(divisor) {
        let rng = &mut Rng::with_seed(seed);
        let variables = rng.i32(variables.clone());
        let case = Case::new(rng, variables);
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| test(&case, rng))) {
            eprintln!("seed {seed}:\n{}", case.text);
            resume_unwind(panic);
        }
    }
}

#[test]
fn optima_are_those_of_brute_force() {
    let mut finishers = Vec::new();
    for_each_case(3000, 1, 1..=11, |case, rng| {
        let solved = solve(&read(&case.text, case.is_opb), request(rng), rng.u8(..4) > 0);
        assert_eq!(solved.cost, case.optimum().map(Integer::from));
        finishers.extend(solved.finisher.filter(|it| !finishers.contains(it)));
    });
    assert_eq!(finishers.len(), Strategy::ALL.len(), "some strategy never ends a search");
}

#[test]
fn larger_problems_have_one_optimum_and_a_proof_of_it() {
    for_each_case(3000, 30, 14..=26, |case, rng| {
        let instance = read(&case.text, case.is_opb);
        assert_eq!(solve(&instance, request(rng), true).cost, solve(&instance, request(rng), false).cost);
    });
}
