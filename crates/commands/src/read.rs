//! From bytes to a problem.

use std::io::Read;

use verdict_cnf::dimacs::{self, File};
use verdict_cnf::input::{self, Text};
use verdict_cnf::linear;
use verdict_logic::syntax::{self, Data, GROUND_LIMIT, Syntax, Warning};

use crate::{Command, Context, Diagnostic, Input, Kind};

/// The endings of the names of compressed files.
pub const COMPRESSED_EXTENSIONS: [&str; 5] = ["gz", "xz", "lzma", "bz2", "zst"];
const NUMBERED_EXTENSIONS: [&str; 7] = ["cnf", "dimacs", "icnf", "wcnf", "qdimacs", "knf", "opb"];

/// Whether a file of this name holds numbered constraints, whatever its content looks like.
pub fn is_named_dimacs(name: &str) -> bool {
    let mut extensions =
        name.rsplit('.').take(name.matches('.').count()).map(str::to_ascii_lowercase).peekable();
    extensions.next_if(|last| COMPRESSED_EXTENSIONS.contains(&last.as_str()));
    extensions.next().is_some_and(|extension| NUMBERED_EXTENSIONS.contains(&extension.as_str()))
}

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
        return read_problem(name, source, is_dimacs, command.expects_weights(), context);
    }
    let text = input::parse(source, |text| Ok::<_, Diagnostic>(characters(text)));
    Ok(Input::Text(name.to_owned(), text.map_err(|error| error.within(name))?))
}

/// The reader that an input needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Formulas,
    /// Also with weights or with cardinality constraints.
    Dimacs,
    Opb,
}

impl Shape {
    fn of(start: &[u8], name: &str, is_dimacs: Option<bool>, syntax: Syntax) -> Self {
        let start = &start[..start.len().min(Text::MAX_AHEAD)];
        let shown = || {
            linear::Format::of_start(start)
                .filter(|_| is_dimacs.is_none() && !matches!(syntax, Syntax::Algebra | Syntax::Limboole))
        };
        match linear::Format::of_name(name).or_else(shown) {
            Some(linear::Format::Opb) => Self::Opb,
            None if !is_dimacs.unwrap_or_else(|| syntax::looks_like_dimacs(start, syntax)) => Self::Formulas,
            _ => Self::Dimacs,
        }
    }
}

/// A file as a library hands it to its user, before any command has been chosen.
pub enum Contents {
    /// Formulas or a model, decoded and not yet parsed.
    Text(String),
    /// Clauses or linear constraints.
    Numbered(Box<File>),
}

/// Reads a file of any kind, as [`read`] would tell them apart.
pub fn read_contents(name: &str, source: impl Read, syntax: Syntax) -> Result<Contents, Diagnostic> {
    let contents = input::parse(source, |text| {
        let (strictness, is_named) = (dimacs::Strictness::Normal, linear::Format::of_name(name).is_some());
        let file =
            match Shape::of(text.ahead(Text::MAX_AHEAD), name, is_named_dimacs(name).then_some(true), syntax)
            {
                Shape::Formulas => return Ok(Contents::Text(characters(text))),
                Shape::Dimacs => dimacs::parse_any(text, strictness, is_named),
                Shape::Opb => linear::parse_opb(text, strictness).map(File::Linear),
            };
        file.map(|file| Contents::Numbered(file.into()))
            .map_err(|error| Diagnostic::syntax(&error, error.help(), error.place()))
    });
    contents.map_err(|error| error.within(name))
}

fn characters(text: &mut Text<'_>) -> String {
    std::iter::from_fn(|| text.peek().inspect(|_| text.advance())).collect()
}

fn read_problem(
    name: &str,
    source: impl Read,
    is_dimacs: Option<bool>,
    expects_weights: bool,
    context: &Context<'_>,
) -> Result<Input, Diagnostic> {
    let (reading, named) = (&context.settings.reading, linear::Format::of_name(name));
    let (data, mut doubts) = (reading.data(&context.data)?, Vec::new());
    let input = input::parse(source, |text| {
        let placed = |error: dimacs::Error| Diagnostic::syntax(&error, error.help(), error.place());
        let shape = Shape::of(text.ahead(Text::MAX_AHEAD), name, is_dimacs, reading.dialect().syntax);
        if shape == Shape::Opb {
            return Ok(Input::Linear(
                name.to_owned(),
                linear::parse_opb(text, reading.strictness()).map_err(placed)?.into(),
            ));
        }
        if shape == Shape::Dimacs {
            return Ok(
                match dimacs::parse_any(text, reading.strictness(), expects_weights || named.is_some())
                    .map_err(placed)?
                {
                    // A script that passes such a name expects 10 or 20, and an answer about all the clauses.
                    File::Linear(instance)
                        if instance.format == linear::Format::Wcnf
                            && is_dimacs == Some(true)
                            && named.is_none()
                            && !expects_weights =>
                    {
                        return Err(Diagnostic::error(
                            "its name says DIMACS, but it has the weighted clauses of WCNF",
                        )
                        .help("name the file `*.wcnf`, or run `verdict optimize`"));
                    }
                    File::Clauses(file) => Input::Problem(file.into()),
                    File::Linear(instance) => Input::Linear(name.to_owned(), instance.into()),
                },
            );
        }
        let limit = if context.is_forced() { u64::MAX } else { GROUND_LIMIT };
        let mut source = syntax::parse_text(text, &reading.dialect(), &data, limit)?;
        doubts = std::mem::take(&mut source.warnings);
        Ok(Input::Problem(source.into()))
    });
    let input = input.map_err(|error: Diagnostic| error.within(name))?;
    let warnings = match &input {
        Input::Problem(problem) => problem.warnings(),
        Input::Linear(_, instance) => &instance.warnings[..],
        Input::Text(..) => &[],
    };
    warnings.iter().for_each(|warning| context.warn(Diagnostic::warning(warning).within(name)));
    if named.is_some() && !expects_weights && matches!(input, Input::Problem(_)) {
        let note = Diagnostic::note("under the header `p cnf`, this command takes every clause as hard");
        context.warn(note.help("`verdict optimize` takes them as soft").within(name));
    }
    warn_of(doubts, name, context);
    Ok(input)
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
    (!text.trim().ends_with(" 0") && linear::Format::of_start(text.as_bytes()).is_none()).then_some(false)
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
