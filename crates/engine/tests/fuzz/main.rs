//! The seeded fuzzer: small formulas, solved under random settings whose tiny intervals make every
//! pass fire, with each answer checked by something that shares no code with the engine.
//!
//! `VERDICT_FUZZ_RUNS` sets the number of runs and `VERDICT_FUZZ_SEED` the first seed. A failure is
//! shrunk, and printed as a DIMACS file with the flags that reproduce it.

mod calls;
mod theory;
mod threads;
mod trace;
mod witnesses;

use std::collections::BTreeMap;
use std::ops::Range;

use calls::Coverage;
use fastrand::Rng;
use trace::Trace;
use verdict_cnf::{Var, dimacs};
use verdict_engine::{Answer, Enumerator, Request, Statistics, Status, solve};
use verdict_testing::case::{self, Case, Report};
use verdict_testing::{formulas, oracle, rate};

fn seeds(default_runs: u64) -> Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text: String| text.parse().expect(name));
    let first = number("VERDICT_FUZZ_SEED").unwrap_or(0);
    first..first + number("VERDICT_FUZZ_RUNS").unwrap_or(default_runs)
}

/// Runs the seed's case through `check`, and shrinks it if it fails.
fn run_or_shrink(seed: u64, check: impl Fn(&Case) -> Result<Report, String>) -> Report {
    let case = Case::random(&mut Rng::with_seed(seed));
    check(&case).unwrap_or_else(|fault| {
        let case = case.shrunk(|case| check(case).is_err());
        // With threads, a fault need not come back.
        panic!("seed {seed}: {}\n{case}", check(&case).err().unwrap_or(fault))
    })
}

#[test]
fn answers_models_and_proofs_hold_under_random_settings() {
    let mut totals = BTreeMap::new();
    for seed in seeds(6000) {
        let report = run_or_shrink(seed, Case::run);
        let kind = if report.is_satisfiable { "satisfiable" } else { "unsatisfiable" };
        for (name, count) in
            report.statistics.entries().into_iter().chain([(kind, 1), (report.method.name(), 1)])
        {
            *totals.entry(name).or_insert(0) += count;
        }
    }
    println!("{totals:#?}");
    // The first two need several calls. The others depend on timing, and have a test of their own.
    ["restored", "repairs", "adopted", "cubes"].iter().for_each(|name| _ = totals.remove(name));
    let idle: Vec<_> = totals.iter().filter(|&(_, &total)| total == 0).collect();
    assert!(idle.is_empty() || seeds(6000).count() < 6000, "the fuzzer never reached {idle:?}");
}

/// Under random settings, few runs get as far as symmetry. Here, all do.
#[test]
fn breaking_symmetry_keeps_a_model() {
    let mut totals = Statistics::default();
    for seed in seeds(1500) {
        let random = &mut Rng::with_seed(seed);
        let formula = formulas::symmetric_formula(random);
        let mut settings = vec![("head_start", 0), ("lucky", 0), ("preprocess", 0), ("symmetry_percent", 0)];
        settings.push(("symmetry_chain", random.u64(1..20)));
        let request = Request { options: case::options(&settings), ..Request::default() };
        let outcome = solve(&case::cnf(&formula), request).unwrap();
        let has_model = matches!(outcome.answer, Answer::Satisfiable(_));
        assert_eq!(has_model, oracle::is_satisfiable(&formula), "seed {seed}: {formula:?}");
        totals += outcome.statistics;
    }
    assert!(totals.symmetry_decisions > 0 && totals.symmetry_families > 0 || seeds(1500).count() < 1500);
}

/// Unused gates hide the symmetry of the input, and elimination brings it back.
#[test]
fn breaking_symmetry_after_simplifying_keeps_a_model() {
    let mut symmetries = 0;
    for seed in seeds(1500) {
        let random = &mut Rng::with_seed(seed);
        let plain = formulas::symmetric_formula(random);
        let (mut formula, highest) = (plain.clone(), oracle::highest_variable(&plain).max(1));
        for gate in highest + 1..=3 * highest {
            let [left, right] = [(); 2].map(|()| formulas::literal(random, highest));
            formula.extend([vec![-gate, left], vec![-gate, right], vec![gate, -left, -right]]);
        }
        let mut settings =
            vec![("head_start", 1), ("lucky", 0), ("parity", 0), ("counting", 0), ("circuit_reward", 0)];
        settings.push(("symmetry_chain", random.u64(1..20)));
        let request = Request { options: case::options(&settings), ..Request::default() };
        let outcome = solve(&case::cnf(&formula), request).unwrap();
        let has_model = matches!(outcome.answer, Answer::Satisfiable(_));
        assert_eq!(has_model, oracle::is_satisfiable(&plain), "seed {seed}: {formula:?}");
        symmetries += outcome.statistics.symmetries;
    }
    assert!(symmetries > 0 || seeds(1500).count() < 1500);
}

#[test]
fn an_outside_checker_accepts_the_proofs() {
    if !rate::is_installed() {
        return;
    }
    for seed in seeds(250) {
        run_or_shrink(seed, |case| {
            let report = case.run()?;
            // `rate` crashes on some formulas that hold the empty clause, whatever the proof.
            if !report.is_satisfiable && !case.formula.iter().any(Vec::is_empty) {
                rate::check(&case.to_string(), &report.proof, &[])?;
            }
            Ok(report)
        });
    }
}

