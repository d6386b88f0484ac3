use fastrand::Rng;
use verdict_cnf::Var;
use verdict_logic::{
    Arena, BRUTE_FORCE_LIMIT, Bound, Classification, Connective, Formula, Id, RowOrder, TABLE_LIMIT,
    TruthTable, Vectors, brute_force, truth_table,
};

use crate::support::{models, numbered_names, random_clauses, random_formula, value};

fn table(formula: &Formula) -> TruthTable<'_> {
    truth_table(formula, usize::MAX).unwrap()
}

fn build(variables: usize, root: impl FnOnce(&mut Arena, &[Id]) -> Id) -> Formula {
    let mut arena = Arena::default();
    let atoms: Vec<Id> =
        (0..variables).map(|index| arena.literal(Var::from_index(index).lit(true))).collect();
    let root = root(&mut arena, &atoms);
    Formula::new(&arena, root, &numbered_names(variables))
}

/// Every valuation, in the order of the rows.
fn in_order(variables: usize, order: RowOrder) -> Vec<u64> {
    let mut valuations = vec![0];
    if order == RowOrder::Counting {
        return (0..1 << variables).collect();
    }
    for variable in 0..variables {
        valuations = valuations.into_iter().flat_map(|start| [start, start | 1 << variable]).collect();
    }
    if order == RowOrder::TrueFirst {
        valuations.reverse();
    }
    valuations
}

fn first_valuation(formula: &Formula) -> Option<u64> {
    let model = brute_force(formula, usize::MAX).unwrap()?;
    Some(formula.names().variables().map(|var| u64::from(model.value(var)) << var.index()).sum())
}

fn assert_agrees_with_plain_evaluation(formula: &Formula) {
    let variables = formula.names().len();
    let values: Vec<bool> = (0..1 << variables).map(|valuation| value(formula, valuation)).collect();
    assert_eq!(first_valuation(formula), values.iter().position(|&value| value).map(|first| first as u64));
    for order in [RowOrder::FalseFirst, RowOrder::TrueFirst, RowOrder::Counting] {
        let (true_ones, false_ones): (Vec<u64>, Vec<u64>) =
            in_order(variables, order).iter().partition(|&&valuation| values[valuation as usize]);
        for vectors in Vectors::available() {
            let table = table(formula).in_order(order).with_vectors(vectors);
            assert!(
                table.valuations(true).eq(true_ones.iter().copied()),
                "{vectors:?} {order:?} {formula:?}"
            );
            assert!(
                table.valuations(false).eq(false_ones.iter().copied()),
                "{vectors:?} {order:?} {formula:?}"
            );
            assert_eq!(table.tally().true_rows, true_ones.len() as u64);
        }
    }
}

#[test]
fn small_tables_agree_with_plain_evaluation() {
    for seed in 0..400 {
        let (variables, size) = (1 + seed as usize % 8, seed as usize % 30);
        assert_agrees_with_plain_evaluation(&random_formula(&mut Rng::with_seed(seed), variables, size));
    }
}

/// Conjunctions are what makes the sweep leave blocks out, so most of these are conjunctions.
#[test]
fn tables_of_many_blocks_agree_with_plain_evaluation() {
    for seed in 0..24 {
        let (random, variables) = (&mut Rng::with_seed(seed), 11 + seed as usize % 6);
        let mut parts = vec![random_formula(random, variables, 25)];
        if seed >= 6 {
            parts.push(random_clauses(random, variables, seed as usize / 2, 2).to_formula());
        }
        assert_agrees_with_plain_evaluation(&Formula::chain(Connective::And, &parts));
    }
}

#[test]
fn every_column_holds_its_subformula() {
    for (seed, variables) in (0..).zip([1, 2, 3, 4, 5, 6, 7, 13, 14, 14]) {
        let formula = random_formula(&mut Rng::with_seed(seed), variables, 14);
        let order = [RowOrder::FalseFirst, RowOrder::TrueFirst, RowOrder::Counting][seed as usize % 3];
        let table = table(&formula).in_order(order);
        let columns = table.steps();
        assert_eq!(columns.last(), Some(&formula.root()));
        let parts: Vec<_> =
            columns.iter().map(|&id| Formula::new(formula.arena(), id, formula.names())).collect();
        let mut all: Vec<_> =
            Vectors::available().map(|set| table.with_vectors(set).rows(&columns)).collect();
        for valuation in in_order(variables, order) {
            let inputs = (0..variables).map(|variable| valuation >> variable & 1 == 1);
            let cells: Vec<bool> = inputs.chain(parts.iter().map(|part| value(part, valuation))).collect();
            all.iter_mut().for_each(|rows| assert_eq!(rows.next_row(), Some(&cells[..]), "seed {seed}"));
        }
        all.iter_mut().for_each(|rows| assert_eq!(rows.next_row(), None));
    }
}

