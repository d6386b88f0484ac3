//! Negation, conjunctive, disjunctive and canonical normal forms.

use std::collections::BTreeSet;

use fastrand::Rng;
use verdict_cnf::{Lit, Var};
use verdict_logic::convert::{CLAUSE_LIMIT, Excess, Rule, to_canonical_form, to_nnf, to_normal_form};
use verdict_logic::{Arena, Connective, Formula, Node, NormalForm, Shape};

use crate::support::{models, numbered_names, random_formula, value};

const SHAPES: [Shape; 2] = [Shape::Cnf, Shape::Dnf];

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn variables(count: usize) -> String {
    joined(count, ", ", |index| format!("x{index}"))
}

fn triples(count: usize) -> String {
    joined(count, " | ", |index| format!("a{index} & b{index} & c{index}"))
}

fn convert(text: &str, shape: Shape) -> Result<NormalForm, Excess> {
    to_normal_form(&parse(text), shape, CLAUSE_LIMIT, |_| ()).map_err(|error| error.excess)
}

/// The clauses in order, as in `a !b, c`.
fn spelled(form: &NormalForm) -> String {
    let literal = |literal: &Lit| {
        format!("{}{}", if literal.is_positive() { "" } else { "!" }, form.names.name(literal.var()))
    };
    let clauses = form.clauses.iter().map(|clause| clause.iter().map(literal).collect::<Vec<_>>().join(" "));
    clauses.collect::<Vec<_>>().join(", ")
}

