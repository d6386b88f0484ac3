//! `verdict models`: the models, each once, printed as they are found.
//!
//! Lines are gathered into pieces, since a write for each would take longer than finding it. A piece
//! goes out when it is large or has waited a moment, also while the search for the next model goes on.

use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::json;
use verdict_cnf::{Model, Var};
use verdict_engine::{Alarm, Limits};
use verdict_logic::syntax::{Notation, print_name};
use verdict_query::Models;
use verdict_render::{Block, Document, Language, Table, Text, math, text};

use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply, Undecided};
use crate::memory::Shared;
use crate::problem::{Problem, Project};
use crate::supervisor::Halt;

pub const EXAMPLES: &str = "\
Examples:
  verdict models -e 'a xor b'                   List every model
  verdict models --project a,b -e 'a & c | b'   List the values of a and b that extend to a model
  verdict models --limit 100 --json rules.cnf   List the first hundred, as one JSON value a line

Exit codes: 0 listed, even if there is none; 2 error, or a limit that cut the list short.";

const PIECE_BYTES: usize = 1 << 16;
const LONGEST_WAIT: Duration = Duration::from_millis(50);
/// The most values in a document's table without `--force`.
const MOST_CELLS: usize = 1 << 20;

#[derive(Args)]
pub struct Arguments {
    /// Stop after this many models
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    limit: Option<u64>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    project: Project,
}

/// Whole lines that have not been written yet, and when the last were.
struct Piece(Shared<(String, Instant)>);

impl Piece {
    fn add(&self, job: &Job, lines: &str) {
        self.0.with(|(text, written)| {
            text.push_str(lines);
            if !text.is_empty() && (text.len() >= PIECE_BYTES || written.elapsed() >= LONGEST_WAIT) {
                job.output.write_lines(text);
                text.clear();
                *written = Instant::now();
            }
        });
    }
}

pub fn run(Arguments { limit, common, project }: Arguments) -> i32 {
    let piece = Arc::new(Piece(Shared::new((String::new(), Instant::now()))));
    let rest = Arc::clone(&piece);
    let work = move |job| list(job, &project, limit.unwrap_or(u64::MAX), &piece);
    job::supervise(common, &[Format::Csv], work, move |job, reply, halt| report(job, &rest, reply, halt))
}

fn list(job: &'static Job, project: &Project, limit: u64, piece: &Arc<Piece>) -> Result<Reply, Diagnostic> {
    let problem = super::begin(job, "listing")?;
    let (scope, waiting) = (project.scope(problem)?, Arc::clone(piece));
    let alarm = Alarm::new(move || {
        waiting.add(job, "");
        false
    });
    let mut models = Models::new(&*problem.cnf()?, &scope, Limits { alarm: Some(alarm), ..job.limits() })?;
    let models = (0..limit).map_while(|_| models.advance().transpose());
    let variables: Vec<Var> = scope.iter().collect();
    let Some(layout) = Layout::new(job.format(), problem, &variables) else {
        let reply = table(job, problem, &variables, models, limit)?;
        return job.output.open().map(|()| reply);
    };
    job.output.open()?;
    piece.add(job, &layout.header);
    let mut line = String::new();
    for model in models {
        layout.write(&model?, &variables, &mut line);
        piece.add(job, &line);
    }
    if line.is_empty() && limit > 0 && job.format() == Format::Text && !job.is_quiet() {
        Diagnostic::note(super::no_model().plain(job.language())).print();
    }
    Ok(Reply::new(|_| Ok(())))
}

fn report(job: &Job, piece: &Piece, reply: Option<Reply>, halt: Option<Halt>) -> Result<i32, Diagnostic> {
    piece.0.with(|(text, _)| {
        if !text.is_empty() {
            job.output.write_lines(&std::mem::take(text));
        }
    });
    match (reply, halt) {
        (Some(reply), _) => reply.send(job),
        // Only a failed write stops the work without a halt, and a closed pipe is no error.
        (None, None) => Reply::new(|_| Ok(())).send(job),
        (None, halt) => {
            let why = Undecided::halted(halt).words.plain(Language::English);
            Err(Diagnostic::error(format!("the list is not complete: {why}"))
                .help("allow the run more, or ask for fewer models with --limit or --project"))
        }
    }
}

/// How a model becomes a line.
struct Layout {
    header: String,
    /// What stands before the values, between two of them, and after them.
    marks: [&'static str; 3],
    /// For each variable, its text when false and when true.
    values: Vec<[String; 2]>,
}

impl Layout {
    fn new(format: Format, problem: &Problem, variables: &[Var]) -> Option<Self> {
        let numbers = || variables.iter().map(|var| [format!("-{var}"), var.to_string()]).collect();
        let names = || problem.names_of(variables.iter().copied());
        let named = |key: fn(&str) -> String, values: [&str; 2]| {
            names().iter().map(|name| values.map(|value| key(name) + value)).collect()
        };
        let (marks, values) = match (format, problem.dimacs()) {
            (Format::Text, Some(_)) => {
                (["", " ", if variables.is_empty() { "0\n" } else { " 0\n" }], numbers())
            }
            (Format::Text, None) => {
                (["", ", ", "\n"], named(|name| print_name(name, Notation::Ascii), ["=0", "=1"]))
            }
            (Format::Json, Some(_)) => (["[", ",", "]\n"], numbers()),
            (Format::Json, None) => {
                (["{", ",", "}\n"], named(|name| json!(name).to_string(), [":false", ":true"]))
            }
            (Format::Csv, _) => (["", ",", "\n"], named(|_| String::new(), ["0", "1"])),
            _ => return None,
        };
        let mut header = Vec::new();
        if format == Format::Csv {
            let document = Document::new(Text::default(), vec![columns(&names(), Vec::new())]);
            verdict_render::write(&document, verdict_render::Format::Csv, Language::English, &mut header)
                .expect("CSV holds any table, and memory takes any text");
        }
        Some(Self { header: String::from_utf8_lossy(&header).into_owned(), marks, values })
    }

    fn write(&self, model: &Model, variables: &[Var], line: &mut String) {
        let [before, between, after] = self.marks;
        before.clone_into(line);
        for (position, (&var, texts)) in variables.iter().zip(&self.values).enumerate() {
            line.push_str(if position > 0 { between } else { "" });
            line.push_str(&texts[usize::from(model.value(var))]);
        }
        line.push_str(after);
    }
}

/// The models as a document, which is written only once it is whole.
fn table(
    job: &Job,
    problem: &Problem,
    variables: &[Var],
    models: impl Iterator<Item = Result<Model, verdict_query::Error>>,
    limit: u64,
) -> Result<Reply, Diagnostic> {
    let (mut rows, digits) = (Vec::new(), ["0", "1"].map(Text::verbatim));
    for model in models {
        if (rows.len() + 1) * variables.len() > MOST_CELLS && !job.is_forced() {
            return Err(Diagnostic::error(format!(
                "the table would have over {MOST_CELLS} values, which is the limit"
            ))
            .help("give --limit or --force, or list the models as text, CSV or JSON"));
        }
        let model = model?;
        rows.push(variables.iter().map(|&var| digits[usize::from(model.value(var))].clone()).collect());
    }
    let block = match rows.len() {
        0 if limit > 0 => Block::Paragraph(super::no_model()),
        _ => columns(&problem.names_of(variables.iter().copied()), rows),
    };
    job.document(text!("Models", "Modèles"), vec![block])
}

fn columns(names: &[String], rows: Vec<Vec<Text>>) -> Block {
    Block::Table(Table::new(names.iter().map(|name| math::name(name)).collect(), rows))
}
