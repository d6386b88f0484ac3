//! What a text says beside its formula: what to show, whether it is a sequent, and how it was written.

use std::mem::take;
use std::sync::Arc;

use verdict_cnf::Var;
use verdict_logic::syntax::{Family, Notation, Source};
use verdict_logic::{Formula, Goals, Node};
use verdict_render::Block;
use verdict_render::picture::FilledGrid;

use super::{Problem, Written};
use crate::{Context, Diagnostic};

/// The fields of a [`Source`] that a command heeds beside the formula.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    has_sequent: bool,
    premise_count: Option<usize>,
    shown: Vec<Family>,
    defined: Vec<String>,
    given: Vec<String>,
    notation: Notation,
    /// Over the same variables, the rows of `--dont-care`.
    dont_care: Option<Formula>,
    goals: Option<Goals>,
}

impl Notes {
    /// Moves them out of a text.
    pub fn take(source: &mut Source) -> Arc<Self> {
        let Source { has_sequent, premise_count, notation, .. } = *source;
        let (shown, defined, given) =
            (take(&mut source.shown), take(&mut source.defined), take(&mut source.given));
        Arc::new(Self {
            has_sequent,
            premise_count,
            shown,
            defined,
            given,
            notation,
            dont_care: None,
            goals: source.goals.take(),
        })
    }

    pub(super) fn with_dont_care(dont_care: Option<Formula>) -> Arc<Self> {
        Arc::new(Self { dont_care, ..Self::default() })
    }

    /// Those of a formula that is made from several inputs.
    pub(super) fn merged(inputs: &[Problem]) -> Arc<Self> {
        let all = || inputs.iter().filter_map(Problem::notes);
        let notation = all().map(|notes| notes.notation).find(|&notation| notation != Notation::Ascii);
        let shown = all().flat_map(|notes| notes.shown.iter().cloned()).collect();
        let goals = all()
            .filter_map(|notes| notes.goals.clone())
            .reduce(|earlier, later| earlier.followed_by(&later));
        Arc::new(Self { shown, goals, notation: notation.unwrap_or_default(), ..Self::default() })
    }
}

impl Problem {
    fn notes(&self) -> Option<&Notes> {
        self.written().map(|written| &*written.notes)
    }

    fn families(&self) -> &[Family] {
        self.notes().map_or(&[], |notes| &notes.shown)
    }

    /// Whether a `show` line narrows what answers print.
    pub fn has_show(&self) -> bool {
        !self.families().is_empty()
    }

    pub(crate) fn has_grids(&self) -> bool {
        self.families().iter().any(|family| family.grid.is_some())
    }

    /// Whether answers print the variable with this name.
    pub(crate) fn shows(&self, name: &str) -> bool {
        !self.has_show() || self.families().iter().any(|family| family.has(name))
    }

    /// Whether it has its place in a grid.
    pub(crate) fn shows_in_grid(&self, name: &str) -> bool {
        self.families().iter().any(|family| family.grid.is_some() && family.has(name))
    }

    /// Each grid under a valuation of [`Problem::formula`].
    pub(crate) fn grids(&self, value: impl Fn(Var) -> bool) -> Vec<Block> {
        let is_true = |name: &str| self.formula().names().find(name).is_some_and(&value);
        let filled = |family: &Family| Some(FilledGrid::new(&family.name, family.grid.as_ref()?, is_true));
        self.families().iter().filter_map(filled).map(|grid| Block::Figure(Box::new(grid))).collect()
    }

    /// The signs that the input was written with.
    pub(crate) fn notation(&self) -> Notation {
        self.notes().map_or(Notation::Ascii, |notes| notes.notation)
    }

    /// Its aims and wishes, if it has any.
    pub fn goals(&self) -> Option<&Goals> {
        self.notes()?.goals.as_ref()
    }

    /// The same problem, with the variables that only its aims mention among its own.
    pub(crate) fn with_variables_of_goals(&self) -> Self {
        let Some((written, goals)) = self.written().zip(self.goals()) else { return self.clone() };
        let (formula, mut names) = (&written.formula, written.formula.names().clone());
        goals.names().iter().for_each(|name| _ = names.insert(name));
        Written { formula: Formula::new(formula.arena(), formula.root(), &names).into(), ..written.clone() }
            .into()
    }

    pub(crate) fn without_goals(&self) -> Self {
        let Some(written) = self.written().filter(|_| self.goals().is_some()) else { return self.clone() };
        Written { notes: Notes { goals: None, ..Notes::clone(&written.notes) }.into(), ..written.clone() }
            .into()
    }

    pub(crate) fn dont_care(&self) -> Option<&Formula> {
        self.notes()?.dont_care.as_ref()
    }

    pub(crate) fn has_sequent(&self) -> bool {
        self.notes().is_some_and(|notes| notes.has_sequent)
    }

    /// Each premise and then the conclusion, if the input is one sequent.
    pub(crate) fn sides_of_sequent(&self) -> Option<Vec<Self>> {
        let (count, formula) = (self.notes()?.premise_count?, self.formula());
        let roots = match formula.arena().node(formula.root()) {
            Node::Binary(_, premises, conclusion) if count > 0 => {
                [formula.arena().unchain(premises, count), vec![conclusion]].concat()
            }
            _ => vec![formula.root()],
        };
        let notes = Arc::new(Notes { notation: self.notation(), ..Notes::default() });
        let side = |root| {
            let side = Written::new(Formula::over_mentioned(formula.arena(), root, formula.names()));
            Written { notes: Arc::clone(&notes), ..side }.into()
        };
        Some(roots.into_iter().map(side).collect())
    }

    /// Warns of the names that the user may expect to carry over from one place to another, and that do not.
    pub(super) fn warn_of_lost_names(inputs: &[Self], context: &Context<'_>) {
        let all = || inputs.iter().filter_map(Self::notes);
        for name in context.settings.reading.set_names() {
            if !all().any(|notes| notes.given.iter().any(|given| given == name)) {
                let warning = Diagnostic::warning(format!("--set {name}: no model has this name"));
                context.warn(warning.help("names are case-sensitive"));
            }
        }
        let is_variable = |name: &&String| {
            inputs.iter().filter_map(Self::written).any(|input| input.formula.names().find(name).is_some())
        };
        if let Some(name) =
            all().flat_map(|notes| &notes.defined).find(is_variable).filter(|_| inputs.len() > 1)
        {
            let warning =
                Diagnostic::warning(format!("`{name}` is defined in one input, and a variable in another"));
            context.warn(warning.help("a definition holds for the later lines of its own input"));
        }
    }
}
