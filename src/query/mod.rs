//! The results of the commands as values, for formulas and for clauses alike.

mod input;
mod results;

use std::sync::Arc;

pub use input::Input;
use input::{Forced, Found};
pub use results::{Count, Models, WeightedCount};
use verdict_cnf::Lit;
use verdict_cnf::dimacs::Weight;
use verdict_commands::claim::{Claim, Inquiry};
use verdict_commands::method::{Method, Search};
use verdict_commands::optimize::{Task, find};
use verdict_commands::{self as commands, Context, Diagnostic, Inputs, Problem};
use verdict_engine::Answer;
use verdict_query::{Real, Scope};

use crate::limits::threads;
use crate::{Cnf, Error, Formula, Judgement, Limits, Literal, Optimum, Rules, Valuation, cnf};

/// A question about a [`Formula`], [`Rules`] or a [`Cnf`], with its projection and its limits.
///
/// Every answer fails with [`ErrorKind::Stopped`](crate::ErrorKind::Stopped) at a limit, and with
/// [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge) if the input outgrows the engine.
///
/// ```
/// use std::time::Duration;
/// use verdict_sat::{Formula, Limits, Query};
///
/// let options: Formula = "(sunroof -> !convertible) & (sport -> petrol) & (petrol xor electric)".parse()?;
/// let query = Query::new(&options).limits(Limits::new().time(Duration::from_secs(10)));
/// assert_eq!(query.count()?.to_u128(), Some(9));
/// assert_eq!(query.project_names(["sport", "electric"])?.models()?.count(), 3);
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Query<'a, I: Input> {
    input: &'a I,
    projection: Option<Scope>,
    weights: Vec<(Lit, Weight)>,
    limits: Limits,
    threads: usize,
}

impl<'a, I: Input> Query<'a, I> {
    /// A query with no limits. It projects on all variables but the auxiliary variables, or on those that a DIMACS
    /// file lists with `c p show`, or [`Rules`] with `show`.
    pub fn new(input: &'a I) -> Self {
        Self { input, projection: None, weights: Vec::new(), limits: Limits::new(), threads: 1 }
    }

    /// Bounds each answer. For [`Query::models`], the time is that of the whole list.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets [`Query::solve`], [`Query::optimize`] and the claims use this many threads, as
    /// [`Solver::set_threads`](crate::Solver::set_threads) does; 0 takes every core. The other answers use one.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: count, ..self }
    }

    /// One model, if there is any. It has all variables, whatever the projection.
    pub fn solve(&self) -> Result<Option<I::Model>, Error> {
        self.solve_by(Method::Auto)
    }

    pub(crate) fn solve_by(&self, method: Method) -> Result<Option<I::Model>, Error> {
        self.ask(|problem, context| {
            let mut context = Context { limits: context.limits.clone(), ..Context::default() };
            // Whoever calls brute force on many variables has chosen to wait.
            context.settings.force = method == Method::BruteForce;
            let model = decided(self.search(method).decide(problem, &context)?.answer)?;
            Ok(model.map(|model| self.input.model(Found(model, problem.visible().into()))))
        })
    }

    /// Each assignment of the projection that extends to a model, once. Memory does not grow with the list.
    pub fn models(&self) -> Result<Models<I>, Error>
    where
        I: Clone,
    {
        let (problem, limits) = (self.input.subject().0, self.limits.start());
        let scope = Arc::new(self.projection.clone().unwrap_or_else(|| problem.projected()));
        let rest = commands::models::list(&problem, &scope, &limits.context())
            .map_err(|error| limits.explain(error))?;
        Ok(Models { input: self.input.clone(), rest: Some(rest), scope, limits })
    }

    /// How many items [`Query::models`] has, without listing them. A DIMACS file's lines
    /// `c MUST MULTIPLY BY` multiply that, unless this query has a projection of its own. Weights are ignored.
    pub fn count(&self) -> Result<Count, Error> {
        self.ask(|problem, context| {
            commands::count::count(problem, self.projection.clone(), context).map(Count)
        })
    }

    /// The sum over those items of the product of their literals' weights. These are the ones given to this query, and
    /// those of a DIMACS file. A literal without one has the rest of 1 if its negation has one, and otherwise 1.
    ///
    /// ```
    /// let wet = "rain | sprinkler".parse()?;
    /// let query = verdict_sat::Query::<verdict_sat::Formula>::new(&wet);
    /// let query = query.weigh_names([("rain", true, 0.2), ("sprinkler", true, 0.5)])?;
    /// assert_eq!(query.weighted_count()?.to_string(), "0.6");
    /// # Ok::<(), verdict_sat::Error>(())
    /// ```
    pub fn weighted_count(&self) -> Result<WeightedCount, Error> {
        let sum = self.ask(|problem, context| {
            commands::count::weighted_count(problem, self.projection.clone(), &self.weights, context)
        })?;
        Ok(WeightedCount(sum.unwrap_or(Real::ZERO)))
    }

    /// The literals that are true in every model, in order of variable, unless there is no model. A
    /// projection given to this query narrows them; one in a DIMACS file does not.
    pub fn backbone(&self) -> Result<Option<Vec<I::Literal>>, Error> {
        let literals = self.ask(|problem, context| {
            commands::backbone::literals(
                problem,
                &self.projection.clone().unwrap_or_else(|| problem.visible()),
                context,
            )
        })?;
        Ok(literals.map(|literals| {
            literals.into_iter().map(|literal| self.input.literal(Forced(literal))).collect()
        }))
    }

    /// Parts that have no model together, and have one without any of them, unless the whole has a model.
    /// They are given by position, from zero: among the rules, among a formula's conjuncts, or among the
    /// clauses, after which any `x` lines count. A [`Formula`] does not remember how it was joined, so for
    /// positions in a list of formulas, collect that into [`Rules`].
    pub fn core(&self) -> Result<Option<Vec<usize>>, Error> {
        self.ask(commands::core::positions)
    }

    fn ask<T>(&self, work: impl FnOnce(&Problem, &Context<'_>) -> Result<T, Diagnostic>) -> Result<T, Error> {
        let limits = self.limits.start();
        work(&self.input.subject().0, &limits.context()).map_err(|error| limits.explain(error))
    }

    fn search(&self, method: Method) -> Search {
        let mut search = Search::by(method);
        search.threads = threads(self.threads);
        search
    }
}

