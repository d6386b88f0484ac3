//! Formulas over named variables.

mod expression;

use std::str::FromStr;
use std::sync::Arc;
use std::{fmt, ops};

use verdict_cnf::Lit;
use verdict_logic::syntax::{self, Caret, Dialect, Notation, Syntax};
use verdict_logic::{Bound, Connective, Names, NormalForm, Shape};

use self::expression::{Expression, Operator};
use crate::{Error, ErrorKind};

/// The most characters that `Display` writes of a formula that is too long to write in full.
const SHORTENED_LENGTH: usize = 1000;

/// A propositional formula. Parts that occur twice are stored once, and nesting has no limit.
///
/// Two formulas are equal when they are written alike and have the same variables. Cloning and the
/// operators take constant time, since they share their operands. The first use of the result takes time in
/// proportion to its size.
///
/// ```
/// use verdict_sat::Formula;
///
/// let [p, q] = ["p", "q"].map(Formula::variable);
/// let built = (!&p | &q).implies(&q);
/// assert_eq!(built, "non p ou q => q".parse()?);
/// assert_eq!(built.to_string(), "!p | q -> q");
/// assert_eq!(built.to_unicode()?, "¬p ∨ q → q");
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula(Arc<Expression>);

/// A variable or its negation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    name: String,
    is_positive: bool,
}

impl Literal {
    /// The variable's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether this is the variable itself and not its negation.
    pub fn is_positive(&self) -> bool {
        self.is_positive
    }

    pub(crate) fn new(literal: Lit, names: &Names) -> Self {
        Self { name: names.name(literal.var()).to_owned(), is_positive: literal.is_positive() }
    }

    pub(crate) fn list(literals: &[Lit], names: &Names) -> Vec<Self> {
        literals.iter().map(|&literal| Self::new(literal, names)).collect()
    }
}

/// `p` or `!p`, as in a formula.
impl fmt::Display for Literal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_positive { "" } else { Notation::Ascii.negation() };
        write!(formatter, "{sign}{}", syntax::print_name(&self.name, Notation::Ascii))
    }
}

impl Formula {
    /// Reads a text in another syntax, or with a meaning for `^`. For the usual one, use [`str::parse`].
    ///
    /// # Errors
    /// If the text is not a formula.
    pub fn parse_with(text: &str, syntax: Syntax, caret: Option<Caret>) -> Result<Self, Error> {
        syntax::parse(text, &Dialect { syntax, caret })
            .map(|source| Self::from_flat(source.formula))
            .map_err(Error::syntax)
    }

    /// A variable. Any text is a name, and is taken as it is.
    pub fn variable(name: &str) -> Self {
        Self::build(Operator::Variable(name.into()), [])
    }

    /// True or false.
    pub fn constant(value: bool) -> Self {
        Self::build(Operator::Constant(value), [])
    }

