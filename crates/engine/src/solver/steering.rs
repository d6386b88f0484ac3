//! How a user steers an incremental solver: phases, activities, and variables that must stay.
//!
//! None of this changes whether a call is satisfiable.

use verdict_cnf::{Cnf, Lit as UserLit, Var as UserVar};

use super::Solver;
use crate::Options;
use crate::cdcl::Cdcl;
use crate::support::literal::Value;

impl Solver {
    /// Makes every decision on the variable give it this value, or leaves that to search again.
    pub fn set_phase(&mut self, var: UserVar, value: Option<bool>) {
        let Cdcl { database, search, has_phases, .. } = &mut self.cdcl;
        search.release(database);
        if let Ok(literal) = database.import(var.lit(true)) {
            search.force_phase(database, literal.var(), value);
            *has_phases = true;
        }
    }

    /// Has the next decision on the variable make this literal true. Search then goes on saving phases.
    pub fn suggest_phase(&mut self, literal: UserLit) {
        let Cdcl { database, search, has_phases, .. } = &mut self.cdcl;
        search.release(database);
        if let Ok(literal) = database.import(literal) {
            search.suggest_phase(database, literal);
            *has_phases = true;
        }
    }

    /// Sets the value that search first tries for each variable yet to come. A caller who cares for that goes from model to
    /// model in short calls. So the guesses and the elimination before the first search are left out, and search is set up
    /// for short calls until one turns out long.
    pub fn set_first_phase(&mut self, value: bool) {
        self.cdcl.search.set_first_phase(value);
        if !std::mem::replace(&mut self.cdcl.has_searched, true) {
            let options = self.context.options.for_short_calls();
            self.cdcl.search.reconfigure(&self.cdcl.database, &options);
            self.usual_options = Some(std::mem::replace(&mut self.context.options, options));
        }
    }

    /// Sets the seed of later random choices.
    pub fn set_seed(&mut self, seed: u64) {
        self.usual_options
            .iter_mut()
            .chain([&mut self.context.options])
            .for_each(|options| options.seed = seed);
        self.cdcl.search.reconfigure(&self.cdcl.database, &self.context.options);
    }

    /// Replaces the order of decisions: these variables come first, the most active in front.
    pub fn set_activities(&mut self, activities: &[(UserVar, f64)]) {
        let Cdcl { database, search, .. } = &mut self.cdcl;
        search.release(database);
        let import =
            |&(var, activity): &(UserVar, f64)| Some((database.import(var.lit(true)).ok()?.var(), activity));
        let activities: Vec<_> = activities.iter().filter_map(import).collect();
        search.set_activities(database, &activities);
    }

    /// The variable's VSIDS score, which is zero unless it is part of the working formula.
    pub fn activity(&self, var: UserVar) -> f64 {
        let literal = self.cdcl.database.find(var.lit(true)).and_then(Result::ok);
        literal.map_or(0.0, |literal| self.cdcl.search.activity_of(literal.var()))
    }

    /// Keeps a variable from being eliminated, or takes back one such request.
    pub fn set_frozen(&mut self, var: UserVar, is_frozen: bool) {
        let Cdcl { database, search, .. } = &mut self.cdcl;
        search.release(database);
        match database.import(var.lit(true)) {
            Ok(literal) if is_frozen => database.freeze(literal.var()),
            Ok(literal) => database.melt(literal.var()),
            Err(_) => {}
        }
    }

    /// Simplifies, and gives clauses whose models, on their variables and the `kept` ones, are those of the solver.
    /// There are none if an auxiliary variable is left.
    pub fn simplified(&mut self, kept: &[UserVar]) -> Option<Cnf> {
        kept.iter().for_each(|&var| self.set_frozen(var, true));
        let options = Options { factor_effort: 0, ..self.context.options.clone() };
        let options = std::mem::replace(&mut self.context.options, options);
        self.cdcl.search.release(&mut self.cdcl.database);
        self.cdcl.database.restore();
        self.cdcl.simplify(&mut self.context);
        self.context.options = options;
        kept.iter().for_each(|&var| self.set_frozen(var, false));

        let (database, mut cnf) = (&mut self.cdcl.database, Cnf::new());
        database.collect();
        if database.is_refuted() {
            return cnf.add_clause(&[]).ok().map(|()| cnf);
        }
        for var in kept {
            match database.find(var.lit(true)).map(|known| database.value_of(known)) {
                None | Some(Value::Unset) => {}
                Some(value) => cnf.add_clause(&[var.lit(value == Value::True)]).ok()?,
            }
        }
        let mut is_whole = true;
        database.for_each_clause(|clause| {
            let clause: Option<Vec<_>> =
                clause.iter().map(|&literal| database.export_visible(literal)).collect();
            is_whole &= clause.is_some_and(|clause| cnf.add_clause(&clause).is_ok());
        });
        is_whole.then_some(cnf)
    }
}
