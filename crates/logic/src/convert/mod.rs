//! Equivalent normal forms: negation, conjunctive and disjunctive, and the canonical ones.
//!
//! Distribution, followed by the removal of needless clauses, has one result whatever its order. So a
//! formula that grows little is distributed as on paper (`distribute`), and any other in a diagram
//! (`factored`), which knows the size of the result before a single clause of it is written.

mod canonical;
mod connectives;
mod counts;
mod diagram;
mod distribute;
mod factored;
mod gates;
mod negations;
mod sheffer;

pub use sheffer::to_single_connective;
use std::borrow::Cow;

use verdict_cnf::Clauses;

use crate::encoding::expand_sums;
use crate::{Arena, Connective, Formula, Id, Node, NormalForm, Shape};
pub use canonical::to_canonical_form;
use gates::Gates;

/// How many clauses or terms a conversion gives unless it is forced.
pub const CLAUSE_LIMIT: usize = 1_000_000;

/// The literals allowed for each clause of the limit, since a few long clauses are as bad as many.
const LITERALS_PER_CLAUSE: u64 = 50;

/// A law by which a formula is rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Constants are folded away.
    Constants,
    /// Cardinality constraints are written with "not", "and" and "or".
    Counts,
    /// This connective is written with "not", "and" and "or".
    Definition(Connective),
    /// Negations go through "and" and "or".
    DeMorgan,
    /// Double negations are removed.
    DoubleNegation,
    /// The inner connective is distributed over the outer one, in one subformula.
    Distribution,
    /// A literal that is repeated in a clause is kept once.
    Repetition,
    /// Clauses that hold a literal and its negation are removed.
    Opposition,
    /// Clauses that hold all the literals of another are removed.
    Absorption,
    /// The last four rules are applied everywhere, with no formula in between.
    AllAtOnce,
}

/// One rewriting of the whole formula.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    /// What was applied.
    pub rule: Rule,
    formula: &'a dyn Fn() -> Formula,
}

impl Step<'_> {
    /// The formula after this step. It is built on demand, at a cost that follows its size.
    pub fn formula(&self) -> Formula {
        (self.formula)()
    }
}

/// Why a conversion is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Excess {
    /// The result has too many clauses: this many, if they were counted to the end.
    Clauses(Option<u64>),
    /// The result has more literals than this.
    Literals(u64),
    /// A part of the formula has too large a form for the size of the result to be found.
    Part,
}

/// A normal form is too large to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct TooMany {
    /// The form that was asked for.
    pub shape: Shape,
    /// The number of clauses or terms that was allowed.
    pub limit: usize,
    /// What is too large.
    pub excess: Excess,
}

impl std::fmt::Display for TooMany {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (form, clauses) = if self.shape == Shape::Cnf { ("CNF", "clauses") } else { ("DNF", "terms") };
        let limit = self.limit;
        match self.excess {
            Excess::Clauses(Some(count)) if count > limit as u64 => {
                write!(formatter, "the equivalent {form} has {count} {clauses}, and the limit is {limit}")
            }
            Excess::Clauses(_) => {
                write!(formatter, "the equivalent {form} has more than {limit} {clauses}, which is the limit")
            }
            Excess::Literals(most) => {
                write!(formatter, "the equivalent {form} has more than {most} literals, which is the limit")
            }
            Excess::Part => write!(
                formatter,
                "a part of the formula has too large a {form} for the limit of {limit} {clauses}"
            ),
        }
    }
}

