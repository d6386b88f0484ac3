//! Substitution of constants or formulas for variables.
//!
//! All variables are replaced at once: what takes a variable's place is not looked at again, so
//! `p := q, q := p` swaps them. Nothing is simplified. A replacement is stored once however often its
//! variable occurs, so the cost is linear.

use verdict_cnf::Var;

use crate::{Arena, Formula, Id, Names, Node};

/// A variable has been replaced, wherever it occurs. One that does not occur gives no step.
#[derive(Clone, Copy, Debug)]
pub struct SubstitutionStep<'a> {
    /// The variable, which has the same number in the formula and in `names`.
    pub var: Var,
    /// What takes its place.
    pub replacement: Id,
    /// Holds the replacement.
    pub arena: &'a Arena,
    /// Names the variables of `arena`.
    pub names: &'a Names,
}

/// Replaces each variable for which `replacement_of` gives a formula. Variables with the same name are
/// the same. The result has the formula's variables and those of the replacements that were used.
pub fn substitute<'a>(
    formula: &Formula,
    replacement_of: impl Fn(Var) -> Option<&'a Formula>,
    observe: impl FnMut(SubstitutionStep<'_>),
) -> Formula {
    replace(formula, |arena, names, var| Some(replacement_of(var)?.copy_into(arena, names)), observe)
}

/// Replaces each variable that has a value by that constant. The result has the same variables.
pub fn substitute_constants(
    formula: &Formula,
    value_of: impl Fn(Var) -> Option<bool>,
    observe: impl FnMut(SubstitutionStep<'_>),
) -> Formula {
    replace(formula, |arena, _, var| Some(arena.constant(value_of(var)?)), observe)
}

fn replace(
    formula: &Formula,
    add_replacement: impl Fn(&mut Arena, &mut Names, Var) -> Option<Id>,
    mut observe: impl FnMut(SubstitutionStep<'_>),
) -> Formula {
    let (mut arena, mut names) = (Arena::default(), formula.names().clone());
    let root = arena.import(formula.arena(), formula.root(), |arena, node| {
        if let Node::Variable(var) = node
            && let Some(replacement) = add_replacement(arena, &mut names, var)
        {
            observe(SubstitutionStep { var, replacement, arena, names: &names });
            return replacement;
        }
        arena.add(node)
    });
    Formula::new(&arena, root, &names)
}
