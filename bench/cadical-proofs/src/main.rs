//! Has CaDiCaL refute formulas in each proof format, and checks the proofs with Verdict's checker.
//!
//! The formulas are the DIMACS files on the command line or, without any, a few generated ones.

use std::collections::HashSet;
use std::error::Error;
use std::fs::{self, File};
use std::process::ExitCode;

use rustsat::solvers::{Solve, SolverResult};
use rustsat_cadical::{CaDiCaL, ProofFormat};
use verdict_check::{Encoding, Failure, Format, Options, System, check_proof};
use verdict_cnf::dimacs::{self, Strictness};
use verdict_cnf::{Cnf, Lit, Var};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let mut code = ExitCode::SUCCESS;
    let mut report = |name: &str, result: Result<String>| match result {
        Ok(summary) => println!("{name}: accepted {summary}"),
        Err(error) => {
            eprintln!("{name}: {error}");
            code = ExitCode::FAILURE;
        }
    };
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    for path in &paths {
        let read = || -> Result<Cnf> { Ok(dimacs::read(File::open(path)?, Strictness::default())?.cnf) };
        report(&path.to_string_lossy(), read().and_then(|cnf| check_each_format(&cnf, None)));
    }
    if paths.is_empty() {
        for (name, clauses) in [("pigeons", pigeons(7)), ("random 1", random(1)), ("random 2", random(2))] {
            // With a positive literal in each clause, making every variable true is a model.
            let eased = clauses.iter().map(|clause| {
                let is_negative = !clause.iter().any(|literal| literal.is_positive());
                [&[if is_negative { !clause[0] } else { clause[0] }], &clause[1..]].concat()
            });
            report(name, check_each_format(&cnf(clauses.iter().cloned()), Some(&cnf(eased))));
        }
    }
    code
}

/// Each proof must refute `cnf`, and must not refute `satisfiable`.
fn check_each_format(cnf: &Cnf, satisfiable: Option<&Cnf>) -> Result<String> {
    let mut summaries = Vec::new();
    let plain = (without_shortcuts(cnf)?, satisfiable.map(without_shortcuts).transpose()?);
    for (system, cnf, satisfiable) in
        [(System::Drat, cnf, satisfiable), (System::Lrat, &plain.0, plain.1.as_ref())]
    {
        for encoding in [Encoding::Text, Encoding::Binary] {
            let format = Format { system, encoding };
            let proof = refute(cnf, format)?;
            let steps = check(cnf, &proof, format).map_err(|error| format!("{format}: {error}"))?;
            let against = satisfiable.map(|other| check_proof(other, &proof[..], Options::default()));
            if !matches!(against, None | Some(Err(Failure::Rejected(_)))) {
                return Err(format!("{format} is not rejected for a satisfiable formula").into());
            }
            summaries.push(format!("{format} ({steps} steps)"));
        }
    }
    Ok(summaries.join(", "))
}

/// An equivalent formula with no repeated literal and no unit, from which CaDiCaL derives nothing while
/// it is being added. Its library numbers clauses as they come, so a derived one would shift the input's.
fn without_shortcuts(cnf: &Cnf) -> Result<Cnf> {
    let (cnf, mut plain) = (cnf.with_xors_as_clauses()?, Cnf::new());
    let spare = Var::from_index(cnf.variable_count() as usize);
    for clause in cnf.clauses().iter() {
        let mut seen = HashSet::new();
        let clause: Vec<Lit> = clause.iter().copied().filter(|&literal| seen.insert(literal)).collect();
        match clause[..] {
            [unit] => {
                [true, false].into_iter().try_for_each(|sign| plain.add_clause(&[unit, spare.lit(sign)]))?
            }
            _ => plain.add_clause(&clause)?,
        }
    }
    Ok(plain)
}

/// Checks a proof and the LRAT made from it, and gives its number of steps.
fn check(cnf: &Cnf, proof: &[u8], format: Format) -> Result<u64> {
    let verified = check_proof(cnf, proof, Options { system: None, trim: true })?;
    // A formula that needs no step may have an empty proof, which has no format.
    if verified.format != format && verified.steps > 0 {
        return Err(format!("it is taken for {}", verified.format).into());
    }
    if let Some(trimmed) = verified.trimmed {
        let mut lrat = Vec::new();
        trimmed.write_lrat(&mut lrat, format.encoding)?;
        check_proof(cnf, &lrat[..], Options { system: Some(System::Lrat), trim: false })
            .map_err(|failure| format!("the LRAT made from it: {failure}"))?;
    }
    Ok(verified.steps)
}

fn refute(cnf: &Cnf, format: Format) -> Result<Vec<u8>> {
    let (file, binary) = (tempfile::NamedTempFile::new()?, format.encoding == Encoding::Binary);
    let mut solver = CaDiCaL::default();
    let traced = match format.system {
        System::Drat | System::Dsr => ProofFormat::Drat { binary },
        System::Lrat | System::Lsr => ProofFormat::Lrat { binary },
    };
    solver.trace_proof(file.path(), traced)?;
    let translate =
        |literal: &Lit| rustsat::types::Lit::new(literal.var().index() as u32, !literal.is_positive());
    for clause in cnf.with_xors_as_clauses()?.clauses().iter() {
        solver.add_clause(clause.iter().map(translate).collect())?;
    }
    if solver.solve()? != SolverResult::Unsat {
        return Err("the formula is satisfiable, so it has no proof".into());
    }
    // The proof is complete only once the solver has closed it.
    drop(solver);
    Ok(fs::read(file.path())?)
}

fn cnf(clauses: impl Iterator<Item = Vec<Lit>>) -> Cnf {
    let mut cnf = Cnf::new();
    clauses.for_each(|clause| cnf.add_clause(&clause).expect("a generated formula is small"));
    cnf
}

/// One pigeon more than there are holes.
fn pigeons(holes: usize) -> Vec<Vec<Lit>> {
    let sits = |pigeon, hole| Var::from_index(pigeon * holes + hole).lit(true);
    let mut clauses = Vec::new();
    for pigeon in 0..=holes {
        clauses.push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            clauses.extend((0..holes).map(|hole| vec![!sits(pigeon, hole), !sits(other, hole)]));
        }
    }
    clauses
}

/// Random 3-SAT, well above the density at which it turns unsatisfiable.
fn random(seed: u64) -> Vec<Vec<Lit>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut literal = || Var::from_index(random.usize(..180)).lit(random.bool());
    (0..900).map(|_| vec![literal(), literal(), literal()]).collect()
}
