//! `encode`: equisatisfiable clauses, as DIMACS that keeps the names.

use std::io::{self, Write};

use clap::Args;
use serde_json::Value;
use verdict_cnf::linear::{self, Instance};
use verdict_cnf::{Cnf, dimacs};
use verdict_logic::encoding::{self, Encoded, Encoding, Error, Options, SELECTOR_LIMIT, Width};
use verdict_logic::syntax::{Notation, print_name};
use verdict_render::explain::encoding::{self as explain, Namer};
use verdict_render::{Block, text};

use crate::optimize::Task;
use crate::values::choice;
use crate::{Command, Context, Diagnostic, Format, Inputs, Problem, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict encode -e 'a & b | c & d'             DIMACS, with a comment for each name
  verdict encode --explain -e 'a & b | c & d'   what each new variable stands for
  verdict encode --width 3 problem.cnf          3-SAT, with as many models
  verdict encode --linear examples/knapsack.txt OPB, with its sums kept whole";

const ENCODINGS: [(&str, Encoding); 3] =
    [("tseitin", Encoding::Tseitin), ("polarity", Encoding::Polarity), ("selector", Encoding::Selector)];

#[derive(Args)]
pub struct Encode {
    /// How new variables stand for subformulas; tseitin keeps the number of models
    #[arg(long, default_value = "tseitin", value_parser = choice(&ENCODINGS))]
    encoding: Encoding,
    /// Split the clauses that have more than K literals
    #[arg(long, value_name = "K", value_parser = width, allow_negative_numbers = true)]
    width: Option<Width>,
    /// Write what `optimize` solves instead, as OPB or WCNF, for other solvers and for VeriPB
    #[arg(long, conflicts_with_all = ["encoding", "width", "json", "format", "explain"])]
    linear: bool,
}

fn width(text: &str) -> Result<Width, &'static str> {
    text.parse()
        .ok()
        .and_then(Width::new)
        .ok_or("give a whole number from 3; shorter clauses cannot say everything")
}

impl Command for Encode {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dimacs]
    }

    fn heeds_goals(&self) -> bool {
        self.linear
    }

    fn expects_weights(&self) -> bool {
        self.linear
    }

    fn takes_linear(&self, _: &Instance, _: &Context<'_>) -> bool {
        self.linear
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        let problem = Problem::join(inputs, context)?.without_calls()?;
        Ok(if self.linear { Task::new(&problem)?.into() } else { problem.into() })
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        if let Some(task) = inputs.task() {
            return Ok(Reply::new(|out| write_linear(out, task)));
        }
        let Self { encoding, width, .. } = *self;
        let problem = inputs.joined();
        let selector_limit = if context.is_forced() { u64::MAX } else { SELECTOR_LIMIT };
        let outline = problem.outline(encoding);
        let name = |var| outline.name(var);
        let (encoded, working) =
            compute(context, problem, Options { encoding, width, selector_limit }, &name).map_err(refusal)?;

        if context.format() == Format::Json {
            let variables = variables(problem);
            return Ok(Reply::new(move |out| write_json(out, &variables, &encoded.cnf)));
        }
        if context.format() != Format::Dimacs && (context.format() != Format::Text || context.explains()) {
            let blocks = if context.explains() { working } else { explain::clauses(&encoded.cnf, &name) };
            return context.document(text!("Encoding as clauses", "Mise sous forme clausale"), blocks);
        }
        let file = outline.with_clauses(encoded.cnf);
        let comments = context.comments(working);
        Ok(Reply::new(move |out| {
            out.write_all(comments.as_bytes()).and_then(|()| dimacs::write_named(out, &file))
        }))
    }
}

fn compute(
    context: &Context<'_>,
    problem: &Problem,
    options: Options,
    name: Namer<'_>,
) -> Result<(Encoded, Vec<Block>), Error> {
    Ok(match (problem.dimacs(), context.explains()) {
        (Some(input), true) => explain::encode_clauses(&input.cnf, options, name)?,
        (Some(input), false) => (encoding::encode_clauses(&input.cnf, options, |_| ())?, Vec::new()),
        (None, true) => explain::encode(problem.formula(), options, name)?,
        (None, false) => (encoding::encode(problem.formula(), options, |_| ())?, Vec::new()),
    })
}

fn write_linear(out: &mut dyn Write, task: &Task) -> io::Result<()> {
    linear::write(out, &task.instance)?;
    let names = task.problem.iter().flat_map(|problem| problem.formula().names().iter());
    (1..)
        .zip(names)
        .try_for_each(|(number, name)| writeln!(out, "* x{number} {}", print_name(name, Notation::Ascii)))
}

fn refusal(error: Error) -> Diagnostic {
    match error {
        Error::TooManyLiterals { .. } => Diagnostic::too_large(error)
            .help("`--encoding tseitin` is linear; or pass --force to lift the limit"),
        _ => Diagnostic::too_large(error),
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
