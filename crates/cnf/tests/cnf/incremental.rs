//! `p inccnf`, with its `a` lines.

use verdict_cnf::dimacs::{self, Strictness};

use crate::support::read_clean;

fn calls(text: &str) -> Vec<(usize, usize, Vec<i32>)> {
    let numbers = |call: &dimacs::Call| call.assumptions.iter().map(|literal| literal.to_dimacs()).collect();
    read_clean(text).calls.unwrap().iter().map(|call| (call.clauses, call.xors, numbers(call))).collect()
}

#[test]
fn each_call_knows_what_stands_before_it() {
    let text = "c plan\r\np inccnf\r\na 0\r\n-1 2 0 x 1 2 0\r\nA 1\r\nc why\r\n -9 0\r\n-3 0\r\na -2 0 4 0";
    assert_eq!(calls(text), [(0, 0, vec![]), (1, 1, vec![1, -9]), (2, 1, vec![-2])]);
    let file = read_clean(text);
    assert_eq!((file.cnf.variable_count(), file.cnf.clauses().len(), &file.xor_places[..]), (9, 3, &[1][..]));
    assert_eq!(calls("p inccnf\n"), []);
}

#[test]
fn a_call_that_is_cut_short_is_refused() {
    let text = &b"p inccnf\n1 2 0\na -1 -"[..];
    assert!(dimacs::read(text, Strictness::Relaxed).is_err());
    assert!(
        dimacs::read(&text[..text.len() - 2], Strictness::Normal).unwrap_err().to_string().contains("`0`")
    );
}
