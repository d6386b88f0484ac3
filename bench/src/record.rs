//! The result of one run of one solver, and the CSV file that holds such results.
//!
//! A row stands alone: it carries its own time limit, and is flushed as soon as it is known, so an
//! interrupted race leaves a valid file.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::table::{Row, Table};
use crate::text::{from_cell, to_cell};

const COLUMNS: [&str; 12] = [
    "group",
    "file",
    "shuffle",
    "solver",
    "status",
    "evidence",
    "limit_seconds",
    "wall_seconds",
    "cpu_seconds",
    "peak_bytes",
    "check_seconds",
    "note",
];

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Satisfiable,
    Unsatisfiable,
    /// The solver gave up by itself.
    Unknown,
    Timeout,
    /// The answer, its model or its proof failed a check.
    Wrong,
    Crash,
    /// The proof checker ran out of time.
    Unverified,
}

impl Status {
    const ALL: [Self; 7] = [
        Self::Satisfiable,
        Self::Unsatisfiable,
        Self::Unknown,
        Self::Timeout,
        Self::Wrong,
        Self::Crash,
        Self::Unverified,
    ];

    /// The word in the CSV file. Faults are in capitals, to stand out in a long list.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "sat",
            Self::Unsatisfiable => "unsat",
            Self::Unknown => "unknown",
            Self::Timeout => "timeout",
            Self::Wrong => "WRONG",
            Self::Crash => "CRASH",
            Self::Unverified => "UNVERIFIED",
        }
    }

    pub fn is_solved(self) -> bool {
        matches!(self, Self::Satisfiable | Self::Unsatisfiable)
    }

    /// Whether such a run fails the whole race.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Wrong | Self::Crash | Self::Unverified)
    }
}

/// One formula as the solvers saw it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    /// The name of the file's folder.
    pub group: String,
    /// The name of the file, without the extension of its compression.
    pub file: String,
    /// The seed of the shuffle, with `p` if polarities were flipped; empty for the file as it is.
    pub shuffle: String,
}

impl Instance {
    /// The file and its shuffle.
    pub fn title(&self) -> String {
        match self.shuffle.as_str() {
            "" => self.file.clone(),
            shuffle => format!("{} (shuffle {shuffle})", self.file),
        }
    }
}

/// What a process used.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub wall_seconds: f64,
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
}

impl Usage {
    pub fn peak_mebibytes(self) -> f64 {
        self.peak_bytes as f64 / f64::from(1 << 20)
    }
}

/// One run.
#[derive(Clone, Debug)]
pub struct Record {
    pub instance: Instance,
    pub solver: String,
    pub status: Status,
    /// What confirms the answer: `model`, `proof`, `known`, or nothing.
    pub evidence: String,
    pub limit_seconds: f64,
    pub usage: Usage,
    /// How long the proof checker took, if it ran.
    pub check_seconds: Option<f64>,
    /// What went wrong, for a fault.
    pub note: String,
}

impl Record {
    /// The run in one line, for the terminal.
    pub fn describe(&self) -> String {
        let Self { instance, solver, status, note, .. } = self;
        let separator = if note.is_empty() { "" } else { ": " };
        format!("{} {solver} on {}/{}{separator}{note}", status.name(), instance.group, instance.title())
    }

    fn from_row(row: &Row<'_>) -> Result<Self> {
        let text = |column| from_cell(row.get(column)).to_owned();
        let number = |column| {
            let cell = row.get(column);
            let value = cell.parse().ok().filter(|value: &f64| (0.0..1e18).contains(value));
            value.with_context(|| format!("`{column}` is `{cell}`; write a number such as 1.5"))
        };
        let status = row.get("status");
        let record = Self {
            instance: Instance { group: text("group"), file: text("file"), shuffle: text("shuffle") },
            solver: text("solver"),
            status: Status::ALL
                .into_iter()
                .find(|known| known.name().eq_ignore_ascii_case(status))
                .with_context(|| {
                    format!(
                        "`status` is `{status}`; write one of {}",
                        Status::ALL.map(Status::name).join(", ")
                    )
                })?,
            evidence: text("evidence"),
            limit_seconds: number("limit_seconds")?,
            usage: Usage {
                wall_seconds: number("wall_seconds")?,
                cpu_seconds: number("cpu_seconds")?,
                peak_bytes: number("peak_bytes")? as u64,
            },
            check_seconds: (!row.get("check_seconds").is_empty())
                .then(|| number("check_seconds"))
                .transpose()?,
            note: text("note"),
        };
        ensure!(record.limit_seconds > 0.0, "`limit_seconds` is 0; write the race's time limit");
        Ok(record)
    }
}

/// Reads the runs of a result file.
pub fn read(path: &Path) -> Result<Vec<Record>> {
    let parse = |row: Row<'_>| Record::from_row(&row).with_context(|| format!("line {}", row.line()));
    Table::read(path, &COLUMNS)
        .and_then(|table| table.rows().map(parse).collect())
        .with_context(|| format!("cannot read the results in {}", path.display()))
}

/// A result file that is being written.
pub struct Writer(csv::Writer<File>);

impl Writer {
    /// Starts an empty file with the header line.
    pub fn new(file: File) -> Result<Self> {
        let mut writer = Self(csv::Writer::from_writer(file));
        writer.write(COLUMNS.map(String::from))?;
        Ok(writer)
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        let seconds = |value: f64| format!("{value:.6}");
        self.write([
            to_cell(&record.instance.group),
            to_cell(&record.instance.file),
            to_cell(&record.instance.shuffle),
            to_cell(&record.solver),
            record.status.name().to_owned(),
            to_cell(&record.evidence),
            record.limit_seconds.to_string(),
            seconds(record.usage.wall_seconds),
            seconds(record.usage.cpu_seconds),
            record.usage.peak_bytes.to_string(),
            record.check_seconds.map(seconds).unwrap_or_default(),
            to_cell(&record.note),
        ])
    }

    fn write(&mut self, cells: [String; COLUMNS.len()]) -> Result<()> {
        self.0.write_record(cells)?;
        self.0.flush().context("cannot write the results")
    }
}
