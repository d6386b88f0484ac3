//! `models`: the models, each once, printed as they are found.

use clap::Args;
use serde_json::json;
use verdict_cnf::{Lit, Model, Var};
use verdict_logic::syntax::{Notation, print_name};
use verdict_query::Scope;
use verdict_render::picture::Placard;
use verdict_render::{Block, Document, Language, Table, Text, math, text};

use crate::problem::{Problem, Project};
use crate::reply::written;
use crate::valuation::{self, no_model};
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Reply, Undecided};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict models -e 'a xor b'                   List every model
  verdict models --project a,b -e 'a & c | b'   List the values of a and b that extend to a model
  verdict models --limit 100 --json rules.cnf   List the first hundred, as one JSON value a line

Exit codes: 0 listed, even if there is none; 2 error, or a limit that cut the list short.";

/// The most values in a document's table without `--force`.
const MOST_CELLS: usize = 1 << 20;

#[derive(Args)]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Models {
    /// Stop after this many models
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    limit: Option<u64>,
    #[command(flatten)]
    project: Project,
}

impl Command for Models {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Csv, Format::Svg]
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        context.begin_unexplained("listing");
        let (problem, limit) = (inputs.joined(), self.limit.unwrap_or(u64::MAX));
        let scope = self.project.scope(problem, context)?;
        context.check_grids(problem)?;
        let mut models = list(problem, &scope, context)?;
        let models = (0..limit).map_while(|_| models.advance().transpose());
        let variables: Vec<Var> = scope.iter().collect();
        if problem.has_grids()
            && !self.project.is_given()
            && !matches!(context.format(), Format::Json | Format::Csv)
        {
            return grids(context, problem, &variables, models);
        }
        let Some(layout) = Layout::new(context.format(), problem, &variables) else {
            return table(context, problem, &variables, models, limit);
        };
        context.host.emit(&layout.header)?;
        let mut line = String::new();
        for model in models {
            layout.write(&model?, &variables, &mut line);
            context.host.emit(&line)?;
        }
        if line.is_empty() && limit > 0 && context.format() == Format::Text && !context.is_quiet() {
            context.warn(Diagnostic::note(no_model().plain(context.language())));
        }
        Ok(Reply::new(|_| Ok(())))
    }

    fn emits(&self) -> bool {
        true
    }

    fn halted<'a>(
        &self,
        _: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        // Only a failed write stops the work without a halt, and a closed pipe is no error.
        if context.host.halt().is_none() {
            return Ok(Reply::new(|_| Ok(())));
        }
        let why = Undecided::halted(context).words.plain(Language::English);
        Err(Diagnostic::error(format!("the list is not complete: {why}"))
            .help("allow the run more, or ask for fewer models with --limit or --project"))
    }
}

/// The models that differ within the scope, each found when it is asked for.
pub fn list(
    problem: &Problem,
    scope: &Scope,
    context: &Context<'_>,
) -> Result<verdict_query::Models, Diagnostic> {
    Ok(verdict_query::Models::new(&*problem.cnf()?, scope, context.limits())?)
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
        let (marks, values) = match (format, problem.is_numbered()) {
            (Format::Text, true) => (["", " ", if variables.is_empty() { "0\n" } else { " 0\n" }], numbers()),
            (Format::Text, false) => {
                (["", ", ", "\n"], named(|name| print_name(name, Notation::Ascii), ["=0", "=1"]))
            }
            (Format::Json, true) => (["[", ",", "]\n"], numbers()),
            (Format::Json, false) => {
                (["{", ",", "}\n"], named(|name| json!(name).to_string(), [":false", ":true"]))
            }
            (Format::Csv, _) => (["", ",", "\n"], named(|_| String::new(), ["0", "1"])),
            _ => return None,
        };
        let columns = || Document::new(Text::default(), vec![columns(&names(), Vec::new())]);
        let header = (format == Format::Csv)
            .then(|| written(&columns(), verdict_render::Format::Csv, Language::English));
        Some(Self { header: header.unwrap_or_default(), marks, values })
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
    context: &Context<'_>,
    problem: &Problem,
    variables: &[Var],
    models: impl Iterator<Item = Result<Model, verdict_query::Error>>,
    limit: u64,
) -> Result<Reply<'static>, Diagnostic> {
    let (mut rows, digits) = (Vec::new(), ["0", "1"].map(Text::verbatim));
    for model in models {
        check_size((rows.len() + 1) * variables.len(), context)?;
        let model = model?;
        rows.push(variables.iter().map(|&var| digits[usize::from(model.value(var))].clone()).collect());
    }
    let block = match rows.len() {
        0 if limit > 0 => Block::Paragraph(no_model()),
        _ => columns(&problem.names_of(variables.iter().copied()), rows),
    };
    context.document(text!("Models", "Modèles"), vec![block])
}

/// Each model with its grids. As text, each is printed as soon as it is found.
fn grids(
    context: &Context<'_>,
    problem: &Problem,
    variables: &[Var],
    models: impl Iterator<Item = Result<Model, verdict_query::Error>>,
) -> Result<Reply<'static>, Diagnostic> {
    let names = problem.formula().names();
    let others: Vec<Var> =
        variables.iter().copied().filter(|&var| !problem.shows_in_grid(names.name(var))).collect();
    let (mut blocks, mut count) = (Vec::new(), 0_usize);
    for model in models {
        let model = model?;
        count += 1;
        let literals: Vec<Lit> = others.iter().map(|var| var.lit(model.value(*var))).collect();
        blocks.push(Block::Heading(text!("Model {count}", "Modèle {count}", count)));
        blocks.extend(problem.grids(|var| model.value(var)));
        blocks.push(valuation::values(&literals, names, context.format()));
        if context.format() == Format::Text {
            let gap = if count > 1 { "\n" } else { "" };
            context.host.emit(&(gap.to_owned() + &context.as_text(std::mem::take(&mut blocks))))?;
        } else {
            check_size(count * variables.len(), context)?;
        }
    }
    match context.format() {
        _ if count > 0 => {}
        Format::Svg => blocks.push(Block::Figure(Box::new(Placard(no_model())))),
        _ => blocks.push(Block::Paragraph(no_model())),
    }
    context.document(text!("Models", "Modèles"), blocks)
}

fn check_size(cells: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
    if cells <= MOST_CELLS || context.is_forced() {
        return Ok(());
    }
    Err(Diagnostic::too_large(format!("the table would have over {MOST_CELLS} values, which is the limit"))
        .help("give --limit or --force, or list the models as text, CSV or JSON"))
}

fn columns(names: &[String], rows: Vec<Vec<Text>>) -> Block {
    Block::Table(Table::new(names.iter().map(|name| math::name(name)).collect(), rows))
}
