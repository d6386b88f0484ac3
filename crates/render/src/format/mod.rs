//! Writing a document in each format.

mod dot;
mod html;
mod latex;
mod markdown;
mod markup;
mod outline;
mod plain;
mod rows;
mod spreadsheet;
mod svg;

use std::io::{self, BufWriter, Write};

use crate::{Block, Document, Language};

/// A way to write a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// For a terminal.
    #[default]
    Text,
    /// GitHub's Markdown.
    Markdown,
    /// The document's table alone.
    Csv,
    /// A whole document for pdfLaTeX.
    Latex,
    /// The document's trees and graphs alone, for Graphviz.
    Dot,
    /// The document's pictures alone.
    Svg,
    /// One page that needs no other file.
    Html,
    /// The same without head, title or style, to be set into another page such as a notebook.
    HtmlFragment,
}

/// Why a document was not written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The format holds only a kind of block that the document lacks. Nothing was written.
    #[error("this result has no {needed} to write as {format}")]
    Unsuited {
        /// The name of the format.
        format: &'static str,
        /// What it holds.
        needed: &'static str,
    },
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Format {
    /// Fails if the document has nothing that this format can hold.
    pub fn check(self, document: &Document) -> Result<(), Error> {
        let (format, needed, suits): (_, _, fn(&Block) -> bool) = match self {
            Self::Text | Self::Markdown | Self::Latex | Self::Html | Self::HtmlFragment => return Ok(()),
            Self::Csv => ("CSV", "table", spreadsheet::has_rows),
            Self::Dot => ("DOT", "tree or graph", |block| {
                matches!(block, Block::Tree(_) | Block::Proof(_) | Block::Graph(_))
            }),
            Self::Svg => ("SVG", "picture", |block| {
                matches!(block, Block::Tree(_) | Block::Proof(_) | Block::Graph(_) | Block::Figure(_))
            }),
        };
        if document.blocks.iter().any(suits) { Ok(()) } else { Err(Error::Unsuited { format, needed }) }
    }
}

/// Writes a document. The output needs no buffer of its own.
pub fn write(
    document: &Document,
    format: Format,
    language: Language,
    mut output: impl Write,
) -> Result<(), Error> {
    format.check(document)?;
    let mut output: Output = BufWriter::with_capacity(1 << 16, &mut output);
    match format {
        Format::Text => plain::write(&document.blocks, language, &mut output),
        Format::Markdown => markdown::write(&document.blocks, language, &mut output),
        Format::Csv => spreadsheet::write(&document.blocks, &mut output),
        Format::Latex => latex::write(document, language, &mut output),
        Format::Dot => dot::write(&document.blocks, language, &mut output),
        Format::Svg => svg::write(document, language, &mut output),
        Format::Html => html::write(document, language, &mut output),
        Format::HtmlFragment => html::write_body(document, language, &mut output),
    }?;
    Ok(output.flush()?)
}

type Output<'a> = BufWriter<&'a mut dyn Write>;
