//! The commands, one module each.

mod check;
mod claim;
mod clauses;
mod convert;
mod cube;
mod encode;
mod eval;
mod graph;
mod manual;
pub mod method;
mod minisat;
mod query;
mod simplify;
pub mod solve;
mod table;
mod valuation;

use clap::Subcommand;

use self::claim::Claim;
use self::query::{backbone, core, count, models};

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether a formula is satisfiable
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Arguments),
    /// Decide whether a formula is true under every valuation
    #[command(after_help = claim::VALID_EXAMPLES)]
    Valid(claim::Arguments),
    /// Decide whether two formulas have the same models
    #[command(after_help = claim::EQUIV_EXAMPLES)]
    Equiv(claim::Arguments),
    /// Decide whether the last input follows from the others
    #[command(after_help = claim::ENTAILS_EXAMPLES)]
    Entails(claim::Arguments),
    /// Check any solver's answer: a DRAT or LRAT proof, or a model
    #[command(after_help = check::EXAMPLES)]
    Check(check::Arguments),
    /// List the models, one a line
    #[command(after_help = models::EXAMPLES)]
    Models(models::Arguments),
    /// Count the models exactly
    #[command(after_help = count::EXAMPLES)]
    Count(count::Arguments),
    /// Say why there is no model: a minimal set of clauses or formulas that has none
    #[command(after_help = core::EXAMPLES)]
    Core(core::Arguments),
    /// List the literals that are true in every model
    #[command(after_help = backbone::EXAMPLES)]
    Backbone(backbone::Arguments),
    /// Split a hard formula into cubes that can be solved apart
    #[command(after_help = cube::EXAMPLES)]
    Cube(cube::Arguments),
    /// Print a formula's truth table
    #[command(after_help = table::EXAMPLES)]
    Table(table::Arguments),
    /// Give a formula's value when some or all of its variables have one
    #[command(after_help = eval::EXAMPLES)]
    Eval(eval::Arguments),
    /// Substitute values or formulas for variables, and simplify
    #[command(after_help = simplify::EXAMPLES)]
    Simplify(simplify::Arguments),
    /// Write an equivalent normal form: NNF, CNF or DNF
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Arguments),
    /// Show the implication graph of clauses of two literals
    #[command(after_help = graph::EXAMPLES)]
    Graph(graph::Arguments),
    /// Write equisatisfiable clauses as DIMACS, with new variables
    #[command(after_help = encode::EXAMPLES)]
    Encode(encode::Arguments),
    /// Solve with MiniSat's command line, and write its result file
    #[command(after_help = minisat::EXAMPLES)]
    Minisat(minisat::Arguments),
    /// Print the script that completes commands and flags in a shell
    #[command(after_help = manual::COMPLETIONS_EXAMPLES, display_order = 100)]
    Completions(manual::Completions),
    /// Print the manual page
    #[command(after_help = manual::MAN_EXAMPLES, display_order = 101)]
    Man,
}

impl Command {
    /// Runs the command to its end, and gives the exit code.
    pub fn run(self) -> i32 {
        match self {
            Self::Solve(arguments) => solve::run(arguments),
            Self::Valid(arguments) => claim::run(Claim::Valid, arguments),
            Self::Equiv(arguments) => claim::run(Claim::Equivalent, arguments),
            Self::Entails(arguments) => claim::run(Claim::Entails, arguments),
            Self::Check(arguments) => check::run(arguments),
            Self::Models(arguments) => models::run(arguments),
            Self::Count(arguments) => count::run(arguments),
            Self::Core(arguments) => core::run(arguments),
            Self::Backbone(arguments) => backbone::run(arguments),
            Self::Cube(arguments) => cube::run(arguments),
            Self::Table(arguments) => table::run(arguments),
            Self::Eval(arguments) => eval::run(arguments),
            Self::Simplify(arguments) => simplify::run(arguments),
            Self::Convert(arguments) => convert::run(arguments),
            Self::Graph(arguments) => graph::run(arguments),
            Self::Encode(arguments) => encode::run(arguments),
            Self::Minisat(arguments) => minisat::run(arguments),
            Self::Completions(arguments) => manual::completions(arguments),
            Self::Man => manual::man(),
        }
    }
}
