//! Loose choices among options that exclude each other.

use verdict_engine::{Answer, Method, Request, solve};

use crate::{decide, request, shuffled};

fn queens(side: i32) -> Vec<Vec<i32>> {
    let cell = |row: i32, column: i32| row * side + column + 1;
    let mut clauses: Vec<Vec<i32>> =
        (0..side).map(|row| (0..side).map(|column| cell(row, column)).collect()).collect();
    for (first, second) in (0..side * side).flat_map(|first| (0..first).map(move |second| (first, second))) {
        let [down, across] = [first / side - second / side, first % side - second % side];
        if down == 0 || across == 0 || down == across.abs() {
            clauses.push(vec![-first - 1, -second - 1]);
        }
    }
    clauses
}

#[test]
fn queens_are_placed_before_any_clause_is_learned() {
    let mut descents = 0;
    for seed in 0..3 {
        let request = Request { method: Some(Method::Cdcl), ..request() };
        let outcome = solve(&shuffled(&queens(40), seed), request).unwrap();
        assert!(matches!(outcome.answer, Answer::Satisfiable(_)));
        assert_eq!(outcome.statistics.conflicts, 0);
        descents += outcome.statistics.descents;
    }
    assert!(descents > 0);
    assert!(matches!(decide(&shuffled(&queens(3), 0)).answer, Answer::Unsatisfiable));
}
