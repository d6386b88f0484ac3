//! Distribution as on paper: from the inside out, tidying up after each product.
//!
//! Clauses and literals keep the order in which they are written. This is only for gates that grow
//! little, so every list that it writes is known to be short.

use rustc_hash::{FxHashMap, FxHashSet};
use verdict_cnf::{Clauses, Lit};

use super::gates::{Gate, Gates, Operand};
use super::{Rule, Step, push, rewrite};
use crate::{ClauseChange, Formula, Id, simplify_clauses};

pub(super) fn distribute(gates: &Gates<'_>, observe: &mut dyn FnMut(Step<'_>)) -> Clauses {
    let mut forms: Vec<Clauses> = Vec::with_capacity(gates.list.len());
    for gate in &gates.list {
        let mut clauses = if gate.is_product { product(gate, &forms) } else { sum(gate, &forms) };
        let mut show = |rule, clauses: &dyn Fn() -> Clauses| {
            observe(Step { rule, formula: &|| so_far(gates, &forms, &clauses()) });
        };
        let is_distributed = gate.is_product && clauses.len() > 1;
        if is_distributed {
            show(Rule::Distribution, &|| clauses.clone());
        } else if gate.operands.iter().any(|operand| clause_count(operand, &forms) == 0) {
            show(Rule::Constants, &|| clauses.clone());
        }
        if is_distributed || gate.id == gates.nnf.root() {
            clauses = tidy(&clauses, show);
        }
        forms.push(clauses);
    }
    forms.pop().expect("the whole formula is a gate")
}

fn clause_count(operand: &Operand, forms: &[Clauses]) -> usize {
    match *operand {
        Operand::Literal(_) => 1,
        Operand::Gate(position) => forms[position].len(),
    }
}

fn clause<'a>(operand: &'a Operand, forms: &'a [Clauses], choice: usize) -> &'a [Lit] {
    match operand {
        Operand::Literal(literal) => std::slice::from_ref(literal),
        Operand::Gate(position) => forms[*position].get(choice),
    }
}

fn sum(gate: &Gate, forms: &[Clauses]) -> Clauses {
    let mut clauses = Clauses::default();
    for operand in &gate.operands {
        (0..clause_count(operand, forms))
            .for_each(|choice| push(&mut clauses, clause(operand, forms, choice)));
    }
    clauses
}

fn product(gate: &Gate, forms: &[Clauses]) -> Clauses {
    let total: usize = gate.operands.iter().map(|operand| clause_count(operand, forms)).product();
    let (mut clauses, mut literals) = (Clauses::default(), Vec::new());
    for number in 0..total {
        // The digits of the number are the choices, and the first operand's changes slowest.
        let mut weight = total;
        literals.clear();
        for operand in &gate.operands {
            let count = clause_count(operand, forms);
            weight /= count;
            literals.extend(clause(operand, forms, number / weight % count));
        }
        push(&mut clauses, &literals);
    }
    clauses
}

/// Simplifies the clauses, and shows them after each rule that applies. The rules for terms are those
/// for clauses.
fn tidy(clauses: &Clauses, mut show: impl FnMut(Rule, &dyn Fn() -> Clauses)) -> Clauses {
    let (mut opposed, mut merged) = (FxHashSet::default(), FxHashMap::default());
    let tidy = simplify_clauses(clauses, |step| match step.change {
        ClauseChange::Tautology(_) => _ = opposed.insert(step.position),
        ClauseChange::Merged(literals) => _ = merged.insert(step.position, literals.to_vec()),
        _ => {}
    });
    let unopposed = |merged: &FxHashMap<usize, Vec<Lit>>| {
        let mut left = Clauses::default();
        for (position, clause) in
            clauses.iter().enumerate().filter(|(position, _)| !opposed.contains(position))
        {
            push(&mut left, merged.get(&position).map_or(clause, Vec::as_slice));
        }
        left
    };
    if !opposed.is_empty() {
        show(Rule::Opposition, &|| unopposed(&FxHashMap::default()));
    }
    if !merged.is_empty() {
        show(Rule::Repetition, &|| unopposed(&merged));
    }
    if tidy.len() + opposed.len() < clauses.len() {
        show(Rule::Absorption, &|| tidy.clone());
    }
    tidy
}

/// The whole formula, with the finished gates and the current one replaced by their clauses.
fn so_far(gates: &Gates<'_>, finished: &[Clauses], current: &Clauses) -> Formula {
    let mut forms = gates.list.iter().zip(finished.iter().chain([current])).peekable();
    rewrite(gates.nnf, |arena, id, node| match forms.next_if(|(gate, _)| gate.id == id) {
        Some((_, clauses)) => {
            let clauses: Vec<Id> =
                clauses.iter().map(|clause| gates.shape.add_clause(arena, clause)).collect();
            arena.chain(gates.shape.outer(), &clauses)
        }
        None => arena.add(node),
    })
}
