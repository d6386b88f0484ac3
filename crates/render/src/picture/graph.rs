//! Drawing a graph. Whatever a colour tells is also told by a shape, a dash or a label.

use std::f64::consts::TAU;

use super::area::Area;
use super::curve::Curve;
use super::placement::place;
use super::{Anchor, Colour, Dash, Drawing, Pen, Point, Size};
use crate::{Edge, Graph, Language, Role, Route, Text, Vertex};

const HEIGHT: f64 = 32.0;

pub(super) fn draw(graph: &Graph, language: Language) -> Drawing {
    let width = |vertex: &Vertex| Size::Normal.width(&vertex.label, language) * 1.05 + 18.0;
    let sizes: Vec<Point> = graph.vertices.iter().map(|vertex| [width(vertex).max(38.0), HEIGHT]).collect();
    let labels = graph.edges.iter().map(|edge| Size::Small.width(&edge.label, language));
    let placement = place(graph, &sizes, (labels.fold(0.0, f64::max) + 36.0).clamp(48.0, 130.0));
    let areas = &placement.vertices;

    let mut drawing = Drawing::default();
    for &(component, frame) in &placement.frames {
        let colour = Colour::series(component);
        drawing.area(frame, 18.0, Some(colour.tint()), Some(Pen::solid(colour, 0.8)));
    }
    let curves: Vec<Curve> = graph.edges.iter().map(|edge| route(graph, edge, areas)).collect();
    // The marked edges come first in the graph, and must be on top.
    for (edge, curve) in graph.edges.iter().zip(&curves).rev() {
        curve.draw_arrow(&mut drawing, route_pen(edge.route));
    }
    for (vertex, &area) in graph.vertices.iter().zip(areas) {
        draw_vertex(&mut drawing, vertex, area);
    }

    let ink = curves.iter().flat_map(|curve| curve.points()).collect();
    let mut labels = Labels { drawing, language, ink, taken: areas.clone() };
    for (edge, curve) in graph.edges.iter().zip(curves).filter(|(edge, _)| !edge.label.is_empty()) {
        let spots = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2].map(|at| Area::at(curve.at(at)));
        labels.add(edge.label.clone(), Colour::INK, &spots);
    }
    for &(component, frame) in &placement.frames {
        labels.add(Graph::component_name(component), Colour::series(component).shade(), &[frame]);
    }
    for (vertex, &area) in graph.vertices.iter().zip(areas) {
        let is_framed = |component: &usize| placement.frames.iter().any(|frame| frame.0 == *component);
        if let Some(component) = vertex.component.filter(|component| !is_framed(component)) {
            labels.add(Graph::component_name(component), Colour::series(component).shade(), &[area]);
        }
    }
    draw_legend(&mut labels.drawing, graph, language);
    labels.drawing
}

/// How an edge is drawn.
pub(crate) fn route_pen(route: Option<Route>) -> Pen {
    match route {
        None => Pen::solid(Colour::INK, 1.0),
        Some(Route::Out) => Pen::solid(Colour::RED, 2.6),
        Some(Route::Back) => Pen { colour: Colour::BLUE, width: 2.6, dash: Dash::Dashed },
        Some(Route::Both) => Pen { colour: Colour::PURPLE, width: 2.6, dash: Dash::Dotted },
    }
}

/// The colours of a vertex's border, inside and label.
pub(crate) fn vertex_colours(vertex: &Vertex) -> [Colour; 3] {
    let border = match (vertex.role, vertex.component) {
        (Some(Role::Conflict), _) => return [Colour::RED, Colour::RED, Colour::PAPER],
        (Some(Role::Decision), _) => Colour::BLUE,
        (Some(Role::Uip), _) => Colour::AMBER,
        (None, Some(component)) => Colour::series(component),
        (None, None) => return [Colour::INK, Colour::PAPER, Colour::INK],
    };
    [border, border.tint(), Colour::INK]
}

fn route(graph: &Graph, edge: &Edge, areas: &[Area]) -> Curve {
    let others = (0..areas.len()).filter(|&vertex| vertex != edge.from && vertex != edge.to);
    let obstacles: Vec<Area> = others.map(|vertex| areas[vertex]).collect();
    let has_reverse = graph.edges.iter().any(|other| (other.from, other.to) == (edge.to, edge.from));
    Curve::route(areas[edge.from], areas[edge.to], has_reverse, &obstacles)
}

