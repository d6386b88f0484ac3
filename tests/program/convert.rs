//! `verdict convert`.

use serde_json::json;

use crate::harness::{Ended, Folder};

fn convert(flags: &str, input: &str) -> Ended {
    let folder = Folder::with_input("");
    folder.write("input", input);
    folder.run(&format!("convert {flags} input"))
}

fn alternatives(count: usize) -> String {
    (0..count).map(|index| format!("p{index} & q{index}")).collect::<Vec<_>>().join(" | ")
}

#[test]
fn the_result_stands_alone() {
    for (flags, input, expected) in [
        ("--to nnf", "!(a -> b & !c)", "a & (!b | c)\n"),
        ("--to cnf", "a & b | c", "(a | c) & (b | c)\n"),
        ("--to DNF", "a & !a", "false\n"),
        ("--to fnc", "a | !a", "true\n"),
        ("--to cnf --canonical", "a -> b", "!a | b\n"),
    ] {
        let ended = convert(flags, input);
        assert_eq!((ended.code, ended.stdout.as_str()), (Some(0), expected), "{ended:?}");
    }
}

#[test]
fn json_has_the_formula_and_its_groups() {
    assert_eq!(convert("--json --to nnf", "!(a | b)").json(0), json!({ "formula": "!a & !b" }));
    assert_eq!(
        convert("--json --to cnf", "rain -> wet & \"a b\"").json(0),
        json!({ "formula": "(!rain | wet) & (!rain | \"a b\")", "clauses": [["!rain", "wet"], ["!rain", "a b"]] })
    );
    assert_eq!(convert("--json --to dnf", "(a -> b) -> c").json(0)["terms"], json!([["a", "!b"], ["c"]]));
    assert_eq!(convert("--json --to dnf", "true").json(0)["terms"], json!([[]]));
    let minterms = convert("--json --to dnf --canonical", "a -> b").json(0);
    assert_eq!(minterms["terms"], json!([["!a", "!b"], ["!a", "b"], ["a", "b"]]));
}

#[test]
fn dimacs_keeps_its_numbers() {
    let input = "p cnf 9 2\n9 -4 9 0\n-4 9 7 0\n";
    assert_eq!(convert("--to cnf", input).stdout, "p cnf 9 1\n9 -4 0\n");
    assert_eq!(convert("--to dnf", "p cnf 9 2\n9 -4 0\n2 0\n").stdout, "(x9 & x2) | (!x4 & x2)\n");
    assert_eq!(convert("--to dnf --json", input).json(0)["terms"], json!([[9], [-4]]));
    assert_eq!(convert("--to cnf", "p cnf 2 1\nx1 2 0\n").stdout, "p cnf 2 2\n1 2 0\n-1 -2 0\n");
    assert_eq!(convert("--to cnf --canonical", "p cnf 2 1\n1 0\n").stdout, "p cnf 2 2\n1 2 0\n1 -2 0\n");
}

#[test]
fn auxiliary_variables_do_not_show() {
    let input = "c 1 a\nc 2 b\nc 3$ hidden\np cnf 3 2\n1 3 0\n2 -3 0\n";
    assert_eq!(
        convert("--to dnf --canonical --json", input).json(0)["terms"],
        json!([[-1, 2], [1, -2], [1, 2]])
    );
}

#[test]
fn a_form_too_large_names_the_ways_round() {
    convert("--to cnf", &alternatives(30)).fails(&["1073741824 clauses", "verdict encode", "--force"]);
    convert("--to dnf --canonical", &alternatives(11)).fails(&["4017157 terms", "verdict encode", "--force"]);
    convert("--to cnf --force", &alternatives(50)).fails(&["literals", "--force cannot lift"]);
}

#[test]
fn flags_that_make_no_sense_are_refused() {
    convert("--to nnf --canonical", "a").fails(&["--to cnf"]);
    convert("", "a").fails(&["--to"]);
    convert("--to dnf --format dimacs", "a & b | c").fails(&["not a set of clauses"]);
}

#[test]
fn the_explanation_names_each_rule_in_both_languages() {
    let input = "!(a & (b -> c)) & (!a | b | b | d) & (d | !d)";
    for (language, expected) in [
        ("en", "removal of implications, De Morgan's laws, double negation, distributivity, excluded middle"),
        (
            "fr",
            "élimination des implications, lois de De Morgan, double négation, distributivité, tiers exclu",
        ),
    ] {
        let ended = convert(&format!("--to cnf --explain --lang {language}"), input);
        let mut rest = ended.stdout.as_str();
        for rule in expected.split(", ").chain(["idempotence", "absorption", "2 clauses"]) {
            rest = rest.split_once(rule).unwrap_or_else(|| panic!("no {rule:?} in its place in {ended:?}")).1;
        }
        assert_eq!(rest.lines().last().map(str::trim), Some("(¬a ∨ b) ∧ (¬a ∨ ¬c)"));
    }
    convert("--to nnf --explain", "!(a | !b)").prints("¬a ∧ ¬¬b").prints("¬¬A ≡ A");
    convert("--to dnf --explain", "a | b").prints("in that form already");
    convert("--to cnf --canonical --explain --lang fr", "a -> b").prints("Maxterme").prints("a = 1, b = 0");
}

#[test]
fn a_long_explanation_says_that_it_is_shortened() {
    let rules = |count| (0..count).map(|index| format!("a{index} -> b{index} & c\n")).collect::<String>();
    convert("--to cnf --explain", &rules(210)).prints("shortened to 200 steps").prints("420 clauses");
    convert("--to cnf --explain", &rules(2000)).prints("over 5000 subformulas").prints("4000 clauses");
}
