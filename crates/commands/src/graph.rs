//! `graph`: the implication graph of a 2-CNF, or the components of any directed graph.

use std::borrow::Cow;

use clap::Args;
use serde_json::{Value, json};
use verdict_cnf::Lit;
use verdict_logic::clausal::ImplicationGraph;
use verdict_logic::syntax::parse_digraph;
use verdict_render::explain::clausal::{drawn_graph, explained_graph};
use verdict_render::explain::digraph;
use verdict_render::{Block, text};

use super::clauses::Prepared;
use crate::{Command, Context, Diagnostic, Format, Inputs, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict graph -e '(p | q) & (!p | q) & !q'                   List the edges and the components
  verdict graph -e '(p -> q) & (q -> p)' --output graph.svg    Draw the graph
  verdict graph --explain --lang fr clauses.cnf                Show how the components are found
  verdict graph --directed -e 'a -> b -> c -> a, d'            The components of any graph";

#[derive(Args)]
pub struct Graph {
    /// Read any directed graph, as lines a -> b
    #[arg(long)]
    directed: bool,
}

impl Command for Graph {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Csv, Format::Dot, Format::Svg]
    }

    fn reads_text(&self) -> bool {
        self.directed
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        if self.directed {
            return directed(inputs, context);
        }
        let problem = inputs.joined();
        let formula = problem.hide_auxiliaries(Cow::Borrowed(problem.formula()), context.is_forced())?;
        let prepared = Prepared::equivalent(&formula, context)?;
        let graph = ImplicationGraph::new(&prepared.form).map_err(|clause| {
            prepared
                .refusal(clause)
                .help("only clauses of one or two literals give edges; `verdict solve` takes any formula")
        })?;
        let Prepared { form, mut working } = prepared;
        if context.format() == Format::Json {
            let naming = problem.naming(&form.names);
            let list =
                |literals: &[Lit]| literals.iter().map(|&literal| naming.literal(literal)).collect::<Value>();
            let edges: Value = graph.edges().iter().map(|edge| list(&[edge.from, edge.to])).collect();
            let components: Value = graph.components(|_| ()).iter().map(list).collect();
            return Ok(Reply::json(json!({ "edges": edges, "components": components })));
        }
        if context.explains() {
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
        context.document(text!("Implication graph", "Graphe d'implication"), working)
    }
}

fn directed(
    Inputs { text: (name, text), .. }: &Inputs,
    context: &Context<'_>,
) -> Result<Reply<'static>, Diagnostic> {
    let graph = parse_digraph(text).map_err(|error| Diagnostic::from(error).within(name))?;
    if context.format() == Format::Json {
        let list =
            |vertices: &[usize]| vertices.iter().map(|&vertex| &*graph.vertices[vertex]).collect::<Value>();
        let edges: Value = graph.edges.iter().map(|edge| list(edge)).collect();
        let components: Value = graph.components(|_| ()).iter().map(|members| list(members)).collect();
        return Ok(Reply::json(json!({ "edges": edges, "components": components })));
    }
    let title = text!("Strongly connected components", "Composantes fortement connexes");
    context.document(title, digraph::components(&graph, context.explains()))
}
