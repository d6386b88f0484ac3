//! A user's propagator inside search.
//!
//! The propagator sees a stack of levels, so search does not backtrack chronologically meanwhile. It is told of changes
//! only when it is about to be asked something, and so never sees the decisions of simplification.
//!
//! A literal that it implies goes on the trail without a reason. Before a conflict is analysed, [`reasons`] asks for
//! those that it depends on and stores them as clauses, so that analysis needs to know nothing of propagators.
//!
//! Every answer is checked before it changes anything, and the first fault ends the call.

mod clauses;
mod reasons;

use verdict_cnf::{Lit as UserLit, Var as UserVar};

use super::Search;
use crate::core::database::{Clause, Database, Level, Reason};
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value, VarMap};
use crate::support::rows::Rows;
use crate::{Cause, Misbehaviour, Propagator};

/// How many literals that are true already a propagator may imply in a row, for each variable.
const IDLE_IMPLICATIONS: usize = 1000;

/// Why the call must end.
pub(crate) enum Halt {
    Asked,
    Fault(Misbehaviour),
}

impl From<Misbehaviour> for Halt {
    fn from(fault: Misbehaviour) -> Self {
        Self::Fault(fault)
    }
}

/// What has come of asking the propagator.
pub(super) enum Contribution {
    Nothing,
    /// The trail or the clauses have changed.
    Progress,
    Conflict(Clause),
}

/// A propagator for the time of one call.
pub(crate) struct External<'a> {
    propagator: &'a mut dyn Propagator,
    pub halt: Option<Halt>,
    /// The clauses that belong to the input from now on: those that stay, and under a proof all.
    pub given: Rows<UserLit>,
    /// Whether it has given any others, so that the solver may know more than its input says.
    pub has_given_more: bool,
    /// The highest variable that it has mentioned.
    pub highest: u32,
    /// Where each level that it knows of starts on the trail.
    level_starts: Vec<usize>,
    /// How much of the trail it knows.
    told: usize,
    /// Whether a literal on the trail may lack its reason.
    owes_reasons: bool,
    /// Whether it has rejected the values that are on the trail.
    has_rejected: bool,
    idle_implications: usize,
    /// By variable, the last search for reasons that has met it.
    visits: VarMap<u64>,
    searches: u64,
}

impl<'a> External<'a> {
    pub fn new(propagator: &'a mut dyn Propagator) -> Self {
        Self {
            propagator,
            halt: None,
            given: Rows::default(),
            has_given_more: false,
            highest: 0,
            level_starts: Vec::new(),
            told: 0,
            owes_reasons: false,
            has_rejected: false,
            idle_implications: 0,
            visits: VarMap::default(),
            searches: 0,
        }
    }

    /// Takes the propagator back to level 0.
    pub fn close(&mut self) {
        if !std::mem::take(&mut self.level_starts).is_empty() {
            self.propagator.backtrack(0);
        }
    }

    /// Tells the propagator of a trail that has no conflict, and takes the first thing that it has to add.
    pub(super) fn consult(
        &mut self,
        search: &mut Search,
        database: &mut Database,
    ) -> Result<Contribution, Halt> {
        database.ticks += Ticks(1);
        self.tell(database)?;
        let clause = self.ask(|propagator| propagator.clause())?;
        // A clause may be the first to mention the variables that come with it.
        let mut has_observed = false;
        while let Some(number) = self.ask(|propagator| propagator.observe())? {
            let var = self.literal(number)?.var();
            has_observed |= observe(search, database, var);
        }
        if let Some(clause) = clause {
            return self.add_clause(search, database, &clause);
        }
        if has_observed {
            return Ok(Contribution::Progress);
        }
        match self.ask(|propagator| propagator.propagate())? {
            Some(number) => self.imply(search, database, number),
            None => Ok(Contribution::Nothing),
        }
    }

    /// The decision that the propagator wants, if any.
    pub(super) fn decision(&mut self, database: &Database) -> Result<Option<Lit>, Halt> {
        let Some(number) = self.ask(|propagator| propagator.decide())? else { return Ok(None) };
        Ok(self.observed(database, number)?.ok().filter(|literal| database.is_open(literal.var())))
    }

