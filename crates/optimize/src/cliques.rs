//! Sets of literals of which at most one is true, found by unit propagation and derived by cutting planes.

use rustc_hash::FxHashMap;
use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit};

use crate::cutting::Solver;
use crate::proof::{Chain, Fact, Log};

/// What each literal excludes, as far as it has been asked.
#[derive(Default)]
pub(crate) struct Exclusions(FxHashMap<Lit, Vec<Lit>>);

impl Exclusions {
    /// The literals that are false once this one is true, in order. The solver is settled on the root level, and stays
    /// so unless the literal fails.
    pub fn of(&mut self, literal: Lit, solver: &mut Solver, is_wanted: impl Fn(Lit) -> bool) -> &[Lit] {
        self.0.entry(literal).or_insert_with(|| {
            if !solver.trail.is_free(literal) || solver.is_refuted {
                return Vec::new();
            }
            let start = solver.trail.literals.len();
            solver.trail.decide(literal);
            let has_failed = solver.propagate().is_some();
            let implied = solver.trail.literals[start + 1..].iter().filter(|_| !has_failed);
            let mut excluded: Vec<Lit> = implied.map(|&it| !it).filter(|&it| is_wanted(it)).collect();
            solver.retract(0);
            if has_failed {
                solver.add_clause(&[!literal], solver.log.clause(&[!literal]));
                solver.settle();
            }
            excluded.sort_unstable();
            excluded
        })
    }

    /// Grows a clique from a literal by taking the candidates in their order. Each member excludes those before it.
    pub fn clique(
        &mut self,
        first: Lit,
        candidates: &[Lit],
        solver: &mut Solver,
        is_wanted: impl Fn(Lit) -> bool,
    ) -> Vec<Lit> {
        let mut clique = vec![first];
        for &candidate in candidates {
            let excluded = self.of(candidate, solver, &is_wanted);
            let shared =
                clique.iter().rev().take_while(|member| excluded.binary_search(member).is_ok()).count();
            solver.store.ticks += 2 + 2 * shared as u64;
            if shared == clique.len() {
                clique.push(candidate);
            }
        }
        clique
    }
}

/// Says that all members but one are false. Those so far are at most one, and the next excludes them all: adding the
/// first `k - 1` times to the second and dividing by `k` takes it in.
pub(crate) fn at_most_one(clique: &[Lit], log: &Log) -> Fact {
    let falsity = |members: &[Lit], degree: usize| Inequality {
        terms: members.iter().map(|&member| (Integer::ONE, !member)).collect(),
        degree: degree.into(),
    };
    let (mut chain, mut steps) = (Chain::new(log), Vec::new());
    for count in (1..clique.len()).filter(|_| log.is_on()) {
        let (earlier, step) =
            (chain.clone(), log.inequality(&falsity(&clique[..count], count).under(clique[count])));
        chain.clear();
        if count > 1 {
            chain.add_chain(&earlier, &(count - 1).into());
        }
        chain.add(step, &Integer::ONE).divide(&count.into());
        steps.push(step);
    }
    let id = chain.finish();
    log.delete(&steps);
    Fact { inequality: falsity(clique, clique.len() - 1), id }
}
