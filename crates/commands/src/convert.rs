//! `convert`: an equivalent normal form, with no new variable.

use std::borrow::Cow;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use verdict_logic::convert::{self, CLAUSE_LIMIT, TooMany};
use verdict_logic::minimal::{Limits, Minimized, Refusal, minimize_partial};
use verdict_logic::{Connective, Formula, NormalForm, Shape};
use verdict_render::{Block, Text, explain, text};

use crate::{Command, Context, Diagnostic, Format, Inputs, Problem, Reply};

pub const EXAMPLES: &str = "\
Examples:
  verdict convert --to cnf -e 'p & q | r'                 Prints (p | r) & (q | r)
  verdict convert --to nnf --explain -e '!(p -> q)'       Show each step with its rule
  verdict convert --to dnf --canonical -e 'p -> q'        One minterm for each model
  verdict convert --to dnf --minimal -e 'p | !p & q'      Prints p | q
  verdict convert --to nand -e 'p -> q'                   Prints p nand (q nand q)
  verdict convert --to cnf --format dimacs rules.txt      Clauses for any solver, with no new variable";

#[derive(Args, Clone, Copy)]
pub struct Convert {
    /// The normal form
    #[arg(long, value_name = "FORM", ignore_case = true)]
    to: Form,
    /// Give a minterm for each model (dnf), or a maxterm for each counter-model (cnf)
    #[arg(long)]
    canonical: bool,
    /// Give the fewest terms or clauses, and then the fewest literals
    #[arg(long, conflicts_with = "canonical")]
    minimal: bool,
    /// Multiply the work that --minimal may do, which by default takes a few seconds
    #[arg(long, value_name = "FACTOR", requires = "minimal", value_parser = parse_effort)]
    effort: Option<f64>,
}

fn parse_effort(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&factor| factor > 0.0).ok_or("give a number above zero, such as 10 or 0.5")
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Negations on variables only, under "and" and "or"
    #[value(alias = "fnn")]
    Nnf,
    /// A conjunction of clauses
    #[value(alias = "fnc")]
    Cnf,
    /// A disjunction of terms
    #[value(alias = "fnd")]
    Dnf,
    /// With "nand" as the only connective
    Nand,
    /// With "nor" as the only connective
    Nor,
}

impl Command for Convert {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dimacs]
    }

    fn check(&self, _: usize, _: &Context<'_>) -> Result<(), Diagnostic> {
        if !matches!(self.to, Form::Cnf | Form::Dnf) && (self.canonical || self.minimal) {
            let flag = if self.canonical { "canonical" } else { "minimal" };
            return Err(Diagnostic::error(format!("only a CNF or a DNF can be --{flag}"))
                .help(format!("give --to cnf or --to dnf, or leave out --{flag}")));
        }
        Ok(())
    }

    fn takes_dont_cares(&self) -> bool {
        self.minimal
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        match self.to {
            Form::Nnf | Form::Nand | Form::Nor => self.rewriting(inputs.joined(), context),
            Form::Cnf => self.normal_form(inputs.joined(), Shape::Cnf, context),
            Form::Dnf => self.normal_form(inputs.joined(), Shape::Dnf, context),
        }
    }
}

impl Convert {
    fn rewriting(self, problem: &Problem, context: &Context<'_>) -> Result<Reply<'static>, Diagnostic> {
        let (formula, is_nand) = (self.source(problem, context)?, matches!(self.to, Form::Nand));
        let stroke = if is_nand { Connective::Nand } else { Connective::Nor };
        let (result, working) = match (self.to, context.explains()) {
            (Form::Nnf, true) => explain::convert::nnf(&formula),
            (Form::Nnf, false) => (convert::to_nnf(&formula, |_| ()), Vec::new()),
            (_, true) => explain::sheffer::single_connective(&formula, stroke),
            (_, false) => (convert::to_single_connective(&formula, stroke, |_| ()), Vec::new()),
        };
        let title = match self.to {
            Form::Nnf => text!("Negation normal form", "Forme normale négative"),
            _ => {
                text!("With “{is_nand|nand|nor}” alone", "Avec le seul « {is_nand|non-et|non-ou} »", is_nand)
            }
        };
        match context.format() {
            Format::Json => Ok(Reply::json(json!({ "formula": context.for_json(&result)? }))),
            _ => context.formula(problem, title, &result, working),
        }
    }

    fn normal_form<'a>(
        self,
        problem: &'a Problem,
        shape: Shape,
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        let formula = self.source(problem, context)?;
        let (form, is_minimal, working) = if self.minimal {
            let (result, working) = self.minimize(context, &formula, problem.dont_care(), shape)?;
            (result.form, Some(result.is_minimal), working)
        } else {
            let (form, working) =
                self.compute(context, &formula, shape).map_err(|error| refusal(error, context))?;
            (form, None, working)
        };
        match context.format() {
            Format::Json => json_reply(problem, form, is_minimal, context),
            _ => context.normal_form(problem, title(shape), &form, working),
        }
    }

