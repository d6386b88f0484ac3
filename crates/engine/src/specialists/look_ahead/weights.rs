//! Recursive weights: an estimate of how much making each literal true would constrain the rest.
//!
//! A literal weighs as much as the clauses that it shortens. A shortened clause weighs the product
//! of its other literals' weights, since one of them must now hold, and less the longer it is. Each
//! round starts from the last one's weights, scaled to an average of one, and sees a step further.

use super::residue::Residue;
use crate::support::literal::{Lit, LitMap, Var};

/// What a new unit clause weighs, against a new binary one.
const UNIT_FACTOR: f32 = 6.0;

/// What each literal beyond two leaves of a new clause's weight.
const DECAY: f32 = 0.2;

/// Longer clauses weigh as much as one of this length, and so never nothing.
const LONGEST_WEIGHED: usize = 12;

/// The bounds of a scaled weight.
const LIGHTEST: f32 = 0.1;
const HEAVIEST: f32 = 100.0;

/// What a satisfied binary clause takes off a literal's net weight.
const RELIEF: f32 = 0.5;

/// Each round weighs the literals by the weights of the last, at the cost of a pass over the clauses.
const ROUNDS: usize = 2;

pub(super) struct Weights {
    scaled: LitMap<f32>,
    /// The weight that comes from binary clauses.
    implying: LitMap<f32>,
    /// The weight that comes from longer ones.
    shortening: LitMap<f32>,
    /// The variables of the residue last weighed.
    pub variables: Vec<Var>,
}

impl Weights {
    pub fn new(variable_count: usize) -> Self {
        let filled = |weight| LitMap::filled(variable_count, weight);
        Self { scaled: filled(1.0), implying: filled(0.0), shortening: filled(0.0), variables: Vec::new() }
    }

    /// How good a split on this variable promises to be. Both branches have to be small.
    #[inline]
    pub fn promise(&self, var: Var) -> f32 {
        self.scaled[var.lit(true)] * self.scaled[var.lit(false)]
    }

    /// What the literal alone does to the formula, without the literals that it implies.
    #[inline]
    pub fn net(&self, literal: Lit) -> f32 {
        self.shortening[literal] - RELIEF * self.implying[!literal]
    }

    /// Weighs the literals of a residue that is not empty.
    pub fn update(&mut self, residue: &Residue) {
        for _ in 0..ROUNDS {
            self.gather(residue);
            self.scale();
        }
        self.variables.resize(self.scaled.len() / 2, Var(0));
        let mut count = 0;
        let pairs = self.implying.chunks_exact(2).zip(self.shortening.chunks_exact(2));
        for (index, (implying, shortening)) in pairs.enumerate() {
            self.variables[count] = Var(index as u32);
            count += usize::from(implying[0] + implying[1] + shortening[0] + shortening[1] > 0.0);
        }
        self.variables.truncate(count);
    }

    fn gather(&mut self, residue: &Residue) {
        // Slices of one length share their bounds checks.
        let scaled = &*self.scaled;
        let implying = &mut (*self.implying)[..scaled.len()];
        let shortening = &mut (*self.shortening)[..scaled.len()];
        implying.fill(0.0);
        shortening.fill(0.0);
        let weight = |literal: Lit| scaled[literal.index()];
        let mut add = |literal: Lit, weight: f32| shortening[(!literal).index()] += weight;
        for &[a, b] in residue.binary.clauses() {
            implying[(!a).index()] += weight(b);
            implying[(!b).index()] += weight(a);
        }
        for &[a, b, c] in residue.ternary.clauses() {
            let [x, y, z] = [a, b, c].map(weight);
            add(a, y * z);
            add(b, x * z);
            add(c, x * y);
        }
        for &[a, b, c, d] in residue.quaternary.clauses() {
            let [w, x, y, z] = [a, b, c, d].map(weight);
            let (front, back) = (DECAY * w * x, DECAY * y * z);
            add(a, x * back);
            add(b, w * back);
            add(c, z * front);
            add(d, y * front);
        }
        for clause in residue.long.iter() {
            let weight = (3..clause.len().min(LONGEST_WEIGHED)).fold(1.0, |weight, _| weight * DECAY);
            clause.iter().for_each(|&literal| add(literal, weight));
        }
    }

    fn scale(&mut self) {
        let mut count = 0_u32;
        for ((weight, implying), shortening) in
            self.scaled.iter_mut().zip(&*self.implying).zip(&*self.shortening)
        {
            *weight = UNIT_FACTOR * implying + shortening;
            count += u32::from(*weight > 0.0);
        }
        // Several sums at once, since the compiler may not reorder a single one.
        let (chunks, rest) = self.scaled.as_chunks::<8>();
        let sums = chunks.iter().fold([0.0; 8], |sums, chunk| std::array::from_fn(|at| sums[at] + chunk[at]));
        let factor = (1.0 - LIGHTEST) * count as f32 / sums.iter().chain(rest).sum::<f32>();
        self.scaled.iter_mut().for_each(|weight| *weight = (*weight * factor + LIGHTEST).min(HEAVIEST));
    }
}
