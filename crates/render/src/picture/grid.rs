//! The values of a family of variables as a grid: a board, a Sudoku, a timetable.

use std::collections::HashSet;

use verdict_logic::syntax::Grid;

use super::{Anchor, Colour, Drawing, Pen, Size};
use crate::{Block, Figure, Language, Table, Text, math, text};

/// The height of a cell, and its least width.
const CELL: f64 = 32.0;
/// The room beside the widest text of a cell.
const PADDING: f64 = 14.0;
const MARK: f64 = 16.0;

/// A grid under one valuation.
pub struct FilledGrid {
    family: String,
    rows: Vec<String>,
    columns: Vec<String>,
    /// Row by row, what the true variables put in each cell. That is empty if they only mark it.
    cells: Vec<Vec<Option<String>>>,
    has_marks: bool,
}

impl FilledGrid {
    /// The grid of a family, with the variables whose names pass the test.
    pub fn new(family: &str, grid: &Grid, is_true: impl Fn(&str) -> bool) -> Self {
        let mut cells = vec![vec![None; grid.columns.len()]; grid.rows.len()];
        for cell in grid.cells.iter().filter(|cell| is_true(&cell.variable)) {
            let text: &mut String = cells[cell.place[0]][cell.place[1]].get_or_insert_default();
            if let Some(content) = &cell.content {
                *text += if text.is_empty() { "" } else { ", " };
                *text += content;
            }
        }
        let has_marks = grid.cells.iter().all(|cell| cell.content.is_none());
        Self {
            family: family.to_owned(),
            rows: grid.rows.clone(),
            columns: grid.columns.clone(),
            cells,
            has_marks,
        }
    }

    /// The side of the boxes, if the grid is a Sudoku: it is filled, and no box holds anything twice.
    fn box_side(&self) -> Option<usize> {
        let (size, side) = (self.rows.len(), self.rows.len().isqrt());
        let mut seen = HashSet::new();
        let is_new = |position: usize| {
            let (row, column) = (position / size, position % size);
            self.cells[row][column]
                .as_ref()
                .is_some_and(|text| seen.insert((row / side, column / side, text)))
        };
        let is_square = side > 1 && side * side == size && self.columns.len() == size;
        (is_square && (0..size * size).all(is_new)).then_some(side)
    }
}

impl Figure for FilledGrid {
    fn caption(&self) -> Text {
        text!("The grid of {family}", "La grille de {family}", family = math::name(&self.family))
    }

    fn draw(&self, language: Language) -> Drawing {
        let texts = self.cells.iter().flatten().flatten().chain(&self.columns);
        let widest =
            texts.map(|text| Size::Normal.width(&Text::verbatim(text), language)).fold(0.0, f64::max);
        let (mut drawing, width) = (Drawing::default(), CELL.max(widest + PADDING));
        let corner = |row: usize, column: usize| [column as f64 * width, row as f64 * CELL];
        let centre = |row: usize, column: usize| [(column as f64 + 0.5) * width, (row as f64 + 0.5) * CELL];
        for (row, cells) in self.cells.iter().enumerate() {
            let heading = Text::verbatim(&self.rows[row]);
            drawing.label([-8.0, centre(row, 0)[1]], heading, Anchor::End, Size::Small, Colour::GREY);
            for (column, text) in
                cells.iter().enumerate().filter_map(|(column, it)| Some((column, it.as_ref()?)))
            {
                let [x, y] = centre(row, column);
                if self.has_marks {
                    drawing.rectangle(
                        corner(row, column),
                        [width, CELL],
                        0.0,
                        Some(Colour::BLUE.tint()),
                        None,
                    );
                    drawing.rectangle(
                        [x - MARK / 2.0, y - MARK / 2.0],
                        [MARK; 2],
                        MARK / 2.0,
                        Some(Colour::BLUE),
                        None,
                    );
                } else {
                    drawing.label([x, y], Text::verbatim(text), Anchor::Middle, Size::Normal, Colour::INK);
                }
            }
        }
        for (column, heading) in self.columns.iter().enumerate() {
            let at = [centre(0, column)[0], -12.0];
            drawing.label(at, Text::verbatim(heading), Anchor::Middle, Size::Small, Colour::GREY);
        }
        let ([right, bottom], side) = (corner(self.rows.len(), self.columns.len()), self.box_side());
        let pen = |position: usize| match side {
            Some(side) if position.is_multiple_of(side) => Pen::solid(Colour::INK, 1.6),
            _ => Pen::solid(Colour::GREY, 0.6),
        };
        for row in 1..self.rows.len() {
            drawing.line(corner(row, 0), [right, corner(row, 0)[1]], pen(row));
        }
        for column in 1..self.columns.len() {
            drawing.line(corner(0, column), [corner(0, column)[0], bottom], pen(column));
        }
        drawing.rectangle([0.0; 2], [right, bottom], 0.0, None, Some(Pen::solid(Colour::INK, 1.6)));
        drawing
    }

    fn describe(&self) -> Vec<Block> {
        let line = |heading: &str, cells: &mut dyn Iterator<Item = &str>| -> Vec<Text> {
            [Text::verbatim(heading)].into_iter().chain(cells.map(Text::verbatim)).collect()
        };
        let rows = self.rows.iter().zip(&self.cells).map(|(heading, cells)| {
            line(
                heading,
                &mut cells.iter().map(|cell| match cell {
                    None => "·",
                    Some(_) if self.has_marks => "●",
                    Some(text) => text,
                }),
            )
        });
        let table = Table::new(line("", &mut self.columns.iter().map(String::as_str)), rows.collect());
        let dividers = (1..=self.columns.len()).step_by(self.box_side().unwrap_or(usize::MAX));
        vec![Block::Table(dividers.fold(table, Table::divided_before))]
    }
}

/// A sentence as a picture, for a format that holds nothing else.
pub struct Placard(pub Text);

impl Figure for Placard {
    fn caption(&self) -> Text {
        self.0.clone()
    }

    fn draw(&self, _: Language) -> Drawing {
        let mut drawing = Drawing::default();
        drawing.label([0.0; 2], self.0.clone(), Anchor::Middle, Size::Normal, Colour::INK);
        drawing
    }

    fn describe(&self) -> Vec<Block> {
        Vec::new()
    }
}
