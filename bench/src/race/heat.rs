//! One heat of a race: a formula is unpacked or shuffled into a scratch folder, and the solvers run
//! on that one copy in turn. Preparing and checking happen outside the timed runs.

use std::fs::{self, File};
use std::io::{self, PipeReader};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use tempfile::TempDir;
use verdict_cnf::dimacs::{self, Strictness};
use verdict_cnf::{Cnf, input};

use super::Arguments;
use super::answer::{self, Judgement};
use super::command::{Solver, Template};
use super::launcher::{self, Finished};
use super::shuffle::Shuffle;
use super::suite::Entry;
use crate::record::{Instance, Record, Status};

/// A formula that is ready for the solvers. Its scratch folder goes when it is dropped.
pub struct Heat<'a> {
    arguments: &'a Arguments,
    lifeline: &'a PipeReader,
    instance: Instance,
    known: Option<Status>,
    cnf: Cnf,
    folder: TempDir,
    formula: PathBuf,
    proof: PathBuf,
}

impl<'a> Heat<'a> {
    pub fn prepare(
        entry: &Entry,
        shuffle: Option<Shuffle>,
        arguments: &'a Arguments,
        lifeline: &'a PipeReader,
    ) -> Result<Self> {
        let folder =
            TempDir::with_prefix("verdict-bench-").context("cannot make a scratch folder (set TMPDIR)")?;
        let (formula, proof) = (folder.path().join("formula.cnf"), folder.path().join("proof.drat"));
        let strictness = if arguments.relaxed { Strictness::Relaxed } else { Strictness::Normal };
        let mut cnf = dimacs::read(File::open(&entry.path)?, strictness).map_err(explain)?.cnf;
        let mut copy = File::create(&formula)?;
        if let Some(shuffle) = shuffle {
            cnf = shuffle.apply(&cnf)?;
            dimacs::write(copy, &cnf)?;
        } else {
            io::copy(&mut input::decompress(File::open(&entry.path)?)?, &mut copy)?;
        }
        let instance = Instance {
            group: entry.group.clone(),
            file: entry.file.clone(),
            shuffle: shuffle.map(|shuffle| shuffle.to_string()).unwrap_or_default(),
        };
        Ok(Self { arguments, lifeline, instance, known: entry.known, cnf, folder, formula, proof })
    }

    /// Runs one solver and checks its answer.
    pub fn run(&self, solver: &Solver) -> Result<Record> {
        // No solver may be credited with the proof of the one before it.
        if self.proof.exists() {
            fs::remove_file(&self.proof)?;
        }
        let finished = self.measure(&solver.command, self.arguments.time)?;
        let mut judgement = self.judge(&finished);
        let mut check_seconds = None;
        if let Some(checker) = &self.arguments.checker
            && judgement.status == Status::Unsatisfiable
            && solver.command.has_proof()
        {
            let check = self.measure(checker, self.arguments.check_time)?;
            check_seconds = Some(check.usage.wall_seconds);
            judgement = judge_proof(&check);
        }
        Ok(Record {
            instance: self.instance.clone(),
            solver: solver.name.clone(),
            status: judgement.status,
            evidence: judgement.evidence.to_owned(),
            limit_seconds: self.arguments.time,
            usage: finished.usage,
            check_seconds,
            note: judgement.note,
        })
    }

    fn measure(&self, command: &Template, limit_seconds: f64) -> Result<Finished> {
        launcher::measure(
            &command.fill(&self.formula, &self.proof),
            limit_seconds,
            self.folder.path(),
            self.lifeline,
        )
    }

    fn judge(&self, finished: &Finished) -> Judgement {
        let Some(exit) = finished.exit else { return Judgement::plain(Status::Timeout) };
        let judgement = answer::judge(exit, &finished.output, &self.cnf);
        match self.known {
            _ if judgement.status.is_fault() => with_complaint(judgement, finished),
            Some(known) if judgement.status.is_solved() && judgement.status != known => {
                let doubt =
                    if judgement.evidence.is_empty() { "" } else { " (its model holds: correct the table)" };
                let note = format!(
                    "answered {}, but the known answer is {}{doubt}",
                    judgement.status.name(),
                    known.name()
                );
                Judgement::fault(Status::Wrong, note)
            }
            Some(known) if judgement.status == known && judgement.evidence.is_empty() => {
                Judgement { evidence: "known", ..judgement }
            }
            _ => judgement,
        }
    }
}

fn explain(error: dimacs::Error) -> anyhow::Error {
    let place = error.place().map(|place| format!("line {}, column {}: ", place.line, place.column));
    let help = error.help().map(|help| format!("; {help}"));
    anyhow!("{}{error}{}", place.unwrap_or_default(), help.unwrap_or_default())
}

fn judge_proof(check: &Finished) -> Judgement {
    match check.exit {
        None => {
            Judgement::fault(Status::Unverified, "the checker ran out of time; raise --check-time".into())
        }
        Some(exit) if answer::is_verified(exit, &check.output) => {
            Judgement { evidence: "proof", ..Judgement::plain(Status::Unsatisfiable) }
        }
        Some(exit) => {
            let note = format!("the checker did not accept the proof, and ended with {exit}");
            with_complaint(Judgement::fault(Status::Wrong, note), check)
        }
    }
}

fn with_complaint(mut judgement: Judgement, finished: &Finished) -> Judgement {
    if !finished.complaint.is_empty() {
        judgement.note = format!("{}; it said: {}", judgement.note, finished.complaint);
    }
    judgement
}
