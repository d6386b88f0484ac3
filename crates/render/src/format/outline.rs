//! Trees and graphs in words, for the formats that have no pictures.

use unicode_width::UnicodeWidthStr;

use crate::document::Layout;
use crate::{Block, Edge, Graph, Language, ProofTree, Route, Text, Tree, math, text};

/// The lines of a tree drawn with box characters.
pub fn tree(tree: &Tree, language: Language) -> Vec<String> {
    let has_later_sibling =
        |index: usize| tree.nodes[index + 1..].iter().any(|later| later.parent == tree.nodes[index].parent);
    let mut margins: Vec<String> = Vec::new();
    let lines = tree.nodes.iter().enumerate().map(|(index, node)| {
        let (branch, below) = match node.parent {
            None => ("", ""),
            Some(_) if has_later_sibling(index) => ("├─ ", "│  "),
            Some(_) => ("└─ ", "   "),
        };
        let margin = node.parent.map_or(String::new(), |parent| margins[parent].clone());
        margins.push(format!("{margin}{below}"));
        let parts = [node.edge.clone(), node.label.clone()].into_iter().filter(|part| !part.is_empty());
        let mark = node.outcome.map_or("", |outcome| if outcome { "  ✓" } else { "  ✗" });
        format!("{margin}{branch}{}{mark}", Text::join(parts, &text!(": ", " : ")).plain(language))
    });
    lines.collect()
}

/// The lines of a proof tree, and then those of its legend.
pub fn proof(tree: &ProofTree, language: Language) -> Vec<String> {
    let layout =
        Layout::new(&tree.root, 3, &|text, is_rule| text.plain(language).width() as i32 + i32::from(is_rule));
    let mut lines = vec![String::new(); 2 * layout.extent()[1] as usize];
    // The places of one level come from left to right.
    for place in &layout.places {
        let mut put = |row: i32, start: i32, text: String| {
            let line = &mut lines[row as usize];
            *line += &(" ".repeat((start as usize).saturating_sub(line.width())) + &text);
        };
        put(2 * place.level, place.text[0], place.inference.conclusion.plain(language));
        if let Some(rule) = &place.inference.rule {
            let bar = "─".repeat((place.bar[1] - place.bar[0]) as usize);
            put(2 * place.level + 1, place.bar[0], format!("{bar} {}", rule.plain(language)));
        }
    }
    lines.retain(|line| !line.is_empty());
    lines.reverse();
    lines.extend((!tree.legend.is_empty()).then(String::new));
    lines.extend(tree.legend.iter().map(|line| line.plain(language)));
    lines
}

/// Each vertex with its successors, and then the components and the edges of the marked paths.
pub fn graph(graph: &Graph) -> Vec<Block> {
    let mut successors = vec![Vec::new(); graph.vertices.len()];
    for edge in &graph.edges {
        successors[edge.from].push(remarked(&graph.vertices[edge.to].label, edge.label.clone()));
    }
    let arrow = math::symbol(" → ", r" \to ");
    let has_routes = graph.has_routes();
    let comma = Text::verbatim(", ");
    let lines = graph.vertices.iter().zip(successors).filter_map(|(vertex, successors)| {
        let source = remarked(
            &vertex.label,
            vertex.role.map(|role| Graph::role_name(role, has_routes)).unwrap_or_default(),
        );
        if successors.is_empty() {
            return vertex.role.map(|_| source);
        }
        Some(Text::join([source, Text::join(successors, &comma)], &arrow))
    });
    let mut blocks = vec![Block::List(lines.collect())];
    let components = graph.components();
    if !components.is_empty() {
        let lines = components.into_iter().map(|(index, members)| {
            let members =
                Text::join(members.into_iter().map(|member| graph.vertices[member].label.clone()), &comma);
            text!("{name}: {members}", "{name} : {members}", name = Graph::component_name(index), members)
        });
        blocks.push(Block::Paragraph(text!("Components:", "Composantes :")));
        blocks.push(Block::List(lines.collect()));
    }
    if has_routes {
        let lines = [Route::Out, Route::Back].map(|route| {
            let ends = |edge: &Edge| [edge.from, edge.to].map(|end| graph.vertices[end].label.clone());
            let edges =
                Text::join(graph.path(route).into_iter().map(|edge| Text::join(ends(edge), &arrow)), &comma);
            text!("{name}: {edges}", "{name} : {edges}", name = graph.route_name(route), edges)
        });
        blocks.push(Block::Paragraph(text!("Edges of the contradiction:", "Arcs de la contradiction :")));
        blocks.push(Block::List(lines.into()));
    }
    blocks
}

fn remarked(label: &Text, remark: Text) -> Text {
    if remark.is_empty() {
        label.clone()
    } else {
        text!("{label} [{remark}]", "{label} [{remark}]", label, remark)
    }
}
