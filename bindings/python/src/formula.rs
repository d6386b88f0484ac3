//! Formulas over named variables, with the program's commands as methods.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Mutex;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyMapping, PyString, PyTuple};
use verdict_logic::convert::CLAUSE_LIMIT;
use verdict_sat::forms::{self, Encoding};
use verdict_sat::{Command, Error, Formula as Inner, Limits, Query, Rules, Valuation, methods};

use crate::errors::{choose, exception};
use crate::models::{Models, dictionary};
use crate::parser::Source;
use crate::pickling::{self, Recipe};
use crate::pictures::{Graph, Table};
use crate::signals::{Signals, ask};
use crate::{optimizer, threads};

/// A propositional formula. Make one with `parse` or `variable`, and combine them with `~ & | ^ >>`.
#[pyclass(frozen, module = "verdict_sat")]
pub struct Formula {
    inner: Inner,
    /// The list that `all` has joined, or the lines that it was read from if it has several, a label, a `show` or an aim.
    rules: Option<Rules>,
    /// There is one exactly if there are rules.
    recipe: Option<Recipe>,
}

impl From<Inner> for Formula {
    fn from(inner: Inner) -> Self {
        Self { inner, rules: None, recipe: None }
    }
}

/// What may stand for a formula beside an operator.
#[derive(FromPyObject)]
enum Operand<'py> {
    #[pyo3(transparent, annotation = "Formula")]
    Formula(Bound<'py, Formula>),
    #[pyo3(transparent, annotation = "bool")]
    Constant(bool),
}

impl Operand<'_> {
    fn formula(&self) -> Inner {
        match self {
            Self::Formula(formula) => formula.get().inner.clone(),
            Self::Constant(value) => Inner::constant(*value),
        }
    }
}

/// The variable with this name, which may be any text.
#[pyfunction]
pub fn variable(name: &str) -> Formula {
    Inner::variable(name).into()
}

fn operands(formulas: &Bound<'_, PyAny>) -> PyResult<Vec<Inner>> {
    formulas.try_iter()?.map(|formula| Ok(formula?.extract::<Operand<'_>>()?.formula())).collect()
}

/// True when exactly `count` of the formulas are.
#[pyfunction]
pub fn exactly(count: u32, formulas: &Bound<'_, PyAny>) -> PyResult<Formula> {
    Ok(Inner::exactly(count, &operands(formulas)?).into())
}

/// True when no more than `count` of the formulas are.
#[pyfunction]
pub fn at_most(count: u32, formulas: &Bound<'_, PyAny>) -> PyResult<Formula> {
    Ok(Inner::at_most(count, &operands(formulas)?).into())
}

/// True when no fewer than `count` of the formulas are.
#[pyfunction]
pub fn at_least(count: u32, formulas: &Bound<'_, PyAny>) -> PyResult<Formula> {
    Ok(Inner::at_least(count, &operands(formulas)?).into())
}

/// A minimal set of rules that contradict each other, or `None` if they have a model. The rules of a
/// mapping are given by their keys, and those of a list by their positions from 1.
#[pyfunction]
#[pyo3(signature = (rules, *, timeout = None))]
pub fn core<'py>(
    rules: &Bound<'py, PyAny>,
    timeout: Option<f64>,
) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
    let py = rules.py();
    let Ok(mapping) = rules.cast::<PyMapping>() else { return Formula::all(rules)?.core(py, timeout) };
    let (keys, rules) = (mapping.keys()?, operands(mapping.values()?.as_any())?);
    let rules: Rules = rules.into_iter().collect();
    let core = ask(py, timeout, |limits| Query::new(&rules).limits(limits).core())?;
    core.map(|positions| positions.into_iter().map(|position| keys.get_item(position)).collect()).transpose()
}

fn names(project: Option<&Bound<'_, PyAny>>) -> PyResult<Option<Vec<String>>> {
    let list = |names: &Bound<'_, PyAny>| match names.is_instance_of::<PyString>() {
        true => Err(PyTypeError::new_err("project takes a list of names, such as [\"a\", \"b\"]")),
        false => names.try_iter()?.map(|name| name?.extract()).collect(),
    };
    project.map(list).transpose()
}

