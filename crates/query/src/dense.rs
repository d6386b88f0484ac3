//! A formula as plain clauses over consecutive variables, so that tables can be indexed by them.

use verdict_cnf::{Cnf, DenseNumbering, Lit, Var};

use crate::scope::MAX_UNUSED;
use crate::{Error, Scope};

pub(crate) struct Dense {
    /// It has as many models as the input has over the variables that it mentions.
    pub cnf: Cnf,
    /// The input's variables, which come first. Those after them are determined by these.
    pub numbering: DenseNumbering,
}

impl Dense {
    pub fn new(input: &Cnf) -> Result<Self, Error> {
        let (mut cnf, mut numbering, mut literals) = (Cnf::new(), DenseNumbering::default(), Vec::new());
        numbering.reserve_for(input);
        for (list, add) in [(input.clauses(), Cnf::add_clause as Add), (input.xors(), Cnf::add_xor)] {
            for constraint in list.iter() {
                literals.clear();
                literals.extend(constraint.iter().map(|&literal| renumbered(&mut numbering, literal)));
                add(&mut cnf, &literals)?;
            }
        }
        if !cnf.xors().is_empty() {
            cnf = cnf.with_xors_also_as_clauses()?.into_owned();
        }
        Ok(Self { cnf, numbering })
    }

    /// The variables that stand for those of the scope.
    pub fn within(&self, scope: &Scope) -> Vec<Var> {
        let variables = self.numbering.variables().iter().enumerate();
        variables.filter(|&(_, &var)| scope.contains(var)).map(|(index, _)| Var::from_index(index)).collect()
    }

    /// How many variables of the scope the formula does not mention.
    pub fn unused(&self, scope: &Scope) -> Result<u64, Error> {
        let unused = scope.size() - self.within(scope).len() as u64;
        if unused > MAX_UNUSED { Err(Error::TooManyUnused(unused)) } else { Ok(unused) }
    }

    /// The input's variable for one of ours.
    pub fn original(&self, var: Var) -> Var {
        self.numbering.variables()[var.index()]
    }
}

type Add = fn(&mut Cnf, &[Lit]) -> Result<(), verdict_cnf::TooLarge>;

pub(crate) fn renumbered(numbering: &mut DenseNumbering, literal: Lit) -> Lit {
    Var::from_index(numbering.insert(literal.var())).lit(literal.is_positive())
}
