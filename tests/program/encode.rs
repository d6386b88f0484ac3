//! `encode`, and the solving of what it writes.

use serde_json::json;

use crate::harness::{Folder, verdict};

const ENCODINGS: [&str; 3] = ["tseitin", "polarity", "selector"];

fn piped(input: &str, arguments: &str) -> String {
    Folder::with(&[]).feed(input, arguments).exits(0).stdout.clone()
}

#[test]
fn a_clause_is_one_clause_with_its_names() {
    assert_eq!(verdict("encode -e 'wet | !rain'").exits(0).stdout, "c 1 rain\nc 2 wet\np cnf 2 1\n2 -1 0\n");
}

#[test]
fn auxiliaries_are_marked_and_take_no_name_of_the_users() {
    verdict("encode -e 'p & q | r'").prints("c 4$ t1\n");
    let file = piped("t1 & tt_2 | r", "encode");
    assert!(file.contains("c 4$ ttt1\n"), "{file}");
    assert_eq!(Folder::with(&[]).feed(&file, "--json").json(10)["model"].as_array().unwrap().len(), 3);
}

#[test]
fn every_encoding_keeps_the_verdict() {
    let formulas = [
        ("(p | (q | r)) & !p & !q & !r", 20),
        ("false | !true", 20),
        ("true", 10),
        ("exactly(2, p, q, r, s) & (p xor q) & !r", 10),
        ("atmost(1, p, q, r) & (atleast(2, p, q, r) | false)", 20),
    ];
    for (encoding, (formula, code)) in ENCODINGS.iter().flat_map(|name| formulas.map(|case| (name, case))) {
        let file = piped(formula, &format!("encode --encoding {encoding} --width 3"));
        Folder::with(&[]).feed(&file, "--strict").exits(code);
    }
}

#[test]
fn json_has_the_variables_and_the_clauses() {
    let expected = json!({
        "variables": ["p", "q", "r"], "variable_count": 4, "clause_count": 3, "clauses": [[1, 4], [2, 4], [3, -4]],
    });
    assert_eq!(verdict("encode --json --encoding selector -e 'p & q | r'").json(0), expected);
}

#[test]
fn names_read_back_whatever_they_hold() {
    let file =
        piped(r#""a\u{1b}[2J\u{a}1 0" | "two words" | "7" | clauses | "\u{22}q\u{22}" | "a_b%\c""#, "encode");
    assert!(!file.contains('\u{1b}') && file.lines().count() == 8, "{file}");
    assert_eq!(piped(&file, "encode"), file);
    let others = r#"-e '!"two words" & !"7" & !clauses & !"\u{22}q\u{22}" & !"a_b%\c"'"#;
    let model = &Folder::with(&[]).feed(&file, &format!("--json - {others}")).json(10)["model"];
    assert_eq!((model.as_object().unwrap().len(), &model["a\u{1b}[2J\n1 0"]), (6, &json!(true)));
}

#[test]
fn dimacs_keeps_its_numbers_names_and_projection() {
    let file = "c 5 five\nc p show 5 0\np cnf 2000000000 2\n2000000000 -5 0\n7 7 0\n";
    for encoding in ENCODINGS {
        assert_eq!(piped(file, &format!("encode --encoding {encoding}")), file);
    }
    let narrow = piped("p cnf 9 1\n1 2 3 9 0\n", "encode --width 3");
    assert_eq!(narrow, "c 10$ t1\np cnf 10 4\n-10 1 2 0\n10 -1 0\n10 -2 0\n10 3 9 0\n");
    Folder::with(&[]).feed("p cnf 2147483647 1\n1 2 3 4 0\n", "encode --width 3").fails(&["lower numbers"]);
}

#[test]
fn x_lines_become_the_clauses_that_proofs_refer_to() {
    let expanded = piped("p cnf 3 2\nx3 -2 1 0\n1 0\n", "encode");
    assert_eq!(expanded, "p cnf 3 5\n1 0\n-1 2 3 0\n1 -2 3 0\n1 2 -3 0\n-1 -2 -3 0\n");
    assert!(piped("p cnf 5 1\nx1 2 3 4 5 0\n", "encode").starts_with("c 6$ t1\np cnf 6 12\n"));
}

#[test]
fn limits_name_the_way_round() {
    verdict("encode --width 2 -e p").fails(&["--width", "from 3"]);
    let parity = Vec::from_iter((0..60).map(|index| format!("p{index}"))).join(" xor ");
    Folder::with(&[]).feed(&parity, "encode --encoding selector").fails(&["10000000", "tseitin", "--force"]);
}

#[test]
fn the_explanation_says_what_each_new_variable_stands_for() {
    let explained = |flags: &str| verdict(&format!("encode --explain {flags} -e 'p & q | r'"));
    explained("").prints("t1 stands for p ∧ q").prints("t1 ∨ ¬p ∨ ¬q").prints("number of models is the same");
    explained("--encoding polarity").prints("t1 → (p ∧ q) is enough");
    explained("--encoding selector").prints("r gives the clause r ∨ ¬s1");
    explained("--lang fr").prints("t1 représente p ∧ q").prints("1 nouvelle variable.");
    assert_eq!(piped(&explained("--format dimacs").stdout, "encode"), piped("p & q | r", "encode"));
    verdict("encode --explain -e 'p | atmost(1, a, b, c)'").prints("at least 2 of {a, b} are true");
    verdict("encode --explain --width 3 -e 'a | b | c | d'")
        .prints("t1 ↔ (a ∨ b)")
        .prints("remains is t1 ∨ c ∨ d");
}

#[test]
fn a_long_explanation_is_shortened() {
    let terms = Vec::from_iter((0..200).map(|index| format!("a{index} & b{index}"))).join(" | ");
    let working = piped(&terms, "encode --explain");
    assert!(working.contains("explanation is shortened") && working.contains("list is shortened"));
}

#[test]
fn a_sudoku_is_solved() {
    let mut rules = String::new();
    for (first, second) in (0..81).map(|index| (index / 9, index % 9)) {
        let in_box = |k: usize| (first / 3 * 3 + k / 3, first % 3 * 3 + k % 3, second);
        let units: [&dyn Fn(usize) -> (usize, usize, usize); 4] =
            [&|k| (first, second, k), &|k| (first, k, second), &|k| (k, first, second), &in_box];
        for unit in units {
            let cells = (0..9).map(unit).map(|(row, column, digit)| format!("s[{row},{column},{digit}]"));
            rules += &format!("exactly(1, {})\n", Vec::from_iter(cells).join(", "));
        }
    }
    assert!(piped(&rules, "encode").contains("p cnf 729 "));
    let model = &Folder::with(&[]).feed(&rules, "--json").json(10)["model"];
    assert_eq!(model.as_object().unwrap().values().filter(|&value| value == true).count(), 81);
}
