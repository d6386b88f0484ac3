//! Blocks of every kind.

use verdict_logic::Formula;
use verdict_render::{
    Block, Derivation, Edge, Graph, ProofTree, Role, Route, Steps, Table, Text, Tree, Vertex, math, text,
};

/// Names that are markup in some format.
pub const AWKWARD: [&str; 12] = [
    "<b>x</b>",
    "=1+1",
    r"a_b%\c",
    "\u{1b}[31mred",
    "[a](b)|*c*`",
    "a;@b,\"c",
    r"&lt;\N$#{~^",
    "- é変数",
    "1. x",
    "www.a.test",
    "a\n\0b\u{202e}",
    "```",
];

pub fn formula(text: &str) -> Text {
    math::whole(&text.parse::<Formula>().unwrap())
}

/// A table whose rows count in binary, and whose further columns repeat the first ones.
pub fn counting(header: Vec<Text>, variables: usize) -> Block {
    let columns = header.len();
    let table = Table::streamed(header, move |row| {
        (0..1_u64 << variables).try_for_each(|number| {
            row(&Vec::from_iter(
                (0..columns).map(|column| number >> (variables - 1 - column % variables) & 1 == 1),
            ))
        })
    });
    Block::Table(table.divided_before(variables))
}

pub fn graph(labels: Vec<Text>, edges: &[(usize, usize)]) -> Graph {
    Graph {
        caption: text!("The graph", "Le graphe"),
        vertices: labels.into_iter().map(|label| Vertex { label, ..Vertex::default() }).collect(),
        edges: edges.iter().map(|&(from, to)| Edge { from, to, ..Edge::default() }).collect(),
    }
}

pub fn contradiction() -> Block {
    let labels = ["p", "!p", "q", "!q", "r", "!r"].map(formula).to_vec();
    let mut graph = graph(labels, &[(0, 2), (2, 1), (1, 3), (3, 0), (3, 1), (0, 3), (5, 0), (1, 4)]);
    for (vertex, component) in graph.vertices.iter_mut().zip([1, 1, 1, 1, 2, 0]) {
        vertex.component = Some(component);
    }
    graph.vertices[..2].iter_mut().for_each(|vertex| vertex.role = Some(Role::Conflict));
    for (edge, route) in graph.edges.iter_mut().zip([Route::Out, Route::Out, Route::Back, Route::Back]) {
        edge.route = Some(route);
    }
    Block::Graph(graph)
}

pub fn tree() -> Block {
    let mut tree = Tree::new(text!("Quine's tree", "L'arbre de Quine"));
    tree.push(0, Text::default(), formula("(p -> q) & (p | q)"));
    for (depth, edge, label) in [(1, "p", "q"), (2, "q", "true"), (2, "!q", "false"), (1, "!p", "q")] {
        tree.push(depth, formula(edge), formula(label));
        label.parse().into_iter().for_each(|outcome| tree.mark(outcome));
    }
    Block::Tree(tree)
}

pub fn derivation() -> Block {
    let mut derivation = Derivation::new(formula("!(p & q)"));
    derivation.push(formula("!p | !q"), text!("De Morgan's law", "loi de De Morgan"));
    Block::Derivation(derivation)
}

/// Steps that go this deep, and then come back.
pub fn steps(deepest: usize) -> Block {
    let mut steps = Steps::default();
    (0..=deepest)
        .chain([0])
        .for_each(|depth| steps.push(depth, text!("depth {depth}", "niveau {depth}", depth)));
    Block::Steps(steps)
}

/// Each kind of block, with this text wherever a text can stand.
pub fn everywhere(text: &Text) -> Vec<Block> {
    let text = || text.clone();
    let mut derivation = Derivation::new(text());
    derivation.push(text(), text());
    let mut tree = Tree::new(text());
    (0..2).for_each(|depth| tree.push(depth, text(), text()));
    let mut graph = Graph { caption: text(), ..graph(vec![text(), text()], &[(0, 1)]) };
    graph.edges[0].label = text();
    vec![
        Block::Heading(text()),
        Block::Paragraph(text()),
        Block::Display(text()),
        Block::Notice(text()),
        Block::List(vec![text()]),
        Block::Steps([text()].into_iter().collect()),
        Block::Derivation(derivation),
        Block::Table(Table::new(vec![text(), text()], vec![vec![text(), text()]; 2])),
        counting(vec![text(), text()], 1),
        Block::Tree(tree),
        Block::Graph(graph),
    ]
}

/// A proof tree with this text as its caption, its legend, its rule and its three conclusions.
pub fn proof(text: &Text) -> Vec<Block> {
    let text = || text.clone();
    ProofTree::of_steps(
        text(),
        vec![text()],
        vec![(text(), None, vec![]), (text(), Some(text()), vec![0, 0])],
    )
}

/// Each awkward name as a variable, and as it is.
pub fn awkward() -> impl Iterator<Item = Text> {
    AWKWARD.into_iter().flat_map(|name| [math::name(name), Text::verbatim(name)])
}
