//! Formulas that fall to symmetry breaking, and satisfiable relatives that must survive it.

use verdict_engine::{Answer, Drat, Method};

use crate::{decide, prove, prove_by, request, shuffled};

type Clauses = Vec<Vec<i32>>;

fn pairs(count: i32) -> impl Iterator<Item = (i32, i32)> + Clone {
    (0..count).flat_map(|high| (0..high).map(move |low| (low, high)))
}

fn edge((low, high): (i32, i32)) -> i32 {
    high * (high - 1) / 2 + low + 1
}

/// Some graph has a clique of this size, and a colouring with this many colours.
fn clique_colouring(vertices: i32, clique: i32, colours: i32) -> Clauses {
    let member = |place, vertex| vertices * (vertices + place) + vertex + 1;
    let has = |vertex, colour| member(clique + colour, vertex);
    let mut clauses = Clauses::new();
    clauses.extend((0..clique).map(|place| (0..vertices).map(|vertex| member(place, vertex)).collect()));
    clauses.extend((0..vertices).map(|vertex| (0..colours).map(|colour| has(vertex, colour)).collect()));
    for (first, second) in pairs(clique) {
        clauses.extend((0..vertices).map(|vertex| vec![-member(first, vertex), -member(second, vertex)]));
        for (low, high) in pairs(vertices) {
            clauses.push(vec![-member(first, low), -member(second, high), edge((low, high))]);
            clauses.push(vec![-member(first, high), -member(second, low), edge((low, high))]);
        }
    }
    for (low, high) in pairs(vertices) {
        clauses.extend(
            (0..colours).map(|colour| vec![-edge((low, high)), -has(low, colour), -has(high, colour)]),
        );
    }
    clauses
}

/// Some graph has no clique of the first size, and no independent set of the second.
fn ramsey(vertices: i32, clique: u32, independent: u32) -> Clauses {
    let of_size = |size, sign: i32| {
        (0..1_u32 << vertices).filter(move |set| set.count_ones() == size).map(move |set| {
            let inside = pairs(vertices).filter(|&(low, high)| set >> low & set >> high & 1 == 1);
            inside.map(|pair| sign * edge(pair)).collect()
        })
    };
    of_size(clique, -1).chain(of_size(independent, 1)).collect()
}

#[test]
fn a_clique_with_too_few_colours_is_refuted_without_search() {
    for seed in 0..3 {
        let outcome = decide(&shuffled(&clique_colouring(13, 10, 9), seed));
        assert!(matches!(outcome.answer, Answer::Unsatisfiable));
        assert_eq!(outcome.method, Method::Symmetry);
    }
}

#[test]
fn a_clique_with_enough_colours_keeps_a_model() {
    let outcome = decide(&shuffled(&clique_colouring(13, 10, 10), 0));
    assert!(matches!(outcome.answer, Answer::Satisfiable(_)));
}

#[test]
fn the_vertices_of_a_ramsey_problem_are_put_in_order() {
    for seed in 0..2 {
        let outcome = decide(&shuffled(&ramsey(14, 3, 5), seed));
        assert!(matches!(outcome.answer, Answer::Unsatisfiable));
        assert_eq!(outcome.statistics.symmetry_families, 1);
    }
}

#[test]
fn the_only_ramsey_graph_on_seventeen_vertices_survives() {
    let outcome = decide(&shuffled(&ramsey(17, 4, 4), 0));
    assert!(matches!(outcome.answer, Answer::Satisfiable(_)));
    assert!(outcome.statistics.symmetries > 0);
}

#[test]
fn a_proof_with_substitutions_keeps_symmetry() {
    let outcome = prove_by(&shuffled(&clique_colouring(11, 9, 8), 0), Drat::with_substitutions, request());
    assert!(matches!(outcome.answer, Answer::Unsatisfiable) && outcome.method == Method::Symmetry);
    let outcome = prove_by(&shuffled(&ramsey(14, 3, 5), 0), Drat::with_substitutions, request());
    assert!(matches!(outcome.answer, Answer::Unsatisfiable) && outcome.statistics.symmetry_families == 1);
}

#[test]
fn symmetry_stays_off_in_plain_drat() {
    let outcome = prove(&shuffled(&clique_colouring(6, 4, 3), 0));
    assert!(matches!(outcome.answer, Answer::Unsatisfiable));
    assert_eq!(outcome.statistics.symmetries, 0);
}

#[test]
fn a_symmetry_that_unused_gates_hide_is_found_after_simplifying() {
    let (mut clauses, mut random) = (ramsey(14, 3, 5), fastrand::Rng::with_seed(1));
    let highest = clauses.iter().flatten().map(|literal| literal.abs()).max().unwrap();
    for fresh in highest + 1..highest + 2000 {
        let [left, right] = [(); 2].map(|()| random.i32(1..=highest));
        clauses.extend([vec![-fresh, left], vec![-fresh, right], vec![fresh, -left, -right]]);
    }
    // Circuit sweeping would merge some of the gates, and search would start afresh without having simplified.
    let mut request = request();
    request.options.set("circuit_reward", 0).unwrap();
    let outcome = verdict_engine::solve(&shuffled(&clauses, 0), request).unwrap();
    assert!(
        matches!(outcome.answer, Answer::Unsatisfiable) && outcome.statistics.symmetries > 0,
        "{:?}",
        outcome.statistics
    );
}
