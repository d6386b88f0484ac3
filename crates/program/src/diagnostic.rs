//! Errors, warnings and notes on standard error.
//!
//! Text goes through [`printable`] as it is printed, so no caller has to think about what a file or
//! its name may hold. The excerpt of a place is safe already.

use std::io::Write;
use std::sync::OnceLock;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use verdict_commands::{self as commands, Diagnostic, Language, Parts};

use crate::spinner;

/// The exit code of every error.
pub const ERROR_EXIT: i32 = 2;

/// The language of the process, which is known before its command line has been parsed.
pub static LANGUAGE: OnceLock<Language> = OnceLock::new();

pub fn language() -> Language {
    LANGUAGE.get().copied().unwrap_or_default()
}

pub fn print(diagnostic: &Diagnostic) {
    let text = render(&diagnostic.clone().in_language(language()));
    // There is nowhere left to report a failure of standard error.
    let _ = spinner::hidden(|| writeln!(anstream::stderr(), "{text}"));
}

/// Prints an error, and gives its exit code.
pub fn fail(error: Diagnostic) -> i32 {
    print(&error);
    ERROR_EXIT
}

fn render(Parts { level, message, origin, place, help, .. }: &Parts) -> String {
    let named = |level: Level<'static>, french| {
        if language() == Language::French { level.with_name(french) } else { level }
    };
    let level = match level {
        commands::Level::Error => named(Level::ERROR, "erreur"),
        commands::Level::Warning => named(Level::WARNING, "attention"),
        commands::Level::Note => Level::NOTE,
    };
    // The renderer would read the column off the excerpt, which may be the middle of a long line.
    let position = place.as_ref().map_or(String::new(), |place| format!(":{}:{}", place.line, place.column));
    let origin = origin.as_ref().map_or(String::new(), |name| format!("{name}{position}: "));
    let mut group = Group::with_title(level.primary_title(printable(&(origin + message))));
    if let Some(place) = place {
        let snippet = Snippet::source(&place.excerpt).line_start(place.line as usize);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(place.span.clone())));
    }
    let help = help.iter().map(|help| named(Level::HELP, "aide").message(printable(help)));
    Renderer::styled().render(&[group.elements(help)])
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
