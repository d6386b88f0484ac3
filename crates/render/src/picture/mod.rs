//! Pictures, as shapes on a plane that are then written as SVG or TikZ.

mod area;
mod curve;
mod drawing;
mod excerpt;
mod graph;
mod grid;
mod karnaugh;
mod placement;
mod proof;
mod tree;

pub use area::Point;
pub(crate) use area::rounded;
pub(crate) use drawing::Shape;
pub use drawing::{Anchor, Colour, Dash, Drawing, Pen, Size};
pub(crate) use graph::{route_pen, vertex_colours};
pub use grid::{FilledGrid, Placard};
pub(crate) use tree::outcome_pen;

use crate::{Block, Language, Text};

/// The room for a picture on a page of A4.
pub(crate) const PAGE: Point = [630.0, 820.0];

/// A block that has been drawn.
pub(crate) struct Picture {
    pub drawing: Drawing,
    pub caption: Text,
    /// Says that the picture is shortened, if it is.
    pub notice: Option<Text>,
}

impl Picture {
    /// Draws a block, if it is of a kind that is drawn.
    pub fn of(block: &Block, language: Language) -> Option<Self> {
        let (drawing, caption, notice) = match block {
            Block::Tree(tree) => (tree::draw(tree, language), tree.caption.clone(), tree.notice()),
            Block::Graph(whole) => {
                let (excerpt, notice) = excerpt::of(whole);
                (graph::draw(&excerpt, language), whole.caption.clone(), notice)
            }
            Block::Proof(tree) => (proof::draw(tree, language), tree.caption.clone(), None),
            Block::Figure(figure) => (figure.draw(language), figure.caption(), None),
            _ => return None,
        };
        Some(Self { drawing, caption, notice })
    }
}

/// The factor, at most 1, that makes a picture of this size fit on a page.
pub(crate) fn scale_to_page(size: Point) -> f64 {
    (PAGE[0] / size[0]).min(PAGE[1] / size[1]).min(1.0)
}

/// The direction in which a picture grows from its root or its sources.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Right,
    Down,
}

impl Flow {
    /// Turns `[x, y]` into `[along, across]`, and back.
    fn orient(self, [first, second]: Point) -> Point {
        if self == Self::Right { [first, second] } else { [second, first] }
    }
}

/// Whether to give up the usual direction: only if the other prints much larger.
fn prints_larger(other: Point, usual: Point) -> bool {
    scale_to_page(other) * 0.7 > scale_to_page(usual)
}
