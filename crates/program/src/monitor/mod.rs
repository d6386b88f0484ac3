//! Follows a run: the time of each phase, and the last that was heard of the search.
//!
//! The record is kept outside the worker, so that it is there even when the worker never comes back.

mod summary;
mod table;

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{FormattedDuration, HumanCount};
use verdict_engine::{Activity, Observer, Progress, Statistics};

use self::summary::Summary;
use self::table::Table;
use crate::files::Output;
use crate::memory::{self, Shared};

#[derive(Clone)]
pub struct Monitor(Arc<Shared<Record>>);

#[derive(Clone)]
struct Record {
    start: Instant,
    phase: &'static str,
    phase_start: Instant,
    /// The time of each phase before it was last entered, in order of first appearance.
    spent: Vec<(&'static str, Duration)>,
    progress: Option<Progress>,
    /// What a search for the best model has so far.
    standing: String,
}

impl Record {
    fn begin(&mut self, phase: &'static str) {
        let now = Instant::now();
        let elapsed = now - self.phase_start;
        match self.spent.iter_mut().find(|(name, _)| *name == self.phase) {
            Some((_, time)) => *time += elapsed,
            None => self.spent.push((self.phase, elapsed)),
        }
        (self.phase, self.phase_start) = (phase, now);
    }
}

impl Monitor {
    /// Starts the clock on the first phase.
    pub fn start(phase: &'static str) -> Self {
        let start = Instant::now();
        let record = Record {
            start,
            phase,
            phase_start: start,
            spent: Vec::new(),
            progress: None,
            standing: String::new(),
        };
        Self(Arc::new(Shared::new(record)))
    }

    /// Ends the current phase, and starts another.
    pub fn begin(&self, phase: &'static str) {
        self.0.with(|record| record.begin(phase));
    }

    pub fn set_standing(&self, standing: String) {
        self.0.with(|record| record.standing = standing);
    }

    /// An observer for the engine that feeds this monitor, and prints a table if it is given an output.
    pub fn observer(&self, table: Option<Output>) -> Box<dyn Observer> {
        Box::new(Follower { monitor: self.clone(), table: table.map(Table::new) })
    }

    /// One line on the state of the run.
    pub fn status(&self) -> String {
        self.0.with(|record| {
            let search = record.progress.map_or(record.standing.clone(), |progress| {
                let conflicts = HumanCount(progress.statistics.conflicts);
                format!("{conflicts} conflicts, {} variables left, ", HumanCount(progress.variables as u64))
            });
            let time = FormattedDuration(record.start.elapsed());
            format!("{time}  {search}{:.0} MB, {}", memory::peak_megabytes(), record.phase)
        })
    }

    /// Closes the record with the printing, which lasts until the summary is written.
    pub fn summary(&self, method: Option<String>, statistics: Option<Statistics>) -> Summary {
        let mut record = self.0.with(|record| record.clone());
        record.begin("printing");
        Summary::new(record, method, statistics)
    }
}

struct Follower {
    monitor: Monitor,
    table: Option<Table>,
}

impl Observer for Follower {
    fn begin(&mut self, activity: Activity) {
        self.monitor.begin(activity.name());
    }

    fn progress(&mut self, progress: &Progress) {
        let (start, phase) = self.monitor.0.with(|record| {
            record.progress = Some(*progress);
            (record.start, record.phase)
        });
        if let Some(table) = &mut self.table {
            table.offer(start.elapsed(), phase, progress);
        }
    }

    fn note(&mut self, note: fmt::Arguments<'_>) {
        if let Some(table) = &mut self.table {
            table.note(note);
        }
    }
}
