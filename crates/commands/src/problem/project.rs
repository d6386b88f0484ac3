//! The flag `--project`: the variables in which two models must differ to count as two.

use clap::Args;
use verdict_query::Scope;

use super::Problem;
use super::assign::{Numbers, items};
use crate::{Context, Diagnostic};

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Project {
    /// Tell models apart by these variables alone, as a,b or 1,2 [default: those of `show` or `c p show`, or all]
    #[arg(long, value_name = "VARIABLES")]
    project: Vec<String>,
}

impl Project {
    pub(crate) fn is_given(&self) -> bool {
        !self.project.is_empty()
    }

    /// The variables, as [`Problem::cnf`] numbers them.
    pub(crate) fn scope(&self, problem: &Problem, context: &Context<'_>) -> Result<Scope, Diagnostic> {
        if problem.written().is_some_and(|written| written.has_lost_comments) {
            context.warn(Diagnostic::warning(
                "inputs that meet by name lose their `c p show`, `c ind`, `c p weight` and `c MUST MULTIPLY BY`",
            )
            .help("name the variables that matter with --project, or give every input as DIMACS"));
        }
        if !self.is_given() {
            return Ok(problem.projected());
        }
        if items(&self.project).next().is_none() {
            return Err(Diagnostic::error("--project names no variable")
                .help("list them as in --project a,b, or leave the flag out"));
        }
        let numbers = Numbers::new(problem);
        let variable =
            |item| numbers.variable(item, |why| Diagnostic::error(format!("--project {item}: {why}")));
        items(&self.project).map(variable).collect::<Result<Vec<_>, _>>().map(Scope::only)
    }
}

impl Problem {
    /// The variables that tell models apart unless the user says otherwise.
    pub fn projected(&self) -> Scope {
        self.dimacs().map(Scope::projected).unwrap_or_else(|| {
            let names = self.formula().names();
            let is_shown = |name: &str| self.shows(name) && !self.is_auxiliary_name(name);
            Scope::only(names.variables().filter(|&var| is_shown(names.name(var))))
        })
    }

    /// The variables that are not auxiliary, as [`Problem::cnf`] numbers them.
    pub fn visible(&self) -> Scope {
        self.dimacs().map(Scope::visible).unwrap_or_else(|| {
            let names = self.formula().names();
            Scope::only(names.variables().filter(|&var| !self.is_auxiliary_name(names.name(var))))
        })
    }
}
