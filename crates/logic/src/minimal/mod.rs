//! Minimal normal forms: the fewest clauses or terms, and then the fewest literals.
//!
//! A minimal form is made of primes. There are three stages, and none lists the models:
//!
//! 1. All the primes, from a decision diagram (`function`) or, if that is too large, by `consensus`.
//! 2. The `conditions` that a choice of primes must meet to cover the function.
//! 3. The cheapest choice (`cover`).
//!
//! Each is exponential at worst, and has a budget of its own. If one runs out, the result is the shortest
//! equivalent form at hand, and is marked as perhaps not minimal.

pub(crate) mod budget;
mod conditions;
mod consensus;
mod cover;
pub(crate) mod diagram;
mod dont_care;
mod function;
mod karnaugh;
mod sets;

use verdict_cnf::{Clauses, Lit};

use self::budget::{Budget, Exhausted};
use self::conditions::Conditions;
use self::consensus::Consensus;
use self::function::Function;
pub use self::karnaugh::{Axis, KARNAUGH_LIMIT, KarnaughMap, MapTooLarge, karnaugh_map};
use crate::convert::{CLAUSE_LIMIT, TooMany, check_size, to_normal_form};
use crate::{Formula, NormalForm, Shape};

/// The ticks of one stage, which take about a second.
const STAGE_TICKS: u64 = 400_000_000;
/// The further ticks for each subformula, so that a long formula is not stopped for its length alone.
const TICKS_PER_SUBFORMULA: u64 = 2_000;

/// How far a minimisation may go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The most primes that may be listed, and so the most clauses that the result can have.
    pub primes: usize,
    /// The work allowed, as a multiple of the default, which takes a few seconds. Work is counted and
    /// not timed, so the result is the same on every machine.
    pub effort: f64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { primes: CLAUSE_LIMIT, effort: 1.0 }
    }
}

/// The result of [`minimize`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Minimized {
    /// A form that is equivalent to the formula. Its clauses are sorted, and so are their literals.
    pub form: NormalForm,
    /// Whether no form is shorter. If not, a budget ended the search before that was known.
    pub is_minimal: bool,
}

/// Why a minimisation is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// There are more primes than the limit.
    #[error(
        "the formula has {}{count} {}, and the limit is {limit}",
        if *count == u64::MAX { "at least " } else { "" },
        primes_name(*shape)
    )]
    Primes {
        /// The form that was asked for.
        shape: Shape,
        /// How many primes there are, or `u64::MAX` for more.
        count: u64,
        /// How many were allowed.
        limit: usize,
    },
    /// The primes are few enough, but too long to list.
    #[error("the formula's {} have {literals} literals in all, which is past the limit", primes_name(*shape))]
    Literals {
        /// The form that was asked for.
        shape: Shape,
        /// How many literals they have.
        literals: u64,
    },
    /// The budget ended before the primes were counted, and distribution gives no form to fall back on.
    #[error("the budget ended before the primes were found, and {0}")]
    Effort(TooMany),
}

fn primes_name(shape: Shape) -> &'static str {
    if shape == Shape::Dnf { "prime implicants" } else { "prime implicates" }
}

