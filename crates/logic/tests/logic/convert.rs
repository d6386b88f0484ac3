//! Negation, conjunctive, disjunctive and canonical normal forms.

use std::collections::BTreeSet;

use fastrand::Rng;
use verdict_cnf::{Lit, Var};
use verdict_logic::convert::{Excess, GROUP_LIMIT, Rule, to_nnf, to_normal_form};
use verdict_logic::{Arena, Connective, Formula, Node, NormalForm, Shape};

use crate::support::{models, numbered_names, random_formula, value};

const SHAPES: [Shape; 2] = [Shape::Cnf, Shape::Dnf];

fn sets(form: &NormalForm) -> BTreeSet<BTreeSet<Lit>> {
    form.groups.iter().map(|group| group.iter().copied().collect()).collect()
}

fn is_nnf(formula: &Formula) -> bool {
    let arena = formula.arena();
    arena.ids().all(|id| match arena.node(id) {
        Node::Constant(_) => id == formula.root(),
        Node::Binary(connective, ..) => matches!(connective, Connective::And | Connective::Or),
        _ => arena.as_literal(id).is_some(),
    })
}

fn assert_tidy(form: &NormalForm) {
    let sets = sets(form);
    assert_eq!(sets.len(), form.groups.len());
    for group in form.groups.iter() {
        assert_eq!(group.iter().map(|literal| literal.var()).collect::<BTreeSet<_>>().len(), group.len());
    }
    assert!(sets.iter().all(|set| sets.iter().all(|other| set == other || !set.is_subset(other))));
}

#[test]
fn every_step_to_nnf_is_equivalent_and_the_last_is_the_result() {
    for seed in 0..500 {
        let formula = random_formula(&mut Rng::with_seed(seed), 5, seed as usize % 25);
        let (expected, mut last) = (models(&formula), formula.clone());
        let nnf = to_nnf(&formula, |step| {
            last = step.formula();
            assert_eq!(models(&last), expected, "seed {seed}, {:?}", step.rule);
        });
        assert!(is_nnf(&nnf), "seed {seed}");
        assert_eq!(nnf, last, "seed {seed}");
    }
}

#[test]
fn normal_forms_are_equivalent_and_tidy_by_either_route() {
    let mut factored = 0;
    for seed in 0..600 {
        let formula = random_formula(&mut Rng::with_seed(seed), 6, seed as usize % 40);
        let expected = models(&formula);
        for shape in SHAPES {
            let mut last = formula.clone();
            let form = to_normal_form(&formula, shape, GROUP_LIMIT, |step| {
                factored += usize::from(step.rule == Rule::AllAtOnce);
                last = step.formula();
                assert_eq!(models(&last), expected, "seed {seed}, {:?}", step.rule);
            })
            .unwrap();
            assert_eq!(models(&form.to_formula()), expected, "seed {seed}");
            assert_eq!(NormalForm::recognize(&last, shape).as_ref(), Some(&form), "seed {seed}");
            assert_tidy(&form);
        }
    }
    assert!((100..1100).contains(&factored), "{factored} of 1200 took the factored route");
}

/// `x0 ∘ (x1 ∘ (…))` or its mirror image, with the connectives in turn.
fn nest(length: usize, connectives: &[Connective], leans_left: bool) -> Formula {
    let mut arena = Arena::default();
    let mut root = arena.literal(Var::from_index(0).lit(true));
    for index in 1..length {
        let literal = arena.literal(Var::from_index(index).lit(true));
        let (left, right) = if leans_left { (root, literal) } else { (literal, root) };
        root = arena.binary(connectives[index % connectives.len()], left, right);
    }
    Formula::new(&arena, root, &numbered_names(length))
}

#[test]
fn deep_chains_are_converted_or_refused_in_linear_time() {
    let length = 50_000;
    for leans_left in [false, true] {
        let chain = nest(length, &[Connective::Or], leans_left);
        let sizes =
            SHAPES.map(|shape| to_normal_form(&chain, shape, GROUP_LIMIT, |_| ()).unwrap().groups.len());
        assert_eq!(sizes, [1, length]);
        let alternating = nest(length, &[Connective::Or, Connective::And], leans_left);
        let refusal = to_normal_form(&alternating, Shape::Cnf, GROUP_LIMIT, |_| ()).unwrap_err();
        assert!(matches!(refusal.excess, Excess::Literals(_)));
    }
}

#[test]
fn nnf_shares_what_equivalences_repeat() {
    let formula = nest(60, &[Connective::Iff, Connective::Xor], true);
    let nnf = to_nnf(&formula, |_| ());
    assert!(is_nnf(&nnf) && nnf.arena().ids().len() <= 8 * 60);
    let mut random = Rng::with_seed(1);
    for valuation in std::iter::repeat_with(|| random.u64(..)).take(100) {
        assert_eq!(value(&nnf, valuation), value(&formula, valuation));
    }
}
