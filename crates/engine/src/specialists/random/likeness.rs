//! Whether clauses look as if they were drawn at random.
//!
//! Three things must hold, the cheapest first: few clauses are binary and none is very long; the
//! literals occur about equally often; and two variables share clauses hardly more often than by
//! chance. Gates, parity constraints and counters all fail the last, as each needs several clauses
//! over the same variables. Formulas that are more even than chance pass. The test reads the input
//! as it is, and most formulas fail it before any literal has been read.

use verdict_cnf::{Cnf, Lit};

use crate::Options;

/// Generators of random formulas stay far below this length.
const LONGEST_CLAUSE: usize = 16;

/// One clause in this many may have fewer than three literals.
const CLAUSES_PER_SHORT: usize = 8;

/// The most variance of the literals' occurrences, over their mean. Chance gives one.
const DISPERSION_LIMIT: f64 = 2.5;

/// The most variables whose neighbours are counted. A place among them fits a byte.
const SAMPLE_SIZE: usize = 128;

/// By what factor the repeated neighbours may exceed those expected.
const REPEAT_FACTOR: f64 = 1.25;

/// The repeats allowed beyond that for each variable, since in a large formula none are expected.
const SPARE_REPEATS: f64 = 0.25;

/// Whether local search and look-ahead suit the clauses better than learning does.
pub fn is_random_like(cnf: &Cnf, options: &Options) -> bool {
    let (literals, variable_count) = (cnf.clauses().literals(), cnf.variable_count() as usize);
    let is_large_enough = cnf.clauses().len() as u64 >= options.random_like_clauses;
    if options.random_like == 0
        || !is_large_enough
        || literals.len() <= variable_count
        || !has_plain_lengths(cnf)
    {
        return false;
    }
    let mut counts = vec![[0_u32; 2]; variable_count];
    literals
        .iter()
        .for_each(|literal| counts[literal.var().index()][usize::from(literal.is_positive())] += 1);
    let used: Vec<usize> = (0..variable_count).filter(|&var| counts[var] != [0, 0]).collect();
    let mean = literals.len() as f64 / (2 * used.len()) as f64;
    let squares = used.iter().flat_map(|&var| counts[var]).map(|count| (f64::from(count) - mean).powi(2));
    let variance = squares.sum::<f64>() / (2 * used.len()) as f64;
    variance <= DISPERSION_LIMIT * mean && has_chance_neighbours(cnf, &used)
}

fn has_plain_lengths(cnf: &Cnf) -> bool {
    let mut short_count = 0;
    cnf.clauses().iter().all(|clause| {
        short_count += usize::from(clause.len() < 3);
        clause.len() <= LONGEST_CLAUSE && short_count <= cnf.clauses().len() / CLAUSES_PER_SHORT
    })
}

/// Counts, for a sample of the used variables, the pairs of their clauses that share another one.
fn has_chance_neighbours(cnf: &Cnf, used: &[usize]) -> bool {
    let sample: Vec<usize> = used.iter().copied().step_by(used.len().div_ceil(SAMPLE_SIZE)).collect();
    // For each variable, the last one of the sample that it has shared clauses with, and how many.
    let mut meetings = vec![(0, 0_u32); cnf.variable_count() as usize];
    let (mut repeats, mut allowed) = (0.0, 0.0);
    for (&var, clauses) in sample.iter().zip(clauses_of(&sample, cnf).iter()) {
        let (mut neighbours, mut pairs) = (0.0, 0.0);
        for clause in clauses {
            for other in clause.iter().map(|literal| literal.var().index()).filter(|&other| other != var) {
                let earlier = if meetings[other].0 == var { meetings[other].1 } else { 0 };
                meetings[other] = (var, earlier + 1);
                repeats += f64::from(earlier);
            }
            pairs += neighbours * (clause.len() - 1) as f64;
            neighbours += (clause.len() - 1) as f64;
        }
        allowed += REPEAT_FACTOR * pairs / (used.len() - 1).max(1) as f64 + SPARE_REPEATS;
    }
    repeats <= allowed
}

/// The clauses of each variable of the sample.
fn clauses_of<'a>(sample: &[usize], cnf: &'a Cnf) -> Vec<Vec<&'a [Lit]>> {
    let mut places = vec![u8::MAX; cnf.variable_count() as usize];
    sample.iter().zip(0..).for_each(|(&var, place)| places[var] = place);
    let mut lists = vec![Vec::new(); sample.len()];
    for clause in cnf.clauses().iter() {
        for literal in clause {
            if let Some(list) = lists.get_mut(usize::from(places[literal.var().index()])) {
                list.push(clause);
            }
        }
    }
    lists
}
