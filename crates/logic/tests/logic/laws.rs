//! The named laws keep the models, shorten, and are recognised.

use fastrand::Rng;
use verdict_logic::laws::Law::{self, *};
use verdict_logic::laws::{laws_between, simplify_by_laws};
use verdict_logic::{Formula, Node};

use crate::support::{models, random_formula};

fn between(from: &str, to: &str) -> Option<Vec<Law>> {
    laws_between(&from.parse().unwrap(), &to.parse().unwrap())
}

#[test]
fn each_step_keeps_the_models_and_is_named_by_one_law() {
    let (mut random, mut used) = (Rng::with_seed(1), std::collections::BTreeSet::new());
    for round in 0..1200 {
        let mut before = random_formula(&mut random, 2 + round % 3, round % 9);
        for (law, after) in simplify_by_laws(&before).unwrap() {
            assert_eq!(models(&after), models(&before), "{law:?}, round {round}");
            assert!(
                laws_between(&before, &after).is_some_and(|laws| laws.len() <= 1),
                "{law:?}, round {round}"
            );
            used.insert(law);
            before = after;
        }
        let has_constant =
            before.arena().ids().any(|id| matches!(before.arena().node(id), Node::Constant(_)));
        assert!(!has_constant || before.size() == 1);
    }
    assert!(used.len() >= 19, "{used:?}");
}

#[test]
fn no_law_leads_to_another_function() {
    let mut random = Rng::with_seed(2);
    for round in 0..600 {
        let [from, to] = [(); 2].map(|()| random_formula(&mut random, 2, round % 4));
        assert!(laws_between(&from, &to).is_none() || models(&from) == models(&to), "round {round}");
    }
}

#[test]
fn a_step_is_named_in_either_direction_and_in_any_order() {
    for (from, to, law) in [
        ("r & !(p & q & s)", "(!s | !q | !p) & r", DeMorgan),
        ("p | r | q & p", "r | p", Absorption),
        ("(a | b) | c & (b | a)", "a | b", Absorption),
        ("a & b | c & !a | c & b", "!a & c | a & b", Consensus),
        ("!(a & b) & b & a", "false", Complement),
        ("(p -> q) & (r -> s) & (t -> u)", "(!p | q) & (!r | s) & (u | !t)", Implication),
        ("p -> q", "!q -> !p", Contraposition),
        ("p & q -> r", "p -> q -> r", Exportation),
        ("p <-> q", "(q -> p) & (p -> q)", Equivalence),
    ] {
        assert_eq!([between(from, to), between(to, from)], [Some(vec![law]), Some(vec![law])], "{from}");
    }
    assert_eq!(between("(a | b) & (c | d)", "a & c | a & d | b & c | b & d"), Some(vec![Distribution]));
    assert_eq!(between("a & b | a & c | d", "d | a & (c | b)"), Some(vec![Factoring]));
    assert_eq!(between("a & (b | !b) | c", "a | c"), Some(vec![Complement, Identity]));
    assert_eq!(between("a & (b & c)", "c & a & b"), Some(Vec::new()));
}

#[test]
fn textbook_exercises_come_out_shortest() {
    for (text, expected) in [
        ("p | p & q", "p"),
        ("p & (p -> q)", "p & q"),
        ("((p -> q) -> p) -> p", "true"),
        ("!(!p | q) | p & q", "p"),
        ("(p xor q) | p & q", "p | q"),
        ("!q -> !p", "p -> q"),
        ("p <-> q", "p <-> q"),
    ] {
        let (formula, expected): (Formula, Formula) = (text.parse().unwrap(), expected.parse().unwrap());
        let result = simplify_by_laws(&formula).unwrap().pop().map_or(formula, |step| step.1);
        assert_eq!(
            Formula::over_mentioned(result.arena(), result.root(), result.names()),
            expected,
            "{text}"
        );
    }
}
