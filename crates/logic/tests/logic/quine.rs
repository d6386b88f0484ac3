//! Quine's method, against the same method written with recursion and copies.

use fastrand::Rng;
use verdict_cnf::{Lit, Var};
use verdict_logic::{
    Arena, Connective, Formula, Node, QuineNode, evaluate_with, fold_constants, quine, substitute_constants,
};

use crate::support::{models, numbered_names, random_clauses, random_formula, value};

type Tree = Vec<(Vec<Lit>, QuineNode, Formula)>;

fn search_plainly(formula: &Formula, path: Vec<Lit>, tree: &mut Tree) -> bool {
    let formula = fold_constants(formula, |_| ());
    let arena = formula.arena();
    let Some(var) = arena.ids().filter_map(|id| arena.as_literal(id)).map(Lit::var).min() else {
        let value = arena.node(formula.root()) == Node::Constant(true);
        tree.push((path, QuineNode::Leaf(value), formula));
        return value;
    };
    tree.push((path.clone(), QuineNode::Split(var), formula.clone()));
    [true, false].into_iter().any(|value| {
        let branch = substitute_constants(&formula, |other| (other == var).then_some(value), |_| ());
        search_plainly(&branch, [&path[..], &[var.lit(value)]].concat(), tree)
    })
}

#[test]
fn the_tree_is_the_textbook_one_and_the_answer_is_right() {
    let mut random = Rng::with_seed(1);
    let mut unsatisfiable = 0;
    for round in 0..1500 {
        let mut parts: Vec<Formula> =
            (0..=round % 4).map(|_| random_formula(&mut random, 6, round % 13)).collect();
        parts.extend((round % 3 == 0).then(|| random_clauses(&mut random, 6, 12, 3).to_formula()));
        let formula = Formula::chain(Connective::And, &parts);
        let (mut tree, mut expected) = (Tree::new(), Tree::new());
        let model = quine(&formula, &Default::default(), |step| {
            tree.push((step.path.to_vec(), step.node, step.formula()))
        });
        search_plainly(&formula, Vec::new(), &mut expected);
        assert_eq!(tree, expected);
        if let Some(model) = model {
            let bits =
                model.literals().map(|literal| u64::from(literal.is_positive()) << literal.var().index());
            assert!(value(&formula, bits.sum()));
        } else {
            assert!(models(&formula).is_empty());
            unsatisfiable += 1;
        }
    }
    assert!((300..1200).contains(&unsatisfiable), "{unsatisfiable}");
}

#[test]
fn a_deep_formula_with_a_deep_tree_is_not_copied_at_each_level() {
    let (variables, mut arena) = (100_000, Arena::default());
    let literals: Vec<_> =
        (0..variables).map(|index| arena.literal(Var::from_index(index).lit(false))).collect();
    for connective in [Connective::And, Connective::Xor] {
        let root = arena.chain(connective, &literals);
        let formula = Formula::new(&arena, root, &numbered_names(variables));
        let model = quine(&formula, &Default::default(), |_| ()).unwrap();
        assert!(evaluate_with(&formula, |var| model.value(var), |_| ()));
    }
}
