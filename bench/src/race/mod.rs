//! Runs solvers side by side.
//!
//! A race is a list of heats, one for each file and shuffle. Within a heat the solvers run one after
//! another, and the first place rotates from heat to heat, so a machine whose speed drifts treats
//! them alike. Workers take whole heats; the main thread alone writes the results.

mod answer;
mod command;
mod heat;
pub mod launcher;
pub mod proofs;
mod shuffle;
mod suite;

use std::io::{self, PipeReader};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::{fs, thread};

use anyhow::{Result, ensure};
use clap::Args;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use self::command::{Solver, Template};
use self::heat::Heat;
use self::shuffle::Shuffle;
use self::suite::{Entry, Selection};
use crate::record::{self, Record};
use crate::{output, report};

#[derive(Args)]
pub struct Arguments {
    /// A competitor; repeat it for each. In COMMAND, {cnf} is the formula (last, if absent) and {proof} a
    /// file to write a proof to
    #[arg(long = "solver", required = true, value_name = "NAME=COMMAND", value_parser = Solver::parse)]
    solvers: Vec<Solver>,
    #[command(flatten)]
    selection: Selection,
    /// Also race on files that look cut short or joined; the solvers must accept them too
    #[arg(long)]
    relaxed: bool,
    /// The limit on each run's wall-clock time
    #[arg(short, long, default_value = "60", value_name = "SECONDS", value_parser = parse_seconds)]
    time: f64,
    /// How many files to race on at once
    #[arg(short, long, default_value = "1", value_name = "N")]
    jobs: NonZeroUsize,
    /// Race on N shuffled copies of each file instead of the file itself
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    shuffles: Option<u16>,
    /// The seed of the first shuffle; the others count up from it
    #[arg(long, default_value_t = 1, value_name = "N", requires = "shuffles")]
    seed: u64,
    /// Also negate about half of the variables in each shuffle
    #[arg(long, requires = "shuffles")]
    polarities: bool,
    /// Verify proofs with this command, which must print `s VERIFIED` and exit 0; {cnf} and {proof} go last,
    /// if absent
    #[arg(long, value_name = "COMMAND", value_parser = Template::checker)]
    checker: Option<Template>,
    /// The limit on each proof check
    #[arg(long, default_value = "600", value_name = "SECONDS", value_parser = parse_seconds, requires = "checker")]
    check_time: f64,
    /// Where the results go [default: the first free one of race-1.csv, race-2.csv, ...]
    #[arg(short, long, value_name = "CSV")]
    output: Option<PathBuf>,
    #[command(flatten)]
    report: report::Options,
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1e-3..=1e9).contains(seconds));
    seconds.ok_or("write a number of seconds from 0.001 up, such as 60")
}

impl Arguments {
    /// Refuses now what would otherwise spoil the race at its end.
    fn check(&self) -> Result<()> {
        let names: Vec<&str> = self.solvers.iter().map(|solver| solver.name.as_str()).collect();
        for (position, name) in names.iter().enumerate() {
            ensure!(!names[..position].contains(name), "two solvers are called {name}; rename one");
        }
        ensure!(
            self.checker.is_none() || self.solvers.iter().any(|solver| solver.command.has_proof()),
            "--checker has nothing to check; put {{proof}} in the command of a solver that writes proofs"
        );
        self.report.check(&names)
    }

    fn shuffles(&self) -> Vec<Option<Shuffle>> {
        let shuffle = |offset: u16| Shuffle {
            seed: self.seed.wrapping_add(offset.into()),
            polarities: self.polarities,
        };
        self.shuffles.map_or(vec![None], |count| (0..count).map(shuffle).map(Some).collect())
    }

    fn output_path(&self) -> PathBuf {
        let free =
            || (1..).map(|number| PathBuf::from(format!("race-{number}.csv"))).find(|path| !path.exists());
        self.output.clone().or_else(free).unwrap_or_default()
    }
}

enum Event {
    Finished(Record),
    /// A file could not be prepared. The other files still run.
    Skipped(anyhow::Error),
    Failed(anyhow::Error),
    Interrupted,
    WorkerDone,
}

/// What the workers share.
struct Schedule<'a> {
    arguments: &'a Arguments,
    heats: Vec<(&'a Entry, Option<Shuffle>)>,
    next: AtomicUsize,
    lifeline: PipeReader,
}

