//! What is to be optimised, as one linear instance, and the way back to the user's own terms.
//!
//! Several aims become one objective: each is multiplied by more than all the later ones can add.

use std::sync::Arc;

use verdict_cnf::linear::{Instance, Sum};
use verdict_cnf::{Integer, Lit, Model};
use verdict_logic::encoding::Linearizer;
use verdict_logic::{Aim, Arena, Id};

use crate::{Diagnostic, Problem};

/// A problem of optimisation, or of decision with linear constraints.
pub struct Task {
    /// What the search and its proof refer to.
    pub instance: Arc<Instance>,
    /// The formulas that it was made from, if it was. Their variables are its first ones.
    pub problem: Option<Problem>,
    /// What the first aim is multiplied by.
    scale: Integer,
}

impl From<Instance> for Task {
    fn from(instance: Instance) -> Self {
        Self { instance: instance.into(), problem: None, scale: Integer::ONE }
    }
}

impl Task {
    /// Clauses are all soft, and formulas bring their own aims.
    pub fn new(problem: &Problem) -> Result<Self, Diagnostic> {
        let Some(file) = problem.dimacs() else {
            return Self::of_formulas(problem.with_variables_of_goals());
        };
        if !file.cnf.xors().is_empty() {
            return Err(Diagnostic::error("an `x` line cannot be a soft clause")
                .help("write it as a model, with `prefer a xor b`"));
        }
        Ok(Instance::of_soft_clauses(&file.cnf)?.into())
    }

    fn of_formulas(problem: Problem) -> Result<Self, Diagnostic> {
        let (arena, operands) = problem.operands_of_goals();
        let mut linearizer = Linearizer::new(&arena, problem.formula().names().len());
        linearizer.require(problem.formula().root())?;
        let literals: Vec<Lit> =
            operands.iter().map(|&it| linearizer.literal(it)).collect::<Result<_, _>>()?;
        let (mut terms, mut scale, mut constant) = (Vec::new(), Integer::ONE, Integer::ZERO);
        for (position, aim) in problem.aims().iter().enumerate().rev() {
            let counted = |operand: usize| if aim.is_wishes { !literals[operand] } else { literals[operand] };
            let (constants, variables): (Vec<_>, Vec<_>) = aim.terms.iter().partition(|term| {
                !aim.is_wishes && arena.node(operands[term.operand]) == verdict_logic::Node::Constant(true)
            });
            let own = variables.iter().map(|term| (term.weight.clone(), counted(term.operand))).collect();
            let sum = Sum::new(own, constants.iter().map(|term| &term.weight).sum());
            let sum = if aim.is_maximized { sum.negated() } else { sum };
            terms.extend(sum.terms.iter().map(|(weight, literal)| (weight * &scale, *literal)));
            match position {
                0 => constant = &sum.constant * &scale,
                _ => scale = &scale * &(&sum.range() + &Integer::ONE),
            }
        }
        let mut instance = linearizer.instance;
        instance.objective = problem.aims().first().map(|_| Sum::new(terms, constant));
        instance.is_maximized = problem.aims().first().is_some_and(|aim| aim.is_maximized);
        Ok(Self { instance: instance.into(), problem: Some(problem), scale })
    }

    /// A value of the objective, or a lower bound on it, as one of the first aim in its own sign.
    pub fn in_own_units(&self, value: &Integer) -> Integer {
        self.instance.in_own_sign(&value.div_floor(&self.scale))
    }

    /// The value of each aim. Formulas are evaluated afresh, and must agree with the instance.
    pub fn costs(&self, model: &Model, cost: &Integer) -> Result<Vec<Integer>, Diagnostic> {
        let first = self.instance.objective.as_ref().map(|_| self.in_own_units(cost));
        let Some(problem) = &self.problem else { return Ok(first.into_iter().collect()) };
        problem.checked_model(|var| model.value(var))?;
        let truths = problem.truths_of_goals(model);
        let value = |aim: &Aim| {
            aim.terms.iter().filter(|it| truths[it.operand] != aim.is_wishes).map(|it| &it.weight).sum()
        };
        let costs: Vec<Integer> = problem.aims().iter().map(value).collect();
        if costs.first() != first.as_ref() {
            return Err(Diagnostic::internal("a model or its cost has failed its check"));
        }
        Ok(costs)
    }
}

impl Problem {
    /// The problem's arena with the formulas that its aims weigh.
    pub(super) fn operands_of_goals(&self) -> (Arena, Vec<Id>) {
        let (mut arena, mut names) = (self.formula().arena().clone(), self.formula().names().clone());
        let operands = self.goals().map(|goals| goals.operands(&mut arena, &mut names)).unwrap_or_default();
        (arena, operands)
    }

    pub(super) fn truths_of_goals(&self, model: &Model) -> Vec<bool> {
        let is_true = |name: &str| self.formula().names().find(name).is_some_and(|var| model.value(var));
        self.goals().map(|goals| goals.truths(is_true)).unwrap_or_default()
    }

    pub(super) fn aims(&self) -> &[Aim] {
        self.goals().map_or(&[], |goals| &goals.aims)
    }
}
