//! Problems that only one of the strategies decides within a few ticks.

use verdict_optimize::{Request, Strategy};

use crate::{read, solve};

#[track_caller]
fn assert_decided(text: &str, is_opb: bool, cost: Option<i64>, strategy: Strategy) {
    let solved = solve(&read(text, is_opb), Request::default(), true);
    assert_eq!((solved.cost, solved.finisher), (cost.map(Into::into), Some(strategy)));
    assert!(solved.ticks < 50_000_000, "{} ticks", solved.ticks);
}

fn sum(terms: impl Iterator<Item = (u32, u32)>) -> String {
    terms.map(|(weight, number)| format!("+{weight} x{number} ")).collect()
}

#[test]
fn cutting_planes_count_items_into_bins() {
    let items = (0..61).map(|item| sum((1..=20).map(|bin| (1, 20 * item + bin))) + "= 1 ;\n");
    let bins = (1..=20).map(|bin| sum((0..61).map(|item| (1, 20 * item + bin))) + "<= 3 ;\n");
    assert_decided(&items.chain(bins).collect::<String>(), true, None, Strategy::CuttingPlanes);
}

#[test]
fn the_relaxation_solves_an_assignment() {
    // The cost of giving the row r the column c is least on the diagonal, where it is the row's and the column's own.
    let cost = |row: u32, column: u32| {
        100 + row * 37 % 91 + column * 53 % 89 + u32::from(row != column) * (1 + row * column % 7)
    };
    let cells = |line: u32, is_row: bool| {
        (0..25).map(move |other| if is_row { (line, other) } else { (other, line) })
    };
    let all = (0..25)
        .flat_map(|row| cells(row, true))
        .map(|(row, column)| (cost(row, column), 25 * row + column + 1));
    let lines = (0..50)
        .map(|line| sum(cells(line / 2, line % 2 == 0).map(|it| (1, 25 * it.0 + it.1 + 1))) + "= 1 ;\n");
    let text = format!("min: {};\n{}", sum(all), lines.collect::<String>());
    assert_decided(
        &text,
        true,
        Some((0..25).map(|line| i64::from(cost(line, line))).sum()),
        Strategy::Relaxation,
    );
}

#[test]
fn branch_and_bound_cuts_a_complete_graph() {
    let edges = (1..=15).flat_map(|second| {
        (1..second).map(move |first| format!("1 {first} {second} 0\n1 -{first} -{second} 0\n"))
    });
    assert_decided(&edges.collect::<String>(), false, Some(7 * 6 / 2 + 8 * 7 / 2), Strategy::DisjointCores);
}
