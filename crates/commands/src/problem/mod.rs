//! The input of a command, in whichever shape the command needs.
//!
//! DIMACS stays as it was read until a command asks for a formula or for named clauses. Variable 12 is
//! then called as its `c 12 name` line says, or else `x12`, and [`Naming`] leads back from names to
//! numbers. Nothing is allocated from a number in a header.

mod answers;
mod assign;
mod assume;
mod files;
mod function;
mod join;
mod linear;
mod naming;
mod new_names;
mod notes;
mod project;
mod statements;
mod substitute;
mod translate;
mod weigh;

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

pub use assign::Assign;
pub(crate) use assign::listed;
pub use assume::Assume;
pub use function::Function;
pub(crate) use linear::check_listable;
use naming::Naming;
pub use notes::Notes;
pub use project::Project;
pub use statements::Statement;
pub use substitute::Substitute;
use verdict_cnf::Cnf;
use verdict_cnf::dimacs::{Call, Dimacs, Warning};
use verdict_logic::encoding::{Encoding, encode};
use verdict_logic::syntax::Source;
use verdict_logic::{Formula, Names, NormalForm, PROJECTION_LIMIT, Shape, project};
pub use weigh::Weigh;

use self::translate::Translation;
use crate::diagnostic::Diagnostic;

/// How a formula becomes clauses for the engine, and so for its proofs.
pub const PROOF_ENCODING: Encoding = Encoding::Polarity;

/// The input of a command. A clone shares it.
#[derive(Clone)]
pub struct Problem(Content);

#[derive(Clone)]
enum Content {
    /// Every input was DIMACS, and they number their variables alike. The formula is made when it is asked for.
    Clauses(Arc<Dimacs>, Arc<OnceLock<Formula>>),
    Formulas(Written),
}

#[derive(Clone)]
struct Written {
    formula: Arc<Formula>,
    /// The names of the auxiliary variables.
    auxiliaries: HashSet<String>,
    /// For each input that `formula` is the conjunction of, the label of each of its statements.
    labels: Vec<Vec<Option<String>>>,
    /// Whether it is a lone statement whose parts are its conjuncts.
    is_cut_at_ands: bool,
    /// Whether `formula` was made from DIMACS whose comments said how to count it.
    has_lost_comments: bool,
    notes: Arc<Notes>,
}

impl Written {
    fn new(formula: impl Into<Arc<Formula>>) -> Self {
        let (formula, auxiliaries, labels) = (formula.into(), HashSet::new(), vec![vec![None]]);
        Self {
            formula,
            auxiliaries,
            labels,
            is_cut_at_ands: true,
            has_lost_comments: false,
            notes: Arc::default(),
        }
    }

    fn with_labels(self, labels: Vec<Vec<Option<String>>>) -> Self {
        Self { is_cut_at_ands: labels == [[None]], labels, ..self }
    }
}

impl From<Written> for Problem {
    fn from(written: Written) -> Self {
        Self(Content::Formulas(written))
    }
}

impl From<Dimacs> for Problem {
    fn from(file: Dimacs) -> Self {
        Self::of_clauses(file.into())
    }
}

impl From<Source> for Problem {
    fn from(mut source: Source) -> Self {
        let notes = Notes::take(&mut source);
        let labels = source.statements.into_iter().map(|statement| statement.label).collect();
        Written { notes, ..Written::new(source.formula).with_labels(vec![labels]) }.into()
    }
}

impl Problem {
    /// DIMACS that has been read already.
    pub fn of_clauses(file: Arc<Dimacs>) -> Self {
        Self(Content::Clauses(file, Arc::default()))
    }

    /// One formula, whose parts are its conjuncts.
    pub fn of_formula(formula: Arc<Formula>) -> Self {
        Written::new(formula).into()
    }

    /// A chain of "and"s with one operand for each label. Those are its parts.
    pub fn of_rules(formula: Arc<Formula>, labels: Vec<Option<String>>, notes: Arc<Notes>) -> Self {
        Written { labels: vec![labels], is_cut_at_ands: false, notes, ..Written::new(formula) }.into()
    }

    /// Whether results are given in the numbers of DIMACS, and not in names.
    pub fn is_numbered(&self) -> bool {
        self.dimacs().is_some()
    }

    /// The input as it was read, if it is DIMACS.
    pub(crate) fn dimacs(&self) -> Option<&Dimacs> {
        match &self.0 {
            Content::Clauses(file, _) => Some(file),
            Content::Formulas(_) => None,
        }
    }

    fn dimacs_mut(&mut self) -> Option<&mut Dimacs> {
        let Content::Clauses(file, formula) = &mut self.0 else { return None };
        *formula = Arc::default();
        Some(Arc::make_mut(file))
    }

