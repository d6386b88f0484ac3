//! Small types that every layer uses, and that know nothing of solving.

pub(crate) mod effort;
pub(crate) mod heap;
pub(crate) mod literal;
pub(crate) mod memory;
pub(crate) mod rows;
pub(crate) mod truth_table;
pub(crate) mod union_find;
pub(crate) mod unshared;
