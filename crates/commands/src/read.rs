//! From bytes to a problem.

use std::io::Read;

use verdict_cnf::dimacs;
use verdict_cnf::input::{self, Text};
use verdict_logic::syntax;

use crate::{Context, Diagnostic, Kind, Problem};

/// Reads all of an input, which may be compressed, and shows its warnings. The content tells DIMACS from
/// formulas, unless `is_dimacs` does.
pub fn read(
    name: &str,
    source: impl Read,
    is_dimacs: Option<bool>,
    context: &Context<'_>,
) -> Result<Problem, Diagnostic> {
    let reading = &context.settings.reading;
    let problem = input::parse(source, |text| {
        let looks_like_dimacs =
            || syntax::looks_like_dimacs(text.ahead(Text::MAX_AHEAD), reading.dialect().syntax);
        if is_dimacs.unwrap_or_else(looks_like_dimacs) {
            let file = dimacs::parse(text, reading.strictness())
                .map_err(|error| Diagnostic::syntax(&error, error.help(), error.place()))?;
            Ok(Problem::from(file))
        } else {
            let source = syntax::parse_text(text, &reading.dialect())
                .map_err(|error| Diagnostic::syntax(&error, error.help(), error.place()))?;
            Ok(Problem::from(source))
        }
    });
    let problem = problem.map_err(|error: Diagnostic| error.within(name))?;
    problem.warnings().iter().for_each(|warning| context.warn(Diagnostic::warning(warning).within(name)));
    Ok(problem)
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
