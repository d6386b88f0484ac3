//! Tables: small ones of texts, and long ones of truth values that are never held in memory.

use std::io;

use super::Text;

/// Rows under a header.
pub struct Table {
    pub(crate) header: Vec<Text>,
    pub(crate) rows: Rows,
    /// The columns that have a rule on their left.
    pub(crate) dividers: Vec<usize>,
}

pub(crate) type Stream = dyn Fn(&mut dyn FnMut(&[bool]) -> io::Result<()>) -> io::Result<()> + Send;

pub(crate) enum Rows {
    Texts(Vec<Vec<Text>>),
    Values(Box<Stream>),
}

impl Table {
    /// A table of texts. Each row is padded or cut to the length of the header.
    pub fn new(header: Vec<Text>, mut rows: Vec<Vec<Text>>) -> Self {
        rows.iter_mut().for_each(|row| row.resize(header.len(), Text::default()));
        Self { header, rows: Rows::Texts(rows), dividers: Vec::new() }
    }

    /// A table of truth values, shown as 0 and 1. When it is written, `rows` is called with a function
    /// to give each row to, and stops at its first error.
    pub fn streamed(
        header: Vec<Text>,
        rows: impl Fn(&mut dyn FnMut(&[bool]) -> io::Result<()>) -> io::Result<()> + Send + 'static,
    ) -> Self {
        Self { header, rows: Rows::Values(Box::new(rows)), dividers: Vec::new() }
    }

    /// Draws a rule on the left of a column, such as the first after the variables.
    #[must_use]
    pub fn divided_before(mut self, column: usize) -> Self {
        self.dividers.extend((column > 0).then_some(column));
        self
    }

    pub(crate) fn is_streamed(&self) -> bool {
        matches!(self.rows, Rows::Values(_))
    }

    /// The rows, unless they are streamed.
    pub(crate) fn texts(&self) -> &[Vec<Text>] {
        if let Rows::Texts(rows) = &self.rows { rows } else { &[] }
    }
}
