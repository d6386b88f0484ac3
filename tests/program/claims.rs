//! `valid`, `equiv` and `entails`.

use serde_json::json;

use crate::harness::{Folder, hopeless, verdict};

#[test]
fn a_claim_that_holds_exits_with_zero() {
    for claim in [
        "valid -e '((p -> q) -> p) -> p'",
        "equiv -e 'p -> q' -e '!q -> !p'",
        "entails -e 'p -> q' -e !q -e !p",
    ] {
        let answer = verdict(&format!("{claim} --json")).json(0);
        assert_eq!((&answer["holds"], &answer["counterexample"]), (&json!(true), &json!(null)));
    }
}

#[test]
fn a_claim_that_fails_has_a_counterexample() {
    for claim in [
        "valid -e 'q -> p'",
        "valid -e true -e 'q -> p'",
        "equiv -e 'p | q' -e p",
        "entails -e 'p -> q' -e q -e p",
    ] {
        let answer = verdict(&format!("{claim} --json")).json(1);
        assert_eq!(
            (&answer["holds"], &answer["counterexample"]),
            (&json!(false), &json!({"p": false, "q": true}))
        );
    }
    verdict("equiv -e 'p | q' -e p").exits(1).prints("the first true and the second false").prints("q = 1");
    verdict("equiv --lang fr -e p -e 'p | q'").exits(1).prints("la première fausse et la seconde vraie");
    assert_eq!(verdict("valid -e false").exits(1).stdout, "The formula is not valid.\n");
}

#[test]
fn a_counterexample_to_dimacs_is_in_its_numbers() {
    let folder =
        Folder::with(&[("a.cnf", "c 1 z\nc 2 a\np cnf 2 1\n1 -2 0\n"), ("b.cnf", "p cnf 3 1\n1 -2 3 0\n")]);
    assert_eq!(folder.run("valid --json a.cnf").json(1)["counterexample"], json!([-1, 2]));
    assert_eq!(folder.run("equiv --json a.cnf b.cnf").json(1)["counterexample"], json!([-1, 2, 3]));
}

#[test]
fn auxiliary_variables_are_existential_on_every_side() {
    let folder = Folder::with(&[
        ("or.cnf", "c 1 p\nc 2 q\nc 3$ s\np cnf 3 2\n1 3 0\n2 -3 0\n"),
        ("true.cnf", "c 1 p\nc 2$ s\np cnf 2 2\n1 2 0\n-1 -2 0\n"),
    ]);
    for claim in [
        "valid true.cnf",
        "equiv or.cnf -e p|q",
        "equiv or.cnf or.cnf",
        "entails -e p or.cnf",
        "entails or.cnf -e p|q",
    ] {
        folder.run(claim).exits(0);
    }
    assert_eq!(folder.run("valid --json or.cnf").json(1)["counterexample"], json!([-1, -2]));
    assert_eq!(
        folder.run("entails --json or.cnf -e p").json(1)["counterexample"],
        json!({"p": false, "q": true})
    );
}

#[test]
fn thousands_of_variables_are_decided() {
    let chain = |link: fn(usize) -> String| (1..4000).map(link).collect::<String>();
    let folder = Folder::with(&[
        ("forward", &chain(|at| format!("x{at} -> x{}\n", at + 1))),
        ("backward", &chain(|at| format!("!x{} -> !x{at}\n", at + 1))),
    ]);
    folder.run("equiv forward backward").exits(0);
    folder.run("entails forward -e 'x1 -> x4000'").exits(0);
    let found = &folder.run("entails --json forward -e 'x4000 -> x1'").json(1)["counterexample"];
    assert_eq!((&found["x1"], &found["x4000"]), (&json!(false), &json!(true)));
}

#[test]
fn a_limit_leaves_the_claim_undecided() {
    let folder = Folder::with_input(hopeless());
    let answer = folder.run("entails --json --conflicts 50 in.cnf -e false").json(3);
    assert_eq!((&answer["holds"], &answer["reason"]), (&json!(null), &json!("conflicts")));
    folder.run("entails -t 0.05 in.cnf -e false").exits(3).prints("time limit");
}

#[test]
fn the_number_of_inputs_is_checked() {
    verdict("equiv -e p").fails(&["exactly two"]);
    verdict("equiv -e p -e q -e r").fails(&["exactly two", "3"]);
    verdict("entails -e p").fails(&["conclusion"]);
}

#[test]
fn the_working_starts_with_the_reduction() {
    let ended = verdict("entails --explain --method quine -e 'p -> q' -e p -e q");
    let parts = ["Reduction to satisfiability", "(p → q) ∧ p ∧ ¬q", "Quine", "The conclusion follows"];
    assert!(parts.map(|part| ended.exits(0).prints(part).stdout.find(part)).is_sorted(), "{ended:?}");
    assert_eq!(ended.stdout.matches("    (p → q) ∧ p ∧ ¬q\n").count(), 1);
    verdict("valid --explain --method quine --lang fr -e p")
        .exits(1)
        .prints("contre-exemple")
        .prints("p = 0");
    verdict("valid --explain --method quine --format dot -e p").exits(1).prints("digraph");
}

#[test]
fn every_method_finds_the_one_counterexample_or_none() {
    for method in ["auto", "cdcl", "two-sat", "brute-force", "quine", "backtrack", "dpll"] {
        let run = |flags: &str| verdict(&format!("entails --method {method} -e 'p | q' -e 'p -> r' {flags}"));
        assert_eq!(run("-e r --json").json(1)["counterexample"], json!({"p": false, "q": true, "r": false}));
        run("-e r --explain").exits(1).prints("• q = 1");
        run("-e 'q -> r' -e r --explain").exits(0);
    }
}
