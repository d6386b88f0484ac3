//! `optimize`: the best model. `solve` comes here too, for an input with linear constraints.

mod answer;
mod explain;
mod task;

use std::sync::{Arc, Mutex, PoisonError};

use clap::Args;
use verdict_check::{Conclusion, check_veripb};
use verdict_cnf::linear::Instance;
use verdict_cnf::{Integer, Model};
use verdict_engine::{Interruption, Statistics};
use verdict_optimize::{Error, Optimizer, Request, Standing, Strategy};

pub use self::task::Task;
use crate::method::{Checked, Method, Search, Tee, refuted, unverified, write_failure};
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Problem, Product, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict optimize examples/knapsack.txt            The best model of a model with an aim
  verdict optimize --explain examples/roster.txt    Which wishes were given up, and why
  verdict optimize -t 60 problem.wcnf               MaxSAT; at the limit, the best model so far
  verdict optimize --verify problem.opb             Check a proof of the optimum before giving it
  verdict optimize problem.opb --proof p.pbp        Write that proof, for VeriPB

Exit codes: 30 optimal, 10 a model that is not shown to be the best, 20 no model, 0 undecided, 2 error.";

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Optimize {
    /// Do not print the model
    #[arg(short, long = "no-witness")]
    no_model: bool,
    #[command(flatten)]
    search: Search,
    #[arg(skip)]
    latest: Latest,
}

/// What a search has found.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// The best model of the task's instance, with the value of each aim.
    pub best: Option<(Model, Vec<Integer>)>,
    /// No model is better than this in the first aim.
    pub bound: Option<Integer>,
    /// Why the search has not ended, unless the model is optimal or there is none.
    pub interruption: Option<Interruption>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) statistics: Option<Statistics>,
    pub(crate) verified: Option<Checked>,
}

impl Found {
    fn new(task: &Task, standing: &Standing) -> Result<Self, Diagnostic> {
        let best = standing
            .best
            .as_ref()
            .map(|(model, cost)| Ok::<_, Diagnostic>((model.clone(), task.costs(model, cost)?)));
        let has_bound =
            task.instance.objective.is_some() && (standing.best.is_some() || standing.interruption.is_some());
        let bound = has_bound.then(|| task.in_own_units(&standing.lower));
        Ok(Self { best: best.transpose()?, bound, interruption: standing.interruption, ..Self::default() })
    }

    /// The value of the first aim.
    pub fn cost(&self) -> Option<&Integer> {
        self.best.as_ref()?.1.first()
    }
}

/// The last that was heard of a search, for a front end that leaves the search behind.
#[derive(Default)]
pub(crate) struct Latest(Mutex<Option<Arc<Found>>>);

impl Latest {
    /// Nothing is allocated or freed under the lock, where a memory limit could stop the thread.
    fn replace(&self, found: Option<Arc<Found>>) -> Option<Arc<Found>> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), found)
    }
}

impl Command for Optimize {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Csv, Format::Dimacs, Format::Svg]
    }

    fn check(&self, _: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        if self.search.method != Method::Auto {
            return Err(Diagnostic::error("`optimize` picks its own methods").help("leave out --method"));
        }
        self.search.check(&context.unexplained())
    }

    fn heeds_goals(&self) -> bool {
        true
    }

    fn expects_weights(&self) -> bool {
        true
    }

    fn takes_linear(&self, _: &Instance, _: &Context<'_>) -> bool {
        true
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        let problem = Problem::join(inputs, context)?.without_calls()?;
        context.check_grids(&problem)?;
        context.begin("encoding");
        Ok(Task::new(&problem)?.into())
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        self.session().run(inputs.task().expect("the inputs have been prepared"), context)
    }

    fn halted<'a>(
        &self,
        inputs: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        self.session().halted(inputs.and_then(Inputs::task), context)
    }

    fn answers_in_lines(&self, inputs: Option<&Inputs>, context: &Context<'_>) -> bool {
        has_lines(inputs.and_then(Inputs::task), context)
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }
}

impl Optimize {
    fn session(&self) -> Session<'_> {
        Session { search: &self.search, with_model: !self.no_model, latest: &self.latest }
    }
}

/// One run, of `optimize` or of `solve`.
#[derive(Clone, Copy)]
pub(crate) struct Session<'s> {
    pub search: &'s Search,
    pub with_model: bool,
    pub latest: &'s Latest,
}

