//! The formulas that a problem was written as.
//!
//! They hang off the left spine of their input's conjunction, and the inputs off that of the whole. So
//! their number and their labels are all that has to be kept.

use verdict_logic::{Connective, Formula, Id};

use super::{Content, Problem, Written};

pub struct Statement<'a> {
    pub label: Option<&'a str>,
    /// In the arena of [`Problem::formula`].
    pub root: Id,
}

impl Problem {
    /// The statements of an input that is not DIMACS. A lone one without a label is cut at its "and"s.
    pub(crate) fn statements(&self) -> Vec<Statement<'_>> {
        let (arena, whole) = (self.formula().arena(), self.formula().root());
        let Some(Written { labels, is_cut_at_ands, .. }) = self.written() else { return Vec::new() };
        if *is_cut_at_ands {
            let members = arena.members(Connective::And, whole);
            return members.into_iter().map(|root| Statement { label: None, root }).collect();
        }
        let inputs = arena.unchain(whole, labels.len()).into_iter().zip(labels);
        let roots =
            inputs.flat_map(|(input, labels)| arena.unchain(input, labels.len()).into_iter().zip(labels));
        roots.map(|(root, label)| Statement { label: label.as_deref(), root }).collect()
    }

    /// Each line of a text, or the whole of anything else.
    pub(crate) fn lines(&self) -> Vec<Formula> {
        let whole = self.formula();
        match self.written() {
            Some(written) if !written.is_cut_at_ands => {
                let alone =
                    |it: Statement<'_>| Formula::over_mentioned(whole.arena(), it.root, whole.names());
                self.statements().into_iter().map(alone).collect()
            }
            _ => vec![whole.clone()],
        }
    }

    /// The labels that go with [`Problem::formula`]. Each clause of DIMACS is a statement.
    pub(crate) fn labels(&self) -> Vec<Vec<Option<String>>> {
        match &self.0 {
            Content::Clauses(file, _) => vec![vec![None; file.cnf.clauses().len() + file.cnf.xors().len()]],
            Content::Formulas(written) => written.labels.clone(),
        }
    }
}
