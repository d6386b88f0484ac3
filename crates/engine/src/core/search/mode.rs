//! The two modes of search, and when each restarts.
//!
//! Focused mode restarts as soon as its recent clauses are worse than usual, which suits
//! refutations. Stable mode restarts on the Luby sequence, rarely, which suits finding models. They
//! take turns in ever longer rounds, and a stable round gets the ticks of the focused one before it.
//!
//! Each conflict updates a few moving averages. See Oh, "Between SAT and UNSAT", 2015, and Biere and Fröhlich,
//! "Evaluating CDCL restart schemes", 2015.

use crate::Options;
use crate::support::effort::{Ticks, slow_log};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Focused,
    Stable,
}

/// The conflicts that count as recent, and those that count as usual.
const FAST_WINDOW: f64 = 33.0;
const SLOW_WINDOW: f64 = 100_000.0;
const LONGEST_LUBY_GAP: u64 = 1 << 20;

/// An exponential moving average, corrected for having started at zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Average {
    rate: f64,
    sum: f64,
    weight: f64,
}

impl Average {
    fn over(window: f64) -> Self {
        Self { rate: 1.0 / window, sum: 0.0, weight: 0.0 }
    }

    fn record(&mut self, sample: f64) {
        self.sum += self.rate * (sample - self.sum);
        self.weight += self.rate * (1.0 - self.weight);
    }

    pub fn value(&self) -> f64 {
        if self.weight > 0.0 { self.sum / self.weight } else { 0.0 }
    }
}

/// What each mode remembers of its own conflicts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Averages {
    fast_glue: Average,
    pub slow_glue: Average,
    pub decisions_per_conflict: Average,
}

/// Knuth's reluctant doubling, which yields the Luby sequence 1, 1, 2, 1, 1, 2, 4, ….
#[derive(Clone, Copy, Debug)]
struct Luby {
    round: u64,
    term: u64,
}

impl Luby {
    const START: Self = Self { round: 1, term: 1 };

    fn next(self) -> Self {
        if 1 << self.round.trailing_zeros() == self.term {
            Self { round: self.round + 1, term: 1 }
        } else {
            Self { term: 2 * self.term, ..self }
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum RoundEnd {
    Conflicts(u64),
    Ticks(Ticks),
    Never,
}

#[derive(Clone, Debug)]
pub(super) struct Modes {
    pub current: Mode,
    switches: u64,
    round_start: Ticks,
    round_end: RoundEnd,
    averages: [Averages; 2],
    luby: Luby,
    /// The conflict count before which no restart happens.
    earliest_restart: u64,
}

impl Modes {
    pub fn new(options: &Options) -> Self {
        let averages = Averages {
            fast_glue: Average::over(FAST_WINDOW),
            slow_glue: Average::over(SLOW_WINDOW),
            decisions_per_conflict: Average::over(SLOW_WINDOW),
        };
        let (current, round_end) = match options.modes {
            0 => (Mode::Focused, RoundEnd::Never),
            1 => (Mode::Focused, RoundEnd::Conflicts(options.mode_interval)),
            _ => (Mode::Stable, RoundEnd::Never),
        };
        let (round_start, luby) = (Ticks(0), Luby::START);
        Self {
            current,
            switches: 0,
            round_start,
            round_end,
            averages: [averages; 2],
            luby,
            earliest_restart: 1,
        }
    }

    /// Starts the rounds afresh, and keeps the averages.
    pub fn reconfigure(&mut self, conflicts: u64, search_ticks: Ticks, options: &Options) {
        *self = Self { round_start: search_ticks, averages: self.averages, ..Self::new(options) };
        if let RoundEnd::Conflicts(end) = &mut self.round_end {
            *end += conflicts;
        }
    }

    pub fn averages(&self) -> &Averages {
        &self.averages[self.current as usize]
    }

    pub fn record_conflict(&mut self, glue: usize, decisions: u64) {
        let averages = &mut self.averages[self.current as usize];
        averages.fast_glue.record(glue as f64);
        averages.slow_glue.record(glue as f64);
        averages.decisions_per_conflict.record(decisions as f64);
    }

    /// The sign that two in every eight focused rounds give to all their decisions.
    pub fn forced_phase(&self) -> Option<bool> {
        match (self.current, self.switches / 2 % 8) {
            (Mode::Focused, 1) => Some(true),
            (Mode::Focused, 3) => Some(false),
            _ => None,
        }
    }

    #[inline]
    pub fn is_switch_due(&self, conflicts: u64, search_ticks: Ticks) -> bool {
        match self.round_end {
            RoundEnd::Conflicts(end) => conflicts >= end,
            RoundEnd::Ticks(end) => search_ticks > end,
            RoundEnd::Never => false,
        }
    }

    pub fn switch(&mut self, conflicts: u64, search_ticks: Ticks, options: &Options) {
        self.switches += 1;
        match self.current {
            Mode::Focused => {
                self.current = Mode::Stable;
                self.round_end = RoundEnd::Ticks(search_ticks + (search_ticks - self.round_start));
                self.luby = Luby::START;
                self.earliest_restart = conflicts + options.luby_unit;
            }
            Mode::Stable => {
                let round = (self.switches / 2 + 1) as f64;
                let length = options.mode_interval as f64 * round * slow_log(round).powi(4);
                self.current = Mode::Focused;
                self.round_end = RoundEnd::Conflicts(conflicts.saturating_add(length as u64));
                self.earliest_restart = conflicts + 1;
            }
        }
        self.round_start = search_ticks;
    }

    #[inline]
    pub fn is_restart_due(&self, conflicts: u64, options: &Options) -> bool {
        // Both averages have seen the same samples, so comparing them needs no division.
        let is_worsening = |&Averages { fast_glue: fast, slow_glue: slow, .. }| {
            100.0 * fast.sum * slow.weight >= (100 + options.restart_margin) as f64 * slow.sum * fast.weight
        };
        conflicts >= self.earliest_restart && (self.current == Mode::Stable || is_worsening(self.averages()))
    }

    pub fn record_restart(&mut self, conflicts: u64, restarts: u64, options: &Options) {
        let gap = match self.current {
            Mode::Focused => slow_log(restarts as f64) as u64,
            Mode::Stable => {
                self.luby = self.luby.next();
                if self.luby.term * options.luby_unit > LONGEST_LUBY_GAP {
                    self.luby = Luby::START;
                }
                self.luby.term * options.luby_unit
            }
        };
        self.earliest_restart = conflicts + gap.max(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reluctant_doubling_gives_the_luby_sequence() {
        let terms = std::iter::successors(Some(Luby::START), |luby| Some(luby.next())).map(|luby| luby.term);
        assert_eq!(terms.take(15).collect::<Vec<_>>(), [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }

    #[test]
    fn an_average_is_not_biased_towards_zero() {
        let mut average = Average::over(SLOW_WINDOW);
        [6.0, 8.0].into_iter().for_each(|sample| average.record(sample));
        assert!((average.value() - 7.0).abs() < 1e-3);
    }
}
