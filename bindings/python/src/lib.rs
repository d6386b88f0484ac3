//! The native part of the Python package `verdict_sat`. `verdict_sat/_native.pyi` has its types.
//!
//! Solving and the queries run without the interpreter lock, and heed Ctrl-C.

mod arrays;
mod cluster_command;
mod command;
mod cubes;
mod errors;
mod file;
mod formula;
mod linear;
mod literals;
mod models;
mod optimizer;
mod parser;
mod pickling;
mod pictures;
mod signals;
mod solver;
mod threads;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::cluster_command::ClusterCommand;
    #[pymodule_export]
    use super::command::run_command;
    #[pymodule_export]
    use super::cubes::{Clauses, Solvers};
    #[pymodule_export]
    use super::errors::{ParseError, ParseWarning};
    #[pymodule_export]
    use super::file::{File, read_file};
    #[pymodule_export]
    use super::formula::{Formula, at_least, at_most, core, exactly, variable};
    #[pymodule_export]
    use super::literals::literals;
    #[pymodule_export]
    use super::models::Models;
    #[pymodule_export]
    use super::optimizer::Optimizer;
    #[pymodule_export]
    use super::parser::parse;
    #[pymodule_export]
    use super::pickling::unpickle;
    #[pymodule_export]
    use super::pictures::{Graph, Table};
    #[pymodule_export]
    use super::solver::Solver;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `verdict` program, and ends the process.
    #[pyfunction]
    fn run_program(py: Python<'_>, words: Vec<OsString>) {
        py.detach(|| verdict_program::run(words))
    }
}
