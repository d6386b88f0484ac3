//! LaTeX's layout commands and names, read and written.
//!
//! What is written needs only pdflatex and `amsmath`. A name looks like a course's where it can, and
//! otherwise is its quoted form in typewriter type.

use unicode_normalization::char::decompose_canonical;

use super::cursor::{Cursor, is_line_end};
use super::error::{Cause, Error};
use super::lexer::is_space;
use super::name::{self, parse_name};
use super::{quoting, spelling};

/// The first command for a letter is the one that is written.
#[rustfmt::skip]
const GREEK: [(&str, char); 37] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("varepsilon", 'ε'), ("epsilon", 'ε'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'),
    ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("varsigma", 'ς'), ("tau", 'τ'),
    ("upsilon", 'υ'), ("varphi", 'φ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'), ("Sigma", 'Σ'),
    ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

#[rustfmt::skip]
const FONTS: [&str; 16] = [
    "mathit", "mathrm", "mathsf", "mathtt", "mathbf", "mathcal", "mathbin", "operatorname", "ensuremath",
    "text", "textit", "textrm", "textsf", "texttt", "textbf", "mbox",
];

/// Moves over a backslash and its command, and gives the command.
pub(super) fn take_command<'c>(cursor: &'c mut Cursor<'_, '_>) -> Option<&'c str> {
    cursor.take_if(|next| next == '\\')?;
    let start = cursor.offset;
    if cursor.take_while(|next| next.is_ascii_alphabetic()).is_empty() {
        cursor.take_if(|next| !is_line_end(next));
    }
    Some(cursor.slice(start..cursor.offset))
}

/// Moves over a command that only spaces, sizes or delimits a formula, if one comes next.
pub(super) fn skip_layout(cursor: &mut Cursor<'_, '_>, in_math: &mut bool) -> bool {
    let start = cursor.offset;
    match take_command(cursor).unwrap_or_default() {
        "," | ";" | ":" | "!" | " " | "quad" | "qquad" | "displaystyle" | "allowbreak" | "nonumber" => {}
        "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => {}
        "bigg" | "biggl" | "biggr" | "Bigg" | "Biggl" | "Biggr" => {}
        "left" | "right" => drop(cursor.eat(".")),
        "(" | "[" => *in_math = true,
        ")" | "]" => *in_math = false,
        command @ ("begin" | "end") => {
            *in_math = command == "begin";
            let environments =
                ["{equation}", "{equation*}", "{gather}", "{gather*}", "{displaymath}", "{math}"];
            if !environments.iter().any(|environment| cursor.eat(environment)) {
                cursor.offset = start;
            }
        }
        _ => cursor.offset = start,
    }
    cursor.offset > start
}

/// Whether the `~` at the cursor touches a command, as the spaces of `p~\land~q` do.
pub(super) fn is_beside_command(cursor: &mut Cursor<'_, '_>) -> bool {
    let before = cursor.slice(0..cursor.offset);
    before.trim_end_matches(|last: char| last.is_ascii_alphabetic()).ends_with('\\')
        || cursor.ahead().starts_with("~\\")
}

/// What [`read_head`] found.
pub(super) enum Head {
    None,
    /// The start of a name, or a keyword.
    Word,
    /// A whole name.
    Quoted,
}

/// Reads `\varphi`, `\mathit{rain}` or the `{x}` of `{x}_1` into `word`.
pub(super) fn read_head(cursor: &mut Cursor<'_, '_>, word: &mut String) -> Result<Head, Error> {
    let start = cursor.offset;
    if let [b'{', letter, b'}', b'_', ..] = *cursor.ahead().as_bytes() {
        word.push(letter.into());
        cursor.offset += if letter.is_ascii_alphabetic() { "{x}".len() } else { return Ok(Head::None) };
        return Ok(Head::Word);
    }
    let command = take_command(cursor).unwrap_or_default();
    if let Some(letter) = greek_letter(command) {
        word.push(letter);
        return Ok(Head::Word);
    }
    if !FONTS.contains(&command) || !cursor.ahead().trim_start_matches(' ').starts_with('{') {
        cursor.offset = start;
        return Ok(Head::None);
    }
    cursor.take_while(is_space);
    let text = read_group(cursor)?;
    let span = start..cursor.offset;
    if let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        *word = quoting::unescape(inside).ok_or_else(|| cursor.error(span, Cause::Escape))?;
        return Ok(Head::Quoted);
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_plain = |part: &&str| {
        part.starts_with(name::is_part)
            && part.chars().all(|next| name::is_part(next) || "-'’[],".contains(next))
            && (words.len() == 1 || spelling::keyword(part).is_none())
    };
    if words.is_empty() || !words.iter().all(is_plain) {
        return Err(cursor.error(span, Cause::Phrase));
    }
    *word = words.join(" ");
    Ok(Head::Word)
}

/// Reads the braces of a subscript. The name keeps them only where it needs them, as in `p_{1,2}`.
pub(super) fn read_subscript(cursor: &mut Cursor<'_, '_>, word: &mut String) -> Result<(), Error> {
    let start = cursor.offset;
    let text = read_group(cursor)?.replace(is_space, "");
    if text.is_empty() || !text.chars().all(name::is_subscript_part) {
        return Err(cursor.error(start..cursor.offset, Cause::Phrase));
    }
    word.extend(if text.chars().all(name::is_part) { ["_", &text, ""] } else { ["_{", &text, "}"] });
    Ok(())
}

/// Reads the `{}_{10}` that lowers the digits of `x10`, which is another name than `x_10`.
pub(super) fn read_lowered_digits(cursor: &mut Cursor<'_, '_>, word: &mut String) -> bool {
    let inside = cursor.ahead().strip_prefix("{}_{").and_then(|rest| rest.split_once('}'));
    let Some((digits, _)) = inside.filter(|(digits, _)| is_number(digits)) else { return false };
    word.push_str(digits);
    cursor.offset += "{}_{}".len() + digits.len();
    true
}

