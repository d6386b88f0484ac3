//! Checks any solver's answer: a model, or a DRAT, LRAT, DSR, LSR or VeriPB proof.
//!
//! This crate shares nothing with the engine but the types of clauses and inequalities. A proof of a formula with
//! exclusive-or constraints refers to their expansion into clauses.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![forbid(unsafe_code)]

mod drat;
mod elaborator;
mod failure;
mod follower;
mod kernel;
mod model;
mod propagator;
mod read;
mod store;
mod veripb;

use std::io::Read;

pub use drat::Trimmed;
pub use failure::{Error, Failure, Rejection};
pub use follower::Follower;
pub use model::{check_linear_model, check_model};
pub use read::{Encoding, Format, System};
use verdict_cnf::Cnf;
pub use veripb::{Conclusion, HEADER as VERIPB_HEADER, check_veripb};

use self::kernel::Kernel;
use self::read::{Step, Steps};

/// How to check a proof.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The proof system, if it is not to be told from the content.
    pub system: Option<System>,
    /// Whether to keep what it takes to write a DRAT proof as LRAT.
    pub trim: bool,
}

/// What is known of a proof that refutes the formula.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verified {
    /// How the proof was written.
    pub format: Format,
    /// The steps up to the refutation. Any further ones are not looked at.
    pub steps: u64,
    /// Of DRAT, the positions of the input clauses that the refutation uses, in order.
    pub core: Option<Vec<usize>>,
    /// Of DRAT, the steps that the refutation uses, if they were asked for.
    pub trimmed: Option<Trimmed>,
}

/// Checks that a proof, which may be compressed, refutes the formula.
pub fn check_proof(cnf: &Cnf, proof: impl Read, options: Options) -> Result<Verified, Failure> {
    let cnf = cnf.with_xors_as_clauses().map_err(Error::from)?;
    read::open(proof, &cnf, options.system, |steps| {
        let (core, trimmed) = match steps.format().system {
            System::Drat => {
                let (core, trimmed) = drat::check(&cnf, steps, options.trim)?;
                (Some(core), trimmed)
            }
            System::Dsr => follow(&cnf, steps).map(|()| (None, None))?,
            System::Lrat | System::Lsr => check_hinted(&cnf, steps).map(|()| (None, None))?,
        };
        Ok(Verified { format: steps.format(), steps: steps.count(), core, trimmed })
    })
}

/// The input's clauses are numbered from one.
fn check_hinted(cnf: &Cnf, steps: &mut Steps<'_>) -> Result<(), Failure> {
    let (mut kernel, mut step) = (Kernel::new(cnf, 1..), Step::default());
    while !kernel.is_refuted() {
        steps.read(&mut step)?;
        kernel.step = steps.count();
        if step.is_deletion {
            step.ids.iter().for_each(|id| kernel.delete(id.unsigned_abs()));
        } else {
            kernel.add(step.id, steps.lemma(&step)?, &step.ids)?;
        }
    }
    Ok(())
}

fn follow(cnf: &Cnf, steps: &mut Steps<'_>) -> Result<(), Failure> {
    let (mut follower, mut step) = (Follower::new(cnf)?, Step::default());
    while !follower.is_refuted() {
        steps.read(&mut step)?;
        if step.is_deletion {
            follower.delete(&step.literals);
        } else {
            follower.add(steps.lemma(&step)?, &[])?;
        }
    }
    Ok(())
}
