//! GitHub's Markdown. Formulas are in Unicode, so they read in any viewer and in the source.

use std::io::{self, Write};

use super::{Output, markup, outline, rows};
use crate::document::{Rows, Span, visible};
use crate::{Block, Language, Table, Text};

pub fn write(blocks: &[Block], language: Language, output: &mut Output) -> io::Result<()> {
    let inline = |text: &Text| inline(text, language);
    for (position, block) in blocks.iter().filter(|block| !block.is_empty()).enumerate() {
        if position > 0 {
            writeln!(output)?;
        }
        match block {
            Block::Heading(text) => writeln!(output, "## {}", inline(text))?,
            Block::Paragraph(text) => writeln!(output, "{}", inline(text))?,
            Block::Display(text) => writeln!(output, "> {}", inline(text))?,
            Block::Notice(text) => writeln!(output, "*{}*", inline(text))?,
            Block::List(items) => items.iter().try_for_each(|item| writeln!(output, "- {}", inline(item)))?,
            Block::Steps(steps) => {
                let mut number = 0;
                for (depth, text) in &steps.items {
                    number += usize::from(*depth == 0);
                    let marker = format!("{number}.");
                    let marker =
                        if *depth == 0 { marker } else { " ".repeat(marker.len() + 2 * depth - 1) + "-" };
                    writeln!(output, "{marker} {}", inline(text))?;
                }
            }
            Block::Derivation(derivation) => table(&derivation.to_table(), language, output)?,
            Block::Table(content) => table(content, language, output)?,
            Block::Tree(tree) => {
                writeln!(output, "{}\n\n{}", inline(&tree.caption), fenced(&outline::tree(tree, language)))?;
                tree.notice().iter().try_for_each(|notice| writeln!(output, "\n*{}*", inline(notice)))?;
            }
            Block::Proof(tree) => {
                writeln!(output, "{}\n\n{}", inline(&tree.caption), fenced(&outline::proof(tree, language)))?
            }
            Block::Graph(graph) => {
                writeln!(output, "{}\n", inline(&graph.caption))?;
                write(&outline::graph(graph), language, output)?;
            }
            Block::Figure(figure) => {
                writeln!(output, "{}\n", inline(&figure.caption()))?;
                write(&figure.describe(), language, output)?;
            }
        }
    }
    Ok(())
}

fn fenced(lines: &[String]) -> String {
    let lines = lines.join("\n");
    let longest_run = lines.split(|character| character != '`').map(str::len).fold(2, usize::max);
    let fence = "`".repeat(longest_run + 1);
    format!("{fence}text\n{lines}\n{fence}")
}

fn table(table: &Table, language: Language, output: &mut Output) -> io::Result<()> {
    let texts = |cells: &[Text]| {
        let cells: String = cells.iter().map(|cell| format!(" {} |", inline(cell, language))).collect();
        format!("|{cells}\n")
    };
    let repeated = |cell: &str| format!("|{}\n", format!(" {cell} |").repeat(table.header.len()));
    write!(output, "{}{}", texts(&table.header), repeated(if table.is_streamed() { ":-:" } else { "---" }))?;
    match &table.rows {
        Rows::Texts(rows) => rows.iter().try_for_each(|cells| write!(output, "{}", texts(cells))),
        Rows::Values(values) => rows::write(values, repeated(rows::DIGIT), output),
    }
}

fn inline(text: &Text, language: Language) -> String {
    let mut line = String::new();
    for span in text.spans(language) {
        match span {
            Span::Words(words) => push_escaped(&mut line, &markup::typeset(words, language)),
            Span::Verbatim(characters) => push_escaped(&mut line, characters),
            Span::Math(math) => push_escaped(&mut line, &math.unicode),
            Span::Code(code) => line += &format!("`{code}`"),
        }
    }
    line
}

fn push_escaped(line: &mut String, characters: &str) {
    for character in characters.chars().map(visible) {
        let is_markup = match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '^' | '$' | '#' | '@' => true,
            // These start a list, a link or a block of code only in some places.
            '-' | '+' => line.is_empty(),
            '.' | ')' if !line.is_empty() && line.bytes().all(|byte| byte.is_ascii_digit()) => true,
            '.' => line.ends_with("www"),
            '/' => line.ends_with(':'),
            ' ' if line.is_empty() => continue,
            _ => false,
        };
        line.extend(is_markup.then_some('\\').into_iter().chain([character]));
    }
}
