//! `table`: a formula's truth table, and what it makes of the formula.

use std::borrow::Cow;

use clap::Args;
use serde_json::{Value, json};
use verdict_logic::minimal::{MapTooLarge, karnaugh_map};
use verdict_logic::{
    Classification, Connective, Formula, MAX_TABLE_VARIABLES, RowOrder, TABLE_LIMIT, TooManyVariables,
    TruthTable, truth_table,
};
use verdict_render::explain::{self, table::TableView};
use verdict_render::text;

use crate::{Command, Context, Diagnostic, Format, Inputs, Problem, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict table -e 'p -> q'
  verdict table --steps --true-first -e '(p -> q) & p -> q'
  verdict table --explain --lang fr -e 'non (p et q)' --output corrigé.tex
  verdict table --karnaugh -e 'a & b | !c' --output map.svg
  verdict table --each -e '!(p & q)' -e '!p | !q'
  verdict table --karnaugh --variables a,b,c --minterms 1,3,5 --dont-care 7
  verdict table --format csv formula.txt";

/// The columns that `--steps` adds without `--force`.
const MAX_STEPS: usize = 1000;

#[derive(Args)]
pub struct Table {
    /// Add a column for each subformula
    #[arg(long)]
    steps: bool,
    /// Start from the row where every variable is true
    #[arg(long)]
    true_first: bool,
    /// Draw the Karnaugh map, of up to 6 variables, with the groups of a minimal DNF
    #[arg(long, conflicts_with_all = ["steps", "true_first"])]
    karnaugh: bool,
    /// Give each input a column, instead of their conjunction
    #[arg(long, conflicts_with = "karnaugh")]
    each: bool,
}

impl Command for Table {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        if self.karnaugh { vec![Format::Csv, Format::Svg] } else { vec![Format::Csv] }
    }

    fn takes_dont_cares(&self) -> bool {
        self.karnaugh
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        Inputs::apart(if self.each {
            Problem::align(inputs, context)?
        } else {
            vec![Problem::join(inputs, context)?]
        })
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let Self { steps, true_first, karnaugh, each } = *self;
        let (problem, count) = (inputs.joined(), inputs.problems.len());
        let visible =
            |input: &'a Problem| input.hide_auxiliaries(input.formula_with_unused()?, context.is_forced());
        let mut formulas = inputs.problems.iter().map(visible).collect::<Result<Vec<_>, _>>()?;
        let formula = match count {
            1 => formulas.remove(0),
            _ => Cow::Owned(Formula::chain(Connective::And, formulas.iter().map(AsRef::as_ref))),
        };
        let map =
            karnaugh.then(|| karnaugh_map(&formula, problem.dont_care())).transpose().map_err(map_refusal)?;
        let table = truth_table(&formula, limit(context, TABLE_LIMIT)).map_err(|error| {
            let instead = "`verdict solve` and `verdict valid` decide a formula without listing its rows";
            refusal(error, "a truth table", TABLE_LIMIT, instead)
        })?;
        if context.format() == Format::Json {
            let mut summary = summary(table);
            if let Some(map) = map {
                summary["terms"] = problem.naming(&map.cover.names).clauses(&map.cover.clauses);
            }
            if each {
                summary["true_rows_each"] = json!(explain::table::true_rows_of_each(table, count));
            }
            return Ok(Reply::json(summary));
        }
        if let Some(map) = map {
            let blocks = explain::minimal::karnaugh(&formula, map, context.explains());
            return context.document(text!("Karnaugh map", "Tableau de Karnaugh"), blocks);
        }
        if (steps || each && context.explains()) && !context.is_forced() {
            check_steps(table)?;
        }
        let table = table.in_order(if true_first { RowOrder::TrueFirst } else { RowOrder::FalseFirst });
        let view = TableView { steps, working: context.explains(), bare: context.format() == Format::Csv };
        let blocks = match each {
            true => {
                explain::table::side_by_side(table, count, TableView { steps: steps || view.working, ..view })
            }
            false => explain::table::truth_table(table, view),
        };
        let comparison =
            if each && !view.bare { explain::table::comparison(table, count) } else { Vec::new() };
        context
            .document(text!("Truth table", "Table de vérité"), blocks.into_iter().chain(comparison).collect())
    }
}

/// A limit on variables, unless `--force` lifts it.
pub fn limit(context: &Context<'_>, usual: usize) -> usize {
    if context.is_forced() { MAX_TABLE_VARIABLES } else { usual }
}

/// The error for a method that tries every valuation. It offers `--force` only where that would do.
pub fn refusal(error: TooManyVariables, method: &str, usual: usize, instead: &str) -> Diagnostic {
    let variables = error.variables;
    let message = format!("the input has {variables} variables, and the limit for {method} is {usual}");
    if variables <= MAX_TABLE_VARIABLES {
        Diagnostic::too_large(message)
            .help(format!("give --force to go through all 2^{variables} valuations; {instead}"))
    } else {
        Diagnostic::too_large(format!("{message}, or {MAX_TABLE_VARIABLES} with --force")).help(instead)
    }
}

fn map_refusal(error: MapTooLarge) -> Diagnostic {
    Diagnostic::too_large(error).help(
        "`verdict convert --to dnf --minimal` finds the groups for any number of variables, and `verdict \
         simplify --assign` fixes some of them",
    )
}

fn check_steps(table: TruthTable<'_>) -> Result<(), Diagnostic> {
    let count = table.steps().len();
    if count <= MAX_STEPS {
        return Ok(());
    }
    Err(Diagnostic::too_large(format!("--steps would make {count} columns, and the limit is {MAX_STEPS}"))
        .help("leave out --steps, or give --force"))
}

fn summary(table: TruthTable<'_>) -> Value {
    let (variables, tally): (Vec<&str>, _) = (table.formula().names().iter().collect(), table.tally());
    let kind = match tally.classification() {
        Classification::Tautology => "tautology",
        Classification::Contradiction => "contradiction",
        Classification::Contingent => "contingent",
    };
    json!({ "variables": variables, "rows": tally.rows, "true_rows": tally.true_rows, "kind": kind })
}
