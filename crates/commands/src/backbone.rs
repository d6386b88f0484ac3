//! `backbone`: the literals that are true in every model.

use clap::Args;
use serde_json::json;
use verdict_cnf::Lit;
use verdict_logic::Names;
use verdict_query::Scope;
use verdict_render::{Block, text};

use crate::valuation;
use crate::{Command, Context, Diagnostic, Format, Inputs, Problem, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict backbone -e '(a | b) & (a | !b) & (a -> !c)'    What every model agrees on
  verdict backbone rules.txt -e sunroof                   What a choice forces

Exit codes: 0 found, 1 there is no model, 2 error.";

#[derive(Args)]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Backbone {}

impl Command for Backbone {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Csv]
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        context.begin_unexplained("search");
        let problem = inputs.joined();
        let scope = if problem.is_numbered() { problem.visible() } else { problem.projected() };
        let backbone = literals(problem, &scope, context)?;
        Ok(reply(context, problem, backbone.as_deref())?.with_exit_code(i32::from(backbone.is_none())))
    }
}

/// The backbone within a scope, in order of variable, unless there is no model.
pub fn literals(
    problem: &Problem,
    scope: &Scope,
    context: &Context<'_>,
) -> Result<Option<Vec<Lit>>, Diagnostic> {
    Ok(verdict_query::backbone(&*problem.cnf()?, scope, &context.limits)?)
}

fn reply(
    context: &Context<'_>,
    problem: &Problem,
    backbone: Option<&[Lit]>,
) -> Result<Reply<'static>, Diagnostic> {
    match context.format() {
        Format::Json => {
            Ok(Reply::json(json!({ "backbone": backbone.map(|it| problem.literals_as_json(it)) })))
        }
        Format::Text if problem.is_numbered() => {
            let line = |literals: &[Lit]| {
                literals.iter().map(|literal| format!("{literal} ")).collect::<String>() + "0"
            };
            let line = backbone.map_or_else(|| "s UNSATISFIABLE".to_owned(), line);
            Ok(Reply::new(move |out| writeln!(out, "{line}")))
        }
        _ => in_words(context, problem, backbone),
    }
}

fn in_words(
    context: &Context<'_>,
    problem: &Problem,
    backbone: Option<&[Lit]>,
) -> Result<Reply<'static>, Diagnostic> {
    let verdict = match backbone {
        None => valuation::no_model(),
        Some([]) => text!(
            "No variable has the same value in every model.",
            "Aucune variable n'a la même valeur dans tous les modèles."
        ),
        Some(_) => text!("Every model has these values:", "Tous les modèles ont ces valeurs en commun :"),
    };
    let (backbone, mut names) = (backbone.unwrap_or_default(), Names::default());
    let all_names = problem.names_of(backbone.iter().map(|literal| literal.var()));
    let named = |(literal, name): (&Lit, &String)| names.insert(name).lit(literal.is_positive());
    let literals: Vec<Lit> = backbone.iter().zip(&all_names).map(named).collect();
    let blocks = vec![Block::Paragraph(verdict), valuation::values(&literals, &names, context.format())];
    context.document(text!("Backbone", "Littéraux forcés"), blocks)
}
