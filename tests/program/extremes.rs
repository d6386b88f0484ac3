//! Huge numbers, long lines, deep nesting and files that expand enormously: an answer or a clear refusal.

use crate::harness::{Ended, Folder, SATISFIABLE, UNSATISFIABLE, gzip, solve};

/// Well above the `--memory 2` that the long lines are read with.
const LINE_BYTES: usize = 4 << 20;
/// Far more than a stack holds, were anything to recurse.
const DEPTH: usize = 100_000;

/// A gzip file of `start` and then 4 GiB of `filler`, repeated.
fn bomb(start: &str, filler: &str) -> Vec<u8> {
    let mebibyte = gzip(&filler.repeat((1 << 20) / filler.len()));
    [gzip(start), mebibyte.repeat(1 << 12)].concat()
}

/// Runs the program on a file whose name leaves open whether it is DIMACS or formulas.
fn run(arguments: &str, contents: impl AsRef<[u8]>) -> Ended {
    let folder = Folder::with(&[]);
    folder.write("input", contents);
    folder.run(&format!("{arguments} input"))
}

/// A folder with an unsatisfiable formula `in.cnf`, a satisfiable one `sat.cnf`, and the file `evidence`.
fn with_evidence(evidence: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("in.cnf", UNSATISFIABLE), ("sat.cnf", SATISFIABLE)]);
    folder.write("evidence", evidence);
    folder
}

#[test]
fn a_number_never_wraps_around() {
    solve("", "p cnf 4294967297 1\n1 0\n").fails(&["in.cnf:1:7", "above the limit"]);
    solve("", "p cnf 1 18446744073709551617\n1 0\n").fails(&["in.cnf:1:9", "above the limit"]);
    for literal in ["-2147483648", "4294967297", "18446744073709551617"] {
        solve("", format!("p cnf 1 1\n{literal} 0\n")).fails(&["in.cnf:2:1", "2147483647"]);
        with_evidence(format!("{literal} 0\n0\n")).run("check in.cnf --proof evidence").fails(&["evidence"]);
        with_evidence(format!("v {literal} -2 3 0\n")).run("check sat.cnf --model evidence").fails(&[":1:3"]);
    }
    run("", "exactly(4294967297, a, b)").exits(20);
    run("", "atleast(18446744073709551617, a, b)").exits(20);
    with_evidence("5 1 0 4294967297 2 0\n").run("check in.cnf --proof evidence").exits(1);
    with_evidence([&b"a"[..], &[0x82; 20], b"\x01\0"].concat())
        .run("check in.cnf --proof evidence")
        .fails(&["step 1", "63 bits"]);
}

#[test]
fn memory_does_not_follow_the_numbers_in_evidence() {
    let highest = i64::MAX;
    for (arguments, evidence) in [
        ("in.cnf --lrat out --proof", "2147483647 0\n-2147483647 1 0\n0\n".to_owned()),
        ("in.cnf --proof", format!("5 2147483647 0 0\n{highest} 1 0 1 2 0\n6 0 {highest} 3 4 0\n")),
        ("sat.cnf --model", "v 1 -2 3 -2147483647 0\n".to_owned()),
    ] {
        let ended = with_evidence(evidence).run(&format!("check --memory 10 {arguments} evidence"));
        ended.exits(0).prints("s VERIFIED");
    }
}

#[test]
fn a_long_comment_or_gap_takes_no_memory() {
    let (word, gap) = ("x".repeat(LINE_BYTES), " ".repeat(LINE_BYTES));
    solve("--memory 2", format!("p cnf 1 1\nc {word}\n1{gap}0\n")).answers("SATISFIABLE");
    for (arguments, evidence) in [("in.cnf --proof", "0\n0\n"), ("sat.cnf --model", "-2 3 0\n")] {
        let folder = with_evidence(format!("c {word}\n1{gap}{evidence}"));
        folder.run(&format!("check --memory 2 {arguments} evidence")).exits(0).prints("s VERIFIED");
    }
}

#[test]
fn a_long_formula_is_read_if_its_text_fits_in_memory() {
    let name = "x".repeat(LINE_BYTES / 4);
    let text = format!("{name} & !{name} # {name}\n");
    run("", &text).exits(20);
    assert_eq!(run("--json --memory 2", &text).json(0)["reason"], "memory");
}

#[test]
fn a_long_word_is_refused_in_a_short_message() {
    let folder = with_evidence(format!("1 {} 0\n", "9".repeat(LINE_BYTES)));
    for command in ["solve", "check in.cnf --proof", "check sat.cnf --model"] {
        let ended = folder.run(&format!("{command} evidence --memory 2"));
        assert!(ended.fails(&["evidence:1:3"]).stderr.len() < 1000, "{ended:?}");
    }
}

#[test]
fn a_file_that_expands_enormously_meets_the_limits() {
    for (start, filler) in [("p cnf 2 1\n", "1 -2 "), ("", "a | b\n"), ("", "(")] {
        assert_eq!(run("--json --memory 8", bomb(start, filler)).json(0)["reason"], "memory");
    }
    assert_eq!(run("--json --time 0.1", bomb("p cnf 1 1\nc ", "x")).json(0)["reason"], "time");
    for (arguments, start, filler, cause) in [
        ("in.cnf --memory 8 --proof", "", "1 2 0\n", "memory"),
        ("in.cnf --memory 8 --proof", "5 1 0 ", "1 ", "memory"),
        ("in.cnf --time 0.1 --proof", "", "4 d 0\n", "time"),
        ("sat.cnf --time 0.1 --model", "v ", "1 ", "time"),
    ] {
        let ended = with_evidence(bomb(start, filler)).run(&format!("check --json {arguments} evidence"));
        assert_eq!(ended.json(3)["reason"], cause);
    }
}

#[test]
fn every_command_takes_deep_nesting() {
    let deep = format!("{}a | b{}", "!(".repeat(DEPTH), ")".repeat(DEPTH));
    for (command, code, words) in [
        ("solve --verify", 10, "is satisfiable"),
        ("solve --method quine", 10, "is satisfiable"),
        ("valid", 1, "not valid"),
        ("equiv -e 'b | a'", 0, "are equivalent"),
        ("entails -e a", 0, "follows"),
        ("table", 0, "contingent"),
        ("eval", 0, "unknown"),
        ("simplify", 0, "a | b"),
        ("convert --to cnf", 0, "a | b"),
        ("graph", 0, "¬a → b"),
        ("encode", 0, "1 2 0"),
    ] {
        run(command, &deep).exits(code).prints(words);
    }
    run("", "(".repeat(DEPTH)).fails(&[&format!("input:1:{DEPTH}"), "expected a formula"]);
}
