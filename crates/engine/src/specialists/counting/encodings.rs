//! Finds cardinality constraints behind sequential counters, totalizers and sorting networks.
//!
//! The [`Wiring`] proposes blocks of clauses and their inputs. The bound is where making inputs true first fails. A
//! [`Counter`](super::counter::Counter) has yet to show that it holds for any choice of inputs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::account::Account;
use super::cardinality::AtLeast;
use super::wiring::Wiring;
use crate::core::embedded::{Embedded, Reply};
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::Lit;
use crate::support::union_find::UnionFind;

/// A bound shows by propagation, so this is generous.
const CONFLICTS_PER_GUESS: u64 = 50;

/// The constraints that blocks seem to encode, each with its clauses.
pub(super) fn propose(snapshot: &Snapshot, account: &mut Account<'_>) -> Vec<AtLeast> {
    let wiring = Wiring::new(snapshot, account);
    let (mut solver, mut constraints) = (Embedded::default(), Vec::new());
    for block in wiring.blocks().iter().filter(|block| !block.is_empty()) {
        for inputs in wiring.inputs(block, account) {
            let inputs = in_order(&inputs, block, snapshot);
            if let Some(most) = guess_bound(&inputs, block, snapshot, &mut solver, account) {
                let literals: Vec<Lit> = inputs.iter().map(|&input| !input).collect();
                constraints.push(AtLeast {
                    bound: inputs.len() - most,
                    literals,
                    block: Some(block.to_vec()),
                });
            }
        }
    }
    constraints
}

/// The inputs in the order in which the block counts them, in which it is easy to reason about.
///
/// All are made true and propagated at once. Wherever the consequences of two runs of inputs meet, those are joined.
fn in_order(inputs: &[Lit], block: &[u32], snapshot: &Snapshot) -> Vec<Lit> {
    let is_inside: FxHashSet<u32> = block.iter().copied().collect();
    let mut sources: FxHashMap<Lit, usize> = inputs.iter().copied().zip(0..).collect();
    let (mut trail, mut next, mut meetings, mut clashes) = (inputs.to_vec(), 0, Vec::new(), Vec::new());
    while let Some(&literal) = trail.get(next) {
        next += 1;
        let source = sources[&literal];
        for clause in
            snapshot.occurrences[(!literal).index()].iter().filter(|clause| is_inside.contains(clause))
        {
            let clause = &snapshot.clauses[*clause as usize];
            let causes = clause.iter().filter_map(|&other| Some([source, *sources.get(&!other)?]));
            let mut open = clause.iter().filter(|&&other| !sources.contains_key(&!other));
            match (open.next(), open.next()) {
                (None, _) => clashes.extend(causes),
                (Some(&implied), None) => {
                    meetings.extend(causes);
                    let earlier = sources.entry(implied).or_insert_with(|| {
                        trail.push(implied);
                        source
                    });
                    meetings.push([source, *earlier]);
                }
                _ => {}
            }
        }
    }
    let (mut sets, mut runs) =
        (UnionFind::new(inputs.len()), Vec::from_iter((0..inputs.len()).map(|it| vec![it])));
    for ends in meetings.into_iter().chain(clashes) {
        let roots = ends.map(|end| sets.root(end));
        if roots[0] != roots[1] {
            let mut halves = roots.map(|root| std::mem::take(&mut runs[root]));
            for (side, half) in halves.iter_mut().enumerate() {
                if half[..half.len() / 2].contains(&ends[side]) == (side == 0) {
                    half.reverse();
                }
            }
            runs[sets.join(roots[0], roots[1])] = halves.concat();
        }
    }
    runs.into_iter().flatten().map(|index| inputs[index]).collect()
}

/// How many of the inputs, from the first on, the block lets be true. There is none if that is all or nothing.
fn guess_bound(
    inputs: &[Lit],
    block: &[u32],
    snapshot: &Snapshot,
    solver: &mut Embedded,
    account: &mut Account<'_>,
) -> Option<usize> {
    if account.is_closed() {
        return None;
    }
    solver.reset(snapshot.variable_count());
    block.iter().for_each(|&clause| solver.add_clause(snapshot.clauses[clause as usize].iter().copied()));
    let mut fails =
        |count: usize| solver.solve(&inputs[..count], CONFLICTS_PER_GUESS) == Reply::Unsatisfiable;
    let most =
        fails(inputs.len()).then(|| Vec::from_iter(1..inputs.len()).partition_point(|&count| !fails(count)));
    account.spend_ticks(solver.take_ticks());
    most.filter(|&most| most > 0)
}
