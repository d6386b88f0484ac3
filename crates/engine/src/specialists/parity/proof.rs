//! Derives a sum of equations in DRAT.
//!
//! An equation of any length is held as a chain: a fresh variable for each partial sum of its
//! columns, in rising order, and a unit clause on the last. Two chains are added in one pass, which
//! carries along the lemma that their partial sums and that of the result add up to zero. Short
//! chains that share a column are added first, so n equations of a graph take about n log n steps.

use super::system::{Equation, Ground, System, Term};
use crate::specialists::Derivation;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, Var, VarMap};
use crate::support::rows::Rows;
use crate::support::union_find::UnionFind;

/// The longest sum of the first round, which is that of two short equations. Each round allows a third more.
const FIRST_LENGTH: usize = 6;

const TICKS_PER_LEMMA: u64 = 8;

#[derive(Default)]
struct Chain {
    equation: Equation,
    /// The sum up to each column. The first is the column's own variable.
    sums: Vec<Var>,
}

pub(super) struct Prover<'a, 'b> {
    system: &'a System,
    derivation: &'a mut Derivation<'b>,
    /// The proof's variable for each column.
    names: VarMap<Var>,
    budget: Budget<'a>,
    pub ticks: &'a mut Ticks,
}

impl<'a, 'b> Prover<'a, 'b> {
    /// Defines the terms. Here and below, `None` means that budget or variable numbers have run out.
    pub fn new(
        system: &'a System,
        derivation: &'a mut Derivation<'b>,
        budget: Budget<'a>,
        ticks: &'a mut Ticks,
    ) -> Option<Self> {
        let mut names = VarMap::filled(system.column_count(), Var(0));
        names.iter_mut().zip(0..).for_each(|(name, index)| *name = Var(index));
        let mut prover = Self { system, derivation, names, budget, ticks };
        for (term, &column) in &system.terms {
            prover.names[column] = prover.define_term(term)?;
        }
        Some(prover)
    }

    /// Derives the clauses of the sum of these equations, which has at most two columns, none of them
    /// a term. If the sum is 0 = 1, unit propagation now reaches a conflict.
    pub fn derive(&mut self, equations: &[usize]) -> Option<()> {
        let chains = equations.iter().map(|&index| self.chain_for(index)).collect::<Option<_>>()?;
        let total = self.add_all(chains)?;
        if total.sums.len() == 2 {
            total.equation.clauses().for_each(|clause| self.derivation.add(&clause));
            self.discard(&total);
        }
        Some(())
    }

    fn add_all(&mut self, mut chains: Vec<Chain>) -> Option<Chain> {
        let mut entries: Vec<(Var, usize)> = Vec::new();
        for (index, chain) in chains.iter().enumerate() {
            entries.extend(chain.equation.columns.iter().map(|&column| (column, index)));
        }
        entries.sort_unstable();
        let origins: Rows<_> =
            entries.chunk_by(|left, right| left.0 == right.0).map(|run| run.iter().copied()).collect();
        let mut pending: Vec<&[(Var, usize)]> = origins.iter().collect();
        // The sum of chains that have been added up is kept at the root of their set.
        let mut sets = UnionFind::new(chains.len());
        let mut limit = FIRST_LENGTH;
        while !pending.is_empty() {
            for origins in std::mem::take(&mut pending) {
                *self.ticks += Ticks(origins.len() as u64);
                let mut holders: Vec<usize> = origins.iter().map(|&(_, index)| sets.root(index)).collect();
                holders.retain(|&index| chains[index].equation.holds(origins[0].0));
                holders.sort_unstable_by_key(|&index| (chains[index].sums.len(), index));
                holders.dedup();
                for &[short, long] in holders.as_chunks().0 {
                    if chains[short].sums.len() + chains[long].sums.len() > limit {
                        pending.push(origins);
                        break;
                    }
                    let [left, right] = [short, long].map(|index| std::mem::take(&mut chains[index]));
                    chains[sets.join(short, long)] = self.add(&left, &right)?;
                }
            }
            limit += limit / 3;
        }
        // A contradiction is complete in one chain, while an equivalence may be the sum of two units.
        let mut rest = chains.into_iter().filter(|chain| chain.equation != Equation::default());
        let first = rest.next()?;
        rest.try_fold(first, |total, chain| self.add(&total, &chain))
    }