impl Session<'_> {
    pub fn run<'a>(self, task: &'a Task, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        if task.problem.is_some() && context.host.wants(Product::Proof) {
            let warning =
                Diagnostic::warning("the proof refers to the linear constraints that encode the formulas");
            context.warn(warning.help("`verdict check` allows for that; give any other proof checker what `verdict encode --linear` prints"));
        }
        let mut told = (None, None);
        let found = find(task, self.search, None, context, &mut |found| {
            self.latest.replace(Some(found.clone().into()));
            answer::tell(task, found, &mut told, context)
        })?;
        let working = if context.explains() { explain::working(task, &found, context)? } else { Vec::new() };
        answer::reply(self, Some(task), found, working, context)
    }

    pub fn halted<'a>(self, task: Option<&'a Task>, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let found = self.latest.replace(None).map(Arc::unwrap_or_clone);
        // An answer that was to be verified is no more than its model.
        let found =
            found.filter(|found| found.interruption.is_some() || !self.search.verify || found.best.is_some());
        let interruption = Some(Interruption::Stopped)
            .filter(|_| self.search.verify || found.as_ref().is_none_or(|it| it.interruption.is_some()));
        answer::reply(self, task, Found { interruption, ..found.unwrap_or_default() }, Vec::new(), context)
    }
}

/// Searches as the options say, and tells `report` of each better model and bound. It may start from a model, and from
/// a lower bound on the instance's objective that is known to hold.
pub fn find(
    task: &Task,
    search: &Search,
    start: Option<(&Model, Option<&Integer>)>,
    context: &Context<'_>,
    report: &mut dyn FnMut(&Found) -> Result<(), Diagnostic>,
) -> Result<Found, Diagnostic> {
    let copy = context
        .host
        .wants(Product::Proof)
        .then(|| context.host.open(Product::Proof))
        .transpose()?
        .map(|sink| sink.writer);
    let (tee, copy) =
        if search.verify { (Some(Tee::new(context.host.scratch()?, copy)), None) } else { (None, copy) };
    let proof = copy.or(tee.clone().map(|tee| Box::new(tee) as _));
    let verdict_engine::Request { options, threads, limits, observer, .. } = search.request(context)?;
    context.begin("search");
    let failed = |error| failure(error, context);
    let optimizer = Optimizer::new(
        task.instance.clone(),
        Request { options, threads, limits, proof, ..Request::default() },
    )
    .map_err(failed)?;
    start.inspect(|&(model, lower)| optimizer.start_from(model, lower));
    let mut outcome = Ok(());
    let standing = optimizer.run(u64::MAX, &mut |standing| {
        outcome = Found::new(task, standing).and_then(|found| report(&found));
        outcome.is_ok()
    });
    let (standing, concluded) = (standing.map_err(failed)?, optimizer.conclude());
    outcome?;
    tee.as_ref().map(|tee| tee.rewind(context)).transpose()?;
    concluded.map_err(failed)?;
    if let Some(mut observer) = observer {
        for (strategy, work, _) in optimizer.shares().into_iter().filter(|share| share.1.ticks > 0) {
            observer.note(format_args!(
                "{}: {} ticks, {} conflicts",
                strategy.name(),
                work.ticks,
                work.conflicts
            ));
        }
    }
    let verified = tee
        .filter(|_| standing.interruption.is_none())
        .map(|tee| verify(task, &standing, &tee, context))
        .transpose()?;
    Ok(Found {
        verified,
        strategy: optimizer.finisher(),
        statistics: Some(optimizer.statistics()),
        ..Found::new(task, &standing)?
    })
}

/// Has the checker read the proof of a search that has ended, which must conclude what the search has.
pub(crate) fn verify(
    task: &Task,
    standing: &Standing,
    proof: &Tee,
    context: &Context<'_>,
) -> Result<Checked, Diagnostic> {
    context.begin("verifying");
    let (conclusion, _) = proof.read(|bytes| check_veripb(&task.instance, bytes)).map_err(unverified)?;
    match (conclusion, &standing.best) {
        (Conclusion::Unsatisfiable, None) => Ok(Checked::Proof),
        (Conclusion::Satisfiable, Some(_)) if task.instance.objective.is_none() => Ok(Checked::Model),
        (Conclusion::Bounds(lower, _), Some((_, cost))) if lower == *cost => Ok(Checked::Proof),
        _ => Err(refuted("the proof concludes something else")),
    }
}

pub(crate) fn failure(error: Error, context: &Context<'_>) -> Diagnostic {
    match error {
        Error::Proof(error) => write_failure(Product::Proof, &error, context),
        Error::Engine(error) => error.into(),
        Error::Internal(what) => Diagnostic::internal(what),
        Error::TooLarge(_) | Error::Capacity => Diagnostic::too_large(error),
    }
}

/// Whether the answer has the form of the competitions.
pub(crate) fn has_lines(task: Option<&Task>, context: &Context<'_>) -> bool {
    match context.format() {
        Format::Text => task.map_or(context.expects_dimacs, |task| task.problem.is_none()),
        format => format == Format::Dimacs,
    }
}