    /// Whether the propagator accepts the total assignment on the trail.
    pub(super) fn accepts(&mut self, database: &mut Database) -> Result<bool, Halt> {
        if self.has_rejected {
            return Err(Misbehaviour::RejectedWithoutClause.into());
        }
        let literal = |var: UserVar| {
            let known = database.find(var.lit(true)).expect("an observed variable is never eliminated");
            var.lit(database.value_of(known) == Value::True).to_dimacs()
        };
        let model: Vec<i32> = database.observed_variables().map(literal).collect();
        database.ticks += Ticks::to_scan(model.len());
        self.has_rejected = !self.ask(|propagator| propagator.check_model(&model))?;
        Ok(!self.has_rejected)
    }

    fn imply(
        &mut self,
        search: &mut Search,
        database: &mut Database,
        number: i32,
    ) -> Result<Contribution, Halt> {
        let known = self.observed(database, number)?;
        match (database.value_of(known), known) {
            (Value::True, _) => {
                self.idle_implications += 1;
                if self.idle_implications > IDLE_IMPLICATIONS * (database.variable_count() + 1) {
                    return Err(Misbehaviour::RepeatsItself(number).into());
                }
            }
            (Value::Unset, Ok(literal)) if database.trail.level() > Level::ROOT => {
                database.trail.assign(literal, database.trail.level(), Reason::None);
                self.owes_reasons = true;
            }
            // A conflict needs its reason now, and so does a unit, which the trail keeps without one.
            _ => {
                let reason = self.checked_reason(database, number, usize::MAX)?;
                return Ok(clauses::attach(search, database, reason, true));
            }
        }
        Ok(Contribution::Progress)
    }

    fn tell(&mut self, database: &mut Database) -> Result<(), Halt> {
        self.tell_backtracking(database)?;
        while let Some(literal) = database.next_fixed_observed() {
            self.has_rejected = false;
            self.ask(|propagator| propagator.assigned(literal.to_dimacs(), Cause::Fixed))?;
        }
        let trail = &database.trail;
        loop {
            let level = Level(self.level_starts.len() as u32);
            let is_last = level == trail.level();
            let end = if is_last { trail.literals().len() } else { trail.start_of(level.above()) };
            let start = if level == Level::ROOT { end } else { self.told };
            for &literal in &trail.literals()[start..end] {
                self.idle_implications = 0;
                if database.flags[literal.var()].is_observed {
                    let cause =
                        if literal == trail.decision(level) { Cause::Decided } else { Cause::Implied };
                    self.ask(|propagator| propagator.assigned(database.export(literal).to_dimacs(), cause))?;
                }
            }
            self.told = end;
            if is_last {
                return Ok(());
            }
            self.level_starts.push(end);
            self.has_rejected = false;
            self.ask(|propagator| propagator.new_level())?;
        }
    }

    fn tell_backtracking(&mut self, database: &mut Database) -> Result<(), Halt> {
        let level = database.trail.take_lowest_level();
        let Some(&start) = self.level_starts.get(level.index()) else { return Ok(()) };
        self.level_starts.truncate(level.index());
        (self.told, self.has_rejected) = (start, false);
        self.owes_reasons &= level > Level::ROOT;
        self.ask(|propagator| propagator.backtrack(level.index()))
    }

    fn ask<T>(&mut self, question: impl FnOnce(&mut dyn Propagator) -> T) -> Result<T, Halt> {
        let answer = question(self.propagator);
        if self.propagator.wants_to_stop() { Err(Halt::Asked) } else { Ok(answer) }
    }

    fn literal(&mut self, number: i32) -> Result<UserLit, Misbehaviour> {
        let literal = UserLit::from_dimacs(number).ok_or(Misbehaviour::NotALiteral(number))?;
        self.highest = self.highest.max(literal.var().number());
        Ok(literal)
    }

    fn observed(&self, database: &Database, number: i32) -> Result<Result<Lit, bool>, Misbehaviour> {
        let literal = UserLit::from_dimacs(number).ok_or(Misbehaviour::NotALiteral(number))?;
        database.find_observed(literal).ok_or(Misbehaviour::Unobserved(number))
    }
}

/// Observes a variable, at any level. Returns whether it is new to the propagator.
pub(crate) fn observe(search: &mut Search, database: &mut Database, var: UserVar) -> bool {
    let is_new = database.find_observed(var.lit(true)).is_none();
    if is_new {
        search.release(database);
        database.observe(var);
        database.restore();
        search.backtrack_to_root(database);
    }
    is_new
}
