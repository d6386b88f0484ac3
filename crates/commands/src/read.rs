//! From bytes to a problem.

use std::io::Read;

use verdict_cnf::dimacs;
use verdict_cnf::input::{self, Text};
use verdict_logic::syntax::{self, Data, GROUND_LIMIT, Warning};

use crate::{Command, Context, Diagnostic, Input, Kind, Problem};

/// Reads all of an input, which may be compressed, and shows its warnings. The content tells DIMACS from
/// formulas, unless `is_dimacs` does.
pub fn read(
    command: &dyn Command,
    name: &str,
    source: impl Read,
    is_dimacs: Option<bool>,
    context: &Context<'_>,
) -> Result<Input, Diagnostic> {
    if !command.reads_text() {
        return read_problem(name, source, is_dimacs, context).map(Input::Problem);
    }
    let text = input::parse(source, |text| {
        let characters = std::iter::from_fn(|| text.peek().inspect(|_| text.advance()));
        Ok::<_, Diagnostic>(characters.collect())
    });
    Ok(Input::Text(name.to_owned(), text.map_err(|error| error.within(name))?))
}

fn read_problem(
    name: &str,
    source: impl Read,
    is_dimacs: Option<bool>,
    context: &Context<'_>,
) -> Result<Problem, Diagnostic> {
    let reading = &context.settings.reading;
    let (data, mut doubts) = (reading.data(&context.data)?, Vec::new());
    let problem = input::parse(source, |text| {
        let looks_like_dimacs =
            || syntax::looks_like_dimacs(text.ahead(Text::MAX_AHEAD), reading.dialect().syntax);
        if is_dimacs.unwrap_or_else(looks_like_dimacs) {
            let file = dimacs::parse(text, reading.strictness())
                .map_err(|error| Diagnostic::syntax(&error, error.help(), error.place()))?;
            Ok(Problem::from(file))
        } else {
            let limit = if context.is_forced() { u64::MAX } else { GROUND_LIMIT };
            let mut source = syntax::parse_text(text, &reading.dialect(), &data, limit)?;
            doubts = std::mem::take(&mut source.warnings);
            Ok(Problem::from(source))
        }
    });
    let problem = problem.map_err(|error: Diagnostic| error.within(name))?;
    problem.warnings().iter().for_each(|warning| context.warn(Diagnostic::warning(warning).within(name)));
    warn_of(doubts, name, context);
    Ok(problem)
}

pub(crate) fn warn_of(doubts: Vec<Warning>, name: &str, context: &Context<'_>) {
    for Warning { message, help, place } in doubts {
        context.warn(Diagnostic::warning(message).help(help).at(name, Some(&place)));
    }
}

/// Adds the members of a JSON object to the data of models.
pub fn read_data(name: &str, source: impl Read, data: &mut Data) -> Result<(), Diagnostic> {
    data.read_json(source).map_err(|error| Diagnostic::from(error).within(name))
}

/// What [`read`] is to be told of a short text that somebody has typed. Only a file has comments or a lone empty
/// clause: here `c d` and `0` are meant as formulas.
pub fn is_dimacs_text(text: &str) -> Option<bool> {
    (!text.trim().ends_with(" 0")).then_some(false)
}

impl From<input::Error> for Diagnostic {
    fn from(error: input::Error) -> Self {
        let kind = if matches!(error, input::Error::Io(_)) { Kind::Io } else { Kind::Syntax };
        Self::syntax(&error, error.help(), None).of_kind(kind)
    }
}

impl From<syntax::Error> for Diagnostic {
    fn from(error: syntax::Error) -> Self {
        let kind = if error.is_too_large() { Kind::TooLarge } else { Kind::Syntax };
        Self::syntax(&error, error.help(), error.place()).of_kind(kind)
    }
}
