//! Truth tables and brute force, on a bit-sliced circuit of the formula. Memory never follows the rows.

mod gates;

use std::iter;

pub use verdict_bitslice::Vectors;
use verdict_bitslice::{BLOCK_ROWS, Circuit, Program, Sweep, Wire};
use verdict_cnf::{Model, Var};

use self::gates::Gates;
use crate::{Formula, Id, Node};

/// The usual limit on the variables of a truth table.
pub const TABLE_LIMIT: usize = 20;

/// The usual limit on the variables of brute force.
pub const BRUTE_FORCE_LIMIT: usize = 40;

/// The most variables that any limit allows, so that the number of rows fits in 64 bits.
pub const MAX_TABLE_VARIABLES: usize = 63;

/// A formula has too many variables for its valuations to be tried one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formula has {variables} variables, and the limit for trying every valuation is {limit}")]
#[non_exhaustive]
pub struct TooManyVariables {
    /// How many the formula has.
    pub variables: usize,
    /// How many were allowed.
    pub limit: usize,
}

/// The order of a table's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowOrder {
    /// The first variable changes slowest, and false comes before true.
    #[default]
    FalseFirst,
    /// The first variable changes slowest, and true comes before false.
    TrueFirst,
    /// Row `r` is valuation `r`, so the first variable changes fastest. Brute force goes in this order.
    Counting,
}

/// What a truth table shows a formula to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Classification {
    /// True in every row.
    Tautology,
    /// False in every row.
    Contradiction,
    /// True in some rows and false in others.
    Contingent,
}

/// How many rows a table has, and in how many the formula is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Two to the power of the number of variables.
    pub rows: u64,
    /// The number of models.
    pub true_rows: u64,
}

impl Tally {
    /// What this makes the formula.
    pub fn classification(self) -> Classification {
        match self.true_rows {
            0 => Classification::Contradiction,
            all if all == self.rows => Classification::Tautology,
            _ => Classification::Contingent,
        }
    }
}

/// A formula's truth table. It holds no rows: they are computed as they are read.
///
/// A *valuation* is an integer whose bit `k` is variable `k`, whatever the order of the rows.
#[derive(Clone, Copy, Debug)]
pub struct TruthTable<'a> {
    formula: &'a Formula,
    order: RowOrder,
    vectors: Vectors,
}

/// The truth table of a formula, with the first variable changing slowest and false first.
///
/// # Errors
/// If the formula has more variables than `limit` (usually [`TABLE_LIMIT`]) or [`MAX_TABLE_VARIABLES`].
pub fn truth_table(formula: &Formula, limit: usize) -> Result<TruthTable<'_>, TooManyVariables> {
    let (variables, limit) = (formula.names().len(), limit.min(MAX_TABLE_VARIABLES));
    if variables > limit {
        return Err(TooManyVariables { variables, limit });
    }
    Ok(TruthTable { formula, order: RowOrder::default(), vectors: Vectors::default() })
}

/// Tries the valuations 0, 1, 2, …, in which bit `k` is variable `k`, and gives the first model.
///
/// # Errors
/// If the formula has more variables than `limit` (usually [`BRUTE_FORCE_LIMIT`]) or
/// [`MAX_TABLE_VARIABLES`].
pub fn brute_force(formula: &Formula, limit: usize) -> Result<Option<Model>, TooManyVariables> {
    Ok(truth_table(formula, limit)?.in_order(RowOrder::Counting).first_model())
}

impl<'a> TruthTable<'a> {
    /// The same table with its rows in another order.
    #[must_use]
    pub fn in_order(self, order: RowOrder) -> Self {
        Self { order, ..self }
    }

    /// The same table, computed with other instructions than the widest.
    #[must_use]
    pub fn with_vectors(self, vectors: Vectors) -> Self {
        Self { vectors, ..self }
    }

