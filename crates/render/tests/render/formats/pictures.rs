//! Layout, checked on the SVG.

use verdict_render::Language::English;
use verdict_render::{Block, Format, Graph, Role, Route, Text, Tree, math};

use super::samples::{awkward, everywhere, formula, graph};
use super::{document, labels, written};

fn svg(block: Block) -> String {
    written(&document(vec![block]), Format::Svg, English)
}

fn names(count: usize, random: &mut fastrand::Rng) -> Vec<Text> {
    (0..count).map(|number| math::name(&format!("{}{number}", "x".repeat(random.usize(1..9))))).collect()
}

/// Checks that there are this many boxes of this height, all apart and inside the picture.
fn assert_apart(svg: &str, height: &str, count: usize) {
    let svg = roxmltree::Document::parse(svg).unwrap();
    let rectangles = svg.descendants().filter(|node| node.has_tag_name("rect"));
    let boxes =
        rectangles.filter(|node| !node.has_attribute("rx") || node.attribute("height") == Some(height));
    let boxes = boxes
        .map(|node| ["x", "y", "width", "height"].map(|key| node.attribute(key).unwrap().parse().unwrap()));
    let boxes: Vec<[f64; 4]> = boxes.collect();
    let (whole, boxes) = boxes.split_first().unwrap();
    assert_eq!(boxes.len(), count);
    for (index, first) in boxes.iter().enumerate() {
        let end = |area: &[f64; 4], axis: usize| area[axis] + area[axis + 2];
        assert!((0..2).all(|axis| first[axis] > whole[axis] && end(first, axis) < end(whole, axis)));
        for second in &boxes[..index] {
            let are_apart =
                (0..2).any(|axis| end(first, axis) < second[axis] || end(second, axis) < first[axis]);
            assert!(are_apart, "{first:?} covers {second:?}");
        }
    }
}

#[test]
fn the_nodes_of_a_tree_are_apart() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in 1..=Tree::NODES {
        let (mut tree, mut depth) = (Tree::new(Text::default()), 0);
        for name in names(count, &mut random) {
            tree.push(depth, name.clone(), name);
            depth = (depth + 1).saturating_sub(random.usize(..3)).max(1);
        }
        assert_apart(&svg(Block::Tree(tree)), "28", count);
    }
}

#[test]
fn the_vertices_of_a_graph_are_apart_whatever_its_edges() {
    let mut random = fastrand::Rng::with_seed(2);
    for count in [0, 1, 2, 3, 5, 8, 13, 30] {
        let edges: Vec<_> =
            (0..count.min(10)).map(|_| (random.usize(..count), random.usize(..count))).collect();
        let mut graph = graph(names(count, &mut random), &edges);
        graph
            .vertices
            .iter_mut()
            .for_each(|vertex| vertex.component = random.bool().then(|| random.usize(..2)));
        let svg = svg(Block::Graph(graph));
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
        assert_apart(&svg, "32", count);
    }
}

#[test]
fn a_large_graph_is_shortened_around_its_contradiction() {
    let count = 5000;
    let edges: Vec<_> = (1..count).map(|to| (to - 1, to)).chain([(4000, 7), (7, 4000)]).collect();
    let mut graph = graph((0..count).map(|number| Text::verbatim(&format!("v{number}"))).collect(), &edges);
    graph.vertices[4000].role = Some(Role::Conflict);
    graph.edges[count].route = Some(Route::Out);
    let dot = written(&document(vec![Block::Graph(graph.clone())]), Format::Dot, English);
    assert_eq!(dot.matches("->").count(), edges.len());

    let labels = labels(&svg(Block::Graph(graph)));
    assert_eq!(labels.iter().filter(|label| label.starts_with('v')).count(), Graph::VERTICES);
    assert!(["v7", "v4000", "v4001"].iter().all(|kept| labels.iter().any(|label| label == kept)));
    assert!(labels.last().unwrap().contains("shortened to 40 of 5000 vertices"));
}

#[test]
fn a_large_tree_is_shortened() {
    let mut tree = Tree::new(Text::default());
    (0..100_000).for_each(|depth| tree.push(depth, Text::default(), Text::verbatim("node")));
    tree.mark(true);
    let document = document(vec![Block::Tree(tree)]);
    for format in [Format::Text, Format::Markdown, Format::Latex, Format::Dot, Format::Svg, Format::Html] {
        let output = written(&document, format, English);
        assert!(output.contains("shortened to its first 63 nodes") && !output.contains('✓'), "{format:?}");
    }
}

#[test]
fn names_stay_text_in_svg() {
    for text in awkward() {
        let labels = labels(&written(&document(everywhere(&text)), Format::Svg, English));
        assert_eq!(labels, vec![text.plain(English); 8]);
        let proof = written(&document(super::samples::proof(&text)), Format::Svg, English);
        assert_eq!(self::labels(&proof), vec![text.plain(English); 5]);
    }
}

#[test]
fn the_number_of_a_variable_is_lowered_unless_it_is_quoted() {
    let blocks = vec![Block::Paragraph(formula(r#"x_1 & "a y2" & ab3"#))];
    let page = written(&document(blocks), Format::Html, English);
    assert!(page.contains(r"<var>x</var><sub>1</sub> ∧ &quot;a y2&quot; ∧ <var>ab3</var>"), "{page}");
}
