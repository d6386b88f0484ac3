//! Proof and output files, and what they never replace.

use std::fs::{self, File};

use crate::harness::{Folder, Running, SATISFIABLE, UNSATISFIABLE, gzip, pigeons, utf16};

#[test]
fn a_proof_is_binary_or_text_and_replaces_an_earlier_one() {
    let folder = Folder::with_input(pigeons(5));
    folder.write("steps", "");
    for _ in 0..2 {
        folder.run("in.cnf steps").answers("UNSATISFIABLE");
        assert!(folder.read("steps").ends_with(b"\0a\0"));
        folder.run("--no-binary --proof steps in.cnf").answers("UNSATISFIABLE");
        assert!(folder.text("steps").ends_with(" 0\n0\n"));
    }
    folder.write("in.cnf", UNSATISFIABLE);
    for _ in 0..2 {
        folder.run("--no-binary in.cnf steps").answers("UNSATISFIABLE");
        assert!(folder.text("steps").lines().count() < 10, "a part of the longer proof is left");
    }
}

#[test]
fn output_goes_to_its_file_and_replaces_an_earlier_one() {
    let folder = Folder::with_input(SATISFIABLE);
    for flags in ["-v", "--json", "-q"] {
        let ended = folder.run(&format!("{flags} --output answer in.cnf"));
        assert_eq!((ended.code, ended.stdout.as_str()), (Some(10), ""));
    }
    assert_eq!(folder.text("answer"), "s SATISFIABLE\nv 1 -2 3 0\n");
}

#[test]
fn a_formula_is_replaced_only_by_force() {
    let folder = Folder::with_input(UNSATISFIABLE);
    let formulas: [(&str, Vec<u8>); 8] = [
        ("other.CNF", "to be written".into()),
        ("other.dimacs.xz", Vec::new()),
        ("misnamed.drat", SATISFIABLE.into()),
        ("packed", gzip(SATISFIABLE)),
        ("wide", utf16(SATISFIABLE)),
        ("headless", "1 -2 0\n2 0\n".into()),
        ("weighted", "p wcnf 1 1\n3 1 0\n".into()),
        ("wordy", ("c preamble\n".repeat(10_000) + SATISFIABLE).into()),
    ];
    for (name, contents) in formulas {
        for flag in ["", "--output"] {
            folder.write(name, &contents);
            folder.run(&format!("in.cnf {flag} {name}")).fails(&[name, "formula", "-f"]);
            assert_eq!(folder.read(name), contents);
            assert_eq!(folder.run(&format!("-f in.cnf {flag} {name}")).code, Some(20));
            assert_ne!(folder.read(name), contents);
        }
    }
}

#[test]
fn a_proof_does_not_replace_a_document() {
    let folder = Folder::with_input(UNSATISFIABLE);
    folder.write("notes.txt", "a day's work");
    folder.run("in.cnf notes.txt").fails(&["notes.txt", "-f"]);
    assert_eq!(folder.text("notes.txt"), "a day's work");
    folder.write("old.drat", "a day's work");
    folder.run("in.cnf old.drat").answers("UNSATISFIABLE");
}

#[test]
fn not_even_force_replaces_the_input() {
    let folder = Folder::with_input(UNSATISFIABLE);
    fs::hard_link(folder.path("in.cnf"), folder.path("hard")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("in.cnf", folder.path("soft")).unwrap();
    for name in ["./in.cnf", "hard", "soft"].into_iter().filter(|name| folder.path(name).exists()) {
        folder.run(&format!("-f in.cnf {name}")).fails(&["it is the input"]);
        folder.run(&format!("-f in.cnf --output {name}")).fails(&["it is the input"]);
    }
    let input = File::open(folder.path("in.cnf")).unwrap();
    Running::start(folder.command("-f - in.cnf").stdin(input)).finish().fails(&["it is the input"]);
    let appended = File::options().append(true).open(folder.path("in.cnf")).unwrap();
    Running::start(folder.command("in.cnf").stdout(appended)).finish().fails(&["it is the input"]);
    assert_eq!(folder.text("in.cnf"), UNSATISFIABLE);
}

#[test]
fn a_run_that_fails_early_leaves_files_as_they_were() {
    let folder = Folder::with_input("p cnf 3 1\n1 2 3 0\n");
    folder.write("broken.cnf", "p cnf 1 1\nwhat\n");
    folder.write("old.drat", "0\n");
    folder.write("answer", "s UNSATISFIABLE\n");
    for input in ["absent.cnf", "broken.cnf", "--method unit in.cnf"] {
        folder.run(&format!("{input} old.drat --output answer")).fails(&[]);
        assert_eq!(
            (folder.text("old.drat"), folder.text("answer")),
            ("0\n".into(), "s UNSATISFIABLE\n".into())
        );
    }
    folder.run("broken.cnf new.drat").fails(&[]);
    assert!(!folder.path("new.drat").exists());
}

#[test]
fn unusable_destinations_are_errors() {
    let folder = Folder::with_input(UNSATISFIABLE);
    folder.run("in.cnf nowhere/steps").fails(&["nowhere/steps", "folder"]);
    folder.run("in.cnf --output .").fails(&["cannot write the output"]);
    folder.run("-f in.cnf both --output ./both").fails(&["would both go to"]);
    folder.run("--json in.cnf -").fails(&["would both go to"]);
}

#[test]
fn a_proof_on_standard_output_has_it_to_itself() {
    let folder = Folder::with_input(UNSATISFIABLE);
    folder.run("--no-binary in.cnf steps").answers("UNSATISFIABLE");
    let ended = folder.run("-q --no-binary in.cnf -");
    assert_eq!(
        (ended.code, ended.stdout, ended.stderr),
        (Some(20), folder.text("steps"), "s UNSATISFIABLE\n".into())
    );
    assert!(!folder.path("-").exists());
}

#[test]
fn surprising_proofs_come_with_a_warning() {
    let folder = Folder::with_input("p cnf 2 2\nx1 2 0\nx-1 2 0\n");
    assert_eq!(folder.run("in.cnf").answers("UNSATISFIABLE").stderr, "");
    folder.run("in.cnf steps").answers("UNSATISFIABLE").says("expansion").says("verdict encode");
    folder.run("in.cnf steps.gz").answers("UNSATISFIABLE").says("uncompressed");
}
