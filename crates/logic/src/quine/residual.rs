//! What is left of a formula after some substitutions and constant folding, kept in place.
//!
//! Every subformula is read as a weighted count of true operands, some of them negated: `a → b` is at least one
//! of `¬a` and `b`. A chain of "and" or of "or" is one count, so a false clause reaches the root in one
//! step. A subformula *folds* when its count is decided, and is *present* while it has not folded and
//! is the root or an operand of a present one. The present variables are those that the folded formula
//! holds. Along a branch each subformula folds and leaves at most once, which bounds the trail.

use verdict_cnf::{Lit, Var};

use crate::{Bound, Connective, Formula, Id, Node};

/// A subformula as a count.
#[derive(Clone, Copy)]
struct Gate {
    bound: Bound,
    threshold: i64,
    /// The least and the most that the count can still be.
    extremes: [i64; 2],
    value: Option<bool>,
    /// How often it is an operand of a present gate. The root has one holder more.
    holders: usize,
}

/// An operand of a gate.
#[derive(Clone, Copy)]
struct Edge {
    operand: Id,
    gate: Id,
    is_negated: bool,
    weight: i64,
}

impl Edge {
    /// How far each extreme of the gate moves when the operand gets a value.
    fn shift(&self, value: bool) -> [i64; 2] {
        let earned = if value == self.is_negated { 0 } else { self.weight };
        [earned - self.weight.min(0), earned - self.weight.max(0)]
    }
}

/// Edges sorted by one of their ends.
struct Adjacency {
    edges: Vec<Edge>,
    starts: Vec<usize>,
}

impl Adjacency {
    fn new(mut edges: Vec<Edge>, gate_count: usize, end: impl Fn(&Edge) -> Id) -> Self {
        edges.sort_unstable_by_key(&end);
        let mut starts = vec![0; gate_count + 1];
        edges.iter().for_each(|edge| starts[end(edge).index() + 1] += 1);
        (0..gate_count).for_each(|index| starts[index + 1] += starts[index]);
        Self { edges, starts }
    }

    fn of(&self, id: Id) -> &[Edge] {
        &self.edges[self.starts[id.index()]..self.starts[id.index() + 1]]
    }
}

/// A formula under substitutions that can be undone, latest first.
pub(super) struct Residual {
    root: Id,
    gates: Vec<Gate>,
    operands: Adjacency,
    users: Adjacency,
    /// The gate of each variable that the formula mentions.
    variables: Vec<Option<Id>>,
    /// The gates that have folded, in order.
    folded: Vec<Id>,
    /// The gates that have stopped being present, in order.
    gone: Vec<Id>,
    /// The lengths of those two lists before each substitution.
    marks: Vec<(usize, usize)>,
}

impl Residual {
    /// The formula with its own constants folded.
    pub(super) fn new(formula: &Formula) -> Self {
        let (arena, root) = (formula.arena(), formula.root());
        let (mut gates, edges) = counts(formula);
        gates[root.index()].holders = 1;
        let mut residual = Self {
            root,
            operands: Adjacency::new(edges.clone(), gates.len(), |edge| edge.gate),
            users: Adjacency::new(edges, gates.len(), |edge| edge.operand),
            gates,
            variables: vec![None; formula.names().len()],
            folded: Vec::new(),
            gone: Vec::new(),
            marks: Vec::new(),
        };
        for id in arena.ids() {
            if let Node::Variable(var) = arena.node(id) {
                residual.variables[var.index()] = Some(id);
            } else if residual.gates[id.index()].fold_if_decided() {
                residual.folded.push(id);
            }
        }
        residual.propagate(0);
        residual
    }

    /// The constant that the formula has folded to.
    pub(super) fn value(&self) -> Option<bool> {
        self.gates[self.root.index()].value
    }

    /// Whether the variable is left, given that the formula has not folded to a constant.
    pub(super) fn holds(&self, var: Var) -> bool {
        let gate = self.variables[var.index()].map(|id| &self.gates[id.index()]);
        gate.is_some_and(|gate| gate.value.is_none() && gate.holders > 0)
    }

    /// Makes a literal of a variable that is left true, and folds.
    pub(super) fn substitute(&mut self, literal: Lit) {
        let id = self.variables[literal.var().index()].expect("a variable that is left has a gate");
        self.marks.push((self.folded.len(), self.gone.len()));
        self.gates[id.index()].value = Some(literal.is_positive());
        self.folded.push(id);
        self.propagate(self.folded.len() - 1);
    }

