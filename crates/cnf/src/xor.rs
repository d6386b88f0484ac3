//! The one expansion of exclusive-or constraints into clauses.
//!
//! Proofs of formulas with `x` lines refer to these clauses and auxiliary variables, so any change here
//! invalidates proofs that users have kept. `docs/dimacs.md` gives the rules.
//!
//! Each auxiliary variable equals the exclusive or of three earlier variables, so every model extends in exactly
//! one way. A constraint of `n` literals gives at most `4n` clauses and `n / 2` auxiliary variables.

use std::borrow::Cow;

use crate::{Clauses, Cnf, Lit, TooLarge, Var};

/// The most variables in a constraint that is written out without being cut.
const WIDTH: usize = 4;

impl Cnf {
    /// The formula with its exclusive-or constraints replaced by clauses, which follow the ordinary
    /// ones. Auxiliary variables are numbered above [`Cnf::variable_count`]; the number of models stays.
    pub fn with_xors_as_clauses(&self) -> Result<Cow<'_, Self>, TooLarge> {
        self.expand(false)
    }

    /// The same clauses, and beside them as exclusive ors the short pieces that they spell out. A solver that
    /// reasons on those need not find them again.
    pub fn with_xors_also_as_clauses(&self) -> Result<Cow<'_, Self>, TooLarge> {
        self.expand(true)
    }

    fn expand(&self, keeps_pieces: bool) -> Result<Cow<'_, Self>, TooLarge> {
        if self.xors().is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut expanded =
            Self::from_parts(self.variable_count(), self.clauses().clone(), Clauses::default());
        let mut variables = Vec::new();
        for xor in self.xors().iter() {
            let odd = normalise(xor, &mut variables);
            let mut rest = &mut variables[..];
            while rest.len() > WIDTH {
                let auxiliary = expanded.new_variable()?;
                add_parity(&mut expanded, &[rest[0], rest[1], rest[2], auxiliary], false, keeps_pieces)?;
                rest = &mut rest[2..];
                rest[0] = auxiliary;
            }
            add_parity(&mut expanded, rest, odd, keeps_pieces)?;
        }
        Ok(Cow::Owned(expanded))
    }
}

/// Lists in order the variables that occur an odd number of times, and tells whether an odd number
/// of them must be true.
fn normalise(xor: &[Lit], variables: &mut Vec<Var>) -> bool {
    let mut sorted = xor.to_vec();
    sorted.sort_unstable();
    let runs = sorted.chunk_by(|left, right| left.var() == right.var());
    variables.clear();
    variables.extend(runs.filter(|run| run.len() % 2 == 1).map(|run| run[0].var()));
    xor.iter().filter(|literal| !literal.is_positive()).count() % 2 == 0
}

/// Adds one clause against each assignment of the wrong parity.
fn add_parity(cnf: &mut Cnf, variables: &[Var], odd: bool, keeps_piece: bool) -> Result<(), TooLarge> {
    let mut clause = Vec::with_capacity(WIDTH);
    if keeps_piece && !variables.is_empty() {
        clause.extend(variables.iter().enumerate().map(|(position, var)| var.lit(odd || position > 0)));
        cnf.add_xor(&clause)?;
    }
    for assignment in (0..1u32 << variables.len()).filter(|bits| (bits.count_ones() % 2 == 1) != odd) {
        clause.clear();
        clause.extend(variables.iter().enumerate().map(|(bit, var)| var.lit(assignment >> bit & 1 == 0)));
        cnf.add_clause(&clause)?;
    }
    Ok(())
}
