//! The list of the commands.

use clap::error::ErrorKind;
use clap::{Args, FromArgMatches, Subcommand};

use crate::claim::{self, Claim, Inquiry};
use crate::method::Search;
use crate::{
    Command, Diagnostic, Settings, backbone, check, convert, core, count, cube, encode, eval, graph, models,
    optimize, prove, review, simplify, solve, table, tree,
};

/// A command with its own options.
#[derive(Subcommand)]
pub enum Request {
    /// Decide whether a formula is satisfiable
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Solve),
    /// Find the best model: of a model with aims or wishes, of WCNF or of OPB
    #[command(alias = "optimise", after_help = optimize::EXAMPLES)]
    Optimize(optimize::Optimize),
    /// Decide whether a formula is true under every valuation
    #[command(after_help = claim::VALID_EXAMPLES)]
    Valid(Search),
    /// Decide whether two formulas have the same models
    #[command(after_help = claim::EQUIV_EXAMPLES)]
    Equiv(Search),
    /// Decide whether the last input follows from the others
    #[command(after_help = claim::ENTAILS_EXAMPLES)]
    Entails(Search),
    /// Prove a sequent, by natural deduction or by resolution
    #[command(after_help = prove::EXAMPLES)]
    Prove(prove::Prove),
    /// Check a student's calculation or proof, step by step
    #[command(after_help = review::EXAMPLES)]
    Review(review::Review),
    /// Check any solver's answer: a DRAT, LRAT or VeriPB proof, or a model
    #[command(after_help = check::EXAMPLES)]
    Check(check::Check),
    /// List the models, one a line
    #[command(after_help = models::EXAMPLES)]
    Models(models::Models),
    /// Count the models exactly, or add up their weights
    #[command(after_help = count::EXAMPLES)]
    Count(count::Count),
    /// Say why there is no model: a minimal set of clauses or formulas that has none
    #[command(after_help = core::EXAMPLES)]
    Core(core::Core),
    /// List the literals that are true in every model
    #[command(after_help = backbone::EXAMPLES)]
    Backbone(backbone::Backbone),
    /// Split a hard formula into cubes that can be solved apart
    #[command(after_help = cube::EXAMPLES)]
    Cube(cube::Cube),
    /// Print a formula's truth table
    #[command(after_help = table::EXAMPLES)]
    Table(table::Table),
    /// Draw a formula's syntax tree
    #[command(after_help = tree::EXAMPLES)]
    Tree(tree::Tree),
    /// Give a formula's value when some or all of its variables have one
    #[command(after_help = eval::EXAMPLES)]
    Eval(eval::Eval),
    /// Substitute values or formulas for variables, and simplify
    #[command(after_help = simplify::EXAMPLES)]
    Simplify(simplify::Simplify),
    /// Write an equivalent normal form: NNF, CNF, DNF, or with nand or nor alone
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Convert),
    /// Show the implication graph of clauses of two literals, or any graph's components
    #[command(after_help = graph::EXAMPLES)]
    Graph(graph::Graph),
    /// Write equisatisfiable clauses as DIMACS, with new variables
    #[command(after_help = encode::EXAMPLES)]
    Encode(encode::Encode),
}

impl Request {
    /// Takes a command's name, and its own and the shared options as `--steps` and `--lang=fr`.
    pub fn parse(name: &str, options: &[String]) -> Result<(Self, Settings), Diagnostic> {
        let commands = Self::augment_subcommands(clap::Command::new("verdict").disable_help_subcommand(true));
        let name = if name == "optimise" { "optimize" } else { name };
        let names: Vec<&str> = commands.get_subcommands().map(clap::Command::get_name).collect();
        if !names.contains(&name) {
            return Err(Diagnostic::error(format!("there is no command {name:?}"))
                .help(format!("give one of {}", names.join(", "))));
        }
        let parser =
            commands.mut_subcommands(|command| Settings::augment_args(command).disable_help_flag(true));
        let words = ["verdict", name].into_iter().chain(options.iter().map(String::as_str));
        let parsed = parser.args_override_self(true).try_get_matches_from(words).and_then(|matches| {
            let own = matches
                .subcommand_matches(name)
                .ok_or_else(|| clap::Error::new(ErrorKind::MissingSubcommand))?;
            Ok((Self::from_arg_matches(&matches)?, Settings::from_arg_matches(own)?))
        });
        parsed.map_err(|error| Self::complaint(&error))
    }

    /// What the parser says of a mistake in the options, without its summary of the usage.
    pub fn complaint(error: &clap::Error) -> Diagnostic {
        let text = error.to_string();
        let text = text.trim_start_matches("error: ").split("\nUsage:").next().unwrap_or_default();
        let text = text.split("\nFor more information").next().unwrap_or_default();
        let [complaint, tip] = [0, 1].map(|part| {
            text.split("tip: ").nth(part).map(|part| part.split_whitespace().collect::<Vec<_>>().join(" "))
        });
        tip.into_iter().fold(Diagnostic::error(complaint.unwrap_or_default()), Diagnostic::help)
    }

    /// What carries the request out.
    pub fn into_command(self) -> Box<dyn Command> {
        match self {
            Self::Valid(search) => Box::new(Inquiry { claim: Claim::Valid, search }),
            Self::Equiv(search) => Box::new(Inquiry { claim: Claim::Equivalent, search }),
            Self::Entails(search) => Box::new(Inquiry { claim: Claim::Entails, search }),
            Self::Solve(command) => Box::new(command),
            Self::Optimize(command) => Box::new(command),
            Self::Prove(command) => Box::new(command),
            Self::Review(command) => Box::new(command),
            Self::Tree(command) => Box::new(command),
            Self::Check(command) => Box::new(command),
            Self::Models(command) => Box::new(command),
            Self::Count(command) => Box::new(command),
            Self::Core(command) => Box::new(command),
            Self::Backbone(command) => Box::new(command),
            Self::Cube(command) => Box::new(command),
            Self::Table(command) => Box::new(command),
            Self::Eval(command) => Box::new(command),
            Self::Simplify(command) => Box::new(command),
            Self::Convert(command) => Box::new(command),
            Self::Graph(command) => Box::new(command),
            Self::Encode(command) => Box::new(command),
        }
    }
}
