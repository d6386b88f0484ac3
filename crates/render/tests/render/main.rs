//! Tests of explanations and of the formats that they are written in.

mod formats;
mod simplify;
