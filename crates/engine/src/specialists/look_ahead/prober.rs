//! The cursor that probes: it tries both values of the most promising variables at each node.
//!
//! A probe that ends in a conflict forces its negation. The variables that are left are weighed
//! again, and of the heaviest few, the one whose two probes shorten the most clauses is the split.
//! Clauses may have any length. A node takes a few dozen passes over its residue, and each level
//! keeps one.

use super::assignment::{Assignment, Conflict};
use super::lanes::{Implied, LANE_COUNT, Lanes};
use super::residue::Residue;
use super::weights::Weights;
use super::{Cursor, Outlook};
use crate::specialists::snapshot::Snapshot;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, LitMap, Value, Var};

/// Sweeps in a row without a failed probe, after which the rest of the implications are given up.
const PATIENCE: usize = 8;

/// The share of the best promise that a variable needs to have its probes scored.
const FINALIST_SHARE: f32 = 0.5;

/// The least score of a probe, so that a product still tells the other one's.
const LEAST_SCORE: f32 = 0.01;

pub(crate) struct Prober<'a> {
    snapshot: &'a Snapshot,
    assignment: Assignment,
    /// One for each level. That of the current level is not there yet if `is_level_new`.
    residues: Vec<Residue>,
    is_level_new: bool,
    spare: Residue,
    weights: Weights,
    ranking: Vec<u64>,
    /// The variables that are probed. Each has two lanes side by side, the positive one first.
    candidates: Vec<Var>,
    implied: Implied,
    /// The lanes whose variables are still unassigned.
    open: Lanes,
}

