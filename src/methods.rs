//! The ways to evaluate and to decide a formula that a first course teaches.
//!
//! All but 1-SAT and 2-SAT take exponential time: to get an answer, use [`solve`](crate::solve). The
//! methods on clauses first turn any other formula into clauses. A variable that a method leaves open is false in its
//! model. A [`Command`](crate::Command) also shows their working, and runs `prove` and `review`.
//!
//! ```
//! use verdict_sat::methods::{brute_force, dpll, quine};
//!
//! let formula = "(a | b) & (!a | b) & (!a | !b)".parse()?;
//! let model = quine(&formula);
//! assert!(model.as_ref().unwrap().iter().eq([("a", false), ("b", true)]));
//! assert_eq!((&brute_force(&formula)?, &dpll(&formula)?), (&model, &model));
//! # Ok::<(), verdict_sat::Error>(())
//! ```

use verdict_commands::method::Method;
use verdict_logic::clausal;
use verdict_logic::clausal::two_sat::{Conclusion, conclude};
use verdict_logic::{MAX_TABLE_VARIABLES, Names, NormalForm, Shape};

use crate::{Error, Formula, Literal, Query, Valuation};

/// The value where bit `k` of `valuation` is variable `k` of [`Formula::variables`].
///
/// # Errors
/// If the formula has more than 64 variables; [`evaluate_partial`] takes any number.
pub fn evaluate(formula: &Formula, valuation: u64) -> Result<bool, Error> {
    if formula.variables().len() > 64 {
        return Err(Error::too_large("an integer holds the values of only 64 variables"));
    }
    Ok(verdict_logic::evaluate(formula.flat(), valuation, |_| ()))
}

/// The value in Kleene's strong three-valued logic, where a variable without a value is unknown.
/// This is syntactic: `p | !p` is unknown while `p` is.
pub fn evaluate_partial(formula: &Formula, valuation: &Valuation) -> Option<bool> {
    verdict_logic::evaluate_partial(formula.flat(), valuation.lookup(formula.flat().names()), |_| ())
}

/// The rows of the truth table, computed as they are asked for: each valuation with the formula's
/// value. The first variable changes slowest, and false comes first.
///
/// # Errors
/// If the formula has more than 63 variables.
pub fn truth_table(formula: &Formula) -> Result<impl Iterator<Item = (Valuation, bool)>, Error> {
    let table = verdict_logic::truth_table(formula.flat(), MAX_TABLE_VARIABLES).map_err(Error::too_large)?;
    let (mut rows, names) = (table.rows(&[formula.flat().root()]), formula.flat().names());
    Ok(std::iter::from_fn(move || {
        rows.next_row().map(|row| (Valuation::of(names, |var| row[var.index()]), row[names.len()]))
    }))
}

/// The least model of Horn clauses: every model makes its true variables true.
///
/// # Errors
/// If a clause has two positive literals.
pub fn horn(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::Horn)
}

/// Adds resolvents until the empty clause comes, or else reads a model off the saturated clauses.
///
/// # Errors
/// If the clauses that it would have to keep are too many.
pub fn resolution(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::Resolution)
}

/// The first model among the valuations 0, 1, 2, … of [`evaluate`], which are tried thousands at a time.
///
/// # Errors
/// If the formula has more than 63 variables.
pub fn brute_force(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::BruteForce)
}

/// A model by Quine's method: replace a variable by true and then by false, folding constants.
pub fn quine(formula: &Formula) -> Option<Valuation> {
    Query::new(formula).solve_by(Method::Quine).expect("the method takes any formula, and has no limit")
}

/// A model by 1-SAT, in linear time: record each unit clause, and fail on a clash.
///
/// # Errors
/// If its clauses would be too many, or if their units leave one undecided.
pub fn unit(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::Unit)
}

/// A model by 2-SAT, in linear time, read off the components of the [`ImplicationGraph`].
///
/// # Errors
/// If its clauses would be too many, or if one has more than two distinct literals.
pub fn two_sat(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::TwoSat)
}

/// A model by backtracking over the variables in order, true first, with three-valued evaluation.
///
/// # Errors
/// If its clauses would be too many.
pub fn backtrack(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::Backtrack)
}

/// A model by backtracking with unit propagation and pure literals.
///
/// # Errors
/// If its clauses would be too many.
pub fn dpll(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve_by(Method::Dpll)
}

/// The graph in which the clause `u | v` gives the edges `!u → v` and `!v → u`.
///
/// ```
/// use verdict_sat::methods::ImplicationGraph;
///
/// let graph = ImplicationGraph::new(&"(!a | b) & (!a | !b) & a".parse()?)?;
/// let [there, _back] = graph.contradiction().expect("there is no model");
/// assert_eq!(there.iter().map(ToString::to_string).collect::<Vec<_>>(), ["a", "b", "!a"]);
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImplicationGraph {
    graph: clausal::ImplicationGraph,
    names: Names,
}

impl ImplicationGraph {
    /// The graph of a formula's clauses. A unit `u` gives `!u → u`, and a tautology gives no edge.
    ///
    /// # Errors
    /// If the formula is not made of clauses, or if one has more than two distinct literals.
    pub fn new(formula: &Formula) -> Result<Self, Error> {
        let form = clauses(formula)?;
        Ok(Self {
            graph: clausal::ImplicationGraph::new(&form).map_err(Error::not_applicable)?,
            names: form.names,
        })
    }

    /// The edges, each as its premise and its consequence, in the order of the clauses.
    pub fn edges(&self) -> Vec<(Literal, Literal)> {
        let literal = |literal| Literal::new(literal, &self.names);
        self.graph.edges().iter().map(|edge| (literal(edge.from), literal(edge.to))).collect()
    }

    /// The strongly connected components in topological order, by the method of Kosaraju and Sharir.
    pub fn components(&self) -> Vec<Vec<Literal>> {
        self.graph.components(|_| ()).iter().map(|members| Literal::list(members, &self.names)).collect()
    }

    /// The paths from some variable to its negation and back, which show that there is no model. A
    /// formula with a model has none, and neither has one that holds the clause `false`.
    pub fn contradiction(&self) -> Option<[Vec<Literal>; 2]> {
        let Conclusion::Contradiction(paths) = self.conclusion() else { return None };
        Some(paths.map(|path| Literal::list(&path, &self.names)))
    }

    fn conclusion(&self) -> Conclusion {
        conclude(&self.graph, &self.graph.components(|_| ()))
    }
}

pub(crate) fn clauses(formula: &Formula) -> Result<NormalForm, Error> {
    NormalForm::recognize(formula.flat(), Shape::Cnf).ok_or_else(|| {
        Error::not_applicable("the formula is not written as clauses; convert it with `to_cnf` first")
    })
}
