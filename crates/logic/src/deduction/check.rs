//! The checker of one step.
//!
//! A premise may have fewer hypotheses than its rule allows, since weakening would supply the others. Premises may
//! come in any order.

use super::{Need, Rule, Sequent, directions, unfolded};
use crate::Connective::{And, Iff, Implies, Or};
use crate::{Arena, Id, Node};

/// Why a rule does not give a sequent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The rule never has such a conclusion.
    Conclusion,
    /// No premise is a formula that the rule takes apart into this conclusion.
    Major,
    /// No premise concludes this formula.
    Missing(Id),
    /// The premise at this position rests on this hypothesis, which the step has not got and does not discharge.
    Hypothesis(usize, Id),
}

/// The positions, among these sequents, of premises from which the rule gives the sequent.
pub fn premises_for(
    arena: &mut Arena,
    sequent: &Sequent,
    rule: Rule,
    given: &[&Sequent],
) -> Result<Vec<usize>, Flaw> {
    let schemes: Vec<Vec<Need>> = match rule.is_elimination() {
        true => given
            .iter()
            .filter_map(|major| elimination(arena, rule, major.conclusion, sequent.conclusion))
            .collect(),
        false => introductions(arena, rule, sequent),
    };
    let mut flaw = if rule.is_elimination() { Flaw::Major } else { Flaw::Conclusion };
    for scheme in schemes {
        match scheme.into_iter().map(|need| meet(need, sequent, given)).collect() {
            Ok(positions) => return Ok(positions),
            Err(_) if matches!(flaw, Flaw::Hypothesis(..)) => {}
            Err(found) => flaw = found,
        }
    }
    Err(flaw)
}

fn meet((assumed, conclusion): Need, sequent: &Sequent, given: &[&Sequent]) -> Result<usize, Flaw> {
    let mut flaw = Flaw::Missing(conclusion);
    for (position, premise) in given.iter().enumerate().rev().filter(|(_, it)| it.conclusion == conclusion) {
        let is_foreign =
            |&&hypothesis: &&Id| Some(hypothesis) != assumed && !sequent.context.contains(&hypothesis);
        match premise.context.iter().find(is_foreign) {
            Some(&hypothesis) => flaw = Flaw::Hypothesis(position, hypothesis),
            None => return Ok(position),
        }
    }
    Err(flaw)
}

/// The ways in which a rule that goes by its conclusion can give this one.
fn introductions(arena: &mut Arena, rule: Rule, sequent: &Sequent) -> Vec<Vec<Need>> {
    let (goal, falsehood) = (sequent.conclusion, arena.constant(false));
    vec![match (rule, unfolded(arena, goal)) {
        (Rule::Axiom, _) if sequent.context.contains(&goal) => Vec::new(),
        (Rule::Weakening, _) => vec![(None, goal)],
        (Rule::TrueIntroduction, Node::Constant(true)) => Vec::new(),
        (Rule::AndIntroduction, Node::Binary(And, left, right)) => vec![(None, left), (None, right)],
        (Rule::OrIntroduction, Node::Binary(Or, left, right)) => {
            return vec![vec![(None, left)], vec![(None, right)]];
        }
        (Rule::ImpliesIntroduction, Node::Binary(Implies, left, right)) => vec![(Some(left), right)],
        (Rule::NotIntroduction, Node::Not(operand)) => vec![(Some(operand), falsehood)],
        (Rule::IffIntroduction, Node::Binary(Iff, left, right)) => {
            directions(arena, left, right).map(|direction| (None, direction)).into()
        }
        (Rule::FalseElimination, _) => vec![(None, falsehood)],
        (Rule::ExcludedMiddle, Node::Binary(Or, left, right))
            if arena.not(left) == right || arena.not(right) == left =>
        {
            Vec::new()
        }
        (Rule::Reductio, _) => vec![(Some(arena.not(goal)), falsehood)],
        _ => return Vec::new(),
    }]
}

/// What a rule needs to take `major` apart and conclude `goal`, if it can.
fn elimination(arena: &mut Arena, rule: Rule, major: Id, goal: Id) -> Option<Vec<Need>> {
    let minors = match (rule, unfolded(arena, major)) {
        (Rule::AndElimination, Node::Binary(And, left, right)) if goal == left || goal == right => Vec::new(),
        (Rule::IffElimination, Node::Binary(Iff, left, right))
            if directions(arena, left, right).contains(&goal) =>
        {
            Vec::new()
        }
        (Rule::OrElimination, Node::Binary(Or, left, right)) => vec![(Some(left), goal), (Some(right), goal)],
        (Rule::ImpliesElimination, Node::Binary(Implies, left, right)) if goal == right => vec![(None, left)],
        (Rule::NotElimination, Node::Not(operand)) if goal == arena.constant(false) => vec![(None, operand)],
        _ => return None,
    };
    Some([vec![(None, major)], minors].concat())
}
