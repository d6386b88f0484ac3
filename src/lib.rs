//! A fast SAT solver and propositional-logic toolkit that backs each answer with evidence.

#![forbid(unsafe_code)]
