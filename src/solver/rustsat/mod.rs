//! The solver traits of the crate `rustsat`, whose variable 0 is our variable 1.
//!
//! `Terminate` and `Learn` are missing: they store closures that are not `Send`, and a solver is.

mod state;

use anyhow::Result;
use rustsat::solvers::{
    FlipLit, FreezeVar, GetInternalStats, Interrupt, InterruptSolver, LimitConflicts, LimitDecisions,
    LimitPropagations, PhaseLit, Propagate, PropagateResult, Solve, SolveIncremental, SolveStats,
    SolverResult, SolverState, SolverStats, StateError,
};
use rustsat::types::{Cl, Clause, Lit, TernaryVal, Var};

pub(super) use self::state::State;
use super::{Answer, Solver};
use crate::{Canceller, Reason};

/// The highest variable of `rustsat` has no number, and becomes 0, which the solver refuses.
fn number(literal: &Lit) -> i32 {
    literal.to_ipasir_with_error().unwrap_or(0)
}

fn literal(number: i32) -> Result<Lit> {
    Ok(Lit::from_ipasir(number)?)
}

impl Solver {
    fn set_frozen(&mut self, var: Var, is_frozen: bool) -> Result<()> {
        let (own, frozen) = (self.mention(number(&var.pos_lit()))?, &mut self.rustsat.frozen);
        if if is_frozen { frozen.insert(var) } else { frozen.remove(&var) } {
            if self.answer == Some(Answer::Satisfiable) {
                self.engine.keep_model();
            }
            self.engine.set_frozen(own, is_frozen);
        }
        Ok(())
    }

    fn flip(&mut self, literal: Lit, commits: bool) -> Result<bool> {
        if self.answer != Some(Answer::Satisfiable) || self.kept.is_some() {
            return Err(self.state_error(SolverState::Sat).into());
        }
        let var = self.mention(number(&literal))?;
        let can_flip = self.engine.flip(var, commits);
        if can_flip && commits {
            self.model.take();
        }
        Ok(can_flip)
    }

    fn state_error(&self, required_state: SolverState) -> StateError {
        let actual_state = match self.answer {
            Some(Answer::Satisfiable) => SolverState::Sat,
            Some(Answer::Unsatisfiable) => SolverState::Unsat,
            Some(Answer::Unknown(_)) => SolverState::Unknown,
            None => SolverState::Input,
        };
        StateError { required_state, actual_state }
    }
}

impl Solve for Solver {
    fn signature(&self) -> &'static str {
        concat!("verdict-", env!("CARGO_PKG_VERSION"))
    }

    fn reserve(&mut self, max_var: Var) -> Result<()> {
        self.mention(number(&max_var.pos_lit()))?;
        Ok(())
    }

    fn solve(&mut self) -> Result<SolverResult> {
        self.solve_assumps(&[])
    }

    fn lit_val(&self, literal: Lit) -> Result<TernaryVal> {
        let model = self.model().map_err(|_| self.state_error(SolverState::Sat))?;
        Ok(model.value(number(&literal)).map_or(TernaryVal::DontCare, TernaryVal::from))
    }

    fn add_clause_ref<C: AsRef<Cl> + ?Sized>(&mut self, clause: &C) -> Result<()> {
        Ok(Self::add_clause(self, clause.as_ref().iter().map(number))?)
    }
}

impl SolveIncremental for Solver {
    fn solve_assumps(&mut self, assumptions: &[Lit]) -> Result<SolverResult> {
        Ok(match self.solve_assuming(assumptions.iter().map(number))? {
            Answer::Satisfiable => SolverResult::Sat,
            Answer::Unsatisfiable => SolverResult::Unsat,
            Answer::Unknown(reason) => {
                // The traits have no way to take an interruption back, so it is for one call.
                if let (Reason::Cancelled, Some(interrupter)) = (reason, &self.rustsat.interrupter) {
                    interrupter.reset();
                }
                SolverResult::Interrupted
            }
        })
    }

    /// A clause: the negations of the failed assumptions.
    fn core(&mut self) -> Result<Vec<Lit>> {
        let failed = self.failed_assumptions().map_err(|_| self.state_error(SolverState::Unsat))?;
        failed.iter().map(|&number| literal(-number)).collect()
    }
}

