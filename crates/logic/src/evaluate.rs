//! The value of a formula under a total or a partial assignment.
//!
//! The third value, unknown, is `None`, and follows Kleene's strong logic: a connective has a value
//! when all the values that its unknown operands could take give the same one. Operands are judged one
//! by one, so `p | !p` is unknown while `p` is. Each distinct subformula is visited once.

use verdict_cnf::{Clauses, Lit, Var};

use crate::{Bound, Connective, Formula, Id, Node};

/// A subformula has got its value. Its operands got theirs earlier.
#[derive(Clone, Copy, Debug)]
pub struct EvaluationStep<'a> {
    /// The subformula, in the formula's arena.
    pub id: Id,
    /// The values so far, by [`Id::index`], up to and including this one.
    pub values: &'a [Option<bool>],
}

/// The formula's value where bit `k` of `valuation` is variable `k`. Variables past the 64th have no
/// bit, and are false: [`evaluate_with`] can set them.
pub fn evaluate(formula: &Formula, valuation: u64, observe: impl FnMut(EvaluationStep<'_>)) -> bool {
    evaluate_with(formula, |var| var.index() < 64 && valuation >> var.index() & 1 == 1, observe)
}

/// The formula's value under an assignment of any number of variables.
pub fn evaluate_with(
    formula: &Formula,
    value_of: impl Fn(Var) -> bool,
    observe: impl FnMut(EvaluationStep<'_>),
) -> bool {
    evaluate_partial(formula, |var| Some(value_of(var)), observe) == Some(true)
}

/// The formula's value in three-valued logic, where `None` is unknown. A value that is known holds
/// however the assignment is completed; the converse fails, as `p | !p` shows.
pub fn evaluate_partial(
    formula: &Formula,
    value_of: impl Fn(Var) -> Option<bool>,
    mut observe: impl FnMut(EvaluationStep<'_>),
) -> Option<bool> {
    let arena = formula.arena();
    let mut values: Vec<Option<bool>> = Vec::with_capacity(arena.ids().len());
    for id in arena.ids() {
        let of = |operand: Id| values[operand.index()];
        values.push(match arena.node(id) {
            Node::Constant(value) => Some(value),
            Node::Variable(var) => value_of(var),
            Node::Not(operand) => of(operand).map(|value| !value),
            Node::Binary(connective, left, right) => connective.apply_partial(of(left), of(right)),
            Node::Count(bound, threshold, _) => {
                let count = |value| arena.operands(id).filter(|&operand| of(operand) == value).count();
                bound.admits_partial(count(Some(true)), count(None), threshold)
            }
            Node::Sum(..) => arena.linear(id).admits(arena.linear(id).extremes(of)),
        });
        observe(EvaluationStep { id, values: &values });
    }
    values[formula.root().index()]
}

/// A clause's value in three-valued logic. The empty clause is false.
pub fn evaluate_clause(clause: &[Lit], value_of: impl Fn(Var) -> Option<bool>) -> Option<bool> {
    absorb(true, clause.iter().map(|literal| Some(value_of(literal.var())? == literal.is_positive())))
}

/// The value of a set of clauses in three-valued logic. The empty set is true. The observer gets each
/// clause's position and value, up to the first that is false.
pub fn evaluate_clauses(
    clauses: &Clauses,
    value_of: impl Fn(Var) -> Option<bool>,
    mut observe: impl FnMut(usize, Option<bool>),
) -> Option<bool> {
    let values = clauses.iter().map(|clause| evaluate_clause(clause, &value_of));
    absorb(
        false,
        values.enumerate().inspect(|&(position, value)| observe(position, value)).map(|pair| pair.1),
    )
}

/// The "or" of the values if `absorbing` is true, and their "and" if it is false.
fn absorb(absorbing: bool, values: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(!absorbing);
    for value in values {
        match value {
            Some(value) if value == absorbing => return Some(absorbing),
            Some(_) => {}
            None => result = None,
        }
    }
    result
}

impl Connective {
    /// The truth function in three-valued logic.
    pub fn apply_partial(self, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        let completed =
            |with_left, with_right| self.apply(left.unwrap_or(with_left), right.unwrap_or(with_right));
        let value = completed(false, false);
        ([completed(false, true), completed(true, false), completed(true, true)] == [value; 3])
            .then_some(value)
    }
}

impl Bound {
    /// Whether the count holds, if that does not depend on how many of its unknown operands are true.
    #[inline]
    pub fn admits_partial(self, true_count: usize, unknown_count: usize, threshold: u32) -> Option<bool> {
        let extremes = [true_count, true_count + unknown_count].map(|count| count as i64);
        self.admits_between(extremes, threshold.into())
    }

    /// Whether a sum meets the bound, if that is the same for every number from the least to the most.
    pub(crate) fn admits_between(self, [least, most]: [i64; 2], threshold: i64) -> Option<bool> {
        let holds = |sum: i64| match self {
            Self::Exactly => sum == threshold,
            Self::AtMost => sum <= threshold,
            Self::AtLeast => sum >= threshold,
        };
        // The admitted sums are an interval that holds the threshold, so three sums speak for all.
        let value = holds(threshold.clamp(least, most));
        (holds(least) == value && holds(most) == value).then_some(value)
    }
}
