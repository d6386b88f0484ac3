//! Slow and obvious ways to know the truth: brute force, and a forward check of every proof step.

use crate::formulas::Formula;

/// The most variables that brute force is asked to try.
pub const BRUTE_FORCE_LIMIT: i32 = 16;

/// The most variables, fresh ones included, in a proof that is checked here.
pub const PROOF_VARIABLE_LIMIT: i32 = 128;

pub fn highest_variable(formula: &Formula) -> i32 {
    formula.iter().flatten().map(|literal| literal.abs()).max().unwrap_or(0)
}

/// Tries every valuation, 64 at a time.
pub fn is_satisfiable(formula: &Formula) -> bool {
    let low_columns: [u64; 6] = std::array::from_fn(|bit| (0..64).map(|row| (row >> bit & 1) << row).sum());
    (0..1_u64 << (highest_variable(formula) - 6).max(0)).any(|high_bits| {
        let column = |&literal: &i32| {
            let bit = literal.unsigned_abs() as usize - 1;
            let column = if bit < 6 { low_columns[bit] } else { (high_bits >> (bit - 6) & 1).wrapping_neg() };
            if literal > 0 { column } else { !column }
        };
        let narrow = |rows: u64, clause: &Vec<i32>| {
            Some(rows & clause.iter().map(column).fold(0, |a, b| a | b)).filter(|&rows| rows != 0)
        };
        formula.iter().try_fold(u64::MAX, narrow).is_some()
    })
}

pub fn is_model(formula: &Formula, value: impl Fn(i32) -> bool) -> bool {
    formula.iter().all(|clause| clause.iter().any(|&literal| value(literal.abs()) == (literal > 0)))
}

#[derive(Clone, Debug)]
pub struct Step {
    pub is_deletion: bool,
    pub clause: Vec<i32>,
}

pub fn text_steps(proof: &[u8]) -> Vec<Step> {
    let step = |line: &str| {
        let numbers = line.trim_start_matches("d ").strip_suffix('0').expect("a step ends with 0");
        let clause = numbers.split_whitespace().map(|word| word.parse().expect("a literal")).collect();
        Step { is_deletion: line.starts_with('d'), clause }
    };
    str::from_utf8(proof).expect("a text proof").lines().map(step).collect()
}

pub fn binary_steps(proof: &[u8]) -> Vec<Step> {
    let literal = |bytes: &[u8]| {
        let code = bytes.iter().rev().fold(0, |code, &byte| code << 7 | i32::from(byte & 0x7f));
        if code % 2 == 0 { code / 2 } else { -(code / 2) }
    };
    let step = |bytes: &[u8]| {
        let [kind @ (b'a' | b'd'), literals @ .., 0] = bytes else { panic!("a malformed step: {bytes:?}") };
        Step {
            is_deletion: *kind == b'd',
            clause: literals.split_inclusive(|&byte| byte < 0x80).map(literal).collect(),
        }
    };
    proof.split_inclusive(|&byte| byte == 0).map(step).collect()
}

/// A clause, as the sets of its positive and its negative ones.
#[derive(Clone, Copy, PartialEq)]
struct Signs([u128; 2]);

impl Signs {
    fn of(clause: &[i32]) -> Self {
        let mut sets = [0; 2];
        clause.iter().for_each(|&literal| sets[usize::from(literal < 0)] |= 1 << (literal.abs() - 1));
        Self(sets)
    }
}

/// Checks that each added clause follows by unit propagation, or all its resolvents on its first
/// literal do, and that each deleted one exists, also where a refutation would not need the step.
/// Returns whether the proof ends with the empty clause.
pub fn check_proof(formula: &Formula, steps: &[Step]) -> Result<bool, String> {
    check_with_witnesses(formula, steps, |_| true)
}

