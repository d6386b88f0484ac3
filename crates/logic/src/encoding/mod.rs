//! Equisatisfiable clauses for a formula, with the help of new variables.
//!
//! In every encoding, variable `k` of the formula is variable `k` of the clauses and the auxiliary variables follow.
//! Leaving the auxiliary variables out of the models of the clauses gives exactly the models of the formula.

mod adder;
mod cardinality;
mod circuit;
mod definitions;
mod expand;
mod gate;
mod linear;
mod names;
mod plan;
mod selector;
mod step;
mod weighted;
mod width;

use verdict_cnf::{Cnf, TooLarge, Var};

use crate::Formula;
pub use cardinality::Counting;
pub use definitions::{polarity, tseitin};
pub use expand::expand_counts;
pub(crate) use expand::expand_sums;
pub use linear::{Linearizer, formula_of};
pub use names::AuxiliaryNames;
pub use selector::{SELECTOR_LIMIT, selector};
pub use step::{Direction, Meaning, Step};
pub use width::{Width, split_clauses};

/// A way to turn a formula into clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// See [`tseitin`]. It alone keeps the number of models.
    #[default]
    Tseitin,
    /// See [`polarity`].
    Polarity,
    /// See [`selector()`].
    Selector,
}

/// What [`encode`] does. The default is Tseitin's encoding, with clauses of any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The encoding.
    pub encoding: Encoding,
    /// Longer clauses are split.
    pub width: Option<Width>,
    /// The most literals that the selector encoding may write.
    pub selector_limit: u64,
}

impl Default for Options {
    fn default() -> Self {
        Encoding::default().into()
    }
}

impl From<Encoding> for Options {
    fn from(encoding: Encoding) -> Self {
        Self { encoding, width: None, selector_limit: SELECTOR_LIMIT }
    }
}

/// The clauses for a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoded {
    /// The clauses. They declare every variable of the formula.
    pub cnf: Cnf,
    /// How many variables come after those of the formula.
    pub auxiliary_count: usize,
}

/// A formula is too large for an encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The selector encoding would pass its limit.
    #[error("the selector encoding would have more than {limit} literals, which is the limit")]
    TooManyLiterals {
        /// The limit.
        limit: u64,
    },
    /// The clauses would outgrow their indices.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// Encodes a formula as clauses, and then splits those that are too long.
pub fn encode(
    formula: &Formula,
    options: Options,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Encoded, Error> {
    let cnf = match options.encoding {
        Encoding::Tseitin => tseitin(formula, &mut observe)?,
        Encoding::Polarity => polarity(formula, &mut observe)?,
        Encoding::Selector => selector(formula, options.selector_limit, &mut observe)?,
    };
    Ok(finish(cnf, formula.names().len(), options, observe)?)
}

/// The same for what is clauses already, which keep their order and their numbers in every encoding.
/// Exclusive-or constraints become the clauses of [`Cnf::with_xors_as_clauses`], which proofs refer to.
pub fn encode_clauses(
    cnf: &Cnf,
    options: Options,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Encoded, TooLarge> {
    let expanded = cnf.with_xors_as_clauses()?.into_owned();
    if !cnf.xors().is_empty() {
        observe(Step::ExpandXors(cnf.xors().len()));
        expanded.clauses().iter().skip(cnf.clauses().len()).for_each(|clause| observe(Step::Clause(clause)));
    }
    finish(expanded, cnf.variable_count() as usize, options, observe)
}

fn finish(
    mut cnf: Cnf,
    variable_count: usize,
    options: Options,
    observe: impl FnMut(Step<'_>),
) -> Result<Encoded, TooLarge> {
    if let Some(width) = options.width {
        cnf = split_clauses(&cnf, width, options.encoding == Encoding::Tseitin, observe)?;
    }
    Ok(Encoded { auxiliary_count: cnf.variable_count() as usize - variable_count, cnf })
}

/// No clause, over this many variables.
fn with_variables(count: usize) -> Cnf {
    let mut cnf = Cnf::new();
    if let Some(highest) = count.checked_sub(1) {
        cnf.declare(Var::from_index(highest));
    }
    cnf
}
