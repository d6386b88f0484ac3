//! Shrinks a 2-CNF by passes over its list of clauses, before any graph is built.
//!
//! Each round takes a census and then does one of three things:
//!
//! - It makes the *pure* literals true and drops their clauses. Sparse formulas melt away under this.
//! - It resolves away the *links*, the variables with one clause of each sign: `a ∨ x` and `¬x ∨ b` become
//!   `a ∨ b`. Long chains and cycles shrink to their ends: see [`Links`].
//! - It renumbers the variables when most of them are gone.
//!
//! A round runs only if it is sure to remove a fixed share of the clauses or of the variables, so all
//! rounds together take linear time.

use std::borrow::Cow;

use verdict_cnf::Var;

use super::census::Census;
use super::links::Links;
use super::literal_set::{LiteralSet, Ranks};
use super::{Halt, LOOKAHEAD, POLL_INTERVAL, Pair, check_stop, poll};
use crate::Limits;

/// A round needs one pure literal or link for this many clauses, or this many variables for each one used.
const WORTHWHILE: usize = 4;

/// With more clauses than this for each variable, pure literals and links are too rare to look for.
const DENSE: usize = 2;

/// A formula that is satisfiable exactly if the one that it came from is.
pub(super) struct Shrunk<'a> {
    pub(super) pairs: Cow<'a, [Pair]>,
    pub(super) variable_count: usize,
    pub(super) history: History,
}

/// The rounds that led to a shrunk formula, oldest first.
pub(super) struct History(Vec<Round>);

enum Round {
    Pure(LiteralSet),
    Links(Links),
    /// The former name of each variable, and the former number of variables.
    Renumber {
        names: Vec<Var>,
        variable_count: usize,
    },
}

impl<'a> Shrunk<'a> {
    pub(super) fn of(pairs: Cow<'a, [Pair]>, variable_count: usize, limits: &Limits) -> Result<Self, Halt> {
        let mut shrunk = Self { pairs, variable_count, history: History(Vec::new()) };
        while shrunk.variable_count > 0 && shrunk.pairs.len() <= DENSE * shrunk.variable_count {
            let census = Census::of(&shrunk.pairs, shrunk.variable_count, limits)?;
            let (used, pure, links) = (census.used(), census.pure(), census.links());
            let round = if used.len() / 2 * WORTHWHILE <= shrunk.variable_count {
                shrunk.renumber(&used, limits)?
            } else if pure.len() * WORTHWHILE >= shrunk.pairs.len() {
                shrunk.drop_clauses_with(&pure, limits)?;
                Round::Pure(pure)
            } else if links.len() / 2 * WORTHWHILE >= shrunk.pairs.len() {
                let (links, pairs) = Links::resolve(&shrunk.pairs, &links, shrunk.variable_count, limits)?;
                shrunk.pairs = Cow::Owned(pairs);
                Round::Links(links)
            } else {
                break;
            };
            shrunk.history.0.push(round);
        }
        Ok(shrunk)
    }

    fn drop_clauses_with(&mut self, literals: &LiteralSet, limits: &Limits) -> Result<(), Halt> {
        let mut kept = Vec::with_capacity(self.pairs.len());
        let mut buffer = Vec::new();
        for chunk in self.pairs.chunks(POLL_INTERVAL) {
            check_stop(limits)?;
            buffer.resize(chunk.len(), chunk[0]);
            // Whether a clause stays is unpredictable, so this loop does not branch on it.
            let mut length = 0;
            for (step, &[first, second]) in chunk.iter().enumerate() {
                if let Some(later) = chunk.get(step + LOOKAHEAD) {
                    later.iter().for_each(|&literal| literals.prefetch(literal));
                }
                buffer[length] = [first, second];
                length += usize::from(!(literals.contains(first) | literals.contains(second)));
            }
            kept.extend_from_slice(&buffer[..length]);
        }
        self.pairs = Cow::Owned(kept);
        Ok(())
    }

    fn renumber(&mut self, used: &LiteralSet, limits: &Limits) -> Result<Round, Halt> {
        let names = used.true_variables();
        let ranks = Ranks::new(used);
        let literals = self.pairs.to_mut().as_flattened_mut();
        for step in 0..literals.len() {
            poll(limits, step)?;
            if let Some(&later) = literals.get(step + LOOKAHEAD) {
                ranks.prefetch(later);
            }
            let literal = &mut literals[step];
            *literal = Var::from_index(ranks.get(literal.var())).lit(literal.is_positive());
        }
        let variable_count = std::mem::replace(&mut self.variable_count, names.len());
        Ok(Round::Renumber { names, variable_count })
    }
}

impl History {
    /// Turns a total model of the shrunk formula into one of the formula that it came from.
    pub(super) fn restore_model(self, mut model: LiteralSet, limits: &Limits) -> Result<LiteralSet, Halt> {
        for round in self.0.into_iter().rev() {
            match round {
                Round::Pure(pure) => model.assign_all(&pure),
                Round::Links(links) => links.restore(&mut model, limits)?,
                Round::Renumber { names, variable_count } => {
                    let true_variables = model.true_variables();
                    model = LiteralSet::all_false(variable_count);
                    true_variables.iter().for_each(|var| model.assign(names[var.index()].lit(true)));
                }
            }
        }
        Ok(model)
    }

    /// Gives a contradiction in the shrunk formula the name that it had before.
    pub(super) fn restore_halt(&self, halt: Halt) -> Halt {
        self.0.iter().rev().fold(halt, |halt, round| match round {
            Round::Renumber { names, .. } => halt.renamed(names),
            Round::Pure(_) | Round::Links(_) => halt,
        })
    }
}
