//! Simulation, which tells apart the nodes that are surely different.
//!
//! A node's *signature* is a hash of its values under all patterns so far, the same for a node and
//! its negation. Counterexamples gather in a *pending* word, which is evaluated only for the nodes
//! that are asked about, and is folded into all signatures once it is full.

use fastrand::Rng;

use super::{Circuit, TRUE};
use crate::support::effort::Ticks;
use crate::support::literal::{self, Lit, LitMap, Var, VarMap};

/// The words of random patterns at the start are simulated this many at a time.
const LANES: usize = 4;

/// In each round, an input is true, or in other lanes false, with a chance of one in two to this power.
const BIASES: [u32; 4] = [1, 2, 3, 5];

/// Small circuits get more rounds, until about this many clauses have been simulated.
const SIMULATED_CLAUSES: usize = 300_000;

/// Each counterexample fills this many bits: itself, and neighbours with a few inputs flipped.
const BITS_PER_COUNTEREXAMPLE: u32 = 4;

pub(super) struct Simulation {
    signatures: VarMap<u64>,
    /// Each node's value under the very first pattern.
    phases: VarMap<bool>,
    pending: VarMap<[u64; 1]>,
    /// The number of counterexamples that there were when a gate's pending word was evaluated.
    stamps: VarMap<u32>,
    counterexamples: u32,
    stack: Vec<Var>,
    random: Rng,
}

impl Simulation {
    /// Simulates random patterns, some even and some with most inputs true or false.
    pub fn new(circuit: &Circuit, images: &LitMap<Lit>, seed: u64, ticks: &mut Ticks) -> Self {
        let count = circuit.node_count();
        let mut simulation = Self {
            signatures: VarMap::filled(count, 0),
            phases: VarMap::filled(count, true),
            pending: VarMap::filled(count, [u64::MAX]),
            stamps: VarMap::filled(count, u32::MAX),
            counterexamples: 0,
            stack: Vec::new(),
            random: Rng::with_seed(seed),
        };
        let mut words = VarMap::filled(count, [u64::MAX; LANES]);
        let rounds = (SIMULATED_CLAUSES / (1 + circuit.clauses.len())).clamp(BIASES.len(), 8 * BIASES.len());
        for bias in BIASES.into_iter().cycle().take(rounds) {
            let is_first = simulation.signatures[TRUE.var()] == 0;
            for node in literal::variables(count) {
                if circuit.is_gate(node) {
                    words[node] = evaluate(circuit, images, node, &words);
                } else if node != TRUE.var() {
                    words[node] = std::array::from_fn(|lane| {
                        let sparse = (0..bias).fold(u64::MAX, |word, _| word & simulation.random.u64(..));
                        if lane % 2 == 0 { sparse } else { !sparse }
                    });
                }
                if is_first {
                    simulation.phases[node] = words[node][0] & 1 == 1;
                }
                words[node].into_iter().for_each(|word| simulation.fold(node, word));
            }
            *ticks += Ticks(circuit.clauses.len() as u64 / 2);
        }
        simulation.draw_pending(circuit);
        simulation
    }

    pub fn signature(&self, node: Var) -> u64 {
        self.signatures[node]
    }

    /// How many signatures exactly two nodes have. Larger classes are mostly of signals that seldom change.
    pub fn count_twins(&self) -> usize {
        let mut signatures = self.signatures.to_vec();
        signatures.sort_unstable();
        signatures.chunk_by(u64::eq).filter(|class| class.len() == 2).count()
    }

    /// The literal of `other` that may equal `node`, unless the pending word tells them apart.
    pub fn twin(
        &mut self,
        circuit: &Circuit,
        images: &LitMap<Lit>,
        [node, other]: [Var; 2],
        ticks: &mut Ticks,
    ) -> Option<Lit> {
        let twin = other.lit(self.phases[node] == self.phases[other]);
        if !self.counterexamples.is_multiple_of(Self::COUNTEREXAMPLES_PER_WORD) {
            [node, other].into_iter().for_each(|node| self.evaluate_cone(circuit, images, node, ticks));
            return (self.pending[node] == word(&self.pending, twin)).then_some(twin);
        }
        Some(twin)
    }

