//! Deciding formulas with the engine. Every valuation is checked against the formula before it is given.

use crate::{Error, Formula, Query, Valuation};

/// Whether a claim about formulas is true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Judgement {
    pub(crate) counterexample: Option<Valuation>,
}

impl Judgement {
    /// Whether the claim is true.
    pub fn holds(&self) -> bool {
        self.counterexample.is_none()
    }

    /// A valuation that refutes the claim, unless it holds.
    pub fn counterexample(&self) -> Option<&Valuation> {
        self.counterexample.as_ref()
    }
}

/// A model of the formula, if it has one. This takes as long as the formula is hard.
///
/// # Errors
/// If the formula's clauses outgrow what the engine can address, which takes gigabytes of them.
pub fn solve(formula: &Formula) -> Result<Option<Valuation>, Error> {
    Query::new(formula).solve()
}

/// Whether the formula is true under every valuation. Errors are those of [`solve`].
///
/// ```
/// let converse = verdict_sat::valid(&"(p -> q) -> (q -> p)".parse()?)?;
/// assert!(converse.counterexample().unwrap().iter().eq([("p", false), ("q", true)]));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
pub fn valid(formula: &Formula) -> Result<Judgement, Error> {
    Query::new(formula).valid()
}

/// Whether two formulas have the same value under every valuation. Errors are those of [`solve`].
pub fn equivalent(left: &Formula, right: &Formula) -> Result<Judgement, Error> {
    Query::new(left).equivalent(right)
}

/// Whether every model of the premises is one of the conclusion. Errors are those of [`solve`].
pub fn entails(premises: &Formula, conclusion: &Formula) -> Result<Judgement, Error> {
    Query::new(premises).entails(conclusion)
}