impl Formula {
    pub fn of_text(rules: Rules, source: Source) -> Self {
        let inner = rules.formula().clone();
        if rules.labels() == [None] && rules.shown().is_none() && !rules.has_aims() {
            return inner.into();
        }
        Self { inner, rules: Some(rules), recipe: Some(Recipe::Parsed(source.into())) }
    }

    pub fn of_list(formulas: Vec<Inner>) -> Self {
        let rules: Rules = formulas.iter().cloned().collect();
        Self { inner: rules.formula().clone(), rules: Some(rules), recipe: Some(Recipe::Listed(formulas)) }
    }

    /// These rules and one more.
    pub fn and_rule(&self, rule: &Inner) -> Self {
        let rules = self.rules.as_ref().map(|rules| rules.and(rule));
        let inner = rules.as_ref().map_or_else(|| &self.inner & rule, |rules| rules.formula().clone());
        Self { inner, rules, recipe: self.recipe.as_ref().map(|recipe| recipe.and(rule)) }
    }

    pub fn inner(&self) -> &Inner {
        &self.inner
    }

    /// The command with this formula as one more input.
    pub fn add_to(&self, command: Command) -> Command {
        match &self.rules {
            Some(rules) => command.input(rules),
            None => command.input(&self.inner),
        }
    }

    fn query(&self, project: Option<Vec<String>>, limits: Limits) -> Result<Query<'_, Inner>, Error> {
        let query = Query::new(&self.inner).limits(limits);
        if let Some(names) = project { query.project_names(names) } else { Ok(query) }
    }

    fn aims(&self) -> Option<&Rules> {
        self.rules.as_ref().filter(|rules| rules.has_aims())
    }

    /// The conjunction with another, which has the aims of either, if one has any.
    fn with_aims(&self, other: &Operand<'_>) -> PyResult<Option<Self>> {
        let theirs = if let Operand::Formula(other) = other { Some(other.get()) } else { None };
        match (self.aims(), theirs.filter(|other| other.aims().is_some())) {
            (Some(_), Some(_)) => Err(PyValueError::new_err(
                "both formulas have aims: parse them as one text, in order of priority",
            )),
            (Some(_), None) => Ok(Some(self.and_rule(&other.formula()))),
            (None, theirs) => Ok(theirs.map(|theirs| theirs.and_rule(&self.inner))),
        }
    }

    /// The variables that tell models apart: those given, or else those that the text shows.
    fn projection(&self, project: Option<&Bound<'_, PyAny>>) -> PyResult<Option<Vec<String>>> {
        let shown = || Some(self.rules.as_ref()?.shown()?.into_iter().map(str::to_owned).collect());
        Ok(names(project)?.or_else(shown))
    }

    fn valuation(&self, assign: Option<&Bound<'_, PyAny>>) -> PyResult<Valuation> {
        let Some(assign) = assign else { return Ok(Valuation::default()) };
        let values: HashMap<String, Bound<'_, PyAny>> =
            assign.py().get_type::<PyDict>().call1((assign,))?.extract()?;
        let known: HashSet<&str> = self.inner.variables().collect();
        let checked = |(name, value): (String, Bound<'_, PyAny>)| {
            if !known.contains(&*name) {
                return Err(PyValueError::new_err(format!("the formula has no variable {name:?}")));
            }
            match value.extract::<bool>().map(u8::from).or_else(|_| value.extract()) {
                Ok(bit @ (0 | 1)) => Ok((name, bit == 1)),
                _ => Err(PyValueError::new_err(format!("the value of {name:?} must be True, False, 1 or 0"))),
            }
        };
        values.into_iter().map(checked).collect()
    }
}

#[pymethods]
impl Formula {
    /// The conjunction of any number of formulas. Its `core` gives positions among them.
    #[staticmethod]
    fn all(formulas: &Bound<'_, PyAny>) -> PyResult<Self> {
        operands(formulas).map(Self::of_list)
    }

