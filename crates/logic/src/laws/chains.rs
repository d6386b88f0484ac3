//! The laws of a chain of "or", and by duality of "and". The code speaks of a sum of *terms*, each with its *factors*.

use super::Law;
use super::algebra::{Algebra, Rewriting};
use crate::Connective::{And, Or};
use crate::{Connective, Id, Node};

pub(super) fn dual(connective: Connective) -> Connective {
    if connective == And { Or } else { And }
}

#[derive(Clone, Copy)]
struct Factor {
    id: Id,
    key: Id,
    /// The key of its negation, with no double negation.
    opposite: Id,
}

struct Term {
    id: Id,
    key: Id,
    factors: Vec<Factor>,
}

impl Term {
    fn has(&self, key: Id) -> bool {
        self.factors.iter().any(|factor| factor.key == key)
    }

    /// Its factors that the other lacks.
    fn beyond<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Factor> + 'a {
        self.factors.iter().copied().filter(|factor| !other.has(factor.key))
    }
}

pub(super) struct Chain<'a> {
    algebra: &'a mut Algebra,
    connective: Connective,
    terms: Vec<Term>,
}

impl<'a> Chain<'a> {
    pub fn new(algebra: &'a mut Algebra, connective: Connective, id: Id) -> Self {
        let terms = algebra.members(connective, id).into_iter().map(|id| {
            let factors = algebra.members(dual(connective), id).into_iter().map(|id| {
                let key = algebra.key(id);
                let opposite = if let Node::Not(inner) = algebra.arena.node(key) {
                    inner
                } else {
                    algebra.arena.not(key)
                };
                Factor { id, key, opposite }
            });
            let factors = factors.collect();
            Term { id, key: algebra.key(id), factors }
        });
        let terms = terms.collect();
        Self { algebra, connective, terms }
    }

    /// The first few, with the simplest laws first.
    pub fn shortenings(&mut self, wanted: usize) -> Vec<Rewriting> {
        let laws = [
            Self::constant,
            Self::idempotence,
            Self::complement,
            Self::absorption,
            Self::adjacency,
            Self::redundancy,
            Self::consensus,
        ];
        let count = self.terms.len();
        let attempts = laws.into_iter().flat_map(|law| (0..count).map(move |place| (law, place)));
        attempts.filter_map(|(law, place)| law(self, place)).take(wanted).collect()
    }

    pub fn transformations(&mut self) -> Vec<Rewriting> {
        let (mut found, count) = (Vec::new(), self.terms.len());
        let products: Vec<usize> = (0..count).filter(|&place| self.terms[place].factors.len() > 1).collect();
        for &place in &products {
            for factor in self.terms[place].factors.clone() {
                let holders: Vec<usize> =
                    products.iter().copied().filter(|&it| self.terms[it].has(factor.key)).collect();
                if holders.len() > 1 && holders[0] == place {
                    let is_common =
                        |it: &Factor| holders.iter().all(|&holder| self.terms[holder].has(it.key));
                    let common: Vec<Factor> =
                        self.terms[place].factors.iter().copied().filter(is_common).collect();
                    found.extend([&common[..], &[factor]].map(|common| self.factored(common, &holders)));
                }
            }
        }
        for &place in &products {
            let others: Vec<usize> = (0..count).filter(|&other| other != place).collect();
            for partners in others.chunks(1).chain((count > 2).then_some(&others[..])) {
                if !self.algebra.is_spent() {
                    found.extend(self.distributed(place, partners));
                }
            }
        }
        found
    }

    /// The chain with one term replaced or dropped, and some others dropped.
    fn edited(&mut self, place: usize, image: Option<Id>, dropped: &[usize]) -> Id {
        let kept = |(position, term): (usize, &Term)| match position == place {
            true => image,
            false => (!dropped.contains(&position)).then_some(term.id),
        };
        self.algebra.chain(self.connective, self.terms.iter().enumerate().filter_map(kept))
    }

    fn product_without(&mut self, place: usize, dropped: &[Factor]) -> Id {
        let kept =
            self.terms[place].factors.iter().filter(|it| dropped.iter().all(|other| other.key != it.key));
        self.algebra.chain(dual(self.connective), kept.map(|factor| factor.id))
    }

    /// The terms, other than one, that make up the formula with this key.
    fn making_up(&self, key: Id, except: usize) -> Option<Vec<usize>> {
        let place =
            |key| (0..self.terms.len()).find(|&place| place != except && self.terms[place].key == key);
        self.algebra.members(self.connective, key).into_iter().map(place).collect()
    }

