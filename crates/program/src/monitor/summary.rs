//! The closing `c` lines: where the time went, and how much work was done.

use std::io::{self, Write};

use verdict_engine::Statistics;

use super::Record;
use crate::memory;

pub struct Summary {
    record: Record,
    method: Option<String>,
    /// The final counts, or the last ones heard of if the engine was left behind.
    statistics: Option<Statistics>,
}

impl Summary {
    pub(super) fn new(record: Record, method: Option<String>, statistics: Option<Statistics>) -> Self {
        let last_heard = record.progress.map(|progress| progress.statistics);
        Self { record, method, statistics: statistics.or(last_heard) }
    }

    pub fn write(&self, out: &mut dyn Write, with_statistics: bool) -> io::Result<()> {
        let mut record = self.record.clone();
        record.begin("total");
        let total = record.phase_start - record.start;
        let total_seconds = total.as_secs_f64().max(f64::EPSILON);

        if let Some(statistics) = self.statistics.filter(|_| with_statistics) {
            writeln!(out, "c\nc {:>14} {:>12}", "count", "per second")?;
            for (name, count) in statistics.entries() {
                writeln!(out, "c {count:14} {:12.0}  {name}", count as f64 / total_seconds)?;
            }
        }
        writeln!(out, "c\nc {:>9} {:>6}", "seconds", "share")?;
        for (phase, time) in record.spent.into_iter().chain([(record.phase, total)]) {
            let seconds = time.as_secs_f64();
            writeln!(out, "c {seconds:9.3} {:5.1}%  {phase}", 100.0 * seconds / total_seconds)?;
        }
        write!(out, "c\nc ")?;
        if let Some(method) = &self.method {
            write!(out, "method {method}, ")?;
        }
        if let Some(statistics) = self.statistics {
            write!(out, "conflicts {}, ", statistics.conflicts)?;
        }
        writeln!(out, "peak allocation {:.1} MB", memory::peak_megabytes())
    }
}
