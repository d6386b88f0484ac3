//! A Karnaugh map with its groups, as a drawing and as tables.
//!
//! A group is drawn as one rounded outline for each block of its cells. An outline is open where the group
//! goes on at the opposite edge. Groups that share a cell have different insets, so that no line hides
//! another, and each outline bears its group's name, so that the map also reads without colour.

use std::ops::Range;

use verdict_cnf::Lit;
use verdict_logic::minimal::{Axis, KarnaughMap};

use super::{Anchor, Colour, Dash, Drawing, Pen, Point, Size};
use crate::{Block, Figure, Language, Table, Text, math, text};

/// The side of a cell.
const CELL: f64 = 58.0;
/// The least and the most that an outline is inside its cells.
const INSETS: Range<f64> = 6.0..16.0;
/// How far an open outline sticks out of the grid.
const OVERHANG: f64 = 7.0;
const RADIUS: f64 = 10.0;
const LINE_HEIGHT: f64 = 24.0;

impl Figure for KarnaughMap {
    fn caption(&self) -> Text {
        match self.cover.clauses.len() {
            0 => text!("Karnaugh map, with no group", "Tableau de Karnaugh, sans aucun groupe"),
            n => text!(
                "Karnaugh map, with the {n|group|groups} of a minimal DNF",
                "Tableau de Karnaugh, avec {n|le groupe|les groupes} d'une FND minimale",
                n
            ),
        }
    }

    fn draw(&self, language: Language) -> Drawing {
        let mut drawing = Drawing::default();
        grid(self, &mut drawing);
        headings(self, &mut drawing);
        groups(self, language, &mut drawing);
        legend(self, language, &mut drawing);
        drawing
    }

    fn describe(&self) -> Vec<Block> {
        let axes = [&self.rows, &self.columns].map(|axis| variables(self, axis));
        let corner = Text::join(axes.into_iter().filter(|axis| !axis.is_empty()), &Text::verbatim(" \\ "));
        let codes = self.columns.positions().map(|column| Text::verbatim(&self.columns.code(column)));
        let cell = |row, column| {
            let names: Vec<String> = self.groups_at(row, column).map(group_name).collect();
            let digit = digit(self.value(row, column));
            Text::verbatim(&if names.is_empty() {
                digit.into()
            } else {
                format!("{digit} ({})", names.join(" "))
            })
        };
        let rows = self.rows.positions().map(|row| {
            let cells = self.columns.positions().map(|column| cell(row, column));
            [Text::verbatim(&self.rows.code(row))].into_iter().chain(cells).collect()
        });
        let table = Table::new([corner].into_iter().chain(codes).collect(), rows.collect());
        let terms = (0..self.cover.clauses.len()).map(|group| {
            let (name, term) = (group_name(group), term(self, group));
            text!("{name}: {term}", "{name} : {term}", name, term)
        });
        vec![Block::Table(table.divided_before(1)), Block::List(terms.collect())]
    }
}

fn digit(value: Option<bool>) -> &'static str {
    value.map_or("X", |value| if value { "1" } else { "0" })
}

fn group_name(group: usize) -> String {
    format!("G{}", group + 1)
}

fn term(map: &KarnaughMap, group: usize) -> Text {
    math::term(map.cover.clauses.get(group), &map.cover.names)
}

fn variables(map: &KarnaughMap, axis: &Axis) -> Text {
    Text::join(axis.variables().map(|var| math::variable(var, &map.cover.names)), &Text::verbatim(", "))
}

/// Where the cell at a position starts.
fn edge(position: usize) -> f64 {
    position as f64 * CELL
}

fn extent(map: &KarnaughMap) -> Point {
    [&map.columns, &map.rows].map(|axis| edge(axis.positions().end))
}