/// The model if there is one, and an error if that is not known.
fn decided(answer: Answer) -> Result<Option<verdict_cnf::Model>, verdict_query::Error> {
    match answer {
        Answer::Satisfiable(model) => Ok(Some(model)),
        Answer::Unsatisfiable => Ok(None),
        Answer::Unknown(interruption) => Err(verdict_query::Error::Interrupted(interruption)),
    }
}

impl<I: Input<Literal = Literal>> Query<'_, I> {
    /// Whether the formula is true under every valuation.
    pub fn valid(&self) -> Result<Judgement, Error> {
        self.judge(Claim::Valid, None)
    }

    /// Whether the other formula has the same value under every valuation.
    pub fn equivalent(&self, other: &Formula) -> Result<Judgement, Error> {
        self.judge(Claim::Equivalent, Some(other))
    }

    /// Whether every model is one of the conclusion.
    pub fn entails(&self, conclusion: &Formula) -> Result<Judgement, Error> {
        self.judge(Claim::Entails, Some(conclusion))
    }

    fn judge(&self, claim: Claim, other: Option<&Formula>) -> Result<Judgement, Error> {
        self.ask(|problem, context| {
            let inputs: Inputs = other
                .map_or_else(|| problem.clone().into(), |other| [problem.clone(), other.subject().0].into());
            let (decision, found) =
                Inquiry { claim, search: self.search(Method::Auto) }.decide(&inputs, context)?;
            decided(decision.answer)?;
            let counterexample = found.map(|found| {
                found.literals.iter().map(|it| (found.names.name(it.var()), it.is_positive())).collect()
            });
            Ok(Judgement { counterexample })
        })
    }

    /// Tells models apart by these variables alone.
    ///
    /// # Errors
    /// If the formula has no variable of one of the names.
    pub fn project_names(self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let variables =
            names.into_iter().map(|name| self.named(name.as_ref())).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { projection: Some(Scope::only(variables)), ..self })
    }

    /// Gives weights for [`Query::weighted_count`], each to one value of a variable.
    ///
    /// # Errors
    /// If the formula has no variable of one of the names, or a weight is not finite.
    pub fn weigh_names(
        mut self,
        weights: impl IntoIterator<Item = (impl AsRef<str>, bool, f64)>,
    ) -> Result<Self, Error> {
        for (name, value, weight) in weights {
            self.weights.push((self.named(name.as_ref())?.lit(value), exact(weight)?));
        }
        Ok(self)
    }

    /// The best valuation by the aims and wishes of [`Rules`]. At a limit, that is the best one so far.
    ///
    /// ```
    /// use verdict_sat::{Query, Rules};
    ///
    /// let drinks: Rules = "atmost(1, tea, coffee)\nprefer tea\nprefer coffee weight 3".parse()?;
    /// let best = Query::new(&drinks).optimize()?;
    /// assert!(best.is_optimal() && best.cost() == Some(&1.into()));
    /// assert_eq!(best.model().unwrap().get("coffee"), Some(true));
    /// # Ok::<(), verdict_sat::Error>(())
    /// ```
    pub fn optimize(&self) -> Result<Optimum<Valuation>, Error> {
        self.optimize_with(|_| ())
    }

    /// The same, while `follow` is shown each better valuation and each better bound.
    pub fn optimize_with(
        &self,
        mut follow: impl FnMut(&Optimum<Valuation>),
    ) -> Result<Optimum<Valuation>, Error> {
        let limits = self.limits.start();
        let task = Task::new(&self.input.subject().0).map_err(|error| limits.explain(error))?;
        let names = task.problem.as_ref().expect("the input is formulas").formula().names();
        let optimum =
            |found: &_| Optimum::new(found, &limits, |model| Valuation::of(names, |var| model.value(var)));
        let found = find(&task, &self.search(Method::Auto), None, &limits.context(), &mut |found| {
            follow(&optimum(found));
            Ok(())
        });
        Ok(optimum(&found.map_err(|error| limits.explain(error))?))
    }

    fn named(&self, name: &str) -> Result<verdict_cnf::Var, Error> {
        let var = self.input.named(name).map(|Forced(literal)| literal.var());
        var.ok_or_else(|| Error::not_applicable(format!("the formula has no variable {name:?}")))
    }
}

