//! The commands as WebAssembly. A worker of the page fills a [`Job`] and runs it to its end.
//!
//! Nothing here can be interrupted: the page stops a job by ending the worker. A panic or a lack of memory traps, after
//! which the page starts another worker.

mod host;

use std::io::Cursor;

use serde_json::{Value, json};
use verdict_cnf::input;
use verdict_commands::{
    Command, Context, Diagnostic, Echo, Evidence, Kind, Language, Level, Request, Source, carry_out,
    read_data,
};
use verdict_logic::syntax::{Syntax, looks_like_dimacs};
use wasm_bindgen::prelude::*;

use self::host::Page;

/// A quarter of the module's memory.
const CACHE_BYTES: usize = 1 << 28;

/// A command with its options and its inputs.
#[wasm_bindgen]
pub struct Job {
    name: String,
    options: Vec<String>,
    sources: Vec<Source>,
    data: Vec<String>,
    evidence: Option<Evidence>,
    deadline: Option<f64>,
}

#[wasm_bindgen]
impl Job {
    /// Takes a command of the program with options such as `--lang=fr`, or `echo` for how the input is read.
    #[wasm_bindgen(constructor)]
    pub fn new(name: String, options: Vec<String>) -> Self {
        Self { name, options, sources: Vec::new(), data: Vec::new(), evidence: None, deadline: None }
    }

    /// Adds an input as one types it.
    pub fn text(&mut self, text: &str) {
        self.sources.push(Source::typed(String::new(), text));
    }

    /// Adds the contents of a file.
    pub fn file(&mut self, name: String, bytes: Vec<u8>) {
        self.sources.push(Source::Bytes(name, bytes, None));
    }

    /// Gives models a JSON object of data.
    pub fn data(&mut self, json: String) {
        self.data.push(json);
    }

    /// Gives `check` a model or a proof.
    pub fn evidence(&mut self, is_model: bool, bytes: Vec<u8>) {
        self.evidence = Some(Evidence { is_model, name: String::new(), bytes: Box::new(Cursor::new(bytes)) });
    }

    /// Has a search give what it has after so long.
    pub fn seconds(&mut self, seconds: f64) {
        self.deadline = Some(host::now() + 1000.0 * seconds);
    }

    /// Gives a JSON object: the `exitCode`, the `text` of at most `limit` bytes, whether that was `exceeded`, and the
    /// `diagnostics`.
    pub fn run(self, limit: usize) -> String {
        std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
        let (page, mut language, is_echo) =
            (Page::new(limit, self.evidence), Language::English, self.name == "echo");
        let request = Request::parse(if is_echo { "solve" } else { &self.name }, &self.options);
        let outcome = request.and_then(|(request, settings)| {
            language = settings.lang;
            let mut context =
                Context { settings, host: &page, cache_bytes: CACHE_BYTES, ..Context::default() };
            context.limits.alarm =
                self.deadline.map(|deadline| verdict_engine::Alarm::new(move || host::now() >= deadline));
            self.data
                .iter()
                .try_for_each(|json| read_data("the data", json.as_bytes(), &mut context.data))?;
            let command: Box<dyn Command> = if is_echo { Box::new(Echo) } else { request.into_command() };
            carry_out(&*command, self.sources, &context, Vec::new, |reply| {
                reply.write(&mut &page).map_err(Diagnostic::error)
            })
        });
        let (text, mut diagnostics) = page.finish();
        let exit_code = outcome.unwrap_or_else(|error| {
            diagnostics.push(error.in_language(language));
            2
        });
        let diagnostics: Value = diagnostics.iter().map(described).collect();
        let (exceeded, text) = (text.is_none(), text.unwrap_or_default());
        json!({ "exitCode": exit_code, "text": text, "exceeded": exceeded, "diagnostics": diagnostics })
            .to_string()
    }
}

/// The text of a file for an editor, whatever its encoding and compression, unless it is for solvers or too long.
#[wasm_bindgen]
pub fn decode(bytes: &[u8], most_characters: usize) -> Option<String> {
    let read = |text: &mut input::Text<'_>| {
        let start = text.ahead(input::Text::MAX_AHEAD);
        if looks_like_dimacs(start, Syntax::Standard)
            || verdict_cnf::linear::Format::of_start(start).is_some()
        {
            return Err(Diagnostic::stop());
        }
        let characters = std::iter::from_fn(|| text.peek().inspect(|_| text.advance()));
        let kept: String = characters.take(most_characters).collect();
        if text.peek().is_none() && !kept.contains('\0') { Ok(kept) } else { Err(Diagnostic::stop()) }
    };
    input::parse(bytes, read).ok()
}

fn described(diagnostic: &Diagnostic) -> Value {
    let level = match diagnostic.level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Note => "note",
    };
    let place = diagnostic.place.as_ref().map(|place| {
        json!({ "line": place.line, "column": place.column, "length": place.excerpt[place.span.clone()].chars().count() })
    });
    json!({
        "level": level,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "origin": diagnostic.origin.as_ref().filter(|name| !name.is_empty()),
        "place": place,
        "isTooLarge": diagnostic.kind == Kind::TooLarge,
    })
}
