//! The cactus plot: each solver's solved runs, from its fastest to its slowest, against a
//! logarithmic time axis. A curve that is lower and reaches further right is better.
//!
//! A solver has the same colour and marker in every panel, and either is enough to tell it by.

use std::fmt::{self, Write};

use super::group::{Group, penalised_seconds};
use crate::text::xml;

const PANEL_WIDTH: f64 = 440.0;
const PANEL_HEIGHT: f64 = 330.0;
/// The edges of the plotting area within a panel.
const LEFT: f64 = 66.0;
const RIGHT: f64 = PANEL_WIDTH - 20.0;
const TOP: f64 = 38.0;
const BOTTOM: f64 = PANEL_HEIGHT - 52.0;
const LEGEND_ROW_HEIGHT: f64 = 22.0;

/// From Okabe and Ito's palette for colour-blind readers.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/// A circle, a square, a triangle and a diamond, each relative to its centre.
const MARKERS: [&str; 4] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z",
    "m-2.7-2.7h5.4v5.4h-5.4z",
    "m0-4l3.7 6.5h-7.4z",
    "m0-4l4 4l-4 4l-4-4z",
];

/// The whole picture: a legend, and under it the panels, two to a row.
pub fn draw(groups: &[Group<'_>], solvers: &[&str]) -> Result<String, fmt::Error> {
    let groups: Vec<_> = groups.iter().filter(|group| !group.rows.is_empty()).collect();
    let columns = groups.len().clamp(1, 2);
    let width = columns as f64 * PANEL_WIDTH;
    let mut body = String::new();
    let legend_height = draw_legend(&mut body, solvers, width)?;
    for (position, group) in groups.iter().enumerate() {
        let x = (position % columns) as f64 * PANEL_WIDTH;
        let y = (position / columns) as f64 * PANEL_HEIGHT + legend_height;
        writeln!(body, "<g transform='translate({x} {y})'>")?;
        draw_panel(&mut body, group, solvers)?;
        writeln!(body, "</g>")?;
    }
    let height = legend_height + groups.len().div_ceil(columns) as f64 * PANEL_HEIGHT;
    Ok(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         role='img' font-family='Helvetica, Arial, sans-serif' font-size='12' fill='#222'>\n\
         <title>Cactus plot: the time that each solver takes on the formulas it solves</title>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n{body}</svg>\n"
    ))
}

/// Draws the names in as many rows as they need, and returns the height of those.
fn draw_legend(svg: &mut String, solvers: &[&str], width: f64) -> Result<f64, fmt::Error> {
    let (mut x, mut y) = (LEFT, LEGEND_ROW_HEIGHT);
    for (style, solver) in solvers.iter().enumerate() {
        let entry_width = 52.0 + 7.0 * solver.chars().count() as f64;
        if x > LEFT && x + entry_width > width {
            (x, y) = (LEFT, y + LEGEND_ROW_HEIGHT);
        }
        draw_curve(svg, style, &[(x, y - 4.0), (x + 24.0, y - 4.0)], &[(x + 12.0, y - 4.0)])?;
        writeln!(svg, "<text x='{}' y='{y}' font-size='13'>{}</text>", x + 30.0, xml(solver))?;
        x += entry_width;
    }
    Ok(y + 4.0)
}

fn draw_panel(svg: &mut String, group: &Group<'_>, solvers: &[&str]) -> fmt::Result {
    let (count, limit) = (group.rows.len(), group.limit_seconds);
    let fastest = group.rows.iter().flatten().map(|run| penalised_seconds(run)).fold(limit / 10.0, f64::min);
    let (lowest, highest) = (fastest.log10().floor(), (limit * 1.8).log10());
    let x = |solved: usize| LEFT + (RIGHT - LEFT) * solved as f64 / count as f64;
    let y = |seconds: f64| BOTTOM - (BOTTOM - TOP) * (seconds.log10() - lowest) / (highest - lowest);

    writeln!(
        svg,
        "<text x='{LEFT}' y='{}' font-size='14' font-weight='bold'>{}</text>",
        TOP - 10.0,
        xml(group.name)
    )?;
    for exponent in lowest as i32..=highest.floor() as i32 {
        let (seconds, decimals) = (10f64.powi(exponent), (-exponent).max(0) as usize);
        writeln!(svg, "<path d='M{LEFT} {:.1}H{RIGHT}' stroke='#e4e4e4'/>", y(seconds))?;
        draw_label(svg, (LEFT - 7.0, y(seconds) + 4.0), "end", &format!("{seconds:.decimals$}"))?;
    }
    for solved in (0..=count).step_by(tick_step(count)) {
        writeln!(svg, "<path d='M{:.1} {TOP}V{BOTTOM}' stroke='#e4e4e4'/>", x(solved))?;
        draw_label(svg, (x(solved), BOTTOM + 17.0), "middle", &solved.to_string())?;
    }
    writeln!(svg, "<path d='M{LEFT} {TOP}V{BOTTOM}H{RIGHT}' fill='none' stroke='#555'/>")?;
    writeln!(svg, "<path d='M{LEFT} {:.1}H{RIGHT}' stroke='#555' stroke-dasharray='4 4'/>", y(limit))?;
    draw_label(svg, (LEFT + 6.0, y(limit) + 14.0), "start", &format!("limit {limit} s"))?;
    draw_label(svg, ((LEFT + RIGHT) / 2.0, BOTTOM + 37.0), "middle", &format!("solved, of {count}"))?;
    let middle = (TOP + BOTTOM) / 2.0;
    writeln!(
        svg,
        "<text transform='translate(20 {middle}) rotate(-90)' text-anchor='middle'>seconds per formula</text>"
    )?;

    for (style, solver) in solvers.iter().enumerate() {
        let Some(position) = group.solvers.iter().position(|name| name == solver) else { continue };
        let mut times: Vec<f64> =
            group.runs(position).filter(|run| run.status.is_solved()).map(penalised_seconds).collect();
        times.sort_by(f64::total_cmp);
        let points: Vec<_> =
            times.iter().zip(1..).map(|(&seconds, solved)| (x(solved), y(seconds))).collect();
        // Markers thin out before they would touch, and the last point always has one.
        let marked: Vec<_> = points.iter().rev().step_by(count.div_ceil(40)).copied().collect();
        draw_curve(svg, style, &points, &marked)?;
    }
    Ok(())
}

fn draw_label(svg: &mut String, (x, y): (f64, f64), anchor: &str, text: &str) -> fmt::Result {
    writeln!(svg, "<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{text}</text>")
}

fn draw_curve(svg: &mut String, style: usize, points: &[(f64, f64)], marked: &[(f64, f64)]) -> fmt::Result {
    let (colour, marker) = (COLOURS[style % COLOURS.len()], MARKERS[style % MARKERS.len()]);
    write!(svg, "<polyline fill='none' stroke='{colour}' stroke-width='1.6' points='")?;
    points.iter().try_for_each(|(x, y)| write!(svg, "{x:.1},{y:.1} "))?;
    write!(svg, "'/>\n<path fill='{colour}' d='")?;
    marked.iter().try_for_each(|(x, y)| write!(svg, "M{x:.1} {y:.1}{marker}"))?;
    writeln!(svg, "'/>")
}

/// The smallest of 1, 2, 5, 10, 20, ... that cuts the axis into at most ten parts.
fn tick_step(count: usize) -> usize {
    let mut steps = (0..).flat_map(|exponent| [1, 2, 5].map(|digit| digit * 10usize.pow(exponent)));
    steps.find(|step| count <= step * 10).unwrap_or(count)
}