    /// The disjunction of any number of formulas.
    #[staticmethod]
    fn any(formulas: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Inner::any(&operands(formulas)?).into())
    }

    /// The names of the variables, in natural order.
    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.inner.variables().collect()
    }

    /// A model, as a dictionary from names to booleans, or `None` if there is none.
    #[pyo3(signature = (*, timeout = None, threads = None))]
    fn solve<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
        threads: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        let count = threads::count(threads)?;
        let model = ask(py, timeout, |limits| self.query(None, limits)?.threads(count).solve())?;
        model.map(|model| dictionary(py, &model)).transpose()
    }

    /// Whether the formula is always true. `(~formula).solve()` gives a counterexample.
    #[pyo3(signature = (*, timeout = None))]
    fn valid(&self, py: Python<'_>, timeout: Option<f64>) -> PyResult<bool> {
        Ok(ask(py, timeout, |limits| self.query(None, limits)?.valid())?.holds())
    }

    /// Whether both formulas have the same value under every valuation.
    #[pyo3(signature = (other, *, timeout = None))]
    fn equiv(&self, py: Python<'_>, other: Operand<'_>, timeout: Option<f64>) -> PyResult<bool> {
        let other = other.formula();
        Ok(ask(py, timeout, |limits| self.query(None, limits)?.equivalent(&other))?.holds())
    }

    /// Whether every model of this formula is one of the other.
    #[pyo3(signature = (other, *, timeout = None))]
    fn entails(&self, py: Python<'_>, other: Operand<'_>, timeout: Option<f64>) -> PyResult<bool> {
        let other = other.formula();
        Ok(ask(py, timeout, |limits| self.query(None, limits)?.entails(&other))?.holds())
    }

    /// An iterator over the models, each once. With `project` or `show`, only those variables tell them apart.
    #[pyo3(signature = (*, limit = None, project = None))]
    fn models(&self, limit: Option<usize>, project: Option<&Bound<'_, PyAny>>) -> PyResult<Models> {
        let signals = Signals::new();
        let models = self.query(self.projection(project)?, signals.limits()).and_then(|query| query.models());
        Ok(Models { rest: Mutex::new(models.map_err(exception)?.take(limit.unwrap_or(usize::MAX))), signals })
    }

    /// The exact number of models.
    #[pyo3(signature = (*, project = None, timeout = None))]
    fn count<'py>(
        &self,
        py: Python<'py>,
        project: Option<&Bound<'_, PyAny>>,
        timeout: Option<f64>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let project = self.projection(project)?;
        let count = ask(py, timeout, |limits| self.query(project, limits)?.count())?;
        py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &count.to_le_bytes()), "little"))
    }

    /// The sum over the models of the product of their weights, as a `Decimal`, which does not underflow. A variable's
    /// weight is that of true, and false has the rest of 1. A pair gives those of true and of false.
    #[pyo3(signature = (weights, *, project = None, timeout = None))]
    fn weighted_count<'py>(
        &self,
        weights: &Bound<'py, PyAny>,
        project: Option<&Bound<'_, PyAny>>,
        timeout: Option<f64>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, project, mut listed) = (weights.py(), self.projection(project)?, Vec::new());
        for (name, weight) in py.get_type::<PyDict>().call1((weights,))?.cast::<PyDict>()? {
            let both = weight
                .extract::<[f64; 2]>()
                .map(Vec::from)
                .or_else(|_| weight.extract().map(|it| vec![it]))?;
            let name: String = name.extract()?;
            listed.extend(
                [true, false].into_iter().zip(both).map(|(value, weight)| (name.clone(), value, weight)),
            );
        }
        let sum =
            ask(py, timeout, |limits| self.query(project, limits)?.weigh_names(listed)?.weighted_count())?;
        py.import("decimal")?.call_method1("Decimal", (sum.to_string(),))
    }

    /// The best model by the aims and wishes of a parsed text, or at the timeout the best so far. `&` adds a rule and
    /// keeps the aims. `follow` is called with each better model and bound.
    #[pyo3(signature = (*, timeout = None, threads = None, follow = None))]
    fn optimize(
        &self,
        py: Python<'_>,
        timeout: Option<f64>,
        threads: Option<&Bound<'_, PyAny>>,
        follow: Option<Py<PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        let refusal = || {
            PyValueError::new_err(
                "the formula has no aim: parse a text with `minimize`, `maximize` or `prefer`",
            )
        };
        let (rules, count) = (self.aims().ok_or_else(refusal)?, threads::count(threads)?);
        let model = |py: Python<'_>, model: &Valuation| Ok(dictionary(py, model)?.into_any().unbind());
        optimizer::search(py, timeout, follow, model, |limits, follow| {
            Query::new(rules).limits(limits).threads(count).optimize_with(follow)
        })
    }

    /// The values that every model has, or `None` if there is no model.
    #[pyo3(signature = (*, timeout = None))]
    fn backbone<'py>(&self, py: Python<'py>, timeout: Option<f64>) -> PyResult<Option<Bound<'py, PyDict>>> {
        let Some(forced) = ask(py, timeout, |limits| self.query(None, limits)?.backbone())? else {
            return Ok(None);
        };
        dictionary(py, &forced.iter().map(|literal| (literal.name(), literal.is_positive())).collect())
            .map(Some)
    }

    /// A minimal set of parts that contradict each other, or `None` if there is a model. The parts are the
    /// lines given to `parse` or the formulas given to `all`, and those of any other formula are its
    /// conjuncts. A part is given by its label, or else by its position from 1.
    #[pyo3(signature = (*, timeout = None))]
    fn core<'py>(&self, py: Python<'py>, timeout: Option<f64>) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
        let core = ask(py, timeout, |limits| match &self.rules {
            Some(rules) => Query::new(rules).limits(limits).core(),
            None => self.query(None, limits)?.core(),
        })?;
        let name =
            |position: usize| match self.rules.as_ref().and_then(|rules| rules.labels()[position].as_ref()) {
                Some(label) => PyString::new(py, label).into_any(),
                None => PyInt::new(py, position + 1).into_any(),
            };
        Ok(core.map(|positions| positions.into_iter().map(name).collect()))
    }

    /// The value under an assignment of some variables: `None` where it is unknown in three-valued logic.
    #[pyo3(signature = (assign = None))]
    fn eval(&self, assign: Option<&Bound<'_, PyAny>>) -> PyResult<Option<bool>> {
        Ok(methods::evaluate_partial(&self.inner, &self.valuation(assign)?))
    }

    /// The formula with the assigned variables replaced by their values, and then simplified.
    #[pyo3(signature = (assign = None))]
    fn simplify(&self, assign: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        Ok(forms::simplify(&self.inner, &self.valuation(assign)?).into())
    }

    /// An equivalent normal form: `to` is "nnf", "cnf" or "dnf". More than `limit` clauses or terms are refused.
    #[pyo3(signature = (to, *, canonical = false, minimal = false, limit = CLAUSE_LIMIT))]
    fn convert(
        &self,
        py: Python<'_>,
        to: &str,
        canonical: bool,
        minimal: bool,
        limit: usize,
    ) -> PyResult<Self> {
        let is_cnf = choose("to", to, &[("nnf", None), ("cnf", Some(true)), ("dnf", Some(false))])?;
        let convert: fn(&Inner, usize) -> Result<Inner, Error> = match (is_cnf, canonical, minimal) {
            (None, false, false) => |formula, _| Ok(forms::to_nnf(formula)),
            (Some(true), false, false) => forms::to_cnf,
            (Some(false), false, false) => forms::to_dnf,
            (Some(true), true, false) => forms::canonical_cnf,
            (Some(false), true, false) => forms::canonical_dnf,
            (Some(is_cnf), false, true) => {
                let minimize = if is_cnf { forms::minimal_cnf } else { forms::minimal_dnf };
                let result = py.detach(|| minimize(&self.inner, limit)).map_err(exception)?;
                if !result.is_minimal() {
                    let message =
                        "the search ran out of budget: the result is equivalent, but may not be minimal";
                    py.import("warnings")?.call_method1("warn", (message,))?;
                }
                return Ok(result.formula().clone().into());
            }
            _ => {
                return Err(PyValueError::new_err(
                    "canonical and minimal exclude each other, and need a CNF or a DNF",
                ));
            }
        };
        py.detach(|| convert(&self.inner, limit)).map(Self::from).map_err(exception)
    }

    /// Equisatisfiable clauses for a `Solver`. Variable k is `variables[k - 1]`, and auxiliary variables follow.
    #[pyo3(signature = (encoding = "tseitin", *, width = None))]
    fn encode(&self, encoding: &str, width: Option<usize>) -> PyResult<Vec<Vec<i32>>> {
        let choices = [
            ("tseitin", Encoding::Tseitin),
            ("polarity", Encoding::Polarity),
            ("selector", Encoding::Selector),
        ];
        forms::encode(&self.inner, choose("encoding", encoding, &choices)?, width).map_err(exception)
    }

    /// The truth table, which draws itself in a notebook. `steps` adds a column for each subformula.
    #[pyo3(signature = (*, steps = false, karnaugh = false, explain = false, lang = "en"))]
    fn table(&self, steps: bool, karnaugh: bool, explain: bool, lang: &str) -> PyResult<Table> {
        Table::new(self.add_to(Command::new("table")), steps, karnaugh, explain, lang)
    }

    /// The implication graph of a 2-CNF, which draws itself in a notebook.
    #[pyo3(signature = (*, explain = false, lang = "en"))]
    fn graph(&self, explain: bool, lang: &str) -> PyResult<Graph> {
        Graph::new(self.add_to(Command::new("graph")), explain, lang)
    }

    /// True when both formulas have the same value.
    fn iff(&self, other: Operand<'_>) -> Self {
        self.inner.iff(&other.formula()).into()
    }

    fn __invert__(&self) -> Self {
        (!&self.inner).into()
    }

    fn __and__(&self, other: Operand<'_>) -> PyResult<Self> {
        Ok(self.with_aims(&other)?.unwrap_or_else(|| (&self.inner & other.formula()).into()))
    }

    fn __rand__(&self, other: Operand<'_>) -> PyResult<Self> {
        Ok(self.with_aims(&other)?.unwrap_or_else(|| (other.formula() & &self.inner).into()))
    }

    fn __or__(&self, other: Operand<'_>) -> Self {
        (&self.inner | other.formula()).into()
    }

    fn __ror__(&self, other: Operand<'_>) -> Self {
        (other.formula() | &self.inner).into()
    }

    fn __xor__(&self, other: Operand<'_>) -> Self {
        (&self.inner ^ other.formula()).into()
    }

    fn __rxor__(&self, other: Operand<'_>) -> Self {
        (other.formula() ^ &self.inner).into()
    }

    fn __rshift__(&self, other: Operand<'_>) -> Self {
        self.inner.implies(&other.formula()).into()
    }

    fn __rrshift__(&self, other: Operand<'_>) -> Self {
        other.formula().implies(&self.inner).into()
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(
            "a formula has no truth value: write & | ~ for and, or, not, or call solve() or valid()",
        ))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.inner == other.inner
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.inner.to_string().hash(&mut hasher);
        hasher.finish()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let unpickle = py.import("verdict_sat._native")?.getattr("unpickle")?;
        Ok((unpickle, pickling::arguments(py, &self.inner, self.recipe.as_ref())?))
    }

    fn __str__(&self) -> String {
        self.inner.to_string()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("parse({})", PyString::new(py, &self.inner.to_string()).repr()?))
    }

    fn _repr_html_(&self) -> String {
        crate::pictures::embedded(&self.inner.to_html())
    }
}
