//! Hides variables: the formula that says "some values of these make it true".
//!
//! `∃h. f` is `f[h := ⊤] ∨ f[h := ⊥]`, and only the conjuncts that mention `h` take part. The variable
//! whose conjuncts are smallest goes first, and a subformula without hidden variables is never copied.
//! So the encoding of a formula with little sharing comes back in about its own size. In general the
//! cost is exponential, hence the limit.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use verdict_cnf::Var;

use crate::{Arena, Connective, Formula, Id, Names, Node, fold};

/// The usual limit on the subformulas that [`project`] copies.
pub const PROJECTION_LIMIT: u64 = 10_000_000;

/// Hiding the variables would take too long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("hiding the auxiliary variables would copy more than {limit} subformulas, which is the limit")]
pub struct TooEntangled {
    /// The limit.
    pub limit: u64,
}

/// The formula over the other variables whose models are those that extend to a model of this one.
pub fn project(
    formula: &Formula,
    is_hidden: impl Fn(Var) -> bool,
    limit: u64,
) -> Result<Formula, TooEntangled> {
    // The hidden variables are numbered last, so that the others need no new numbers at the end.
    let (hidden, shown): (Vec<Var>, Vec<Var>) = formula.names().variables().partition(|&var| is_hidden(var));
    let images: FxHashMap<Var, Var> =
        shown.iter().chain(&hidden).copied().zip(formula.names().variables()).collect();
    let mut state = State { first_hidden: shown.len(), ..State::default() };
    let root = state.arena.import(formula.arena(), formula.root(), |arena, node| match node {
        Node::Variable(var) => arena.add(Node::Variable(images[&var])),
        _ => fold(arena, node),
    });
    for conjunct in state.arena.members(Connective::And, root) {
        state.insert(conjunct);
        state.check(limit)?;
    }
    while let Some((_, var)) = state.queue.pop_first() {
        state.eliminate(var);
        state.check(limit)?;
    }
    let conjuncts = std::mem::take(&mut state.finished);
    let root = state.conjunction(conjuncts);
    let names: Names = shown.iter().map(|&var| formula.names().name(var)).collect();
    Ok(Formula::new(&state.arena, root, &names))
}

#[derive(Default)]
struct State {
    arena: Arena,
    first_hidden: usize,
    /// For each formula of the arena, whether it is open: whether it has a hidden variable.
    is_open: Vec<bool>,
    /// The conjuncts that are not open.
    finished: Vec<Id>,
    /// The others, each with its number of open subformulas and its hidden variables.
    open: FxHashMap<Id, (u64, Vec<Var>)>,
    /// For each hidden variable, the total size of its conjuncts, and those conjuncts.
    buckets: FxHashMap<Var, (u64, BTreeSet<Id>)>,
    /// The hidden variables that have a conjunct, by that size.
    queue: BTreeSet<(u64, Var)>,
    work: u64,
}

impl State {
    fn check(&self, limit: u64) -> Result<(), TooEntangled> {
        if self.work > limit { Err(TooEntangled { limit }) } else { Ok(()) }
    }

    fn eliminate(&mut self, var: Var) {
        let conjuncts: Vec<Id> = self.buckets[&var].1.iter().copied().collect();
        for &conjunct in &conjuncts {
            let (size, variables) = self.open.remove(&conjunct).expect("a bucket holds open conjuncts");
            self.update(&variables, |total, bucket| {
                *total -= size;
                bucket.remove(&conjunct);
            });
        }
        let whole = self.conjunction(conjuncts);
        let parts = self.open_parts(whole);
        let [high, low] = [true, false].map(|value| self.cofactor(whole, &parts, var, value));
        let either = fold(&mut self.arena, Node::Binary(Connective::Or, high, low));
        self.insert(either);
    }

    fn insert(&mut self, conjunct: Id) {
        let parts = self.open_parts(conjunct);
        if parts.is_empty() {
            return self.finished.push(conjunct);
        }
        let variable =
            |&id: &Id| if let Node::Variable(var) = self.arena.node(id) { Some(var) } else { None };
        let (size, variables) = (parts.len() as u64, parts.iter().filter_map(variable).collect::<Vec<_>>());
        if !self.open.contains_key(&conjunct) {
            self.update(&variables, |total, bucket| {
                *total += size;
                bucket.insert(conjunct);
            });
            self.open.insert(conjunct, (size, variables));
        }
    }

    fn update(&mut self, variables: &[Var], change: impl Fn(&mut u64, &mut BTreeSet<Id>)) {
        for &var in variables {
            let (total, bucket) = self.buckets.entry(var).or_default();
            self.queue.remove(&(*total, var));
            change(total, bucket);
            self.queue.extend((*total > 0).then_some((*total, var)));
        }
    }

    /// The open subformulas, operands first.
    fn open_parts(&mut self, root: Id) -> Vec<Id> {
        let total = self.arena.ids().len();
        for id in self.arena.ids().rev().take(total - self.is_open.len()).rev() {
            self.is_open.push(match self.arena.node(id) {
                Node::Variable(var) => var.index() >= self.first_hidden,
                _ => self.arena.operands(id).any(|operand| self.is_open[operand.index()]),
            });
        }
        let (mut parts, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
        while let Some(id) = pending.pop() {
            if self.is_open[id.index()] && seen.insert(id) {
                parts.push(id);
                pending.extend(self.arena.operands(id));
            }
        }
        self.work += parts.len() as u64;
        parts.sort_unstable();
        parts
    }

    fn cofactor(&mut self, root: Id, parts: &[Id], var: Var, value: bool) -> Id {
        let mut images: FxHashMap<Id, Id> = FxHashMap::default();
        for &id in parts {
            let image = |operand: Id| images.get(&operand).copied().unwrap_or(operand);
            let node = match self.arena.node(id) {
                Node::Variable(other) if other == var => Node::Constant(value),
                node => self.arena.map_operands(node, image),
            };
            images.insert(id, fold(&mut self.arena, node));
        }
        images.get(&root).copied().unwrap_or(root)
    }

    fn conjunction(&mut self, conjuncts: Vec<Id>) -> Id {
        let truth = self.arena.constant(true);
        conjuncts
            .into_iter()
            .fold(truth, |left, right| fold(&mut self.arena, Node::Binary(Connective::And, left, right)))
    }
}
