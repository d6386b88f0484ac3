//! The constraints of a VeriPB proof, and unit propagation over them.
//!
//! A clause watches two literals, and any other inequality keeps its slack. What follows with no assumption stays
//! assigned even when its reason is deleted, and so counts as one more constraint.

use rustc_hash::FxHashMap;
use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit};

#[derive(Default)]
pub(super) struct Database {
    /// By number, from 0, unless deleted. A clause has its watches first, and any other its largest coefficient.
    constraints: Vec<Option<Inequality>>,
    /// By literal. Deleted constraints linger in all three.
    watches: Vec<Vec<(usize, Lit)>>,
    counters: Vec<Vec<(usize, Integer)>>,
    /// By variable.
    occurrences: Vec<Vec<usize>>,
    /// By number, for those that keep a slack: that slack less the largest coefficient.
    margins: Vec<Option<Integer>>,
    is_true: Vec<bool>,
    trail: Vec<Lit>,
    head: usize,
    pub is_refuted: bool,
}

impl Database {
    pub fn grow(&mut self, variable_count: usize) {
        self.watches.resize_with(2 * variable_count, Vec::new);
        self.counters.resize_with(2 * variable_count, Vec::new);
        self.occurrences.resize_with(variable_count, Vec::new);
        self.is_true.resize(2 * variable_count, false);
    }

    pub fn len(&self) -> usize {
        self.constraints.len()
    }

    pub fn get(&self, index: usize) -> Option<&Inequality> {
        self.constraints.get(index)?.as_ref()
    }

    pub fn is_true(&self, literal: Lit) -> bool {
        self.is_true[literal.index()]
    }

    /// The constraints that have this literal's variable.
    pub fn with(&self, literal: Lit) -> impl Iterator<Item = (usize, &Inequality)> {
        self.occurrences[literal.var().index()].iter().filter_map(|&index| Some((index, self.get(index)?)))
    }

    pub fn add(&mut self, inequality: Inequality) {
        inequality
            .literals()
            .for_each(|literal| self.occurrences[literal.var().index()].push(self.constraints.len()));
        self.is_refuted |= !(self.attach(inequality) && self.propagate());
    }

    /// Tells whether there was such a constraint.
    pub fn delete(&mut self, index: usize) -> bool {
        self.margins.get_mut(index).map(Option::take);
        self.constraints.get_mut(index).and_then(Option::take).is_some()
    }

    /// Propagates as if these held too, and gives what `inspect` then says, unless there is a conflict.
    pub fn assuming<T>(&mut self, premises: &[Inequality], inspect: impl FnOnce(&Self) -> T) -> Option<T> {
        let (start, count, mut holds) = (self.trail.len(), self.constraints.len(), !self.is_refuted);
        let (cubes, others): (Vec<_>, Vec<_>) =
            premises.iter().partition(|premise| premise.slack(|_| true).is_zero());
        for premise in &others {
            holds = holds && self.attach_counting((*premise).clone());
        }
        holds = holds && cubes.iter().flat_map(|cube| cube.literals()).all(|literal| self.assign(literal));
        let result = (holds && self.propagate()).then(|| inspect(self));
        for (position, literal) in (start..).zip(self.trail.split_off(start)) {
            self.is_true[literal.index()] = false;
            for (index, coefficient) in
                self.counters[(!literal).index()].iter().filter(|_| position < self.head)
            {
                self.margins[*index].iter_mut().for_each(|margin| *margin += coefficient);
            }
        }
        self.head = self.head.min(start);
        self.margins.truncate(count);
        for inequality in self.constraints.drain(count..).flatten() {
            for literal in inequality.literals() {
                self.counters[literal.index()].pop_if(|counter| counter.0 >= count);
            }
        }
        result
    }

    /// Whether the negation, with the premise if there is one, propagates to a conflict. It also does if what is left
    /// of those two adds up to a contradiction.
    pub fn implies(&mut self, premise: Option<&Inequality>, goal: &Inequality) -> bool {
        let premises: Vec<Inequality> = premise.cloned().into_iter().chain([goal.negated()]).collect();
        let add_up = |database: &Self| {
            let mut signed: FxHashMap<Lit, Integer> = FxHashMap::default();
            let mut slack = Integer::ZERO;
            for premise in &premises {
                slack += &premise.slack(|literal| !database.is_true(!literal));
                for (coefficient, literal) in
                    premise.terms.iter().filter(|it| !database.is_true(it.1) && !database.is_true(!it.1))
                {
                    slack -= signed
                        .get(&!*literal)
                        .map_or(const { &Integer::ZERO }, |other| other.min(coefficient));
                    signed.insert(*literal, coefficient.clone());
                }
            }
            slack.is_negative()
        };
        !goal.degree.is_positive() || self.assuming(&premises, add_up).unwrap_or(true)
    }

