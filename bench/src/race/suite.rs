//! Chooses the files of a race and finds their known answers.
//!
//! A file is known by its folder's name and its own, less the extension of any compression. No two
//! files of a race share both, since their results could not be told apart.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use crate::output;
use crate::record::Status;
use crate::table::{Row, Table};

const COMPRESSED: [&str; 5] = ["gz", "xz", "lzma", "bz2", "zst"];
const FORMULAS: [&str; 2] = ["cnf", "dimacs"];

#[derive(Args)]
pub struct Selection {
    /// DIMACS files, or folders to search for *.cnf and *.dimacs; either may be compressed
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Keep only the files whose name contains this text; repeat it to keep more
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Known answers: a table with the columns `file` and `answer`, and optionally `group` and `quick`
    #[arg(long, value_name = "TSV")]
    answers: Option<PathBuf>,
    /// Keep only the files that the known answers mark as quick
    #[arg(long, requires = "answers")]
    quick: bool,
}

/// A file to race on.
pub struct Entry {
    pub path: PathBuf,
    pub group: String,
    pub file: String,
    pub known: Option<Status>,
    quick: bool,
}

impl Selection {
    /// The chosen files, by group and then by name.
    pub fn entries(&self) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for path in &self.paths {
            let before = entries.len();
            collect(path, &mut entries).with_context(|| format!("cannot read {}", path.display()))?;
            ensure!(
                entries.len() > before,
                "{} holds no *.cnf or *.dimacs file; name the files instead",
                path.display()
            );
        }
        entries.retain(|entry| {
            self.filter.is_empty() || self.filter.iter().any(|text| entry.file.contains(text))
        });
        ensure!(!entries.is_empty(), "no file's name contains the text of a --filter; loosen it");
        entries.sort_by(|a, b| (&a.group, &a.file, &a.path).cmp(&(&b.group, &b.file, &b.path)));
        entries.dedup_by(|a, b| a.path == b.path);
        for pair in entries.windows(2) {
            ensure!(
                (&pair[0].group, &pair[0].file) != (&pair[1].group, &pair[1].file),
                "{} and {} would have the same name in the results; leave one out",
                pair[0].path.display(),
                pair[1].path.display()
            );
        }
        if let Some(path) = &self.answers {
            look_up(path, &mut entries)
                .with_context(|| format!("cannot use the answers in {}", path.display()))?;
        }
        entries.retain(|entry| entry.quick || !self.quick);
        ensure!(!entries.is_empty(), "none of these files is marked in the `quick` column; drop --quick");
        Ok(entries)
    }
}

fn collect(path: &Path, entries: &mut Vec<Entry>) -> Result<()> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    if !fs::metadata(path)?.is_dir() {
        let folder = std::path::absolute(path)?.parent().context("it is in no folder")?.canonicalize()?;
        entries.push(Entry {
            path: folder.join(path.file_name().unwrap_or_default()),
            group: name(&folder),
            file: unpacked_name(&name(path)).to_owned(),
            known: None,
            quick: false,
        });
        return Ok(());
    }
    for child in fs::read_dir(path)? {
        let child = child?;
        let child_name = name(&child.path());
        // Links to folders are not followed, since they can loop.
        let wanted =
            child.file_type()?.is_dir() || strip_extension(unpacked_name(&child_name), &FORMULAS).is_some();
        if wanted && !child_name.starts_with('.') {
            collect(&child.path(), entries).context(child_name)?;
        }
    }
    Ok(())
}

fn strip_extension<'a>(name: &'a str, extensions: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.rsplit_once('.')?;
    extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}

fn unpacked_name(name: &str) -> &str {
    strip_extension(name, &COMPRESSED).unwrap_or(name)
}

/// Fills in what the table knows. Rows of the entry's own group come before others of its name.
fn look_up(path: &Path, entries: &mut [Entry]) -> Result<()> {
    let table = Table::read(path, &["file", "answer"])?;
    let mut unlisted = 0;
    for entry in entries.iter_mut() {
        let mut rows: Vec<Row<'_>> =
            table.rows().filter(|row| unpacked_name(row.get("file")) == entry.file).collect();
        if rows.iter().any(|row| row.get("group") == entry.group) {
            rows.retain(|row| row.get("group") == entry.group);
        }
        let Some(first) = rows.first() else {
            unlisted += 1;
            continue;
        };
        entry.known = known_answer(first)?;
        entry.quick = !matches!(first.get("quick").to_lowercase().as_str(), "" | "no" | "false" | "0");
        for row in &rows {
            ensure!(
                known_answer(row)? == entry.known,
                "lines {} and {} disagree about {}; remove one",
                first.line(),
                row.line(),
                entry.file
            );
        }
    }
    ensure!(
        unlisted < entries.len(),
        "its `file` column lists none of the files; it should hold names without folders"
    );
    if unlisted > 0 {
        output::tell(format_args!("warning: {} does not list {unlisted} of the files", path.display()));
    }
    Ok(())
}

fn known_answer(row: &Row<'_>) -> Result<Option<Status>> {
    let answer = row.get("answer");
    Ok(match answer.to_uppercase().as_str() {
        "" | "UNKNOWN" => None,
        "SAT" | "SATISFIABLE" => Some(Status::Satisfiable),
        "UNSAT" | "UNSATISFIABLE" | "0" => Some(Status::Unsatisfiable),
        count if !count.starts_with('0') && count.bytes().all(|byte| byte.is_ascii_digit()) => {
            Some(Status::Satisfiable)
        }
        _ => bail!(
            "line {}: the answer is `{answer}`; write SAT, UNSAT, unknown or a number of models",
            row.line()
        ),
    })
}
