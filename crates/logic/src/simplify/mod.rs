//! Substitution, and the simplifications that keep a formula's models.

mod clauses;
mod fold;
mod substitute;
mod subsumption;

pub use clauses::{ClauseChange, ClauseStep, simplify_clauses, substitute_in_clauses, substitute_in_xors};
pub(crate) use fold::apply_law;
pub use fold::{Effect, FoldRule, FoldStep, fold, fold_constants};
pub use substitute::{SubstitutionStep, substitute, substitute_constants};