fn draw_vertex(drawing: &mut Drawing, vertex: &Vertex, area: Area) {
    let [border, inside, label] = vertex_colours(vertex);
    let radius = if vertex.role == Some(Role::Decision) { 4.0 } else { HEIGHT };
    let pen = Some(Pen::solid(border, 1.3));
    drawing.area(area, radius, Some(inside), pen);
    if vertex.role == Some(Role::Uip) {
        drawing.area(area.grown(-6.0), radius, None, pen);
    }
    drawing.label(area.centre, vertex.label.clone(), Anchor::Middle, Size::Normal, label);
}

/// Adds a row beneath the graph for the marks that it uses.
fn draw_legend(drawing: &mut Drawing, graph: &Graph, language: Language) {
    let bounds = drawing.bounds(language);
    let [left, top] = bounds.corner();
    let mut next = [left + 4.0, top + bounds.size[1] + 22.0];
    let mut entry = |drawing: &mut Drawing, meaning: Text| {
        let width = Size::Small.width(&meaning, language) + 58.0;
        if next[0] + width > left + bounds.size[0].max(500.0) {
            next = [left + 4.0, next[1] + 24.0];
        }
        let [x, y] = next;
        drawing.label([x + 40.0, y], meaning, Anchor::Start, Size::Small, Colour::INK);
        next[0] += width;
        [x, y]
    };
    for role in [Role::Decision, Role::Uip, Role::Conflict] {
        if graph.vertices.iter().any(|vertex| vertex.role == Some(role)) {
            let [x, y] = entry(drawing, Graph::role_name(role, graph.has_routes()));
            let sample = Vertex { role: Some(role), ..Vertex::default() };
            draw_vertex(drawing, &sample, Area { centre: [x + 19.0, y], size: [28.0, 18.0] });
        }
    }
    for route in Route::ALL {
        if graph.edges.iter().any(|edge| edge.route == Some(route)) {
            let [x, y] = entry(drawing, graph.route_name(route));
            Curve([0.0, 11.0, 23.0, 34.0].map(|step| [x + step, y]))
                .draw_arrow(drawing, route_pen(Some(route)));
        }
    }
}

/// Puts small labels where they cover the least.
struct Labels {
    drawing: Drawing,
    language: Language,
    /// Points along the edges.
    ink: Vec<Point>,
    /// The vertices, and the labels so far.
    taken: Vec<Area>,
}

impl Labels {
    /// Adds a label next to one of some areas, of which the earlier are preferred.
    fn add(&mut self, text: Text, colour: Colour, neighbours: &[Area]) {
        let size = [Size::Small.width(&text, self.language) + 4.0, 16.0];
        let candidates = neighbours.iter().flat_map(|neighbour| {
            [0, 4, 6, 2, 7, 1, 5, 3].map(|eighth| {
                let (sine, cosine) = (f64::from(eighth) * TAU / 8.0).sin_cos();
                let reach = [0, 1].map(|axis| (neighbour.size[axis] + size[axis]) / 2.0 + 2.0);
                // Towards a corner, the label comes as near as the rounding of that corner lets it.
                let inset = if eighth % 2 == 0 { 0.0 } else { (neighbour.size[1] / 5.0).clamp(2.0, 7.0) };
                let [x, y] = neighbour.centre;
                Area {
                    centre: [x + sine.round() * (reach[0] - inset), y - cosine.round() * (reach[1] - inset)],
                    size,
                }
            })
        });
        let costs = candidates.enumerate().map(|(rank, area)| {
            let lines: f64 = self.ink.iter().map(|&point| (1.0 - area.clearance(point)).max(0.0)).sum();
            let grown =
                |other: &Area| Area { size: [0, 1].map(|axis| other.size[axis] + size[axis]), ..*other };
            let boxes: f64 =
                self.taken.iter().map(|other| (-grown(other).clearance(area.centre)).max(0.0)).sum();
            (lines + 3.0 * boxes + 0.03 * rank as f64, area)
        });
        if let Some((_, area)) = costs.min_by(|left, right| left.0.total_cmp(&right.0)) {
            self.taken.push(area);
            self.drawing.label(area.centre, text, Anchor::Middle, Size::Small, colour);
        }
    }
}
