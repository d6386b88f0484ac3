//! Worked cases for the LRAT kernel.

use verdict_check::{Rejection, System};

use crate::{SQUARE, check_as, parse, rejection};

#[track_caller]
fn steps(formula: &str, proof: &str) -> u64 {
    check_as(System::Lrat, &parse(formula), proof).unwrap().steps
}

#[track_caller]
fn rejected(formula: &str, proof: &str) -> Rejection {
    rejection(check_as(System::Lrat, &parse(formula), proof))
}

/// Asserts that all `count` steps hold, although they refute nothing.
#[track_caller]
fn assert_holds(formula: &str, proof: &str, count: u64) {
    assert_eq!(rejected(formula, proof), Rejection::NoContradiction { steps: count });
}

#[test]
fn hints_lead_to_the_empty_clause() {
    assert_eq!(steps(SQUARE, "5 1 0 1 2 0\n5 d 1 2 99 0\n6 0 5 3 4 0\nnot read"), 3);
    assert_eq!(steps(SQUARE, "90 1 0 1 2 0\n90 d 1 0\n1 0 90 3 4 0\n"), 3);
    assert_eq!(steps("1 0 0", ""), 0);
}

#[test]
fn a_rejection_names_its_step_and_reason() {
    for (rest, expected) in [
        ("", Rejection::NoContradiction { steps: 1 }),
        ("6 0 5 3 4", Rejection::CutShort { step: 2 }),
        ("5 0 5 3 4 0", Rejection::NumberTaken { step: 2, id: 5 }),
        ("4 0 5 3 4 0", Rejection::NumberTaken { step: 2, id: 4 }),
        ("6 0 6 0", Rejection::UnknownHint { step: 2, hint: 6 }),
        ("5 d 3 0\n6 0 5 3 4 0", Rejection::UnknownHint { step: 3, hint: 3 }),
        ("6 0 3 5 4 0", Rejection::UselessHint { step: 2, hint: 3 }),
        ("6 0 5 1 0", Rejection::UselessHint { step: 2, hint: 1 }),
        ("6 0 5 3 0", Rejection::HintsFallShort { step: 2 }),
        ("6 0 0", Rejection::HintsFallShort { step: 2 }),
        ("6 0 -5 3 4 0", Rejection::HintsFallShort { step: 2 }),
        ("6 2 0 5 0", Rejection::UncoveredResolvent { step: 2, id: 4 }),
    ] {
        let result = check_as(System::Lrat, &parse(SQUARE), format!("5 1 0 1 2 0\n{rest}"));
        assert_eq!(rejection(result), expected, "{rest}");
    }
}

#[test]
fn a_rat_must_cover_every_resolvent() {
    let formula = "-1 2 0  -1 3 0  2 4 0  2 -4 0  3 4 0  3 -4 0";
    assert_holds(formula, "7 1 0 -1 3 4 -2 5 6 0", 1);
    assert_holds(formula, "7 1 0 -2 5 6 -1 3 4 0", 1);
    assert_holds(formula, "6 d 2 0\n7 1 0 -1 3 4 0", 2);
    for (hints, id) in [("", 1), ("-1 3 4", 2), ("-1 3 4 -1 3 4", 2), ("-1 3 4 -3", 2), ("-1 3 -2 5 6", 1)] {
        let expected = Rejection::UncoveredResolvent { step: 1, id };
        assert_eq!(rejected(formula, &format!("7 1 0 {hints} 0")), expected, "{hints}");
    }
    assert_eq!(rejected(formula, "7 1 0 -9 0"), Rejection::UnknownHint { step: 1, hint: 9 });
}

#[test]
fn one_resolvent_lends_nothing_to_the_next() {
    let formula = "-1 2 0  -1 3 0  2 4 0  2 -4 0";
    assert_eq!(rejected(formula, "5 1 0 -1 3 4 -2 4 0"), Rejection::UselessHint { step: 1, hint: 4 });
}

#[test]
fn a_blocked_clause_needs_no_hints_but_its_pivot_first() {
    assert_holds(SQUARE, "5 3 -1 0 0\n6 -3 1 0 0\n", 2);
    assert_holds(SQUARE, "5 3 -1 0 0\n6 -3 1 0 -5 0\n", 2);
    assert_eq!(rejected(SQUARE, "5 -1 3 0 0"), Rejection::UncoveredResolvent { step: 1, id: 1 });
    assert_eq!(rejected("1 2 0", "2 3 0 0\n3 -3 0 0"), Rejection::UncoveredResolvent { step: 2, id: 2 });
}

#[test]
fn a_deleted_unit_is_gone() {
    assert_eq!(rejected("1 0", "1 d 1 0\n2 -1 0 0\n3 0 1 2 0"), Rejection::UnknownHint { step: 3, hint: 1 });
    let twice = "2 d 1 1 0\n3 -1 0 0";
    assert_eq!(rejected("1 0  1 0", twice), Rejection::UncoveredResolvent { step: 2, id: 2 });
}

#[test]
fn repeated_literals_and_tautologies_mean_what_they_say() {
    assert_eq!(steps("1 2 2 0  1 -2 0  -1 2 0  -1 -2 0", "5 1 1 0 1 2 0\n6 2 -2 0 0\n7 0 5 3 4 0"), 3);
    assert_eq!(rejected("1 -1 0  -1 0", "3 0 1 2 0"), Rejection::UselessHint { step: 1, hint: 1 });
    assert_eq!(rejected("1 -1 0  -1 0", "3 0 2 1 0"), Rejection::HintsFallShort { step: 1 });
}
