//! Errors, warnings and notes on standard error.
//!
//! Text goes through [`printable`] as it is printed, so no caller has to think about what a file or
//! its name may hold. The excerpt of a [`Place`] is safe already.

use std::fmt::Display;
use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use verdict_cnf::dimacs::Place;

use crate::spinner;

/// The exit code of every error.
pub const ERROR_EXIT: i32 = 2;

/// What is wrong, where, and what to do.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    level: Level<'static>,
    message: String,
    place: Option<Place>,
    help: Option<String>,
    is_stop: bool,
}

impl Diagnostic {
    pub fn error(message: impl Display) -> Self {
        Self::new(Level::ERROR, message)
    }

    pub fn warning(message: impl Display) -> Self {
        Self::new(Level::WARNING, message)
    }

    pub fn note(message: impl Display) -> Self {
        Self::new(Level::NOTE, message)
    }

    /// What work gives back when it has seen the stop flag. The supervisor knows why that was raised.
    pub fn stop() -> Self {
        let mut stop = Self::error("the run was stopped");
        stop.0.is_stop = true;
        stop
    }

    pub fn is_stop(&self) -> bool {
        self.0.is_stop
    }

    fn new(level: Level<'static>, message: impl Display) -> Self {
        Self(Box::new(Parts { level, message: message.to_string(), place: None, help: None, is_stop: false }))
    }

    /// Adds what to do.
    pub fn help(mut self, help: impl Display) -> Self {
        self.0.help = Some(help.to_string());
        self
    }

    /// Adds the file, and the place in it to underline.
    pub fn at(mut self, file: &str, place: Option<&Place>) -> Self {
        // The renderer would read the column off the excerpt, which may be the middle of a long line.
        let position = place.map_or(String::new(), |place| format!(":{}:{}", place.line, place.column));
        self.0.message.insert_str(0, &format!("{file}{position}: "));
        self.0.place = place.cloned();
        self
    }

    pub fn print(&self) {
        let text = self.render();
        // There is nowhere left to report a failure of standard error.
        let _ = spinner::hidden(|| writeln!(anstream::stderr(), "{text}"));
    }

    fn render(&self) -> String {
        let Parts { level, message, place, help, .. } = &*self.0;
        let mut group = Group::with_title(level.clone().primary_title(printable(message)));
        if let Some(place) = place {
            let snippet = Snippet::source(&place.excerpt).line_start(place.line as usize);
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(place.span.clone())));
        }
        let help = help.iter().map(|help| Level::HELP.message(printable(help)));
        Renderer::styled().render(&[group.elements(help)])
    }
}

/// The text with every character that could steer a terminal, or reorder a line, spelled out.
pub fn printable(text: &str) -> String {
    let mut result = String::new();
    for character in text.chars() {
        match character {
            '\t' => result.push(' '),
            '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                result.extend(character.escape_default());
            }
            _ => result.push(character),
        }
    }
    result
}
