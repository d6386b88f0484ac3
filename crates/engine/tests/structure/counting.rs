//! Pigeonhole problems in their disguises, and sums of cardinality constraints.

use cardinality::{Builder, ENCODINGS, Encoding, bands, board, complete, sparse};
use fastrand::Rng;
use verdict_engine::{Answer, Method, Outcome, Request, solve};
use verdict_testing::formulas::cardinality;
use verdict_testing::formulas::encoded::COUNTINGS;

use crate::{decide, prove, request, shuffled};

#[track_caller]
fn assert_counted(outcome: &Outcome, case: impl std::fmt::Debug) {
    assert!(matches!(outcome.answer, Answer::Unsatisfiable), "{case:?}");
    assert_eq!(outcome.method, Method::Counting, "{case:?}");
}

#[test]
fn pigeons_are_counted_in_every_encoding() {
    for encoding in ENCODINGS {
        for (seed, (is_functional, is_onto)) in (0..).zip([(false, false), (true, false), (true, true)]) {
            let formula = Builder::matching(&complete(14, 12), encoding, is_functional, is_onto);
            let outcome = prove(&shuffled(&formula.clauses, seed));
            assert_counted(&outcome, (encoding, is_functional, is_onto));
            assert_eq!((outcome.statistics.conflicts, outcome.statistics.pigeons), (0, 13));
        }
    }
}

#[test]
fn pigeons_with_few_holes_or_two_seats_in_each_are_counted() {
    let graphs = [sparse(&mut Rng::with_seed(1), 41, 40, 5), complete(11, 10).repeat(2)];
    for (index, edges) in graphs.iter().enumerate() {
        for encoding in [Encoding::Pairwise, Encoding::Sequential, Encoding::Bitwise] {
            let formula = Builder::matching(edges, encoding, true, false);
            assert_counted(&prove(&shuffled(&formula.clauses, 1)), (index, encoding));
        }
    }
}

#[test]
fn a_mutilated_board_has_no_tiling() {
    for (seed, encoding) in (0..).zip([Encoding::Pairwise, Encoding::Sequential, Encoding::Product]) {
        let formula = Builder::matching(&board(16, [0, 255]), encoding, true, true);
        assert_counted(&prove(&shuffled(&formula.clauses, seed)), encoding);
    }
}

#[test]
fn a_board_that_lacks_a_square_of_each_colour_has_one() {
    let formula = Builder::matching(&board(8, [0, 7]), Encoding::Pairwise, true, true);
    assert!(matches!(decide(&shuffled(&formula.clauses, 1)).answer, Answer::Satisfiable(_)));
}

#[test]
fn a_hidden_clique_needs_as_many_colours_as_it_has_vertices() {
    let formula = Builder::colouring(&mut Rng::with_seed(1), 100, 13, 12);
    assert_counted(&prove(&shuffled(&formula.clauses, 1)), "colouring");
}

#[test]
fn a_clique_with_no_colour_to_spare_uses_every_colour() {
    let formula = Builder::colouring(&mut Rng::with_seed(1), 40, 12, 12);
    let mut options = request().options;
    options.set("head_start", 0).unwrap();
    let outcome = solve(&shuffled(&formula.clauses, 1), Request { options, ..request() }).unwrap();
    assert!(matches!(outcome.answer, Answer::Satisfiable(_)));
    assert_eq!(outcome.statistics.filled_holes, 12);
}

#[test]
fn higher_bounds_are_added_up() {
    let halves = Builder::halves(&bands(&mut Rng::with_seed(1), 200, true));
    assert_counted(&decide(&shuffled(&halves.clauses, 1)), "halves");
    let mut roomy = Builder::default();
    let [pigeons, holes] = roomy.edges(&complete(21, 10));
    holes.iter().for_each(|hole| roomy.at_most(2, hole));
    assert_counted(&decide(&shuffled(&[roomy.clauses, pigeons].concat(), 1)), "holes for two");
}

#[test]
fn such_a_sum_has_a_proof() {
    let formula = Builder::halves(&bands(&mut Rng::with_seed(1), 20, true));
    assert_counted(&prove(&shuffled(&formula.clauses, 1)), "halves");
}

#[test]
fn bounds_are_found_behind_their_encodings() {
    for (seed, counting) in (0..).zip(COUNTINGS) {
        for formula in [Builder::bins(22, 7, 3, counting), Builder::roster([8, 4], [11, 3], counting)] {
            assert_counted(&prove(&shuffled(&formula.clauses, seed)), counting);
        }
        for formula in [Builder::bins(21, 7, 3, counting), Builder::roster([6, 4], [8, 3], counting)] {
            assert!(matches!(prove(&shuffled(&formula.clauses, seed)).answer, Answer::Satisfiable(_)));
        }
    }
}
