//! The depth-first search over a cursor's splits, which can pause at any node, and its proof.
//!
//! Only the first branch of a split is a decision. Once that is refuted, the second is a forced
//! literal like those that the cursor finds. Each forced literal enters the proof as a clause with
//! the negated decisions above it, and leaves again when the last of those decisions is refuted.
//!
//! A tree that shares its work searches one cube at a time, whose literals count as decisions that
//! have no second branch.

use super::cubes::{Cube, Cubes};
use super::{Cursor, Outlook};
use crate::Interruption;
use crate::interface::control::Quota;
use crate::specialists::{Derivation, Finding, Resources};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{self, Lit, Value, VarMap};

struct Level {
    /// How many literals were forced before this level's decision.
    forced_before: usize,
    /// The share of the tree that lies in the second branch.
    share: f64,
}

pub(crate) struct Tree<'a> {
    cursor: Box<dyn Cursor + 'a>,
    cubes: Option<&'a Cubes>,
    /// Whether it has a cube to search, or the whole tree.
    has_work: bool,
    /// One for each split that still has a second branch to search. Those are the last decisions.
    levels: Vec<Level>,
    /// How many of the cursor's levels lie above those.
    depth: usize,
    negated_decisions: Vec<Lit>,
    forced: Vec<Lit>,
    /// The literal that leads to the next node.
    next: Option<Lit>,
    /// The share of the tree below the next node, if each split is even.
    share: f64,
    closed_share: f64,
}

impl<'a> Tree<'a> {
    pub fn new(cursor: Box<dyn Cursor + 'a>, cubes: Option<&'a Cubes>) -> Self {
        Self {
            cursor,
            cubes,
            has_work: cubes.is_none(),
            depth: 0,
            levels: Vec::new(),
            negated_decisions: Vec::new(),
            forced: Vec::new(),
            next: None,
            share: 1.0,
            closed_share: 0.0,
        }
    }

    /// An estimate of how much of the tree will be closed once the next node is: above 0, and at most 1.
    pub fn progress(&self) -> f64 {
        (self.closed_share + self.share).max(f64::MIN_POSITIVE)
    }

    /// Searches on for about this many ticks, and at most as many dead ends and splits as are `left`.
    pub fn search(&mut self, resources: &mut Resources<'_>, allowance: Ticks, mut left: Quota) -> Finding {
        let Resources { context, statistics, ticks, derivation } = resources;
        let budget = Budget::new(*ticks, allowance, &context.limits);
        while !budget.is_spent(*ticks) {
            if left.conflicts == 0 {
                return Finding::Interrupted(Interruption::ConflictLimit);
            }
            let mut holds = true;
            if let Some(cubes) = self.cubes {
                if !self.has_work {
                    let Some(cube) = cubes.take() else { break };
                    holds = self.enter(cube, ticks);
                } else if cubes.is_lacking() && !self.levels.is_empty() {
                    self.give_away(cubes);
                    statistics.cubes += 1;
                }
            }
            let known = self.forced.len();
            let outlook = if holds {
                self.cursor.advance(self.next, &mut self.forced, ticks)
            } else {
                Outlook::DeadEnd
            };
            statistics.look_aheads += 1;
            self.prove_forced(known, derivation);
            match outlook {
                Outlook::Satisfied => return Finding::Model(self.model()),
                Outlook::Split(_) if left.decisions == 0 => {
                    self.next = None;
                    return Finding::Interrupted(Interruption::DecisionLimit);
                }
                Outlook::Split(literal) => {
                    left.decisions -= 1;
                    statistics.decisions += 1;
                    self.decide(literal);
                }
                Outlook::DeadEnd => {
                    statistics.conflicts += 1;
                    left.conflicts -= 1;
                    if let Some(level) = self.levels.pop() {
                        self.take_second_branch(level, derivation);
                    } else if self.cubes.is_none_or(|cubes| self.leave(cubes, derivation)) {
                        return Finding::Refuted;
                    }
                }
            }
        }
        Finding::Nothing
    }

    /// Moves from the root to a cube, and returns whether unit propagation lets it stand.
    fn enter(&mut self, cube: Cube, ticks: &mut Ticks) -> bool {
        (self.has_work, self.next, self.depth) = (true, None, 1);
        (self.negated_decisions, self.share) = (cube.negation, cube.share);
        self.cursor.descend();
        self.negated_decisions.iter().all(|&negated| self.cursor.assume(!negated, ticks))
    }

    /// Moves from a refuted cube to the root, and returns whether no cube is left anywhere. The clauses
    /// of the literals that were forced in it stay in the proof, for the cubes that it was split from.
    fn leave(&mut self, cubes: &Cubes, derivation: &mut Derivation<'_>) -> bool {
        (0..self.depth).for_each(|_| self.cursor.ascend());
        self.forced.clear();
        self.closed_share += std::mem::take(&mut self.share);
        self.has_work = false;
        cubes.close(&self.negated_decisions, derivation)
    }

    /// Makes the topmost decision part of the cube, and its second branch a cube for another thread.
    fn give_away(&mut self, cubes: &Cubes) {
        let position = self.negated_decisions.len() - self.levels.len();
        let Level { forced_before, share } = self.levels.remove(0);
        let parent = &self.negated_decisions[..position];
        let settled = self.forced[..forced_before].iter().chain([&self.negated_decisions[position]]);
        let negation = parent.iter().copied().chain(settled.map(|&literal| !literal)).collect();
        cubes.give(parent.to_vec(), Cube { negation, share });
        self.depth += 1;
    }

    fn decide(&mut self, literal: Lit) {
        self.share /= 2.0;
        self.levels.push(Level { forced_before: self.forced.len(), share: self.share });
        self.negated_decisions.push(!literal);
        self.cursor.descend();
        self.next = Some(literal);
    }

    fn take_second_branch(&mut self, level: Level, derivation: &mut Derivation<'_>) {
        if derivation.is_wanted() {
            derivation.add(&self.negated_decisions);
            self.for_each_lemma(level.forced_before, |lemma| derivation.delete(lemma));
        }
        self.next = self.negated_decisions.pop();
        self.forced.truncate(level.forced_before);
        self.forced.extend(self.next);
        self.closed_share += std::mem::replace(&mut self.share, level.share);
        self.cursor.ascend();
    }

    fn prove_forced(&mut self, first: usize, derivation: &mut Derivation<'_>) {
        if derivation.is_wanted() {
            self.for_each_lemma(first, |lemma| derivation.add(lemma));
        }
    }

    /// Visits the clauses of the forced literals from `first` on, which are all of the current level.
    fn for_each_lemma(&mut self, first: usize, mut visit: impl FnMut(&[Lit])) {
        for &literal in &self.forced[first..] {
            self.negated_decisions.push(literal);
            visit(&self.negated_decisions);
            self.negated_decisions.pop();
        }
    }

    fn model(&self) -> VarMap<bool> {
        let values = self.cursor.values();
        let mut model = VarMap::filled(values.len() / 2, false);
        literal::variables(model.len()).for_each(|var| model[var] = values[var.lit(true)] == Value::True);
        model
    }
}
