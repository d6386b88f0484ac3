//! Recursive model rotation, after Belov and Marques-Silva.
//!
//! An assignment that falsifies just one part shows that this part is needed. Flipping a variable of a
//! false clause often leaves just one other part false, which is then needed too, and so on from there.

use verdict_cnf::{Cnf, Lit, Model};
use verdict_engine::Limits;

use super::{Parts, Standing};

pub(super) struct Rotation<'a> {
    parts: &'a Parts,
    cnf: &'a Cnf,
    /// By literal, the clauses that hold it.
    occurrences: Vec<Vec<u32>>,
    /// By part, its clauses.
    members: Vec<Vec<u32>>,
    /// The selectors are all true.
    values: Vec<bool>,
}

/// An assignment on the current path of flips.
struct Visit {
    /// The clauses that it falsifies, which belong to one part.
    false_clauses: Vec<u32>,
    /// How many literals of the first have been tried.
    tried: usize,
    /// The literal whose flip has led here.
    flipped: Option<Lit>,
}

impl<'a> Rotation<'a> {
    pub fn new(parts: &'a Parts, cnf: &'a Cnf) -> Self {
        let mut occurrences = vec![Vec::new(); 2 * cnf.variable_count() as usize];
        let mut members = vec![Vec::new(); parts.selectors.len()];
        for (index, clause) in (0..).zip(cnf.clauses().iter()) {
            clause.iter().for_each(|literal| occurrences[literal.index()].push(index));
            parts.owner(clause).into_iter().for_each(|part| members[part].push(index));
        }
        Self { parts, cnf, occurrences, members, values: Vec::new() }
    }

    /// The part's clause, if it has just one.
    pub fn only_clause(&self, part: usize) -> Option<&'a [Lit]> {
        if let [clause] = self.members[part][..] { Some(self.literals(clause)) } else { None }
    }

    /// Marks the parts that turn out to be needed. The model satisfies all but `part` and the dropped ones.
    pub fn run(&mut self, part: usize, model: &Model, standings: &mut [Standing], limits: &Limits) {
        let value = |literal: Lit| literal.is_positive() || self.parts.part_of(literal.var()).is_some();
        self.values = model.literals().map(value).collect();
        let false_clauses =
            self.members[part].iter().copied().filter(|&clause| self.is_false(clause)).collect();
        let mut path = vec![Visit { false_clauses, tried: 0, flipped: None }];
        while let Some(visit) = path.last_mut().filter(|_| !limits.stop_requested()) {
            let first = visit.false_clauses.first().map_or(&[][..], |&clause| self.literals(clause));
            let Some(&literal) = first.get(visit.tried) else {
                path.pop().and_then(|visit| visit.flipped).into_iter().for_each(|literal| self.set(!literal));
                continue;
            };
            visit.tried += 1;
            if self.parts.part_of(literal.var()).is_some() {
                continue;
            }
            self.set(literal);
            match self.only_false_part(&visit.false_clauses, literal, standings) {
                Some((part, false_clauses)) => {
                    standings[part] = Standing::Needed;
                    path.push(Visit { false_clauses, tried: 0, flipped: Some(literal) });
                }
                None => self.set(!literal),
            }
        }
    }

    /// The open part that alone is false now that `flipped` is true, with its false clauses.
    fn only_false_part(
        &self,
        before: &[u32],
        flipped: Lit,
        standings: &[Standing],
    ) -> Option<(usize, Vec<u32>)> {
        let owner = |clause: u32| self.parts.owner(self.literals(clause));
        let counts = |&clause: &u32| {
            self.is_false(clause) && owner(clause).is_none_or(|part| standings[part] != Standing::Dropped)
        };
        let suspects = before.iter().chain(&self.occurrences[(!flipped).index()]);
        let false_clauses: Vec<u32> = suspects.copied().filter(counts).collect();
        let part = owner(*false_clauses.first()?).filter(|&part| standings[part] == Standing::Open)?;
        false_clauses.iter().all(|&clause| owner(clause) == Some(part)).then_some((part, false_clauses))
    }

    fn literals(&self, clause: u32) -> &'a [Lit] {
        self.cnf.clauses().get(clause as usize)
    }

    fn is_false(&self, clause: u32) -> bool {
        self.literals(clause)
            .iter()
            .all(|literal| self.values[literal.var().index()] != literal.is_positive())
    }

    fn set(&mut self, literal: Lit) {
        self.values[literal.var().index()] = literal.is_positive();
    }
}
