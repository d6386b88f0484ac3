//! Splitting a formula into cubes of about equal difficulty, for others to solve.
//!
//! The cubes are the leaves of a binary tree of look-ahead's decisions, so they exclude each other and
//! cover every assignment. Leaves that look-ahead refutes stay among them, which lets anyone check that.
//! The leaf that looks hardest is split next: the one with few decisions, which imply little. Each
//! costs one look-ahead over the whole formula.
//!
//! This is the first half of cube-and-conquer (Heule, Kullmann, Wieringa and Biere, 2011).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use verdict_cnf::{Cnf, Lit as UserLit};

use super::{Cursor, Outlook, Prober};
use crate::specialists::snapshot::Snapshot;
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value};
use crate::{Error, Limits};

/// A leaf that can be split.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Leaf {
    /// Its decisions times its assigned variables.
    ease: usize,
    decisions: Vec<Lit>,
    /// What look-ahead has found to follow from them.
    forced: Vec<Lit>,
    split: Lit,
}

/// Splits the assignments that make `base` true into `count` cubes, in the order of a walk through their
/// tree, or into fewer if look-ahead decides all of those. Each is given without `base`, and holds
/// no auxiliary variable of an exclusive or. `None` if the limits end the work.
pub fn split(
    cnf: &Cnf,
    base: &[UserLit],
    count: usize,
    limits: &Limits,
) -> Result<Option<Vec<Vec<UserLit>>>, Error> {
    let mut clauses = cnf.with_xors_as_clauses()?;
    base.iter().try_for_each(|&unit| clauses.to_mut().add_clause(&[unit]))?;
    let Some(snapshot) = Snapshot::new(&clauses) else { return Ok(Some(vec![Vec::new()])) };
    let mut splitter = Splitter {
        snapshot: &snapshot,
        cursor: Prober::new(&snapshot),
        declared: cnf.variable_count(),
        open: BinaryHeap::new(),
        decided: Vec::new(),
    };
    splitter.examine(Vec::new(), Vec::new());
    while splitter.open.len() + splitter.decided.len() < count
        && let Some(Reverse(Leaf { decisions, forced, split, .. })) = splitter.open.pop()
    {
        if limits.stop_requested_now() {
            return Ok(None);
        }
        for literal in [split, !split] {
            splitter.examine([&decisions[..], &[literal]].concat(), forced.clone());
        }
    }
    let mut cubes = splitter.decided;
    cubes.extend(splitter.open.into_iter().map(|leaf| leaf.0.decisions));
    cubes.sort_unstable();
    let export = |literal: &Lit| snapshot.names()[literal.var().index()].lit(literal.is_positive());
    Ok(Some(cubes.iter().map(|cube| cube.iter().map(export).collect()).collect()))
}

struct Splitter<'a> {
    snapshot: &'a Snapshot,
    cursor: Prober<'a>,
    /// The highest variable of the user's own.
    declared: u32,
    open: BinaryHeap<Reverse<Leaf>>,
    decided: Vec<Vec<Lit>>,
}

impl Splitter<'_> {
    /// Looks ahead at a new leaf, below one at which the `forced` literals were found.
    fn examine(&mut self, decisions: Vec<Lit>, mut forced: Vec<Lit>) {
        let ticks = &mut Ticks(0);
        self.cursor.descend();
        let holds = decisions.iter().chain(&forced).all(|&literal| self.cursor.assume(literal, ticks));
        let outlook = if holds { self.cursor.advance(None, &mut forced, ticks) } else { Outlook::DeadEnd };
        match outlook {
            Outlook::Split(best) if let Some(split) = self.nameable(best) => {
                let assigned = self.cursor.values().iter().filter(|&&value| value == Value::True).count();
                self.open.push(Reverse(Leaf { ease: decisions.len() * assigned, decisions, forced, split }));
            }
            _ => self.decided.push(decisions),
        }
        self.cursor.ascend();
    }

    /// The literal, or else the most promising one that is not an auxiliary variable's.
    fn nameable(&self, best: Lit) -> Option<Lit> {
        let is_own = |literal: &Lit| self.snapshot.names()[literal.var().index()].number() <= self.declared;
        Some(best).filter(is_own).or_else(|| self.cursor.most_promising(is_own))
    }
}
