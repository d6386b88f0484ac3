//! The options that all commands share, and the surroundings of one run.

use clap::Args;
use verdict_cnf::dimacs::Strictness;
use verdict_engine::Limits;
use verdict_logic::syntax::{Brackets, Caret, Data, Dialect, Syntax};
use verdict_query::DEFAULT_CACHE_BYTES;
use verdict_render::Language;

use crate::problem::Function;
use crate::values::{BRACKETS, CARETS, LANGUAGES, SYNTAXES, choice};
use crate::{Diagnostic, Format, Host, Problem};

/// How input is read.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// How formulas are written: course reads F = P v Q, code a == 1 && b, algebra ab'c + a'b
    #[arg(long, default_value = "standard", value_parser = choice(&SYNTAXES))]
    syntax: Syntax,
    /// What ^ means in a formula
    #[arg(long, value_name = "MEANING", value_parser = choice(&CARETS))]
    caret: Option<Caret>,
    /// Give a model's `let` this value, as n=20; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Refuse a DIMACS file whose header is missing or disagrees with its clauses
    #[arg(long, conflicts_with = "relaxed")]
    strict: bool,
    /// Read a DIMACS file that looks cut short
    #[arg(long)]
    relaxed: bool,
    #[command(flatten)]
    pub(crate) function: Function,
}

impl Reading {
    /// How the user writes formulas.
    pub fn dialect(&self) -> Dialect {
        Dialect { syntax: self.syntax, caret: self.caret }
    }

    /// The data with the values of `--set`.
    pub(crate) fn data(&self, data: &Data) -> Result<Data, Diagnostic> {
        let mut data = data.clone();
        for assignment in &self.set {
            data.set(assignment).map_err(|error| Diagnostic::from(error).within("--set"))?;
        }
        Ok(data)
    }

    pub(crate) fn set_names(&self) -> impl Iterator<Item = &str> {
        self.set.iter().filter_map(|assignment| Some(assignment.split(['=', ':']).next()?.trim()))
    }

    /// How irregular DIMACS is taken.
    pub fn strictness(&self) -> Strictness {
        match (self.strict, self.relaxed) {
            (true, _) => Strictness::Strict,
            (_, true) => Strictness::Relaxed,
            _ => Strictness::Normal,
        }
    }
}

/// The options of every command.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Output")]
pub struct Settings {
    /// Show the working
    #[arg(long)]
    pub explain: bool,
    /// The language of answers, explanations and errors
    #[arg(long, default_value = "en", value_parser = choice(&LANGUAGES))]
    pub lang: Language,
    /// The brackets in formulas [default: clear, and fewest in JSON and CSV]
    #[arg(long, value_name = "WHICH", value_parser = choice(&BRACKETS))]
    pub brackets: Option<Brackets>,
    /// The form of the result [default: by the extension of --output, or else text]
    #[arg(long)]
    pub format: Option<Format>,
    /// Print the result as one JSON object
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// Print the result alone, with no summary or progress
    #[arg(short, long)]
    pub quiet: bool,
    /// Lift the limits on size, and replace an existing file unless it is an input
    #[arg(short, long)]
    pub force: bool,
    #[command(flatten)]
    #[allow(missing_docs, reason = "clap would take a comment for the command's description")]
    pub reading: Reading,
}

/// All that a command gets beside its own options and its inputs.
pub struct Context<'a> {
    /// The shared options.
    pub settings: Settings,
    /// The values that models are given from files.
    pub data: Data,
    /// When to stop.
    pub limits: Limits,
    /// The front end.
    pub host: &'a dyn Host,
    /// What the cache of a count may hold.
    pub cache_bytes: usize,
    /// What each thread of the engine calls first.
    pub on_thread_start: fn(),
    /// The name of a file, if the format was told from that.
    pub format_source: Option<String>,
    /// Whether input that was never read is answered as DIMACS would be.
    pub expects_dimacs: bool,
    /// Whether the reply goes to a person's screen, so that no other command will have to read it.
    pub is_on_screen: bool,
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            data: Data::default(),
            limits: Limits::default(),
            host: &(),
            cache_bytes: DEFAULT_CACHE_BYTES,
            on_thread_start: || (),
            format_source: None,
            expects_dimacs: false,
            is_on_screen: false,
        }
    }
}

