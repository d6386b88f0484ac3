//! Recovering a circuit from clauses in any order, by peeling it from the outputs down.
//!
//! A variable whose remaining clauses give it exactly one value for each valuation of the others is
//! a gate that nothing remaining depends on. Taking its clauses away bares the gates below it. What
//! is left with no clause is an input. When peeling is stuck, the clauses that look like constraints
//! are set aside, once. The gates are always a subset of the formula, whatever is missed.
//!
//! A *half gate* has clauses for one of its values only, as in Plaisted and Greenbaum's encoding, and all above it would
//! rather it had the other. Giving it the other whenever it may keeps a formula satisfiable, but does not keep its models.

use std::collections::VecDeque;

use super::Circuit;
use crate::specialists::Keep;
use crate::specialists::snapshot::Snapshot;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, LitMap, Var, VarMap};
use crate::support::rows::Rows;
use crate::support::truth_table::{self, TruthTable};

/// The most clauses of a gate other than a wide "and".
const CLAUSE_LIMIT: u32 = 64;

/// A clause's partner is not looked for in longer lists.
const PARTNER_LIST_LIMIT: usize = 32;

pub(super) fn extract(snapshot: &Snapshot, keeps: Keep, ticks: &mut Ticks, budget: Budget<'_>) -> Circuit {
    let variable_count = snapshot.variable_count();
    let mut peeler = Peeler {
        snapshot,
        takes_halves: keeps == Keep::Satisfiability,
        is_taken: vec![false; snapshot.clauses.len()],
        counts: LitMap::filled(variable_count, 0),
        queue: VecDeque::new(),
        is_queued: VarMap::filled(variable_count, false),
        marks: LitMap::filled(variable_count, false),
        gates: Rows::default(),
        outputs: Vec::new(),
    };
    for var in snapshot.variables() {
        for literal in var.both_literals() {
            peeler.counts[literal] = snapshot.occurrences[literal.index()].len() as u32;
        }
        peeler.schedule(var);
    }
    peeler.peel(ticks, budget);
    peeler.set_constraints_aside(ticks, budget);
    peeler.peel(ticks, budget);
    peeler.into_circuit()
}

struct Peeler<'a> {
    snapshot: &'a Snapshot,
    takes_halves: bool,
    is_taken: Vec<bool>,
    /// The remaining clauses of each literal.
    counts: LitMap<u32>,
    queue: VecDeque<Var>,
    is_queued: VarMap<bool>,
    marks: LitMap<bool>,
    /// The clauses of each gate, those with its positive literal first, in the order of peeling.
    gates: Rows<u32>,
    outputs: Vec<Var>,
}

