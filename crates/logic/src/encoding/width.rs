//! Cuts long clauses into short ones, which is the reduction of SAT to 3-SAT.
//!
//! An auxiliary variable takes the place of the first literals of a clause, again and again until the rest fits.

use verdict_cnf::{Cnf, Lit, TooLarge};

use super::{Direction, Step};

/// The most literals that a clause may have. It is at least three, since clauses of two cannot say all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width(usize);

impl Width {
    /// This many literals, if they are three or more.
    pub fn new(literals: usize) -> Option<Self> {
        (literals >= 3).then_some(Self(literals))
    }

    /// The number of literals.
    pub fn get(self) -> usize {
        self.0
    }
}

/// The same constraints in clauses no longer than `width`, with auxiliary variables numbered after the variables of
/// `cnf`. Exclusive-or constraints are expanded first.
///
/// With `keep_count`, each auxiliary variable is equivalent to the literals that it replaces, so the number of
/// models stays. Without it, the auxiliary variable only implies them, which takes fewer clauses.
pub fn split_clauses(
    cnf: &Cnf,
    Width(width): Width,
    keep_count: bool,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Cnf, TooLarge> {
    let cnf = cnf.with_xors_as_clauses()?;
    let direction = if keep_count { Direction::Both } else { Direction::Implies };
    let mut narrow = super::with_variables(cnf.variable_count() as usize);
    for clause in cnf.clauses().iter() {
        if clause.len() <= width {
            narrow.add_clause(clause)?;
            continue;
        }
        observe(Step::Split(clause));
        let mut literals = clause.to_vec();
        let mut rest = &mut literals[..];
        while rest.len() > width {
            let (auxiliary, replaced) = (narrow.new_variable()?, &rest[..width - 1]);
            observe(Step::Abbreviate { auxiliary, literals: replaced, direction });
            let mut add = |clause: &[Lit]| {
                observe(Step::Clause(clause));
                narrow.add_clause(clause)
            };
            add(&[&[auxiliary.lit(false)], replaced].concat())?;
            if keep_count {
                replaced.iter().try_for_each(|&literal| add(&[auxiliary.lit(true), !literal]))?;
            }
            rest = &mut rest[width - 2..];
            rest[0] = auxiliary.lit(true);
        }
        observe(Step::Remainder(rest));
        narrow.add_clause(rest)?;
    }
    Ok(narrow)
}
