//! A text as LaTeX, with no character that pdfLaTeX would act on or refuse.

use verdict_logic::syntax::{Notation, print_name};

use crate::document::math::SIGNS;
use crate::document::{Span, visible};
use crate::{Language, Text};

/// The most bytes of LaTeX in a bracket that is never broken. They fill about a third of a line.
const SHORT_BRACKET: usize = 80;

pub fn inline(text: &Text, language: Language) -> String {
    let mut line = String::new();
    for span in text.spans(language) {
        match span {
            Span::Words(words) => {
                push_prose(&mut line, &words.replace("« ", "«\u{a0}").replace(" »", "\u{a0}»"))
            }
            Span::Verbatim(characters) => push_prose(&mut line, characters),
            Span::Math(math) => push_math(&mut line, &breakable(&math.latex)),
            Span::Code(code) => {
                line += r"\texttt{";
                push_prose(&mut line, code);
                line += "}";
            }
        }
    }
    line
}

/// TeX breaks a line after any connective, and never after a comma. In a long formula, this makes each short bracket
/// a group that stays whole, and lets the line end after the commas.
fn breakable(latex: &str) -> String {
    if latex.len() <= 2 * SHORT_BRACKET {
        return latex.to_owned();
    }
    let (mut written, mut brackets, mut braces, mut previous) = (String::new(), Vec::new(), 0, ' ');
    for character in latex.chars() {
        match (character, braces) {
            ('{', _) if previous != '\\' => braces += 1,
            ('}', _) if previous != '\\' => braces -= 1,
            ('(', 0) => brackets.push(written.len()),
            (' ', 0) if previous == ',' => written += r"\allowbreak",
            _ => {}
        }
        written.push(character);
        if (character, braces) == (')', 0)
            && let Some(start) = brackets.pop().filter(|start| written.len() - start <= SHORT_BRACKET)
        {
            written.insert(start, '{');
            written.push('}');
        }
        previous = character;
    }
    written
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
