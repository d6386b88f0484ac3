//! Times everything that stands between a formula and a checked refutation.
//!
//! Each file goes through all the stages in turn, so the figures that are compared come from the same
//! few minutes. Times are processor times, which other work on the machine disturbs least.

use std::ffi::OsString;
use std::io::{self, PipeReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::command::Template;
use super::launcher::measure;
use super::suite::Selection;
use crate::record::Status;
use crate::report::write_table;
use crate::{output, text};

const LIMIT_SECONDS: f64 = 3600.0;
const STAGES: [&str; 5] = ["Solve", "Solve with proof", "Peer", "Check DRAT", "Check LRAT"];

#[derive(Args)]
pub struct Arguments {
    /// The `verdict` program
    #[arg(long, default_value = "verdict", value_name = "PATH")]
    verdict: PathBuf,
    /// The other DRAT checker, which must print `s VERIFIED` and exit 0
    #[arg(long, default_value = "rate --skip-unit-deletions", value_name = "COMMAND", value_parser = Template::checker)]
    peer: Template,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (lifeline, _lifeline_holder) = io::pipe()?;
    let row = |name: &str, seconds: [f64; 5]| {
        [text::markdown(name)].into_iter().chain(seconds.map(|time| format!("{time:.2}"))).collect()
    };
    let mut rows: Vec<Vec<String>> = vec![["Seconds"].into_iter().chain(STAGES).map(String::from).collect()];
    let mut totals = [0.0; 5];
    for entry in
        arguments.selection.entries()?.iter().filter(|entry| entry.known != Some(Status::Satisfiable))
    {
        let seconds =
            time_stages(arguments, &entry.path, &lifeline).with_context(|| text::printable(&entry.file))?;
        output::tell(format_args!("{seconds:.2?} {}", entry.file));
        totals = std::array::from_fn(|stage| totals[stage] + seconds[stage]);
        rows.push(row(&entry.file, seconds));
    }
    ensure!(rows.len() > 1, "none of the files is unsatisfiable");
    rows.push(row("All", totals));
    let [solve, with_proof, peer, drat, lrat] = totals;
    let ratios = [
        ("Solving with a proof, to solving without", with_proof / solve),
        ("Checking DRAT, to the peer", drat / peer),
        ("Checking LRAT, to solving", lrat / solve),
    ];
    let ratios = ratios.map(|(name, ratio)| vec![name.to_owned(), format!("{ratio:.3}")]);
    let summary = [&[vec!["Time".to_owned(), "Ratio".to_owned()]], &ratios[..]].concat();
    output::print(|stream| write_table(stream, &rows).and_then(|()| write_table(stream, &summary)))
}

fn time_stages(arguments: &Arguments, cnf: &Path, lifeline: &PipeReader) -> Result<[f64; 5]> {
    let folder = tempfile::tempdir()?;
    let (drat, lrat) = (folder.path().join("proof.drat"), folder.path().join("proof.lrat"));
    let time = |command: Vec<OsString>, answer: &str| {
        let finished = measure(&command, LIMIT_SECONDS, folder.path(), lifeline)?;
        ensure!(
            finished.output.lines().any(|line| line == answer),
            "{command:?} did not print `{answer}`: {}",
            finished.complaint
        );
        Ok(finished.usage.cpu_seconds)
    };
    let verdict = |command: &str, files: &[(&str, &Path)]| {
        let files = files.iter().flat_map(|&(flag, path)| [flag.into(), path.into()]);
        [arguments.verdict.clone().into(), command.into(), cnf.into()].into_iter().chain(files).collect()
    };
    Ok([
        time(verdict("solve", &[]), "s UNSATISFIABLE")?,
        time(verdict("solve", &[("--proof", &drat)]), "s UNSATISFIABLE")?,
        time(arguments.peer.fill(cnf, &drat), "s VERIFIED")?,
        time(verdict("check", &[("--proof", &drat), ("--lrat", &lrat)]), "s VERIFIED")?,
        time(verdict("check", &[("--proof", &lrat)]), "s VERIFIED")?,
    ])
}
