//! The objective as cores have rewritten it (OLL: Andres and others, 2012; Morgado, Dodaro and Marques-Silva, 2014).
//!
//! A core says that some of its literals are true. Its least weight moves from each of them into the lower bound, and
//! is charged again for each further true literal, through outputs that count them. The objective is always at least
//! the lower bound plus the weights of the true literals here, and is equal to that if no last output is true.

use rustc_hash::FxHashMap;
use verdict_cnf::linear::{Inequality, Sum, Term};
use verdict_cnf::{Integer, Lit};

use super::oracle::Oracle;
use crate::proof::{Chain, Fact, Id, Log};

struct Core {
    literals: Vec<Lit>,
    weight: Integer,
    /// So many of the literals are true, or are counted by an output.
    counted: usize,
    /// The constraint that says so: the literals add up to the core's own bound and its outputs.
    id: Id,
}

pub(super) struct Objective {
    pub lower: Integer,
    /// In the order in which they came. A weight may have fallen to zero.
    terms: Vec<Term>,
    positions: FxHashMap<Lit, usize>,
    cores: Vec<Core>,
    /// For the last output of each core, that core.
    owners: FxHashMap<Lit, usize>,
    /// The cores that need a further output.
    pending: Vec<usize>,
    log: Log,
}

impl Objective {
    pub fn new(sum: &Sum, log: Log) -> Self {
        let positions = sum.terms.iter().enumerate().map(|(position, term)| (term.1, position)).collect();
        let (cores, owners, pending) = Default::default();
        Self { lower: sum.constant.clone(), terms: sum.terms.clone(), positions, cores, owners, pending, log }
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| term.0.is_positive())
    }

    pub fn weight(&self, literal: Lit) -> &Integer {
        self.positions.get(&literal).map_or(const { &Integer::ZERO }, |&position| &self.terms[position].0)
    }

    /// Takes in that so many of these literals are true. Their outputs wait for [`Self::extend`].
    pub fn add_core(&mut self, literals: Vec<Lit>, counted: usize, id: Id) {
        let weight =
            literals.iter().map(|&literal| self.weight(literal)).min().expect("a core has a literal").clone();
        self.lower += &(&weight * &counted.into());
        for literal in &literals {
            self.terms[self.positions[literal]].0 -= &weight;
            self.pending.extend(self.owners.remove(literal));
        }
        self.pending.push(self.cores.len());
        self.cores.push(Core { literals, weight, counted, id });
    }

    /// Asks for a further output wherever the last one is true.
    pub fn extend_past(&mut self, is_true: impl Fn(Lit) -> bool) {
        self.pending.extend(self.owners.extract_if(|&output, _| is_true(output)).map(|(_, core)| core));
    }

    /// Makes the next output that is due, if any is.
    pub fn extend(&mut self, oracle: &mut dyn Oracle) -> Option<Lit> {
        let key = std::iter::from_fn(|| self.pending.pop())
            .find(|&key| self.cores[key].counted < self.cores[key].literals.len())?;
        let core = &mut self.cores[key];
        let output = oracle.at_least(key, &core.literals, core.counted + 1);
        let mut chain = Chain::new(&self.log);
        chain.add(core.id, &core.counted.into()).add(output.definition[0], &Integer::ONE);
        core.counted += 1;
        core.id = chain.divide(&core.counted.into()).finish();
        self.positions.insert(output.literal, self.terms.len());
        self.terms.push((core.weight.clone(), output.literal));
        self.owners.insert(output.literal, key);
        Some(output.literal)
    }

    /// Rewrites the demand for a model that costs less than `upper`.
    pub fn rewritten(&self, demand: Id, upper: &Integer) -> Fact {
        let mut chain = Chain::new(&self.log);
        chain.add(demand, &Integer::ONE);
        self.cores.iter().for_each(|core| _ = chain.add(core.id, &core.weight));
        let sum = Sum { terms: self.terms().cloned().collect(), constant: self.lower.clone() };
        let inequality: Inequality = sum.at_most(&(upper - &Integer::ONE));
        Fact { inequality, id: chain.finish() }
    }
}
