//! Constant folding and substitution, in formulas and in clauses.

use fastrand::Rng;
use verdict_cnf::{Clauses, Lit, Var};
use verdict_logic::{
    ClauseChange, Formula, Node, NormalForm, evaluate_partial, fold_constants, simplify_clauses, substitute,
    substitute_constants, substitute_in_clauses, substitute_in_xors,
};

use crate::support::{models, overridden, random_clauses, random_formula, random_partial_assignment, value};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Equality of formulas also compares the variables that they no longer mention.
fn assert_written_as(formula: &Formula, expected: &str) {
    let (mut arena, mut names) = (formula.arena().clone(), formula.names().clone());
    assert_eq!(parse(expected).copy_into(&mut arena, &mut names), formula.root(), "{expected}: {formula:?}");
}

fn clauses(lists: &[&[i32]]) -> Clauses {
    let mut clauses = Clauses::default();
    for list in lists {
        let literals: Vec<Lit> = list.iter().map(|&number| Lit::from_dimacs(number).unwrap()).collect();
        clauses.push(&literals).unwrap();
    }
    clauses
}

#[test]
fn the_laws_of_constants() {
    for (formula, folded) in [
        ("0 -> f", "1"),
        ("f -> 1", "1"),
        ("1 -> f", "f"),
        ("f -> 0", "!f"),
        ("!f -> 0", "f"),
        ("f xor 1", "!f"),
        ("0 <-> f", "!f"),
        ("f nand 0", "1"),
        ("0 nor f", "!f"),
        ("exactly(2, a, 1, b, 0)", "exactly(1, a, b)"),
        ("atmost(1, 1, a)", "!a"),
        ("atmost(1, 1, a, 1)", "0"),
        ("atleast(3, a, b)", "0"),
        ("a & !a", "a & !a"),
    ] {
        assert_written_as(&fold_constants(&parse(formula), |_| ()), folded);
    }
}

#[test]
fn folding_keeps_the_models_at_each_step_and_leaves_no_constant() {
    let mut random = Rng::with_seed(1);
    for size in 0..1000 {
        let assignment = random_partial_assignment(&mut random, 4);
        let formula = random_formula(&mut random, 4, size % 20);
        let formula = substitute_constants(&formula, |var| assignment[var.index()], |_| ());
        let (expected, mut latest) = (models(&formula), formula.clone());
        let folded = fold_constants(&formula, |step| {
            assert_ne!(step.formula(), latest);
            latest = step.formula();
            assert_eq!(models(&latest), expected);
        });
        assert_eq!(folded, latest);
        let constant = folded.arena().ids().find_map(|id| match folded.arena().node(id) {
            Node::Constant(value) => Some(value),
            _ => None,
        });
        assert_eq!(constant, evaluate_partial(&formula, |_| None, |_| ()));
        assert!(constant.is_none() || folded.arena().ids().len() == 1);
        fold_constants(&folded, |step| panic!("{:?} still applies", step.rule));
    }
}

#[test]
fn substituting_constants_is_evaluating_with_them() {
    let mut random = Rng::with_seed(2);
    for size in 0..300 {
        let formula = random_formula(&mut random, 5, size % 20);
        let assignment = random_partial_assignment(&mut random, 5);
        let result = substitute_constants(&formula, |var| assignment[var.index()], |_| ());
        for valuation in 0..32 {
            assert_eq!(value(&result, valuation), value(&formula, overridden(valuation, &assignment)));
        }
    }
}

#[test]
fn substitution_is_simultaneous() {
    let mut random = Rng::with_seed(3);
    for size in 0..300 {
        let formula = random_formula(&mut random, 4, size % 20);
        let replacements: Vec<Option<Formula>> =
            (0..4).map(|_| random.bool().then(|| random_formula(&mut random, 4, size % 5))).collect();
        let result = substitute(&formula, |var| replacements[var.index()].as_ref(), |_| ());
        for valuation in 0..16 {
            let values: Vec<Option<bool>> =
                replacements.iter().map(|formula| Some(value(formula.as_ref()?, valuation))).collect();
            assert_eq!(value(&result, valuation), value(&formula, overridden(valuation, &values)));
        }
    }
}

#[test]
fn a_replacement_brings_its_variables_in_natural_order() {
    let replacements = [parse("q | a"), parse("p")];
    let result = substitute(&parse("p -> q"), |var| Some(&replacements[var.index()]), |_| ());
    assert_eq!(result, parse("q | a -> p"));
}