    /// Takes back the latest substitution.
    pub(super) fn undo_substitution(&mut self) {
        let (folded, gone) = self.marks.pop().expect("there is a substitution to undo");
        for id in self.gone.drain(gone..) {
            self.operands.of(id).iter().for_each(|edge| self.gates[edge.operand.index()].holders += 1);
        }
        for id in self.folded.drain(folded..) {
            let value = self.gates[id.index()].value.take() == Some(true);
            for edge in self.users.of(id) {
                self.gates[edge.gate.index()].shift(edge.shift(value).map(|shift| -shift));
            }
        }
    }

    /// Passes the values of the gates in `folded[start..]` up, and then their absence down.
    fn propagate(&mut self, start: usize) {
        let mut next = start;
        while let Some(&id) = self.folded.get(next) {
            next += 1;
            let value = self.gates[id.index()].value == Some(true);
            for edge in self.users.of(id) {
                let gate = &mut self.gates[edge.gate.index()];
                gate.shift(edge.shift(value));
                if gate.fold_if_decided() {
                    self.folded.push(edge.gate);
                }
            }
        }
        // At a leaf nobody asks what is present, and working it out would visit the whole formula.
        if self.value().is_some() {
            return;
        }
        next = self.gone.len();
        self.gone.extend(self.folded[start..].iter().filter(|id| self.gates[id.index()].holders > 0));
        while let Some(&id) = self.gone.get(next) {
            next += 1;
            for edge in self.operands.of(id) {
                let operand = &mut self.gates[edge.operand.index()];
                operand.holders -= 1;
                if operand.holders == 0 && operand.value.is_none() {
                    self.gone.push(edge.operand);
                }
            }
        }
    }
}

impl Gate {
    fn shift(&mut self, [least, most]: [i64; 2]) {
        self.extremes = [self.extremes[0] + least, self.extremes[1] + most];
    }

    /// Whether the gate has got its value just now.
    fn fold_if_decided(&mut self) -> bool {
        self.value.is_none() && {
            self.value = self.bound.admits_between(self.extremes, self.threshold);
            self.value.is_some()
        }
    }
}

/// A gate for each subformula, and their edges. The inner links of a chain have no edge.
fn counts(formula: &Formula) -> (Vec<Gate>, Vec<Edge>) {
    let arena = formula.arena();
    let mut uses = vec![0_usize; arena.ids().len()];
    arena.ids().flat_map(|id| arena.operands(id)).for_each(|operand| uses[operand.index()] += 1);

    // The gate that stands for each subformula: itself, or the head of the chain that it is a link of.
    let mut heads: Vec<Id> = arena.ids().collect();
    let mut edges = Vec::new();
    for id in arena.ids().rev() {
        let connective_of =
            |id| if let Node::Binary(connective, ..) = arena.node(id) { Some(connective) } else { None };
        let (gate, connective) = (heads[id.index()], connective_of(id));
        let is_chain = matches!(connective, Some(Connective::And | Connective::Or));
        for (place, operand) in arena.operands(id).enumerate() {
            if is_chain && connective_of(operand) == connective && uses[operand.index()] == 1 {
                heads[operand.index()] = gate;
            } else {
                let is_negated = match connective {
                    Some(Connective::And) => true,
                    Some(Connective::Implies | Connective::Iff) => place == 0,
                    _ => false,
                };
                let is_sum = matches!(arena.node(id), Node::Sum(..));
                let weight = if is_sum { arena.linear(id).weights[place] } else { 1 };
                edges.push(Edge { operand, gate, is_negated, weight });
            }
        }
    }

    let gate = |id| {
        let (bound, threshold) = match arena.node(id) {
            Node::Constant(value) => (Bound::AtLeast, i64::from(!value)),
            Node::Variable(_) | Node::Not(_) | Node::Binary(Connective::And | Connective::Nor, ..) => {
                (Bound::AtMost, 0)
            }
            Node::Binary(Connective::Or | Connective::Implies, ..) => (Bound::AtLeast, 1),
            Node::Binary(Connective::Xor | Connective::Iff, ..) => (Bound::Exactly, 1),
            Node::Binary(Connective::Nand, ..) => (Bound::AtMost, 1),
            Node::Count(bound, threshold, _) => (bound, threshold.into()),
            Node::Sum(bound, ..) => (bound, arena.linear(id).threshold),
        };
        Gate { bound, threshold, extremes: [0; 2], value: None, holders: 0 }
    };
    let mut gates: Vec<Gate> = arena.ids().map(gate).collect();
    for edge in &edges {
        gates[edge.gate.index()].shift([edge.weight.min(0), edge.weight.max(0)]);
        gates[edge.operand.index()].holders += 1;
    }
    (gates, edges)
}