/// The text that the group at the cursor would typeset.
fn read_group(cursor: &mut Cursor<'_, '_>) -> Result<String, Error> {
    let opener = cursor.offset..cursor.offset + 1;
    let (mut text, mut depth, mut accent) = (String::new(), 0_usize, None);
    loop {
        let start = cursor.offset;
        let character = match take_command(cursor) {
            Some(command) if FONTS.contains(&command) => continue,
            Some(command) if accent_mark(command).is_some() => {
                accent = accent_mark(command);
                cursor.take_while(is_space);
                continue;
            }
            Some("symbol") => read_code(cursor),
            Some(" " | "," | ";") => Some(' '),
            Some(sign @ ("_" | "&" | "%" | "#" | "$" | "{" | "}")) => sign.chars().next(),
            Some("i") => Some('i'),
            Some("oe") => Some('œ'),
            Some(command) => greek_letter(command),
            None => match cursor.take_if(|next| !next.is_control()) {
                None => return Err(cursor.error(opener, |opener| Cause::Unclosed { opener, closer: '}' })),
                Some('}') if depth == 1 => return Ok(text),
                Some(brace @ ('{' | '}')) => {
                    depth = if brace == '{' { depth + 1 } else { depth - 1 };
                    continue;
                }
                character => character,
            },
        };
        text.push(character.ok_or_else(|| cursor.error(start..cursor.offset, Cause::Command))?);
        text.extend(accent.take());
    }
}

/// Reads the `{92}` of `\symbol{92}`.
fn read_code(cursor: &mut Cursor<'_, '_>) -> Option<char> {
    cursor.take_if(|next| next == '{')?;
    let code: u8 = cursor.take_while(|next| next.is_ascii_digit()).parse().ok()?;
    (cursor.eat("}") && code.is_ascii_graphic()).then_some(code.into())
}

fn accent_mark(command: &str) -> Option<char> {
    Some(match command {
        "`" => '\u{300}',
        "'" => '\u{301}',
        "^" => '\u{302}',
        "~" => '\u{303}',
        "\"" => '\u{308}',
        "c" => '\u{327}',
        _ => return None,
    })
}

fn greek_letter(command: &str) -> Option<char> {
    GREEK.iter().find(|entry| entry.0 == command).map(|entry| entry.1)
}

fn greek_command(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|entry| entry.1 == letter).map(|entry| entry.0)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The name, for math mode.
pub(super) fn write_name(name: &str) -> String {
    let reads_back = |text: &String| parse_name(text).is_some_and(|read| read == name);
    write_as_in_a_course(name)
        .filter(reads_back)
        .unwrap_or_else(|| format!("\\texttt{{{}}}", write_text(&quoting::quote(name, can_typeset))))
}

fn write_as_in_a_course(name: &str) -> Option<String> {
    let (stem, index) = name.split_at(name.find('[').unwrap_or(name.len()));
    let is_inert =
        |text: &str| text.chars().all(|next| next.is_ascii_alphanumeric() || "[],+-".contains(next));
    let letters = stem.trim_end_matches(|last: char| last.is_ascii_digit());
    let stem = match stem.split_once('_') {
        Some((head, lowered)) if lowered.len() == 1 || is_number(lowered) || lowered.starts_with('{') => {
            let lowered = Some(lowered.trim_matches(['{', '}'])).filter(|lowered| is_inert(lowered))?;
            format!("{}_{{{lowered}}}", write_word(head)?)
        }
        None if letters.chars().count() == 1 && letters != stem => {
            format!("{}{{}}_{{{}}}", write_word(letters)?, &stem[letters.len()..])
        }
        _ => write_word(stem)?,
    };
    is_inert(index).then(|| stem + index)
}

fn write_word(word: &str) -> Option<String> {
    let first = word.chars().next()?;
    if !word.chars().all(|next| next.is_ascii_alphanumeric() || next == '_' || can_typeset(next)) {
        return None;
    }
    Some(match greek_command(first) {
        Some(command) if word.len() == first.len_utf8() => format!("\\{command}"),
        _ if word.len() == 1 && first != '_' => word.to_owned(),
        _ if word.is_ascii() => format!("\\mathit{{{}}}", word.replace('_', "\\_")),
        _ => format!("\\textit{{{}}}", word.split('_').map(write_text).collect::<Vec<_>>().join("\\_")),
    })
}

/// Text of printable ASCII and of characters that pass [`can_typeset`].
fn write_text(text: &str) -> String {
    let (mut written, mut previous) = (String::new(), ' ');
    for character in text.chars() {
        // Pairs such as `--` and `<<` would become one sign.
        if character.is_ascii_punctuation() && previous.is_ascii_punctuation() && character != '"' {
            written += "{}";
        }
        match (character, greek_command(character)) {
            (_, Some(command)) => written += &format!("\\ensuremath{{\\{command}}}"),
            (' ', _) => written += "\\ ",
            ('\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~', _) => {
                written += &format!("\\symbol{{{}}}", u32::from(character));
            }
            _ => written.push(character),
        }
        previous = character;
    }
    written
}

/// Whether pdflatex has this letter from beyond ASCII in its default fonts, which lack the ogonek.
fn can_typeset(letter: char) -> bool {
    let mut last_part = letter;
    decompose_canonical(letter, |part| last_part = part);
    (('À'..='ž').contains(&letter) && last_part != letter && last_part != '\u{328}')
        || "ßæÆœŒøØłŁ".contains(letter)
        || greek_command(letter).is_some()
}
