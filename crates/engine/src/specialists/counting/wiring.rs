//! Tells the auxiliary variables of counting encodings from their inputs, whatever their signs.
//!
//! Sequential counters, totalizers and sorting networks are all made of *steps*: `p → s` and `x ∧ p → s'`, where `x` helps
//! to imply `s` too. The clauses that auxiliary variables link are a *block*, and its inputs are the other variables that
//! it shares with the rest. This is guesswork, and costs a few passes over the formula.

use rustc_hash::FxHashMap;

use super::account::Account;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, Var, VarMap};
use crate::support::rows::Rows;
use crate::support::union_find::UnionFind;

/// What the search starts with for each literal of the formula, and what each step that it finds earns.
const OPENING_PER_LITERAL: usize = 4;
const EARNED_PER_STEP: usize = 200;
/// The lists of literals with more clauses than this are not searched.
const MOST_OCCURRENCES: usize = 64;
/// A block with more clauses than this times the square of its inputs, or with more inputs, is some other circuit.
const CLAUSES_PER_PAIR: usize = 8;
const MOST_INPUTS: usize = 2000;

pub(super) struct Wiring<'a> {
    snapshot: &'a Snapshot,
    is_auxiliary: VarMap<bool>,
    /// The clauses, by block. One of no block is alone in its set.
    links: UnionFind,
    /// Classes of literals that count the same way up.
    senses: UnionFind,
}

impl<'a> Wiring<'a> {
    pub fn new(snapshot: &'a Snapshot, account: &mut Account<'_>) -> Self {
        account.open();
        account.earn(OPENING_PER_LITERAL * snapshot.clauses.entries().len());
        let count = snapshot.variable_count();
        let (links, senses) = (UnionFind::new(snapshot.clauses.len()), UnionFind::new(2 * count));
        let mut wiring = Self { snapshot, is_auxiliary: VarMap::filled(count, false), links, senses };
        for clause in snapshot.as_written().0.iter().filter_map(|clause| <[Lit; 3]>::try_from(clause).ok()) {
            if account.is_spent() {
                break;
            }
            wiring.find_steps(clause, account);
        }
        wiring.find_wires(account);
        wiring
    }

    /// The clauses of each block.
    pub fn blocks(&self) -> Rows<u32> {
        let count = self.snapshot.clauses.len();
        Rows::grouped(count, (0..count as u32).filter_map(|clause| Some((self.block_of(clause)?, clause))))
    }

    /// The literals that the block may keep from all being true. An encoding in both directions gives two such lists.
    pub fn inputs(&self, block: &[u32], account: &mut Account<'_>) -> Vec<Vec<Lit>> {
        let mut counts: FxHashMap<Lit, usize> = FxHashMap::default();
        let mut variables = Vec::new();
        for &literal in block.iter().flat_map(|&clause| &self.snapshot.clauses[clause as usize]) {
            if !self.is_auxiliary[literal.var()] {
                *counts.entry(literal).or_default() += 1;
                variables.push(literal.var());
            }
        }
        account.spend(4 * block.len() + 8 * variables.len());
        variables.sort_unstable();
        variables.dedup();
        let inside = |literal: Lit| counts.get(&literal).copied().unwrap_or(0);
        variables.retain(|var| {
            var.both_literals().iter().any(|&it| inside(!it) > 0 && inside(it) < self.clauses_with(it).len())
        });
        if !(3..=MOST_INPUTS).contains(&variables.len())
            || block.len() > CLAUSES_PER_PAIR * variables.len().pow(2)
        {
            return Vec::new();
        }
        if variables.iter().all(|var| var.both_literals().iter().any(|&it| inside(it) == 0)) {
            return vec![variables.iter().map(|var| var.lit(inside(var.lit(true)) == 0)).collect()];
        }
        let sense = self.senses.root(variables[0].lit(true).index());
        let aligned =
            |var: &Var| var.both_literals().into_iter().find(|it| self.senses.root(it.index()) == sense);
        let aligned: Option<Vec<Lit>> = variables.iter().map(aligned).collect();
        aligned
            .into_iter()
            .flat_map(|inputs| [inputs.iter().map(|&input| !input).collect(), inputs])
            .collect()
    }

    fn clauses_with(&self, literal: Lit) -> impl ExactSizeIterator<Item = &'a [Lit]> + Clone + use<'a> {
        let Snapshot { clauses, occurrences, .. } = self.snapshot;
        occurrences[literal.index()].iter().map(|&clause| &clauses[clause as usize])
    }

