//! Adding clauses to an incremental solver: each goes to the kept input, and to the working formula.
//!
//! Room is asked for first, so a solver that is short of memory is left as it was.

use verdict_cnf::{Cnf, Lit as UserLit, Var as UserVar};

use super::Solver;
use super::input::Input;
use crate::core::database::{Database, Level, OuterLit};
use crate::{Error, Limits};

/// What a clause and each of its literals take in the input, the arena and the watches.
const BYTES_PER_CLAUSE: usize = 36;
const BYTES_PER_LITERAL: usize = 8;
/// What a new variable takes in all tables.
const BYTES_PER_VARIABLE: usize = 224;

impl Solver {
    /// Requires at least one of the literals to be true, from now on.
    pub fn add_clause(&mut self, clause: &[UserLit]) -> Result<(), Error> {
        self.make_room(1, clause.len(), clause.len())?;
        self.add(clause, Database::import_outer)
    }

    /// Adds a formula whose clauses imply its exclusive ors, as after [`Cnf::with_xors_also_as_clauses`].
    pub fn add_cnf(&mut self, cnf: &Cnf) -> Result<(), Error> {
        if self.cdcl.database.variable_count() > 0 {
            return self.add_encoded(cnf, cnf.variable_count(), |var| var);
        }
        self.make_room_for(cnf)?;
        // Only a full database cuts this short.
        _ = self.cdcl.database.load(cnf, &Limits::default());
        self.cdcl.check_capacity()?;
        cnf.clauses()
            .iter()
            .try_for_each(|clause| self.keep(clause, Database::import_outer, Input::add_clause))?;
        cnf.xors().iter().try_for_each(|xor| self.keep(xor, Database::import_outer, Input::add_xor))
    }

    /// The same for an encoding whose first `visible` variables are the caller's under `image`. The others are
    /// auxiliary: they belong to these clauses alone, and take none of the caller's numbers.
    pub fn add_encoded(
        &mut self,
        cnf: &Cnf,
        visible: u32,
        image: impl Fn(UserVar) -> UserVar,
    ) -> Result<(), Error> {
        self.make_room_for(cnf)?;
        let auxiliary: Vec<OuterLit> =
            (visible..cnf.variable_count()).map(|_| self.cdcl.database.add_hidden_variable()).collect();
        let to_outer = |database: &mut Database, literal: UserLit| {
            let outer = match literal.var().index().checked_sub(visible as usize) {
                Some(position) => auxiliary[position],
                None => database.import_outer(image(literal.var()).lit(true)),
            };
            outer.with_sign(literal.is_positive())
        };
        cnf.clauses().iter().try_for_each(|clause| self.add(clause, to_outer))?;
        cnf.xors().iter().try_for_each(|xor| self.keep(xor, to_outer, Input::add_xor))
    }

    /// Whether unit propagation finds the clauses so far contradictory.
    pub fn has_conflict(&mut self) -> bool {
        if self.cdcl.database.trail.level() == Level::ROOT {
            self.cdcl.database.restore();
            self.cdcl.database.propagate_root();
        }
        self.cdcl.database.is_refuted()
    }

    /// The binary and longer clauses of the working formula, without the long ones that it has learned.
    pub fn clause_count(&self) -> usize {
        self.cdcl.database.counts().clauses()
    }

    /// Bounds the bytes of the solver, as it estimates them. From now on, it also gives up before the system would
    /// refuse it memory.
    pub fn watch_memory(&mut self, limit: usize) {
        self.cdcl.database.gauge.watch(limit);
    }

    /// Whether the solver may grow by so many bytes.
    pub(super) fn has_room_for(&mut self, more: usize) -> bool {
        let input = self.input.as_ref().map_or(0, |input| input.bytes() + self.repairer.bytes(input));
        let proof = self.recording.as_ref().map_or(0, |recording| recording.steps().bytes());
        self.cdcl.database.gauge.other_bytes = input + proof;
        self.cdcl.database.has_room_for(more)
    }

    fn make_room(&mut self, clauses: usize, literals: usize, variables: usize) -> Result<(), Error> {
        self.cdcl.check_capacity()?;
        let bytes =
            BYTES_PER_CLAUSE * clauses + BYTES_PER_LITERAL * literals + BYTES_PER_VARIABLE * variables;
        self.has_room_for(bytes).then_some(()).ok_or(Error::Memory)
    }

    fn make_room_for(&mut self, cnf: &Cnf) -> Result<(), Error> {
        let (clauses, known) = (cnf.clauses(), self.cdcl.database.highest_number());
        let variables = clauses.literals().len().min(cnf.variable_count().saturating_sub(known) as usize);
        self.make_room(clauses.len(), clauses.literals().len(), variables)
    }

    fn add(
        &mut self,
        clause: &[UserLit],
        to_outer: impl Fn(&mut Database, UserLit) -> OuterLit,
    ) -> Result<(), Error> {
        self.cdcl.check_capacity()?;
        self.keep(clause, to_outer, Input::add_clause)?;
        self.cdcl.search.release(&mut self.cdcl.database);
        self.cdcl.database.add_outer(&self.clause.0);
        Ok(())
    }

    /// Makes a constraint the clause at hand, and adds it to the input.
    pub(super) fn keep(
        &mut self,
        constraint: &[UserLit],
        to_outer: impl Fn(&mut Database, UserLit) -> OuterLit,
        add: impl Fn(&mut Input, &[UserLit]) -> Result<(), verdict_cnf::TooLarge>,
    ) -> Result<(), Error> {
        let ((outer, numbered), database) = (&mut self.clause, &mut self.cdcl.database);
        outer.clear();
        outer.extend(constraint.iter().map(|&literal| to_outer(database, literal)));
        let Some(input) = &mut self.input else { return Ok(()) };
        numbered.clear();
        numbered.extend(outer.iter().map(|&literal| database.outer_to_proof(literal)));
        Ok(add(input, numbered)?)
    }
}
