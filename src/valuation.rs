//! Values for named variables.

use std::fmt;

use verdict_cnf::Var;
use verdict_logic::Names;

/// A value for each of some variables: a model, a counterexample or a partial assignment.
///
/// ```
/// use verdict_sat::Valuation;
///
/// let valuation = Valuation::from_iter([("x10", true), ("x2", false)]);
/// assert_eq!((valuation.get("x10"), valuation.get("y")), (Some(true), None));
/// assert!(valuation.iter().eq([("x2", false), ("x10", true)]));
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Valuation {
    names: Names,
    values: Vec<bool>,
}

impl Valuation {
    /// The value of a variable, if it has one.
    pub fn get(&self, name: &str) -> Option<bool> {
        self.names.find(name).map(|var| self.values[var.index()])
    }

    /// Each variable with its value, in natural order (`x2` before `x10`).
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, bool)> {
        self.names.iter().zip(self.values.iter().copied())
    }

    /// Values for all of a formula's variables.
    pub(crate) fn of(names: &Names, value: impl Fn(Var) -> bool) -> Self {
        Self { names: names.clone(), values: names.variables().map(value).collect() }
    }

    /// The values that this gives to a formula's variables.
    pub(crate) fn lookup<'a>(&'a self, names: &'a Names) -> impl Fn(Var) -> Option<bool> + 'a {
        |var| self.get(names.name(var))
    }
}

/// Of several values for one name, the last counts.
impl<Name: AsRef<str>> FromIterator<(Name, bool)> for Valuation {
    fn from_iter<I: IntoIterator<Item = (Name, bool)>>(pairs: I) -> Self {
        let pairs: Vec<(Name, bool)> = pairs.into_iter().collect();
        let mut names = pairs.iter().map(|(name, _)| name).collect::<Names>().sorted();
        let mut values = vec![false; names.len()];
        pairs.iter().for_each(|(name, value)| values[names.insert(name.as_ref()).index()] = *value);
        Self { names, values }
    }
}

impl fmt::Debug for Valuation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}
