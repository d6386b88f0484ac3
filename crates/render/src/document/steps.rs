//! The two shapes of a worked solution: a list of steps, and a chain of formulas.

use super::{Table, Text, math};
use crate::text;

/// Nested steps, kept flat in reading order, so that an observer can add them as they come.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// A depth is at most one more than the one before, and the first is 0.
    pub(crate) items: Vec<(usize, Text)>,
}

impl Steps {
    /// Adds a step. Those at depth 0 are numbered, and a deeper one belongs to the last one above it.
    pub fn push(&mut self, depth: usize, text: Text) {
        let deepest = self.items.last().map_or(0, |(depth, _)| depth + 1);
        self.items.push((depth.min(deepest), text));
    }

    /// Whether there is no step.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}

impl FromIterator<Text> for Steps {
    fn from_iter<I: IntoIterator<Item = Text>>(steps: I) -> Self {
        Self { items: steps.into_iter().map(|text| (0, text)).collect() }
    }
}

/// A formula, and what it becomes under one rule after another.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The sign of the relation, the formula and the rule. The first line has only a formula.
    pub(crate) lines: Vec<[Text; 3]>,
}

impl Derivation {
    /// Starts from a formula.
    pub fn new(start: Text) -> Self {
        Self { lines: vec![[Text::default(), start, Text::default()]] }
    }

    /// Adds an equivalent formula, and the rule that gives it.
    pub fn push(&mut self, formula: Text, rule: Text) {
        self.push_related(math::symbol("≡", r"\equiv"), formula, rule);
    }

    /// Adds a formula after another sign than `≡`.
    pub fn push_related(&mut self, sign: Text, formula: Text, rule: Text) {
        self.lines.push([sign, formula, rule]);
    }

    /// Whether no rule has been applied.
    pub fn is_empty(&self) -> bool {
        self.lines.len() == 1
    }

    /// The same in two columns, for the formats that align only tables.
    pub(crate) fn to_table(&self) -> Table {
        let rows = self.lines.iter().cloned().map(|[_, formula, rule]| vec![formula, rule]);
        Table::new(vec![text!("Formula", "Formule"), text!("Rule", "Règle")], rows.collect())
    }
}
