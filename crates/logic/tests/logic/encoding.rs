//! The encodings, against the truth table and a plain model counter.

use fastrand::Rng;
use verdict_cnf::{Cnf, Lit, Var};
use verdict_logic::Connective::{And, Iff, Implies, Or, Xor};
use verdict_logic::encoding::{
    Counting, Encoding, Error, Options, SELECTOR_LIMIT, Step, Width, encode, expand_counts,
};
use verdict_logic::{Arena, Bound, Formula, Id};

use crate::support::{compares, models, numbered_names, random_clauses, random_formula};

const BOUNDS: [Bound; 3] = [Bound::Exactly, Bound::AtMost, Bound::AtLeast];
const LINEAR: [Encoding; 2] = [Encoding::Tseitin, Encoding::Polarity];

type Values = Vec<Option<bool>>;

fn clauses_of(formula: &Formula, encoding: Encoding) -> Cnf {
    encode(formula, encoding.into(), |_| ()).unwrap().cnf
}

fn numbers(cnf: &Cnf) -> Vec<Vec<i32>> {
    cnf.clauses().iter().map(|clause| clause.iter().map(|literal| literal.to_dimacs()).collect()).collect()
}

fn built(variables: usize, build: impl FnOnce(&mut Arena, &[Id]) -> Id) -> Formula {
    let mut arena = Arena::default();
    let atoms: Vec<Id> =
        (0..variables).map(|index| arena.literal(Var::from_index(index).lit(true))).collect();
    let root = build(&mut arena, &atoms);
    Formula::new(&arena, root, &numbered_names(variables))
}

fn count_of(bound: Bound, threshold: usize, operands: usize) -> Formula {
    built(operands, |arena, atoms| arena.count(bound, threshold as u32, atoms))
}

/// Sets the literal of each unit clause until none is left, or gives up at a false clause.
fn propagate(cnf: &Cnf, mut values: Values) -> Option<Values> {
    values.resize(cnf.variable_count() as usize, None);
    let positions = 0..cnf.clauses().len();
    loop {
        let mut has_changed = false;
        for position in positions.clone().chain(positions.clone().rev()) {
            let value =
                |literal: &Lit| values[literal.var().index()].map(|value| value == literal.is_positive());
            let mut open = cnf.clauses().get(position).iter().filter(|literal| value(literal) != Some(false));
            let first = open.next()?;
            if value(first).is_none() && open.all(|other| other == first) {
                values[first.var().index()] = Some(first.is_positive());
                has_changed = true;
            }
        }
        if !has_changed {
            return Some(values);
        }
    }
}

/// The number of models that extend the values, counted no further than two.
fn extensions(cnf: &Cnf, values: Values) -> usize {
    let Some(mut values) = propagate(cnf, values) else { return 0 };
    let Some(open) = values.iter().rposition(Option::is_none) else { return 1 };
    let mut found = 0;
    for value in [false, true] {
        values[open] = Some(value);
        found += if found < 2 { extensions(cnf, values.clone()) } else { 0 };
    }
    found.min(2)
}

fn assert_faithful(formula: &Formula, options: Options) {
    let encoded = encode(formula, options, |_| ()).unwrap();
    let (variables, expected) = (formula.names().len(), models(formula));
    assert_eq!(encoded.cnf.variable_count() as usize, variables + encoded.auxiliary_count);
    let width = options.width.map_or(usize::MAX, Width::get);
    assert!(encoded.cnf.clauses().iter().all(|clause| clause.len() <= width));
    for valuation in 0..1u64 << variables {
        let found =
            extensions(&encoded.cnf, (0..variables).map(|bit| Some(valuation >> bit & 1 == 1)).collect());
        assert_eq!(found > 0, expected.contains(&valuation), "{options:?} at {valuation}: {formula:?}");
        assert!(options.encoding != Encoding::Tseitin || found <= 1, "{options:?}: {formula:?}");
    }
}

