//! The calls of `p inccnf`: one solver takes the clauses as they come, and decides each `a` line in turn.
//!
//! Under `--verify` or a method of the user's choice, each call is a problem of its own instead, with its
//! assumptions as unit clauses.

use std::ops::Range;

use verdict_cnf::dimacs::{Call, Dimacs};
use verdict_cnf::{Cnf, Lit, Model, TooLarge};
use verdict_engine::{Answer, Solver, Status};

use super::{Decided, Solve};
use crate::method::{Decision, Method};
use crate::{Context, Diagnostic, Problem};

pub struct Calls<'a> {
    solve: &'a Solve,
    context: &'a Context<'a>,
    whole: &'a Cnf,
    /// The constraints that have come so far.
    so_far: Cnf,
    /// Missing if each call is a problem of its own.
    solver: Option<Solver>,
    /// The highest variable that the solver has, with those that cut the exclusive ors.
    highest: u32,
}

/// The file's calls, or one for all of it if it has none.
pub fn listed_calls(problem: &Problem) -> Vec<Call> {
    let cnf = &problem.dimacs().expect("only DIMACS has calls").cnf;
    match problem.calls().unwrap_or_default() {
        [] => vec![Call { clauses: cnf.clauses().len(), xors: cnf.xors().len(), assumptions: Vec::new() }],
        calls => calls.to_vec(),
    }
}

/// Takes the calls as cubes: the clauses, all of them, have a model if they have one in some cube.
pub fn decide_any(solve: &Solve, problem: &Problem, context: &Context<'_>) -> Result<Decided, Diagnostic> {
    let mut calls = Calls::new(solve, problem, context)?;
    let (clauses, xors) = (calls.whole.clauses().len(), calls.whole.xors().len());
    let mut weakest: Option<Decided> = None;
    for cube in listed_calls(problem) {
        let decided = calls.decide(&Call { clauses, xors, ..cube })?;
        match (&decided.0.answer, &weakest) {
            (Answer::Satisfiable(_), _) => return Ok(decided),
            (Answer::Unsatisfiable, Some(_)) => {}
            _ => weakest = Some(decided),
        }
    }
    Ok(weakest.expect("there is at least one call"))
}

impl<'a> Calls<'a> {
    pub fn new(solve: &'a Solve, problem: &'a Problem, context: &'a Context<'a>) -> Result<Self, Diagnostic> {
        let whole = &problem.dimacs().expect("only DIMACS has calls").cnf;
        let request = solve.search.request(context)?;
        let options = match solve.search.method {
            Method::Auto => request.options,
            _ => request.options.without_structure(),
        };
        let mut solver = Solver::new(options.repairing_always());
        solver.set_limits(request.limits);
        solver.set_threads(request.threads);
        let is_incremental =
            !solve.search.verify && matches!(solve.search.method, Method::Auto | Method::Cdcl);
        context.begin("search");
        let (solver, highest) = (is_incremental.then_some(solver), whole.variable_count());
        Ok(Self { solve, context, whole, so_far: Cnf::new(), solver, highest })
    }

    pub fn covers_all_clauses(&self, call: &Call) -> bool {
        (call.clauses, call.xors) == (self.whole.clauses().len(), self.whole.xors().len())
    }

    pub fn decide(&mut self, call: &Call) -> Result<Decided, Diagnostic> {
        let ranges = [self.so_far.clauses().len()..call.clauses, self.so_far.xors().len()..call.xors];
        let piece = piece(self.whole, ranges, self.highest)?;
        if let Some(solver) = &mut self.solver {
            let clauses = piece.with_xors_also_as_clauses()?;
            solver.add_cnf(&clauses)?;
            self.highest = clauses.variable_count();
        }
        self.so_far.append(piece)?;
        let decision = match &mut self.solver {
            Some(solver) => {
                // Listing a model that nobody reads would take longer than finding it.
                let answer = match solver.solve(&call.assumptions) {
                    Status::Satisfiable if self.solve.no_model => Answer::Satisfiable(Model::new(0, &[])),
                    Status::Satisfiable => {
                        Answer::Satisfiable(Model::new(self.whole.variable_count(), &solver.true_variables()))
                    }
                    Status::Unsatisfiable => Answer::Unsatisfiable,
                    Status::Unknown(interruption) => Answer::Unknown(interruption),
                };
                Decision::new(answer, Method::Cdcl)
            }
            None => self.decide_alone(&call.assumptions)?,
        };
        let implicant = match &decision.answer {
            Answer::Unknown(_) if self.context.limits.stop_requested() => return Err(Diagnostic::stop()),
            Answer::Satisfiable(model) if self.solve.wants_implicant() => {
                Some(verdict_query::implicant(&self.so_far, model, &call.assumptions))
            }
            _ => None,
        };
        Ok((decision, implicant))
    }

    /// Those of the last call, if it had no model and the solver knows them.
    pub fn failed_assumptions(&mut self, decision: &Decision) -> Option<&[Lit]> {
        let solver = self.solver.as_mut().filter(|_| matches!(decision.answer, Answer::Unsatisfiable))?;
        Some(solver.failed_assumptions())
    }

    fn decide_alone(&self, assumptions: &[Lit]) -> Result<Decision, Diagnostic> {
        let mut cnf = self.so_far.clone();
        assumptions.iter().try_for_each(|&unit| cnf.add_clause(&[unit]))?;
        let alone = Dimacs { cnf, ..Dimacs::default() }.into();
        self.solve.search.decide(&alone, self.context)
    }
}

/// Some of the clauses and exclusive ors, over this many variables.
fn piece(whole: &Cnf, [mut clauses, mut xors]: [Range<usize>; 2], variables: u32) -> Result<Cnf, TooLarge> {
    let mut piece = Cnf::over(variables);
    clauses.try_for_each(|position| piece.add_clause(whole.clauses().get(position)))?;
    xors.try_for_each(|position| piece.add_xor(whole.xors().get(position)))?;
    Ok(piece)
}
