//! `count`: the exact number of models.

use clap::Args;
use serde_json::json;
use verdict_query::{BigUint, Scope};
use verdict_render::{Block, Text, text};

use crate::problem::{Problem, Project};
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Reply, Undecided};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict count -e 'a & b | c'                  Count the rows in which a formula is true
  verdict count --project a,b -e 'a & b | c'    Count the values of a and b that extend to a model
  verdict count --memory 500 -t 60 rules.cnf    Count within limits

Exit codes: 0 counted, 3 undecided, 2 error.";

const UNDECIDED_EXIT: i32 = 3;

#[derive(Args)]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Count {
    #[command(flatten)]
    project: Project,
}

impl Command for Count {
    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        context.begin_unexplained("counting");
        let problem = inputs.joined();
        let scope = self.project.scope(problem, context)?;
        let count = count(problem, self.project.is_given().then_some(scope), context)?;
        reply(context, Some(count.to_string()))
    }

    fn halted<'a>(
        &self,
        _: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        reply(context, None)
    }
}

/// The number of models on a projection of the user's, or else on the input's own and with its multiplier.
pub fn count(
    problem: &Problem,
    projection: Option<Scope>,
    context: &Context<'_>,
) -> Result<BigUint, Diagnostic> {
    if problem.is_weighted() {
        context.warn(
            Diagnostic::warning("the input asks for a weighted count, but its weights are ignored")
                .help("the result is the plain number of models"),
        );
    }
    if projection.is_some() && !problem.multiplier().is_empty() {
        context.warn(
            Diagnostic::warning(
                "`c MUST MULTIPLY BY` belongs to the input's own projection, and so is ignored",
            )
            .help("leave out --project to have it applied"),
        );
    }
    let multiplier =
        verdict_query::multiplier(if projection.is_some() { &[] } else { problem.multiplier() })?;
    let (cnf, scope) = problem.for_counting(projection.unwrap_or_else(|| problem.projected()))?;
    Ok(multiplier * verdict_query::count(&cnf, &scope, context.cache_bytes, &context.limits)?)
}

fn reply(context: &Context<'_>, count: Option<String>) -> Result<Reply<'static>, Diagnostic> {
    let (title, undecided) = (text!("Number of models", "Nombre de modèles"), Undecided::halted(context));
    let exit_code = if count.is_some() { 0 } else { UNDECIDED_EXIT };
    let reply = match (context.format(), count) {
        (Format::Json, count) => {
            Reply::json(json!({ "count": count, "reason": count.is_none().then_some(undecided.key) }))
        }
        (Format::Text, Some(count)) => Reply::new(move |out| writeln!(out, "{count}")),
        (_, Some(count)) => {
            let count = Text::verbatim(&count);
            let sentence = text!("The number of models is {n}.", "Le nombre de modèles est {n}.", n = count);
            context.document(title, vec![Block::Paragraph(sentence)])?
        }
        (_, None) => context.document(title, vec![Block::Paragraph(undecided.sentence())])?,
    };
    Ok(reply.with_exit_code(exit_code))
}