/// An equivalent formula made of literals, "and" and "or", or else a constant.
///
/// The other connectives are replaced by their definitions, then negations are pushed down. Each
/// subformula is converted at most once for each sign, so the cost is linear even where parts are shared.
/// A small cardinality constraint becomes its clauses, and a large one a network of shared parts.
pub fn to_nnf(formula: &Formula, mut observe: impl FnMut(Step<'_>)) -> Formula {
    let formula = without_constants(Cow::Borrowed(formula), &mut observe);
    let formula = if counts::largest_table(&formula) > counts::SMALL_TABLE {
        let expanded = crate::expand_counts(&formula);
        observe(Step { rule: Rule::Counts, formula: &|| expanded.clone() });
        Cow::Owned(expanded)
    } else {
        formula
    };
    nnf_towards(formula, Shape::Cnf, &mut observe).into_owned()
}

/// An equivalent CNF or DNF with no new variable, by negation normal form and distribution.
///
/// No clause repeats a variable or holds all the literals of another. The size is exponential in general.
///
/// # Errors
/// If the result has more than `limit` clauses, or more than 50 literals for each that is allowed. A
/// large part is no reason to refuse as long as it can be held in factored form.
pub fn to_normal_form(
    formula: &Formula,
    shape: Shape,
    limit: usize,
    mut observe: impl FnMut(Step<'_>),
) -> Result<NormalForm, TooMany> {
    let refuse = |excess| TooMany { shape, limit, excess };
    let nnf = bounded_nnf(formula, shape, limit, &mut observe).map_err(refuse)?;
    let gates = Gates::new(&nnf, shape);
    let form = |clauses| NormalForm { shape, names: formula.names().clone(), clauses };
    if gates.grow_little() {
        let clauses = distribute::distribute(&gates, &mut observe);
        check_size(clauses.len() as u64, clauses.literals().len() as u64, limit).map_err(refuse)?;
        return Ok(form(clauses));
    }
    let clauses = factored::Factored::new(&gates, limit).and_then(|factored| factored.list(limit));
    let form = form(clauses.map_err(refuse)?);
    observe(Step { rule: Rule::AllAtOnce, formula: &|| form.to_formula() });
    Ok(form)
}

/// The negation normal form to distribute, unless a count has far more clauses than the limit.
fn bounded_nnf<'a>(
    formula: &'a Formula,
    shape: Shape,
    limit: usize,
    observe: &mut dyn FnMut(Step<'_>),
) -> Result<Cow<'a, Formula>, Excess> {
    let formula = without_constants(Cow::Borrowed(formula), observe);
    // A count has at least half the square of its table's size in clauses.
    if counts::largest_table(&formula) > counts::SMALL_TABLE.max(limit / 16) {
        return Err(Excess::Part);
    }
    Ok(nnf_towards(formula, shape, observe))
}

fn nnf_towards<'a>(
    formula: Cow<'a, Formula>,
    shape: Shape,
    observe: &mut dyn FnMut(Step<'_>),
) -> Cow<'a, Formula> {
    let formula = match expand_sums(&formula) {
        Cow::Borrowed(_) => formula,
        Cow::Owned(expanded) => {
            observe(Step { rule: Rule::Counts, formula: &|| expanded.clone() });
            Cow::Owned(expanded)
        }
    };
    let formula = connectives::remove(formula, shape, observe);
    negations::push_down(without_constants(formula, observe), observe)
}

fn without_constants<'a>(formula: Cow<'a, Formula>, observe: &mut dyn FnMut(Step<'_>)) -> Cow<'a, Formula> {
    let arena = formula.arena();
    if !arena.ids().any(|id| id != formula.root() && matches!(arena.node(id), Node::Constant(_))) {
        return formula;
    }
    let folded = rewrite(&formula, |arena, _, node| match node {
        // A double negation is left for the step that bears its name.
        Node::Not(operand) if matches!(arena.node(operand), Node::Not(_)) => arena.add(node),
        _ => crate::fold(arena, node),
    });
    observe(Step { rule: Rule::Constants, formula: &|| folded.clone() });
    Cow::Owned(folded)
}

/// As [`Arena::import`], but `build` is also told which subformula it rebuilds.
fn rewrite(formula: &Formula, mut build: impl FnMut(&mut Arena, Id, Node) -> Id) -> Formula {
    let (mut arena, mut ids) = (Arena::default(), formula.arena().ids());
    let root = arena.import(formula.arena(), formula.root(), |arena, node| {
        build(arena, ids.next().expect("a formula's arena is in the order of its subformulas"), node)
    });
    Formula::new(&arena, root, formula.names())
}

/// Whether this many clauses and literals are within the limit. The counts saturate.
pub(crate) fn check_size(clauses: u64, literals: u64, limit: usize) -> Result<(), Excess> {
    let most_literals =
        (limit.max(CLAUSE_LIMIT) as u64).saturating_mul(LITERALS_PER_CLAUSE).min(u32::MAX.into());
    if clauses > limit as u64 {
        Err(Excess::Clauses((clauses < u64::MAX).then_some(clauses)))
    } else if literals > most_literals {
        Err(Excess::Literals(most_literals))
    } else {
        Ok(())
    }
}

/// Appends to clauses whose total size has been checked.
fn push(clauses: &mut Clauses, clause: &[verdict_cnf::Lit]) {
    clauses.push(clause).expect("the size is checked before the clauses are written");
}