    fn minimize(
        self,
        context: &Context<'_>,
        formula: &Formula,
        dont_care: Option<&Formula>,
        shape: Shape,
    ) -> Result<(Minimized, Vec<Block>), Diagnostic> {
        let mut limits = Limits::default();
        (limits.primes, limits.effort) = (limit(context), self.effort.unwrap_or(limits.effort));
        let outcome = match context.explains() {
            true => explain::minimal::minimal_form(formula, dont_care, shape, limits),
            false => {
                minimize_partial(formula, dont_care, shape, limits, |_| ()).map(|result| (result, Vec::new()))
            }
        };
        let (result, mut working) = outcome.map_err(|error| minimal_refusal(error, context))?;
        if !result.is_minimal {
            context.warn(
                Diagnostic::warning(
                    "the budget ended the search: the result is equivalent, but may not be minimal",
                )
                .help(format!("--effort {} allows ten times the work", limits.effort * 10.0)),
            );
            // A document is read away from the terminal, so it carries the warning too.
            if working.is_empty() && !matches!(context.format(), Format::Text | Format::Dimacs | Format::Json)
            {
                working = explain::minimal::conclusion(&result.form, false);
            }
        }
        Ok((result, working))
    }

    fn source<'a>(self, problem: &'a Problem, context: &Context<'_>) -> Result<Cow<'a, Formula>, Diagnostic> {
        // A minterm gives a value to every variable, even one that is only declared.
        let formula =
            if self.canonical { problem.formula_with_unused()? } else { Cow::Borrowed(problem.formula()) };
        problem.hide_auxiliaries(formula, context.is_forced())
    }

    fn compute(
        self,
        context: &Context<'_>,
        formula: &Formula,
        shape: Shape,
    ) -> Result<(NormalForm, Vec<Block>), TooMany> {
        let limit = limit(context);
        match (self.canonical, context.explains()) {
            (true, true) => explain::convert::canonical_form(formula, shape, limit),
            (false, true) => explain::convert::normal_form(formula, shape, limit),
            (true, false) => Ok((convert::to_canonical_form(formula, shape, limit, |_| ())?, Vec::new())),
            (false, false) => Ok((convert::to_normal_form(formula, shape, limit, |_| ())?, Vec::new())),
        }
    }
}

fn limit(context: &Context<'_>) -> usize {
    if context.is_forced() { usize::MAX } else { CLAUSE_LIMIT }
}

fn title(shape: Shape) -> Text {
    let cnf = shape == Shape::Cnf;
    text!("{cnf|Conjunctive|Disjunctive} normal form", "Forme normale {cnf|conjonctive|disjonctive}", cnf)
}

fn refusal(error: TooMany, context: &Context<'_>) -> Diagnostic {
    Diagnostic::too_large(error).help(way_round(context))
}

fn minimal_refusal(error: Refusal, context: &Context<'_>) -> Diagnostic {
    let first = match error {
        Refusal::Effort(_) => "--effort 10 allows ten times the work",
        _ => "without --minimal the primes are not needed",
    };
    Diagnostic::too_large(error).help(format!("{first}; {}", way_round(context)))
}

fn way_round(context: &Context<'_>) -> String {
    let encode = "`verdict encode` adds auxiliary variables to give clauses of linear size";
    match context.is_forced() {
        true => format!("{encode}; --force cannot lift this limit"),
        false => format!("{encode}; or pass --force to lift the limit"),
    }
}

/// The clauses are written one by one, since a million of them as one value would take gigabytes.
fn json_reply<'a>(
    problem: &'a Problem,
    form: NormalForm,
    is_minimal: Option<bool>,
    context: &Context<'_>,
) -> Result<Reply<'a>, Diagnostic> {
    let formula = Value::from(context.for_json(&form.to_formula())?);
    Ok(Reply::new(move |out| {
        let naming = problem.naming(&form.names);
        let spelled: Vec<String> = (form.names.variables())
            .flat_map(|var| [true, false].map(|value| naming.literal(var.lit(value)).to_string()))
            .collect();
        let key = if form.shape == Shape::Cnf { "clauses" } else { "terms" };
        write!(out, r#"{{"formula":{formula},"{key}":["#)?;
        for (position, clause) in form.clauses.iter().enumerate() {
            let literals: Vec<&str> =
                clause.iter().map(|literal| spelled[literal.index()].as_str()).collect();
            write!(out, "{}[{}]", if position > 0 { "," } else { "" }, literals.join(","))?;
        }
        let minimal = is_minimal.map(|is_minimal| format!(r#","minimal":{is_minimal}"#));
        writeln!(out, "]{}}}", minimal.unwrap_or_default())
    }))
}
