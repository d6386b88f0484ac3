//! `table`, and `solve --method brute-force`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::harness::{Ended, Folder, Running, SATISFIABLE, UNSATISFIABLE};

fn run(arguments: &str, input: &str) -> Ended {
    folder(input).run(&format!("{arguments} in.txt"))
}

fn folder(input: &str) -> Folder {
    let folder = Folder::with_input("");
    folder.write("in.txt", input);
    folder
}

/// `x1 | x2 | …`, with this connective and so many variables.
fn chain(connective: &str, variables: usize) -> String {
    (1..=variables).map(|number| format!("x{number}")).collect::<Vec<_>>().join(connective)
}

fn csv(flags: &str, input: &str) -> Vec<String> {
    run(&format!("table --format csv {flags}"), input).stdout.lines().map(String::from).collect()
}

#[test]
fn json_counts_the_rows_and_classifies() {
    for (input, variables, true_rows, kind) in [
        ("(r -> s) & (s -> t) & (t -> r)", "r s t", 2, "contingent"),
        ("A ∧ ¬A ⇒ B", "A B", 4, "tautology"),
        ("p & !p", "p", 0, "contradiction"),
        ("u | v -> w", "u v w", 5, "contingent"),
        ("V | F | android | nothing", "android F nothing V", 15, "contingent"),
        ("k12 & k3 & k1", "k1 k3 k12", 1, "contingent"),
        ("(m <-> m) & n", "m n", 2, "contingent"),
        ("exactly(2, a, b, c, d)", "a b c d", 6, "contingent"),
        ("true", "", 1, "tautology"),
        ("c 2 rain\np cnf 3 1\n1 -2 0\n", "rain x1 x3", 6, "contingent"),
        ("c 3$ hidden\np cnf 3 2\n1 3 0\n2 -3 0\n", "x1 x2", 3, "contingent"),
        ("p cnf 2 1\nx1 2 0\n", "x1 x2", 2, "contingent"),
    ] {
        let variables: Vec<&str> = variables.split_whitespace().collect();
        let expected = json!({ "variables": variables, "rows": 1 << variables.len(), "true_rows": true_rows, "kind": kind });
        assert_eq!(run("table --json", input).json(0), expected, "{input}");
    }
    assert_eq!(run("table --json --caret and", "a ^ b").json(0)["true_rows"], 1);
    assert_eq!(run("table --json --caret xor", "a ^ b").json(0)["true_rows"], 2);
}

#[test]
fn bad_formulas_give_no_table() {
    run("table", "a ^ b").fails(&["--caret"]);
    run("table", "a | (b & c").fails(&["("]);
    run("table", "p nor q nor r").fails(&["bracket"]);
    folder("").run("table a&b").fails(&["-e"]);
}

#[test]
fn the_first_variable_changes_slowest() {
    assert_eq!(csv("", "p -> q"), ["p,q,p -> q", "0,0,1", "0,1,1", "1,0,0", "1,1,1"]);
    assert_eq!(csv("--true-first", "p -> q"), ["p,q,p -> q", "1,1,1", "1,0,0", "0,1,1", "0,0,1"]);
}

#[test]
fn steps_give_each_distinct_subformula_a_column() {
    let expected = ["p,q,!p,!p & q,!p & q | !p", "0,0,1,0,1", "0,1,1,1,1", "1,0,0,0,0", "1,1,0,0,0"];
    assert_eq!(csv("--steps", "!p & q | !p"), expected);
}

#[test]
fn long_headings_get_a_name_that_is_free() {
    let long = "(alpha -> beta) & (beta -> gamma) & (gamma -> delta) & (delta -> F1) & F";
    run("table", long).prints("F2 = (alpha → beta) ∧ (beta → gamma)");
    run("table --steps", long).prints("F2 = (alpha → beta)").prints("F2 ∧ (delta → F1) ∧ F");
    assert!(csv("", long)[0].ends_with(long));
}

