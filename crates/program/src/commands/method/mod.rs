//! Decides whether a problem is satisfiable, by the method that the user names.
//!
//! The engine answers unless a textbook method is named or the working is to be shown. [`textbook`] is
//! the one place that says which function does so then. No model leaves here before it has been
//! checked against the problem itself.

mod brute_force;
mod clausal;
mod evidence;
mod flags;
mod quine;
mod verify;

use clap::ValueEnum;
pub use evidence::Evidence;
pub use flags::{ProofFile, Search, write_settings};
use verdict_cnf::{Model, Var};
use verdict_engine::{Answer, Error, Request, Statistics};
use verdict_logic::evaluate_with;
use verdict_render::Block;

use crate::diagnostic::Diagnostic;
use crate::job::{Common, Format, Job};
use crate::problem::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Method {
    Auto,
    Cdcl,
    Unit,
    TwoSat,
    BruteForce,
    Quine,
    Backtrack,
    Dpll,
    /// One that cannot be asked for, but that the engine picks by itself.
    #[value(skip)]
    Picked(verdict_engine::Method),
    /// That of a cluster.
    #[value(skip)]
    Cubes,
}

/// What a textbook method found.
pub struct Finding {
    /// The method that ran, which is never `Auto`.
    pub method: Method,
    /// A model, if there is one: a value for each variable of [`Problem::formula`], by index. Any
    /// values beyond those are an encoding's, and are ignored.
    pub values: Option<Vec<bool>>,
    /// Empty unless [`Job::explains`]. The verdict and the model are printed after it.
    pub working: Vec<Block>,
}

type Textbook = fn(&Problem, &Job) -> Result<Finding, Diagnostic>;

/// The function that runs a method, unless the engine does.
fn textbook(method: Method, explains: bool) -> Option<Textbook> {
    Some(match method {
        Method::Auto | Method::Cdcl | Method::Unit | Method::TwoSat if !explains => return None,
        Method::Picked(_) | Method::Cubes => return None,
        Method::BruteForce => brute_force::run,
        Method::Quine => quine::run,
        Method::Auto => clausal::auto,
        Method::Cdcl => clausal::cdcl,
        Method::Unit => clausal::unit,
        Method::TwoSat => clausal::two_sat,
        Method::Backtrack => clausal::backtrack,
        Method::Dpll => clausal::dpll,
    })
}

/// A command's own formats, and those of the pictures that only the working has.
pub fn formats<const MANY_FILES: bool>(common: &Common<MANY_FILES>, own: &[Format]) -> Vec<Format> {
    [own, if common.writing.explain { &[Format::Dot, Format::Svg] } else { &[] }].concat()
}

pub struct Decision {
    /// A model is in the numbers of DIMACS input, and otherwise over the variables of the formula.
    pub answer: Answer,
    pub method: Method,
    /// The engine's work, if it was the engine.
    pub statistics: Option<Statistics>,
    /// What the checker has accepted, under `--verify`.
    pub verified: Option<Evidence>,
    pub working: Vec<Block>,
}

impl Decision {
    /// What a cluster has found: a model of [`Problem::cnf`], or that there is none. If `verifies`, its
    /// workers have checked their refutations.
    pub fn by_cubes(problem: &Problem, model: Option<Model>, verifies: bool) -> Result<Self, Diagnostic> {
        let verified = match &model {
            Some(model) if verifies => Some(evidence::confirm_model(&*problem.cnf()?, model)?),
            _ => verifies.then_some(Evidence::Proof),
        };
        let answer = match model {
            Some(model) if problem.dimacs().is_none() => {
                Answer::Satisfiable(checked_model(problem, |var| model.value(var))?)
            }
            model => model.map_or(Answer::Unsatisfiable, Answer::Satisfiable),
        };
        Ok(Self { answer, method: Method::Cubes, statistics: None, verified, working: Vec::new() })
    }
}

pub enum Failure {
    /// Only whoever asked for the proof can say where it was going.
    Proof(std::io::Error),
    Other(Diagnostic),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Other(diagnostic)
    }
}

impl From<Failure> for Diagnostic {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Proof(error) => Self::error(Error::Proof(error)),
            Failure::Other(diagnostic) => diagnostic,
        }
    }
}

