//! `--verify`.

use serde_json::json;

use crate::harness::{Folder, SATISFIABLE, UNSATISFIABLE, hopeless, pigeons, solve, verdict};

#[test]
fn dimacs_answers_say_what_was_checked_and_how_long_it_took() {
    solve("--verify", pigeons(4)).answers("UNSATISFIABLE").prints("checked a proof").prints("verifying");
    solve("--verify", SATISFIABLE).answers("SATISFIABLE").prints("checked the valuation");
    solve("--verify", "p cnf 0 0\n").answers("SATISFIABLE");
    solve("--verify", "p cnf 0 1\n0\n").answers("UNSATISFIABLE");
    solve("--verify -n", "p cnf 2000000000 2\nx5 2000000000 0\n-5 0\n").answers("SATISFIABLE");
    assert!(!solve("", UNSATISFIABLE).stdout.contains("Verified"));
}

#[test]
fn every_method_is_verified() {
    for method in ["auto", "cdcl", "two-sat", "brute-force", "quine", "backtrack", "dpll"] {
        for explain in ["", "--explain"] {
            let flags = format!("--verify --method {method} {explain}");
            solve(&flags, UNSATISFIABLE).answers("UNSATISFIABLE").prints("c Verified");
            verdict(&format!("{flags} -e 'a & b | c & d'")).exits(10).prints("checked the valuation");
            verdict(&format!("{flags} -e 'a & b | c & d' -e '!a & !c'")).exits(20).prints("checked a proof");
        }
    }
}

#[test]
fn claims_are_verified_in_both_languages_and_in_json() {
    verdict("valid --verify -e 'p | !p'").exits(0).prints("checked a proof");
    verdict("valid --verify -e true").exits(0).prints("checked a proof");
    verdict("equiv --verify --lang fr -e p -e q").exits(1).prints("Réponse vérifiée");
    verdict("equiv --verify --format csv -e p -e 'p & q'").exits(1).prints("q,0");
    assert_eq!(verdict("entails --verify --json -e 'p & q' -e q").json(0)["verified"], true);
    assert_eq!(verdict("--verify --json -e 'exactly(2, a, b, c, d)'").json(10)["verified"], true);
}

#[test]
fn an_undecided_run_verifies_nothing() {
    let answer = solve("--verify --json --conflicts 1", hopeless()).json(0);
    assert_eq!((&answer["status"], answer.get("verified")), (&json!("unknown"), Some(&json!(null))));
}

#[test]
fn the_proof_also_goes_where_it_is_asked_for() {
    let folder = Folder::with_input(pigeons(4));
    folder.run("--verify in.cnf p.drat").answers("UNSATISFIABLE").prints("c Verified");
    folder.run("check in.cnf --proof p.drat").exits(0);
    let piped = folder.run("--verify --no-binary in.cnf -");
    folder.feed(&piped.exits(20).says("c Verified").stdout, "check in.cnf --proof -").exits(0);
    #[cfg(target_os = "linux")]
    {
        folder.run("--verify in.cnf /dev/null").answers("UNSATISFIABLE").prints("c Verified");
        folder.run("--verify in.cnf /dev/full").fails(&["cannot write the proof to /dev/full"]);
    }
}

#[cfg(unix)]
#[test]
fn only_lrat_needs_room_for_the_proof() {
    let folder = Folder::with_input(UNSATISFIABLE);
    folder.shell("TMPDIR=absent \"$0\" --verify in.cnf").exits(20);
    folder.shell("TMPDIR=absent \"$0\" --lrat in.cnf proof").fails(&["absent", "TMPDIR"]);
    folder.shell("ulimit -f 0; \"$0\" --lrat in.cnf /dev/null").fails(&["cannot keep the proof", "TMPDIR"]);
}

#[test]
fn symmetry_is_broken_wherever_the_proof_can_say_so() {
    let folder = Folder::with_input(pigeons(9));
    let method = |flags: &str| {
        folder.run(&format!("--json --tune counting=0 in.cnf {flags}")).json(20)["method"].clone()
    };
    assert_eq!(method("--verify"), "symmetry");
    for (flags, format) in
        [("dsr", "binary DSR"), ("dsr --no-binary --verify", "text DSR"), ("veripb", "VeriPB")]
    {
        assert_eq!(method(&format!("proof --proof-format {flags}")), "symmetry");
        folder.run("check in.cnf --proof proof").exits(0).prints(format);
        folder.run("check in.cnf --proof proof --core core").fails(&["needs a DRAT proof"]);
    }
    folder.write("in.cnf", pigeons(5));
    for (flags, format) in [("--verify", "DRAT"), ("--proof-format lrat --verify", "LRAT")] {
        assert_eq!(method(&format!("proof {flags}")), "cdcl");
        folder.run("check in.cnf --proof proof").exits(0).prints(format);
    }
}

#[test]
fn a_formula_has_a_proof_in_every_format() {
    let folder = Folder::with(&[("f", "a xor b\nb xor c\nc xor a\natmost(1, a, b, c)")]);
    for format in ["drat", "lrat", "dsr", "veripb"] {
        folder.run(&format!("f --proof proof --proof-format {format}")).exits(20);
        folder.run("check f --proof proof").exits(0);
    }
    folder.run("f --proof proof --proof-format lsr").fails(&["veripb"]);
}
