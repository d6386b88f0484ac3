//! The report as Markdown, with columns padded so that it also reads well in a terminal.

use std::io::{self, Write};

use super::group::{Group, Score, penalised_seconds};
use crate::record::Record;
use crate::text::markdown;

/// Writes any faults first, so that nobody quotes the figures without seeing them.
pub fn write(
    out: &mut impl Write,
    groups: &[Group<'_>],
    faults: &[&Record],
    per_file: bool,
) -> io::Result<()> {
    if !faults.is_empty() {
        writeln!(out, "### FAILED\n")?;
        faults.iter().try_for_each(|fault| writeln!(out, "- {}", markdown(&fault.describe())))?;
        writeln!(out)?;
    }
    for group in groups {
        writeln!(out, "### {}\n", markdown(group.name))?;
        if group.unmatched > 0 {
            writeln!(out, "Runs left out because another solver has none to match: {}.\n", group.unmatched)?;
        }
        if !group.rows.is_empty() {
            write_summary(out, group)?;
            if per_file {
                write_files(out, group)?;
            }
        }
    }
    Ok(())
}

fn write_summary(out: &mut impl Write, group: &Group<'_>) -> io::Result<()> {
    let (limit, count) = (group.limit_seconds, group.rows.len());
    writeln!(out, "Time limit {limit} s. In brackets, the ratio to {}.\n", markdown(group.solvers[0]))?;
    let scores: Vec<Score> = (0..group.solvers.len()).map(|solver| group.score(solver)).collect();
    let solved = format!("Solved of {count}");
    let mut rows = vec![
        ["Solver", &solved, "PAR-2 (s)", "Geometric mean (s)", "Peak memory (MiB)"]
            .map(String::from)
            .to_vec(),
    ];
    for (position, (solver, score)) in group.solvers.iter().zip(&scores).enumerate() {
        let cell = |figure: fn(&Score) -> f64, decimals| {
            with_ratio(figure(score), decimals, (position > 0).then(|| figure(&scores[0])))
        };
        rows.push(vec![
            markdown(solver),
            cell(|score| score.solved as f64, 0),
            cell(|score| score.par2, 3),
            cell(|score| score.geometric_mean, 3),
            cell(|score| score.peak_mebibytes, 1),
        ]);
    }
    write_table(out, &rows)?;
    let unconfirmed: Vec<String> = (group.solvers.iter().zip(&scores))
        .filter(|(_, score)| score.unconfirmed > 0)
        .map(|(solver, score)| format!("{} from {}", score.unconfirmed, markdown(solver)))
        .collect();
    if !unconfirmed.is_empty() {
        writeln!(
            out,
            "Answers that no model, proof or known answer confirms: {}.\n",
            unconfirmed.join(", ")
        )?;
    }
    Ok(())
}

fn write_files(out: &mut impl Write, group: &Group<'_>) -> io::Result<()> {
    let mut header = vec!["File".to_owned(), "Answer".to_owned()];
    for unit in ["s", "MiB"] {
        header.extend(group.solvers.iter().map(|solver| format!("{} ({unit})", markdown(solver))));
    }
    let mut rows = vec![header];
    for runs in &group.rows {
        let answer =
            runs.iter().find(|run| run.status.is_solved()).map_or("unknown", |run| run.status.name());
        let mut row = vec![markdown(&runs[0].instance.title()), answer.to_owned()];
        let baseline = |position: usize| (position > 0).then_some(runs[0]);
        row.extend(runs.iter().enumerate().map(|(position, run)| {
            if !run.status.is_solved() {
                return run.status.name().to_owned();
            }
            let baseline = baseline(position).filter(|baseline| baseline.status.is_solved());
            with_ratio(penalised_seconds(run), 3, baseline.map(penalised_seconds))
        }));
        row.extend(runs.iter().enumerate().map(|(position, run)| {
            with_ratio(
                run.usage.peak_mebibytes(),
                1,
                baseline(position).map(|run| run.usage.peak_mebibytes()),
            )
        }));
        rows.push(row);
    }
    write_table(out, &rows)
}

fn with_ratio(value: f64, decimals: usize, baseline: Option<f64>) -> String {
    match baseline.filter(|&baseline| baseline > 0.0).map(|baseline| value / baseline) {
        Some(ratio) if ratio > 0.0 && ratio < 0.01 => format!("{value:.decimals$} ({ratio:.1e}×)"),
        Some(ratio) => format!("{value:.decimals$} ({ratio:.2}×)"),
        None => format!("{value:.decimals$}"),
    }
}

/// Writes a header and its rows, with the first column to the left and the others to the right.
pub fn write_table(out: &mut impl Write, rows: &[Vec<String>]) -> io::Result<()> {
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0))
        .collect();
    for (position, row) in rows.iter().enumerate() {
        write!(out, "| {:<1$} |", row[0], widths[0])?;
        row.iter().zip(&widths).skip(1).try_for_each(|(cell, &width)| write!(out, " {cell:>width$} |"))?;
        if position == 0 {
            write!(out, "\n|-{}-|", "-".repeat(widths[0]))?;
            widths[1..].iter().try_for_each(|&width| write!(out, "-{}:|", "-".repeat(width)))?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}
