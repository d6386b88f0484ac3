//! A text as LaTeX, with no character that pdfLaTeX would act on or refuse.

use verdict_logic::syntax::{Notation, print_name};

use crate::document::{Span, visible};
use crate::{Language, Text};

/// The signs that prose may hold, as math.
#[rustfmt::skip]
const SIGNS: [(char, &str); 24] = [
    ('¬', r"\neg"), ('∧', r"\land"), ('∨', r"\lor"), ('⊕', r"\oplus"), ('→', r"\to"), ('←', r"\gets"),
    ('↔', r"\leftrightarrow"), ('⇒', r"\Rightarrow"), ('⇝', r"\leadsto"), ('↑', r"\uparrow"),
    ('↓', r"\downarrow"), ('⊤', r"\top"), ('⊥', r"\bot"), ('≡', r"\equiv"), ('⊨', r"\models"),
    ('≤', r"\le"), ('≥', r"\ge"), ('≠', r"\ne"), ('∅', r"\emptyset"), ('×', r"\times"), ('−', "-"),
    ('ⁿ', "{}^n"), ('✓', r"\checkmark"), ('✗', r"\times"),
];

pub fn inline(text: &Text, language: Language) -> String {
    let mut line = String::new();
    for span in text.spans(language) {
        match span {
            Span::Words(words) => {
                push_prose(&mut line, &words.replace("« ", "«\u{a0}").replace(" »", "\u{a0}»"))
            }
            Span::Verbatim(characters) => push_prose(&mut line, characters),
            Span::Math(math) => push_math(&mut line, &math.latex),
            Span::Code(code) => {
                line += r"\texttt{";
                push_prose(&mut line, code);
                line += "}";
            }
        }
    }
    line
}

/// Formulas that touch become one, as `$$` would open a display.
fn push_math(line: &mut String, math: &str) {
    if line.ends_with('$') {
        line.pop();
        line.push(' ');
    } else {
        line.push('$');
    }
    line.extend([math.trim(), "$"]);
}

fn push_prose(line: &mut String, characters: &str) {
    for character in characters.chars().map(visible) {
        match character {
            '{' | '}' | '&' | '#' | '%' | '_' => line.extend(['\\', character]),
            '$' => *line += r"\textdollar{}",
            '\\' => *line += r"\textbackslash{}",
            '^' => *line += r"\textasciicircum{}",
            '~' => *line += r"\textasciitilde{}",
            '`' => *line += r"\textasciigrave{}",
            '\u{a0}' => line.push('~'),
            '\u{202f}' => *line += r"\,",
            // Braces keep these from being read as an option of `\item` or `\\`, or fused into one sign.
            '[' | ']' | '*' | '<' | '>' => line.extend(['{', character, '}']),
            '-' | ',' | '\'' if line.ends_with(character) => line.extend(['{', '}', character]),
            _ => match SIGNS.iter().find(|(sign, _)| *sign == character) {
                Some((_, math)) => push_math(line, math),
                None if character <= 'ÿ' || "œŒ’‘“”…–—".contains(character) => {
                    line.push(character)
                }
                None => push_math(line, &print_name(&character.to_string(), Notation::Latex)),
            },
        }
    }
}
