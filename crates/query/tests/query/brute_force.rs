//! Small formulas, whose models can all be tried.

use std::collections::BTreeSet;

use fastrand::Rng;
use verdict_cnf::dimacs::Weight;
use verdict_cnf::{Cnf, Lit, Model, Var};
use verdict_engine::{Limits, Options, Solver, Status};
use verdict_logic::syntax::{Dialect, parse};
use verdict_logic::{Connective, Formula, brute_force};
use verdict_query::{Models, Parts, Scope, backbone, count, implicant, minimal_core, weighted_count};

use crate::literals;

fn seeds(default_runs: u64) -> impl Iterator<Item = (u64, Rng)> {
    let runs = std::env::var("VERDICT_FUZZ_RUNS").map_or(default_runs, |runs| runs.parse().unwrap());
    (0..runs).map(|seed| (seed, Rng::with_seed(seed)))
}

/// Clauses among nearby variables, so that components come apart, with some gates and exclusive ors.
fn formula(random: &mut Rng, most_variables: i32, density: f64) -> Cnf {
    let (size, mut cnf) = (random.i32(1..=most_variables), Cnf::new());
    cnf.declare(Var::from_index(size as usize - 1));
    let (reach, shortest) = (random.i32(2..=most_variables), random.usize(1..4));
    for _ in 0..(f64::from(size) * density * random.f64()) as usize {
        let (start, length) = (random.i32(0..size), random.usize(shortest..5));
        let mut draw = || ((start + random.i32(0..reach)) % size + 1) * if random.bool() { 1 } else { -1 };
        let clause = literals(&(0..length).map(|_| draw()).collect::<Vec<_>>());
        cnf.add_clause(&clause).unwrap();
        match random.u8(..30) {
            0 => cnf.add_xor(&clause.repeat(random.usize(1..4))).unwrap(),
            1..4 => clause[1..].iter().for_each(|&input| cnf.add_clause(&[!clause[0], !input]).unwrap()),
            _ => {}
        }
    }
    cnf
}

fn scope(random: &mut Rng, cnf: &Cnf) -> Scope {
    let some = (0..cnf.variable_count() as usize).filter(|_| random.u8(..3) > 0).map(Var::from_index);
    let some = Scope::only(some);
    if random.bool() { some } else { Scope::first(cnf.variable_count()) }
}

fn is_true(bits: u32, literal: Lit) -> bool {
    (bits >> literal.var().index() & 1 == 1) == literal.is_positive()
}

/// Whether each clause, and then each exclusive or, holds.
fn truths(cnf: &Cnf, bits: u32) -> impl Iterator<Item = bool> {
    let true_count =
        move |literals: &[Lit]| literals.iter().filter(|&&literal| is_true(bits, literal)).count();
    let clauses = cnf.clauses().iter().map(move |clause| true_count(clause) > 0);
    clauses.chain(cnf.xors().iter().map(move |xor| true_count(xor) % 2 == 1))
}

fn projected_models(cnf: &Cnf, scope: &Scope) -> BTreeSet<u32> {
    let mask: u32 = scope.iter().map(|var| 1 << var.index()).sum();
    let models = (0..1 << cnf.variable_count()).filter(|&bits| truths(cnf, bits).all(|holds| holds));
    models.map(|bits| bits & mask).collect()
}

#[test]
fn counts_are_exact_with_any_cache() {
    for (seed, mut random) in seeds(1500) {
        let cnf = formula(&mut random, 16, 5.0);
        let (scope, cache_bytes) = (scope(&mut random, &cnf), [0, 1000, 1 << 20][random.usize(..3)]);
        let found = count(&cnf, &scope, cache_bytes, &Limits::default()).unwrap();
        assert_eq!(found, projected_models(&cnf, &scope).len().into(), "seed {seed}");
    }
}

