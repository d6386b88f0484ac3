//! `--assume` and `p inccnf`.

use serde_json::json;

use crate::harness::{Folder, hopeless, solve, verdict};

const CALLS: &str = "p inccnf\n-1 2 0\n-2 3 0\na 4 1 -3 0\n-3 0\nx 1 2 3 4 5 6 0\na 4 5 0\n";

#[test]
fn assumptions_hold_in_the_model() {
    let file = "c 2 rain\np cnf 9 1\n1 2 0\n";
    let model = solve("--assume=-9,-1", file).answers("SATISFIABLE").model();
    assert!([-1, 2, -9].iter().all(|literal| model.contains(literal)));
    solve("--assume -1 --assume '!rain'", file).answers("UNSATISFIABLE");
    solve("--assume '3 -3 0'", file).answers("UNSATISFIABLE");
    solve("--assume 10", file).fails(&["--assume 10", "from 1 to 9"]);
    solve("--assume 0", file).fails(&["--assume 0"]);
    assert_eq!(verdict("--json --assume p -e 'p -> q'").json(10)["model"], json!({ "p": true, "q": true }));
    verdict("--method dpll --explain --assume p,-q -e 'p -> q'").exits(20).prints("under the assumptions");
}

#[test]
fn a_proof_under_assumptions_checks_under_the_same() {
    let folder = Folder::with_input("p cnf 3 4\n-3 1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
    folder.run("--verify --assume 3 in.cnf steps").answers("UNSATISFIABLE").says("same --assume");
    folder.run("check --assume 3 --proof steps in.cnf").exits(0);
    folder.run("check --proof steps in.cnf").exits(1);
}

#[test]
fn each_call_gets_an_answer_and_the_last_the_exit_code() {
    for flags in ["", "--verify", "--method dpll"] {
        let ended = solve(flags, CALLS);
        assert!(ended.exits(10).lines("s").eq(["UNSATISFIABLE", "SATISFIABLE"]), "{ended:?}");
        assert!(ended.lines("v").eq(["-1 -2 -3 4 5 6 0"]), "{ended:?}");
    }
    solve("", CALLS).prints("c failed assumptions: 1 -3 0");
    let answer = solve("--json", CALLS).json(10);
    assert_eq!((&answer["status"], &answer["calls"][0]["failed"]), (&json!("sat"), &json!([1, -3])));
    assert!(solve("--assume -6", CALLS).exits(20).lines("s").eq(["UNSATISFIABLE"; 2]));
    solve("", "p inccnf\n1 0\n-1 0\n").answers("UNSATISFIABLE");
    solve("", "p inccnf\n1 0\na 0\n-1 0\n").answers("SATISFIABLE").says("after the last `a` line");
}

#[test]
fn a_limit_leaves_calls_unknown() {
    let clauses = hopeless().split_once('\n').unwrap().1.to_owned();
    let file = format!("p inccnf\na 0\n{clauses}a 0\na 1 -1 0\n");
    assert!(solve("--conflicts 20", &file).exits(20).lines("s").eq([
        "SATISFIABLE",
        "UNKNOWN",
        "UNSATISFIABLE"
    ]));
    let ended = solve("-t 1", &file);
    assert!(ended.exits(0).lines("s").last() == Some("UNKNOWN"), "{ended:?}");
}

#[test]
fn what_needs_one_problem_refuses_several() {
    let folder = Folder::with(&[("calls", CALLS), ("steps", "0\n")]);
    for command in ["count calls", "calls -e a", "valid calls", "check calls --proof steps"] {
        folder.run(command).fails(&["only `verdict solve` reads `p inccnf`"]);
    }
    folder.run("calls steps").fails(&["no proof"]);
    assert_eq!(folder.text("steps"), "0\n");
}
