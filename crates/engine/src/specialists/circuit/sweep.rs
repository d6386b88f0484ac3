//! The sweep itself: each gate in turn is merged with an earlier node, if the two are proved equal.
//!
//! A gate is first compared with one that has the same clauses over the merged inputs, which is
//! congruence closure for gates of any kind, and then with those of the same signature. A proof is
//! tried on a *window* of the gates just below the two, and on larger ones while that leaves a
//! doubt. Merges earn the ticks that the sweep goes on with, so it soon ends where there are none.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::extract::extract;
use super::simulation::Simulation;
use super::{Circuit, TRUE};
use crate::Activity;
use crate::core::embedded::{Embedded, Reply};
use crate::specialists::snapshot::Snapshot;
use crate::specialists::{Derivation, Finding, Keep, Resources};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{self, Lit, LitMap, Var, VarMap};
use crate::support::rows::Rows;

/// The gates in each window.
const WINDOWS: [usize; 4] = [8, 48, 400, 50_000];

/// The conflicts that one proof may take. The limit halves when it is reached, and doubles when a
/// proof comes near it.
const CONFLICT_LIMITS: RangeInclusive<u64> = 100..=20_000;

/// A circuit in which fewer than one in this many gates have a twin hardly consists of two copies.
const GATES_PER_MERGE: usize = 8;

/// A formula is no circuit unless one clause in this many belongs to a gate.
const CLAUSES_PER_GATE_CLAUSE: usize = 4;

/// Enough to extract an ordinary circuit whole.
const EXTRACTION_TICKS_PER_LITERAL: u64 = 12;
/// What the sweep may spend before any merge has earned more.
const FIRST_TICKS: u64 = 500_000;
const FIRST_TICKS_PER_LITERAL: u64 = 20;

/// Finds units and equivalences in a snapshot whose units have not been propagated, if simulation
/// suggests two copies of a circuit.
pub(super) fn sweep(snapshot: &Snapshot, resources: &mut Resources<'_>) -> Finding {
    let Resources { context, statistics, ticks, derivation } = resources;
    context.observer.begin(Activity::Circuit);
    let size = snapshot.clauses.entries().len() as u64;
    let budget = Budget::new(*ticks, Ticks(EXTRACTION_TICKS_PER_LITERAL * size), &context.limits);
    let circuit = extract(snapshot, Keep::Models, ticks, budget);
    if CLAUSES_PER_GATE_CLAUSE * circuit.clauses.len() < snapshot.clauses.len() {
        return Finding::Nothing;
    }
    let mut sweeper = Sweeper::new(snapshot, &circuit, context.options.seed, ticks);
    let gates = literal::variables(circuit.node_count()).filter(|&node| circuit.is_gate(node));
    let (gate_count, twin_count) = (gates.clone().count(), sweeper.simulation.count_twins());
    context
        .observer
        .note(format_args!("circuit: {gate_count} gates, of which {twin_count} seem to have a twin"));
    if GATES_PER_MERGE * twin_count < gate_count {
        return Finding::Nothing;
    }
    let mut allowance = Ticks(FIRST_TICKS + FIRST_TICKS_PER_LITERAL * size);
    let mut merged = 0;
    for node in gates.take_while(|_| !context.limits.stop_requested()) {
        if sweeper.visit(node, sweeper.ticks < allowance, derivation) {
            merged += 1;
            allowance += Ticks(context.options.circuit_reward);
        }
    }
    *ticks += sweeper.ticks;
    statistics.merged_gates += merged as u64;
    context.observer.note(format_args!("circuit: {merged} gates merged"));
    Finding::Clauses(sweeper.found)
}

enum Comparison {
    Equal,
    /// The embedded solver holds a counterexample on the inputs.
    Different,
    Unknown,
}

struct Sweeper<'a> {
    circuit: &'a Circuit,
    /// The literal that each has been merged into, or itself.
    images: LitMap<Lit>,
    simulation: Simulation,
    /// The earlier nodes that were found to differ from all before them, and the same by signature.
    distinct: Vec<Var>,
    latest_by_signature: FxHashMap<u64, Var>,
    previous_with_signature: VarMap<Option<Var>>,
    /// A gate's literal for the hash of its merged clauses.
    by_shape: FxHashMap<u64, Lit>,
    solver: Embedded,
    conflict_limit: u64,
    frontier: BinaryHeap<Var>,
    clause: Vec<Lit>,
    /// The merges, as clauses over the snapshot's variables.
    found: Rows<Lit>,
    ticks: Ticks,
}