#[test]
fn clause_substitution_may_leave_the_empty_clause() {
    let before = clauses(&[&[2, 1], &[3, -1, 4], &[-1, -1], &[2_000_000_000]]);
    let after = substitute_in_clauses(&before, |var| (var.number() == 1).then_some(true), |_| ());
    assert_eq!(after, clauses(&[&[3, 4], &[], &[2_000_000_000]]));
}

#[test]
fn substituting_in_clauses_and_xors_is_evaluating() {
    let all_odd = |xors: &Clauses, valuation: u64| {
        let is_true = |literal: &&Lit| (valuation >> literal.var().index() & 1 == 1) == literal.is_positive();
        xors.iter().all(|xor| xor.iter().filter(is_true).count() % 2 == 1)
    };
    let mut random = Rng::with_seed(4);
    for count in 0..500 {
        let before = random_clauses(&mut random, 5, count % 6, 3);
        let assignment = random_partial_assignment(&mut random, 5);
        let value_of = |var: Var| assignment[var.index()];
        let left = substitute_in_clauses(&before.clauses, value_of, |_| ());
        assert!(left.literals().iter().all(|literal| value_of(literal.var()).is_none()));
        let xors = substitute_in_xors(&before.clauses, value_of);
        let (formula, after) =
            (before.to_formula(), NormalForm { clauses: left, ..before.clone() }.to_formula());
        for valuation in 0..32 {
            let full = overridden(valuation, &assignment);
            assert_eq!(value(&after, valuation), value(&formula, full));
            assert_eq!(
                xors.as_ref().is_some_and(|xors| all_odd(xors, valuation)),
                all_odd(&before.clauses, full)
            );
        }
    }
}

/// Clause simplification by comparing all pairs.
fn simplify_plainly(clauses: &Clauses) -> Vec<Vec<Lit>> {
    let mut merged: Vec<Vec<Lit>> = Vec::new();
    for clause in clauses.iter().filter(|clause| clause.iter().all(|&literal| !clause.contains(&!literal))) {
        merged.push(
            (0..clause.len())
                .filter(|&at| !clause[..at].contains(&clause[at]))
                .map(|at| clause[at])
                .collect(),
        );
    }
    let subsumes = |small: usize, large: usize| {
        (merged[small].len(), small) < (merged[large].len(), large)
            && merged[small].iter().all(|literal| merged[large].contains(literal))
    };
    let stay = (0..merged.len()).filter(|&large| !(0..merged.len()).any(|small| subsumes(small, large)));
    stay.map(|position| merged[position].clone()).collect()
}

#[test]
fn the_index_finds_what_comparing_all_pairs_finds() {
    let mut random = Rng::with_seed(5);
    for round in 0..1500 {
        let (variables, mut before) = (3 + round % 10, Clauses::default());
        let shortest = random.usize(..5);
        for _ in 0..random.usize(..120) {
            let clause: Vec<Lit> = (0..random.usize(shortest..9))
                .map(|_| Var::from_index(random.usize(..variables)).lit(random.u8(..8) > 0))
                .collect();
            before.push(&clause).unwrap();
        }
        let mut dropped = 0;
        let after = simplify_clauses(&before, |step| {
            assert!(step.clause.iter().all(|literal| before.get(step.position).contains(literal)));
            if let ClauseChange::Subsumed(by) = step.change {
                assert!(by.iter().all(|literal| step.clause.contains(literal)));
            }
            dropped += usize::from(!matches!(step.change, ClauseChange::Merged(_)));
        });
        assert_eq!(after.iter().collect::<Vec<_>>(), simplify_plainly(&before));
        assert_eq!(after.len() + dropped, before.len());
    }
}

#[test]
fn clause_simplification_keeps_the_models() {
    let mut random = Rng::with_seed(6);
    for count in 0..300 {
        let before = random_clauses(&mut random, 5, count % 15, 3);
        let after = NormalForm { clauses: simplify_clauses(&before.clauses, |_| ()), ..before.clone() };
        assert_eq!(models(&after.to_formula()), models(&before.to_formula()));
    }
}

#[test]
fn many_clauses_on_few_variables_are_not_compared_in_pairs() {
    let mut maxterms = Clauses::default();
    for row in 0..1 << 16 {
        let clause: Vec<Lit> = (0..16).map(|bit| Var::from_index(bit).lit(row >> bit & 1 == 1)).collect();
        maxterms.push(&clause).unwrap();
    }
    maxterms.push(&[Var::from_index(15).lit(true)]).unwrap();
    assert_eq!(simplify_clauses(&maxterms, |_| ()).len(), (1 << 15) + 1);
}
