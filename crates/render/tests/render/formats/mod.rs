//! The document model, and each format read back by a parser or a tool of its own.

mod pictures;
mod samples;
mod tools;
mod words;

use verdict_render::{Block, Document, Format, Language, text, write};

fn document(blocks: Vec<Block>) -> Document {
    Document::new(text!("An example", "Un exemple"), blocks)
}

fn written(document: &Document, format: Format, language: Language) -> String {
    let mut output = Vec::new();
    write(document, format, language, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

/// What each `text` element of an SVG file says.
fn labels(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let svg = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let labels = svg.descendants().filter(|node| node.has_tag_name("text"));
    labels
        .map(|label| label.descendants().filter(|node| node.is_text()).flat_map(|node| node.text()).collect())
        .collect()
}
