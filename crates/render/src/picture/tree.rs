//! Tidy trees, after Reingold and Tilford: sibling subtrees are pushed together until their outlines
//! meet, and a parent is centred over its children. A tree too wide for a page grows to the right.

use super::area::{Area, between};
use super::{Anchor, Colour, Drawing, Flow, Pen, Point, Size, prints_larger};
use crate::{Language, Text, Tree};

const HEIGHT: f64 = 28.0;
/// What each further line of a label adds.
const LINE: f64 = 20.0;
/// The room for a tick or a cross, in a leaf.
const MARK: f64 = 16.0;
const DOT: f64 = 8.0;

struct Node {
    lines: Vec<Text>,
    edge: Text,
    size: Point,
    edge_width: f64,
}

pub(super) fn draw(tree: &Tree, language: Language) -> Drawing {
    let nodes: Vec<Node> = tree.nodes.iter().map(|node| measure(node, language)).collect();
    let [down, right] = [Flow::Down, Flow::Right].map(|flow| place(tree, &nodes, flow));
    let extent = |areas: &[Area]| Area::around(areas.iter().copied()).size;
    let (flow, areas) =
        if prints_larger(extent(&right), extent(&down)) { (Flow::Right, right) } else { (Flow::Down, down) };

    let mut drawing = Drawing::default();
    for (index, node) in nodes.iter().enumerate() {
        if let Some(parent) = tree.nodes[index].parent {
            draw_edge(&mut drawing, flow, areas[parent], areas[index], &node.edge);
        }
    }
    for (index, node) in nodes.into_iter().enumerate() {
        draw_node(&mut drawing, areas[index], node.lines, tree.nodes[index].outcome);
    }
    drawing
}

/// The border of a leaf.
pub(crate) fn outcome_pen(outcome: bool) -> Pen {
    if outcome { Pen::solid(Colour::GREEN, 2.2) } else { Pen::solid(Colour::RED, 1.0) }
}

fn measure(node: &crate::document::Node, language: Language) -> Node {
    let (lines, edge) = (node.label.wrapped(), node.edge.abridged());
    let width = lines.iter().map(|line| Size::Normal.width(line, language)).fold(0.0, f64::max) * 1.05 + 16.0;
    let height = HEIGHT + LINE * (lines.len() - 1) as f64;
    let size = match (node.label.is_empty(), node.outcome) {
        (true, None) => [DOT, DOT],
        (true, Some(_)) => [HEIGHT, HEIGHT],
        (false, None) => [width.max(HEIGHT), height],
        (false, Some(_)) => [width + MARK, height],
    };
    Node { edge_width: Size::Small.width(&edge, language), lines, edge, size }
}

fn place(tree: &Tree, nodes: &[Node], flow: Flow) -> Vec<Area> {
    let offsets = offsets(tree, |index| match flow {
        // The label of an edge stands beside it, on the outer side.
        Flow::Down => (nodes[index].size[0] + 14.0).max(nodes[index].edge_width * 1.5 + 14.0),
        Flow::Right => nodes[index].size[1].max(HEIGHT) + 12.0,
    });
    let mut starts = vec![0.0];
    let level = |depth| nodes.iter().zip(&tree.nodes).filter(move |(_, node)| node.depth == depth);
    for depth in 0..tree.nodes.iter().map(|node| node.depth).max().unwrap_or(0) {
        let widest = level(depth).map(|(node, _)| node.size[0]).fold(0.0, f64::max);
        let edges = level(depth + 1).map(|(node, _)| node.edge_width).fold(0.0, f64::max);
        let tallest = |depth| level(depth).map(|(node, _)| node.size[1]).fold(HEIGHT, f64::max);
        let drop = (tallest(depth) + tallest(depth + 1)) / 2.0 + if edges > 0.0 { 40.0 } else { 24.0 };
        starts.push(starts[depth] + if flow == Flow::Down { drop } else { widest + edges + 36.0 });
    }
    let mut positions: Vec<f64> = Vec::new();
    let areas = tree.nodes.iter().zip(nodes).zip(offsets).map(|((node, Node { size, .. }), offset)| {
        let across = node.parent.map_or(0.0, |parent| positions[parent]) + offset;
        positions.push(across);
        let along = starts[node.depth] + if flow == Flow::Right { size[0] / 2.0 } else { 0.0 };
        Area { centre: flow.orient([along, across]), size: *size }
    });
    areas.collect()
}