fn grid(map: &KarnaughMap, drawing: &mut Drawing) {
    let [width, height] = extent(map);
    let cells =
        || map.rows.positions().flat_map(|row| map.columns.positions().map(move |column| (row, column)));
    for (row, column) in cells() {
        let value = map.value(row, column);
        let (digit, colour) = (digit(value), if value == Some(false) { Colour::GREY } else { Colour::INK });
        let fill = (value == Some(true)).then_some(Colour::SHADE);
        drawing.rectangle([edge(column), edge(row)], [CELL; 2], 0.0, fill, None);
        let centre = [edge(column) + CELL / 2.0, edge(row) + CELL / 2.0];
        drawing.label(centre, Text::verbatim(digit), Anchor::Middle, Size::Normal, colour);
    }
    // The middle of an axis of eight cells is a mirror, which is drawn as a double line.
    let rules = |axis: &Axis| {
        let has_mirror = axis.positions().len() == 8;
        axis.positions().skip(1).flat_map(move |position| match position {
            4 if has_mirror => [-1.5, 1.5].map(|gap| (edge(4) + gap, Pen::solid(Colour::INK, 0.9))).to_vec(),
            _ => vec![(edge(position), Pen::solid(Colour::GREY, 0.6))],
        })
    };
    rules(&map.columns).for_each(|(x, pen)| drawing.line([x, 0.0], [x, height], pen));
    rules(&map.rows).for_each(|(y, pen)| drawing.line([0.0, y], [width, y], pen));
    drawing.rectangle([0.0; 2], [width, height], 0.0, None, Some(Pen::solid(Colour::INK, 1.2)));
}

fn headings(map: &KarnaughMap, drawing: &mut Drawing) {
    let mut label = |at, text: Text, anchor| {
        if !text.is_empty() {
            drawing.label(at, text, anchor, Size::Normal, Colour::INK);
        }
    };
    let code = |axis: &Axis, position| Text::verbatim(&axis.code(position));
    for column in map.columns.positions() {
        label([edge(column) + CELL / 2.0, -18.0], code(&map.columns, column), Anchor::Middle);
    }
    for row in map.rows.positions() {
        label([-13.0, edge(row) + CELL / 2.0], code(&map.rows, row), Anchor::End);
    }
    label([-24.0, -42.0], variables(map, &map.columns), Anchor::Start);
    label([-28.0, -8.0], variables(map, &map.rows), Anchor::End);
    if !map.cover.names.is_empty() {
        drawing.line([0.0; 2], [-44.0; 2], Pen::solid(Colour::INK, 1.0));
    }
}

/// What one outline takes of an axis.
#[derive(Clone)]
struct Stretch {
    positions: Range<usize>,
    /// Whether the group goes round the edge, before the first position and after the last.
    is_open: [bool; 2],
}

impl Stretch {
    fn all(axis: &Axis, term: &[Lit]) -> Vec<Self> {
        let (stretches, end) = (axis.stretches(term), axis.positions().end);
        let wraps = matches!(&stretches[..], [first, .., last] if first.start == 0 && last.end == end);
        let stretch = |positions: Range<usize>| Self {
            is_open: [wraps && positions.start == 0, wraps && positions.end == end],
            positions,
        };
        stretches.into_iter().map(stretch).collect()
    }

    fn ends(&self, inset: f64) -> [f64; 2] {
        let [before, after] = self.is_open.map(|is_open| if is_open { -OVERHANG } else { inset });
        [edge(self.positions.start) + before, edge(self.positions.end) - after]
    }
}

/// For each group, how far its outlines are inside its cells. Larger groups go round smaller ones.
fn insets(map: &KarnaughMap) -> Vec<f64> {
    let terms = &map.cover.clauses;
    let mut order: Vec<usize> = (0..terms.len()).collect();
    order.sort_by_key(|&group| terms.get(group).len());
    let mut layers = vec![0_u32; terms.len()];
    for (position, &group) in order.iter().enumerate() {
        let overlaps =
            |other: usize| terms.get(other).iter().all(|&literal| !terms.get(group).contains(&!literal));
        let is_taken =
            |layer| order[..position].iter().any(|&other| layers[other] == layer && overlaps(other));
        layers[group] = (0..).find(|&layer| !is_taken(layer)).expect("some layer is free");
    }
    let deepest = layers.iter().copied().max().unwrap_or(0).max(2);
    let gap = (INSETS.end - INSETS.start) / f64::from(deepest);
    layers.into_iter().map(|layer| INSETS.start + gap * f64::from(layer)).collect()
}