/// These are too large for brute force, and large enough for learned clauses to meet the cache.
#[test]
fn counts_agree_with_lists() {
    for (seed, mut random) in seeds(150) {
        let (size, mut cnf) = (random.i32(30..70), Cnf::new());
        for _ in 0..size * random.i32(32..42) / 10 {
            let start = random.i32(0..size);
            let mut draw =
                || ((start + random.i32(0..size / 2)) % size + 1) * if random.bool() { 1 } else { -1 };
            cnf.add_clause(&literals(&[draw(), draw(), draw()])).unwrap();
        }
        let scope = scope(&mut random, &cnf);
        let mut models = Models::new(&cnf, &scope, Limits::default()).unwrap();
        let listed = std::iter::from_fn(|| models.advance().unwrap()).take(20_000).count();
        let counted = count(&cnf, &scope, 1 << 20, &Limits::default()).unwrap();
        assert_eq!(counted.min(20_000_u32.into()), listed.into(), "seed {seed}");
    }
}

#[test]
fn each_model_is_listed_once_even_with_interruptions() {
    for (seed, mut random) in seeds(1500) {
        let cnf = formula(&mut random, 11, 4.0);
        let scope = scope(&mut random, &cnf);
        let limits = if random.bool() { Limits::of_conflicts(1) } else { Limits::default() };
        let mut models = Models::new(&cnf, &scope, limits).unwrap();
        let bits =
            |model: Model| scope.iter().map(|var| u32::from(model.value(var)) << var.index()).sum::<u32>();
        let mut listed: Vec<u32> =
            std::iter::from_fn(|| models.advance().transpose()).flatten().map(bits).collect();
        listed.sort_unstable();
        assert!(listed.into_iter().eq(projected_models(&cnf, &scope)), "seed {seed}");
        assert!(models.advance().unwrap().is_none());
    }
}

#[test]
fn the_backbone_is_what_all_models_share() {
    for (seed, mut random) in seeds(1500) {
        let cnf = formula(&mut random, 11, 4.0);
        let scope = scope(&mut random, &cnf);
        let models = projected_models(&cnf, &scope);
        let shared = scope.iter().flat_map(|var| [var.lit(true), var.lit(false)]);
        let shared = shared.filter(|&literal| models.iter().all(|&bits| is_true(bits, literal))).collect();
        let expected = (!models.is_empty()).then_some(shared);
        assert_eq!(backbone(&cnf, &scope, &Limits::default()).unwrap(), expected, "seed {seed}");
    }
}

#[track_caller]
fn assert_minimal(core: Option<Vec<usize>>, size: usize, has_model: impl Fn(&[usize]) -> bool, seed: u64) {
    let Some(core) = core else { return assert!(has_model(&Vec::from_iter(0..size)), "seed {seed}") };
    assert!(core.is_sorted() && !has_model(&core), "seed {seed}");
    for left_out in 0..core.len() {
        assert!(has_model(&[&core[..left_out], &core[left_out + 1..]].concat()), "seed {seed}");
    }
}

#[test]
fn a_core_of_clauses_is_minimal() {
    for (seed, mut random) in seeds(1000) {
        let cnf = formula(&mut random, 8, 14.0);
        let table: Vec<Vec<bool>> =
            (0..1 << cnf.variable_count()).map(|bits| truths(&cnf, bits).collect()).collect();
        let has_model = |parts: &[usize]| table.iter().any(|row| parts.iter().all(|&part| row[part]));
        let core = minimal_core(&Parts::of_clauses(&cnf).unwrap(), &Limits::default()).unwrap();
        assert_minimal(core, table[0].len(), has_model, seed);
    }
}

fn text(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return random
            .choice(["a", "!a", "b", "!b", "s", "!s", "s0", "!s0", "s1", "true"])
            .unwrap()
            .to_owned();
    }
    let [first, second, third] = [(); 3].map(|()| {
        let depth = random.u32(..depth);
        text(random, depth)
    });
    match random.choice(["&", "|", "|", "->", "<->", "xor", "exactly", "atmost"]).unwrap() {
        count @ ("exactly" | "atmost") => format!("{count}(1, {first}, {second}, {third})"),
        connective => format!("({first} {connective} {second})"),
    }
}

#[test]
fn a_core_of_formulas_is_minimal() {
    for (seed, mut random) in seeds(1000) {
        let lines: Vec<String> = (0..random.usize(1..14)).map(|_| text(&mut random, 3)).collect();
        let source = parse(&lines.join("\n"), &Dialect::default()).unwrap();
        let roots: Vec<_> = source.statements.iter().map(|statement| statement.root).collect();
        let has_model = |parts: &[usize]| {
            let mut arena = source.formula.arena().clone();
            let root =
                arena.chain(Connective::And, &parts.iter().map(|&part| roots[part]).collect::<Vec<_>>());
            brute_force(&Formula::new(&arena, root, source.formula.names()), 8).unwrap().is_some()
        };
        let core =
            minimal_core(&Parts::of_formula(&source.formula, &roots).unwrap(), &Limits::default()).unwrap();
        assert_minimal(core, roots.len(), has_model, seed);
    }
}

