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
    /// A substitution repairs any such model (SR). The step's literals are the clause and this witness, as in DSR. Only a
    /// tracer that [asks for them](super::Extras) gets such steps.
    Substitution,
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
    /// Each step with the numbers of its literals and its hints.
    heads: Vec<(Step, u32, u32)>,
    literals: Vec<Lit>,
    hints: Vec<i64>,
    /// How many of the hints wait for the next step.
    waiting: u32,
}

impl Steps {
    /// Each step with its clause.
    pub fn iter(&self) -> impl Iterator<Item = (Step, &[Lit])> {
        self.with_hints().map(|(step, clause, _)| (step, clause))
    }

    /// The same with the fingerprints of the clauses that imply it, in the order in which they become units. Those that
    /// only give the root's literals are left out. Many steps have no hints at all.
    pub fn with_hints(&self) -> impl Iterator<Item = (Step, &[Lit], &[i64])> {
        let (mut literals, mut hints) = (&self.literals[..], &self.hints[..]);
        self.heads.iter().map(move |&(step, length, count)| {
            let parts = literals.split_off(..length as usize).zip(hints.split_off(..count as usize));
            parts.map(|(clause, hints)| (step, clause, hints)).expect("the lengths add up")
        })
    }

    /// Adds the steps of another after its own.
    pub fn append(&mut self, other: &Self) {
        self.heads.extend_from_slice(&other.heads);
        self.literals.extend_from_slice(&other.literals);
        self.hints.extend_from_slice(&other.hints[..other.hints.len() - other.waiting as usize]);
    }

    /// The memory that they fill.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.heads[..]) + size_of_val(&self.literals[..]) + size_of_val(&self.hints[..])
    }

    /// Forgets them all.
    pub fn clear(&mut self) {
        self.heads.clear();
        self.literals.clear();
        self.hints.clear();
        self.waiting = 0;
    }

    #[inline]
    pub(crate) fn push(&mut self, step: Step, clause: impl IntoIterator<Item = Lit>) {
        let start = self.literals.len();
        self.literals.extend(clause);
        self.heads.push((step, (self.literals.len() - start) as u32, std::mem::take(&mut self.waiting)));
    }

    #[inline]
    pub(super) fn hint(&mut self, fingerprint: u64) {
        self.hints.push(fingerprint as i64);
        self.waiting += 1;
    }

    pub(crate) fn ends_in_empty_clause(&self) -> bool {
        matches!(self.heads.last(), Some((Step::Add(_), 0, _)))
    }
}