fn sets(form: &NormalForm) -> BTreeSet<BTreeSet<Lit>> {
    form.clauses.iter().map(|clause| clause.iter().copied().collect()).collect()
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
    assert_eq!(sets.len(), form.clauses.len());
    for clause in form.clauses.iter() {
        assert_eq!(clause.iter().map(|literal| literal.var()).collect::<BTreeSet<_>>().len(), clause.len());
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
            let form = to_normal_form(&formula, shape, CLAUSE_LIMIT, |step| {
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

#[test]
fn both_routes_give_the_same_groups() {
    // Absorbed by `y`, but only after it has sent the formula by the factored route.
    let ballast = parse(&format!("y & (y | {})", triples(12)));
    for seed in 0..200 {
        let formula = random_formula(&mut Rng::with_seed(seed), 5, 8);
        let [light, heavy] = [&parse("y"), &ballast].map(|other| {
            let unused = parse(&format!("true | {}", triples(12)));
            let whole = Formula::chain(Connective::And, [&formula, other, &unused]);
            sets(&to_normal_form(&whole, Shape::Cnf, CLAUSE_LIMIT, |_| ()).unwrap())
        });
        assert_eq!(light, heavy, "seed {seed}");
    }
}

#[test]
fn worked_examples_keep_the_order_of_the_text() {
    for (text, shape, expected) in [
        ("(a | !b) -> c", Shape::Dnf, "!a b, c"),
        ("a & (b -> c) -> d", Shape::Cnf, "!a b d, !a !c d"),
        ("!(u & (v -> w | z)) & (u | v)", Shape::Cnf, "!u v, !u !w, !u !z, u v"),
        ("(b | !a) & !(e & !(d & c))", Shape::Cnf, "b !a, !e d, !e c"),
        ("a & b | c & d", Shape::Cnf, "a c, a d, b c, b d"),
        ("(a | b | a) & (b | !b) & (c | b | a)", Shape::Cnf, "a b"),
        ("a <-> b", Shape::Dnf, "a b, !a !b"),
        ("exactly(1, a, b, c)", Shape::Cnf, "a b c, !a !b, !a !c, !b !c"),
        ("exactly(1, a, b, c)", Shape::Dnf, "a !b !c, !a b !c, !a !b c"),
        ("!atmost(1, a, b, c)", Shape::Cnf, "a b, a c, b c"),
    ] {
        assert_eq!(spelled(&convert(text, shape).unwrap()), expected, "{text}");
    }
}

#[test]
fn the_rules_come_in_the_order_of_a_course() {
    let mut rules = Vec::new();
    to_normal_form(&parse("!(a & (b -> c))"), Shape::Cnf, CLAUSE_LIMIT, |step| rules.push(step.rule))
        .unwrap();
    let implies = Rule::Definition(Connective::Implies);
    assert_eq!(rules, [implies, Rule::DeMorgan, Rule::DeMorgan, Rule::DoubleNegation, Rule::Distribution]);
}

#[test]
fn large_counts_give_their_natural_groups() {
    for (count, operands, shape, clauses, literals) in [
        ("atmost(1", 200, Shape::Cnf, 19_900, 39_800),
        ("atmost(1", 200, Shape::Dnf, 200, 39_800),
        ("exactly(1", 200, Shape::Dnf, 200, 40_000),
        ("!exactly(2", 30, Shape::Cnf, 435, 435 * 30),
        ("exactly(2", 30, Shape::Cnf, 30 + 4060, 30 * 29 + 4060 * 3),
        ("atleast(3", 30, Shape::Dnf, 4060, 4060 * 3),
        ("atleast(1", 5000, Shape::Dnf, 5000, 5000),
    ] {
        let form = convert(&format!("{count}, {})", variables(operands)), shape).unwrap();
        assert_eq!((form.clauses.len(), form.clauses.literals().len()), (clauses, literals), "{count}");
    }
    for count in ["atmost(4", "atleast(5", "exactly(6", "y xor exactly(4"] {
        let formula = parse(&format!("{count}, {})", variables(11)));
        for shape in SHAPES {
            let form = to_normal_form(&formula, shape, CLAUSE_LIMIT, |_| ()).unwrap();
            assert_eq!(models(&form.to_formula()), models(&formula), "{count}");
        }
    }
}

#[test]
fn a_count_too_large_for_a_table_still_has_an_nnf() {
    let formula = parse(&format!("atleast(100, {})", joined(200, ", ", |index| format!("x{}", index % 8))));
    let nnf = to_nnf(&formula, |_| ());
    assert!(is_nnf(&nnf));
    assert_eq!(models(&nnf), models(&formula));
}

#[test]
fn a_result_past_the_limit_is_counted_and_not_built() {
    assert_eq!(convert(&triples(20), Shape::Cnf), Err(Excess::Clauses(Some(3u64.pow(20)))));
    assert_eq!(convert(&triples(2000), Shape::Cnf), Err(Excess::Clauses(None)));
    let parity = |count| joined(count, " xor ", |index| format!("x{index}"));
    assert_eq!(convert(&parity(8), Shape::Dnf).unwrap().clauses.len(), 128);
    assert_eq!(convert(&parity(50), Shape::Dnf), Err(Excess::Clauses(Some(1 << 49))));
    let half = |count| format!("atleast({}, {})", count / 2, variables(count));
    assert_eq!(convert(&half(30), Shape::Dnf), Err(Excess::Clauses(Some(155_117_520))));
    assert_eq!(convert(&half(200), Shape::Dnf), Err(Excess::Clauses(None)));
    let at_most_one = format!("atmost(1, {})", variables(5000));
    assert_eq!(convert(&at_most_one, Shape::Cnf), Err(Excess::Clauses(Some(5000 * 4999 / 2))));
    assert_eq!(convert(&half(5000), Shape::Dnf), Err(Excess::Part));
    let long_clauses = format!("{} | {}", triples(10), joined(2000, " | ", |index| format!("x{index}")));
    assert_eq!(convert(&long_clauses, Shape::Cnf), Err(Excess::Literals(50_000_000)));
}

#[test]
fn the_limit_is_exact() {
    for (count, clauses) in [(2, 9), (9, 19_683)] {
        let convert = |limit| to_normal_form(&parse(&triples(count)), Shape::Cnf, limit, |_| ());
        assert_eq!(convert(clauses).unwrap().clauses.len(), clauses);
        assert_eq!(convert(clauses - 1).unwrap_err().excess, Excess::Clauses(Some(clauses as u64)));
    }
}

#[test]
fn a_small_result_is_not_refused_for_a_large_part() {
    let large = triples(40);
    for (text, expected) in [
        (format!("{large} | true"), ""),
        (format!("{large} | p | !p"), ""),
        (format!("({large}) -> ({large})"), ""),
        (format!("p & (p | {large})"), "p"),
        (format!("({large}) & a7 & b7 & c7"), "a7, b7, c7"),
    ] {
        assert_eq!(spelled(&convert(&text, Shape::Cnf).unwrap()), expected);
    }
    let units = joined(5000, " & ", |index| format!("a{index}"));
    let pairs = joined(5000, " & ", |index| format!("(!a{index} | b{index})"));
    assert_eq!(convert(&format!("{units} & {pairs}"), Shape::Dnf).unwrap().clauses.literals().len(), 10_000);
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
            SHAPES.map(|shape| to_normal_form(&chain, shape, CLAUSE_LIMIT, |_| ()).unwrap().clauses.len());
        assert_eq!(sizes, [1, length]);
        let alternating = nest(length, &[Connective::Or, Connective::And], leans_left);
        let refusal = to_normal_form(&alternating, Shape::Cnf, CLAUSE_LIMIT, |_| ()).unwrap_err();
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

#[test]
fn canonical_forms_have_one_full_group_for_each_row() {
    for seed in 0..200 {
        let formula = random_formula(&mut Rng::with_seed(seed), 5, seed as usize % 20);
        let expected = models(&formula);
        for (shape, rows) in [(Shape::Dnf, expected.len()), (Shape::Cnf, 32 - expected.len())] {
            let form = to_canonical_form(&formula, shape, CLAUSE_LIMIT, |_| ()).unwrap();
            assert_eq!((form.clauses.len(), form.clauses.literals().len()), (rows, 5 * rows), "seed {seed}");
            assert_eq!(models(&form.to_formula()), expected, "seed {seed}");
        }
    }
    let maxterms = to_canonical_form(&parse("a & (b -> c) -> d"), Shape::Cnf, CLAUSE_LIMIT, |_| ()).unwrap();
    assert_eq!(spelled(&maxterms), "!a b c d, !a b !c d, !a !b !c d");
}

#[test]
fn canonical_forms_of_many_variables_need_no_table() {
    let canonical = |text: &str, shape| to_canonical_form(&parse(text), shape, CLAUSE_LIMIT, |_| ());
    let units = joined(70, " & ", |index| format!("x{index}"));
    let rest = units.replace(" &", "");
    let minterms = canonical(&format!("(a | b) & {units}"), Shape::Dnf).unwrap();
    assert_eq!(spelled(&minterms), format!("!a b {rest}, a !b {rest}, a b {rest}"));
    let maxterms = canonical(&format!("a & b | {}", units.replace('&', "|")), Shape::Cnf).unwrap();
    assert_eq!(spelled(&maxterms), format!("a b {rest}, a !b {rest}, !a b {rest}"));
    assert_eq!(canonical(&units, Shape::Cnf).unwrap_err().excess, Excess::Clauses(None));
    let refusal = canonical(&triples(8), Shape::Cnf).unwrap_err();
    assert_eq!(refusal.excess, Excess::Clauses(Some(7u64.pow(8))));
}
