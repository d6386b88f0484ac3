//! The implication graph: its picture, where its edges come from, and how its components are found.

use std::collections::HashSet;

use verdict_cnf::Lit;
use verdict_logic::clausal::two_sat::{Conclusion, conclude};
use verdict_logic::clausal::{Components, ImplicationGraph};
use verdict_logic::{Names, NormalForm};

use super::number;
use crate::explain::digraph::Searches;
use crate::{Block, Budget, Edge, Graph, Role, Route, Table, Text, Vertex, math, text};

/// The picture, with a colour for each component and with the two paths of a contradiction marked.
pub fn drawn_graph(graph: &ImplicationGraph, components: &Components, names: &Names) -> Block {
    let paths = match conclude(graph, components) {
        Conclusion::Contradiction(paths) => paths,
        _ => Default::default(),
    };
    let [out, back] = paths.each_ref().map(|path| path.windows(2).collect::<HashSet<_>>());
    let vertex = |literal: Lit| Vertex {
        label: math::literal(literal, names),
        component: Some(components.position(literal)),
        role: paths.iter().any(|path| path.first() == Some(&literal)).then_some(Role::Conflict),
    };
    let edges = graph.edges().iter().map(|edge| {
        let route = match [&out, &back].map(|path| path.contains([edge.from, edge.to].as_slice())) {
            [true, true] => Some(Route::Both),
            [true, false] => Some(Route::Out),
            [false, true] => Some(Route::Back),
            [false, false] => None,
        };
        Edge { from: edge.from.index(), to: edge.to.index(), label: Text::default(), route }
    });
    Block::Graph(Graph {
        caption: text!("The implication graph", "Le graphe d'implication"),
        vertices: graph.literals().map(vertex).collect(),
        edges: edges.collect(),
    })
}

/// Finds the components of the clauses' graph, and shows the edges, both searches and the picture.
pub fn explained_graph(form: &NormalForm, graph: &ImplicationGraph) -> (Components, Vec<Block>) {
    let names = &form.names;
    let (shown, mut searches) = (|literal: Lit| math::literal(literal, names), Searches::default());
    let components = graph.components(|sweep| searches.observe(sweep, shown));
    let mut blocks = vec![
        Block::Heading(text!("From clauses to implications", "Des clauses aux implications")),
        Block::Paragraph(text!(
            "The graph has a vertex for each literal. A clause {clause} says that if one of its literals is false, the other is true: it gives the edges {first} and {second}. A unit clause {unit} gives {own}, and a tautology gives nothing.",
            "Le graphe a un sommet par littéral. Une clause {clause} dit que si l'un de ses littéraux est faux, l'autre est vrai : elle donne les arcs {first} et {second}. Une clause unitaire {unit} donne {own}, et une tautologie ne donne rien.",
            clause = math::symbol("u ∨ v", r"u \lor v"),
            first = math::symbol("¬u → v", r"\neg u \to v"),
            second = math::symbol("¬v → u", r"\neg v \to u"),
            unit = math::symbol("u", "u"),
            own = math::symbol("¬u → u", r"\neg u \to u"),
        )),
    ];
    blocks.extend(edge_table(form, graph));
    let what = text!(
        "Literals that imply each other form a component.",
        "Des littéraux qui s'impliquent mutuellement forment une composante."
    );
    blocks.extend(searches.explain(what, shown));
    blocks.push(drawn_graph(graph, &components, names));
    (components, blocks)
}

fn edge_table(form: &NormalForm, graph: &ImplicationGraph) -> Vec<Block> {
    let mut budget = Budget::default();
    let row = |(position, clause)| {
        let first = graph.edges().partition_point(|edge| edge.clause < position);
        let own = graph.edges()[first..].iter().take_while(|edge| edge.clause == position);
        let arrows = own
            .map(|edge| math::path([edge.from, edge.to].map(|literal| math::literal(literal, &form.names))));
        let arrows = Some(Text::list(arrows)).filter(|arrows| !arrows.is_empty());
        vec![
            number(position),
            math::clause(clause, &form.names),
            arrows.unwrap_or_else(|| text!("none", "aucun")),
        ]
    };
    let rows = form.clauses.iter().enumerate().filter(|_| budget.spend()).map(row).collect();
    let header = vec![text!("No.", "N°"), text!("Clause", "Clause"), text!("New edges", "Nouveaux arcs")];
    [Block::Table(Table::new(header, rows))].into_iter().chain(budget.notice()).collect()
}
