//! Breaking symmetry by cases, which has a short proof where comparing whole assignments has none.
//!
//! A *case* is a few literals, with symmetries that respect them. It picks a literal, and adds the *cuts* that this one is
//! true if any of its orbit is. That leaves two cases: it is true, and the symmetries that fix it remain; or its whole
//! orbit is false, and all remain. The cuts of any other case then hold trivially, before and after each such symmetry,
//! so every cut keeps a model. The shortest cases come first, up to a bound on the cuts.

use std::collections::VecDeque;

use super::formula::Formula;
use super::leader::Plan;
use super::meter::Meter;
use super::permutation;
use super::trail::Trail;
use super::witness::{self, Orbit};
use crate::specialists::Derivation;
use crate::support::literal::Lit;
use crate::support::rows::Rows;

/// Each cut is checked against those before it, so their cost is quadratic.
const MOST_CUTS: usize = 2000;

#[derive(Clone, Default)]
struct Case {
    /// The negations of its literals.
    rest: Vec<Lit>,
    /// Its literals, and those that the cuts then imply.
    known: Vec<Lit>,
    /// By index in the plan.
    is_broken: Vec<bool>,
}

/// Derives cuts, and adds them in the snapshot's literals.
pub(super) fn write(
    plan: &Plan,
    formula: &Formula,
    derivation: &mut Derivation<'_>,
    clauses: &mut Rows<Lit>,
    meter: &mut Meter<'_>,
) {
    let (movers, most) = (permutation::movers(&plan.symmetries, plan.order.len()), clauses.len() + MOST_CUTS);
    let mut cases =
        VecDeque::from([Case { is_broken: vec![false; plan.symmetries.len()], ..Case::default() }]);
    let (mut trail, mut left) = (Trail::new(formula), witness::allowance(formula, false));
    while let Some(mut case) = cases.pop_front().filter(|_| !meter.is_spent()) {
        trail.undo(0);
        let is_possible = case
            .known
            .iter()
            .all(|&it| trail.satisfies(&[it]) || trail.is_open(it) && trail.assume(it, meter));
        let usable = |literal: Lit| {
            movers[literal.var().index()].iter().filter(|&&it| !case.is_broken[it as usize]).count()
        };
        meter.charge(plan.order.len());
        let Some(&first) = plan.order.iter().find(|&&it| is_possible && trail.is_open(it) && usable(it) > 0)
        else {
            continue;
        };
        let symmetries =
            plan.symmetries.iter().zip(&case.is_broken).filter(|&(_, &is_broken)| !is_broken).map(|it| it.0);
        // Swaps form a chain, and fixing its end leaves the others usable.
        let members = Orbit::new(first, symmetries.clone(), meter).members;
        let root = members.iter().copied().min_by_key(|&member| usable(member)).unwrap_or(first);
        let mut orbit = Orbit::new(root, symmetries, meter);
        for member in members.iter().copied().filter(|&member| member != root) {
            match left.checked_sub(witness::reading(orbit.witness(member), formula)) {
                Some(rest) if clauses.len() < most => left = rest,
                _ => return,
            }
            clauses.push(orbit.prefer_root(member, &case.rest, formula, derivation));
        }
        let mut none = case.clone();
        none.rest.push(root);
        none.known.extend(members.iter().map(|&member| !member));
        case.rest.push(!root);
        case.known.push(root);
        movers[root.var().index()].iter().for_each(|&index| case.is_broken[index as usize] = true);
        cases.extend([case, none]);
    }
}
