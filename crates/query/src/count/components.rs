//! Splits what an assignment leaves of the formula into parts that share no variable.
//!
//! Only the formula's own clauses connect variables: learned ones would tie everything together. A
//! component is determined by its variables and by those of its clauses that have lost a literal, since
//! any clause that lies wholly among its variables is in it.

use verdict_cnf::{Clauses, Lit, Var};

use super::Problem;
use super::propagator::{Propagator, Value};

pub(super) struct Splitter {
    long_clauses: Clauses,
    /// By variable, the other literal of each of its binary clauses, and the long clauses that hold it.
    partners: Vec<Vec<Lit>>,
    occurrences: Vec<Vec<u32>>,
    /// The round in which each variable and each long clause was last reached.
    variable_rounds: Vec<u64>,
    clause_rounds: Vec<u64>,
    round: u64,
    /// The variables of the latest component, in order.
    pub variables: Vec<Var>,
    /// By variable of that component, how many of its clauses hold it.
    pub frequencies: Vec<u32>,
    /// The same for the signs in which they hold it: 1 for negative, 2 for positive.
    signs: Vec<u8>,
    shortened: Vec<u32>,
    key: Vec<u8>,
}

impl Splitter {
    pub fn new(problem: &Problem) -> Self {
        let count = problem.is_counted.len();
        let (mut partners, mut occurrences) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut long_clauses = Clauses::default();
        for clause in problem.cnf.clauses().iter() {
            if let [first, second] = *clause {
                partners[first.var().index()].push(second);
                partners[second.var().index()].push(first);
            } else {
                clause
                    .iter()
                    .for_each(|literal| occurrences[literal.var().index()].push(long_clauses.len() as u32));
                long_clauses.push(clause).expect("a part is no larger than the whole");
            }
        }
        Self {
            clause_rounds: vec![0; long_clauses.len()],
            long_clauses,
            partners,
            occurrences,
            variable_rounds: vec![0; count],
            round: 0,
            variables: Vec::new(),
            frequencies: vec![0; count],
            signs: vec![0; count],
            shortened: Vec::new(),
            key: Vec::new(),
        }
    }

    /// Starts on another assignment, which must be propagated.
    pub fn begin(&mut self) {
        self.round += 1;
    }

    /// Gathers the component of a variable, unless that is assigned or has been reached before.
    pub fn gather(&mut self, seed: Var, propagator: &Propagator) -> bool {
        if propagator.is_assigned(seed) || self.variable_rounds[seed.index()] == self.round {
            return false;
        }
        let Self {
            long_clauses,
            partners,
            occurrences,
            variable_rounds,
            variables,
            frequencies,
            signs,
            round,
            ..
        } = self;
        variables.clear();
        self.shortened.clear();
        let mut reach = |literal: Lit, variables: &mut Vec<Var>, mentions: u32| {
            let var = literal.var();
            if std::mem::replace(&mut variable_rounds[var.index()], *round) != *round {
                variables.push(var);
                (frequencies[var.index()], signs[var.index()]) = (0, 0);
            }
            frequencies[var.index()] += mentions;
            signs[var.index()] |= (mentions as u8) << u8::from(literal.is_positive());
        };
        reach(seed.lit(true), variables, 0);
        let mut next = 0;
        while let Some(&var) = variables.get(next) {
            next += 1;
            for &partner in
                partners[var.index()].iter().filter(|&&partner| !propagator.is_assigned(partner.var()))
            {
                reach(partner, variables, 1);
            }
            for &clause in &occurrences[var.index()] {
                if std::mem::replace(&mut self.clause_rounds[clause as usize], *round) == *round {
                    continue;
                }
                let literals = long_clauses.get(clause as usize);
                if literals.iter().any(|&literal| propagator.value(literal) == Value::True) {
                    continue;
                }
                let mut open = 0;
                for &literal in literals.iter().filter(|&&literal| propagator.value(literal) == Value::Unset)
                {
                    reach(literal, variables, 1);
                    open += 1;
                }
                if open < literals.len() {
                    self.shortened.push(clause);
                }
            }
        }
        variables.sort_unstable();
        true
    }

    /// The one literal of this variable that the latest component has, if it does not have both.
    pub fn pure(&self, var: Var) -> Option<Lit> {
        (self.signs[var.index()] != 3).then(|| var.lit(self.signs[var.index()] == 2))
    }

    /// Whether the latest component has no variable in two clauses, and so is one clause or one free variable.
    pub fn is_trivial(&self) -> bool {
        self.variables.iter().all(|var| self.frequencies[var.index()] <= 1)
    }

    /// The description of the latest component: both lists as differences, at seven bits a byte.
    pub fn key(&mut self) -> &[u8] {
        self.shortened.sort_unstable();
        self.key.clear();
        write_differences(&mut self.key, self.variables.iter().map(|var| var.number()));
        self.key.push(0);
        write_differences(&mut self.key, self.shortened.iter().map(|clause| clause + 1));
        &self.key
    }
}

/// The numbers rise from above zero, so that no byte is zero.
fn write_differences(bytes: &mut Vec<u8>, numbers: impl Iterator<Item = u32>) {
    let mut previous = 0;
    for number in numbers {
        let mut difference = number - std::mem::replace(&mut previous, number);
        while difference >= 0x80 {
            bytes.push(difference as u8 | 0x80);
            difference >>= 7;
        }
        bytes.push(difference as u8);
    }
}
