//! End-to-end tests, which drive the `verdict` program as a user or a script would.

mod answers;
mod assumptions;
mod check;
mod claims;
mod clausal;
mod convert;
mod course;
mod encode;
mod extremes;
mod files;
mod formulas;
mod french;
mod front_ends;
#[cfg(target_os = "linux")]
mod growth;
mod harness;
mod help;
mod inputs;
mod limits;
mod manual;
mod minimal;
mod modelling;
mod notations;
mod optimize;
mod other_tools;
mod peers;
#[cfg(unix)]
mod pipes;
mod queries;
mod reading;
mod released;
mod simplify;
mod table;
#[cfg(target_os = "linux")]
mod terminal;
mod threads;
mod verify;