    /// The formula.
    pub fn formula(&self) -> &'a Formula {
        self.formula
    }

    /// The order of the rows.
    pub fn order(&self) -> RowOrder {
        self.order
    }

    /// The number of rows.
    pub fn row_count(&self) -> u64 {
        1 << self.bits()
    }

    /// The subformulas that have a column when the steps are shown: operands first and the formula
    /// itself last, without the variables and constants inside it.
    pub fn steps(&self) -> Vec<Id> {
        let (arena, root) = (self.formula.arena(), self.formula.root());
        let is_atom = |id| matches!(arena.node(id), Node::Constant(_) | Node::Variable(_));
        arena.ids().filter(|&id| id == root || !is_atom(id)).collect()
    }

    /// Every row, with the values of these subformulas.
    pub fn rows(&self, columns: &[Id]) -> Rows<'a> {
        let (circuit, wires) = self.circuit();
        let outputs: Vec<Wire> = columns.iter().map(|id| wires[id.index()]).collect();
        let sweep = Sweep::new(Program::computing(&circuit, &outputs), self.row_count(), self.vectors);
        Rows { table: *self, sweep, next: 0, cells: Vec::new() }
    }

    /// The valuations under which the formula has this value, in the order of the rows: its models, or
    /// its counter-models.
    pub fn valuations(&self, value: bool) -> impl Iterator<Item = u64> + use<'a> {
        let table = *self;
        self.words(value).flat_map(move |(first_row, word)| {
            let remainders = iter::successors(Some(word), |&word| Some(word & word.wrapping_sub(1)));
            remainders
                .take_while(|&word| word != 0)
                .map(move |word| table.valuation(first_row + u64::from(word.trailing_zeros())))
        })
    }

    /// The model in the first true row.
    pub fn first_model(&self) -> Option<Model> {
        let valuation = self.valuations(true).next()?;
        let is_true = |var: &Var| valuation >> var.index() & 1 == 1;
        let true_variables: Vec<Var> = self.formula.names().variables().filter(is_true).collect();
        Some(Model::new(self.bits().into(), &true_variables))
    }

    /// Counts the true rows.
    pub fn tally(&self) -> Tally {
        let true_rows = self.words(true).map(|(_, word)| u64::from(word.count_ones())).sum();
        Tally { rows: self.row_count(), true_rows }
    }

    /// The rows where the formula has this value, as the bits of words, each with its first row.
    fn words(&self, value: bool) -> impl Iterator<Item = (u64, u64)> + use<> {
        let (circuit, wires) = self.circuit();
        let program = Program::requiring(&circuit, wires[self.formula.root().index()].negated_if(!value));
        let mut sweep = Sweep::new(program, self.row_count(), self.vectors);
        iter::from_fn(move || Some((sweep.advance()?..).step_by(64).zip(sweep.words()))).flatten()
    }

    fn circuit(&self) -> (Circuit, Vec<Wire>) {
        let mut gates = Gates(Circuit::new(self.bits()));
        let wires = gates.add_formula(self.formula, |variable| match self.order {
            RowOrder::Counting => (variable, false),
            order => (self.bits() - 1 - variable, order == RowOrder::TrueFirst),
        });
        (gates.0, wires)
    }

    fn valuation(&self, row: u64) -> u64 {
        let mirrored = |row: u64| row.reverse_bits().unbounded_shr((64 - self.bits()).into());
        match self.order {
            RowOrder::FalseFirst => mirrored(row),
            RowOrder::TrueFirst => mirrored(!row),
            RowOrder::Counting => row,
        }
    }

    fn bits(&self) -> u8 {
        self.formula.names().len() as u8
    }
}

/// The rows of a [`TruthTable`], lent one at a time.
pub struct Rows<'a> {
    table: TruthTable<'a>,
    sweep: Sweep,
    next: u64,
    cells: Vec<bool>,
}

impl Rows<'_> {
    /// The value of each variable in the next row, then that of each column.
    pub fn next_row(&mut self) -> Option<&[bool]> {
        let row = self.next;
        if row == self.table.row_count() {
            return None;
        }
        if row.is_multiple_of(BLOCK_ROWS) {
            self.sweep.advance();
        }
        let valuation = self.table.valuation(row);
        self.cells.clear();
        self.cells.extend((0..self.table.bits()).map(|variable| valuation >> variable & 1 == 1));
        self.cells.extend(self.sweep.values(row));
        self.next += 1;
        Some(&self.cells)
    }
}
