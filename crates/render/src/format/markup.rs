//! What HTML and SVG share, and the typography of the formats meant for print.

use crate::document::{Span, visible};
use crate::{Language, Text};

/// Fonts for text and then for signs, of which each system has some.
pub const FONTS: &str = "'Latin Modern Roman', 'STIX Two Text', Cambria, 'Times New Roman', 'Liberation Serif', \
                         'Latin Modern Math', 'STIX Two Math', 'Cambria Math', serif";

/// The elements that a text is marked up with.
pub struct Tags {
    /// Around a variable.
    pub italic: [&'static str; 2],
    /// Around the number of a variable.
    pub lowered: [&'static str; 2],
    /// Around something to type.
    pub code: [&'static str; 2],
}

/// A text as the content of an element.
pub fn inline(text: &Text, language: Language, tags: &Tags) -> String {
    let pieces = text.spans(language).iter().map(|span| match span {
        Span::Words(words) => escaped(&typeset(words, language)),
        Span::Verbatim(characters) => escaped(characters),
        Span::Code(code) => enclosed(tags.code, code),
        Span::Math(math) => formula(&math.unicode, tags),
    });
    pieces.collect()
}

/// Sets names in italics, and lowers the digits of `x1` and `x_1`. A name in quotes stays as it is.
fn formula(mut rest: &str, tags: &Tags) -> String {
    let is_part = |character: char| character.is_alphanumeric() || character == '_';
    let mut marked = String::new();
    while let Some(first) = rest.chars().next() {
        let end = match first {
            '"' => rest[1..].find('"').map(|closer| closer + 2),
            _ => rest.find(|next| next == '"' || is_part(next) != is_part(first)),
        };
        let piece;
        (piece, rest) = rest.split_at(end.unwrap_or(rest.len()));
        let (letter, tail) = piece.split_at(first.len_utf8());
        let digits = tail.strip_prefix('_').unwrap_or(tail);
        marked += &if !first.is_alphabetic() {
            escaped(piece)
        } else if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            enclosed(tags.italic, letter) + &enclosed(tags.lowered, digits)
        } else {
            enclosed(tags.italic, piece)
        };
    }
    marked
}

fn enclosed([open, close]: [&str; 2], characters: &str) -> String {
    format!("{open}{}{close}", escaped(characters))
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
