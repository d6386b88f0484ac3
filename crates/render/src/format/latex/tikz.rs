//! Drawings as TikZ, with no library. A picture defines its own colours.

use std::io::{self, Write};

use super::inline;
use crate::Language;
use crate::format::Output;
use crate::picture::{Colour, Drawing, PAGE, Pen, Point, Shape, Size, rounded, scale_to_page};

/// Points in a unit of a drawing.
const UNIT: f64 = 0.75;

pub fn write(drawing: &Drawing, language: Language, output: &mut Output) -> io::Result<()> {
    let size = drawing.bounds(language).size;
    let scale = scale_to_page(size);
    if scale < 1.0 {
        writeln!(output, r"\resizebox{{{:.3}\linewidth}}{{!}}{{%", scale * size[0] / PAGE[0])?;
    }
    let mut palette = Palette::default();
    let commands: String =
        drawing.shapes.iter().map(|shape| command(shape, &mut palette, language)).collect();
    writeln!(output, r"\begin{{tikzpicture}}[x={UNIT}pt, y=-{UNIT}pt, line join=round, inner sep=0pt]")?;
    for (index, colour) in palette.0.iter().enumerate() {
        writeln!(output, r"\definecolor{{c{index}}}{{HTML}}{{{}}}", colour.to_string().to_uppercase())?;
    }
    writeln!(output, r"{commands}\end{{tikzpicture}}{}", if scale < 1.0 { "}" } else { "" })
}

fn command(shape: &Shape, palette: &mut Palette, language: Language) -> String {
    match shape {
        Shape::Rectangle { area, radius, fill, pen } => {
            let (paint, radius) = (palette.paint(*fill, *pen), rounded((radius * UNIT - 0.1).max(0.0)));
            let (corner, size) = (point(area.corner()), point(area.size));
            format!("\\path[{paint}rounded corners={radius}pt] {corner} rectangle +{size};\n")
        }
        Shape::Path { start, curves, fill, pen } => {
            let curves = curves.iter().map(|&[first, second, end]| match second == end {
                true => format!(" -- {}", point(end)),
                false => format!(" .. controls {} and {} .. {}", point(first), point(second), point(end)),
            });
            let paint = palette.paint(*fill, *pen);
            format!(
                "\\path[{}] {}{};\n",
                paint.trim_end_matches(", "),
                point(*start),
                curves.collect::<String>()
            )
        }
        Shape::Label { at, text, anchor, size, colour } => {
            let anchor = anchor.choose(["base west", "base", "base east"]);
            let font = if *size == Size::Small { r", font=\footnotesize" } else { "" };
            let (colour, at) = (palette.name(*colour), point([at[0], at[1] + size.baseline()]));
            format!("\\node[anchor={anchor}, text={colour}{font}] at {at} {{{}}};\n", inline(text, language))
        }
    }
}

fn point([x, y]: Point) -> String {
    format!("({},{})", rounded(x), rounded(y))
}

/// The colours used so far.
#[derive(Default)]
struct Palette(Vec<Colour>);

impl Palette {
    fn name(&mut self, colour: Colour) -> String {
        let index = self.0.iter().position(|&known| known == colour).unwrap_or_else(|| {
            self.0.push(colour);
            self.0.len() - 1
        });
        format!("c{index}")
    }

    /// Options, each followed by a comma.
    fn paint(&mut self, fill: Option<Colour>, pen: Option<Pen>) -> String {
        let mut paint = fill.map_or(String::new(), |fill| format!("fill={}, ", self.name(fill)));
        if let Some(pen) = pen {
            paint += &format!("draw={}, line width={}pt, ", self.name(pen.colour), rounded(pen.width * UNIT));
            let dashes = pen.dashes().zip(["on", "off"].iter().cycle());
            let dashes: Vec<_> =
                dashes.map(|(length, state)| format!("{state} {}pt", rounded(length * UNIT))).collect();
            if !dashes.is_empty() {
                paint += &format!("dash pattern={}, ", dashes.join(" "));
            }
        }
        paint
    }
}
