//! Text for a terminal, aligned by display width. Long lines are left for the terminal to fold.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Output, outline, rows};
use crate::document::Rows;
use crate::{Block, Derivation, Language, Steps, Table, Text};

/// The widest formula of a derivation that has its rule beside it, and not beneath.
const BESIDE: usize = 60;

pub fn write(blocks: &[Block], language: Language, output: &mut Output) -> io::Result<()> {
    let plain = |text: &Text| text.plain(language);
    for (position, block) in blocks.iter().filter(|block| !block.is_empty()).enumerate() {
        if position > 0 {
            writeln!(output)?;
        }
        match block {
            Block::Heading(text) => writeln!(output, "{}\n{}", plain(text), "─".repeat(plain(text).width()))?,
            Block::Paragraph(text) | Block::Notice(text) => writeln!(output, "{}", plain(text))?,
            Block::Display(text) => writeln!(output, "    {}", plain(text))?,
            Block::List(items) => {
                items.iter().try_for_each(|item| writeln!(output, "  • {}", plain(item)))?
            }
            Block::Steps(content) => steps(content, language, output)?,
            Block::Derivation(content) => derivation(content, language, output)?,
            Block::Table(content) => table(content, language, output)?,
            Block::Tree(tree) => {
                writeln!(output, "{}\n", plain(&tree.caption))?;
                outline::tree(tree, language).iter().try_for_each(|line| writeln!(output, "  {line}"))?;
                tree.notice().iter().try_for_each(|notice| writeln!(output, "\n{}", plain(notice)))?;
            }
            Block::Proof(tree) => {
                writeln!(output, "{}\n", plain(&tree.caption))?;
                for line in outline::proof(tree, language) {
                    writeln!(output, "{}", format!("  {line}").trim_end())?;
                }
            }
            Block::Graph(graph) => {
                writeln!(output, "{}\n", plain(&graph.caption))?;
                write(&outline::graph(graph), language, output)?;
            }
            Block::Figure(figure) => {
                writeln!(output, "{}\n", plain(&figure.caption()))?;
                write(&figure.describe(), language, output)?;
            }
        }
    }
    Ok(())
}

fn steps(steps: &Steps, language: Language, output: &mut Output) -> io::Result<()> {
    let digits = steps.items.iter().filter(|(depth, _)| *depth == 0).count().to_string().len();
    let mut number = 0;
    for (depth, text) in &steps.items {
        if *depth == 0 {
            number += 1;
            writeln!(output, "  {number:digits$}. {}", text.plain(language))?;
        } else {
            writeln!(output, "{}• {}", " ".repeat(digits + 2 + 2 * depth), text.plain(language))?;
        }
    }
    Ok(())
}

fn derivation(derivation: &Derivation, language: Language, output: &mut Output) -> io::Result<()> {
    let lines: Vec<[String; 3]> =
        derivation.lines.iter().map(|line| line.each_ref().map(|text| text.plain(language))).collect();
    let widest = |column: usize| lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
    let (signs, formulas) = (widest(0), widest(1));
    for [sign, formula, rule] in &lines {
        write!(output, "  {} ", padded(sign, signs))?;
        if rule.is_empty() {
            writeln!(output, "{formula}")?;
        } else if formulas <= BESIDE {
            writeln!(output, "{}   {rule}", padded(formula, formulas))?;
        } else {
            writeln!(output, "{formula}\n{}{rule}", " ".repeat(signs + 7))?;
        }
    }
    Ok(())
}

fn table(table: &Table, language: Language, output: &mut Output) -> io::Result<()> {
    let plain = |row: &[Text]| row.iter().map(|cell| cell.plain(language)).collect::<Vec<_>>();
    let header = plain(&table.header);
    let body: Vec<_> = table.texts().iter().map(|row| plain(row)).collect();
    let widths: Vec<usize> = (0..header.len())
        .map(|column| body.iter().chain([&header]).map(|row| row[column].width()).fold(1, usize::max))
        .collect();
    let line = |cell: &dyn Fn(usize) -> String, gap: &str, divider: &str| {
        let mut line = String::new();
        for column in 0..widths.len() {
            if column > 0 {
                line += if table.dividers.contains(&column) { divider } else { gap };
            }
            line += &cell(column);
        }
        format!("{}\n", line.trim_end())
    };
    let row = |cells: &[String]| line(&|column| padded(&cells[column], widths[column]), "  ", " │ ");
    write!(output, "{}{}", row(&header), line(&|column| "─".repeat(widths[column]), "──", "─┼─"))?;
    body.iter().try_for_each(|cells| write!(output, "{}", row(cells)))?;
    if let Rows::Values(values) = &table.rows {
        let centred = |column: usize| format!("{:^1$}", rows::DIGIT, widths[column]);
        rows::write(values, line(&centred, "  ", " │ "), output)?;
    }
    Ok(())
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width - text.width()))
}
