//! The benchmark harness: races solvers, reports on the results and generates formulas.
//!
//! It exits 0 when all is well, 1 when a solver was wrong or crashed, 2 on any other error and 130
//! when interrupted. Racing needs Unix's process groups; the rest runs anywhere.

#![forbid(unsafe_code)]

mod brute_force;
mod generate;
mod growth;
mod output;
#[cfg(unix)]
mod race;
mod record;
mod report;
mod table;
mod text;
mod timing;

use std::process::ExitCode;

use clap::Parser;
use verdict_allocator::{Allocator, Shortage};

/// What is timed in this process gets its memory as it would in the `verdict` program.
#[global_allocator]
static ALLOCATOR: Allocator = Allocator::new(carry_on);

extern "C" fn carry_on(_: &Shortage) {}

/// Races SAT solvers side by side, checks their answers and reports the figures.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Run solvers on the same files, check every answer, and report
    #[cfg(unix)]
    Race(Box<race::Arguments>),
    /// Time writing proofs and checking them, beside another checker
    #[cfg(unix)]
    Proofs(race::proofs::Arguments),
    /// Print tables and draw a cactus plot from the results of races
    Report(report::Arguments),
    /// Write a seeded DIMACS formula to standard output
    Generate(generate::Arguments),
    /// Time bit-sliced brute force against a loop that tries one valuation at a time
    BruteForce(brute_force::Arguments),
    /// Time parsing and Tseitin's encoding at two sizes, to show that they grow linearly
    Growth(growth::Arguments),
    #[cfg(unix)]
    #[command(hide = true)]
    Launch(race::launcher::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        #[cfg(unix)]
        Command::Race(arguments) => race::run(&arguments),
        #[cfg(unix)]
        Command::Proofs(arguments) => race::proofs::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Report(arguments) => report::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::BruteForce(arguments) => brute_force::run(&arguments),
        Command::Growth(arguments) => growth::run(&arguments).map(|()| ExitCode::SUCCESS),
        #[cfg(unix)]
        Command::Launch(arguments) => race::launcher::run(&arguments).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        output::tell(format_args!("error: {error:#}"));
        ExitCode::from(2)
    })
}
