//! `verdict table`: a formula's truth table, and what it makes of the formula.

use clap::Args;
use serde_json::json;
use verdict_logic::{
    Classification, MAX_TABLE_VARIABLES, RowOrder, TABLE_LIMIT, TooManyVariables, TruthTable, truth_table,
};
use verdict_render::explain::{self, table::TableView};
use verdict_render::text;

use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply};

pub const EXAMPLES: &str = "\
Examples:
  verdict table -e 'p -> q'
  verdict table --steps --true-first -e '(p -> q) & p -> q'
  verdict table --explain --lang fr -e 'non (p et q)' --output corrigé.tex
  verdict table --format csv formula.txt";

/// The columns that `--steps` adds without `--force`.
const MAX_STEPS: usize = 1000;

#[derive(Args)]
pub struct Arguments {
    /// Add a column for each subformula
    #[arg(long)]
    steps: bool,
    /// Start from the row where every variable is true
    #[arg(long)]
    true_first: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { steps, true_first, common }: Arguments) -> i32 {
    job::run(common, &[Format::Csv], move |job| {
        let problem = job.read()?;
        let formula = problem.hide_helpers(problem.formula_with_unused()?, job.is_forced())?;
        let table = truth_table(&formula, limit(job, TABLE_LIMIT)).map_err(|error| {
            let instead = "`verdict solve` and `verdict valid` decide a formula without listing its rows";
            refusal(error, "a truth table", TABLE_LIMIT, instead)
        })?;
        if job.format() == Format::Json {
            return Ok(summary(table));
        }
        if steps && !job.is_forced() {
            check_steps(table)?;
        }
        let table = table.in_order(if true_first { RowOrder::TrueFirst } else { RowOrder::FalseFirst });
        let view = TableView { steps, working: job.explains(), bare: job.format() == Format::Csv };
        job.document(text!("Truth table", "Table de vérité"), explain::table::truth_table(table, view))
    })
}

/// A limit on variables, unless `--force` lifts it.
pub fn limit(job: &Job, usual: usize) -> usize {
    if job.is_forced() { MAX_TABLE_VARIABLES } else { usual }
}

/// The error for a method that tries every valuation. It offers `--force` only where that would do.
pub fn refusal(error: TooManyVariables, method: &str, usual: usize, instead: &str) -> Diagnostic {
    let variables = error.variables;
    let message = format!("the input has {variables} variables, and the limit for {method} is {usual}");
    if variables <= MAX_TABLE_VARIABLES {
        Diagnostic::error(message)
            .help(format!("give --force to go through all 2^{variables} valuations; {instead}"))
    } else {
        Diagnostic::error(format!("{message}, or {MAX_TABLE_VARIABLES} with --force")).help(instead)
    }
}

fn check_steps(table: TruthTable<'_>) -> Result<(), Diagnostic> {
    let count = table.steps().len();
    if count <= MAX_STEPS {
        return Ok(());
    }
    Err(Diagnostic::error(format!("--steps would make {count} columns, and the limit is {MAX_STEPS}"))
        .help("leave out --steps, or give --force"))
}

fn summary(table: TruthTable<'_>) -> Reply {
    let (variables, tally): (Vec<&str>, _) = (table.formula().names().iter().collect(), table.tally());
    let kind = match tally.classification() {
        Classification::Tautology => "tautology",
        Classification::Contradiction => "contradiction",
        Classification::Contingent => "contingent",
    };
    Reply::json(
        json!({ "variables": variables, "rows": tally.rows, "true_rows": tally.true_rows, "kind": kind }),
    )
}