    fn clauses_of(&self, var: Var) -> impl Iterator<Item = u32> + Clone + use<'a> {
        let occurrences = &self.snapshot.occurrences;
        var.both_literals().into_iter().flat_map(|literal| &occurrences[literal.index()]).copied()
    }

    fn block_of(&self, clause: u32) -> Option<usize> {
        (self.links.size(clause as usize) > 1).then(|| self.links.root(clause as usize))
    }

    fn mark(&mut self, var: Var) {
        if !std::mem::replace(&mut self.is_auxiliary[var], true) {
            self.clauses_of(var)
                .map(|clause| clause as usize)
                .reduce(|first, second| self.links.join(first, second));
        }
    }

    fn align(&mut self, first: Lit, second: Lit) {
        if self.senses.root(first.index()) != self.senses.root((!second).index()) {
            self.senses.join(first.index(), second.index());
            self.senses.join((!first).index(), (!second).index());
        }
    }

    /// Reads the clause as `x ∧ p → s'` in each way. With `x → s` it is a comparator, in which `p` is on a par with `x`.
    fn find_steps(&mut self, clause: [Lit; 3], account: &mut Account<'_>) {
        // Units wear steps down, so they are sought as they were written.
        let ((clauses, occurrences), mut steps) = (self.snapshot.as_written(), Vec::new());
        let clauses_with =
            |literal: Lit| occurrences[literal.index()].iter().map(|&clause| &clauses[clause as usize]);
        for (place, &not_p) in clause.iter().enumerate() {
            let list = Some(clauses_with(not_p)).filter(|list| list.len() <= MOST_OCCURRENCES);
            account.spend(list.as_ref().map_or(1, ExactSizeIterator::len));
            for binary in list.into_iter().flatten().filter(|clause| clause.len() == 2) {
                let s = if binary[0] == not_p { binary[1] } else { binary[0] };
                let causes = clauses_with(s);
                if causes.len() > MOST_OCCURRENCES || clause.iter().any(|literal| literal.var() == s.var()) {
                    continue;
                }
                account.spend(causes.len());
                let others = [clause[(place + 1) % 3], clause[(place + 2) % 3]];
                for cause in causes.clone().filter(|cause| cause.len() <= 3 && !cause.contains(&not_p)) {
                    let side = others.iter().position(|literal| cause.contains(literal));
                    steps.extend(
                        side.map(|side| (causes.len(), cause, [others[side], not_p, s, others[1 - side]])),
                    );
                }
            }
        }
        account.earn(EARNED_PER_STEP * usize::from(!steps.is_empty()));
        // Two inputs that exclude a third look like a comparator too, but that third has more clauses.
        let fewest = steps.iter().filter(|step| step.1.len() == 2).map(|step| step.0).min();
        for (_, cause, [not_x, not_p, s, next]) in
            steps.into_iter().filter(|it| it.1.len() == 3 || Some(it.0) == fewest)
        {
            let inner = cause.iter().filter(|&&literal| literal != not_x).chain([&next]);
            inner.chain((cause.len() == 3).then_some(&not_p)).for_each(|literal| self.mark(literal.var()));
            if cause.len() == 2 {
                [!not_x, !not_p, next].into_iter().for_each(|literal| self.align(literal, s));
            }
        }
    }

    /// Marks the outputs of steps that their encoder has cut down to an "or", an "and" or a mere wire.
    fn find_wires(&mut self, account: &mut Account<'_>) {
        let mut pending: Vec<Var> = self.snapshot.variables().filter(|&var| self.is_auxiliary[var]).collect();
        // Constraints may meet in one input that looks like a wire, so it takes two to join their blocks.
        let mut bridges = FxHashMap::default();
        while let Some(var) = pending.pop().filter(|_| !account.is_spent()) {
            let clauses = self.clauses_of(var).map(|clause| &self.snapshot.clauses[clause as usize]);
            for output in clauses.filter(|clause| clause.len() <= 3).flatten().flat_map(|&it| [it, !it]) {
                account.spend(1);
                let is_wire = !self.is_auxiliary[output.var()]
                    && match self.blocks_to_join(output, account).as_deref() {
                        None => false,
                        Some(&[first, second]) => {
                            *bridges.entry([first, second]).or_insert(output.var()) != output.var()
                        }
                        Some(blocks) => blocks.len() < 2,
                    };
                if is_wire {
                    self.mark(output.var());
                    pending.push(output.var());
                }
            }
        }
    }

    /// If the literal may be such an output, the blocks that it would join. They are left out if it surely is one.
    fn blocks_to_join(&self, output: Lit, account: &mut Account<'_>) -> Option<Vec<usize>> {
        let (causes, effects) = (self.clauses_with(output), self.clauses_with(!output));
        let count = causes.len();
        let is_gate = count <= 2 && causes.clone().all(|cause| cause.len() + count == 4);
        let is_wire = count == 1 && causes.clone().all(|cause| cause.len() == 2);
        if !is_gate && !is_wire || effects.len() > MOST_OCCURRENCES {
            return None;
        }
        account.spend(4 + effects.len());
        if is_gate && causes.flatten().all(|&it| it == output || self.is_auxiliary[it.var()]) {
            return Some(Vec::new());
        }
        let mut blocks: Vec<usize> =
            self.clauses_of(output.var()).filter_map(|clause| self.block_of(clause)).collect();
        blocks.sort_unstable();
        blocks.dedup();
        effects.into_iter().all(|effect| effect.len() <= 3).then_some(blocks)
    }
}
