//! A whole document for pdfLaTeX. The preamble defines nothing, so the body works in any document that
//! loads the same few packages.

mod inline;
mod proof;
mod table;
mod tikz;

use std::io::{self, Write};

use super::Output;
use crate::picture::Picture;
use crate::{Block, Document, Language, Steps, Text};
use inline::inline;

/// The usual dash of a list would read as part of a negation after it.
const BULLET: &str = r"[\textbullet]";
/// LaTeX nests no more lists of one kind than this.
const DEEPEST_LIST: usize = 4;
/// The steps of indentation past that, which still leave room for the text.
const DEEPEST_INDENT: usize = 16;

pub fn write(document: &Document, language: Language, output: &mut Output) -> io::Result<()> {
    let inline = |text: &Text| inline(text, language);
    write!(
        output,
        r"\documentclass[11pt,a4paper]{{article}}
\usepackage[T1]{{fontenc}}
\usepackage{{lmodern}}
\usepackage[{babel}]{{babel}}
\usepackage[margin=2.1cm]{{geometry}}
\usepackage{{parskip}}
% The body needs only these packages.
\usepackage{{amsmath,amssymb,array,longtable,tikz{proofs}}}
\sloppy

\begin{{document}}

\section*{{{title}}}
",
        babel = if language == Language::French { "french" } else { "english" },
        proofs =
            if document.blocks.iter().any(|it| matches!(it, Block::Proof(_))) { ",bussproofs" } else { "" },
        title = inline(&document.title),
    )?;
    for block in document.body() {
        writeln!(output)?;
        match block {
            Block::Heading(text) => writeln!(output, r"\subsection*{{{}}}", inline(text))?,
            Block::Paragraph(text) => writeln!(output, "{}", inline(text))?,
            Block::Display(text) => writeln!(output, "\\begin{{center}}\n{}\n\\end{{center}}", inline(text))?,
            Block::Notice(text) => writeln!(output, r"\emph{{{}}}", inline(text))?,
            Block::List(items) => {
                writeln!(output, r"\begin{{itemize}}")?;
                items.iter().try_for_each(|item| writeln!(output, r"\item{BULLET} {}", inline(item)))?;
                writeln!(output, r"\end{{itemize}}")?;
            }
            Block::Steps(content) => steps(content, language, output)?,
            Block::Derivation(derivation) => table::derivation(derivation, language, output)?,
            Block::Table(content) => table::write(content, language, output)?,
            Block::Proof(tree) => proof::write(tree, language, output)?,
            Block::Tree(_) | Block::Graph(_) | Block::Figure(_) => {
                let Some(picture) = Picture::of(block, language) else { continue };
                writeln!(output, r"\begin{{center}}\medskip")?;
                tikz::write(&picture.drawing, language, output)?;
                let caption = inline(&picture.caption);
                writeln!(
                    output,
                    "\\par\\nopagebreak\\smallskip\n{{\\small {caption}\\par}}\n\\end{{center}}"
                )?;
                picture
                    .notice
                    .iter()
                    .try_for_each(|notice| writeln!(output, "\n\\emph{{{}}}", inline(notice)))?;
            }
        }
    }
    writeln!(output, "\n\\end{{document}}")
}

fn steps(steps: &Steps, language: Language, output: &mut Output) -> io::Result<()> {
    writeln!(output, r"\begin{{enumerate}}")?;
    let mut open = 0;
    for (depth, text) in &steps.items {
        let nested = DEEPEST_LIST.min(*depth);
        let bullet = if nested > 0 { BULLET } else { "" };
        let change = if nested > open { "\\begin{itemize}\n" } else { "\\end{itemize}\n" };
        write!(output, r"{}\item{bullet} ", change.repeat(nested.abs_diff(open)))?;
        open = nested;
        if nested == DEEPEST_LIST {
            write!(output, r"\setlength{{\leftskip}}{{{}em}}", DEEPEST_INDENT.min(depth - nested))?;
        }
        writeln!(output, "{}", inline(text, language))?;
    }
    writeln!(output, r"{}\end{{enumerate}}", "\\end{itemize}\n".repeat(open))
}
