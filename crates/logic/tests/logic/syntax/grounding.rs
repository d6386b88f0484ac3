//! Random models, against an interpreter that tries every binding and grounds nothing.
//!
//! Each part of a model is made as its text together with its meaning, a closure over the bound numbers and a
//! valuation of `x[0]` to `x[5]`.

use std::rc::Rc;

use fastrand::Rng;

use super::{STANDARD, parsed};
use crate::support::value;

const ATOMS: i64 = 6;
const PRELUDE: &str = "let n = 3\nlet w = [4, -2, 7]\nlet Pairs = {(1, 2), (2, 2), (3, 0), (1, 0)}\n";
const WEIGHTS: [i64; 3] = [4, -2, 7];
const PAIRS: [[i64; 2]; 4] = [[1, 2], [2, 2], [3, 0], [1, 0]];
type Comparison = (&'static str, fn(&i64, &i64) -> bool);
const COMPARISONS: [Comparison; 6] =
    [("=", i64::eq), ("!=", i64::ne), ("<", i64::lt), ("<=", i64::le), (">", i64::gt), (">=", i64::ge)];

type Meaning<T> = Rc<dyn Fn(&[i64], u64) -> T>;
type Part<T> = (String, Meaning<T>);

fn part<T>(text: String, meaning: impl Fn(&[i64], u64) -> T + 'static) -> Part<T> {
    (text, Rc::new(meaning))
}

fn floor_division(left: i64, right: i64) -> i64 {
    (left as f64 / right as f64).floor() as i64
}

/// `bound` names are in scope, which are called `i0`, `i1`, ….
fn number(random: &mut Rng, bound: usize, depth: usize) -> Part<i64> {
    if depth == 0 || random.u8(..4) == 0 {
        let (name, constant) = (random.usize(..bound.max(1)), random.i64(0..5));
        return match random.u8(..8) {
            0 => part("n".into(), |_, _| 3),
            2.. if bound > 0 => part(format!("i{name}"), move |values, _| values[name]),
            _ => part(constant.to_string(), move |_, _| constant),
        };
    }
    let [(a, left), (b, right)] = [0; 2].map(|_| number(random, bound, depth - 1));
    let divisor = random.choice([2, 3, -2]).unwrap();
    let (text, apply): (_, fn(i64, i64, i64) -> i64) = match random.u8(..12) {
        0..3 => (format!("({a} + {b})"), |a, b, _| a + b),
        3..6 => (format!("({a} - {b})"), |a, b, _| a - b),
        6 => (format!("({divisor} * {a} + {b})"), |a, b, factor| factor * a + b),
        7 => (format!("({a} * {b})"), |a, b, _| a * b),
        8 => (format!("({a} / {divisor})"), |a, _, divisor| floor_division(a, divisor)),
        9 => (format!("({a} mod {divisor})"), |a, _, divisor| a - divisor * floor_division(a, divisor)),
        10 => (format!("max(abs({a}), min({b}, 2))"), |a, b, _| a.abs().max(b.min(2))),
        _ => (format!("w[{a} mod 3 + 1]"), |a, _, _| WEIGHTS[a.rem_euclid(3) as usize]),
    };
    part(text, move |values, _| apply(left(values, 0), right(values, 0), divisor))
}

fn condition(random: &mut Rng, bound: usize, depth: usize) -> Part<bool> {
    if depth == 0 {
        let [(a, left), (b, right)] = [2, 1].map(|depth| number(random, bound, depth));
        // Equations are what the grounder solves in place of a loop.
        let (sign, compare) = COMPARISONS[random.usize(..12).saturating_sub(6)];
        return match random.u8(..8) {
            0 => part(format!("({a}, {b}) in Pairs"), move |it, _| {
                PAIRS.contains(&[left(it, 0), right(it, 0)])
            }),
            1 => part(format!("{a} in 0..{b}"), move |it, _| (0..=right(it, 0)).contains(&left(it, 0))),
            _ => part(format!("{a} {sign} {b}"), move |it, _| compare(&left(it, 0), &right(it, 0))),
        };
    }
    let [(a, left), (b, right)] = [0; 2].map(|_| condition(random, bound, depth - 1));
    match random.u8(..4) {
        0 => part(format!("({a} or {b})"), move |it, _| left(it, 0) || right(it, 0)),
        1 => part(format!("not ({a})"), move |it, _| !left(it, 0)),
        _ => part(format!("{a} and {b}"), move |it, _| left(it, 0) && right(it, 0)),
    }
}

/// Every binding, each after the values that were bound already, and how many names are in scope then.
fn binder(random: &mut Rng, mut bound: usize) -> (Part<Vec<Vec<i64>>>, usize) {
    let (mut texts, mut levels) = (Vec::new(), Vec::<Meaning<Vec<Vec<i64>>>>::new());
    for _ in 0..random.usize(1..4) {
        let (low, (limit, high)) = (random.i64(-1..3), number(random, bound, 1));
        let (text, level) = match random.u8(..6) {
            0 => part(format!("(i{bound}, i{}) in Pairs", bound + 1), |_, _| PAIRS.map(Vec::from).to_vec()),
            1 => part(format!("i{bound} in {{3, 0, 2}}"), |_, _| vec![vec![3], vec![0], vec![2]]),
            _ => part(format!("i{bound} in {low}..min({limit}, 3)"), move |values, _| {
                (low..=high(values, 0).min(3)).map(|value| vec![value]).collect()
            }),
        };
        bound += 1 + usize::from(text.starts_with('('));
        texts.push(text);
        levels.push(level);
    }
    let depth = random.usize(..2);
    let filter = (random.u8(..3) > 0).then(|| condition(random, bound, depth));
    let text = texts.join(", ") + &filter.as_ref().map_or(String::new(), |(text, _)| format!(" if {text}"));
    let bindings = move |outer: &[i64], _| {
        let mut all = levels.iter().fold(vec![outer.to_vec()], |all, level| {
            let longer = |values: &Vec<i64>| {
                level(values, 0).iter().map(|new| [&values[..], new].concat()).collect::<Vec<_>>()
            };
            all.iter().flat_map(longer).collect()
        });
        all.retain(|values| filter.as_ref().is_none_or(|(_, holds)| holds(values, 0)));
        all
    };
    (part(text, bindings), bound)
}

fn formula(random: &mut Rng, bound: usize, depth: usize) -> Part<bool> {
    if depth == 0 {
        let (text, index) = number(random, bound, 2);
        return part(format!("x[{text} mod {ATOMS}]"), move |it, bits| {
            bits >> index(it, 0).rem_euclid(ATOMS) & 1 == 1
        });
    }
    if random.u8(..3) == 0 {
        let [(a, left), (b, right)] = [0; 2].map(|_| formula(random, bound, depth - 1));
        return match random.bool() {
            true => part(format!("({a} -> {b})"), move |it, bits| !left(it, bits) || right(it, bits)),
            false => part(format!("({a} xor !{b})"), move |it, bits| left(it, bits) == right(it, bits)),
        };
    }
    let ((over, bindings), inner) = binder(random, bound);
    let ((body, holds), (factor, weight)) = (formula(random, inner, depth - 1), number(random, inner, 1));
    let ((limit, threshold), (lone, extra)) = (number(random, bound, 1), formula(random, bound, 0));
    // The weights of the bindings under which the body is true, and how many bindings there are.
    let found = move |values: &[i64], bits| {
        let all = bindings(values, 0);
        (all.iter().filter(|it| holds(it, bits)).map(|it| weight(it, 0)).collect::<Vec<_>>(), all.len())
    };
    let (sign, compare) = random.choice(COMPARISONS).unwrap();
    let (count, admits): Comparison = random
        .choice([("exactly", i64::eq as fn(&_, &_) -> _), ("atmost", i64::le), ("atleast", i64::ge)])
        .unwrap();
    match random.u8(..5) {
        0 | 1 => part(
            format!("(forall {over}: {body})"),
            move |it, bits| matches!(found(it, bits), (some, all) if some.len() == all),
        ),
        2 => part(format!("(exists {over}: {body})"), move |it, bits| !found(it, bits).0.is_empty()),
        3 => part(format!("{count}({limit}, {lone}, {body} for {over})"), move |it, bits| {
            admits(&(found(it, bits).0.len() as i64 + i64::from(extra(it, bits))), &threshold(it, 0))
        }),
        _ => part(
            format!("(sum({factor} * {body} for {over}) {sign} sum(2 * {lone}) + {limit})"),
            move |it, bits| {
                compare(&found(it, bits).0.iter().sum(), &(2 * i64::from(extra(it, bits)) + threshold(it, 0)))
            },
        ),
    }
}

#[test]
fn grounding_agrees_with_an_interpreter() {
    let mut contingent = 0;
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let (text, holds) = formula(random, 0, 1 + seed as usize % 2);
        // Without its brackets, a `forall` around a line makes a statement of each binding.
        let text =
            if text.starts_with("(forall") && random.bool() { &text[1..text.len() - 1] } else { &text };
        let ground = parsed(&format!("{PRELUDE}{text}"), STANDARD);
        let atoms: Vec<u32> =
            ground.names().iter().map(|name| name[2..name.len() - 1].parse().unwrap()).collect();
        let mut true_count = 0;
        for bits in 0..1 << ATOMS {
            let own = atoms.iter().enumerate().map(|(position, atom)| (bits >> atom & 1) << position).sum();
            assert_eq!(value(&ground, own), holds(&[], bits), "seed {seed} at {bits:06b}: {text}");
            true_count += usize::from(value(&ground, own));
        }
        contingent += usize::from(true_count % (1 << ATOMS) != 0);
    }
    assert!(contingent > 500, "only {contingent} models depend on their variables");
}