impl Schedule<'_> {
    /// Runs heats until there is none left, or nobody listens to the events.
    fn work(&self, events: &Sender<Event>) -> Result<(), mpsc::SendError<()>> {
        let send = |event| events.send(event).map_err(|_| mpsc::SendError(()));
        let solvers = &self.arguments.solvers;
        loop {
            let position = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(&(entry, shuffle)) = self.heats.get(position) else { return send(Event::WorkerDone) };
            match Heat::prepare(entry, shuffle, self.arguments, &self.lifeline) {
                Ok(heat) => {
                    for solver in solvers.iter().cycle().skip(position).take(solvers.len()) {
                        send(heat.run(solver).map_or_else(Event::Failed, Event::Finished))?;
                    }
                }
                Err(error) => {
                    send(Event::Skipped(error.context(format!("skipped {}", entry.path.display()))))?
                }
            }
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    arguments.check()?;
    let entries = arguments.selection.entries()?;
    let shuffles = arguments.shuffles();
    let heats: Vec<_> =
        entries.iter().flat_map(|entry| shuffles.iter().map(move |&shuffle| (entry, shuffle))).collect();
    let total = heats.len() * arguments.solvers.len();
    let path = arguments.output_path();
    let mut results = record::Writer::new(output::create(&path, "csv", arguments.report.force)?)?;
    output::tell(format_args!("Writing the results of {total} runs to {}", path.display()));

    let (sender, events) = mpsc::channel();
    forward_signals(sender.clone())?;
    let (lifeline, lifeline_holder) = io::pipe()?;
    let mut workers = arguments.jobs.get().min(heats.len());
    let schedule = Schedule { arguments, heats, next: AtomicUsize::new(0), lifeline };
    let (mut records, mut skipped) = (Vec::new(), 0);
    let interrupted = thread::scope(|scope| {
        // However this closure ends, these two go with it: first the workers lose their listener, so
        // that no run cut short is recorded, and then the launchers kill their solvers.
        let _lifeline_holder = lifeline_holder;
        let events = events;
        for _ in 0..workers {
            scope.spawn(|| schedule.work(&sender));
        }
        while workers > 0 {
            match events.recv()? {
                Event::Finished(record) => {
                    results.append(&record)?;
                    show_progress(&record, records.len() + 1, total);
                    records.push(record);
                }
                Event::Skipped(error) => {
                    output::tell(format_args!("error: {error:#}"));
                    skipped += arguments.solvers.len();
                }
                Event::Failed(error) => return Err(error),
                Event::Interrupted => return Ok(true),
                Event::WorkerDone => workers -= 1,
            }
        }
        Ok(false)
    });
    if records.is_empty() {
        // A false start, such as a mistyped solver, should not stand in the way of the next attempt.
        let _ = fs::remove_file(&path);
    }
    let interrupted = interrupted?;

    let finished = records.len();
    let mut code = ExitCode::SUCCESS;
    if !records.is_empty() {
        let names = arguments.solvers.iter().map(|solver| solver.name.as_str());
        code = report::present(records, names.collect(), &arguments.report)?;
    }
    if interrupted {
        output::tell(format_args!("Interrupted after {finished} of the {total} runs"));
        return Ok(ExitCode::from(130));
    }
    ensure!(skipped == 0, "{skipped} of the {total} runs were skipped; see the errors above");
    Ok(code)
}

/// Turns Ctrl-C and SIGTERM into an event. A second one ends the harness without tidying up.
fn forward_signals(events: Sender<Event>) -> Result<()> {
    let seen = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&seen))?;
        signal_hook::flag::register(signal, Arc::clone(&seen))?;
    }
    let mut signals = Signals::new([SIGINT, SIGTERM])?;
    thread::spawn(move || signals.forever().for_each(|_| drop(events.send(Event::Interrupted))));
    Ok(())
}

fn show_progress(record: &Record, done: usize, total: usize) {
    output::tell(format_args!(
        "[{done:>width$}/{total}] {:8.3} s {:7.1} MiB  {}",
        record.usage.wall_seconds,
        record.usage.peak_mebibytes(),
        record.describe(),
        width = total.to_string().len()
    ));
}