#[test]
fn counts_hold_for_every_threshold() {
    for size in 0..=9 {
        for bound in [Bound::Exactly, Bound::AtMost, Bound::AtLeast] {
            for threshold in (0..=size as u32 + 1).chain([16, 1 << 31, u32::MAX]) {
                let formula = build(size, |arena, atoms| arena.count(bound, threshold, atoms));
                let table = table(&formula).in_order(RowOrder::Counting);
                assert!(table.valuations(true).eq(models(&formula)), "{bound:?} {threshold} of {size}");
            }
        }
    }
    let half = build(24, |arena, atoms| arena.count(Bound::Exactly, 12, atoms));
    assert_eq!(table(&half).tally().true_rows, 2_704_156);
}

#[test]
fn a_lone_model_is_found_on_either_side_of_each_boundary() {
    for boundary in [6, 12, 13, 20, 32, 39, 62] {
        for model in [(1 << boundary) - 1, 1 << boundary, (1 << 63) - 1] {
            let formula = build(63, |arena, _| {
                let literal = |index| arena.literal(Var::from_index(index).lit(model >> index & 1 == 1));
                let literals: Vec<Id> = (0..63).map(literal).collect();
                arena.chain(Connective::And, &literals)
            });
            assert_eq!(first_valuation(&formula), Some(model));
            assert!(table(&formula).valuations(true).eq([model]));
        }
    }
}

#[test]
fn formulas_are_classified() {
    let classify = |formula: Formula| table(&formula).tally().classification();
    assert_eq!(classify(build(0, |arena, _| arena.constant(true))), Classification::Tautology);
    assert_eq!(classify(build(0, |arena, _| arena.constant(false))), Classification::Contradiction);
    for (connective, expected) in [
        (Connective::Implies, Classification::Tautology),
        (Connective::Xor, Classification::Contradiction),
        (Connective::And, Classification::Contingent),
    ] {
        assert_eq!(classify(build(2, |arena, atoms| arena.binary(connective, atoms[1], atoms[1]))), expected);
    }
}

#[test]
fn limits_are_exact() {
    let formula = |variables| build(variables, |_, atoms| atoms[0]);
    for (asked, limit) in [(TABLE_LIMIT, 20), (BRUTE_FORCE_LIMIT, 40), (usize::MAX, 63)] {
        assert!(brute_force(&formula(limit), asked).unwrap().is_some());
        let refusal = truth_table(&formula(limit + 1), asked).unwrap_err();
        assert_eq!((refusal.variables, refusal.limit), (limit + 1, limit));
    }
}

#[test]
fn depth_and_sharing_need_no_stack() {
    let deep = build(3, |arena, atoms| {
        (0..100_000).fold(atoms[0], |inner, level| {
            let shared = arena.binary(Connective::And, inner, inner);
            arena.binary([Connective::Xor, Connective::Nand][level % 2], atoms[level % 3], shared)
        })
    });
    assert!(table(&deep).in_order(RowOrder::Counting).valuations(true).eq(models(&deep)));
}

/// Each term has a part that no block changes, and there are too many of them to keep.
#[test]
fn a_formula_too_wide_to_hoist_has_the_same_rows() {
    let random = &mut Rng::with_seed(1);
    let wide = build(14, |arena, atoms| {
        let terms: Vec<Id> = (0..40_000)
            .map(|_| {
                let mut members: Vec<Id> = (0..7).map(|_| atoms[random.usize(..12)]).collect();
                members.push(atoms[random.usize(12..14)]);
                arena.chain(Connective::And, &members)
            })
            .collect();
        arena.chain(Connective::Xor, &terms)
    });
    let found: Vec<u64> = table(&wide).in_order(RowOrder::Counting).valuations(true).collect();
    for valuation in (0..40).map(|_| random.u64(..1 << 14)) {
        assert_eq!(found.contains(&valuation), value(&wide, valuation));
    }
}