#[test]
fn encodings_keep_the_models_and_tseitin_their_number() {
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let formula = random_formula(random, 5, seed as usize % 20);
        for encoding in [Encoding::Tseitin, Encoding::Polarity, Encoding::Selector] {
            // Selectors do not follow from the variables, so counting them takes exponential time.
            if encoding == Encoding::Selector && clauses_of(&formula, encoding).clauses().len() > 12 {
                continue;
            }
            for width in [None, Width::new(random.usize(3..5))] {
                assert_faithful(&formula, Options { width, ..encoding.into() });
            }
        }
        assert_eq!(models(&expand_counts(&formula)), models(&formula));
    }
}

#[test]
fn every_small_count_is_right_required_denied_and_nested() {
    for (operands, bound) in (0..8).flat_map(|operands| BOUNDS.map(|bound| (operands, bound))) {
        for (threshold, place) in
            (0..=operands as u32 + 1).chain([u32::MAX]).flat_map(|k| [(k, 0), (k, 1), (k, 2)])
        {
            let formula = built(operands + 1, |arena, atoms| {
                let count = arena.count(bound, threshold, &atoms[1..]);
                [count, arena.not(count), arena.binary(Xor, atoms[0], count)][place]
            });
            LINEAR.into_iter().for_each(|encoding| assert_faithful(&formula, encoding.into()));
            assert_eq!(models(&expand_counts(&formula)), models(&formula));
        }
    }
}

/// A sum of the variables after the first: required, denied or nested, by `place`.
fn sum_of(bound: Bound, threshold: i64, weights: &[i64], place: usize) -> Formula {
    built(weights.len() + 1, |arena, atoms| {
        let terms: Vec<(i64, Id)> = weights.iter().copied().zip(atoms[1..].iter().copied()).collect();
        let sum = arena.sum(bound, threshold, &terms);
        [sum, arena.not(sum), arena.binary(Xor, atoms[0], sum)][place]
    })
}

#[test]
fn small_sums_keep_their_models_and_the_count() {
    for seed in 0..450 {
        let random = &mut Rng::with_seed(seed);
        let (most, factor) = (random.choice([1, 3, 20, 1 << 50]).unwrap(), random.i64(1..4));
        let weights: Vec<i64> = (0..random.usize(1..7)).map(|_| factor * random.i64(-most..=most)).collect();
        let threshold = weights.iter().filter(|_| random.bool()).sum::<i64>() + random.i64(-1..=1);
        let formula = sum_of(BOUNDS[seed as usize % 3], threshold, &weights, seed as usize / 3 % 3);
        LINEAR.into_iter().for_each(|encoding| assert_faithful(&formula, encoding.into()));
        assert_eq!(models(&expand_counts(&formula)), models(&formula));
    }
}

/// Every valuation is too many to try, so each threshold is put next to the sum of the one that is tried.
#[test]
fn each_encoding_of_a_large_sum_changes_value_at_its_threshold() {
    let random = &mut Rng::with_seed(1);
    for (terms, most, expected) in
        [(25, 12, Counting::Diagram), (900, 3, Counting::Unary), (40, 1 << 40, Counting::Binary)]
    {
        for case in 0..if terms > 100 { 9 } else { 54 } {
            let weights: Vec<i64> =
                (0..terms).map(|_| random.i64(1..=most) * [1, 1, -1][random.usize(..3)]).collect();
            let values: Vec<bool> = (0..=terms).map(|_| random.bool()).collect();
            let sum: i64 =
                weights.iter().zip(&values[1..]).map(|(weight, &value)| weight * i64::from(value)).sum();
            let (bound, threshold, place) =
                (BOUNDS[case % 3], sum + case as i64 / 3 % 3 - 1, random.usize(..3));
            let formula = sum_of(bound, threshold, &weights, place);
            let tseitin = encode(&formula, Options::default(), |step| {
                assert!(!matches!(step, Step::Count { method, .. } if method != expected), "{step:?}");
            });
            let holds = compares(bound, sum, threshold) ^ [false, true, values[0]][place];
            let values: Values = values.into_iter().map(Some).collect();
            assert_eq!(
                extensions(&tseitin.unwrap().cnf, values.clone()),
                usize::from(holds),
                "{expected:?} {case}"
            );
            assert_eq!(propagate(&clauses_of(&formula, Encoding::Polarity), values).is_some(), holds);
        }
    }
}

