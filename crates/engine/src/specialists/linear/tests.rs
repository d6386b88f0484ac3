//! Small formulas are checked against brute force. On large ones each answer is checked by its evidence:
//! the model against the clauses, the proof by a naive unit propagation.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use verdict_cnf::Model;

use super::*;
use crate::ProofFormat;

type Formula = Vec<Vec<i32>>;

#[derive(Clone, Default)]
struct SharedBuffer(Arc<Mutex<Vec<u8>>>);

impl Write for SharedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn lit(number: i32) -> Lit {
    Lit::from_dimacs(number).unwrap()
}

fn cnf_of(formula: &Formula) -> Cnf {
    let mut cnf = Cnf::new();
    for clause in formula {
        cnf.add_clause(&clause.iter().copied().map(lit).collect::<Vec<_>>()).unwrap();
    }
    cnf
}

fn pairs_of(formula: &Formula) -> Vec<Pair> {
    formula.iter().map(|clause| [lit(clause[0]), lit(clause[1])]).collect()
}

fn open_literals(clause: &[i32], fixed: &HashSet<i32>) -> Option<BTreeSet<i32>> {
    let is_satisfied = clause.iter().any(|literal| fixed.contains(literal) || clause.contains(&-literal));
    (!is_satisfied).then(|| clause.iter().copied().filter(|literal| !fixed.contains(&-literal)).collect())
}

/// The literals that propagation makes true, or nothing on a conflict.
fn propagate_naively(formula: &Formula, assumed: impl Iterator<Item = i32>) -> Option<HashSet<i32>> {
    let mut occurrences = HashMap::<i32, Vec<&Vec<i32>>>::new();
    for clause in formula {
        clause.iter().for_each(|&literal| occurrences.entry(literal).or_default().push(clause));
    }
    let mut fixed: HashSet<i32> = assumed.collect();
    let mut pending: Vec<_> = formula.iter().collect();
    while let Some(clause) = pending.pop() {
        if let Some(open) = open_literals(clause, &fixed).filter(|open| open.len() < 2) {
            let &unit = open.first()?;
            fixed.insert(unit);
            pending.extend(occurrences.get(&-unit).into_iter().flatten());
        }
    }
    Some(fixed)
}

fn check_proof(formula: &Formula, proof: &str) {
    assert_eq!(proof.lines().last(), Some("0"));
    let mut formula = formula.clone();
    for line in proof.lines() {
        let lemma: Vec<i32> = line.split(' ').map(|word| word.parse().unwrap()).filter(|&n| n != 0).collect();
        assert!(propagate_naively(&formula, lemma.iter().map(|literal| -literal)).is_none(), "step {line}");
        formula.push(lemma);
    }
}

fn check_model(cnf: &Cnf, true_variables: &[Var]) {
    assert_eq!(Model::new(cnf.variable_count(), true_variables).check(cnf), Ok(()));
}

/// Runs an attempt and checks its evidence.
fn checked_attempt(formula: &Formula, widest: Method) -> Attempt {
    let cnf = cnf_of(formula);
    let buffer = SharedBuffer::default();
    let mut proof = Proof::new(buffer.clone(), ProofFormat::Text);
    let result = attempt(&cnf, widest, &Limits::default(), Some(&mut proof));
    proof.finish().unwrap();
    let proof = String::from_utf8(buffer.0.lock().unwrap().clone()).unwrap();
    if let Attempt::Answered(_, Answer::Satisfiable(true_variables)) = &result {
        check_model(&cnf, true_variables);
    }
    match result {
        Attempt::Answered(_, Answer::Unsatisfiable) => check_proof(formula, &proof),
        _ => assert_eq!(proof, ""),
    }
    result
}

fn two_sat_answer(formula: &Formula) -> bool {
    match checked_attempt(formula, Method::TwoSat) {
        Attempt::Answered(Method::TwoSat, Answer::Satisfiable(_)) => true,
        Attempt::Answered(Method::TwoSat, Answer::Unsatisfiable) => false,
        other => panic!("{other:?}"),
    }
}

