//! Every query against brute force, on seeded random formulas, and on larger ones with known answers.
//!
//! `VERDICT_FUZZ_RUNS` sets the number of runs.

mod brute_force;
mod cubes;
mod known;

use verdict_cnf::{Cnf, Lit};

fn literals(numbers: &[i32]) -> Vec<Lit> {
    numbers.iter().map(|&number| Lit::from_dimacs(number).unwrap()).collect()
}

fn cnf(clauses: &[Vec<i32>]) -> Cnf {
    let mut cnf = Cnf::new();
    clauses.iter().for_each(|clause| cnf.add_clause(&literals(clause)).unwrap());
    cnf
}
