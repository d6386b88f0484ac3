//! Evaluation in two and in three values.

use fastrand::Rng;
use verdict_cnf::{Clauses, Var};
use verdict_logic::{
    Bound, Connective, Formula, evaluate, evaluate_clause, evaluate_clauses, evaluate_partial, evaluate_with,
};

use crate::support::{overridden, random_clauses, random_formula, random_partial_assignment, value};

#[test]
fn bit_k_is_variable_k() {
    let mut random = Rng::with_seed(1);
    for size in 0..300 {
        let formula = random_formula(&mut random, 5, size % 30);
        for valuation in 0..32 {
            assert_eq!(evaluate(&formula, valuation, |_| ()), value(&formula, valuation), "{formula:?}");
        }
    }
}

#[test]
fn an_assignment_reaches_past_64_variables() {
    let names: Vec<String> = (0..100).map(|index| format!("x{index}")).collect();
    let formula: Formula = format!("exactly(1, {}) & x99", names.join(", ")).parse().unwrap();
    assert!(evaluate_with(&formula, |var| var.index() == 99, |_| ()));
    assert!(!evaluate_with(&formula, |var| var.index() >= 98, |_| ()));
    // A shift that wrapped round would read bit 35 for variable 99.
    let last: Formula = format!("atleast(0, {}) & x99", names.join(", ")).parse().unwrap();
    assert!(!evaluate(&last, u64::MAX, |_| ()));
}

#[test]
fn a_known_value_holds_in_every_completion() {
    let mut random = Rng::with_seed(2);
    let mut known = 0;
    for size in 0..1000 {
        let formula = random_formula(&mut random, 5, size % 20);
        let assignment = random_partial_assignment(&mut random, 5);
        let mut steps = Vec::new();
        let result = evaluate_partial(&formula, |var| assignment[var.index()], |step| steps.push(step.id));
        assert!(steps.into_iter().eq(formula.arena().ids()));
        if let Some(result) = result {
            known += 1;
            assert!((0..32).all(|valuation| value(&formula, overridden(valuation, &assignment)) == result));
        }
    }
    assert!((200..800).contains(&known), "{known}");
}

#[test]
fn connectives_follow_kleene() {
    let values = [Some(false), None, Some(true)];
    let tables = ["0000??0?1", "0?1??1111", "0?1???1?0", "111??10?1", "1?0???0?1", "1111??1?0", "1?0??0000"];
    for (connective, table) in Connective::ALL.into_iter().zip(tables) {
        let results =
            values.iter().flat_map(|&left| values.map(|right| connective.apply_partial(left, right)));
        let written: String =
            results.map(|value| value.map_or('?', |value| if value { '1' } else { '0' })).collect();
        assert_eq!(written, table, "{connective:?}");
    }
}

#[test]
fn a_count_is_known_exactly_when_its_unknown_operands_cannot_matter() {
    for bound in [Bound::Exactly, Bound::AtMost, Bound::AtLeast] {
        for (known, unknown, threshold) in (0..150).map(|case| (case % 5, case / 5 % 5, case as u32 / 25)) {
            let can_be =
                |value| (known..=known + unknown).any(|count| bound.admits(count, threshold) == value);
            let expected = (can_be(true) != can_be(false)).then(|| can_be(true));
            assert_eq!(bound.admits_partial(known, unknown, threshold), expected);
        }
    }
}

#[test]
fn three_valued_evaluation_is_syntactic() {
    let formula: Formula = "p | !p".parse().unwrap();
    assert_eq!(evaluate_partial(&formula, |_| None, |_| ()), None);
}

#[test]
fn clauses_have_the_value_of_their_formula() {
    assert_eq!(evaluate_clause(&[], |_| None), Some(false));
    assert_eq!(evaluate_clauses(&Clauses::default(), |_| None, |_, _| ()), Some(true));
    let mut random = Rng::with_seed(3);
    for count in 0..1000 {
        let clauses = random_clauses(&mut random, 5, count % 6, 3);
        let assignment = random_partial_assignment(&mut random, 5);
        let value_of = |var: Var| assignment[var.index()];
        assert_eq!(
            evaluate_clauses(&clauses.clauses, value_of, |_, _| ()),
            evaluate_partial(&clauses.to_formula(), value_of, |_| ())
        );
    }
}
