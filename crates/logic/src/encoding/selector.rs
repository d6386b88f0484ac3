//! The selector encoding: "and" joins two sets of clauses, and "or" lets a new variable choose a side.
//!
//! The negation normal form is walked as a tree, with the selectors of the "or"s above kept on a path.
//! Each "or" draws its selector before either side is visited, so no two can share one. A shared
//! subformula is written once for each occurrence, so the size is worked out before anything is written.

use verdict_cnf::{Cnf, Lit, TooLarge};

use super::{Error, Step};
use crate::convert::to_nnf;
use crate::{Connective, Formula, Node};

/// The most literals that the selector encoding writes, unless it is given another limit.
pub const SELECTOR_LIMIT: u64 = 10_000_000;

/// One clause for each occurrence of a literal in the negation normal form: the literal, and for each
/// "or" above it that one's selector, which is negated on the right side.
///
/// Variable `k` of the formula is variable `k` of the clauses, and the selectors follow. The models of
/// the clauses are those of the formula once the selectors are left out. The size is quadratic in that
/// of the normal form written out in full, and more than `limit` literals are refused at once.
pub fn selector(formula: &Formula, limit: u64, mut observe: impl FnMut(Step<'_>)) -> Result<Cnf, Error> {
    let normal = to_nnf(formula, |_| ());
    match size(&normal) {
        size if size > limit => return Err(Error::TooManyLiterals { limit }),
        size if size > u32::MAX.into() => return Err(TooLarge::Literals.into()),
        _ => observe(Step::Normalize(&normal)),
    }
    let (arena, mut cnf) = (normal.arena(), super::with_variables(formula.names().len()));
    let (mut path, mut clause) = (Vec::<Lit>::new(), Vec::new());
    let mut pending = vec![(normal.root(), 0, None)];
    while let Some((id, depth, side)) = pending.pop() {
        path.truncate(depth);
        path.extend(side);
        match arena.node(id) {
            Node::Binary(connective, left, right) => {
                let auxiliary = (connective == Connective::Or).then(|| cnf.new_variable()).transpose()?;
                if let Some(auxiliary) = auxiliary {
                    observe(Step::Select { auxiliary, left, right });
                }
                let side = |value| auxiliary.map(|auxiliary| auxiliary.lit(value));
                pending.extend([(right, path.len(), side(false)), (left, path.len(), side(true))]);
            }
            Node::Constant(true) => {}
            _ => {
                clause.clear();
                clause.extend(arena.as_literal(id).iter().chain(path.iter().rev()));
                observe(Step::Leaf { leaf: id, clause: &clause });
                cnf.add_clause(&clause)?;
            }
        }
    }
    Ok(cnf)
}

/// The number of literals in the encoding, where a constant counts as one.
fn size(normal: &Formula) -> u64 {
    let mut sizes: Vec<(u64, u64)> = Vec::new();
    for id in normal.arena().ids() {
        sizes.push(if let Node::Binary(connective, left, right) = normal.arena().node(id) {
            let (left, right) = (sizes[left.index()], sizes[right.index()]);
            let clauses = left.0.saturating_add(right.0);
            let selectors = if connective == Connective::Or { clauses } else { 0 };
            (clauses, left.1.saturating_add(right.1).saturating_add(selectors))
        } else {
            (1, 1)
        });
    }
    sizes[normal.root().index()].1
}
