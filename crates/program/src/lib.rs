//! The `verdict` program.
//!
//! A command is a module of `commands` with its flags and a `run` function. It takes the shared flags
//! from `arguments` and runs as a `job`, which reads its `problem` from `files`, works under a
//! `supervisor`, and ends in a reply or a `diagnostic`. `job` shows how to write one. `cluster` lends
//! the same reading and printing to the program of the Python package.
//!
//! This crate is internal to `verdict-sat`, and sets the global allocator of whatever links it.

#![forbid(unsafe_code)]

mod arguments;
pub mod cluster;
mod commands;
mod diagnostic;
mod files;
mod job;
mod memory;
mod monitor;
mod problem;
mod spinner;
mod supervisor;

use std::ffi::OsString;
use std::{panic, process};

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
    process::exit(arguments::parse(&words).run());
}
