//! The rules of cutting planes, on an inequality whose terms are in a table, so that adding a short one is cheap.

use rustc_hash::FxHashMap;
use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit, Var};

#[derive(Default)]
pub(super) struct Derived {
    /// In normal form.
    terms: FxHashMap<Var, (Integer, Lit)>,
    degree: Integer,
}

impl Derived {
    pub fn new(inequality: &Inequality) -> Self {
        let terms = inequality.terms.iter().map(|term| (term.1.var(), term.clone())).collect();
        Self { terms, degree: inequality.degree.clone() }
    }

    /// Says that a literal is at least 0.
    pub fn axiom(literal: Lit) -> Self {
        Self {
            terms: FxHashMap::from_iter([(literal.var(), (Integer::ONE, literal))]),
            degree: Integer::ZERO,
        }
    }

    pub fn add(&mut self, mut other: Self) {
        if other.terms.len() > self.terms.len() {
            std::mem::swap(self, &mut other);
        }
        self.degree += &other.degree;
        for (var, (coefficient, literal)) in other.terms {
            let sum = match self.terms.remove(&var) {
                None => (coefficient, literal),
                Some((own, same)) if same == literal => (&own + &coefficient, literal),
                Some((own, opposite)) => {
                    self.degree -= (&own).min(&coefficient);
                    ((&own - &coefficient).abs(), if own > coefficient { opposite } else { literal })
                }
            };
            self.terms.extend(sum.0.is_positive().then_some((var, sum)));
        }
    }

    pub fn multiply(&mut self, factor: &Integer) {
        self.map(|number| number * factor);
    }

    pub fn divide(&mut self, divisor: &Integer) {
        self.map(|number| number.div_ceil(divisor));
    }

    pub fn saturate(&mut self) {
        self.terms.retain(|_, term| {
            term.0 = (&term.0).min(&self.degree).clone();
            term.0.is_positive()
        });
    }

    pub fn weaken(&mut self, var: Var) {
        self.terms.remove(&var).inspect(|term| self.degree -= &term.0);
    }

    pub fn finish(self) -> Inequality {
        Inequality { terms: self.terms.into_values().collect(), degree: self.degree }
    }

    fn map(&mut self, operation: impl Fn(&Integer) -> Integer) {
        self.terms
            .values_mut()
            .map(|term| &mut term.0)
            .chain([&mut self.degree])
            .for_each(|it| *it = operation(it));
    }
}
