//! Several formulas that are kept apart, so that a core can name them.

use std::str::FromStr;
use std::sync::Arc;

use verdict_commands::{Notes, Problem};
use verdict_logic::syntax::{Caret, Source, Syntax};

use crate::{Error, Formula, Parser};

/// A list of formulas, each perhaps with a label. As a text, it has one formula a line, and a label goes
/// before a colon. See [`core()`](crate::core()) for an example. Two lists are equal when their formulas and labels are.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The chain of the rules, one for each label.
    formula: Formula,
    labels: Vec<Option<String>>,
    notes: Arc<Notes>,
    warnings: Vec<String>,
}

impl Rules {
    /// As [`Formula::parse_with`]. For the usual syntax, use [`str::parse`].
    ///
    /// # Errors
    /// If the text is not a list of formulas.
    pub fn parse_with(text: &str, syntax: Syntax, caret: Option<Caret>) -> Result<Self, Error> {
        Parser::new().syntax(syntax).caret(caret).parse(text)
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
        Self::new(Formula::all(&formulas), labels)
    }

    /// The conjunction of the rules.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The label of each rule, in order.
    pub fn labels(&self) -> &[Option<String>] {
        &self.labels
    }

    /// The variables that the text's `show` lines name, if it has any. A [`Query`](crate::Query) projects on them.
    pub fn shown(&self) -> Option<Vec<&str>> {
        let (problem, names) = (self.problem(), self.formula.flat().names());
        problem.has_show().then(|| problem.projected().iter().map(|var| names.name(var)).collect())
    }

    /// Whether the text has an aim or a wish, for [`Query::optimize`](crate::Query::optimize).
    pub fn has_aims(&self) -> bool {
        self.problem().goals().is_some()
    }

    /// These rules and one more, with the same aims and wishes.
    #[must_use]
    pub fn and(&self, rule: &Formula) -> Self {
        Self { formula: &self.formula & rule, labels: [&self.labels[..], &[None]].concat(), ..self.clone() }
    }

    /// Where the text may not mean what its author did, each with its place and how it was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn new(formula: Formula, labels: Vec<Option<String>>) -> Self {
        Self { formula, labels, notes: Arc::default(), warnings: Vec::new() }
    }

    pub(crate) fn of_source(mut source: Source) -> Self {
        let notes = Notes::take(&mut source);
        let warnings = source.warnings.iter().map(|warning| Error::doubt(warning).to_string()).collect();
        let labels = source.statements.into_iter().map(|statement| statement.label).collect();
        Self { formula: Formula::from_flat(source.formula), labels, notes, warnings }
    }

    pub(crate) fn problem(&self) -> Problem {
        Problem::of_rules(Arc::clone(self.formula.flat()), self.labels.clone(), Arc::clone(&self.notes))
    }
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        self.formula == other.formula && self.labels == other.labels
    }
}

impl Eq for Rules {}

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
        Self::new(Formula::all(&formulas), vec![None; formulas.len()])
    }
}
