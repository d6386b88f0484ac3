//! Consecutive indices for the variables in use, in order of first appearance.
//!
//! Low variable numbers are looked up in a table and the rest in a hash map. The table never grows
//! beyond a small multiple of what the caller has really supplied, so memory follows the variables
//! used and not the highest number among them.

use rustc_hash::FxHashMap;

use crate::{Cnf, Var};

const ABSENT: u32 = u32::MAX;

/// A one-to-one map between the variables seen so far and `0..len`.
#[derive(Clone, Debug, Default)]
pub struct DenseNumbering {
    table: Vec<u32>,
    /// Holds exactly the variables beyond `table`.
    sparse: FxHashMap<Var, u32>,
    variables: Vec<Var>,
}

impl DenseNumbering {
    /// Sizes the table for the formula's variables, in whatever order they will come.
    pub fn reserve_for(&mut self, cnf: &Cnf) {
        let mentions = cnf.clauses().literals().len() + cnf.xors().literals().len();
        self.grow_table((cnf.variable_count() as usize).min(2 * mentions));
    }

    /// The variable's index, which is the next free one if it is new.
    #[inline]
    pub fn insert(&mut self, var: Var) -> usize {
        self.get(var).unwrap_or_else(|| self.insert_new(var))
    }

    /// Takes the next free index for a variable that no lookup will find, so that its number stays
    /// free for another.
    pub fn insert_hidden(&mut self, var: Var) -> usize {
        self.variables.push(var);
        self.variables.len() - 1
    }

    /// The variable's index, if it has one.
    #[inline]
    pub fn get(&self, var: Var) -> Option<usize> {
        match self.table.get(var.index()) {
            Some(&index) => (index != ABSENT).then_some(index as usize),
            None => self.sparse.get(&var).map(|&index| index as usize),
        }
    }

    /// The variables, by index.
    #[inline]
    pub fn variables(&self) -> &[Var] {
        &self.variables
    }

    fn insert_new(&mut self, var: Var) -> usize {
        let index = self.variables.len();
        self.variables.push(var);
        if (self.table.len()..4 * index + 1024).contains(&var.index()) {
            self.grow_table((var.index() + 1).max(2 * self.table.len()));
        }
        match self.table.get_mut(var.index()) {
            Some(entry) => *entry = index as u32,
            None => drop(self.sparse.insert(var, index as u32)),
        }
        index
    }

    fn grow_table(&mut self, length: usize) {
        if length > self.table.len() {
            self.table.resize(length, ABSENT);
            for (var, index) in self.sparse.extract_if(|var, _| var.index() < length) {
                self.table[var.index()] = index;
            }
        }
    }
}