    /// The conjunction, which is true if there is no formula.
    pub fn all<'a>(formulas: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::build(Operator::Chain(Connective::And), formulas)
    }

    /// The disjunction, which is false if there is no formula.
    pub fn any<'a>(formulas: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::build(Operator::Chain(Connective::Or), formulas)
    }

    /// True when exactly `count` of the formulas are.
    pub fn exactly<'a>(count: u32, formulas: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::build(Operator::Count(Bound::Exactly, count), formulas)
    }

    /// True when no more than `count` of the formulas are.
    pub fn at_most<'a>(count: u32, formulas: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::build(Operator::Count(Bound::AtMost, count), formulas)
    }

    /// True when no fewer than `count` of the formulas are.
    pub fn at_least<'a>(count: u32, formulas: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::build(Operator::Count(Bound::AtLeast, count), formulas)
    }

    /// False only when this formula is true and the other false.
    #[must_use]
    pub fn implies(&self, other: &Self) -> Self {
        Self::build(Operator::Chain(Connective::Implies), [self, other])
    }

    /// True when both formulas have the same value.
    #[must_use]
    pub fn iff(&self, other: &Self) -> Self {
        Self::build(Operator::Chain(Connective::Iff), [self, other])
    }

    /// The variables in natural order (`x2` before `x10`). A rewritten formula keeps those that cancel out.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.flat().names().iter()
    }

    /// The clauses, if the formula is written as a conjunction of disjunctions of literals.
    pub fn clauses(&self) -> Option<Vec<Vec<Literal>>> {
        self.literal_lists(Shape::Cnf)
    }

    /// The terms, if the formula is written as a disjunction of conjunctions of literals.
    pub fn terms(&self) -> Option<Vec<Vec<Literal>>> {
        self.literal_lists(Shape::Dnf)
    }

    /// The formula with ASCII connectives and the fewest brackets. It reads back as the same formula.
    ///
    /// # Errors
    /// If writing out the shared parts would take more than 256 MiB.
    pub fn to_ascii(&self) -> Result<String, Error> {
        self.print(Notation::Ascii)
    }

    /// As [`Formula::to_ascii`], with the usual symbols.
    pub fn to_unicode(&self) -> Result<String, Error> {
        self.print(Notation::Unicode)
    }

    /// As [`Formula::to_ascii`], for LaTeX's math mode.
    pub fn to_latex(&self) -> Result<String, Error> {
        self.print(Notation::Latex)
    }

    /// The formula with the usual symbols, as a fragment of HTML.
    pub fn to_html(&self) -> String {
        verdict_commands::formula_as_html(self.flat())
    }

    /// The formula as bytes, in which shared parts stay shared. Later releases will read them.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.flat().to_bytes()
    }

    /// The formula that [`Formula::to_bytes`] has made these of.
    ///
    /// # Errors
    /// If they are damaged, or come from a later release with another format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let refusal =
            || Error::new(ErrorKind::Syntax, "the bytes are not a stored formula that this release reads");
        verdict_logic::Formula::from_bytes(bytes).map(Self::from_flat).ok_or_else(refusal)
    }

    pub(crate) fn from_flat(formula: verdict_logic::Formula) -> Self {
        Self(Expression::of_flat(formula))
    }

    /// The formula in one arena, which is made on the first call.
    pub(crate) fn flat(&self) -> &Arc<verdict_logic::Formula> {
        self.0.flat()
    }

    fn print(&self, notation: Notation) -> Result<String, Error> {
        syntax::print(self.flat().arena(), self.flat().root(), self.flat().names(), notation)
            .map_err(Error::too_large)
    }

    fn literal_lists(&self, shape: Shape) -> Option<Vec<Vec<Literal>>> {
        let form = NormalForm::recognize(self.flat(), shape)?;
        Some(form.clauses.iter().map(|clause| Literal::list(clause, &form.names)).collect())
    }

    fn build<'a>(operator: Operator, operands: impl IntoIterator<Item = &'a Self>) -> Self {
        let operands = operands.into_iter().map(|operand| Arc::clone(&operand.0)).collect();
        Self(Expression::of_operation(operator, operands))
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.flat() == other.flat()
    }
}

impl Eq for Formula {}

/// Reads the syntax of the `verdict` program. Several lines stand for their conjunction.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, Syntax::Standard, None)
    }
}

/// As [`Formula::to_ascii`], or else the start of that and `…`.
impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shortened = |_| {
            syntax::print_shortened(
                self.flat().arena(),
                self.flat().root(),
                self.flat().names(),
                Notation::Ascii,
                SHORTENED_LENGTH,
            )
        };
        formatter.pad(&self.to_ascii().unwrap_or_else(shortened))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Formula").field(&format_args!("{self}")).finish()
    }
}

impl AsRef<Self> for Formula {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// Implements the operators on an owned or a borrowed formula.
macro_rules! operators {
    ($($operand:ty),*) => {$(
        impl ops::Not for $operand {
            type Output = Formula;

            fn not(self) -> Formula {
                Formula::build(Operator::Not, [self.as_ref()])
            }
        }
        operators!($operand: BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor);
    )*};
    ($operand:ty: $($operator:ident $method:ident $connective:ident),*) => {$(
        impl<Other: AsRef<Formula>> ops::$operator<Other> for $operand {
            type Output = Formula;

            fn $method(self, other: Other) -> Formula {
                Formula::build(Operator::Chain(Connective::$connective), [self.as_ref(), other.as_ref()])
            }
        }
    )*};
}
operators!(Formula, &Formula);
