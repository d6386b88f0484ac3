//! The shapes that every picture is made of.
//!
//! The unit is a CSS pixel, `y` grows downwards, and later shapes cover earlier ones. A drawing finds
//! its own bounds, so coordinates may be negative.

use std::fmt;

use super::area::{Area, Point, between, distance, towards};
use crate::{Language, Text};

/// A colour. Print may be grey, so nothing should be told by colour alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour([u8; 3]);

impl Colour {
    /// Text and ordinary lines.
    pub const INK: Self = Self([0x1f, 0x23, 0x28]);
    /// What matters less.
    pub const GREY: Self = Self([0x6a, 0x71, 0x7a]);
    /// The background.
    pub const PAPER: Self = Self([0xff; 3]);
    /// A background that sets some cells apart.
    pub const SHADE: Self = Self([0xf2, 0xf3, 0xf5]);
    /// Decisions.
    pub const BLUE: Self = Self([0x00, 0x62, 0xa8]);
    /// What is true.
    pub const GREEN: Self = Self([0x00, 0x82, 0x5a]);
    /// What is false, and conflicts.
    pub const RED: Self = Self([0xc4, 0x32, 0x14]);
    /// Implication points.
    pub const AMBER: Self = Self([0xc7, 0x84, 0x00]);
    /// What two paths share.
    pub const PURPLE: Self = Self([0x7b, 0x4b, 0xb7]);

    /// One of a few colours that are told apart easily, which repeat.
    pub fn series(index: usize) -> Self {
        let (cyan, pink) = (Self([0x1a, 0x9c, 0xb8]), Self([0xc2, 0x4d, 0x8f]));
        let series = [Self::BLUE, Self::AMBER, Self::GREEN, Self::PURPLE, cyan, pink, Self::GREY, Self::RED];
        series[index % series.len()]
    }

    /// A dark shade, for small text.
    #[must_use]
    pub fn shade(self) -> Self {
        Self(self.0.map(|channel| channel / 3 * 2))
    }

    /// A pale shade, to write on.
    #[must_use]
    pub fn tint(self) -> Self {
        Self(self.0.map(|channel| 255 - (255 - channel) / 7))
    }
}

/// Six hexadecimal digits.
impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|channel| write!(formatter, "{channel:02x}"))
    }
}

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    /// Unbroken.
    Solid,
    /// Dashes.
    Dashed,
    /// Dots.
    Dotted,
    /// Dashes and dots in turn.
    Mixed,
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// Its colour.
    pub colour: Colour,
    /// Its width. An ordinary line has 1.
    pub width: f64,
    /// Its pattern.
    pub dash: Dash,
}

impl Pen {
    /// An unbroken line.
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Dash::Solid }
    }

    /// The lengths of the strokes and gaps in turn, or nothing for an unbroken line.
    pub(crate) fn dashes(self) -> impl Iterator<Item = f64> {
        let pattern: &[f64] = match self.dash {
            Dash::Solid => &[],
            Dash::Dashed => &[3.0, 1.4],
            Dash::Dotted => &[1.0, 1.0],
            Dash::Mixed => &[4.0, 1.3, 1.0, 1.3],
        };
        pattern.iter().map(move |length| length * self.width.max(1.5))
    }
}

/// Which part of a label is at its point. It is always centred vertically.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// Its left end.
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

impl Anchor {
    pub(crate) fn choose<Choice: Copy>(self, choices: [Choice; 3]) -> Choice {
        choices[self as usize]
    }
}

/// The size of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// 15 units.
    Normal,
    /// 12 units.
    Small,
}

impl Size {
    /// The height of the font.
    pub fn height(self) -> f64 {
        if self == Self::Normal { 15.0 } else { 12.0 }
    }

    /// How far the baseline is beneath the middle of a label.
    pub(crate) fn baseline(self) -> f64 {
        0.3 * self.height()
    }

    /// About how wide a text is at this size, in SVG and in LaTeX.
    pub fn width(self, text: &Text, language: Language) -> f64 {
        let characters = text.plain(language);
        let ems = characters.chars().map(|character| match character {
            ' ' | ',' | '.' | ':' | ';' | '\'' | '[' | ']' | 'i' | 'j' | 'l' => 0.3,
            '(' | ')' | 't' | 'r' | '₀'..='₉' => 0.42,
            '→' | '↔' | '⇒' | '⇔' | '…' | 'M' | 'W' => 1.0,
            'm' | 'w' | 'A'..='Z' | '=' | '¬' | '∀'..='⋿' => 0.78,
            _ => 0.53 * unicode_width::UnicodeWidthChar::width(character).unwrap_or(1) as f64,
        });
        ems.sum::<f64>() * self.height()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Rectangle {
        area: Area,
        radius: f64,
        fill: Option<Colour>,
        pen: Option<Pen>,
    },
    /// Cubic Bézier curves, each as two control points and an end. One whose second control point is its
    /// end is straight.
    Path {
        start: Point,
        curves: Vec<[Point; 3]>,
        fill: Option<Colour>,
        pen: Option<Pen>,
    },
    Label {
        at: Point,
        text: Text,
        anchor: Anchor,
        size: Size,
        colour: Colour,
    },
}

/// Shapes, from back to front.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub(crate) shapes: Vec<Shape>,
}

