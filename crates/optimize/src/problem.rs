//! The problem as the workers read it: over consecutive variables, with each constraint as tight as rounding makes it.

use verdict_cnf::linear::{Constraint, Inequality, Instance, Sum};
use verdict_cnf::{Clauses, DenseNumbering, Integer, Lit, Model, Var};

use crate::Error;
use crate::accumulator::Accumulator;
use crate::proof::{Fact, Id, Log};

#[derive(Default)]
pub(crate) struct Problem {
    pub variable_count: usize,
    /// None has a variable twice.
    pub clauses: Clauses,
    pub clause_ids: Vec<Id>,
    /// The constraints that are not clauses.
    pub rows: Vec<Fact>,
    /// It is empty in a problem of decision.
    pub objective: Sum,
    /// The positions of the relaxed soft clauses, whose last literal is their penalty.
    pub relaxed: Vec<usize>,
    numbering: DenseNumbering,
}

impl Problem {
    /// Numbers the variables, and those of some further literals. The constraints follow with [`Self::load`].
    pub fn over(instance: &Instance, further: &[Lit]) -> Self {
        let mut numbering = DenseNumbering::default();
        let mut insert = |literal: Lit| _ = numbering.insert(literal.var());
        (0..instance.names.len()).for_each(|index| insert(Var::from_index(index).lit(true)));
        for constraint in instance.constraints() {
            match constraint {
                Constraint::Clause(clause) => clause.iter().copied().for_each(&mut insert),
                Constraint::Inequality(inequality) => inequality.literals().for_each(&mut insert),
            }
        }
        instance.objective.iter().flat_map(|sum| &sum.terms).for_each(|term| insert(term.1));
        instance.soft.clauses.literals().iter().chain(further).copied().for_each(insert);
        Self { variable_count: numbering.variables().len(), numbering, ..Self::default() }
    }

    pub fn names(&self, instance: &Instance) -> Vec<String> {
        self.numbering.variables().iter().map(|&var| instance.name(var).into_owned()).collect()
    }

    pub fn load(&mut self, instance: &Instance, log: &Log) -> Result<(), Error> {
        let (mut accumulator, mut literals) = (Accumulator::new(log), Vec::new());
        accumulator.grow(self.variable_count);
        for (id, constraint) in (1..).zip(instance.constraints()) {
            let id = if log.is_on() { id } else { 0 };
            let inequality = match constraint {
                Constraint::Inequality(inequality) => inequality,
                Constraint::Clause(clause) => {
                    literals.clear();
                    literals.extend(clause.iter().filter_map(|&literal| self.import(literal)));
                    // A relaxation variable is new in its clause, and so stays the last.
                    let is_relaxed =
                        clause.last().is_some_and(|it| it.var().number() > instance.own_variable_count());
                    let own = literals.len() - usize::from(is_relaxed);
                    literals[..own].sort_unstable();
                    literals.dedup();
                    if literals.windows(2).all(|pair| pair[0] != !pair[1]) {
                        self.relaxed.extend(is_relaxed.then_some(self.clauses.len()));
                        self.add_clause(
                            &literals,
                            if literals.len() < clause.len() { log.clause(&literals) } else { id },
                        )?;
                    }
                    continue;
                }
            };
            if inequality.degree.is_positive() {
                let inequality = Inequality {
                    terms: self.import_terms(&inequality.terms),
                    degree: inequality.degree.clone(),
                };
                let row = accumulator.tightened(Fact { inequality, id });
                match row.inequality.is_clause() {
                    true => self.add_clause(&row.inequality.literals().collect::<Vec<_>>(), row.id)?,
                    false => self.rows.push(row),
                }
            }
        }
        if let Some(objective) = &instance.objective {
            self.objective =
                Sum { terms: self.import_terms(&objective.terms), constant: objective.constant.clone() };
        }
        Ok(())
    }

    /// The number of terms in all constraints.
    pub fn size(&self) -> usize {
        self.clauses.literals().len() + self.rows.iter().map(|row| row.inequality.terms.len()).sum::<usize>()
    }

    pub fn import(&self, literal: Lit) -> Option<Lit> {
        self.numbering.get(literal.var()).map(|index| Var::from_index(index).lit(literal.is_positive()))
    }

    pub fn import_model(&self, model: &Model) -> Vec<bool> {
        self.numbering.variables().iter().map(|&var| model.value(var)).collect()
    }

    pub fn export_model(&self, values: &[bool], variable_count: u32) -> Model {
        let variables = self.numbering.variables().iter().zip(values);
        Model::new(
            variable_count,
            &variables.filter_map(|(&var, &value)| value.then_some(var)).collect::<Vec<_>>(),
        )
    }

    fn import_terms(&self, terms: &[(Integer, Lit)]) -> Vec<(Integer, Lit)> {
        terms
            .iter()
            .filter_map(|(coefficient, literal)| Some((coefficient.clone(), self.import(*literal)?)))
            .collect()
    }

    fn add_clause(&mut self, clause: &[Lit], id: Id) -> Result<(), Error> {
        self.clause_ids.push(id);
        Ok(self.clauses.push(clause)?)
    }
}

/// Whether a literal is true under these values of the variables.
#[inline]
pub(crate) fn holds(values: &[bool], literal: Lit) -> bool {
    values[literal.var().index()] == literal.is_positive()
}
