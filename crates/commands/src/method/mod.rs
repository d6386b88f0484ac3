//! Decides whether a problem is satisfiable, by the method that the user names.
//!
//! The engine answers unless a textbook method is named or the working is to be shown. `textbook` is
//! the one place that says which function does so then. No model leaves here before it has been
//! checked against the problem itself.

mod brute_force;
mod clausal;
mod companion;
mod evidence;
mod proof_file;
mod quine;
mod search;
mod table;
mod tee;
mod verify;

use clap::ValueEnum;
pub(crate) use evidence::{Checked, refuted, unverified};
pub(crate) use proof_file::{ProofFile, ProofKind};
pub use search::Search;
pub(crate) use table::suits_a_table;
pub(crate) use tee::Tee;
use verdict_cnf::Model;
use verdict_engine::{Answer, Error, Interruption, Request, Statistics};
use verdict_render::Block;

use crate::{Context, Diagnostic, Format, Problem, Product, Undecided};

/// A way to decide a problem.
#[allow(missing_docs, reason = "clap would print a comment with each")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Method {
    #[default]
    Auto,
    Cdcl,
    Unit,
    TwoSat,
    BruteForce,
    Quine,
    Backtrack,
    Dpll,
    Horn,
    Resolution,
    /// One that cannot be asked for, but that the engine picks by itself.
    #[value(skip)]
    Picked(verdict_engine::Method),
    /// One that keeps linear constraints whole.
    #[value(skip)]
    Optimizer(verdict_optimize::Strategy),
    /// That of a cluster.
    #[value(skip)]
    Cubes,
}

/// What a textbook method found.
struct Finding {
    /// The method that ran, which is never `Auto`.
    pub method: Method,
    /// A model, if there is one: a value for each variable of [`Problem::formula`], by index. Any
    /// values beyond those are an encoding's, and are ignored.
    pub values: Option<Vec<bool>>,
    /// Empty unless it is to be shown. The verdict and the model are printed after it.
    pub working: Vec<Block>,
}