/// A step of [`minimize`]. A prime is given by its position in [`Step::Primes`], and a condition is a
/// sorted list of primes of which one must be chosen.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Step<'a> {
    /// All the prime implicants for a DNF, or all the prime implicates for a CNF.
    Primes(&'a Clauses),
    /// The primes that are each alone in covering some valuation. Every cover has them.
    Essential(&'a [usize]),
    /// The conditions that the essential primes leave to be met.
    Conditions(&'a [Vec<usize>]),
    /// A condition is dropped, because meeting another meets it.
    Implied {
        /// The one that is dropped.
        condition: &'a [usize],
        /// The one that stays.
        by: &'a [usize],
    },
    /// A prime is dropped, because another meets all its conditions and is no longer.
    Dominated {
        /// The one that is dropped.
        prime: usize,
        /// The one that stays.
        by: usize,
    },
    /// A prime is chosen, because a condition has no other left.
    Forced(usize),
    /// Conditions that no rule shrinks, and that share no prime with the others, have been searched.
    Searched {
        /// The conditions.
        conditions: &'a [Vec<usize>],
        /// The primes that are chosen to meet them.
        chosen: &'a [usize],
        /// Whether the search came to its end, so that no choice is cheaper.
        is_cheapest: bool,
    },
    /// The search was cut short, and the result is a form found by simpler means.
    Fallback,
}

/// An equivalent CNF or DNF with the fewest clauses and, among those, the fewest literals.
///
/// The cost follows the structure of the function and the number of its primes, and not the number of
/// variables or the size of the distributed form. If a budget ends the search, the result is still
/// equivalent and no longer than that of [`to_normal_form`], and [`Minimized::is_minimal`] is false.
///
/// ```
/// use verdict_logic::minimal::{Limits, minimize};
/// use verdict_logic::{Formula, Shape};
///
/// let formula: Formula = "a & b | !a & c | b & c".parse()?;
/// let result = minimize(&formula, Shape::Dnf, Limits::default(), |_| ())?;
/// assert!(result.is_minimal);
/// assert_eq!(result.form.to_formula(), "a & b | !a & c".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If there are more primes than the limit, or if no form within the limit is found.
pub fn minimize(
    formula: &Formula,
    shape: Shape,
    limits: Limits,
    observe: impl FnMut(Step<'_>),
) -> Result<Minimized, Refusal> {
    minimize_partial(formula, None, shape, limits, observe)
}

/// The same where the form may take either value on the models of `dont_care`. That has the formula's variables,
/// of which there are few enough for a truth table.
pub fn minimize_partial(
    formula: &Formula,
    dont_care: Option<&Formula>,
    shape: Shape,
    limits: Limits,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Minimized, Refusal> {
    let bounds = dont_care.map(|dont_care| dont_care::bounds(formula, dont_care, shape));
    let (formula, required) =
        bounds.as_ref().map_or((formula, None), |[allowed, required]| (allowed, Some(required)));
    let ticks = STAGE_TICKS + TICKS_PER_SUBFORMULA * formula.arena().ids().len() as u64;
    let problem = Problem {
        formula,
        required,
        shape,
        limit: limits.primes,
        ticks: (ticks as f64 * limits.effort) as u64,
    };
    let Primes { all, cover } = problem.primes()?;
    let (clauses, is_minimal) = match all.and_then(|all| problem.choose(&all, &cover, &mut observe)) {
        Ok((clauses, true)) => (clauses, true),
        found => match (found, problem.or_distributed(cover)) {
            (Ok((clauses, _)), other) if cost(&clauses) <= cost(&other) => (clauses, false),
            (_, other) => {
                observe(Step::Fallback);
                (other, false)
            }
        },
    };
    Ok(Minimized { form: NormalForm { shape, names: formula.names().clone(), clauses }, is_minimal })
}

struct Problem<'a> {
    /// The function whose primes may be used.
    formula: &'a Formula,
    /// The one that must be covered, if it is another.
    required: Option<&'a Formula>,
    shape: Shape,
    limit: usize,
    /// The budget of each stage.
    ticks: u64,
}

struct Primes {
    all: Result<Clauses, Exhausted>,
    /// A first cover, found without search. If all the primes are known, it is some of them.
    cover: Clauses,
}

impl Problem<'_> {
    fn primes(&self) -> Result<Primes, Refusal> {
        if let Ok(mut function) = Function::new(self.formula, self.shape, self.ticks)
            && let Ok(all) = function.primes(&mut Budget(self.ticks))
        {
            self.check(function.size(all))?;
            let cover = function.irredundant_cover(&mut Budget(self.ticks / 2)).unwrap_or(all);
            return Ok(Primes {
                all: Ok(sorted(function.clauses(all))),
                cover: sorted(function.clauses(cover)),
            });
        }
        let form = to_normal_form(self.formula, self.shape, self.limit, |_| ()).map_err(Refusal::Effort)?;
        let mut consensus = Consensus::new(&form);
        let all = consensus.primes(&mut Budget(self.ticks));
        if let Ok(all) = &all {
            self.check((all.len() as u64, all.iter().map(|prime| prime.len() as u64).sum()))?;
        }
        Ok(Primes { all: all.map(sorted), cover: sorted(consensus.cover()) })
    }

    fn check(&self, (count, literals): (u64, u64)) -> Result<(), Refusal> {
        let Self { shape, limit, .. } = *self;
        check_size(count, literals, limit).map_err(|_| {
            if count > limit as u64 {
                Refusal::Primes { shape, count, limit }
            } else {
                Refusal::Literals { shape, literals }
            }
        })
    }

    /// A cover, and whether it is the cheapest. It fails if the conditions are not all found.
    fn choose(
        &self,
        primes: &Clauses,
        cover: &Clauses,
        observe: &mut impl FnMut(Step<'_>),
    ) -> Result<(Clauses, bool), Exhausted> {
        observe(Step::Primes(primes));
        // More primes take longer to read, however simple they are.
        let mut budget = Budget(self.ticks.saturating_mul(2 + primes.len() as u64 / 100_000));
        let (essential, mut conditions);
        if let Some(required) = self.required {
            conditions = dont_care::conditions(required, primes, self.shape, &mut budget)?;
            essential = sets::union(conditions.iter().filter(|it| it.len() == 1).map(|it| it[0]));
            observe(Step::Essential(&essential));
            conditions
                .retain(|condition| condition.iter().all(|prime| essential.binary_search(prime).is_err()));
        } else {
            let mut search = Conditions::new(primes, cover, self.formula.names().len());
            search.find(1, &mut budget)?;
            essential = sets::union(search.found.iter().flatten().copied());
            observe(Step::Essential(&essential));
            search.find(usize::MAX, &mut budget)?;
            conditions = search.found;
            conditions.retain(|condition| condition.len() > 1);
        }
        conditions.sort_unstable();
        observe(Step::Conditions(&conditions));

        let lengths: Vec<usize> = primes.iter().map(<[Lit]>::len).collect();
        let mut budget = Budget(self.ticks.saturating_mul(3));
        let (chosen, is_minimal) = cover::cheapest_cover(conditions, &lengths, &mut budget, observe);
        let chosen = essential.into_iter().chain(chosen).map(|prime| primes.get(prime).to_vec());
        Ok((sorted(chosen.collect()), is_minimal))
    }

    /// The cover, or the formula as distribution writes it if that is shorter.
    fn or_distributed(&self, cover: Clauses) -> Clauses {
        match to_normal_form(self.formula, self.shape, CLAUSE_LIMIT, |_| ()) {
            Ok(form) if cost(&form.clauses) < cost(&cover) => {
                sorted(form.clauses.iter().map(|clause| sets::union(clause.iter().copied())).collect())
            }
            _ => cover,
        }
    }
}

fn cost(clauses: &Clauses) -> (usize, usize) {
    (clauses.len(), clauses.literals().len())
}

fn sorted(mut clauses: Vec<Vec<Lit>>) -> Clauses {
    clauses.sort_unstable();
    let mut sorted = Clauses::default();
    clauses.iter().for_each(|clause| sorted.push(clause).expect("the size has been checked"));
    sorted
}
