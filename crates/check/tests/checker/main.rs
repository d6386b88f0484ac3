//! The checker must say no: worked cases, broken copies of good proofs, and random steps.
//!
//! The formulas, the naive checker and the call of `rate` are those of the engine's fuzzer.

mod cadical;
mod drat;
mod formats;
mod judge;
mod lrat;
mod models;
mod mutations;
mod random_steps;
mod substitutions;

use verdict_check::{Failure, Options, Rejection, System, Verified, check_proof};
use verdict_cnf::Cnf;
use verdict_cnf::dimacs::{self, Strictness};

/// Every clause over two variables. It is unsatisfiable, but not by unit propagation alone.
const SQUARE: &str = "1 2 0  1 -2 0  -1 2 0  -1 -2 0";

/// Reads clauses, and lines of exclusive-or constraints, that have no header.
fn parse(body: &str) -> Cnf {
    let numbers = || body.split_whitespace().filter_map(|word| word.parse::<i32>().ok());
    let (highest, count) = (numbers().map(i32::abs).max(), numbers().filter(|&number| number == 0).count());
    let text = format!("p cnf {} {count}\n{body}\n", highest.unwrap_or(0));
    dimacs::read(text.as_bytes(), Strictness::default()).unwrap().cnf
}

fn check_as(system: System, cnf: &Cnf, proof: impl AsRef<[u8]>) -> Result<Verified, Failure> {
    check_proof(cnf, proof.as_ref(), Options { system: Some(system), trim: false })
}

#[track_caller]
fn rejection<T: std::fmt::Debug>(result: Result<T, Failure>) -> Rejection {
    match result {
        Err(Failure::Rejected(rejection)) => rejection,
        other => panic!("expected a rejection, found {other:?}"),
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