impl Method {
    /// The name on the command line and in JSON.
    pub fn name(self) -> String {
        match self {
            Self::Picked(method) => method.name().to_owned(),
            Self::Cubes => "cubes".to_owned(),
            _ => self.to_possible_value().expect("no other method is hidden").get_name().to_owned(),
        }
    }

    /// Whether the engine will answer, which alone writes proofs and counts conflicts.
    pub fn uses_engine(self, job: &Job) -> bool {
        textbook(self, job.explains()).is_none()
    }

    /// The function that runs the method on this problem, unless the engine does.
    fn textbook_for(self, problem: &Problem, job: &Job, wants_proof: bool) -> Option<Textbook> {
        // The engine would encode a formula, which can give long clauses where its own CNF has none.
        let needs_own_cnf =
            matches!(self, Self::Unit | Self::TwoSat) && problem.dimacs().is_none() && !wants_proof;
        textbook(self, job.explains() || needs_own_cnf)
    }

    /// Decides the problem. The request is for the engine, should it be the one to answer.
    fn decide(self, problem: &Problem, job: &Job, request: Request) -> Result<Decision, Failure> {
        let Some(run) = self.textbook_for(problem, job, request.proof.is_some()) else {
            return self.ask_engine(problem, job, request);
        };
        job.monitor.begin("search");
        let Finding { method, values, working } = run(problem, job)?;
        let answer = match values {
            Some(values) => Answer::Satisfiable(checked_model(problem, |var| values[var.index()])?),
            None => Answer::Unsatisfiable,
        };
        Ok(Decision {
            answer,
            method,
            statistics: None,
            verified: None,
            working: if job.explains() { working } else { Vec::new() },
        })
    }

    fn ask_engine(self, problem: &Problem, job: &Job, mut request: Request) -> Result<Decision, Failure> {
        use verdict_engine::Method as Engine;
        const PAIRS: [(Method, Engine); 3] =
            [(Method::Cdcl, Engine::Cdcl), (Method::Unit, Engine::Unit), (Method::TwoSat, Engine::TwoSat)];
        request.method = PAIRS.into_iter().find(|&(ours, _)| ours == self).map(|(_, theirs)| theirs);

        if problem.dimacs().is_none() {
            job.monitor.begin("encoding");
        }
        let outcome = verdict_engine::solve(&*problem.cnf()?, request).map_err(|error| match error {
            Error::Proof(error) => Failure::Proof(error),
            Error::ClauseTooLong { .. } => {
                let encoding = if problem.dimacs().is_some() {
                    ""
                } else {
                    " (among the clauses that encode the formula)"
                };
                let help = "leave out --method, and verdict picks one that applies";
                Failure::Other(Diagnostic::error(format!("{error}{encoding}")).help(help))
            }
            error => Failure::Other(Diagnostic::error(error)),
        })?;
        let answer = match outcome.answer {
            // The engine has checked its model against the clauses, which are the problem only for DIMACS.
            Answer::Satisfiable(model) if problem.dimacs().is_none() => {
                Answer::Satisfiable(checked_model(problem, |var| model.value(var))?)
            }
            answer => answer,
        };
        let method = PAIRS
            .into_iter()
            .find(|&(_, theirs)| theirs == outcome.method)
            .map_or(Self::Picked(outcome.method), |(ours, _)| ours);
        Ok(Decision {
            answer,
            method,
            statistics: Some(outcome.statistics),
            verified: None,
            working: Vec::new(),
        })
    }
}

/// The model that gives the formula's variables these values, if they make it true.
fn checked_model(problem: &Problem, value: impl Fn(Var) -> bool) -> Result<Model, Failure> {
    let (formula, names) = (problem.formula(), problem.formula().names());
    if !evaluate_with(formula, &value, |_| ()) {
        let message = "internal error: the formula is false under the model found";
        return Err(Failure::Other(Diagnostic::error(message).help("please report this with the input")));
    }
    let naming = problem.naming(names);
    let true_variables: Vec<Var> =
        names.variables().filter(|&var| value(var)).map(|var| naming.number(var.lit(true)).var()).collect();
    let count = problem.dimacs().map_or(names.len() as u32, |dimacs| dimacs.cnf.variable_count());
    Ok(Model::new(count, &true_variables))
}
