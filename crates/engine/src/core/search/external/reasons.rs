//! Asking a propagator for the reasons that a conflict depends on.
//!
//! The walk costs as much as the part of the implication graph that leads to the conflict. A literal keeps its level even
//! if its reason would allow a lower one, which analysis can bear: it only makes the learned clause less sharp.

use verdict_cnf::Lit as UserLit;

use super::{External, Halt, clauses};
use crate::Misbehaviour;
use crate::core::database::{Database, Level, Reason};
use crate::core::search::Search;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value};

impl External<'_> {
    /// Gives a reason to every implied literal behind these assigned ones. Returns false if one of those has turned out
    /// to be a unit, and search is back at the root.
    pub(in crate::core::search) fn explain(
        &mut self,
        search: &mut Search,
        database: &mut Database,
        mut pending: Vec<Lit>,
    ) -> Result<bool, Halt> {
        self.tell_backtracking(database)?;
        if !self.owes_reasons {
            return Ok(true);
        }
        self.searches += 1;
        self.visits.grow(self.visits.len().max(database.variable_count()), 0);
        while let Some(var) = pending.pop().map(Lit::var) {
            let assignment = database.trail.assignments[var];
            let is_new = std::mem::replace(&mut self.visits[var], self.searches) != self.searches;
            if !is_new || assignment.level == Level::ROOT {
                continue;
            }
            database.ticks += Ticks(1);
            let literal = database.trail.literals()[assignment.position as usize];
            if assignment.reason() == Reason::None && database.trail.decision(assignment.level) != literal {
                let number = database.export(literal).to_dimacs();
                let mut reason = self.checked_reason(database, number, assignment.position as usize)?;
                if reason.len() < 2 {
                    clauses::attach(search, database, reason, true);
                    return Ok(false);
                }
                let clause = clauses::store(database, &mut reason, true);
                database.trail.assignments[var].set_reason(clause.as_reason_for(literal));
            }
            pending.extend(database.trail.assignments[var].reason().literals(&database.arena));
        }
        Ok(true)
    }

    /// The open literals of the reason for a literal. All its others must be false before this position of the trail.
    pub(super) fn checked_reason(
        &mut self,
        database: &mut Database,
        implied: i32,
        position: usize,
    ) -> Result<Vec<Lit>, Halt> {
        let numbers = self.ask(|propagator| propagator.reason(implied))?;
        if !numbers.contains(&implied) {
            return Err(Misbehaviour::ReasonLacksLiteral(implied).into());
        }
        let mut known = Vec::with_capacity(numbers.len());
        for &other in &numbers {
            let imported = self.observed(database, other)?;
            let is_late = imported.is_ok_and(|literal| {
                let assignment = database.trail.assignments[literal.var()];
                assignment.level > Level::ROOT && assignment.position as usize >= position
            });
            if other != implied
                && (database.value_of(imported) != Value::False || is_late || other == -implied)
            {
                return Err(Misbehaviour::ReasonNotFalse { implied, other }.into());
            }
            known.push(imported);
        }
        if database.proof.is_some() {
            self.given.push(numbers.into_iter().filter_map(UserLit::from_dimacs));
        } else {
            self.has_given_more = true;
        }
        Ok(clauses::open_literals(database, &known).expect("no literal of a reason is true at the root"))
    }
}