impl Context<'_> {
    /// The format of the reply.
    pub fn format(&self) -> Format {
        self.settings.json.then_some(Format::Json).or(self.settings.format).unwrap_or(Format::Text)
    }

    /// Whether to show the working, for which JSON has no place.
    pub fn explains(&self) -> bool {
        self.settings.explain && self.format() != Format::Json
    }

    /// The same for a question on the side, whose working is not wanted.
    pub(crate) fn unexplained(&self) -> Context<'_> {
        let settings = Settings { explain: false, ..self.settings.clone() };
        Context { settings, data: Data::default(), limits: self.limits(), format_source: None, ..*self }
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits.clone()
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.settings.reading.dialect()
    }

    pub(crate) fn language(&self) -> Language {
        self.settings.lang
    }

    /// Programs read JSON and CSV, and people the rest.
    pub(crate) fn brackets(&self) -> Brackets {
        let is_for_programs = matches!(self.format(), Format::Json | Format::Csv);
        self.settings.brackets.unwrap_or(if is_for_programs { Brackets::Fewest } else { Brackets::Clear })
    }

    /// Whether the limits on size are lifted.
    pub(crate) fn is_forced(&self) -> bool {
        self.settings.force
    }

    pub(crate) fn is_quiet(&self) -> bool {
        self.settings.quiet
    }

    pub(crate) fn warn(&self, warning: Diagnostic) {
        self.host.warn(warning.in_language(self.language()));
    }

    pub(crate) fn begin(&self, phase: &'static str) {
        self.host.begin(phase);
    }

    /// Starts the phase of a command that has no working to show.
    pub(crate) fn begin_unexplained(&self, phase: &'static str) {
        if self.explains() {
            self.warn(
                Diagnostic::warning("this command shows no working, so --explain is ignored")
                    .help("`verdict table` and `verdict solve --explain` show theirs"),
            );
        }
        self.begin(phase);
    }

    /// Refuses a format that is neither universal nor among these.
    pub(crate) fn check_format(&self, own: &[Format]) -> Result<(), Diagnostic> {
        let formats = [&Format::UNIVERSAL, own].concat();
        if !matches!(self.format(), Format::Json | Format::HtmlFragment) && !formats.contains(&self.format())
        {
            let list = formats.iter().map(Format::to_string).collect::<Vec<_>>().join(", ");
            let why = match self.format() {
                Format::Dot | Format::Svg => "this command has no tree or graph to draw",
                _ => "this command has no such result",
            };
            return Err(self.wrong_format(why).help(format!("give --format one of {list}")));
        }
        if self.settings.explain && !self.explains() {
            self.warn(Diagnostic::warning("JSON has no place for the working, so --explain is ignored"));
        }
        Ok(())
    }

    /// Refuses SVG for a result whose only pictures would be grids, if the input has none.
    pub(crate) fn check_grids(&self, problem: &Problem) -> Result<(), Diagnostic> {
        if self.format() == Format::Svg && !problem.has_grids() {
            let help = "give another --format, or --explain where a method has a tree or a graph, or a model with \
                        `show … as grid`";
            return Err(self.wrong_format("this result has no picture").help(help));
        }
        Ok(())
    }

    /// The error for a format that does not suit the result, which says where that format came from.
    pub(crate) fn wrong_format(&self, why: &str) -> Diagnostic {
        let origin =
            self.format_source.as_ref().map_or(String::new(), |name| format!(", as the name {name} asks"));
        Diagnostic::error(format!("cannot write the format {}{origin}: {why}", self.format()))
    }
}