#[test]
fn the_checkers_reject_a_proof_with_a_step_missing() {
    let formula = vec![vec![1, 2], vec![1, -2], vec![-1, 2], vec![-1, -2]];
    let dimacs = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
    for (proof, is_valid) in [("1 0\n0\n", true), ("0\n", false), ("d 1 2 0\n1 0\n0\n", false)] {
        assert_eq!(
            oracle::check_proof(&formula, &oracle::text_steps(proof.as_bytes())) == Ok(true),
            is_valid
        );
        assert!(!rate::is_installed() || rate::check(dimacs, proof.as_bytes(), &[]).is_ok() == is_valid);
    }
}

#[test]
fn a_failure_shrinks_to_its_cause() {
    let mut case = Case::random(&mut Rng::with_seed(1));
    case.formula.extend([vec![900, 901, 902], vec![903, -900]]);
    let holds = |case: &Case, literal| case.formula.iter().flatten().any(|&other| other == literal);
    let shrunk = case.shrunk(|case| holds(case, 900) && holds(case, -900));
    assert_eq!(shrunk.formula, [[900], [-900]]);
    assert!(shrunk.settings.is_empty());
}

#[test]
fn incremental_calls_agree_with_brute_force() {
    if let Some(path) = std::env::var_os("VERDICT_TRACE") {
        return Trace::parse(&std::fs::read_to_string(path).unwrap()).run().map(drop).unwrap();
    }
    let mut totals = Coverage::default();
    for seed in seeds(4000) {
        let coverage = run_or_shrink_trace(seed);
        totals.all += coverage.all;
        totals.late_and_assuming += coverage.late_and_assuming;
        totals.proved += coverage.proved;
        totals.with_propagator += coverage.with_propagator;
        totals.late_reasons += coverage.late_reasons;
        totals.misbehaviours += coverage.misbehaviours;
    }
    let Coverage { all, late_and_assuming: late, proved, with_propagator: with, .. } = totals;
    let reached = [
        [all.restored, all.factored, all.renamings, all.substituted, all.reductions, all.merged_gates],
        [
            all.repairs,
            totals.late_reasons,
            totals.misbehaviours,
            with.eliminated,
            with.reductions,
            with.vivified,
        ],
        [late.equations, late.pigeons, late.symmetries, late.flips, late.look_aheads, late.short_equations],
        [
            proved.equations,
            proved.pigeons,
            proved.look_aheads,
            proved.factored,
            proved.eliminated,
            proved.restored,
        ],
    ];
    println!("{reached:?}");
    assert!(!reached.as_flattened().contains(&0) || seeds(4000).count() < 4000, "{reached:?}");
}

#[test]
fn under_a_proof_no_clause_of_a_propagator_is_forgotten() {
    Trace::parse(include_str!("forgettable.trace")).run().unwrap();
}

fn run_or_shrink_trace(seed: u64) -> Coverage {
    let trace = Trace::random(&mut Rng::with_seed(seed));
    trace.run().unwrap_or_else(|fault| {
        let trace = trace.shrunk(|trace| trace.run().is_err());
        panic!("seed {seed}: {}\n{trace}", trace.run().err().unwrap_or(fault))
    })
}

#[test]
fn an_outside_checker_accepts_the_proofs_of_incremental_calls() {
    if !rate::is_installed() {
        return;
    }
    for seed in seeds(250) {
        let Some((formula, proof)) = run_or_shrink_trace(seed).refutation else { continue };
        if !formula.clauses().iter().any(<[_]>::is_empty) {
            let mut text = Vec::new();
            dimacs::write(&mut text, &formula).unwrap();
            let checked = rate::check(str::from_utf8(&text).unwrap(), &proof, &[]);
            checked.unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        }
    }
}

#[test]
fn each_projected_model_is_listed_once_whoever_finds_it() {
    for seed in seeds(600) {
        let random = &mut Rng::with_seed(seed);
        let formula = formulas::symmetric_formula(random);
        let shown = random.i32(1..=4).min(oracle::highest_variable(&formula));
        let projection = (0..shown as usize).map(Var::from_index).collect();
        let options = case::options(&case::random_settings(random));
        let (mut models, mut rows) =
            (Enumerator::new(&case::cnf(&formula), projection, options).unwrap(), Vec::new());
        while models.advance() == Status::Satisfiable {
            rows.push(models.true_variables().map(|var| 1 << var.index()).sum::<i32>());
        }
        rows.sort_unstable();
        let extends = |row: &i32| {
            let units = (1..=shown).map(|var| vec![if row >> (var - 1) & 1 == 1 { var } else { -var }]);
            oracle::is_satisfiable(&formula.iter().cloned().chain(units).collect())
        };
        assert_eq!(rows, (0..1 << shown).filter(extends).collect::<Vec<_>>(), "seed {seed}");
    }
}

#[test]
fn a_trace_shrinks_and_reads_back() {
    let mut trace = Trace::random(&mut Rng::with_seed(1));
    assert_eq!(Trace::parse(&trace.to_string()), trace);
    trace.calls.insert(trace.calls.len() / 2, ("add".to_owned(), vec![1, 0, 2]));
    assert_eq!(trace.shrunk(|trace| trace.run().is_err()).to_string(), "add 0\n");
}