impl<'a> Prober<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        let variable_count = snapshot.variable_count();
        Self {
            snapshot,
            assignment: Assignment::new(variable_count),
            residues: vec![Residue::unsorted(&snapshot.clauses)],
            is_level_new: false,
            spare: Residue::default(),
            weights: Weights::new(variable_count),
            ranking: Vec::new(),
            candidates: Vec::new(),
            implied: Implied(LitMap::filled(variable_count, Lanes::NONE)),
            open: Lanes::NONE,
        }
    }

    /// After a split was proposed, the positive literal of the best variable that `suits`.
    pub fn most_promising(&self, suits: impl Fn(&Lit) -> bool) -> Option<Lit> {
        let literals = self.weights.variables.iter().map(|var| var.lit(true)).filter(suits);
        literals.max_by_key(|literal| self.weights.promise(literal.var()).to_bits())
    }

    fn look_ahead(&mut self, forced: &mut Vec<Lit>, ticks: &mut Ticks) -> Result<Outlook, Conflict> {
        let mut is_left = self.weigh(ticks);
        while is_left {
            self.preselect();
            let known = forced.len();
            self.probe(forced, ticks)?;
            is_left = forced.len() == known || self.weigh(ticks);
            if is_left && let Some(var) = self.best_candidate() {
                return Ok(Outlook::Split(var.lit(true)));
            }
        }
        Ok(Outlook::Satisfied)
    }

    /// Assigns the literal and all that follows, in every lane too.
    fn propagate(&mut self, literal: Lit, ticks: &mut Ticks) -> Result<(), Conflict> {
        let mut next = self.assignment.trail.len();
        self.assignment.assign(literal);
        while let Some(&literal) = self.assignment.trail.get(next) {
            next += 1;
            self.implied.0[literal] = Lanes::ALL;
            let shortened = &self.snapshot.occurrences[(!literal).index()];
            *ticks += Ticks(1 + shortened.len() as u64 / 2);
            for &clause in shortened {
                self.assignment.apply(&self.snapshot.clauses[clause as usize])?;
            }
        }
        Ok(())
    }

    /// Brings the residue and the weights up to date. Returns whether any clause is left.
    fn weigh(&mut self, ticks: &mut Ticks) -> bool {
        let level = self.assignment.level();
        let parent = level - usize::from(std::mem::take(&mut self.is_level_new));
        self.spare.reduce(&self.residues[parent], &self.assignment.values);
        std::mem::swap(&mut self.spare, &mut self.residues[level]);
        let size = self.residues[level].size();
        *ticks += Ticks(20 + (size + self.snapshot.variable_count()) as u64 / 3);
        if size > 0 {
            self.weights.update(&self.residues[level]);
        }
        size > 0
    }

    /// Gives the lanes to the most promising variables.
    fn preselect(&mut self) {
        // Positive floats are ordered like their bits.
        let rank = |&var: &Var| !(u64::from(self.weights.promise(var).to_bits()) << 32 | u64::from(var.0));
        self.ranking.clear();
        self.ranking.extend(self.weights.variables.iter().map(rank));
        if self.ranking.len() > LANE_COUNT / 2 {
            self.ranking.select_nth_unstable(LANE_COUNT / 2);
            self.ranking.truncate(LANE_COUNT / 2);
        }
        self.candidates.clear();
        self.candidates.extend(self.ranking.iter().map(|&rank| Var(!rank as u32)));
        self.implied.0.fill(Lanes::NONE);
        self.open = Lanes::NONE;
        for (lane, probe) in self.candidates.iter().flat_map(|var| var.both_literals()).enumerate() {
            self.implied.0[probe].insert(lane);
            self.open.insert(lane);
        }
    }

    /// Propagates all probes, and assigns the negations of those that fail.
    fn probe(&mut self, forced: &mut Vec<Lit>, ticks: &mut Ticks) -> Result<(), Conflict> {
        let (mut last_sums, mut patience) = (None, PATIENCE);
        while patience > 0 && self.open != Lanes::NONE {
            let residue = &self.residues[self.assignment.level()];
            *ticks += Ticks(5 + residue.size() as u64 / 16);
            self.implied.sweep(residue);
            let (failed, sums) = self.implied.survey(&self.weights.variables, self.open);
            if failed & self.open != Lanes::NONE {
                self.force_negations(failed & self.open, forced, ticks)?;
                patience = PATIENCE;
            } else if last_sums.replace(sums) == Some(sums) {
                break;
            } else {
                patience -= 1;
            }
        }
        Ok(())
    }

    fn force_negations(
        &mut self,
        failed: Lanes,
        forced: &mut Vec<Lit>,
        ticks: &mut Ticks,
    ) -> Result<(), Conflict> {
        for lane in failed.iter() {
            let negation = self.candidates[lane / 2].lit(lane % 2 == 1);
            // It is not false, since propagation would then have met the probe's conflict.
            if self.assignment.values[negation] == Value::Unset {
                forced.push(negation);
                self.propagate(negation, ticks)?;
            }
        }
        for (index, var) in self.candidates.iter().enumerate() {
            if self.assignment.values[var.lit(true)] != Value::Unset {
                self.open.remove(2 * index);
                self.open.remove(2 * index + 1);
            }
        }
        Ok(())
    }

    /// `None` if all candidates have been assigned.
    fn best_candidate(&self) -> Option<Var> {
        let promise = |lane: usize| self.weights.promise(self.candidates[lane / 2]);
        let bar = FINALIST_SHARE * self.open.iter().map(promise).fold(0.0, f32::max);
        let mut finalists = Lanes::NONE;
        self.open.iter().filter(|&lane| promise(lane) >= bar).for_each(|lane| finalists.insert(lane));
        let mut scores = [0.0_f32; LANE_COUNT];
        for literal in self.weights.variables.iter().flat_map(|var| var.both_literals()) {
            let lanes = self.implied.0[literal] & finalists;
            lanes.iter().for_each(|lane| scores[lane] += self.weights.net(literal));
        }
        let score = |lane: usize| scores[lane].max(LEAST_SCORE);
        let merit = |&lane: &usize| (score(lane) * score(lane + 1) * promise(lane)).to_bits();
        finalists.iter().step_by(2).max_by_key(merit).map(|lane| self.candidates[lane / 2])
    }
}

impl Cursor for Prober<'_> {
    fn descend(&mut self) {
        self.assignment.descend();
        self.is_level_new = true;
        if self.residues.len() == self.assignment.level() {
            self.residues.push(Residue::default());
        }
    }

    fn ascend(&mut self) {
        self.assignment.ascend();
        self.is_level_new = false;
    }

    fn assume(&mut self, literal: Lit, ticks: &mut Ticks) -> bool {
        match self.assignment.values[literal] {
            Value::Unset => self.propagate(literal, ticks).is_ok(),
            value => value == Value::True,
        }
    }

    fn advance(&mut self, literal: Option<Lit>, forced: &mut Vec<Lit>, ticks: &mut Ticks) -> Outlook {
        let propagated = literal.map_or(Ok(()), |literal| self.propagate(literal, ticks));
        propagated.and_then(|()| self.look_ahead(forced, ticks)).unwrap_or(Outlook::DeadEnd)
    }

    fn values(&self) -> &LitMap<Value> {
        &self.assignment.values
    }
}
