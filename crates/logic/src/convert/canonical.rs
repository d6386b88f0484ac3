//! Canonical forms: a minterm for each model, or a maxterm for each counter-model.
//!
//! The rows are counted before any is kept. They come from the truth table while it is quick to run
//! through, and otherwise from completing the clauses of the factored normal form.

use verdict_cnf::{Clauses, Lit};

use super::factored::Factored;
use super::gates::Gates;
use super::{Excess, TooMany, bounded_nnf, check_size, push};
use crate::{Formula, NormalForm, Shape, TruthTable, truth_table};

/// Up to this many variables, the table is the first resort.
const QUICK_TABLE: usize = 26;
/// Up to this many, it is still the last.
const SLOW_TABLE: usize = 32;

/// The canonical DNF (the minterms of the models) or CNF (the maxterms of the counter-models), in the
/// order of the truth table's rows. The observer gets each minterm or maxterm.
///
/// # Errors
/// If the result is too large for `limit`, as for [`to_normal_form`](super::to_normal_form).
pub fn to_canonical_form(
    formula: &Formula,
    shape: Shape,
    limit: usize,
    observe: impl FnMut(&[Lit]),
) -> Result<NormalForm, TooMany> {
    let clauses = match truth_table(formula, QUICK_TABLE) {
        Ok(table) => from_table(&table, shape, limit),
        Err(_) => match (from_clauses(formula, shape, limit), truth_table(formula, SLOW_TABLE)) {
            (Err(Excess::Part), Ok(table)) => from_table(&table, shape, limit),
            (clauses, _) => clauses,
        },
    };
    let clauses = clauses.map_err(|excess| TooMany { shape, limit, excess })?;
    clauses.iter().for_each(observe);
    Ok(NormalForm { shape, names: formula.names().clone(), clauses })
}

fn from_table(table: &TruthTable<'_>, shape: Shape, limit: usize) -> Result<Clauses, Excess> {
    let (names, value) = (table.formula().names(), shape == Shape::Dnf);
    let true_rows = table.tally().true_rows;
    let rows = if value { true_rows } else { table.row_count() - true_rows };
    check_size(rows, rows * names.len() as u64, limit)?;
    let (mut clauses, mut clause) = (Clauses::default(), Vec::new());
    for valuation in table.valuations(value) {
        clause.clear();
        clause.extend(names.variables().map(|var| var.lit((valuation >> var.index() & 1 == 1) == value)));
        push(&mut clauses, &clause);
    }
    Ok(clauses)
}

fn from_clauses(formula: &Formula, shape: Shape, limit: usize) -> Result<Clauses, Excess> {
    let nnf = bounded_nnf(formula, shape, limit, &mut |_| ())?;
    let unsorted = Factored::new(&Gates::new(&nnf, shape), limit)?.complete()?.list(limit)?;
    let mut rows: Vec<&[Lit]> = unsorted.iter().collect();
    // A positive literal sorts first, and it stands for false in a maxterm and for true in a minterm.
    rows.sort_unstable_by(|left, right| if shape == Shape::Cnf { left.cmp(right) } else { right.cmp(left) });
    let mut clauses = Clauses::default();
    rows.into_iter().for_each(|row| push(&mut clauses, row));
    Ok(clauses)
}
