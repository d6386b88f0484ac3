//! `eval`, `simplify` and `solve --method quine`.

use serde_json::{Value, json};

use crate::harness::{Ended, Folder, SATISFIABLE, UNSATISFIABLE, solve};

/// Runs a command on a file of formulas or of DIMACS.
fn run(arguments: &str, contents: &str) -> Ended {
    let folder = Folder::with_input("");
    folder.write("in.txt", contents);
    folder.run(&format!("{arguments} in.txt"))
}

#[track_caller]
fn simplified(flags: &str, contents: &str) -> String {
    let ended = run(&format!("simplify {flags}"), contents);
    assert_eq!(ended.code, Some(0), "{ended:?}");
    ended.stdout
}

#[test]
fn eval_has_three_values() {
    for (assignment, formula, value) in [
        ("rain=1,wet=0", "rain -> wet", json!(false)),
        ("wet=0", "rain & wet", json!(false)),
        ("wet=1", "rain -> wet", json!(true)),
        ("wet=1", "(rain -> rain) & wet", Value::Null),
        ("a,b", "atleast(2, a, b, c)", json!(true)),
        ("1,-2,3", SATISFIABLE, json!(true)),
        ("1=1", SATISFIABLE, Value::Null),
    ] {
        assert_eq!(
            run(&format!("eval --json --assign {assignment}"), formula).json(0),
            json!({ "value": value })
        );
    }
    run("eval --lang fr", "p").prints("La formule est indéterminée.");
    run("eval --explain --assign p=1", "p | q").prints("true absorbs").prints("The formula is true.");
    run("eval --assign z=1", "p").fails(&["no variable `z`"]);
}

#[test]
fn eval_sees_through_auxiliary_variables() {
    let encoded = "c 1 a\nc 2 b\nc 3$ hidden\np cnf 3 2\n1 3 0\n2 -3 0\n";
    assert_eq!(run("eval --json --assign a=0,b=1", encoded).json(0)["value"], true);
    assert_eq!(run("eval --json --assign a=0,b=1,3=0", encoded).json(0)["value"], false);
}

#[test]
fn tautologies_repetitions_and_subsumed_clauses_go() {
    let result = run("simplify --json", "d | c | a | b\nb | a | !b\nc | !d | c\na | b").json(0);
    assert_eq!(result, json!({ "formula": "(c | !d) & (a | b)", "clauses": [["c", "!d"], ["a", "b"]] }));
}

#[test]
fn values_go_into_clauses() {
    assert_eq!(
        run("simplify --json --assign b=0", "a | b\n!b | c\nb | c | d").json(0)["clauses"],
        json!([["a"], ["c", "d"]])
    );
    assert_eq!(run("simplify --json --assign b=0", "a | c\nb").json(0)["clauses"], json!([[]]));
    assert_eq!(run("simplify --json --assign b=1", "a | b").json(0)["clauses"], json!([]));
}

#[test]
fn values_go_into_a_formula() {
    assert_eq!(simplified("--assign x=1", "(x -> y) <-> z xor x"), "y <-> !z\n");
    assert_eq!(run("simplify --json --assign x=1", "x -> (y | z) & y").json(0), json!({ "formula": "y" }));
    run("simplify --explain --assign x=1", "x -> y").prints("⊤ → A ≡ A").prints("Result");
}

#[test]
fn formulas_go_in_at_once_and_before_values() {
    assert_eq!(simplified("--substitute p=q --substitute q:=p", "p -> q"), "q -> p\n");
    assert_eq!(simplified("--substitute p=a=b --assign a=0", "p xor q"), "!b xor q\n");
    assert_eq!(simplified("--syntax algebra --substitute p=ab", "p + q"), "(a & b) | q\n");
}

#[test]
fn a_wrong_substitution_is_refused() {
    run("simplify --substitute p", "p").fails(&["no formula", "p=q & r"]);
    run("simplify --substitute z=p", "p").fails(&["no variable `z`"]);
    run("simplify --substitute p=a&", "p").fails(&["--substitute p"]);
    run("simplify --substitute p=a --substitute p=b", "p").fails(&["replaced twice"]);
    run("simplify --substitute 2=x1", "c 1 a\np cnf 2 1\n2 0\n").fails(&["called `a`"]);
}

#[test]
fn dimacs_keeps_its_numbers_and_names() {
    let file = "c 1 rain\nc 2 wet\np cnf 2000000000 3\n-1 2 0\n2 2000000000 0\n1 5 0\n";
    for (flags, header, clauses) in [
        ("--assign rain=1", "cnf 2000000000 1", vec!["2 0"]),
        ("--substitute 5=snow|x7", "cnf 2000000001 3", vec!["-1 2 0", "2 2000000000 0", "1 2000000001 7 0"]),
    ] {
        let ended = run(&format!("simplify {flags}"), file);
        ended.prints("c 1 rain\n").prints("c 2 wet\n");
        assert_eq!(ended.lines("p").collect::<Vec<_>>(), [header]);
        assert_eq!(
            ended.stdout.lines().filter(|line| !line.starts_with(['c', 'p'])).collect::<Vec<_>>(),
            clauses
        );
    }
    assert_eq!(run("simplify --json --assign 1", file).json(0)["clauses"], json!([[2]]));
}

#[test]
fn exclusive_or_lines_stay() {
    let file = "p cnf 4 3\n1 4 0\n2 4 0\nx1 2 3 0\n";
    assert_eq!(simplified("--assign 1", file), "p cnf 4 2\n2 4 0\nx-2 3 0\n");
    assert_eq!(simplified("--assign 1,2,-3", file), "p cnf 4 1\n0\n");
}

#[test]
fn quine_decides_formulas_and_dimacs() {
    let answer = run("solve --json --method quine", "!(a -> b) & !(!b & !(c & !(c & d)))").json(10);
    assert_eq!(answer["model"], json!({ "a": true, "b": false, "c": true, "d": false }));
    assert_eq!(answer["method"], "quine");
    assert_eq!(solve("--method quine", SATISFIABLE).model(), [1, -2, 3]);
    solve("--method quine", UNSATISFIABLE).answers("UNSATISFIABLE");
    run("solve --method quine --explain", "a & !a").prints("Quine's tree").prints("2 leaves");
}