/// The same, where only the steps at some positions may lean on their first literal.
pub fn check_with_witnesses(
    formula: &Formula,
    steps: &[Step],
    has_witness: impl Fn(usize) -> bool,
) -> Result<bool, String> {
    let mut clauses: Vec<Signs> = formula.iter().map(|clause| Signs::of(clause)).collect();
    for (index, Step { is_deletion, clause }) in steps.iter().enumerate() {
        let signs = Signs::of(clause);
        if *is_deletion {
            let position = clauses.iter().rposition(|&other| other == signs);
            clauses.swap_remove(
                position.ok_or_else(|| format!("step {index} deletes the absent clause {clause:?}"))?,
            );
        } else if propagates_to_conflict(&clauses, signs)
            || has_witness(index)
                && clause.first().is_some_and(|&pivot| resolvents_follow(&clauses, signs, pivot))
        {
            clauses.push(signs);
        } else {
            return Err(format!("step {index}, {clause:?}, does not follow"));
        }
    }
    Ok(steps.last().is_some_and(|step| !step.is_deletion && step.clause.is_empty()))
}

/// Checks each step of DSR, in which every addition may lean on its witness, and gives the clauses at its end.
pub fn check_substitutions(formula: &Formula, steps: &[Step]) -> Result<Formula, String> {
    let mut clauses = formula.clone();
    for (index, Step { is_deletion, clause: literals }) in steps.iter().enumerate() {
        let signs: Vec<Signs> = clauses.iter().map(|clause| Signs::of(clause)).collect();
        if *is_deletion {
            let position = signs.iter().rposition(|&other| other == Signs::of(literals));
            clauses.swap_remove(position.ok_or_else(|| format!("step {index} deletes an absent clause"))?);
            continue;
        }
        let mut parts = literals.get(1..).unwrap_or_default().splitn(3, |&literal| literal == literals[0]);
        let [rest, assignment, pairs] = [(); 3].map(|()| parts.next().unwrap_or_default());
        let clause: Vec<i32> = literals.first().into_iter().chain(rest).copied().collect();
        // The image of a literal that the witness assigns is `i32::MAX` for true, and its negation for false.
        let assigned = assignment.iter().chain(clause.first()).map(|&literal| [literal, i32::MAX]);
        let witness: Vec<[i32; 2]> = pairs.as_chunks().0.iter().copied().chain(assigned).collect();
        let image = |&literal: &i32| {
            let pair = witness.iter().rfind(|pair| pair[0].abs() == literal.abs());
            pair.map_or(literal, |&[from, to]| if from == literal { to } else { -to })
        };
        let is_kept = |other: &Vec<i32>| {
            let images: Vec<i32> = other.iter().map(image).filter(|&image| image != -i32::MAX).collect();
            images == *other
                || images.contains(&i32::MAX)
                || propagates_to_conflict(&signs, Signs::of(&[images, clause.clone()].concat()))
        };
        if !propagates_to_conflict(&signs, Signs::of(&clause))
            && (clause.is_empty() || !clauses.iter().all(is_kept))
        {
            return Err(format!("step {index}, {literals:?}, does not follow"));
        }
        clauses.push(clause);
    }
    Ok(clauses)
}

/// Whether every resolvent of `clause` on `pivot` follows by unit propagation.
fn resolvents_follow(clauses: &[Signs], clause: Signs, pivot: i32) -> bool {
    let (side, bit) = (usize::from(pivot > 0), 1 << (pivot.abs() - 1));
    clauses.iter().filter(|other| other.0[side] & !other.0[1 - side] & bit != 0).all(|&Signs(mut other)| {
        other[side] &= !bit;
        propagates_to_conflict(clauses, Signs([other[0] | clause.0[0], other[1] | clause.0[1]]))
    })
}

fn propagates_to_conflict(clauses: &[Signs], Signs([mut falses, mut trues]): Signs) -> bool {
    let mut changed = true;
    while changed && trues & falses == 0 {
        changed = false;
        for &Signs([positive, negative]) in clauses.iter().rev() {
            let (open_positive, open_negative) = (positive & !falses, negative & !trues);
            if positive & trues == 0
                && negative & falses == 0
                && open_positive.count_ones() + open_negative.count_ones() <= 1
            {
                if open_positive | open_negative == 0 {
                    return true;
                }
                (trues, falses, changed) = (trues | open_positive, falses | open_negative, true);
            }
        }
    }
    trues & falses != 0
}
