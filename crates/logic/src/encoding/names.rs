//! Names for auxiliary variables.

use rustc_hash::FxHashSet;
use verdict_cnf::Var;

use super::Encoding;

/// The names `t1`, `t2`, …, or `s1`, `s2`, … for selectors. The letter is repeated until no name that
/// is taken looks like one of them.
#[derive(Clone, Debug)]
pub struct AuxiliaryNames {
    stem: String,
    variable_count: usize,
}

impl AuxiliaryNames {
    /// Names for the variables after the first `variable_count`.
    pub fn new<'a>(encoding: Encoding, variable_count: usize, taken: impl Iterator<Item = &'a str>) -> Self {
        let letter = if encoding == Encoding::Selector { 's' } else { 't' };
        let stems: FxHashSet<&str> = taken
            .filter(|name| name.starts_with(letter) && name.ends_with(|last: char| last.is_ascii_digit()))
            .map(|name| name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_'))
            .collect();
        let mut stem = String::from(letter);
        while stems.contains(stem.as_str()) {
            stem.push(letter);
        }
        Self { stem, variable_count }
    }

    /// The name of a variable, if it is an auxiliary variable.
    pub fn name(&self, var: Var) -> Option<String> {
        var.index().checked_sub(self.variable_count).map(|before| format!("{}{}", self.stem, before + 1))
    }
}
