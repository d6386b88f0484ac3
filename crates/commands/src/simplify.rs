//! `simplify`: substitutes formulas, then values, and then simplifies.
//!
//! Clauses are simplified as clauses. Any other formula has its constants folded, and is simplified as
//! clauses too if that is what it has become, so that simplifying twice changes nothing more.

use std::borrow::Cow;
use std::collections::HashMap;

use clap::Args;
use serde_json::json;
use verdict_cnf::dimacs::Dimacs;
use verdict_cnf::{Clauses, Var};
use verdict_logic::laws::simplify_by_laws;
use verdict_logic::{
    Formula, NormalForm, Shape, fold_constants, simplify_clauses, substitute, substitute_constants,
    substitute_in_clauses, substitute_in_xors,
};
use verdict_render::explain::{laws, simplification as explain};
use verdict_render::{Block, Text, math, text};

use crate::problem::{Assign, Problem, Substitute};
use crate::{Command, Context, Diagnostic, Format, Inputs, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict simplify --assign a=0 -e 'a | (b -> a)'          Give a value, and fold the constants
  verdict simplify --substitute 'p=a & b' -e 'p -> q'      Put a formula in a variable's place
  verdict simplify --explain -e 'p | q' -e 'p | q | r'     Show why each clause is dropped
  verdict simplify --laws --explain -e 'p & (p -> q)'      Apply named laws, one at a time
  verdict simplify --assign 1,-2 in.cnf --output out.cnf   DIMACS in, DIMACS out

Exit codes: 0 done, 2 error.";

/// The most symbols of a result on which the laws are tried unasked. That takes milliseconds.
const HINT_SIZE: u64 = 60;

#[derive(Args)]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Simplify {
    #[command(flatten)]
    assign: Assign,
    #[command(flatten)]
    substitute: Substitute,
    /// Also apply named laws, such as absorption and De Morgan's, while they shorten the formula
    #[arg(long)]
    laws: bool,
}

impl Command for Simplify {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dimacs]
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        simplify(inputs.joined(), self, context)
    }
}

/// The formula with these values for its variables, by index, and then simplified.
pub fn simplified(formula: &Formula, values: &[Option<bool>]) -> Formula {
    let mut working = Working { is_shown: false, blocks: Vec::new() };
    match NormalForm::recognize(formula, Shape::Cnf) {
        Some(clauses) => working.simplify_clauses(clauses, values).to_formula(),
        None => match working.simplify_formula(formula, values) {
            Simplified::Clauses(clauses) => clauses.to_formula(),
            Simplified::Formula(formula) => formula,
        },
    }
}

enum Simplified {
    Clauses(NormalForm),
    Formula(Formula),
}

impl Simplified {
    fn would_yield_to_laws(&self) -> bool {
        let yields = |formula: &Formula| {
            formula.size() <= HINT_SIZE && simplify_by_laws(formula).is_ok_and(|steps| !steps.is_empty())
        };
        match self {
            Self::Clauses(form) => {
                form.clauses.literals().len() as u64 <= HINT_SIZE && yields(&form.to_formula())
            }
            Self::Formula(formula) => yields(formula),
        }
    }
}

fn simplify(
    input: &Problem,
    Simplify { assign, substitute, laws }: &Simplify,
    context: &Context<'_>,
) -> Result<Reply<'static>, Diagnostic> {
    let mut working = Working { is_shown: context.explains(), blocks: Vec::new() };
    let written = input.clauses();
    let was_clausal = written.is_some();

    let (replaced, extended);
    let (problem, formula, clauses) = if substitute.is_empty() {
        (input, None, written)
    } else {
        replaced = working.substitute(input.formula(), &substitute.formulas(input, &context.dialect())?);
        extended = input.with_variables(replaced.names())?;
        (extended.as_ref().unwrap_or(input), Some(&replaced), NormalForm::recognize(&replaced, Shape::Cnf))
    };

    let result = if *laws {
        let formula = formula.unwrap_or_else(|| input.formula());
        working.simplify_by_laws(formula, &assign.values(problem, formula.names())?)?
    } else if let Some(clauses) = clauses {
        let values = assign.values(problem, &clauses.names)?;
        Simplified::Clauses(working.simplify_clauses(clauses, &values))
    } else {
        let formula = formula.unwrap_or_else(|| input.formula());
        let values = assign.values(problem, formula.names())?;
        if let Some(file) = input.dimacs().filter(|_| substitute.is_empty() && context.wants_dimacs(input)) {
            return Ok(Reply::dimacs(simplify_with_xors(input, file, &values)));
        }
        working.simplify_formula(formula, &values)
    };

    if context.format() == Format::Json {
        return json(context, problem, result, was_clausal);
    }
    if !laws && !context.is_quiet() && !problem.is_numbered() && result.would_yield_to_laws() {
        context.warn(Diagnostic::note("--laws would shorten this formula further"));
    }
    let title = text!("Simplification", "Simplification");
    match result {
        Simplified::Clauses(clauses) => {
            let blocks =
                working.conclude(|| math::normal_form(Shape::Cnf, clauses.clauses.iter(), &clauses.names));
            context.normal_form(problem, title, &clauses, blocks)
        }
        Simplified::Formula(formula) => {
            context.formula(problem, title, &formula, working.conclude(|| math::whole(&formula)))
        }
    }
}

