use fastrand::Rng;
use verdict_cnf::Var;
use verdict_logic::{Arena, Connective, Formula, Names, Node, NormalForm, Shape};

use crate::support::{models, numbered_names, random_clauses, random_formula};

#[test]
fn connectives_have_their_textbook_tables() {
    let table = |connective: Connective| {
        [(false, false), (false, true), (true, false), (true, true)]
            .map(|(a, b)| u8::from(connective.apply(a, b)))
    };
    let tables =
        [[0, 0, 0, 1], [0, 1, 1, 1], [0, 1, 1, 0], [1, 1, 0, 1], [1, 0, 0, 1], [1, 1, 1, 0], [1, 0, 0, 0]];
    assert_eq!(Connective::ALL.map(table), tables);
}

#[test]
fn names_sort_as_in_a_dictionary() {
    let sorted = ["A", "a", "B", "été", "f", "q[2,10]", "q[10,2]", "x", "x02", "x2", "x10", "y"];
    assert!(Names::from_iter(sorted.iter().rev()).sorted().iter().eq(sorted));
}

#[test]
fn a_formula_does_not_depend_on_how_it_was_built() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let formula = random_formula(random, 5, 12);
        let (mut arena, mut names) = (Arena::default(), Names::from_iter(["x3", "x0", "x4"]));
        random_formula(random, 5, 12).copy_into(&mut arena, &mut names);
        let root = formula.copy_into(&mut arena, &mut names);
        assert_eq!(arena.rebuild(root, Arena::add), root);
        assert_eq!(Formula::new(&arena, root, &names), formula);
    }
}

#[test]
fn joined_formulas_share_their_variables() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let [left, right] = [(); 2].map(|()| random_formula(random, 4, 6));
        let common: Vec<u64> =
            models(&left).into_iter().filter(|model| models(&right).contains(model)).collect();
        assert_eq!(models(&Formula::chain(Connective::And, [&left, &right])), common);
    }
}

#[test]
fn normal_forms_are_read_back_from_their_formulas() {
    for (seed, shape) in (0..200).zip([Shape::Cnf, Shape::Dnf].into_iter().cycle()) {
        let form = NormalForm { shape, ..random_clauses(&mut Rng::with_seed(seed), 5, seed as usize % 6, 3) };
        assert_eq!(NormalForm::recognize(&form.to_formula(), shape), Some(form));
    }
}

#[test]
fn depth_and_sharing_cost_nothing() {
    let mut arena = Arena::default();
    let mut root = arena.add(Node::Variable(Var::from_index(0)));
    for _ in 0..200_000 {
        root = arena.binary(Connective::And, root, root);
    }
    let formula = Formula::new(&arena, root, &numbered_names(1));
    assert_eq!(formula.arena().subformulas(formula.root()).len(), 200_001);
    assert_eq!(NormalForm::recognize(&formula, Shape::Cnf).unwrap().clauses.len(), 2);
}

#[test]
fn sorting_names_agrees_with_comparing_them() {
    let long_number = "9".repeat(29);
    let parts =
        ["a", "B", "é", "è", "雨", "φ", " ", "\0", "_", "0", "1", "10", "a_rather_long_", &long_number];
    let mut random = fastrand::Rng::with_seed(7);
    let name = |_| (0..random.usize(..5)).map(|_| random.choice(parts).unwrap()).collect::<String>();
    let names: verdict_logic::Names = (0..3000).map(name).collect();
    let mut expected: Vec<&str> = names.iter().collect();
    expected.sort_by(|left, right| verdict_logic::natural_order(left, right));
    assert_eq!(names.sorted().iter().collect::<Vec<_>>(), expected);
}

#[test]
fn a_variable_is_held_once_in_whatever_order_it_comes() {
    let mut arena = Arena::default();
    let ids = [2_000_000_000, 1, 0, 1, 2, 2_000_000_000, 0]
        .map(|index| arena.add(Node::Variable(Var::from_index(index))).index());
    assert_eq!(ids, [0, 1, 2, 1, 3, 0, 2]);
}

#[test]
fn names_that_start_alike_stay_apart() {
    let texts: Vec<String> =
        (0..300).flat_map(|length| ["", "\0", "y"].map(|end| "x".repeat(length) + end)).collect();
    let names = Names::from_iter(texts.iter().chain(&texts));
    assert!(names.iter().eq(&texts));
    assert!(names.variables().all(|var| names.find(names.name(var)) == Some(var)));
}