/// # Panics
/// If a clause is refused, since the trait has no place for an error.
impl<'a> Extend<&'a Clause> for Solver {
    fn extend<I: IntoIterator<Item = &'a Clause>>(&mut self, clauses: I) {
        clauses.into_iter().try_for_each(|clause| self.add_clause_ref(clause)).expect("a clause was refused");
    }
}

/// # Panics
/// If a clause is refused, since the trait has no place for an error.
impl Extend<Clause> for Solver {
    fn extend<I: IntoIterator<Item = Clause>>(&mut self, clauses: I) {
        clauses.into_iter().for_each(|clause| self.extend([&clause]));
    }
}

impl Interrupt for Solver {
    type Interrupter = Canceller;

    fn interrupter(&mut self) -> Canceller {
        self.rustsat.interrupter.get_or_insert_default().clone()
    }
}

impl InterruptSolver for Canceller {
    fn interrupt(&self) {
        self.cancel();
    }
}

impl PhaseLit for Solver {
    fn phase_lit(&mut self, literal: Lit) -> Result<()> {
        Ok(self.set_phase(number(&literal))?)
    }

    fn unphase_var(&mut self, var: Var) -> Result<()> {
        Ok(self.clear_phase(number(&var.pos_lit()))?)
    }
}

impl LimitConflicts for Solver {
    fn limit_conflicts(&mut self, limit: Option<u32>) -> Result<()> {
        // The caller expects this to be the only limit on conflicts, and `None` to leave none.
        (self.rustsat.conflicts, self.limits.conflicts) = (limit.map(u64::from), None);
        Ok(())
    }
}

impl LimitDecisions for Solver {
    fn limit_decisions(&mut self, limit: Option<u32>) -> Result<()> {
        (self.rustsat.decisions, self.limits.decisions) = (limit.map(u64::from), None);
        Ok(())
    }
}

impl LimitPropagations for Solver {
    fn limit_propagations(&mut self, limit: Option<u32>) -> Result<()> {
        (self.rustsat.propagations, self.limits.propagations) = (limit.map(u64::from), None);
        Ok(())
    }
}

/// No answer depends on this: it only spares bringing back the clauses of a variable that later calls will mention.
impl FreezeVar for Solver {
    fn freeze_var(&mut self, var: Var) -> Result<()> {
        self.set_frozen(var, true)
    }

    fn melt_var(&mut self, var: Var) -> Result<()> {
        self.set_frozen(var, false)
    }

    fn is_frozen(&mut self, var: Var) -> Result<bool> {
        Ok(self.rustsat.frozen.contains(&var))
    }
}

/// A literal can flip if the model stays one of the clauses. The auxiliary variables of an encoding do not flip with it.
impl FlipLit for Solver {
    fn flip_lit(&mut self, literal: Lit) -> Result<bool> {
        self.flip(literal, true)
    }

    fn is_flippable(&mut self, literal: Lit) -> Result<bool> {
        self.flip(literal, false)
    }
}

impl Propagate for Solver {
    fn propagate(&mut self, assumptions: &[Lit], _phase_saving: bool) -> Result<PropagateResult> {
        let result = Self::propagate(self, assumptions.iter().map(number))?;
        let propagated = result.literals.into_iter().map(literal).collect::<Result<_>>()?;
        Ok(PropagateResult { propagated, conflict: result.has_conflict })
    }
}

impl GetInternalStats for Solver {
    fn propagations(&self) -> usize {
        self.statistics().propagations as usize
    }

    fn decisions(&self) -> usize {
        self.statistics().decisions as usize
    }

    fn conflicts(&self) -> usize {
        self.statistics().conflicts as usize
    }
}

impl SolveStats for Solver {
    fn stats(&self) -> SolverStats {
        let tally = &self.rustsat.tally;
        SolverStats {
            n_sat: tally.satisfiable,
            n_unsat: tally.unsatisfiable,
            n_terminated: tally.interrupted,
            n_clauses: self.clause_count as usize,
            max_var: self.highest.checked_sub(1).map(Var::new),
            avg_clause_len: (tally.literals as f64 / self.clause_count.max(1) as f64) as f32,
            cpu_solve_time: tally.time,
        }
    }
}
