//! Drawings as SVG, alone or inside a page. They use no style sheet, font file or identifier.

use std::io::{self, Write};

use super::Output;
use super::markup::{self, FONTS, Tags};
use crate::picture::{Anchor, Colour, Drawing, Pen, Picture, Point, Shape, Size, rounded};
use crate::{Document, Language, Text};

const TAGS: Tags = Tags {
    italic: [r#"<tspan font-style="italic">"#, "</tspan>"],
    lowered: [r#"<tspan font-size="72%" baseline-shift="-20%">"#, "</tspan>"],
    code: [r#"<tspan font-family="monospace">"#, "</tspan>"],
};

/// All the pictures of a document, one beneath another. If there are several, each has its caption.
pub fn write(document: &Document, language: Language, output: &mut Output) -> io::Result<()> {
    let pictures: Vec<Picture> =
        document.blocks.iter().filter_map(|block| Picture::of(block, language)).collect();
    let (has_several, mut sheet) = (pictures.len() > 1, Drawing::default());
    let title = if has_several { document.title.clone() } else { pictures[0].caption.clone() };
    for Picture { drawing, caption, notice } in pictures {
        sheet.add_beneath(drawing, 36.0, language);
        for text in [has_several.then_some(caption), notice].into_iter().flatten() {
            let mut line = Drawing::default();
            line.label([0.0; 2], text, Anchor::Middle, Size::Small, Colour::INK);
            sheet.add_beneath(line, 12.0, language);
        }
    }
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    element(&sheet, &title, language, output)
}

/// One `svg` element.
pub fn element(drawing: &Drawing, title: &Text, language: Language, output: &mut Output) -> io::Result<()> {
    let bounds = drawing.bounds(language).grown(20.0);
    let ([x, y], [width, height]) = (bounds.corner().map(f64::round), bounds.size.map(f64::round));
    writeln!(
        output,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" role="img" font-family="{FONTS}" stroke-linejoin="round">"#
    )?;
    writeln!(output, "<title>{}</title>", markup::escaped(&title.plain(language)))?;
    writeln!(output, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>"#)?;
    for shape in &drawing.shapes {
        match shape {
            Shape::Rectangle { area, radius, fill, pen } => {
                let ([x, y], [width, height]) = (area.corner().map(rounded), area.size.map(rounded));
                let (radius, paint) = (rounded(*radius), paint(*fill, *pen));
                writeln!(
                    output,
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" {paint}/>"#
                )?;
            }
            Shape::Path { start, curves, fill, pen } => {
                let curves: String =
                    curves.iter().map(|curve| format!("C{}", curve.map(point).join(" "))).collect();
                writeln!(output, r#"<path d="M{}{curves}" {}/>"#, point(*start), paint(*fill, *pen))?;
            }
            Shape::Label { at, text, anchor, size, colour } => {
                let [x, y] = [at[0], at[1] + size.baseline()].map(rounded);
                let anchor = anchor.choose(["start", "middle", "end"]);
                let (size, content) = (size.height(), markup::inline(text, language, &TAGS));
                writeln!(
                    output,
                    r##"<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size}" fill="#{colour}">{content}</text>"##
                )?;
            }
        }
    }
    writeln!(output, "</svg>")
}

fn point([x, y]: Point) -> String {
    format!("{},{}", rounded(x), rounded(y))
}

fn paint(fill: Option<Colour>, pen: Option<Pen>) -> String {
    let mut paint = fill.map_or(r#"fill="none""#.to_owned(), |fill| format!(r##"fill="#{fill}""##));
    if let Some(pen) = pen {
        paint += &format!(r##" stroke="#{}" stroke-width="{}""##, pen.colour, rounded(pen.width));
        let dashes: Vec<String> = pen.dashes().map(|length| rounded(length).to_string()).collect();
        if !dashes.is_empty() {
            paint += &format!(r#" stroke-dasharray="{}""#, dashes.join(" "));
        }
    }
    paint
}
