//! Formulas that are built step by step. Work is measured in bytes allocated, since a copy allocates.

use std::thread;

use allocation_counter::measure;
use verdict_sat::{Formula, Rules, core};

type Step = fn(&Formula, &Formula) -> Formula;

const STEPS: [Step; 9] = [
    |left, right| left & right,
    |left, right| left.clone() | right.clone(),
    |left, right| left ^ right,
    |left, right| !left & !right,
    Formula::implies,
    Formula::iff,
    |left, right| Formula::all([left, right, left]),
    |left, right| Formula::any([left, right]),
    |left, right| Formula::at_most(1, [left, right]),
];

fn clause(index: usize) -> Formula {
    Formula::variable(&format!("x{index}")) | !Formula::variable(&format!("x{}", index + 1))
}

fn grown(length: usize, step: impl Fn(&Formula, &Formula) -> Formula) -> Formula {
    (1..length).fold(clause(0), |formula, index| step(&formula, &clause(index)))
}

#[test]
fn a_loop_of_operators_is_linear_in_either_order() {
    for (number, step) in STEPS.into_iter().enumerate() {
        for is_swapped in [false, true] {
            let step = |old: &_, new: &_| if is_swapped { step(new, old) } else { step(old, new) };
            let [short, long] = [250, 2000].map(|length| {
                measure(|| assert_eq!(grown(length, step).variables().len(), length + 1)).bytes_total
            });
            assert!(long < 12 * short, "step {number}: {short} bytes, and {long} for eight times as many");
        }
    }
}

#[test]
fn reading_every_step_keeps_only_the_last() {
    let read = |old: &Formula, new: &Formula| {
        assert!(old.variables().len() > 1);
        old & new
    };
    let [short, long] = [50, 400].map(|length| measure(|| drop(grown(length, read))).bytes_max);
    assert!(long < 12 * short, "{short} bytes at once, and {long} for eight times as many");
    assert_eq!(grown(50, read), Formula::all(&(0..50).map(clause).collect::<Vec<_>>()));
}

#[test]
fn depth_needs_no_stack() {
    let work = || {
        let p = Formula::variable("p");
        let deep = || (0..30_000).fold(p.clone(), |formula, _| !(&p & formula) | &p);
        drop(deep());
        assert_eq!(deep(), deep());
    };
    thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn threads_read_formulas_that_share_their_parts() {
    let clauses: Vec<Formula> = (0..100).map(clause).collect();
    let prefixes = clauses.iter().scan(Formula::constant(true), |formula, clause| {
        *formula = &*formula & clause;
        Some(formula.clone())
    });
    let prefixes: Vec<Formula> = prefixes.collect();
    thread::scope(|scope| {
        for stride in [1, 7, 99] {
            let prefixes = &prefixes;
            scope.spawn(move || {
                for index in (1..=100).map(|step| step * stride % 100) {
                    assert_eq!(prefixes[index].variables().len(), index + 2);
                }
            });
        }
    });
}

#[test]
fn a_rule_that_is_a_conjunction_stays_one_rule() {
    let [a, b, c] = ["a", "b", "c"].map(Formula::variable);
    let rules: Rules = [&a & &b, !&a, c].into_iter().collect();
    assert_eq!(core(&rules), Ok(Some(vec![0, 1])));
}
