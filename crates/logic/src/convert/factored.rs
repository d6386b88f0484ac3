//! Distribution inside a [`Diagram`], so that a form is counted before it is written, and a large part
//! does no harm if the rest of the formula absorbs it.
//!
//! Variables are ranked from the outside of the formula in, and gates take their operands from the
//! last rank up. Each operation then mostly puts new nodes on top of old ones, and chains stay linear.

use std::cmp::Reverse;

use verdict_cnf::{Clauses, Lit, Var};

use super::diagram::{Diagram, NOTHING, Operation, Rank, Set, UNIT};
use super::gates::{Gates, Operand};
use super::{CLAUSE_LIMIT, Excess, check_size, push};

/// The steps allowed for each clause of the limit, and for each subformula.
const STEPS_PER_CLAUSE: usize = 4;
const STEPS_PER_SUBFORMULA: usize = 64;
/// The steps after which a product stops looking for more literals that all its clauses hold.
const PROPAGATION_STEPS: usize = 500_000;

/// A normal form that has not been written out.
pub(super) struct Factored {
    diagram: Diagram,
    /// The variables by rank.
    order: Vec<Var>,
    root: Set,
    /// How many sets of assumptions there have been.
    assumptions: u32,
}

impl Factored {
    pub(super) fn new(gates: &Gates<'_>, limit: usize) -> Result<Self, Excess> {
        let budget = limit.max(CLAUSE_LIMIT).saturating_mul(STEPS_PER_CLAUSE);
        let budget = budget.saturating_add(STEPS_PER_SUBFORMULA * gates.nnf.arena().ids().len());
        let (order, ranks) = rank_variables(gates);
        let mut form = Self { diagram: Diagram::new(budget), order, root: NOTHING, assumptions: 0 };
        let mut sets: Vec<Set> = Vec::with_capacity(gates.list.len());
        for gate in &gates.list {
            let operands = gate.operands.iter().map(|&operand| match operand {
                Operand::Literal(literal) => {
                    form.diagram.prefixed(ranks[literal.var().index()], literal.is_positive(), UNIT)
                }
                Operand::Gate(position) => sets[position],
            });
            let operands = operands.collect();
            form.root = if gate.is_product { form.product(operands)? } else { form.sum(operands)? };
            sets.push(form.root);
        }
        Ok(form)
    }

    /// Replaces each clause by all the ways to complete it with the variables that it lacks.
    pub(super) fn complete(mut self) -> Result<Self, Excess> {
        let ranks = 0..self.order.len() as Rank;
        let every_row = ranks.rfold(UNIT, |rest, rank| self.diagram.join(rank, NOTHING, [rest; 2]));
        self.root = self.diagram.run(Operation::Product(self.root, every_row))?;
        Ok(self)
    }

    /// The clauses, each in the order of its variables, if they are within the limit.
    pub(super) fn list(&self, limit: usize) -> Result<Clauses, Excess> {
        let (clause_count, literal_count) = self.size();
        check_size(clause_count, literal_count, limit)?;
        let (mut clauses, mut path, mut clause) = (Clauses::default(), Vec::new(), Vec::new());
        let mut pending: Vec<(Set, usize, Option<Lit>)> = vec![(self.root, 0, None)];
        while let Some((set, length, literal)) = pending.pop() {
            path.truncate(length);
            path.extend(literal);
            if set == UNIT {
                clause.clone_from(&path);
                clause.sort_unstable();
                push(&mut clauses, &clause);
            } else if set != NOTHING {
                let split = self.diagram.split(set);
                let var = self.order[split.rank as usize];
                pending.push((split.absent, path.len(), None));
                for value in [false, true] {
                    pending.push((split.present[usize::from(value)], path.len(), Some(var.lit(value))));
                }
            }
        }
        Ok(clauses)
    }

