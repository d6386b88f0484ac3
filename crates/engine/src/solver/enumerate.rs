//! Listing models without a clause against each, so that the millionth costs what the first did.
//!
//! The assumptions are a path in a binary tree over the projected variables. Once a model is found,
//! the path is extended along it until it implies all their values. The next model is sought after
//! flipping the deepest literal that has not been flipped yet. No two leaves overlap, and nothing is
//! stored but the path and the clauses that search learns anyway.
//!
//! See Gebser, Kaufmann and Schaub, "Solution enumeration for projected Boolean search problems", 2009.

use verdict_cnf::{Cnf, Var as UserVar};

use super::Found;
use crate::cdcl::Cdcl;
use crate::core::database::Level;
use crate::support::literal::{Lit, Value};
use crate::{Error, Limits, Options, Solver, Status};

/// Finds each assignment of some variables that extends to a model, once.
#[derive(Clone)]
pub struct Enumerator {
    solver: Solver,
    projection: Vec<UserVar>,
    /// For each assumption, whether its other sign has been exhausted.
    is_flipped: Vec<bool>,
    /// Whether all models under the current path have been given.
    is_path_exhausted: bool,
    /// The true literals of the projection in the last model.
    model: Vec<Lit>,
}

impl Enumerator {
    /// An enumerator for a formula whose clauses imply its exclusive ors, and variables among which none is
    /// twice.
    pub fn new(cnf: &Cnf, projection: Vec<UserVar>, options: Options) -> Result<Self, Error> {
        let mut solver = Solver::new(options);
        solver.add_cnf(cnf)?;
        let Cdcl { database, search, .. } = &mut solver.cdcl;
        for var in &projection {
            let literal = database.import(var.lit(true)).expect("nothing has been renamed yet");
            database.freeze(literal.var());
        }
        search.backtrack_to_root(database);
        Ok(Self { solver, projection, is_flipped: Vec::new(), is_path_exhausted: false, model: Vec::new() })
    }

    /// Bounds each later call of [`Self::advance`].
    pub fn set_limits(&mut self, limits: Limits) {
        self.solver.set_limits(limits);
    }

    /// Looks for the next model. After an interruption, it goes on from where it was.
    pub fn advance(&mut self) -> Status {
        loop {
            if self.is_path_exhausted && !self.turn() {
                return Status::Unsatisfiable;
            }
            let status = self.solver.decide();
            self.is_path_exhausted = !matches!(status, Status::Unknown(_));
            if self.is_path_exhausted {
                self.solver.consultations.note_answer(self.solver.cdcl.database.ticks);
            }
            match status {
                Status::Satisfiable => self.follow_model(),
                Status::Unsatisfiable => continue,
                Status::Unknown(_) => {}
            }
            return status;
        }
    }

    /// The projected variables that are true in the last model.
    pub fn true_variables(&self) -> impl Iterator<Item = UserVar> + '_ {
        self.projection
            .iter()
            .zip(&self.model)
            .filter(|(_, literal)| literal.is_positive())
            .map(|(&var, _)| var)
    }

    /// Takes the deepest branch that is left, if there is one.
    fn turn(&mut self) -> bool {
        let Cdcl { search, database, .. } = &mut self.solver.cdcl;
        let Some(depth) = self.is_flipped.iter().rposition(|&is_flipped| !is_flipped) else { return false };
        search.backtrack(database, Level(depth as u32));
        self.is_flipped.truncate(depth + 1);
        search.assumptions.truncate(depth + 1);
        (self.is_flipped[depth], search.assumptions[depth]) = (true, !search.assumptions[depth]);
        true
    }

    fn follow_model(&mut self) {
        let Cdcl { search, database, .. } = &mut self.solver.cdcl;
        self.model.clear();
        self.model.extend(self.projection.iter().map(|var| {
            let literal = database.import(var.lit(true)).expect("a frozen variable is never renamed away");
            literal.var().lit(match &self.solver.model {
                Found::Apart(model) => model.satisfies(database.to_proof(literal)),
                _ => database.trail.value(literal) == Value::True,
            })
        }));
        search.backtrack(database, Level(search.assumptions.len() as u32));
        // A specialist's model leaves the path undecided.
        for &assumption in &search.assumptions[database.trail.level().index()..] {
            assert!(database.propagate().is_none(), "a part of a model meets no conflict");
            database.trail.decide(assumption);
        }
        let mut literals = self.model.iter().copied();
        loop {
            assert!(database.propagate().is_none(), "a part of a model meets no conflict");
            let Some(literal) = literals.find(|literal| !database.trail.is_assigned(literal.var())) else {
                break;
            };
            database.trail.decide(literal);
            search.assumptions.push(literal);
            self.is_flipped.push(false);
        }
    }
}
