//! `verdict count`: the exact number of models.

use std::borrow::Cow;

use clap::Args;
use serde_json::json;
use verdict_cnf::dimacs::Factor;
use verdict_logic::encoding::tseitin;
use verdict_query::DEFAULT_CACHE_BYTES;
use verdict_render::{Block, Text, text};

use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply, Undecided};
use crate::problem::{Problem, Project};
use crate::supervisor::Halt;

pub const EXAMPLES: &str = "\
Examples:
  verdict count -e 'a & b | c'                  Count the rows in which a formula is true
  verdict count --project a,b -e 'a & b | c'    Count the values of a and b that extend to a model
  verdict count --memory 500 -t 60 rules.cnf    Count within limits

Exit codes: 0 counted, 3 undecided, 2 error.";

const UNDECIDED_EXIT: i32 = 3;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    project: Project,
}

pub fn run(Arguments { common, project }: Arguments) -> i32 {
    // The other half is for the formula, the learned clauses and the search's own stack.
    let cache_bytes = common.budget.memory.map_or(DEFAULT_CACHE_BYTES, |limit| limit.saturating_mul(1 << 19));
    job::supervise(common, &[], move |job| count(job, &project, cache_bytes), report)
}

fn count(job: &Job, project: &Project, cache_bytes: usize) -> Result<String, Diagnostic> {
    let problem = super::begin(job, "counting")?;
    let mut scope = project.scope(problem)?;
    let cnf = match problem.dimacs() {
        Some(dimacs) => Cow::Borrowed(&dimacs.cnf),
        None => {
            let cnf = tseitin(problem.formula(), |_| ()).map_err(Diagnostic::error)?;
            scope = scope.with_determined(problem.formula().names().len() as u32, &cnf);
            Cow::Owned(cnf)
        }
    };
    let multiplier = verdict_query::multiplier(factors(problem, project))?;
    let count = (multiplier * verdict_query::count(&cnf, &scope, cache_bytes, &job.limits())?).to_string();
    job.output.open().map(|()| count)
}

/// The factors of the input's multiplier. Whatever its comments ask of a count in vain gets a warning.
fn factors<'a>(problem: &'a Problem, project: &Project) -> &'a [Factor] {
    let Some(file) = problem.dimacs() else { return &[] };
    if file.is_weighted {
        Diagnostic::warning("the input asks for a weighted count, but its weights are ignored")
            .help("the result is the plain number of models")
            .print();
    }
    if project.is_given() && !file.multiplier.is_empty() {
        Diagnostic::warning("`c MUST MULTIPLY BY` belongs to the input's own projection, and so is ignored")
            .help("leave out --project to have it applied")
            .print();
        return &[];
    }
    &file.multiplier
}

fn report(job: &Job, count: Option<String>, halt: Option<Halt>) -> Result<i32, Diagnostic> {
    let (title, undecided) = (text!("Number of models", "Nombre de modèles"), Undecided::halted(halt));
    let exit_code = if count.is_some() { 0 } else { UNDECIDED_EXIT };
    let reply = match (job.format(), count) {
        (Format::Json, count) => {
            Reply::json(json!({ "count": count, "reason": count.is_none().then_some(undecided.key) }))
        }
        (Format::Text, Some(count)) => Reply::new(move |out| writeln!(out, "{count}")),
        (_, Some(count)) => {
            let count = Text::verbatim(&count);
            let sentence = text!("The number of models is {n}.", "Le nombre de modèles est {n}.", n = count);
            job.document(title, vec![Block::Paragraph(sentence)])?
        }
        (_, None) => job.document(title, vec![Block::Paragraph(undecided.sentence())])?,
    };
    reply.with_exit_code(exit_code).send(job)
}
