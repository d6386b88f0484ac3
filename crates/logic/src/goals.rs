//! What a model asks of its best valuation: aims in order of priority, of which its wishes together are one.

use verdict_cnf::Integer;

use crate::{Arena, Connective, Formula, Id, Names, evaluate_with};

/// A sum to make least or greatest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aim {
    /// Whether it is to be greatest.
    pub is_maximized: bool,
    /// Whether it adds up the weights of the wishes that are false.
    pub is_wishes: bool,
    /// Its weighted formulas.
    pub terms: Vec<Goal>,
}

/// A formula with its weight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// It has any sign.
    pub weight: Integer,
    /// Its position among the [operands](Goals::operands).
    pub operand: usize,
    /// A wish's label, with the values of its bound names.
    pub label: Option<String>,
    /// The line that it comes from.
    pub line: u64,
}

/// The aims of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goals {
    /// The first one matters most.
    pub aims: Vec<Aim>,
    /// The conjunction of the operands, which only holds them.
    formula: Formula,
    count: usize,
}

impl Goals {
    /// The aims over these operands.
    pub fn new(aims: Vec<Aim>, arena: &mut Arena, operands: &[Id], names: &Names) -> Self {
        let root = arena.chain(Connective::And, operands);
        Self { aims, formula: Formula::over_mentioned(arena, root, names), count: operands.len() }
    }

    /// The variables that they mention.
    pub fn names(&self) -> &Names {
        self.formula.names()
    }

    /// Adds the formulas that they weigh to an arena, and their variables to `names`.
    pub fn operands(&self, arena: &mut Arena, names: &mut Names) -> Vec<Id> {
        let root = self.formula.copy_into(arena, names);
        if self.count == 0 { Vec::new() } else { arena.unchain(root, self.count) }
    }

    /// The value of each of those formulas.
    pub fn truths(&self, is_true: impl Fn(&str) -> bool) -> Vec<bool> {
        let mut values = Vec::new();
        evaluate_with(
            &self.formula,
            |var| is_true(self.names().name(var)),
            |step| values.push(step.values[step.id.index()]),
        );
        let operands = if self.count == 0 {
            Vec::new()
        } else {
            self.formula.arena().unchain(self.formula.root(), self.count)
        };
        operands.into_iter().map(|operand| values[operand.index()] == Some(true)).collect()
    }

    /// These and then others. The wishes of both become one aim.
    pub fn followed_by(&self, later: &Self) -> Self {
        let (mut arena, mut names, mut aims) = (Arena::default(), Names::default(), self.aims.clone());
        let operands = [self, later].map(|goals| goals.operands(&mut arena, &mut names)).concat();
        for mut aim in later.aims.iter().cloned() {
            aim.terms.iter_mut().for_each(|term| term.operand += self.count);
            match aims.iter_mut().find(|earlier| earlier.is_wishes && aim.is_wishes) {
                Some(wishes) => wishes.terms.extend(aim.terms),
                None => aims.push(aim),
            }
        }
        Self::new(aims, &mut arena, &operands, &names)
    }
}
