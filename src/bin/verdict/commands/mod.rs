//! The commands, one module each.

mod engine;
pub mod solve;

use clap::Subcommand;

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether a formula is satisfiable
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Arguments),
}

impl Command {
    /// Runs the command to its end, and gives the exit code.
    pub fn run(self) -> i32 {
        match self {
            Self::Solve(arguments) => solve::run(arguments),
        }
    }
}
