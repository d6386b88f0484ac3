//! How an input has been read, for an editor to show beneath it.

use serde_json::json;
use verdict_cnf::linear::Instance;
use verdict_render::{Block, Document, Text, math, text};

use crate::reply::written;
use crate::{Command, Context, Diagnostic, Inputs, Problem, Reply};

/// The formulas that are written out. The others are counted.
const SHOWN: usize = 6;

/// Replies in JSON: the `kind` of input, which is `clauses`, `linear`, `aims`, `grids`, `sequent` or `formulas`, and its reading as `html`.
pub struct Echo;

impl Command for Echo {
    fn heeds_goals(&self) -> bool {
        true
    }

    fn takes_linear(&self, _: &Instance, _: &Context<'_>) -> bool {
        true
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        Ok(Problem::align(inputs, context)?.remove(0).into())
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let (kind, reading) = inputs.task().map_or_else(
            || (kind(inputs.joined()), reading(inputs.joined())),
            |task| ("linear", size(&task.instance)),
        );
        let document = Document::new(Text::default(), reading.into_iter().map(Block::Paragraph).collect());
        let html = written(&document, verdict_render::Format::HtmlFragment, context.language());
        Ok(Reply::json(json!({ "kind": kind, "html": html })))
    }
}

fn kind(problem: &Problem) -> &'static str {
    match problem {
        _ if problem.is_numbered() => "clauses",
        _ if problem.has_sequent() => "sequent",
        _ if problem.goals().is_some() => "aims",
        _ if problem.has_grids() => "grids",
        _ => "formulas",
    }
}

fn size(instance: &Instance) -> Vec<Text> {
    vec![text!(
        "{n} hard {n|constraint|constraints} and {terms} {terms|cost|costs} over {count} {count|variable|variables}",
        "{n} {n|contrainte dure|contraintes dures} et {terms} {terms|coût|coûts} sur {count} {count|variable|variables}",
        n = instance.hard_constraints().count(),
        terms = instance.objective.as_ref().map_or(0, |sum| sum.terms.len()),
        count = instance.own_variable_count(),
    )]
}

fn reading(problem: &Problem) -> Vec<Text> {
    if let Some(file) = problem.dimacs() {
        return vec![text!(
            "{n} {n|clause|clauses} over {count} {count|variable|variables}, in DIMACS",
            "{n} {n|clause|clauses} sur {count} {count|variable|variables}, en DIMACS",
            n = file.cnf.clauses().len() + file.cnf.xors().len(),
            count = file.cnf.variable_count(),
        )];
    }
    if let Some(sides) = problem.sides_of_sequent() {
        let mut sides: Vec<Text> = sides.iter().map(|side| math::whole(side.formula())).collect();
        let conclusion = sides.pop().unwrap_or_default();
        return vec![math::sequence(sides, &Text::verbatim(", ")).then(math::scheme("⊢")).then(conclusion)];
    }
    match problem.labels().iter().map(Vec::len).sum() {
        ..=SHOWN => problem.lines().iter().map(math::whole).collect(),
        n => vec![text!(
            "{n} formulas over {count} {count|variable|variables}",
            "{n} formules sur {count} {count|variable|variables}",
            n,
            count = problem.formula().names().len(),
        )],
    }
}