impl Drawing {
    /// A rectangle from its top left corner, with corners rounded to `radius`.
    pub fn rectangle(
        &mut self,
        corner: Point,
        size: Point,
        radius: f64,
        fill: Option<Colour>,
        pen: Option<Pen>,
    ) {
        let centre = [corner[0] + size[0] / 2.0, corner[1] + size[1] / 2.0];
        self.area(Area { centre, size }, radius, fill, pen);
    }

    pub(super) fn area(&mut self, area: Area, radius: f64, fill: Option<Colour>, pen: Option<Pen>) {
        let radius = radius.min(area.size[0] / 2.0).min(area.size[1] / 2.0);
        self.shapes.push(Shape::Rectangle { area, radius, fill, pen });
    }

    pub(super) fn triangle(&mut self, [start, second, third]: [Point; 3], colour: Colour) {
        let curves = vec![[start, second, second], [second, third, third]];
        self.shapes.push(Shape::Path { start, curves, fill: Some(colour), pen: None });
    }

    /// A straight line.
    pub fn line(&mut self, from: Point, to: Point, pen: Pen) {
        self.curve(from, vec![[from, to, to]], pen);
    }

    /// Cubic Bézier curves end to end, each given as two control points and its end.
    pub fn curve(&mut self, start: Point, curves: Vec<[Point; 3]>, pen: Pen) {
        self.shapes.push(Shape::Path { start, curves, fill: None, pen: Some(pen) });
    }

    /// An open line through some points, with its corners rounded to `radius`.
    pub fn polyline(&mut self, points: &[Point], radius: f64, pen: Pen) {
        let [start, .., end] = *points else { return };
        let (mut curves, mut last) = (Vec::new(), start);
        for window in points.windows(3) {
            let corner = window[1];
            let [before, after] = [window[0], window[2]]
                .map(|other| towards(corner, other, radius.min(distance(corner, other))));
            curves.push([last, before, before]);
            // This ratio makes a right angle into nearly a quarter of a circle.
            curves.push([between(before, corner, 0.55), between(after, corner, 0.55), after]);
            last = after;
        }
        curves.push([last, end, end]);
        self.curve(start, curves, pen);
    }

    /// One line of text.
    pub fn label(&mut self, at: Point, text: Text, anchor: Anchor, size: Size, colour: Colour) {
        if !text.is_empty() {
            self.shapes.push(Shape::Label { at, text, anchor, size, colour });
        }
    }

    /// An area that holds every shape.
    pub(crate) fn bounds(&self, language: Language) -> Area {
        Area::around(self.shapes.iter().map(|shape| match shape {
            Shape::Rectangle { area, .. } => *area,
            Shape::Path { start, curves, .. } => {
                Area::around(curves.iter().flatten().chain([start]).copied().map(Area::at))
            }
            Shape::Label { at, text, anchor, size, .. } => {
                let width = size.width(text, language);
                let centre = [at[0] + anchor.choose([0.5, 0.0, -0.5]) * width, at[1]];
                Area { centre, size: [width, 1.2 * size.height()] }
            }
        }))
    }

    /// Adds another drawing, centred beneath this one.
    pub(crate) fn add_beneath(&mut self, mut other: Self, gap: f64, language: Language) {
        if !self.shapes.is_empty() {
            let (above, beneath) = (self.bounds(language), other.bounds(language));
            let drop = above.corner()[1] + above.size[1] + gap - beneath.corner()[1];
            let shift = |[x, y]: &mut Point| (*x, *y) = (*x + above.centre[0] - beneath.centre[0], *y + drop);
            for shape in &mut other.shapes {
                match shape {
                    Shape::Rectangle { area: Area { centre: at, .. }, .. } | Shape::Label { at, .. } => {
                        shift(at)
                    }
                    Shape::Path { start, curves, .. } => {
                        curves.iter_mut().flatten().chain([start]).for_each(shift)
                    }
                }
            }
        }
        self.shapes.append(&mut other.shapes);
    }
}
