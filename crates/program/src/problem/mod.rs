//! The input of a command, in whichever shape the command needs.
//!
//! DIMACS stays as it was read until a command asks for a formula or for named clauses. Variable 12 is
//! then called as its `c 12 name` line says, or else `x12`, and [`Naming`] leads back from names to
//! numbers. Nothing is allocated from a number in a header.

mod assign;
mod assume;
mod join;
mod naming;
mod new_names;
mod project;
mod statements;
mod substitute;
mod translate;

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::OnceLock;

pub use assign::Assign;
pub use assume::Assume;
use naming::Naming;
pub use project::Project;
pub use statements::Statement;
pub use substitute::Substitute;
pub use translate::made_up_name;
use verdict_cnf::Cnf;
use verdict_cnf::dimacs::{Call, Dimacs};
use verdict_logic::encoding::{Encoding, encode};
use verdict_logic::syntax::Source;
use verdict_logic::{Formula, Names, NormalForm, PROJECTION_LIMIT, Shape, project};

use self::translate::Translation;
use crate::diagnostic::Diagnostic;

/// How a formula becomes clauses for the engine, and so for its proofs.
pub const PROOF_ENCODING: Encoding = Encoding::Polarity;

#[derive(Default)]
pub struct Problem {
    /// Present if every input was DIMACS, and they number their variables alike.
    dimacs: Option<Dimacs>,
    /// Set from the start unless there is `dimacs`.
    formula: OnceLock<Formula>,
    /// The names of the helper variables, where there is no `dimacs` to mark them.
    helpers: HashSet<String>,
    /// For each input that `formula` is the conjunction of, the label of each of its statements.
    labels: Vec<Vec<Option<String>>>,
    /// Whether `formula` was made from DIMACS whose comments said how to count it.
    has_lost_comments: bool,
}

impl From<Dimacs> for Problem {
    fn from(dimacs: Dimacs) -> Self {
        Self { dimacs: Some(dimacs), ..Self::default() }
    }
}

impl From<Formula> for Problem {
    fn from(formula: Formula) -> Self {
        Self { formula: formula.into(), labels: vec![vec![None]], ..Self::default() }
    }
}

impl From<Source> for Problem {
    fn from(Source { formula, statements }: Source) -> Self {
        let labels = statements.into_iter().map(|statement| statement.label).collect();
        Self { labels: vec![labels], ..formula.into() }
    }
}

impl Problem {
    /// The input as it was read, if it is DIMACS. Results are then given in its numbers.
    pub fn dimacs(&self) -> Option<&Dimacs> {
        self.dimacs.as_ref()
    }

    /// The `a` lines, if the input is `p inccnf`.
    pub fn calls(&self) -> Option<&[Call]> {
        self.dimacs.as_ref()?.calls.as_deref()
    }

    /// Refuses `p inccnf`, which is several problems in one.
    pub fn without_calls(self) -> Result<Self, Diagnostic> {
        if self.calls().is_none() {
            return Ok(self);
        }
        Err(Diagnostic::error("only `verdict solve` reads `p inccnf`, and only as its one input")
            .help("use a `p cnf` header, and write the literals of one `a` line as unit clauses"))
    }

    /// What the engine solves and a proof refers to: DIMACS as it was read, or a formula's encoding.
    pub fn cnf(&self) -> Result<Cow<'_, Cnf>, Diagnostic> {
        match &self.dimacs {
            Some(dimacs) => Ok(Cow::Borrowed(&dimacs.cnf)),
            None => encode(self.formula(), PROOF_ENCODING.into(), |_| ())
                .map(|encoded| Cow::Owned(encoded.cnf))
                .map_err(Diagnostic::error),
        }
    }

    /// The input as a formula. Of DIMACS it has the variables that are mentioned or named.
    pub fn formula(&self) -> &Formula {
        self.formula.get_or_init(|| {
            Translation::new(self.dimacs.as_ref().expect("a problem without a formula is DIMACS")).formula()
        })
    }

    /// The formula over all the declared variables, for results that count or list rows. It is refused
    /// if a header declares far more variables than are used.
    pub fn formula_with_unused(&self) -> Result<Cow<'_, Formula>, Diagnostic> {
        let Some(dimacs) = &self.dimacs else { return Ok(Cow::Borrowed(self.formula())) };
        Translation::with_unused(dimacs).map(|translation| Cow::Owned(translation.formula())).map_err(|_| {
            let (count, limit) = (dimacs.cnf.variable_count(), translate::MAX_UNUSED);
            Diagnostic::error(format!("the input has {count} variables, and over {limit} are in no clause"))
                .help("number the variables from 1 without gaps, and declare no more than there are")
        })
    }

    /// The clauses as they are written, over the variables of [`Problem::formula`], if the input is
    /// nothing but clauses. An `x` line is not one.
    pub fn clauses(&self) -> Option<NormalForm> {
        match &self.dimacs {
            Some(dimacs) => dimacs.cnf.xors().is_empty().then(|| Translation::new(dimacs).clauses()),
            None => NormalForm::recognize(self.formula(), Shape::Cnf),
        }
    }

    /// How to show these variables, which are those of a formula or of clauses made from this input.
    pub fn naming<'a>(&'a self, names: &'a Names) -> Naming<'a> {
        Naming::new(self, names)
    }

    /// Whether some variables are an encoding's helpers. The input then stands for "some values of
    /// the helpers make it true", and no answer may show them.
    pub fn has_helpers(&self) -> bool {
        !self.helpers.is_empty()
            || self.dimacs.iter().flat_map(|dimacs| &dimacs.names).any(|name| name.is_helper)
    }

    /// A formula made from this input, such as [`Problem::formula`], with its helper variables taken out.
    /// A result that cannot mark them, such as a truth table, must start from this.
    pub fn hide_helpers<'a>(
        &self,
        formula: Cow<'a, Formula>,
        force: bool,
    ) -> Result<Cow<'a, Formula>, Diagnostic> {
        if !self.has_helpers() {
            return Ok(formula);
        }
        let (naming, limit) = (self.naming(formula.names()), if force { u64::MAX } else { PROJECTION_LIMIT });
        project(&formula, |var| naming.is_helper(var), limit).map(Cow::Owned).map_err(|error| {
            Diagnostic::error(error).help("give the formula from before it was encoded, or pass --force")
        })
    }

    /// A formula made from aligned inputs, which keeps the helpers among their variables.
    pub fn derived(formula: Formula, inputs: &[Self]) -> Self {
        let marked = inputs.iter().flat_map(|input| &input.dimacs).flat_map(|dimacs| &dimacs.names);
        let marked = marked.filter(|name| name.is_helper).map(|name| &name.text);
        let helpers = inputs.iter().flat_map(|input| &input.helpers).chain(marked).cloned().collect();
        let has_lost_comments = inputs.iter().any(|input| input.has_lost_comments);
        Self { helpers, has_lost_comments, ..formula.into() }
    }
}
