//! Horn clauses, resolution, a single connective, don't-cares, Quine's full tree and components, against brute force.

use fastrand::Rng;
use verdict_cnf::{Clauses, Lit, Var};
use verdict_logic::clausal::resolution::{Origin, Outcome, WORK_LIMIT};
use verdict_logic::clausal::{horn, resolution};
use verdict_logic::convert::to_single_connective;
use verdict_logic::digraph::Digraph;
use verdict_logic::minimal::{Limits, minimize, minimize_partial};
use verdict_logic::{Connective, Formula, Node, NormalForm, QuineNode, QuinePlan, Shape, quine};

use crate::support::{models, numbered_names, random_clauses, random_formula};

fn row_of(model: &[bool]) -> u64 {
    model.iter().rev().fold(0, |row, &value| 2 * row + u64::from(value))
}

#[test]
fn horn_gives_the_least_model_or_names_a_clause_with_two_heads() {
    let (mut random, mut outcomes) = (Rng::with_seed(1), [0; 3]);
    for round in 0..3000 {
        let form = random_clauses(&mut random, 5, round % 7, 2 + round % 2);
        let least = models(&form.to_formula()).into_iter().reduce(|left, right| left & right);
        match horn::solve(&form, |_| ()) {
            Ok(model) => {
                assert_eq!(model.as_deref().map(row_of), least);
                outcomes[usize::from(least.is_some())] += 1;
            }
            Err(horn::NotHorn(position)) => {
                assert!(
                    form.clauses.get(position).iter().filter(|literal| literal.is_positive()).count() > 1
                );
                outcomes[2] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

#[test]
fn resolution_gives_a_model_or_a_refutation_with_no_idle_clause() {
    let (mut random, mut refuted) = (Rng::with_seed(2), 0);
    for round in 0..1000 {
        let form = random_clauses(&mut random, 6, round % 30, 3);
        let clauses = match resolution::solve(&form, WORK_LIMIT).unwrap() {
            Outcome::Saturated(_, model) => {
                assert!(models(&form.to_formula()).contains(&row_of(&model)));
                continue;
            }
            Outcome::Refuted(clauses) => clauses,
        };
        let mut is_used = vec![false; clauses.len()];
        for clause in &clauses {
            let mut expected: Vec<Lit> = match clause.origin {
                Origin::Given(position) => form.clauses.get(position).to_vec(),
                Origin::Resolvent(parents, pivot) => {
                    parents.iter().for_each(|&parent| is_used[parent] = true);
                    let rest = |(parent, sign): (usize, bool)| {
                        clauses[parent].literals.iter().filter(move |&&it| it != pivot.lit(sign))
                    };
                    parents.into_iter().zip([true, false]).flat_map(rest).copied().collect()
                }
            };
            expected.sort_unstable();
            expected.dedup();
            assert_eq!(clause.literals, expected);
        }
        assert!(clauses.last().unwrap().literals.is_empty() && is_used.iter().rev().skip(1).all(|&it| it));
        refuted += 1;
    }
    assert!((200..800).contains(&refuted), "{refuted}");
    let hard = NormalForm::recognize(&"(a | b) & (!a | c) & (!c | d)".parse().unwrap(), Shape::Cnf).unwrap();
    assert!(resolution::solve(&hard, 10).is_err());
}

#[test]
fn one_connective_is_enough() {
    let mut random = Rng::with_seed(3);
    for (round, stroke) in (0..1500).zip([Connective::Nand, Connective::Nor].into_iter().cycle()) {
        let formula = random_formula(&mut random, 4, round % 15);
        let result = to_single_connective(&formula, stroke, |_| ());
        assert_eq!(models(&result), models(&formula), "round {round}");
        let is_allowed =
            |node| matches!(node, Node::Variable(_)) || matches!(node, Node::Binary(it, ..) if it == stroke);
        assert!(result.arena().ids().all(|id| is_allowed(result.arena().node(id))));
    }
    let chain: Formula = numbered_names(64).iter().collect::<Vec<_>>().join(" & ").parse().unwrap();
    assert!(to_single_connective(&chain, Connective::Nand, |_| ()).size() <= 2 * 64 * 64);
}

fn of_rows(rows: u16) -> Formula {
    let mut clauses = Clauses::default();
    for row in (0..16).filter(|row| rows >> row & 1 == 1) {
        clauses.push(&[0, 1, 2, 3].map(|bit| Var::from_index(bit).lit(row >> bit & 1 == 1))).unwrap();
    }
    NormalForm { shape: Shape::Dnf, names: numbered_names(4), clauses }.to_formula()
}

#[test]
fn with_dont_cares_a_form_is_as_short_as_that_of_the_best_completion() {
    let (mut random, limits) = (Rng::with_seed(4), Limits::default());
    let cost = |form: NormalForm| (form.clauses.len(), form.clauses.literals().len());
    for shape in [Shape::Dnf, Shape::Cnf].into_iter().cycle().take(120) {
        let free = random.u16(..) & random.u16(..);
        let rows = random.u16(..) & !free;
        let form =
            minimize_partial(&of_rows(rows), Some(&of_rows(free)), shape, limits, |_| ()).unwrap().form;
        assert_eq!(models(&form.to_formula()).iter().map(|row| 1 << row).sum::<u16>() & !free, rows);
        let subsets = std::iter::successors(Some(free), |&subset| (subset > 0).then(|| (subset - 1) & free));
        let best = subsets
            .map(|subset| cost(minimize(&of_rows(rows | subset), shape, limits, |_| ()).unwrap().form));
        assert_eq!(Some(cost(form)), best.min());
    }
}

#[test]
fn the_true_leaves_of_a_full_tree_in_any_order_are_all_the_models() {
    let mut random = Rng::with_seed(5);
    for round in 0..600 {
        let (formula, mut order) =
            (random_formula(&mut random, 5, round % 12), Vec::from_iter(numbered_names(5).variables()));
        random.shuffle(&mut order);
        let mut count = 0;
        quine(&formula, &QuinePlan { order: order.clone(), is_full: true }, |step| {
            assert!(
                step.path.iter().map(|choice| order.iter().position(|&var| var == choice.var())).is_sorted()
            );
            count += usize::from(step.node == QuineNode::Leaf(true)) << (5 - step.path.len());
        });
        assert_eq!(count, models(&formula).len());
    }
}

#[test]
fn components_are_the_classes_of_mutual_reach_in_topological_order() {
    let mut random = Rng::with_seed(6);
    for round in 0..500 {
        let edges: Vec<[usize; 2]> =
            (0..round % 16).map(|_| [random.usize(..8), random.usize(..8)]).collect();
        let mut reach: [u8; 8] = std::array::from_fn(|vertex| 1 << vertex);
        (0..8).flat_map(|_| &edges).for_each(|&[from, to]| reach[from] |= reach[to]);
        let components =
            Digraph { vertices: vec![String::new(); 8], edges: edges.clone() }.components(|_| ());
        let place = |vertex| components.iter().position(|members| members.contains(&vertex)).unwrap();
        assert!(
            (0..64).all(|pair| (place(pair / 8) == place(pair % 8)) == (reach[pair / 8] == reach[pair % 8]))
        );
        assert!(edges.iter().all(|&[from, to]| place(from) <= place(to)));
    }
}
