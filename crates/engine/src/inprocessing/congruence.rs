//! Congruence closure: two gates of one kind with equal inputs have equal outputs.
//!
//! And, exclusive-or and if-then-else gates are read off the clauses, with no need for a direction.
//! Each is hashed over the representatives of its inputs, and again whenever one of those changes.
//! A merge adds the two binary clauses of the equivalence, and leaves the rewriting to substitution.
//!
//! Every model is kept, and a pass takes time about linear in the formula. See Biere, Fazekas, Fleury and
//! Froleyks, "Clausal congruence closure", 2024.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::gates::{self, XOR_ARITY_LIMIT};
use super::neighbourhood::{Side, is_in_huge_clause};
use crate::core::database::{Database, Origin};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{Lit, LitMap, Var, VarMap};
use crate::support::rows::Rows;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    And,
    Xor,
    /// The inputs are the condition, the value if it is true, and the value if it is false.
    IfThenElse,
}

#[derive(Default)]
struct Gates {
    kinds: Vec<Kind>,
    /// Each gate's output, and then its inputs.
    literals: Rows<Lit>,
}

impl Gates {
    fn push(&mut self, kind: Kind, output: Lit, inputs: impl IntoIterator<Item = Lit>) {
        self.kinds.push(kind);
        self.literals.push(std::iter::once(output).chain(inputs));
    }
}

/// Works on a database with occurrence lists, and returns the number of merges.
pub(super) fn close(database: &mut Database, budget: Budget<'_>) -> usize {
    let gates = extract(database, budget);
    let inputs = gates
        .literals
        .iter()
        .zip(0..)
        .flat_map(|(gate, index)| gate[1..].iter().map(move |input| (input.var().index(), index)));
    let users: Rows<u32> = Rows::grouped(database.variable_count(), inputs);
    let mut classes = Classes::new(database);
    let mut by_hash: FxHashMap<u64, u32> = FxHashMap::default();
    by_hash.reserve(gates.kinds.len());
    let mut pending: Vec<u32> = (0..gates.kinds.len() as u32).rev().collect();
    let (mut inputs, mut other_inputs, mut merges) = (Vec::new(), Vec::new(), 0);
    while let Some(index) =
        pending.pop().filter(|_| !database.is_refuted() && !budget.is_spent(database.ticks))
    {
        database.ticks += Ticks(2) + Ticks::for_length(gates.literals[index as usize].len());
        let Some((kind, output)) = classes.normalize(&gates, index, &mut inputs) else { continue };
        let other = *by_hash.entry(FxBuildHasher.hash_one((kind, &inputs))).or_insert(index);
        if other == index {
            continue;
        }
        let Some((other_kind, twin)) = classes.normalize(&gates, other, &mut other_inputs) else { continue };
        if (kind, &inputs) != (other_kind, &other_inputs) || output == twin {
            continue;
        }
        let cases = match kind {
            Kind::And => &[],
            Kind::Xor => &inputs[1..],
            Kind::IfThenElse => &inputs[..1],
        };
        merges += 1;
        if output == !twin {
            [output, twin].into_iter().for_each(|unit| add_by_cases(database, &mut vec![unit], cases, true));
            break;
        }
        for link in [[!output, twin], [output, !twin]] {
            add_by_cases(database, &mut link.to_vec(), cases, true);
        }
        classes.merge(output, twin, |moved| pending.extend(&users[moved.index()]));
    }
    database.statistics.congruent += merges as u64;
    merges
}

/// Derives a clause that follows by propagation under each valuation of `cases`.
fn add_by_cases(database: &mut Database, clause: &mut Vec<Lit>, cases: &[Lit], is_kept: bool) {
    let mut cases = cases.iter().skip_while(|case| clause.iter().any(|literal| literal.var() == case.var()));
    let split = cases.next().copied().filter(|_| database.proof.is_some());
    let rest: Vec<Lit> = cases.copied().collect();
    for literal in split.iter().flat_map(|&case| [case, !case]) {
        clause.push(literal);
        add_by_cases(database, clause, &rest, false);
        clause.pop();
    }
    if is_kept {
        database.add(clause, Origin::Original);
    } else {
        database.add_lemma(clause);
    }
    for literal in split.iter().flat_map(|&case| [case, !case]) {
        clause.push(literal);
        database.delete_lemma(clause);
        clause.pop();
    }
}