impl<'a> Sweeper<'a> {
    fn new(snapshot: &Snapshot, circuit: &'a Circuit, seed: u64, ticks: &mut Ticks) -> Self {
        let mut images = LitMap::filled(circuit.node_count(), TRUE);
        for literal in literal::literals(circuit.node_count()) {
            let is_input = literal.var() != TRUE.var() && !circuit.is_gate(literal.var());
            images[literal] =
                match [literal, !literal].map(|it| is_input && snapshot.is_fixed[circuit.name(it)]) {
                    [true, false] => TRUE,
                    [false, true] => !TRUE,
                    _ => literal,
                };
        }
        let mut sweeper = Self {
            circuit,
            simulation: Simulation::new(circuit, &images, seed, ticks),
            images,
            distinct: Vec::new(),
            latest_by_signature: FxHashMap::default(),
            previous_with_signature: VarMap::filled(circuit.node_count(), None),
            by_shape: FxHashMap::default(),
            solver: Embedded::default(),
            conflict_limit: 4 * CONFLICT_LIMITS.start(),
            frontier: BinaryHeap::new(),
            clause: Vec::new(),
            found: Rows::default(),
            ticks: Ticks(0),
        };
        for node in literal::variables(circuit.node_count()).take_while(|&node| !circuit.is_gate(node)) {
            if sweeper.images[node.lit(true)].var() == node {
                sweeper.list_as_distinct(node);
            }
        }
        sweeper
    }

    /// Returns whether the gate has been merged. Unless `is_thorough`, only the least window is tried.
    fn visit(&mut self, node: Var, is_thorough: bool, derivation: &mut Derivation<'_>) -> bool {
        let (shape, output) = self.shape(node, derivation);
        let congruent = *self.by_shape.entry(shape).or_insert(output);
        if congruent != output
            && let Comparison::Equal = self.compare([output, congruent], &WINDOWS[..1])
        {
            self.merge(output, congruent, derivation);
            return true;
        }
        let mut candidate = self.latest_by_signature.get(&self.simulation.signature(node)).copied();
        while let Some(other) = candidate {
            candidate = self.previous_with_signature[other];
            let pair = [node, other];
            let Some(twin) = self.simulation.twin(self.circuit, &self.images, pair, &mut self.ticks) else {
                continue;
            };
            match self.compare([node.lit(true), twin], if is_thorough { &WINDOWS } else { &WINDOWS[..1] }) {
                Comparison::Equal => {
                    self.merge(node.lit(true), twin, derivation);
                    return true;
                }
                Comparison::Different if self.record_counterexample() => {
                    candidate = self.latest_by_signature.get(&self.simulation.signature(node)).copied();
                }
                Comparison::Different => {}
                Comparison::Unknown => return false,
            }
        }
        self.list_as_distinct(node);
        false
    }

    fn list_as_distinct(&mut self, node: Var) {
        self.distinct.push(node);
        self.previous_with_signature[node] =
            self.latest_by_signature.insert(self.simulation.signature(node), node);
    }

    /// Returns whether the signatures have changed.
    fn record_counterexample(&mut self) -> bool {
        let inputs = self.solver.variables().iter().filter(|&&node| !self.circuit.is_gate(node));
        let values: Vec<Lit> = inputs.map(|node| node.lit(self.solver.is_true(node.lit(true)))).collect();
        let has_changed = self.simulation.record(self.circuit, &self.images, &values, &mut self.ticks);
        if has_changed {
            self.latest_by_signature.clear();
            self.ticks += Ticks(self.distinct.len() as u64 / 2);
            std::mem::take(&mut self.distinct).into_iter().for_each(|node| self.list_as_distinct(node));
        }
        has_changed
    }

    /// Puts a gate's clause over merged inputs in `self.clause`. Returns false if that is trivially true.
    fn merge_clause(&mut self, clause: &[Lit]) -> bool {
        self.clause.clear();
        self.clause.push(clause[0]);
        self.clause
            .extend(clause[1..].iter().map(|&input| self.images[input]).filter(|&input| input != !TRUE));
        self.clause[1..].sort_unstable();
        self.clause.dedup();
        self.clause.get(1) != Some(&TRUE) && self.clause.windows(2).all(|pair| pair[0] != !pair[1])
    }

