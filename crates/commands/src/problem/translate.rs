//! From DIMACS numbers to named variables in natural order.

use verdict_cnf::dimacs::Dimacs;
use verdict_cnf::{Clauses, DenseNumbering, Lit, Var};
use verdict_logic::{Arena, Connective, Formula, Id, Names, NormalForm, Shape};

/// The most variables that get a name only because a header declares them.
pub const MAX_UNUSED: usize = 1 << 16;

pub struct Translation<'a> {
    dimacs: &'a Dimacs,
    numbering: DenseNumbering,
    names: Names,
    /// The named variable of each index of `numbering`.
    images: Vec<Var>,
}

impl<'a> Translation<'a> {
    /// Names the variables that are mentioned or named.
    pub(crate) fn new(dimacs: &'a Dimacs) -> Self {
        Self::of(dimacs, used(dimacs))
    }

    /// Also names the other declared variables. If they are too many, the error is the same without them.
    pub(crate) fn with_unused(dimacs: &'a Dimacs) -> Result<Self, Box<Self>> {
        let (mut numbering, count) = (used(dimacs), dimacs.cnf.variable_count() as usize);
        if count - numbering.variables().len() > MAX_UNUSED {
            return Err(Self::of(dimacs, numbering).into());
        }
        for index in 0..count {
            numbering.insert(Var::from_index(index));
        }
        Ok(Self::of(dimacs, numbering))
    }

    fn of(dimacs: &'a Dimacs, numbering: DenseNumbering) -> Self {
        let mut given: Names = dimacs.names.iter().map(|name| &name.text).collect();
        for var in &numbering.variables()[dimacs.names.len()..] {
            given.insert(&made_up_name(*var, |name| given.find(name).is_some()));
        }
        let names = given.sorted();
        let images = given.iter().filter_map(|name| names.find(name)).collect();
        Self { dimacs, numbering, names, images }
    }

    pub(crate) fn formula(&self) -> Formula {
        let (cnf, mut arena) = (&self.dimacs.cnf, Arena::default());
        let mut constraints = Vec::new();
        for (connective, list) in [(Connective::Or, cnf.clauses()), (Connective::Xor, cnf.xors())] {
            for constraint in list.iter() {
                let operands: Vec<Id> =
                    constraint.iter().map(|&literal| arena.literal(self.image(literal))).collect();
                constraints.push(arena.chain(connective, &operands));
            }
        }
        let root = arena.chain(Connective::And, &constraints);
        Formula::new(&arena, root, &self.names)
    }

    /// The clauses, without the `x` lines.
    pub(crate) fn clauses(&self) -> NormalForm {
        let clauses = renumber(self.dimacs.cnf.clauses(), |literal| self.image(literal));
        NormalForm { shape: Shape::Cnf, names: self.names.clone(), clauses }
    }

    fn image(&self, literal: Lit) -> Lit {
        let index = self.numbering.get(literal.var()).expect("every mentioned variable is numbered");
        self.images[index].lit(literal.is_positive())
    }
}

/// What a variable is called if it has no name of its own.
pub(crate) fn made_up_name(var: Var, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = format!("x{var}");
    while is_taken(&name) {
        name.push('_');
    }
    name
}

/// The number of a variable that had no name of its own.
pub(crate) fn number_in(name: &str) -> Option<Var> {
    let number = name.strip_prefix('x')?.trim_end_matches('_').parse().ok()?;
    Lit::from_dimacs(number).map(Lit::var)
}

/// The same clauses with each literal replaced.
pub(crate) fn renumber(clauses: &Clauses, image: impl Fn(Lit) -> Lit) -> Clauses {
    let (mut result, mut literals) = (Clauses::default(), Vec::new());
    for clause in clauses.iter() {
        literals.clear();
        literals.extend(clause.iter().copied().map(&image));
        result.push(&literals).expect("a copy is no larger than its original");
    }
    result
}

/// The variable of every literal.
pub(crate) fn mentions(dimacs: &Dimacs) -> impl Iterator<Item = Var> {
    dimacs.cnf.clauses().literals().iter().chain(dimacs.cnf.xors().literals()).map(|literal| literal.var())
}

/// The named variables, and then the others that are mentioned.
fn used(dimacs: &Dimacs) -> DenseNumbering {
    let mut numbering = DenseNumbering::default();
    numbering.reserve_for(&dimacs.cnf);
    for var in dimacs.names.iter().map(|name| name.var).chain(mentions(dimacs)) {
        numbering.insert(var);
    }
    numbering
}
