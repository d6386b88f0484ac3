//! Circuit sweeping: finding the signals of an encoded circuit that are equal or constant.
//!
//! Two copies of a circuit that must agree are hard for search, yet easy from the inputs up: each
//! signal is proved equal to its twin while the signals below it are already merged. The circuit is
//! recovered from the input's clauses, simulation proposes twins, and the embedded solver decides.
//!
//! Every clause that it adds follows from the formula. It costs a few passes over the clauses, and beyond that
//! only what its merges earn. See Kuehlmann, "Dynamic transition relation simplification for bounded property
//! checking", 2004, and Mishchenko, Chatterjee, Jiang and Brayton, "FRAIGs", 2005.

mod exhaustive;
mod extract;
mod simulation;
mod sweep;

use std::ops::Range;

use verdict_cnf::Cnf;

pub(crate) use self::exhaustive::Exhaustion;
use super::snapshot::Snapshot;
use super::{Finding, Keep, Resources, Specialist, View, is_dense};
use crate::support::literal::{self, Lit, Var, VarMap};
use crate::support::rows::Rows;
use crate::{Method, Options};

/// Finds units and equivalences, and leaves the answer to search.
pub(crate) struct CircuitSweeping;

impl Specialist for CircuitSweeping {
    fn method(&self) -> Method {
        Method::Cdcl
    }

    fn keeps(&self) -> Keep {
        Keep::Models
    }

    fn view(&self) -> View {
        View::AsWritten
    }

    fn applies(&self, formula: &Cnf, options: &Options) -> bool {
        options.circuit_reward != 0 && !is_dense(formula)
    }

    fn examine(&self, snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
        sweep::sweep(snapshot, resources)
    }
}

/// The node that is always true.
const TRUE: Lit = Lit(0);

/// Gates over *nodes*, which are variables numbered so that each comes after its inputs.
struct Circuit {
    /// The clauses of all gates in order, each with its gate's literal first.
    clauses: Rows<Lit>,
    /// Where each node's clauses start, and then where the last ones end. A free input has none.
    starts: Vec<u32>,
    /// The snapshot's variable for each node but the constant.
    names: VarMap<Var>,
    /// By clause of the snapshot.
    is_in_gate: Vec<bool>,
}

impl Circuit {
    fn node_count(&self) -> usize {
        self.names.len()
    }

    fn clause_range(&self, node: Var) -> Range<usize> {
        self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize
    }

    fn is_gate(&self, node: Var) -> bool {
        !self.clause_range(node).is_empty()
    }

    fn gate(&self, node: Var) -> impl Iterator<Item = &[Lit]> {
        self.clause_range(node).map(|clause| &self.clauses[clause])
    }

    /// The other literals of each clause that makes the node true once those are false.
    fn causes(&self, node: Var) -> impl Iterator<Item = &[Lit]> {
        self.gate(node).take_while(|clause| clause[0].is_positive()).map(|clause| &clause[1..])
    }

    /// The snapshot's units, and its clauses that are in no gate, over nodes.
    fn constraints(&self, snapshot: &Snapshot) -> Rows<Lit> {
        let mut nodes = VarMap::filled(snapshot.variable_count(), TRUE.var());
        literal::variables(self.node_count()).skip(1).for_each(|node| nodes[self.names[node]] = node);
        let rename = |literal: &Lit| nodes[literal.var()].lit(literal.is_positive());
        let others = snapshot.clauses.iter().zip(&self.is_in_gate).filter(|&(_, &is_in_gate)| !is_in_gate);
        let mut constraints: Rows<Lit> = others.map(|(clause, _)| clause.iter().map(rename)).collect();
        let units =
            literal::literals(snapshot.variable_count()).filter(|&literal| snapshot.is_fixed[literal]);
        units.for_each(|unit| constraints.push([rename(&unit)]));
        constraints
    }

    fn name(&self, literal: Lit) -> Lit {
        self.names[literal.var()].lit(literal.is_positive())
    }
}
