//! What every command offers to a front end.

use verdict_cnf::linear::Instance;

use crate::method::Search;
use crate::optimize::Task;
use crate::{Answered, Context, Diagnostic, Format, Problem, Reply, Undecided};

/// One input that has been read.
pub enum Input {
    /// Formulas or clauses.
    Problem(Problem),
    /// Weighted clauses or linear constraints, after their name.
    Linear(String, Box<Instance>),
    /// Any other text, after its name.
    Text(String, String),
}

/// The inputs of a command, as [`Command::prepare`] has left them.
pub struct Inputs {
    pub(crate) problems: Vec<Problem>,
    /// For a command that [reads a text](Command::reads_text): the name of its first input, and all their lines.
    pub(crate) text: (String, String),
    /// It takes the place of the problems, for a command that [takes](Command::takes_linear) one.
    task: Option<Task>,
}

impl Inputs {
    /// Prepares what has been read, after any function that `--minterms` gives.
    pub fn new(command: &dyn Command, read: Vec<Input>, context: &Context<'_>) -> Result<Self, Diagnostic> {
        let (mut problems, mut texts) =
            (Vec::from_iter(context.settings.reading.function.problem()?), Vec::new());
        let is_alone = problems.len() + read.len() == 1;
        for input in read {
            match input {
                Input::Linear(_, instance) if is_alone && command.takes_linear(&instance, context) => {
                    return Ok(Task::from(*instance).into());
                }
                Input::Linear(name, _) if command.expects_weights() => {
                    return Err(Diagnostic::error(
                        "WCNF, OPB and cardinality formats cannot be joined with other inputs",
                    )
                    .within(&name));
                }
                Input::Linear(name, instance) => {
                    if instance.objective.is_some() {
                        let warning = Diagnostic::warning("soft clauses and the objective are left out");
                        context.warn(warning.help("`verdict optimize` heeds them").within(&name));
                    }
                    problems.push(Problem::of_linear(&instance).map_err(|error| error.within(&name))?);
                }
                Input::Problem(problem) => problems.push(problem),
                Input::Text(name, text) => texts.push((name, text)),
            }
        }
        if (!command.takes_dont_cares() || problems.len() > 1)
            && problems.iter().any(|problem| problem.dont_care().is_some())
        {
            let warning = Diagnostic::warning("the rows of --dont-care are taken as false");
            context.warn(
                warning.help("`verdict convert --minimal` and `verdict table --karnaugh` make use of them"),
            );
        }
        if !command.heeds_goals() && problems.iter().any(|problem| problem.goals().is_some()) {
            context.warn(
                Diagnostic::warning("aims and wishes are left out").help("`verdict optimize` heeds them"),
            );
        }
        if !command.reads_text() {
            return command.prepare(problems, context);
        }
        let text = texts.into_iter().reduce(|(name, text), (_, more)| (name, format!("{text}\n{more}")));
        let text = text.filter(|_| problems.is_empty());
        let text =
            text.ok_or_else(|| Diagnostic::error("this command reads a text, and not a formula or clauses"))?;
        Ok(Self { problems, text, task: None })
    }

    /// The only one, which is all the user's inputs joined by "and" unless the command keeps them apart.
    pub fn joined(&self) -> &Problem {
        &self.problems[0]
    }

    /// The same, unless the input is linear and the command takes it as it is.
    pub fn problem(&self) -> Option<&Problem> {
        self.problems.first()
    }

    pub(crate) fn task(&self) -> Option<&Task> {
        self.task.as_ref()
    }

    /// Inputs that are kept apart, and have been aligned.
    pub(crate) fn apart(problems: Vec<Problem>) -> Result<Self, Diagnostic> {
        let problems = problems.into_iter().map(Problem::without_calls).collect::<Result<_, _>>()?;
        Ok(Self { problems, text: Default::default(), task: None })
    }
}

impl From<[Problem; 2]> for Inputs {
    /// Two formulas that are kept apart. They need no aligning.
    fn from(formulas: [Problem; 2]) -> Self {
        Self { problems: formulas.into(), text: Default::default(), task: None }
    }
}

impl From<Task> for Inputs {
    fn from(task: Task) -> Self {
        Self { problems: Vec::new(), text: Default::default(), task: Some(task) }
    }
}

impl From<Problem> for Inputs {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem], text: Default::default(), task: None }
    }
}

/// A front end calls [`Self::accept`], [`read`](crate::read)s the inputs, makes [`Inputs`] of them and calls
/// [`Self::run`]. If that ends in [`Diagnostic::stop`] or has to be left behind, [`Self::halted`] gives the reply.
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
        match input_count + usize::from(context.settings.reading.function.is_given()) {
            0 => Err(Diagnostic::error("the command has no input")),
            count => self.check(count, context),
        }
    }

    /// Whether its input is a text of its own kind, and not formulas or clauses.
    fn reads_text(&self) -> bool {
        false
    }

    /// Whether it heeds `--dont-care`.
    fn takes_dont_cares(&self) -> bool {
        false
    }

    /// Whether it heeds a model's aims and wishes.
    fn heeds_goals(&self) -> bool {
        false
    }

    /// Whether clauses without a header are WCNF to it, and those under `p cnf` soft.
    fn expects_weights(&self) -> bool {
        false
    }

    /// Whether it takes this input, if it is the only one, as it is. Otherwise it gets the hard constraints as a problem.
    fn takes_linear(&self, _: &Instance, _: &Context<'_>) -> bool {
        false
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