fn extract(database: &mut Database, budget: Budget<'_>) -> Gates {
    let mut found = Gates::default();
    let mut sides = <[Side; 2]>::default();
    for var in database.variables() {
        if budget.is_spent(database.ticks) {
            break;
        }
        for output in var.both_literals() {
            extract_ands(database, output, &mut found);
        }
        let sizes = var.both_literals().map(|literal| database.watches.occurrences(literal).len());
        if sizes.iter().all(|size| (2..=gates::PAIRWISE_LIMIT).contains(size))
            && !is_in_huge_clause(database, var)
        {
            sides.iter_mut().zip(var.both_literals()).for_each(|(side, pivot)| side.gather(database, pivot));
            gates::for_each_if_then_else(&sides, |[condition, then, otherwise], _| {
                if then == !otherwise {
                    found.push(Kind::Xor, var.lit(true), [condition, otherwise]);
                } else {
                    found.push(Kind::IfThenElse, var.lit(true), [condition, then, otherwise]);
                }
                true
            });
            if let Some(members) = gates::xor_members(&sides) {
                found.push(Kind::Xor, var.lit(false), sides[0].rest(members[0].1).iter().copied());
            }
        }
    }
    found
}

fn extract_ands(database: &mut Database, output: Lit, found: &mut Gates) {
    let (implied, bases) = (database.watches.binaries(!output), database.watches.occurrences(output));
    if implied.len() < 2 || bases.is_empty() {
        return;
    }
    database.marks.set_all(implied, true);
    for &base in bases.iter().filter(|&&base| database.arena[base].len() <= implied.len() + 1) {
        database.ticks += Ticks::for_length(database.arena[base].len());
        let inputs =
            database.arena.literals(base).iter().filter(|&&literal| literal != output).map(|&it| !it);
        if inputs.clone().all(|input| database.marks[input]) {
            found.push(Kind::And, output, inputs);
        }
    }
    database.marks.set_all(implied, false);
    database.ticks += Ticks(1 + bases.len() as u64);
}

/// Classes of equivalent literals. The smaller class moves, so a variable moves only a few times.
struct Classes {
    representatives: LitMap<Lit>,
    /// The variables of a class form a ring.
    next: VarMap<Var>,
    sizes: VarMap<u32>,
}

impl Classes {
    fn new(database: &Database) -> Self {
        let count = database.variable_count();
        let mut classes = Self {
            representatives: LitMap::filled(count, Lit::default()),
            next: VarMap::filled(count, Var::default()),
            sizes: VarMap::filled(count, 1),
        };
        database.literals().for_each(|literal| classes.representatives[literal] = literal);
        database.variables().for_each(|var| classes.next[var] = var);
        classes
    }

    /// Merges the classes of two representatives, and shows `moved` each variable that gets a new one.
    fn merge(&mut self, first: Lit, second: Lit, mut moved: impl FnMut(Var)) {
        let (small, large) = if self.sizes[first.var()] <= self.sizes[second.var()] {
            (first, second)
        } else {
            (second, first)
        };
        let mut var = small.var();
        for _ in 0..self.sizes[small.var()] {
            let member = var.lit(self.representatives[var.lit(true)] == small);
            (self.representatives[member], self.representatives[!member]) = (large, !large);
            moved(var);
            var = self.next[var];
        }
        self.sizes[large.var()] += self.sizes[small.var()];
        self.next.swap(small.var().index(), large.var().index());
    }

    /// A gate's kind and output once its inputs are in normal form, unless two of them have merged.
    fn normalize(&self, gates: &Gates, index: u32, inputs: &mut Vec<Lit>) -> Option<(Kind, Lit)> {
        let (kind, literals) = (gates.kinds[index as usize], &gates.literals[index as usize]);
        let mut output = self.representatives[literals[0]];
        inputs.clear();
        inputs.extend(literals[1..].iter().map(|&input| self.representatives[input]));
        match (kind, &mut inputs[..]) {
            (Kind::IfThenElse, [condition, then, otherwise]) => {
                if !condition.is_positive() {
                    (*condition, *then, *otherwise) = (!*condition, *otherwise, *then);
                }
                if !then.is_positive() {
                    (output, *then, *otherwise) = (!output, !*then, !*otherwise);
                }
                return Some((kind, output));
            }
            (Kind::Xor, inputs) => {
                debug_assert!(inputs.len() <= XOR_ARITY_LIMIT);
                for input in inputs.iter_mut().filter(|input| !input.is_positive()) {
                    (output, *input) = (!output, !*input);
                }
            }
            _ => {}
        }
        inputs.sort_unstable();
        inputs.windows(2).all(|pair| pair[0].var() != pair[1].var()).then_some((kind, output))
    }
}
