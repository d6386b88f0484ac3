//! The variables that a query is about. Two models that agree on them are one and the same.

use verdict_cnf::dimacs::Dimacs;
use verdict_cnf::{Cnf, Var};

/// The most variables of a scope that may be in no clause. Each doubles the count and lengthens every model.
pub(crate) const MAX_UNUSED: u64 = 1 << 22;

/// A set of variables. It takes no memory for those that a header merely declares.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Every variable up to this number is in the set, but for the exceptions.
    highest: u32,
    /// In order, the variables up to `highest` that are not in the set, and those above it that are.
    exceptions: Vec<Var>,
}

impl Scope {
    /// The first `count` variables.
    pub fn first(count: u32) -> Self {
        Self { highest: count, exceptions: Vec::new() }
    }

    /// These variables, in any order and with any repeats.
    pub fn only(variables: impl IntoIterator<Item = Var>) -> Self {
        let mut exceptions: Vec<Var> = variables.into_iter().collect();
        exceptions.sort_unstable();
        exceptions.dedup();
        Self { highest: 0, exceptions }
    }

    /// The variables of a file that are not marked as auxiliary variables.
    pub fn visible(file: &Dimacs) -> Self {
        let auxiliaries = file.names.iter().filter(|name| name.is_auxiliary).map(|name| name.var);
        Self { highest: file.cnf.variable_count(), ..Self::only(auxiliaries) }
    }

    /// The variables that a file projects on, or else its visible ones.
    pub fn projected(file: &Dimacs) -> Self {
        file.projection
            .as_ref()
            .map_or_else(|| Self::visible(file), |listed| Self::only(listed.iter().copied()))
    }

    /// A scope among the first `inputs` variables of a formula, which determine all its others. If it has
    /// all the inputs, it takes in those others: the count is the same, and quicker to find.
    #[must_use]
    pub fn with_determined(self, inputs: u32, cnf: &Cnf) -> Self {
        if self.size() == u64::from(inputs) { Self::first(cnf.variable_count()) } else { self }
    }

    /// Whether the variable is in the set.
    pub fn contains(&self, var: Var) -> bool {
        (var.number() <= self.highest) != self.exceptions.binary_search(&var).is_ok()
    }

    /// The variables in order.
    pub fn iter(&self) -> impl Iterator<Item = Var> + '_ {
        let (mut excluded, beyond) = self.split();
        let is_included =
            move |var: &Var| excluded.first() != Some(var) || excluded.split_off_first().is_none();
        (0..self.highest as usize).map(Var::from_index).filter(is_included).chain(beyond.iter().copied())
    }

    pub(crate) fn size(&self) -> u64 {
        let (excluded, beyond) = self.split();
        u64::from(self.highest) - excluded.len() as u64 + beyond.len() as u64
    }

    fn split(&self) -> (&[Var], &[Var]) {
        self.exceptions.split_at(self.exceptions.partition_point(|var| var.number() <= self.highest))
    }
}