fn json(
    context: &Context<'_>,
    problem: &Problem,
    result: Simplified,
    was_clausal: bool,
) -> Result<Reply<'static>, Diagnostic> {
    let (mut formula, mut clauses) = match result {
        Simplified::Clauses(clauses) => (clauses.to_formula(), Some(clauses)),
        Simplified::Formula(formula) => (formula, None),
    };
    if problem.has_auxiliaries() {
        formula = problem.hide_auxiliaries(Cow::Owned(formula), context.is_forced())?.into_owned();
        clauses = NormalForm::recognize(&formula, Shape::Cnf);
    }
    let mut object = json!({ "formula": context.for_json(&formula)? });
    if let Some(clauses) = clauses.filter(|_| was_clausal) {
        object["clauses"] = problem.naming(&clauses.names).clauses(&clauses.clauses);
    }
    Ok(Reply::json(object))
}

/// Simplifies a file with `x` lines in its own numbers, since no set of named clauses can hold those.
fn simplify_with_xors(problem: &Problem, file: &Dimacs, values: &[Option<bool>]) -> Dimacs {
    let names = problem.formula().names();
    let naming = problem.naming(names);
    let by_number: HashMap<Var, bool> = names
        .variables()
        .filter_map(|var| Some((naming.number(var.lit(true)).var(), values[var.index()]?)))
        .collect();
    let value_of = |number| by_number.get(&number).copied();

    let mut result = naming.dimacs(&Clauses::default());
    let written = if let Some(xors) = substitute_in_xors(file.cnf.xors(), value_of) {
        let clauses = simplify_clauses(&substitute_in_clauses(file.cnf.clauses(), value_of, |_| ()), |_| ());
        let added = clauses.iter().try_for_each(|clause| result.cnf.add_clause(clause));
        added.and_then(|()| xors.iter().try_for_each(|xor| result.cnf.add_xor(xor)))
    } else {
        result.cnf.add_clause(&[])
    };
    written.expect("the result is no larger than the input");
    result
}

/// Runs each stage, and keeps its explanation if that is asked for.
struct Working {
    is_shown: bool,
    blocks: Vec<Block>,
}

impl Working {
    fn stage<T>(&mut self, plain: impl FnOnce() -> T, explained: impl FnOnce() -> (T, Vec<Block>)) -> T {
        if !self.is_shown {
            return plain();
        }
        let (result, blocks) = explained();
        self.blocks.extend(blocks);
        result
    }

    fn substitute(&mut self, formula: &Formula, replacements: &[Option<Formula>]) -> Formula {
        let replacement_of = |var: Var| replacements[var.index()].as_ref();
        self.stage(
            || substitute(formula, replacement_of, |_| ()),
            || explain::substitution(formula, replacement_of),
        )
    }

    fn assign<'a>(&mut self, formula: &'a Formula, values: &[Option<bool>]) -> Cow<'a, Formula> {
        if values.iter().all(Option::is_none) {
            return Cow::Borrowed(formula);
        }
        let value_of = |var: Var| values[var.index()];
        Cow::Owned(self.stage(
            || substitute_constants(formula, value_of, |_| ()),
            || explain::constant_substitution(formula, value_of),
        ))
    }

    fn simplify_by_laws(
        &mut self,
        formula: &Formula,
        values: &[Option<bool>],
    ) -> Result<Simplified, Diagnostic> {
        let formula = self.assign(formula, values);
        let help = "leave out --laws, or try `verdict convert --minimal`";
        let mut steps =
            simplify_by_laws(&formula).map_err(|error| Diagnostic::too_large(error).help(help))?;
        self.stage(|| (), || ((), laws::simplification(&formula, &steps)));
        let result = steps.pop().map_or_else(|| formula.into_owned(), |(_, result)| result);
        Ok(NormalForm::recognize(&result, Shape::Cnf)
            .map_or(Simplified::Formula(result), Simplified::Clauses))
    }

    fn simplify_formula(&mut self, formula: &Formula, values: &[Option<bool>]) -> Simplified {
        let formula = self.assign(formula, values);
        let folded = self.stage(|| fold_constants(&formula, |_| ()), || explain::folding(&formula));
        match NormalForm::recognize(&folded, Shape::Cnf) {
            Some(clauses) if simplify_clauses(&clauses.clauses, |_| ()) == clauses.clauses => {
                Simplified::Clauses(clauses)
            }
            Some(clauses) => Simplified::Clauses(self.simplify_clauses(clauses, &[])),
            None => Simplified::Formula(folded),
        }
    }

    fn simplify_clauses(&mut self, clauses: NormalForm, values: &[Option<bool>]) -> NormalForm {
        let NormalForm { shape, names, mut clauses } = clauses;
        if values.iter().any(Option::is_some) {
            let value_of = |var: Var| values[var.index()];
            clauses = self.stage(
                || substitute_in_clauses(&clauses, value_of, |_| ()),
                || explain::clause_substitution(&clauses, &names, value_of),
            );
        }
        clauses = self.stage(
            || simplify_clauses(&clauses, |_| ()),
            || explain::clause_simplification(&clauses, &names),
        );
        NormalForm { shape, names, clauses }
    }

    fn conclude(mut self, result: impl FnOnce() -> Text) -> Vec<Block> {
        if self.is_shown {
            self.blocks.extend([Block::Heading(text!("Result", "Résultat")), Block::Display(result())]);
        }
        self.blocks
    }
}