#[test]
fn repaired_models_answer_as_brute_force_does() {
    for (seed, mut random) in seeds(300) {
        let whole = formula(&mut random, 10, 4.0);
        let (mut solver, mut so_far) = (Solver::new(Options::default().repairing_always()), Cnf::over(10));
        for clause in whole.clauses().iter() {
            solver.add_clause(clause).unwrap();
            so_far.add_clause(clause).unwrap();
            let count = random.usize(..4);
            let assumptions: Vec<Lit> =
                (0..count).map(|_| Var::from_index(random.usize(..10)).lit(random.bool())).collect();
            let mut call = so_far.clone();
            assumptions.iter().for_each(|&unit| call.add_clause(&[unit]).unwrap());
            let has_model = (0..1 << 10).any(|bits| truths(&call, bits).all(|holds| holds));
            assert_eq!(solver.solve(&assumptions) == Status::Satisfiable, has_model, "seed {seed}");
            assert!(
                !has_model || verdict_cnf::Model::new(10, &solver.true_variables()).check(&call).is_ok(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn an_implicant_is_enough_and_has_nothing_to_spare() {
    for (seed, mut random) in seeds(300) {
        let mut cnf = Cnf::over(10);
        formula(&mut random, 10, 2.0).clauses().iter().for_each(|clause| cnf.add_clause(clause).unwrap());
        let Some(model) = Models::new(&cnf, &Scope::first(10), Limits::default()).unwrap().advance().unwrap()
        else {
            continue;
        };
        let covers =
            |kept: &[Lit]| cnf.clauses().iter().all(|clause| clause.iter().any(|it| kept.contains(it)));
        let kept = implicant(&cnf, &model, &[]);
        assert!(covers(&kept) && kept.iter().all(|&literal| model.satisfies(literal)), "seed {seed}");
        assert!(
            (0..kept.len()).all(|left| !covers(&[&kept[..left], &kept[left + 1..]].concat())),
            "seed {seed}"
        );
    }
}

#[test]
fn weighted_counts_are_those_of_brute_force() {
    for (seed, mut random) in seeds(2000) {
        let cnf = formula(&mut random, 13, 3.0);
        let scope = scope(&mut random, &cnf);
        let mut weights = Vec::new();
        for _ in 0..random.u32(..3 * cnf.variable_count()) {
            let literal = Var::from_index(random.usize(..cnf.variable_count() as usize)).lit(random.bool());
            weights.push((
                literal,
                random.choice([0.0, 1.0, 0.5, 0.5, 0.125, 0.3, 7.0, -2.0, 1e20, 1e-20]).unwrap(),
            ));
        }
        let given = |literal: Lit| weights.iter().rfind(|weight| weight.0 == literal).map(|weight| weight.1);
        let weight =
            |literal: Lit| given(literal).or(given(!literal).map(|other| 1.0 - other)).unwrap_or(1.0);
        let models = projected_models(&cnf, &scope);
        let products = models.iter().map(|&bits| {
            scope.iter().map(|var| weight(var.lit(is_true(bits, var.lit(true))))).product::<f64>()
        });
        let (expected, size) =
            products.fold((0.0, 0.0), |(sum, size), product| (sum + product, size + product.abs()));
        let exact: Vec<_> = weights
            .iter()
            .map(|(literal, it)| (*literal, Weight::parse(&format!("{it:e}")).unwrap()))
            .collect();
        let found =
            weighted_count(&cnf, &scope, &exact, random.choice([0, 1 << 20]).unwrap(), &Limits::default())
                .unwrap();
        assert_eq!(found.is_some(), !models.is_empty(), "seed {seed}");
        let found: f64 = found.map_or(0.0, |found| found.to_string().parse().unwrap());
        assert!((found - expected).abs() <= 1e-11 * size, "seed {seed}: {found} is not {expected}");
    }
}
