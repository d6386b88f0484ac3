//! The ways to rewrite a formula: simplification, normal forms, and encodings as clauses.
//!
//! A result keeps all the variables of its source, even those that it no longer mentions.
//! [`Formula::clauses`] and [`Formula::terms`] take a normal form apart.
//!
//! ```
//! use verdict_sat::forms::{minimal_dnf, to_cnf};
//!
//! let formula = "a & b | !a & c | b & c".parse()?;
//! assert_eq!(minimal_dnf(&formula, 1000)?.formula().to_string(), "a & b | !a & c");
//! assert_eq!(to_cnf(&"!(p & (q -> r))".parse()?, 1000)?.to_string(), "(!p | q) & (!p | !r)");
//! # Ok::<(), verdict_sat::Error>(())
//! ```

use std::collections::HashMap;

use verdict_logic::encoding::{self, Width};
use verdict_logic::{Connective, NormalForm, Shape, convert, laws, minimal};

use crate::methods::clauses;
use crate::{Error, Formula, Valuation};

/// An equivalent formula that is a constant or holds none.
pub fn fold_constants(formula: &Formula) -> Formula {
    Formula::from_flat(verdict_logic::fold_constants(formula.flat(), |_| ()))
}

/// Puts formulas in the place of variables, all at once. Use [`Formula::constant`] to give a value.
pub fn substitute<'a>(
    formula: &Formula,
    replacements: impl IntoIterator<Item = (&'a str, &'a Formula)>,
) -> Formula {
    let replacements: HashMap<&str, &Formula> = replacements.into_iter().collect();
    let replacement =
        |var| replacements.get(formula.flat().names().name(var)).map(|replacement| &**replacement.flat());
    Formula::from_flat(verdict_logic::substitute(formula.flat(), replacement, |_| ()))
}

/// What the command `simplify` gives: the formula with these values for its variables, with its constants folded,
/// and simplified as clauses if that is what it has become.
///
/// ```
/// let valuation = verdict_sat::Valuation::from_iter([("a", false)]);
/// assert_eq!(verdict_sat::forms::simplify(&"a | (b -> a)".parse()?, &valuation).to_string(), "!b");
/// # Ok::<(), verdict_sat::Error>(())
/// ```
pub fn simplify(formula: &Formula, valuation: &Valuation) -> Formula {
    let values: Vec<_> = formula.variables().map(|name| valuation.get(name)).collect();
    Formula::from_flat(verdict_commands::simplify::simplified(formula.flat(), &values))
}

/// An equivalent formula that named laws, such as absorption and De Morgan's, shorten no further.
///
/// # Errors
/// If the formula has more than 300 symbols.
pub fn simplify_by_laws(formula: &Formula) -> Result<Formula, Error> {
    let last = laws::simplify_by_laws(formula.flat()).map_err(Error::too_large)?.pop();
    Ok(last.map_or_else(|| formula.clone(), |(_, result)| Formula::from_flat(result)))
}

/// An equivalent formula whose only connective is "nand".
pub fn to_nand(formula: &Formula) -> Formula {
    Formula::from_flat(convert::to_single_connective(formula.flat(), Connective::Nand, |_| ()))
}

/// An equivalent formula whose only connective is "nor".
pub fn to_nor(formula: &Formula) -> Formula {
    Formula::from_flat(convert::to_single_connective(formula.flat(), Connective::Nor, |_| ()))
}

/// The same clauses without tautologies, repeated literals and subsumed clauses.
///
/// # Errors
/// If the formula is not made of clauses.
pub fn simplify_clauses(formula: &Formula) -> Result<Formula, Error> {
    let form = clauses(formula)?;
    Ok(written(&NormalForm { clauses: verdict_logic::simplify_clauses(&form.clauses, |_| ()), ..form }))
}

/// Drops the clauses that the valuation makes true, and the literals that it makes false.
///
/// # Errors
/// If the formula is not made of clauses.
pub fn substitute_in_clauses(formula: &Formula, valuation: &Valuation) -> Result<Formula, Error> {
    let form = clauses(formula)?;
    let clauses = verdict_logic::substitute_in_clauses(&form.clauses, valuation.lookup(&form.names), |_| ());
    Ok(written(&NormalForm { clauses, ..form }))
}

/// The negation normal form: an equivalent formula of literals, "and" and "or". The cost is linear.
pub fn to_nnf(formula: &Formula) -> Formula {
    Formula::from_flat(convert::to_nnf(formula.flat(), |_| ()))
}

