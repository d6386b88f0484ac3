//! Reasoning that resolution cannot match: parity, counting and symmetry.
//!
//! Each kind of structure is recovered from the clauses alone, whatever their order and whatever
//! the variables' numbers and signs. Symmetry comes last, because the clauses that break it hide
//! the other two.

mod counting;
mod parity;
mod symmetry;

use verdict_cnf::Cnf;

use crate::Method;
use crate::snapshot::Snapshot;
use crate::specialist::{Finding, Workbench};

/// Examines a snapshot. The formula beside it is the input, with its exclusive ors still whole.
type Examination = fn(&Snapshot, &Cnf, &mut Workbench<'_>) -> Finding;

pub(crate) const EXAMINATIONS: &[(Method, Examination)] = &[
    (Method::Parity, parity::examine),
    (Method::Counting, counting::examine),
    (Method::Symmetry, symmetry::examine),
];
