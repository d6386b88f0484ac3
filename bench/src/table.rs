//! Reads a delimited file by the names of its columns, however a spreadsheet or an editor saved it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use csv::{ReaderBuilder, StringRecord, Trim};

/// The rows of a file with a header line.
pub struct Table {
    header: StringRecord,
    rows: Vec<StringRecord>,
}

/// One row of a [`Table`].
pub struct Row<'a> {
    table: &'a Table,
    cells: &'a StringRecord,
}

impl Table {
    /// Reads a file whose header has all the `required` columns. Its first line shows whether tabs,
    /// semicolons or commas part the cells.
    pub fn read(path: &Path, required: &[&str]) -> Result<Self> {
        let bytes = fs::read(path)?;
        let (text, _, malformed) = encoding_rs::UTF_8.decode(&bytes);
        ensure!(!malformed, "the text is not Unicode; save it as UTF-8");
        let text = text.trim_start_matches(['\r', '\n', ' ']);
        let delimiter = text.bytes().find(|byte| b"\t;,".contains(byte)).unwrap_or(b',');
        let mut reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .flexible(true)
            .trim(Trim::All)
            .from_reader(text.as_bytes());
        let mut table = Self { header: reader.headers()?.clone(), rows: Vec::new() };
        for name in required {
            table.column(name).with_context(|| {
                format!("there is no `{name}` column; the first line must name {}", required.join(", "))
            })?;
        }
        table.rows = reader.records().collect::<Result<_, _>>()?;
        table.rows.retain(|cells| cells.iter().any(|cell| !cell.is_empty()));
        Ok(table)
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().map(|cells| Row { table: self, cells })
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|heading| heading.eq_ignore_ascii_case(name))
    }
}

impl<'a> Row<'a> {
    /// The cell in the named column, which is empty if the row or the file has none.
    pub fn get(&self, column: &str) -> &'a str {
        self.table.column(column).and_then(|position| self.cells.get(position)).unwrap_or("")
    }

    /// The number of the line on which the row starts.
    pub fn line(&self) -> u64 {
        self.cells.position().map_or(0, csv::Position::line)
    }
}
