//! A conjunction whose parts can be switched off one by one.
//!
//! A part holds when its selector is true. A clause has at most one selector, negated. Clauses without
//! one define auxiliary variables, and any assignment of the user's variables extends to them.

use verdict_cnf::{Cnf, DenseNumbering, Lit, Var};
use verdict_logic::encoding::polarity;
use verdict_logic::{Connective, Formula, Id};

use crate::Error;
use crate::dense::renumbered;

/// What a core is a subset of.
pub struct Parts {
    /// Its variables are consecutive.
    pub(super) cnf: Cnf,
    pub(super) selectors: Vec<Var>,
    /// By variable, the part that it selects.
    selected: Vec<Option<u32>>,
}

impl Parts {
    /// A part for each clause, and then one for each exclusive or.
    pub fn of_clauses(input: &Cnf) -> Result<Self, Error> {
        let mut numbering = DenseNumbering::default();
        numbering.reserve_for(input);
        let (mut cnf, mut selectors) = (Cnf::new(), Vec::new());
        for &literal in input.clauses().literals().iter().chain(input.xors().literals()) {
            cnf.declare(renumbered(&mut numbering, literal).var());
        }
        for (position, constraint) in input.clauses().iter().chain(input.xors().iter()).enumerate() {
            let mut literals: Vec<_> =
                constraint.iter().map(|&literal| renumbered(&mut numbering, literal)).collect();
            if position >= input.clauses().len() {
                // With this variable free, the exclusive or asks nothing.
                let slack = cnf.new_variable()?;
                literals.push(slack.lit(true));
                cnf.add_xor(&literals)?;
                literals = vec![slack.lit(false)];
            }
            let selector = cnf.new_variable()?;
            literals.push(selector.lit(false));
            cnf.add_clause(&literals)?;
            selectors.push(selector);
        }
        Ok(Self::new(cnf.with_xors_as_clauses()?.into_owned(), selectors))
    }

    /// A part for each of these subformulas.
    pub fn of_formula(formula: &Formula, roots: &[Id]) -> Result<Self, Error> {
        let (mut arena, mut names) = (formula.arena().clone(), formula.names().clone());
        let mut stem = String::from("s");
        while names.iter().any(|name| name.starts_with(&stem)) {
            stem.push('\'');
        }
        let name = |part: usize| format!("{stem}{part}");
        let mut guarded = Vec::new();
        for (part, &root) in roots.iter().enumerate() {
            let selector = arena.literal(names.insert(&name(part)).lit(true));
            guarded.push(arena.binary(Connective::Implies, selector, root));
        }
        let root = arena.chain(Connective::And, &guarded);
        let whole = Formula::new(&arena, root, &names);
        let selectors = (0..roots.len()).filter_map(|part| whole.names().find(&name(part))).collect();
        Ok(Self::new(polarity(&whole, |_| ())?, selectors))
    }

    fn new(cnf: Cnf, selectors: Vec<Var>) -> Self {
        let mut selected = vec![None; cnf.variable_count() as usize];
        (0..).zip(&selectors).for_each(|(part, selector)| selected[selector.index()] = Some(part));
        Self { cnf, selectors, selected }
    }

    pub(super) fn part_of(&self, selector: Var) -> Option<usize> {
        self.selected[selector.index()].map(|part| part as usize)
    }

    /// The part that a clause belongs to.
    pub(super) fn owner(&self, clause: &[Lit]) -> Option<usize> {
        clause.iter().filter(|literal| !literal.is_positive()).find_map(|literal| self.part_of(literal.var()))
    }
}
