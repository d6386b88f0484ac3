//! The textbook methods that work on clauses.

use verdict_cnf::Cnf;
use verdict_engine::{Answer, Request};
use verdict_logic::NormalForm;
use verdict_logic::clausal::branching;
use verdict_logic::clausal::horn::NotHorn;
use verdict_logic::clausal::resolution::{self, Outcome, WORK_LIMIT};
use verdict_render::explain::clausal::{self, Explained};

use super::{Finding, Method, Search};
use crate::clauses::Prepared;
use crate::{Context, Diagnostic, Problem};

pub const ANOTHER_METHOD: &str = "leave out --method, and verdict picks one that applies";

/// Explains the simplest method that the length of the clauses allows.
pub(super) fn auto(problem: &Problem, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, context)?;
    let (method, explained) = match prepared.form.clauses.iter().map(<[_]>::len).max() {
        None | Some(0 | 1) => (Method::Unit, clausal::unit(&prepared.form).ok()),
        Some(_) => (Method::TwoSat, clausal::two_sat(&prepared.form).ok()),
    };
    match explained {
        Some(explained) => Ok(finding(method, prepared, explained)),
        None => learn(prepared, context),
    }
}

pub(super) fn unit(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equivalent(problem.formula(), context)?;
    let explained =
        clausal::unit(&prepared.form).map_err(|clause| prepared.refusal(clause).help(ANOTHER_METHOD))?;
    Ok(finding(Method::Unit, prepared, explained))
}

pub(super) fn two_sat(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equivalent(problem.formula(), context)?;
    let explained =
        clausal::two_sat(&prepared.form).map_err(|clause| prepared.refusal(clause).help(ANOTHER_METHOD))?;
    Ok(finding(Method::TwoSat, prepared, explained))
}

pub(super) fn backtrack(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, context)?;
    let form = &prepared.form;
    let explained = if context.explains() {
        clausal::backtrack(form)
    } else {
        (branching::backtrack(form, |_| ()), Vec::new())
    };
    Ok(finding(Method::Backtrack, prepared, explained))
}

pub(super) fn dpll(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, context)?;
    let form = &prepared.form;
    let explained =
        if context.explains() { clausal::dpll(form) } else { (branching::dpll(form, |_| ()), Vec::new()) };
    Ok(finding(Method::Dpll, prepared, explained))
}

pub(super) fn horn(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equivalent(problem.formula(), context)?;
    let explained = clausal::horn(&prepared.form).map_err(|NotHorn(position)| {
        let clause = prepared.clause(position);
        Diagnostic::error(format!("not Horn clauses: {clause} has two positive literals"))
            .help(ANOTHER_METHOD)
    })?;
    Ok(finding(Method::Horn, prepared, explained))
}

pub(super) fn resolution(
    problem: &Problem,
    _: &Search,
    context: &Context<'_>,
) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, context)?;
    let outcome = resolution::solve(&prepared.form, if context.is_forced() { u64::MAX } else { WORK_LIMIT });
    let help = "give --force, or leave out --method";
    let explained = match outcome.map_err(|error| Diagnostic::too_large(error).help(help))? {
        outcome if context.explains() => clausal::resolution(&prepared.form, outcome),
        Outcome::Saturated(_, model) => (Some(model), Vec::new()),
        Outcome::Refuted(_) => (None, Vec::new()),
    };
    Ok(finding(Method::Resolution, prepared, explained))
}

pub(super) fn cdcl(problem: &Problem, _: &Search, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    learn(Prepared::equisatisfiable(problem, context)?, context)
}

fn learn(prepared: Prepared, context: &Context<'_>) -> Result<Finding, Diagnostic> {
    let (answer, working) = clausal::cdcl(&prepared.form);
    let values = answer.map_or_else(|| finish_with_engine(&prepared.form, context), Ok)?;
    Ok(finding(Method::Cdcl, prepared, (values, working)))
}

/// Answers where the search has grown too long to show.
fn finish_with_engine(form: &NormalForm, context: &Context<'_>) -> Result<Option<Vec<bool>>, Diagnostic> {
    let mut cnf = Cnf::new();
    form.clauses.iter().try_for_each(|clause| cnf.add_clause(clause))?;
    let request = Request { limits: context.limits(), ..Request::default() };
    match verdict_engine::solve(&cnf, request)?.answer {
        Answer::Satisfiable(model) => Ok(Some(form.names.variables().map(|var| model.value(var)).collect())),
        Answer::Unsatisfiable => Ok(None),
        Answer::Unknown(_) => Err(Diagnostic::stop()),
    }
}

fn finding(method: Method, Prepared { mut working, .. }: Prepared, (values, blocks): Explained) -> Finding {
    working.extend(blocks);
    Finding { method, values, working }
}