    fn written(&self) -> Option<&Written> {
        match &self.0 {
            Content::Clauses(..) => None,
            Content::Formulas(written) => Some(written),
        }
    }

    fn is_auxiliary_name(&self, name: &str) -> bool {
        self.written().is_some_and(|written| written.auxiliaries.contains(name))
    }

    /// What the reader has found irregular.
    pub(crate) fn warnings(&self) -> &[Warning] {
        self.dimacs().map_or(&[], |file| &file.warnings)
    }

    /// The `a` lines, if the input is `p inccnf`.
    pub(crate) fn calls(&self) -> Option<&[Call]> {
        self.dimacs()?.calls.as_deref()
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
        match self.dimacs() {
            Some(dimacs) => Ok(Cow::Borrowed(&dimacs.cnf)),
            None => encode(self.formula(), PROOF_ENCODING.into(), |_| ())
                .map(|encoded| Cow::Owned(encoded.cnf))
                .map_err(Diagnostic::from),
        }
    }

    /// The input as a formula. Of DIMACS it has the variables that are mentioned or named.
    pub fn formula(&self) -> &Formula {
        match &self.0 {
            Content::Clauses(file, formula) => formula.get_or_init(|| Translation::new(file).formula()),
            Content::Formulas(written) => &written.formula,
        }
    }

    /// The formula over all the declared variables, for results that count or list rows. It is refused
    /// if a header declares far more variables than are used.
    pub(crate) fn formula_with_unused(&self) -> Result<Cow<'_, Formula>, Diagnostic> {
        let Some(dimacs) = self.dimacs() else { return Ok(Cow::Borrowed(self.formula())) };
        Translation::with_unused(dimacs).map(|translation| Cow::Owned(translation.formula())).map_err(|_| {
            let (count, limit) = (dimacs.cnf.variable_count(), translate::MAX_UNUSED);
            Diagnostic::too_large(format!(
                "the input has {count} variables, and over {limit} are in no clause"
            ))
            .help("number the variables from 1 without gaps, and declare no more than there are")
        })
    }

    /// The clauses as they are written, over the variables of [`Problem::formula`], if the input is
    /// nothing but clauses. An `x` line is not one.
    pub(crate) fn clauses(&self) -> Option<NormalForm> {
        match self.dimacs() {
            Some(dimacs) => dimacs.cnf.xors().is_empty().then(|| Translation::new(dimacs).clauses()),
            None => NormalForm::recognize(self.formula(), Shape::Cnf),
        }
    }

    /// How to show these variables, which are those of a formula or of clauses made from this input.
    pub(crate) fn naming<'a>(&'a self, names: &'a Names) -> Naming<'a> {
        Naming::new(self, names)
    }

    /// Whether some variables are an encoding's auxiliary variables. The input then stands for "some values of
    /// the auxiliary variables make it true", and no answer may show them.
    pub(crate) fn has_auxiliaries(&self) -> bool {
        self.auxiliary_names().next().is_some()
    }

    fn auxiliary_names(&self) -> impl Iterator<Item = &String> {
        let marked = self.dimacs().into_iter().flat_map(|file| &file.names).filter(|name| name.is_auxiliary);
        marked
            .map(|name| &name.text)
            .chain(self.written().into_iter().flat_map(|written| &written.auxiliaries))
    }

    /// A formula made from this input, such as [`Problem::formula`], with its auxiliary variables taken out.
    /// A result that cannot mark them, such as a truth table, must start from this.
    pub(crate) fn hide_auxiliaries<'a>(
        &self,
        formula: Cow<'a, Formula>,
        force: bool,
    ) -> Result<Cow<'a, Formula>, Diagnostic> {
        if !self.has_auxiliaries() {
            return Ok(formula);
        }
        let (naming, limit) = (self.naming(formula.names()), if force { u64::MAX } else { PROJECTION_LIMIT });
        project(&formula, |var| naming.is_auxiliary(var), limit).map(Cow::Owned).map_err(|error| {
            Diagnostic::too_large(error).help("give the formula from before it was encoded, or pass --force")
        })
    }

    /// A formula made from aligned inputs, which keeps the auxiliary variables among their variables.
    pub(crate) fn derived(formula: Formula, inputs: &[Self]) -> Self {
        Written::derived(formula, inputs).into()
    }
}

impl Written {
    fn derived(formula: Formula, inputs: &[Problem]) -> Self {
        let auxiliaries = inputs.iter().flat_map(Problem::auxiliary_names).cloned().collect();
        let has_lost_comments = inputs.iter().filter_map(Problem::written).any(|it| it.has_lost_comments);
        Self { auxiliaries, has_lost_comments, notes: Notes::merged(inputs), ..Self::new(formula) }
    }
}
