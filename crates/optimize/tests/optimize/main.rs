//! Holds the optimiser against brute force and against two proof checkers, on random and structured problems.

mod cases;
mod fuzz;
mod proofs;
mod structure;

use std::sync::Arc;

use verdict_check::{Conclusion, check_veripb};
use verdict_cnf::Integer;
use verdict_cnf::dimacs::{self, File, Strictness};
use verdict_cnf::input;
use verdict_cnf::linear::{self, Instance};
use verdict_engine::SharedBuffer;
use verdict_optimize::{Optimizer, Request, Strategy};

fn read(text: &str, is_opb: bool) -> Arc<Instance> {
    let parse = |text: &mut input::Text<'_>| match is_opb {
        true => linear::parse_opb(text, Strictness::Strict),
        false => dimacs::parse_any(text, Strictness::Strict, true).map(|file| match file {
            File::Linear(instance) => instance,
            File::Clauses(_) => panic!("it is not linear"),
        }),
    };
    input::parse(text.as_bytes(), parse).unwrap().into()
}

struct Solved {
    /// Missing if there is no model.
    cost: Option<Integer>,
    proof: Vec<u8>,
    finisher: Option<Strategy>,
    ticks: u64,
}

/// Solves to the end. Every bound on the way must be a true one, and the checker must accept a proof if one is wanted.
fn solve(instance: &Arc<Instance>, mut request: Request, wants_proof: bool) -> Solved {
    let buffer = SharedBuffer::default();
    request.proof = wants_proof.then(|| Box::new(buffer.clone()) as _);
    let (optimizer, mut highest) = (Optimizer::new(instance.clone(), request).unwrap(), None);
    let standing = optimizer.run(2_000_000_000, &mut |standing| {
        highest = highest.take().max(Some(standing.lower.clone()));
        true
    });
    let standing = standing.unwrap();
    assert_eq!(standing.interruption, None);
    optimizer.conclude().unwrap();
    let (cost, proof) = (standing.best.map(|best| best.1), buffer.take());
    assert!(cost.is_none() || highest <= cost, "the bound {highest:?} is above {cost:?}");
    if wants_proof {
        let expected = match (&cost, &instance.objective) {
            (None, _) => Conclusion::Unsatisfiable,
            (Some(_), None) => Conclusion::Satisfiable,
            (Some(cost), Some(_)) => Conclusion::Bounds(cost.clone(), cost.clone()),
        };
        assert_eq!(check_veripb(instance, &proof[..]).unwrap().0, expected);
    }
    Solved { cost, proof, finisher: optimizer.finisher(), ticks: optimizer.statistics().ticks }
}
