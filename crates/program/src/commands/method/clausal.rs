//! The textbook methods that work on clauses.

use verdict_cnf::Cnf;
use verdict_engine::{Answer, Request};
use verdict_logic::NormalForm;
use verdict_logic::clausal::branching;
use verdict_render::explain::clausal::{self, Explained};

use super::{Finding, Method};
use crate::commands::clauses::Prepared;
use crate::diagnostic::Diagnostic;
use crate::job::Job;
use crate::problem::Problem;

const ANOTHER_METHOD: &str = "leave out --method, and verdict picks one that applies";

/// Explains the simplest method that the length of the clauses allows.
pub fn auto(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, job)?;
    let (method, explained) = match prepared.form.groups.iter().map(<[_]>::len).max() {
        None | Some(0 | 1) => (Method::Unit, clausal::unit(&prepared.form).ok()),
        Some(_) => (Method::TwoSat, clausal::two_sat(&prepared.form).ok()),
    };
    match explained {
        Some(explained) => Ok(finding(method, prepared, explained)),
        None => learn(prepared, job),
    }
}

pub fn unit(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equivalent(problem.formula(), job)?;
    let explained =
        clausal::unit(&prepared.form).map_err(|clause| prepared.refusal(clause).help(ANOTHER_METHOD))?;
    Ok(finding(Method::Unit, prepared, explained))
}

pub fn two_sat(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equivalent(problem.formula(), job)?;
    let explained =
        clausal::two_sat(&prepared.form).map_err(|clause| prepared.refusal(clause).help(ANOTHER_METHOD))?;
    Ok(finding(Method::TwoSat, prepared, explained))
}

pub fn backtrack(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, job)?;
    let form = &prepared.form;
    let explained = if job.explains() {
        clausal::backtrack(form)
    } else {
        (branching::backtrack(form, |_| ()), Vec::new())
    };
    Ok(finding(Method::Backtrack, prepared, explained))
}

pub fn dpll(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    let prepared = Prepared::equisatisfiable(problem, job)?;
    let form = &prepared.form;
    let explained =
        if job.explains() { clausal::dpll(form) } else { (branching::dpll(form, |_| ()), Vec::new()) };
    Ok(finding(Method::Dpll, prepared, explained))
}

pub fn cdcl(problem: &Problem, job: &Job) -> Result<Finding, Diagnostic> {
    learn(Prepared::equisatisfiable(problem, job)?, job)
}

fn learn(prepared: Prepared, job: &Job) -> Result<Finding, Diagnostic> {
    let (answer, working) = clausal::cdcl(&prepared.form);
    let values = answer.map_or_else(|| finish_with_engine(&prepared.form, job), Ok)?;
    Ok(finding(Method::Cdcl, prepared, (values, working)))
}

/// Answers where the search has grown too long to show.
fn finish_with_engine(form: &NormalForm, job: &Job) -> Result<Option<Vec<bool>>, Diagnostic> {
    let mut cnf = Cnf::new();
    form.groups.iter().try_for_each(|clause| cnf.add_clause(clause)).map_err(Diagnostic::error)?;
    let request = Request { limits: job.limits(), ..Request::default() };
    match verdict_engine::solve(&cnf, request).map_err(Diagnostic::error)?.answer {
        Answer::Satisfiable(model) => Ok(Some(form.names.variables().map(|var| model.value(var)).collect())),
        Answer::Unsatisfiable => Ok(None),
        Answer::Unknown(_) => Err(Diagnostic::stop()),
    }
}

fn finding(method: Method, Prepared { mut working, .. }: Prepared, (values, blocks): Explained) -> Finding {
    working.extend(blocks);
    Finding { method, values, working }
}
