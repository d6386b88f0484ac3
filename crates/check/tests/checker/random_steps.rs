//! Random steps on tiny formulas. Most steps are valid, so that a wrong one comes deep in a proof,
//! among RATs and deletions.

use fastrand::Rng;
use verdict_check::{Failure, Rejection, System};

use crate::check_as;
use crate::judge::{self, HintedStep, addition};
use verdict_testing::case::cnf;
use verdict_testing::formulas::{Formula, clause};
use verdict_testing::oracle::{self, Step};

fn tiny_formula(random: &mut Rng, variables: i32) -> Formula {
    let count = random.i32(1..10 * variables);
    let one = |_| {
        let length = if random.u8(..20) == 0 { random.usize(1..=2) } else { random.usize(3..=4) };
        clause(random, variables, length)
    };
    (0..count).map(one).collect()
}

fn random_drat(random: &mut Rng, formula: &Formula, variables: i32) -> Vec<Step> {
    let (mut clauses, mut steps) = (formula.clone(), Vec::new());
    let (deletion_share, fault_share) = (random.u8(..30), random.u8(..3) * 8);
    // A refutation that has to go through new variables needs its RATs.
    let prefers_new_variables = random.u8(..4) > 0;
    for _ in 0..60 {
        if random.u8(..100) < deletion_share && !clauses.is_empty() {
            let mut clause = clauses.swap_remove(random.usize(..clauses.len()));
            random.shuffle(&mut clause);
            steps.push(Step { is_deletion: true, clause });
            continue;
        }
        let length = random.usize(1..=3);
        let mut step = [addition(clause(random, variables + 3, length))];
        if prefers_new_variables {
            step[0].clause[0] = step[0].clause[0].signum() * (variables + random.i32(1..=3));
        }
        if random.u8(..100) < fault_share || oracle::check_proof(&clauses, &step).is_ok() {
            clauses.push(step[0].clause.clone());
            steps.extend(step);
        }
    }
    steps.push(addition(Vec::new()));
    steps
}

#[test]
fn random_drat_refutes_only_what_brute_force_does() {
    let (mut counts, mut rats) = ([0; 2], 0);
    for seed in 0..4000 {
        let random = &mut Rng::with_seed(seed);
        let variables = random.i32(2..=6);
        let formula = tiny_formula(random, variables);
        let trimmed = judge::drat(&formula, &random_drat(random, &formula, variables));
        assert!(trimmed.is_none() || !oracle::is_satisfiable(&formula), "seed {seed}");
        counts[usize::from(trimmed.is_some())] += 1;
        rats += usize::from(trimmed.iter().flatten().flat_map(|step| &step.hints).any(|&hint| hint < 0));
    }
    println!("rejected and accepted: {counts:?}; {rats} proofs with a RAT");
    assert!(counts.iter().all(|&count| count > 500) && rats > 20);
}

/// The kernel itself picks the steps, so any wrong one that it lets through stays in the proof.
#[test]
fn each_random_lrat_step_that_the_kernel_passes_holds() {
    let mut refutations = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let formula: Formula = (0..random.usize(1..14)).map(|_| clause(random, 2, 2)).collect();
        let (cnf, mut steps) = (cnf(&formula), Vec::new());
        for _ in 0..100 {
            let id = (formula.len() + steps.len() + 1) as i32;
            let (length, is_deletion) = (random.usize(..3), random.u8(..40) == 0);
            let step = Step { is_deletion, clause: clause(random, 3, length) };
            let hint = |random: &mut Rng| random.i32(1..=id) * if random.u8(..5) == 0 { -1 } else { 1 };
            let hints = (0..random.usize(..4)).map(|_| hint(random)).collect();
            steps.push(HintedStep { id, step, hints });
            match check_as(System::Lrat, &cnf, judge::lrat_text(&steps)) {
                Ok(_) => {
                    assert!(!oracle::is_satisfiable(&formula), "seed {seed}");
                    refutations += 1;
                    break;
                }
                Err(Failure::Rejected(Rejection::NoContradiction { .. })) => {}
                Err(_) => _ = steps.pop(),
            }
        }
        let checked = oracle::check_proof(&formula, &judge::without_hints(&formula, &steps));
        assert!(checked.is_ok(), "seed {seed}: {checked:?}");
    }
    assert!(refutations > 5, "only {refutations} refutations");
}