    fn chain_for(&mut self, index: usize) -> Option<Chain> {
        let mut chain = Chain { equation: self.system.equations[index].clone(), sums: Vec::new() };
        for &column in &self.system.equations[index].columns {
            self.extend(&mut chain.sums, column)?;
        }
        let unit = chain.sums.last().expect("no empty equation is recovered").lit(chain.equation.is_odd);
        match &self.system.grounds[index] {
            Ground::Cases(scope) => {
                // The chain propagates one column from the others.
                let first = chain.equation.columns[0];
                let splits: Vec<Var> = scope.iter().copied().filter(|&var| var != first).collect();
                self.add_by_cases(&mut vec![unit], &splits);
            }
            Ground::ExactlyOne(literals) => {
                literals.iter().for_each(|&literal| self.derivation.add(&[unit, !literal]));
                self.derivation.add(&[unit]);
                literals.iter().for_each(|&literal| self.derivation.delete(&[unit, !literal]));
            }
        }
        Some(chain)
    }

    /// Adds two chains, and discards them.
    fn add(&mut self, left: &Chain, right: &Chain) -> Option<Chain> {
        let mut total = Chain { equation: left.equation.clone(), sums: Vec::new() };
        total.equation.add(&right.equation, |_, _| {});
        let (chains, mut passed, mut lemma) = ([left, right], [0, 0], Equation::default());
        loop {
            let heads = [0, 1].map(|side| chains[side].equation.columns.get(passed[side]).copied());
            let Some(column) = heads.into_iter().flatten().min() else { break };
            (0..2).for_each(|side| passed[side] += usize::from(heads[side] == Some(column)));
            if heads[0] != heads[1] {
                self.extend(&mut total.sums, column)?;
            }
            let sums = [&left.sums[..passed[0]], &right.sums[..passed[1]], &total.sums];
            let next = Equation::even(sums.into_iter().filter_map(|sums| sums.last().copied()));
            let split = Some(self.names[column]).filter(|&name| !next.holds(name));
            next.clauses().for_each(|mut clause| self.add_by_cases(&mut clause, split.as_slice()));
            self.delete(&std::mem::replace(&mut lemma, next));
        }
        match total.sums.last() {
            Some(sum) => self.derivation.add(&[sum.lit(total.equation.is_odd)]),
            // The conflict rests on the last lemma.
            None if total.equation.is_odd => return Some(total),
            None => {}
        }
        self.delete(&lemma);
        chains.into_iter().for_each(|chain| self.discard(chain));
        Some(total)
    }

    /// Appends the next partial sum.
    fn extend(&mut self, sums: &mut Vec<Var>, column: Var) -> Option<()> {
        let sum = match sums.last() {
            None => self.names[column],
            Some(&previous) => {
                let sum = self.fresh_variable()?;
                let definition = link(sum, previous, self.names[column]);
                definition.iter().for_each(|clause| self.derivation.add_by_first_literal(clause));
                sum
            }
        };
        sums.push(sum);
        Some(())
    }

    fn define_term(&mut self, term: &Term) -> Option<Var> {
        let name = self.fresh_variable()?;
        term.definition(name).for_each(|clause| self.derivation.add_by_first_literal(&clause));
        Some(name)
    }

    fn fresh_variable(&mut self) -> Option<Var> {
        let may_go_on = self.derivation.fresh_variables_left() > 0 && !self.budget.is_spent(*self.ticks);
        may_go_on.then(|| self.derivation.fresh_variable())
    }

    /// Adds a clause that follows by unit propagation under each assignment to `splits`. The depth of
    /// the recursion is at most the width of a scope.
    fn add_by_cases(&mut self, clause: &mut Vec<Lit>, splits: &[Var]) {
        let length = clause.len();
        for (index, split) in splits.iter().enumerate() {
            clause.push(split.lit(true));
            self.add_by_cases(clause, &splits[index + 1..]);
            clause[length + index] = split.lit(false);
        }
        *self.ticks += Ticks(TICKS_PER_LEMMA);
        self.derivation.add(&clause[..length]);
        for (index, split) in splits.iter().enumerate().rev() {
            clause[length + index] = split.lit(true);
            self.derivation.delete(clause);
            clause.pop();
        }
    }

    fn delete(&mut self, lemma: &Equation) {
        lemma.clauses().for_each(|clause| self.derivation.delete(&clause));
    }

    fn discard(&mut self, chain: &Chain) {
        for (sums, &column) in chain.sums.windows(2).zip(chain.equation.columns.iter().skip(1)) {
            link(sums[1], sums[0], self.names[column])
                .iter()
                .for_each(|clause| self.derivation.delete(clause));
        }
    }
}

/// The clauses that define `sum` as the exclusive or of two variables. Each starts with `sum`.
fn link(sum: Var, left: Var, right: Var) -> [[Lit; 3]; 4] {
    [(false, false), (true, true), (false, true), (true, false)]
        .map(|(first, second)| [sum.lit(first != second), left.lit(!first), right.lit(!second)])
}
