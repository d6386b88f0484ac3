//! The flag `--assume`: literals that are taken to be true.

use std::slice;

use clap::Args;
use verdict_cnf::Lit;
use verdict_logic::{Connective, Formula};

use super::Problem;
use super::assign::{Numbers, items, name_and_value};
use crate::diagnostic::Diagnostic;

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Assume {
    /// Literals to take as true, as 1,-2 or p,-q; repeatable
    #[arg(long, value_name = "LITERALS", allow_hyphen_values = true)]
    assume: Vec<String>,
}

impl Assume {
    pub(crate) fn is_empty(&self) -> bool {
        items(&self.assume).next().is_none()
    }

    /// The problem with the literals after its own clauses or formulas, or in each of its calls.
    pub(crate) fn apply(&self, mut problem: Problem) -> Result<Problem, Diagnostic> {
        if self.is_empty() {
            return Ok(problem);
        }
        let literals = self.literals(&problem)?;
        let Some(dimacs) = problem.dimacs_mut() else {
            let (formula, mut arena) = (problem.formula(), problem.formula().arena().clone());
            let root = literals.iter().fold(formula.root(), |root, &literal| {
                let assumption = arena.literal(literal);
                arena.binary(Connective::And, root, assumption)
            });
            return Ok(Problem::derived(
                Formula::new(&arena, root, formula.names()),
                slice::from_ref(&problem),
            ));
        };
        match dimacs.calls.as_mut().filter(|calls| !calls.is_empty()) {
            Some(calls) => calls.iter_mut().for_each(|call| call.assumptions.extend(&literals)),
            None => literals.iter().try_for_each(|&unit| dimacs.cnf.add_clause(&[unit]))?,
        }
        Ok(problem)
    }

    fn literals(&self, problem: &Problem) -> Result<Vec<Lit>, Diagnostic> {
        let numbers = Numbers::new(problem);
        let literal = |item: &str| {
            let refuse = |why: String| Diagnostic::error(format!("--assume {item}: {why}"));
            let (name, value) = name_and_value(item)
                .map_err(|why| refuse(why).help("write literals as in --assume 1,-2 or --assume p,-q"))?;
            Ok(numbers.variable(name, refuse)?.lit(value))
        };
        items(&self.assume).map(literal).collect()
    }
}
