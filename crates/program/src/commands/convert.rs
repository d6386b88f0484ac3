//! `verdict convert`: an equivalent normal form, with no new variable.

use std::borrow::Cow;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use verdict_logic::convert::{self, GROUP_LIMIT, TooMany};
use verdict_logic::minimal::{Limits, Minimized, Refusal, minimize};
use verdict_logic::{Formula, NormalForm, Shape};
use verdict_render::{Block, Text, explain, text};

use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply, print_formula};
use crate::problem::Problem;

pub const EXAMPLES: &str = "\
Examples:
  verdict convert --to cnf -e 'p & q | r'                 Prints (p | r) & (q | r)
  verdict convert --to nnf --explain -e '!(p -> q)'       Show each step with its rule
  verdict convert --to dnf --canonical -e 'p -> q'        One minterm for each model
  verdict convert --to dnf --minimal -e 'p | !p & q'      Prints p | q
  verdict convert --to cnf --format dimacs rules.txt      Clauses for any solver, with no new variable";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    common: Common,
}

#[derive(Args, Clone, Copy)]
struct Target {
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
}

pub fn run(Arguments { target, common }: Arguments) -> i32 {
    job::run(common, &[Format::Dimacs], move |job| match target.to {
        Form::Nnf => target.negation_form(job),
        Form::Cnf => target.normal_form(job, Shape::Cnf),
        Form::Dnf => target.normal_form(job, Shape::Dnf),
    })
}

impl Target {
    fn negation_form(self, job: &Job) -> Result<Reply, Diagnostic> {
        if self.canonical || self.minimal {
            let flag = if self.canonical { "canonical" } else { "minimal" };
            return Err(Diagnostic::error(format!("a negation normal form has no {flag} version"))
                .help(format!("give --to cnf or --to dnf, or leave out --{flag}")));
        }
        let (problem, formula) = self.read(job)?;
        let (nnf, working) = match job.explains() {
            true => explain::convert::nnf(&formula),
            false => (convert::to_nnf(&formula, |_| ()), Vec::new()),
        };
        match job.format() {
            Format::Json => Ok(Reply::json(json!({ "formula": print_formula(&nnf)? }))),
            _ => job.formula(problem, text!("Negation normal form", "Forme normale négative"), &nnf, working),
        }
    }

    fn normal_form(self, job: &'static Job, shape: Shape) -> Result<Reply, Diagnostic> {
        let (problem, formula) = self.read(job)?;
        let (form, is_minimal, working) = if self.minimal {
            let (result, working) = self.minimize(job, &formula, shape)?;
            (result.form, Some(result.is_minimal), working)
        } else {
            let (form, working) = self.compute(job, &formula, shape).map_err(|error| refusal(error, job))?;
            (form, None, working)
        };
        match job.format() {
            Format::Json => json_reply(problem, form, is_minimal),
            _ => job.normal_form(problem, title(shape), &form, working),
        }
    }

    fn minimize(
        self,
        job: &Job,
        formula: &Formula,
        shape: Shape,
    ) -> Result<(Minimized, Vec<Block>), Diagnostic> {
        let mut limits = Limits::default();
        (limits.primes, limits.effort) = (limit(job), self.effort.unwrap_or(limits.effort));
        let outcome = match job.explains() {
            true => explain::minimal::minimal_form(formula, shape, limits),
            false => minimize(formula, shape, limits, |_| ()).map(|result| (result, Vec::new())),
        };
        let (result, mut working) = outcome.map_err(|error| minimal_refusal(error, job))?;
        if !result.is_minimal {
            Diagnostic::warning(
                "the budget ended the search: the result is equivalent, but may not be minimal",
            )
            .help(format!("--effort {} allows ten times the work", limits.effort * 10.0))
            .print();
            // A document is read away from the terminal, so it carries the warning too.
            if working.is_empty() && !matches!(job.format(), Format::Text | Format::Dimacs | Format::Json) {
                working = explain::minimal::conclusion(&result.form, false);
            }
        }
        Ok((result, working))
    }

    fn read(self, job: &Job) -> Result<(&Problem, Cow<'_, Formula>), Diagnostic> {
        let problem = job.read()?;
        // A minterm gives a value to every variable, even one that is only declared.
        let formula =
            if self.canonical { problem.formula_with_unused()? } else { Cow::Borrowed(problem.formula()) };
        Ok((problem, problem.hide_helpers(formula, job.is_forced())?))
    }

    fn compute(
        self,
        job: &Job,
        formula: &Formula,
        shape: Shape,
    ) -> Result<(NormalForm, Vec<Block>), TooMany> {
        let limit = limit(job);
        match (self.canonical, job.explains()) {
            (true, true) => explain::convert::canonical_form(formula, shape, limit),
            (false, true) => explain::convert::normal_form(formula, shape, limit),
            (true, false) => Ok((convert::to_canonical_form(formula, shape, limit, |_| ())?, Vec::new())),
            (false, false) => Ok((convert::to_normal_form(formula, shape, limit, |_| ())?, Vec::new())),
        }
    }
}

fn limit(job: &Job) -> usize {
    if job.is_forced() { usize::MAX } else { GROUP_LIMIT }
}

fn title(shape: Shape) -> Text {
    let cnf = shape == Shape::Cnf;
    text!("{cnf|Conjunctive|Disjunctive} normal form", "Forme normale {cnf|conjonctive|disjonctive}", cnf)
}

fn refusal(error: TooMany, job: &Job) -> Diagnostic {
    Diagnostic::error(error).help(way_round(job))
}

fn minimal_refusal(error: Refusal, job: &Job) -> Diagnostic {
    let first = match error {
        Refusal::Effort(_) => "--effort 10 allows ten times the work",
        _ => "without --minimal the primes are not needed",
    };
    Diagnostic::error(error).help(format!("{first}; {}", way_round(job)))
}

fn way_round(job: &Job) -> String {
    let encode = "`verdict encode` adds helper variables to give clauses of linear size";
    match job.is_forced() {
        true => format!("{encode}; --force cannot lift this limit"),
        false => format!("{encode}; or pass --force to lift the limit"),
    }
}

/// The groups are written one by one, since a million of them as one value would take gigabytes.
fn json_reply(
    problem: &'static Problem,
    form: NormalForm,
    is_minimal: Option<bool>,
) -> Result<Reply, Diagnostic> {
    let formula = Value::from(print_formula(&form.to_formula())?);
    Ok(Reply::new(move |out| {
        let naming = problem.naming(&form.names);
        let spelled: Vec<String> = (form.names.variables())
            .flat_map(|var| [true, false].map(|value| naming.literal(var.lit(value)).to_string()))
            .collect();
        let key = if form.shape == Shape::Cnf { "clauses" } else { "terms" };
        write!(out, r#"{{"formula":{formula},"{key}":["#)?;
        for (position, group) in form.groups.iter().enumerate() {
            let literals: Vec<&str> = group.iter().map(|literal| spelled[literal.index()].as_str()).collect();
            write!(out, "{}[{}]", if position > 0 { "," } else { "" }, literals.join(","))?;
        }
        let minimal = is_minimal.map(|is_minimal| format!(r#","minimal":{is_minimal}"#));
        writeln!(out, "]{}}}", minimal.unwrap_or_default())
    }))
}