/// The pattern changes each time that the colours start again.
fn pen(group: usize) -> Pen {
    let colour = Colour::series(group);
    let earlier = (0..group).filter(|&other| Colour::series(other) == colour).count();
    Pen { colour, width: 1.7, dash: [Dash::Solid, Dash::Dashed, Dash::Mixed, Dash::Dotted][earlier % 4] }
}

fn groups(map: &KarnaughMap, language: Language, drawing: &mut Drawing) {
    let mut tags: Vec<(Point, usize)> = Vec::new();
    for (group, (term, inset)) in map.cover.clauses.iter().zip(insets(map)).enumerate() {
        for down in Stretch::all(&map.rows, term) {
            for across in Stretch::all(&map.columns, term) {
                outline(&across, &down, inset, pen(group), drawing);
                // The name goes on a closed side, in the cell that has the fewest other groups and names.
                let [top, bottom] = down.ends(inset);
                let sides = [(top, down.positions.start), (bottom, down.positions.end - 1)];
                let closed = sides.into_iter().zip(down.is_open).filter(|(_, is_open)| !is_open);
                let places = closed.flat_map(|((y, row), _)| {
                    across.positions.clone().flat_map(move |column| {
                        [0.0, -11.0, 11.0].map(|shift| ([edge(column) + CELL / 2.0 + shift, y], row, column))
                    })
                });
                let crowding = |&([x, y], row, column): &(Point, usize, usize)| {
                    let near =
                        tags.iter().filter(|(at, _)| (at[0] - x).abs() < 22.0 && (at[1] - y).abs() < 12.5);
                    (near.count(), map.groups_at(row, column).count())
                };
                let (at, ..) = places.min_by_key(crowding).expect("a stretch is open at one end at most");
                tags.push((at, group));
            }
        }
    }
    tags.into_iter().for_each(|(at, group)| tag(at, group, language, drawing));
}

fn outline(across: &Stretch, down: &Stretch, inset: f64, pen: Pen, drawing: &mut Drawing) {
    let ([left, right], [top, bottom]) = (across.ends(inset), down.ends(inset));
    // Clockwise, each corner with whether the side that ends at it is open.
    let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
    let is_open = [across.is_open[0], down.is_open[0], across.is_open[1], down.is_open[1]];
    match (0..4).find(|&side| is_open[side] && !is_open[(side + 1) % 4]) {
        None => drawing.rectangle([left, top], [right - left, bottom - top], RADIUS, None, Some(pen)),
        Some(first) => {
            let following = (first + 1..first + 4).map(|side| side % 4).take_while(|&side| !is_open[side]);
            let points: Vec<Point> = [first].into_iter().chain(following).map(|side| corners[side]).collect();
            drawing.polyline(&points, RADIUS, pen);
        }
    }
}

/// A group's name on a patch that hides the lines beneath.
fn tag([x, y]: Point, group: usize, language: Language, drawing: &mut Drawing) {
    let name = Text::verbatim(&group_name(group));
    let width = Size::Small.width(&name, language) + 3.0;
    drawing.rectangle([x - width / 2.0, y - 5.0], [width, 10.0], 3.0, Some(Colour::SHADE), None);
    drawing.label([x, y], name, Anchor::Middle, Size::Small, pen(group).colour);
}

/// Each group with its term, under the grid, in as many columns as fit.
fn legend(map: &KarnaughMap, language: Language, drawing: &mut Drawing) {
    let [width, height] = extent(map);
    let terms: Vec<Text> = (0..map.cover.clauses.len()).map(|group| term(map, group)).collect();
    let pitch = terms.iter().map(|term| Size::Normal.width(term, language)).fold(0.0, f64::max) + 56.0;
    let lines = terms.len().div_ceil((((width + 40.0) / pitch) as usize).max(1));
    for (group, term) in terms.into_iter().enumerate() {
        let (x, y) = ((group / lines) as f64 * pitch, height + 30.0 + (group % lines) as f64 * LINE_HEIGHT);
        drawing.rectangle([x, y - 9.0], [34.0, 18.0], 7.0, Some(Colour::SHADE), Some(pen(group)));
        tag([x + 17.0, y], group, language, drawing);
        drawing.label([x + 42.0, y], term, Anchor::Start, Size::Normal, Colour::INK);
    }
}