    const COUNTEREXAMPLES_PER_WORD: u32 = u64::BITS / BITS_PER_COUNTEREXAMPLE;

    /// Records values of some inputs. Returns whether the signatures have changed.
    pub fn record(
        &mut self,
        circuit: &Circuit,
        images: &LitMap<Lit>,
        inputs: &[Lit],
        ticks: &mut Ticks,
    ) -> bool {
        let shift = self.counterexamples % Self::COUNTEREXAMPLES_PER_WORD * BITS_PER_COUNTEREXAMPLE;
        let mask = ((1 << BITS_PER_COUNTEREXAMPLE) - 1) << shift;
        for input in inputs {
            let [word] = &mut self.pending[input.var()];
            *word = if input.is_positive() { *word | mask } else { *word & !mask };
        }
        for bit in 1..BITS_PER_COUNTEREXAMPLE {
            if let Some(input) = self.random.choice(inputs) {
                self.pending[input.var()][0] ^= 1 << (shift + bit);
            }
        }
        self.counterexamples += 1;
        let is_full = self.counterexamples.is_multiple_of(Self::COUNTEREXAMPLES_PER_WORD);
        if is_full {
            for node in literal::variables(circuit.node_count()) {
                if images[node.lit(true)].var() == node {
                    if circuit.is_gate(node) {
                        self.pending[node] = evaluate(circuit, images, node, &self.pending);
                    }
                    self.fold(node, self.pending[node][0]);
                }
            }
            *ticks += Ticks(circuit.clauses.len() as u64 / 3);
            self.draw_pending(circuit);
        }
        is_full
    }

    fn draw_pending(&mut self, circuit: &Circuit) {
        let inputs =
            literal::variables(circuit.node_count()).skip(1).take_while(|&node| !circuit.is_gate(node));
        inputs.for_each(|node| self.pending[node] = [self.random.u64(..)]);
    }

    fn fold(&mut self, node: Var, word: u64) {
        let word = if self.phases[node] { word } else { !word };
        let product =
            u128::from(self.signatures[node] ^ word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
        self.signatures[node] = product as u64 ^ (product >> 64) as u64;
    }

    fn evaluate_cone(&mut self, circuit: &Circuit, images: &LitMap<Lit>, top: Var, ticks: &mut Ticks) {
        self.stack.push(top);
        while let Some(&node) = self.stack.last() {
            let is_stale = |&node: &Var| self.stamps[node] != self.counterexamples && circuit.is_gate(node);
            let height = self.stack.len();
            if is_stale(&node) {
                let inputs = circuit.causes(node).flatten().map(|&input| images[input].var());
                self.stack.extend(inputs.filter(is_stale));
                *ticks += Ticks(1);
                if self.stack.len() > height {
                    continue;
                }
                self.pending[node] = evaluate(circuit, images, node, &self.pending);
                self.stamps[node] = self.counterexamples;
            }
            self.stack.pop();
        }
    }
}

#[inline]
fn word<const N: usize>(words: &VarMap<[u64; N]>, literal: Lit) -> [u64; N] {
    words[literal.var()].map(|word| word ^ u64::from(!literal.is_positive()).wrapping_neg())
}

#[inline]
fn evaluate<const N: usize>(
    circuit: &Circuit,
    images: &LitMap<Lit>,
    node: Var,
    words: &VarMap<[u64; N]>,
) -> [u64; N] {
    circuit.causes(node).fold([0; N], |value, cause| {
        let unforced = cause.iter().fold([0; N], |any, &input| {
            let input = word(words, images[input]);
            std::array::from_fn(|lane| any[lane] | input[lane])
        });
        std::array::from_fn(|lane| value[lane] | !unforced[lane])
    })
}
