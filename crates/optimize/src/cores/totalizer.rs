//! Clauses that count: a balanced tree over the terms of a sum, whose outputs are made when they are first needed.
//!
//! An output of a node is true if the node's terms reach a threshold. With weights this is the generalised totalizer
//! (Joshi, Martins and Manquinho, 2015). The proof defines each output by the terms below it, so a clause is the sum
//! of three definitions (Berg and others, "Certified core-guided MaxSAT solving", 2023).

use rustc_hash::FxHashMap;
use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit, Var};

use crate::proof::{Chain, Id, Log};

/// A literal that is true if some terms reach a threshold, with the two halves of its definition in the proof.
#[derive(Clone, Copy)]
pub(crate) struct Output {
    pub literal: Lit,
    /// "Only if" and "if". They are 0 if the output is itself the only term.
    pub definition: [Id; 2],
}

/// Where the clauses go.
pub(super) trait Encoder {
    fn new_variable(&mut self) -> Var;
    fn add_clause(&mut self, clause: &[Lit]);
}

pub(super) struct Totalizer {
    terms: Vec<(u64, Lit)>,
    /// The root is the last.
    nodes: Vec<Node>,
    outputs: FxHashMap<(usize, u64), Output>,
}

struct Node {
    range: std::ops::Range<usize>,
    children: Option<[usize; 2]>,
    /// What its terms can add up to, in order, up to the first that reaches the cap.
    sums: Vec<u64>,
}

impl Totalizer {
    /// A tree for thresholds up to `cap`, unless its nodes would have more pairs of sums than the budget.
    pub fn new(terms: Vec<(u64, Lit)>, cap: u64, budget: &mut usize) -> Option<Self> {
        let mut totalizer = Self { terms, nodes: Vec::new(), outputs: FxHashMap::default() };
        totalizer.build(0..totalizer.terms.len(), cap, budget).map(|_| totalizer)
    }

    /// The output for the least sum from a positive threshold up, and that sum, if there is one.
    pub fn at_least(&mut self, threshold: u64, encoder: &mut dyn Encoder, log: &Log) -> Option<Output> {
        let root = self.nodes.len() - 1;
        (threshold <= *self.nodes[root].sums.last()?).then(|| self.output(root, threshold, encoder, log))
    }

    fn build(&mut self, range: std::ops::Range<usize>, cap: u64, budget: &mut usize) -> Option<usize> {
        let (children, sums) = if range.len() == 1 {
            (None, vec![0, self.terms[range.start].0])
        } else {
            let middle = range.start + range.len() / 2;
            let children =
                [self.build(range.start..middle, cap, budget)?, self.build(middle..range.end, cap, budget)?];
            let [left, right] = children.map(|child| &self.nodes[child].sums);
            *budget = budget.checked_sub(left.len() * right.len())?;
            let is_count = |sums: &[u64]| sums.last() == Some(&(sums.len() as u64 - 1));
            let mut sums: Vec<u64> = match is_count(left) && is_count(right) {
                true => (0..(left.len() + right.len() - 1) as u64).collect(),
                false => left.iter().flat_map(|left| right.iter().map(move |right| left + right)).collect(),
            };
            sums.sort_unstable();
            sums.dedup();
            sums.truncate(1 + sums.partition_point(|&sum| sum < cap));
            (Some(children), sums)
        };
        self.nodes.push(Node { range, children, sums });
        Some(self.nodes.len() - 1)
    }

    fn output(&mut self, node: usize, threshold: u64, encoder: &mut dyn Encoder, log: &Log) -> Output {
        let terms = &self.terms[self.nodes[node].range.clone()];
        let Some([left, right]) = self.nodes[node].children else {
            return Output { literal: terms[0].1, definition: [0; 2] };
        };
        if let Some(&output) = self.outputs.get(&(node, threshold)) {
            return output;
        }
        let var = encoder.new_variable();
        let meaning = || Inequality {
            terms: terms.iter().map(|&(weight, literal)| (integer(weight), literal)).collect(),
            degree: integer(threshold),
        };
        let output = Output { literal: var.lit(true), definition: log.define(var, meaning) };
        let reach = self.nodes[right].sums.last().copied().unwrap_or(0);
        let mut last = None;
        for position in
            self.nodes[left].sums.partition_point(|&sum| sum + reach < threshold)..self.nodes[left].sums.len()
        {
            let (first, sums) = (self.nodes[left].sums[position], &self.nodes[right].sums);
            let second = sums[sums.partition_point(|&sum| first + sum < threshold)];
            // A larger first part with the same second part says nothing new.
            if last.replace(second) == Some(second) {
                continue;
            }
            let parts = [(left, first), (right, second)];
            let inputs = parts.map(|(child, sum)| (sum > 0).then(|| self.output(child, sum, encoder, log)));
            if log.is_on() {
                self.derive(output, parts, inputs, log);
            }
            let negated = inputs.iter().flatten().map(|input| !input.literal);
            encoder.add_clause(&negated.chain([output.literal]).collect::<Vec<_>>());
            if second == 0 {
                break;
            }
        }
        self.outputs.insert((node, threshold), output);
        output
    }

    /// Derives that the inputs imply the output: the terms cancel, and saturation leaves a clause.
    fn derive(&self, output: Output, parts: [(usize, u64); 2], inputs: [Option<Output>; 2], log: &Log) {
        let mut chain = Chain::new(log);
        chain.add(output.definition[1], &Integer::ONE);
        for ((child, _), input) in parts.into_iter().zip(inputs) {
            match input {
                Some(input) if input.definition[0] != 0 => _ = chain.add(input.definition[0], &Integer::ONE),
                Some(_) => {}
                None => {
                    for &(weight, literal) in &self.terms[self.nodes[child].range.clone()] {
                        chain.add_axiom(literal, &integer(weight));
                    }
                }
            }
        }
        chain.saturate().finish();
    }
}

fn integer(value: u64) -> Integer {
    Integer::from(value as i64)
}
