//! The flag `--substitute`: formulas in the place of some of the variables.

use clap::Args;
use verdict_cnf::dimacs::{Dimacs, Name};
use verdict_cnf::{Cnf, Lit};
use verdict_logic::syntax::{self, Dialect};
use verdict_logic::{Formula, Names};

use super::assign::{Lookup, split};
use super::{Problem, translate};
use crate::diagnostic::Diagnostic;

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Substitute {
    /// Put a formula in a variable's place, as 'p=q & r'; repeatable, all at once, and before --assign
    #[arg(long, value_name = "NAME=FORMULA")]
    substitute: Vec<String>,
}

impl Substitute {
    pub(crate) fn is_empty(&self) -> bool {
        self.substitute.is_empty()
    }

    /// What takes the place of each variable of [`Problem::formula`], by index.
    pub(crate) fn formulas(
        &self,
        problem: &Problem,
        dialect: &Dialect,
    ) -> Result<Vec<Option<Formula>>, Diagnostic> {
        let names = problem.formula().names();
        let (lookup, mut formulas) = (Lookup::new(problem, names), vec![None; names.len()]);
        for item in self.substitute.iter().map(|item| item.trim()) {
            let refuse = |why: String| Diagnostic::error(format!("--substitute {item}: {why}"));
            let name = split(item, '=')[0];
            let text = item[name.len()..].trim_start().strip_prefix('=').filter(|text| !text.is_empty());
            let text = text.ok_or_else(|| {
                refuse("there is no formula after an `=`".to_owned())
                    .help("write it as in --substitute 'p=q & r'")
            })?;
            // Courses write a substitution as `p := f`.
            let name = name.strip_suffix(':').map_or(name, str::trim_end);
            let var = lookup.variable(name, refuse)?;
            let source = syntax::parse(text, dialect).map_err(|error| {
                Diagnostic::syntax(&error, error.help(), error.place())
                    .within(&format!("--substitute {name}"))
            })?;
            if var.is_some_and(|var| formulas[var.index()].replace(source.formula).is_some()) {
                return Err(
                    refuse(format!("`{name}` is replaced twice")).help("keep one of the two formulas")
                );
            }
        }
        Ok(formulas)
    }
}

impl Problem {
    /// If the input is DIMACS, one without clauses that can also number the new variables among these.
    /// `x12` is variable 12, as everywhere, and any other new name gets the next free number.
    pub(crate) fn with_variables(&self, names: &Names) -> Result<Option<Self>, Diagnostic> {
        let Some(input) = self.dimacs() else { return Ok(None) };
        let (mut given, mut highest, mut unnumbered) =
            (input.names.clone(), input.cnf.variable_count(), Vec::new());
        for name in names.iter().filter(|name| self.formula().names().find(name).is_none()) {
            let Some(var) = translate::number_in(name).filter(|var| format!("x{var}") == name) else {
                unnumbered.push(name);
                continue;
            };
            if let Some(Name { text, .. }) = given.iter().find(|other| other.var == var) {
                return Err(Diagnostic::error(format!(
                    "--substitute: variable {var} is called `{text}`, and not `{name}`"
                ))
                .help("use its name in the formula"));
            }
            highest = highest.max(var.number());
        }
        for name in unnumbered {
            highest += 1;
            let literal = i32::try_from(highest).ok().and_then(Lit::from_dimacs).ok_or_else(|| {
                Diagnostic::error(format!("--substitute: no variable number is left for `{name}`"))
                    .help("write `x12` to use a number that is free, such as 12")
            })?;
            given.push(Name { var: literal.var(), text: name.to_owned(), is_auxiliary: false });
        }
        let (projection, multiplier) = (input.projection.clone(), input.multiplier.clone());
        let file = Dimacs {
            cnf: Cnf::over(highest),
            names: given,
            projection,
            multiplier,
            weights: input.weights.clone(),
            ..Dimacs::default()
        };
        Ok(Some(file.into()))
    }
}