type Textbook = fn(&Problem, &Search, &Context<'_>) -> Result<Finding, Diagnostic>;

/// The function that runs a method, unless the engine does.
fn textbook(method: Method, explains: bool) -> Option<Textbook> {
    Some(match method {
        Method::Auto | Method::Cdcl | Method::Unit | Method::TwoSat if !explains => return None,
        Method::Picked(_) | Method::Optimizer(_) | Method::Cubes => return None,
        Method::BruteForce => brute_force::run,
        Method::Quine => quine::run,
        Method::Auto => table::or_by_clauses,
        Method::Horn => clausal::horn,
        Method::Resolution => clausal::resolution,
        Method::Cdcl => clausal::cdcl,
        Method::Unit => clausal::unit,
        Method::TwoSat => clausal::two_sat,
        Method::Backtrack => clausal::backtrack,
        Method::Dpll => clausal::dpll,
    })
}

/// A command's own formats, and those of the pictures that only the working has.
pub(crate) fn formats(own: &[Format], search: &Search, context: &Context<'_>) -> Vec<Format> {
    [own, if context.settings.explain || search.tree.all { &[Format::Dot, Format::Svg] } else { &[] }]
        .concat()
}

/// What a method has found.
pub struct Decision {
    /// A model is in the numbers of DIMACS input, and otherwise over the variables of the formula.
    pub answer: Answer,
    pub(crate) method: Method,
    /// The engine's work, if it was the engine.
    pub(crate) statistics: Option<Statistics>,
    /// What the checker has accepted, under `--verify`.
    pub(crate) verified: Option<Checked>,
    pub(crate) working: Vec<Block>,
}

impl Decision {
    pub(crate) fn new(answer: Answer, method: Method) -> Self {
        Self { answer, method, statistics: None, verified: None, working: Vec::new() }
    }

    /// What a cluster has found: a model of [`Problem::cnf`], or that there is none. If `verifies`, its
    /// workers have checked their refutations.
    pub(crate) fn by_cubes(
        problem: &Problem,
        model: Option<Model>,
        verifies: bool,
    ) -> Result<Self, Diagnostic> {
        let verified = match &model {
            Some(model) if verifies => Some(evidence::confirm_model(&*problem.cnf()?, model)?),
            _ => verifies.then_some(Checked::Proof),
        };
        let model = model.map(|model| problem.decoded(model)).transpose()?;
        Ok(Self {
            verified,
            ..Self::new(model.map_or(Answer::Unsatisfiable, Answer::Satisfiable), Method::Cubes)
        })
    }

    /// Why there is no answer, if there is none. The decision is missing if the run was left behind.
    pub(crate) fn undecided(decision: Option<&Self>, context: &Context<'_>) -> Option<Undecided> {
        match decision.map(|decision| &decision.answer) {
            Some(&Answer::Unknown(interruption)) => Some(Undecided::new(interruption, context.host.halt())),
            Some(_) => None,
            None => Some(Undecided::new(Interruption::Stopped, context.host.halt())),
        }
    }
}

/// The error for a proof that could not be written. If its reader has left, there is no point in going on.
pub(crate) fn write_failure(product: Product, error: &std::io::Error, context: &Context<'_>) -> Diagnostic {
    context.host.write_failure(product, error).unwrap_or_else(Diagnostic::stop)
}

impl Method {
    /// The name on the command line and in JSON.
    pub fn name(self) -> String {
        match self {
            Self::Picked(method) => method.name().to_owned(),
            Self::Optimizer(strategy) => strategy.name().to_owned(),
            Self::Cubes => "cubes".to_owned(),
            _ => self.to_possible_value().expect("no other method is hidden").get_name().to_owned(),
        }
    }

    /// Whether the engine will answer, which alone writes proofs and counts conflicts.
    pub(crate) fn uses_engine(self, context: &Context<'_>) -> bool {
        textbook(self, context.explains()).is_none()
    }

    /// The function that runs the method on this problem, unless the engine does.
    fn textbook_for(self, problem: &Problem, context: &Context<'_>, wants_proof: bool) -> Option<Textbook> {
        // The engine would encode a formula, which can give long clauses where its own CNF has none.
        let needs_own_cnf =
            matches!(self, Self::Unit | Self::TwoSat) && !problem.is_numbered() && !wants_proof;
        textbook(self, context.explains() || needs_own_cnf)
    }

    /// Decides the problem. The request is for the engine, should it be the one to answer.
    fn decide(
        self,
        problem: &Problem,
        search: &Search,
        context: &Context<'_>,
        request: Request,
    ) -> Result<Decision, Diagnostic> {
        let Some(run) = self.textbook_for(problem, context, request.proof.is_some()) else {
            return self.ask_engine(problem, context, request);
        };
        context.begin("search");
        let Finding { method, values, working } = run(problem, search, context)?;
        let answer = match values {
            Some(values) => Answer::Satisfiable(problem.checked_model(|var| values[var.index()])?),
            None => Answer::Unsatisfiable,
        };
        Ok(Decision {
            working: if search.shows_working(context) { working } else { Vec::new() },
            ..Decision::new(answer, method)
        })
    }

    fn ask_engine(
        self,
        problem: &Problem,
        context: &Context<'_>,
        mut request: Request,
    ) -> Result<Decision, Diagnostic> {
        use verdict_engine::Method as Engine;
        const PAIRS: [(Method, Engine); 3] =
            [(Method::Cdcl, Engine::Cdcl), (Method::Unit, Engine::Unit), (Method::TwoSat, Engine::TwoSat)];
        request.method = PAIRS.into_iter().find(|&(ours, _)| ours == self).map(|(_, theirs)| theirs);

        if !problem.is_numbered() {
            context.begin("encoding");
        }
        let outcome = verdict_engine::solve(&*problem.cnf()?, request).map_err(|error| match error {
            Error::Proof(error) => write_failure(Product::Proof, &error, context),
            Error::ClauseTooLong { .. } => {
                let encoding =
                    if problem.is_numbered() { "" } else { " (among the clauses that encode the formula)" };
                Diagnostic::error(format!("{error}{encoding}")).help(clausal::ANOTHER_METHOD)
            }
            error => error.into(),
        })?;
        let answer = match outcome.answer {
            Answer::Satisfiable(model) => Answer::Satisfiable(problem.decoded(model)?),
            answer => answer,
        };
        let pair = PAIRS.into_iter().find(|&(_, theirs)| theirs == outcome.method);
        let method = pair.map_or(Self::Picked(outcome.method), |(ours, _)| ours);
        Ok(Decision { statistics: Some(outcome.statistics), ..Decision::new(answer, method) })
    }
}