    /// The numbers of clauses and of literals, which saturate.
    fn size(&self) -> (u64, u64) {
        let mut sizes: Vec<(u64, u64)> = vec![(0, 0), (1, 0)];
        for split in (UNIT + 1..=self.root).map(|set| self.diagram.split(set)) {
            let (mut clauses, mut literals) = sizes[split.absent as usize];
            for (more_clauses, more_literals) in split.present.map(|set| sizes[set as usize]) {
                clauses = clauses.saturating_add(more_clauses);
                literals = literals.saturating_add(more_literals).saturating_add(more_clauses);
            }
            sizes.push((clauses, literals));
        }
        sizes[self.root as usize]
    }

    fn sum(&mut self, mut operands: Vec<Set>) -> Result<Set, Excess> {
        self.sort(&mut operands);
        // Pairing neighbours walks each operand a logarithmic number of times at worst.
        while operands.len() > 1 {
            let unions = operands.chunks(2).map(|pair| Operation::Union(pair[0], pair[pair.len() - 1]));
            operands = unions.map(|union| self.diagram.run(union)).collect::<Result<_, _>>()?;
        }
        self.diagram.run(Operation::Minimal(operands.pop().unwrap_or(NOTHING)))
    }

    fn product(&mut self, mut operands: Vec<Set>) -> Result<Set, Excess> {
        let agree = self.propagate(&mut operands)?;
        let common = self.diagram.take_assumed();
        if !agree || operands.contains(&NOTHING) {
            return Ok(NOTHING);
        }
        self.sort(&mut operands);
        operands.into_iter().chain([common]).try_fold(UNIT, |product, operand| {
            let product = self.diagram.run(Operation::Product(product, operand))?;
            self.diagram.run(Operation::Minimal(product))
        })
    }

    /// Takes out the operands of one clause, which every clause of the product holds, and shrinks the
    /// others by them, as unit propagation does. Tells whether these literals agree.
    fn propagate(&mut self, operands: &mut Vec<Set>) -> Result<bool, Excess> {
        let mut steps = 0;
        while steps < PROPAGATION_STEPS {
            let budget = self.diagram.budget;
            let singles: Vec<Set> = operands.extract_if(.., |set| self.diagram.is_single(*set)).collect();
            if singles.is_empty() {
                break;
            }
            for single in singles {
                if !self.diagram.assume(single)? {
                    return Ok(false);
                }
            }
            self.assumptions += 1;
            for set in operands.iter_mut() {
                let remainder = self.diagram.run(Operation::Remainder(*set, self.assumptions))?;
                *set = self.diagram.run(Operation::Minimal(remainder))?;
            }
            steps += budget - self.diagram.budget + operands.len();
        }
        Ok(true)
    }

    fn sort(&self, operands: &mut [Set]) {
        operands.sort_by_key(|&set| Reverse(self.diagram.split(set).rank));
    }
}

/// The variables by rank, and the rank of each: depth first, with a gate's own literals before those
/// of the gates under it, and last the variables that are not mentioned.
fn rank_variables(gates: &Gates<'_>) -> (Vec<Var>, Vec<Rank>) {
    let names = gates.nnf.names();
    let (mut order, mut ranks) = (Vec::new(), vec![Rank::MAX; names.len()]);
    let mut meet = |var: Var| {
        if ranks[var.index()] == Rank::MAX {
            ranks[var.index()] = order.len() as Rank;
            order.push(var);
        }
    };
    let (mut pending, mut seen) = (vec![gates.list.len() - 1], vec![false; gates.list.len()]);
    while let Some(position) = pending.pop() {
        if std::mem::replace(&mut seen[position], true) {
            continue;
        }
        let first = pending.len();
        for &operand in &gates.list[position].operands {
            match operand {
                Operand::Literal(literal) => meet(literal.var()),
                Operand::Gate(below) => pending.push(below),
            }
        }
        // Shallow operands go first, so that a deep nest is ranked from the outside in. Shared parts
        // do not count as depth, so that the table of a count keeps the order of its operands.
        pending[first..].sort_by_key(|&below| gates.list[below].height);
        pending[first..].reverse();
    }
    names.variables().for_each(meet);
    (order, ranks)
}
