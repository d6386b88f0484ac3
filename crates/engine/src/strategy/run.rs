//! The work on one formula, in steps that a schedule can list.
//!
//! Each step either ends the run, which it reports as an [`End`] so that `?` leaves the schedule, or hands on to
//! the next. A specialist may add clauses to the formula, and search then starts afresh with them.

use std::borrow::Cow;
use std::convert::Infallible;

use verdict_cnf::{Cnf, Lit, TooLarge, Var};

use super::locality;
use crate::cdcl::Cdcl;
use crate::core::database::Database;
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::specialists::linear::{self, Attempt};
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Derivation, Finding, Keep, Resources, Specialist, View};
use crate::support::effort::Ticks;
use crate::{Activity, Answer, Error, Interruption, Method, Proof, Statistics, Status, Step, Witness};

/// Why a run goes no further.
pub(crate) enum End {
    /// A model is given by its true variables, and has not been checked.
    Answered(Method, Answer<Vec<Var>>),
    Failed(Error),
}

impl End {
    fn stopped(method: Method) -> Self {
        Self::Answered(method, Answer::Unknown(Interruption::Stopped))
    }
}

impl From<TooLarge> for End {
    fn from(error: TooLarge) -> Self {
        Self::Failed(error.into())
    }
}

pub(crate) struct Run<'a> {
    pub context: &'a mut Context,
    /// The conflicts and decisions of the whole run.
    pub quota: Quota,
    /// Whether others derive from the formula's clauses in the same proof, or add clauses to it later.
    pub shares_proof: bool,
    /// The input, and then what the specialists have added. Its clauses imply its exclusive ors.
    formula: Cow<'a, Cnf>,
    /// What those additions have kept of the input.
    kept: Keep,
    pub(super) proof: Option<Proof>,
    /// All work but that of the current engine.
    pub(super) spent: Statistics,
    pub(super) cdcl: Option<Cdcl>,
}

impl<'a> Run<'a> {
    pub fn new(formula: Cow<'a, Cnf>, context: &'a mut Context, quota: Quota, proof: Option<Proof>) -> Self {
        let (kept, spent) = (Keep::Models, Statistics::default());
        Self { context, quota, shares_proof: false, formula, kept, proof, spent, cdcl: None }
    }

    pub fn formula(&self) -> &Cnf {
        &self.formula
    }

    pub fn kept(&self) -> Keep {
        self.kept
    }

    pub fn writes_proof(&self) -> bool {
        self.proof.is_some()
    }

    pub fn statistics(&self) -> Statistics {
        self.spent + self.cdcl.as_ref().map(Cdcl::statistics).unwrap_or_default()
    }

    /// The conflicts and decisions that may still be spent.
    pub fn left(&self) -> Quota {
        self.quota.less(&self.statistics())
    }

    /// The highest number that the formula or the proof has used.
    pub fn highest_number(&self) -> u32 {
        self.cdcl.as_ref().map_or(self.formula.variable_count(), |cdcl| cdcl.database.highest_number())
    }

    /// Leaves the numbers up to this one to others who write the same proof.
    pub fn avoid_numbers_up_to(&mut self, highest: u32) {
        if self.writes_proof() && highest > self.formula.variable_count() {
            self.formula.to_mut().declare(Var::from_index(highest as usize - 1));
        }
    }

    /// Hands all steps so far to the tracer.
    pub fn finish_proof(&mut self) -> Result<(), Error> {
        self.cdcl.iter_mut().for_each(|cdcl| cdcl.database.publish_proof());
        self.proof.as_mut().map_or(Ok(()), Proof::finish).map_err(Error::Proof)
    }

    /// Makes the literals unit clauses. In the proof a new variable stands for their conjunction, and each later
    /// step is conditional on it. So the steps stay true when the assumptions are dropped.
    pub fn assume(&mut self, assumptions: &[Lit]) -> Result<(), End> {
        if let Some(proof) = self.proof.as_mut().filter(|_| !assumptions.is_empty()) {
            let all = self.formula.to_mut().new_variable()?.lit(true);
            let definition = Step::Add(Witness::FirstLiteral);
            assumptions.iter().for_each(|&assumption| proof.record(definition, [!all, assumption]));
            proof.record(definition, [all].into_iter().chain(assumptions.iter().map(|&literal| !literal)));
            proof.guard_with(!all);
        }
        assumptions.iter().try_for_each(|&unit| Ok(self.formula.to_mut().add_clause(&[unit])?))
    }

    /// Decides the formula if unit propagation leaves no clause too long for the method, or for 2-SAT.
    pub fn try_linear_methods(&mut self, method: Option<Method>) -> Result<(), End> {
        self.context.observer.begin(Activity::Linear);
        let widest = method.unwrap_or(Method::TwoSat);
        Err(match linear::attempt(&self.formula, widest, &self.context.limits, self.proof.as_mut()) {
            Attempt::Answered(method, answer) => End::Answered(method, answer),
            Attempt::TooLong { position, length } => match method {
                Some(method) => End::Failed(Error::ClauseTooLong { method, position, length }),
                None => return Ok(()),
            },
        })
    }

    /// Rearranges the clauses of a large formula, if they come in a scattered order.
    pub fn restore_locality(&mut self) {
        if u64::from(self.formula.variable_count()) >= self.context.options.reorder_variables {
            self.context.observer.begin(Activity::Load);
            if let Some(reordered) = locality::reordered(&self.formula) {
                self.formula = Cow::Owned(reordered);
            }
        }
    }

