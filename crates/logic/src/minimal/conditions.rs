//! The covering problem, built from the primes alone.
//!
//! Each model asks that one of the primes that cover it be chosen. Only the smallest of these conditions
//! matter, and they are found by splitting the space of valuations into regions, never into single
//! points. In a region, a prime is *whole* if it covers all of it and *partial* if it covers a part.
//!
//! - With no partial prime left, the whole ones are a condition.
//! - With some whole prime, every point is a model. A variable that the partial primes use with one sign
//!   is then given the other, since that can only make the condition smaller.
//! - With no whole prime, some point is no model, because the primes of a restriction are among the
//!   restrictions of the primes. So families of partial primes that share no variable can be studied
//!   apart, each at a point where the others are false.
//! - Every model is inside a prime of any one cover, so no other region needs a look.
//!
//! The code speaks of terms. Clauses differ only by the sign of every literal, which changes nothing here.

use std::rc::Rc;

use verdict_cnf::{Clauses, Lit};

use super::budget::{Budget, Exhausted};
use super::sets::{Components, is_subset};

/// What the allocations of a region cost.
const TICKS_PER_REGION: usize = 60;

/// A region that is still to be looked at: a part of one that has been.
struct Region {
    /// The whole primes of the larger region.
    whole: Vec<usize>,
    /// The partial primes of the larger region.
    partial: Rc<[usize]>,
    /// How much of the trail describes the larger region.
    depth: usize,
    part: Part,
}

enum Part {
    All,
    Literal(Lit),
    /// The inside of each doubtful partial prime in turn, from this position on.
    Prime(usize),
}

pub(super) struct Conditions<'a> {
    primes: &'a Clauses,
    /// Sorted sets of primes. A choice of primes that meets each is a cover, once [`Self::find`] is done.
    pub(super) found: Vec<Vec<usize>>,
    /// Each condition found, under just one of its primes.
    filed: Vec<Vec<usize>>,
    /// For each prime, whether it is in the first cover and not known to be essential.
    is_doubtful: Vec<bool>,
    pending: Vec<Region>,
    /// In this region, the doubtful primes below this one have had their turn, and hold nothing new.
    done: usize,
    /// The literals that are true in the region, as a list and as a table.
    trail: Vec<Lit>,
    is_true: Vec<bool>,
    /// For each open literal of `counted`, how many partial primes hold it. The rest are zero.
    counts: Vec<usize>,
    counted: Vec<Lit>,
    components: Components,
}

impl<'a> Conditions<'a> {
    /// `primes` must be all the primes of a function, and `cover` enough of them to cover it, in order.
    pub(super) fn new(primes: &'a Clauses, cover: &Clauses, variables: usize) -> Self {
        let mut cover = cover.iter().peekable();
        Self {
            primes,
            found: Vec::new(),
            filed: vec![Vec::new(); primes.len()],
            is_doubtful: primes.iter().map(|prime| cover.next_if_eq(&prime).is_some()).collect(),
            pending: Vec::new(),
            done: 0,
            trail: Vec::new(),
            is_true: vec![false; 2 * variables],
            counts: vec![0; 2 * variables],
            counted: Vec::new(),
            components: Components::new(variables),
        }
    }

    /// Finds the conditions of at most `longest` primes, but for those that follow from others. Those of
    /// one prime, the essential primes, are quick to find and spare much of the search for the rest.
    pub(super) fn find(&mut self, longest: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let partial = (0..self.primes.len()).collect();
        self.pending.push(Region { whole: Vec::new(), partial, depth: 0, part: Part::All });
        while let Some(region) = self.pending.pop() {
            budget.spend(TICKS_PER_REGION)?;
            self.visit(region, longest, budget)?;
        }
        Ok(())
    }

    fn visit(&mut self, region: Region, longest: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let Region { mut whole, partial: mut outer, depth, part } = region;
        for literal in self.trail.drain(depth..) {
            self.is_true[literal.index()] = false;
        }
        if whole.is_empty() {
            self.done = 0;
        }
        match part {
            Part::All => (),
            Part::Literal(literal) => self.assume(literal),
            Part::Prime(start) => {
                let Some(position) = (start..outer.len()).find(|&next| self.is_doubtful[outer[next]]) else {
                    return Ok(());
                };
                self.descend(&[], &outer, Part::Prime(position + 1));
                self.primes.get(outer[position]).iter().for_each(|&literal| self.assume(literal));
                self.done = outer[position];
            }
        }
        loop {
            let known = whole.len();
            let partial = self.classify(&outer, &mut whole, budget)?;
            let is_done = |&prime: &usize| prime < self.done && self.is_doubtful[prime];
            if whole.len() > longest || whole[known..].iter().any(is_done) {
                return Ok(());
            }
            whole.sort_unstable();
            if self.is_implied(&whole, budget)? {
                return Ok(());
            }
            if partial.is_empty() {
                self.record(whole);
                return Ok(());
            }
            if whole.is_empty() {
                return self.divide(partial, budget);
            }
            outer = partial.into();
            if !self.settle_variables(&outer, whole.len() == longest) {
                let literal = self.most_divisive();
                self.split(&whole, &outer, literal);
                return Ok(());
            }
        }
    }