    /// A hash of the gate's merged clauses, and the gate's literal that it stands for. A clause in
    /// which two inputs have become one propagates more than it did, so the proof is told of it.
    fn shape(&mut self, node: Var, derivation: &mut Derivation<'_>) -> (u64, Lit) {
        let mut hashes = [0_u64; 2];
        for clause in self.circuit.gate(node) {
            self.ticks += Ticks(1);
            if self.merge_clause(clause) {
                let hash = &mut hashes[usize::from(clause[0].is_positive())];
                let of_clause = FxBuildHasher.hash_one(&self.clause[1..]);
                *hash = hash.wrapping_add(of_clause.wrapping_mul(of_clause.rotate_left(31) | 1));
                if self.clause.len() < clause.len() {
                    self.write(&self.clause, derivation, Derivation::add);
                }
            }
        }
        let [negative, positive] = hashes;
        (
            FxBuildHasher.hash_one((negative.min(positive), negative.max(positive))),
            node.lit(negative < positive),
        )
    }

    fn compare(&mut self, [first, second]: [Lit; 2], windows: &[usize]) -> Comparison {
        for &size in windows {
            let (conflict_limit, conflicts) = (self.conflict_limit, self.solver.conflicts());
            let is_whole = self.load_window([first.var(), second.var()], size);
            let mut replies =
                [[first, !second], [!first, second]].into_iter().map(|difference| match difference {
                    [_, constant] if constant == !TRUE => Reply::Unsatisfiable,
                    [literal, TRUE] => self.solver.solve(&[literal], conflict_limit),
                    _ => self.solver.solve(&difference, conflict_limit),
                });
            let reply = replies.find(|&reply| reply != Reply::Unsatisfiable);
            self.ticks += self.solver.take_ticks();
            match reply {
                None => {
                    if 4 * (self.solver.conflicts() - conflicts) > conflict_limit {
                        self.conflict_limit = (2 * conflict_limit).min(*CONFLICT_LIMITS.end());
                    }
                    return Comparison::Equal;
                }
                Some(Reply::Satisfiable) if is_whole => return Comparison::Different,
                Some(Reply::Satisfiable) => {}
                Some(_) => {
                    self.conflict_limit = (conflict_limit / 2).max(*CONFLICT_LIMITS.start());
                    break;
                }
            }
        }
        Comparison::Unknown
    }

    /// Gives the solver the highest gates below and at the two nodes. Returns whether that was all.
    fn load_window(&mut self, tops: [Var; 2], size: usize) -> bool {
        self.solver.reset(self.circuit.node_count());
        self.frontier.clear();
        self.frontier.extend(tops);
        for _ in 0..size {
            let Some(node) = self.frontier.pop().filter(|&node| self.circuit.is_gate(node)) else {
                return true;
            };
            let known = self.solver.variables().len();
            for clause in self.circuit.gate(node) {
                if self.merge_clause(clause) {
                    self.solver.add_clause(self.clause.iter().copied());
                }
            }
            self.frontier.extend(self.solver.variables()[known..].iter().filter(|node| !tops.contains(node)));
        }
        self.frontier.peek().is_none_or(|&node| !self.circuit.is_gate(node))
    }

    /// Merges two literals that the solver has just proved equal.
    fn merge(&mut self, literal: Lit, twin: Lit, derivation: &mut Derivation<'_>) {
        if derivation.is_wanted() {
            self.solver.for_each_learned(|lemma| self.write(lemma, derivation, Derivation::add));
        }
        for link in [[!literal, twin], [literal, !twin]] {
            let link = match link {
                [_, TRUE] => continue,
                [_, constant] if constant == !TRUE => &link[..1],
                _ => &link[..],
            };
            self.write(link, derivation, Derivation::add);
            self.found.push(link.iter().map(|&literal| self.circuit.name(literal)));
        }
        if derivation.is_wanted() {
            self.solver.for_each_learned(|lemma| {
                if lemma.len() > 1 {
                    self.write(lemma, derivation, Derivation::delete);
                }
            });
        }
        let image = self.images[twin];
        (self.images[literal], self.images[!literal]) = (image, !image);
    }

    fn write<'p>(
        &self,
        clause: &[Lit],
        derivation: &mut Derivation<'p>,
        step: fn(&mut Derivation<'p>, &[Lit]),
    ) {
        if derivation.is_wanted() {
            step(derivation, &clause.iter().map(|&literal| self.circuit.name(literal)).collect::<Vec<_>>());
        }
    }
}
