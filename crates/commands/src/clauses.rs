//! The clauses that a textbook method works on, whatever the input was.

use verdict_cnf::Var;
use verdict_logic::clausal::ClauseTooLong;
use verdict_logic::convert::{CLAUSE_LIMIT, to_normal_form};
use verdict_logic::encoding::{AuxiliaryNames, Encoding, encode};
use verdict_logic::{Formula, NormalForm, Shape};
use verdict_render::explain::clausal;
use verdict_render::{Block, Language, math};

use crate::{Context, Diagnostic, Problem};

/// An equivalent CNF is preferred to an encoding up to this many clauses, and one more for each subformula.
const SMALL_CNF: usize = 32;

pub struct Prepared {
    pub form: NormalForm,
    /// How the clauses were made, if they are not the input itself and the working is to be shown.
    pub working: Vec<Block>,
}

impl Prepared {
    /// The formula's own clauses, or else its conjunctive normal form.
    pub fn equivalent(formula: &Formula, context: &Context<'_>) -> Result<Self, Diagnostic> {
        let limit = if context.is_forced() { usize::MAX } else { CLAUSE_LIMIT };
        Self::within(formula, limit, context).ok_or_else(|| {
            Diagnostic::too_large(format!(
                "the formula is not made of clauses, and its CNF is over the limit of {limit} clauses"
            ))
            .help("pipe it through `verdict encode` first, or pass --force")
        })
    }

    /// Clauses that have a model exactly when the problem has. Any new variables come last.
    pub fn equisatisfiable(problem: &Problem, context: &Context<'_>) -> Result<Self, Diagnostic> {
        if let Some(form) = problem.clauses() {
            return Ok(Self { form, working: Vec::new() });
        }
        let formula = problem.formula();
        if let Some(prepared) = Self::within(formula, SMALL_CNF + formula.arena().ids().len(), context) {
            return Ok(prepared);
        }
        let cnf = encode(formula, Encoding::Polarity.into(), |_| ())?.cnf;
        let mut names = formula.names().clone();
        let auxiliaries = AuxiliaryNames::new(Encoding::Polarity, names.len(), names.iter());
        for name in
            (0..cnf.variable_count() as usize).filter_map(|index| auxiliaries.name(Var::from_index(index)))
        {
            names.insert(&name);
        }
        let form = NormalForm { shape: Shape::Cnf, names, clauses: cnf.clauses().clone() };
        let working = if context.explains() { clausal::encoded(formula, &form) } else { Vec::new() };
        Ok(Self { form, working })
    }

    /// The error for a clause that is in a method's way.
    pub fn refusal(&self, ClauseTooLong { position, length, limit }: ClauseTooLong) -> Diagnostic {
        let clause = self.clause(position);
        Diagnostic::error(format!("not a {limit}-CNF: the clause {clause} has {length} literals"))
    }

    /// A clause, for a message.
    pub fn clause(&self, position: usize) -> String {
        math::clause(self.form.clauses.get(position), &self.form.names).plain(Language::English)
    }

    fn within(formula: &Formula, limit: usize, context: &Context<'_>) -> Option<Self> {
        if let Some(form) = NormalForm::recognize(formula, Shape::Cnf) {
            return Some(Self { form, working: Vec::new() });
        }
        let form = to_normal_form(formula, Shape::Cnf, limit, |_| ()).ok()?;
        let working = if context.explains() { clausal::converted(formula, &form) } else { Vec::new() };
        Some(Self { form, working })
    }
}
