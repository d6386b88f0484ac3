//! What a caller sets before a run, and what it gets back.

pub(crate) mod context;
pub(crate) mod control;
pub(crate) mod options;
pub(crate) mod outcome;
pub(crate) mod propagator;
pub(crate) mod statistics;
