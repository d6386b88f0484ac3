//! A linear instance as the input of a command that takes only formulas and clauses.

use verdict_cnf::Cnf;
use verdict_cnf::dimacs::Dimacs;
use verdict_cnf::linear::{Constraint, Format, Instance};
use verdict_logic::encoding::formula_of;

use super::Problem;
use crate::Diagnostic;

/// Each variable of a formula has a name in memory, so a header may declare only this many beyond its terms.
const MOST_UNUSED: usize = 1 << 20;

impl Problem {
    /// Its hard constraints. They stay numbered clauses if that is all that they are.
    pub(crate) fn of_linear(instance: &Instance) -> Result<Self, Diagnostic> {
        if instance.format != Format::Opb && !instance.has_inequalities() {
            let mut cnf = Cnf::over(instance.own_variable_count());
            for constraint in instance.hard_constraints() {
                if let Constraint::Clause(clause) = constraint {
                    cnf.add_clause(clause)?;
                }
            }
            return Ok(Dimacs { cnf, ..Dimacs::default() }.into());
        }
        check_listable(instance)?;
        let refusal = || {
            Diagnostic::too_large(
                "the numbers of a constraint add up to 2^62 or more, which is the limit for this command",
            )
            .help("`verdict solve` and `verdict optimize` take numbers of any size")
        };
        Ok(Self::of_formula(formula_of(instance).ok_or_else(refusal)?.into()))
    }
}

/// Refuses an instance whose variables could not be listed.
pub(crate) fn check_listable(instance: &Instance) -> Result<(), Diagnostic> {
    let mentions = instance.constraints().map(|it| it.to_inequality().terms.len()).sum::<usize>()
        + instance.soft.terms.len();
    if instance.own_variable_count() as usize > MOST_UNUSED + mentions.max(instance.names.len()) {
        let error = Diagnostic::too_large(
            "most of the variables are in no constraint, and they are too many to list",
        );
        return Err(
            error.help("number the variables from 1 without gaps, and declare no more than there are")
        );
    }
    Ok(())
}
