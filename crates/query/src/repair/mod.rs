//! An incremental solver that first tries to repair its last model.
//!
//! A satisfiable call of the engine assigns every variable, so many easy calls on a large formula take quadratic
//! time. A repair costs only what it changes. Repairs that fail may take a share of the engine's own work. Every
//! model, whoever found it, is known to satisfy the clauses as they were given.

mod assignment;

use verdict_cnf::{Cnf, Lit, Model, Var};
use verdict_engine::{Solver, Status};

use self::assignment::Assignment;
use crate::Error;

/// The steps of a repair that take as long as one tick of the engine.
const STEPS_PER_TICK: u64 = 8;
/// The steps that a repair may take however small the formula is.
const LEAST_STEPS: u64 = 100;

/// The engine's solver, with a model that follows its clauses.
pub struct RepairingSolver {
    engine: Solver,
    assignment: Assignment,
    /// The steps that failed repairs may still take. The engine earns them, and so makes the first call.
    credit: u64,
    ticks: u64,
}

impl RepairingSolver {
    /// Takes a solver that has no clause yet.
    pub fn new(engine: Solver) -> Self {
        Self { engine, assignment: Assignment::default(), credit: 0, ticks: 0 }
    }

    /// For its limits, its phases and its failed assumptions. Clauses must not be added through this.
    pub fn engine(&mut self) -> &mut Solver {
        &mut self.engine
    }

    /// Adds a formula whose clauses imply its exclusive ors.
    pub fn add_cnf(&mut self, cnf: &Cnf) -> Result<(), Error> {
        cnf.clauses().iter().try_for_each(|clause| self.assignment.add_clause(clause))?;
        Ok(self.engine.add_cnf(cnf)?)
    }

    /// Adds a clause.
    pub fn add_clause(&mut self, clause: &[Lit]) -> Result<(), Error> {
        self.assignment.add_clause(clause)?;
        Ok(self.engine.add_clause(clause)?)
    }

    /// Decides whether the clauses can be true together with the assumptions.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Status, Error> {
        if self.credit > 0 {
            let budget = self.credit.min(self.assignment.literal_count() as u64) + LEAST_STEPS;
            let is_repaired = self.assignment.repair(assumptions, budget);
            self.ticks += self.assignment.steps / STEPS_PER_TICK;
            if is_repaired {
                return Ok(Status::Satisfiable);
            }
            self.credit = self.credit.saturating_sub(self.assignment.steps);
        }
        let start = self.engine.statistics().ticks;
        let status = self.engine.solve(assumptions);
        let mut ticks = self.engine.statistics().ticks - start;
        if status == Status::Satisfiable {
            let model = Model::new(Var::MAX_NUMBER, &self.engine.true_variables());
            if !self.assignment.adopt(|var| model.value(var), assumptions) {
                return Err(Error::Internal("the model found breaks a clause or an assumption".to_owned()));
            }
            ticks += 1 + self.assignment.literal_count() as u64 / STEPS_PER_TICK;
        }
        (self.credit, self.ticks) = (self.credit + ticks, self.ticks + ticks);
        Ok(status)
    }

    /// After a satisfiable call, its model on the first `variable_count` variables.
    pub fn model(&self, variable_count: u32) -> Model {
        Model::new(variable_count, &self.assignment.true_variables().collect::<Vec<_>>())
    }

    /// After a satisfiable call, the variables in which its model differs from the one before.
    pub(crate) fn changed(&self) -> Vec<Var> {
        self.assignment.changed().collect()
    }

    /// The work of all calls, with the repairs and the reading of models.
    pub(crate) fn ticks(&self) -> u64 {
        self.ticks
    }
}
