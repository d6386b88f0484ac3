//! Deciding one formula cube by cube, where a *cube* is a list of literals that are taken to be true.
//!
//! One incremental solver takes each cube as assumptions, and keeps what it learns. Two kinds of cube
//! are a problem of their own instead, which the whole strategy is let loose on: the empty one, since a
//! specialist may decide the formula at once, and those of a random-like formula, where look-ahead is
//! many times faster than learning.

use std::sync::Arc;

use verdict_check::Follower;
use verdict_cnf::{Cnf, Lit, Model};
use verdict_engine::{
    Answer, Interruption, Limits, Options, Proof, ProofFormat, Request, SharedBuffer, Solver, Status,
    is_random_like,
};

use crate::{Error, Verifier, failed_check, has_model};

/// What has become of a cube.
#[derive(Debug)]
pub enum Attempt {
    /// A model of the formula, which has been checked.
    Model(Model),
    /// No model makes these of the cube's literals true.
    Refuted(Vec<Lit>),
    /// The limits were reached.
    Undecided,
}

/// How cubes are decided.
#[derive(Clone, Copy, Debug, Default)]
pub struct Approach {
    /// Whether the checker must accept each refutation.
    pub verifies: bool,
    /// Whether the incremental solver takes every cube.
    pub always_learns: bool,
}

/// Decides cubes of one formula, one after another.
pub struct CubeSolver {
    cnf: Arc<Cnf>,
    approach: Approach,
    suits_look_ahead: bool,
    learner: Option<Learner>,
}

struct Learner {
    solver: Solver,
    checker: Option<(Follower, SharedBuffer)>,
}

impl CubeSolver {
    /// A solver that has seen no cube yet.
    pub fn new(cnf: Arc<Cnf>, approach: Approach) -> Self {
        let suits_look_ahead = cnf.xors().is_empty() && is_random_like(&cnf, &Options::default());
        Self { cnf, approach, suits_look_ahead, learner: None }
    }

    /// Decides whether a model makes the cube true. Its variables must be the formula's.
    pub fn attempt(&mut self, cube: &[Lit], limits: Limits) -> Result<Attempt, Error> {
        let is_apart = !self.approach.always_learns && (cube.is_empty() || self.suits_look_ahead);
        match if is_apart { self.solve_apart(cube, limits) } else { self.solve_assuming(cube, limits) } {
            Err(Error::Interrupted(Interruption::ClauseMemory)) => {
                self.learner = None;
                Ok(Attempt::Undecided)
            }
            Err(Error::Interrupted(_)) => Ok(Attempt::Undecided),
            result => result,
        }
    }

    fn solve_apart(&self, cube: &[Lit], limits: Limits) -> Result<Attempt, Error> {
        let mut cnf = Cnf::clone(&self.cnf);
        cube.iter().try_for_each(|&unit| cnf.add_clause(&[unit]))?;
        let model = decide(&cnf, limits, self.approach.verifies)?;
        Ok(model.map_or_else(|| Attempt::Refuted(cube.to_vec()), Attempt::Model))
    }

    fn solve_assuming(&mut self, cube: &[Lit], limits: Limits) -> Result<Attempt, Error> {
        let learner = match self.learner.take() {
            Some(learner) => self.learner.insert(learner),
            None => self.learner.insert(Learner::new(&self.cnf, self.approach.verifies)?),
        };
        if !has_model(learner.solve(cube, limits)?)? {
            return Ok(Attempt::Refuted(learner.solver.failed_assumptions().to_vec()));
        }
        let mut true_variables = learner.solver.true_variables();
        true_variables.retain(|var| var.number() <= self.cnf.variable_count());
        let model = Model::new(self.cnf.variable_count(), &true_variables);
        model.check(&self.cnf).map_err(verdict_engine::Error::WrongModel)?;
        Ok(Attempt::Model(model))
    }
}

impl Learner {
    fn new(cnf: &Cnf, verifies: bool) -> Result<Self, Error> {
        let (mut solver, mut checker) = (Solver::new(Options::default()), None);
        if verifies {
            let steps = SharedBuffer::default();
            solver = Solver::streaming(Options::default(), Proof::new(steps.clone(), ProofFormat::Binary));
            checker = Some((Follower::new(cnf).map_err(failed_check)?, steps));
        }
        solver.add_cnf(&*cnf.with_xors_also_as_clauses()?)?;
        Ok(Self { solver, checker })
    }

    fn solve(&mut self, cube: &[Lit], limits: Limits) -> Result<Status, Error> {
        self.solver.set_limits(limits);
        let status = self.solver.solve(cube);
        if let Some((follower, steps)) = self.checker.as_mut().filter(|_| status != Status::Satisfiable) {
            self.solver.flush_proof()?;
            follower.follow(&steps.take()).map_err(failed_check)?;
            if status == Status::Unsatisfiable
                && !follower.implies(&negation(self.solver.failed_assumptions()))
            {
                return Err(Error::Internal("the proof does not refute the failed assumptions".to_owned()));
            }
        }
        Ok(status)
    }
}

/// Whether every assignment makes one of the cubes true. A yes rests on a proof that has been checked.
pub fn covers_everything(cubes: &[Vec<Lit>], limits: Limits) -> Result<bool, Error> {
    let mut outside = Cnf::new();
    cubes.iter().try_for_each(|cube| outside.add_clause(&negation(cube)))?;
    Ok(decide(&outside, limits, true)?.is_none())
}

fn decide(cnf: &Cnf, limits: Limits, verifies: bool) -> Result<Option<Model>, Error> {
    let verifier = verifies.then(|| Verifier::new(cnf.clone(), None, &limits));
    let request = Request {
        limits: limits.clone(),
        proof: verifier.clone().map(Proof::traced_by),
        ..Request::default()
    };
    let outcome = verdict_engine::solve(cnf, request);
    if let Some(failure) = verifier.as_ref().and_then(Verifier::take_failure) {
        return Err(failed_check(failure));
    }
    match outcome?.answer {
        Answer::Satisfiable(model) => Ok(Some(model)),
        Answer::Unknown(interruption) => Err(Error::Interrupted(interruption)),
        Answer::Unsatisfiable => {
            match verifier.map_or(Ok(true), |it| it.confirm(&limits)).map_err(failed_check)? {
                true => Ok(None),
                false => Err(Error::Interrupted(Interruption::Stopped)),
            }
        }
    }
}

fn negation(cube: &[Lit]) -> Vec<Lit> {
    cube.iter().map(|&literal| !literal).collect()
}
