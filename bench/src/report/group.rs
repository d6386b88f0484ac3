//! The runs of one folder of files, lined up so that every solver is scored on the same formulas.
//!
//! Groups are never pooled: a figure over several would only measure how the files were picked.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::record::{Instance, Record};

/// Shorter times are noise, which would sway a geometric mean or stretch a logarithmic axis.
const SHORTEST_SECONDS: f64 = 0.001;

pub struct Group<'a> {
    pub name: &'a str,
    pub limit_seconds: f64,
    /// The solvers that ran in this group. The first is the baseline.
    pub solvers: Vec<&'a str>,
    /// In each row, one run of each solver on the same instance.
    pub rows: Vec<Vec<&'a Record>>,
    /// How many runs are in no row, because another solver has no run to match.
    pub unmatched: usize,
}

/// One solver's figures in one group.
pub struct Score {
    pub solved: usize,
    /// Solved, but with no model, proof or known answer to confirm it.
    pub unconfirmed: usize,
    pub par2: f64,
    pub geometric_mean: f64,
    pub peak_mebibytes: f64,
}

/// The time that a run is charged: twice the limit, unless it solved its formula.
pub fn penalised_seconds(run: &Record) -> f64 {
    if run.status.is_solved() {
        run.usage.wall_seconds.max(SHORTEST_SECONDS)
    } else {
        2.0 * run.limit_seconds
    }
}

impl<'a> Group<'a> {
    /// Sorts runs into groups, with the solvers in the given order.
    pub fn split(records: &'a [Record], solvers: &[&'a str]) -> Result<Vec<Self>> {
        let mut groups: BTreeMap<&str, Vec<&Record>> = BTreeMap::new();
        for record in records {
            groups.entry(&record.instance.group).or_default().push(record);
        }
        groups.into_iter().map(|(name, runs)| Self::new(name, &runs, solvers)).collect()
    }

    fn new(name: &'a str, runs: &[&'a Record], solvers: &[&'a str]) -> Result<Self> {
        let limit_seconds = runs[0].limit_seconds;
        let mut solvers = solvers.to_vec();
        solvers.retain(|&solver| runs.iter().any(|run| run.solver == solver));
        let mut instances: BTreeMap<&Instance, Vec<&Record>> = BTreeMap::new();
        for run in runs {
            ensure!(
                run.limit_seconds == limit_seconds,
                "the group {name} was run with limits of {limit_seconds} s and {} s; report on each race apart",
                run.limit_seconds
            );
            instances.entry(&run.instance).or_default().push(run);
        }
        // When a race was repeated, each solver's first runs make one row, its second runs the next.
        let row = |runs: &[&'a Record], repeat: usize| -> Option<Vec<&'a Record>> {
            solvers
                .iter()
                .map(|&solver| runs.iter().copied().filter(|run| run.solver == solver).nth(repeat))
                .collect()
        };
        let rows: Vec<_> =
            instances.values().flat_map(|runs| (0..).map_while(|repeat| row(runs, repeat))).collect();
        Ok(Self { name, limit_seconds, unmatched: runs.len() - rows.len() * solvers.len(), solvers, rows })
    }

    /// The runs of the solver at this position.
    pub fn runs(&self, solver: usize) -> impl Iterator<Item = &'a Record> {
        self.rows.iter().map(move |row| row[solver])
    }

    /// The figures of the solver at this position. The group must have a row.
    pub fn score(&self, solver: usize) -> Score {
        let count = self.rows.len() as f64;
        let solved = || self.runs(solver).filter(|run| run.status.is_solved());
        let times = || self.runs(solver).map(penalised_seconds);
        Score {
            solved: solved().count(),
            unconfirmed: solved().filter(|run| run.evidence.is_empty()).count(),
            par2: times().sum::<f64>() / count,
            geometric_mean: (times().map(f64::ln).sum::<f64>() / count).exp(),
            peak_mebibytes: self.runs(solver).map(|run| run.usage.peak_mebibytes()).fold(0.0, f64::max),
        }
    }
}
