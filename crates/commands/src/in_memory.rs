//! A whole run, for a front end whose inputs are in memory.

use crate::{Answered, Command, Context, Diagnostic, Input, Inputs, Problem, Reply, is_dimacs_text, read};

/// An input that may not have been read yet.
#[derive(Clone)]
pub enum Source {
    /// One that has.
    Problem(Problem),
    /// The name for messages, the contents, and whether those are DIMACS if that is not left to them.
    Bytes(String, Vec<u8>, Option<bool>),
}

impl Source {
    /// A text as one types it after `-e`.
    pub fn typed(name: String, text: &str) -> Self {
        Self::Bytes(name, text.into(), is_dimacs_text(text))
    }
}

/// Reads the sources, runs the command, has its reply written, and gives the exit code. `answers` gives those that the
/// host has kept, should the run be stopped.
pub fn carry_out(
    command: &dyn Command,
    sources: Vec<Source>,
    context: &Context<'_>,
    answers: impl FnOnce() -> Vec<Answered>,
    write: impl FnOnce(Reply<'_>) -> Result<(), Diagnostic>,
) -> Result<i32, Diagnostic> {
    if let Some(listing) = command.search().and_then(|search| search.listing()) {
        return context.host.emit(&listing).map(|()| 0);
    }
    command.accept(sources.len(), context)?;
    let input = |source| match source {
        Source::Problem(problem) => Ok(Input::Problem(problem)),
        Source::Bytes(name, bytes, is_dimacs) => read(command, &name, &bytes[..], is_dimacs, context),
    };
    let inputs = Inputs::new(command, sources.into_iter().map(input).collect::<Result<_, _>>()?, context)?;
    let reply = match command.run(&inputs, context) {
        Err(stop) if stop.is_stop() => command.halted(Some(&inputs), &answers(), context).or(Err(stop))?,
        reply => reply?,
    };
    let exit_code = reply.exit_code;
    write(reply).map(|()| exit_code)
}
