//! Worked cases for DRAT. Whatever is accepted here also passes the kernel as LRAT.

use verdict_check::{Options, Rejection, check_proof};

use crate::{SQUARE, parse, rejection};
use verdict_testing::case::literals;
use verdict_testing::refutation;

#[track_caller]
fn core(formula: &str, proof: &str) -> Vec<usize> {
    refutation::check(&parse(formula), proof.as_bytes()).unwrap().0
}

#[track_caller]
fn rejected(formula: &str, proof: &str) -> Rejection {
    rejection(refutation::check(&parse(formula), proof.as_bytes()))
}

fn not_redundant(step: u64, clause: &[i32]) -> Rejection {
    Rejection::NotRedundant { step, clause: literals(clause) }
}

#[test]
fn a_proof_ends_at_its_first_conflict() {
    for proof in ["1 0\n0\n", "1 0\n", "1 0\nnot read\n"] {
        let verified = check_proof(&parse(SQUARE), proof.as_bytes(), Options::default()).unwrap();
        assert_eq!(verified.steps, 1);
        assert!(verified.trimmed.is_none());
    }
    assert_eq!(core("1 0  5 6 0  -1 2 0  -2 0", ""), [0, 2, 3]);
    assert_eq!(core("1 2 0  0  3 0", ""), [1]);
}

#[test]
fn a_rejection_names_its_step_and_reason() {
    assert_eq!(rejected(SQUARE, ""), Rejection::NoContradiction { steps: 0 });
    assert_eq!(rejected(SQUARE, "1 2 3 0\nd 1 2 0\n"), Rejection::NoContradiction { steps: 2 });
    assert_eq!(rejected(SQUARE, "1 2 3 0\n0\n"), Rejection::NoConflict { step: 2 });
    assert_eq!(rejected(SQUARE, "1 2 3 0\n1"), Rejection::CutShort { step: 2 });
    assert_eq!(rejected(SQUARE, "1 2 3 0\n1 -"), Rejection::CutShort { step: 2 });
    assert_eq!(rejected("", "0\n"), Rejection::NoConflict { step: 1 });
    assert_eq!(
        rejected(SQUARE, "d 7 0\nd 2 1 0\n1 0\n0\n").to_string(),
        "step 3: the clause 1 0 does not follow by unit propagation, and is no RAT on its first literal"
    );
}

#[test]
fn the_core_and_the_lrat_leave_out_what_is_not_used() {
    let cnf = parse(&format!("3 4 0  {SQUARE}"));
    let (core, lrat) = refutation::check(&cnf, b"-3 -4 5 0\n1 0\n0\n").unwrap();
    assert_eq!(core, [1, 2, 3, 4]);
    let lines: Vec<_> = lrat.lines().collect();
    assert_eq!(lines[0], "5 d 1 0");
    assert!(lines[1].starts_with("6 1 0 ") && !lrat.contains("-3"), "{lrat}");
}

#[test]
fn a_wrong_lemma_counts_only_if_it_is_used() {
    assert_eq!(core(&format!("{SQUARE}  3 4 0  3 -4 0"), "-3 5 0\n1 0\n"), [0, 1, 2, 3]);
    assert_eq!(rejected("3 4 0  3 -4 0", "-3 5 0\n-5 0\n"), not_redundant(2, &[-5]));
}

#[test]
fn a_rat_is_checked_on_its_first_literal_alone() {
    // The new variable 5 is defined as 1, and stands in for it until it is a unit.
    let formula =
        "1 2 3 0  1 2 -3 0  1 -2 3 0  1 -2 -3 0  -1 4 0  -4 2 3 0  -4 2 -3 0  -4 -2 3 0  -4 -2 -3 0";
    let rest = "5 2 0\n5 0\n2 0\n0\n";
    assert_eq!(core(formula, &format!("5 -1 0\n-5 1 0\n{rest}")).len(), 9);
    assert_eq!(rejected(formula, &format!("5 -1 0\n1 -5 0\n{rest}")), not_redundant(2, &[1, -5]));
}

#[test]
fn a_rat_must_resolve_with_earlier_lemmas_too() {
    assert_eq!(rejected("1 2 0", "3 0\n-3 0\n"), not_redundant(2, &[-3]));
    assert_eq!(rejected("1 2 0", "3 4 0\n3 -4 0\n-3 0\n"), not_redundant(3, &[-3]));
}

#[test]
fn a_deleted_clause_is_gone_but_its_copy_stays() {
    assert_eq!(rejected(SQUARE, "d -2 1 0\n1 0\n"), not_redundant(2, &[1]));
    let twice = format!("{SQUARE}  -2 1 0");
    assert_eq!(core(&twice, "d 1 -2 0\n1 0\n").len(), 4);
    assert_eq!(rejected(&twice, "d 1 -2 0\nd 1 -2 0\n1 0\n"), not_redundant(3, &[1]));
    assert_eq!(core(SQUARE, "d 1 0\nd 1 2 3 0\nd 0\n1 0\n").len(), 4);
}

#[test]
fn the_deletion_of_a_unit_or_a_reason_is_ignored() {
    let formula = "3 0  -3 4 0  -4 1 2 0  1 -2 0  -1 2 0  -1 -2 0";
    assert_eq!(core(formula, "d 3 0\nd -3 4 0\n1 0\n").len(), 6);
    // To drop the clause but keep its literal true would make the opposite unit a RAT.
    assert_eq!(rejected("1 0", "d 1 0\n-1 0\n0\n"), not_redundant(2, &[-1]));
    assert_eq!(rejected("1 0  -1 2 0", "d -1 2 0\n-2 0\n0\n"), not_redundant(2, &[-2]));
}

#[test]
fn repeated_literals_and_tautologies_mean_what_they_say() {
    assert_eq!(core("1 1 2 0  1 -1 0  1 -2 -2 0  -1 2 -1 0  -1 -2 0", "2 -2 0\n1 1 0\n"), [0, 2, 3, 4]);
    assert_eq!(rejected(SQUARE, "d 1 2 1 0\n1 1 0\n"), not_redundant(2, &[1]));
    assert_eq!(rejected("1 -1 0", "1 0\n-1 0\n"), not_redundant(2, &[-1]));
    assert_eq!(rejected("1 0", "1 -1 0\n0\n"), Rejection::NoConflict { step: 2 });
}

#[test]
fn exclusive_ors_count_as_their_clauses() {
    assert_eq!(core("x 1 2 0\nx 1 -2 0", "1 0\n0\n").len(), 4);
    assert_eq!(rejected("x 1 2 0", "1 0\n2 0\n"), not_redundant(2, &[2]));
}