    /// Adds to the whole primes, gives the partial ones, and counts their open literals.
    fn classify(
        &mut self,
        primes: &[usize],
        whole: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Exhausted> {
        for literal in self.counted.drain(..) {
            self.counts[literal.index()] = 0;
        }
        let mut partial = Vec::new();
        for &prime in primes {
            let literals = self.primes.get(prime);
            budget.spend(2 + literals.len())?;
            if literals.iter().any(|&literal| self.is_true[(!literal).index()]) {
                continue;
            }
            let mut is_whole = true;
            for &literal in literals.iter().filter(|literal| !self.is_true[literal.index()]) {
                is_whole = false;
                self.counted.extend((self.counts[literal.index()] == 0).then_some(literal));
                self.counts[literal.index()] += 1;
            }
            if is_whole { whole.push(prime) } else { partial.push(prime) }
        }
        Ok(partial)
    }

    /// Makes false the literals that have no opposite and, if no more primes may become whole, those that
    /// are all that a prime lacks. Says whether there were any.
    fn settle_variables(&mut self, partial: &[usize], is_full: bool) -> bool {
        let depth = self.trail.len();
        for position in 0..self.counted.len() {
            let opposite = !self.counted[position];
            if self.counts[opposite.index()] == 0 {
                self.assume(opposite);
            }
        }
        for &prime in if is_full { partial } else { &[] } {
            let mut open = self.primes.get(prime).iter().filter(|literal| !self.is_true[literal.index()]);
            if let (Some(&last), None) = (open.next(), open.next()) {
                self.assume(!last);
            }
        }
        self.trail.len() > depth
    }

    /// Divides a region that has no whole prime.
    fn divide(&mut self, partial: Vec<usize>, budget: &mut Budget) -> Result<(), Exhausted> {
        if !partial.iter().any(|&prime| self.is_doubtful[prime]) {
            return Ok(());
        }
        let literal = self.most_divisive();
        let (same, opposite) = (self.counts[literal.index()], self.counts[(!literal).index()]);
        if opposite == 0 && self.trail.is_empty() {
            // Where no variable has both signs, a prime is alone at the point with just its literals true.
            for prime in partial {
                if self.is_doubtful[prime] {
                    self.record(vec![prime]);
                }
            }
            return Ok(());
        }
        let common = self.counted.iter().filter(|literal| self.counts[literal.index()] == partial.len());
        let common: Vec<Lit> = common.copied().collect();
        if !common.is_empty() {
            common.into_iter().for_each(|literal| self.assume(literal));
            self.descend(&[], &partial.into(), Part::All);
            return Ok(());
        }
        // A split pays if it parts many primes from many others. If not, each prime is a region.
        if opposite > 0 && 3 * (same + opposite) >= partial.len() {
            self.split(&[], &partial.into(), literal);
            return Ok(());
        }
        budget.spend(partial.iter().map(|&prime| 4 * self.primes.get(prime).len()).sum())?;
        let families = self.components.split(partial, |&prime| {
            let open = self.primes.get(prime).iter().filter(|literal| !self.is_true[literal.index()]);
            open.map(|literal| literal.var().index())
        });
        let is_connected = families.len() == 1;
        for family in families {
            self.descend(&[], &family.into(), if is_connected { Part::Prime(0) } else { Part::All });
        }
        Ok(())
    }

    /// The more frequent literal of the variable that the most pairs of partial primes clash on.
    fn most_divisive(&self) -> Lit {
        let count = |literal: Lit| self.counts[literal.index()] as u64;
        let key = |&literal: &Lit| (count(literal) * count(!literal), count(literal));
        self.counted.iter().copied().max_by_key(key).expect("a partial prime has an open literal")
    }

    /// The half where `literal` is false comes first: it has fewer primes, and so smaller conditions.
    fn split(&mut self, whole: &[usize], partial: &Rc<[usize]>, literal: Lit) {
        self.descend(whole, partial, Part::Literal(literal));
        self.descend(whole, partial, Part::Literal(!literal));
    }

    fn descend(&mut self, whole: &[usize], partial: &Rc<[usize]>, part: Part) {
        let depth = self.trail.len();
        self.pending.push(Region { whole: whole.to_vec(), partial: Rc::clone(partial), depth, part });
    }

    /// Makes a literal true, unless its variable has a value.
    fn assume(&mut self, literal: Lit) {
        if !self.is_true[literal.index()] && !self.is_true[(!literal).index()] {
            self.is_true[literal.index()] = true;
            self.trail.push(literal);
        }
    }

    /// Whether a condition that has been found asks for one of these primes.
    fn is_implied(&self, primes: &[usize], budget: &mut Budget) -> Result<bool, Exhausted> {
        for &condition in primes.iter().flat_map(|&prime| &self.filed[prime]) {
            budget.spend(4 + primes.len() / 2)?;
            if is_subset(&self.found[condition], primes) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn record(&mut self, condition: Vec<usize>) {
        if let Some(&prime) = condition.iter().min_by_key(|&&prime| self.filed[prime].len()) {
            self.is_doubtful[prime] &= condition.len() > 1;
            self.filed[prime].push(self.found.len());
            self.found.push(condition);
        }
    }
}
