//! Trees and graphs for Graphviz. A graph is written whole, however large.

use std::io::{self, Write};

use super::Output;
use crate::picture::{Colour, Dash, outcome_pen, route_pen, vertex_colours};
use crate::{Block, Graph, Language, ProofTree, Role, Text, Tree};

/// Writes one `digraph` for each tree or graph.
pub fn write(blocks: &[Block], language: Language, output: &mut Output) -> io::Result<()> {
    blocks.iter().try_for_each(|block| match block {
        Block::Tree(content) => tree(content, language, output),
        Block::Proof(content) => proof(content, language, output),
        Block::Graph(content) => graph(content, language, output),
        _ => Ok(()),
    })
}

fn tree(tree: &Tree, language: Language, output: &mut Output) -> io::Result<()> {
    let caption = Text::join([tree.caption.clone()].into_iter().chain(tree.notice()), &Text::verbatim(". "));
    writeln!(output, "digraph {{\n  label={};\n  ordering=out;", quoted(&caption, language))?;
    writeln!(output, "  node [shape=box, style=rounded, width=0.3, height=0.3];\n  edge [arrowhead=none];")?;
    for (index, node) in tree.nodes.iter().enumerate() {
        let mark = node.outcome.map(|outcome| Text::verbatim(if outcome { "✓" } else { "✗" }));
        write!(
            output,
            "  n{index} [label={}",
            quoted(&node.label.clone().then(mark.unwrap_or_default()), language)
        )?;
        if let Some(pen) = node.outcome.map(outcome_pen) {
            let (border, inside, width) = (pen.colour, pen.colour.tint(), pen.width);
            write!(
                output,
                r##", style="rounded,filled", color="#{border}", fillcolor="#{inside}", penwidth={width}"##
            )?;
        }
        writeln!(output, "];")?;
        if let Some(parent) = node.parent {
            writeln!(output, "  n{parent} -> n{index} [label={}];", quoted(&node.edge, language))?;
        }
    }
    writeln!(output, "}}")
}

fn proof(tree: &ProofTree, language: Language, output: &mut Output) -> io::Result<()> {
    let caption = Text::join([&tree.caption].into_iter().chain(&tree.legend).cloned(), &Text::verbatim("; "));
    writeln!(
        output,
        "digraph {{\n  label={};\n  ordering=in;\n  node [shape=box, style=rounded];",
        quoted(&caption, language)
    )?;
    let (mut inferences, mut next) = (vec![&tree.root], 0);
    while let Some(&inference) = inferences.get(next) {
        let rule = inference
            .rule
            .iter()
            .flat_map(|rule| [Text::verbatim("   ("), rule.clone(), Text::verbatim(")")]);
        let label = Text::join([inference.conclusion.clone()].into_iter().chain(rule), &Text::default());
        writeln!(output, "  n{next} [label={}];", quoted(&label, language))?;
        for premise in &inference.premises {
            writeln!(output, "  n{} -> n{next};", inferences.len())?;
            inferences.push(premise);
        }
        next += 1;
    }
    writeln!(output, "}}")
}

fn graph(graph: &Graph, language: Language, output: &mut Output) -> io::Result<()> {
    writeln!(output, "digraph {{\n  label={};", quoted(&graph.caption, language))?;
    writeln!(output, "  rankdir=LR;\n  node [style=filled, width=0.5, height=0.4];")?;
    for (index, vertex) in graph.vertices.iter().enumerate() {
        let (label, [border, inside, ink]) = (quoted(&vertex.label, language), vertex_colours(vertex));
        let shape = match vertex.role {
            Some(Role::Decision) => ", shape=box".to_owned(),
            Some(Role::Uip) => ", peripheries=2".to_owned(),
            Some(Role::Conflict) => format!(r##", fontcolor="#{ink}""##),
            None => String::new(),
        };
        writeln!(
            output,
            r##"  n{index} [label={label}, color="#{border}", fillcolor="#{inside}"{shape}];"##
        )?;
    }
    for (component, members) in graph.components() {
        let (name, colour) = (quoted(&Graph::component_name(component), language), Colour::series(component));
        let members: String = members.iter().map(|member| format!(" n{member};")).collect();
        writeln!(
            output,
            r##"  subgraph cluster_{component} {{ label={name}; style=rounded; color="#{colour}";{members} }}"##
        )?;
    }
    for edge in &graph.edges {
        let mut attributes = Vec::new();
        if !edge.label.is_empty() {
            attributes.push(format!("label={}", quoted(&edge.label, language)));
        }
        if edge.route.is_some() {
            let pen = route_pen(edge.route);
            let style = match pen.dash {
                Dash::Solid => "solid",
                Dash::Dotted => "dotted",
                Dash::Dashed | Dash::Mixed => "dashed",
            };
            attributes.push(format!(r##"color="#{}", penwidth={}, style={style}"##, pen.colour, pen.width));
        }
        let attributes =
            if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
        writeln!(output, "  n{} -> n{}{attributes};", edge.from, edge.to)?;
    }
    writeln!(output, "}}")
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn quoted(text: &Text, language: Language) -> String {
    format!("\"{}\"", text.plain(language).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
