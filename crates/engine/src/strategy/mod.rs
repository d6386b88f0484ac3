//! The one place that looks at a formula and picks the method.
//!
//! It goes by structure alone. A formula that unit propagation leaves with no clause longer than
//! two is decided in linear time. Any other goes to conflict-driven search, which gets a head start
//! so that looking for structure and sweeping circuits stay a small share of the run; if either
//! then adds clauses, search starts afresh with them. On a random-like formula it takes turns with
//! local search and look-ahead. Whatever the method, no model leaves here unchecked and no answer
//! before its proof has been written in full.

mod beside;
mod contest;

use std::borrow::Cow;

use verdict_cnf::{Cnf, Model, Var};

use crate::context::Context;
use crate::effort::Ticks;
use crate::linear::{self, Attempt};
use crate::random::is_random_like;
use crate::snapshot::Snapshot;
use crate::specialist::{Derivation, Finding, Workbench};
use crate::{
    Activity, Answer, Error, Interruption, Method, Outcome, Proof, Request, Solver, Statistics, Status,
    circuit, locality, structure,
};

/// Occurrences for each variable from which a formula is no circuit, and structure is likely.
const DENSE: usize = 20;

/// Decides a formula.
pub fn solve(cnf: &Cnf, request: Request) -> Result<Outcome, Error> {
    let Request { method, options, threads, limits, proof, observer } = request;
    let mut context = Context { threads, ..Context::new(options) };
    (context.limits, context.observer) = (limits, observer.unwrap_or(context.observer));
    context.observer.begin(Activity::Load);
    let formula = cnf.with_xors_as_clauses()?;
    let mut run =
        Run { input: cnf, formula, context, proof, statistics: Statistics::default(), solver: None };
    let (used, verdict) = run.decide(method)?;
    let answer = match verdict {
        Verdict::True(mut variables) => {
            run.context.observer.begin(Activity::CheckModel);
            variables.retain(|var| var.number() <= cnf.variable_count());
            let model = Model::new(cnf.variable_count(), &variables);
            model.check(cnf).map_err(Error::WrongModel)?;
            Answer::Satisfiable(model)
        }
        Verdict::False => Answer::Unsatisfiable,
        Verdict::Open(interruption) => Answer::Unknown(interruption),
    };
    run.dismiss_solver();
    run.proof.as_mut().map_or(Ok(()), Proof::finish).map_err(Error::Proof)?;
    Ok(Outcome { answer, method: method.unwrap_or(used), statistics: run.statistics })
}

/// An answer that has not been checked yet.
enum Verdict {
    /// These variables are true in a model.
    True(Vec<Var>),
    False,
    Open(Interruption),
}

type Decided = Option<(Method, Verdict)>;

struct Run<'a> {
    input: &'a Cnf,
    /// The input as clauses, with those that the specialists have added.
    formula: Cow<'a, Cnf>,
    context: Context,
    proof: Option<Proof>,
    /// All work but that of the current solver.
    statistics: Statistics,
    solver: Option<Solver>,
}

impl<'a> Run<'a> {
    /// A run for one of several threads, with no limits, no observer and no proof.
    fn helping(input: &'a Cnf, formula: &'a Cnf, context: &Context) -> Self {
        let (formula, context) = (Cow::Borrowed(formula), context.clone());
        Self { input, formula, context, proof: None, statistics: Statistics::default(), solver: None }
    }

    fn decide(&mut self, method: Option<Method>) -> Result<(Method, Verdict), Error> {
        if method != Some(Method::Cdcl)
            && let Some(decided) = self.try_linear(method)?
        {
            return Ok(decided);
        }
        if u64::from(self.formula.variable_count()) >= self.context.options.reorder_variables {
            self.context.observer.begin(Activity::Load);
            if let Some(reordered) = locality::reordered(&self.formula) {
                self.formula = Cow::Owned(reordered);
            }
        }
        let is_random_like = method.is_none() && is_random_like(&self.formula, &self.context.options);
        // A head start would delete clauses from the proof that the specialists need.
        let decided = if is_random_like || self.proof.is_some() {
            self.examine(method, is_random_like)?
        } else if self.context.threads.helper_count() > 0 {
            self.examine_beside_search(method)?
        } else if let Some(decided) = self.search(self.head_start())? {
            Some(decided)
        } else {
            self.examine(method, false)?
        };
        match decided {
            Some(decided) => Ok(decided),
            None => Ok(self.search(Ticks::ENDLESS)?.expect("an endless search ends with a verdict")),
        }
    }

    /// Tries every method beside conflict-driven search that may apply.
    fn examine(&mut self, method: Option<Method>, is_random_like: bool) -> Result<Decided, Error> {
        if method.is_none()
            && let Some(decided) = self.consult_specialists(is_random_like)?
        {
            return Ok(Some(decided));
        }
        // This comes last, so that the specialists see the encodings as they were written.
        let verdict = if is_random_like { None } else { self.sweep_circuit()? };
        Ok(verdict.map(|verdict| (Method::Cdcl, verdict)))
    }

