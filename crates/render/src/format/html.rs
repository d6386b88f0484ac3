//! One page with its style and pictures inside it. It has no script, and its policy lets it load nothing.

use std::cmp::Ordering;
use std::io::{self, Write};

use super::markup::{self, FONTS, Tags};
use super::{Output, rows, svg};
use crate::document::Rows;
use crate::picture::Picture;
use crate::{Block, Document, Language, Steps, Table, Text};

const TAGS: Tags =
    Tags { italic: ["<var>", "</var>"], lowered: ["<sub>", "</sub>"], code: ["<code>", "</code>"] };

pub fn write(document: &Document, language: Language, output: &mut Output) -> io::Result<()> {
    write!(
        output,
        r#"<!DOCTYPE html>
<html lang="{code}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
html {{ font-family: {FONTS}; }}
{style}</style>
</head>
<body>
<h1>{heading}</h1>
"#,
        code = if language == Language::French { "fr" } else { "en" },
        title = markup::escaped(&document.title.plain(language)),
        style = include_str!("page.css"),
        heading = markup::inline(&document.title, language, &TAGS),
    )?;
    write_body(document, language, output)?;
    writeln!(output, "</body>\n</html>")
}

pub fn write_body(document: &Document, language: Language, output: &mut Output) -> io::Result<()> {
    let inline = |text: &Text| markup::inline(text, language, &TAGS);
    for block in document.body() {
        match block {
            Block::Heading(text) => writeln!(output, "<h2>{}</h2>", inline(text))?,
            Block::Paragraph(text) => writeln!(output, "<p>{}</p>", inline(text))?,
            Block::Display(text) => writeln!(output, r#"<p class="display">{}</p>"#, inline(text))?,
            Block::Notice(text) => writeln!(output, r#"<p class="notice">{}</p>"#, inline(text))?,
            Block::List(items) => {
                writeln!(output, "<ul>")?;
                items.iter().try_for_each(|item| writeln!(output, "<li>{}</li>", inline(item)))?;
                writeln!(output, "</ul>")?;
            }
            Block::Steps(content) => steps(content, language, output)?,
            Block::Derivation(derivation) => {
                writeln!(output, r#"<table class="derivation">"#)?;
                for line in &derivation.lines {
                    writeln!(output, "<tr><td>{}</td></tr>", line.each_ref().map(inline).join("</td><td>"))?;
                }
                writeln!(output, "</table>")?;
            }
            Block::Table(content) => table(content, language, output)?,
            Block::Tree(_) | Block::Proof(_) | Block::Graph(_) | Block::Figure(_) => {
                let Some(picture) = Picture::of(block, language) else { continue };
                writeln!(output, "<figure>")?;
                svg::element(&picture.drawing, &picture.caption, language, output)?;
                writeln!(output, "<figcaption>{}</figcaption>\n</figure>", inline(&picture.caption))?;
                if let Some(notice) = &picture.notice {
                    writeln!(output, r#"<p class="notice">{}</p>"#, inline(notice))?;
                }
            }
        }
    }
    Ok(())
}

fn steps(steps: &Steps, language: Language, output: &mut Output) -> io::Result<()> {
    writeln!(output, "<ol>")?;
    for (position, (depth, text)) in steps.items.iter().enumerate() {
        let next = steps.items.get(position + 1).map_or(0, |(depth, _)| *depth);
        let end = match next.cmp(depth) {
            Ordering::Greater => "<ul>".to_owned(),
            _ => format!("</li>{}", "</ul></li>".repeat(depth - next)),
        };
        writeln!(output, "<li>{}{end}", markup::inline(text, language, &TAGS))?;
    }
    writeln!(output, "</ol>")
}

fn table(table: &Table, language: Language, output: &mut Output) -> io::Result<()> {
    let row = |tag: &str, cell: &dyn Fn(usize) -> String| {
        let cells = (0..table.header.len()).map(|column| {
            let class = if table.dividers.contains(&column) { r#" class="divided""# } else { "" };
            format!("<{tag}{class}>{}</{tag}>", cell(column))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let texts =
        |tag: &str, cells: &[Text]| row(tag, &|column| markup::inline(&cells[column], language, &TAGS));
    let class = if table.is_streamed() { "ruled values" } else { "ruled" };
    writeln!(output, r#"<div class="scroll"><table class="{class}">"#)?;
    writeln!(output, "<thead>\n{}</thead>\n<tbody>", texts("th", &table.header))?;
    match &table.rows {
        Rows::Texts(rows) => rows.iter().try_for_each(|cells| write!(output, "{}", texts("td", cells)))?,
        Rows::Values(values) => rows::write(values, row("td", &|_| rows::DIGIT.to_owned()), output)?,
    }
    writeln!(output, "</tbody>\n</table></div>")
}
