//! A proof tree as a drawing.

use super::{Anchor, Colour, Drawing, Pen, Size};
use crate::document::Layout;
use crate::{Language, ProofTree};

/// From one conclusion up to the next.
const LEVEL: f64 = 27.0;
const LEGEND_LINE: f64 = 22.0;

pub(super) fn draw(tree: &ProofTree, language: Language) -> Drawing {
    let (mut drawing, layout) = (Drawing::default(), Layout::drawn(&tree.root, language));
    for place in &layout.places {
        let (y, middle) = (-LEVEL * f64::from(place.level), f64::from(place.text[0] + place.text[1]) / 2.0);
        drawing.label(
            [middle, y],
            place.inference.conclusion.clone(),
            Anchor::Middle,
            Size::Normal,
            Colour::INK,
        );
        if let Some(rule) = &place.inference.rule {
            let [left, right] = place.bar.map(|x| [f64::from(x), y - LEVEL / 2.0]);
            drawing.line(left, right, Pen::solid(Colour::INK, 0.9));
            drawing.label([right[0] + 4.0, right[1]], rule.clone(), Anchor::Start, Size::Small, Colour::BLUE);
        }
    }
    for (row, line) in tree.legend.iter().enumerate() {
        let y = 1.4 * LEVEL + LEGEND_LINE * row as f64;
        drawing.label([0.0, y], line.clone(), Anchor::Start, Size::Normal, Colour::INK);
    }
    drawing
}
