//! Runs the checker on any steps, and holds its verdict against the naive forward checker.
//!
//! Every acceptance is confirmed: the naive checker must accept the steps that the kernel has passed.

use std::collections::BTreeMap;

use verdict_check::{Failure, System};

use crate::check_as;
use verdict_testing::case::cnf;
use verdict_testing::formulas::Formula;
use verdict_testing::oracle::{self, Step};
use verdict_testing::refutation;

/// One step of LRAT. A deletion has its clauses in `hints`.
#[derive(Clone, Debug)]
pub struct HintedStep {
    pub id: i32,
    pub step: Step,
    pub hints: Vec<i32>,
}

pub fn addition(clause: Vec<i32>) -> Step {
    Step { is_deletion: false, clause }
}

fn list(numbers: &[i32]) -> String {
    numbers.iter().map(|number| format!("{number} ")).collect::<String>() + "0"
}

pub fn drat_text(steps: &[Step]) -> String {
    let line = |step: &Step| format!("{}{}\n", if step.is_deletion { "d " } else { "" }, list(&step.clause));
    steps.iter().map(line).collect()
}

pub fn lrat_text(steps: &[HintedStep]) -> String {
    let line = |HintedStep { id, step, hints }: &HintedStep| {
        format!("{id} {} {}\n", if step.is_deletion { "d".into() } else { list(&step.clause) }, list(hints))
    };
    steps.iter().map(line).collect()
}

fn lrat_steps(text: &str) -> Vec<HintedStep> {
    let step = |line: &str| {
        let mut numbers = line.split(' ').map(|word| if word == "d" { 0 } else { word.parse().unwrap() });
        let id = numbers.next().unwrap();
        let [clause, hints] = [(); 2].map(|()| numbers.by_ref().take_while(|&number| number != 0).collect());
        HintedStep { id, step: Step { is_deletion: line.contains('d'), clause }, hints }
    };
    text.lines().map(step).collect()
}

/// The same additions and deletions as DRAT, up to the empty clause.
pub fn without_hints(formula: &Formula, steps: &[HintedStep]) -> Vec<Step> {
    let mut clauses: BTreeMap<i32, Vec<i32>> = (1..).zip(formula.iter().cloned()).collect();
    let mut plain = Vec::new();
    for HintedStep { id, step, hints } in steps {
        if step.is_deletion {
            let deleted = hints.iter().filter_map(|hint| clauses.remove(&hint.abs()));
            plain.extend(deleted.map(|clause| Step { is_deletion: true, clause }));
            continue;
        }
        clauses.insert(*id, step.clause.clone());
        plain.push(step.clone());
        if step.clause.is_empty() {
            break;
        }
    }
    plain
}

pub fn is_naively_accepted(formula: &Formula, steps: &[Step]) -> bool {
    formula.iter().any(Vec::is_empty) || oracle::check_proof(formula, steps) == Ok(true)
}

fn accepted<T>(result: Result<T, Failure>) -> Option<T> {
    assert!(!matches!(result, Err(Failure::Error(_))), "well-formed steps get a verdict");
    result.ok()
}

/// Whether the kernel accepts the steps.
pub fn lrat(formula: &Formula, steps: &[HintedStep]) -> bool {
    let text = lrat_text(steps);
    let is_accepted = accepted(check_as(System::Lrat, &cnf(formula), &text)).is_some();
    assert!(
        !is_accepted || is_naively_accepted(formula, &without_hints(formula, steps)),
        "{formula:?}\n{text}"
    );
    is_accepted
}

/// The trimmed proof, if the steps are accepted. They must be if the naive checker accepts them.
pub fn drat(formula: &Formula, steps: &[Step]) -> Option<Vec<HintedStep>> {
    let text = drat_text(steps);
    let Some((core, trimmed)) = accepted(refutation::check(&cnf(formula), text.as_bytes())) else {
        let is_valid = without_doubtful_deletions(formula, steps)
            .is_some_and(|kept| is_naively_accepted(formula, &kept));
        assert!(!is_valid, "a valid proof is rejected: {formula:?}\n{text}");
        return None;
    };
    let trimmed = lrat_steps(&trimmed);
    let plain = without_hints(formula, &trimmed);
    assert!(is_naively_accepted(formula, &plain), "{formula:?}\n{text}");
    let core: Formula = core.iter().map(|&position| formula[position].clone()).collect();
    let is_refuted = if oracle::highest_variable(&core) <= oracle::BRUTE_FORCE_LIMIT {
        !oracle::is_satisfiable(&core)
    } else {
        is_naively_accepted(&core, &plain[formula.len() - core.len()..])
    };
    assert!(is_refuted, "the core is satisfiable: {formula:?}\n{text}");
    Some(trimmed)
}

/// The steps without the deletions that the checker ignores, up to the first conflict at the root.
/// There is no answer if a deletion depends on which of several clauses is a literal's reason.
fn without_doubtful_deletions(formula: &Formula, steps: &[Step]) -> Option<Vec<Step>> {
    let as_set = |clause: &Vec<i32>| {
        let mut set = clause.clone();
        set.sort_unstable();
        set.dedup();
        set
    };
    let mut clauses: Formula = formula.iter().map(as_set).collect();
    let (mut kept, mut trues) = (Vec::new(), Vec::new());
    let mut has_conflict = propagate(&clauses, &mut trues);
    for step in steps {
        let set = as_set(&step.clause);
        if has_conflict {
            break;
        } else if !step.is_deletion {
            clauses.push(set);
            has_conflict = propagate(&clauses, &mut trues);
        } else if let Some(position) = clauses.iter().position(|other| *other == set) {
            let unit = |clause: &[i32]| Some(open_literals(clause, &trues)).filter(|open| open.len() == 1);
            if unit(&set).is_none() {
                clauses.swap_remove(position);
            } else if clauses.iter().filter(|other| unit(other) == unit(&set)).count() == 1 {
                continue;
            } else {
                return None;
            }
        } else {
            continue;
        }
        kept.push(step.clone());
    }
    kept.push(addition(Vec::new()));
    Some(kept)
}

fn open_literals(clause: &[i32], trues: &[i32]) -> Vec<i32> {
    clause.iter().copied().filter(|literal| !trues.contains(&-literal)).collect()
}

/// Extends the true literals by unit propagation, and tells whether a clause becomes false.
fn propagate(clauses: &Formula, trues: &mut Vec<i32>) -> bool {
    loop {
        let before = trues.len();
        for clause in clauses {
            let mut open = clause.iter().filter(|&literal| !trues.contains(&-literal));
            match (open.next(), open.next()) {
                (None, _) => return true,
                (Some(&unit), None) if !trues.contains(&unit) => trues.push(unit),
                _ => {}
            }
        }
        if trues.len() == before {
            return false;
        }
    }
}
