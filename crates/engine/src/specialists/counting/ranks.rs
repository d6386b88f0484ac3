//! Turns a sum of cardinality constraints that cannot hold into pigeons and holes, for which there is a proof.
//!
//! Some constraints that share no variable are taken as *supplies*: at most `k` of their negated literals are true, and the
//! first, the second and so on each have a hole. The others are *demands*, whose first `b` true literals are pigeons. A
//! variable of no supply is a hole itself. The pigeons then outnumber the holes just as the bounds do the variables.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::account::Account;
use super::cardinality::AtLeast;
use super::counter::{Bit, Counter, clause};
use super::pigeonhole::{Member, Pigeonhole};
use crate::core::embedded::Embedded;
use crate::specialists::Derivation;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, Var};

/// The seats of larger problems would take more memory than their proof is worth.
const MOST_SEATS: usize = 1 << 20;

pub(super) struct Ranks {
    demands: Vec<Counter>,
    supplies: Vec<Counter>,
}

impl Ranks {
    /// Shows that the constraints hold. Without a proof in view, that is needed only for those that were guessed.
    pub fn new(
        constraints: &[&AtLeast],
        is_proved: bool,
        snapshot: &Snapshot,
        account: &mut Account<'_>,
    ) -> Option<Self> {
        let mut constraints = constraints.to_vec();
        constraints.sort_by_key(|it| Reverse((it.bound << 16) / it.literals.len()));
        let (mut ranks, mut supplied) =
            (Self { demands: Vec::new(), supplies: Vec::new() }, FxHashSet::default());
        let mut solver = Embedded::default();
        for constraint @ AtLeast { bound, literals, block } in constraints {
            let is_supply = literals.iter().all(|literal| !supplied.contains(&literal.var()));
            supplied.extend(literals.iter().filter(|_| is_supply).map(|literal| literal.var()));
            if is_proved || block.is_some() {
                let members =
                    literals.iter().map(|&literal| if is_supply { !literal } else { literal }).collect();
                let claim = if is_supply { (literals.len() - bound + 1, false) } else { (*bound, true) };
                let counter = Counter::proved(
                    members,
                    claim,
                    &constraint.grounds(snapshot),
                    snapshot,
                    &mut solver,
                    account,
                )?;
                if is_supply { &mut ranks.supplies } else { &mut ranks.demands }.push(counter);
            }
        }
        Some(ranks)
    }

    /// Derives a clause of seats for each pigeon. Unit propagation refutes any two seats of different pigeons in a hole.
    pub fn seat(mut self, derivation: &mut Derivation<'_>) -> Option<Pigeonhole> {
        let (mut holes, mut places) = (Vec::<Vec<Member>>::new(), FxHashMap::default());
        for (number, supply) in self.supplies.iter().enumerate() {
            let members = supply.members.iter().enumerate();
            places
                .extend(members.map(|(index, member)| (member.var(), (Some((number, index)), holes.len()))));
            holes.resize(holes.len() + supply.top - 1, Vec::new());
        }
        let widest = self.supplies.iter().map(|supply| supply.top).max().unwrap_or(1);
        let seats = widest * self.demands.iter().map(Counter::variable_count).sum::<usize>();
        let cells: usize = self.supplies.iter().chain(&self.demands).map(Counter::variable_count).sum();
        if seats > MOST_SEATS || seats + cells > derivation.fresh_variables_left() {
            return None;
        }
        self.supplies.iter_mut().chain(&mut self.demands).for_each(|counter| counter.derive(derivation));
        let pigeons = self.demands.iter().flat_map(|demand| (1..=demand.top).map(move |rank| (demand, rank)));
        for (pigeon, (demand, rank)) in pigeons.clone().enumerate() {
            let (mut all, mut cases) = (Vec::new(), Vec::new());
            for (index, member) in demand.members.iter().enumerate().skip(rank - 1) {
                let (place, first_hole) = *places.entry(member.var()).or_insert_with(|| {
                    holes.push(Vec::new());
                    (None, holes.len() - 1)
                });
                let (own, start) = (demand.has_rank(index, rank), all.len());
                for (hole, there) in holes[first_hole..].iter_mut().zip(self.conditions(place)) {
                    let seat = define(derivation.fresh_variable(), &[own, there].concat(), derivation);
                    hole.push((pigeon, seat));
                    all.push(seat);
                }
                let seats = all[start..].iter().copied().map(Bit::Literal);
                cases.extend(clause(own.map(|bit| !bit).into_iter().chain(seats)));
            }
            cases.iter().for_each(|case| derivation.add(case));
            derivation.add(&all);
            cases.iter().for_each(|case| derivation.delete(case));
        }
        Some(Pigeonhole::derived(pigeons.count(), holes))
    }

    /// For each hole that a variable can take, what says that it does.
    fn conditions(&self, place: Option<(usize, usize)>) -> Vec<[Bit; 2]> {
        let Some((supply, index)) = place.map(|(number, index)| (&self.supplies[number], index)) else {
            return vec![[Bit::Constant(true); 2]];
        };
        (1..supply.top.min(index + 2)).map(|rank| supply.has_rank(index, rank)).collect()
    }
}

/// Makes a fresh variable the conjunction of the bits.
fn define(var: Var, bits: &[Bit], derivation: &mut Derivation<'_>) -> Lit {
    let name = Bit::Literal(var.lit(true));
    let implications = bits.iter().map(|&bit| clause([!name, bit]));
    let converse = clause([name].into_iter().chain(bits.iter().map(|&bit| !bit)));
    implications.chain([converse]).flatten().for_each(|clause| derivation.add_by_first_literal(&clause));
    var.lit(true)
}
