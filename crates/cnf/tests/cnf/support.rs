//! Ways to write formulas down and to feed the reader.

use std::io::{self, Read};

use fastrand::Rng;
use verdict_cnf::dimacs::{self, Dimacs, Error, Strictness};
use verdict_cnf::{Clauses, Cnf, Lit, Var};

pub fn var(number: u32) -> Var {
    Var::from_index(number as usize - 1)
}

pub fn literals(numbers: &[i32]) -> Vec<Lit> {
    numbers.iter().map(|&number| Lit::from_dimacs(number).unwrap()).collect()
}

pub fn numbers(list: &Clauses) -> Vec<Vec<i32>> {
    list.iter().map(|clause| clause.iter().map(|literal| literal.to_dimacs()).collect()).collect()
}

pub fn formula(clauses: &[&[i32]], xors: &[&[i32]]) -> Cnf {
    let mut cnf = Cnf::new();
    clauses.iter().for_each(|clause| cnf.add_clause(&literals(clause)).unwrap());
    xors.iter().for_each(|xor| cnf.add_xor(&literals(xor)).unwrap());
    cnf
}

/// A formula with numbers of every length, and now and then an `x` line.
pub fn random_formula(rng: &mut Rng, constraints: usize) -> Cnf {
    let mut cnf = Cnf::new();
    for _ in 0..constraints {
        let constraint: Vec<Lit> = (0..rng.usize(0..7))
            .map(|_| var((rng.u32(..=Var::MAX_NUMBER) >> rng.u32(0..31)).max(1)).lit(rng.bool()))
            .collect();
        if rng.u8(..20) == 0 { cnf.add_xor(&constraint) } else { cnf.add_clause(&constraint) }.unwrap();
    }
    cnf
}

pub fn written(cnf: &Cnf) -> Vec<u8> {
    let mut bytes = Vec::new();
    dimacs::write(&mut bytes, cnf).unwrap();
    bytes
}

/// A pipe that gives at most `step` bytes at a time, and is interrupted before each piece.
pub struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    interrupted: bool,
}

impl<'a> Trickle<'a> {
    pub fn new(bytes: &'a [u8], step: usize) -> Self {
        Self { bytes, step, interrupted: false }
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.bytes.by_ref().take(self.step as u64).read(buffer)
    }
}

/// A source that fails at once.
pub struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

/// Reads the bytes whole and in tiny pieces, which must make no difference.
#[track_caller]
pub fn read_as(bytes: impl AsRef<[u8]>, strictness: Strictness) -> Result<Dimacs, Error> {
    let whole = dimacs::read(bytes.as_ref(), strictness);
    for step in [1, 7] {
        match (&whole, dimacs::read(Trickle::new(bytes.as_ref(), step), strictness)) {
            (Ok(whole), Ok(pieces)) => assert!(*whole == pieces, "another result in pieces of {step}"),
            (Err(whole), Err(pieces)) => {
                assert_eq!((whole.to_string(), whole.place()), (pieces.to_string(), pieces.place()));
            }
            (whole, pieces) => panic!("{whole:?}, but in pieces of {step}: {pieces:?}"),
        }
    }
    whole
}

/// Reads an input that has no flaw.
#[track_caller]
pub fn read_clean(bytes: impl AsRef<[u8]>) -> Dimacs {
    let dimacs = read_as(bytes, Strictness::Strict).unwrap();
    assert_eq!(dimacs.warnings, []);
    dimacs
}

/// The error for an input that no strictness reads.
#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    read_as(bytes, Strictness::Relaxed).unwrap_err()
}

pub fn warnings(dimacs: &Dimacs) -> Vec<String> {
    dimacs.warnings.iter().map(ToString::to_string).collect()
}

/// The line, the column and the underlined text.
pub fn located(error: &Error) -> (u64, u64, &str) {
    let place = error.place().unwrap();
    (place.line, place.column, &place.excerpt[place.span.clone()])
}
