//! Breaking symmetry again, on the formula as search has simplified it.
//!
//! Redundant clauses, definitions that nothing uses and facts that propagation alone does not find all hide a symmetry of the
//! input. A model of the working formula extends to one of the input, so it is enough to keep one model of each of its orbits.
//! The learned clauses follow from it, and stay.
//!
//! A witness would have to map those learned clauses too, so this stays off under a proof.

use std::borrow::Cow;

use verdict_cnf::{Cnf, Lit};

use super::{End, Run};
use crate::specialists::Symmetry;
use crate::{Answer, Method};

impl Run<'_> {
    /// Does nothing unless search has had the formula since the last specialist added to it.
    pub(super) fn break_symmetry_again(&mut self) -> Result<(), End> {
        let (is_wanted, left) = (self.context.options.symmetry != 0 && !self.writes_proof(), self.left());
        let Some(cdcl) = self.cdcl.as_mut().filter(|cdcl| is_wanted && cdcl.has_searched) else {
            return Ok(());
        };
        cdcl.search.backtrack_to_root(&mut cdcl.database);
        cdcl.database.collect();
        let (database, mut formula) = (&cdcl.database, Cnf::over(cdcl.database.highest_number()));
        if database.is_refuted() {
            return Ok(());
        }
        let (mut numbers, mut is_whole) = (Vec::new(), Ok(()));
        database.for_each_clause(|clause| {
            numbers.clear();
            numbers.extend(clause.iter().map(|&literal| database.to_proof(literal)));
            is_whole = is_whole.and_then(|()| formula.add_clause(&numbers));
        });
        is_whole?;

        let mut inner = Run::new(Cow::Borrowed(&formula), self.context, left, None);
        let ending = inner.consult([&Symmetry as _]);
        self.spent += inner.statistics();
        if let Err(End::Answered(_, Answer::Unsatisfiable)) = ending {
            return Err(End::Answered(Method::Symmetry, Answer::Unsatisfiable));
        }
        ending?;
        let added: Vec<&[Lit]> = inner.formula().clauses().iter().skip(formula.clauses().len()).collect();
        if !added.is_empty() {
            // These take the next numbers, as those of the added clauses have.
            (formula.variable_count()..inner.formula().variable_count())
                .for_each(|_| _ = cdcl.database.add_hidden_variable());
            cdcl.database.add_from_proof(&added);
            cdcl.simplify_now(self.context);
        }
        Ok(())
    }
}