#[test]
fn the_formula_is_classified_in_each_language_and_format() {
    for format in ["text", "markdown", "latex", "html"] {
        run(&format!("table --format {format}"), "p | q").prints("true in 3 rows out of 4");
    }
    run("table", "p | !p").prints("a tautology");
    run("table --lang fr", "p & !p").prints("une antilogie");
    run("table --lang fr", "p & q").prints("vraie sur 1 ligne parmi 4");
}

#[test]
fn the_explanation_gives_each_rule_and_reads_the_table() {
    run("table --explain", "!p -> q")
        .prints("Column ¬p: a negation")
        .prints("only where ¬p is 1 and q is 0")
        .prints("p = 0, q = 1")
        .prints("p = 0, q = 0");
    run("table --explain --lang fr", "p | !p").prints("une disjonction").prints("la formule est valide");
    run("table --explain", &format!("{}p", "!".repeat(300))).prints("shortened");
}

#[test]
fn a_name_stays_text() {
    let input = "\"<b>x</b>\" | \"=1+1\"";
    assert!(!run("table --explain --format html", input).prints("&lt;b&gt;").stdout.contains("<b>x"));
    assert!(!csv("", input)[0].split(',').any(|cell| cell.starts_with('=')));
}

#[test]
fn limits_name_the_way_round() {
    run("table", &chain(" | ", 21)).fails(&["21 variables", "20", "--force"]);
    assert_eq!(run("table --json --force", &chain(" | ", 21)).json(0)["true_rows"], (1 << 21) - 1);
    run("table -f", &chain(" | ", 70)).fails(&["63 with --force", "verdict solve"]);
    run("table", "p cnf 2000000000 1\n1 0\n").fails(&["variables"]);

    let deep = format!("{}p", "!".repeat(1001));
    run("table --steps", &deep).fails(&["1001 columns", "--force"]);
    run("table --steps --force", &deep).prints("contingent");

    run("solve --method brute-force", &chain(" & ", 41)).fails(&["41 variables", "40", "--force"]);
    run("solve --method brute-force --force --json", &chain(" & ", 41)).json(10);
}

#[test]
fn an_endless_table_starts_at_once_and_ends_with_its_reader() {
    let folder = folder(&chain(" xor ", 60));
    let mut running = Running::start(folder.command("table --force in.txt").stdout(Stdio::piped()));
    let lines = BufReader::new(running.0.stdout.take().unwrap()).lines();
    assert_eq!(lines.take(10_000).map(Result::unwrap).count(), 10_000);
    let ended = running.finish();
    assert_eq!((ended.code, ended.stderr.as_str()), (Some(0), ""));
}

#[test]
fn brute_force_gives_the_model_with_the_lowest_number() {
    let solve = |input| run("solve --method brute-force --json", input);
    let answer = solve("q | r & !p").json(10);
    assert_eq!(answer["model"], json!({ "p": false, "q": true, "r": false }));
    assert_eq!(answer["method"], "brute-force");
    assert_eq!(solve("(p | q) & !p & (q -> p)").json(20)["status"], "unsat");
    assert_eq!(run("--method brute-force", SATISFIABLE).answers("SATISFIABLE").model(), [1, -2, 3]);
    run("--method brute-force", UNSATISFIABLE).answers("UNSATISFIABLE");
}

#[test]
fn brute_force_follows_the_numbers_of_dimacs_and_not_its_names() {
    let input = "c 1 zebra\nc 2 ant\np cnf 2 1\n1 2 0\n";
    assert_eq!(run("--method brute-force", input).answers("SATISFIABLE").model(), [1, -2]);
}

#[test]
fn brute_force_explains_what_it_tried() {
    let explain = |flags, input: &str| run(&format!("solve --method brute-force --explain {flags}"), input);
    explain("", "(p | q) & !p")
        .prints("First false part")
        .prints("Valuation 2 is the first")
        .prints("Why this");
    explain("--lang fr", "p & !p").prints("Toutes les valuations ont été essayées");
    explain("", &chain(" & ", 10)).prints("960 more were tried").prints("Valuation 1023");
}