    fn try_linear(&mut self, method: Option<Method>) -> Result<Decided, Error> {
        self.context.observer.begin(Activity::Linear);
        let widest = method.unwrap_or(Method::TwoSat);
        Ok(match linear::attempt(&self.formula, widest, &self.context.limits, self.proof.as_mut()) {
            Attempt::Satisfiable { method, true_variables } => Some((method, Verdict::True(true_variables))),
            Attempt::Unsatisfiable { method } => Some((method, Verdict::False)),
            Attempt::Stopped { method } => Some((method, Verdict::Open(Interruption::Stopped))),
            Attempt::TooLong { position, length } => match method {
                Some(method) => return Err(Error::ClauseTooLong { method, position, length }),
                None => None,
            },
        })
    }

    fn is_dense(&self) -> bool {
        self.formula.clauses().literals().len() >= DENSE * self.formula.variable_count() as usize
    }

    fn head_start(&self) -> Ticks {
        let literals = self.formula.clauses().literals().len() as u64;
        Ticks(self.context.options.head_start * literals / if self.is_dense() { 16 } else { 1 })
    }

    fn sweep_circuit(&mut self) -> Result<Option<Verdict>, Error> {
        if self.context.options.circuit_reward == 0 || self.is_dense() {
            return Ok(None);
        }
        self.context.observer.begin(Activity::Circuit);
        let Some(snapshot) = Snapshot::unpropagated(&self.formula) else { return Ok(None) };
        self.consult(&snapshot, |workbench| circuit::sweep(&snapshot, workbench))
    }

    /// Searches for about this many ticks more.
    fn search(&mut self, allowance: Ticks) -> Result<Decided, Error> {
        let solver = match &mut self.solver {
            Some(solver) => solver,
            None => match Solver::loaded(&self.formula, &mut self.context, &mut self.proof)? {
                Some(solver) => self.solver.insert(solver),
                None => return Ok(Some((Method::Cdcl, Verdict::Open(Interruption::Stopped)))),
            },
        };
        let Some(status) = solver.take_turn(&mut self.context, allowance, &self.statistics) else {
            return Ok(None);
        };
        let verdict = match status {
            Status::Satisfiable => {
                self.context.observer.begin(Activity::CheckModel);
                Verdict::True(solver.true_variables())
            }
            Status::Unsatisfiable => Verdict::False,
            Status::Unknown(interruption) => Verdict::Open(interruption),
        };
        Ok(Some((Method::Cdcl, verdict)))
    }

    fn dismiss_solver(&mut self) {
        if let Some(mut solver) = self.solver.take() {
            self.statistics += solver.statistics();
            self.proof = self.proof.take().or(solver.take_proof());
        }
    }

    fn consult_specialists(&mut self, is_random_like: bool) -> Result<Decided, Error> {
        self.context.observer.begin(Activity::Snapshot);
        let Some(mut snapshot) = Snapshot::new(&self.formula) else { return Ok(None) };
        let input = self.input;
        for &(method, examine) in structure::EXAMINATIONS {
            let size = self.formula.clauses().len();
            if let Some(verdict) =
                self.consult(&snapshot, |workbench| examine(&snapshot, input, workbench))?
            {
                return Ok(Some((method, verdict)));
            }
            if self.formula.clauses().len() > size {
                self.context.observer.begin(Activity::Snapshot);
                let Some(next) = Snapshot::new(&self.formula) else {
                    return Ok(Some((method, self.refuted())));
                };
                snapshot = next;
            }
        }
        if is_random_like { self.hold_contest(&snapshot) } else { Ok(None) }
    }

    /// Runs a specialist, and adds to the formula any clauses that it finds. Search must then start afresh.
    fn consult(
        &mut self,
        snapshot: &Snapshot,
        specialist: impl FnOnce(&mut Workbench<'_>) -> Finding,
    ) -> Result<Option<Verdict>, Error> {
        if self.context.limits.stop_requested() {
            return Ok(Some(Verdict::Open(Interruption::Stopped)));
        }
        let mut workbench = Workbench {
            context: &mut self.context,
            statistics: &mut self.statistics,
            ticks: Ticks(0),
            derivation: Derivation::new(snapshot, self.formula.variable_count(), self.proof.as_mut()),
        };
        let finding = specialist(&mut workbench);
        let Workbench { ticks, derivation, .. } = workbench;
        if let Some(highest) = derivation.last_fresh_variable() {
            self.formula.to_mut().declare(highest);
        }
        let size = self.formula.clauses().len();
        if let Finding::Clauses(clauses) = &finding {
            for clause in clauses.iter() {
                let clause: Vec<_> = clause.iter().map(|&literal| derivation.export(literal)).collect();
                self.formula.to_mut().add_clause(&clause)?;
            }
        }
        if self.formula.clauses().len() > size {
            self.dismiss_solver();
        }
        self.statistics.ticks += ticks.0;
        Ok(match finding {
            Finding::Nothing | Finding::Clauses(_) => None,
            Finding::Model(model) => Some(Verdict::True(snapshot.true_variables(&model))),
            Finding::Refuted => Some(self.refuted()),
            Finding::Interrupted(interruption) => Some(Verdict::Open(interruption)),
        })
    }

    /// Closes a proof in which unit propagation now reaches a conflict.
    fn refuted(&mut self) -> Verdict {
        if let Some(proof) = &mut self.proof {
            proof.add([]);
        }
        Verdict::False
    }
}
