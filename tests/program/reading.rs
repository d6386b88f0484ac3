//! DIMACS as it is really written, and what the user is told when it is wrong.

use std::fs::File;
use std::io::Write;

use lzma_rust2::{XzOptions, XzWriter};

use crate::harness::{Folder, Running, SATISFIABLE, contradictory_ring, gzip, solve, utf16};

fn xz(text: &str) -> Vec<u8> {
    let mut writer = XzWriter::new(Vec::new(), XzOptions::with_preset(0)).unwrap();
    writer.write_all(text.as_bytes()).unwrap();
    writer.finish().unwrap()
}

#[test]
fn every_way_to_write_a_formula_gives_its_model() {
    let (first_half, second_half) = SATISFIABLE.split_at(16);
    let forms: [Vec<u8>; 11] = [
        format!("{SATISFIABLE}%\n0\n\n").into(),
        "p cnf 3 3\n1 0 -1\n\n-2\n0 2 3 0".into(),
        format!("\u{feff}{}", SATISFIABLE.replace('\n', " \r\n").replace(' ', "\t ").trim_end()).into(),
        SATISFIABLE.replace('\n', "\r").into(),
        utf16(&SATISFIABLE.replace('\n', "\r\n")),
        "c once p cnf 1 1\np cnf 3 3\n1 0\nc -1 0\n-1 -2 0\n2 3 0\n".into(),
        [b"c fa\xe7ade\n", SATISFIABLE.as_bytes()].concat(),
        xz(SATISFIABLE),
        [gzip(first_half), gzip(second_half)].concat(),
        "p cnf 3 4\n1 1 1 0\n3 -3 0\n-2 -1 -2 0\n2 3 2 0\n".into(),
        "p cnf 3 3\nx1 2 0\nx2 3 0\nx-1 2 3 0\n".into(),
    ];
    for form in forms {
        let ended = solve("--strict", &form);
        assert_eq!(ended.model(), [1, -2, 3], "{}", form.escape_ascii());
        assert_eq!(ended.stderr, "");
    }
}

#[test]
fn standard_input_is_read_with_or_without_a_dash() {
    let folder = Folder::with_input(gzip(SATISFIABLE));
    for arguments in ["", "-", "solve", "solve -"] {
        let input = File::open(folder.path("in.cnf")).unwrap();
        assert_eq!(Running::start(folder.command(arguments).stdin(input)).finish().model(), [1, -2, 3]);
    }
}

#[test]
fn edge_formulas_get_their_answers() {
    assert_eq!(solve("", "p cnf 0 0\n").model(), [0; 0]);
    solve("", "p cnf 1 2\n0\n1 0\n").answers("UNSATISFIABLE");
    solve("", "p cnf 4 3\nx1 2 4 0\nx2 3 0\nx-1 3 4 0\n").answers("SATISFIABLE");
    solve("", "p cnf 4 3\nx1 2 4 0\nx2 3 0\nx1 3 4 0\n").answers("UNSATISFIABLE");
    let model = solve("", "p cnf 6 1\n-4 0\n").model();
    assert_eq!((model.len(), model[3]), (6, -4));
}

#[test]
fn memory_follows_the_clauses_and_not_the_numbers() {
    solve("-n --memory 50", "p cnf 2147483647 2\n3 -9 2147483647 0\n-3 1000000000 9 0\n")
        .answers("SATISFIABLE");
    solve("--memory 50", "p cnf 2000000000 9000000000000\n4 0\n").fails(&["9000000000000"]);
}

#[test]
fn a_wrong_header_is_a_warning_unless_strict() {
    for text in
        ["1 0\n-1 -2 0\n2 3 0\n", "p cnf 2 3\n1 0\n-1 -2 0\n2 3 0\n", "p cnf 3 2\n1 0\n-1 -2 0\n2 3 0\n"]
    {
        assert_eq!(solve("", text).says("warning").says("header").says("in.cnf").model(), [1, -2, 3]);
        solve("--strict", text).fails(&["header"]);
    }
}

#[test]
fn a_file_cut_short_is_refused_unless_relaxed() {
    for text in ["p cnf 2 41\n1 0\n-2 0\n", "p cnf 2 2\n1 0\n-2"] {
        solve("", text).fails(&["--relaxed"]);
        assert_eq!(solve("--relaxed", text).model(), [1, -2]);
    }
    let packed = xz(&contradictory_ring(3000));
    solve("--relaxed", &packed[..packed.len() / 2]).fails(&["in.cnf"]);
}

#[test]
fn other_input_is_refused_by_name() {
    for (text, word) in [
        ("", "empty"),
        ("p cnf 1 1\n8589934593 0\n", "8589934593"),
        ("town;people\nLyon;5\n", "town"),
        ("p gcnf 1 1 1\n{1} 1 0\n", "gcnf"),
    ] {
        solve("", text).fails(&[word, "in.cnf", "help: "]);
    }
    let folder = Folder::with_input(SATISFIABLE);
    folder.run("absent.cnf").fails(&["absent.cnf", "help: "]);
    folder.run(".").fails(&["directory"]);
    folder.run("-q solve in.cnf").fails(&["put the command first"]);
}

#[test]
fn an_error_underlines_its_place() {
    solve("", "p cnf 2 2\n1 0\n-1\ttwo 0\n").fails(&["in.cnf:3:4", "3 | -1 two 0\n  |    ^^^\n"]);
    solve("", format!("p cnf 1 1\n{}oops 0\n", "1 ".repeat(5000))).fails(&["in.cnf:2:10001", "^^^^"]);
}

#[test]
fn neither_names_nor_contents_reach_the_terminal_as_escapes() {
    let folder = Folder::with_input("p cnf 1 1\n1 \x1b]0;title\x07\u{9b}2J\u{202e} 0\n");
    for arguments in ["in.cnf", "\x1b]0;title\x07.cnf", "a b \x1b]0;title\x07", "--tune \x1b]0;title\x07"] {
        // Without colour, escapes would be stripped on the way out whether or not they were disarmed.
        let ended =
            Running::start(folder.command(arguments).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1"))
                .finish();
        ended.fails(&["\x1b["]);
        assert!(
            !ended.stderr.contains("\x1b]") && !ended.stderr.contains(['\x07', '\u{9b}', '\u{202e}']),
            "{ended:?}"
        );
    }
}
