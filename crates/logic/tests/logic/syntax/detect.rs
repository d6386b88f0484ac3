//! DIMACS or formulas?

use verdict_logic::syntax::looks_like_dimacs;

use super::{ALGEBRA, STANDARD};

#[test]
fn dimacs_and_its_relatives_are_recognised() {
    let long_comment = "c =====\nc written by a generator\n".repeat(200);
    for text in [
        "p cnf 2 1\n1 -2 0\n",
        "\u{feff}\r\n  P CNF 0 0",
        "c | a table |\nc\nc -> arrows\ncomment\np cnf 1 1",
        "c only a comment",
        "c -----",
        &long_comment[..4096],
        "1 -2 0",
        "+1 +2 0",
        "-3\n4\n0\n",
        "c | d\n1 0",
        "0\n",
        "x1 -2 0",
        "x 1 2 0",
        "1,2,0",
        "p wcnf 2 1 9",
        "p inccnf",
        "p edge 3 3",
        "e 1 2 0",
        "s SATISFIABLE",
        "# not a comment here\np cnf 1 0",
    ] {
        assert!(looks_like_dimacs(text.as_bytes(), STANDARD.syntax), "{text:?}");
    }
}

#[test]
fn formulas_that_start_like_dimacs_are_formulas() {
    let texts = "c -> d;c | d;c;c v d;c and d;c ^ d;c : a;c &\nd;c # why;c \\land d;cat\ncow;p;p v q;p & q;p or 1;p xor q;\
        p q;1;-1;-a;x1;x1 | x2;x1\nx2;0 | a;1 -> 0;1: a;0\na;# note\n0;exactly(1, 0, 1);atmost (1, 1, a);% note\na;";
    for text in texts.split(';') {
        assert!(!looks_like_dimacs(text.as_bytes(), STANDARD.syntax), "{text:?}");
    }
    assert!(!looks_like_dimacs(b"c \xb7 d", STANDARD.syntax));
}

#[test]
fn in_algebra_a_comment_alone_is_a_product() {
    assert!(!looks_like_dimacs(b"c (a + b)", ALGEBRA.syntax));
    assert!(looks_like_dimacs(b"c (a + b)\np cnf 1 0", ALGEBRA.syntax));
}
