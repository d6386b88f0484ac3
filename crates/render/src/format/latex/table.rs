//! Tables that break across pages, and are made to fit the width of the line.

use std::io::{self, Write};

use super::inline;
use crate::document::{Rows, Stream};
use crate::format::{Output, rows};
use crate::picture::{PAGE, Size};
use crate::{Derivation, Language, Table, Text};

/// The space between two columns, in the units of a drawing.
const GAP: f64 = 16.0;
/// The widest heading over a column of digits that is kept on one line when room is short.
const HEADING: f64 = 200.0;

pub fn write(table: &Table, language: Language, output: &mut Output) -> io::Result<()> {
    let natural =
        natural_widths([&table.header].into_iter().chain(table.texts()).map(Vec::as_slice), language);
    // Half the space between columns is enough for digits, when that is what it takes.
    let is_tight = table.is_streamed() && natural.iter().map(|width| width + GAP).sum::<f64>() > PAGE[0];
    let spacing = if is_tight { r"\setlength{\tabcolsep}{3pt}" } else { "" };
    writeln!(output, r"\begingroup\setlength{{\extrarowheight}}{{2pt}}{spacing}")?;
    if let Rows::Values(values) = &table.rows {
        truth_table(table, values, &natural, is_tight, language, output)?;
    } else {
        begin(table, &Vec::from_iter(0..natural.len()), &fitted(&natural), language, output)?;
        table.texts().iter().try_for_each(|cells| writeln!(output, r"{} \\", row(cells, language)))?;
        writeln!(output, r"\end{{longtable}}")?;
    }
    writeln!(output, r"\endgroup")
}

pub fn derivation(derivation: &Derivation, language: Language, output: &mut Output) -> io::Result<()> {
    let columns = fitted(&natural_widths(derivation.lines.iter().map(|line| line.as_slice()), language));
    writeln!(output, r"\begin{{longtable}}{{r@{{\ }}{}>{{\small}}{}}}", columns[1], columns[2])?;
    derivation.lines.iter().try_for_each(|line| writeln!(output, r"{} \\[2pt]", row(line, language)))?;
    writeln!(output, r"\end{{longtable}}")
}

/// A table too wide for the line is cut into several, each of which repeats the variables if it can.
fn truth_table(
    table: &Table,
    values: &Stream,
    natural: &[f64],
    is_tight: bool,
    language: Language,
    output: &mut Output,
) -> io::Result<()> {
    let count = natural.len();
    let folds = |column: usize| is_tight && natural[column] > HEADING;
    let width = |column: usize| if folds(column) { HEADING } else { natural[column] } + GAP / 2.0;
    let room = |columns: &[usize]| PAGE[0] - columns.iter().map(|&column| width(column)).sum::<f64>();
    let mut repeated: Vec<usize> =
        (0..table.dividers.iter().copied().min().unwrap_or(0).min(count)).collect();
    if room(&repeated) < HEADING + GAP {
        repeated.clear();
    }
    let mut parts = vec![repeated.clone()];
    for column in repeated.len()..count {
        match parts.last_mut() {
            Some(part) if room(part) >= width(column) => part.push(column),
            _ => parts.push(repeated.iter().copied().chain([column]).collect()),
        }
    }
    for part in parts {
        let kind =
            |&column: &usize| if folds(column) { paragraph("centering", HEADING) } else { "c".to_owned() };
        begin(table, &part, &part.iter().map(kind).collect::<Vec<_>>(), language, output)?;
        rows::write_columns(values, &part, vec![rows::DIGIT; part.len()].join(" & ") + " \\\\\n", output)?;
        writeln!(output, r"\end{{longtable}}")?;
    }
    Ok(())
}

/// Opens a table of some of the columns, whose header comes again on each page.
fn begin(
    table: &Table,
    columns: &[usize],
    kinds: &[String],
    language: Language,
    output: &mut Output,
) -> io::Result<()> {
    let rule = |column| if table.dividers.contains(column) { "|" } else { "" };
    let kinds: String = columns.iter().zip(kinds).flat_map(|(column, kind)| [rule(column), kind]).collect();
    writeln!(output, r"\begin{{longtable}}{{{kinds}}}")?;
    // The header is set before the rows, so it takes an unseen row to align it in one run of LaTeX.
    let widest = columns.iter().filter_map(|&column| {
        table
            .texts()
            .iter()
            .map(|row| &row[column])
            .max_by_key(|cell| Size::Normal.width(cell, language) as u64)
    });
    if !table.texts().is_empty() {
        writeln!(output, r"{} \kill", row(widest, language))?;
    }
    let header = row(columns.iter().map(|&column| &table.header[column]), language);
    writeln!(output, "\\hline\n{header} \\\\\n\\hline\n\\endhead\n\\hline\n\\endfoot")
}

fn row<'a>(cells: impl IntoIterator<Item = &'a Text>, language: Language) -> String {
    cells.into_iter().map(|cell| inline(cell, language)).collect::<Vec<_>>().join(" & ")
}

fn natural_widths<'a>(rows: impl Iterator<Item = &'a [Text]>, language: Language) -> Vec<f64> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(row.len(), 8.0_f64);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = width.max(Size::Normal.width(cell, language));
        }
    }
    widths
}

/// The kind of each column. Narrow ones keep their width, and the others share what is left.
fn fitted(natural: &[f64]) -> Vec<String> {
    let room = PAGE[0] - GAP * natural.len() as f64;
    if natural.iter().sum::<f64>() <= room {
        return vec!["l".to_owned(); natural.len()];
    }
    let is_wide = |width: f64| width > (room / natural.len() as f64).max(2.0 * GAP);
    let left = room - natural.iter().filter(|&&width| !is_wide(width)).sum::<f64>();
    // Square roots, so that one very long cell does not starve the other columns.
    let shares: f64 = natural.iter().filter(|&&width| is_wide(width)).map(|width| width.sqrt()).sum();
    let folded = |width: f64| paragraph("raggedright", (left * width.sqrt() / shares).max(2.0 * GAP));
    natural.iter().map(|&width| if is_wide(width) { folded(width) } else { "l".to_owned() }).collect()
}

fn paragraph(alignment: &str, width: f64) -> String {
    format!(r">{{\{alignment}\arraybackslash}}p{{{:.2}\linewidth}}", width / PAGE[0] - 0.005)
}
