//! Several formulas that are kept apart, so that a core can name them.

use std::str::FromStr;

use verdict_logic::syntax::{self, Caret, Dialect, Syntax};

use crate::{Error, Formula};

/// A list of formulas, each perhaps with a label. As a text, it has one formula a line, and a label goes
/// before a colon. See [`core()`](crate::core()) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    /// The chain of the rules, one for each label.
    formula: Formula,
    labels: Vec<Option<String>>,
}

impl Rules {
    /// As [`Formula::parse_with`]. For the usual syntax, use [`str::parse`].
    ///
    /// # Errors
    /// If the text is not a list of formulas.
    pub fn parse_with(text: &str, syntax: Syntax, caret: Option<Caret>) -> Result<Self, Error> {
        let source = syntax::parse(text, &Dialect { syntax, caret }).map_err(Error::syntax)?;
        let labels = source.statements.into_iter().map(|statement| statement.label).collect();
        Ok(Self { formula: Formula::from_flat(source.formula), labels })
    }

    /// Rules with these labels. For rules without, collect an iterator of formulas.
    ///
    /// ```
    /// use verdict_sat::{Formula, Rules, core};
    ///
    /// let [a, b, c] = ["a", "b", "c"].map(Formula::variable);
    /// let rules = Rules::labelled([("both", &a & &b), ("other", c), ("never", !&a)]);
    /// assert_eq!(core(&rules)?, Some(vec![0, 2]));
    /// assert_eq!(rules.labels()[2].as_deref(), Some("never"));
    /// # Ok::<(), verdict_sat::Error>(())
    /// ```
    pub fn labelled(rules: impl IntoIterator<Item = (impl Into<String>, Formula)>) -> Self {
        let (labels, formulas): (_, Vec<Formula>) =
            rules.into_iter().map(|(label, formula)| (Some(label.into()), formula)).unzip();
        Self { formula: Formula::all(&formulas), labels }
    }

    /// The conjunction of the rules.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The label of each rule, in order.
    pub fn labels(&self) -> &[Option<String>] {
        &self.labels
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, Syntax::Standard, None)
    }
}

/// Rules without labels.
impl FromIterator<Formula> for Rules {
    fn from_iter<I: IntoIterator<Item = Formula>>(formulas: I) -> Self {
        let formulas: Vec<Formula> = formulas.into_iter().collect();
        Self { formula: Formula::all(&formulas), labels: vec![None; formulas.len()] }
    }
}
