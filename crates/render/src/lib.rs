//! Explanations, tables and pictures, in English and French and in every output format.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![forbid(unsafe_code)]
