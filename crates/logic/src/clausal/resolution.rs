//! Resolution: add resolvents until the empty clause comes, or nothing new does (Robinson, 1965).
//!
//! Clauses take their turn shortest first, and among those by the size of their derivation, which keeps refutations
//! short. At its turn a clause is dropped if a kept one subsumes it, and is otherwise resolved with all that are
//! kept. A saturated set has a model: give the variables values in order, each so that no clause is false yet.
//! The cost is exponential, and is bounded by a count of work.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use verdict_cnf::{Lit, Var};

use super::normalized;
use crate::NormalForm;

/// The literals that may be read or written by default, which takes about a second.
pub const WORK_LIMIT: u64 = 50_000_000;
/// What storing a resolvent costs beside its literals.
const WORK_PER_RESOLVENT: usize = 40;

/// Where a clause comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It is the input's clause at this position.
    Given(usize),
    /// It is the resolvent of two earlier ones, of which the first has the variable positive.
    Resolvent([usize; 2], Var),
}

/// A clause with its origin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derived {
    /// In order.
    pub literals: Vec<Lit>,
    /// Positions are those in the same list.
    pub origin: Origin,
}

/// How resolution has ended. Each list has the given clauses first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The clauses that lead to the empty one, which is the last.
    Refuted(Vec<Derived>),
    /// The clauses that were kept, and a model.
    Saturated(Vec<Derived>, Vec<bool>),
}

/// The work has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("resolution has reached its limit on work, after {0} clauses")]
pub struct TooMuchWork(pub usize);

/// Decides the clauses, within this much work.
pub fn solve(form: &NormalForm, limit: u64) -> Result<Outcome, TooMuchWork> {
    let index = vec![Vec::new(); 2 * form.names.len()];
    let (clauses, sizes, seen, queue) = Default::default();
    let mut state = Saturation { clauses, sizes, seen, queue, holders: index.clone(), filed: index, work: 0 };
    for (position, clause) in form.clauses.iter().enumerate() {
        state.add(clause.iter().copied(), Origin::Given(position));
    }
    let (mut kept, limit) = (Vec::new(), limit.saturating_add(state.work));
    while let Some(Reverse((length, _, clause))) = state.queue.pop() {
        if length == 0 {
            return Ok(Outcome::Refuted(state.with_ancestors(vec![clause])));
        }
        if !state.is_subsumed(clause) {
            state.keep(clause, limit);
            kept.push(clause);
        }
        if state.work > limit {
            return Err(TooMuchWork(state.clauses.len()));
        }
    }
    let model = state.model(&kept, form.names.len());
    Ok(Outcome::Saturated(state.with_ancestors(kept), model))
}

struct Saturation {
    clauses: Vec<Derived>,
    /// The resolutions that each clause has taken.
    sizes: Vec<u64>,
    seen: FxHashSet<Vec<Lit>>,
    queue: BinaryHeap<Reverse<(usize, u64, usize)>>,
    /// For each literal, the kept clauses that hold it.
    holders: Vec<Vec<usize>>,
    /// Each kept clause, under just one of its literals.
    filed: Vec<Vec<usize>>,
    work: u64,
}

impl Saturation {
    fn add(&mut self, literals: impl IntoIterator<Item = Lit>, origin: Origin) {
        let Some(literals) = normalized(literals).filter(|it| !self.seen.contains(it)) else { return };
        let size = match origin {
            Origin::Given(_) => 0,
            Origin::Resolvent(parents, _) => {
                parents.iter().fold(1, |size: u64, &it| size.saturating_add(self.sizes[it]))
            }
        };
        self.work += WORK_PER_RESOLVENT as u64;
        self.queue.push(Reverse((literals.len(), size, self.clauses.len())));
        self.seen.insert(literals.clone());
        self.sizes.push(size);
        self.clauses.push(Derived { literals, origin });
    }

    fn is_subsumed(&mut self, clause: usize) -> bool {
        let literals = &self.clauses[clause].literals;
        literals.iter().flat_map(|literal| &self.filed[literal.index()]).any(|&other| {
            self.work += 2;
            self.clauses[other].literals.iter().all(|literal| literals.binary_search(literal).is_ok())
        })
    }

    fn keep(&mut self, clause: usize, limit: u64) {
        let literals = self.clauses[clause].literals.clone();
        for &pivot in &literals {
            for other in self.holders[(!pivot).index()].clone() {
                let both = [&literals[..], &self.clauses[other].literals].concat();
                self.work += both.len() as u64;
                if self.work > limit {
                    return;
                }
                let parents = if pivot.is_positive() { [clause, other] } else { [other, clause] };
                self.add(
                    both.into_iter().filter(|it| it.var() != pivot.var()),
                    Origin::Resolvent(parents, pivot.var()),
                );
            }
        }
        let rarest = literals.iter().min_by_key(|it| self.filed[it.index()].len()).expect("it is not empty");
        self.filed[rarest.index()].push(clause);
        literals.iter().for_each(|literal| self.holders[literal.index()].push(clause));
    }

    /// A variable is true only if some clause has no other way left.
    fn model(&self, kept: &[usize], variable_count: usize) -> Vec<bool> {
        let mut clauses: Vec<&[Lit]> =
            kept.iter().map(|&clause| &self.clauses[clause].literals[..]).collect();
        clauses.sort_by_key(|literals| literals.last());
        let mut model = vec![false; variable_count];
        for (last, others) in clauses.into_iter().filter_map(<[Lit]>::split_last) {
            if last.is_positive() && others.iter().all(|it| model[it.var().index()] != it.is_positive()) {
                model[last.var().index()] = true;
            }
        }
        model
    }

    /// These clauses and those that they come from, numbered afresh.
    fn with_ancestors(self, mut pending: Vec<usize>) -> Vec<Derived> {
        let mut is_used = vec![false; self.clauses.len()];
        while let Some(clause) = pending.pop() {
            if !std::mem::replace(&mut is_used[clause], true)
                && let Origin::Resolvent(parents, _) = self.clauses[clause].origin
            {
                pending.extend(parents);
            }
        }
        let (mut numbers, mut used) = (vec![0; self.clauses.len()], Vec::new());
        for (position, mut clause) in self.clauses.into_iter().enumerate().filter(|&(it, _)| is_used[it]) {
            if let Origin::Resolvent(parents, _) = &mut clause.origin {
                *parents = parents.map(|parent| numbers[parent]);
            }
            numbers[position] = used.len();
            used.push(clause);
        }
        used
    }
}