/// Values of which this many are true and the others are `rest`, in random places.
fn scattered(random: &mut Rng, operands: usize, true_count: usize, rest: Option<bool>) -> Values {
    let mut values: Values =
        (0..operands).map(|index| if index < true_count { Some(true) } else { rest }).collect();
    random.shuffle(&mut values);
    values
}

#[test]
fn large_counts_change_value_at_their_threshold() {
    let random = &mut Rng::with_seed(1);
    let mut sizes = vec![(40_000, 20_001), (300, 1), (300, 299), (13, 1)];
    sizes.extend((12..90).map(|operands| (operands, random.usize(1..operands))));
    let mut methods = Vec::new();
    for ((operands, threshold), bound) in sizes.into_iter().zip(BOUNDS.into_iter().cycle()) {
        let formula = count_of(bound, threshold, operands);
        let encoded = encode(&formula, Options::default(), |step| {
            if let Step::Count { method, .. } = step {
                methods.push(method);
            }
        });
        let (tseitin, polarity) = (encoded.unwrap().cnf, clauses_of(&formula, Encoding::Polarity));
        for true_count in threshold - 1..=threshold + 1 {
            let values = scattered(random, operands, true_count, Some(false));
            let holds = bound.admits(true_count, threshold as u32);
            assert_eq!(extensions(&tseitin, values.clone()), usize::from(holds), "{bound:?} {threshold}");
            assert_eq!(propagate(&polarity, values).is_some(), holds, "{bound:?} {threshold} of {operands}");
        }
    }
    assert!(
        [Counting::Groups, Counting::Unary, Counting::Binary].iter().all(|method| methods.contains(method))
    );
}

#[test]
fn a_bound_that_is_reached_propagates() {
    let random = &mut Rng::with_seed(2);
    for (operands, threshold) in [(9, 1), (200, 1), (7, 2), (30, 4), (100, 37), (101, 80)] {
        for (encoding, bound) in LINEAR.into_iter().flat_map(|e| [(e, Bound::AtMost), (e, Bound::Exactly)]) {
            let cnf = clauses_of(&count_of(bound, threshold, operands), encoding);
            let values = propagate(&cnf, scattered(random, operands, threshold, None)).unwrap();
            let false_count = values[..operands].iter().filter(|&&value| value == Some(false)).count();
            assert_eq!(false_count, operands - threshold, "{encoding:?} {bound:?} {threshold} of {operands}");
        }
    }
}

#[test]
fn counts_have_an_encoding_for_their_size() {
    let size = |bound, threshold, operands| {
        let cnf = clauses_of(&count_of(bound, threshold, operands), Encoding::Tseitin);
        (cnf.variable_count() as usize - operands, cnf.clauses().len())
    };
    assert_eq!(size(Bound::Exactly, 1, 9), (0, 1 + 9 * 8 / 2));
    assert_eq!(size(Bound::AtLeast, 1, 1000), (0, 1));
    assert_eq!(size(Bound::AtMost, 0, 1000), (0, 1000));
    assert!(size(Bound::Exactly, 1, 100_000).1 < 400_000);
    assert!(size(Bound::AtMost, 5000, 10_000).1 < 3_000_000);
    assert!(size(Bound::AtLeast, 9998, 10_000).1 < 200_000);
}

#[test]
fn clauses_stay_as_they_are() {
    for seed in 0..200 {
        let form = random_clauses(&mut Rng::with_seed(seed), 4, 12, 4);
        let mut expected: Vec<&[Lit]> = Vec::new();
        form.clauses
            .iter()
            .for_each(|clause| expected.extend((!expected.contains(&clause)).then_some(clause)));
        for encoding in LINEAR {
            assert_eq!(Vec::from_iter(clauses_of(&form.to_formula(), encoding).clauses().iter()), expected);
        }
    }
    let rule = built(4, |arena, atoms| {
        let (premises, conclusions) = (arena.chain(And, &atoms[..2]), arena.chain(Or, &atoms[2..]));
        arena.binary(Implies, premises, conclusions)
    });
    assert_eq!(numbers(&clauses_of(&rule, Encoding::Tseitin)), [[-1, -2, 3, 4]]);
}

