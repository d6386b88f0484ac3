//! What every command offers to a front end.

use crate::method::Search;
use crate::{Answered, Context, Diagnostic, Format, Problem, Reply, Undecided};

/// The inputs of a command, as [`Command::prepare`] has left them.
pub struct Inputs(pub(crate) Vec<Problem>);

impl Inputs {
    /// The only one, which is all the user's inputs joined by "and" unless the command keeps them apart.
    pub fn joined(&self) -> &Problem {
        &self.0[0]
    }
}

impl From<[Problem; 2]> for Inputs {
    /// Two formulas that are kept apart. They need no aligning.
    fn from(formulas: [Problem; 2]) -> Self {
        Self(formulas.into())
    }
}

impl From<Problem> for Inputs {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

/// A front end calls [`Self::accept`], reads the inputs, and calls [`Self::prepare`] and then [`Self::run`]. If
/// that ends in [`Diagnostic::stop`] or has to be left behind, [`Self::halted`] gives the reply instead.
pub trait Command: Send + Sync {
    /// Does the work. Nothing of the reply has been written when this fails, but what went to [`Host::emit`].
    ///
    /// [`Host::emit`]: crate::Host::emit
    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic>;

    /// The formats that it has beside JSON and [`Format::UNIVERSAL`].
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        Vec::new()
    }

    /// Refuses options that do not go together, or the wrong number of inputs.
    fn check(&self, _input_count: usize, _: &Context<'_>) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Refuses whatever can be refused before any input is read.
    fn accept(&self, input_count: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        context.check_format(&self.formats(context))?;
        self.check(input_count, context)
    }

    /// Makes of the inputs, in the user's order, what the command works on.
    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        Problem::join(inputs, context)?.without_calls().map(Inputs::from)
    }

    /// The reply of a run that was stopped. The inputs are missing if they had not been prepared by then.
    fn halted<'a>(
        &self,
        _inputs: Option<&'a Inputs>,
        _answered: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        Err(Undecided::halted(context).error())
    }

    /// Whether the reply has the SAT Competition's form, so that a front end may add `c` lines to it.
    fn answers_in_lines(&self, _inputs: Option<&Inputs>, _: &Context<'_>) -> bool {
        false
    }

    /// Whether its result goes to [`Host::emit`](crate::Host::emit) line by line.
    fn emits(&self) -> bool {
        false
    }

    /// Its options for the engine, if it has any.
    fn search(&self) -> Option<&Search> {
        None
    }
}
