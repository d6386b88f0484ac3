//! Formulas that plain search cannot decide within the conflicts given here, and that a specialist can.

mod choices;
mod circuit;
mod counting;
mod incremental;
mod limits;
mod parity;
mod random;
mod symmetry;

use std::fs::File;
use std::io::Seek;

use fastrand::Rng;
use verdict_cnf::{Cnf, Lit};
use verdict_engine::{Answer, Drat, Limits, Outcome, Proof, ProofFormat, Request, solve};

const CONFLICT_LIMIT: u64 = 20_000;

/// The clauses with their variables, signs and order shuffled.
fn shuffled(clauses: &[Vec<i32>], seed: u64) -> Cnf {
    let mut random = Rng::with_seed(seed);
    let highest = clauses.iter().flatten().map(|literal| literal.abs()).max().unwrap_or(0);
    let mut names: Vec<i32> = (1..=highest).map(|name| if random.bool() { name } else { -name }).collect();
    random.shuffle(&mut names);
    let mut clauses = clauses.to_vec();
    random.shuffle(&mut clauses);
    let mut cnf = Cnf::new();
    for clause in &mut clauses {
        random.shuffle(clause);
        let rename = |&literal: &i32| names[literal.unsigned_abs() as usize - 1] * literal.signum();
        let literals: Vec<Lit> = clause.iter().map(rename).filter_map(Lit::from_dimacs).collect();
        cnf.add_clause(&literals).unwrap();
    }
    cnf
}

fn request() -> Request {
    Request { limits: Limits::of_conflicts(CONFLICT_LIMIT), ..Request::default() }
}

/// Solves with the default settings, and with no proof.
fn decide(cnf: &Cnf) -> Outcome {
    solve(cnf, request()).unwrap()
}

/// Solves with a proof, which our checker must accept if the answer is "unsatisfiable".
fn prove(cnf: &Cnf) -> Outcome {
    prove_by(cnf, Drat::new, request())
}

fn prove_by(cnf: &Cnf, tracer: fn(File, ProofFormat) -> Drat<File>, request: Request) -> Outcome {
    let mut file = tempfile::tempfile().unwrap();
    let proof = Some(Proof::traced_by(tracer(file.try_clone().unwrap(), ProofFormat::Binary)));
    let outcome = solve(cnf, Request { proof, ..request }).unwrap();
    if matches!(outcome.answer, Answer::Unsatisfiable) {
        file.rewind().unwrap();
        verdict_check::check_proof(cnf, file, verdict_check::Options::default()).unwrap();
    }
    outcome
}
