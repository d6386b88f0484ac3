//! `verdict encode`: equisatisfiable clauses, as DIMACS that keeps the names.

use std::io::{self, Write};

use clap::Args;
use serde_json::Value;
use verdict_cnf::dimacs::{self, Dimacs, Name};
use verdict_cnf::{Clauses, Cnf, Var};
use verdict_logic::encoding::{self, Encoded, Encoding, Error, HelperNames, Options, SELECTOR_LIMIT, Width};
use verdict_render::explain::encoding::{self as explain, Namer};
use verdict_render::{Block, text};

use crate::arguments::choice;
use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply};
use crate::problem::{Problem, made_up_name};

pub const EXAMPLES: &str = "\
Examples:
  verdict encode -e 'a & b | c & d'             DIMACS, with a comment for each name
  verdict encode --explain -e 'a & b | c & d'   what each new variable stands for
  verdict encode --width 3 problem.cnf          3-SAT, with as many models";

const ENCODINGS: [(&str, Encoding); 3] =
    [("tseitin", Encoding::Tseitin), ("polarity", Encoding::Polarity), ("selector", Encoding::Selector)];

#[derive(Args)]
pub struct Arguments {
    /// How new variables stand for subformulas; tseitin keeps the number of models
    #[arg(long, default_value = "tseitin", value_parser = choice(&ENCODINGS))]
    encoding: Encoding,
    /// Split the clauses that have more than K literals
    #[arg(long, value_name = "K", value_parser = width, allow_negative_numbers = true)]
    width: Option<Width>,
    #[command(flatten)]
    common: Common,
}

fn width(text: &str) -> Result<Width, &'static str> {
    text.parse()
        .ok()
        .and_then(Width::new)
        .ok_or("give a whole number from 3; shorter clauses cannot say everything")
}

pub fn run(Arguments { encoding, width, common }: Arguments) -> i32 {
    job::run(common, &[Format::Dimacs], move |job| {
        let problem = job.read()?;
        let selector_limit = if job.is_forced() { u64::MAX } else { SELECTOR_LIMIT };
        let file = without_clauses(problem);
        let helpers = helper_names(&file, encoding);
        let name = |var| helpers.name(var).unwrap_or_else(|| name_in(&file, var));
        let (encoded, working) =
            compute(job, problem, Options { encoding, width, selector_limit }, &name).map_err(refusal)?;

        if job.format() == Format::Json {
            let variables = variables(problem);
            return Ok(Reply::new(move |out| write_json(out, &variables, &encoded.cnf)));
        }
        if job.format() != Format::Dimacs && (job.format() != Format::Text || job.explains()) {
            let blocks = if job.explains() { working } else { explain::clauses(&encoded.cnf, &name) };
            return job.document(text!("Encoding as clauses", "Mise sous forme clausale"), blocks);
        }
        let file = with_clauses(file, encoding, encoded.cnf);
        let comments = job.comments(working);
        Ok(Reply::new(move |out| {
            out.write_all(comments.as_bytes()).and_then(|()| dimacs::write_named(out, &file))
        }))
    })
}

fn compute(
    job: &Job,
    problem: &Problem,
    options: Options,
    name: Namer<'_>,
) -> Result<(Encoded, Vec<Block>), Error> {
    Ok(match (problem.dimacs(), job.explains()) {
        (Some(input), true) => explain::encode_clauses(&input.cnf, options, name)?,
        (Some(input), false) => (encoding::encode_clauses(&input.cnf, options, |_| ())?, Vec::new()),
        (None, true) => explain::encode(problem.formula(), options, name)?,
        (None, false) => (encoding::encode(problem.formula(), options, |_| ())?, Vec::new()),
    })
}

fn refusal(error: Error) -> Diagnostic {
    match error {
        Error::TooManyLiterals { .. } => {
            Diagnostic::error(error).help("`--encoding tseitin` is linear; or pass --force to lift the limit")
        }
        _ => Diagnostic::error(error),
    }
}

/// The variables of the input, with their names, marks and projection.
pub fn without_clauses(problem: &Problem) -> Dimacs {
    // DIMACS brings its own names, so it need not be made a formula.
    let names = if problem.dimacs().is_some() { &Default::default() } else { problem.formula().names() };
    problem.naming(names).dimacs(&Clauses::default())
}

/// The file with clauses of its encoding, whose further variables are named as helpers.
pub fn with_clauses(mut file: Dimacs, encoding: Encoding, cnf: Cnf) -> Dimacs {
    let helpers = helper_names(&file, encoding);
    let added = (file.cnf.variable_count() as usize..cnf.variable_count() as usize).map(Var::from_index);
    file.names.extend(added.filter_map(|var| Some(Name { var, text: helpers.name(var)?, is_helper: true })));
    Dimacs { cnf, ..file }
}

fn helper_names(file: &Dimacs, encoding: Encoding) -> HelperNames {
    HelperNames::new(encoding, file.cnf.variable_count() as usize, file.names.iter().map(|name| &*name.text))
}

/// What a variable of the input is called in an explanation.
fn name_in(file: &Dimacs, var: Var) -> String {
    match file.names.binary_search_by_key(&var, |name| name.var) {
        Ok(position) => file.names[position].text.clone(),
        Err(_) => made_up_name(var, |name| file.names.iter().any(|given| given.text == name)),
    }
}

/// The input's variables in the order of their numbers.
fn variables(problem: &Problem) -> Value {
    let (names, naming) = (problem.formula().names(), problem.naming(problem.formula().names()));
    let mut literals: Vec<_> = names.variables().map(|var| var.lit(true)).collect();
    literals.sort_by_key(|&literal| naming.number(literal));
    literals.into_iter().map(|literal| naming.literal(literal)).collect()
}

/// The clauses are streamed, since a tree of JSON values would take many times their memory.
fn write_json(out: &mut dyn Write, variables: &Value, cnf: &Cnf) -> io::Result<()> {
    let (variable_count, clause_count) = (cnf.variable_count(), cnf.clauses().len());
    write!(
        out,
        r#"{{"variables":{variables},"variable_count":{variable_count},"clause_count":{clause_count},"clauses":["#
    )?;
    for (position, clause) in cnf.clauses().iter().enumerate() {
        out.write_all(if position > 0 { b"," } else { b"" })?;
        serde_json::to_writer(&mut *out, &Vec::from_iter(clause.iter().map(|literal| literal.to_dimacs())))?;
    }
    writeln!(out, "]}}")
}
