//! Disguises a formula without changing its number of models, so that a solver's luck with one
//! ordering averages out.

use std::fmt;

use fastrand::Rng;
use verdict_cnf::{Clauses, Cnf, DenseNumbering, Lit, TooLarge, Var};

/// One reproducible reordering of variables, clauses and the literals within each clause.
#[derive(Clone, Copy)]
pub struct Shuffle {
    pub seed: u64,
    /// Whether to also negate about half of the variables throughout.
    pub polarities: bool,
}

impl Shuffle {
    pub fn apply(self, cnf: &Cnf) -> Result<Cnf, TooLarge> {
        let mut random = Rng::with_seed(self.seed);
        // Only the variables in use trade places, so a huge number in the header costs nothing.
        let mut used = DenseNumbering::default();
        used.reserve_for(cnf);
        for literal in cnf.clauses().literals().iter().chain(cnf.xors().literals()) {
            used.insert(literal.var());
        }
        let mut images: Vec<Lit> =
            used.variables().iter().map(|var| var.lit(random.bool() || !self.polarities)).collect();
        random.shuffle(&mut images);
        let mut rename = |literal: &Lit| {
            let image = images[used.insert(literal.var())];
            if literal.is_positive() { image } else { !image }
        };

        let mut shuffled = Cnf::new();
        if let Some(highest) = cnf.variable_count().checked_sub(1) {
            shuffled.declare(Var::from_index(highest as usize));
        }
        let mut copy = |constraints: &Clauses, add: fn(&mut Cnf, &[Lit]) -> Result<(), TooLarge>| {
            let mut order: Vec<usize> = (0..constraints.len()).collect();
            random.shuffle(&mut order);
            let mut renamed = Vec::new();
            order.into_iter().try_for_each(|position| {
                renamed.clear();
                renamed.extend(constraints.get(position).iter().map(&mut rename));
                random.shuffle(&mut renamed);
                add(&mut shuffled, &renamed)
            })
        };
        copy(cnf.clauses(), Cnf::add_clause)?;
        copy(cnf.xors(), Cnf::add_xor)?;
        Ok(shuffled)
    }
}

impl fmt::Display for Shuffle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.seed, if self.polarities { "p" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use verdict_cnf::dimacs::{self, Strictness};

    use super::*;
    use crate::generate::tests::count_models;

    #[test]
    fn keeps_the_models_and_flips_signs_only_when_asked() {
        let text = b"p cnf 8 5\n1 2 3 0\n1 -4 0\n2 4 5 7 0\n-1 5 0\nx2 3 7 0\n";
        let cnf = dimacs::read(&text[..], Strictness::default()).unwrap().cnf;
        let negations =
            |cnf: &Cnf| cnf.clauses().literals().iter().filter(|literal| !literal.is_positive()).count();
        for polarities in [false, true] {
            let shuffle = |seed| Shuffle { seed, polarities }.apply(&cnf).unwrap();
            for seed in 0..20 {
                assert_eq!(count_models(&shuffle(seed)), count_models(&cnf));
                assert_eq!(shuffle(seed), shuffle(seed));
                assert_ne!(shuffle(seed), shuffle(seed + 1));
            }
            assert_eq!((0..20).any(|seed| negations(&shuffle(seed)) != 2), polarities);
        }
    }
}
