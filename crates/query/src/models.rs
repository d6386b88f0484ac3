//! Lists the models of a formula, as far as they differ within a scope.
//!
//! The engine enumerates over the variables that the clauses mention. Each of its models is then given
//! once for every assignment of the others, which a binary counter runs through.

use verdict_cnf::{Cnf, Model, Var};
use verdict_engine::{Enumerator, Limits, Options};

use crate::dense::Dense;
use crate::{Error, Scope, has_model};

/// No run lasts until a counter of this many bits overflows.
const COUNTER_BITS: usize = 63;

/// The models that have not been given yet.
pub struct Models {
    enumerator: Enumerator,
    dense: Dense,
    limits: Limits,
    /// The lowest variables of the scope that no clause mentions. Any others stay false.
    unused: Vec<Var>,
    /// The values of those in the next model. At zero, the engine must move on first.
    counter: u64,
    true_variables: Vec<Var>,
}

impl Models {
    /// Prepares the list. No model is sought yet.
    pub fn new(cnf: &Cnf, scope: &Scope, limits: Limits) -> Result<Self, Error> {
        let dense = Dense::new(cnf)?;
        dense.unused(scope)?;
        let unused =
            scope.iter().filter(|&var| dense.numbering.get(var).is_none()).take(COUNTER_BITS).collect();
        let mut enumerator = Enumerator::new(&dense.cnf, dense.within(scope), Options::default())?;
        enumerator.set_limits(limits.clone());
        Ok(Self { enumerator, dense, limits, unused, counter: 0, true_variables: Vec::new() })
    }

    /// Replaces the limits, as after an interruption that the list is to go on from.
    pub fn set_limits(&mut self, limits: Limits) {
        self.enumerator.set_limits(limits.clone());
        self.limits = limits;
    }

    /// The next model, if one is left. It says nothing of the variables outside the scope.
    pub fn advance(&mut self) -> Result<Option<Model>, Error> {
        if self.limits.stop_requested() {
            return Err(Error::STOPPED);
        }
        if self.counter == 0 && !has_model(self.enumerator.advance())? {
            return Ok(None);
        }
        self.true_variables.clear();
        self.true_variables.extend(self.enumerator.true_variables().map(|var| self.dense.original(var)));
        let raised = self.unused.iter().enumerate().filter(|(bit, _)| self.counter >> bit & 1 == 1);
        self.true_variables.extend(raised.map(|(_, &var)| var));
        self.counter = (self.counter + 1) % (1 << self.unused.len());
        let highest = self.true_variables.iter().max().map_or(0, |var| var.number());
        Ok(Some(Model::new(highest, &self.true_variables)))
    }
}