/// An equivalent conjunction of clauses, by distribution. Its size is exponential in general, where
/// that of [`encode`] is linear.
///
/// # Errors
/// If it would have more than `limit` clauses.
pub fn to_cnf(formula: &Formula, limit: usize) -> Result<Formula, Error> {
    finish(convert::to_normal_form(formula.flat(), Shape::Cnf, limit, |_| ()))
}

/// An equivalent disjunction of terms, by distribution.
///
/// # Errors
/// If it would have more than `limit` terms.
pub fn to_dnf(formula: &Formula, limit: usize) -> Result<Formula, Error> {
    finish(convert::to_normal_form(formula.flat(), Shape::Dnf, limit, |_| ()))
}

/// The conjunction of a maxterm for each counter-model. Errors are those of [`to_cnf`].
pub fn canonical_cnf(formula: &Formula, limit: usize) -> Result<Formula, Error> {
    finish(convert::to_canonical_form(formula.flat(), Shape::Cnf, limit, |_| ()))
}

/// The disjunction of a minterm for each model. Errors are those of [`to_dnf`].
pub fn canonical_dnf(formula: &Formula, limit: usize) -> Result<Formula, Error> {
    finish(convert::to_canonical_form(formula.flat(), Shape::Dnf, limit, |_| ()))
}

/// An equivalent normal form that is as short as a few seconds of search can make it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minimized {
    formula: Formula,
    is_minimal: bool,
}

impl Minimized {
    /// The normal form.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Whether it is known that no form has fewer clauses or terms, or as many with fewer literals.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

/// An equivalent CNF with the fewest clauses, and then the fewest literals.
///
/// # Errors
/// If the formula has more than `limit` prime implicates.
pub fn minimal_cnf(formula: &Formula, limit: usize) -> Result<Minimized, Error> {
    minimize(formula, Shape::Cnf, limit)
}

/// An equivalent DNF with the fewest terms, and then the fewest literals.
///
/// # Errors
/// If the formula has more than `limit` prime implicants.
pub fn minimal_dnf(formula: &Formula, limit: usize) -> Result<Minimized, Error> {
    minimize(formula, Shape::Dnf, limit)
}

/// A way to turn a formula into clauses with the help of new variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// A variable for each subformula, defined in both directions. It keeps the number of models.
    Tseitin,
    /// The same, defined only in the directions that are needed.
    Polarity,
    /// A variable for each "or", which selects one of its sides. Its size is quadratic.
    Selector,
}

/// Clauses that have a model exactly when the formula has one, in DIMACS numbers. The numbers from 1
/// are [`Formula::variables`], and the new variables follow. With a `width`, longer clauses are split.
///
/// ```
/// use verdict_sat::forms::{Encoding, encode};
///
/// assert_eq!(encode(&"x | !y".parse()?, Encoding::Tseitin, None)?, [[1, -2]]);
/// # Ok::<(), verdict_sat::Error>(())
/// ```
///
/// # Errors
/// If the width is below three, or if the clauses would be too many.
pub fn encode(formula: &Formula, encoding: Encoding, width: Option<usize>) -> Result<Vec<Vec<i32>>, Error> {
    let encoding = match encoding {
        Encoding::Tseitin => encoding::Encoding::Tseitin,
        Encoding::Polarity => encoding::Encoding::Polarity,
        Encoding::Selector => encoding::Encoding::Selector,
    };
    let checked = |width| {
        Width::new(width).ok_or_else(|| Error::not_applicable("clauses cannot be split below three literals"))
    };
    let options = encoding::Options { width: width.map(checked).transpose()?, ..encoding.into() };
    let cnf = encoding::encode(formula.flat(), options, |_| ()).map_err(Error::too_large)?.cnf;
    Ok(cnf
        .clauses()
        .iter()
        .map(|clause| clause.iter().map(|literal| literal.to_dimacs()).collect())
        .collect())
}

fn minimize(formula: &Formula, shape: Shape, limit: usize) -> Result<Minimized, Error> {
    let mut limits = minimal::Limits::default();
    limits.primes = limit;
    let result = minimal::minimize(formula.flat(), shape, limits, |_| ()).map_err(Error::too_large)?;
    Ok(Minimized { formula: written(&result.form), is_minimal: result.is_minimal })
}

fn finish(result: Result<NormalForm, impl std::fmt::Display>) -> Result<Formula, Error> {
    result.map(|form| written(&form)).map_err(Error::too_large)
}

fn written(form: &NormalForm) -> Formula {
    Formula::from_flat(form.to_formula())
}
