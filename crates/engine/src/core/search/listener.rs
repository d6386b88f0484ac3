//! Learned clauses on their way to the caller.
//!
//! Each follows from the caller's clauses alone, whatever was assumed when it was learned. One that
//! holds an auxiliary variable would mean nothing to the caller, and is passed over.

use verdict_cnf::Lit as UserLit;

use crate::core::database::Database;
use crate::support::literal::Lit;

type Callback = dyn FnMut(&[UserLit]) + Send;

/// Is shown the clauses that search learns, up to some length.
pub struct Listener {
    longest: usize,
    callback: Box<Callback>,
    clause: Vec<UserLit>,
}

impl Listener {
    /// A listener for the clauses of at most `longest` literals.
    pub fn new(longest: usize, callback: impl FnMut(&[UserLit]) + Send + 'static) -> Self {
        Self { longest, callback: Box::new(callback), clause: Vec::new() }
    }

    pub(crate) fn offer(&mut self, database: &Database, literals: &[Lit]) {
        if (1..=self.longest).contains(&literals.len()) {
            self.clause.clear();
            self.clause.extend(literals.iter().map_while(|&literal| database.export_visible(literal)));
            if self.clause.len() == literals.len() {
                (self.callback)(&self.clause);
            }
        }
    }
}