#[test]
fn a_chain_is_one_gate_defined_in_the_directions_needed() {
    let formula = built(4, |arena, atoms| {
        let term = arena.chain(And, &atoms[..3]);
        arena.binary(Or, term, atoms[3])
    });
    let (implied, converse, root) =
        ([vec![-5, 1], vec![-5, 2], vec![-5, 3]], [vec![5, -1, -2, -3]], [vec![5, 4]]);
    assert_eq!(numbers(&clauses_of(&formula, Encoding::Tseitin)), [&implied[..], &converse, &root].concat());
    assert_eq!(numbers(&clauses_of(&formula, Encoding::Polarity)), [&implied[..], &root].concat());
}

#[test]
fn the_steps_hold_every_clause_and_auxiliary() {
    for seed in 0..100 {
        let formula = random_formula(&mut Rng::with_seed(seed), 5, 15);
        let (mut told, mut auxiliaries) = (Vec::new(), Vec::new());
        let encoded = encode(&formula, Options::default(), |step| match step {
            Step::Clause(clause) => told.push(clause.to_vec()),
            Step::Define { auxiliary, .. } => auxiliaries.push(auxiliary.number()),
            _ => {}
        });
        let cnf = encoded.unwrap().cnf;
        assert_eq!(told, Vec::from_iter(cnf.clauses().iter()));
        assert_eq!(auxiliaries, Vec::from_iter(6..=cnf.variable_count()));
    }
}

#[test]
fn depth_and_sharing_stay_linear() {
    let deep = built(3, |arena, atoms| {
        let levels = [And, Or, Iff].into_iter().zip(atoms).cycle().take(200_000);
        levels.fold(atoms[0], |inner, (connective, &atom)| arena.binary(connective, atom, inner))
    });
    assert!(clauses_of(&deep, Encoding::Tseitin).clauses().len() <= 4 * 200_000);
    for connective in [And, Or] {
        let doubled =
            built(1, |arena, atoms| (0..1000).fold(atoms[0], |half, _| arena.binary(connective, half, half)));
        assert_faithful(&doubled, Options::default());
    }
}

#[test]
fn the_selector_encoding_has_a_clause_for_each_literal() {
    let formula = built(6, |arena, atoms| {
        let terms: Vec<Id> = atoms.chunks(2).map(|pair| arena.chain(And, pair)).collect();
        arena.chain(Or, &terms)
    });
    let expected = [&[1, 8, 7][..], &[2, 8, 7], &[3, -8, 7], &[4, -8, 7], &[5, -7], &[6, -7]];
    assert_eq!(numbers(&clauses_of(&formula, Encoding::Selector)), expected);
}

#[test]
fn each_or_has_a_selector_of_its_own() {
    let formula = built(3, |arena, atoms| {
        let inner = arena.chain(Or, &atoms[1..]);
        let mut parts = vec![arena.binary(Or, atoms[0], inner)];
        parts.extend(atoms.iter().map(|&atom| arena.not(atom)));
        arena.chain(And, &parts)
    });
    let cnf = clauses_of(&formula, Encoding::Selector);
    assert_eq!(numbers(&cnf)[..3], [&[1, 4][..], &[2, 5, -4], &[3, -5, -4]]);
    assert_eq!(extensions(&cnf, Vec::new()), 0);
}

#[test]
fn the_selector_encoding_refuses_to_blow_up() {
    for (connective, operands) in [(Xor, 200), (Or, 5000)] {
        let formula = built(operands, |arena, atoms| arena.chain(connective, atoms));
        let refusal = encode(&formula, Encoding::Selector.into(), |_| ());
        assert_eq!(refusal, Err(Error::TooManyLiterals { limit: SELECTOR_LIMIT }));
    }
    let parity = built(200, |arena, atoms| arena.chain(Xor, atoms));
    let unlimited = Options { selector_limit: u64::MAX, ..Encoding::Selector.into() };
    assert!(matches!(encode(&parity, unlimited, |_| ()), Err(Error::TooLarge(_))));
}
