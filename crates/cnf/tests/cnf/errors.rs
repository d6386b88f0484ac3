//! What is refused, and how the error names the cause and the place.

use std::io::{self, Read};

use verdict_cnf::dimacs::{Strictness, read};

use crate::support::*;

#[track_caller]
fn assert_refused(text: &str, place: (u64, u64, &str), cause: &str) {
    // The spaces bring the mistake within reach of the bulk reader.
    for text in [text.to_owned(), format!("{text}\n{:40}", "")] {
        let error = refusal(&text);
        assert_eq!(located(&error), place, "{text:?}");
        let message = format!("{error}; {}", error.help().unwrap());
        assert!(message.contains(cause), "{text:?}: {message}");
    }
}

#[test]
fn an_input_without_content_is_empty() {
    for text in ["", " \n\n", "\u{feff}", "c nothing\n", "%\n0\n"] {
        assert!(refusal(text).to_string().contains("empty"), "{text:?}");
    }
}

#[test]
fn other_formats_are_named() {
    assert_refused("p wcnf 2 1 9\n9 1 0", (1, 3, "wcnf"), "`p wcnf` marks weighted CNF");
    assert_refused("c\nh 1 2 0", (2, 1, "h"), "wcnf");
    assert_refused("p edge 2 1\ne 1 2", (1, 3, "edge"), "graph");
    assert_refused("p inccnf 1 1\n1 0\n", (1, 10, "1"), "expected the end of the line");
    assert_refused("p cnf 1 1\n1 0\np inccnf\n", (3, 1, "p"), "must be the only one");
    assert_refused("p cnf 1 1\n1 0\na 1 0\n", (3, 1, "a"), "need the header `p inccnf`");
    assert_refused("p inccnf\n1 2\na 1 0\n", (3, 1, "a"), "lacks its `0`");
    assert_refused("p tree 2 1", (1, 3, "tree"), "unknown format");
    assert_refused("p cnf 2 1\ne 1 0\na 2 0\n1 2 0", (2, 1, "e"), "QDIMACS");
    assert_refused("p cnf 2 1\na 1 0\n1 2 0", (2, 1, "a"), "QDIMACS");
    assert_refused("s SATISFIABLE\nv 1 0", (1, 1, "s"), "answer");
    assert_refused("<!DOCTYPE html>", (1, 1, "<!DOCTYPE"), "web page");
    assert_refused("PK\u{3}\u{4}", (1, 1, "PK\u{fffd}\u{fffd}"), "not text");
}

#[test]
fn a_malformed_header_says_what_is_due() {
    assert_refused("p", (1, 2, ""), "expected `cnf` in the header, found the end of the line");
    assert_refused("p 3 2", (1, 3, "3"), "expected `cnf`");
    assert_refused("p cnf 3\n2\n1 0", (1, 8, ""), "expected the number of clauses");
    assert_refused("p cnf -3 2", (1, 7, "-3"), "expected the number of variables");
    assert_refused("p cnf 3 1 2 2\n1 0", (1, 13, "2"), "expected the end of the line");
    assert_refused("p cnf 2147483648 1", (1, 7, "2147483648"), "limit of 2147483647");
    assert_refused("p cnf 1 99999999999999999999", (1, 9, "99999999999999999999"), "above the limit");
    assert_refused("pcnf 3 2", (1, 1, "pcnf"), "four words");
}

#[test]
fn a_bad_word_in_a_clause_is_pointed_at() {
    for (word, cause) in [
        ("2147483648", "beyond the highest variable number"),
        ("-2147483648", "literal -2147483648"),
        ("-4294967297", "4294967297"),
        ("18446744073709551617", "beyond"),
        ("-0", "number the variables from 1"),
        ("-", "sign directly before"),
        ("--1", "found `--1`"),
        ("1-2", "found `1-2`"),
        ("12345678x", "found `12345678x`"),
        ("1.5", "whole numbers"),
        ("1:", "whole numbers"),
        ("/1", "whole numbers"),
        ("1,2", "with spaces"),
        ("2c", "found `2c`"),
        ("cat", "found `cat`"),
        ("é", "found `é`"),
        ("#", "starts with `c`"),
        ("%", "starts with `c`"),
        ("x1", "the clause before `x1` lacks its `0`"),
    ] {
        assert_refused(&format!("p cnf 2 2\n1 0\n 2 {word} 0"), (3, 4, word), cause);
    }
    assert_refused("p cnf 2 1\n1\0 0", (2, 1, "1\u{fffd}"), "U+0000");
    assert_refused("% a remark\np cnf 1 1\n1 0", (1, 1, "%"), "starts with `c`");
    assert_refused("p cnf 1 1\n1\np cnf 1 1\n1 0", (3, 1, "p"), "lacks its `0`");
}

#[test]
fn an_endless_number_is_not_split_in_two() {
    let error = refusal(format!("p cnf 1 1\n{}1 0", "0".repeat(200)));
    assert!(error.to_string().starts_with(&format!("literal {}… is beyond", "0".repeat(40))), "{error}");
}

#[test]
fn every_kind_of_line_end_counts_once() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("p cnf 1 1{end}{}?", format!("1 0{end}{end}c{end}").repeat(12_000));
        assert_eq!(located(&refusal(text)), (36_002, 1, "?"), "{end:?}");
    }
}

#[test]
fn a_long_line_gives_a_short_excerpt_and_the_column_in_characters() {
    for unit in ["1 0 ", "1\u{3000}0\u{a0}"] {
        let error = refusal(format!("\u{feff}{0}? {0}", unit.repeat(40_000)));
        assert_eq!(located(&error), (1, 160_001, "?"));
        assert_eq!(error.place().unwrap().excerpt, format!("…{}?{}…", "1 0 ".repeat(10), " 1 0".repeat(10)));
    }
}

#[test]
fn errors_hold_no_control_characters() {
    let error = refusal("1\t\u{202e}\u{9b}x \u{1b}[2J");
    assert_eq!(error.place().unwrap().excerpt, "1 \u{fffd}\u{fffd}x \u{fffd}[2J");
    assert!(error.to_string().ends_with("`\u{fffd}\u{fffd}x`"));
}

#[test]
fn a_failed_read_is_never_taken_for_the_end() {
    for padding in [0, 100] {
        let text = format!("p cnf 1 1\n1 0\n{:padding$}", "");
        let error = read(text.as_bytes().chain(Broken), Strictness::Relaxed).unwrap_err();
        assert_eq!(error.io_error().map(io::Error::kind), Some(io::ErrorKind::TimedOut));
    }
}
