//! Formulas as text.

mod detect;
mod errors;
mod grounding;
mod models;
mod notations;
mod printing;
mod reading;

use verdict_logic::Formula;
use verdict_logic::syntax::{self, Dialect, Notation, Syntax};

const STANDARD: Dialect = Dialect { syntax: Syntax::Standard, caret: None };
const ALGEBRA: Dialect = Dialect { syntax: Syntax::Algebra, caret: None };
const LIMBOOLE: Dialect = Dialect { syntax: Syntax::Limboole, caret: None };
const COURSE: Dialect = Dialect { syntax: Syntax::Course, caret: None };
const CODE: Dialect = Dialect { syntax: Syntax::Code, caret: None };

fn parsed(text: &str, dialect: Dialect) -> Formula {
    syntax::parse(text, &dialect).unwrap_or_else(|error| panic!("{text:?}: {error}")).formula
}

fn printed(formula: &Formula, notation: Notation) -> String {
    syntax::print(formula.arena(), formula.root(), formula.names(), notation).unwrap()
}
