//! What is read, and how a header that disagrees with the clauses is judged.

use std::io::{self, Read};

use verdict_cnf::dimacs::Strictness::{Normal, Relaxed, Strict};
use verdict_cnf::dimacs::read;

use crate::support::*;

#[test]
fn layout_does_not_matter() {
    for text in [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "p cnf 3 2\n1 -2 0 3 0",
        "p cnf 3 2\n1\n\n-2\n0 3\n0\n\n\n",
        "\n  p\tcnf  3 2 \n\t1\t-2\t0\n 3 0 ",
        "c p cnf 9 9\nc\ncomment\np cnf 3 2 c sizes\n1 c 7 0\nc---\n-2 0 c 8 0\n3 0\nc end",
        "C Capitals\nP CNF 3 2\n1 -2 0\n3 0\n",
        "p cnf 3 2\n+1 -002 0\n0000000000000000000003 00\n",
        "p\u{a0}cnf 3 2\n1\u{202f}−2\u{3000}0\n\u{200b}3\u{200b} 0\u{c}\n",
        "\u{feff}p cnf 3 2\n1 –2 0\n\u{1a}\u{feff}3 0\u{1a}",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
        "p cnf 3 2\r\n1 -2 0\r\n3 0\r\n % \r\n0\r\nc end\r\n",
    ] {
        assert_eq!(read_clean(text).cnf, formula(&[&[1, -2], &[3]], &[]), "{text:?}");
    }
}

#[test]
fn clauses_stay_as_written() {
    assert_eq!(read_clean("p cnf 0 0\n").cnf, formula(&[], &[]));
    assert_eq!(read_clean("p cnf 2 3\n0\n2 2 -2 1 0 0").cnf, formula(&[&[], &[2, 2, -2, 1], &[]], &[]));
}

#[test]
fn declared_variables_count_though_unused() {
    assert_eq!(read_clean("p cnf 9 1\n1 0\n").cnf.variable_count(), 9);
}

#[test]
fn numbers_may_be_sparse_and_reach_the_limit() {
    let cnf = read_clean("p cnf 2147483647 1\n5 -2147483647 2000000000 0\n").cnf;
    assert_eq!(cnf, formula(&[&[5, -i32::MAX, 2_000_000_000]], &[]));
}

#[test]
fn x_lines_count_as_clauses() {
    let cnf = read_clean("p cnf 3 5\nx1 -2 3 0\n1 2 0\nx -1\n2 0 x-3 0\nx 0\n").cnf;
    assert_eq!(cnf, formula(&[&[1, 2]], &[&[1, -2, 3], &[-1, 2], &[-3], &[]]));
}

#[test]
fn a_header_that_declares_too_little_is_a_warning_unless_strict() {
    for (text, place, warning) in [
        ("c\n1 0\n-7 0\n-9 0\n", (2, 1, "1"), "line 2: there is no `p cnf` header"),
        ("p cnf 2 3\n1 0\n-7 0\n-9 0\n", (3, 1, "-7"), "line 3: variable 7 is above the 2 that the header"),
        (
            "p cnf 9 1\n1 0 -7 0\n-9 0\n",
            (2, 5, "-7"),
            "line 2: the header declares 1 clause, but the input has 3",
        ),
    ] {
        // The spaces bring the flaw within reach of the bulk reader.
        for text in [text.to_owned(), format!("{text}{:40}", "")] {
            assert_eq!(located(&read_as(&text, Strict).unwrap_err()), place);
            for strictness in [Normal, Relaxed] {
                let dimacs = read_as(&text, strictness).unwrap();
                assert_eq!(dimacs.cnf, formula(&[&[1], &[-7], &[-9]], &[]));
                assert!(matches!(&warnings(&dimacs)[..], [only] if only.starts_with(warning)), "{dimacs:?}");
            }
        }
    }
}

#[test]
fn each_kind_of_flaw_gives_one_warning() {
    let dimacs = read_as("p cnf 1 1\n1 0\nx1 0\n2 0\nx3 0\n", Normal).unwrap();
    assert_eq!(dimacs.warnings.iter().map(|warning| warning.place().line).collect::<Vec<_>>(), [3, 4]);
    assert_eq!(dimacs.cnf.variable_count(), 3);
}

#[test]
fn input_that_looks_cut_short_or_joined_needs_relaxed() {
    for (text, place, cause) in [
        ("p cnf 3 57\n1 2 0\n-3 0\r\n\r\n", (3, 5, ""), "declares 57 clauses, but the input has only 2"),
        ("p cnf 3 4000000000000\n1 2 0 -3 0\n%\n0", (2, 11, ""), "declares 4000000000000 clauses"),
        (
            "p cnf 3 2\n1 2 0\n-3\n",
            (3, 3, ""),
            "lacks its `0` (it follows 1 clause, and the header declares 2)",
        ),
        ("p cnf 2 1\n1 2 0\np cnf 3 1\n-3 0\n", (3, 1, "p"), "a header follows"),
    ] {
        for strictness in [Strict, Normal] {
            let error = read_as(text, strictness).unwrap_err();
            assert_eq!(located(&error), place);
            assert!(error.to_string().contains(cause), "{error}");
            assert!(error.help().unwrap().contains("--relaxed"));
        }
        let dimacs = read_as(text, Relaxed).unwrap();
        assert_eq!(dimacs.cnf, formula(&[&[1, 2], &[-3]], &[]));
        assert!(matches!(&warnings(&dimacs)[..], [only] if only.contains(cause)), "{dimacs:?}");
    }
}

#[test]
fn an_open_constraint_is_refused_without_a_header_too() {
    for (text, cnf) in [("1 2", formula(&[&[1, 2]], &[])), ("x1 2", formula(&[], &[&[1, 2]]))] {
        assert!(read_as(text, Normal).unwrap_err().to_string().contains("lacks its `0`"));
        assert_eq!(read_as(text, Relaxed).unwrap().cnf, cnf);
    }
}

#[test]
fn a_late_header_loses_no_variable() {
    assert_eq!(read_as("9 0\np cnf 2 2\n1 0\n", Relaxed).unwrap().cnf, formula(&[&[9], &[1]], &[]));
}

#[test]
fn clauses_after_the_end_mark_are_not_lost_in_silence() {
    let dimacs = read_as("p cnf 1 1\n1 0\n%\n0\n-1 0\n", Strict).unwrap();
    assert_eq!(dimacs.cnf, formula(&[&[1]], &[]));
    assert!(warnings(&dimacs)[0].starts_with("line 5: more text follows the line `%`"));
}

#[test]
fn lines_may_be_far_longer_than_the_buffer() {
    let run = |byte| io::repeat(byte).take(1 << 20);
    let source = b"c 1 ".chain(run(b'n')).chain(&b"\np cnf 1 1\n1"[..]).chain(run(b' ')).chain(&b"0"[..]);
    let dimacs = read(source, Strict).unwrap();
    assert_eq!((dimacs.cnf, dimacs.names), (formula(&[&[1]], &[]), vec![]));

    let clause = read_clean(format!("p cnf 12 1\n{}0", "-12 ".repeat(50_000))).cnf;
    assert_eq!(clause, formula(&[&[-12; 50_000]], &[]));
}
