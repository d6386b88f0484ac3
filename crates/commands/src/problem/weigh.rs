//! The flag `--weight`: what a literal counts for.

use clap::Args;
use verdict_cnf::Lit;
use verdict_cnf::dimacs::Weight;

use super::Problem;
use super::assign::{Numbers, items, name_and_value};
use crate::Diagnostic;

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Weigh {
    /// Add up weights, as with p=0.3,q=1/2; the negation has the rest of 1 unless it is given, as -p=2; repeatable
    #[arg(long, value_name = "LITERAL=WEIGHT", allow_hyphen_values = true)]
    weight: Vec<String>,
}

impl Weigh {
    /// The literals are those of [`Problem::cnf`].
    pub(crate) fn weights(&self, problem: &Problem) -> Result<Vec<(Lit, Weight)>, Diagnostic> {
        let numbers = Numbers::new(problem);
        let weighted = |item: &str| {
            let refuse = |why: String| Diagnostic::error(format!("--weight {item}: {why}"));
            let (literal, weight) = item.rsplit_once('=').unwrap_or_default();
            let weight = Weight::parse(weight.trim());
            let weight = weight.ok_or_else(|| {
                refuse("expected a literal, `=` and a number such as 0.3, 3e-1 or 3/10".into())
            })?;
            let (name, value) = name_and_value(literal.trim()).map_err(refuse)?;
            Ok((numbers.variable(name, refuse)?.lit(value), weight))
        };
        items(&self.weight).map(weighted).collect()
    }
}