fn brute_force(formula: &Formula, variables: i32) -> bool {
    let is_true = |bits: u32, literal: i32| (bits >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
    (0..1 << variables)
        .any(|bits| formula.iter().all(|clause| clause.iter().any(|&literal| is_true(bits, literal))))
}

fn random_sign(rng: &mut Rng) -> i32 {
    if rng.bool() { 1 } else { -1 }
}

fn random_clause(rng: &mut Rng, variables: i32, length: usize) -> Vec<i32> {
    (0..length).map(|_| rng.i32(1..=variables) * random_sign(rng)).collect()
}

fn random_pairs(rng: &mut Rng, variables: i32, count: i32) -> Formula {
    (0..count).map(|_| random_clause(rng, variables, 2)).collect()
}

/// One literal of each variable, in random order.
fn shuffled_literals(rng: &mut Rng, variables: i32) -> Vec<i32> {
    let mut literals: Vec<i32> = (1..=variables).map(|number| number * random_sign(rng)).collect();
    rng.shuffle(&mut literals);
    literals
}

/// The implications from `first` through `middle` to `last`.
fn chain(first: i32, middle: &[i32], last: i32) -> Formula {
    [&[first], middle, &[last]].concat().windows(2).map(|step| vec![-step[0], step[1]]).collect()
}

#[test]
fn small_formulas_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let mut outcomes = HashSet::new();
    for _ in 0..6000 {
        let variables = rng.i32(1..=8);
        let lengths: &[usize] = rng.choice([&[2][..], &[1, 2, 2, 2, 2, 2, 2, 3], &[1, 2, 3, 4, 7]]).unwrap();
        let mut formula = Formula::new();
        for _ in 0..rng.i32(0..=3 * variables) {
            let length = if rng.u32(..500) == 0 { 0 } else { lengths[rng.usize(..lengths.len())] };
            formula.push(random_clause(&mut rng, variables, length));
        }
        let is_satisfiable = brute_force(&formula, variables);
        let spacing = rng.choice([1, 1, 5, i32::MAX / variables]).unwrap();
        formula.iter_mut().flatten().for_each(|literal| *literal *= spacing);

        let fixed = propagate_naively(&formula, std::iter::empty());
        let lengths: Vec<usize> = (fixed.iter())
            .flat_map(|fixed| {
                formula.iter().map(|clause| open_literals(clause, fixed).map_or(0, |open| open.len()))
            })
            .collect();
        let method = if lengths.iter().all(|&length| length == 0) { Method::Unit } else { Method::TwoSat };
        for (widest, width) in [(Method::Unit, 1), (Method::TwoSat, 2)] {
            let mut result = checked_attempt(&formula, widest);
            if let Attempt::Answered(_, Answer::Satisfiable(true_variables)) = &mut result {
                true_variables.clear();
            }
            let expected = match lengths.iter().position(|&length| length > width) {
                Some(position) => Attempt::TooLong { position, length: lengths[position] },
                None if is_satisfiable => Attempt::Answered(method, Answer::Satisfiable(Vec::new())),
                None => Attempt::Answered(method, Answer::Unsatisfiable),
            };
            assert_eq!(result, expected, "{formula:?}");
            outcomes.insert(match &result {
                Attempt::Answered(_, answer) => Some((std::mem::discriminant(answer), method.name())),
                Attempt::TooLong { .. } => None,
            });
        }
    }
    assert_eq!(outcomes.len(), 5, "both answers by both methods, and a refusal");
}

/// The earlier stages leave the components little to do, so here they get whole formulas.
#[test]
fn components_alone_agree_with_brute_force() {
    let mut rng = Rng::with_seed(2);
    let limits = Limits::default();
    for _ in 0..4000 {
        let variables = rng.i32(1..=9);
        let count = rng.i32(0..=3 * variables);
        let formula = random_pairs(&mut rng, variables, count);
        let graph = Graph::new(&pairs_of(&formula), variables as usize, &limits).unwrap();
        let mut model = LiteralSet::new(variables as usize);
        let result = components::assign(&graph, &mut model, &limits);
        assert_eq!(result.is_ok(), brute_force(&formula, variables), "{formula:?}");
        if let Err(Halt::Contradiction(literal)) = result {
            check_proof(&formula, &format!("{literal} 0\n0\n"));
        } else {
            assert_eq!(model.len(), variables as usize);
            check_model(&cnf_of(&formula), &model.true_variables());
        }
    }
}

