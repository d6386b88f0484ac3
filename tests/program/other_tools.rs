//! Files as feature-model tools, samplers, preprocessors and older solvers write them.

use crate::harness::{Folder, SATISFIABLE, gzip, solve, verdict};

const SQUARE: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

fn count(text: &str) -> String {
    Folder::with_input(text).run("count in.cnf").exits(0).stdout.trim().to_owned()
}

#[test]
fn headers_and_comments_of_samplers_and_counters() {
    assert_eq!(count("p cnf 3 1\nc again\np cnf 3 1\nc ind 1 2 0\n1 2 0\n"), "3");
    assert_eq!(count("p cnf 3 1 2\nc p show 1 2 0\n1 2 0c either\n"), "3");
    assert_eq!(count("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2**70\n"), (3_u128 << 70).to_string());
    assert_eq!(count("c MUST MULTIPLY BY 5 0\np cnf 2 1\n1 2 0\n"), "15");
    solve("", "p cnf 3 1\np cnf 4 1\n1 0\n").fails(&["header"]);
    let weighted = Folder::with_input("p cnf 2 1\nc p weight 1 0.3 0\n1 2 0\n");
    weighted.run("count in.cnf").exits(0).prints("1.3\n");
}

#[test]
fn a_table_of_names_may_have_any_words() {
    for (table, formula) in [
        ("c 1 Rear Camera\nc 2 Big Screen\n", "\"Rear Camera\" -> \"Big Screen\""),
        ("c 1 CONFIG_WIFI bool\nc 2 CONFIG_NET tristate\n", "CONFIG_WIFI -> CONFIG_NET"),
        ("c 1 Phone\nc 2 _16\n", "Phone -> _16"),
        ("c varname 1 x\nc varname 2 y\n", "x -> y"),
    ] {
        let folder = Folder::with_input(format!("{table}p cnf 2 1\n-1 2 0\n"));
        assert_eq!(folder.run(&format!("entails in.cnf -e '{formula}'")).exits(0).stderr, "", "{table}");
    }
    let prose = Folder::with_input("c 2 clauses were removed\nc 3 passes in all\np cnf 9 1\n-2 3 0\n");
    assert_eq!(prose.run("entails in.cnf -e 'x2 -> x3'").exits(0).stderr, "");
}

#[test]
fn a_name_that_the_file_lacks_gets_a_warning() {
    let folder = Folder::with_input("c 1 Car\nc 2 Radio\np cnf 2 1\n-2 1 0\n");
    folder.run("in.cnf -e 'Raido & !Car'").exits(10).says("`Raido`").says("did you mean `Radio`");
}

#[test]
fn proofs_and_models_of_older_solvers() {
    let folder = Folder::with(&[("no.cnf", SQUARE), ("yes.cnf", "p cnf 2 1\n1 2 0\n")]);
    for header in [format!("{:255}", "%RUPD32 2 4"), "o proof DRUP".to_owned()] {
        folder.feed(&format!("{header}\n2 0\n0\n"), "check no.cnf --proof -").exits(0);
    }
    let log =
        "WARNING: for repeatability\n|  Number of variables: 2 |\nrestarts : 1\nSAT\n-1 2 0\nSATISFIABLE\n";
    folder.feed(log, "check yes.cnf --model -").exits(0);
    folder.feed(&log.replace("-1 2", "-1 -2"), "check yes.cnf --model -").exits(1);
}

#[test]
fn compressed_data_must_be_whole_but_may_be_padded() {
    let (folder, proof) = (Folder::with_input(SQUARE), gzip("2 0\n0\n"));
    folder.write("cut.gz", &proof[..proof.len() - 4]);
    folder.run("check in.cnf --proof cut.gz").fails(&["gzip"]);
    folder.write("padded.gz", [gzip(SATISFIABLE), vec![0; 512]].concat());
    folder.run("padded.gz").exits(10);
    folder.write("start", b"\xfd7zX");
    folder.run("start").fails(&["xz"]);
}

#[test]
fn a_command_replaces_its_own_result_and_no_program() {
    let folder = Folder::with_input(SQUARE);
    for command in ["count", "models", "backbone", "solve", "table", "valid", "eval", "graph"] {
        for input in ["in.cnf", "-e 'p & (q | r)'"] {
            for _ in 0..2 {
                let ended = folder.run(&format!("{command} {input} --output {command}.txt"));
                assert_ne!(ended.code, Some(2), "{command} {input}: {ended:?}");
            }
        }
    }
    folder.write("a.out", b"\x7fELF\x02\x01\x01\0\0");
    folder.run("in.cnf a.out").fails(&["does not look like a proof"]);
    folder.run("graph -e 'p | q' --output g.pdf").exits(0).says(".svg");
}

#[test]
fn messages_say_what_is_so() {
    verdict("--method unit -e a -e '!a | b | c'").fails(&["3 literals"]);
    verdict("core -e p -e !p -e q -e !q").prints("no smaller part of these 2");
    let working = verdict("--method two-sat --explain -e 'p -> q' -e 'q -> r' -e p -e !r").stdout;
    let path = &working[working.rfind("p → q").unwrap()..];
    assert!(path.find("q → r") < path.find("r → ¬r") && path.contains("q → r"), "{working}");
}