/// How far across each node is from its parent.
fn offsets(tree: &Tree, breadth: impl Fn(usize) -> f64) -> Vec<f64> {
    let count = tree.nodes.len();
    // Both ends of each level of each subtree, measured from its root.
    let mut outlines: Vec<Vec<[f64; 2]>> = vec![Vec::new(); count];
    let mut offsets = vec![0.0; count];
    for parent in (0..count).rev().map(Some).chain([None]) {
        let children: Vec<usize> = (0..count).filter(|&child| tree.nodes[child].parent == parent).collect();
        let mut outline: Vec<[f64; 2]> = Vec::new();
        for &child in &children {
            let overlaps = outline.iter().zip(&outlines[child]).map(|(left, right)| left[1] - right[0]);
            offsets[child] = overlaps.fold(0.0, f64::max);
            for (depth, ends) in outlines[child].iter().enumerate() {
                let ends = ends.map(|end| end + offsets[child]);
                match outline.get_mut(depth) {
                    Some(level) => level[1] = ends[1],
                    None => outline.push(ends),
                }
            }
        }
        let middle = children.last().map_or(0.0, |&last| offsets[last] / 2.0);
        children.iter().for_each(|&child| offsets[child] -= middle);
        if let Some(parent) = parent {
            outlines[parent].push([-breadth(parent) / 2.0, breadth(parent) / 2.0]);
            outlines[parent].extend(outline.iter().map(|ends| ends.map(|end| end - middle)));
        }
    }
    offsets
}

fn draw_edge(drawing: &mut Drawing, flow: Flow, parent: Area, child: Area, label: &Text) {
    let pen = Pen::solid(Colour::INK, 1.0);
    let side = |area: Area, sign: f64| {
        let ([along, across], [length, _]) = (flow.orient(area.centre), flow.orient(area.size));
        flow.orient([along + sign * length / 2.0, across])
    };
    let (from, to) = (side(parent, 1.0), side(child, -1.0));
    let (at, anchor) = if flow == Flow::Right {
        let fork = from[0] + 14.0;
        drawing.polyline(&[from, [fork, from[1]], [fork, to[1]], to], 6.0, pen);
        ([to[0] - 8.0, to[1] - 10.0], Anchor::End)
    } else {
        drawing.line(from, to, pen);
        let [x, y] = between(from, to, 0.55);
        // The flatter the edge, the more its label must rise to stay clear of it.
        let rise = 9.0 * (to[0] - from[0]).abs().atan2(to[1] - from[1]).sin();
        if to[0] < from[0] - 1.0 {
            ([x - 5.0, y - rise], Anchor::End)
        } else {
            ([x + 5.0, y - rise], Anchor::Start)
        }
    };
    drawing.label(at, label.clone(), anchor, Size::Small, Colour::BLUE);
}

fn draw_node(drawing: &mut Drawing, area: Area, lines: Vec<Text>, outcome: Option<bool>) {
    let ([x, y], is_dot) = (area.centre, lines[0].is_empty());
    let write = |drawing: &mut Drawing, x: f64| {
        let top = y - LINE * (lines.len() - 1) as f64 / 2.0;
        for (row, line) in lines.into_iter().enumerate() {
            drawing.label([x, top + LINE * row as f64], line, Anchor::Middle, Size::Normal, Colour::INK);
        }
    };
    let Some(outcome) = outcome else {
        let fill = if is_dot { Colour::INK } else { Colour::PAPER };
        drawing.area(area, 6.0, Some(fill), Some(Pen::solid(Colour::INK, 1.0)));
        return write(drawing, x);
    };
    let colour = outcome_pen(outcome).colour;
    drawing.area(area, 6.0, Some(colour.tint()), Some(outcome_pen(outcome)));
    write(drawing, x - MARK / 2.0);
    // Strokes and not characters, which many fonts lack.
    let (x, pen) = (x + (area.size[0] - HEIGHT) / 2.0, Pen::solid(colour, 1.8));
    if outcome {
        drawing.polyline(&[[x - 5.0, y], [x - 1.5, y + 4.5], [x + 5.0, y - 5.0]], 0.0, pen);
    } else {
        drawing.line([x - 4.0, y - 4.0], [x + 4.0, y + 4.0], pen);
        drawing.line([x - 4.0, y + 4.0], [x + 4.0, y - 4.0], pen);
    }
}