#[test]
fn the_later_component_is_the_true_one() {
    let limits = Limits::default();
    for number in [1, -1] {
        let graph = Graph::new(&[[lit(number); 2]], 1, &limits).unwrap();
        let mut model = LiteralSet::new(1);
        components::assign(&graph, &mut model, &limits).unwrap();
        assert!(model.contains(lit(number)) && !model.contains(lit(-number)));
        let result = checked_attempt(&vec![vec![number; 2]], Method::Unit);
        assert!(matches!(result, Attempt::Answered(Method::Unit, Answer::Satisfiable(_))));
    }
}

#[test]
fn random_formulas_around_the_threshold_have_evidence() {
    let mut rng = Rng::with_seed(3);
    let mut answers = HashSet::new();
    for _ in 0..300 {
        let variables = rng.i32(20..400);
        let count = rng.i32(variables / 2..2 * variables);
        let mut formula = random_pairs(&mut rng, variables, count);
        formula.retain(|clause| clause[0] != clause[1]);
        answers.insert(two_sat_answer(&formula));
    }
    assert_eq!(answers.len(), 2);
}

#[test]
fn a_planted_model_over_several_blocks_of_rows_is_found() {
    let mut formula = random_pairs(&mut Rng::with_seed(4), 40_000, 160_000);
    let is_planted = |literal: &i32| (literal % 3 == 0) == (*literal > 0);
    formula.retain(|clause| clause[0].abs() != clause[1].abs() && clause.iter().any(is_planted));
    assert!(two_sat_answer(&formula));
}

#[test]
fn long_chains_and_cycles_shrink_to_their_ends() {
    let mut rng = Rng::with_seed(5);
    let literals = shuffled_literals(&mut rng, 10_000);
    let (end, there, back) = (literals[0], &literals[1..5000], &literals[5000..]);
    for (mut formula, is_satisfiable) in [
        (chain(end, there, back[0]), true),
        (chain(end, there, end), true),
        (chain(end, there, -end), true),
        ([chain(end, there, end), chain(-end, back, end)].concat(), true),
        ([chain(end, there, -end), chain(-end, back, end)].concat(), false),
    ] {
        rng.shuffle(&mut formula);
        let shrunk = Shrunk::of(pairs_of(&formula).into(), literals.len(), &Limits::default()).unwrap();
        assert!(shrunk.pairs.len() <= 2 && shrunk.variable_count <= 1);
        assert_eq!(two_sat_answer(&formula), is_satisfiable);
    }
}

/// Each low variable, when false, runs down one long chain into a conflict of its own.
#[test]
fn wrong_guesses_hand_over_to_the_components() {
    let (traps, last) = (200, 20_000);
    let middle: Vec<i32> = (traps + 2..last).collect();
    let mut formula = chain(traps + 1, &middle, last);
    formula.extend((1..=traps).flat_map(|trap| [vec![trap, traps + 1], vec![-last, trap]]));
    // Repeated clauses keep the chain from being resolved away, and these keep the traps from being pure.
    formula.extend((1..=traps).map(|trap| vec![-trap, last + 1]));
    formula.extend_from_within(..);

    let limits = Limits::default();
    let graph = Graph::new(&pairs_of(&formula), last as usize + 1, &limits).unwrap();
    let mut model = LiteralSet::new(graph.variable_count());
    guess::assign(&graph, &mut model, &limits).unwrap();
    assert!(model.len() < traps as usize);
    assert!(two_sat_answer(&formula));

    formula.extend([vec![-traps, last], vec![-traps, -last]]);
    assert!(!two_sat_answer(&formula));
}

#[test]
fn propagation_shortens_a_very_long_clause() {
    let literals = shuffled_literals(&mut Rng::with_seed(6), 2000);
    let mut formula = vec![literals.repeat(2), vec![-literals[3]]];
    formula.extend(literals[3..].windows(2).map(|step| vec![step[0], -step[1]]));
    assert_eq!(checked_attempt(&formula, Method::TwoSat), Attempt::TooLong { position: 0, length: 3 });
    formula.push(vec![-literals[1]]);
    assert!(two_sat_answer(&formula));
}

#[test]
fn a_raised_stop_flag_ends_the_attempt() {
    let limits = Limits { stop: Some(Arc::new(AtomicBool::new(true))), ..Limits::default() };
    let cnf = cnf_of(&vec![vec![1, 2], vec![-1, 2]]);
    assert!(matches!(attempt(&cnf, Method::TwoSat, &limits, None), Attempt::Answered(_, Answer::Unknown(_))));
}
