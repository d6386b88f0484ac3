//! Formulas that pass for random-like, for each of the two kinds of look-ahead.

use fastrand::Rng;

use super::{Formula, literal};

/// A clause that holds no variable twice, and so keeps its length.
fn proper_clause(random: &mut Rng, variables: i32, length: usize) -> Vec<i32> {
    let mut clause: Vec<i32> = Vec::new();
    while clause.len() < length.min(variables as usize) {
        let next = literal(random, variables);
        if clause.iter().all(|other| other.abs() != next.abs()) {
            clause.push(next);
        }
    }
    clause
}

/// Clauses of four to seven literals, until about one model is expected.
pub fn long_clauses(random: &mut Rng, size: i32) -> Formula {
    let longest = random.usize(4..=7);
    let (variables, mut formula) = (size.clamp(8, 36 - 4 * longest as i32), Vec::new());
    let mut bits_left = 0.7 * f64::from(variables);
    while bits_left > 0.0 {
        let length = random.usize(4..=longest).max(longest - 1);
        bits_left -= 0.5_f64.powi(length as i32);
        formula.push(proper_clause(random, variables, length));
    }
    formula
}

/// Clauses of three literals, with a few of two and some of up to nine.
pub fn mostly_ternary(random: &mut Rng, size: i32) -> Formula {
    let clause = |_| {
        let length = match random.u8(..40) {
            0 => 2,
            1..8 => 4,
            8..14 => random.usize(5..=9),
            _ => 3,
        };
        proper_clause(random, size, length)
    };
    (0..size * 11 / 2).map(clause).collect()
}
