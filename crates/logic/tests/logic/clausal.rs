use fastrand::Rng;
use verdict_cnf::{Clauses, Lit};
use verdict_logic::clausal::two_sat::{Conclusion, conclude};
use verdict_logic::clausal::{ClauseTooLong, ImplicationGraph, branching, cdcl, unit};
use verdict_logic::digraph::Sweep;
use verdict_logic::{NormalForm, Shape};

use crate::support::{models, numbered_names, random_clauses};

fn lit(number: i32) -> Lit {
    Lit::from_dimacs(number).unwrap()
}

fn form(given: &[impl AsRef<[i32]>]) -> NormalForm {
    let mut clauses = Clauses::default();
    for clause in given {
        clauses.push(&clause.as_ref().iter().copied().map(lit).collect::<Vec<_>>()).unwrap();
    }
    let variables = clauses.literals().iter().map(|literal| literal.var().index() + 1).max().unwrap_or(0);
    NormalForm { shape: Shape::Cnf, names: numbered_names(variables), clauses }
}

fn valuation(model: &[bool]) -> u64 {
    model.iter().rev().fold(0, |bits, &value| bits << 1 | u64::from(value))
}

fn assert_decides(form: &NormalForm, answer: Option<Vec<bool>>) {
    let models = models(&form.to_formula());
    assert!(
        answer.as_ref().map_or(models.is_empty(), |model| models.contains(&valuation(model))),
        "{answer:?} for {form:?}"
    );
}

fn two_sat(form: &NormalForm) -> Conclusion {
    let graph = ImplicationGraph::new(form).unwrap();
    conclude(&graph, &graph.components(|_| ()))
}

#[test]
fn every_method_agrees_with_the_truth_table() {
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let (variables, width) = (random.usize(1..8), random.usize(1..4));
        let count = random.usize(..=variables * width * width);
        let form = random_clauses(random, variables, count, width);
        assert_decides(&form, branching::backtrack(&form, |_| ()));
        assert_decides(&form, branching::dpll(&form, |_| ()));
        assert_decides(&form, cdcl::solve(&form, usize::MAX, |_| ()).unwrap());
        if width <= 2 {
            assert_decides(&form, two_sat(&form).into_model());
        }
        match unit::solve(&form, |_| ()) {
            Ok(answer) => assert_decides(&form, answer),
            Err(refusal) => assert!(width > 1 && refusal.length > 1),
        }
    }
}

#[test]
fn learned_clauses_follow_and_assert_one_literal() {
    let mut learned_count = 0;
    for seed in 0..300 {
        let form = random_clauses(&mut Rng::with_seed(seed), 8, 30, 3);
        let models = models(&form.to_formula());
        let check = |step: cdcl::Step<'_>| {
            let cdcl::Step::Learn(analysis) = step else { return };
            learned_count += 1;
            let holds = |model: u64| {
                analysis
                    .learned
                    .iter()
                    .any(|literal| (model >> literal.var().index() & 1 == 1) == literal.is_positive())
            };
            assert!(models.iter().copied().all(holds));
            if let Some(start) = analysis.trail.iter().rposition(|assigned| assigned.reason.is_none()) {
                let last_level = analysis.trail[start..].iter().map(|assigned| !assigned.literal);
                assert!(
                    last_level.filter(|literal| analysis.learned.contains(literal)).eq([analysis.learned[0]])
                );
            }
        };
        cdcl::solve(&form, usize::MAX, check).unwrap();
    }
    assert!(learned_count > 100);
    assert_eq!(cdcl::solve(&form(&[[1, 2], [1, -2], [-1, 2], [-1, -2]]), 1, |_| ()), Err(cdcl::GaveUp));
}

#[test]
fn components_are_the_classes_of_mutual_reach_in_topological_order() {
    for seed in 0..300 {
        let graph =
            ImplicationGraph::new(&random_clauses(&mut Rng::with_seed(seed), 5, seed as usize % 12, 2))
                .unwrap();
        let components = graph.components(|_| ());
        assert!(
            graph.edges().iter().all(|edge| components.position(edge.from) <= components.position(edge.to))
        );
        for (from, to) in graph.literals().flat_map(|from| graph.literals().map(move |to| (from, to))) {
            let is_mutual = graph.path(from, to).is_some() && graph.path(to, from).is_some();
            assert_eq!(components.position(from) == components.position(to), is_mutual);
        }
        if let Conclusion::Contradiction([there, back]) = conclude(&graph, &components) {
            assert_eq!(
                [there[0], back[0], there[0]],
                [!back[0], there[there.len() - 1], back[back.len() - 1]]
            );
            let is_edge = |pair: &[Lit]| graph.edges().iter().any(|edge| [edge.from, edge.to] == pair);
            assert!(there.windows(2).chain(back.windows(2)).all(is_edge));
        }
    }
}

#[test]
fn the_later_component_is_the_true_one() {
    assert_eq!(two_sat(&form(&[[1, 1]])), Conclusion::Model(vec![true]));
}

#[test]
fn finishing_times_order_components_and_not_vertices() {
    // 1 and 2 imply each other, and 1 implies 3. So 2 reaches 3 with no way back, yet finishes first.
    let graph = ImplicationGraph::new(&form(&[[-1, 2], [-2, 1], [-1, 3]])).unwrap();
    let mut finished = Vec::new();
    let components = graph.components(|sweep| {
        if let Sweep::Finished(tree) = sweep {
            finished.extend_from_slice(tree);
        }
    });
    assert_eq!(finished[..3], [2, 3, 1].map(lit));
    assert!(components.position(lit(2)) < components.position(lit(3)));
}

#[test]
fn backtracking_undoes_what_it_leaves() {
    let mut steps = Vec::new();
    let model = branching::backtrack(&form(&[[-1, 2], [-1, -2], [1, 2]]), |step| steps.push(step));
    assert_eq!(model, Some(vec![false, true]));
    let choose = |number, depth| branching::Step::Choose(lit(number), depth);
    let conflict = branching::Step::Conflict;
    let expected =
        [choose(1, 0), choose(2, 1), conflict(1), choose(-2, 1), conflict(0), choose(-1, 0), choose(2, 1)];
    assert_eq!(steps, [&expected[..], &[branching::Step::Satisfied]].concat());
}

#[test]
fn dpll_needs_no_choice_where_units_and_pure_literals_suffice() {
    let mut steps = Vec::new();
    branching::dpll(&form(&[&[1][..], &[-1, 2, 3], &[2, -3]]), |step| steps.push(step));
    assert_eq!(
        steps,
        [branching::Step::Propagate(lit(1), 0), branching::Step::Pure(lit(2)), branching::Step::Satisfied]
    );
}

#[test]
fn a_long_clause_is_refused_unless_it_is_short_in_disguise() {
    assert!(ImplicationGraph::new(&form(&[[1, 2, 1], [1, 2, -1]])).is_ok());
    let refusal = ImplicationGraph::new(&form(&[[1, 1, 1], [1, 2, 3]])).unwrap_err();
    assert_eq!(refusal, ClauseTooLong { position: 1, length: 3, limit: 2 });
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let chain = form(&(1..200_000).map(|number| [-number, number + 1]).chain([[1, 1]]).collect::<Vec<_>>());
    let all_true = Some(vec![true; 200_000]);
    assert_eq!(two_sat(&chain).into_model(), all_true);
    assert_eq!(branching::backtrack(&chain, |_| ()), all_true);
    assert_eq!(branching::dpll(&chain, |_| ()), all_true);
}
