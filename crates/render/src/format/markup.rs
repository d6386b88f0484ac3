//! What HTML and SVG share, and the typography of the formats meant for print.

use crate::document::{Span, visible};
use crate::{Language, Text};

/// The elements that a text is marked up with.
pub struct Tags {
    /// Around a formula.
    pub math: [&'static str; 2],
    /// Around a variable.
    pub italic: [&'static str; 2],
    /// Around something to type.
    pub code: [&'static str; 2],
}

/// A text as the content of an element.
pub fn inline(text: &Text, language: Language, tags: &Tags) -> String {
    let enclosed = |[open, close]: [&str; 2], content: String| format!("{open}{content}{close}");
    let pieces = text.spans(language).iter().map(|span| match span {
        Span::Words(words) => escaped(&typeset(words, language)),
        Span::Verbatim(characters) => escaped(characters),
        Span::Code(code) => enclosed(tags.code, escaped(code)),
        Span::Math(math) => {
            let characters: Vec<char> = math.unicode.chars().collect();
            let runs =
                characters.chunk_by(|left, right| left.is_alphabetic() == right.is_alphabetic()).map(|run| {
                    let content = escaped(&String::from_iter(run));
                    if run[0].is_alphabetic() { enclosed(tags.italic, content) } else { content }
                });
            enclosed(tags.math, runs.collect())
        }
    });
    pieces.collect()
}

/// Characters as the content of an element or of an attribute in double quotes.
pub fn escaped(characters: &str) -> String {
    let visible: String = characters.chars().map(visible).collect();
    visible.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Our own prose with curled apostrophes and, in French, no line break before a double sign.
pub fn typeset(words: &str, language: Language) -> String {
    const UNBREAKABLE: [(&str, &str); 6] = [
        (" :", "\u{a0}:"),
        (" ;", "\u{202f};"),
        (" !", "\u{202f}!"),
        (" ?", "\u{202f}?"),
        ("« ", "«\u{a0}"),
        (" »", "\u{a0}»"),
    ];
    let rules = UNBREAKABLE.iter().filter(|_| language == Language::French);
    rules.fold(words.replace('\'', "’"), |words, (plain, typeset)| words.replace(plain, typeset))
}
