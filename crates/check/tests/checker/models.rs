//! Worked cases for models.

use verdict_check::{Failure, Rejection, check_model};
use verdict_cnf::Var;

use crate::{gzip, parse, rejection};
use verdict_testing::case::literals;

const FORMULA: &str = "1 2 0  -1 -2 0  -2 3 0  1 3 0";

fn check(formula: &str, model: &str) -> Result<(), Failure> {
    check_model(&parse(formula), model.as_bytes())
}

#[test]
fn a_model_is_read_as_solvers_and_scripts_write_it() {
    for model in [
        "c 1 -3 is a comment\ns SATISFIABLE\nv -1 2\nv 3 0\nc done\n",
        "v -1 2 3 0\r\ns SATISFIABLE\r\n",
        "SAT\n-1 2 3 0\n",
        "-1 2 3",
        "\u{feff}3\n2\n-1\n",
        "[-1, 2, 3]",
        "-1,2,3,2,2147483647",
    ] {
        check(FORMULA, model).unwrap_or_else(|failure| panic!("{model:?}: {failure}"));
        check_model(&parse(FORMULA), &gzip(model.as_bytes())[..]).unwrap();
        let wrong = rejection(check(FORMULA, &model.replace("-1", "1")));
        assert_eq!(wrong, Rejection::FalseClause { position: 1, clause: literals(&[-1, -2]) }, "{model:?}");
    }
}

#[test]
fn the_first_false_clause_is_named() {
    let said = |formula, model| rejection(check(formula, model)).to_string();
    assert_eq!(said(FORMULA, "-1 2 -3 0"), "clause 3 (-2 3 0) has no true literal");
    assert_eq!(said("1 0 0", "1 0"), "clause 2 (0) has no true literal");
    assert_eq!(
        said("1 2 3 4 5 6 7 8 9 10 11 12 13 0", "-1 0"),
        "clause 1 (1 2 3 4 5 6 7 8 9 10 11 12 … 0) has no true literal"
    );
}

#[test]
fn a_variable_without_a_value_makes_no_literal_true() {
    check(FORMULA, "1 -2 0").unwrap();
    assert!(matches!(rejection(check(FORMULA, "1 3 0")), Rejection::FalseClause { position: 1, .. }));
    check("", "v 0").unwrap();
}

#[test]
fn both_signs_of_a_variable_are_no_model() {
    assert_eq!(rejection(check("1 0 -1 0", "1 -1 0")), Rejection::BothSigns(Var::from_index(0)));
    assert_eq!(rejection(check("1 0", "1 -9 9 0")), Rejection::BothSigns(Var::from_index(8)));
}

#[test]
fn another_answer_or_none_is_no_model() {
    for model in ["", "c nothing\n", "s UNSATISFIABLE\n", "UNSAT\n", "s UNKNOWN\n", "INDET\n"] {
        assert_eq!(rejection(check("", model)), Rejection::NoModel, "{model:?}");
    }
}

#[test]
fn an_exclusive_or_needs_an_odd_number_of_true_literals_and_every_value() {
    let formula = "1 2 0\nx 1 -2 3 0";
    check(formula, "1 2 -3 0").unwrap();
    check(formula, "1 -2 3 0").unwrap();
    for model in ["1 2 3 0", "-1 2 -3 0", "1 2 0"] {
        let expected = Rejection::FalseXor { position: 0, literals: literals(&[1, -2, 3]) };
        assert_eq!(rejection(check(formula, model)), expected, "{model:?}");
    }
}

#[test]
fn a_stray_word_is_an_error_with_its_place() {
    for model in ["1 two 0", "1 -2 0 3", "1 -2 2147483648", "1 -2 -2147483648", "1 -2 -0", "1 -2 1.5"] {
        let result = check(FORMULA, model);
        assert!(
            matches!(&result, Err(Failure::Error(error)) if error.place().is_some()),
            "{model}: {result:?}"
        );
    }
}
