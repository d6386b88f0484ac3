//! DIMACS files of clauses that were made from a problem, with its names.

use verdict_cnf::dimacs::{Dimacs, Name};
use verdict_cnf::{Clauses, Cnf, Var};
use verdict_logic::encoding::{AuxiliaryNames, Encoding};

use super::Problem;
use super::translate::made_up_name;

/// The variables of a problem, with their names, marks and projection, and the names that an encoding adds.
pub(crate) struct Outline {
    file: Dimacs,
    auxiliaries: AuxiliaryNames,
}

impl Problem {
    pub(crate) fn outline(&self, encoding: Encoding) -> Outline {
        // DIMACS brings its own names, so it need not be made a formula.
        let names = if self.is_numbered() { &Default::default() } else { self.formula().names() };
        let file = self.naming(names).dimacs(&Clauses::default());
        let given = file.names.iter().map(|name| &*name.text);
        Outline {
            auxiliaries: AuxiliaryNames::new(encoding, file.cnf.variable_count() as usize, given),
            file,
        }
    }
}

impl Outline {
    /// The file of these clauses, whose further variables are named as auxiliary variables.
    pub fn with_clauses(self, cnf: Cnf) -> Dimacs {
        let Self { mut file, auxiliaries } = self;
        let added = (file.cnf.variable_count() as usize..cnf.variable_count() as usize).map(Var::from_index);
        file.names.extend(
            added.filter_map(|var| Some(Name { var, text: auxiliaries.name(var)?, is_auxiliary: true })),
        );
        Dimacs { cnf, ..file }
    }

    /// What a variable is called in an explanation.
    pub fn name(&self, var: Var) -> String {
        let names = &self.file.names;
        self.auxiliaries.name(var).unwrap_or_else(|| {
            match names.binary_search_by_key(&var, |name| name.var) {
                Ok(position) => names[position].text.clone(),
                Err(_) => made_up_name(var, |name| names.iter().any(|given| given.text == name)),
            }
        })
    }
}