    /// Lets each specialist that applies examine the formula, as those before it have left that.
    pub fn consult(&mut self, specialists: impl IntoIterator<Item = &'a dyn Specialist>) -> Result<(), End> {
        let mut current: Option<(View, Snapshot)> = None;
        // If unit propagation refutes the formula, the credit goes to whoever added to it last.
        let mut contributor = Method::Cdcl;
        for specialist in specialists {
            if !specialist.applies(&self.formula, &self.context.options) {
                continue;
            }
            let (view, size) = (specialist.view(), self.formula.clauses().len());
            let snapshot = match current.take().filter(|(shown, _)| *shown == view) {
                Some((_, snapshot)) => snapshot,
                None => self.snapshot(view, contributor)?,
            };
            self.apply(specialist.method(), &snapshot, |resources| specialist.examine(&snapshot, resources))?;
            if self.formula.clauses().len() == size {
                current = Some((view, snapshot));
            } else {
                (contributor, self.kept) = (specialist.method(), self.kept.min(specialist.keeps()));
            }
        }
        Ok(())
    }

    /// Searches for about this many ticks more, on all threads.
    pub fn search(&mut self, allowance: Ticks) -> Result<(), End> {
        self.take_turn(|cdcl, context, left| cdcl.search_in_parallel(context, left, allowance))
    }

    /// The same on this thread, for turns that are too short to start others.
    pub fn search_alone(&mut self, allowance: Ticks) -> Result<(), End> {
        self.take_turn(|cdcl, context, left| cdcl.search_alone(context, left, allowance))
    }

    pub fn search_to_the_end(&mut self) -> Result<Infallible, End> {
        loop {
            self.search(Ticks::ENDLESS)?;
        }
    }

    /// Ends the run in the name of `method` if unit propagation refutes the formula.
    pub(super) fn snapshot(&mut self, view: View, method: Method) -> Result<Snapshot, End> {
        self.context.observer.begin(Activity::Snapshot);
        let snapshot = match view {
            View::Propagated => Snapshot::new(&self.formula),
            View::AsWritten => Snapshot::unpropagated(&self.formula),
        };
        snapshot.ok_or_else(|| self.refuted(method))
    }

    /// Does a specialist's work on a snapshot, and adds to the formula any clauses that it finds.
    pub(super) fn apply(
        &mut self,
        method: Method,
        snapshot: &Snapshot,
        work: impl FnOnce(&mut Resources<'_>) -> Finding,
    ) -> Result<(), End> {
        if self.context.limits.stop_requested() {
            return Err(End::stopped(method));
        }
        let declared = self.formula.variable_count();
        let derivation = Derivation::new(snapshot, declared, self.proof.as_mut(), self.shares_proof);
        let mut resources =
            Resources { context: self.context, statistics: &mut self.spent, ticks: Ticks(0), derivation };
        let finding = work(&mut resources);
        let Resources { statistics, ticks, mut derivation, .. } = resources;
        statistics.ticks += ticks.0;
        if let Some(highest) = derivation.last_fresh_variable() {
            self.formula.to_mut().declare(highest);
        }
        derivation.conclude();
        let answer = match finding {
            Finding::Nothing => return Ok(()),
            Finding::Clauses(clauses) => {
                for clause in clauses.iter() {
                    let clause: Vec<_> = clause.iter().map(|&literal| derivation.export(literal)).collect();
                    self.formula.to_mut().add_clause(&clause)?;
                }
                if !clauses.is_empty() {
                    (self.spent, self.cdcl) = (self.statistics(), None);
                }
                return Ok(());
            }
            Finding::Refuted => return Err(self.refuted(method)),
            Finding::Model(model) => Answer::Satisfiable(snapshot.true_variables(&model)),
            Finding::Interrupted(interruption) => Answer::Unknown(interruption),
        };
        Err(End::Answered(method, answer))
    }

    fn take_turn(
        &mut self,
        turn: impl FnOnce(&mut Cdcl, &mut Context, Quota) -> Option<Status>,
    ) -> Result<(), End> {
        if self.cdcl.is_none() {
            self.cdcl = Some(self.load()?);
        }
        let left = self.left();
        let cdcl = self.cdcl.as_mut().expect("it has just been loaded");
        let answer = match turn(cdcl, self.context, left) {
            None => return Ok(()),
            Some(Status::Satisfiable) => {
                self.context.observer.begin(Activity::CheckModel);
                Answer::Satisfiable(cdcl.database.true_variables())
            }
            Some(Status::Unsatisfiable) => Answer::Unsatisfiable,
            Some(Status::Unknown(interruption)) => Answer::Unknown(interruption),
        };
        Err(End::Answered(Method::Cdcl, answer))
    }

    fn load(&mut self) -> Result<Cdcl, End> {
        self.context.observer.begin(Activity::Load);
        let mut cdcl = Cdcl::new(Database::default(), &self.context.options);
        *cdcl.database.proof = self.proof.as_mut().map(Proof::branch);
        let is_whole = cdcl.database.load(&self.formula, &self.context.limits);
        cdcl.check_capacity().map_err(End::Failed)?;
        if !is_whole {
            return Err(End::stopped(Method::Cdcl));
        }
        if self.shares_proof {
            cdcl.database.repeat_in_proof();
        }
        cdcl.search.backtrack_to_root(&mut cdcl.database);
        Ok(cdcl)
    }

    /// Closes a proof in which unit propagation now reaches a conflict.
    fn refuted(&mut self, method: Method) -> End {
        if let Some(proof) = &mut self.proof {
            proof.add([]);
        }
        End::Answered(method, Answer::Unsatisfiable)
    }
}
