//! `verdict check`.

use serde_json::json;

use crate::harness::{Ended, Folder, Running, SATISFIABLE, UNSATISFIABLE, gzip, pigeons, utf16};

const CHAIN: &str = "p cnf 3 4\n3 0\n-3 1 0\n-1 2 0\n-2 0\n";

fn check(formula: &str, flags: &str, evidence: impl AsRef<[u8]>) -> Ended {
    let folder = Folder::with_input(formula);
    folder.write("evidence", evidence);
    folder.run(&format!("check in.cnf {flags} evidence"))
}

#[track_caller]
fn accepted(ended: Ended) {
    assert_eq!(ended.exits(0).lines("s").collect::<Vec<_>>(), ["VERIFIED"]);
}

#[track_caller]
fn rejected(ended: Ended, reason: &str) {
    assert_eq!(ended.exits(1).prints(reason).lines("s").collect::<Vec<_>>(), ["NOT VERIFIED"]);
}

#[test]
fn the_solvers_own_proofs_are_verified() {
    let parity = "p cnf 6 2\nx1 2 3 4 5 6 0\nx-1 2 3 4 5 6 0\n";
    for formula in ["p cnf 1 2\n1 0\n-1 0\n", "p cnf 0 1\n0\n", UNSATISFIABLE, parity, &pigeons(4)] {
        let folder = Folder::with_input(formula);
        for flags in ["", "--no-binary", "--method cdcl"] {
            folder.run(&format!("{flags} in.cnf p.drat")).exits(20);
            accepted(folder.run("check in.cnf --proof p.drat --lrat p.lrat --core core.cnf -f"));
            accepted(folder.run("check in.cnf --proof p.lrat"));
            folder.run("core.cnf").exits(20);
        }
    }
}

#[test]
fn drat_is_read_in_every_form_and_its_deletions_count() {
    for proof in [&b"0\n"[..], b"a\0", &gzip("0\n"), &utf16("0\r\n")] {
        accepted(check(CHAIN, "--proof", proof));
    }
    accepted(check(UNSATISFIABLE, "--proof", "-2 0\nd -1 -2 0\n0\n"));
    rejected(check(UNSATISFIABLE, "--proof", "d -1 -2 0\n-2 0\n0\n"), "step");
    rejected(check(SATISFIABLE, "--proof", "3 0\n"), "without a contradiction");
    check(UNSATISFIABLE, "--proof", "1 oops 0\n").fails(&["evidence:1:3", "expected"]);
}

#[test]
fn lrat_numbers_every_clause_and_needs_its_hints() {
    let formula = "p cnf 2 4\n1 -1 0\n2 2 0\nc no number\n-2 1 0\n-1 0\n";
    accepted(check(formula, "--proof", "5 0 2 3 4 0\n"));
    rejected(check(formula, "--proof", "5 0 2 4 0\n"), "step 1");
    rejected(check(SATISFIABLE, "--proof", "4 0 0\n"), "step 1");
    // Only the flag says that a step over two lines is LRAT.
    accepted(check(formula, "--proof-format lrat --proof", "5 0\n2 3 4 0\n"));
    check(UNSATISFIABLE, "--proof-format lrat --proof", "1 0\n0\n").exits(1);
}

#[test]
fn models_are_read_in_every_form() {
    for model in ["s SATISFIABLE\nv 1 -2\nv 3 0\n", "SAT\n1 -2 3 0\n", "1 -2 3"] {
        accepted(check(SATISFIABLE, "--model", model));
    }
    rejected(check(SATISFIABLE, "-q --model", "v 1 2 3 0\n"), "clause 2 (-1 -2 0)");
    rejected(check(SATISFIABLE, "--model", "v 1 -2 2 3 0\n"), "both true and false");
    let answer = |model| check(SATISFIABLE, "--json --model", model);
    assert_eq!(answer("1 -2 3").json(0), json!({"verified": true, "reason": null}));
    let reason = "clause 1 (1 0) has no true literal";
    assert_eq!(answer("-1").json(1), json!({"verified": false, "reason": reason}));
    check(SATISFIABLE, "--format markdown --lang fr --model", "1 -2 3").exits(0).prints("Le modèle");
}