    /// These tell whether there is no conflict.
    fn attach(&mut self, mut inequality: Inequality) -> bool {
        let is_clause = inequality.degree.is_positive()
            && inequality.terms.iter().all(|term| term.0 >= inequality.degree);
        if !is_clause {
            return self.attach_counting(inequality);
        }
        inequality.terms.sort_by_key(|term| self.is_true(!term.1));
        let holds = match inequality.terms[..] {
            [] => false,
            [(_, first), (_, second), ..] if !self.is_true(!second) => {
                self.watches[first.index()].push((self.constraints.len(), second));
                self.watches[second.index()].push((self.constraints.len(), first));
                true
            }
            [(_, first), ..] => self.assign(first),
        };
        self.constraints.push(Some(inequality));
        self.margins.push(None);
        holds
    }

    fn attach_counting(&mut self, mut inequality: Inequality) -> bool {
        let index = self.constraints.len();
        inequality.terms.sort_by(|left, right| right.0.cmp(&left.0));
        // Literals that wait to be propagated are false too, but have yet to be taken off.
        let waiting = &self.trail[self.head..];
        let mut margin = inequality.slack(|literal| !self.is_true(!literal) || waiting.contains(&!literal));
        inequality.terms.first().inspect(|term| margin -= &term.0);
        for (coefficient, literal) in &inequality.terms {
            self.counters[literal.index()].push((index, coefficient.clone()));
        }
        self.constraints.push(Some(inequality));
        self.margins.push(Some(margin));
        self.imply(index)
    }

    fn imply(&mut self, index: usize) -> bool {
        let (Some(inequality), Some(margin)) = (&self.constraints[index], &self.margins[index]) else {
            return true;
        };
        let slack = inequality.terms.first().map_or(margin.clone(), |term| margin + &term.0);
        for &(_, literal) in inequality.terms.iter().take_while(|term| term.0 > slack) {
            if !self.is_true[literal.index()] && !self.is_true[(!literal).index()] {
                self.is_true[literal.index()] = true;
                self.trail.push(literal);
            }
        }
        !slack.is_negative()
    }

    fn assign(&mut self, literal: Lit) -> bool {
        let is_possible = !self.is_true(!literal);
        if is_possible && !std::mem::replace(&mut self.is_true[literal.index()], true) {
            self.trail.push(literal);
        }
        is_possible
    }

    /// Clauses go first, as far as they lead, since they are much cheaper.
    fn propagate(&mut self) -> bool {
        let mut next = self.head;
        while self.head < self.trail.len() {
            while let Some(&literal) = self.trail.get(next) {
                next += 1;
                if !self.visit_clauses(!literal) {
                    return false;
                }
            }
            let (falsified, mut holds) = (!self.trail[self.head], true);
            let mut counters = std::mem::take(&mut self.counters[falsified.index()]);
            self.head += 1;
            counters.retain(|(index, coefficient)| {
                let Some(margin) = &mut self.margins[*index] else { return false };
                *margin -= coefficient;
                holds = holds && (!margin.is_negative() || self.imply(*index));
                true
            });
            self.counters[falsified.index()] = counters;
            if !holds {
                return false;
            }
        }
        true
    }

    fn visit_clauses(&mut self, falsified: Lit) -> bool {
        let (mut watches, mut holds) = (std::mem::take(&mut self.watches[falsified.index()]), true);
        watches.retain_mut(|(index, other)| {
            if !holds || self.is_true(*other) {
                return true;
            }
            let Some(inequality) = &mut self.constraints[*index] else { return false };
            let terms = &mut inequality.terms;
            if terms[0].1 == falsified {
                terms.swap(0, 1);
            }
            *other = terms[0].1;
            let is_open = |&position: &usize| !self.is_true[(!terms[position].1).index()];
            if let Some(position) =
                (2..terms.len()).take_while(|_| !self.is_true[other.index()]).find(is_open)
            {
                terms.swap(1, position);
                self.watches[terms[1].1.index()].push((*index, *other));
                return false;
            }
            holds = self.assign(*other);
            true
        });
        self.watches[falsified.index()] = watches;
        holds
    }
}
