//! Pictures, as shapes on a plane that are then written as SVG or TikZ.

mod drawing;

pub use drawing::{Anchor, Colour, Dash, Drawing, Pen, Point, Size};