    fn constant(&mut self, place: usize) -> Option<Rewriting> {
        let Node::Constant(value) = self.algebra.arena.node(self.terms[place].id) else { return None };
        Some(match value == (self.connective == And) {
            true => (Law::Identity, self.edited(place, None, &[])),
            false => (Law::Domination, self.terms[place].id),
        })
    }

    fn idempotence(&mut self, place: usize) -> Option<Rewriting> {
        let is_repeated = self.terms[..place].iter().any(|term| term.key == self.terms[place].key);
        is_repeated.then(|| (Law::Idempotence, self.edited(place, None, &[])))
    }

    fn complement(&mut self, place: usize) -> Option<Rewriting> {
        let Node::Not(denied) = self.algebra.arena.node(self.terms[place].key) else { return None };
        let (others, constant) =
            (self.making_up(denied, place)?, self.algebra.arena.constant(self.connective == Or));
        Some((Law::Complement, self.edited(place, Some(constant), &others)))
    }

    fn absorption(&mut self, place: usize) -> Option<Rewriting> {
        let term = Some(&self.terms[place]).filter(|term| term.factors.len() > 1)?;
        let is_absorbed =
            self.terms.iter().any(|other| other.key != term.key && other.beyond(term).next().is_none())
                || term.factors.iter().any(|factor| self.making_up(factor.key, place).is_some());
        is_absorbed.then(|| (Law::Absorption, self.edited(place, None, &[])))
    }

    fn adjacency(&mut self, place: usize) -> Option<Rewriting> {
        let term = Some(&self.terms[place]).filter(|term| term.factors.len() > 1)?;
        let (other, factor) =
            self.terms.iter().enumerate().skip(place + 1).find_map(|(position, other)| {
                let [ours, theirs] = [term.beyond(other), other.beyond(term)].map(Vec::from_iter);
                matches!((&ours[..], &theirs[..]), ([ours], [theirs]) if ours.opposite == theirs.key)
                    .then(|| (position, ours[0]))
            })?;
        let common = self.product_without(place, &[factor]);
        Some((Law::Adjacency, self.edited(place, Some(common), &[other])))
    }

    fn redundancy(&mut self, place: usize) -> Option<Rewriting> {
        let factors = Some(&self.terms[place].factors).filter(|factors| factors.len() > 1)?;
        let factor = *factors.iter().find(|factor| self.making_up(factor.opposite, place).is_some())?;
        let rest = self.product_without(place, &[factor]);
        Some((Law::Redundancy, self.edited(place, Some(rest), &[])))
    }

    /// Two other terms have one factor each beyond this one's, and those two are opposite.
    fn consensus(&mut self, place: usize) -> Option<Rewriting> {
        let lone = |other: &Term| {
            let mut beyond = other.beyond(&self.terms[place]);
            beyond.next().filter(|_| beyond.next().is_none() && other.factors.len() > 1)
        };
        let extras: Vec<Factor> = self.terms.iter().filter_map(lone).collect();
        let is_implied = extras.iter().any(|extra| extras.iter().any(|other| other.key == extra.opposite));
        is_implied.then(|| (Law::Consensus, self.edited(place, None, &[])))
    }

    fn factored(&mut self, common: &[Factor], holders: &[usize]) -> Rewriting {
        let rests: Vec<Id> = holders.iter().map(|&holder| self.product_without(holder, common)).collect();
        let sum = self.algebra.chain(self.connective, rests);
        let product = self.algebra.chain(dual(self.connective), common.iter().map(|it| it.id).chain([sum]));
        (Law::Factoring, self.edited(holders[0], Some(product), holders))
    }

    /// Some terms carried to each factor of another and, if they are one product, each of its factors to each.
    fn distributed(&mut self, place: usize, partners: &[usize]) -> Vec<Rewriting> {
        let mut splits =
            vec![vec![self.algebra.chain(self.connective, partners.iter().map(|&it| self.terms[it].id))]];
        if let [partner] = *partners
            && partner < place
            && self.terms[partner].factors.len() > 1
        {
            splits.push(self.terms[partner].factors.iter().map(|factor| factor.id).collect());
        }
        let rewritings = splits.into_iter().map(|carried| {
            let pairs = carried
                .iter()
                .flat_map(|&carried| self.terms[place].factors.iter().map(move |it| [carried, it.id]));
            let sums = pairs.collect::<Vec<_>>().into_iter().map(|[carried, own]| {
                self.algebra
                    .chain(self.connective, if partners[0] < place { [carried, own] } else { [own, carried] })
            });
            let sums: Vec<Id> = sums.collect();
            let product = self.algebra.chain(dual(self.connective), sums);
            (Law::Distribution, self.edited(place, Some(product), partners))
        });
        rewritings.collect()
    }
}
