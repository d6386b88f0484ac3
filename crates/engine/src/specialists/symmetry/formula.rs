//! The clauses whose symmetries are sought: what is left once some literals are true.
//!
//! No clause is there twice, and every variable occurs with both signs. Clauses with a pure literal
//! are dropped, since their symmetries are many and worthless; any model of the rest extends to them.

use rustc_hash::FxHashSet;

use super::meter::Meter;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{self, Lit, LitMap, Renaming, Var};
use crate::support::rows::Rows;

pub(super) struct Formula {
    /// Each is sorted, and has two or more literals.
    pub clauses: Rows<Lit>,
    /// The snapshot's literals that were pure, each once those before it were true.
    pub pure: Vec<Lit>,
    occurrences: Rows<u32>,
    /// The snapshot's name for each variable.
    names: Vec<Var>,
}

impl Formula {
    /// What is left of a snapshot under true literals that unit propagation adds nothing to.
    pub fn new(snapshot: &Snapshot, is_true: &LitMap<bool>, meter: &mut Meter<'_>) -> Self {
        let count = snapshot.variable_count();
        let (is_kept, counts, pure) = clauses_to_keep(snapshot, is_true);
        let stays = |var: Var| counts[var.lit(true)] > 0 && !is_true[var.lit(false)];
        let renaming = Renaming::keeping(count, stays);
        let kept =
            snapshot.clauses.iter().zip(is_kept).filter_map(|(clause, is_kept)| is_kept.then_some(clause));
        let shortened: Rows<Lit> = kept
            .map(|clause| {
                clause.iter().filter(|&&literal| !is_true[!literal]).map(|&literal| renaming.lit(literal))
            })
            .collect();
        let mut seen = FxHashSet::with_capacity_and_hasher(shortened.len(), Default::default());
        let clauses: Rows<Lit> = shortened
            .iter()
            .filter(|&clause| seen.insert(clause))
            .map(|clause| clause.iter().copied())
            .collect();
        meter.charge(8 * snapshot.clauses.entries().len() + 4 * count);
        let names = snapshot.variables().filter(|&var| stays(var)).collect();
        Self { occurrences: clauses.occurrences(renaming.count()), clauses, pure, names }
    }

    pub fn variable_count(&self) -> usize {
        self.names.len()
    }

    /// The indices of the clauses that hold a literal.
    pub fn occurrences(&self, literal: Lit) -> &[u32] {
        &self.occurrences[literal.index()]
    }

    pub fn clauses_with(&self, literal: Lit) -> impl Iterator<Item = &[Lit]> {
        self.occurrences(literal).iter().map(|&clause| &self.clauses[clause as usize])
    }

    /// The snapshot's name for a literal.
    pub fn export(&self, literal: Lit) -> Lit {
        self.names[literal.var().index()].lit(literal.is_positive())
    }
}

/// Which clauses are neither satisfied nor lost to a pure literal, how many hold each open literal, and those pure
/// literals.
fn clauses_to_keep(snapshot: &Snapshot, is_true: &LitMap<bool>) -> (Vec<bool>, LitMap<u32>, Vec<Lit>) {
    let count = snapshot.variable_count();
    let mut is_kept = vec![true; snapshot.clauses.len()];
    let mut counts = LitMap::filled(count, 0);
    for literal in literal::literals(count) {
        counts[literal] = snapshot.occurrences[literal.index()].len() as u32;
    }
    let mut satisfying: Vec<Lit> = literal::literals(count)
        .filter(|&literal| is_true[literal] || counts[!literal] == 0 && !is_true[!literal])
        .collect();
    let mut pure = Vec::new();
    while let Some(literal) = satisfying.pop() {
        for &clause in &snapshot.occurrences[literal.index()] {
            if !std::mem::take(&mut is_kept[clause as usize]) {
                continue;
            }
            pure.extend((!is_true[literal] && pure.last() != Some(&literal)).then_some(literal));
            for &other in &snapshot.clauses[clause as usize] {
                counts[other] -= 1;
                if counts[other] == 0 && !is_true[other] {
                    satisfying.push(!other);
                }
            }
        }
    }
    (is_kept, counts, pure)
}
