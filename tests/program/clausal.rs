//! The methods on clauses, and `graph`.

use serde_json::json;

use crate::harness::{Folder, pigeons, solve, verdict};

const SQUARE: &str = "-e '(a | b) & (a | !b) & (!a | b) & (!a | !b)'";

#[test]
fn each_method_answers_alike_with_and_without_its_working() {
    for method in ["auto", "cdcl", "two-sat", "backtrack", "dpll"] {
        for flags in ["", "--explain", "--explain --lang fr --format html", "--explain --format latex"] {
            verdict(&format!("solve --method {method} {flags} {SQUARE}")).exits(20);
            verdict(&format!("solve --method {method} {flags} -e '(p -> q & r) & p'")).exits(10);
            solve(&format!("--method {method} {flags}"), "p cnf 2 2\n1 2 0\n0\n").exits(20);
            solve(&format!("--method {method} {flags}"), "p cnf 0 0\n").exits(10);
        }
        let answer = verdict(&format!("solve --json --method {method} -e '(p -> q & !r) & p'")).json(10);
        assert_eq!(answer["model"], json!({ "p": true, "q": true, "r": false }));
    }
}

#[test]
fn units_are_recorded_until_they_clash() {
    verdict("solve --method unit -e 'b & a & !b'").exits(20);
    verdict("solve --explain --method unit -e 'b & a & !b'")
        .prints("Clause (1) is a unit clause: b = 1.")
        .prints("clause (3), ¬b, is false");
}

#[test]
fn a_contradiction_shows_its_two_paths() {
    verdict("solve --explain --method two-sat -e '(a -> b) & (b -> !a) & (!a -> c) & (c -> a)'")
        .prints("a → b → ¬a")
        .prints("¬a → c → a");
    verdict(&format!("solve --explain --method two-sat --lang fr {SQUARE}"))
        .prints("Composantes fortement connexes");
}

#[test]
fn a_conflict_shows_its_graph_and_the_clause_learned() {
    let clauses = "-e '!a | !c | d' -e '!c | e' -e '!d | !e' -e 'a | b | c' -e '!b | c | f' -e 'c | !f | a'";
    verdict(&format!("solve --explain {clauses}"))
        .exits(10)
        .prints("Level 1: decide a = 1.")
        .prints("We learn clause (7), ¬c ∨ ¬a,");
    verdict(&format!("solve --explain --format dot {clauses}")).prints("digraph");
}

#[test]
fn a_search_too_long_to_show_is_finished_by_the_engine() {
    solve("--explain", pigeons(6)).exits(20).prints("shortened to 12 conflicts");
}

#[test]
fn a_formula_with_a_large_cnf_is_encoded_and_its_auxiliaries_stay_hidden() {
    let terms: Vec<String> = (0..20).map(|index| format!("t{index} & u{index}")).collect();
    let answer = verdict(&format!("solve --json --method dpll -e '{}'", terms.join(" | "))).json(10);
    assert_eq!(answer["model"].as_object().unwrap().len(), 40);
}

#[test]
fn the_graph_has_an_edge_for_a_unit_and_none_for_a_tautology() {
    let graph = verdict("graph --json -e '(p | q) & r & (q | !q)'").json(0);
    assert_eq!(graph["edges"], json!([["!p", "q"], ["!q", "p"], ["!r", "r"]]));
    assert_eq!(graph["components"].as_array().unwrap().len(), 6);
}

#[test]
fn the_graph_of_dimacs_keeps_its_numbers() {
    let graph = Folder::with_input("p cnf 9 2\n-4 9 0\n4 -9 0\n").run("graph --json in.cnf").json(0);
    assert_eq!(graph["edges"], json!([[4, 9], [-9, -4], [-4, -9], [9, 4]]));
    assert_eq!(graph["components"].as_array().unwrap().len(), 2);
}

#[test]
fn a_long_clause_is_named() {
    for command in ["graph", "solve --method two-sat"] {
        verdict(&format!("{command} -e 'p & q -> r'")).fails(&["2-CNF", "¬p ∨ ¬q ∨ r"]);
    }
}
