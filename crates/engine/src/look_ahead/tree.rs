//! The depth-first search over a cursor's splits, which can pause at any node, and its proof.
//!
//! Only the first branch of a split is a decision. Once that is refuted, the second is a forced
//! literal like those that the cursor finds. Each forced literal enters the proof as a clause with
//! the negated decisions above it, and leaves again when the last of those decisions is refuted.

use super::{Cursor, Outlook};
use crate::Interruption;
use crate::effort::{Budget, Ticks};
use crate::literal::{self, Lit, Value, VarMap};
use crate::specialist::{Derivation, Finding, Workbench};

struct Level {
    /// How many literals were forced before this level's decision.
    forced_before: usize,
    /// The share of the tree that lies in the second branch.
    share: f64,
}

pub(crate) struct Tree<'a> {
    cursor: Box<dyn Cursor + 'a>,
    levels: Vec<Level>,
    negated_decisions: Vec<Lit>,
    forced: Vec<Lit>,
    /// The literal that leads to the next node.
    next: Option<Lit>,
    /// The share of the tree below the next node, if each split is even.
    share: f64,
    closed_share: f64,
}

impl<'a> Tree<'a> {
    pub fn new(cursor: Box<dyn Cursor + 'a>) -> Self {
        Self {
            cursor,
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

    /// Searches on for about this many ticks, and at most this many dead ends.
    pub fn search(&mut self, workbench: &mut Workbench<'_>, allowance: Ticks, mut conflicts: u64) -> Finding {
        let Workbench { context, statistics, ticks, derivation } = workbench;
        let budget = Budget::new(*ticks, allowance, &context.limits);
        while !budget.is_spent(*ticks) {
            if conflicts == 0 {
                return Finding::Interrupted(Interruption::ConflictLimit);
            }
            let known = self.forced.len();
            let outlook = self.cursor.advance(self.next, &mut self.forced, ticks);
            statistics.look_aheads += 1;
            self.prove_forced(known, derivation);
            match outlook {
                Outlook::Satisfied => return Finding::Model(self.model()),
                Outlook::Split(literal) => {
                    statistics.decisions += 1;
                    self.decide(literal);
                }
                Outlook::DeadEnd => {
                    statistics.conflicts += 1;
                    conflicts -= 1;
                    let Some(level) = self.levels.pop() else { return Finding::Refuted };
                    self.take_second_branch(level, derivation);
                }
            }
        }
        Finding::Nothing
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
