//! Turns results into tables and a plot, after checking the solvers against each other.

mod cactus;
mod group;
mod markdown;

pub use markdown::write_table;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Args;

use self::group::Group;
use crate::output;
use crate::record::{self, Record, Status};

#[derive(Args)]
pub struct Arguments {
    /// Result files that `race` wrote
    #[arg(required = true, value_name = "CSV")]
    results: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

#[derive(Args)]
pub struct Options {
    /// The solver that the ratios refer to [default: the first]
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// Add a table with a row for each file
    #[arg(long)]
    per_file: bool,
    /// Draw a cactus plot, with a panel for each group
    #[arg(long, value_name = "SVG")]
    plot: Option<PathBuf>,
    /// Replace the output files that you name, if they exist
    #[arg(short, long)]
    pub force: bool,
}

impl Options {
    /// Whether a report on these solvers can be made.
    pub fn check(&self, solvers: &[&str]) -> Result<()> {
        if let Some(name) = self.baseline.as_deref() {
            ensure!(
                solvers.contains(&name),
                "no solver is called {name}; --baseline takes one of {}",
                solvers.join(", ")
            );
        }
        self.plot.as_ref().map_or(Ok(()), |path| output::check(path, "svg", self.force))
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut records = Vec::new();
    for path in &arguments.results {
        let runs = record::read(path)?;
        ensure!(!runs.is_empty(), "{} holds no runs; leave it out", path.display());
        records.extend(runs);
    }
    let mut solvers = Vec::new();
    for record in &records {
        if !solvers.contains(&record.solver.as_str()) {
            solvers.push(&record.solver);
        }
    }
    arguments.options.check(&solvers)?;
    present(records.clone(), solvers, &arguments.options)
}

/// Prints the report, with the solvers in the given order, and fails if any run is at fault.
pub fn present(mut records: Vec<Record>, mut solvers: Vec<&str>, options: &Options) -> Result<ExitCode> {
    cross_check(&mut records);
    solvers.sort_by_key(|&name| Some(name) != options.baseline.as_deref());
    let faults: Vec<&Record> = records.iter().filter(|record| record.status.is_fault()).collect();
    let groups = Group::split(&records, &solvers)?;
    output::print(|stream| markdown::write(stream, &groups, &faults, options.per_file))?;
    if let Some(path) = &options.plot {
        output::create(path, "svg", options.force)?
            .write_all(cactus::draw(&groups, &solvers)?.as_bytes())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    if faults.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    faults.iter().for_each(|fault| output::tell(fault.describe()));
    output::tell(format_args!("FAILED: {} of the {} runs went wrong", faults.len(), records.len()));
    Ok(ExitCode::FAILURE)
}

/// Marks as wrong each answer that another run on the same file contradicts, in any shuffle, unless
/// it has evidence and the other has none.
fn cross_check(records: &mut [Record]) {
    let mut files: BTreeMap<(String, String), Vec<&mut Record>> = BTreeMap::new();
    for record in records.iter_mut().filter(|record| record.status.is_solved()) {
        files.entry((record.instance.group.clone(), record.instance.file.clone())).or_default().push(record);
    }
    for mut runs in files.into_values() {
        let strongest = [Status::Satisfiable, Status::Unsatisfiable].map(|status| {
            let side = runs.iter().filter(|run| run.status == status);
            side.max_by_key(|run| !run.evidence.is_empty()).map(|run| Record::clone(run))
        });
        let [Some(yes), Some(no)] = strongest else { continue };
        for (own, other) in [(&yes, &no), (&no, &yes)] {
            if own.evidence.is_empty() || !other.evidence.is_empty() {
                for run in runs.iter_mut().filter(|run| run.status == own.status) {
                    let evidence = if other.evidence.is_empty() { "none" } else { &other.evidence };
                    run.note = format!(
                        "answered {}, but {} answered {} (evidence: {evidence})",
                        own.status.name(),
                        other.solver,
                        other.status.name()
                    );
                    run.status = Status::Wrong;
                }
            }
        }
    }
}
