//! The `verdict` program.
//!
//! The commands are those of `verdict-commands`. This crate adds what only a process has: a command line, files, a
//! clock, signals, a bound on memory and a terminal. `cluster` lends the same to the program of the Python package.
//!
//! A module uses only those before it in this list: `memory`, `spinner`, `diagnostic`, `supervisor`, `files`,
//! `monitor`, `arguments`, `job`, `manual`, `minisat`, `cluster`.
//!
//! This crate is internal to `verdict-sat`, and sets the global allocator of whatever links it.

#![forbid(unsafe_code)]

mod arguments;
pub mod cluster;
mod diagnostic;
mod files;
mod job;
mod manual;
mod memory;
mod minisat;
mod monitor;
mod spinner;
mod supervisor;

use std::ffi::OsString;
use std::{panic, process};

use arguments::{Invocation, Tool};
use diagnostic::ERROR_EXIT;

/// Runs a command line, whose first word is the program's name, and ends the process.
pub fn run(words: Vec<OsString>) -> ! {
    // A bug is an error like any other to a script: no verdict, and the same exit code.
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        report_panic(panic);
        process::exit(ERROR_EXIT);
    }));

    verdict_allocator::return_large_blocks();
    process::exit(match arguments::parse(&words) {
        Invocation::Command(command, flags) => job::run(command, *flags),
        Invocation::Tool(Tool::Minisat { words }) => minisat::run(words),
        Invocation::Tool(Tool::Completions { shell }) => manual::completions(shell),
        Invocation::Tool(Tool::Man) => manual::man(),
    });
}