impl Peeler<'_> {
    fn schedule(&mut self, var: Var) {
        let [positive, negative] = var.both_literals().map(|literal| self.counts[literal]);
        let fewer = positive.min(negative);
        if (fewer == 1 || self.is_half_gate(var) || fewer > 1 && positive + negative <= CLAUSE_LIMIT)
            && !std::mem::replace(&mut self.is_queued[var], true)
        {
            self.queue.push_back(var);
        }
    }

    /// Whether just the clauses of one literal remain, and all of them.
    fn is_half_gate(&self, var: Var) -> bool {
        let is_whole = |it: Lit| self.counts[it] as usize == self.snapshot.occurrences[it.index()].len();
        let is_own = |it: Lit| {
            self.counts[!it] == 0 && self.counts[it] > 0 && is_whole(it) && !self.snapshot.is_fixed[it]
        };
        self.takes_halves && var.both_literals().into_iter().any(is_own)
    }

    fn take(&mut self, clause: u32) {
        self.is_taken[clause as usize] = true;
        for &literal in &self.snapshot.clauses[clause as usize] {
            self.counts[literal] -= 1;
            self.schedule(literal.var());
        }
    }

    fn peel(&mut self, ticks: &mut Ticks, budget: Budget<'_>) {
        let mut sides = [Vec::new(), Vec::new()];
        while let Some(var) = self.queue.pop_front().filter(|_| !budget.is_spent(*ticks)) {
            for (side, literal) in sides.iter_mut().zip(var.both_literals()) {
                let listed = &self.snapshot.occurrences[literal.index()];
                side.clear();
                side.extend(listed.iter().filter(|&&clause| !self.is_taken[clause as usize]));
                *ticks += Ticks(1 + (listed.len() / 4 + side.len()) as u64);
            }
            let [positive, negative] = &sides;
            let is_gate = match (&positive[..], &negative[..]) {
                ([], _) | (_, []) => self.is_half_gate(var),
                (&[base], binaries) | (binaries, &[base]) if self.is_and(var, base, binaries) => true,
                _ => self.is_function(var, &sides),
            };
            if is_gate {
                self.gates.push(positive.iter().chain(negative).copied());
                self.outputs.push(var);
                positive.iter().chain(negative).for_each(|&clause| self.take(clause));
            }
            self.is_queued[var] = false;
        }
    }

    /// Whether each other literal of `base` is negated in one of the clauses, which are binary.
    fn is_and(&mut self, var: Var, base: u32, binaries: &[u32]) -> bool {
        let base = &self.snapshot.clauses[base as usize];
        if base.len() != binaries.len() + 1 {
            return false;
        }
        self.marks.set_all(base, true);
        let is_and = binaries.iter().all(|&binary| match self.snapshot.clauses[binary as usize] {
            [first, second] => {
                std::mem::take(&mut self.marks[!if first.var() == var { second } else { first }])
            }
            _ => false,
        });
        self.marks.set_all(base, false);
        is_and
    }

    fn is_function(&self, var: Var, sides: &[Vec<u32>; 2]) -> bool {
        let mut inputs = truth_table::Inputs::default();
        let [Some(forces_true), Some(forces_false)] = sides.each_ref().map(|side| {
            side.iter().try_fold(TruthTable::FALSE, |forced, &clause| {
                let rest =
                    self.snapshot.clauses[clause as usize].iter().filter(|literal| literal.var() != var);
                Some(forced | inputs.falsifying(rest.copied())?)
            })
        }) else {
            return false;
        };
        forces_true == !forces_false
    }

    /// Every clause of a gate with two or more inputs clashes with another on two variables.
    fn set_constraints_aside(&mut self, ticks: &mut Ticks, budget: Budget<'_>) {
        let Snapshot { clauses, occurrences, .. } = self.snapshot;
        let mut constraints = Vec::new();
        for (index, clause) in clauses.iter().enumerate().filter(|&(index, _)| !self.is_taken[index]) {
            if budget.is_spent(*ticks) {
                return;
            }
            self.marks.set_all(clause, true);
            let lists = clause.iter().map(|&literal| &occurrences[(!literal).index()]);
            let mut partners = lists.clone().filter(|list| list.len() <= PARTNER_LIST_LIMIT).flatten();
            let has_partner = lists.filter(|list| list.len() > PARTNER_LIST_LIMIT).count() > 1
                || partners.any(|&partner| {
                    let other = &clauses[partner as usize];
                    *ticks += Ticks(1) + Ticks::for_length(clause.len().min(other.len()));
                    !self.is_taken[partner as usize] && self.clash_count(clause, other) > 1
                });
            self.marks.set_all(clause, false);
            constraints.extend((!has_partner).then_some(index as u32));
        }
        constraints.into_iter().for_each(|clause| self.take(clause));
    }

    /// The variables on which the marked clause and another clash. Only the shorter is scanned.
    fn clash_count(&self, marked: &[Lit], other: &[Lit]) -> usize {
        if other.len() <= 8 * marked.len() {
            other.iter().filter(|&&literal| self.marks[!literal]).count()
        } else {
            marked.iter().filter(|&&literal| other.binary_search(&!literal).is_ok()).count()
        }
    }

    /// Numbers the nodes by their distance from the inputs, so that two copies advance side by side.
    fn into_circuit(self) -> Circuit {
        let clauses = &self.snapshot.clauses;
        let mut depths = VarMap::filled(self.snapshot.variable_count(), 0_u32);
        let mut gate_of = VarMap::filled(self.snapshot.variable_count(), None);
        for (gate, &output) in self.outputs.iter().enumerate().rev() {
            let literals = self.gates[gate].iter().flat_map(|&clause| &clauses[clause as usize]);
            depths[output] = 1 + literals.map(|literal| depths[literal.var()]).max().unwrap_or(0);
            gate_of[output] = Some(gate as u32);
        }
        let by_depth = self.snapshot.variables().map(|var| (depths[var] as usize, var));
        let layers = Rows::grouped(self.outputs.len() + 1, by_depth);
        let mut circuit = Circuit {
            clauses: Rows::default(),
            starts: vec![0, 0],
            names: VarMap::filled(1 + self.snapshot.variable_count(), Var::default()),
            is_in_gate: vec![false; clauses.len()],
        };
        self.gates.entries().iter().for_each(|&clause| circuit.is_in_gate[clause as usize] = true);
        let mut nodes = VarMap::filled(self.snapshot.variable_count(), Var::default());
        for (&var, node) in layers.entries().iter().zip((1..).map(Var)) {
            (nodes[var], circuit.names[node]) = (node, var);
            for &clause in gate_of[var].map_or(&[][..], |gate| &self.gates[gate as usize]) {
                let literals = clauses[clause as usize].iter();
                let own = literals.clone().filter(|literal| literal.var() == var);
                let own_first = own.chain(literals.filter(|literal| literal.var() != var));
                circuit
                    .clauses
                    .push(own_first.map(|literal: &Lit| nodes[literal.var()].lit(literal.is_positive())));
            }
            circuit.starts.push(circuit.clauses.len() as u32);
        }
        circuit
    }
}
