//! The steps of a clausal proof, in no format.

use verdict_cnf::Lit;

/// What a checker needs to see that a clause may be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Witness {
    /// Nothing: making the clause false propagates to a conflict (RUP). Every model is kept.
    Propagation,
    /// Making its first literal true repairs any model that the clause would exclude (RAT). The engine does this
    /// only to auxiliary variables, so clauses that the user adds later cannot spoil the step.
    FirstLiteral,
}

/// What happens to a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It joins the formula.
    Add(Witness),
    /// One instance of it is no longer needed.
    Delete,
}

/// Steps in their order, each with its clause.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// Each step with the length of its clause.
    heads: Vec<(Step, u32)>,
    literals: Vec<Lit>,
}

impl Steps {
    /// Each step with its clause.
    pub fn iter(&self) -> impl Iterator<Item = (Step, &[Lit])> {
        let mut rest = &self.literals[..];
        self.heads.iter().map(move |&(step, length)| {
            (step, rest.split_off(..length as usize).expect("the lengths add up"))
        })
    }

    #[inline]
    pub(crate) fn push(&mut self, step: Step, clause: impl IntoIterator<Item = Lit>) {
        let start = self.literals.len();
        self.literals.extend(clause);
        self.heads.push((step, (self.literals.len() - start) as u32));
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.heads.extend_from_slice(&other.heads);
        self.literals.extend_from_slice(&other.literals);
    }

    pub(crate) fn ends_in_empty_clause(&self) -> bool {
        matches!(self.heads.last(), Some((Step::Add(_), 0)))
    }

    pub(super) fn literal_count(&self) -> usize {
        self.literals.len()
    }

    pub(super) fn clear(&mut self) {
        self.heads.clear();
        self.literals.clear();
    }
}
