//! The work on easy input grows in proportion to its size.
//!
//! It is measured in instructions, by Valgrind. Ticks would miss the very fault that is sought, which is work
//! that no budget counts.

use std::process::Command;

use crate::harness::{Folder, random_clauses};

/// Long enough for every rule on long clauses to apply.
const SMALL: i32 = 2500;
/// Four times the input takes sixteen times the work where that is quadratic.
const MOST_GROWTH: f64 = 6.5;

fn assert_linear(arguments: &str, input: impl Fn(i32) -> String) {
    if Command::new("valgrind").arg("--version").output().is_err() {
        return assert!(std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "install valgrind");
    }
    let [small, large] = [SMALL, 4 * SMALL].map(|size| {
        let folder = Folder::with(&[("input", &input(size))]);
        let meter = "valgrind --tool=cachegrind --cache-sim=no --cachegrind-out-file=counts";
        let ended = folder.shell(&format!("{meter} \"$0\" {arguments} input >/dev/null"));
        assert!(matches!(ended.code, Some(0 | 10 | 20)), "{ended:?}");
        folder
            .text("counts")
            .lines()
            .find_map(|line| line.strip_prefix("summary: ")?.parse::<f64>().ok())
            .unwrap()
    });
    assert!(large < MOST_GROWTH * small, "from {small} instructions to {large}");
}

/// Decides the clauses beside a part that no lucky guess satisfies, with every pass and specialist, and a proof.
/// Symmetry is left out: most of its budget is a constant, which these sizes only begin to use up.
fn assert_solved_linearly(clauses: impl Fn(i32) -> Vec<Vec<i32>>) {
    const OFFSET: i32 = 40;
    let flags =
        "--verify --tune probe_interval=2 --tune eliminate_interval=4 --tune least_search_ticks=300000";
    assert_linear(&format!("-q -n --tune symmetry=0 {flags}"), |size| {
        let shifted = |literal: &i32| format!("{} ", literal + OFFSET * literal.signum());
        let lines =
            clauses(size).into_iter().map(|clause| clause.iter().map(shifted).collect::<String>() + "0\n");
        random_clauses(OFFSET, 240).split_once('\n').unwrap().1.to_owned() + &lines.collect::<String>()
    });
}

fn all(size: i32, sign: i32) -> Vec<i32> {
    (1..=size).map(|var| sign * var).collect()
}

fn each<const COUNT: usize>(size: i32, clauses: impl Fn(i32) -> [Vec<i32>; COUNT]) -> Vec<Vec<i32>> {
    (1..=size).flat_map(clauses).collect()
}

fn ring(size: i32) -> Vec<Vec<i32>> {
    each(size, |var| [vec![var, -(var % size + 1), (var + 1) % size + 1]])
}

#[test]
fn a_long_clause_over_a_sequential_counter() {
    assert_solved_linearly(|size| {
        let counter = |var: i32| {
            [vec![-var, size + var], vec![-size - var, size + var + 1], vec![-size - var, -var - 1]]
        };
        [vec![all(size, 1)], each(size - 1, counter)].concat()
    });
}

#[test]
fn two_long_clauses() {
    assert_solved_linearly(|size| [vec![all(size, 1), all(size, -1)], ring(size)].concat());
}

#[test]
fn a_long_clause_over_gates_that_share_a_hub() {
    assert_solved_linearly(|size| {
        let hub = 2 * size + 1;
        let gate = |var: i32| [vec![-var, size + var], vec![-var, hub], vec![var, -size - var, -hub]];
        [vec![all(size, 1)], each(size, gate)].concat()
    });
}

#[test]
fn two_hubs_in_every_clause() {
    assert_solved_linearly(|size| {
        [each(size, |var| [vec![size + 1, size + 2, var], vec![-size - 1, -size - 2, -var]]), ring(size)]
            .concat()
    });
}

#[test]
fn many_easy_calls() {
    assert_linear("-q -n", |size| {
        "p inccnf\n".to_owned()
            + &(1..size).map(|var| format!("-{var} {} 0\na {var} 0\n", var + 1)).collect::<String>()
    });
}

#[test]
fn the_backbone_of_exactly_one() {
    let names = |size| (0..size).map(|index| format!("x{index}")).collect::<Vec<_>>();
    assert_linear("backbone -q", |size| format!("exactly(1, {})", names(size).join(", ")));
}

#[test]
fn the_count_of_a_long_disjunction() {
    let terms = |size| (0..size / 4).map(|index| format!("a{index} & b{index}")).collect::<Vec<_>>();
    assert_linear("count -q", |size| terms(size).join(" | "));
}