#[test]
fn evidence_comes_from_standard_input_unless_the_formula_does() {
    let folder = Folder::with_input(SATISFIABLE);
    accepted(folder.feed(&folder.run("in.cnf").stdout, "check in.cnf --model -"));
    folder.run("check --proof -").fails(&["standard input cannot hold both"]);
    folder.run("check in.cnf --proof absent").fails(&["cannot read absent", "the solver wrote"]);
    folder.run("check in.cnf").fails(&["--proof", "--model"]);
}

#[test]
fn a_limit_leaves_the_check_undecided() {
    let folder = Folder::with_input(UNSATISFIABLE);
    let mut command = folder.command("check in.cnf --proof - --json -t 0.1");
    let ended = Running::start(command.stdin(std::process::Stdio::piped())).finish();
    assert_eq!(ended.json(3), json!({"verified": null, "reason": "time"}));
}

#[test]
fn a_formula_is_checked_through_its_encoding() {
    let folder = Folder::with(&[("f.txt", "a & b | c & d\n!a\n!d\n"), ("g.txt", "a & b | c & d\n")]);
    folder.run("f.txt p.drat").exits(20);
    accepted(folder.run("check f.txt --proof p.drat --core core.cnf"));
    assert!(folder.text("core.cnf").contains("c 1 a\n") && folder.text("core.cnf").contains("c 5$ "));
    folder.run("core.cnf").exits(20);
    folder.run("check g.txt --proof p.drat").exits(1);
    let model = folder.feed(&folder.run("encode --encoding polarity g.txt").stdout, "-").stdout;
    accepted(folder.feed(&model, "check g.txt --model -"));
    folder.feed("-1 -2 -3 -4 0", "check g.txt --model -").exits(1).says("auxiliary variables");
}

#[test]
fn the_core_keeps_numbers_and_names_and_can_be_piped() {
    let ended = check("c 7 rain\np cnf 9 3\n7 0\n1 9 0\n-7 0\n", "--core - --proof", "0\n");
    assert_eq!(ended.exits(0).says("s VERIFIED").stdout, "c 7 rain\np cnf 9 2\n7 0\n-7 0\n");
}

#[test]
fn binary_lrat_is_verified_and_replaced_like_any_proof() {
    let folder = Folder::with(&[("in.cnf", UNSATISFIABLE), ("p.drat", "1 0\n0\n")]);
    for _ in 0..2 {
        accepted(folder.run("check in.cnf --proof p.drat --lrat trimmed --binary"));
    }
    folder.run("check in.cnf --proof trimmed").exits(0).prints("binary LRAT");
}

#[test]
fn extracts_need_a_verified_drat_proof_and_replace_nothing_of_value() {
    let files =
        [("in.cnf", CHAIN), ("p.drat", "0\n"), ("p.lrat", "5 0 1 2 3 4 0\n"), ("sat.cnf", SATISFIABLE)];
    let folder = Folder::with(&files);
    for flag in ["--lrat", "--core"] {
        folder.run(&format!("check in.cnf --proof p.lrat {flag} new")).fails(&[flag, "needs a DRAT proof"]);
        folder.run(&format!("check in.cnf --model p.drat {flag} new")).fails(&[flag, "needs a DRAT proof"]);
        folder.run(&format!("check sat.cnf --proof p.drat {flag} new")).exits(1);
        assert!(!folder.path("new").exists());
    }
    for flag in ["--lrat", "--core", "--json --output"] {
        for input in ["in.cnf", "./p.drat"] {
            folder.run(&format!("check in.cnf --proof p.drat -f {flag} {input}")).fails(&["it is the input"]);
        }
        folder.run(&format!("check in.cnf --proof p.drat {flag} sat.cnf")).fails(&["looks like a formula"]);
    }
    folder.run("check in.cnf --proof p.drat --lrat same --core ./same").fails(&["would both go"]);
    for (name, contents) in files {
        assert_eq!(folder.text(name), contents);
    }
}
