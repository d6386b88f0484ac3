//! `verdict graph`: the implication graph of a 2-CNF.

use std::borrow::Cow;

use clap::Args;
use serde_json::{Value, json};
use verdict_cnf::Lit;
use verdict_logic::clausal::ImplicationGraph;
use verdict_render::explain::clausal::{drawn_graph, explained_graph};
use verdict_render::{Block, text};

use super::clauses::Prepared;
use crate::job::{self, Common, Format, Reply};

pub const EXAMPLES: &str = "\
Examples:
  verdict graph -e '(p | q) & (!p | q) & !q'                   List the edges and the components
  verdict graph -e '(p -> q) & (q -> p)' --output graph.svg    Draw the graph
  verdict graph --explain --lang fr clauses.cnf                Show how the components are found";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { common }: Arguments) -> i32 {
    job::run(common, &[Format::Csv, Format::Dot, Format::Svg], |job| {
        let problem = job.read()?;
        let formula = problem.hide_helpers(Cow::Borrowed(problem.formula()), job.is_forced())?;
        let prepared = Prepared::equivalent(&formula, job)?;
        let graph = ImplicationGraph::new(&prepared.form).map_err(|clause| {
            prepared
                .refusal(clause)
                .help("only clauses of one or two literals give edges; `verdict solve` takes any formula")
        })?;
        let Prepared { form, mut working } = prepared;
        if job.format() == Format::Json {
            let naming = problem.naming(&form.names);
            let list =
                |literals: &[Lit]| literals.iter().map(|&literal| naming.literal(literal)).collect::<Value>();
            let edges: Value = graph.edges().iter().map(|edge| list(&[edge.from, edge.to])).collect();
            let components: Value = graph.components(|_| ()).iter().map(list).collect();
            return Ok(Reply::json(json!({ "edges": edges, "components": components })));
        }
        if job.explains() {
            working.extend(explained_graph(&form, &graph).1);
        } else {
            working.push(drawn_graph(&graph, &graph.components(|_| ()), &form.names));
        }
        if graph.empty_clause().is_some() {
            working.push(Block::Notice(text!(
                "The formula has an empty clause, which no edge can show. It has no model.",
                "La formule contient une clause vide, qu'aucun arc ne peut représenter. Elle n'a pas de modèle.",
            )));
        }
        job.document(text!("Implication graph", "Graphe d'implication"), working)
    })
}
