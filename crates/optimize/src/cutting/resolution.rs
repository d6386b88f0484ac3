//! Learning clauses, and finding the decisions behind a literal. An inequality takes part as a clause that it implies.

use verdict_cnf::{Integer, Lit, Var};

use super::{Reason, Solver};

/// Minimisation follows reasons this deep, and only through rows of at most this length.
const DEEPEST: u32 = 30;
const LONGEST_FOLLOWED: usize = 50;
/// A clause this many times as long as its glue is replaced by the decisions behind it.
const SPRAWL: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Clear,
    /// In the clause, or implied by it.
    Seen,
    NotImplied,
}

impl Solver {
    /// Appends false literals, none on the root level, under which the reason implies this literal, or else is false.
    pub fn explain(&mut self, reason: Reason, implied: Option<Lit>, causes: &mut Vec<Lit>) {
        let trail = &self.trail;
        let (inequality, room) = match reason {
            Reason::Decision => return,
            Reason::Clause(index) => {
                let literals = &self.store.clauses[index as usize].literals;
                causes.extend(literals.iter().filter(|&&it| Some(it) != implied && !trail.is_ruled_out(it)));
                return self.store.charge(literals.len());
            }
            Reason::Row(index) => {
                (&self.store.rows[index as usize].inequality, Some(&self.store.rows[index as usize].room))
            }
            Reason::Lemma(index) => (&self.lemmas[index as usize].1.inequality, None),
        };
        let end = implied.map_or(usize::MAX, |literal| trail.step(literal.var()).position as usize);
        let (mut slack, start) = (room.cloned().unwrap_or_else(|| inequality.slack(|_| true)), causes.len());
        let mut candidates: Vec<(&Integer, Lit)> = Vec::new();
        for (coefficient, literal) in &inequality.terms {
            let is_false = trail.is_false_before(*literal, end);
            if Some(*literal) == implied || is_false {
                slack -= coefficient;
                candidates
                    .extend((is_false && !trail.is_ruled_out(*literal)).then_some((coefficient, *literal)));
            }
        }
        if room.is_none() {
            candidates.sort_by(|left, right| right.0.cmp(left.0));
        }
        // The smallest are left out while the rest suffice.
        for (coefficient, literal) in candidates.into_iter().rev() {
            let without = &slack + coefficient;
            if without.is_negative() { slack = without } else { causes.push(literal) }
        }
        self.store.charge(inequality.terms.len() + causes.len() - start);
    }

    /// Follows the reasons of the false literals in `pending`, until decisions or levels up to `floor`. Gives the
    /// literals there as a clause, which is false.
    pub fn trace(&mut self, mut pending: Vec<Lit>, floor: u32) -> Vec<Lit> {
        let (mut clause, mut next) = (Vec::new(), 0);
        while let Some(&literal) = pending.get(next) {
            next += 1;
            if std::mem::replace(&mut self.marks[literal.var().index()], Mark::Seen) == Mark::Clear {
                match self.trail.step(literal.var()) {
                    step if step.level == 0 => {}
                    step if step.level <= floor || step.reason == Reason::Decision => clause.push(literal),
                    step => self.explain(step.reason, Some(!literal), &mut pending),
                }
            }
        }
        pending.iter().for_each(|literal| self.marks[literal.var().index()] = Mark::Clear);
        clause
    }

    /// A false assumption, and the assumptions that make it so.
    pub(super) fn decisions_behind(&mut self, assumption: Lit) -> Vec<Lit> {
        self.trace(vec![assumption], 0).into_iter().map(|literal| !literal).chain([assumption]).collect()
    }

    /// Learns the first-UIP clause, and jumps back to assert it.
    pub(super) fn learn_clause(&mut self, conflict: Reason) {
        let (mut causes, mut clause, mut marked) = (Vec::new(), Vec::new(), Vec::new());
        self.explain(conflict, None, &mut causes);
        self.note_use(conflict);
        let Some(level) = causes.iter().map(|literal| self.trail.step(literal.var()).level).max() else {
            self.is_refuted = true;
            return;
        };
        let (mut open, mut position) = (0, self.trail.literals.len());
        let uip = loop {
            for literal in causes.drain(..) {
                if std::mem::replace(&mut self.marks[literal.var().index()], Mark::Seen) == Mark::Clear {
                    marked.push(literal.var());
                    self.bump(literal.var());
                    if self.trail.step(literal.var()).level == level {
                        open += 1
                    } else {
                        clause.push(literal)
                    }
                }
            }
            let is_seen = |literal: &Lit| self.marks[literal.var().index()] == Mark::Seen;
            position = self.trail.literals[..position].iter().rposition(is_seen).expect("a literal is open");
            let literal = self.trail.literals[position];
            open -= 1;
            if open == 0 {
                break literal;
            }
            let reason = self.trail.step(literal.var()).reason;
            self.note_use(reason);
            self.explain(reason, Some(literal), &mut causes);
        };
        clause.retain(|&literal| !self.is_implied(literal, 0, &mut causes, &mut marked));
        marked.into_iter().for_each(|var| self.marks[var.index()] = Mark::Clear);
        if clause.len() > SPRAWL * (1 + self.trail.glue(clause.iter().copied()) as usize) {
            clause = self.trace(clause, 0);
        }
        clause.push(!uip);
        clause.sort_by_key(|literal| std::cmp::Reverse(self.trail.step(literal.var()).level));
        let (id, glue) = (self.log.clause(&clause), self.trail.glue(clause.iter().copied()));
        self.backtrack(clause.get(1).map_or(0, |second| self.trail.step(second.var()).level));
        self.assert_clause(clause, id, glue);
    }

    /// Whether the literals that are seen make this one false. `stack` is scratch space.
    fn is_implied(&mut self, literal: Lit, depth: u32, stack: &mut Vec<Lit>, marked: &mut Vec<Var>) -> bool {
        let (var, start) = (literal.var(), stack.len());
        if depth > 0 && self.marks[var.index()] != Mark::Clear {
            return self.marks[var.index()] == Mark::Seen;
        }
        let reason = self.trail.step(var).reason;
        let is_followed = match reason {
            Reason::Clause(_) => depth < DEEPEST,
            Reason::Row(row) => {
                depth < DEEPEST && self.store.rows[row as usize].inequality.terms.len() <= LONGEST_FOLLOWED
            }
            Reason::Decision | Reason::Lemma(_) => false,
        };
        let is_implied = is_followed && {
            self.explain(reason, Some(!literal), stack);
            (start..stack.len()).all(|position| self.is_implied(stack[position], depth + 1, stack, marked))
        };
        stack.truncate(start);
        if depth > 0 {
            self.marks[var.index()] = if is_implied { Mark::Seen } else { Mark::NotImplied };
            marked.push(var);
        }
        is_implied
    }
}