impl Query<'_, Cnf> {
    /// Tells models apart by these variables alone.
    ///
    /// # Errors
    /// If a number is not one of the variables.
    pub fn project(self, variables: impl IntoIterator<Item = i32>) -> Result<Self, Error> {
        let variables = variables.into_iter().map(|number| self.numbered(number, false).map(Lit::var));
        Ok(Self { projection: Some(Scope::only(variables.collect::<Result<Vec<_>, _>>()?)), ..self })
    }

    /// Gives literals their weights for [`Query::weighted_count`].
    ///
    /// # Errors
    /// If a number is not a literal of one of the variables, or a weight is not finite.
    pub fn weigh(mut self, weights: impl IntoIterator<Item = (i32, f64)>) -> Result<Self, Error> {
        for (number, weight) in weights {
            self.weights.push((self.numbered(number, true)?, exact(weight)?));
        }
        Ok(self)
    }

    fn numbered(&self, number: i32, may_be_negative: bool) -> Result<Lit, Error> {
        match cnf::literal(number)? {
            literal
                if (may_be_negative || number > 0)
                    && literal.var().number() <= self.input.variable_count() =>
            {
                Ok(literal)
            }
            _ => Err(Error::not_applicable(format!("the clauses have no variable {number}"))),
        }
    }
}

/// The shortest decimal that the float stands for, so that 0.1 and its complement are what the user means.
fn exact(weight: f64) -> Result<Weight, Error> {
    Weight::parse(&format!("{weight:e}"))
        .ok_or_else(|| Error::not_applicable(format!("{weight} is not a weight")))
}

/// Every model of the formula, once. See [`Query::models`].
///
/// ```
/// for model in verdict_sat::models(&"a xor b".parse()?)? {
///     let model = model?;
///     assert_ne!(model.get("a"), model.get("b"));
/// }
/// # Ok::<(), verdict_sat::Error>(())
/// ```
pub fn models(formula: &Formula) -> Result<Models<Formula>, Error> {
    Query::new(formula).models()
}

/// The exact number of models. See [`Query::count`].
///
/// ```
/// assert_eq!(verdict_sat::count(&"a & b | c & d | e & f".parse()?)?.to_string(), "37");
/// # Ok::<(), verdict_sat::Error>(())
/// ```
pub fn count(formula: &Formula) -> Result<Count, Error> {
    Query::new(formula).count()
}

/// The literals that are true in every model, unless there is none. See [`Query::backbone`].
///
/// ```
/// let forced = verdict_sat::backbone(&"(a | b) & (a | !b) & (a -> !c)".parse()?)?.unwrap();
/// assert!(forced.iter().map(ToString::to_string).eq(["a", "!c"]));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
pub fn backbone(formula: &Formula) -> Result<Option<Vec<Literal>>, Error> {
    Query::new(formula).backbone()
}

/// The positions of a minimal set of rules that has no model, unless they all have one. See [`Query::core`].
///
/// ```
/// let rules: verdict_sat::Rules = "wanted: tls\n needs: tls -> crypto\n log | quiet\n small: !crypto".parse()?;
/// let core = verdict_sat::core(&rules)?.unwrap();
/// assert_eq!(core, [0, 1, 3]);
/// assert_eq!(rules.labels()[core[2]].as_deref(), Some("small"));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
pub fn core(rules: &Rules) -> Result<Option<Vec<usize>>, Error> {
    Query::new(rules).core()
}
