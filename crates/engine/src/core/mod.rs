//! Conflict-driven clause learning without simplification, and the tools that share its clauses.

pub(crate) mod database;
pub(crate) mod embedded;
pub(crate) mod implications;
pub(crate) mod search;
pub(crate) mod walk;
