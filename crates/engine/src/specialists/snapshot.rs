//! The input as the specialists see it: fixed, densely numbered, and free of what units settle.
//!
//! Every clause has two or more literals, sorted and over different variables. A clause may be
//! there twice. Each follows from the input by unit propagation, so a proof may lean on it as if
//! it were an input clause. A variable may be in no clause.

use std::mem::replace;

use verdict_cnf::{Cnf, DenseNumbering, Var as UserVar};

use crate::support::literal::{self, Lit, LitMap, Var, VarMap};
use crate::support::rows::Rows;

pub(crate) struct Snapshot {
    pub clauses: Rows<Lit>,
    /// The clauses of each literal, by the literal's index.
    pub occurrences: Rows<u32>,
    /// The literals that unit propagation has made true.
    pub is_fixed: LitMap<bool>,
    /// The open variables of short exclusive ors that the clauses spell out, sorted.
    pub xors: Rows<Var>,
    numbering: DenseNumbering,
    /// The clauses and their occurrences before propagation, if that has changed them.
    written: Option<(Rows<Lit>, Rows<u32>)>,
}

impl Snapshot {
    /// `None` if unit propagation refutes the clauses.
    pub fn new(cnf: &Cnf) -> Option<Self> {
        let (mut snapshot, units) = Self::read(cnf)?;
        if !units.is_empty() {
            snapshot.propagate(units)?;
            snapshot.drop_fixed();
        }
        Some(snapshot)
    }

    /// A snapshot whose clauses still hold the fixed literals, which are just the input's units, and
    /// so have the shape that they were written in. `None` if one is empty.
    pub fn unpropagated(cnf: &Cnf) -> Option<Self> {
        let (mut snapshot, units) = Self::read(cnf)?;
        snapshot.is_fixed.set_all(&units, true);
        Some(snapshot)
    }

    fn read(cnf: &Cnf) -> Option<(Self, Vec<Lit>)> {
        let mut numbering = DenseNumbering::default();
        numbering.reserve_for(cnf);
        let (mut clauses, mut units, mut clause) = (Rows::default(), Vec::new(), Vec::new());
        for input in cnf.clauses().iter() {
            clause.clear();
            clause.extend(
                input
                    .iter()
                    .map(|literal| Var(numbering.insert(literal.var()) as u32).lit(literal.is_positive())),
            );
            clause.sort_unstable();
            clause.dedup();
            match clause[..] {
                [] => return None,
                [unit] => units.push(unit),
                _ if clause.windows(2).any(|pair| pair[0] == !pair[1]) => {}
                _ => clauses.push(clause.iter().copied()),
            }
        }
        let variable_count = numbering.variables().len();
        let occurrences = clauses.occurrences(variable_count);
        let mut xors = Rows::default();
        for xor in cnf.xors().iter() {
            let known = xor.iter().filter_map(|literal| numbering.get(literal.var()));
            let mut scope: Vec<Var> = known.map(|index| Var(index as u32)).collect();
            scope.sort_unstable();
            if scope.len() > 1 {
                xors.push(scope);
            }
        }
        let is_fixed = LitMap::filled(variable_count, false);
        Some((Self { clauses, occurrences, is_fixed, xors, numbering, written: None }, units))
    }

    /// The clauses with their fixed literals, and the clauses of each literal. These show the encoder's shapes.
    pub fn as_written(&self) -> (&Rows<Lit>, &Rows<u32>) {
        self.written
            .as_ref()
            .map_or((&self.clauses, &self.occurrences), |(clauses, occurrences)| (clauses, occurrences))
    }

    pub fn variable_count(&self) -> usize {
        self.numbering.variables().len()
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + use<> {
        literal::variables(self.variable_count())
    }

    /// The user's name for each variable, by its index.
    pub fn names(&self) -> &[UserVar] {
        self.numbering.variables()
    }

    /// The user's variables that are true once a model of the clauses is joined with the fixed literals.
    pub fn true_variables(&self, model: &VarMap<bool>) -> Vec<UserVar> {
        let is_true =
            |&var: &Var| self.is_fixed[var.lit(true)] || model[var] && !self.is_fixed[var.lit(false)];
        self.variables().filter(is_true).map(|var| self.names()[var.index()]).collect()
    }

    fn propagate(&mut self, mut units: Vec<Lit>) -> Option<()> {
        let mut unfalsified: Vec<u32> = self.clauses.iter().map(|clause| clause.len() as u32).collect();
        while let Some(unit) = units.pop() {
            if self.is_fixed[!unit] {
                return None;
            }
            if replace(&mut self.is_fixed[unit], true) {
                continue;
            }
            for &clause in &self.occurrences[(!unit).index()] {
                unfalsified[clause as usize] -= 1;
                if unfalsified[clause as usize] == 1 {
                    units.extend(self.clauses[clause as usize].iter().find(|&&other| !self.is_fixed[!other]));
                }
            }
        }
        Some(())
    }

    fn drop_fixed(&mut self) {
        let open = self.clauses.iter().filter(|clause| clause.iter().all(|&literal| !self.is_fixed[literal]));
        let clauses: Rows<Lit> =
            open.map(|clause| clause.iter().copied().filter(|&literal| !self.is_fixed[!literal])).collect();
        let occurrences = clauses.occurrences(self.variable_count());
        self.written =
            Some((replace(&mut self.clauses, clauses), replace(&mut self.occurrences, occurrences)));
        let is_open = |var: &Var| var.both_literals().iter().all(|&literal| !self.is_fixed[literal]);
        let scopes = self.xors.iter().map(|scope| scope.iter().copied().filter(is_open));
        self.xors = scopes.filter(|scope| scope.clone().count() > 1).collect();
    }
}
